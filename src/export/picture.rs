//! What a picture says, whatever its format.

use std::sync::Arc;

use serde::Serialize;
use strum::{Display, IntoStaticStr, VariantArray};

use super::selection::{Part, Scope, Selected, Selection};
use crate::explain::{Context, Shown};
use crate::problem::ExampleId;
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, counted, text};
use crate::search::{Counts, Judgement, NodeId, Rating, Search, Standing, Verdict};
use crate::settings::Word;

/// How far the search has come.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray, Serialize,
)]
#[strum(serialize_all = "snake_case")]
#[serde(into = "&str")]
pub enum Status {
    Solved,
    Exhausted,
    Unfinished,
}

impl Word for Status {}

/// What became of a node, which decides how it looks.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray, Serialize,
)]
#[strum(serialize_all = "snake_case")]
#[serde(into = "&str")]
pub enum State {
    Solution,
    Refined,
    Waiting,
    /// Discarded for its answer on an example.
    Discarded,
    /// Discarded by a filter, before it counted as generated.
    Dropped,
    /// Pruned by hand, or below a node that is.
    Pruned,
}

impl Word for State {}

/// The selected nodes and the caption, ready to be written in any format.
pub struct Picture {
    pub title: Text,
    /// How the search goes, and how far it has come.
    pub subtitle: String,
    /// The sentence that says what was cut, if anything was.
    pub cut: Option<String>,
    pub scope: Scope,
    pub status: Status,
    pub counts: Counts,
    /// The value of the setting `score`, and what a reader is told that the score is.
    pub score: &'static str,
    pub score_label: &'static str,
    pub positives: usize,
    pub negatives: usize,
    /// Each node comes before its children, and they before its next sibling.
    pub nodes: Vec<Node>,
    /// How many nodes there would be with no cut.
    pub total: u32,
    /// The node whose path is picked out.
    pub goal: Option<NodeId>,
    /// How many nodes were cut that are below none of those shown.
    pub cut_elsewhere: u32,
}

pub struct Node {
    pub id: NodeId,
    /// Where its parent is in the picture.
    pub parent: Option<usize>,
    pub shown: Arc<Shown>,
    pub state: State,
    pub verdict: Verdict,
    pub rating: Option<Rating>,
    /// The step of the search that refined it.
    pub refined_at: Option<u32>,
    /// Why it was discarded, in a few words.
    pub reason: Option<Text>,
    pub is_on_path: bool,
    /// How many nodes were cut that have this as their nearest ancestor in the picture.
    pub cut_below: u32,
}

impl Picture {
    pub fn new(context: &mut Context<'_>, selection: &Selection) -> Result<Self, Interrupted> {
        let nodes = selection
            .nodes
            .iter()
            .map(|selected| Node::new(context, selected))
            .collect::<Result<_, _>>()?;
        let search = context.search;
        let settings = context.settings;
        let problem = context.problem;
        let status = Status::of(search);
        let counts = search.counts();
        let Counts {
            generated,
            refined,
            waiting,
        } = counts;
        let hidden = if selection.scope.hides_discarded {
            " Discarded nodes are left out."
        } else {
            ""
        };
        Ok(Self {
            title: title(&problem.name, selection.scope.part).into(),
            subtitle: format!(
                "{}, {status}: generated {generated}, refined {refined}, waiting \
                 {waiting}.{hidden}",
                settings.search.name().replace('_', "-")
            ),
            cut: cut(search, selection),
            scope: selection.scope,
            status,
            counts,
            score: settings.score.name,
            score_label: settings.score_label(),
            positives: problem.positives.len(),
            negatives: problem.negatives.len(),
            nodes,
            total: selection.total,
            goal: selection.goal,
            cut_elsewhere: selection.cut_elsewhere,
        })
    }

    /// Such as `cost 54  pos 3/3  neg 2/3`. With no examples there is nothing to say.
    pub fn figures(&self, node: &Node) -> Option<Text> {
        let Rating {
            score,
            positives,
            negatives,
        } = self.rating(node)?;
        let share = |covered: u32, all: usize, wanted: usize| {
            if covered as usize == wanted {
                Tone::Good
            } else {
                Tone::Bad
            }
            .of(format!("{covered}/{all}"))
        };
        Some(text![
            Tone::Quiet.of(format!("{} {score}  pos ", self.score_label)),
            share(positives, self.positives, self.positives),
            Tone::Quiet.of("  neg "),
            share(negatives, self.negatives, 0),
        ])
    }

