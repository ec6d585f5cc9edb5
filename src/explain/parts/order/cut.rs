//! Why a node is out of order, and where its theory lives instead.

use super::labels::{self, Labels};
use crate::explain::parts::Said;
use crate::explain::phrases::{assignment, suggest};
use crate::explain::why::lead;
use crate::explain::{Context, Link, Report, verdict_phrase};
use crate::report::{Text, Tone, text};
use crate::search::order::{Constraint, Home, Objection};
use crate::search::{NodeId, Standing};
use crate::settings::{Order, Steps};

pub fn report(context: &mut Context<'_>, node: NodeId) -> Said<Report> {
    let mut report = Report::default();
    let mut labels = Labels::new(context, node);
    let chain = labels.chain.clone();
    let opening = lead(node, Tone::Bad, "out of order");
    let objection = context.search.orders().objection(&chain, context.setup);
    let (Some(objection), [before @ .., last]) = (objection, &chain.occurrences[..]) else {
        report.paragraph(opening.and("."));
        return Ok(report);
    };
    let step = Tone::Code.of(labels::occurrence(context, last));
    let reason = match &objection {
        Objection::Cycle { closing, path } => {
            let first = labels.ends(context, *closing)[1].clone();
            let rest = path.iter().chain([closing]).map(|&constraint| labels.ends(context, constraint)[1].clone());
            let of = if closing.later == last.vertex() { "" } else { "of variables " };
            text![": ", step, " would close the cycle ", of, first, " < ", Text::join(rest, " < "), "."]
        }
        Objection::Static => {
            let previous = before.last().map(|it| Tone::Code.of(labels::occurrence(context, it))).unwrap_or_default();
            let is_other_clause = before.last().is_some_and(|previous| previous.clause != last.clause);
            let rule = if is_other_clause { ", since it finishes one clause before the next." } else { "." };
            text![": the static order has ", step, " before ", previous, rule]
        }
        Objection::Merge => {
            text![": ", step, " does away with a variable that an earlier step took. Only a lone one joins a cluster."]
        }
        Objection::SameTerm(pair) => {
            let [first, second] = pair.map(|slot| Tone::Code.of(labels::variable(context, last, slot)));
            text![": ", step, " gives ", first, " and ", second, " the same term. They are to be equated instead."]
        }
    };
    report.paragraph(opening.and(reason));
    home(context, node, &mut report)?;
    if let Objection::Cycle { path, .. } = objection {
        cycle(context, &mut labels, &path, &mut report);
    }
    suggest(&mut report, assignment("order", Order::None), "keeps every permutation.");
    Ok(report)
}

fn cycle(context: &mut Context<'_>, labels: &mut Labels, path: &[Constraint], report: &mut Report) {
    report.table("llw");
    for &constraint in path {
        let source = Tone::Quiet.of(format!("added by {}", constraint.by));
        report.row([" ".into(), labels.constraint(context, constraint), source]).link(Link::Node(constraint.by));
    }
}

fn home(context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Said {
    match context.search.orders().home(node, context.search, context.interrupt)? {
        Home::At(home) => {
            let chain = Labels::new(context, home).whole_chain(context);
            report.paragraph(text![format!("That theory lives at {home}, by "), chain, "."]).link(Link::Node(home))
        }
        Home::Below(way) => {
            let news = match context.search.standing(way) {
                Standing::Waiting => format!("No node has that theory yet. It can still be made below {way}.").into(),
                Standing::Pruned(top) => {
                    format!("That theory belongs below {way}, but {top} is pruned by hand.").into()
                }
                _ => {
                    let verdict = verdict_phrase(context.tree.judgement(way).verdict());
                    text![format!("That theory belongs below {way} ("), verdict, "), which the search does not refine."]
                }
            };
            report.paragraph(news).link(Link::Node(way))
        }
        Home::Nowhere => {
            let settings = context.settings;
            let is_promised = settings.steps == Steps::Equalities && settings.order != Order::Printed;
            report.paragraph(match is_promised && !settings.covers_alone {
                true => "No node has that theory yet.".into(),
                false => text!["No node has that theory, and ", Tone::Unsure.of("it may be lost"), "."],
            })
        }
    };
    Ok(())
}
