//! The search of the preset `fast`: which stage a node belongs to, when its turn comes, and why it was dropped.

mod why_not;

use itertools::Itertools;

use crate::coverage::Cover;
use crate::explain::phrases::headline;
use crate::explain::{Asked, Context, Explainer, Link, Report, Route, Sum, Topic, why};
use crate::learners::fast::{Cut, Derivation, Stage, Starts, derive};
use crate::logic::TypedClause;
use crate::operators::ClauseId;
use crate::problem::ExampleId;
use crate::prolog::{Answer, Interrupted};
use crate::report::{Text, Tone, counted, text};
use crate::search::{Judgement, NodeId, Rating, Standing, Verdict};
use crate::settings::{Scoring, Word};

pub struct Explanations;

impl Explainer for Explanations {
    fn theory(&self, context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Result<(), Interrupted> {
        let stage = match Stage::of(node, context.tree) {
            Stage::Draft if context.tree.theory(node).len() > 1 => {
                format!("Stage 1: clause {} is a draft, and is judged alone.", context.tree.step(node).position + 1)
            }
            Stage::Draft => "Stage 1: a draft of one clause.".into(),
            Stage::Given => "Stage 1: its clauses are kept, and drafts begin beside them.".into(),
            Stage::Seed | Stage::Gain | Stage::Trust | Stage::Cover => "Stage 2: a theory of finished clauses.".into(),
        };
        report.paragraph(stage).link(Link::Open(Topic::Why(node)));
        Ok(())
    }

    fn sum(&self, context: &mut Context<'_>, node: NodeId) -> Result<Option<Sum>, Interrupted> {
        let Some(score) = context.tree.judgement(node).score() else { return Ok(None) };
        let working = match (Stage::of(node, context.tree), context.tree.judgement(node).verdict()) {
            (_, Verdict::Solution) => Some(", for its literals, terms and equalities".into()),
            (Stage::Draft, _) => derivation(context, node)?.map(|it| draft_sum(&it, score.value() as u32)),
            _ => Some(", the turn at which it first takes clauses".into()),
        };
        let working = Some(working.unwrap_or_default());
        Ok(Some(Sum { scoring: Scoring::SIZE, total: Some(score), summands: Vec::new(), working }))
    }

    fn verdict(&self, context: &mut Context<'_>, node: NodeId) -> Result<Option<Report>, Interrupted> {
        let mut report = Report::default();
        match (context.tree.judgement(node), Stage::of(node, context.tree)) {
            (Judgement::Open(rating), stage) => {
                match stage {
                    Stage::Draft => draft(context, node, rating, &mut report)?,
                    _ => partial(context, node, rating, &mut report),
                }
                why::children(context, node, &mut report);
                why::place_in_queue(context, node, &mut report);
            }
            (Judgement::Incomplete { example }, _) => barren(context, node, example, &mut report),
            (Judgement::Cut { test }, _) => match Cut::named(test.as_str()) {
                Some(cut) => dropped(context, node, cut, &mut report)?,
                None => return Ok(None),
            },
            _ => return Ok(None),
        }
        Ok(Some(report))
    }

    fn why(&self, context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Result<(), Interrupted> {
        let is_solution = context.tree.judgement(node).verdict() == Verdict::Solution;
        if is_solution
            && context.search.standing(node) == Standing::Waiting
            && !context.search.solutions().contains(&node)
        {
            report
                .gap()
                .paragraph("It waits while the search looks for a smaller solution: the larger it is, the longer.");
        }
        if !matches!(Stage::of(node, context.tree), Stage::Draft | Stage::Given | Stage::Seed) {
            sources(context, node, report);
        }
        Ok(())
    }

    fn route(&self, context: &mut Context<'_>, target: &[TypedClause]) -> Result<Option<Route>, Interrupted> {
        why_not::route(context, target).map(Some)
    }
}

/// The clause that a draft's node is about.
fn subject(context: &Context<'_>, node: NodeId) -> Option<ClauseId> {
    context.tree.theory(node).get(context.tree.step(node).position as usize).copied()
}

fn drafts<'a>(context: &Context<'a>) -> impl Iterator<Item = NodeId> + use<'a> {
    let tree = context.tree;
    let is_kept = |&node: &NodeId| tree.judgement(node).verdict().is_kept();
    tree.nodes().filter(is_kept).filter(|&node| Stage::of(node, tree) == Stage::Draft)
}

