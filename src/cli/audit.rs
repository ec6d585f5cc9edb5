//! `rhoscope audit`: the properties of the chosen operator.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use itertools::Itertools;
use serde::{Serialize, Serializer};
use strum::VariantArray;

use super::options::{ProblemOptions, Task};
use super::output::Format;
use super::{Outcome, out_of_time};
use crate::explain::Learners;
use crate::explain::audit::{Audit, Bound, Counterexample, Extent, Privacy, Subject, page};
use crate::learners::Catalogue;
use crate::logic::{Functor, Operators, Printer, Term, Token, Var};
use crate::operators::{StepRule, laboratory};
use crate::problem::Input;
use crate::prolog::Interrupt;
use crate::settings::{LiftKind, Measure, Order, Settings, Word};
use crate::syntax::{Diagnostic, Diagnostics, Source};

/// Find by enumeration whether an operator is finite, proper, complete, redundant or minimal, and
/// which properties are private for it
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    /// Do this many times the usual work, which reaches larger hypotheses
    #[arg(
        long,
        value_name = "N",
        default_value_t = 1,
        value_parser = clap::value_parser!(u32).range(1..=50),
    )]
    effort: u32,

    /// Stop at hypotheses of this many symbols, even if there is work to spare
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    size: Option<u32>,

    /// Take theories of up to this many clauses [default: 1 in the laboratory, otherwise 2]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=5))]
    clauses: Option<u8>,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    let (
        Task {
            problem,
            settings,
            theory,
        },
        problem_words,
    ) = load(&args.options)?;
    let interrupt = Interrupt::default().within(settings.max_seconds);
    let catalogue = Catalogue::default();
    let subject = Subject::new(
        problem,
        &settings,
        &catalogue,
        theory,
        args.clauses.map(usize::from),
    )?;
    let usual = Bound::default();
    let bound = Bound {
        effort: args.effort,
        size: args.size.map_or(usual.size, |size| size.min(usual.size)),
        ..usual
    };
    let audit = Audit::of(subject, bound, &interrupt).map_err(out_of_time)?;

    let mut choices = args.options.choices();
    audit
        .subject
        .assignments
        .iter()
        .cloned()
        .for_each(|assignment| choices.assign(assignment));
    let preset = choices.preset.map(|preset| format!("--preset {preset}"));
    let assignments = choices
        .assignments
        .iter()
        .map(|assignment| format!("--set {}", quoted(&assignment.to_string())));
    let opening = ["rhoscope".into()]
        .into_iter()
        .chain(problem_words)
        .chain(preset)
        .chain(assignments)
        .join(" ");
    args.format.print(&Report { audit, opening })?;
    Ok(Outcome::Success)
}

/// What to audit, and the words that name its problem on a command line. With no problem and no
/// theory, it picks a default language that is rich enough to show the operator's faults.
fn load(options: &ProblemOptions) -> Result<(Task, Vec<String>), Diagnostics> {
    let mut task = options.load()?;
    let catalogue = Catalogue::default();
    if !options.problem.is_empty() || task.theory.is_some() {
        return Ok((
            task,
            options
                .problem
                .iter()
                .map(|path| quoted(&path.to_string_lossy()))
                .collect(),
        ));
    }
    let Settings {
        steps,
        lift,
        order,
        ref predicates,
        ref functions,
        ..
    } = task.settings;
    let has_symbols = predicates.given().or(functions.given()).is_some();
    if steps.is_of_laboratory() {
        let is_on_atoms = laboratory::is_on_atoms(steps);
        let predicates =
            predicates
                .given()
                .is_none()
                .then_some(if is_on_atoms { "p/2" } else { "p/1,q/2" });
        let mut words = Vec::new();
        for (key, value) in [
            ("predicates", predicates),
            ("functions", (!has_symbols).then_some("f/1,a/0")),
        ] {
            if let Some(assignment) = value.and_then(|value| catalogue.assignment(key, value).ok())
            {
                assignment.apply(&mut task.settings);
                words.push(format!("--set {assignment}"));
            }
        }
        return Ok((task, words));
    }
    let (input, word) = if has_symbols {
        let text = declarations(&task.settings)?;
        let input = Input {
            name: "the given symbols".into(),
            sources: vec![Source::new("language", &text)],
        };
        (input, format!("<(echo {})", quoted(text.trim_end())))
    } else if order != Order::None {
        // It takes five variables for the orders to differ.
        task.theory = Some(task.problem.theory("p(A,B,C,D,E).")?);
        return Ok((task, Vec::new()));
    } else {
        let splits = matches!(lift.kind, LiftKind::Split | LiftKind::SplitOrDelete);
        let name = if splits {
            "badea1"
        } else {
            catalogue.operator(steps).sample_problem
        };
        (Input::find(&[name.into()])?, name.into())
    };
    let problem = catalogue.read(&input)?;
    // Only the language of the default problem is wanted, so its own settings are overridden.
    let choices = options.choices();
    let mut words = vec![word];
    let own = catalogue.settings(&problem, &choices);
    let differing = catalogue
        .keys()
        .iter()
        .filter(|key| key.get(&own) != key.get(&task.settings));
    words.extend(differing.map(|key| {
        format!(
            "--set {}",
            quoted(&format!("{}={}", key.name, key.get(&task.settings)))
        )
    }));
    Ok((Task { problem, ..task }, words))
}

/// Writes the given symbols as declarations, for an operator that takes its language from those.
/// The first predicate is the head, and there are neither types nor modes.
fn declarations(settings: &Settings) -> Result<String, Diagnostic> {
    let operators = Operators::default();
    let general = |token: &Token| {
        let variables = (0..token.arity() as u32).map(|var| Token::var(Var(var)));
        let term = Term::from_iter([*token].into_iter().chain(variables.clone()));
        let name = |var: Token| Printer::new(&operators).term(Term::from(var).as_ref());
        let typed = variables.map(|var| format!("{}:any", name(var))).join(",");
        (
            format!("({})", Printer::new(&operators).term(term.as_ref())),
            typed,
        )
    };
    let usual = [
        Functor::named("p", 1).token(),
        Functor::named("q", 2).token(),
    ];
    let predicates = settings.predicates.given().unwrap_or(&usual);
    let head = predicates
        .first()
        .ok_or_else(|| Diagnostic::error("setting", "a language needs a predicate"))?;
    let (head, typed) = general(head);
    let mut text = format!("start_clause([{head}]/[{typed}]). ");
    for (literal, typed) in predicates.iter().map(general) {
        _ = write!(text, "backliteral({literal},[],[{typed}]). ");
    }
    for (term, typed) in settings
        .functions
        .given()
        .unwrap_or_default()
        .iter()
        .map(general)
    {
        _ = write!(text, "term(any,{term},[{typed}]). ");
    }
    Ok(text)
}

/// A word quoted for a POSIX shell, if it needs to be.
fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty()
        && word
            .chars()
            .all(|c| c.is_alphanumeric() || "_-./,=:+".contains(c));
    if is_plain {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

struct Report<'a> {
    audit: Audit<'a>,
    /// The command that opens the explorer on the audited operator, but for its theory.
    opening: String,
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
