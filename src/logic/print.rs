//! Terms and clauses as text that Prolog reads back, spaced as SWI-Prolog's `writeq` spaces them.
//!
//! Control characters are always escaped, so printed text is safe to send to a terminal.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::ops::Range;

use super::clause::Clause;
use super::names::VariableNames;
use super::operators::{Fixity, Operator, Operators};
use super::symbol::{self, Symbol};
use super::term::TermRef;
use super::token::{Functor, Token, TokenKind};

pub const MAX_PRIORITY: u16 = 1200;
/// The highest priority that may stand beside a comma without brackets.
pub const ARGUMENT_PRIORITY: u16 = 999;

/// Whether `c` can be part of a symbolic atom such as `=..`. Arrows and mathematical signs can, as
/// in SWI-Prolog, except the minus sign that word processors put for `-`.
pub fn is_symbol_char(c: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(c) || matches!(c, '¬' | '±' | '×' | '÷' | '←'..='∑' | '∓'..='⋿')
}

/// Whether `c` can continue a name or a variable. Combining accents can.
pub fn is_name_char(c: char) -> bool {
    c == '_' || c.is_alphanumeric() || ('\u{300}'..='\u{36f}').contains(&c)
}

/// Printed text, and the part of it that each subterm became.
#[derive(Clone, Debug, Default)]
pub struct Printed {
    pub text: String,
    /// For each token of the term or clause, the bytes of the subterm that it opens.
    pub extents: Vec<Range<usize>>,
}

/// Writes terms and clauses, given the operators and the names of the variables.
#[derive(Clone, Copy)]
pub struct Printer<'a> {
    operators: &'a Operators,
    names: Option<&'a VariableNames>,
    quotes: bool,
}

impl<'a> Printer<'a> {
    pub fn new(operators: &'a Operators) -> Self {
        Self {
            operators,
            names: None,
            quotes: true,
        }
    }

    /// As `write/1` does. The text is then neither safe to show nor sure to read back.
    pub fn without_quotes(self) -> Self {
        Self {
            quotes: false,
            ..self
        }
    }

    fn atom(self, name: Symbol) -> Cow<'static, str> {
        if self.quotes {
            atom_text(name)
        } else {
            name.as_str().into()
        }
    }

    pub fn with_names(self, names: &'a VariableNames) -> Self {
        Self {
            names: Some(names),
            ..self
        }
    }

    /// As an argument, so `a:-b` has brackets.
    pub fn term(self, term: TermRef<'_>) -> String {
        self.term_below(ARGUMENT_PRIORITY, term)
    }

    /// As `writeq/1` prints a term by itself.
    pub fn whole_term(self, term: TermRef<'_>) -> String {
        self.term_below(MAX_PRIORITY, term)
    }

    fn term_below(self, max_priority: u16, term: TermRef<'_>) -> String {
        let mut writer = Writer::new(self, term.tokens());
        writer.term(max_priority);
        writer.printed.text
    }

    /// A clause of a theory, as SWI-Prolog runs it: a literal that is a list of goals becomes their
    /// conjunction, and `not` is no operator.
    pub fn clause(self, clause: &Clause) -> String {
        self.clause_with_extents(clause).text
    }

    pub fn clause_with_extents(self, clause: &Clause) -> Printed {
        self.write_clause(clause, true)
    }

    /// A clause of the background, which has to read back as the same clause.
    pub fn clause_as_written(self, clause: &Clause) -> String {
        self.write_clause(clause, false).text
    }

    fn write_clause(self, clause: &Clause, is_of_theory: bool) -> Printed {
        let mut writer = Writer::new(self, clause.tokens());
        writer.is_of_theory = is_of_theory;
        writer.heads();
        for (position, literal) in clause.body().enumerate() {
            writer.printed.text += if position == 0 { " :- " } else { ", " };
            match literal.items().filter(|_| is_of_theory) {
                Some(goals) => writer.conjunction(goals.len()),
                None => writer.term(ARGUMENT_PRIORITY),
            }
        }
        writer.word(".");
        writer.printed
    }
}

impl Token {
    /// An atom or a number, as Prolog reads it back.
    pub(crate) fn text(self) -> String {
        Printer::new(&Operators::none()).term(TermRef::first_of(&[self]))
    }
}

/// `name/arity`.
impl fmt::Display for Functor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", atom_text(self.name), self.arity)
    }
}

