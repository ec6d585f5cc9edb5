//! The reader for problems written for Ashwin Srinivasan's Aleph: `.b`, `.f` and `.n` files, or one
//! file in sections.

use std::num::NonZeroU32;
use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::constants::{self, Found};
use super::{Bias, LocatedMode, declared_modes, malformed, renamed, skipped};
use crate::logic::{Functor, Printer, Symbol, Term, TermRef, Token, Var};
use crate::problem::listing::{
    Extension, Fetch, ForeignBias, Listing, Loader, Signature, Statement, directives_in, indicated,
    small_number,
};
use crate::problem::mode::number_placemarkers;
use crate::problem::vocabulary::{NEGATIVE, POSITIVE, goal_text};
use crate::problem::{Mode, Recall, Role};
use crate::syntax::{
    Diagnostic, Diagnostics, Edit, Fix, Place, Source, Span, misspelled, mistyped,
};

/// The extensions of the three files: the background with its modes, the positive examples and the
/// negative ones.
pub const EXTENSIONS: [&str; 3] = ["b", "f", "n"];

const OPERATORS: &str = ":- op(500, fy, #).";
const DEFAULT_CLAUSE_LENGTH: u16 = 4;
const DEFAULT_DEPTH: u16 = 2;
/// Predicates by which a user steers Aleph's own search.
const HOOKS: [(&str, u16); 5] = [
    ("false", 0),
    ("aleph_false", 0),
    ("prune", 1),
    ("refine", 2),
    ("portray", 1),
];

/// Whether it is the file that holds the modes.
pub fn is_theory(source: &Source) -> bool {
    let marks = ["modeh(", "begin_bg", "begin_in_pos", "determination("];
    extension(source) == Some("b")
        || directives_in(&source.text).any(|it| marks.iter().any(|mark| it.starts_with(mark)))
}

fn extension(source: &Source) -> Option<&str> {
    Path::new(&source.name).extension()?.to_str()
}

pub fn list(sources: &[Arc<Source>], fetch: Fetch<'_>) -> Result<Listing, Diagnostics> {
    let mut aleph = Aleph::default();
    let (theories, rest): (Vec<_>, Vec<_>) = sources.iter().partition(|source| is_theory(source));
    let operators = Source::new("library(aleph)", OPERATORS);
    let origin = Place {
        source: Arc::clone(theories.first().unwrap_or(&&operators)),
        span: Span::default(),
    };
    let mut listing = Loader::new(&mut aleph, fetch)
        .load([&operators].into_iter().chain(theories).chain(rest))?;
    aleph.take_native_examples(&mut listing);
    let bias = aleph.bias(&listing, &origin);
    listing.warnings.append(&mut aleph.warnings);
    bias.declare(&aleph.examples, &origin, &mut listing);
    Ok(listing)
}

/// Where a mode may be used: `modeh`, `modeb`, or `mode` for both.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Head,
    Body,
    Either,
}

/// The clauses of `target` may call `called`.
struct Determination {
    target: Functor,
    called: Functor,
    place: Place,
}

#[derive(Default)]
struct Aleph {
    /// `pos` or `neg`, inside a section of examples.
    section: Option<&'static str>,
    examples: Vec<Statement>,
    modes: Vec<(Side, LocatedMode)>,
    determinations: Vec<Determination>,
    clause_length: Option<(u16, Place)>,
    depth: Option<(u16, Place)>,
    warnings: Vec<Diagnostic>,
}

