//! Why the covering loop kept or cut a node, and why it came to an end.

use itertools::Itertools;

use super::nodes::{evidence, proposals_of, step_of, tally_of};
use super::ranking;
use crate::explain::phrases::{headline, suggest};
use crate::explain::{Asked, Context, Link, Report, Topic, proof, why};
use crate::learners::foil::bound::Bound;
use crate::learners::foil::proposal::{CoveringStep, Cut};
use crate::learners::foil::relations::{MAX_TUPLES, Obstacle};
use crate::learners::foil::settings;
use crate::learners::foil::steps::STEPS;
use crate::problem::ExampleId;
use crate::prolog::Interrupted;
use crate::report::{Tone, counted, text};
use crate::search::{Judgement, NodeId, Rating, Score};
use crate::settings::{Strategy, set};

/// `None` if the usual explanation holds, as it does for any node that FOIL did not make.
pub fn report(context: &mut Context<'_>, node: NodeId) -> Result<Option<Report>, Interrupted> {
    let Some(evidence) = evidence(context, node) else {
        return Ok(None);
    };
    let mut report = Report::default();
    match context.tree.judgement(node) {
        Judgement::Open(rating) => open(context, node, rating, &mut report)?,
        Judgement::Incomplete { example } => {
            let example = context.example(ExampleId::Positive(example));
            let reason =
                ": its last clause covers none of the positive examples that are left, such as ";
            report.paragraph(text![
                headline(node, Tone::Bad, "incomplete"),
                reason,
                example,
                "."
            ]);
            report.paragraph(
                Tone::Quiet.of("A more specific clause covers no more, so the search discards it."),
            );
        }
        _ => match evidence.cut() {
            Some(failed) => cut(context, node, &failed, &mut report)?,
            None => return Ok(None),
        },
    }
    Ok(Some(report))
}

fn open(
    context: &mut Context<'_>,
    node: NodeId,
    rating: Rating,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let state = if context.tree.refined_at(node).is_some() {
        "refined"
    } else {
        "open"
    };
    let left = context.problem.positives.len() as u32 - rating.positives;
    let reason = if rating.negatives > 0 {
        format!(
            ": it still covers {}, so its last clause has to grow.",
            counted(rating.negatives, "negative example")
        )
    } else {
        match proposals_of(context, node)?
            .proposals
            .first()
            .map(|proposal| proposal.kind)
        {
            Some(CoveringStep::RemoveIrrelevant) => {
                ": its last clause covers no negative example, but has irrelevant literals to \
                 remove."
                    .into()
            }
            Some(_) => format!(
                ": its last clause is finished, and {} left for another.",
                positives_are(left)
            ),
            None => ", and no step leads on from it.".into(),
        }
    };
    report
        .paragraph(headline(node, Tone::Plain, state).and(reason))
        .link(Link::Open(Topic::Cover(node)));
    why::children(context, node, report);
    if context.settings.search != Strategy::Greedy {
        why::place_in_queue(context, node, report);
    } else if context.search.next() == Some(node) {
        report.paragraph("It is the next to be refined.");
    }
    Ok(())
}

/// Such as `2 positive examples are`.
fn positives_are(positives: u32) -> String {
    format!(
        "{} {}",
        counted(positives, "positive example"),
        if positives == 1 { "is" } else { "are" }
    )
}

fn cut(
    context: &mut Context<'_>,
    node: NodeId,
    cut: &Cut,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let opening = |state| headline(node, Tone::Bad, state);
    match cut {
        Cut::Bound(bound) => {
            report.paragraph(opening("cut by the pruning bound").and(", without being counted."));
            report.append(bound_figures(context, node, *bound).unwrap_or_default());
            suggest(
                report,
                settings::set::pruning_bound(false),
                "counts it all the same. The choice stays as it is.",
            );
        }
        Cut::EncodingLength {
            body_bits,
            example_bits,
            covered,
            examples,
        } => {
            let sizes = format!(
                ": the clause takes {body_bits:.1} bits, and listing the {} that it covers \
                 takes only log2({examples}) + log2(C({examples},{covered})) = {example_bits:.1}.",
                counted(covered, "positive example")
            );
            report.paragraph(opening("over the encoding length").and(sizes));
            report.paragraph(
                Tone::Quiet.of(
                    "FOIL takes a clause that is longer than its examples to be fitting noise.",
                ),
            );
            suggest(
                report,
                settings::set::encoding_length(false),
                "lets it grow.",
            );
        }
        Cut::NoGain => {
            let reason = ": no step from its parent gains anything, and then FOIL goes on \
                          only with a literal that brings in a new variable.";
            report.paragraph(opening("cut for want of gain").and(reason));
        }
        Cut::MayLoop => {
            let reason = ": no argument descends in every recursive call. At each place, \
                          some call leaves it unbound or leads back to a value that it came from.";
            report.paragraph(opening("cut since it may loop").and(reason));
        }
        Cut::Prover(witness) => refuted(context, node, *witness, report)?,
        Cut::Limit(excess) => {
            let reason = text![": it is past ", Tone::Code.of(excess.setting()), "."];
            report.paragraph(opening("too large").and(reason));
            if let Some(raised) = excess.raised_limit() {
                suggest(report, raised, "admits it.");
            }
        }
        Cut::Obstacle(goal, obstacle) => {
            let reason = obstacle
                .fault(goal, context.printer)
                .describe(context.printer);
            report.paragraph(text![opening("without a table"), ": ", reason, "."]);
            match obstacle {
                Obstacle::Tuples(_) => report
                    .paragraph("Change max_tuples")
                    .link(Link::Setting(MAX_TUPLES)),
                _ => report.paragraph(
                    "If the predicate needs an argument bound, declare that argument as an input.",
                ),
            };
        }
    }
    Ok(())
}

