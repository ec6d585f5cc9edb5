//! The properties of paths under an ordering of literal occurrences. Its store grows with the tree,
//! so there is one operator for each order of expansion, and the audit grows many trees.

use std::mem;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::{Counterexample, Extent, Fault, Finding, Quality, Replay};
use super::paths::{Graph, Paths};
use super::space::{ChildSet, Hypothesis, Space, cost, restart_from};
use super::sweep::{Auditor, Checked};
use crate::logic::{Clause, FxIndexSet, TermRef};
use crate::operators::ClauseId;
use crate::operators::properties::as_run;
use crate::prolog::Interrupted;
use crate::search::{Driver, NodeId, Setup, Theory};

/// The trees of one size get one part in this many of the allowance. So a small tree, in which a
/// bad order is rare, is tried in many orders.
const SHARES: usize = 6;
const FEWEST_RUNS: usize = 4;
/// Trees are costly to grow, so these checks get this many times the usual allowance.
const ALLOWANCES: usize = 3;

/// One tree, as far as it was grown. It holds the nodes that were kept, oldest first.
#[derive(Default)]
struct Run {
    nodes: Vec<Node>,
    /// The places of the nodes that were expanded, in order.
    expanded: Vec<usize>,
    children: FxHashMap<Hypothesis, Rc<ChildSet>>,
}

struct Node {
    id: NodeId,
    theory: Theory,
    hypothesis: Hypothesis,
    parent: Option<Hypothesis>,
    /// A number for each clause, by which two nodes with the same theory are recognised.
    identity: Vec<usize>,
    is_expanded: bool,
}

impl Graph for Run {
    fn children(&self, parent: Hypothesis, _: &mut Space<'_>) -> Result<Rc<ChildSet>, Interrupted> {
        Ok(self.children.get(&parent).cloned().unwrap_or_else(|| {
            Rc::new(ChildSet {
                list: Vec::new(),
                may_have_more: true,
            })
        }))
    }
}

impl Run {
    fn has(&self, hypothesis: Hypothesis) -> bool {
        self.nodes.iter().any(|node| node.hypothesis == hypothesis)
    }

    /// Whether no further expansion can make `goal`. No step makes a theory smaller.
    fn has_lost(&self, goal: Hypothesis, space: &mut Space<'_>) -> Result<bool, Interrupted> {
        for node in self.nodes.iter().filter(|node| !node.is_expanded) {
            if space.size(node.hypothesis) <= space.size(goal)
                && space.precedes(node.hypothesis, goal)? != Some(false)
            {
                return Ok(false);
            }
        }
        Ok(!self.has(goal))
    }

    /// The parents of the first theory that was made twice, and that theory.
    fn repeat(&self) -> Option<[Hypothesis; 3]> {
        let mut first = FxHashMap::default();
        self.nodes.iter().find_map(|node| {
            let earlier: &Node = first.insert(&node.identity, node)?;
            Some([earlier.parent?, node.parent?, node.hypothesis])
        })
    }
}

/// Grows trees from one start theory, in chosen orders of expansion.
struct TreeBuilder {
    setup: Arc<Setup>,
    driver: Driver,
    identities: FxIndexSet<Clause>,
    /// The hypothesis and the identity of each theory that has been met.
    known: FxHashMap<Theory, (Hypothesis, Vec<usize>)>,
}

impl TreeBuilder {
    fn new(driver: Driver) -> Self {
        Self {
            setup: Arc::clone(driver.setup()),
            driver,
            identities: FxIndexSet::default(),
            known: FxHashMap::default(),
        }
    }

