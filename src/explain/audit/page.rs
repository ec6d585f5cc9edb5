//! An audit in words, for the explorer's page and for the command line.

use std::sync::Arc;

use itertools::Itertools;
use strum::VariantArray;

use super::finding::{Counterexample, Extent, Fault, Finding, Quality};
use super::privacy::Privacy;
use super::run::Audit;
use super::signature::Shape;
use super::subject::Subject;
use super::sweep::Bound;
use crate::explain::context::{Link, Report, View};
use crate::logic::Clause;
use crate::report::{Text, Tone, counted, text};
use crate::settings::{LiftKind, Measure, Order, Value, Word};

/// The audit of the search's own operator.
pub static PAGE: View = View {
    name: "audit",
    report: |context, _| {
        let problem = Arc::clone(&context.setup.problem);
        let start = context.setup.start.clone();
        Ok(
            match Subject::new(problem, context.settings, context.learners, start, None) {
                Ok(subject) => report(&Audit::of(subject, Bound::default(), context.interrupt)?),
                Err(refusal) => Report::of_diagnostics("Audit", &[refusal]),
            },
        )
    },
};

/// Part of the report, and the counterexample that it ends with.
pub type Section<'a> = (Report, Option<&'a Counterexample>);

fn report(audit: &Audit<'_>) -> Report {
    let mut report = Report::new("Audit");
    sections(audit)
        .into_iter()
        .for_each(|(section, _)| _ = report.append(section));
    report
}

/// The summary, a section for each property that fails, and the private properties.
pub fn sections<'a>(audit: &'a Audit<'_>) -> Vec<Section<'a>> {
    let subject = &audit.subject;
    let failures = audit.findings.iter().filter_map(|finding| {
        let counterexample = finding.counterexample.as_ref()?;
        Some((
            failure(subject, finding.quality, counterexample),
            Some(counterexample),
        ))
    });
    [(summary(audit), None)]
        .into_iter()
        .chain(failures)
        .chain([(privacy(audit), None)])
        .collect()
}

impl Subject<'_> {
    /// Clauses that Prolog reads back.
    pub fn text(&self, theory: &[Clause]) -> Vec<String> {
        theory
            .iter()
            .map(|clause| self.setup.problem.printer().clause(clause))
            .collect()
    }

    fn shown(&self, theory: &[Clause]) -> Text {
        Tone::Code.of(self.text(theory).join("  "))
    }

    fn link(&self, counterexample: &Counterexample) -> Link {
        Link::Explore {
            theory: self.text(counterexample.start()).join(" "),
            assignments: self.assignments.clone(),
        }
    }

    /// What a hypothesis is called.
    fn noun(&self) -> &'static str {
        match &self.signature {
            _ if self.clauses > 1 => "theory",
            Some(signature) if signature.shape == Shape::Atom => "atom",
            _ => "clause",
        }
    }

    fn description(&self) -> Text {
        let settings = &self.setup.settings;
        let mut parts = vec![format!("steps={}", settings.steps)];
        parts.extend(
            (self.clauses > 1 || settings.lift.kind != LiftKind::Replace)
                .then(|| format!("lift={}", settings.lift)),
        );
        parts.extend((self.order() != Order::None).then(|| format!("order={}", self.order())));
        parts.extend(
            settings
                .max_size
                .filter(|_| self.needs_max_size())
                .map(|size| format!("max_size={size}")),
        );
        if settings.natural && !settings.require.is_empty() {
            parts.push(format!("natural=true require={}", settings.require.text()));
        }
        let kind = match self.signature.as_ref().map(|signature| signature.shape) {
            Some(Shape::Atom) => "atoms",
            Some(Shape::General) => "general clauses",
            Some(Shape::Reduced | Shape::Informative) => "reduced Horn clauses",
            Some(_) => "Horn clauses",
            None => "clauses",
        };
        let kind = if self.clauses > 1 {
            format!("theories of up to {} {kind}", self.clauses)
        } else {
            kind.into()
        };
        let language = match (&self.signature, self.setup.start.is_some()) {
            (Some(_), _) => {
                let symbols = [&settings.predicates, &settings.functions]
                    .into_iter()
                    .filter(|it| it.given() != Some(&[]));
                text![
                    " over ",
                    Text::join(symbols.map(|it| Tone::Code.of(it.text())), " and ")
                ]
            }
            (None, true) => " below the start theory".into(),
            (None, false) => format!(" in the language of {}", self.setup.problem.name).into(),
        };
        let ordering = format!(", in the {} ordering.", self.ordering);
        text![
            Tone::Code.of(parts.join(" ")),
            " on ",
            kind,
            language,
            ordering
        ]
    }
}

