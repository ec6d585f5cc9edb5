//! Required properties: their values, and why a theory that fails one is pruned or kept.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::explain::audit;
use crate::explain::context::{Context, Explainer, Link, Report, Topic};
use crate::explain::phrases::{headline, suggest};
use crate::logic::{Clause, VariableNames};
use crate::operators::ClauseId;
use crate::operators::properties::{Flaw, Measurement, as_run};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, counted, text};
use crate::search::requirements::{Condition, Privacy};
use crate::search::{Judgement, NodeId};
use crate::settings::{LiftKind, Measure, Requirement, Word, set};

/// The most clauses that are looked at for one that has regained a property.
const MAX_DESCENDANTS: usize = 2_000;

pub struct Explanations;

impl Explainer for Explanations {
    fn theory(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        if context.setup.requirements.is_empty() {
            return Ok(());
        }
        let clauses = clauses(context, node);
        let by = if clauses.len() > 1 {
            ", clause by clause"
        } else {
            ""
        };
        report
            .heading(format!("Required properties{by}"))
            .table("llw");
        let mut row = |name: String, holds: bool, values: Text| {
            let mark = if holds {
                Tone::Good.of("✓")
            } else {
                Tone::Bad.of("✗")
            };
            report
                .row([mark, Tone::Code.of(name), values])
                .link((!holds).then_some(Link::Open(Topic::Why(node))));
        };
        for &Condition { requirement, .. } in context.setup.requirements.conditions() {
            if requirement.measure == Measure::Cover {
                let cover = context.cover(context.tree.theory(node))?;
                let wrong = cover
                    .mistakes()
                    .filter(|(example, _)| example.is_positive() != requirement.is_dual)
                    .count();
                let (verb, noun) = if requirement.is_dual {
                    ("covers", "negative")
                } else {
                    ("misses", "positive")
                };
                row(
                    requirement.to_string(),
                    wrong == 0,
                    format!("{verb} {}", counted(wrong, noun)).into(),
                );
            } else {
                let measurements = clauses
                    .iter()
                    .filter_map(|clause| Measurement::of(requirement.measure, clause));
                let values =
                    measurements.map(|it| (it.text(requirement.measure), it.meets(requirement)));
                let (holds, values) = by_clause(values.collect());
                row(requirement.to_string(), holds, values);
            }
        }
        let Some(limits) = context.setup.requirements.limits() else {
            return Ok(());
        };
        for (index, first) in clauses
            .first()
            .into_iter()
            .flat_map(|clause| limits.usage(clause))
            .enumerate()
        {
            let usage = clauses
                .iter()
                .filter_map(|clause| limits.usage(clause).nth(index));
            let (holds, values) = by_clause(
                usage
                    .map(|it| (it.used.to_string(), it.is_within()))
                    .collect(),
            );
            row(format!("{}={}", first.setting, first.limit), holds, values);
        }
        Ok(())
    }

    fn verdict(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
    ) -> Result<Option<Report>, Interrupted> {
        let Judgement::Unmet(unmet) = context.tree.judgement(node) else {
            return Ok(None);
        };
        let Some(&condition) = context
            .setup
            .requirements
            .conditions()
            .iter()
            .find(|it| it.requirement == unmet)
        else {
            return Ok(None);
        };
        let Some(failure) = Failure::of(context, node, condition.requirement)? else {
            return Ok(None);
        };
        let mut report = Report::default();
        let name = Tone::Code.of(condition.requirement);
        report.paragraph(text![
            headline(node, Tone::Bad, "pruned"),
            ": it fails ",
            &name,
            ", since ",
            failure.evidence
        ]);
        if let Some(position) = failure.position {
            report.inset(context.shown(node).clause(position));
        }
        let steps = Tone::Code.of(context.settings.steps);
        if let Privacy::Enforced(kind) = condition.privacy {
            let kind = kind.description(context.settings.steps.is_upward);
            let reason = format!(" leaves out every step that would regain it, as {kind} can.");
            report.paragraph(text![
                Tone::Unsure.of("This cut may lose a solution. "),
                Tone::Code.of("natural"),
                reason
            ]);
            suggest(&mut report, set::natural(false), "keeps it.");
        } else {
            let reason =
                ": no step can regain it, so everything below fails too and nothing is lost.";
            report
                .paragraph(text![name, " is private for ", steps, reason])
                .link(audit_link());
        }
        Ok(Some(report))
    }

