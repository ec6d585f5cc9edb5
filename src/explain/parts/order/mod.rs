//! Orderings of literal occurrences: the Order pane, and two chains side by side.

mod cut;
mod labels;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::labels::Labels;
use crate::explain::context::{Context, Explainer, Learners, Link, Report, View};
use crate::explain::phrases::{and_more, suggest};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, counted, text};
use crate::search::order::{self, Chain, Constraint};
use crate::search::{NodeId, Search, Verdict};
use crate::settings::{LiftKind, Order, set};
use crate::syntax::Diagnostic;

pub static PANE: View = View {
    name: "order",
    report,
};

const MOST_NODES: usize = 24;
const MOST_CONSTRAINTS: usize = 100;

pub struct Explanations;

impl Explainer for Explanations {
    fn verdict(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
    ) -> Result<Option<Report>, Interrupted> {
        is_cut(context, node)
            .then(|| cut::report(context, node))
            .transpose()
    }

    fn compare(
        &self,
        context: &mut Context<'_>,
        nodes: [NodeId; 2],
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        let chains = nodes.map(|node| Labels::new(context, node).chain);
        if chains.iter().any(|chain| !chain.occurrences.is_empty()) {
            compare(context, nodes, [&chains[0], &chains[1]], report);
        }
        Ok(())
    }
}

/// Warnings that theories may be lost. An order keeps one path to each theory, so anything else
/// that closes a path may lose that theory.
pub fn caveats(search: &Search, learners: &dyn Learners) -> Vec<Diagnostic> {
    let settings = &search.setup().settings;
    if settings.order == Order::None {
        return Vec::new();
    }
    let caveat = |cause: &str, remedy: &str| {
        let message = format!(
            "with {cause}, order={} may not reach every theory",
            settings.order
        );
        Diagnostic::warning("order", message).with_help(format!(
            "an order leaves one path to a theory, and {remedy}"
        ))
    };
    let heuristic = learners.explainer(settings).heuristic(settings);
    let heuristic =
        heuristic.map(|it| caveat(it.off.key(), &format!("{} leaves that path open", it.off)));
    let by_hand = search.has_pruned().then(|| {
        caveat(
            "pruning by hand",
            "restoring the pruned nodes opens that path again",
        )
    });
    heuristic.into_iter().chain(by_hand).collect()
}

/// Whether the node is out of order, and the constraints that say why are at hand.
fn is_cut(context: &Context<'_>, node: NodeId) -> bool {
    !context.search.is_record() && context.tree.judgement(node).verdict() == Verdict::OutOfOrder
}

fn report(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("Order of {node}"));
    let mut labels = Labels::new(context, node);
    report.paragraph(match labels.chain.occurrences.is_empty() {
        true => text![
            Tone::Heading.of(node),
            " has no occurrences yet. Each step adds one, after all that it has."
        ],
        false => text![Tone::Heading.of(node), "  ", labels.whole_chain(context)],
    });
    if is_cut(context, node) {
        report.append(cut::report(context, node)?);
    }
    for caveat in caveats(context.search, context.learners) {
        report.paragraph(Tone::Unsure.of(format!("Note that {}.", caveat.message)));
    }
    match context.settings.order {
        Order::None => permutations(context, node, &mut report)?,
        Order::Static => {
            let rule = "The static order is fixed: clause by clause, and in a clause literals as \
                they are declared. It needs no store.";
            report.gap().paragraph(Tone::Quiet.of(rule));
        }
        _ if context.search.is_record() => {
            report
                .gap()
                .paragraph(Tone::Quiet.of("A record does not keep the store of constraints."));
        }
        Order::Printed | Order::Anchored => store(context, &mut labels, &mut report),
    }
    steps(context, &labels.chain, &mut report);
    Ok(report)
}

fn steps(context: &mut Context<'_>, chain: &Chain, report: &mut Report) {
    if !chain.occurrences.is_empty() {
        report.heading("The steps of the chain").table("lww");
    }
    for occurrence in &chain.occurrences {
        let label = Tone::Code.of(labels::occurrence(context, occurrence));
        let shown = context.shown(occurrence.node);
        let made = shown
            .new
            .clone()
            .find(|&position| shown.clauses[position].clause == occurrence.derivation.clause);
        let made = made.map(|position| shown.clause(position).clone());
        report.row([
            occurrence.node.to_string().into(),
            label,
            made.unwrap_or_default(),
        ]);
        report.link(Link::Node(occurrence.node));
    }
}

