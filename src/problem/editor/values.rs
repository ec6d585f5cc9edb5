//! The values that the examples and the background have at each argument.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::logic::{Functor, FxIndexMap, Term, TermRef, Token};
use crate::problem::Problem;
use crate::problem::checks::Checker;
use crate::prolog::{Engine, Interrupt, Scope};

/// So many answers of each predicate are looked at, within so many inferences.
const MAX_ANSWERS: usize = 5_000;
const MAX_INFERENCES: u64 = 50_000;
/// A predicate with rules is asked about so many terms of the positive examples.
const MAX_INPUTS: usize = 20;
/// An argument with more values than this names objects, and not their attributes.
const MAX_VALUES: usize = 40;

/// A constant or a functor that stands at some argument of a predicate.
pub struct Value {
    pub root: Token,
    /// For a functor, whether each of its arguments has the type of the whole.
    pub is_recursive: Vec<bool>,
    pub of_type: Option<Term>,
    pub predicate: Functor,
    pub position: usize,
    pub count: usize,
    pub is_object: bool,
}

/// The values of the targets in the positive examples, and those of the `declared` predicates.
pub fn find(checker: &Checker<'_>, targets: &[Functor], declared: &[Functor]) -> Vec<Value> {
    let problem = checker.problem;
    let called = declared.iter().filter(|it| checker.listing.defines(**it));
    let called = called.map(|&it| (it, answers(it, problem))).collect_vec();
    // What a relation has for its first argument is taken to be an object.
    let relations = called.iter().filter(|(it, _)| it.arity > 1);
    let firsts = relations
        .flat_map(|(_, answers)| answers)
        .map(|it| it.as_ref().tokens()[1]);
    let objects = firsts.filter(|it| it.arity() == 0).collect();
    let mut values = Vec::new();
    for &target in targets {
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
    values
}

/// The ground answers of a predicate. One that gives none with nothing bound is given each term of
/// the positive examples, at each argument in turn.
fn answers(predicate: Functor, problem: &Problem) -> Vec<Term> {
    let general = Term::most_general(predicate.token(), 0);
    let unbound = solve(general.as_ref(), MAX_INFERENCES, problem);
    if !unbound.is_empty() {
        return unbound;
    }
    let inputs = problem
        .positives
        .iter()
        .flat_map(|it| it.goal.as_ref().arguments());
    let inputs = inputs.filter(|it| it.is_ground()).unique().take(MAX_INPUTS);
    let ask = |(input, position)| {
        let mut arguments = general.as_ref().arguments().collect_vec();
        arguments[position] = input;
        let goal = Term::compound(predicate.name, arguments);
        solve(goal.as_ref(), MAX_INFERENCES / MAX_INPUTS as u64, problem)
    };
    inputs
        .cartesian_product(0..predicate.arity.into())
        .flat_map(ask)
        .collect()
}

/// The solutions of a goal, up to the first that is not ground.
fn solve(goal: TermRef<'_>, inferences: u64, problem: &Problem) -> Vec<Term> {
    let interrupt = Interrupt::default();
    let mut engine = Engine::new(&problem.background, &interrupt);
    let goal = engine.heap.load(goal, &mut Scope::default());
    let mut query = engine.query(goal, inferences);
    let mut answers = Vec::new();
    let mut tokens = 0;
    while answers.len() < MAX_ANSWERS
        && tokens < inferences as usize
        && engine.next_solution(&mut query) == Ok(true)
    {
        let answer = engine.heap.extract(goal);
        if !answer.as_ref().is_ground() {
            break;
        }
        tokens += answer.as_ref().tokens().len();
        answers.push(answer);
    }
    answers
}

/// The values that recur in the arguments of some goals of a predicate, and the numbers that may be
/// a threshold or end a recursion.
fn values_of(
    predicate: Functor,
    goals: &[TermRef<'_>],
    objects: &FxHashSet<Token>,
    problem: &Problem,
) -> Vec<Value> {
    let mut values = Vec::new();
    for (position, of_type) in problem.argument_types(predicate).into_iter().enumerate() {
        let column = goals.iter().filter_map(|it| it.arguments().nth(position));
        let (counts, recursive) = constructors(&column.collect_vec());
        // A recursion on numbers ends at the least of them.
        let least = counts.keys().filter_map(|it| it.as_integer()).min();
        let is_base = |root: Token| least.is_some_and(|it| it <= 1) && root.as_integer() == least;
        let is_object = counts.keys().any(|it| objects.contains(it));
        let is_measure = !is_object && position > 0 && problem.background.is_extensional(predicate);
        let is_attribute = |root: Token, count| {
            counts.len() <= MAX_VALUES && (count > 1 || (is_measure && root.is_number()))
        };
        let wanted = counts
            .iter()
            .filter(|&(&root, &count)| is_attribute(root, count) || is_base(root));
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