    fn why(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        if context.setup.requirements.is_empty()
            || !context.tree.judgement(node).verdict().is_kept()
        {
            return Ok(());
        }
        for &condition in context.setup.requirements.conditions() {
            if let Some(failure) = Failure::of(context, node, condition.requirement)? {
                kept(context, node, condition, failure, report)?;
            }
        }
        let Some(limits) = context.setup.requirements.limits() else {
            return Ok(());
        };
        for (number, clause) in (1..).zip(clauses(context, node)) {
            for usage in limits.usage(&clause).filter(|usage| !usage.is_within()) {
                let setting = Tone::Code.of(format!("{}={}", usage.setting, usage.limit));
                let rest = format!(
                    ", with {}. It is kept, since later steps may bring it under.",
                    usage.used
                );
                report.gap().paragraph(text![
                    no_solution(),
                    format!("clause {number} is past "),
                    setting,
                    rest
                ]);
                report.link(Link::Setting(usage.setting));
            }
        }
        Ok(())
    }
}

/// How a theory fails a property.
struct Failure {
    /// The first clause that fails. It is `None` for `cover`, which is a property of the whole
    /// theory.
    position: Option<usize>,
    /// How it fails, worded to follow "since".
    evidence: Text,
}

impl Failure {
    fn of(
        context: &mut Context<'_>,
        node: NodeId,
        requirement: Requirement,
    ) -> Result<Option<Self>, Interrupted> {
        let Requirement {
            measure, is_dual, ..
        } = requirement;
        if measure == Measure::Cover {
            let cover = context.cover(context.tree.theory(node))?;
            let mistake = cover
                .mistakes()
                .find(|(example, _)| example.is_positive() != is_dual);
            let verb = if is_dual {
                "it covers the negative "
            } else {
                "it misses the positive "
            };
            return Ok(mistake.map(|(it, _)| Self {
                position: None,
                evidence: text![verb, context.example(it), "."],
            }));
        }
        let shown = context.shown(node);
        Ok(clauses(context, node)
            .iter()
            .enumerate()
            .find_map(|(position, clause)| {
                let measurement = Measurement::of(measure, clause)
                    .filter(|measurement| !measurement.meets(requirement))?;
                let written = &shown.clauses[position];
                // Solving equalities renames variables, so the evidence then has to bring its own
                // clause.
                let (names, place) = match written.clause == *clause {
                    true => (
                        written.names.clone(),
                        format!("clause {}", position + 1).into(),
                    ),
                    false => (
                        VariableNames::default(),
                        Tone::Code.of(context.printer.clause(clause).trim_end_matches('.')),
                    ),
                };
                let printer = context.printer.with_names(&names);
                let name = |var| Tone::Code.of(names.get(var));
                let evidence = match Flaw::of(measure, clause) {
                    Some(Flaw::OnlyInHead(var)) => text![
                        name(var),
                        " is in the head of ",
                        place,
                        " and not in its body"
                    ],
                    Some(Flaw::Unconnected(var)) => text![
                        "nothing before ",
                        name(var),
                        " links it to the head of ",
                        place
                    ],
                    Some(Flaw::Redundant(literal)) => {
                        text![
                            Tone::Code.of(printer.term(literal)),
                            " is redundant in ",
                            place
                        ]
                    }
                    None => text![place, " ", finding(measure, measurement)],
                };
                Some(Self {
                    position: Some(position),
                    evidence: evidence.and("."),
                })
            }))
    }
}

