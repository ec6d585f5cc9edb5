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
    /// Where among the kinds the next question starts to look.
    turn: usize,
    /// The last answer did not have the form of one.
    is_retry: bool,
    asked: u32,
    right: u32,
}

impl Workspace {
    /// With no kind, the next in turn that there is anything to ask about.
    pub(super) fn ask(&mut self, kind: Option<Kind>) {
        let in_turn = Kind::ALL.into_iter().cycle().skip(self.quiz.turn).take(Kind::ALL.len()).collect();
        // A new round starts on a new state of the search.
        let steps_first = kind.is_none() && self.quiz.turn == Kind::ALL.len();
        self.return_to_tree();
        self.submit(Request::Pose { kinds: kind.map_or(in_turn, |kind| vec![kind]), steps_first });
    }

    pub(super) fn put(&mut self, question: Box<Question>, unusable: Option<String>) {
        self.return_to_tree();
        self.open_page(Subject::Beside(question.report.clone()));
        self.quiz.turn = Kind::ALL.iter().position(|&kind| kind == question.kind).map_or(0, |index| index + 1);
        self.quiz.question = Some(question);
        self.quiz.is_retry = unusable.is_some();
        self.start_typing(Purpose::Answer, &unusable.unwrap_or_default());
    }

    /// `None` puts the question aside.
    pub(super) fn answer(&mut self, answer: Option<String>) {
        self.return_to_tree();
        if let (Some(question), Some(answer)) = (self.quiz.question.take(), answer) {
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

    pub(super) fn answer_form(&self) -> Text {
        let form = self.open_question().map_or("", Kind::form);
        match self.quiz.is_retry {
            true => Tone::Unsure.of(format!("That is not an answer to this question. Type {form}.")),
            false => Tone::Quiet.of(format!("Type {form}. Enter alone tells you.")),
        }
    }

    /// Whether every character belongs to a line that is being typed. No answer starts with a lesson's keys.
    pub fn is_typing(&self) -> bool {
        matches!(&self.mode, Mode::Typing(typing) if typing.purpose != Purpose::Answer || !typing.prompt.text().is_empty())
    }
}
