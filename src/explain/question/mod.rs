//! Questions about a search, for a lesson or a quiz. The engine judges the answer, so they work on
//! any problem. Each kind has a file, which poses it and marks its answer.

mod cover;
mod marking;
mod next;
mod refinement;
mod survives;

use strum::{Display, IntoStaticStr, VariantArray};

pub use marking::Marking;

use super::context::{Context, Learners, Report};
use crate::problem::ExampleId;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{Driver, NodeId, Theory};
use crate::settings::Word;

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
    pub const QUIZ_ORDER: [Self; 4] = [Self::Next, Self::Cover, Self::Refinement, Self::Survives];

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
            Kind::Next => next::pose(context, &mut report).map(|()| Subject::Queue),
            Kind::Cover => cover::pose(context, node, &mut report).map(Subject::Examples),
            Kind::Survives => survives::pose(context, node, &mut report)?.map(Subject::Child),
            Kind::Refinement => refinement::pose(context, node, &mut report)?.map(Subject::Clause),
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
            Subject::Queue => next::mark(context, answer),
            Subject::Examples(examples) => cover::mark(context, self.node, examples, answer)?,
            Subject::Child(theory) => survives::mark(context, self.node, theory, says_yes)?,
            Subject::Clause(position) => refinement::mark(context, self.node, *position, answer)?,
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
