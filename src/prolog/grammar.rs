//! Grammar rules as clauses, after Pereira and Warren, *Definite Clause Grammars for Language
//! Analysis*.

use crate::logic::{Functor, Symbol, Term, TermRef, Token, TokenKind, Var, symbol};

/// The clause for `Head --> Body`. `None` for any other term, and for a rule with a part that is no
/// grammar.
pub fn translate_grammar_rule(rule: TermRef<'_>) -> Option<Term> {
    let (head, body) = rule.split(Functor::new(symbol::GRAMMAR_ARROW, 2))?;
    let mut translation = Translation::of(rule);
    let before = translation.new_variable();
    let after = translation.new_variable();
    translation.tokens.push(Functor::RULE.token());
    match head.split(Functor::COMMA) {
        Some((head, pushed_back)) => {
            let rest = translation.new_variable();
            translation.nonterminal(head, [before, after])?;
            translation.tokens.push(Functor::COMMA.token());
            translation.body(body, [before, rest])?;
            translation.body(pushed_back, [after, rest])?;
        }
        None => {
            translation.nonterminal(head, [before, after])?;
            translation.body(body, [before, after])?;
        }
    }
    Some(Term::from_iter(translation.tokens))
}

/// The lists before and after a phrase.
type Ends = [Token; 2];

struct Translation {
    tokens: Vec<Token>,
    variables: u32,
}

enum Task<'a> {
    Translate(TermRef<'a>, Ends),
    /// Writes the goal for a phrase that reads nothing.
    Empty(Ends),
}

impl Translation {
    fn of(term: TermRef<'_>) -> Self {
        Self {
            tokens: Vec::new(),
            variables: term.next_variable().0,
        }
    }

    fn new_variable(&mut self) -> Token {
        self.variables += 1;
        Token::var(Var(self.variables - 1))
    }

    fn body(&mut self, body: TermRef<'_>, ends: Ends) -> Option<()> {
        let mut tasks = vec![Task::Translate(body, ends)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Translate(part, ends) => self.part(part, ends, &mut tasks)?,
                Task::Empty([before, after]) => {
                    self.tokens.extend([Functor::EQUALS.token(), before, after])
                }
            }
        }
        Some(())
    }

    fn part<'a>(&mut self, part: TermRef<'a>, ends: Ends, tasks: &mut Vec<Task<'a>>) -> Option<()> {
        let [before, after] = ends;
        let functor = match part.root().kind() {
            TokenKind::Functor(functor) => functor,
            TokenKind::Var(_) => {
                self.tokens.extend([
                    Functor::new(Symbol::new("phrase"), 3).token(),
                    part.root(),
                    before,
                    after,
                ]);
                return Some(());
            }
            TokenKind::String(text) => {
                let codes = text
                    .as_str()
                    .chars()
                    .flat_map(|c| [Token::CONS, Token::integer(u32::from(c).into())]);
                self.terminals(codes, ends);
                return Some(());
            }
            _ => return None,
        };
        let mut arguments = part.arguments();
        match (functor.name, functor.arity) {
            (symbol::COMMA | symbol::IF | symbol::SOFT_IF, 2) => {
                let first = arguments.next()?;
                let second = arguments.next()?;
                let middle = self.new_variable();
                self.tokens.push(part.root());
                tasks.extend([
                    Task::Translate(second, [middle, after]),
                    Task::Translate(first, [before, middle]),
                ]);
            }
            (symbol::SEMICOLON | symbol::BAR, 2) => {
                let first = arguments.next()?;
                let second = arguments.next()?;
                self.tokens.push(Functor::OR.token());
                tasks.extend([Task::Translate(second, ends), Task::Translate(first, ends)]);
            }
            _ if functor == Functor::COLON => tasks.push(Task::Translate(arguments.nth(1)?, ends)),
            (symbol::NOT_PROVABLE, 1) => {
                self.tokens.extend([Functor::COMMA.token(), part.root()]);
                tasks.extend([
                    Task::Empty(ends),
                    Task::Translate(arguments.next()?, [before, self.new_variable()]),
                ]);
            }
            (symbol::CURLY, 1) | (symbol::CUT, 0) => {
                self.tokens.push(Functor::COMMA.token());
                self.tokens
                    .extend(arguments.next().unwrap_or(part).tokens());
                tasks.push(Task::Empty(ends));
            }
            (symbol::NIL, 0) | (symbol::CONS, 2) => {
                let (_, cells) = part.items().and(part.tokens().split_last())?;
                self.terminals(cells.iter().copied(), ends);
            }
            _ => self.nonterminal(part, ends)?,
        }
        Some(())
    }

    /// `cells` is a list without its end.
    fn terminals(&mut self, cells: impl Iterator<Item = Token>, [before, after]: Ends) {
        self.tokens.extend(
            [Functor::EQUALS.token(), before]
                .into_iter()
                .chain(cells)
                .chain([after]),
        );
    }

    fn nonterminal(&mut self, term: TermRef<'_>, ends: Ends) -> Option<()> {
        let Functor { name, arity } = term.functor()?;
        self.tokens
            .push(Functor::new(name, arity.checked_add(2)?).token());
        self.tokens.extend(term.tokens()[1..].iter().chain(&ends));
        Some(())
    }
}