impl Extension for Aleph {
    fn take_directive(&mut self, goal: TermRef<'_>, place: &Place) -> bool {
        let Some(functor) = goal.functor() else {
            return false;
        };
        let is_aleph = |file: TermRef<'_>| {
            file.root()
                .as_atom()
                .is_some_and(|it| matches!(it.as_str(), "aleph" | "aleph.pl"))
        };
        match (
            functor.name.as_str(),
            goal.arguments().collect_vec().as_slice(),
        ) {
            ("modeh", &[recall, literal]) => self.mode(Side::Head, recall, literal, place),
            ("modeb", &[recall, literal]) => self.mode(Side::Body, recall, literal, place),
            ("mode", &[recall, literal]) => self.mode(Side::Either, recall, literal, place),
            ("determination", &[target, called]) => {
                match indicated(target).zip(indicated(called)) {
                    Some((target, called)) => self.determinations.push(Determination {
                        target,
                        called,
                        place: place.clone(),
                    }),
                    None => self.warnings.push(malformed(
                        "determination(Target/Arity, Called/Arity)",
                        place.clone(),
                    )),
                }
            }
            ("set" | "aleph_set", &[key, value]) => self.set(key, value, place),
            ("begin_in_pos", []) => self.section = Some("pos"),
            ("begin_in_neg", []) => self.section = Some("neg"),
            ("begin_bg" | "end_bg" | "end_in_pos" | "end_in_neg", []) => self.section = None,
            ("aleph" | "aleph_read_all", []) | ("use_rendering", [_, ..]) => {}
            ("[|]" | "consult" | "ensure_loaded" | "use_module", &[file, ..]) if is_aleph(file) => {
            }
            (
                "lazy_evaluate" | "positive_only" | "commutative" | "symmetric" | "abducible",
                [_],
            ) => {
                self.warnings.push(skipped(
                    format_args!("`{}`", functor.name.as_str()),
                    place.clone(),
                ));
            }
            _ => return false,
        }
        true
    }

    fn take_clause(&mut self, clause: Statement) -> Option<Statement> {
        let place = clause.place();
        let name = clause
            .head()
            .functor()
            .map(|functor| (functor.name.as_str(), functor.arity));
        let sign = match extension(&place.source) {
            Some("f") => Some("pos"),
            Some("n") => Some("neg"),
            _ => self.section,
        };
        match (sign, name) {
            (Some(_), _) if clause.body().is_some() => {
                self.warnings.push(skipped("an example with a body", place))
            }
            (Some(sign), _) => {
                let term = Term::compound(Symbol::new(sign), [clause.term()]);
                self.examples.push(Statement::Derived { term, place });
            }
            (None, Some(("modeh" | "modeb" | "determination", 2))) => {
                _ = self.take_directive(clause.term(), &place)
            }
            (None, Some(hook)) if HOOKS.contains(&hook) && clause.body().is_some() => {
                self.warnings.push(skipped(
                    format_args!("a rule for Aleph's `{}`", hook.0),
                    place,
                ));
            }
            _ => return Some(clause),
        }
        None
    }
}

impl Aleph {
    fn mode(&mut self, side: Side, recall: TermRef<'_>, literal: TermRef<'_>, place: &Place) {
        let recall = read_recall(recall).unwrap_or(Recall::All);
        match read_mode(recall, literal) {
            Some(mode) => self.modes.push((
                side,
                LocatedMode {
                    mode,
                    place: place.clone(),
                },
            )),
            None => self.warnings.push(malformed(
                "modeb(Recall, name(+Type, -Type, #Type))",
                place.clone(),
            )),
        }
    }

    fn set(&mut self, key: TermRef<'_>, value: TermRef<'_>, place: &Place) {
        let key = key.root().as_atom().map(Symbol::as_str);
        match (
            key,
            small_number(value).map(|number| (number, place.clone())),
        ) {
            (Some("clauselength"), Some(length)) => self.clause_length = Some(length),
            (Some("i"), Some(depth)) => self.depth = Some(depth),
            (Some("clauselength" | "i") | None, _) => self
                .warnings
                .push(malformed("set(Name, Number)", place.clone())),
            (Some(key), _) => self.warnings.push(skipped(
                format_args!("Aleph's setting `{key}`"),
                place.clone(),
            )),
        }
    }

    /// A file may have Aleph's modes and native examples. Beside examples in Aleph's own form,
    /// `ex/1` and `nex/1` are background.
    fn take_native_examples(&mut self, listing: &mut Listing) {
        if !self.examples.is_empty() {
            return;
        }
        let renaming = [(POSITIVE, "pos"), (NEGATIVE, "neg")]
            .map(|(old, new)| (old.plain(), Functor::named(new, 1)));
        for (old, _) in renaming {
            let examples = listing.remove(old).into_iter();
            self.examples
                .extend(examples.map(|it| renamed(&it, renaming)));
        }
    }

