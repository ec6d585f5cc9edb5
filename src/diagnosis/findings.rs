//! From the repairs that worked to the causes: each is cut down to what its theory needs, the
//! cheapest are chosen, and those are tried once more as the user would write them.

use std::sync::Arc;

use itertools::Itertools;

use super::cause::Cause;
use super::doubts::{is_by_rote, serves_one_example, unbound_output};
use super::experiments::{Experiments, race};
use super::limits::Limit;
use super::repair::{Change, EXAMPLE_COST, LITERAL_COST, Repair, is_recursive, size};
use super::subject::{Searcher, Subject};
use super::trial::Trial;
use super::wording::{self, Suspects};
use super::{learner, look_alike};
use crate::coverage;
use crate::logic::{Clause, TermRef};
use crate::operators::properties::Limits;
use crate::problem::{ExampleId, Problem};
use crate::prolog::{Interrupt, Interrupted};
use crate::settings::Settings;

/// The most repairs that are reported, and how much more than the first the others may cost.
const MOST_REPORTED: usize = 3;
const MARGIN: u32 = 2 * LITERAL_COST;
/// A theory is trusted if it is wrong on at most one in so many examples.
pub const EXAMPLES_PER_MISTAKE: usize = 8;

/// A repair that works.
#[derive(Clone)]
pub struct Finding {
    /// Only what the theory needs.
    pub repair: Repair,
    /// The same changes, as generous as they were when the theory was found.
    generous: Repair,
    pub theory: Vec<Clause>,
    pub searcher: Searcher,
    /// The examples for each of which the theory has a clause of its own.
    exceptions: Vec<ExampleId>,
    /// A search under just this repair has found the theory.
    pub is_confirmed: bool,
}

impl Finding {
    /// `trial` has a solution of `problem`, which is what the repair `tried` has made.
    pub fn new(
        subject: &Subject<'_>,
        tried: &[Change],
        problem: &Arc<Problem>,
        trial: &Trial,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let theory = trial.solution.clone().unwrap_or_default();
        let settings = subject.settings(problem, tried, trial.searcher);
        let unraised = Settings {
            // Raising the depth may have changed the text.
            max_variable_depth: subject.context.settings.max_variable_depth,
            ..subject.settings(problem, &[], trial.searcher)
        };
        let needs = Needs {
            theory: &theory,
            problem,
            settings: &settings,
            interrupt,
        };
        let mut repair = Repair::new();
        let mut generous = Repair::new();
        for change in tried.iter().filter(|it| it.may_serve(&theory)) {
            let modes = |predicate| subject.context.problem.modes_as_used(predicate, &theory);
            repair.push(match *change {
                Change::Raise(limit, ample) => {
                    let current = limit.get(&unraised).unwrap_or(ample);
                    match needs.of(limit, current, ample)? {
                        needed if needed > current => Change::Raise(limit, needed),
                        _ => continue,
                    }
                }
                Change::Declare(predicate, _) => Change::Declare(predicate, modes(predicate)),
                Change::Redeclare(predicate, _) => Change::Redeclare(predicate, modes(predicate)),
                _ => change.clone(),
            });
            generous.push(change.clone());
        }
        let exceptions = serves_one_example(&theory, problem, &settings, interrupt)?;
        Ok(Self {
            repair,
            generous,
            exceptions: exceptions.into_iter().map(|(_, example)| example).collect(),
            theory,
            searcher: trial.searcher,
            is_confirmed: false,
        })
    }

    /// A theory that is known to be right under a repair, though no search has been run.
    pub fn untried(repair: Repair, theory: Vec<Clause>, searcher: Searcher) -> Self {
        Self {
            generous: repair.clone(),
            repair,
            theory,
            searcher,
            exceptions: Vec::new(),
            is_confirmed: false,
        }
    }

    /// The size of the repair and of its theory together.
    fn cost(&self) -> u32 {
        let constants = self.repair.iter().filter_map(|change| match change {
            Change::Allow(constant) => Some(constant),
            _ => None,
        });
        // With constants, any exception can be given a clause, and a clause about one object is
        // little better than an exception. Neither explains anything.
        let exceptions = constants
            .clone()
            .next()
            .map_or(0, |_| self.exceptions.len());
        let is_about_object =
            |clause: &&Clause| constants.clone().any(|it| it.is_object && it.is_in(clause));
        let special = exceptions.max(self.theory.iter().filter(is_about_object).count());
        let changes: u32 = self.repair.iter().map(Change::cost).sum();
        let shapes = clauses_of_shapes(&self.theory);
        size(&self.theory) + changes + EXAMPLE_COST * special.max(shapes) as u32
    }

    /// With enough literals, any one example can be ruled out by chance. So a repair that adds more
    /// than one to a clause costs this much more when it is weighed against blaming an example.
    fn stretch(&self, settings: &Settings) -> u32 {
        let next = u64::from(settings.max_clause_length) + 1;
        let is_far = |it: &Change| matches!(*it, Change::Raise(Limit::Length, to) if to > next);
        if self.repair.iter().any(is_far) {
            EXAMPLE_COST / 2
        } else {
            0
        }
    }

