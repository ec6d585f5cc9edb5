//! The reader for problems written for Popper (Andrew Cropper and Rolf Morel, *Learning Programs by
//! Learning from Failures*): a folder of `bias.pl`, `bk.pl` and `exs.pl`.

use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;

use super::{Bias, LocatedMode, bias_file, declared_modes, malformed, skipped};
use crate::logic::{Functor, FxIndexMap, Printer, Symbol, Term, TermRef, Token, symbol};
use crate::problem::goals;
use crate::problem::listing::{
    Extension, Fetch, ForeignBias, Listing, Loader, Signature, Statement, small_number,
};
use crate::problem::solutions::Solver;
use crate::problem::{Mode, Role};
use crate::prolog::is_in_library;
use crate::syntax::{Diagnostic, Diagnostics, Place, Source, Span, misspelled};

pub const BIAS: &str = "bias.pl";
const BACKGROUND: &str = "bk.pl";
pub const FILES: [&str; 3] = [BIAS, BACKGROUND, "exs.pl"];

const DEFAULT_VARIABLES: i64 = 6;
const DEFAULT_BODY: i64 = 6;
const DEFAULT_RECURSIVE_CLAUSES: i64 = 2;
const MAX_ARITY: u16 = 255;
const DECLARATIONS: [(&str, u16); 8] = [
    ("head_pred", 2),
    ("body_pred", 2),
    ("type", 2),
    ("direction", 2),
    ("max_vars", 1),
    ("max_body", 1),
    ("max_clauses", 1),
    ("enable_recursion", 0),
];

pub fn is_bias(source: &Source) -> bool {
    let is_named = Path::new(&source.name)
        .file_name()
        .is_some_and(|name| name.to_string_lossy().contains("bias"));
    is_named
        && ["head_pred", "body_pred"]
            .iter()
            .any(|word| source.text.contains(word))
}

pub fn list(sources: &[Arc<Source>], fetch: Fetch<'_>) -> Result<Listing, Diagnostics> {
    let Some(bias) = sources.iter().find(|source| is_bias(source)) else {
        return Ok(Listing::default());
    };
    let mut popper = Popper::default();
    let programs = sources.iter().filter(|source| !Arc::ptr_eq(source, bias));
    let programs = programs
        .sorted_by_key(|source| !is_background(source))
        .map(|it| popper.uncomment(it))
        .collect_vec();
    let declared = bias_file::read(bias);
    let listing = Loader::new(&mut popper, fetch).load(&programs);
    let (declared, mut listing) = match (declared, listing) {
        (Ok(declared), Ok(listing)) => (declared, listing),
        (declared, listing) => {
            let errors = declared.err().into_iter().chain(listing.err());
            return Err(Diagnostics(errors.flat_map(|it| it.0).collect()));
        }
    };
    let origin = Place {
        source: Arc::clone(bias),
        span: Span::default(),
    };
    let bias = popper.bias(&declared, &listing, &origin)?;
    listing
        .warnings
        .extend(declared.warnings.into_iter().chain(popper.warnings));
    bias.declare(&popper.examples, &origin, &mut listing);
    Ok(listing)
}

pub fn is_background(source: &Source) -> bool {
    Path::new(&source.name).ends_with(BACKGROUND)
}

#[derive(Default)]
struct Popper {
    examples: Vec<Statement>,
    warnings: Vec<Diagnostic>,
}

impl Extension for Popper {
    fn take_clause(&mut self, clause: Statement) -> Option<Statement> {
        let is_example = clause
            .head()
            .functor()
            .is_some_and(|it| matches!((it.name.as_str(), it.arity), ("pos" | "neg", 1)));
        if !is_example || is_background(&clause.place().source) {
            return Some(clause);
        }
        self.examples.push(clause);
        None
    }
}

/// The tuples of `type` or of `direction`, by predicate.
type Tuples = FxIndexMap<Functor, Signature>;

impl Popper {
    /// Files of examples are often written by Python, and now and then with its comments.
    fn uncomment(&mut self, source: &Arc<Source>) -> Arc<Source> {
        let is_comment = |line: &str| {
            line.strip_prefix('#')
                .is_some_and(|rest| !rest.starts_with(['=', '<', '>', '\\']))
        };
        if !source.text.lines().any(is_comment) {
            return Arc::clone(source);
        }
        let mut text = String::new();
        for line in source.text.split_inclusive('\n') {
            if is_comment(line) {
                let span = Span::new(text.len()..text.len() + line.trim_end().len());
                let warning = skipped(
                    "a line that starts with `#`",
                    Place {
                        source: Arc::clone(source),
                        span,
                    },
                );
                self.warnings
                    .push(warning.with_help("a comment starts with `%`"));
                text.extend(["%", &line[1..]]);
            } else {
                text += line;
            }
        }
        Source::new(&source.name, text)
    }