fn derivation(context: &Context<'_>, node: NodeId) -> Result<Option<Derivation>, Interrupted> {
    let Some(typed) = subject(context, node).map(|id| context.setup.clauses.get(id)) else { return Ok(None) };
    let starts = Starts::of(context.setup, context.interrupt)?.clauses(context.setup);
    let derivations = derive(&typed.clause, &starts, context.setup, context.interrupt)?;
    Ok(derivations.into_iter().find_or_first(|derivation| derivation.drafts.last() == Some(&typed)))
}

/// Such as ` = 10 so far + 4 to finish + 2 in waiting`.
fn draft_sum(derivation: &Derivation, score: u32) -> Text {
    let wait = score.saturating_sub(derivation.size + derivation.cost_to_finish);
    let terms = [(derivation.size, " so far"), (derivation.cost_to_finish, " to finish"), (wait, " in waiting")];
    let terms = terms.into_iter().filter(|&(count, _)| count > 0);
    text![" = ", Text::join(terms.map(|(count, name)| text![count.to_string(), Tone::Quiet.of(name)]), " + ")]
}

fn draft(context: &mut Context<'_>, node: NodeId, rating: Rating, report: &mut Report) -> Result<(), Interrupted> {
    let Some((clause, derivation)) = subject(context, node).zip(derivation(context, node)?) else {
        report.paragraph(headline(node, Tone::Plain, "a draft").and("."));
        return Ok(());
    };
    let covered =
        format!("{} of the {}", rating.positives, counted(context.problem.positives.len(), "positive example"));
    let negative = first_negative(&context.cover(&[clause])?);
    match negative {
        _ if derivation.is_recursive => {
            let hope = format!(": were its recursive calls to succeed, it would cover {covered}.");
            report.paragraph(headline(node, Tone::Plain, "a recursive draft").and(hope));
            report.paragraph("What it does cover depends on the other clauses, so stage 2 tries it with each theory.");
        }
        Some(example) => {
            let cover = text![format!(": it covers {covered}, but also "), context.example(example), "."];
            report.paragraph(headline(node, Tone::Plain, "a draft that is too general").and(cover));
            report.link(Link::Open(Topic::Proof(vec![clause], Asked::Example(example))));
        }
        None => {
            let cover = format!(": it covers {covered} and no negative one, so stage 2 may take it.");
            report.paragraph(headline(node, Tone::Good, "a finished clause").and(cover));
        }
    }
    if rating.positives == 0 && !derivation.is_recursive && !context.problem.positives.is_empty() {
        report.paragraph("It is kept only because a recursion might end in it.");
    }
    if derivation.penalty > 0 && (negative.is_none() || derivation.is_recursive) {
        let cost = derivation.penalty;
        report.paragraph(format!("It leaves an output unbound or unused, which adds {cost} to its size in a theory."));
    }
    if rating.score.value() > f64::from(derivation.size + derivation.cost_to_finish) {
        let reasons = "A draft waits if it covers few positive examples or most negative ones, has many proofs of each, has a test that \
                       never fails, or refines a clause that was consistent already.";
        report.paragraph(Tone::Quiet.of(reasons));
    }
    Ok(())
}

fn first_negative(cover: &Cover) -> Option<ExampleId> {
    cover.mistakes().map(|(example, _)| example).find(|example| !example.is_positive())
}

