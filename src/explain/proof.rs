//! A proof opened into its SLD tree.

use itertools::Itertools;

use super::context::{Context, Report};
use super::phrases::suggest;
use super::topic::Asked;
use crate::logic::{Functor, Printer, Substitution, Symbol, Token, VariableNames, symbol};
use crate::operators::ClauseId;
use crate::problem::ExampleId;
use crate::prolog::{
    Answer, Branch, Call, CallId, Interrupted, Proof, ProofLimits, Prover, Question, Way,
};
use crate::report::{Text, Tone, counted, text};
use crate::search::rules;
use crate::settings::set;

const MOST_LINES: usize = 2000;
/// Branches deeper than this are not indented further.
const DEEPEST_INDENT: usize = 8;
const LONGEST_GOAL: usize = 400;

/// Runs a proof again, and records its SLD tree.
pub fn record(
    context: &mut Context<'_>,
    theory: &[ClauseId],
    asked: Asked,
) -> Result<Proof, Interrupted> {
    let compiled = context.cache.compiled_theory(theory);
    let question = match asked {
        Asked::Example(example) => Question::Goal(&example.of(context.problem).template),
        Asked::Body(position) => Question::Body {
            position,
            clause: &compiled[position].literals,
        },
    };
    context
        .setup
        .prover(context.interrupt)
        .record(&rules(&compiled), question)
}

pub fn report(
    context: &mut Context<'_>,
    theory: &[ClauseId],
    asked: Asked,
) -> Result<Report, Interrupted> {
    let proof = record(context, theory, asked)?;
    let subject = match asked {
        Asked::Example(example) => context.example(example),
        Asked::Body(position) => format!("the body of clause {}", position + 1).into(),
    };
    let mut report = Report::new(format!("Proof of {subject}"));
    report.table("rw");
    for (clause, number) in context.setup.text(theory).into_iter().zip(1..) {
        report.row([Tone::Quiet.of(number), clause.into()]);
    }
    report
        .gap()
        .append(steps(context.printer, &proof))
        .gap()
        .paragraph(conclusion(context.printer, &proof));
    if let Asked::Example(example) = asked
        && proof.answer == Answer::Maybe
        && proof.fault.is_none()
    {
        match enough_fuel(context, theory, &[example])? {
            Some(fuel) => suggest(
                &mut report,
                set::max_proof_length(fuel),
                "gives the right answer.",
            ),
            None => _ = report.paragraph("More fuel does not give the right answer either."),
        }
    }
    Ok(report)
}

/// The least `max_proof_length` above the present one with which the theory is right on `examples`.
pub fn enough_fuel(
    context: &mut Context<'_>,
    theory: &[ClauseId],
    examples: &[ExampleId],
) -> Result<Option<u32>, Interrupted> {
    const MOST_EXTRA: u32 = 1024;
    let compiled = context.cache.compiled_theory(theory);
    let rules = rules(&compiled);
    let current = context.settings.max_proof_length;
    // A yes or a no stays as it is with more fuel, so the amounts that are enough form a range.
    let is_enough = |fuel| {
        let limits = ProofLimits {
            fuel,
            inferences: context.settings.max_inferences,
        };
        let mut prover = Prover::new(&context.problem.background, limits, context.interrupt);
        let is_right =
            |&e: &ExampleId| Ok(e.is_right(prover.prove(&rules, &e.of(context.problem).template)?));
        examples
            .iter()
            .map(is_right)
            .process_results(|mut answers| answers.all(|is_right| is_right))
    };
    let mut too_little = current;
    let mut enough = current.saturating_add(MOST_EXTRA);
    if !is_enough(enough)? {
        return Ok(None);
    }
    while enough - too_little > 1 {
        let middle = too_little.midpoint(enough);
        if is_enough(middle)? {
            enough = middle;
        } else {
            too_little = middle;
        }
    }
    Ok(Some(enough))
}

/// How the proof ended, in a sentence.
pub fn conclusion(printer: Printer<'_>, proof: &Proof) -> Text {
    let last = proof
        .last
        .map(|last| goal_text(printer, &proof.calls[last as usize]));
    match (proof.answer, &proof.fault, last) {
        (Answer::Yes, ..) => text![Tone::Heading.of("Yes"), ": no goal is left."],
        (Answer::No, ..) => text![Tone::Heading.of("No"), ": every branch fails."],
        (_, Some(fault), _) => text![
            Tone::Heading.of("Maybe"),
            ": ",
            fault.describe(printer),
            "."
        ],
        (_, None, Some(goal)) => text![
            Tone::Heading.of("Maybe"),
            ": the fuel ran out at ",
            goal,
            "."
        ],
        (_, None, None) => text![Tone::Heading.of("Maybe"), ": the fuel ran out."],
    }
}

/// A background goal that failed only after testing an unbound variable, so that it might succeed
/// in a more specific theory.
pub fn guard(proof: &Proof) -> Option<&Call> {
    proof.calls.iter().find(|call| is_guarded(call))
}

