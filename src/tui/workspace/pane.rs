//! The pane, which keeps a report up to date, and the tabs that choose its report.

use std::time::Duration;

use strum::VariantArray;

use crate::explain::parts::order;
use crate::explain::{Report, Topic};
use crate::explorer::{Explorer, Inquiry};
use crate::search::NodeId;
use crate::tui::reader::Reader;

/// The reports that the pane beside the tree can show. The screen prints these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Tab {
    Theory,
    Cover,
    Why,
    Order,
    Queue,
}

impl Tab {
    /// The tab that is `by` places further on, going round at the ends.
    pub fn cycled(self, by: isize) -> Self {
        Self::VARIANTS[(self as isize + by).rem_euclid(Self::VARIANTS.len() as isize) as usize]
    }

    pub fn topic(self, selected: Option<NodeId>) -> Topic {
        match (self, selected) {
            (Self::Queue, _) | (_, None) => Topic::Queue,
            (Self::Theory, Some(node)) => Topic::Theory(node),
            (Self::Cover, Some(node)) => Topic::Cover(node),
            (Self::Why, Some(node)) => Topic::Why(node),
            (Self::Order, Some(node)) => Topic::View(&order::PANE, node),
        }
    }
}

/// A report on the screen, and the work that makes the next one.
#[derive(Default)]
pub struct Pane {
    pub reader: Reader,
    inquiry: Inquiry,
    /// Whether the reader still shows a report about something else than what was last asked for.
    is_stale: bool,
}

impl Pane {
    /// A pane with a report that never changes.
    pub fn of(report: Report) -> Self {
        Self {
            reader: Reader::of(report),
            ..Self::default()
        }
    }

    pub fn ask(&mut self, topic: Topic, explorer: &Explorer) {
        self.is_stale |= self.inquiry.ask(topic, explorer);
    }

    /// Shows the report if it comes within `timeout`. An update of the same one keeps its
    /// scrolling.
    pub fn wait(&mut self, timeout: Duration) {
        match self.inquiry.wait(timeout) {
            Some(report) if std::mem::take(&mut self.is_stale) => self.reader.show(report),
            Some(report) => self.reader.refresh(report),
            None if self.is_stale => {
                let mut waiting = Report::new("Working");
                waiting.paragraph("Working…");
                self.reader.show(waiting);
            }
            None => {}
        }
    }

    pub fn is_pending(&self) -> bool {
        self.inquiry.is_pending()
    }

    pub fn suspend(&mut self) {
        self.inquiry.suspend();
    }
}
