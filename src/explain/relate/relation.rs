//! How two clauses are related: which is more general, their lgg, and their greatest
//! specialisation.

use super::named::{Named, code};
use super::witness;
use crate::explain::context::Report;
use crate::logic::orderings::{self, Budget, Decision, Generality, Witness};
use crate::logic::{Clause, Printer};
use crate::operators::Change;
use crate::report::{Text, Tone, text};

/// Whether one clause is at least as general as another, in each ordering.
pub struct Comparison {
    /// In the order of [`Generality::ALL`]. `None` is unknown.
    pub answers: [Option<bool>; 6],
    /// The witness for the first ordering that is known to hold, which implies all the later ones.
    pub witness: Option<(Generality, Witness)>,
}

impl Comparison {
    /// Decides each ordering with a `budget` of its own. Each ordering implies the next, so a yes
    /// settles the later ones and a no the earlier ones.
    fn of(general: &Clause, specific: &Clause, budget: Budget) -> Self {
        let mut answers = [Some(true); 6];
        for (index, ordering) in Generality::ALL.into_iter().enumerate() {
            match ordering.decide(general, specific, &mut budget.clone()) {
                Decision::Yes(witness) => {
                    return Self {
                        answers,
                        witness: Some((ordering, witness)),
                    };
                }
                Decision::No => answers[..=index].fill(Some(false)),
                Decision::Unknown => answers[index] = None,
            }
        }
        Self {
            answers,
            witness: None,
        }
    }
}

/// A clause that was worked out, and is reduced unless that took too long.
#[derive(Clone)]
pub struct Derived {
    pub clause: Clause,
    pub is_reduced: bool,
}

impl Derived {
    fn of(clause: Clause, budget: Budget) -> Self {
        // Reduction asks about subsumption once for each literal.
        match orderings::reduce(
            &clause,
            &mut Budget {
                steps: budget.steps.saturating_mul(2),
                ..budget
            },
        ) {
            Ok(clause) => Self {
                clause,
                is_reduced: true,
            },
            Err(_) => Self {
                clause,
                is_reduced: false,
            },
        }
    }

    fn text(&self, printer: Printer<'_>) -> Text {
        let note = if self.is_reduced {
            ""
        } else {
            "  (not reduced within the budget)"
        };
        code(printer, &self.clause).and(Tone::Unsure.of(note))
    }
}

/// Everything that is worked out about a pair of clauses.
pub struct Relation {
    pub clauses: [Named; 2],
    /// Whether the first is at least as general as the second, and the reverse.
    pub comparisons: [Comparison; 2],
    pub reductions: [Derived; 2],
    /// `None` if it is too large for the budget.
    pub lgg: Option<Derived>,
    pub specialisation: Derived,
    /// The greatest specialisation among Horn clauses, if both are Horn clauses and their heads
    /// unify.
    pub horn_specialisation: Option<Derived>,
    pub budget: Budget,
}

impl Relation {
    pub fn of(clauses: [Named; 2], budget: Budget) -> Self {
        let [left, right] = clauses.each_ref().map(|named| &named.clause);
        let reductions = [left, right].map(|clause| Derived::of(clause.clone(), budget));
        let comparisons = [
            Comparison::of(left, right, budget),
            Comparison::of(right, left, budget),
        ];
        let [first, second] = reductions.each_ref().map(|reduction| &reduction.clause);
        // What is built from a clause that could not be reduced is harder still.
        let derived = |clause| match reductions.iter().all(|reduction| reduction.is_reduced) {
            true => Derived::of(clause, budget),
            false => Derived {
                clause,
                is_reduced: false,
            },
        };
        let subsumes =
            |comparison: &Comparison| comparison.answers[Generality::Theta as usize] == Some(true);
        let (lgg, specialisation, horn_specialisation) = match comparisons.iter().position(subsumes)
        {
            Some(upper) => {
                let lower = &reductions[1 - upper];
                let is_horn = |it: &Derived| {
                    orderings::literals(&it.clause)
                        .iter()
                        .filter(|it| it.is_head)
                        .count()
                        <= 1
                };
                (
                    Some(reductions[upper].clone()),
                    lower.clone(),
                    reductions.iter().all(is_horn).then(|| lower.clone()),
                )
            }
            None => (
                orderings::lgg(first, second, &mut budget.clone())
                    .ok()
                    .map(derived),
                derived(orderings::greatest_specialisation(first, second)),
                orderings::greatest_horn_specialisation(first, second, &mut budget.clone())
                    .ok()
                    .flatten()
                    .map(derived),
            ),
        };
        Self {
            lgg,
            specialisation,
            horn_specialisation,
            clauses,
            comparisons,
            reductions,
            budget,
        }
    }