fn is_guarded(call: &Call) -> bool {
    let negations = [
        (symbol::NOT_PROVABLE, 1),
        (Symbol::new("not"), 1),
        (Symbol::new("\\="), 2),
    ];
    let goal = call.goal.as_ref();
    let is_negation = negations
        .iter()
        .any(|&(name, arity)| goal.functor() == Some(Functor::new(name, arity)));
    let is_open = !goal.is_ground();
    call.is_background
        && call.branches.is_empty()
        && is_open
        && (call.tested_unbound || is_negation)
}

/// A goal, with variables named `_1`, `_2` so that they are not mistaken for those of a clause.
pub fn goal_text(printer: Printer<'_>, call: &Call) -> Text {
    let names = proof_names(call.goal.as_ref().tokens());
    Tone::Code
        .of(printer.with_names(&names).term(call.goal.as_ref()))
        .clipped(LONGEST_GOAL)
}

fn proof_names(tokens: &[Token]) -> VariableNames {
    let count = tokens
        .iter()
        .filter_map(|token| token.as_var())
        .max()
        .map_or(0, |last| last.0 + 1);
    (1..=count).map(|number| format!("_{number}")).collect()
}

/// One line for each way in which a goal was matched. A goal with one way is followed at the same
/// indentation, and a goal with several forks.
pub fn steps(printer: Printer<'_>, proof: &Proof) -> Report {
    enum Visit {
        Call(CallId),
        Branch(CallId, usize),
    }
    let mut report = Report::default();
    report.table("rww").header(["fuel", "goal", "matched by"]);
    let mut pending =
        Vec::from_iter((!proof.calls.is_empty()).then(|| (Visit::Call(0), String::new())));
    for _ in 0..MOST_LINES {
        let Some((visit, indent)) = pending.pop() else {
            break;
        };
        let (Visit::Call(id) | Visit::Branch(id, _)) = visit;
        let call = &proof.calls[id as usize];
        let line = |connector: &str, outcome| {
            [
                Tone::Quiet.of(call.fuel),
                Tone::Quiet
                    .of(format!("{indent}{connector}"))
                    .and(goal_text(printer, call)),
                outcome,
            ]
        };
        let ends_here = proof.last == Some(id) && proof.answer == Answer::Maybe;
        let ways = call.branches.len() + usize::from(ends_here || call.branches.is_empty());
        let index = if let Visit::Branch(_, index) = visit {
            index
        } else {
            0
        };
        let (connector, below) = match ways - index {
            _ if ways == 1 || indent.chars().count() >= 2 * DEEPEST_INDENT => ("", ""),
            1 => ("└ ", "  "),
            _ => ("├ ", "│ "),
        };
        if index + 1 < ways {
            pending.push((Visit::Branch(id, index + 1), indent.clone()));
        }
        let Some(branch) = call.branches.get(index) else {
            report.row(line(connector, dead_end(proof, call, ends_here)));
            continue;
        };
        let is_last =
            branch.next.is_none() && proof.last == Some(id) && proof.answer == Answer::Yes;
        report.row(line(
            connector,
            way_text(printer, call, branch).and(Tone::Good.of(if is_last { "  ✓" } else { "" })),
        ));
        pending.extend(
            branch
                .next
                .map(|next| (Visit::Call(next), format!("{indent}{below}"))),
        );
    }
    if !pending.is_empty() || proof.is_cut_short {
        report.paragraph(Tone::Quiet.of(format!(
            "The proof goes on past {}.",
            counted(MOST_LINES, "line")
        )));
    }
    report
}

fn dead_end(proof: &Proof, call: &Call, ends_here: bool) -> Text {
    match ends_here {
        true if proof.fault.is_some() => Tone::Unsure.of("? the background gave no answer"),
        true => Tone::Unsure.of("? out of fuel"),
        false if is_guarded(call) => Tone::Bad.of("✗ fails on an unbound variable"),
        false if call.is_background => Tone::Bad.of("✗ fails in the background"),
        false => Tone::Bad.of("✗ no clause matches"),
    }
}

fn way_text(printer: Printer<'_>, call: &Call, branch: &Branch) -> Text {
    let way = match branch.way {
        Way::Background => "background".into(),
        Way::Clause(position) => format!("clause {}", position + 1),
    };
    let goal = call.goal.as_ref();
    let instance = branch.instance.as_ref();
    let names = proof_names(&[goal.tokens(), instance.tokens()].concat());
    let mut substitution = Substitution::default();
    if !substitution.extend(goal, instance) {
        return text![way, ", which makes a cyclic term"];
    }
    let bound = substitution
        .iter()
        .filter(|&(var, term)| term.root().as_var() != Some(var));
    let bindings = bound.map(|(var, term)| {
        format!(
            ", {} = {}",
            names.get(var),
            printer.with_names(&names).term(term)
        )
    });
    text![
        way,
        Tone::Changed.of(bindings.format("")).clipped(LONGEST_GOAL)
    ]
}