/// The most that the node could have gained, against what a sibling had gained by then.
fn bound_figures(context: &mut Context<'_>, node: NodeId, bound: Bound) -> Option<Report> {
    let parent = context.tree.parent_below_root(node)?;
    let before = tally_of(context, parent)?;
    let witness = context
        .tree
        .children(parent)
        .nth(bound.witness.sibling as usize)?;
    let best = context.tree.children(parent).nth(bound.best as usize)?;
    let kept = bound.witness.kept;
    let information = Score::new(before.information());
    let most = Score::new(before.bound(kept));
    let gain = Score::new(evidence(context, best)?.effect()?.gain(before));
    let keeps = counted(kept, "positive tuple");
    let keeps = format!(" keeps {keeps}, so it can gain at most {kept} · {information} = {most}.");
    let mut report = Report::default();
    report
        .paragraph(text!["The more general ", step_of(context, witness), keeps])
        .link(Link::Node(witness));
    report.paragraph(text![
        "The best so far, ",
        step_of(context, best),
        format!(", had gained {gain}.")
    ]);
    report.link(Link::Node(best));
    Some(report)
}

/// Names an example on which the theory, run as a program, disagrees with its tables. All the
/// examples are proved again, since more fuel is worth suggesting only if it mends every mistake.
fn refuted(
    context: &mut Context<'_>,
    node: NodeId,
    witness: Option<ExampleId>,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let theory = context.tree.theory(node);
    let mistakes = context.cover(theory)?.mistakes().collect_vec();
    let examples = witness
        .into_iter()
        .chain(mistakes.iter().map(|&(example, _)| example))
        .collect_vec();
    let opening = headline(node, Tone::Bad, "refuted by the prover")
        .and(": its tables fit every example, but as a program it ");
    let Some(&example) = examples.first() else {
        report
            .paragraph(opening.and("was no solution when the search ran it."))
            .link(Link::Open(Topic::Cover(node)));
        return Ok(());
    };
    let failure = match mistakes.iter().find(|&&(other, _)| other == example) {
        Some((_, answer)) => format!("answers {} on ", answer.name()),
        None => "did not prove ".into(),
    };
    report.paragraph(text![opening, failure, context.example(example), "."]);
    report.link(Link::proof(theory, Asked::Example(example)));
    match proof::enough_fuel(context, theory, &examples)? {
        Some(fuel) => suggest(report, set::max_proof_length(fuel), "makes it a solution."),
        None => _ = report.paragraph(
            "A table looks a recursive call up in the positive examples, where Prolog proves it.",
        ),
    }
    Ok(())
}

/// Where the covering loop last stood, and what became of the steps from there.
pub fn dead_end(context: &mut Context<'_>) -> Result<Option<Report>, Interrupted> {
    let Some(batch) = context.tree.batches().last() else {
        return Ok(None);
    };
    let node = batch.parent;
    let mut report = Report::new("No solution");
    let reason = |&child: &NodeId| {
        let judgement = context.tree.judgement(child);
        judgement
            .failed_test()
            .unwrap_or_else(|| judgement.verdict().to_string())
    };
    let groups = batch
        .children()
        .into_group_map_by(reason)
        .into_iter()
        .sorted_by_key(|(_, nodes)| nodes[0])
        .collect_vec();
    if node != NodeId::ROOT {
        report
            .paragraph(format!("FOIL got as far as {node}:"))
            .link(Link::Node(node));
        report.inset(context.shown(node).whole());
    }
    let tally = groups
        .iter()
        .map(|(name, nodes)| format!("{} {name}", nodes.len()))
        .join(", ");
    match groups.is_empty() {
        true => report.paragraph("No declared literal can be added to it."),
        false => report.paragraph(format!("The steps from there: {tally}.")),
    };
    report.link((node != NodeId::ROOT).then_some(Link::Open(Topic::View(&ranking::PAGE, node))));
    for (_, nodes) in groups {
        if context.tree.judgement(nodes[0]).failed_test().is_some() {
            report.gap().append(why::verdict(context, nodes[0])?);
        }
    }
    report.gap();
    if context.settings.steps == STEPS && !context.problem.term_rules.is_empty() {
        report.paragraph(
            "FOIL never turns a variable into a term, so it makes no use of \
             this problem's term/3 rules.",
        );
    }
    Ok(Some(report))
}
