//! Operator-precedence parsing of lexemes. Open brackets and operators wait on an explicit stack,
//! so nesting is limited by a stated number and not by the thread's stack.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::diagnostic::Diagnostic;
use super::lexer::{LexFault, Lexeme, Lexer};
use super::sentence::Sentence;
use super::source::{Place, Source, Span};
use crate::logic::{Fixity, Functor, MAX_PRIORITY, Operators, Symbol, Token, Var, symbol};

const MAX_NESTING: usize = 10_000;

/// Reads a source one sentence at a time, since a directive may change the operators for the next.
pub struct Reader<'a> {
    source: &'a Arc<Source>,
    lexer: Lexer<'a>,
    /// The next lexeme, not yet taken.
    lookahead: (Result<Lexeme<'a>, LexFault>, Span),
    /// The span of the last lexeme taken.
    previous: Span,
    last_stop_optional: bool,
    /// The tokens of the sentence so far, each functor after its arguments.
    postfix: Vec<(Token, Span)>,
    pending: Vec<Pending>,
    variables: FxHashMap<&'a str, Var>,
    variable_count: u32,
}

/// A construct that waits for the term now being read.
#[derive(Clone, Copy)]
struct Pending {
    construct: Construct,
    start: Span,
    /// The highest priority that the awaited term may have.
    max_priority: u16,
}

#[derive(Clone, Copy)]
enum Construct {
    Operator {
        functor: Functor,
        priority: u16,
        left_depth: usize,
    },
    Arguments {
        name: Symbol,
        before: Siblings,
    },
    Items {
        before: Siblings,
    },
    Tail {
        before: Siblings,
    },
    Parentheses,
    Braces,
}

/// The arguments or items read so far.
#[derive(Clone, Copy, Default)]
struct Siblings {
    count: usize,
    depth: usize,
}

impl Siblings {
    fn and(self, operand: Operand) -> Self {
        Self {
            count: self.count + 1,
            depth: self.depth.max(operand.depth),
        }
    }
}

/// A finished term, whose tokens end the postfix output.
#[derive(Clone, Copy)]
struct Operand {
    priority: u16,
    span: Span,
    depth: usize,
}

type Parsed<T> = Result<T, Diagnostic>;

impl<'a> Reader<'a> {
    pub fn new(source: &'a Arc<Source>) -> Self {
        let mut lexer = Lexer::new(&source.text);
        Self {
            source,
            lookahead: lexer.next(),
            lexer,
            previous: Span::default(),
            last_stop_optional: false,
            postfix: Vec::new(),
            pending: Vec::new(),
            variables: FxHashMap::default(),
            variable_count: 0,
        }
    }

    /// For text typed at a prompt, where the last full stop may be left out.
    pub fn for_typed_text(source: &'a Arc<Source>) -> Self {
        Self {
            last_stop_optional: true,
            ..Self::new(source)
        }
    }

    /// The next sentence. After a faulty one, reading goes on after its full stop.
    pub fn next(&mut self, operators: &Operators) -> Option<Parsed<Sentence>> {
        if self.lookahead.0 == Ok(Lexeme::EndOfText) {
            return None;
        }
        self.postfix.clear();
        self.pending.clear();
        self.variables.clear();
        self.variable_count = 0;
        let sentence = self.sentence(operators);
        while !matches!(self.lookahead.0, Ok(Lexeme::FullStop | Lexeme::EndOfText)) {
            self.advance();
        }
        self.advance();
        Some(sentence)
    }

    fn sentence(&mut self, operators: &Operators) -> Parsed<Sentence> {
        let mut finished = None;
        loop {
            finished = match finished {
                None => self.begin_term(operators)?,
                Some(operand) if self.pending.is_empty() && self.at_end_of_sentence() => {
                    self.check_nesting(operand)?;
                    return Ok(Sentence::from_postfix(
                        &self.postfix,
                        Arc::clone(self.source),
                    ));
                }
                Some(operand) => self.continue_after(operand, operators)?,
            };
        }
    }

    fn at_end_of_sentence(&self) -> bool {
        self.lookahead.0 == Ok(Lexeme::FullStop)
            || (self.last_stop_optional && self.lookahead.0 == Ok(Lexeme::EndOfText))
    }