    fn bias(
        &mut self,
        bias: &Listing,
        background: &Listing,
        origin: &Place,
    ) -> Result<Bias, Diagnostic> {
        self.skip_the_rest(bias);
        let program = bias.compile().0;
        let solver = Solver {
            program: &program,
            listing: bias,
            printer: Printer::new(&bias.operators),
        };
        let declared = |name, arity| facts(&solver, Functor::named(name, arity));
        let heads = declared("head_pred", 2)?;
        let bodies = declared("body_pred", 2)?;
        let types = declared("type", 2)?;
        let directions = declared("direction", 2)?;
        let variables = declared("max_vars", 1)?;
        let body = declared("max_body", 1)?;
        let clauses = declared("max_clauses", 1)?;
        let recursion = declared("enable_recursion", 0)?;

        let types = self.tuples(types, "type(Name, (Type, ...))", |_| true);
        let is_direction = |it: TermRef<'_>| {
            it.root()
                .as_atom()
                .is_some_and(|it| matches!(it.as_str(), "in" | "out"))
        };
        let directions = self.tuples(directions, "direction(Name, (in, out, ...))", is_direction);
        let heads = self.modes(heads, "head_pred(Name, Arity)", &types, &directions);
        let mut bodies = self.modes(bodies, "body_pred(Name, Arity)", &types, &directions);
        let declared = heads
            .iter()
            .chain(&bodies)
            .filter_map(|it| it.mode.predicate());
        let declared = declared.collect_vec();
        for (name, tuples) in [("type", &types), ("direction", &directions)] {
            let findings = tuples
                .values()
                .filter_map(|it| unmatched_signature(name, it, tuples, &declared, background));
            self.warnings.extend(findings);
        }
        let mut settings = Vec::new();
        for (key, facts, added) in [
            ("max_vars", variables, 0),
            ("max_clause_length", body, 1),
            ("max_clauses", clauses, 0),
        ] {
            for (fact, place) in facts {
                match fact.as_ref().arguments().find_map(small_number) {
                    Some(number) => settings.push((key, i64::from(number) + added, place)),
                    None => self.warnings.push(malformed("max_…(Number)", place)),
                }
            }
        }
        settings.push(("max_vars", DEFAULT_VARIABLES, origin.clone()));
        settings.push(("max_clause_length", DEFAULT_BODY + 1, origin.clone()));
        if !recursion.is_empty() {
            bodies.extend(heads.iter().cloned());
            settings.push(("max_clauses", DEFAULT_RECURSIVE_CLAUSES, origin.clone()));
        }
        Ok(Bias {
            written: ForeignBias {
                modes: declared_modes(&heads, &bodies),
                types: types.into_values().collect(),
                directions: directions.into_values().collect(),
                determined: Vec::new(),
            },
            heads,
            bodies,
            settings,
        })
    }

    /// Warns of each predicate of the bias that no declaration of ours depends on.
    fn skip_the_rest(&mut self, bias: &Listing) {
        let used = goals::reached(
            bias,
            DECLARATIONS.map(|(name, arity)| Functor::named(name, arity)),
        );
        for predicate in bias
            .predicates()
            .filter(|predicate| !used.contains(predicate))
        {
            let Some(first) = bias.clauses(predicate).next() else {
                continue;
            };
            let name = predicate.name.as_str();
            let meant = misspelled(name, DECLARATIONS.iter(), |(known, _)| known);
            self.warnings.push(match (name, meant) {
                ("enable_pi", _) => skipped("predicate invention (`enable_pi`)", first.place()),
                (_, Some((known, arity))) => {
                    let message = format!("{predicate} is not one of Popper's declarations");
                    let warning =
                        Diagnostic::warning("misspelled_declaration", message).at(first.place());
                    let places = bias.clauses(predicate).map(Statement::place);
                    warning
                        .with_help(format!("did you mean {known}/{arity}?"))
                        .with_fix(places.flat_map(|it| it.renaming(name, known)).collect())
                }
                _ => skipped(format_args!("`{name}`"), first.place()),
            });
        }
    }

    fn tuples(
        &mut self,
        facts: Vec<(Term, Place)>,
        usage: &str,
        is_item: impl Fn(TermRef<'_>) -> bool,
    ) -> Tuples {
        let read = |fact: TermRef<'_>| {
            let (name, tuple) = fact.arguments().collect_tuple()?;
            let (mut items, last) = tuple.unchain(Functor::COMMA);
            items.push(last);
            let predicate = Functor::new(name.root().as_atom()?, items.len().try_into().ok()?);
            let is_sound = fact.is_ground() && items.iter().all(|&item| is_item(item));
            is_sound.then(|| (predicate, items.into_iter().map(TermRef::to_term).collect()))
        };
        let mut tuples = Tuples::default();
        for (fact, place) in facts {
            match read(fact.as_ref()) {
                Some((predicate, arguments)) => {
                    tuples.entry(predicate).or_insert(Signature {
                        predicate,
                        arguments,
                        place,
                    });
                }
                None => self.warnings.push(malformed(usage, place)),
            }
        }
        tuples
    }

    /// The modes for `head_pred` or `body_pred` facts. If the bias declares no types, every
    /// argument has the type `any`. Otherwise a predicate without a `type` fits every type.
    fn modes(
        &mut self,
        facts: Vec<(Term, Place)>,
        usage: &str,
        types: &Tuples,
        directions: &Tuples,
    ) -> Vec<LocatedMode> {
        let read = |fact: TermRef<'_>| {
            let (name, arity) = fact.arguments().collect_tuple()?;
            Some(Functor::new(
                name.root().as_atom()?,
                small_number(arity).filter(|&arity| arity <= MAX_ARITY)?,
            ))
        };
        let input = Term::from(Token::atom(Symbol::new("in")));
        let any = Term::from(Token::atom(symbol::ANY));
        let mut modes = Vec::new();
        for (fact, place) in facts {
            let Some(predicate) = read(fact.as_ref()) else {
                self.warnings.push(malformed(usage, place));
                continue;
            };
            let mark = |position: usize| {
                let is_input = directions
                    .get(&predicate)
                    .is_some_and(|tuple| tuple.arguments[position] == input);
                let of_type = types
                    .get(&predicate)
                    .map(|tuple| &tuple.arguments[position])
                    .or(types.is_empty().then_some(&any));
                (
                    if is_input { Role::Input } else { Role::Output },
                    of_type.map(Term::as_ref),
                )
            };
            let marks = (0..predicate.arity.into()).map(mark).collect_vec();
            let mode = Mode::of_arguments(predicate, &marks);
            modes.push(LocatedMode { mode, place });
        }
        modes
    }
}