    /// Expands the node that `choose` picks, by its place, until it picks none.
    fn grow(
        &mut self,
        top: &Theory,
        space: &mut Space<'_>,
        mut choose: impl FnMut(&[Node], &Space<'_>) -> Option<usize>,
    ) -> Result<Run, Interrupted> {
        let id = restart_from(&mut self.driver, top.clone(), &space.allowance.interrupt)?;
        let mut run = Run {
            nodes: vec![self.node(id, top.clone(), None, space)],
            ..Run::default()
        };
        while let Some(place) = choose(&run.nodes, space) {
            let Node {
                id,
                hypothesis: parent,
                ..
            } = run.nodes[place];
            self.driver.expand(id, &space.allowance.interrupt)?;
            run.nodes[place].is_expanded = true;
            run.expanded.push(place);
            let shared = Arc::clone(self.driver.shared());
            let search = shared.read();
            let tree = search.tree();
            space
                .allowance
                .spend(cost::CHILD * (1 + tree.children(id).count()))?;
            // A theory that stands twice in the tree has the children of both.
            let mut list = run
                .children
                .get(&parent)
                .map(|known| known.list.clone())
                .unwrap_or_default();
            for child in tree
                .children(id)
                .filter(|&child| tree.judgement(child).verdict().is_kept())
            {
                let node = self.node(child, tree.theory(child).to_vec(), Some(parent), space);
                list.push(node.hypothesis);
                run.nodes.push(node);
            }
            run.children.insert(
                parent,
                Rc::new(ChildSet {
                    list,
                    may_have_more: search.has_abandoned(),
                }),
            );
        }
        Ok(run)
    }

    fn node(
        &mut self,
        id: NodeId,
        theory: Theory,
        parent: Option<Hypothesis>,
        space: &mut Space<'_>,
    ) -> Node {
        let (hypothesis, identity) = self.known.entry(theory.clone()).or_insert_with(|| {
            let typed = theory
                .iter()
                .map(|&clause| self.setup.clauses.get(clause))
                .collect_vec();
            let identify = |&clause: &ClauseId| {
                self.identities
                    .insert_full(by_occurrences(clause, &self.setup))
                    .0
            };
            (
                space.hypothesis(&typed),
                theory.iter().map(identify).collect(),
            )
        });
        Node {
            id,
            hypothesis: *hypothesis,
            identity: identity.clone(),
            theory,
            parent,
            is_expanded: false,
        }
    }

    /// The whole tree up to a size: oldest node first, or else in a seeded random order.
    fn whole(
        &mut self,
        top: &Theory,
        size: u32,
        seed: Option<u64>,
        space: &mut Space<'_>,
    ) -> Result<Run, Interrupted> {
        let mut random = seed.map(fastrand::Rng::with_seed);
        let mut waiting = Vec::new();
        let mut met = 0;
        self.grow(top, space, |nodes, space| {
            waiting.extend(
                (met..nodes.len()).filter(|&place| space.size(nodes[place].hypothesis) <= size),
            );
            met = nodes.len();
            let count = Some(waiting.len()).filter(|&count| count > 0)?;
            Some(waiting.remove(random.as_mut().map_or(0, |random| random.usize(..count))))
        })
    }

    /// Leaves out every expansion without which the tree still `shows` the fault.
    fn replay(
        &mut self,
        mut run: Run,
        space: &mut Space<'_>,
        mut shows: impl FnMut(&Run, &mut Space<'_>) -> Result<bool, Interrupted>,
    ) -> Replay {
        let top = run.nodes[0].theory.clone();
        let order = |run: &Run| {
            run.expanded
                .iter()
                .map(|&place| run.nodes[place].theory.clone())
                .collect_vec()
        };
        for left_out in order(&run).iter().rev() {
            let mut rest = order(&run).into_iter().filter(|theory| theory != left_out);
            let shorter = self.grow(&top, space, |nodes, _| {
                rest.find_map(|theory| {
                    nodes
                        .iter()
                        .position(|node| !node.is_expanded && node.theory == theory)
                })
            });
            match shorter.and_then(|shorter| Ok(shows(&shorter, space)?.then_some(shorter))) {
                Ok(Some(shorter)) => run = shorter,
                Ok(None) => {}
                // A longer replay shows the fault all the same.
                Err(Interrupted) => break,
            }
        }
        let expansions = run
            .expanded
            .iter()
            .map(|&place| run.nodes[place].id)
            .collect();
        Replay {
            start: self.setup.clauses_of(&top),
            expansions,
        }
    }

    /// Looks for a fault in one tree. `expected` is what the steps reach with no order, smallest
    /// first.
    fn check(
        &mut self,
        quality: Quality,
        run: Run,
        expected: &[Hypothesis],
        space: &mut Space<'_>,
    ) -> Checked {
        let (fault, hypotheses, replay) = match quality {
            Quality::WeaklyComplete => {
                let made: FxHashSet<_> = run.nodes.iter().map(|node| node.hypothesis).collect();
                let Some(&lost) = expected.iter().find(|it| !made.contains(it)) else {
                    return Ok(None);
                };
                (
                    Fault::Lost,
                    vec![expected[0], lost],
                    self.replay(run, space, |run, space| run.has_lost(lost, space)),
                )
            }
            Quality::NonRedundant => {
                let Some(repeat) = run.repeat() else {
                    return Ok(None);
                };
                (
                    Fault::Shared,
                    repeat.to_vec(),
                    self.replay(run, space, |run, _| Ok(run.repeat() == Some(repeat))),
                )
            }
            _ => {
                let made = expected
                    .iter()
                    .copied()
                    .filter(|&it| run.has(it))
                    .collect_vec();
                let mut paths = Paths::default();
                let mut pairs = (1..=made.len())
                    .map(|count| paths.refuting_pair(quality, &made[..count], &run, space));
                let Some(pair) = pairs.find_map(Result::transpose).transpose()? else {
                    return Ok(None);
                };
                let replay = self.replay(run, space, |run, space| {
                    Paths::default().refutes(quality, pair, run, space)
                });
                (
                    if quality == Quality::Complete {
                        Fault::Unreached
                    } else {
                        Fault::Unmatched
                    },
                    pair.to_vec(),
                    replay,
                )
            }
        };
        Ok(Some(Counterexample {
            replay: Some(replay),
            ..space.counterexample(fault, &hypotheses)
        }))
    }
}

impl Auditor<'_> {
    /// Checks a property of paths by growing trees from each start theory, size by size.
    pub(super) fn under_order(
        &mut self,
        quality: Quality,
        setup: &Arc<Setup>,
    ) -> Result<Finding, Interrupted> {
        let mut builder = TreeBuilder::new(self.subject.driver(setup));
        let starts = self.subject.starts();
        let space = &mut self.space;
        let largest = self.bound.size;
        space.allowance = self.bound.allowance(self.interrupt);
        space.allowance.work *= ALLOWANCES;
        // Nearly any tree shows a fault of completeness between two of its nodes, but a lost or a
        // repeated theory shows only in some orders of expansion.
        let needs_many_runs = matches!(quality, Quality::WeaklyComplete | Quality::NonRedundant);
        let share = if needs_many_runs {
            space.allowance.work / SHARES / starts.len().max(1)
        } else {
            0
        };
        let mut extent = Extent::default();
        let mut counts = vec![0; starts.len()];
        let mut sweep = || -> Checked {
            for size in 1..=largest {
                for (start, count) in starts.iter().zip(&mut counts) {
                    let expected = descendants(space.hypothesis(start), size, space)?;
                    if expected.len() == mem::replace(count, expected.len()) {
                        continue;
                    }
                    let top = setup.intern(start);
                    let until = space.allowance.work.saturating_sub(share);
                    for seed in 0..expected.len().pow(2) {
                        if seed >= FEWEST_RUNS && space.allowance.work <= until {
                            break;
                        }
                        let run =
                            builder.whole(&top, size, (seed > 0).then_some(seed as u64), space)?;
                        extent.runs += 1;
                        if let Some(counterexample) =
                            builder.check(quality, run, &expected, space)?
                        {
                            return Ok(Some(counterexample));
                        }
                    }
                }
                if counts.iter().sum::<usize>() > extent.hypotheses {
                    extent.size = size;
                    extent.hypotheses = counts.iter().sum();
                }
            }
            Ok(None)
        };
        let counterexample = sweep().unwrap_or(None);
        self.interrupt.check()?;
        Ok(Finding {
            quality,
            counterexample,
            extent,
        })
    }
}

/// What the steps reach from `top` within a size when no order cuts them: the top, then smallest
/// first.
fn descendants(
    top: Hypothesis,
    size: u32,
    space: &mut Space<'_>,
) -> Result<Vec<Hypothesis>, Interrupted> {
    let mut reached = FxIndexSet::from_iter((space.size(top) <= size).then_some(top));
    let mut next = 0;
    while let Some(&parent) = reached.get_index(next) {
        let children = space.children(parent)?;
        reached.extend(
            children
                .list
                .iter()
                .copied()
                .filter(|&it| space.size(it) <= size),
        );
        next += 1;
    }
    Ok(reached
        .into_iter()
        .sorted_by_key(|&hypothesis| space.size(hypothesis))
        .collect())
}

/// The form in which the paper tells clauses apart: the copies of a predicate keep their order,
/// since each has its own variables on every path (footnote 16), and nothing else about the body's
/// order counts.
fn by_occurrences(clause: ClauseId, setup: &Setup) -> Clause {
    let written = setup.clauses.clause(clause);
    let clause = as_run(&*setup.operator, &written);
    let by_predicate = |a: &TermRef<'_>, b: &TermRef<'_>| a.root().standard_order(b.root());
    Clause::new(clause.head(), clause.body().sorted_by(by_predicate))
}
