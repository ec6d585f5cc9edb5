//! The directives that a source may hold. They are recognised, never run.

use itertools::Itertools;

use crate::logic::{Functor, MAX_PRIORITY, Specifier, Symbol, TermRef, symbol};

pub enum Directive {
    Op {
        priority: u16,
        specifier: Specifier,
        names: Vec<Symbol>,
    },
    Dynamic(Vec<Functor>),
    /// It asks for what is so already: the library is there, and clauses may be scattered.
    Harmless,
}

/// Why a directive can't be honoured.
#[derive(Debug, thiserror::Error)]
pub enum Unusable {
    #[error("it is written `op(Priority, Type, Name)`, with a priority up to {MAX_PRIORITY} and a type such as `xfy`")]
    MalformedOp,
    #[error("it is written `dynamic Name/Arity`")]
    MalformedDynamic,
    #[error("a problem's goals are not run as it loads; only `op` and `dynamic` have an effect")]
    Unsupported,
}

impl Directive {
    /// What follows `:-` or `?-`, if the sentence starts with one.
    pub fn body_of(sentence: TermRef<'_>) -> Option<TermRef<'_>> {
        match sentence.functor()? {
            Functor { name: symbol::NECK | symbol::QUERY, arity: 1 } => sentence.arguments().next(),
            _ => None,
        }
    }

    pub fn parse(goal: TermRef<'_>) -> Result<Self, Unusable> {
        let name = goal.functor().ok_or(Unusable::Unsupported)?.name;
        match (name.as_str(), goal.arguments().collect_vec().as_slice()) {
            ("op", &[priority, specifier, names]) => op(priority, specifier, names).ok_or(Unusable::MalformedOp),
            ("dynamic", &[predicates]) => {
                let functors: Option<_> = one_or_many(predicates).into_iter().map(indicated).collect();
                functors.map(Self::Dynamic).ok_or(Unusable::MalformedDynamic)
            }
            ("discontiguous" | "multifile" | "style_check", [_]) => Ok(Self::Harmless),
            ("use_module" | "ensure_loaded", [file, ..]) if file.functor() == Some(Functor::named("library", 1)) => {
                Ok(Self::Harmless)
            }
            _ => Err(Unusable::Unsupported),
        }
    }
}

fn op(priority: TermRef<'_>, specifier: TermRef<'_>, names: TermRef<'_>) -> Option<Directive> {
    Some(Directive::Op {
        priority: small_number(priority).filter(|&priority| priority <= MAX_PRIORITY)?,
        specifier: Specifier::parse(specifier.root().as_atom()?.as_str())?,
        // The comma also parts arguments, so Prolog lets no one change it.
        names: one_or_many(names)
            .iter()
            .map(|name| name.root().as_atom().filter(|&name| name != symbol::COMMA))
            .collect::<Option<_>>()?,
    })
}

/// Reads `Name/Arity`.
fn indicated(indicator: TermRef<'_>) -> Option<Functor> {
    let (name, arity) = indicator.split(Functor::SLASH)?;
    Some(Functor::new(name.root().as_atom()?, small_number(arity)?))
}

fn small_number(term: TermRef<'_>) -> Option<u16> {
    term.root().as_integer()?.try_into().ok()
}

/// The items of a list or of a sequence with commas. Any other term is its own only item.
pub fn one_or_many(term: TermRef<'_>) -> Vec<TermRef<'_>> {
    term.items().unwrap_or_else(|| term.operands(Functor::COMMA))
}
