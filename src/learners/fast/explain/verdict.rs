//! Why a node was kept or dropped.

use super::{drafted_clause, sum};
use crate::explain::phrases::headline;
use crate::explain::{Asked, Context, Link, Report, Topic, why};
use crate::learners::fast::evidence::{
    Cut, DraftEvidence, DraftKind, Evidence, Loop, Origin, Redundancy,
};
use crate::learners::fast::learner::Staged;
use crate::logic::Var;
use crate::problem::ExampleId;
use crate::prolog::{Answer, Interrupted};
use crate::report::{Text, Tone, counted, text};
use crate::search::{Judgement, NodeId, Rating};

/// `None` where the reason that any search gives is enough.
pub fn report(context: &mut Context<'_>, node: NodeId) -> Result<Option<Report>, Interrupted> {
    let Some(evidence) = context.search.evidence::<Staged>(node) else {
        return Ok(None);
    };
    let mut report = Report::default();
    match (context.tree.judgement(node), evidence) {
        (Judgement::Open(rating), _) => {
            match evidence.as_draft() {
                Some(draft) => kept_draft(context, node, draft, rating, &mut report)?,
                None => kept_theory(context, node, evidence.origin(), rating, &mut report),
            }
            why::children(context, node, &mut report);
            why::place_in_queue(context, node, &mut report);
        }
        (Judgement::Incomplete { example }, _) => incomplete(context, node, example, &mut report),
        (_, &Evidence::Dropped(Some(cut))) => dropped(context, node, cut, &mut report),
        _ => return Ok(None),
    }
    Ok(Some(report))
}

/// Such as `2 of the 3 positive examples`.
fn share(context: &Context<'_>, rating: Rating) -> String {
    format!(
        "{} of the {}",
        rating.positives,
        counted(context.problem.positives.len(), "positive example")
    )
}

/// A link to the proof of an example by a draft's clause alone.
fn proof_link(context: &Context<'_>, node: NodeId, example: ExampleId) -> Link {
    let clause = Vec::from_iter(drafted_clause(node, context.tree));
    Link::proof(&clause, Asked::Example(example))
}

fn kept_draft(
    context: &mut Context<'_>,
    node: NodeId,
    draft: &DraftEvidence,
    rating: Rating,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let covered = share(context, rating);
    match draft.kind {
        DraftKind::Recursive => {
            let reason =
                format!(": were its recursive calls to succeed, it would cover {covered}.");
            report.paragraph(headline(node, Tone::Plain, "a recursive draft").and(reason));
            report.paragraph(
                "What it does cover depends on the other clauses, so stage 2 tries it with each \
                 theory.",
            );
        }
        DraftKind::TooGeneral => too_general(context, node, &covered, report)?,
        DraftKind::Unmet
        | DraftKind::PastLimit
        | DraftKind::RecursiveUnmet
        | DraftKind::RecursivePastLimit => kept_out(node, draft.kind, &covered, report),
        DraftKind::Finished | DraftKind::Final => {
            let reason =
                format!(": it covers {covered} and no negative one, so stage 2 may take it.");
            report.paragraph(headline(node, Tone::Good, "a finished clause").and(reason));
        }
    }
    if rating.positives == 0 && !draft.kind.is_recursive() && !context.problem.positives.is_empty()
    {
        report.paragraph("It is kept only because a recursion might end in it.");
    }
    if draft.penalty > 0 && draft.kind.is_in_pool() {
        let cost = draft.penalty;
        report.paragraph(format!(
            "It leaves an output unbound or unused, which adds {cost} to its size in a theory."
        ));
    }
    if draft.delays.total() > 0 {
        let rule = "The queue is ordered by priority: size plus an estimate of the work left, plus \
                    any delays. This draft's is ";
        report.paragraph(text![
            Tone::Quiet.of(rule),
            rating.score.to_string(),
            sum::of_draft(draft),
            "."
        ]);
    }
    Ok(())
}

/// A draft that a requirement or a limit keeps out of the pool.
fn kept_out(node: NodeId, kind: DraftKind, covered: &str, report: &mut Report) {
    let cover = match kind.is_recursive() {
        true => "were its recursive calls to succeed, it would cover",
        false => "it covers",
    };
    let obstacle = match kind {
        DraftKind::PastLimit | DraftKind::RecursivePastLimit => {
            "It is past max_vars or max_variable_depth."
        }
        _ => "It does not yet have every required property.",
    };
    let reason = format!(": {cover} {covered}, but stage 2 may not take it. {obstacle}");
    report.paragraph(headline(node, Tone::Plain, "an unfinished draft").and(reason));
}

/// The table only counts the negative examples, so the prover finds one to show with its proof.
fn too_general(
    context: &mut Context<'_>,
    node: NodeId,
    covered: &str,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let cover = context.cover(drafted_clause(node, context.tree).as_slice())?;
    let negative = cover
        .mistakes()
        .map(|(example, _)| example)
        .find(|example| !example.is_positive());
    match negative {
        Some(example) => {
            let reason = text![
                format!(": it covers {covered}, but also "),
                context.example(example),
                "."
            ];
            report
                .paragraph(headline(node, Tone::Plain, "a draft that is too general").and(reason));
            report.link(proof_link(context, node, example));
        }
        None => {
            let reason = format!(
                ": it covers {covered} and no negative one, but stage 2 may not take it. On a \
                 negative example, a background call in it takes longer than the search allows."
            );
            report.paragraph(headline(node, Tone::Plain, "an unfinished draft").and(reason));
        }
    }
    Ok(())
}

