//! An audit as text and as JSON, with a command that opens each counterexample.

use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;
use serde::{Serialize, Serializer};
use strum::VariantArray;

use super::shell::quoted;
use crate::explain::audit::{Audit, Counterexample, Extent, Privacy, page};
use crate::operators::StepRule;
use crate::settings::{Measure, Word};

pub struct Report<'a> {
    pub audit: Audit<'a>,
    /// The command that opens the explorer on the audited operator, but for its theory.
    pub opening: String,
}

impl Report<'_> {
    fn command(&self, counterexample: &Counterexample) -> String {
        let theory = quoted(&self.audit.subject.text(counterexample.start()).join(" "));
        let keys = match &counterexample.replay {
            Some(replay) => quoted(
                &replay
                    .expansions
                    .iter()
                    .map(|node| format!(":goto {}<CR>e", node.0))
                    .join(""),
            ),
            None => "e".into(),
        };
        format!("{} --theory {theory} --keys {keys}", self.opening)
    }

    fn evidence(&self, counterexample: Option<&Counterexample>) -> Evidence {
        let theories = counterexample
            .iter()
            .flat_map(|it| &it.theories)
            .map(|it| self.audit.subject.text(it));
        let theories = theories.collect_vec();
        Evidence {
            counterexample: theories.iter().map(|theory| theory.join(" ")).collect(),
            theories,
            command: counterexample.map(|counterexample| self.command(counterexample)),
        }
    }

    /// The table for every step, or for those of one rule.
    fn table(
        &self,
        privacy: &Privacy,
        rule: Option<StepRule>,
        has_evidence: bool,
    ) -> BTreeMap<&'static str, Private> {
        let row = |measure: Measure| {
            let breach = |is_dual| {
                privacy
                    .breaches(measure, is_dual)
                    .find(|it| rule.is_none_or(|rule| it.rule == rule))
            };
            let evidence = |is_dual| {
                breach(is_dual)
                    .filter(|_| has_evidence)
                    .map(|it| self.evidence(Some(&it.counterexample)))
            };
            let holds = breach(false).is_none();
            let dual = breach(true).is_none();
            (
                measure.name(),
                Private {
                    holds,
                    dual,
                    regained: evidence(false),
                    dual_regained: evidence(true),
                },
            )
        };
        Measure::VARIANTS.iter().copied().map(row).collect()
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        page::sections(&self.audit)
            .into_iter()
            .try_for_each(|(section, counterexample)| {
                write!(f, "{section}")?;
                counterexample.iter().try_for_each(|counterexample| {
                    writeln!(f, "   {}", self.command(counterexample))
                })
            })
    }
}

#[derive(Serialize)]
struct Json {
    ordering: &'static str,
    properties: BTreeMap<&'static str, Property>,
    private: BTreeMap<&'static str, Private>,
    private_by_rule: BTreeMap<&'static str, BTreeMap<&'static str, Private>>,
    private_for_adding_a_literal: BTreeMap<&'static str, Private>,
}

#[derive(Serialize)]
struct Property {
    holds: bool,
    #[serde(flatten)]
    evidence: Evidence,
    #[serde(flatten)]
    extent: Extent,
}

#[derive(Serialize)]
struct Evidence {
    /// Each hypothesis as one text.
    counterexample: Vec<String>,
    /// The same, as lists of clauses.
    theories: Vec<Vec<String>>,
    command: Option<String>,
}

#[derive(Serialize)]
struct Private {
    holds: bool,
    dual: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    regained: Option<Evidence>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dual_regained: Option<Evidence>,
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Audit {
            subject,
            findings,
            privacy,
            privacy_of_adding,
        } = &self.audit;
        let properties = findings.iter().map(|finding| {
            let evidence = self.evidence(finding.counterexample.as_ref());
            (
                finding.quality.name(),
                Property {
                    holds: finding.counterexample.is_none(),
                    evidence,
                    extent: finding.extent,
                },
            )
        });
        let by_rule = privacy
            .rules
            .iter()
            .map(|&rule| (rule.name(), self.table(privacy, Some(rule), false)));
        let json = Json {
            ordering: subject.ordering.name(),
            properties: properties.collect(),
            private: self.table(privacy, None, true),
            private_by_rule: by_rule.collect(),
            private_for_adding_a_literal: self.table(privacy_of_adding, None, false),
        };
        json.serialize(serializer)
    }
}