fn summary(
    Audit {
        subject, findings, ..
    }: &Audit<'_>,
) -> Report {
    let mut report = Report::default();
    report.paragraph(subject.description());
    if let Some(lift) = subject.procedure {
        report.paragraph(Tone::Quiet.of(format!(
            "lift={lift} is a procedure and no operator, so only its steps are audited."
        )));
    }
    report.gap().table("llw");
    let problem = &subject.setup.problem;
    let has_examples = problem.has_examples();
    for Finding {
        quality,
        counterexample,
        extent,
    } in findings
    {
        let (mark, verdict) = match counterexample {
            Some(counterexample) => (
                Tone::Bad.of("✗"),
                Text::from(fault_text(subject, counterexample.fault)),
            ),
            None if *quality == Quality::SolutionComplete && !has_examples => (
                Tone::Good.of("✓"),
                Tone::Quiet.of("holds, for want of examples"),
            ),
            None if extent.hypotheses == 0 => (
                Tone::Unsure.of("?"),
                Tone::Quiet.of("nothing fits within the bound"),
            ),
            None => (
                Tone::Good.of("✓"),
                Tone::Quiet.of(format!("holds {}", extent_text(*extent, subject.noun()))),
            ),
        };
        report
            .row([mark, quality.name().into(), verdict])
            .link(counterexample.as_ref().map(|it| subject.link(it)));
    }
    report
}

/// Such as `up to 7 symbols (412 atoms)`.
fn extent_text(extent: Extent, noun: &str) -> String {
    let mut figures = vec![counted(extent.hypotheses, noun)];
    figures.extend((extent.runs > 0).then(|| counted(extent.runs, "tree")));
    figures.extend(
        (extent.undecided > 0).then(|| format!("{} undecided", counted(extent.undecided, "case"))),
    );
    format!(
        "up to {} ({})",
        counted(extent.size, "symbol"),
        figures.join(", ")
    )
}

/// A fault in a few words, for the summary table.
fn fault_text(subject: &Subject<'_>, fault: Fault) -> String {
    let noun = subject.noun();
    let one = format!("{} {noun}", if noun == "atom" { "an" } else { "a" });
    let beyond = if subject.is_upward() {
        "general"
    } else {
        "specific"
    };
    match fault {
        Fault::Endless(_) => format!("{one} gets ever more children as max_size rises"),
        Fault::Equivalent => "a child is equivalent to its parent".into(),
        Fault::Unreached => format!("no steps lead from {one} to a more {beyond} one"),
        Fault::Lost if subject.order() != Order::None => {
            format!("some order of expansion loses {one}")
        }
        Fault::Lost => format!("no start leads to some {noun}"),
        Fault::Unmatched => format!("no steps lead to {one} as good as a more {beyond} one"),
        Fault::Shared => format!("{one} is reached on two separate paths"),
        Fault::Skipped => format!("a step skips {one}"),
        Fault::Regained => "a step regains a property".into(),
    }
}