    /// Reads a term that is whole at once, or opens a construct and returns nothing.
    fn begin_term(&mut self, operators: &Operators) -> Parsed<Option<Operand>> {
        let lexeme = self.peek()?;
        let start = self.lookahead.1;
        if !starts_term(lexeme) {
            return Err(self.unexpected("a term"));
        }
        self.advance();
        let token = match lexeme {
            Lexeme::Variable(name) => Token::var(self.variable(name)),
            Lexeme::Number(number) => number
                .signed(false)
                .map_err(|fault| self.lexical(fault, start))?,
            Lexeme::String(text) => Token::string(text),
            Lexeme::Codes(text) => return Ok(Some(self.codes(text, start))),
            Lexeme::Punctuation('[') if self.take(']') => {
                return self.after_name(symbol::NIL, start, None);
            }
            Lexeme::Punctuation('{') if self.take('}') => {
                return self.after_name(symbol::CURLY, start, None);
            }
            Lexeme::Punctuation('[') => {
                return self.open(
                    Construct::Items {
                        before: Siblings::default(),
                    },
                    start,
                );
            }
            Lexeme::Punctuation('{') => return self.open(Construct::Braces, start),
            Lexeme::Name(name) => return self.after_name(name, start, Some(operators)),
            Lexeme::QuotedName(name) => return self.after_name(name, start, None),
            _ => return self.open(Construct::Parentheses, start),
        };
        Ok(Some(self.emit(token, start, 0)))
    }

    /// A name opens a compound term, is a sign or a prefix operator, or stands alone.
    fn after_name(
        &mut self,
        name: Symbol,
        start: Span,
        operators: Option<&Operators>,
    ) -> Parsed<Option<Operand>> {
        let adjacent = self.lookahead.1.start == self.previous.end;
        if adjacent && self.take('(') {
            return self.open(
                Construct::Arguments {
                    name,
                    before: Siblings::default(),
                },
                start,
            );
        }
        if let Some(operators) = operators {
            if adjacent
                && name == symbol::MINUS
                && let Ok(Lexeme::Number(number)) = self.lookahead.0
            {
                self.advance();
                let token = number
                    .signed(true)
                    .map_err(|fault| self.lexical(fault, self.previous))?;
                return Ok(Some(self.emit(token, start, 0)));
            }
            if let Some(operator) = operators.get(name, Fixity::Prefix)
                && self.operand_follows(operators)
            {
                // Like SWI-Prolog, accept `X = \+ a`, where the operator outranks its place.
                let priority = operator.priority.min(self.max_priority());
                let construct = Construct::Operator {
                    functor: Functor::new(name, 1),
                    priority,
                    left_depth: 0,
                };
                return self.wait(construct, start, operator.right.min(priority));
            }
        }
        Ok(Some(self.emit(Token::atom(name), start, 0)))
    }

    /// Whether the prefix operator just taken has an operand, or is an atom as in `- = x`.
    fn operand_follows(&self, operators: &Operators) -> bool {
        match self.lookahead.0 {
            Ok(Lexeme::Name(name)) if operators.get(name, Fixity::Infix).is_some() => {
                let (after, span) = self.lexer.clone().next();
                let opens_compound =
                    after == Ok(Lexeme::Punctuation('(')) && span.start == self.lookahead.1.end;
                opens_compound
                    || operators.get(name, Fixity::Prefix).is_some()
                    || !after.is_ok_and(starts_term)
            }
            lexeme => lexeme.is_ok_and(starts_term),
        }
    }

