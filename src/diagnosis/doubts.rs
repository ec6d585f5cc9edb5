//! The signs that a solution fits the examples without being the theory that was meant.

use itertools::Itertools;

use super::cause::{Cause, Kind};
use super::findings::{self, Finding};
use super::limits::Limit;
use super::repair::{Change, LITERAL_COST, is_recursive, size};
use super::subject::Subject;
use super::trial::theory_of;
use super::{BUDGET, Effort, proposals, wording};
use crate::coverage::{self, Cover};
use crate::explain::{Asked, Context, Link};
use crate::logic::{Clause, TermRef, VariableNames};
use crate::problem::{Dialect, ExampleId, Problem};
use crate::prolog::{Interrupt, Interrupted};
use crate::report::{Text, Tone, text};
use crate::search::NodeId;
use crate::settings::Settings;

/// With fewer positive examples than this for each other clause, any clause may serve only one.
const EXAMPLES_PER_CLAUSE: usize = 3;

pub fn about(
    solution: NodeId,
    context: &Context<'_>,
    effort: Effort,
    interrupt: &Interrupt,
) -> Vec<Cause> {
    let theory = theory_of(solution, context.search);
    let mut doubts = Vec::from_iter(no_negatives(context));
    doubts.extend(unbound_output(&theory, context).map(|it| it.leading_to(Link::Node(solution))));
    // Proofs of a theory that has lost a literal may be very long.
    let interrupt = &interrupt.allowing(BUDGET / 20);
    doubts.extend(short_of_fuel(&theory, context, effort, interrupt));
    let recursion = (effort == Effort::Full).then(|| unrolled(&theory, context, interrupt));
    match recursion.flatten() {
        Some(cause) => doubts.push(cause),
        None => doubts.extend(of_one_example(solution, &theory, context, interrupt)),
    }
    doubts
}

/// Whether a theory needs a clause for each positive example.
pub fn is_by_rote(theory: &[Clause], problem: &Problem) -> bool {
    (EXAMPLES_PER_CLAUSE..=theory.len()).contains(&problem.positives.len()) && !is_recursive(theory)
}

fn of_one_example(
    solution: NodeId,
    theory: &[Clause],
    context: &Context<'_>,
    interrupt: &Interrupt,
) -> Vec<Cause> {
    if is_by_rote(theory, context.problem) {
        let sentence = "Each clause is there for one example, so the theory only lists them.";
        return vec![Cause::new(Kind::OneExample, sentence)];
    }
    let doubt = |(position, example): (usize, ExampleId)| {
        let sentence = text![
            "One clause is there only for the example ",
            context.example(example),
            ", which may be wrong, or may need others like it: ",
            Tone::Code.of(context.printer.clause(&theory[position]))
        ];
        let proof = Link::proof(context.tree.theory(solution), Asked::Example(example));
        Cause::new(Kind::OneExample, sentence).leading_to(proof)
    };
    let exceptions = serves_one_example(theory, context.problem, context.settings, interrupt);
    exceptions.into_iter().flatten().map(doubt).collect()
}

/// A smaller theory with recursion, where the solution spells out one case after another.
fn unrolled(theory: &[Clause], context: &Context<'_>, interrupt: &Interrupt) -> Option<Cause> {
    const FEWEST_CASES: usize = 3;
    // Each further level of a recursion takes a longer clause.
    let lengths = theory.iter().map(|it| it.tokens().len()).unique();
    if lengths.count() < FEWEST_CASES || context.problem.is_recursive() {
        return None;
    }
    let subject = Subject::new(context, Effort::Full);
    let searcher = subject.thorough();
    let fewer = Change::Raise(Limit::Clauses, theory.len() as u64 - 1);
    let repairs = proposals::of_recursion(&subject).into_iter();
    let repairs = repairs.map(|it| [it.repair, vec![fewer.clone()]].concat());
    let racing = interrupt.allowing(interrupt.work_left() / 2);
    let (repair, trial) = findings::first_to_work(&subject, repairs.collect(), searcher, &racing)?;
    let problem = subject.problem(&repair, interrupt)?;
    let finding = Finding::new(&subject, &repair, &problem, &trial, interrupt).ok()?;
    let recurses = matches!(finding.repair.first(), Some(Change::Recurse(_)));
    if !recurses || size(&finding.theory) >= size(theory) {
        return None;
    }
    let cause = wording::of_repair(&subject, &findings::confirmed(&subject, finding, interrupt));
    let sentence = text!["The solution takes one case at a time. ", cause.sentence];
    Some(Cause { sentence, ..cause })
}

