//! Grammar rules as clauses: each nonterminal gains the text before it and the text after it.

use crate::logic::{Functor, Term, TermRef, Token, TokenKind, Var, symbol};

pub const ARROW: Functor = Functor::new(symbol::GRAMMAR_ARROW, 2);

/// The clause for `head --> body`; `None` if a part of it is neither a terminal nor a nonterminal.
pub fn translate(head: TermRef<'_>, body: TermRef<'_>) -> Option<Term> {
    let variables = head.variables().chain(body.variables()).map(|var| var.0 + 1).max().unwrap_or(0);
    let mut out = Translation { tokens: vec![Functor::RULE.token()], variables };
    let (start, end) = (out.fresh(), out.fresh());
    match head.split(Functor::COMMA) {
        Some((head, pushed_back)) => {
            let rest = out.fresh();
            out.nonterminal(head, start, end)?;
            out.tokens.push(Functor::COMMA.token());
            out.body(body, start, rest)?;
            out.terminals(pushed_back, end, rest)?;
        }
        None => {
            out.nonterminal(head, start, end)?;
            out.body(body, start, end)?;
        }
    }
    Some(out.tokens.into_iter().collect())
}

/// The clause so far, in prefix order.
struct Translation {
    tokens: Vec<Token>,
    variables: u32,
}

impl Translation {
    fn fresh(&mut self) -> Token {
        self.variables += 1;
        Token::var(Var(self.variables - 1))
    }

    fn body(&mut self, body: TermRef<'_>, start: Token, end: Token) -> Option<()> {
        let nothing = Term::from(Token::NIL);
        let mut pending = vec![(body, start, end)];
        while let Some((part, start, end)) = pending.pop() {
            let mut arguments = part.arguments();
            match part.functor().map(|functor| (functor.name, functor.arity)) {
                Some((symbol::COMMA | symbol::IF | symbol::SOFT_IF, 2)) => {
                    let (first, middle) = (arguments.next()?, self.fresh());
                    self.tokens.push(part.root());
                    pending.extend([(arguments.next()?, middle, end), (first, start, middle)]);
                }
                Some((symbol::SEMICOLON | symbol::BAR, 2)) => {
                    let first = arguments.next()?;
                    self.tokens.push(Functor::OR.token());
                    pending.extend([(arguments.next()?, start, end), (first, start, end)]);
                }
                Some((symbol::NOT_PROVABLE, 1)) => {
                    self.tokens.extend([Functor::COMMA.token(), part.root()]);
                    pending.extend([(nothing.as_ref(), start, end), (arguments.next()?, start, self.fresh())]);
                }
                Some((symbol::CURLY, 1) | (symbol::CUT, 0)) => {
                    self.tokens.push(Functor::COMMA.token());
                    self.tokens.extend(arguments.next().unwrap_or(part).tokens());
                    pending.push((nothing.as_ref(), start, end));
                }
                Some((symbol::CONS, 2) | (symbol::NIL, 0)) => self.terminals(part, start, end)?,
                Some(_) => self.nonterminal(part, start, end)?,
                None if part.root().as_var().is_some() => {
                    self.tokens.extend([Functor::named("phrase", 3).token(), part.root(), start, end]);
                }
                None => self.terminals(part, start, end)?,
            }
        }
        Some(())
    }

    fn nonterminal(&mut self, goal: TermRef<'_>, start: Token, end: Token) -> Option<()> {
        let Functor { name, arity } = goal.functor()?;
        self.tokens.push(Functor::new(name, arity.checked_add(2)?).token());
        self.tokens.extend(goal.tokens()[1..].iter().chain(&[start, end]));
        Some(())
    }

    /// `start = [Terminal, …|end]`, for a list or for the codes of a string.
    fn terminals(&mut self, terminals: TermRef<'_>, start: Token, end: Token) -> Option<()> {
        self.tokens.extend([Functor::EQUALS.token(), start]);
        if let TokenKind::String(text) = terminals.root().kind() {
            self.tokens.extend(text.as_str().chars().flat_map(|c| [Token::CONS, Token::integer(u32::from(c).into())]));
        } else {
            let (_nil, cells) = terminals.items().and(terminals.tokens().split_last())?;
            self.tokens.extend(cells);
        }
        self.tokens.push(end);
        Some(())
    }
}
