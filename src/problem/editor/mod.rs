//! Changes to a problem, written in the dialect of its own files. The diagnosis tries them.

mod constants;
mod likely_modes;
mod modes;
mod slips;
mod values;

use std::sync::Arc;

use itertools::Itertools;

pub use self::constants::Constant;
pub use self::slips::Slip;
use super::checks::Checker;
use super::foreign::{aleph, popper};
use super::format::Format;
use super::listing::{ForeignBias, Statement};
use super::vocabulary::{
    Declaration, LIMITS, LITERAL, NEGATIVE, POSITIVE, SETTING, TERM_RULE, UNTYPED_LITERAL,
};
use super::{Dialect, ExampleId, Problem, WrittenSetting, goals, native};
use crate::logic::{Functor, FxIndexSet, Symbol};
use crate::syntax::{Edit, Place, Source, Span};

/// In a larger background, only so many predicates are looked at.
const MAX_PREDICATES: usize = 200;
/// A literal with more arguments has too many ways to fill them.
const MAX_ARITY: u16 = 5;

/// Knows where each part of a problem is written, and what its background has to offer.
pub struct Editor {
    format: Format,
    foreign: ForeignBias,
    settings: Vec<WrittenSetting>,
    /// The sentence after which new declarations go.
    last_declaration: Place,
    /// The predicate that declares a literal: `backliteral/3`, or `backliteral/2` with no types.
    literal: Functor,
    term_rule: Symbol,
    setting: Symbol,
    /// The positive examples, then the negative ones.
    examples: Vec<Place>,
    positives: usize,
    /// The predicates that a body may have, and those that `prolog_predicate` lets it call.
    declared: Vec<Functor>,
    routed: Vec<Functor>,
    /// The predicates to be learned.
    targets: Vec<Functor>,
    /// The background's predicates that no body may have, those that nothing else calls first.
    pub undeclared: Vec<Functor>,
    /// A `table` directive for each recursive predicate that a body may come to call.
    pub tablings: Vec<Edit>,
    pub slips: Vec<Slip>,
    pub constants: Vec<Constant>,
}

impl Editor {
    /// Reads the problem's files again. `None` if it has none.
    pub fn new(problem: &Problem) -> Option<Self> {
        native::inspect(&problem.sources, Self::of).ok()?.1
    }

    fn of(checker: &Checker<'_>) -> Option<Self> {
        let Checker {
            problem, listing, ..
        } = *checker;
        let is_untyped = problem.dialect == Dialect::Untyped
            || checker.origins(UNTYPED_LITERAL).next().is_some();
        let literal = if is_untyped { UNTYPED_LITERAL } else { LITERAL };
        let starts = checker.starts();
        let origins = starts.iter().map(|&(_, origin)| origin);
        let last = origins.chain(checker.origins(literal)).last();
        let examples = checker.origins(POSITIVE).chain(checker.origins(NEGATIVE));
        let goals = checker
            .body_goals()
            .flat_map(|(goal, _)| goals::calls(goal));
        let declared = goals.map(|call| call.predicate).unique().collect_vec();
        let targets = checker.targets();
        let heads = problem
            .declared_starts()
            .filter_map(|it| it.clause.head().functor());
        let reached = goals::reached(listing, declared.iter().copied());
        let mut editor = Self {
            format: checker.format,
            foreign: listing.foreign.clone().unwrap_or_default(),
            settings: problem.settings.clone(),
            last_declaration: match last {
                Some(declaration) => declaration.place(),
                None => end_of(main_source(problem)?),
            },
            literal: literal.functor(listing),
            term_rule: TERM_RULE.functor(listing).name,
            setting: SETTING.functor(listing).name,
            examples: examples.map(Statement::place).collect(),
            positives: problem.positives.len(),
            routed: checker.background_predicates().collect(),
            targets: heads.unique().collect(),
            undeclared: undeclared(checker, |it| {
                !declared.contains(it) && !targets.contains(it)
            }),
            tablings: tablings(checker, &reached),
            slips: slips::find(checker, &reached),
            constants: Vec::new(),
            declared,
        };
        editor.constants = editor.find_constants(checker);
        Some(editor)
    }

    fn place_of(&self, example: ExampleId) -> &Place {
        &self.examples[match example {
            ExampleId::Positive(index) => index as usize,
            ExampleId::Negative(index) => self.positives + index as usize,
        }]
    }

    /// `None` for an example that a rule or a directive makes.
    pub fn removing(&self, example: ExampleId) -> Option<Edit> {
        Edit::rewriting(self.place_of(example), "")
    }

