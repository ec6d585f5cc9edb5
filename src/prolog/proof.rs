//! The SLD tree that the prover walked, recorded only when someone asks to see it.

use super::cell::Cell;
use super::copy::Numbering;
use super::fault::Fault;
use super::heap::Heap;
use super::prover::Answer;
use crate::logic::Term;

/// A proof stops being recorded at this many tokens, far more than anyone will read.
const MAX_RECORDED_TOKENS: usize = 500_000;

/// An SLD tree, as far as the prover explored it.
#[derive(Clone, Debug)]
pub struct Proof {
    pub answer: Answer,
    /// In the order in which they were made. The first is the root.
    pub calls: Vec<Call>,
    /// The call at which the proof ended, unless the recording stopped first.
    pub last: Option<CallId>,
    /// Why the answer is maybe, where fuel is not the reason.
    pub fault: Option<Fault>,
    pub is_cut_short: bool,
}

/// An index into [`Proof::calls`].
pub type CallId = u32;

/// The leftmost goal at a node of the tree. Variables are numbered throughout the proof.
#[derive(Clone, Debug)]
pub struct Call {
    pub goal: Term,
    pub fuel: u32,
    pub is_background: bool,
    /// The background ran a test, such as `integer/1`, on an unbound variable.
    pub tested_unbound: bool,
    pub branches: Vec<Branch>,
}

/// One way in which a goal was matched, and the call that came next.
#[derive(Clone, Debug)]
pub struct Branch {
    pub way: Way,
    /// The goal once it has been matched.
    pub instance: Term,
    /// `None` when no goal is left.
    pub next: Option<CallId>,
}

/// What a goal was matched with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Background,
    /// The theory's clause at this position.
    Clause(usize),
}

/// Watches a proof. The search uses `()`, which compiles to nothing.
pub(super) trait Observer {
    /// Whether the prover must run every call and keep every choice point, even where it could skip
    /// them because it knows the outcome.
    const SEES_EVERY_STEP: bool = false;

    fn called(&mut self, _heap: &Heap, _goal: Cell, _fuel: u32, _is_background: bool) -> CallId {
        0
    }

    fn resumed(&mut self, _call: CallId) {}

    fn tested_unbound(&mut self, _call: CallId) {}

    fn matched(&mut self, _heap: &Heap, _goal: Cell, _call: CallId, _way: Way) {}
}

impl Observer for () {}

#[derive(Default)]
pub(super) struct Recorder {
    calls: Vec<Call>,
    current: Option<CallId>,
    numbering: Numbering,
    tokens: usize,
}

impl Recorder {
    fn is_full(&self) -> bool {
        self.tokens > MAX_RECORDED_TOKENS
    }

    fn snapshot(&mut self, heap: &Heap, goal: Cell) -> Term {
        let term = heap.extract_with(goal, |address| self.numbering.of(address));
        self.tokens += term.as_ref().tokens().len();
        term
    }

    pub(super) fn finish(self, answer: Answer, fault: Option<Fault>) -> Proof {
        let is_cut_short = self.is_full();
        Proof {
            answer,
            calls: self.calls,
            last: self.current.filter(|_| !is_cut_short),
            fault,
            is_cut_short,
        }
    }
}

impl Observer for Recorder {
    const SEES_EVERY_STEP: bool = true;

    fn called(&mut self, heap: &Heap, goal: Cell, fuel: u32, is_background: bool) -> CallId {
        let id = self.calls.len() as CallId;
        if !self.is_full() {
            let goal = self.snapshot(heap, goal);
            let previous = self
                .current
                .replace(id)
                .map(|previous| &mut self.calls[previous as usize]);
            if let Some(branch) = previous.and_then(|previous| previous.branches.last_mut()) {
                branch.next = Some(id);
            }
            self.calls.push(Call {
                goal,
                fuel,
                is_background,
                tested_unbound: false,
                branches: Vec::new(),
            });
        }
        id
    }

    fn resumed(&mut self, call: CallId) {
        self.current = Some(call);
    }

    fn tested_unbound(&mut self, call: CallId) {
        if let Some(call) = self.calls.get_mut(call as usize) {
            call.tested_unbound = true;
        }
    }

    fn matched(&mut self, heap: &Heap, goal: Cell, call: CallId, way: Way) {
        if !self.is_full() {
            let instance = self.snapshot(heap, goal);
            self.calls[call as usize].branches.push(Branch {
                way,
                instance,
                next: None,
            });
        }
    }
}
