//! The directives that a source may hold. They are recognised, never run.

use itertools::Itertools;

use crate::logic::{
    Functor, MAX_PRIORITY, Specifier, Symbol, Term, TermRef, Token, TokenKind, symbol,
};

pub enum Directive<'a> {
    Op {
        priority: u16,
        specifier: Specifier,
        names: Vec<Symbol>,
    },
    Dynamic(Vec<Functor>),
    Consult(Vec<String>),
    AssertFirst(TermRef<'a>),
    AssertLast(TermRef<'a>),
    Retract {
        head: TermRef<'a>,
        most: usize,
    },
    Abolish(Functor),
    /// Goals for when the file has been read.
    Initialization(TermRef<'a>),
    /// It changes nothing here, or only prints.
    Harmless,
}

/// Why a directive can't be honoured.
#[derive(Debug, thiserror::Error)]
pub enum Unusable {
    #[error(
        "it is written `op(Priority, Type, Name)`, \
         with a priority up to {MAX_PRIORITY} and a type such as `xfy`"
    )]
    MalformedOp,
    #[error("it is written `dynamic Name/Arity`")]
    MalformedDynamic,
    #[error("a file is named by an atom, as in `consult(other)`")]
    MalformedFile,
    #[error("there is no file `{0}` beside this one, and no other folder is looked in")]
    NoFile(String),
    #[error("it lies too deep in files and goals that load one another")]
    TooDeep,
    #[error("there is no tabling here, so a left-recursive predicate does not end")]
    Tabling,
    #[error("text in double quotes is always a string here; write `…` for codes")]
    DoubleQuotes,
    #[error(
        "a problem's goals are not run as it loads; \
         `op`, `dynamic`, `consult`, `assert` and `retract` take effect"
    )]
    Unsupported,
}

/// What follows `:-` or `?-`, if the sentence starts with one.
pub fn directive_body(sentence: TermRef<'_>) -> Option<TermRef<'_>> {
    match sentence.functor()? {
        Functor {
            name: symbol::NECK | symbol::QUERY,
            arity: 1,
        } => sentence.arguments().next(),
        _ => None,
    }
}

impl<'a> Directive<'a> {
    pub fn parse(goal: TermRef<'a>) -> Result<Self, Unusable> {
        let name = goal.functor().ok_or(Unusable::Unsupported)?.name;
        let is_atom = |term: TermRef<'_>, atom: &str| {
            term.root().as_atom().is_some_and(|it| it.as_str() == atom)
        };
        Ok(
            match (name.as_str(), goal.arguments().collect_vec().as_slice()) {
                ("op", &[priority, specifier, names]) => {
                    op(priority, specifier, names).ok_or(Unusable::MalformedOp)?
                }
                ("dynamic", &[predicates] | &[predicates, _]) => {
                    let functors: Option<_> =
                        one_or_many(predicates).into_iter().map(indicated).collect();
                    Self::Dynamic(functors.ok_or(Unusable::MalformedDynamic)?)
                }
                ("[|]", _) => consult(goal)?,
                (
                    "consult" | "reconsult" | "ensure_loaded" | "include" | "use_module",
                    &[files, ..],
                ) => consult(files)?,
                ("asserta", &[clause]) => Self::AssertFirst(clause),
                ("assert" | "assertz", &[clause]) => Self::AssertLast(clause),
                ("retract", &[head]) => Self::Retract { head, most: 1 },
                ("retractall", &[head]) => Self::Retract {
                    head,
                    most: usize::MAX,
                },
                ("abolish", &[predicate]) => {
                    Self::Abolish(indicated(predicate).ok_or(Unusable::Unsupported)?)
                }
                ("initialization", &[goals] | &[goals, _]) => Self::Initialization(goals),
                ("table", [_]) => return Err(Unusable::Tabling),
                ("set_prolog_flag", &[flag, value])
                    if is_atom(flag, "double_quotes") && !is_atom(value, "string") =>
                {
                    return Err(Unusable::DoubleQuotes);
                }
                (
                    "discontiguous" | "multifile" | "style_check" | "no_style_check"
                    | "meta_predicate" | "encoding",
                    [_],
                )
                | ("module" | "set_prolog_flag", [_, _])
                | ("write" | "writeln" | "print" | "format", [_, ..])
                | ("true" | "nl" | "!", []) => Self::Harmless,
                _ => return Err(Unusable::Unsupported),
            },
        )
    }
}

fn op<'a>(
    priority: TermRef<'_>,
    specifier: TermRef<'_>,
    names: TermRef<'_>,
) -> Option<Directive<'a>> {
    Some(Directive::Op {
        priority: small_number(priority).filter(|&priority| priority <= MAX_PRIORITY)?,
        specifier: Specifier::parse(specifier.root().as_atom()?.as_str())?,
        // The comma also separates arguments, so Prolog lets no one change it.
        names: one_or_many(names)
            .iter()
            .map(|name| name.root().as_atom().filter(|&name| name != symbol::COMMA))
            .collect::<Option<_>>()?,
    })
}

fn consult<'a>(files: TermRef<'_>) -> Result<Directive<'a>, Unusable> {
    let text = |part: TermRef<'_>| match part.root().kind() {
        TokenKind::String(text)
        | TokenKind::Functor(Functor {
            name: text,
            arity: 0,
        }) => Some(text.as_str()),
        _ => None,
    };
    let path = |file: TermRef<'_>| {
        let parts: Option<Vec<_>> = file
            .operands(Functor::SLASH)
            .into_iter()
            .map(text)
            .collect();
        parts.map(|parts| parts.join("/"))
    };
    // The library is built in, and needs no loading.
    let own = one_or_many(files)
        .into_iter()
        .filter(|file| file.functor() != Some(Functor::named("library", 1)));
    let files: Option<_> = own.map(path).collect();
    files.map(Directive::Consult).ok_or(Unusable::MalformedFile)
}

/// Reads `Name/Arity`.
pub fn indicated(indicator: TermRef<'_>) -> Option<Functor> {
    let (name, arity) = indicator.split(Functor::SLASH)?;
    Some(Functor::new(name.root().as_atom()?, small_number(arity)?))
}

/// Writes `Name/Arity`.
pub fn indicator(functor: Functor) -> Term {
    Term::from_iter([
        Functor::SLASH.token(),
        Token::atom(functor.name),
        Token::integer(functor.arity.into()),
    ])
}

pub fn small_number(term: TermRef<'_>) -> Option<u16> {
    term.root().as_integer()?.try_into().ok()
}

/// The items of a list or of a sequence with commas. Any other term is its own only item.
pub fn one_or_many(term: TermRef<'_>) -> Vec<TermRef<'_>> {
    term.items()
        .unwrap_or_else(|| term.operands(Functor::COMMA))
}
