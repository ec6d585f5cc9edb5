//! The things that a user can ask for that may take time, and how each is carried out.

use std::path::PathBuf;
use std::sync::Arc;

use itertools::{Either, Itertools};

use super::basis::Basis;
use super::exploration::{Action, Exploration};
use super::history::History;
use super::outline::Outline;
use super::query::Query;
use super::reply::{Notice, Reply};
use super::run::{Until, latest_children, run};
use super::saved::{self, Replay};
use crate::explain::question::{Kind, Marking, Question};
use crate::explain::why_not::WhyNot;
use crate::explain::{Context, Repaired, relate};
use crate::problem::Input;
use crate::prolog::{Interrupt, Interrupted};
use crate::report::{Text, Tone, counted, text};
use crate::search::{NodeId, Search};
use crate::syntax::{Diagnostic, Diagnostics, Source};

/// Work for the worker's thread.
pub enum Request {
    /// Makes the start theories.
    Start,
    /// Repeats the actions of a saved exploration.
    Replay(Replay),
    Run(Until),
    Expand(NodeId),
    Prune(NodeId),
    Redo,
    Find {
        query: Query,
        is_backwards: bool,
    },
    /// Selects the first node with the same theory.
    Twin(NodeId),
    /// Asks why the search has not returned a theory, given as Prolog or as `@FILE`.
    WhyNot(String),
    /// Compares two clauses, given as text, under the six orderings.
    Relate(String),
    /// Asks the user about the selected node, with the first of these kinds of question that
    /// applies to it. The search may take a step first.
    Pose {
        kinds: Vec<Kind>,
        steps_first: bool,
    },
    /// Marks the user's answer to a question.
    Answer(Box<Question>, String),
    /// Starts a new search, and then shows this message.
    Restart(Basis, Text),
    /// Starts a search of a repaired problem, and runs it.
    Try(Box<Repaired>),
    /// Starts again on the problem as its files are now.
    Reload(Vec<PathBuf>),
    Save(PathBuf),
    /// Saves for `--save` as the program ends. The user has not chosen between this exploration and
    /// the earlier ones, so those keep their recovery files.
    SaveOnLeaving(PathBuf),
    /// Work that only reads the search, and returns what to say.
    Read(Reading),
}