/// Lists the constraints that touch the chain. Those with both ends in it come first.
fn store(context: &mut Context<'_>, labels: &mut Labels, report: &mut Report) {
    let variables = labels
        .chain
        .variables()
        .map(|(holder, slot)| holder.variable(slot));
    let ours: FxHashSet<_> = labels.chain.vertices().chain(variables).collect();
    let others = |it: &Constraint| {
        [it.earlier, it.later]
            .iter()
            .filter(|end| !ours.contains(end))
            .count()
    };
    let all = context.search.orders().constraints();
    let touching = all
        .clone()
        .filter(|constraint| others(constraint) < 2)
        .sorted_by_key(others)
        .collect_vec();
    if touching.is_empty() {
        let sentence = format!(
            "The store has {}, and none touches this chain.",
            counted(all.len(), "constraint")
        );
        report.gap().paragraph(Tone::Quiet.of(sentence));
        return;
    }
    report.heading(format!(
        "The store: {} of {} touch the chain",
        touching.len(),
        counted(all.len(), "constraint")
    ));
    report.table("wl");
    for &constraint in touching.iter().take(MOST_CONSTRAINTS) {
        let source = Tone::Quiet.of(format!("added by {}", constraint.by));
        report
            .row([labels.constraint(context, constraint), source])
            .link(Link::Node(constraint.by));
    }
    and_more(touching.len(), MOST_CONSTRAINTS, report);
}

fn permutations(
    context: &mut Context<'_>,
    node: NodeId,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let permutations = context.search.orders().permutations(
        node,
        context.tree,
        context.setup,
        context.interrupt,
    )?;
    let mut copies = order::copies(node, context.tree, context.setup, context.interrupt)?;
    copies.retain(|copy| permutations.binary_search(copy).is_err());
    if permutations.is_empty() && context.tree.depth(node) > 0 {
        report.paragraph(Tone::Quiet.of("No other node is a permutation of it."));
    }
    for (title, nodes) in [
        ("Permutations of it", &permutations),
        ("The same theory by other steps", &copies),
    ] {
        if !nodes.is_empty() {
            report
                .heading(format!("{title}: {}", counted(nodes.len(), "node")))
                .table("lw");
        }
        for &other in nodes.iter().take(MOST_NODES) {
            let chain = Labels::new(context, other).whole_chain(context);
            report
                .row([other.to_string().into(), chain])
                .link(Link::Node(other));
        }
        and_more(nodes.len(), MOST_NODES, report);
    }
    let can_be_ordered =
        context.settings.lift.kind == LiftKind::Replace && context.settings.steps.can_be_ordered;
    if can_be_ordered && !permutations.is_empty() {
        suggest(report, set::order(Order::Anchored), "keeps one of them.");
    }
    Ok(())
}

/// Two chains conflict where they have the same two occurrences the other way round.
fn compare(
    context: &mut Context<'_>,
    nodes: [NodeId; 2],
    chains: [&Chain; 2],
    report: &mut Report,
) {
    let place_in_second = |(first, vertex)| {
        Some([
            first,
            chains[1].vertices().position(|theirs| theirs == vertex)?,
        ])
    };
    let shared = chains[0]
        .vertices()
        .enumerate()
        .filter_map(place_in_second)
        .collect_vec();
    let conflicts = shared
        .iter()
        .array_combinations()
        .filter(|[earlier, later]| earlier[1] > later[1])
        .collect_vec();
    let [left, right] = [0, 1].map(|side| {
        let label = |(place, occurrence)| match labels::occurrence(context, occurrence) {
            label
                if conflicts
                    .iter()
                    .flatten()
                    .any(|places| places[side] == place) =>
            {
                Tone::Bad.of(label + " ✗")
            }
            label => Tone::Code.of(label),
        };
        chains[side]
            .occurrences
            .iter()
            .enumerate()
            .map(label)
            .collect_vec()
    });
    report
        .heading("Chains of occurrences")
        .table("rww")
        .header([String::new(), nodes[0].to_string(), nodes[1].to_string()]);
    for (pair, number) in left.into_iter().zip_longest(right).zip(1..) {
        let (ours, theirs) = pair.or_default();
        report.row([Tone::Quiet.of(number), ours, theirs]);
    }
    if conflicts.is_empty() {
        report.paragraph("The chains do not conflict.");
    }
    for pair in conflicts.iter().take(MOST_NODES) {
        let [one, other] = pair.map(|places| {
            Tone::Code.of(labels::occurrence(
                context,
                &chains[0].occurrences[places[0]],
            ))
        });
        let ours = Text::join([one.clone(), other.clone()], " < ");
        let theirs = Text::join([other, one], " < ");
        report.paragraph(text![
            Tone::Bad.of("Conflict"),
            ": ",
            ours,
            format!(" in {}, but ", nodes[0]),
            theirs,
            format!(" in {}.", nodes[1])
        ]);
    }
    and_more(conflicts.len(), MOST_NODES, report);
}
