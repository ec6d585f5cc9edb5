//! The orderings of generality, and the operators of the clause laboratory.

use itertools::Itertools;

use crate::explain::context::{Context, Explainer, Link, Report, Topic, View};
use crate::explain::relate::{self, Named, Relation, answer_text, code};
use crate::logic::Clause;
use crate::logic::orderings::{self, Budget, Decision};
use crate::operators::laboratory::{self, Bound, Family, Gap, Language};
use crate::prolog::Interrupted;
use crate::report::{Tone, text};
use crate::search::NodeId;
use crate::settings::Value;

/// A smaller budget than `rhoscope relate` has, since a pane must keep up with the selection.
const BUDGET: Budget = Budget::of(2_000_000);

static RELATED_CLAUSES: View = View {
    name: "related clauses",
    report: related_clauses,
};

pub struct Explanations;

impl Explainer for Explanations {
    fn theory(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        let Some(family) = Family::of(context.settings.steps) else {
            return Ok(());
        };
        match context.tree.parent_below_root(node) {
            Some(parent) => edge(context, family, [parent, node], report)?,
            None => language(context, family, report),
        }
        if let Some(twin) = context.search.twin(node, context.interrupt)? {
            report
                .paragraph(format!("Reached before: its twin is {twin}."))
                .link(Link::Node(twin));
        }
        let Some(clause) = own_clause(context, node) else {
            return Ok(());
        };
        if family.is_bounded() {
            let bound = Bound::around(&clause, context.settings.max_size);
            let note = format!(
                "{} has endless children, and looks among {bound}: ",
                context.settings.steps
            );
            report
                .paragraph(text![Tone::Quiet.of(note), Tone::Code.of("max_size")])
                .link(Link::Setting("max_size"));
        }
        report
            .paragraph("Its reduction, equivalents, powers and roots")
            .link(Link::Open(Topic::View(&RELATED_CLAUSES, node)));
        Ok(())
    }

    fn compare(
        &self,
        context: &mut Context<'_>,
        nodes: [NodeId; 2],
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        let theories = nodes.map(|node| named_clauses(context, node));
        let is_single = theories.iter().all(|theory| theory.len() == 1);
        if !is_single {
            subsumption(nodes, &theories, report);
        }
        let pairs = theories[0].iter().zip(&theories[1]).zip(1..);
        let differing = pairs
            .filter(|((ours, theirs), _)| is_single || ours.clause != theirs.clause)
            .exactly_one();
        if let Some(((ours, theirs), number)) = differing
            .ok()
            .filter(|_| theories[0].len() == theories[1].len())
        {
            context.interrupt.check()?;
            report.heading(if is_single {
                "Generality".into()
            } else {
                format!("Generality of clause {number}")
            });
            Relation::of([ours.clone(), theirs.clone()], BUDGET).report(context.printer, report);
        }
        Ok(())
    }
}

/// The clauses of a node as they run, so with any equalities solved.
fn named_clauses(context: &mut Context<'_>, node: NodeId) -> Vec<Named> {
    let shown = context.shown(node);
    let named = shown.clauses.iter().map(|shown| {
        let solved = context
            .setup
            .operator
            .executable(&shown.clause)
            .filter(|solved| *solved != shown.clause);
        let names = if solved.is_some() {
            Default::default()
        } else {
            shown.names.clone()
        };
        Named {
            label: node.to_string(),
            clause: solved.unwrap_or_else(|| shown.clause.clone()),
            names,
        }
    });
    named.collect()
}

fn subsumption([left, right]: [NodeId; 2], theories: &[Vec<Named>; 2], report: &mut Report) {
    let [ours, theirs] = theories
        .each_ref()
        .map(|theory| theory.iter().map(|it| it.clause.clone()).collect_vec());
    report
        .heading("Subsumption between the theories")
        .table("llw");
    for (upper, lower, general, specific) in
        [(left, right, &ours, &theirs), (right, left, &theirs, &ours)]
    {
        let decision = orderings::theory_subsumes(general, specific, &mut BUDGET.clone());
        let reason = match &decision {
            Decision::Yes(subsumers) => {
                let pairs = subsumers
                    .iter()
                    .zip(1..)
                    .map(|(by, number)| format!("{} ⪰ {number}", by + 1))
                    .join(", ");
                if pairs.is_empty() {
                    format!("{lower} has no clause")
                } else {
                    format!("clause {pairs}")
                }
            }
            Decision::No => {
                let is_left_out = |clause| {
                    orderings::theory_subsumes(general, clause, &mut BUDGET.clone()).is_no()
                };
                let number = specific
                    .chunks(1)
                    .position(is_left_out)
                    .map_or(1, |position| position + 1);
                format!("no clause of {upper} subsumes clause {number} of {lower}")
            }
            Decision::Unknown => "not settled within the budget".into(),
        };
        report.row([
            format!("{upper} ⪰ {lower}").into(),
            answer_text(decision.known()),
            Tone::Quiet.of(reason),
        ]);
    }
}

