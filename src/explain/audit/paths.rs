//! The properties of whole paths: the three kinds of completeness, and non-redundancy.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::{Fault, Finding, Quality};
use super::space::{ChildSet, Hypothesis, Space, cost};
use super::sweep::{Auditor, Checked};
use crate::logic::orderings::{self, Budget};
use crate::prolog::Interrupted;
use crate::search::ClauseCache;
use crate::settings::LiftKind;

/// A search for one path gives up after expanding this many hypotheses.
const MOST_EXPANSIONS: usize = 60;
/// A start theory of more clauses is not matched clause by clause.
const MOST_MATCHED: usize = 5;

/// Whether there is a path. `None` is undecided.
type Reach = Result<Option<bool>, Interrupted>;

/// Steps between hypotheses.
pub trait Graph {
    fn children(
        &self,
        parent: Hypothesis,
        space: &mut Space<'_>,
    ) -> Result<Rc<ChildSet>, Interrupted>;
}

/// Every step of the operator.
struct Unordered;

impl Graph for Unordered {
    fn children(
        &self,
        parent: Hypothesis,
        space: &mut Space<'_>,
    ) -> Result<Rc<ChildSet>, Interrupted> {
        space.children(parent)
    }
}

/// How a hypothesis stands towards the goal of a search for a path.
enum Progress {
    Arrived,
    /// Nothing beyond it can be the goal.
    DeadEnd,
    /// It may lead to the goal, at this estimated distance.
    OnTheWay(u32),
}