fn no_negatives(context: &Context<'_>) -> Option<Cause> {
    let problem = context.problem;
    // A search upwards starts from the positive examples, and stops as soon as it has them all.
    (problem.negatives.is_empty() && !context.settings.steps.is_upward).then(|| {
        let how = match problem.dialect {
            Dialect::Typed | Dialect::Untyped => "as `nex(Goal)`",
            Dialect::Aleph => "in a .n file",
            Dialect::Popper => "to exs.pl, as `neg(Goal)`",
        };
        let sentence = format!(
            "There are no negative examples, so any theory that is general enough is a solution. \
             Add goals that must not hold, {how}."
        );
        Cause::new(Kind::NoNegatives, sentence)
    })
}

/// An argument of a head that nothing in its clause gives a value.
pub fn unbound_output(theory: &[Clause], context: &Context<'_>) -> Option<Cause> {
    let problem = context.problem;
    let unbound_in = |clause: &Clause, argument: TermRef<'_>| {
        let occurrences = |var| {
            clause
                .literals()
                .flat_map(TermRef::variables)
                .filter(|&it| it == var)
                .count()
        };
        argument.variables().find(|&var| occurrences(var) == 1)
    };
    let is_output = |clause: &Clause, position: usize| {
        let target = clause.head().functor()?;
        let outputs = problem.outputs_of(target);
        let declared = outputs.as_ref().is_some_and(|it| it.contains(&position));
        if outputs.is_some() && !declared {
            return Some(false);
        }
        // HYPER's users make outputs of inputs too, which saves the search some steps. So only a last
        // argument counts, and not a term's part or a base case, as in `prefix([],L)`.
        let is_base_case = theory.len() > 1 && clause.body().next().is_none();
        let is_whole = clause
            .head()
            .arguments()
            .nth(position)?
            .root()
            .as_var()
            .is_some();
        let is_meant = !matches!(problem.dialect, Dialect::Typed)
            || (position + 1 == usize::from(target.arity) && is_whole && !is_base_case);
        let mut siblings = theory
            .iter()
            .filter(|it| it.head().functor() == Some(target));
        let is_ignored = siblings.all(|it| {
            let argument = it.head().arguments().nth(position);
            argument.is_some_and(|term| {
                term.root().as_var().is_some() && unbound_in(it, term).is_some()
            })
        });
        Some((declared && is_meant) || (is_ignored && !problem.negatives.is_empty()))
    };
    theory.iter().find_map(|clause| {
        let arguments = clause.head().arguments().enumerate();
        let mut outputs =
            arguments.filter(|&(position, _)| is_output(clause, position) == Some(true));
        let var = outputs.find_map(|(_, argument)| unbound_in(clause, argument))?;
        let sentence = text![
            "This clause leaves ",
            Tone::Code.of(VariableNames::default().get(var)),
            " unbound, so it holds for any value there. A negative example with a wrong value \
             would rule it out: ",
            Tone::Code.of(context.printer.clause(clause))
        ];
        Some(Cause::new(Kind::UnboundOutput, sentence))
    })
}