    fn bias(&mut self, background: &Listing, origin: &Place) -> Bias {
        let positives = self
            .examples
            .iter()
            .filter(|it| it.term().functor() == Some(Functor::named("pos", 1)));
        let positives = positives
            .flat_map(|example| example.term().arguments())
            .map(TermRef::to_term)
            .collect_vec();
        let (mut heads, mut bodies) = self.allowed_modes(&positives);
        let or_default =
            |set: &Option<(u16, Place)>, default| set.clone().unwrap_or((default, origin.clone()));
        let length = or_default(&self.clause_length, DEFAULT_CLAUSE_LENGTH);
        let depth = or_default(&self.depth, DEFAULT_DEPTH);
        let declared = declared_modes(&heads, &bodies);
        if heads
            .iter()
            .chain(&bodies)
            .any(|it| it.mode.has(Role::Constant))
        {
            let found = constants::find(
                &background.compile().0,
                &declared,
                &positives,
                usize::from(depth.0) + 1,
            );
            let printer = Printer::new(&background.operators);
            heads = self.fill(heads, found.in_heads, printer);
            bodies = self.fill(bodies, found.in_bodies, printer);
        }
        let settings = [("max_clause_length", length), ("max_variable_depth", depth)];
        self.warnings.extend(self.determinations_without_modes());
        self.warnings.extend(self.misspelled_targets(&positives));
        let signature = |(_, LocatedMode { mode, place }): &(Side, LocatedMode)| {
            let marks = mode.placemarkers().iter();
            let variables = marks.filter(|it| it.role() != Role::Constant);
            Some(Signature {
                predicate: mode.predicate()?,
                arguments: variables.map(|it| it.of_type().to_term()).collect(),
                place: place.clone(),
            })
        };
        Bias {
            written: ForeignBias {
                modes: declared,
                types: self.modes.iter().filter_map(signature).collect(),
                directions: Vec::new(),
                determined: self.determinations.iter().map(|it| it.called).collect(),
            },
            heads,
            bodies,
            settings: settings
                .map(|(key, (value, place))| (key, value.into(), place))
                .into(),
        }
    }

    /// The modes for heads and for bodies. With no determination at all, every mode is allowed.
    fn allowed_modes(&mut self, positives: &[Term]) -> (Vec<LocatedMode>, Vec<LocatedMode>) {
        let pairs = self.determinations.iter().map(|it| (it.target, it.called));
        let (mut targets, called): (FxHashSet<_>, FxHashSet<_>) = pairs.unzip();
        targets.extend(
            positives
                .iter()
                .filter_map(|example| example.as_ref().functor()),
        );
        let mut heads = Vec::new();
        let mut bodies = Vec::new();
        for (side, located) in &self.modes {
            let Some(predicate) = located.mode.predicate() else {
                continue;
            };
            let is_head =
                *side == Side::Head || (*side == Side::Either && targets.contains(&predicate));
            let is_body = *side != Side::Head && (called.is_empty() || called.contains(&predicate));
            heads.extend(is_head.then(|| located.clone()));
            bodies.extend(is_body.then(|| located.clone()));
            if !is_head && !is_body {
                let message = format!(
                    "no determination allows {predicate} in a body, so this mode is never used"
                );
                let target = self
                    .determinations
                    .first()
                    .map_or(predicate, |it| it.target);
                let line = format!(":- determination({target}, {predicate}).");
                self.warnings.push(
                    Diagnostic::warning("unused_mode", message)
                        .at(located.place.clone())
                        .with_help(format!("add `{line}`"))
                        .with_fix(vec![Edit::adding(&located.place, &line)]),
                );
            }
        }
        (heads, bodies)
    }

    /// The determinations for a target that has no mode, and is nearly one that has. The examples
    /// tell which of the two is the slip.
    fn misspelled_targets(&self, positives: &[Term]) -> Vec<Diagnostic> {
        let modes = self.modes.iter().filter(|(side, _)| *side != Side::Body);
        let modes = modes
            .filter_map(|(_, it)| Some((it.mode.predicate()?, &it.place)))
            .collect_vec();
        let heads = modes.iter().map(|&(it, _)| it).collect_vec();
        let has_examples = |target| {
            let mut predicates = positives.iter().map(|it| it.as_ref().functor());
            predicates.contains(&Some(target))
        };
        let finding = |Determination { target, place, .. }: &Determination| {
            let namesake = modes.iter().find(|(it, _)| it.name == target.name);
            let name = target.name.as_str();
            let &(near, head) = namesake.or(mistyped(name, &modes, |(it, _)| it.name.as_str()))?;
            let message = format!("{target} has a determination and no `modeh`");
            let warning = Diagnostic::warning("determination_without_mode", message);
            Some(match has_examples(*target) && !has_examples(near) {
                true => warning
                    .at(head.clone())
                    .with_help(format!("this mode is for {near}, which has no examples"))
                    .with_fix(match near.name == target.name {
                        true => Fix::new(),
                        false => head.renaming(near.name.as_str(), name),
                    }),
                false => warning
                    .at(place.clone())
                    .with_help(format!("did you mean {near}?"))
                    .with_fix(place.renaming(&target.to_string(), &near.to_string())),
            })
        };
        let strays = self
            .determinations
            .iter()
            .filter(|it| !heads.contains(&it.target));
        strays
            .unique_by(|it| it.target)
            .filter_map(finding)
            .collect()
    }

