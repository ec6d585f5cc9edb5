//! The constants and terms that a clause might need, and that the declarations don't allow.

use std::cmp::Reverse;

use itertools::Itertools;

use super::modes::{aleph_mode, text, type_text};
use super::values::{self, Value};
use super::{Editor, end_of};
use crate::logic::{Clause, Functor, Term, TermRef, Token, VariableNames};
use crate::problem::checks::Checker;
use crate::problem::foreign::popper;
use crate::problem::format::Format;
use crate::problem::{Mode, Problem, Role};
use crate::syntax::{Edit, Fix};

const MAX_CONSTANTS: usize = 32;

/// A constant, or several, with the declarations that allow it.
#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    /// Such as ``the constant `red` ``.
    pub name: String,
    pub fix: Fix,
    /// It stands for one of the things that the facts are about, and not for an attribute.
    pub is_object: bool,
    sign: Sign,
}

/// What shows that a clause has it.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Sign {
    Token(Token),
    /// A literal of this predicate has a ground term for this argument.
    Ground(Functor, usize),
}

impl Constant {
    pub fn is_in(&self, clause: &Clause) -> bool {
        match self.sign {
            Sign::Token(token) => clause.tokens().contains(&token),
            Sign::Ground(predicate, position) => clause.literals().any(|it| {
                it.functor() == Some(predicate)
                    && it.arguments().nth(position).is_some_and(TermRef::is_ground)
            }),
        }
    }
}

impl Editor {
    /// The commonest first.
    pub(super) fn find_constants(&self, checker: &Checker<'_>) -> Vec<Constant> {
        let problem = checker.problem;
        let mut values = values::find(checker, &self.targets, &self.declared);
        let terms = problem.term_rules.iter().map(|it| it.term());
        let heads = problem.declared_starts().map(|it| it.clause.head());
        let literals = problem.literals.iter().map(Mode::literal).chain(heads);
        let allowed = terms.chain(literals.flat_map(TermRef::arguments));
        let allowed = allowed.map(TermRef::root).unique().collect_vec();
        values.retain(|it| !allowed.contains(&it.root));
        values.sort_by_key(|it| (it.is_object, Reverse(it.count)));
        let constants = values.iter().filter_map(|value| match self.format {
            Format::Native => Some(self.native_constant(value)),
            Format::Aleph => self.aleph_constant(value, problem),
            Format::Popper => self.popper_constant(value, checker),
        });
        constants
            .unique_by(|it| it.name.clone())
            .take(MAX_CONSTANTS)
            .collect()
    }

    fn native_constant(&self, value: &Value) -> Constant {
        let names = VariableNames::default();
        let term = Term::most_general(value.root, 0);
        let of_type = value
            .of_type
            .as_ref()
            .map_or("_".into(), |it| type_text(it.as_ref()));
        let parts = term.as_ref().arguments().zip(&value.is_recursive);
        let mut parts = parts.map(|(part, &is_recursive)| {
            format!(
                "{}:{}",
                text(part, &names),
                if is_recursive { &of_type } else { "_" }
            )
        });
        let parts = parts.join(", ");
        let term = text(term.as_ref(), &names);
        let line = format!("{}({of_type}, {term}, [{parts}]).", self.term_rule.as_str());
        let noun = if value.root.arity() == 0 {
            "constant"
        } else {
            "term"
        };
        Constant {
            name: format!("the {noun} `{term}`"),
            fix: vec![self.adding(&line)],
            is_object: value.is_object,
            sign: Sign::Token(value.root),
        }
    }

    /// A copy of the predicate's mode, with `#` at the value's argument.
    fn aleph_constant(&self, value: &Value, problem: &Problem) -> Option<Constant> {
        let &Value {
            predicate,
            position,
            ..
        } = value;
        let (declaration, modes) = match self.targets.contains(&predicate) {
            true => ("modeh", &problem.modes.heads),
            false => ("modeb", &problem.modes.bodies),
        };
        let mode = modes.iter().find(|it| it.predicate() == Some(predicate))?;
        let argument = mode.literal().arguments().nth(position)?;
        let mode = mode
            .with_constant_at(argument)
            .filter(|_| value.root.arity() == 0)?;
        // With its only input gone, a literal would say nothing about the example.
        mode.has(Role::Input).then(|| Constant {
            name: format!("a constant for argument {} of {predicate}", position + 1),
            fix: vec![self.adding(&aleph_mode(declaration, &mode))],
            is_object: value.is_object,
            sign: Sign::Ground(predicate, position),
        })
    }

    /// Popper has no constants, so each takes a predicate with one fact.
    fn popper_constant(&self, value: &Value, checker: &Checker<'_>) -> Option<Constant> {
        let problem = checker.problem;
        let constant = (value.root.arity() == 0).then(|| value.root.text())?;
        let word = match value.root {
            Token::NIL => "empty".into(),
            _ => constant
                .replace('-', "minus_")
                .replace(|c: char| !c.is_ascii_alphanumeric(), "_"),
        };
        let names = [word.clone(), format!("is_{word}")].map(|it| Functor::named(&it, 1));
        let predicate = names.into_iter().find(|&it| {
            it.name
                .as_str()
                .starts_with(|c: char| c.is_ascii_lowercase())
                && !problem.background.defines(it)
                && !self.targets.contains(&it)
        })?;
        let background = problem
            .sources
            .iter()
            .find(|it| popper::is_background(it))?;
        let fact = format!("{}({constant}).", predicate.name.as_str());
        let of_type = value.of_type.as_ref().map(Term::as_ref);
        let mode = Mode::of_arguments(predicate, &[(Role::Output, of_type)]);
        Some(Constant {
            name: format!("the constant `{constant}`"),
            fix: [
                vec![Edit::adding(&end_of(background), &fact)],
                self.declaring(&[mode]),
            ]
            .concat(),
            is_object: value.is_object,
            sign: Sign::Token(predicate.token()),
        })
    }
}
