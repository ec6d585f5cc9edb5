//! Why a node is as it is: a sentence for its verdict, the evidence, and what the cut may have
//! lost.

use super::context::{Context, Link, Report, Topic};
use super::phrases::{headline, suggest};
use super::topic::Asked;
use super::{parts, proof, queue};
use crate::operators::ClauseId;
use crate::problem::ExampleId;
use crate::prolog::{Answer, Interrupted, Proof};
use crate::report::{Tone, counted, ordinal, text};
use crate::search::{Judgement, NodeId, Rating, Remainder, Standing};
use crate::settings::set;

pub fn report(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("Why {node}"));
    if let Standing::Pruned(top) = context.search.standing(node) {
        pruned(node, top, &mut report);
        report.gap();
    }
    report.append(verdict(context, node)?);
    for explainer in parts::explainers(context) {
        explainer.why(context, node, &mut report)?;
    }
    Ok(report)
}

/// Why a node has its verdict.
pub fn verdict(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    for explainer in parts::explainers(context) {
        if let Some(report) = explainer.verdict(context, node)? {
            return Ok(report);
        }
    }
    let mut report = usual_verdict(context, node)?;
    if let Some(remark) = context.search.evidence_store().explain(node) {
        report.paragraph(remark);
    }
    Ok(report)
}

/// The reason that follows from the node's judgement alone, whatever the learner.
pub fn usual_verdict(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::default();
    match context.tree.judgement(node) {
        Judgement::Open(_) => open(context, node, &mut report)?,
        Judgement::Solution(rating) => solution(context, node, rating, &mut report),
        Judgement::Inconsistent { example } => {
            let example = ExampleId::Negative(example);
            let cover = text![": it covers the negative ", context.example(example), "."];
            report.paragraph(headline(node, Tone::Bad, "inconsistent").and(cover));
            report.link(Link::proof(
                context.tree.theory(node),
                Asked::Example(example),
            ));
            report.paragraph(
                Tone::Quiet.of("A more general theory covers no less, so the search discards it."),
            );
        }
        Judgement::OutOfOrder(_) => {
            _ = report.paragraph(headline(node, Tone::Bad, "out of order").and("."))
        }
        failed @ (Judgement::Unmet(_) | Judgement::Cut { .. }) => {
            let test = failed.failed_test().unwrap_or_default();
            report.paragraph(text![
                headline(node, Tone::Bad, "pruned"),
                ": it fails ",
                Tone::Code.of(test),
                "."
            ]);
        }
        Judgement::Incomplete { example } => {
            incomplete(context, node, ExampleId::Positive(example), &mut report)?
        }
        Judgement::RepeatedLiteral => repeated(context, node, &mut report),
        Judgement::Unsatisfiable => unsatisfiable(context, node, &mut report)?,
        Judgement::Duplicate { twin } => {
            report.paragraph(
                headline(node, Tone::Quiet, "a duplicate")
                    .and(format!(": the same theory is at {twin}.")),
            );
            report.link(Link::Node(twin));
            suggest(
                &mut report,
                set::drop_duplicates(false),
                "keeps every copy.",
            );
        }
    }
    Ok(report)
}

fn pruned(node: NodeId, top: NodeId, report: &mut Report) {
    match top == node {
        true => report.paragraph(headline(node, Tone::Unsure, "pruned by hand").and(".")),
        false => report.paragraph(
            headline(node, Tone::Unsure, "below a node pruned by hand").and(format!(", {top}.")),
        ),
    };
    report.link((top != node).then_some(Link::Node(top)));
    report.paragraph(
        "The search will refine nothing below it, so a solution there is lost until \
         it is restored.",
    );
}

fn solution(context: &mut Context<'_>, node: NodeId, rating: Rating, report: &mut Report) {
    let missed = context.problem.positives.len() as u32 - rating.positives;
    let sentence = match missed + rating.negatives {
        0 => ": it covers every positive example and no negative one.".into(),
        errors => format!(
            ": it is wrong on {}, which the objective allows.",
            counted(errors, "example")
        ),
    };
    report
        .paragraph(headline(node, Tone::Good, "a solution").and(sentence))
        .link(Link::Open(Topic::Cover(node)));
    if !context.search.solutions().contains(&node) {
        place_in_queue(context, node, report);
    }
    report
        .heading(format!(
            "It is {} from a start theory",
            counted(context.tree.depth(node), "step")
        ))
        .table("lw");
    for above in context.tree.path(node) {
        report
            .row([above.to_string().into(), context.shown(above).summary()])
            .link(Link::Node(above));
    }
}