/// The clauses without which the theory would lose just one positive example, each with that one.
pub fn serves_one_example(
    theory: &[Clause],
    problem: &Problem,
    settings: &Settings,
    interrupt: &Interrupt,
) -> Result<Vec<(usize, ExampleId)>, Interrupted> {
    let mut found = Vec::new();
    if theory.len() < 2 {
        return Ok(found);
    }
    let positives = problem.with_examples(ExampleId::is_positive);
    for position in 0..theory.len() {
        let others = [&theory[..position], &theory[position + 1..]].concat();
        let cover = Cover::of_theory(&others, &positives, settings, interrupt)?;
        let lost = cover.mistakes().map(|(example, _)| example);
        let lost = lost.unique_by(|it| it.content(problem)).exactly_one();
        found.extend(lost.ok().map(|example| (position, example)));
    }
    // A recursion may need a base case of its own for the smallest example, though not one that
    // ignores a part of it.
    let size_of = |example: ExampleId| example.of(problem).goal.as_ref().tokens().len();
    let sizes = ExampleId::all(&positives).map(size_of);
    let smallest = sizes
        .minmax()
        .into_option()
        .filter(|(least, most)| least < most);
    found.retain(|&(position, example)| {
        let is_smallest = smallest.is_some_and(|(least, _)| size_of(example) == least);
        let counts = theory[position]
            .literals()
            .flat_map(TermRef::variables)
            .counts();
        !is_smallest || counts.values().contains(&1)
    });
    // A recursive clause and its base cases cover their examples together.
    let others = if is_recursive(theory) {
        1
    } else {
        theory.len() - found.len()
    };
    let is_telling = problem.positives.len() - found.len().min(problem.positives.len())
        >= EXAMPLES_PER_CLAUSE * others.max(1);
    Ok(if is_telling { found } else { Vec::new() })
}

/// A smaller theory that would be a solution with more fuel.
fn short_of_fuel(
    theory: &[Clause],
    context: &Context<'_>,
    effort: Effort,
    interrupt: &Interrupt,
) -> Option<Cause> {
    let Context {
        problem, settings, ..
    } = *context;
    let fuel = u64::from(settings.max_proof_length);
    let is_right = |theory: &[Clause], fuel| {
        let settings = settings.with([&Limit::Fuel.at(fuel)]);
        coverage::is_right(theory, problem, &settings, interrupt) == Ok(true)
    };
    let ample = Limit::Fuel.ample(settings)?;
    let needs_more = |smaller: &Vec<Clause>| !is_right(smaller, fuel) && is_right(smaller, ample);
    let smaller = with_one_part_less(theory).find(needs_more).or_else(|| {
        let is_worth_a_search = effort == Effort::Full && problem.is_recursive();
        let found = is_worth_a_search.then(|| search_with(ample, context, interrupt))??;
        (size(&found) + LITERAL_COST <= size(theory) && needs_more(&found)).then_some(found)
    })?;
    let enough = (fuel + 1..ample)
        .find(|&it| is_right(&smaller, it))
        .unwrap_or(ample);
    let sentence: Text = text![
        "The solution is larger than it need be, because ",
        Tone::Code.of(Limit::Fuel.at(fuel)),
        " is too low. With ",
        Tone::Code.of(Limit::Fuel.at(enough)),
        ", this theory is right too:"
    ];
    let finding = Finding::untried(vec![Change::Raise(Limit::Fuel, enough)], smaller, None);
    let subject = Subject::new(context, Effort::Full);
    Some(wording::with_remedy(
        Cause::new(Kind::Fuel, sentence),
        &subject,
        &finding,
    ))
}

/// The theory without each of its body literals, and without each of its clauses.
fn with_one_part_less(theory: &[Clause]) -> impl Iterator<Item = Vec<Clause>> {
    (0..theory.len()).flat_map(move |position| {
        let clause = &theory[position];
        let shorter = (0..clause.body().count()).map(move |dropped| {
            let body = clause
                .body()
                .enumerate()
                .filter(move |&(at, _)| at != dropped);
            vec![Clause::new(clause.head(), body.map(|(_, it)| it))]
        });
        let parts = shorter.chain([Vec::new()]);
        parts.map(move |part| [&theory[..position], &part, &theory[position + 1..]].concat())
    })
}

fn search_with(fuel: u64, context: &Context<'_>, interrupt: &Interrupt) -> Option<Vec<Clause>> {
    let subject = Subject::new(context, Effort::Glance);
    let repairs = vec![vec![Change::Raise(Limit::Fuel, fuel)]];
    let racing = interrupt.allowing(interrupt.work_left() / 2);
    let (_, trial) = findings::first_to_work(&subject, repairs, subject.thorough(), &racing)?;
    trial.solution
}