    /// Gives a finished term to the operator after it, or else to the construct that waits for it.
    fn continue_after(
        &mut self,
        operand: Operand,
        operators: &Operators,
    ) -> Parsed<Option<Operand>> {
        self.check_nesting(operand)?;
        let name = match self.peek()? {
            Lexeme::Name(name) => Some(name),
            Lexeme::QuotedName(name) if name != symbol::COMMA && name != symbol::BAR => Some(name),
            Lexeme::Punctuation(',') if !self.comma_separates() => Some(symbol::COMMA),
            Lexeme::Punctuation('|') if !self.comma_separates() => Some(symbol::BAR),
            _ => None,
        };
        let fitting = |fixity| {
            let operator = operators.get(name?, fixity)?;
            (operator.priority <= self.max_priority() && operand.priority <= operator.left)
                .then_some((name?, operator))
        };
        let infix = fitting(Fixity::Infix);
        let postfix = fitting(Fixity::Postfix);
        if let Some((name, operator)) = infix
            && (postfix.is_none() || self.lexer.clone().next().0.is_ok_and(starts_term))
        {
            self.advance();
            let functor = Functor::new(name, 2);
            let priority = operator.priority;
            let construct = Construct::Operator {
                functor,
                priority,
                left_depth: operand.depth,
            };
            return self.wait(construct, operand.span, operator.right);
        }
        if let Some((name, operator)) = postfix {
            self.advance();
            let term = self.emit(
                Functor::new(name, 1).token(),
                operand.span,
                operand.depth + 1,
            );
            return Ok(Some(Operand {
                priority: operator.priority,
                ..term
            }));
        }
        match self.pending.pop() {
            Some(pending) => self.resume(pending, operand),
            None => Err(self.unexpected("an operator or a full stop")),
        }
    }

    fn resume(
        &mut self,
        Pending {
            construct, start, ..
        }: Pending,
        operand: Operand,
    ) -> Parsed<Option<Operand>> {
        let term = match construct {
            Construct::Operator {
                functor,
                priority,
                left_depth,
            } => Operand {
                priority,
                ..self.emit(functor.token(), start, left_depth.max(operand.depth) + 1)
            },
            Construct::Arguments { name, before } if self.take(',') => {
                return self.open(
                    Construct::Arguments {
                        name,
                        before: before.and(operand),
                    },
                    start,
                );
            }
            Construct::Arguments { name, before } => {
                self.expect(')', "`,` or `)`")?;
                let all = before.and(operand);
                let too_many = |_| {
                    self.error(
                        start,
                        format!("a term may have at most {} arguments", u16::MAX),
                    )
                };
                let arity = all.count.try_into().map_err(too_many)?;
                self.emit(Functor::new(name, arity).token(), start, all.depth + 1)
            }
            Construct::Items { before } if self.take(',') => {
                return self.open(
                    Construct::Items {
                        before: before.and(operand),
                    },
                    start,
                );
            }
            Construct::Items { before } if self.take('|') => {
                return self.open(
                    Construct::Tail {
                        before: before.and(operand),
                    },
                    start,
                );
            }
            Construct::Items { before } => {
                self.expect(']', "`,`, `|` or `]`")?;
                self.postfix.push((Token::NIL, self.previous));
                self.close_list(before.and(operand), start)
            }
            Construct::Tail { before } => {
                self.expect(']', "`]`")?;
                self.close_list(
                    Siblings {
                        count: before.count,
                        ..before.and(operand)
                    },
                    start,
                )
            }
            Construct::Parentheses => {
                self.expect(')', "an operator or `)`")?;
                Operand {
                    priority: 0,
                    span: start.to(self.previous),
                    ..operand
                }
            }
            Construct::Braces => {
                self.expect('}', "an operator or `}`")?;
                self.emit(
                    Functor::new(symbol::CURLY, 1).token(),
                    start,
                    operand.depth + 1,
                )
            }
        };
        Ok(Some(term))
    }

    fn close_list(&mut self, items: Siblings, start: Span) -> Operand {
        let span = start.to(self.previous);
        self.postfix
            .extend(std::iter::repeat_n((Token::CONS, span), items.count));
        Operand {
            priority: 0,
            span,
            depth: items.depth + 1,
        }
    }

    fn codes(&mut self, text: Symbol, span: Span) -> Operand {
        let codes = text
            .as_str()
            .chars()
            .map(|c| Token::integer(u32::from(c).into()));
        self.postfix
            .extend(codes.chain([Token::NIL]).map(|token| (token, span)));
        self.close_list(
            Siblings {
                count: text.as_str().chars().count(),
                depth: 0,
            },
            span,
        )
    }

    fn variable(&mut self, name: &'a str) -> Var {
        let fresh = Var(self.variable_count);
        let var = if name == "_" {
            fresh
        } else {
            *self.variables.entry(name).or_insert(fresh)
        };
        self.variable_count += u32::from(var == fresh);
        var
    }