    /// Whether the theory has the look of the one that was meant.
    pub fn is_convincing(&self) -> bool {
        let names_object =
            |it: &Change| matches!(it, Change::Allow(constant) if constant.is_object);
        self.exceptions.is_empty()
            && !self.repair.iter().any(names_object)
            && clauses_of_shapes(&self.theory) == 0
    }

    fn sets_aside(&self) -> Vec<ExampleId> {
        self.repair.iter().filter_map(Change::example).collect()
    }
}

/// The clauses that, like `take(A,[B,C|D])`, relate none of their variables to another, and so tell
/// examples apart only by their shapes. The base case of a recursion may well do that.
fn clauses_of_shapes(theory: &[Clause]) -> usize {
    let is_of_shapes = |clause: &&Clause| {
        clause.variable_count() > 1 && clause.literals().flat_map(TermRef::variables).all_unique()
    };
    match is_recursive(theory) {
        true => 0,
        false => theory.iter().filter(is_of_shapes).count(),
    }
}

/// How much of each limit a theory takes.
struct Needs<'a> {
    theory: &'a [Clause],
    problem: &'a Arc<Problem>,
    /// Settings under which it is a solution.
    settings: &'a Settings,
    interrupt: &'a Interrupt,
}

impl Needs<'_> {
    /// The least value from `low` to `high` that allows the theory. `high` does.
    fn of(&self, limit: Limit, low: u64, high: u64) -> Result<u64, Interrupted> {
        // An exact count of inferences would not outlast the next edit of the background.
        let next = |value: &u64| match limit {
            Limit::Inferences => 10u64.checked_pow(value.max(&1).ilog10() + 1),
            _ => Some(value + 1),
        };
        for value in std::iter::successors(Some(low), next).take_while(|&it| it < high) {
            if self.is_allowed(&self.settings.with([&limit.at(value)]))? {
                return Ok(value);
            }
        }
        Ok(high)
    }

    fn is_allowed(&self, settings: &Settings) -> Result<bool, Interrupted> {
        let limits = Limits::of(self.problem, settings);
        let fits = |clause: &Clause| {
            clause.literals().count() <= settings.max_clause_length.into()
                && limits.as_ref().is_none_or(|limits| limits.allow(clause))
        };
        let proves_alike = [Limit::Fuel, Limit::Inferences]
            .iter()
            .all(|it| it.get(settings) == it.get(self.settings));
        let is_right = || coverage::is_right(self.theory, self.problem, settings, self.interrupt);
        Ok(self.theory.len() <= settings.max_clauses.into()
            && self.theory.iter().all(fits)
            && (proves_alike || is_right()?))
    }
}

/// The causes that the experiments have shown, the likeliest first.
pub fn causes(experiments: &Experiments<'_>, interrupt: &Interrupt) -> Vec<Cause> {
    let subject = experiments.subject;
    let chosen = choose(experiments);
    let mut causes = Vec::new();
    for finding in chosen {
        let interrupt = interrupt.allowing(interrupt.work_left() / 2);
        let examples = finding.sets_aside();
        causes.push(if finding.repair.is_empty() {
            learner::cause(subject, finding, &interrupt)
        } else if examples.is_empty() {
            wording::of_repair(subject, &confirmed(subject, finding, &interrupt))
        } else {
            let goals = |examples: &[ExampleId]| {
                let goals = examples
                    .iter()
                    .map(|it| &it.of(subject.context.problem).goal);
                goals.collect_vec()
            };
            // An example that is both positive and negative has a warning, which says it better.
            let rival = experiments.attempts.rival_of(&examples);
            let suspects = Suspects {
                rival: rival.filter(|it| goals(it) != goals(&examples)),
                look_alike: match examples[..] {
                    [example] => look_alike::of(
                        example,
                        subject,
                        &interrupt.allowing(interrupt.work_left() / 3),
                    ),
                    _ => None,
                },
                examples,
            };
            wording::of_examples(subject, &confirmed(subject, finding, &interrupt), &suspects)
        });
    }
    causes
}

/// Setting aside the few examples that a good theory gets wrong, if there is such a theory.
pub fn blame(experiments: &Experiments<'_>) -> Option<Finding> {
    let Experiments {
        subject, attempts, ..
    } = experiments;
    let attempt = attempts.cheapest().filter(|it| it.is_nearly_right())?;
    let is_sound = unbound_output(&attempt.theory, subject.context).is_none();
    let repair = attempt
        .mistakes
        .iter()
        .copied()
        .map(Change::SetAside)
        .collect();
    (is_sound && attempts.most_left_to_a_clause(attempt) < 2)
        .then(|| Finding::untried(repair, attempt.theory.clone(), subject.thorough()))
}