fn finding(measure: Measure, measurement: Measurement) -> String {
    let value = measurement.text(measure);
    match measure {
        Measure::Length => format!("has {}", counted(value, "body literal")),
        Measure::Vars => format!("has {} outside its head", counted(value, "variable")),
        Measure::Depth | Measure::Level => format!("has {measure} {value}"),
        _ => format!("is {}", measure.name().replace('_', "-")),
    }
}

/// Says why a theory that fails a property could not be pruned.
fn kept(
    context: &mut Context<'_>,
    node: NodeId,
    condition: Condition,
    failure: Failure,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let name = Tone::Code.of(condition.requirement);
    report.gap().paragraph(text![
        no_solution(),
        "it fails ",
        &name,
        ", since ",
        failure.evidence
    ]);
    let opening = text!["It has to be kept, because ", name, " is not private for "];
    match condition.privacy {
        Privacy::Regained(kind) => {
            let remedy = format!(
                ": {} can regain it.",
                kind.description(context.settings.steps.is_upward)
            );
            report
                .paragraph(text![
                    opening,
                    Tone::Code.of(context.settings.steps),
                    remedy
                ])
                .link(audit_link());
            let Some(position) = failure.position else {
                return Ok(());
            };
            if let Some((steps, clause)) = regained(
                context,
                context.tree.theory(node)[position],
                condition.requirement,
            )? {
                let clause = Tone::Code.of(context.printer.clause(&clause));
                report.paragraph(format!(
                    "In {}, clause {} can become one that has it:",
                    counted(steps, "step"),
                    position + 1
                ));
                report.inset(clause);
            }
            suggest(
                report,
                set::natural(true),
                "leaves such steps out and prunes it, but may lose solutions.",
            );
        }
        _ if context.settings.lift.kind == LiftKind::SplitOrDelete => {
            let lift = Tone::Code.of(format!("lift={}", context.settings.lift));
            report.paragraph(text![opening, lift, ", which can delete a clause."]);
        }
        Privacy::Private | Privacy::Enforced(_) => {}
    }
    Ok(())
}

/// A nearest descendant of a clause that has the property, and the number of steps to it.
fn regained(
    context: &mut Context<'_>,
    top: ClauseId,
    requirement: Requirement,
) -> Result<Option<(u32, Clause)>, Interrupted> {
    let mut pending = VecDeque::from([(top, 1)]);
    let mut seen = FxHashSet::default();
    while let Some((parent, steps)) = pending.pop_front().filter(|_| seen.len() < MAX_DESCENDANTS) {
        let refined = context.cache.refined(parent, context.interrupt)?;
        for &(child, _) in refined
            .children
            .iter()
            .take(MAX_DESCENDANTS)
            .filter(|(child, _)| seen.insert(*child))
        {
            context.interrupt.check()?;
            let clause = context.setup.clauses.clause(child);
            let measurement = Measurement::of(
                requirement.measure,
                &as_run(&*context.setup.operator, &clause),
            );
            if measurement.is_some_and(|measurement| measurement.meets(requirement))
                && clause.repeated_literals().is_none()
            {
                return Ok(Some((steps, clause)));
            }
            pending.push_back((child, steps + 1));
        }
    }
    Ok(None)
}

/// A node's clauses, as they run.
fn clauses(context: &Context<'_>, node: NodeId) -> Vec<Clause> {
    context
        .setup
        .with_equalities_applied(context.tree.theory(node))
}

/// Whether every clause passes, and the value of each.
fn by_clause(values: Vec<(String, bool)>) -> (bool, Text) {
    let texts = values
        .iter()
        .map(|(value, passes)| if *passes { Tone::Plain } else { Tone::Bad }.of(value));
    (
        values.iter().all(|&(_, passes)| passes),
        Text::join(texts, ", "),
    )
}

fn no_solution() -> Text {
    Tone::Unsure.of("It can't be a solution").and(": ")
}

fn audit_link() -> Link {
    Link::Open(Topic::View(&audit::PAGE, NodeId::ROOT))
}
