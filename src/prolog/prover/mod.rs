//! The interpreter for theories, from Ivan Bratko, *Refining Complete Hypotheses in ILP*, 2.3.
//!
//! It departs from the paper in one way: a background call that raises an error or does not end
//! answers maybe, where the paper's program would stop or hang. A call that gives solutions without
//! end is given up early.

mod search;

use serde::Serialize;

use super::call_cache::PooledCache;
use super::cell::Cell;
use super::copy::Template;
use super::engine::Engine;
use super::fault::Fault;
use super::interrupt::{Interrupt, Interrupted};
use super::program::Program;
use super::proof::{Observer, Proof, Recorder};
use super::rule::Rule;
use crate::logic::{Clause, Functor, Term};
use search::{Choice, Link, TestedClause};

/// What it costs to begin and to end a proof, as a number of steps.
const WORK_PER_PROOF: usize = 4;

/// Whether a goal follows from a theory and the background.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    /// It has a proof.
    Yes,
    /// Every branch of its proof fails.
    No,
    /// The fuel ran out, or the background met a fault, before any branch succeeded.
    Maybe,
}

impl Answer {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Maybe => "maybe",
        }
    }
}

/// The bounds that make every proof end.
#[derive(Clone, Copy, Debug)]
pub struct ProofLimits {
    /// Resolutions with the theory's clauses, along one branch.
    pub fuel: u32,
    /// Inferences in one background call.
    pub inferences: u64,
}

impl ProofLimits {
    /// Steps in one whole proof. Bounded calls can still multiply into an astronomical search.
    fn steps(self) -> u64 {
        self.inferences.saturating_mul(10).max(10_000_000)
    }

    /// How many solutions are tried of a call that will spend its budget. Trying all would cost
    /// that whole budget for every example of every theory.
    fn solutions_of_endless_call(self) -> u32 {
        (self.inferences / 1000).clamp(1000, u32::MAX.into()) as u32
    }
}

/// Answers goals from a theory and the background, within [`ProofLimits`].
pub struct Prover<'p> {
    engine: Engine<'p>,
    limits: ProofLimits,
    cache: PooledCache,
    links: Vec<Link>,
    choices: Vec<Choice>,
    fault: Option<Fault>,
    /// A call that built a cyclic term. The user is told, though the answer stands.
    notice: Option<Fault>,
    tested: Option<TestedClause>,
}

/// What the prover is asked.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    /// A goal, or a list of goals.
    Goal(&'a Template),
    /// The body of the theory's clause at `position`, given as [`Question::clause`] makes it.
    ///
    /// The body is not a copy: what the proof binds in it is bound in the clause too, as in
    /// Bratko's program.
    Body {
        position: usize,
        clause: &'a Template,
    },
}

impl Question<'_> {
    /// The clause as a list of its literals.
    pub fn clause(clause: &Clause) -> Template {
        Term::list(clause.literals()).as_ref().into()
    }
}

impl<'p> Prover<'p> {
    pub fn new(background: &'p Program, limits: ProofLimits, interrupt: &'p Interrupt) -> Self {
        let engine = Engine::new(background, interrupt);
        Self {
            engine,
            limits,
            cache: background.caches.take(),
            links: Vec::with_capacity(32),
            choices: Vec::with_capacity(8),
            fault: None,
            notice: None,
            tested: None,
        }
    }

    /// The fault behind the latest maybe that had one.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.fault.take()
    }

    /// The first background call, since this was last asked, that built a cyclic term.
    pub fn take_notice(&mut self) -> Option<Fault> {
        self.notice.take()
    }

    /// Every step taken since the prover was made.
    pub fn steps(&self) -> u64 {
        self.engine.steps
    }

    /// `goal` may be a list of goals.
    #[inline]
    pub fn prove(&mut self, theory: &[&Rule], goal: &Template) -> Result<Answer, Interrupted> {
        self.answer(theory, Question::Goal(goal))
    }

    pub fn answer(
        &mut self,
        theory: &[&Rule],
        question: Question<'_>,
    ) -> Result<Answer, Interrupted> {
        self.observe(theory, question, &mut ())
    }

    /// Whether the first goal in the body of `clause` unifies with the head, as they stand.
    /// [`Question::Body`] is then not answered no, whatever the theory, and finding that out by
    /// proof can take time exponential in the fuel.
    ///
    /// Under the unifier the clause calls its own head. Every copy that the proof makes can be
    /// mapped onto that one instance, so on the branch that always takes this clause no unification
    /// fails, and the fuel runs out. A branch that ends before that one does answers yes or maybe.
    pub fn calls_itself_for_ever(&mut self, clause: &Template) -> bool {
        let heap = &mut self.engine.heap;
        let before = heap.mark();
        let literals = heap.instantiate(clause);
        let [head, body] = heap.arguments(literals);
        let calls_itself = heap.split(body, Functor::CONS).is_some_and(|[first, _]| {
            let is_goal = heap.root(first).as_functor().is_some()
                && ![Cell::NIL, Cell::CONS].contains(&heap.principal(first));
            is_goal && heap.unify(head, first)
        });
        heap.undo(before);
        calls_itself
    }

    /// Answers, and keeps every step.
    pub fn record(
        &mut self,
        theory: &[&Rule],
        question: Question<'_>,
    ) -> Result<Proof, Interrupted> {
        let mut recorder = Recorder::default();
        self.fault = None;
        let answer = self.observe(theory, question, &mut recorder)?;
        Ok(recorder.finish(answer, self.fault.take()))
    }

    #[inline]
    fn observe(
        &mut self,
        theory: &[&Rule],
        question: Question<'_>,
        observer: &mut impl Observer,
    ) -> Result<Answer, Interrupted> {
        self.engine.reset_checks()?;
        self.cache.clear_if_full();
        let start = self.engine.state();
        let goal = match question {
            Question::Goal(goal) => self.engine.heap.instantiate(goal),
            Question::Body { position, clause } => {
                let literals = self.engine.heap.instantiate(clause);
                self.tested = Some(TestedClause { position, literals });
                self.engine.heap.argument(literals, 1)
            }
        };
        let answer = self.search(theory, goal, observer);
        self.engine.charge(WORK_PER_PROOF);
        self.engine.rewind(start);
        self.links.clear();
        self.choices.clear();
        self.tested = None;
        answer
    }
}
