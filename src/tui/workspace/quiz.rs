//! Putting questions to the user, and keeping the score.

use super::pages::Subject;
use super::{Mode, Purpose, Workspace};
use crate::explain::Report;
use crate::explain::question::{Kind, Question};
use crate::explorer::Request;
use crate::report::{Text, Tone, text};

#[derive(Default)]
pub struct Quiz {
    /// The question that waits for its answer.
    question: Option<Box<Question>>,
    /// The index in `Kind::QUIZ_ORDER` of the kind to try first for the next question.
    next_kind: usize,
    /// Whether the question is being asked again, because the answer could not be understood.
    is_retry: bool,
    asked: u32,
    right: u32,
}

impl Workspace {
    /// Asks a question of this kind. With none, it takes the kinds in rotation, and skips those
    /// that don't apply to the selected node.
    pub(super) fn ask(&mut self, kind: Option<Kind>) {
        let rotation = Kind::QUIZ_ORDER
            .into_iter()
            .cycle()
            .skip(self.quiz.next_kind)
            .take(Kind::QUIZ_ORDER.len())
            .collect();
        // Once every kind has been asked, a step gives the next questions something new to be
        // about.
        let steps_first = kind.is_none() && self.quiz.next_kind == Kind::QUIZ_ORDER.len();
        self.return_to_tree();
        self.submit(Request::Pose {
            kinds: kind.map_or(rotation, |kind| vec![kind]),
            steps_first,
        });
    }

    /// Shows a question and its prompt. `unusable` is an earlier answer, for the user to mend.
    pub(super) fn show_question(&mut self, question: Box<Question>, unusable: Option<String>) {
        self.return_to_tree();
        self.open_page(Subject::Beside(question.report.clone()));
        self.quiz.next_kind = Kind::QUIZ_ORDER
            .iter()
            .position(|&kind| kind == question.kind)
            .map_or(0, |index| index + 1);
        self.quiz.question = Some(question);
        self.quiz.is_retry = unusable.is_some();
        self.start_typing(Purpose::Answer, &unusable.unwrap_or_default());
    }

    /// Has the answer marked. `None` puts the question aside.
    pub(super) fn answer(&mut self, answer: Option<String>) {
        self.return_to_tree();
        if let Some(question) = self.quiz.question.take()
            && let Some(answer) = answer
        {
            self.submit(Request::Answer(question, answer));
        }
    }

    pub(super) fn show_marking(&mut self, is_right: bool, report: Report) {
        self.quiz.asked += 1;
        self.quiz.right += u32::from(is_right);
        self.open_page(Subject::Beside(report));
        let score = format!("{} of {} right so far. ", self.quiz.right, self.quiz.asked);
        self.say(text![score, Tone::Code.of("Q"), " asks another."]);
    }

    /// The kind of the question on show, whose answer the tree must not give away.
    pub(super) fn open_question(&self) -> Option<Kind> {
        self.quiz.question.as_ref().map(|question| question.kind)
    }

    /// Says how an answer to the question on show is written.
    pub(super) fn answer_form(&self) -> Text {
        let form = self.open_question().map_or("", Kind::form);
        match self.quiz.is_retry {
            true => Tone::Unsure.of(format!(
                "That is not an answer to this question. Type {form}."
            )),
            false => Tone::Quiet.of(format!("Type {form}. Enter alone tells you.")),
        }
    }

    /// Whether a character would go into a line that is being typed. An empty answer does not
    /// count, so that a lesson's keys, with which no answer starts, still work at a question.
    pub fn is_typing(&self) -> bool {
        matches!(
            &self.mode,
            Mode::Typing(typing)
                if typing.purpose != Purpose::Answer || !typing.prompt.text().is_empty()
        )
    }
}