pub type Reading = Box<dyn FnOnce(&mut Context<'_>) -> Result<String, Diagnostic> + Send>;

/// Why a request has no reply of its own.
enum Failure {
    Interrupted,
    Refused(Diagnostics),
}

impl From<Interrupted> for Failure {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

impl From<Diagnostics> for Failure {
    fn from(diagnostics: Diagnostics) -> Self {
        Self::Refused(diagnostics)
    }
}

impl Request {
    pub fn carry_out(
        self,
        history: &mut History,
        outline: &Outline,
        interrupt: &Interrupt,
    ) -> Reply {
        self.attempt(history, outline, interrupt)
            .unwrap_or_else(|failure| match failure {
                Failure::Interrupted => Reply::saying("Stopped."),
                Failure::Refused(diagnostics) => Reply::with(Notice::Refusal(diagnostics)),
            })
    }

    /// Whether it may add to the current search, or prune it. A question's answer is marked by
    /// expanding a node.
    fn changes_the_search(&self) -> bool {
        use Request::*;
        matches!(
            self,
            Start | Run(_) | Expand(_) | Prune(_) | WhyNot(_) | Pose { .. } | Answer(..)
        )
    }

    fn attempt(
        self,
        history: &mut History,
        outline: &Outline,
        interrupt: &Interrupt,
    ) -> Result<Reply, Failure> {
        if let Some(mismatch) = &history.current.mismatch
            && mismatch.is_record()
            && self.changes_the_search()
        {
            return Err(Failure::Refused(mismatch.refusal().into()));
        }
        let catalogue = history.current.basis.catalogue.clone();
        let mut perform = |action| {
            history.act(outline, |exploration| {
                exploration.perform(action, interrupt)
            })
        };
        Ok(match self {
            Self::Start => {
                history.current.driver.start(interrupt)?;
                started(&history.current.driver.search())
            }
            Self::Replay(saved) => replay(&saved, history, outline, interrupt)?,
            Self::Run(until) => {
                history.act(outline, |exploration| run(exploration, &until, interrupt))
            }
            Self::Expand(node) => {
                perform(Action::Expand(node))?;
                Reply::saying(format!(
                    "Expanded {node}: {}",
                    latest_children(&history.current.driver.search(), node)
                ))
                .at(node)
            }
            Self::Prune(node) => {
                perform(Action::Prune(node))?;
                Reply::saying(
                    match history.current.driver.search().tree().is_pruned(node) {
                        true => format!("Pruned {node}: the search will refine nothing below it."),
                        false => format!("Restored {node}."),
                    },
                )
            }
            Self::Redo => match history.redo(outline, interrupt)? {
                Some((what, outline)) => Reply {
                    outline: Some(outline),
                    ..Reply::saying(format!("Redid {what}."))
                },
                None => Reply::saying("There is nothing to redo."),
            },
            Self::Find {
                query,
                is_backwards,
            } => find(
                &history.current.driver.search(),
                &query,
                outline,
                is_backwards,
                interrupt,
            )?,
            Self::Twin(node) => match history.current.driver.search().twin(node, interrupt)? {
                Some(twin) => {
                    Reply::saying(format!("{twin} is the first copy of {node}.")).at(twin)
                }
                None => Reply::saying(format!("No earlier node has the theory of {node}.")),
            },
            Self::WhyNot(theory) => {
                let source = Source::text_or_file("theory", &theory)
                    .map_err(|error| Diagnostics::from(Diagnostic::from(error)))?;
                let target = history
                    .current
                    .driver
                    .search()
                    .setup()
                    .problem
                    .theory_in(&source)?;
                history.current.driver.start(interrupt)?;
                let ask = |exploration: &mut Exploration| {
                    exploration.reveal(|driver| WhyNot::ask(driver, &target, &catalogue, interrupt))
                };
                let counts = history.current.driver.search().counts();
                let (answer, end) = history.act(outline, ask)?;
                let message = match history.current.driver.search().counts() == counts {
                    true => Text::default(),
                    false => text![
                        "Opening the path has added to the counts. ",
                        Tone::Code.of("u"),
                        " takes it back."
                    ],
                };
                Reply::with(Notice::Explanation(answer.report, message)).at(end)
            }
            Self::Relate(text) => {
                let problem = Arc::clone(&history.current.driver.search().setup().problem);
                Reply::with(Notice::Page(relate::typed(&problem, &text)?))
            }
            Self::Pose { kinds, steps_first } => {
                if steps_first {
                    perform(Action::Run(1))?;
                }
                pose(
                    &mut Context::new(&history.current.driver.search(), &catalogue, interrupt),
                    &kinds,
                    outline,
                )?
            }
            Self::Answer(question, answer) => {
                let mark = |exploration: &mut Exploration| {
                    exploration
                        .reveal(|driver| question.mark(driver, &answer, &catalogue, interrupt))
                };
                match history.act(outline, mark)? {
                    Some(Marking {
                        is_right,
                        report,
                        node,
                    }) => Reply::with(Notice::Marking { is_right, report }).at(node),
                    None => Reply::with(Notice::Question(question, Some(answer))),
                }
            }
            Self::Restart(basis, message) => restart(history, basis, message, outline, interrupt)?,
            Self::Try(repaired) => try_repair(history, *repaired, outline, interrupt)?,
            Self::Reload(arguments) => {
                let basis = Basis {
                    input: Input::find(&arguments)?,
                    ..history.current.basis.clone()
                };
                restart(
                    history,
                    basis,
                    "Reloaded the problem.".into(),
                    outline,
                    interrupt,
                )?
            }
            Self::Read(read) => Reply::saying(
                read(&mut Context::new(
                    &history.current.driver.search(),
                    &catalogue,
                    interrupt,
                ))
                .map_err(Diagnostics::from)?,
            ),
            Self::SaveOnLeaving(path) => {
                let has_tree = saved::save(history, outline, &path).map_err(Diagnostics::from)?;
                Reply::with(Notice::Saved { path, has_tree })
            }
            Self::Save(path) => {
                let has_tree = saved::save(history, outline, &path).map_err(Diagnostics::from)?;
                history.give_up_earlier();
                Reply::with(Notice::Saved { path, has_tree })
            }
        })
    }
}

/// Repeats the actions of the file that has just been opened.
fn replay(
    saved: &Replay,
    history: &mut History,
    outline: &Outline,
    interrupt: &Interrupt,
) -> Result<Reply, Failure> {
    let mut reply = Reply::default();
    if !history.current.is_record() {
        reply.outline =
            Some(history.act(outline, |exploration| saved.apply(exploration, interrupt)));
    } else if let Some(live) = saved.verify(&mut history.current, interrupt)? {
        // The nodes are the same, so the outline stays as the user has left it meanwhile.
        *history = History::new(live);
    }
    if let Some(mismatch) = &history.current.mismatch {
        reply.notice = Notice::Message(mismatch.message());
    }
    Ok(reply)
}

/// What to say of a search that has just made its start theories.
fn started(search: &Search) -> Reply {
    let Some(next) = search.next() else {
        return Reply::saying(match search.tree().size() {
            0 => "There is no theory to start from.",
            _ => "No start theory is kept, so there is nothing to refine.",
        });
    };
    Reply::saying(format!(
        "{}. Next is {next}.",
        counted(search.tree().size(), "start theory")
    ))
    .at(next)
}

/// Puts a new exploration in the place of the current one, which undo brings back.
fn restart(
    history: &mut History,
    basis: Basis,
    message: Text,
    outline: &Outline,
    interrupt: &Interrupt,
) -> Result<Reply, Failure> {
    let setup = match basis.input == history.current.basis.input {
        true => basis.setup_on(Arc::clone(&history.current.driver.search().setup().problem))?,
        false => basis.setup()?,
    };
    let mut fresh = Exploration::new(basis, &setup);
    fresh.driver.start(interrupt)?;
    let first = fresh.driver.search().next();
    history.restart(outline, fresh);
    let reply = Reply::saying(text![
        message,
        " ",
        Tone::Code.of("u"),
        " brings the old tree back."
    ])
    .at(first);
    Ok(Reply {
        outline: Some(Outline::default()),
        ..reply
    })
}

/// Restarting and running are two actions, so the repaired search can be stepped through too.
fn try_repair(
    history: &mut History,
    repaired: Repaired,
    outline: &Outline,
    interrupt: &Interrupt,
) -> Result<Reply, Failure> {
    let mut basis = history.current.basis.clone();
    let caveat = match basis.input.sources == repaired.sources {
        true => "With the repair: ",
        false => "With the repair, which is not written to your files: ",
    };
    basis.input.sources = repaired.sources;
    basis.choices = repaired.choices;
    basis.start.take_if(|_| !repaired.keeps_start);
    restart(history, basis, Text::default(), outline, interrupt)?;
    let outline = Outline::default();
    let mut reply = history.act(&outline, |it| run(it, &Until::Solution, interrupt));
    if let Notice::Message(message) | Notice::Diagnosis(message) = &mut reply.notice {
        *message = text![caveat, &*message];
    }
    Ok(Reply {
        outline: Some(outline),
        ..reply
    })
}

/// Poses a question about the selected node, of the first kind that applies to it.
fn pose(
    context: &mut Context<'_>,
    kinds: &[Kind],
    outline: &Outline,
) -> Result<Reply, Interrupted> {
    for (&kind, node) in kinds
        .iter()
        .cartesian_product(outline.selected(context.tree))
    {
        if let Some(question) = Question::pose(context, kind, node)? {
            return Ok(Reply::with(Notice::Question(Box::new(question), None)));
        }
    }
    Ok(Reply::saying(
        "There is no such question about this node. Try one that waits in the queue.",
    ))
}

/// Looks through the nodes by number, from the selected one round to itself.
fn find(
    search: &Search,
    query: &Query,
    outline: &Outline,
    is_backwards: bool,
    interrupt: &Interrupt,
) -> Result<Reply, Interrupted> {
    let here = outline.selected(search.tree()).map_or(0, |node| node.0);
    let last = search.tree().size();
    let numbers = match is_backwards {
        false => Either::Left((here + 1..=last).chain(1..=here)),
        true => Either::Right((1..here).rev().chain((here.max(1)..=last).rev())),
    };
    let mut matcher = query.matcher();
    for node in numbers.map(NodeId) {
        interrupt.check()?;
        if matcher.matches(search, node) {
            return Ok(Reply::saying(text![
                format!("{node} matches "),
                Tone::Code.of(&query.text),
                "."
            ])
            .at(node));
        }
    }
    Ok(Reply::saying(text![
        "No node matches ",
        Tone::Code.of(&query.text),
        "."
    ]))
}
