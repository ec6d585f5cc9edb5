//! JSON. The nodes are a flat list, so that no reader meets a limit on nesting.

use serde::Serialize;

use super::picture::{Node, Picture, State, Status};
use super::selection::Part;
use crate::search::{Counts, NodeId, Score, Search, Verdict};

pub const SIGNATURE: &str = r#"{"format":"rhoscope tree","#;
const VERSION: u32 = 1;

#[derive(Serialize)]
struct Document<'a> {
    format: &'static str,
    version: u32,
    problem: &'a str,
    status: Status,
    counts: Counts,
    score: &'static str,
    positives: usize,
    negatives: usize,
    scope: &'static str,
    hides_discarded: bool,
    goal: Option<NodeId>,
    total: u32,
    shown: usize,
    cut: Option<&'a str>,
    cut_elsewhere: u32,
    nodes: Vec<Entry<'a>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    id: NodeId,
    parent: Option<NodeId>,
    depth: u32,
    theory: Vec<String>,
    step: Option<&'a str>,
    verdict: Verdict,
    state: State,
    reason: Option<&'a str>,
    score: Option<Score>,
    positives: Option<u32>,
    negatives: Option<u32>,
    refined_at: Option<u32>,
    on_path: bool,
    cut_below: u32,
}

impl<'a> Entry<'a> {
    fn new(node: &'a Node, search: &Search) -> Self {
        let tree = search.tree();
        let parent = tree.parent_below_root(node.id);
        Self {
            id: node.id,
            parent,
            depth: tree.depth(node.id),
            theory: search.setup().text(tree.theory(node.id)),
            step: parent.map(|_| node.shown.step.as_str()),
            verdict: node.verdict,
            state: node.state,
            reason: node.reason.as_ref().map(|reason| reason.as_str()),
            score: node.rating.map(|rating| rating.score),
            positives: node.rating.map(|rating| rating.positives),
            negatives: node.rating.map(|rating| rating.negatives),
            refined_at: node.refined_at,
            on_path: node.is_on_path,
            cut_below: node.cut_below,
        }
    }
}

pub fn text(picture: &Picture, search: &Search) -> String {
    let document = Document {
        format: "rhoscope tree",
        version: VERSION,
        problem: &search.setup().problem.name,
        status: picture.status,
        counts: picture.counts,
        score: picture.score,
        positives: picture.positives,
        negatives: picture.negatives,
        scope: match picture.scope.part {
            Part::Tree => "tree",
            Part::Subtree(_) => "subtree",
            Part::Path(_) => "path",
        },
        hides_discarded: picture.scope.hides_discarded,
        goal: picture.goal,
        total: picture.total,
        shown: picture.nodes.len(),
        cut: picture.cut.as_deref(),
        cut_elsewhere: picture.cut_elsewhere,
        nodes: picture
            .nodes
            .iter()
            .map(|node| Entry::new(node, search))
            .collect(),
    };
    serde_json::to_string(&document).expect("every key is a string") + "\n"
}