/// A best-first search for a path. It answers no only when every path has been followed to its end.
fn search(
    from: Hypothesis,
    graph: &impl Graph,
    space: &mut Space<'_>,
    mut progress: impl FnMut(Hypothesis, &mut Space<'_>) -> Result<Progress, Interrupted>,
) -> Reach {
    let mut pending = BinaryHeap::new();
    let mut seen = FxHashSet::from_iter([from]);
    let mut may_have_more = false;
    let mut new = vec![from];
    for _ in 0..MOST_EXPANSIONS {
        for hypothesis in new {
            match progress(hypothesis, space)? {
                Progress::Arrived => return Ok(Some(true)),
                Progress::DeadEnd => {}
                Progress::OnTheWay(distance) => {
                    pending.push((Reverse(distance), seen.len(), hypothesis))
                }
            }
        }
        let Some((.., parent)) = pending.pop() else {
            return Ok((!may_have_more).then_some(false));
        };
        let children = graph.children(parent, space)?;
        may_have_more |= children.may_have_more;
        new = children
            .list
            .iter()
            .copied()
            .filter(|&child| seen.insert(child))
            .collect();
    }
    Ok(None)
}

/// Only a hypothesis that precedes the goal can lead to it.
fn towards(
    goal: Hypothesis,
    at: Hypothesis,
    space: &mut Space<'_>,
) -> Result<Progress, Interrupted> {
    let size = space.size(at);
    let wanted = space.size(goal);
    Ok(match space.precedes(at, goal)? {
        Some(false) => Progress::DeadEnd,
        _ => Progress::OnTheWay(size.abs_diff(wanted) + size.saturating_sub(wanted)),
    })
}

/// Paths in one graph, with what has been learnt of them.
#[derive(Default)]
pub struct Paths {
    /// Pairs in which the first is known to lead to an equivalent of the second.
    known: FxHashSet<(Hypothesis, Hypothesis)>,
    /// The examples that each gets wrong, or `None` if it has a fault that no step can mend.
    mistakes: FxHashMap<Hypothesis, Option<FixedBitSet>>,
    cache: Option<ClauseCache>,
    pub undecided: usize,
}

impl Paths {
    /// Whether steps lead to an equivalent of `goal`.
    fn reach(
        &mut self,
        from: Hypothesis,
        goal: Hypothesis,
        graph: &impl Graph,
        space: &mut Space<'_>,
    ) -> Reach {
        let reach = search(from, graph, space, |at, space| {
            let has_arrived = self.known.contains(&(at, goal)) || space.are_equivalent(at, goal)?;
            if has_arrived {
                Ok(Progress::Arrived)
            } else {
                towards(goal, at, space)
            }
        })?;
        self.known
            .extend((reach == Some(true)).then_some((from, goal)));
        Ok(reach)
    }

    /// Whether steps lead to a hypothesis that makes no mistake which `goal` does not make.
    fn reach_as_good(
        &mut self,
        from: Hypothesis,
        goal: Hypothesis,
        graph: &impl Graph,
        space: &mut Space<'_>,
    ) -> Reach {
        let Some(allowed) = self.mistakes(goal, space)? else {
            return Ok(Some(true));
        };
        search(from, graph, space, |at, space| {
            let Some(mistakes) = self.mistakes(at, space)? else {
                return Ok(Progress::DeadEnd);
            };
            Ok(match mistakes.difference_count(&allowed) {
                0 => Progress::Arrived,
                // The way to the goal itself is tried first.
                _ if space.precedes(at, goal)? == Some(true) => Progress::OnTheWay(space.size(at)),
                more => Progress::OnTheWay(space.size(at) + space.size(goal) + more as u32),
            })
        })
    }

    fn mistakes(
        &mut self,
        hypothesis: Hypothesis,
        space: &mut Space<'_>,
    ) -> Result<Option<FixedBitSet>, Interrupted> {
        space.allowance.spend(cost::LOOK_UP)?;
        if let Some(known) = self.mistakes.get(&hypothesis) {
            return Ok(known.clone());
        }
        let cache = self
            .cache
            .get_or_insert_with(|| ClauseCache::new(space.setup));
        let cover = cache.cover(space.theory(hypothesis), &space.allowance.interrupt)?;
        space.allowance.spend(cost::PROOF * cover.iter().count())?;
        let is_upward = space.setup.settings.steps.is_upward;
        let is_lost = cover
            .mistakes()
            .any(|(example, _)| example.is_positive() != is_upward);
        let wrong = cover
            .iter()
            .positions(|(example, answer)| !example.is_right(answer));
        Ok(self
            .mistakes
            .entry(hypothesis)
            .or_insert((!is_lost).then(|| wrong.collect()))
            .clone())
    }

    /// Whether it is certain that `from` and `goal` refute `quality`, which is about pairs.
    pub fn refutes(
        &mut self,
        quality: Quality,
        [from, goal]: [Hypothesis; 2],
        graph: &impl Graph,
        space: &mut Space<'_>,
    ) -> Result<bool, Interrupted> {
        let is_about_examples = quality == Quality::SolutionComplete;
        if is_about_examples
            && (self.mistakes(goal, space)?.is_none() || self.mistakes(from, space)?.is_none())
        {
            return Ok(false);
        }
        if !space.strictly_precedes(from, goal)? {
            return Ok(false);
        }
        let reach = if is_about_examples {
            self.reach_as_good(from, goal, graph, space)?
        } else {
            self.reach(from, goal, graph, space)?
        };
        self.undecided += usize::from(reach.is_none());
        Ok(reach == Some(false))
    }

    /// The first pair with the last hypothesis in it that refutes `quality`. Pairs close in size
    /// come first, so that the search for a longer path can stop where it meets a known one.
    pub fn refuting_pair(
        &mut self,
        quality: Quality,
        hypotheses: &[Hypothesis],
        graph: &impl Graph,
        space: &mut Space<'_>,
    ) -> Result<Option<[Hypothesis; 2]>, Interrupted> {
        let Some((&new, earlier)) = hypotheses.split_last() else {
            return Ok(None);
        };
        if quality == Quality::SolutionComplete && self.mistakes(new, space)?.is_none() {
            return Ok(None);
        }
        for pair in earlier
            .iter()
            .rev()
            .flat_map(|&old| [[old, new], [new, old]])
        {
            if self.refutes(quality, pair, graph, space)? {
                return Ok(Some(pair));
            }
        }
        Ok(None)
    }
}

impl Auditor<'_> {
    pub(super) fn complete(&mut self) -> Result<Finding, Interrupted> {
        self.sweep_pairs(Quality::Complete, Fault::Unreached)
    }

    /// With no examples, every hypothesis does as well as any other.
    pub(super) fn solution_complete(&mut self) -> Result<Finding, Interrupted> {
        self.sweep_pairs(Quality::SolutionComplete, Fault::Unmatched)
    }

    fn sweep_pairs(&mut self, quality: Quality, fault: Fault) -> Result<Finding, Interrupted> {
        let mut paths = Paths::default();
        let mut finding = self.sweep(quality, |space, hypotheses| {
            let pair = paths.refuting_pair(quality, hypotheses, &Unordered, space)?;
            Ok(pair.map(|pair| space.counterexample(fault, &pair)))
        })?;
        finding.extent.undecided = paths.undecided;
        Ok(finding)
    }

    /// Whether every hypothesis is reached from a top. The paper has one top. With declarations the
    /// tops are the start theories. In the laboratory, where most orderings have no single top, a
    /// top is any hypothesis that no earlier one precedes.
    pub(super) fn weakly_complete(&mut self) -> Result<Finding, Interrupted> {
        let is_declared = self.subject.signature.is_none();
        let starts = if is_declared {
            self.subject.starts()
        } else {
            Vec::new()
        };
        let mut tops = starts
            .iter()
            .map(|theory| self.space.hypothesis(theory))
            .collect_vec();
        let keeps_clauses =
            is_declared && self.subject.setup.settings.lift.kind == LiftKind::Replace;
        let mut paths = Paths::default();
        let mut finding = self.sweep(Quality::WeaklyComplete, |space, hypotheses| -> Checked {
            let &[.., goal] = hypotheses else {
                return Ok(None);
            };
            let mut nearest = None;
            let mut is_certain = true;
            for &top in &tops {
                if space.precedes(top, goal)? == Some(true)
                    && (!keeps_clauses || matches_clause_by_clause(top, goal, space))
                {
                    match paths.reach(top, goal, &Unordered, space)? {
                        Some(true) => return Ok(None),
                        reach => {
                            nearest = nearest.or(Some(top));
                            is_certain &= reach.is_some();
                        }
                    }
                }
            }
            tops.extend((nearest.is_none() && !is_declared).then_some(goal));
            paths.undecided += usize::from(!is_certain);
            Ok(nearest
                .filter(|_| is_certain)
                .map(|top| space.counterexample(Fault::Lost, &[top, goal])))
        })?;
        finding.extent.undecided = paths.undecided;
        Ok(finding)
    }

    /// Whether each hypothesis is reached along one path only. It is enough to check that of any
    /// two parents of a hypothesis, one leads to the other.
    pub(super) fn non_redundant(&mut self) -> Result<Finding, Interrupted> {
        let mut parents = FxHashMap::<_, Vec<_>>::default();
        let mut undecided = 0;
        let mut finding = self.sweep(Quality::NonRedundant, |space, hypotheses| {
            let &[.., parent] = hypotheses else {
                return Ok(None);
            };
            for &child in &space.children(parent)?.list {
                let others = parents.entry(child).or_default();
                for &other in others.iter() {
                    match [
                        leads_to(other, parent, space)?,
                        leads_to(parent, other, space)?,
                    ] {
                        [Some(false), Some(false)] => {
                            return Ok(Some(
                                space.counterexample(Fault::Shared, &[other, parent, child]),
                            ));
                        }
                        reaches => undecided += usize::from(!reaches.contains(&Some(true))),
                    }
                }
                others.push(parent);
            }
            Ok(None)
        })?;
        finding.extent.undecided = undecided;
        Ok(finding)
    }
}

/// Whether steps lead to `goal` itself.
fn leads_to(from: Hypothesis, goal: Hypothesis, space: &mut Space<'_>) -> Reach {
    search(from, &Unordered, space, |at, space| {
        if at == goal {
            Ok(Progress::Arrived)
        } else {
            towards(goal, at, space)
        }
    })
}

/// Whether `theory` has one clause below each clause of `start`, and no other.
fn matches_clause_by_clause(start: Hypothesis, theory: Hypothesis, space: &Space<'_>) -> bool {
    let start = space.clauses(start);
    let theory = space.clauses(theory);
    let subsumes =
        |(ours, theirs)| orderings::subsumes(ours, theirs, &mut Budget::default()).is_yes();
    start.len() == theory.len()
        && start.len() <= MOST_MATCHED
        && theory
            .iter()
            .permutations(theory.len())
            .any(|theory| start.iter().zip(theory).all(subsumes))
}