    fn emit(&mut self, token: Token, start: Span, depth: usize) -> Operand {
        let span = start.to(self.previous);
        self.postfix.push((token, span));
        Operand {
            priority: 0,
            span,
            depth,
        }
    }

    fn open(&mut self, bracket: Construct, start: Span) -> Parsed<Option<Operand>> {
        self.wait(bracket, start, MAX_PRIORITY)
    }

    /// Pushes a construct that needs a further term. `None` tells the caller to read that term.
    fn wait(
        &mut self,
        construct: Construct,
        start: Span,
        max_priority: u16,
    ) -> Parsed<Option<Operand>> {
        self.pending.push(Pending {
            construct,
            start,
            max_priority,
        });
        self.check_nesting(Operand {
            priority: 0,
            span: self.previous,
            depth: self.pending.len(),
        })
        .map(|()| None)
    }

    fn check_nesting(&self, operand: Operand) -> Parsed<()> {
        if operand.depth > MAX_NESTING {
            return Err(self.error(
                self.previous,
                format!("a term may nest at most {MAX_NESTING} levels deep"),
            ));
        }
        Ok(())
    }

    fn max_priority(&self) -> u16 {
        self.pending
            .last()
            .map_or(MAX_PRIORITY, |pending| pending.max_priority)
    }

    /// Whether the innermost open bracket holds arguments or items.
    fn comma_separates(&self) -> bool {
        let mut constructs = self.pending.iter().rev().map(|pending| pending.construct);
        // Stopping at a comma operator keeps the time for a long conjunction linear.
        let decisive = constructs
            .find(|construct| !matches!(construct, Construct::Operator { functor, .. } if *functor != Functor::COMMA));
        matches!(
            decisive,
            Some(Construct::Arguments { .. } | Construct::Items { .. } | Construct::Tail { .. })
        )
    }

    fn peek(&self) -> Parsed<Lexeme<'a>> {
        self.lookahead
            .0
            .map_err(|fault| self.lexical(fault, self.lookahead.1))
    }

    fn advance(&mut self) {
        self.previous = self.lookahead.1;
        self.lookahead = self.lexer.next();
    }

    fn take(&mut self, punctuation: char) -> bool {
        let found = self.lookahead.0 == Ok(Lexeme::Punctuation(punctuation));
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, punctuation: char, expected: &str) -> Parsed<()> {
        if self.take(punctuation) {
            Ok(())
        } else {
            Err(self.unexpected(expected))
        }
    }

    fn unexpected(&self, expected: &str) -> Diagnostic {
        let text = &self.source.text;
        let span = self.lookahead.1;
        let found = match self.lookahead.0 {
            Ok(Lexeme::EndOfText) => {
                return self.error(self.previous, format!("expected {expected} after this"));
            }
            Ok(Lexeme::FullStop) => "a full stop".to_owned(),
            _ => format!("`{:.40}`", &text[span.range()]),
        };
        let error = self.error(span, format!("expected {expected}, found {found}"));
        let starts_line = text[(self.previous.end as usize)..(span.start as usize)].contains('\n');
        match self.lookahead.0 {
            Ok(Lexeme::Punctuation('(')) => {
                error.with_help("a `(` must follow a lower-case name with no space between")
            }
            Ok(lexeme) if starts_line && starts_term(lexeme) => error
                .with_help("a full stop, a comma or a bracket may be missing from the line before"),
            _ => error,
        }
    }

    fn lexical(&self, fault: LexFault, span: Span) -> Diagnostic {
        let error = self.error(span, fault.to_string());
        match fault {
            LexFault::CurlyQuote => error.with_help("use the straight quotes ' and \""),
            LexFault::BadEscape => error.with_help("write \\\\ for a backslash"),
            _ => error,
        }
    }

    fn error(&self, span: Span, message: String) -> Diagnostic {
        Diagnostic::error("syntax", message).at(Place {
            source: Arc::clone(self.source),
            span,
        })
    }
}

fn starts_term(lexeme: Lexeme<'_>) -> bool {
    !matches!(
        lexeme,
        Lexeme::Punctuation(')' | ']' | '}' | ',' | '|') | Lexeme::FullStop | Lexeme::EndOfText
    )
}