/// Whether a theory that is right on the blamed examples too is unlikely to have been missed: they
/// are few in a problem small enough to search deeply, or the higher limits were searched to the
/// end. While the problem as it is may have a solution, the theory must also have few clauses.
fn is_well_founded(blame: &Finding, experiments: &Experiments<'_>) -> bool {
    const FEW: usize = 3;
    const SMALL_PROBLEM: usize = 100;
    let problem = experiments.subject.context.problem;
    let count = blame.repair.len();
    let examples = problem.positives.len() + problem.negatives.len();
    if experiments.all[0].is_undecided() && 2 * blame.theory.len() + count > problem.positives.len()
    {
        return false;
    }
    count == 1
        || (count <= FEW && (EXAMPLES_PER_MISTAKE * count..=SMALL_PROBLEM).contains(&examples))
        || !experiments.are_limits_undecided()
}

/// The cheapest finding, and those of other kinds that cost little more.
fn choose(experiments: &Experiments<'_>) -> Vec<Finding> {
    let blame = blame(experiments).filter(|it| is_well_founded(it, experiments));
    // A search that was stopped may hold a solution that it has not returned yet.
    let right = experiments
        .attempts
        .best()
        .filter(|it| it.mistakes.is_empty());
    let right = right.map(|it| Finding::untried(Repair::new(), it.theory.clone(), None));
    // Constants can spell out any examples, which explains nothing.
    let is_idle = |it: &&Finding| {
        matches!(it.repair.first(), Some(Change::Allow(_)))
            && is_by_rote(&it.theory, experiments.subject.context.problem)
    };
    let findings = experiments.findings.iter().filter(|it| !is_idle(it));
    let all = findings.cloned().chain(right);
    let mut all = all.sorted_by_key(Finding::cost).collect_vec();
    if let Some(blame) = blame {
        let settings = experiments.subject.context.settings;
        let is_first = all
            .first()
            .is_none_or(|it| blame.cost() < it.cost() + it.stretch(settings));
        all.insert(usize::from(!is_first), blame);
    }
    let mut chosen: Vec<Finding> = Vec::new();
    for finding in all {
        let kind = |it: &Finding| it.repair.first().map(std::mem::discriminant);
        let is_wanted = chosen
            .first()
            .is_none_or(|first| match finding.sets_aside().as_slice() {
                // That the problem has a solution as it is must not go unsaid.
                [] if finding.repair.is_empty() => true,
                [] => finding.cost() <= first.cost() + MARGIN && !first.repair.is_empty(),
                // Examples are blamed second only if the first theory makes exceptions of them too.
                examples => examples.iter().all(|it| first.exceptions.contains(it)),
            });
        let is_new = |it: &Finding| kind(it) != kind(&finding) && it.theory != finding.theory;
        if is_wanted && chosen.len() < MOST_REPORTED && chosen.iter().all(is_new) {
            chosen.push(finding);
        }
    }
    chosen
}

/// The first of the repairs under which a searcher finds a solution, with that solution.
pub fn first_to_work(
    subject: &Subject<'_>,
    repairs: Vec<Repair>,
    searcher: Searcher,
    interrupt: &Interrupt,
) -> Option<(Repair, Trial)> {
    let trial = |repair: Repair| {
        let problem = subject.problem(&repair, interrupt)?;
        let trial = Trial::of(subject, &problem, &repair, searcher)?;
        Some((repair, trial))
    };
    let (mut repairs, trials): (Vec<_>, Vec<_>) = repairs.into_iter().filter_map(trial).unzip();
    let (index, trial) = race(trials, interrupt)?;
    Some((repairs.swap_remove(index), trial))
}

/// Tries a repair as it is to be written: with the user's own learner, and failing that with the
/// one that found its theory.
pub fn confirmed(subject: &Subject<'_>, finding: Finding, interrupt: &Interrupt) -> Finding {
    // A learner may need more room on its way to a theory than the theory itself does.
    let repairs = [finding.repair.clone(), finding.generous.clone()]
        .into_iter()
        .dedup();
    let searchers = [None, finding.searcher].into_iter().dedup();
    for (searcher, repair) in searchers.cartesian_product(repairs) {
        let interrupt = interrupt.allowing(interrupt.work_left() / 2);
        let Some((repair, mut trial)) = first_to_work(subject, vec![repair], searcher, &interrupt)
        else {
            continue;
        };
        trial.linger(&interrupt);
        let found = trial.solution.unwrap_or_default();
        // A larger theory would only be a second fault to explain.
        if size(&found) <= size(&finding.theory) || searcher == finding.searcher {
            let is_smaller =
                size(&found) <= size(&finding.theory) && finding.sets_aside().is_empty();
            return Finding {
                repair,
                theory: if is_smaller { found } else { finding.theory },
                searcher,
                is_confirmed: true,
                ..finding
            };
        }
    }
    finding
}