/// What is left to write. Subterms are written in the order of their tokens, so `Term` always means
/// the next one.
enum Task {
    Term {
        max_priority: u16,
        is_operand: bool,
    },
    /// What follows an item of a list.
    ListTail,
    Text(&'static str),
    Operator(Symbol),
    /// Ends the extent of the token at this index.
    Close(usize),
}

const ARGUMENT: Task = Task::Term {
    max_priority: ARGUMENT_PRIORITY,
    is_operand: false,
};

/// Prints with a stack of tasks in place of recursion, so that a deep term is safe.
struct Writer<'a> {
    printer: Printer<'a>,
    tokens: &'a [Token],
    printed: Printed,
    tasks: Vec<Task>,
    after_prefix_operator: Option<Symbol>,
    is_of_theory: bool,
}

impl<'a> Writer<'a> {
    fn new(printer: Printer<'a>, tokens: &'a [Token]) -> Self {
        Self {
            printer,
            tokens,
            printed: Printed::default(),
            tasks: Vec::new(),
            after_prefix_operator: None,
            is_of_theory: false,
        }
    }

    fn term(&mut self, max_priority: u16) {
        self.tasks.push(Task::Term {
            max_priority,
            is_operand: false,
        });
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Term {
                    max_priority,
                    is_operand,
                } => self.open_term(max_priority, is_operand),
                Task::ListTail => self.list_tail(),
                Task::Text(text) => self.word(text),
                Task::Operator(name) => self.operator(name),
                Task::Close(index) => self.printed.extents[index].end = self.printed.text.len(),
            }
        }
    }

    /// The heads of a general clause stand without brackets: `p ; q`.
    fn heads(&mut self) {
        let mut disjunctions = Vec::new();
        while self.tokens[self.printed.extents.len()] == Functor::OR.token() {
            let start = self.printed.text.len();
            disjunctions.push(self.printed.extents.len());
            self.printed.extents.push(start..start);
            self.term(ARGUMENT_PRIORITY);
            self.printed.text += " ; ";
        }
        self.term(ARGUMENT_PRIORITY);
        for index in disjunctions {
            self.printed.extents[index].end = self.printed.text.len();
        }
    }

    /// Writes a list of so many goals without its brackets.
    fn conjunction(&mut self, goals: usize) {
        let mut cells = Vec::new();
        for position in 0..=goals {
            let start = self.printed.text.len();
            cells.push(self.printed.extents.len());
            self.printed.extents.push(start..start);
            if position < goals {
                self.printed.text += if position > 0 { ", " } else { "" };
                self.term(ARGUMENT_PRIORITY);
            }
        }
        if goals == 0 {
            self.word("true");
        }
        for index in cells {
            self.printed.extents[index].end = self.printed.text.len();
        }
    }

    fn take_token(&mut self) -> Token {
        let index = self.printed.extents.len();
        let start = self.printed.text.len();
        self.printed.extents.push(start..start);
        self.tasks.push(Task::Close(index));
        self.tokens[index]
    }

    fn open_term(&mut self, max_priority: u16, is_operand: bool) {
        match self.take_token().kind() {
            TokenKind::Var(var) => {
                let default = VariableNames::default();
                self.word(&self.printer.names.unwrap_or(&default).get(var));
            }
            TokenKind::Integer(value) => self.word(&value.to_string()),
            TokenKind::Float(value) => self.word(&float_text(value)),
            TokenKind::String(text) if !self.printer.quotes => self.word(text.as_str()),
            TokenKind::String(text) => self.word(&quoted(text.as_str(), '"')),
            TokenKind::Functor(Functor { name, arity: 0 }) => {
                self.bracket_if(is_operand && self.printer.operators.contains(name));
                self.word(&self.printer.atom(name));
            }
            TokenKind::Functor(functor) => self.open_compound(functor, max_priority),
        }
    }

    fn open_compound(&mut self, functor: Functor, max_priority: u16) {
        let Functor { name, arity } = functor;
        let is_plain = self.is_of_theory && name == symbol::NOT;
        let operator = |fixity, wanted| {
            self.printer
                .operators
                .get(name, fixity)
                .filter(|_| arity == wanted && !is_plain)
        };
        let operand = |max_priority| Task::Term {
            max_priority,
            is_operand: true,
        };
        if functor == Functor::CONS {
            self.word("[");
            self.tasks
                .extend([Task::Text("]"), Task::ListTail, ARGUMENT]);
        } else if functor == Functor::new(symbol::CURLY, 1) {
            self.word("{");
            self.tasks.extend([
                Task::Text("}"),
                Task::Term {
                    max_priority: MAX_PRIORITY,
                    is_operand: false,
                },
            ]);
        } else if let Some(Operator {
            priority,
            left,
            right,
        }) = operator(Fixity::Infix, 2)
        {
            self.bracket_if(priority > max_priority);
            self.tasks
                .extend([operand(right), Task::Operator(name), operand(left)]);
        } else if let Some(Operator {
            priority, right, ..
        }) = operator(Fixity::Prefix, 1)
        {
            self.bracket_if(priority > max_priority);
            self.word(&self.printer.atom(name));
            self.after_prefix_operator = Some(name);
            self.tasks.push(operand(right));
        } else if let Some(Operator { priority, left, .. }) = operator(Fixity::Postfix, 1) {
            self.bracket_if(priority > max_priority);
            self.tasks.extend([Task::Operator(name), operand(left)]);
        } else {
            self.word(&self.printer.atom(name));
            self.printed.text.push('(');
            self.tasks.extend([Task::Text(")"), ARGUMENT]);
            self.tasks
                .extend((1..arity).flat_map(|_| [Task::Text(","), ARGUMENT]));
        }
    }

    fn list_tail(&mut self) {
        match self.tokens[self.printed.extents.len()] {
            Token::NIL => {
                // The closing bracket is all that shows of a list's end.
                let end = self.printed.text.len();
                self.printed.extents.push(end..end + 1);
            }
            Token::CONS => {
                self.word(",");
                self.take_token();
                self.tasks.extend([Task::ListTail, ARGUMENT]);
            }
            _ => {
                self.word("|");
                self.tasks.push(ARGUMENT);
            }
        }
    }

    fn bracket_if(&mut self, needed: bool) {
        if needed {
            self.word("(");
            self.tasks.push(Task::Text(")"));
        }
    }

    fn operator(&mut self, name: Symbol) {
        let text = match name {
            symbol::COMMA | symbol::BAR => name.as_str().into(),
            _ => self.printer.atom(name),
        };
        let start = self.printed.text.len();
        self.word(&text);
        if self.printed.text[start..].starts_with(' ') {
            self.printed.text.push(' ');
        }
    }

    /// Appends `text`, after a space if it would otherwise read as part of what came before.
    fn word(&mut self, text: &str) {
        let prefix_operator = self.after_prefix_operator.take();
        if let (Some(last), Some(next)) =
            (self.printed.text.chars().next_back(), text.chars().next())
        {
            let joins = (is_name_char(last) && (is_name_char(next) || next == '('))
                || (is_symbol_char(last) && is_symbol_char(next))
                || (next == '\'' && (last == '\'' || last.is_ascii_digit()))
                || (prefix_operator.is_some() && matches!(next, '(' | '{'))
                || (prefix_operator == Some(symbol::MINUS) && next.is_ascii_digit());
            if joins {
                self.printed.text.push(' ');
            }
        }
        self.printed.text += text;
    }
}

