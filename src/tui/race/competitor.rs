//! One search of a race, with its tree and its pane.

use std::sync::Arc;
use std::time::Duration;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};

use crate::explain::Topic;
use crate::explain::race::Figures;
use crate::explorer::{Basis, Exploration, Explorer, Inquiry, Notice, Outline, Request, Until};
use crate::report::{Text, Tone, text};
use crate::search::race::Repeats;
use crate::search::{Checkpoint, Limit, NodeId, Setup, Stop};
use crate::tui::chrome;
use crate::tui::reader::Reader;
use crate::tui::theme::Look;
use crate::tui::workspace::tree::TreeView;

/// How many nodes are checked for repeats in one frame, so that keys stay quick.
const NODES_AT_A_TIME: u32 = 20_000;

pub struct Competitor {
    pub explorer: Explorer,
    pub tree: TreeView,
    pub reader: Reader,
    name: String,
    inquiry: Inquiry,
    /// Whether the reader still shows a report about something else than what was last asked for.
    is_stale: bool,
    /// Counts the theories that the search has generated more than once.
    repeats: Repeats,
    /// How long it has searched.
    spent: Duration,
    /// Its search has met a bug. It takes no more steps until an undo, and its pane shows the
    /// error.
    has_panicked: bool,
}

/// What undo takes a competitor back to.
#[derive(Clone, Copy)]
pub struct UndoPoint {
    search: Checkpoint,
    spent: Duration,
}

impl Competitor {
    pub fn new(name: String, basis: Basis, setup: &Arc<Setup>) -> Self {
        Self {
            explorer: Explorer::new(Exploration::new(basis, setup), Outline::default()),
            tree: TreeView::default(),
            reader: Reader::default(),
            name,
            inquiry: Inquiry::default(),
            is_stale: false,
            repeats: Repeats::default(),
            spent: Duration::ZERO,
            has_panicked: false,
        }
    }

    /// Why its search has ended, if it has. Each run of an explorer counts its limits afresh, and a
    /// race is many short runs, so the limits are checked here.
    pub fn stop(&self) -> Option<Stop> {
        let search = self.explorer.search();
        let settings = &search.setup().settings;
        Some(match search.solutions().first() {
            Some(&solution) => Stop::Solved(solution),
            None if search.has_started() && search.next().is_none() && search.has_abandoned() => {
                Stop::Limit(Limit::CHILDREN)
            }
            None if search.has_started() && search.next().is_none() => Stop::Exhausted,
            None if search.counts().refined >= settings.max_refined => Stop::Limit(Limit::REFINED),
            None if search.tree().size() >= settings.max_nodes => Stop::Limit(Limit::NODES),
            None if settings.max_seconds.is_some_and(|most| self.spent >= most) => {
                Stop::Limit(Limit::SECONDS)
            }
            None => return None,
        })
    }

    pub fn has_panicked(&self) -> bool {
        self.has_panicked
    }

    pub fn has_ended(&self) -> bool {
        self.has_panicked || self.stop().is_some()
    }

    /// Its row in the table of the race.
    pub fn figures(&self) -> Figures {
        Figures::new(
            self.name.clone(),
            &self.explorer.search(),
            self.stop(),
            &self.repeats,
        )
    }

    /// Starts on up to `steps` steps, unless it has ended.
    pub fn advance(&mut self, steps: u64) {
        if !self.has_ended() {
            let left = {
                let search = self.explorer.search();
                search.setup().settings.max_refined - search.counts().refined
            };
            self.inquiry.suspend();
            self.explorer
                .submit(Request::Run(Until::Steps(steps.min(left))));
        }
    }

    pub fn is_searching(&self) -> bool {
        self.explorer.activity().is_some() || self.repeats.is_behind(&self.explorer.search())
    }

    pub fn is_busy(&self) -> bool {
        self.is_searching() || self.inquiry.is_pending()
    }

    pub fn wait(&mut self, timeout: Duration) {
        if let Some(activity) = self.explorer.activity()
            && self.explorer.wait(timeout)
        {
            self.spent += activity.since.elapsed();
            if let Notice::Panicked(panic) = self.explorer.take_notice() {
                self.has_panicked = true;
                self.inquiry = Inquiry::default();
                self.reader.show(panic.report());
            }
        }
        self.repeats
            .catch_up(&self.explorer.search(), NODES_AT_A_TIME);
    }

    /// Keeps the pane's report on the selected node.
    pub fn inquire(&mut self, topic: fn(NodeId) -> Topic, timeout: Duration) {
        if self.has_panicked {
            return;
        }
        self.is_stale |= self.inquiry.ask(
            self.explorer.selected().map_or(Topic::Queue, topic),
            &self.explorer,
        );
        match self.inquiry.wait(timeout) {
            Some(report) if std::mem::take(&mut self.is_stale) => self.reader.show(report),
            Some(report) => self.reader.refresh(report),
            None => {}
        }
    }

    pub fn undo_point(&self) -> UndoPoint {
        UndoPoint {
            search: self.explorer.search().checkpoint(),
            spent: self.spent,
        }
    }

    /// Undoes what was done since `point`. It must not be searching.
    pub fn go_back(&mut self, point: UndoPoint) {
        self.inquiry.suspend();
        while self.explorer.search().checkpoint() > point.search {
            let tree_version = self.explorer.tree_version();
            self.explorer.undo();
            if self.explorer.tree_version() == tree_version {
                break;
            }
        }
        self.spent = point.spent;
        self.has_panicked = false;
        self.repeats.catch_up(&self.explorer.search(), 0);
    }

    pub fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, is_focused: bool, look: Look) {
        let heights = [
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Fill(1),
        ];
        let [name, tree, pane] = Layout::vertical(heights).areas(area);
        let title = match is_focused {
            true => Tone::Heading.of(format!("[{}]", self.name)),
            false => Text::from(format!(" {}", self.name)),
        };
        chrome::line(frame, name, &text![" ", title], look);
        self.tree
            .draw(frame, tree, &self.explorer, is_focused, look);
        self.reader.draw(
            frame,
            pane,
            &Tone::Heading.of(self.reader.title()),
            false,
            look,
        );
    }
}