    /// A setting as Aleph or Popper has it, such as `max_body(3)`.
    pub fn foreign_setting(&self, key: &str, value: &str) -> Option<String> {
        Some(match (self.format, key) {
            (Format::Popper, "max_vars" | "max_clauses") => format!("{key}({value})"),
            (Format::Popper, "max_clause_length") => {
                format!("max_body({})", value.parse::<u16>().ok()?.checked_sub(1)?)
            }
            (Format::Aleph, "max_clause_length") => format!("set(clauselength,{value})"),
            (Format::Aleph, "max_variable_depth") => format!("set(i,{value})"),
            _ => return None,
        })
    }

    /// `None` for a setting that the dialect can't express.
    pub fn setting(&self, key: &str, value: &str) -> Option<Edit> {
        let goal = match self.format {
            Format::Native => format!("{}({key},{value})", self.setting.as_str()),
            Format::Popper | Format::Aleph => self.foreign_setting(key, value)?,
        };
        let written = self.settings.iter().find(|it| it.key == key);
        let place = written
            .map(|it| &it.place)
            .filter(|it| !it.text().is_empty());
        // `max_clauses(2)` is the usual form, and only the long one can overrule another.
        let goal = match LIMITS.iter().any(|it| it.name == key) && self.format == Format::Native {
            true if place.is_none_or(|it| it.text().starts_with(key)) => format!("{key}({value})"),
            _ => goal,
        };
        let sentence = match self.format {
            Format::Aleph => format!(":- {goal}."),
            _ => format!("{goal}."),
        };
        Some(match place {
            Some(place) if self.format == Format::Aleph => Edit::replacing(place.clone(), goal),
            Some(place) => Edit::rewriting(place, &sentence)
                .or_else(|| (self.format == Format::Native).then(|| self.adding(&sentence)))?,
            None => self.adding(&sentence),
        })
    }

    fn adding(&self, line: &str) -> Edit {
        Edit::adding(&self.last_declaration, line)
    }
}

/// The source that holds the declarations, or should.
fn main_source(problem: &Problem) -> Option<&Arc<Source>> {
    let mut sources = problem.sources.iter();
    let foreign = sources.find(|it| popper::is_bias(it) || aleph::is_theory(it));
    foreign.or(problem.sources.first())
}

/// A place after which [`Edit::adding`] adds to the end of the source.
fn end_of(source: &Arc<Source>) -> Place {
    Place {
        source: Arc::clone(source),
        span: Span::default(),
    }
}

/// The predicates that could be literals. That leaves out the source of a learner pasted into the
/// file, which reads the declarations or calls what we lack.
fn undeclared(checker: &Checker<'_>, is_free: impl Fn(&Functor) -> bool) -> Vec<Functor> {
    let listing = checker.listing;
    let declarations = Declaration::all()
        .map(|it| it.functor(listing))
        .collect_vec();
    let is_usable =
        |it: &Functor| !declarations.contains(it) && checker.problem.background.defines(*it);
    let candidates = listing
        .predicates()
        .filter(|it| listing.defines(*it) && it.arity <= MAX_ARITY && it.arity > 0 && is_free(it))
        .take(MAX_PREDICATES)
        .filter(|&it| goals::reached(listing, [it]).iter().all(is_usable));
    let rules = listing
        .statements()
        .filter_map(|it| Some((it.head().functor(), it.body()?)));
    let helpers: FxIndexSet<_> = rules
        .flat_map(|(head, body)| {
            goals::calls(body)
                .into_iter()
                .filter(move |it| Some(it.predicate) != head)
        })
        .map(|call| call.predicate)
        .collect();
    candidates
        .sorted_by_key(|it| helpers.contains(it))
        .collect()
}

fn tablings(checker: &Checker<'_>, reached: &FxIndexSet<Functor>) -> Vec<Edit> {
    let listing = checker.listing;
    let tabling = |&predicate: &Functor| {
        let bodies = listing.clauses(predicate).filter_map(Statement::body);
        let called = bodies.flat_map(goals::calls).map(|call| call.predicate);
        goals::reached(listing, called).get(&predicate)?;
        let Statement::Written(first) = listing.clauses(predicate).next()? else {
            return None;
        };
        Some(Edit::prefixing(
            &first.place(),
            &format!(":- table {predicate}."),
        ))
    };
    reached
        .iter()
        .take(MAX_PREDICATES)
        .filter_map(tabling)
        .collect()
}
