//! How `lift=minimal` splits a clause: its refinements against the positive examples, the minimal
//! subsets, and the nogood that blocks each of their supersets.

use itertools::Itertools;

use super::focus;
use crate::explain::children::strip;
use crate::explain::phrases::{and_more, suggest};
use crate::explain::{Asked, Context, Link, Report, Topic, View, verdict_phrase};
use crate::learners::refinement::learner::TheoryRefinement;
use crate::learners::refinement::minimal::{Effort, Subset, Subsets};
use crate::learners::refinement::settings;
use crate::learners::refinement::splitting::{ClauseRefinements, replaced};
use crate::operators::{Change, ClauseId};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, counted, text};
use crate::search::NodeId;

static PAGE: View = View {
    name: "splitting",
    report: page,
};

const MOST_REFINEMENTS: usize = 200;
const MOST_SUBSETS: usize = 100;
const MOST_SUPERSETS: usize = 30;
/// How many subsets to look through for those that are blocked.
const MOST_LOOKED_AT: usize = 20_000;

/// Badea's compression: the positive examples, less the literals of the theory.
pub fn compression(context: &mut Context<'_>, node: NodeId, report: &mut Report) {
    if !context.tree.judgement(node).verdict().is_kept() {
        return;
    }
    let size = context.cache.size(context.tree.theory(node)).literals;
    let positives = context.problem.positives.len() as i64;
    let total = Tone::Heading.of(format!("compression {}", positives - i64::from(size)));
    let terms = [
        Tone::Quiet.of("positives"),
        format!("− {size}").into(),
        Tone::Quiet.of("literals"),
    ];
    report.paragraph(text![
        total,
        format!(" = {positives} "),
        Text::join(terms, " ")
    ]);
    report
        .paragraph("How its clauses split: minimal subsets and nogoods")
        .link(Link::Open(Topic::View(&PAGE, node)));
}

pub fn why(
    context: &mut Context<'_>,
    node: NodeId,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let new_clauses = context.tree.new_clauses(node).len();
    if let Some(parent) = context
        .tree
        .parent_below_root(node)
        .filter(|_| new_clauses > 1)
    {
        let clause = context.tree.step(node).position + 1;
        report.paragraph(format!(
            "Clause {clause} of {parent} was split in {new_clauses}: without any of them, a \
             positive example is lost."
        ));
        report.link(Link::Open(Topic::View(&PAGE, parent)));
    }
    if context.tree.judgement(node).verdict().is_kept() {
        report.gap().append(page(context, node)?);
    }
    Ok(())
}

/// The refinements of a node's clauses, and the minimal subsets of them.
struct Splits {
    clauses: Vec<ClauseRefinements>,
    minimal: Vec<Subset>,
    effort: Effort,
}

impl Splits {
    /// What the node's expansions found or, if it has had none, what its first will find.
    fn of(context: &mut Context<'_>, node: NodeId) -> Result<Self, Interrupted> {
        let Context {
            tree,
            setup,
            interrupt,
            ..
        } = *context;
        let focus = focus(context, node)?;
        let Some(expansion) = context.search.expansions::<TheoryRefinement>(node).last() else {
            let mut subsets = Subsets::new(
                tree.theory(node),
                focus,
                setup,
                &mut context.cache,
                interrupt,
            )?;
            subsets.round(&mut context.cache)?;
            return Ok(Self {
                effort: subsets.effort(),
                clauses: subsets.clauses,
                minimal: subsets.minimal,
            });
        };
        let clauses =
            ClauseRefinements::of(tree.theory(node), focus, &mut context.cache, interrupt)?;
        let subset_of = |child| {
            let clause = clauses
                .iter()
                .position(|refined| refined.position == tree.step(child).position as usize)?;
            let member = |&id: &ClauseId| {
                clauses[clause]
                    .usable
                    .iter()
                    .position(|child| child.clause == id)
            };
            Some(Subset {
                clause,
                members: tree.theory(child)[tree.new_clauses(child)]
                    .iter()
                    .filter_map(member)
                    .collect(),
            })
        };
        Ok(Self {
            minimal: tree.children(node).filter_map(subset_of).collect(),
            clauses,
            effort: expansion.effort,
        })
    }
}

fn page(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("Splitting {node}"));
    let splits = Splits::of(context, node)?;
    for (clause, refined) in splits.clauses.iter().enumerate() {
        refinements(context, node, refined, &mut report)?;
        minimal(context, node, &splits, clause, &mut report);
        blocked(&splits, clause, &mut report);
    }
    let ending = match splits.effort {
        Effort { is_spent: true, .. } => "There are more, past max_children.",
        Effort { has_more: true, .. } => "There are more, which the next expansion tries.",
        _ => "No other can be minimal.",
    };
    report.gap().paragraph(format!(
        "Tried on the examples: {}. {ending}",
        counted(splits.effort.tested, "subset")
    ));
    if splits.effort.is_bounded {
        suggest(
            &mut report,
            settings::set::compression(false),
            "also tries the subsets that bring compression below 0.",
        );
    }
    report.paragraph(
        Tone::Quiet
            .of("● yes  · no  ? maybe, for each positive example, with the rest of the theory."),
    );
    Ok(report)
}

