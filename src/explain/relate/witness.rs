//! Why one clause is at least as general as another.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::Serialize;

use super::named::Named;
use crate::explain::context::Report;
use crate::logic::orderings::{self, Witness};
use crate::logic::{Printer, VariableNames};
use crate::report::{Text, Tone, text};

/// A witness in words and Prolog.
#[derive(Debug, Default, Serialize)]
pub struct PrintedWitness {
    resolutions: Vec<Resolved>,
    /// From the variables of the general clause, or of the last resolvent.
    substitution: BTreeMap<String, String>,
    /// Each literal of that clause, and its image.
    mapping: Vec<[String; 2]>,
    /// The literal that is on both sides of the specific clause.
    tautology: Option<String>,
}

#[derive(Debug, Serialize)]
struct Resolved {
    /// The literal that was resolved on, in the previous clause of the derivation.
    literal: String,
    resolvent: String,
}

impl PrintedWitness {
    pub fn of(witness: &Witness, [general, specific]: [&Named; 2], printer: Printer<'_>) -> Self {
        let targets = orderings::literals(&specific.clause);
        let theirs = printer.with_names(&specific.names);
        let (steps, mapping) = match witness {
            Witness::Mapping(mapping) => (&[][..], mapping),
            Witness::Derivation(steps, mapping) => (&steps[..], mapping),
            Witness::Tautology(position) => {
                return Self {
                    tautology: Some(theirs.term(targets[*position].atom)),
                    ..Self::default()
                };
            }
        };
        let letters = VariableNames::default();
        let mut clause = &general.clause;
        let mut names = &general.names;
        let mut resolutions = Vec::new();
        for step in steps {
            let literal = printer
                .with_names(names)
                .term(orderings::literals(clause)[step.position].atom);
            clause = &step.resolvent;
            names = &letters;
            resolutions.push(Resolved {
                literal,
                resolvent: printer.with_names(names).clause(clause),
            });
        }
        let substitution = mapping.substitution(clause, &specific.clause);
        let images = orderings::literals(clause).into_iter().zip(&mapping.0);
        let ours = printer.with_names(names);
        Self {
            resolutions,
            substitution: substitution
                .iter()
                .map(|(var, term)| (names.get(var).into(), theirs.term(term)))
                .collect(),
            mapping: images
                .map(|(it, &image)| [ours.term(it.atom), theirs.term(targets[image].atom)])
                .collect(),
            tautology: None,
        }
    }
}

pub fn report(witness: &Witness, pair: [&Named; 2], printer: Printer<'_>, report: &mut Report) {
    let evidence = PrintedWitness::of(witness, pair, printer);
    let [general, specific] = pair.map(|named| &named.label);
    if let Some(literal) = evidence.tautology {
        report.inset(text![
            format!("{specific} is a tautology: it has "),
            Tone::Code.of(literal),
            " on both sides."
        ]);
        return;
    }
    report.table("llw");
    for Resolved { literal, resolvent } in evidence.resolutions {
        let step = text![
            "resolve ",
            Tone::Code.of(literal),
            format!(" with {general}:")
        ];
        report.row([" ".into(), step, Tone::Code.of(resolvent)]);
    }
    // Shorter names first puts X2 before X10.
    let bindings = evidence
        .substitution
        .iter()
        .sorted_by_key(|(name, _)| name.len());
    let bindings = Text::join(
        bindings.map(|(name, term)| Tone::Code.of(format!("{name}/{term}"))),
        ", ",
    );
    report.inset(text!["θ = {", bindings, "}"]).table("lwlw");
    for [literal, image] in evidence.mapping {
        report.row([
            " ".into(),
            Tone::Code.of(literal),
            Tone::Quiet.of("→"),
            Tone::Code.of(image),
        ]);
    }
}