fn partial(context: &Context<'_>, node: NodeId, rating: Rating, report: &mut Report) {
    let covered =
        format!("{} of the {}", rating.positives, counted(context.problem.positives.len(), "positive example"));
    let (state, reason) = match Stage::of(node, context.tree) {
        Stage::Given => ("kept as it is", format!(": it covers {covered} and no negative one. Each child begins a new clause.")),
        Stage::Seed => ("where stage 2 starts", ": it takes clauses as the drafts finish them, and looks for a set of them that covers every positive example.".into()),
        Stage::Trust => ("taken on trust", format!(": its new clause is consistent but of no special use yet, which a further recursive clause may change. It covers {covered}.")),
        _ => ("a partial theory", format!(": with its new clause it covers {covered}, and no negative one.")),
    };
    report.paragraph(headline(node, Tone::Plain, state).and(reason)).link(Link::Open(Topic::Cover(node)));
    if Stage::of(node, context.tree) != Stage::Given {
        let rule =
            "At each turn it tries the clauses that have become due. One that makes it inconsistent leaves no node.";
        report.paragraph(Tone::Quiet.of(rule));
    }
}

fn barren(context: &Context<'_>, node: NodeId, example: u32, report: &mut Report) {
    let lost =
        text![": its clause covers no positive example, not even ", context.example(ExampleId::Positive(example)), "."];
    report.paragraph(headline(node, Tone::Bad, "incomplete").and(lost));
    report.paragraph(Tone::Quiet.of("No refinement covers more, and no recursion is likely to end in it."));
}

fn dropped(context: &mut Context<'_>, node: NodeId, cut: Cut, report: &mut Report) -> Result<(), Interrupted> {
    let (Some(clause), opening) = (subject(context, node), headline(node, Tone::Bad, cut.name())) else {
        return Ok(());
    };
    let cover = context.cover(&[clause])?;
    match cut {
        Cut::Redundant => {
            let reason = " adds nothing on the examples: it rules nothing out, gives a value that the clause has \
 already, or does what a sibling does with its arguments in another order.";
            report.paragraph(text![opening, ": the step ", Tone::Code.of(&context.shown(node).step), reason]);
            report.paragraph(Tone::Quiet.of("An example on which it makes a difference would keep it."));
        }
        Cut::Endless => match first_negative(&cover).filter(|&example| cover.answer(example) == Answer::Maybe) {
            Some(example) => {
                report.paragraph(text![
                    opening,
                    ": alone, it answers maybe on the negative ",
                    context.example(example),
                    "."
                ]);
                report.link(Link::Open(Topic::Proof(vec![clause], Asked::Example(example))));
                report.paragraph(Tone::Quiet.of("No later literal and no other clause can turn that into a no."));
            }
            None => {
                _ = report
                    .paragraph(opening.and(": its recursive call has the head's own inputs, or ever larger ones."))
            }
        },
        Cut::Dominated => {
            report.paragraph(
                opening.and(": a finished clause that is no larger covers every positive example that it does."),
            );
            if let Some(better) = dominator(context, node, &cover)? {
                report.inset(text![format!("{better} "), context.shown(better).whole()]).link(Link::Node(better));
            }
        }
    }
    Ok(())
}

fn dominator(context: &mut Context<'_>, node: NodeId, cover: &Cover) -> Result<Option<NodeId>, Interrupted> {
    let tree = context.tree;
    let needed = cover.positives_covered();
    let may_do =
        |&other: &NodeId| tree.judgement(other).rating().is_some_and(|it| it.negatives == 0 && it.positives >= needed);
    for other in drafts(context).take_while(|&other| other < node).filter(may_do) {
        let theirs = context.cover(subject(context, other).as_slice())?;
        if cover
            .positives
            .iter()
            .zip(&theirs.positives)
            .all(|(&ours, &theirs)| ours != Answer::Yes || theirs == Answer::Yes)
        {
            return Ok(Some(other));
        }
    }
    Ok(None)
}

/// Where each clause of a theory was drafted.
fn sources(context: &mut Context<'_>, node: NodeId, report: &mut Report) {
    let shown = context.shown(node);
    report.heading("Its clauses were drafted at").table("lw");
    for (position, &clause) in context.tree.theory(node).iter().enumerate() {
        let has_it = |&other: &NodeId| subject(context, other) == Some(clause);
        let source = context.tree.nodes().filter(has_it).find(|&other| Stage::of(other, context.tree) == Stage::Draft);
        let place = source.map_or_else(|| "given".into(), |source| source.to_string());
        report.row([place.into(), shown.clause(position).clone()]).link(source.map(Link::Node));
    }
}
