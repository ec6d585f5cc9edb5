//! The directives that the loader knows by their form.

use itertools::Itertools;

use super::effects::MAX_INFERENCES;
use super::modules::{Module, module_named, unqualified};
use crate::logic::{
    Functor, MAX_PRIORITY, Specifier, Symbol, Term, TermRef, Token, TokenKind, symbol,
};
use crate::prolog::Tabling;

/// The flags that would change answers if they were turned on.
const FLAGS_OFF: [&str; 3] = ["occurs_check", "prefer_rationals", "iso"];

pub enum Directive<'a> {
    Op {
        priority: u16,
        specifier: Specifier,
        names: Vec<Symbol>,
    },
    Dynamic(Vec<Functor>),
    Table(Vec<Tabling>),
    Module {
        module: Module,
        exports: Vec<TermRef<'a>>,
    },
    Consult {
        files: Vec<String>,
        has_clpfd: bool,
    },
    AssertFirst(TermRef<'a>),
    AssertLast(TermRef<'a>),
    Retract(TermRef<'a>),
    RetractAll(TermRef<'a>),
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
    #[error(
        "it is written `table Name/Arity`, or with a head in which one argument is \
         `min`, `max` or `first`"
    )]
    MalformedTable,
    #[error("the directives of a problem may take {MAX_INFERENCES} inferences together")]
    TooLong,
    #[error("it fails")]
    Failed,
    #[error("it {0}")]
    Fault(String),
    #[error("text in double quotes is always a string here; write `…` for codes")]
    DoubleQuotes,
    #[error("this flag is always false here")]
    FlagOff,
    #[error(
        "a goal is run as its file loads only if it asserts or retracts; \
         `op`, `dynamic`, `table` and `consult` take effect too"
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
        let (_, goal) = unqualified(goal);
        let name = goal.functor().ok_or(Unusable::Unsupported)?.name;
        let is_atom = |term: TermRef<'_>, atom: &str| {
            term.root().as_atom().is_some_and(|it| it.as_str() == atom)
        };
        let is_plain =
            |clause| unqualified(clause).1.functor() != Some(Functor::new(symbol::SINGLE_SIDED, 2));
        Ok(
            match (name.as_str(), goal.arguments().collect_vec().as_slice()) {
                ("op", &[priority, specifier, names]) => {
                    op(priority, specifier, names).ok_or(Unusable::MalformedOp)?
                }
                ("dynamic", &[predicates] | &[predicates, _]) => {
                    let functors: Option<_> = specifications(predicates).map(indicated).collect();
                    Self::Dynamic(functors.ok_or(Unusable::MalformedDynamic)?)
                }
                ("[|]", _) => consult(goal)?,
                (
                    "consult" | "reconsult" | "ensure_loaded" | "include" | "use_module",
                    &[files, ..],
                ) => consult(files)?,
                ("asserta", &[clause]) if is_plain(clause) => Self::AssertFirst(clause),
                ("assert" | "assertz", &[clause]) if is_plain(clause) => Self::AssertLast(clause),
                ("retract", &[clause]) if clause.split(Functor::RULE).is_none() => {
                    Self::Retract(unqualified(clause).1)
                }
                ("retractall", &[head]) => Self::RetractAll(unqualified(head).1),
                ("abolish", &[predicate]) => {
                    Self::Abolish(indicated(predicate).ok_or(Unusable::Unsupported)?)
                }
                ("initialization", &[goals] | &[goals, _]) => Self::Initialization(goals),
                ("table", &[predicates]) => {
                    let tabling = |it| indicated(it).map(Tabling::of).or(Tabling::with_modes(it));
                    let tabled: Option<_> = specifications(predicates).map(tabling).collect();
                    Self::Table(tabled.ok_or(Unusable::MalformedTable)?)
                }
                ("module", &[name, exports]) => Self::Module {
                    module: name.root().as_atom().and_then(module_named),
                    exports: one_or_many(exports),
                },
                ("set_prolog_flag", &[flag, value])
                    if is_atom(flag, "double_quotes") && !is_atom(value, "string") =>
                {
                    return Err(Unusable::DoubleQuotes);
                }
                ("set_prolog_flag", &[flag, value])
                    if FLAGS_OFF.iter().any(|it| is_atom(flag, it)) && !is_atom(value, "false") =>
                {
                    return Err(Unusable::FlagOff);
                }
                (
                    "discontiguous" | "multifile" | "style_check" | "no_style_check"
                    | "meta_predicate" | "encoding",
                    [_],
                )
                | ("set_prolog_flag", [_, _])
                | ("write" | "writeln" | "print" | "format", [_, ..])
                | ("true" | "nl" | "!", []) => Self::Harmless,
                _ => return Err(Unusable::Unsupported),
            },
        )
    }
}

/// The predicates that `dynamic` or `table` names, without their modules and their options.
fn specifications(list: TermRef<'_>) -> impl Iterator<Item = TermRef<'_>> {
    let without_options = |it| TermRef::split(it, Functor::named("as", 2)).map_or(it, |it| it.0);
    let groups = one_or_many(list).into_iter().map(without_options);
    groups.flat_map(one_or_many).map(|it| unqualified(it).1)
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
    let (libraries, own): (Vec<_>, Vec<_>) = one_or_many(files)
        .into_iter()
        .partition(|file| file.functor() == Some(Functor::named("library", 1)));
    let clpfd = Token::atom(Symbol::new("clpfd"));
    let files: Option<_> = own.into_iter().map(path).collect();
    Ok(Directive::Consult {
        files: files.ok_or(Unusable::MalformedFile)?,
        has_clpfd: libraries.iter().any(|it| it.tokens().contains(&clpfd)),
    })
}

/// Reads `Name/Arity`, or `Name//Arity` for a nonterminal of a grammar.
pub fn indicated(indicator: TermRef<'_>) -> Option<Functor> {
    let (_, indicator) = unqualified(indicator);
    let ((name, arity), added) = match indicator.split(Functor::named("//", 2)) {
        Some(nonterminal) => (nonterminal, 2),
        None => (indicator.split(Functor::SLASH)?, 0),
    };
    let arity = small_number(arity)?.checked_add(added)?;
    Some(Functor::new(name.root().as_atom()?, arity))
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