    /// The table, the witnesses and the bounds.
    pub fn report(&self, printer: Printer<'_>, report: &mut Report) {
        let [left, right] = &self.clauses;
        let claims = [(left, right), (right, left)]
            .map(|(upper, lower)| format!("{} ⪰ {}", upper.label, lower.label));
        report
            .table("lllw")
            .header(["ordering", &claims[0], &claims[1], ""]);
        for (index, ordering) in Generality::ALL.into_iter().enumerate() {
            let answers = self
                .comparisons
                .each_ref()
                .map(|comparison| comparison.answers[index]);
            let [forward, backward] = answers.map(answer_text);
            report.row([
                ordering.name().into(),
                forward,
                backward,
                Tone::Quiet.of(self.summary(answers)),
            ]);
        }
        self.say_why_unknown(report);
        for ((comparison, claim), pair) in self
            .comparisons
            .iter()
            .zip(claims)
            .zip([[left, right], [right, left]])
        {
            if let Some((ordering, witness)) = &comparison.witness {
                report.heading(format!("{claim} by {ordering}"));
                witness::report(witness, pair, printer, report);
            }
        }
        self.bounds(printer, report);
    }

    fn summary(&self, answers: [Option<bool>; 2]) -> String {
        match answers {
            [Some(true), Some(true)] => "equivalent".into(),
            [Some(true), Some(false)] => format!("{} is more general", self.clauses[0].label),
            [Some(false), Some(true)] => format!("{} is more general", self.clauses[1].label),
            [Some(false), Some(false)] => "incomparable".into(),
            _ => String::new(),
        }
    }

    fn say_why_unknown(&self, report: &mut Report) {
        let Budget { steps, depth } = self.budget;
        let first_unknown = self
            .comparisons
            .iter()
            .filter_map(|it| it.answers.iter().position(Option::is_none))
            .min();
        let bound = match first_unknown.map(|index| Generality::ALL[index]) {
            None => return,
            Some(Generality::Implication) => {
                format!("{depth} resolutions and {steps} steps of work")
            }
            Some(_) => format!("{steps} steps of work"),
        };
        report.gap().paragraph(text![
            answer_text(None),
            format!(": neither shown nor refuted within {bound}.")
        ]);
    }

    fn bounds(&self, printer: Printer<'_>, report: &mut Report) {
        report.heading("Under θ-subsumption").table("lw");
        let lgg = self.lgg.as_ref().map_or_else(
            || Tone::Unsure.of("too large for the budget"),
            |it| it.text(printer),
        );
        report.row(["lgg".into(), lgg]);
        report.row([
            "greatest specialisation".into(),
            self.specialisation.text(printer),
        ]);
        if let Some(horn) = self
            .horn_specialisation
            .as_ref()
            .filter(|it| it.clause != self.specialisation.clause)
        {
            report.row(["  among Horn clauses".into(), horn.text(printer)]);
        }
        for (named, reduction) in self.clauses.iter().zip(&self.reductions) {
            let length = |clause| orderings::literals(clause).len();
            let text = match reduction.is_reduced {
                false => Tone::Unsure.of("unknown within the budget"),
                true if length(&reduction.clause) == length(&named.clause) => {
                    Tone::Quiet.of("itself")
                }
                true => {
                    let names =
                        Change::between(&named.clause, &reduction.clause).names(&named.names);
                    reduction.text(printer.with_names(&names))
                }
            };
            report.row([format!("{} reduces to", named.label).into(), text]);
        }
    }
}

pub fn answer_text(answer: Option<bool>) -> Text {
    match answer {
        Some(true) => Tone::Good.of("yes"),
        Some(false) => Tone::Quiet.of("no"),
        None => Tone::Unsure.of("unknown"),
    }
}