/// The one clause that the step made, or that a start theory has.
fn own_clause(context: &Context<'_>, node: NodeId) -> Option<Clause> {
    let theory = context.tree.theory(node);
    let own = if theory.len() == 1 {
        theory
    } else {
        &theory[context.tree.new_clauses(node)]
    };
    own.iter()
        .exactly_one()
        .ok()
        .map(|&id| context.setup.clauses.clause(id))
}

/// Describes the step from `parent` to `node`: its rule, whether it is proper, and whether it is a
/// cover.
fn edge(
    context: &mut Context<'_>,
    family: Family,
    [parent, node]: [NodeId; 2],
    report: &mut Report,
) -> Result<(), Interrupted> {
    let step = context.tree.step(node);
    let Some(meaning) = context.setup.operator.describe(step.rule) else {
        return Ok(());
    };
    let Some(&old) = context.tree.theory(parent).get(step.position as usize) else {
        return Ok(());
    };
    let &[new] = &context.tree.theory(node)[context.tree.new_clauses(node)] else {
        return Ok(());
    };
    let old = context.setup.clauses.clause(old);
    let new = context.setup.clauses.clause(new);
    let [general, specific] = if context.settings.steps.is_upward {
        [&new, &old]
    } else {
        [&old, &new]
    };
    let ordering = family.ordering();
    report.paragraph(text![
        "Rule ",
        Tone::Code.of(step.rule),
        format!(": {meaning}.")
    ]);
    let proper = text![Tone::Good.of("Proper"), format!(" under {ordering}")];
    let gap = match ordering.decide(specific, general, &mut BUDGET.clone()) {
        Decision::No => laboratory::gap(
            family,
            [general, specific],
            context.settings.max_size,
            context.interrupt,
        )?,
        Decision::Yes(_) => {
            report.paragraph(text![
                Tone::Unsure.of("Equivalent"),
                format!(" to {parent} under {ordering}, so not proper.")
            ]);
            return Ok(());
        }
        Decision::Unknown => {
            report.paragraph(text![
                "Whether it is proper is ",
                answer_text(None),
                " within the budget."
            ]);
            return Ok(());
        }
    };
    let cover = text![&proper, ", and a ", Tone::Good.of("cover")];
    match gap {
        Gap::Empty => report.paragraph(text![cover, ": nothing lies between."]),
        Gap::EmptyWithin(bound) => report.paragraph(text![cover, format!(" among {bound}.")]),
        Gap::Unknown => report.paragraph(text![
            proper,
            ". Whether it is a cover is ",
            answer_text(None),
            "."
        ]),
        Gap::Holds(between) => report
            .paragraph(text![proper, ", but no cover. Between the two lies"])
            .inset(code(context.printer, &between))
            .link(explore(context, &between)),
    };
    Ok(())
}

/// What a downward step may bring in, since a small language is the usual reason for few children.
fn language(context: &Context<'_>, family: Family, report: &mut Report) {
    const LONGEST: usize = 240;
    let Ok(language) = Language::of(
        context.problem,
        context.settings,
        context.setup.start.as_deref(),
    ) else {
        return;
    };
    let way = if context.settings.steps.is_upward {
        "up"
    } else {
        "down"
    };
    report.paragraph(text![
        Tone::Code.of(context.settings.steps),
        format!(" goes {way} under {}.", family.ordering())
    ]);
    if !context.settings.steps.is_upward {
        report.table("lw");
        for (key, symbols) in language.as_settings() {
            report
                .row([key.into(), Tone::Code.of(symbols.text()).clipped(LONGEST)])
                .link(Link::Setting(key));
        }
    }
}

fn explore(context: &Context<'_>, clause: &Clause) -> Option<Link> {
    Some(Link::Explore {
        theory: context.printer.clause(clause),
        assignments: Vec::new(),
    })
}

/// The page of a clause's reduction, equivalents, powers and roots.
fn related_clauses(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("Around {node}"));
    let Some(clause) = own_clause(context, node) else {
        return Ok(report);
    };
    let interrupt = context.interrupt;
    let link = |clause: &Clause| explore(context, clause);
    report
        .paragraph(code(context.printer, &clause))
        .heading("Reduction");
    match orderings::reduce(&clause, &mut Budget::default()) {
        Ok(reduced) if reduced == clause => report.inset(Tone::Quiet.of("It is reduced.")),
        Ok(reduced) => report
            .inset(code(context.printer, &reduced))
            .link(link(&reduced)),
        Err(_) => report.inset(answer_text(None)),
    };
    for (title, listing) in [
        (
            "Equivalents with one redundant literal",
            laboratory::inverse_reductions(&clause, 1, interrupt)?,
        ),
        ("Second powers", laboratory::powers(&clause, 2, interrupt)?),
        ("Third powers", laboratory::powers(&clause, 3, interrupt)?),
        ("Roots", laboratory::roots(&clause, interrupt)?),
    ] {
        relate::listing(title, &listing, context.printer, link, &mut report);
    }
    Ok(report)
}