fn open(context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Result<(), Interrupted> {
    let theory = context.tree.theory(node);
    let cover = context.cover(theory)?;
    let state = if context.tree.refined_at(node).is_some() {
        "refined"
    } else {
        "open"
    };
    let opening = headline(node, Tone::Plain, state);
    match cover.mistakes().next() {
        Some((example, _)) => {
            let reason = match example.is_positive() {
                true => ", and no solution: it misses ",
                false => ": it covers every positive example, but also ",
            };
            let others = cover.mistakes().count() - 1;
            let others = if others > 0 {
                format!(" and {others} more.")
            } else {
                ".".into()
            };
            report.paragraph(text![opening, reason, context.example(example), others]);
            report.link(Link::proof(theory, Asked::Example(example)))
        }
        None => report.paragraph(opening.and(".")),
    };
    children(context, node, report);
    place_in_queue(context, node, report);
    Ok(())
}

/// Says how many children a node's expansion made, if it has had one.
pub fn children(context: &Context<'_>, node: NodeId, report: &mut Report) {
    let Some(step) = context.tree.refined_at(node) else {
        return;
    };
    let verdicts = context
        .tree
        .children(node)
        .map(|child| context.tree.judgement(child).verdict());
    let (all, kept) = verdicts.fold((0, 0), |(all, kept), verdict| {
        (all + 1, kept + u32::from(verdict.is_kept()))
    });
    let remainder = match context
        .tree
        .expansions(node)
        .last()
        .map(|batch| batch.remainder)
    {
        Some(Remainder::Pending(_)) => " There are more, which the next expansion makes.",
        Some(Remainder::Abandoned) => " There are more, past the bound.",
        _ => "",
    };
    report.paragraph(format!(
        "Step {step} gave it {}, {kept} of them kept.{remainder}",
        counted(all, "child")
    ));
    report.link((all > 0).then(|| Link::Open(Topic::children(node))));
}

/// Says where a waiting node is in the queue, and lists some of those ahead of it.
pub fn place_in_queue(context: &mut Context<'_>, node: NodeId, report: &mut Report) {
    const MOST_AHEAD: usize = 5;
    if context.search.standing(node) != Standing::Waiting {
        return;
    }
    let Some(ahead) = context.search.queue().position(|waiting| waiting == node) else {
        return;
    };
    let waiting = context.search.counts().waiting;
    let rule = queue::rule(context.settings.search);
    if ahead == 0 {
        report.paragraph(format!(
            "It is next of the {waiting} in the queue, which takes {rule}."
        ));
        return;
    }
    let score = context.tree.waiting_score(node);
    let ties = context
        .search
        .queue()
        .take(ahead)
        .filter(|&other| context.tree.waiting_score(other) == score);
    let ties = match ties.count() {
        0 => String::new(),
        ties => format!(", {ties} of them with the same score"),
    };
    let rank = ordinal(ahead + 1);
    report.paragraph(format!(
        "It is {rank} of the {waiting} in the queue, which takes {rule}. Ahead of it{ties}:"
    ));
    report.table("lrw");
    for other in context.search.queue().take(ahead.min(MOST_AHEAD)) {
        report
            .row(queue::entry(context, other))
            .link(Link::Node(other));
    }
    if ahead > MOST_AHEAD {
        report
            .paragraph(Tone::Quiet.of(format!("and {} more", ahead - MOST_AHEAD)))
            .link(Link::Open(Topic::Queue));
    }
}

/// `judged_by` is the example that the search discarded the node for.
fn incomplete(
    context: &mut Context<'_>,
    node: NodeId,
    judged_by: ExampleId,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let theory = context.tree.theory(node);
    let cover = context.cover(theory)?;
    let missed: Vec<_> = cover
        .mistakes()
        .map(|(example, _)| example)
        .filter(|e| e.is_positive())
        .collect();
    let Some(&example) = missed.first() else {
        // A record keeps the verdicts of the learner that made it, which a proof may not bear out.
        let miss = text![
            ": the search found that it misses ",
            context.example(judged_by),
            ", though a proof covers it."
        ];
        report.paragraph(headline(node, Tone::Bad, "incomplete").and(miss));
        report.link(Link::proof(theory, Asked::Example(judged_by)));
        return Ok(());
    };
    let others = if missed.len() > 1 {
        format!(" and {} more", missed.len() - 1)
    } else {
        String::new()
    };
    let miss = text![
        ": it misses the positive ",
        context.example(example),
        others,
        "."
    ];
    report.paragraph(headline(node, Tone::Bad, "incomplete").and(miss));
    report.link(Link::proof(theory, Asked::Example(example)));
    let parent = context.tree.parent_below_root(node);
    let was_complete = |&parent: &NodeId| match context.tree.judgement(parent) {
        Judgement::Incomplete { .. } => false,
        judgement => judgement
            .rating()
            .is_none_or(|it| it.positives as usize == context.problem.positives.len()),
    };
    if let Some(parent) = parent.filter(was_complete) {
        let step = Tone::Code.of(&context.shown(node).step);
        report.paragraph(text![
            format!("Its parent {parent} covered it. The step that lost it is "),
            step,
            "."
        ]);
        report.link(Link::Node(parent));
    }
    // One example that is lost for good is enough to make the cut safe.
    let mut first_inconclusive = None;
    for &example in &missed {
        let proof = proof::record(context, theory, Asked::Example(example))?;
        if proof.answer == Answer::No && proof::guard(&proof).is_none() {
            report.paragraph(
                Tone::Quiet.of("A more specific theory covers no more, so the search discards it."),
            );
            return Ok(());
        }
        first_inconclusive.get_or_insert(proof);
    }
    first_inconclusive.map_or(Ok(()), |proof| {
        warn_of_unsafe_cut(context, theory, &missed, &proof, report)
    })
}

/// Says that a theory below an incomplete one may still be complete.
fn warn_of_unsafe_cut(
    context: &mut Context<'_>,
    theory: &[ClauseId],
    missed: &[ExampleId],
    proof: &Proof,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let warning = Tone::Unsure.of("This cut may lose a solution. ");
    if proof.answer == Answer::No
        && let Some(call) = proof::guard(proof)
    {
        let reason = " failed on an unbound variable, which a later step could bind.";
        report.gap().paragraph(text![
            warning,
            proof::goal_text(context.printer, call),
            reason
        ]);
        if let Some(heuristic) = context.explainer.heuristic(context.settings) {
            suggest(
                report,
                heuristic.off,
                "may open a path that takes the steps in another order.",
            );
        }
        return Ok(());
    }
    report
        .gap()
        .paragraph(text![warning, proof::conclusion(context.printer, proof)]);
    if proof.fault.is_none() {
        match proof::enough_fuel(context, theory, missed)? {
            Some(fuel) => suggest(report, set::max_proof_length(fuel), "keeps it."),
            None => {
                _ = report.paragraph(
                    "More fuel would not keep it, but a later step could end the recursion.",
                )
            }
        }
    }
    Ok(())
}

fn repeated(context: &mut Context<'_>, node: NodeId, report: &mut Report) {
    let shown = context.shown(node);
    for position in shown.new.clone() {
        let clause = &shown.clauses[position];
        let Some((earlier, later)) = clause.clause.repeated_literals() else {
            continue;
        };
        let Some(literal) = clause.clause.literals().nth(later) else {
            continue;
        };
        let literal = Tone::Code.of(context.printer.with_names(&clause.names).term(literal));
        let places = match earlier {
            0 => format!(" is both the head and body literal {later}"),
            _ => format!(" is both literal {earlier} and literal {later} in the body"),
        };
        let evidence = text![
            ": ",
            literal,
            places,
            format!(" of clause {}.", position + 1)
        ];
        report.paragraph(headline(node, Tone::Bad, "dropped for a repeated literal").and(evidence));
        report.inset(shown.clause(position));
    }
    suggest(report, set::drop_repeated(false), "keeps such clauses.");
}

fn unsatisfiable(
    context: &mut Context<'_>,
    node: NodeId,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let shown = context.shown(node);
    let theory = context.tree.theory(node);
    for position in shown.new.clone() {
        let proof = proof::record(context, theory, Asked::Body(position))?;
        if proof.answer != Answer::No {
            continue;
        }
        let evidence = format!(
            ": the body of clause {}, asked with nothing bound, has no proof.",
            position + 1
        );
        report.paragraph(headline(node, Tone::Bad, "dropped as unsatisfiable").and(evidence));
        report
            .link(Link::proof(theory, Asked::Body(position)))
            .inset(shown.clause(position));
        if let Some(call) = proof::guard(&proof) {
            let warning = Tone::Unsure.of("This cut may lose a solution. ");
            let goal = proof::goal_text(context.printer, call);
            report.paragraph(text![
                warning,
                goal,
                " failed on an unbound variable, which an example could bind."
            ]);
        }
    }
    suggest(
        report,
        set::drop_unsatisfiable(false),
        "keeps such clauses.",
    );
    Ok(())
}
