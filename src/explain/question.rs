//! Questions about a search, for a lesson or a quiz. The engine judges the answer, so they work on
//! any problem.

use itertools::Itertools;
use strum::{Display, IntoStaticStr, VariantArray};

use super::context::{Context, Learners, Link, Report, Topic};
use super::phrases::{answer_tone, sign};
use super::topic::Asked;
use super::why_not::Distances;
use super::{proof, queue, why};
use crate::logic::{Clause, VariableNames};
use crate::operators::{Change, ClauseId};
use crate::problem::ExampleId;
use crate::prolog::{Interrupt, Interrupted};
use crate::report::{Text, Tone, counted, text};
use crate::search::{Driver, NodeId, Theory};
use crate::settings::{LiftKind, Scoring, Strategy, Word};

/// The most nodes, and examples of each kind, that a question lists.
const MOST_LISTED: usize = 4;
const MOST_REFINEMENTS_SHOWN: usize = 12;

/// What a question asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Kind {
    /// Which node the search takes next.
    Next,
    /// Which examples a theory covers.
    Cover,
    /// Whether a child is kept.
    Survives,
    /// For a clause that one step makes from a given one.
    Refinement,
}

impl Word for Kind {}

impl Kind {
    /// The order in which a quiz takes them.
    pub const ALL: [Self; 4] = [Self::Next, Self::Cover, Self::Refinement, Self::Survives];