/// The label of each theory in a counterexample.
fn roles(fault: Fault) -> &'static [&'static str] {
    match fault {
        Fault::Endless(_) => &["the parent"],
        Fault::Equivalent => &["the parent", "its equivalent child"],
        Fault::Unreached => &["from", "no path to"],
        Fault::Lost => &["from the start", "no path to"],
        Fault::Unmatched => &["from", "nothing as good as"],
        Fault::Shared => &["one parent", "another", "the child of both"],
        Fault::Skipped => &["the parent", "between them", "its child"],
        Fault::Regained => &["the parent", "its child"],
    }
}

fn failure(subject: &Subject<'_>, quality: Quality, counterexample: &Counterexample) -> Report {
    let mut report = Report::default();
    let title = match quality {
        Quality::NonRedundant => "Redundant".into(),
        _ => format!("Not {}", quality.name().replace('_', " ")),
    };
    report
        .paragraph("")
        .paragraph(Tone::Heading.of(title))
        .link(subject.link(counterexample))
        .table("llw");
    let mut row = |role: &str, text: Text| _ = report.row([" ".into(), Tone::Quiet.of(role), text]);
    for (role, theory) in roles(counterexample.fault)
        .iter()
        .zip(&counterexample.theories)
    {
        row(role, subject.shown(theory));
    }
    if let Fault::Endless(counts) = counterexample.fault {
        row(
            "its children",
            counts
                .map(|(size, count)| format!("{count} at max_size={size}"))
                .join(", ")
                .into(),
        );
    }
    if let Some(replay) = &counterexample.replay {
        if replay.start != counterexample.theories[0] {
            row("in the tree of", subject.shown(&replay.start));
        }
        row(
            "after expanding",
            replay.expansions.iter().join(", ").into(),
        );
    }
    report
}

fn privacy(
    Audit {
        subject,
        privacy,
        privacy_of_adding,
        ..
    }: &Audit<'_>,
) -> Report {
    let mut report = Report::default();
    report
        .paragraph("")
        .paragraph(Tone::Heading.of("Private properties"));
    let noun = if subject.noun() == "atom" {
        "atom"
    } else {
        "clause"
    };
    let sentence = format!(
        "Yes where no step regains it, {}.",
        extent_text(privacy.extent, noun)
    );
    report.paragraph(Tone::Quiet.of(sentence)).table("lwwl");
    report.header(["", "private", "its dual", "adding any literal"]);
    for &measure in Measure::VARIANTS {
        let cell = |is_dual| match privacy
            .breaches(measure, is_dual)
            .map(|breach| breach.rule)
            .join(", ")
        {
            rules if rules.is_empty() => Tone::Good.of("yes"),
            rules => Tone::Bad.of("no").and(Tone::Quiet.of(format!(": {rules}"))),
        };
        report.row([
            measure.name().into(),
            cell(false),
            cell(true),
            Tone::Quiet.of(in_a_word(privacy_of_adding, measure)),
        ]);
    }
    let cases = Measure::VARIANTS
        .iter()
        .copied()
        .cartesian_product([false, true]);
    let breaches = cases
        .filter_map(|(measure, is_dual)| privacy.breaches(measure, is_dual).next())
        .collect_vec();
    if !breaches.is_empty() {
        report
            .heading("The first step that regains each")
            .table("lww");
    }
    for breach in breaches {
        let name = if breach.is_dual {
            format!("not({})", breach.measure)
        } else {
            breach.measure.to_string()
        };
        let theories = breach
            .counterexample
            .theories
            .iter()
            .map(|theory| subject.shown(theory));
        report
            .row([name.into(), Text::join(theories, "  →  ")])
            .link(subject.link(&breach.counterexample));
    }
    report
}

fn in_a_word(privacy: &Privacy, measure: Measure) -> &'static str {
    match [false, true].map(|is_dual| privacy.breaches(measure, is_dual).next().is_none()) {
        [true, true] => "both",
        [true, false] => "private",
        [false, true] => "its dual",
        [false, false] => "neither",
    }
}
