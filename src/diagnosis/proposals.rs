//! The repairs that are worth trying. Each is generous, and may make several changes at once: its
//! theory then shows which of them were needed.

use std::slice;

use itertools::Itertools;
use strum::VariantArray;

use super::limits::Limit;
use super::repair::{Change, Repair};
use super::subject::Subject;
use crate::problem::{Editor, ExampleId, Mode, Problem, Role};
use crate::settings::{Required, Settings, set};

/// The most experiments of one kind.
const MOST_OF_A_KIND: usize = 5;

/// A repair to search under.
#[derive(Clone, PartialEq)]
pub struct Proposal {
    pub repair: Repair,
    /// Its share of the work, beside the others.
    pub weight: u64,
}

impl Proposal {
    pub fn new(repair: impl IntoIterator<Item = Change>, weight: u64) -> Self {
        Self {
            repair: repair.into_iter().collect(),
            weight,
        }
    }
}

/// Another learner, or more patience, may be all that it takes.
pub fn unrepaired() -> Proposal {
    Proposal::new([], 4)
}

pub fn all(subject: &Subject<'_>) -> Vec<Proposal> {
    let mut all = vec![unrepaired()];
    if subject.context.problem.has_examples() {
        all.extend(of_settings(subject));
    }
    if let Some(editor) = &subject.editor {
        all.splice(1..1, of_warnings(subject));
        all.extend(of_language(subject, editor));
        all.extend(of_loops(subject, editor));
    }
    all.extend(of_examples(subject));
    all
}

fn of_warnings(subject: &Subject<'_>) -> Vec<Proposal> {
    let warnings = subject.context.problem.warnings.iter().enumerate();
    let fixes = warnings.map(|(index, warning)| {
        let fixes = warning.fixes.iter();
        fixes.map(move |fix| Change::Mend(index, fix.clone()))
    });
    let likeliest = fixes
        .clone()
        .filter_map(|mut fixes| fixes.next())
        .collect_vec();
    let together = (likeliest.len() > 1).then(|| Proposal::new(likeliest, 4));
    let singly = fixes
        .flatten()
        .take(MOST_OF_A_KIND)
        .map(|it| Proposal::new([it], 4));
    singly.chain(together).collect()
}

fn raised(subject: &Subject<'_>, limit: Limit) -> Option<Change> {
    Some(Change::Raise(limit, limit.ample(subject.context.settings)?))
}

fn of_settings(subject: &Subject<'_>) -> Vec<Proposal> {
    let context = subject.context;
    let on_theories = Limit::VARIANTS
        .iter()
        .filter(|&&it| it != Limit::Inferences);
    let all_limits = on_theories.filter_map(|&limit| raised(subject, limit));
    let mut proposals = vec![Proposal::new(all_limits, 4)];
    if subject.loops || context.settings.max_inferences < Settings::default().max_inferences {
        proposals.push(Proposal::new(raised(subject, Limit::Inferences), 4));
    }
    if context.problem.is_recursive() {
        let fuel = Limit::Fuel
            .ample(context.settings)
            .map(|it| Change::Raise(Limit::Fuel, 4 * it));
        proposals.push(Proposal::new(fuel, 1));
    }
    if !context.settings.require.is_empty() {
        proposals.push(Proposal::new(
            [Change::Set(set::require(Required::default()))],
            4,
        ));
    }
    if context.setup.start.is_some() {
        proposals.push(Proposal::new([Change::DropStart], 4));
    }
    proposals
}