fn refinements(
    context: &mut Context<'_>,
    node: NodeId,
    refined: &ClauseRefinements,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let shown = context.shown(node);
    let parent = &shown.clauses[refined.position];
    let printer = context.printer;
    let in_parents_names = |id: ClauseId| {
        let refinement = context.setup.clauses.clause(id);
        printer
            .with_names(&Change::between(&parent.clause, &refinement).names(&parent.names))
            .clause(&refinement)
    };
    let usable = refined
        .usable
        .iter()
        .take(MOST_REFINEMENTS)
        .map(|child| in_parents_names(child.clause))
        .collect_vec();
    let repeated = refined
        .repeated
        .iter()
        .take(MOST_REFINEMENTS)
        .map(|&id| in_parents_names(id))
        .collect_vec();
    report
        .heading(format!(
            "Clause {} has {}",
            refined.position + 1,
            counted(refined.usable.len(), "refinement")
        ))
        .table("lwl");
    for (member, refinement) in usable.into_iter().enumerate() {
        let theory = replaced(
            context.tree.theory(node),
            refined.position,
            [refined.usable[member].clause],
        );
        let positives = context
            .cover(&theory)?
            .iter()
            .filter(|(example, _)| example.is_positive())
            .collect_vec();
        report.row([
            Tone::Code.of(name(member)),
            refinement.into(),
            strip(&positives),
        ]);
        let missed = positives
            .iter()
            .find(|&&(example, answer)| !example.is_right(answer));
        report.link(missed.map(|&(example, _)| Link::proof(&theory, Asked::Example(example))));
    }
    for refinement in repeated {
        report.row([
            Tone::Quiet.of("∅"),
            Tone::Quiet.of(refinement),
            Tone::Quiet.of("repeated"),
        ]);
    }
    and_more(refined.usable.len(), MOST_REFINEMENTS, report);
    Ok(())
}

fn minimal(
    context: &Context<'_>,
    node: NodeId,
    splits: &Splits,
    clause: usize,
    report: &mut Report,
) {
    let mut children = context.tree.children(node);
    let made = splits
        .minimal
        .iter()
        .map(|subset| (subset, children.next()));
    let ours = made
        .filter(|(subset, _)| subset.clause == clause)
        .collect_vec();
    if ours.is_empty() && !splits.clauses[clause].usable.is_empty() {
        report.paragraph("No subset that was tried keeps every positive example.");
    }
    report.table("lwl");
    for &(subset, child) in ours.iter().take(MOST_SUBSETS) {
        let outcome = child.map(|child| {
            text![
                format!("{child} "),
                verdict_phrase(context.tree.judgement(child).verdict())
            ]
        });
        report
            .row([
                Tone::Good.of("minimal"),
                set(subset),
                outcome.unwrap_or_default(),
            ])
            .link(child.map(Link::Node));
    }
    and_more(ours.len(), MOST_SUBSETS, report);
}

/// Lists the smallest subsets that are not tried, because they contain a nogood.
fn blocked(splits: &Splits, clause: usize, report: &mut Report) {
    let nogoods = splits
        .minimal
        .iter()
        .filter(|subset| subset.clause == clause)
        .collect_vec();
    let Some(least) = nogoods.iter().map(|it| it.members.len()).min() else {
        return;
    };
    let count = splits.clauses[clause].usable.len();
    let larger = (least + 1..=count)
        .flat_map(|size| (0..count).combinations(size))
        .take(MOST_LOOKED_AT);
    let mut supersets = larger
        .map(|members| Subset { clause, members })
        .filter_map(|subset| {
            let blocks = |nogood: &&&Subset| {
                nogood.members.len() < subset.members.len() && subset.contains(nogood)
            };
            nogoods
                .iter()
                .take(MOST_SUBSETS)
                .find(blocks)
                .map(|&nogood| (subset, nogood))
        });
    report.table("lww");
    for (superset, nogood) in supersets.by_ref().take(MOST_SUPERSETS) {
        report.row([
            Tone::Quiet.of("blocked"),
            set(&superset),
            text![Tone::Quiet.of("by the nogood "), set(nogood)],
        ]);
    }
    if supersets.next().is_some() {
        report.paragraph(Tone::Quiet.of("and every other superset of a minimal subset"));
    }
}

fn name(member: usize) -> String {
    format!("r{}", member + 1)
}

fn set(subset: &Subset) -> Text {
    Tone::Code.of(format!(
        "{{{}}}",
        subset.members.iter().map(|&member| name(member)).join(", ")
    ))
}