fn kept_theory(
    context: &Context<'_>,
    node: NodeId,
    origin: Origin,
    rating: Rating,
    report: &mut Report,
) {
    let covered = share(context, rating);
    let state = match origin {
        Origin::Given => "kept as it is",
        Origin::Seed => "where stage 2 starts",
        Origin::AddOnTrust => "taken on trust",
        _ => "a partial theory",
    };
    let reason = match origin {
        Origin::Given => {
            format!(": it covers {covered} and no negative one. Each child begins a new clause.")
        }
        Origin::Seed => {
            ": it takes clauses as the drafts finish them, and looks for a set of them \
             that covers every positive example."
                .into()
        }
        Origin::AddOnTrust => format!(
            ": its new clause is consistent but of no special use yet, which a further recursive \
             clause may change. It covers {covered}."
        ),
        _ => format!(": with its new clause it covers {covered}, and no negative one."),
    };
    report
        .paragraph(headline(node, Tone::Plain, state).and(reason))
        .link(Link::Open(Topic::Cover(node)));
    if origin != Origin::Given {
        report.paragraph(Tone::Quiet.of(
            "Each time that it is expanded, it tries the finished clauses whose priority the \
             search has reached. One that makes it inconsistent leaves no node.",
        ));
    }
}

fn incomplete(context: &mut Context<'_>, node: NodeId, example: u32, report: &mut Report) {
    let missed = ExampleId::Positive(example);
    let example = context.example(missed);
    let reason = text![
        ": its clause covers no positive example, not even ",
        example,
        "."
    ];
    report.paragraph(headline(node, Tone::Bad, "incomplete").and(reason));
    report.link(proof_link(context, node, missed));
    if let Some(parent) = context.tree.parent_below_root(node) {
        let step = Tone::Code.of(&context.shown(node).step);
        report.paragraph(text![
            format!("It comes from {parent} by the step "),
            step,
            "."
        ]);
        report.link(Link::Node(parent));
    }
    report.paragraph(
        Tone::Quiet.of("No refinement covers more, and no recursion is likely to end in it."),
    );
}

fn dropped(context: &mut Context<'_>, node: NodeId, cut: Cut, report: &mut Report) {
    let opening = headline(node, Tone::Bad, cut.name());
    match cut {
        Cut::Redundant(redundancy) => {
            let step = Tone::Code.of(&context.shown(node).step);
            let reason = redundant(context, node, redundancy);
            report.paragraph(text![
                opening,
                ": the step ",
                step,
                " adds nothing on the examples: ",
                reason,
                "."
            ]);
            let witness = match redundancy {
                Redundancy::Mirrors(sibling) => Some(sibling),
                _ => context.tree.parent_below_root(node),
            };
            if let Some(witness) = witness {
                report.paragraph(match context.tree.judgement(witness).verdict().is_kept() {
                    true => "This does as well, and is kept in its place:",
                    false => "This does as well, though it is cut in its turn:",
                });
                show_witness(context, witness, report);
            }
            report.paragraph(
                Tone::Quiet.of("An example on which it makes a difference would keep it."),
            );
        }
        Cut::Endless(Loop::SameInputs) => {
            report.paragraph(opening.and(": its recursive call has the head's own inputs."));
        }
        Cut::Endless(Loop::OnNegative { example, answer }) => {
            let example = ExampleId::Negative(example);
            let reason = text![
                format!(": alone, it answers {} on the negative ", answer.name()),
                context.example(example),
                "."
            ];
            report
                .paragraph(opening.and(reason))
                .link(proof_link(context, node, example));
            report.paragraph(Tone::Quiet.of(match answer {
                Answer::Yes => {
                    "The background defines the target too, and ends the recursion. A draft's \
                     first recursive call is kept only if the answer is no."
                }
                _ => {
                    "No later literal and no other clause can turn that into a no. A background \
                     call that takes far longer than any other counts as a maybe here."
                }
            }));
        }
        Cut::Dominated(dominator) => {
            report.paragraph(opening.and(
                ": a finished clause that is no larger covers every positive example that it \
                     does.",
            ));
            show_witness(context, dominator, report);
        }
    }
}

fn redundant(context: &mut Context<'_>, node: NodeId, redundancy: Redundancy) -> Text {
    match redundancy {
        Redundancy::NeverFails => "it is a test that never fails".into(),
        Redundancy::RepeatedCall => "an earlier literal makes the same call".into(),
        Redundancy::Mirrors(_) => {
            "its mirror image, with the arguments in another order, has the same values".into()
        }
        Redundancy::RepeatedValue { new, older } => {
            let shown = context.shown(node);
            let names = &shown.clauses[context.tree.step(node).position as usize].names;
            let name = |var: Option<Var>| match var {
                Some(var) => Tone::Code.of(names.get(var)),
                None => "a term that the clause has already".into(),
            };
            text![name(new), " always has the same value as ", name(older)]
        }
    }
}

fn show_witness(context: &mut Context<'_>, witness: NodeId, report: &mut Report) {
    report
        .inset(text![format!("{witness} "), context.shown(witness).whole()])
        .link(Link::Node(witness));
}