fn of_language(subject: &Subject<'_>, editor: &Editor) -> Vec<Proposal> {
    let problem = subject.context.problem;
    let slips = editor.slips.iter().take(MOST_OF_A_KIND);
    let mut proposals = slips
        .map(|it| Proposal::new([Change::Rename(it.clone())], 2))
        .collect_vec();

    let chunks = editor
        .undeclared
        .chunks(editor.undeclared.len().div_ceil(MOST_OF_A_KIND).max(1));
    let declare = |&predicate| Change::Declare(predicate, vec![Mode::open(predicate)]);
    proposals.extend(chunks.map(|chunk| Proposal::new(chunk.iter().map(declare), 2)));
    if editor.undeclared.len() > 1 {
        proposals.push(Proposal::new(editor.undeclared.iter().map(declare), 1));
    }

    proposals.extend(of_recursion(subject));

    let (objects, attributes): (Vec<_>, Vec<_>) = editor
        .constants
        .iter()
        .cloned()
        .partition(|it| it.is_object);
    proposals.push(Proposal::new(attributes.into_iter().map(Change::Allow), 3));
    proposals.push(Proposal::new(objects.into_iter().map(Change::Allow), 1));

    let bodies = problem.modes.bodies.iter().filter(|it| it.is_restrictive());
    let predicates = bodies.filter_map(Mode::predicate).unique();
    let of_background = predicates.filter(|&it| problem.background.route(it.token()).is_some());
    let redeclare = |predicate| Change::Redeclare(predicate, vec![Mode::open(predicate)]);
    proposals.push(Proposal::new(of_background.map(redeclare), 1));
    proposals.extend(of_inputs(problem));
    proposals
}

/// Fewer inputs with the same types, since the constants for `#` are found by following the types.
fn of_inputs(problem: &Problem) -> Option<Proposal> {
    let modes = &problem.modes.bodies;
    let redeclare = |mode: &Mode| {
        let predicate = mode.predicate()?;
        problem.background.route(predicate.token())?;
        (predicate.arity > 1 && !mode.has(Role::Constant))
            .then(|| Change::Redeclare(predicate, vec![mode.without_inputs()]))
    };
    let distinct = modes.iter().unique_by(|it| it.predicate());
    problem
        .modes
        .have_constants()
        .then(|| Proposal::new(distinct.filter_map(redeclare), 1))
}

pub fn of_recursion(subject: &Subject<'_>) -> Vec<Proposal> {
    // Fuel that was enough without recursion is seldom enough with it.
    let with_fuel = |mode| {
        [Change::Recurse(mode)]
            .into_iter()
            .chain(raised(subject, Limit::Fuel))
    };
    let modes = subject
        .context
        .problem
        .recursive_modes()
        .into_iter()
        .take(MOST_OF_A_KIND);
    modes
        .map(|mode| Proposal::new(with_fuel(mode), 3))
        .collect()
}

/// A call that does not end may be left-recursive.
fn of_loops(subject: &Subject<'_>, editor: &Editor) -> Vec<Proposal> {
    if !subject.loops {
        return Vec::new();
    }
    let tabled = editor
        .tablings
        .iter()
        .take(MOST_OF_A_KIND)
        .cloned()
        .map(Change::Table);
    let singly = tabled.clone().map(|it| Proposal::new([it], 4));
    let together = (editor.tablings.len() > 1).then(|| Proposal::new(tabled, 2));
    singly.chain(together).collect()
}

/// As in cross-validation, each of a few folds of the examples is left out in turn. If one example
/// is wrong, the search without its fold finds the theory, and the theory then points to it.
fn of_examples(subject: &Subject<'_>) -> Vec<Proposal> {
    let examples = ExampleId::all(subject.context.problem);
    let fold = |first| {
        examples
            .clone()
            .skip(first)
            .step_by(MOST_OF_A_KIND)
            .map(Change::SetAside)
    };
    match examples.clone().count() {
        ..4 => Vec::new(),
        _ => (0..MOST_OF_A_KIND)
            .map(|first| Proposal::new(fold(first), 1))
            .collect(),
    }
}

/// What to try once a repair has worked, in case a part of it is enough. `used` is the changes that
/// the theory had a use for.
pub fn narrower(tried: &[Change], used: &[Change]) -> Vec<Proposal> {
    let is_aside = |change: &Change| change.example().is_some();
    let parts: Vec<&[Change]> = match used {
        [] | [_] => Vec::new(),
        _ if used.iter().all(is_aside) => used.chunks(used.len().div_ceil(2)).collect(),
        [
            Change::Raise(..) | Change::Redeclare(..) | Change::Mend(..),
            ..,
        ] => {
            // A limit is tried with ample room again, and not with what this theory needed.
            let is_used = |it: &&Change| used.iter().any(|used| it.is_of_same_thing(used));
            tried.iter().filter(is_used).map(slice::from_ref).collect()
        }
        _ => Vec::new(),
    };
    parts
        .into_iter()
        .take(MOST_OF_A_KIND)
        .map(|it| Proposal::new(it.to_vec(), 2))
        .collect()
}
