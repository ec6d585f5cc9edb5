//! The language that an audit enumerates: that of the problem, or a default.

use std::fmt::Write;

use itertools::Itertools;

use super::shell::quoted;
use crate::cli::options::{Loaded, ProblemOptions};
use crate::explain::Learners;
use crate::learners::Catalogue;
use crate::logic::{Functor, Operators, Printer, Term, Token};
use crate::operators::laboratory;
use crate::problem::Input;
use crate::settings::{LiftKind, Order, Settings};
use crate::syntax::{Diagnostic, Diagnostics, Source};

/// What to audit, and the words that name its problem on a command line. With no problem and no
/// theory, it picks a default language that is rich enough to show the operator's faults.
pub fn load(options: &ProblemOptions) -> Result<(Loaded, Vec<String>), Diagnostics> {
    let mut loaded = options.load()?;
    let catalogue = Catalogue::default();
    if !options.problem.is_empty() || loaded.theory.is_some() {
        return Ok((
            loaded,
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
    } = loaded.settings;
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
                assignment.apply(&mut loaded.settings);
                words.push(format!("--set {assignment}"));
            }
        }
        return Ok((loaded, words));
    }
    let (input, word) = if has_symbols {
        let text = declarations(&loaded.settings)?;
        let input = Input {
            name: "the given symbols".into(),
            sources: vec![Source::new("language", &text)],
        };
        (input, format!("<(echo {})", quoted(text.trim_end())))
    } else if order != Order::None {
        // It takes five variables for the orders to differ.
        loaded.theory = Some(loaded.problem.theory("p(A,B,C,D,E).")?);
        return Ok((loaded, Vec::new()));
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
        .filter(|key| key.get(&own) != key.get(&loaded.settings));
    words.extend(differing.map(|key| {
        format!(
            "--set {}",
            quoted(&format!("{}={}", key.name, key.get(&loaded.settings)))
        )
    }));
    Ok((Loaded { problem, ..loaded }, words))
}

/// Writes the given symbols as declarations, for an operator that takes its language from those.
/// The first predicate is the head, and there are neither types nor modes.
fn declarations(settings: &Settings) -> Result<String, Diagnostic> {
    let operators = Operators::default();
    let general = |token: &Token| {
        let term = Term::most_general(*token, 0);
        let name = |variable| Printer::new(&operators).term(variable);
        let typed = term
            .as_ref()
            .arguments()
            .map(|it| format!("{}:any", name(it)))
            .join(",");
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
