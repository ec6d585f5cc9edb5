//! Why a node is out of order, and which other node has its theory.

use super::labels::{self, Labels};
use crate::explain::context::{Context, Link, Report};
use crate::explain::phrases::{headline, suggest, verdict_phrase};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, text};
use crate::search::order::{Constraint, Location};
use crate::search::{Judgement, NodeId, Objection, Standing};
use crate::settings::{Order, Steps, set};

pub fn report(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::default();
    let mut labels = Labels::new(context, node);
    let chain = labels.chain.clone();
    let opening = headline(node, Tone::Bad, "out of order");
    let Judgement::OutOfOrder(objection) = context.tree.judgement(node) else {
        return Ok(report);
    };
    let Some((last, before)) = chain.occurrences.split_last() else {
        return Ok(report);
    };
    let closed = match objection {
        Objection::Cycle { constraint } => {
            context
                .search
                .orders()
                .cycle(&chain, constraint, context.settings.order)
        }
        _ => None,
    };
    let step = Tone::Code.of(labels::occurrence(context, last));
    let reason = match (objection, &closed) {
        (Objection::Cycle { .. }, None) => text![": ", step, " would close a cycle."],
        (Objection::Cycle { .. }, Some((closing, path))) => {
            let first = labels.ends(context, *closing)[1].clone();
            let rest = path
                .iter()
                .chain([closing])
                .map(|&constraint| labels.ends(context, constraint)[1].clone());
            let of = if closing.later == last.vertex() {
                ""
            } else {
                "of variables "
            };
            text![
                ": ",
                step,
                " would close the cycle ",
                of,
                first,
                " < ",
                Text::join(rest, " < "),
                "."
            ]
        }
        (Objection::Static, _) => {
            let previous = before
                .last()
                .map(|it| Tone::Code.of(labels::occurrence(context, it)))
                .unwrap_or_default();
            let is_other_clause = before
                .last()
                .is_some_and(|previous| previous.clause != last.clause);
            let rule = if is_other_clause {
                ", since it finishes one clause before the next."
            } else {
                "."
            };
            text![": the static order has ", step, " before ", previous, rule]
        }
        (Objection::Merge, _) => {
            text![
                ": ",
                step,
                " does away with a variable that an earlier step took. Only a lone \
                 one joins a cluster."
            ]
        }
        (Objection::SameTerm(pair), _) => {
            let [first, second] =
                pair.map(|slot| Tone::Code.of(labels::variable(context, last, slot as usize)));
            text![
                ": ",
                step,
                " gives ",
                first,
                " and ",
                second,
                " the same term. They are to be equated instead."
            ]
        }
    };
    report.paragraph(opening.and(reason));
    location(context, node, &mut report)?;
    if let Some((_, path)) = closed {
        cycle(context, &mut labels, &path, &mut report);
    }
    suggest(
        &mut report,
        set::order(Order::None),
        "keeps every permutation.",
    );
    Ok(report)
}

fn cycle(context: &mut Context<'_>, labels: &mut Labels, path: &[Constraint], report: &mut Report) {
    report.table("llw");
    for &constraint in path {
        let source = Tone::Quiet.of(format!("added by {}", constraint.by));
        report
            .row([" ".into(), labels.constraint(context, constraint), source])
            .link(Link::Node(constraint.by));
    }
}

/// Says where else in the tree the node's theory is, or can still be made.
fn location(
    context: &mut Context<'_>,
    node: NodeId,
    report: &mut Report,
) -> Result<(), Interrupted> {
    match context
        .search
        .orders()
        .locate(node, context.tree, context.setup, context.interrupt)?
    {
        Location::At(other) => {
            let chain = Labels::new(context, other).whole_chain(context);
            report
                .paragraph(text![
                    format!("That theory lives at {other}, by "),
                    chain,
                    "."
                ])
                .link(Link::Node(other))
        }
        Location::Below(way) => {
            let sentence = match context.search.standing(way) {
                Standing::Waiting => {
                    format!("No node has that theory yet. It can still be made below {way}.").into()
                }
                Standing::Pruned(top) => {
                    format!("That theory belongs below {way}, but {top} is pruned by hand.").into()
                }
                _ => {
                    let verdict = verdict_phrase(context.tree.judgement(way).verdict());
                    text![
                        format!("That theory belongs below {way} ("),
                        verdict,
                        "), which the search does not refine."
                    ]
                }
            };
            report.paragraph(sentence).link(Link::Node(way))
        }
        Location::Unknown => {
            let settings = context.settings;
            let is_guaranteed =
                settings.steps == Steps::EQUALITIES && settings.order != Order::Printed;
            report.paragraph(
                match is_guaranteed && context.explainer.heuristic(settings).is_none() {
                    true => "No node has that theory yet.".into(),
                    false => text![
                        "No node has that theory, and ",
                        Tone::Unsure.of("it may be lost"),
                        "."
                    ],
                },
            )
        }
    };
    Ok(())
}
