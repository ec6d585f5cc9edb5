//! The constants and terms that a clause might need, and that the declarations don't allow.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::modes::{aleph_mode, text, type_text};
use super::{Editor, end_of};
use crate::logic::{Clause, Functor, FxIndexMap, Term, TermRef, Token, VariableNames};
use crate::problem::checks::Checker;
use crate::problem::foreign::popper;
use crate::problem::format::Format;
use crate::problem::{Mode, Problem, Role};
use crate::prolog::{Engine, Interrupt, Scope};
use crate::syntax::{Edit, Fix};

/// So many answers of each predicate are looked at, within so many inferences.
const MAX_ANSWERS: usize = 5_000;
const MAX_INFERENCES: u64 = 50_000;
/// An argument with more values than this names objects, and not their attributes.
const MAX_VALUES: usize = 40;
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

/// A constant or a functor that stands at some argument of a predicate.
struct Value {
    root: Token,
    /// For a functor, whether each of its arguments has the type of the whole.
    is_recursive: Vec<bool>,
    of_type: Option<Term>,
    predicate: Functor,
    position: usize,
    count: usize,
    is_object: bool,
}

impl Editor {
    /// The commonest first.
    pub(super) fn find_constants(&self, checker: &Checker<'_>) -> Vec<Constant> {
        let problem = checker.problem;
        let called = self
            .declared
            .iter()
            .filter(|it| checker.listing.defines(**it));
        let called = called.map(|&it| (it, answers(it, problem))).collect_vec();
        // What a relation has for its first argument is taken to be an object.
        let relations = called
            .iter()
            .filter(|(it, _)| it.arity > 1)
            .flat_map(|(_, answers)| answers);
        let objects = relations
            .map(|it| it.as_ref().tokens()[1])
            .filter(|it| it.arity() == 0)
            .collect();
        let mut values = Vec::new();
        for &target in &self.targets {
            let examples = problem.positives.iter().map(|it| it.goal.as_ref());
            let examples = examples.filter(|it| it.functor() == Some(target));
            values.extend(values_of(
                target,
                &examples.collect_vec(),
                &objects,
                problem,
            ));
        }
        for (predicate, answers) in &called {
            let answers = answers.iter().map(Term::as_ref).collect_vec();
            values.extend(values_of(*predicate, &answers, &objects, problem));
        }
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

/// What the background answers when a predicate is called with nothing bound.
fn answers(predicate: Functor, problem: &Problem) -> Vec<Term> {
    let interrupt = Interrupt::default();
    let mut engine = Engine::new(&problem.background, &interrupt);
    let goal = Term::most_general(predicate.token(), 0);
    let goal = engine.heap.load(goal.as_ref(), &mut Scope::default());
    let mut query = engine.query(goal, MAX_INFERENCES);
    let mut answers = Vec::new();
    let mut tokens = 0;
    while answers.len() < MAX_ANSWERS
        && tokens < MAX_INFERENCES as usize
        && engine.next_solution(&mut query) == Ok(true)
    {
        answers.push(engine.heap.extract(goal));
        tokens += answers[answers.len() - 1].as_ref().tokens().len();
    }
    answers
}

/// The values that recur in the arguments of some goals of a predicate, and the least number.
fn values_of(
    predicate: Functor,
    goals: &[TermRef<'_>],
    objects: &FxHashSet<Token>,
    problem: &Problem,
) -> Vec<Value> {
    let general = Term::most_general(predicate.token(), 0);
    let clause = Clause::new(general.as_ref(), [general.as_ref()]);
    let mut values = Vec::new();
    for (position, of_type) in problem.types_in(&clause).into_iter().enumerate() {
        let column = goals.iter().filter_map(|it| it.arguments().nth(position));
        let (counts, recursive) = constructors(&column.collect_vec());
        // A recursion on numbers ends at the least of them.
        let least = counts.keys().filter_map(|it| it.as_integer()).min();
        let is_base = |root: Token| least.is_some_and(|it| it <= 1) && root.as_integer() == least;
        let is_attribute = |count| count > 1 && counts.len() <= MAX_VALUES;
        let is_object = counts
            .keys()
            .any(|it| objects.contains(it) && it.as_var().is_none());
        let wanted = counts
            .iter()
            .filter(|&(&root, &count)| is_attribute(count) || is_base(root));
        values.extend(wanted.map(|(&root, &count)| {
            Value {
                root,
                is_recursive: (0..root.arity())
                    .map(|at| recursive.contains(&(root, at)))
                    .collect(),
                of_type: of_type.clone(),
                predicate,
                position,
                count,
                is_object: is_object && !is_base(root) && root != Token::NIL,
            }
        }));
    }
    values
}

/// How often each constant and functor builds the terms of one type, and which arguments of the
/// functors have that type too: those at which a functor is ever found inside itself.
fn constructors(terms: &[TermRef<'_>]) -> (FxIndexMap<Token, usize>, Vec<(Token, usize)>) {
    let mut recursive = vec![(Token::CONS, 1)];
    for term in terms.iter().filter(|it| it.root() != Token::CONS) {
        let nested = term.arguments().positions(|it| it.root() == term.root());
        recursive.extend(nested.map(|at| (term.root(), at)));
    }
    let recursive = recursive.into_iter().unique().collect_vec();
    let mut counts = FxIndexMap::default();
    let mut pending = terms.iter().rev().copied().collect_vec();
    while let Some(term) = pending.pop() {
        if term.root().as_var().is_none() {
            *counts.entry(term.root()).or_default() += 1;
        }
        let parts = term.arguments().enumerate();
        pending.extend(
            parts
                .filter(|&(at, _)| recursive.contains(&(term.root(), at)))
                .map(|it| it.1),
        );
    }
    (counts, recursive)
}