fn atom_text(name: Symbol) -> Cow<'static, str> {
    let text = name.as_str();
    let is_word = text.starts_with(|c: char| c.is_alphabetic() && !c.is_uppercase())
        && text.chars().all(is_name_char);
    let is_symbolic =
        !matches!(text, "" | ".") && !text.starts_with("/*") && text.chars().all(is_symbol_char);
    if is_word || is_symbolic || matches!(text, "[]" | "{}" | "!" | ";") {
        text.into()
    } else {
        quoted(text, '\'').into()
    }
}

fn quoted(text: &str, quote: char) -> String {
    let mut out = String::from(quote);
    for c in text.chars() {
        let reorders_text = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        match c {
            '\n' => out += "\\n",
            '\t' => out += "\\t",
            '\r' => out += "\\r",
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if c.is_control() || reorders_text => _ = write!(out, "\\u{:04X}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out.push(quote);
    out
}

fn float_text(value: f64) -> String {
    if value.is_nan() {
        return "1.5NaN".into();
    }
    if value.is_infinite() {
        return format!("{:.1}Inf", value.signum());
    }
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        return format!("{value:?}");
    }
    let scientific = format!("{value:e}");
    let (mantissa, exponent) = scientific
        .split_once('e')
        .expect("scientific notation has an exponent");
    let point = if mantissa.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    format!("{mantissa}{point}e{sign}{exponent}")
}