    fn determinations_without_modes(&self) -> Vec<Diagnostic> {
        let predicates = |unwanted: Side| {
            let modes = self.modes.iter().filter(move |(side, _)| *side != unwanted);
            modes.filter_map(|(_, it)| it.mode.predicate())
        };
        let is_determined = |it: &Functor| self.determinations.iter().any(|d| d.called == *it);
        let finding = |Determination { called, place, .. }: &Determination| {
            let message =
                format!("{called} has a determination and no `modeb`, so no clause can call it");
            let warning = Diagnostic::warning("determination_without_mode", message);
            let warning = warning.at(place.clone());
            let unused = predicates(Side::Head).filter(|it| !is_determined(it));
            let head = self
                .modes
                .iter()
                .find(|(_, it)| it.mode.predicate() == Some(*called));
            match (
                head,
                misspelled(called.name.as_str(), unused, |it| it.name.as_str()),
            ) {
                (Some((_, head)), _) => {
                    let line = format!(":- {}.", head.place.text().replacen("modeh", "modeb", 1));
                    let fix = vec![Edit::adding(&head.place, &line)];
                    warning.with_help(format!("add `{line}`")).with_fix(fix)
                }
                (None, Some(near)) => warning
                    .with_help(format!("did you mean {near}?"))
                    .with_fix(place.renaming(&called.to_string(), &near.to_string())),
                (None, None) => warning.with_help(format!(
                    "add `:- modeb(*, {}).`, with `-` for each output",
                    goal_text(*called, (0..called.arity).map(|_| "+type"))
                )),
            }
        };
        let bodies: FxHashSet<_> = predicates(Side::Head).collect();
        let lacking = self
            .determinations
            .iter()
            .filter(|it| !bodies.contains(&it.called));
        lacking.unique_by(|it| it.called).map(finding).collect()
    }

    /// Replaces each mode that has `#` places by one copy for each tuple of its constants.
    fn fill(
        &mut self,
        modes: Vec<LocatedMode>,
        found: Vec<Found>,
        printer: Printer<'_>,
    ) -> Vec<LocatedMode> {
        let mut filled = Vec::new();
        for (LocatedMode { mode, place }, found) in modes.into_iter().zip(found) {
            let tuples = &found.tuples;
            if !mode.has(Role::Constant) {
                filled.push(LocatedMode { mode, place });
                continue;
            }
            let warn = |code, message: String| Diagnostic::warning(code, message).at(place.clone());
            if tuples.is_empty() {
                let message =
                    "the positive examples lead to no constant for `#`, so this mode is never used";
                let help = found.reason_for_none(printer);
                self.warnings
                    .push(warn("unused_mode", message.into()).with_help(help));
            } else if found.is_cut_short {
                let message = format!(
                    "the search for this mode's constants stopped after finding {}",
                    tuples.len()
                );
                self.warnings.push(
                    warn("many_constants", message).with_help("`rhoscope convert` lists them"),
                );
            }
            for constants in tuples {
                filled.push(LocatedMode {
                    mode: mode.with_constants(constants),
                    place: place.clone(),
                });
            }
        }
        filled
    }
}

fn read_recall(written: TermRef<'_>) -> Option<Recall> {
    if written.functor() == Some(Functor::named("*", 0)) {
        return Some(Recall::All);
    }
    let answers = u32::try_from(written.root().as_integer()?).ok()?;
    NonZeroU32::new(answers).map(Recall::AtMost)
}

/// Reads a literal in which `+type`, `-type` and `#type` stand at any depth. A bare variable is an
/// output of any type.
fn read_mode(recall: Recall, written: TermRef<'_>) -> Option<Mode> {
    let mut literal = vec![written.functor()?.token()];
    let mut marks = Vec::new();
    let mut rest = &written.tokens()[1..];
    while let Some((&token, after)) = rest.split_first() {
        let role = match token
            .as_functor()
            .map(|functor| (functor.name.as_str(), functor.arity))
        {
            Some(("+", 1)) => Some(Role::Input),
            Some(("-", 1)) => Some(Role::Output),
            Some(("#", 1)) => Some(Role::Constant),
            _ => None,
        };
        let of_type = role.map(|_| TermRef::first_of(after));
        rest = &after[of_type.map_or(0, |of_type| of_type.tokens().len())..];
        if role.is_none() && token.as_var().is_none() {
            literal.push(token);
            continue;
        }
        literal.push(Token::var(Var(marks.len() as u32)));
        let ground_type = of_type.filter(|of_type| of_type.is_ground());
        marks.push((role.unwrap_or(Role::Output), ground_type));
    }
    Some(Mode::new(
        literal.into_iter().collect(),
        number_placemarkers(&marks),
        recall,
    ))
}