    /// What an answer looks like.
    pub fn form(self) -> &'static str {
        match self {
            Self::Next => "the number of a node",
            Self::Cover => "numbers from the list, such as 1 3, or none",
            Self::Survives => "yes or no",
            Self::Refinement => "a clause",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Question {
    pub kind: Kind,
    pub report: Report,
    node: NodeId,
    subject: Subject,
}

/// What is needed to mark the answer.
#[derive(Clone, Debug)]
enum Subject {
    Queue,
    Examples(Vec<ExampleId>),
    Child(Theory),
    /// The node's clause at this position.
    Clause(usize),
}

/// Whether an answer is right, and why.
pub struct Marking {
    pub is_right: bool,
    pub report: Report,
    /// The node that shows the right answer.
    pub node: NodeId,
}

impl Question {
    /// Makes a question about `node`, or about the queue. `None` if there is nothing of that kind
    /// to ask.
    pub fn pose(
        context: &mut Context<'_>,
        kind: Kind,
        node: NodeId,
    ) -> Result<Option<Self>, Interrupted> {
        let mut report = Report::new("Question");
        let subject = match kind {
            Kind::Next => pose_next(context, &mut report),
            Kind::Cover => pose_cover(context, node, &mut report),
            Kind::Survives => pose_survives(context, node, &mut report)?,
            Kind::Refinement => pose_refinement(context, node, &mut report)?,
        };
        Ok(subject.map(|subject| Self {
            kind,
            report,
            node,
            subject,
        }))
    }

    /// Marks an answer, or reveals the right one if `answer` is empty. `None` if the answer does
    /// not have the expected form.
    pub fn mark(
        &self,
        driver: &mut Driver,
        answer: &str,
        learners: &dyn Learners,
        interrupt: &Interrupt,
    ) -> Result<Option<Marking>, Interrupted> {
        let says_yes = match answer.to_lowercase().as_str() {
            "y" | "yes" => Some(true),
            "n" | "no" => Some(false),
            _ => None,
        };
        if let Subject::Child(_) = self.subject {
            if says_yes.is_none() && !answer.is_empty() {
                return Ok(None);
            }
            driver.expand(self.node, interrupt)?;
        }
        let search = driver.search();
        let context = &mut Context::new(&search, learners, interrupt);
        let marking = match &self.subject {
            Subject::Queue => mark_next(context, answer),
            Subject::Examples(examples) => mark_cover(context, self.node, examples, answer)?,
            Subject::Child(theory) => mark_survives(context, self.node, theory, says_yes)?,
            Subject::Clause(position) => mark_refinement(context, self.node, *position, answer)?,
        };
        Ok(marking.map(|marking| {
            let is_right = marking.is_right && !answer.is_empty();
            let mut report = Report::new(match is_right {
                true => "Right",
                false if answer.is_empty() => "The answer",
                false => "Not so",
            });
            report.append(marking.report);
            Marking {
                is_right,
                report,
                ..marking
            }
        }))
    }
}

fn numbers(answer: &str) -> Option<Vec<u32>> {
    let words = answer
        .split([' ', ',', '#'])
        .filter(|word| !matches!(*word, "" | "none"));
    words.map(|word| word.parse().ok()).collect()
}

fn pose_next(context: &mut Context<'_>, report: &mut Report) -> Option<Subject> {
    context
        .search
        .next()
        .and(context.search.upcoming().next())?;
    report.paragraph(Tone::Heading.of("Which node does the search take next?"));
    report
        .table("lrw")
        .header(["node", context.settings.score.name]);
    for node in context.search.upcoming().take(MOST_LISTED).sorted() {
        report.row(queue::entry(context, node));
    }
    Some(Subject::Queue)
}

fn mark_next(context: &mut Context<'_>, answer: &str) -> Option<Marking> {
    let next = context.search.upcoming().next()?;
    let guess = numbers(answer)?.into_iter().at_most_one().ok()?.map(NodeId);
    let mut report = Report::default();
    let name = context.settings.score;
    let search = context.settings.search;
    let score = |node| context.tree.judgement(node).score().unwrap_or_default();
    report.paragraph(format!(
        "{next} is next, with {name} {}: the search takes {}.",
        score(next),
        queue::rule(search)
    ));
    if let Some(guess) = guess.filter(|&guess| guess != next) {
        report.paragraph(match search {
            _ if !context.search.queue().contains(&guess) => {
                format!("{guess} is not waiting in the queue.")
            }
            Strategy::BestFirst | Strategy::Greedy if score(guess) != score(next) => {
                format!("{guess} has {name} {}.", score(guess))
            }
            Strategy::BestFirst if name == Scoring::COST => format!(
                "{guess} costs the same. A tie goes to the first clause's head in the standard \
                 order of terms, then to the earlier expansion, then to the later sibling."
            ),
            _ => format!(
                "{guess} is at depth {}, and a tie goes to the older node.",
                context.tree.depth(guess)
            ),
        });
    }
    Some(Marking {
        is_right: guess == Some(next),
        report,
        node: next,
    })
}

fn pose_cover(context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Option<Subject> {
    let (positives, negatives) =
        ExampleId::all(context.problem).partition::<Vec<_>, _>(|example| example.is_positive());
    let examples = [positives, negatives]
        .into_iter()
        .flat_map(|kind| kind.into_iter().take(MOST_LISTED))
        .collect_vec();
    report.paragraph(text![
        Tone::Heading.of(format!("Which examples does {node} cover?  ")),
        context.shown(node).whole()
    ]);
    report.table("rlw");
    for (&example, number) in examples.iter().zip(1..) {
        report.row([
            Tone::Heading.of(number),
            sign(example).into(),
            context.example(example),
        ]);
    }
    (!examples.is_empty()).then_some(Subject::Examples(examples))
}

fn mark_cover(
    context: &mut Context<'_>,
    node: NodeId,
    examples: &[ExampleId],
    answer: &str,
) -> Result<Option<Marking>, Interrupted> {
    let is_listed = |number: &u32| (1..=examples.len()).contains(&(*number as usize));
    let Some(guesses) = numbers(answer).filter(|guesses| guesses.iter().all(is_listed)) else {
        return Ok(None);
    };
    let theory = context.tree.theory(node);
    let mut covered = Vec::new();
    let mut table = Report::default();
    table.table("rllw");
    for (&example, number) in examples.iter().zip(1..) {
        let proof = proof::record(context, theory, Asked::Example(example))?;
        let is_covered = example.is_covered_by(proof.answer);
        covered.extend(is_covered.then_some(number));
        if is_covered != guesses.contains(&number) {
            let state = answer_tone(example, proof.answer).of(if is_covered {
                "covered"
            } else {
                "not covered"
            });
            let reason = text![
                context.example(example),
                "  ",
                proof::conclusion(context.printer, &proof)
            ];
            table.row([
                Tone::Heading.of(number),
                state,
                sign(example).into(),
                reason,
            ]);
            table.link(Link::Open(Topic::Proof(
                theory.to_vec(),
                Asked::Example(example),
            )));
        }
    }
    let mut report = Report::default();
    let list = if covered.is_empty() {
        "none of them".into()
    } else {
        covered.iter().join(", ")
    };
    report
        .paragraph(format!(
            "{node} covers {list}. Only a yes covers a positive; a maybe covers a negative too."
        ))
        .append(table);
    Ok(Some(Marking {
        is_right: guesses.into_iter().sorted().dedup().eq(covered),
        report,
        node,
    }))
}

/// The position of the first clause that the search would refine, and its refinements. A clause
/// with none is passed over.
fn clause_to_refine(
    context: &mut Context<'_>,
    node: NodeId,
) -> Result<Option<(usize, Vec<ClauseId>)>, Interrupted> {
    let theory = context.tree.theory(node);
    let chosen = context
        .explainer
        .chosen_clause(context, node)?
        .map(|chosen| chosen.position);
    for position in
        (0..theory.len()).filter(|&position| chosen.is_none_or(|chosen| chosen == position))
    {
        let refined = context.cache.refined(theory[position], context.interrupt)?;
        if !refined.children.is_empty() {
            return Ok(Some((
                position,
                refined.children.iter().map(|&(child, _)| child).collect(),
            )));
        }
    }
    Ok(None)
}

/// A refinement of a node's clause and the step that makes it, both in the node's variable names.
fn refinement_text(
    context: &mut Context<'_>,
    node: NodeId,
    position: usize,
    child: &Clause,
) -> [Text; 2] {
    let parent = &context.shown(node).clauses[position];
    let change = Change::between(&parent.clause, child);
    let names: VariableNames = change.names(&parent.names);
    let step = Tone::Quiet.of(change.describe(context.printer, &parent.names, &names));
    [
        Tone::Code.of(context.printer.with_names(&names).clause(child)),
        step,
    ]
}

fn pose_survives(
    context: &mut Context<'_>,
    node: NodeId,
    report: &mut Report,
) -> Result<Option<Subject>, Interrupted> {
    let is_askable =
        context.settings.lift.kind == LiftKind::Replace && context.tree.refined_at(node).is_none();
    let Some((position, refinements)) = clause_to_refine(context, node)?.filter(|_| is_askable)
    else {
        return Ok(None);
    };
    let with = |refinement| {
        let mut theory = context.tree.theory(node).to_vec();
        theory[position] = refinement;
        theory
    };
    let mut children = refinements.into_iter().take(64).map(with).collect_vec();
    let start = node.0 as usize % children.len();
    children.rotate_left(start);
    // Most children are incomplete, so for every other node a complete one is looked for.
    let mut chosen = 0;
    for (index, child) in children
        .iter()
        .enumerate()
        .filter(|_| node.0.is_multiple_of(2))
    {
        if context
            .cover(child)?
            .mistakes()
            .all(|(example, _)| !example.is_positive())
        {
            chosen = index;
            break;
        }
    }
    let child = children.swap_remove(chosen);
    let [clause, step] = refinement_text(
        context,
        node,
        position,
        &context.setup.clauses.clause(child[position]),
    );
    report
        .paragraph(text![
            Tone::Heading.of(format!("Does this child of {node} survive?  ")),
            step
        ])
        .table("rw");
    let shown = context.shown(node);
    for other in 0..child.len() {
        report.row([
            Tone::Quiet.of(other + 1),
            if other == position {
                clause.clone()
            } else {
                shown.clause(other).as_str().into()
            },
        ]);
    }
    let positives = ExampleId::all(context.problem)
        .filter(|example| example.is_positive())
        .take(2 * MOST_LISTED);
    report.paragraph(text![
        Tone::Quiet.of("positives  "),
        Text::join(positives.map(|example| context.example(example)), "  ")
    ]);
    Ok(Some(Subject::Child(child)))
}

fn mark_survives(
    context: &mut Context<'_>,
    parent: NodeId,
    theory: &[ClauseId],
    says_yes: Option<bool>,
) -> Result<Option<Marking>, Interrupted> {
    let Some(node) = context
        .tree
        .children(parent)
        .find(|&child| context.tree.theory(child) == theory)
    else {
        return Ok(None);
    };
    let is_kept = context.tree.judgement(node).verdict().is_kept();
    let mut report = Report::default();
    report
        .paragraph(if is_kept {
            "It survives."
        } else {
            "It does not survive."
        })
        .append(why::verdict(context, node)?);
    Ok(Some(Marking {
        is_right: says_yes == Some(is_kept),
        report,
        node,
    }))
}

fn pose_refinement(
    context: &mut Context<'_>,
    node: NodeId,
    report: &mut Report,
) -> Result<Option<Subject>, Interrupted> {
    let Some((position, _)) = clause_to_refine(context, node)? else {
        return Ok(None);
    };
    let question = format!(
        "Give a clause that one step of {} makes from this one.",
        context.settings.steps
    );
    report
        .paragraph(Tone::Heading.of(question))
        .inset(Tone::Code.of(context.shown(node).clause(position)));
    Ok(Some(Subject::Clause(position)))
}

fn mark_refinement(
    context: &mut Context<'_>,
    node: NodeId,
    position: usize,
    answer: &str,
) -> Result<Option<Marking>, Interrupted> {
    let Some(guess) = context
        .problem
        .theory(answer)
        .ok()
        .filter(|guess| guess.len() <= 1)
    else {
        return Ok(None);
    };
    let clause = context.tree.theory(node)[position];
    let refined = context.cache.refined(clause, context.interrupt)?;
    let mut report = Report::default();
    let mut is_right = false;
    if !guess.is_empty() {
        let mut distances = Distances::new(context.setup, &guess);
        let steps = refined
            .children
            .iter()
            .map(|&(child, _)| Ok((distances.distance(child, 0, context.interrupt)?, child)));
        let nearest = steps
            .filter_map_ok(|(distance, child)| Some((distance?, child)))
            .process_results(|all| all.min())?;
        let nearest = nearest.map(|(distance, child)| {
            (
                distance,
                refinement_text(
                    context,
                    node,
                    position,
                    &context.setup.clauses.clause(child),
                ),
            )
        });
        is_right = matches!(nearest, Some((0, _)));
        report.paragraph(match nearest {
            Some((0, [_, step])) => text!["One step makes it: ", Tone::Code.of(step), "."],
            _ if distances.distance(clause, 0, context.interrupt)? == Some(0) => {
                "That is the same clause.".into()
            }
            Some((_, [first, _])) => text![
                "That takes more than one step. The first could give ",
                first
            ],
            None => "No steps lead from this clause to that one.".into(),
        });
    }
    report
        .heading(format!(
            "The clause has {}",
            counted(refined.children.len(), "refinement")
        ))
        .table("ww");
    for &(child, _) in refined.children.iter().take(MOST_REFINEMENTS_SHOWN) {
        report.row(refinement_text(
            context,
            node,
            position,
            &context.setup.clauses.clause(child),
        ));
    }
    Ok(Some(Marking {
        is_right,
        report,
        node,
    }))
}
