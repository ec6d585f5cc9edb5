//! The size of the refinement forest by depth, as in Table 2 of Bratko's paper.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::driver::{Driver, Limit};
use super::node::NodeId;
use super::starts;
use crate::prolog::{Interrupt, Interrupted};

/// Totals from depth 1 to `depth`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Level {
    pub depth: u32,
    pub nodes: u64,
    pub unique: u64,
}

/// The levels below the start theories of `clauses` clauses, with nothing discarded as incomplete,
/// and the limit that kept the rest from being counted.
pub fn forest(driver: Driver, clauses: usize, depth: u32) -> (Vec<Level>, Option<Limit>) {
    let mut levels = Vec::new();
    let interrupt = Interrupt::default().within(driver.setup().settings.max_seconds);
    let limit = count(
        driver.without_examples(),
        clauses,
        depth,
        &mut levels,
        &interrupt,
    )
    .unwrap_or(Some(Limit::SECONDS));
    (levels, limit)
}

fn count(
    mut driver: Driver,
    clauses: usize,
    depth: u32,
    levels: &mut Vec<Level>,
    interrupt: &Interrupt,
) -> Result<Option<Limit>, Interrupted> {
    let setup = &Arc::clone(driver.setup());
    driver.start_from(starts::of_sizes(setup, clauses..=clauses), interrupt)?;
    let mut level: Vec<NodeId> = driver.search().tree().nodes().collect();
    let mut nodes = 0;
    let mut identities = FxHashSet::default();
    for depth in 1..=depth {
        let mut below = Vec::new();
        for node in level {
            while driver.search().tree().is_expandable(node) {
                if driver.search().tree().size() >= setup.settings.max_nodes {
                    return Ok(Some(Limit::NODES));
                }
                interrupt.check()?;
                driver.expand(node, interrupt)?;
            }
            let search = driver.search();
            if search.has_abandoned() {
                return Ok(Some(Limit::CHILDREN));
            }
            let tree = search.tree();
            below.extend(
                tree.children(node)
                    .filter(|&child| tree.judgement(child).verdict().is_generated()),
            );
        }
        let search = driver.search();
        identities.extend(
            below
                .iter()
                .map(|&node| setup.identity(search.tree().theory(node))),
        );
        nodes += below.len() as u64;
        levels.push(Level {
            depth,
            nodes,
            unique: identities.len() as u64,
        });
        level = below;
    }
    Ok(None)
}