    /// A node's rating, unless the problem has no examples to rate it on.
    pub fn rating(&self, node: &Node) -> Option<Rating> {
        node.rating.filter(|_| self.positives + self.negatives > 0)
    }
}

fn title(problem: &str, part: Part) -> String {
    let part = match part {
        Part::Tree => "refinement tree".into(),
        Part::Subtree(node) => format!("subtree of {node}"),
        Part::Path(node) => format!("path to {node}"),
    };
    if problem.is_empty() {
        format!("The {part}")
    } else {
        format!("{problem}: the {part}")
    }
}

fn cut(search: &Search, selection: &Selection) -> Option<String> {
    let tree = search.tree();
    let shown = selection.nodes.len();
    let kept = match selection.goal {
        None => "the first start theories".into(),
        Some(goal) => {
            let is_solution = tree.judgement(goal).verdict() == Verdict::Solution;
            let goal = if is_solution {
                format!("the solution {goal}")
            } else {
                goal.to_string()
            };
            let top = selection.nodes.first()?.id;
            match selection.nodes.iter().all(|node| node.is_on_path) {
                true if tree.depth(top) == 0 || selection.scope.part == Part::Subtree(top) => {
                    format!("the path to {goal}")
                }
                true => format!("the end of the path to {goal}"),
                false => format!("the path to {goal} and what is nearest it"),
            }
        }
    };
    (shown < selection.total as usize).then(|| {
        format!(
            "Cut to {shown} of {}: {kept}.",
            counted(selection.total, "node")
        )
    })
}

impl Status {
    fn of(search: &Search) -> Self {
        if !search.solutions().is_empty() {
            Self::Solved
        } else if search.has_started() && search.next().is_none() && !search.has_abandoned() {
            Self::Exhausted
        } else {
            Self::Unfinished
        }
    }
}

impl Node {
    fn new(context: &mut Context<'_>, selected: &Selected) -> Result<Self, Interrupted> {
        context.interrupt.check()?;
        let &Selected {
            id,
            parent,
            is_on_path,
            cut_below,
        } = selected;
        let judgement = context.tree.judgement(id);
        let verdict = judgement.verdict();
        let refined_at = context.tree.refined_at(id);
        let state = match (context.search.standing(id), verdict) {
            (Standing::Pruned(top), _) if top == id || verdict.is_kept() => State::Pruned,
            (_, Verdict::Solution) => State::Solution,
            (_, Verdict::Open) if refined_at.is_some() => State::Refined,
            (_, Verdict::Open) => State::Waiting,
            _ if verdict.is_generated() => State::Discarded,
            _ => State::Dropped,
        };
        let shown = context.shown(id);
        let rating = judgement.rating();
        let reason = reason(context, judgement);
        Ok(Self {
            id,
            parent,
            shown,
            state,
            verdict,
            rating,
            refined_at,
            reason,
            is_on_path,
            cut_below,
        })
    }

    /// What became of it, in words, so that nothing is lost in black and white.
    pub fn outcome(&self) -> Text {
        match (self.state, self.refined_at) {
            (State::Solution, _) => Tone::Good.of("solution"),
            (State::Pruned, _) => Tone::Unsure.of("pruned by hand"),
            (State::Discarded, _) => Tone::Bad.of(self.verdict),
            (State::Refined, Some(step)) => Tone::Quiet.of(format!("refined at step {step}")),
            (State::Waiting, _) => Tone::Code.of(self.state),
            (State::Refined | State::Dropped, _) => Tone::Quiet.of(self.state),
        }
    }
}

fn reason(context: &Context<'_>, judgement: Judgement) -> Option<Text> {
    let reason = match judgement {
        Judgement::Open(_) | Judgement::Solution(_) => return None,
        Judgement::Incomplete { example } => {
            format!("misses {}", context.example(ExampleId::Positive(example)))
        }
        Judgement::Inconsistent { example } => {
            format!("covers {}", context.example(ExampleId::Negative(example)))
        }
        Judgement::RepeatedLiteral => "repeats a literal".into(),
        Judgement::Unsatisfiable => "has an unsatisfiable body".into(),
        Judgement::Duplicate { twin } => format!("is a duplicate of {twin}"),
        Judgement::OutOfOrder { .. } => "is out of order".into(),
        Judgement::Unmet(requirement) => format!("fails {requirement}"),
        Judgement::Cut { test } => format!("fails {}", test.as_str()),
    };
    Some(Tone::Quiet.of(reason))
}