/// A finding, if a `type` or a `direction` is for no predicate of the bias. One for a predicate of
/// the background is left in peace, since users often take a `body_pred` out and leave the rest.
fn unmatched_signature(
    kind: &str,
    Signature {
        predicate, place, ..
    }: &Signature,
    all: &Tuples,
    declared: &[Functor],
    background: &Listing,
) -> Option<Diagnostic> {
    let name = predicate.name.as_str();
    let is_fact = !place.text().contains(":-");
    // Popper names the predicates that it invents `inv1`, `inv2` and so on.
    let is_invented = name
        .strip_prefix("inv")
        .is_some_and(|it| it.parse::<u8>().is_ok());
    if declared.contains(predicate) || !is_fact || is_invented {
        return None;
    }
    let lacking = declared.iter().filter(|it| !all.contains_key(*it));
    let warning = |message| Diagnostic::warning("unmatched_declaration", message).at(place.clone());
    if let Some(meant) = lacking.clone().find(|it| it.name == predicate.name) {
        let message = format!("this {kind} is for {predicate}, and the bias declares {meant}");
        return Some(warning(message).with_help("give it one item for each argument"));
    }
    if background.defines(*predicate) || is_in_library(*predicate) {
        return None;
    }
    let warning = warning(format!(
        "this {kind} is for {predicate}, which is in no `head_pred` or `body_pred`"
    ));
    Some(match misspelled(name, lacking, |it| it.name.as_str()) {
        Some(near) => warning
            .with_help(format!("did you mean {near}?"))
            .with_fix(place.renaming(name, near.name.as_str())),
        None => warning.with_help("declare the predicate, or remove this"),
    })
}

/// Every solution of a declaration, with the place of the clause that gave it.
fn facts(solver: &Solver<'_, '_>, declaration: Functor) -> Result<Vec<(Term, Place)>, Diagnostic> {
    let solved = solver.solve(declaration)?.into_iter();
    Ok(solved
        .flat_map(|it| {
            it.solutions
                .into_iter()
                .map(|fact| (fact, it.clause.place()))
        })
        .collect())
}
