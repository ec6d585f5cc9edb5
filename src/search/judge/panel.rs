//! Judging a whole brood: by precedent where there is one, and on all cores where that pays.
//!
//! Each candidate's judgement and faults follow from the candidate alone, and they are gathered in the brood's
//! order, so nothing depends on the number of threads.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Judge;
use super::precedents::{Case, Precedents};
use crate::prolog::{Fault, Interrupt, Interrupted};
use crate::search::clause_cache::Compiled;
use crate::search::lift::Candidate;
use crate::search::{ClauseCache, Setup};

/// Waking other threads costs as much as thousands of steps, so a brood stays on one until it has taken this many.
const STEPS_BEFORE_SHARING: u64 = 50_000;
/// How many candidates are taken at a time.
const DOCKET_SIZE: usize = 256;
/// More than any machine has cores, and few enough for any to start.
const MAX_THREADS: u16 = 512;

pub struct Panel {
    /// Off in a forest, which discards nothing for what it covers.
    runs_examples: bool,
    precedents: Precedents,
    /// Started when a brood first needs it. `None` if there is one thread, or no more can be had.
    pool: OnceCell<Option<ThreadPool>>,
}

/// What the candidates of one brood have in common.
pub struct Sitting<'a> {
    /// How many clauses the parent has; `None` for the start theories.
    pub parent_size: Option<usize>,
    /// The positive examples, in the order in which to try them.
    pub positives: &'a [u32],
    pub interrupt: &'a Interrupt,
}

/// A candidate that has no precedent.
struct Hearing<'c> {
    candidate: &'c mut Candidate,
    /// The clauses that are not new. The new ones are compiled for the hearing alone: most are never seen again.
    inherited: Vec<Arc<Compiled>>,
    new: Range<usize>,
    faults: Vec<Fault>,
}

impl Panel {
    pub fn new(runs_examples: bool) -> Self {
        Self { runs_examples, precedents: Precedents::default(), pool: OnceCell::new() }
    }

    /// Call it before each brood, with the faults that the search knows of.
    pub fn recall(&mut self, known: &[Fault]) {
        self.precedents.require_known(known);
    }

    /// Gives a judgement to each candidate that has none, and returns the faults met.
    pub fn judge(
        &mut self,
        candidates: &mut [Candidate],
        sitting: &Sitting<'_>,
        cache: &mut ClauseCache,
    ) -> Result<Vec<Fault>, Interrupted> {
        let mut faults = Vec::new();
        let mut case = Case::default();
        for candidates in candidates.chunks_mut(DOCKET_SIZE) {
            sitting.interrupt.check()?;
            let mut docket = Vec::new();
            for candidate in candidates.iter_mut().filter(|candidate| candidate.judgement.is_none()) {
                let size = candidate.theory.len();
                let new = sitting.parent_size.map_or(0..0, |parent| candidate.step.new_clauses(parent, size));
                case.describe(&candidate.theory, &new, &cache.setup.clauses);
                candidate.judgement = self.precedents.find(&case, sitting.positives);
                if candidate.judgement.is_none() {
                    let old = candidate.theory[..new.start].iter().chain(&candidate.theory[new.end..]);
                    let inherited = old.map(|&clause| cache.compiled(clause)).collect();
                    docket.push(Hearing { candidate, inherited, new, faults: Vec::new() });
                }
            }
            self.hear(&mut docket, sitting, &cache.setup)?;
            for Hearing { candidate, new, faults: met, .. } in docket {
                let judgement = candidate.judgement.expect("the candidate was heard");
                case.describe(&candidate.theory, &new, &cache.setup.clauses);
                self.precedents.insert(&case, judgement, sitting.positives, &met);
                met.into_iter().for_each(|fault| fault.add_to(&mut faults));
            }
        }
        Ok(faults)
    }

    fn hear(&self, mut docket: &mut [Hearing<'_>], sitting: &Sitting<'_>, setup: &Setup) -> Result<(), Interrupted> {
        if docket.is_empty() {
            return Ok(());
        }
        let runs_examples = self.runs_examples;
        let new_judge = || Judge::new(setup, sitting.positives, sitting.interrupt);
        let mut judge = new_judge();
        while let Some(hearing) = docket.split_off_first_mut() {
            hearing.hold(&mut judge, runs_examples)?;
            if docket.len() > 1
                && judge.prover.steps() > STEPS_BEFORE_SHARING
                && let Some(pool) = self.pool.get_or_init(|| start_pool(setup.settings.threads))
            {
                let hold = |judge: &mut Judge<'_>, hearing: &mut Hearing<'_>| hearing.hold(judge, runs_examples);
                return pool.install(|| docket.par_iter_mut().try_for_each_init(new_judge, hold));
            }
        }
        Ok(())
    }
}

impl Hearing<'_> {
    fn hold(&mut self, judge: &mut Judge<'_>, runs_examples: bool) -> Result<(), Interrupted> {
        let setup = judge.setup;
        let new = self.new.clone();
        let mut theory = std::mem::take(&mut self.inherited);
        let prepare = |&clause| Arc::new(Compiled::new(&setup.clauses.get(clause), setup));
        theory.splice(new.start..new.start, self.candidate.theory[new.clone()].iter().map(prepare));
        let judgement = if runs_examples { judge.judge(&theory, new) } else { judge.screen(&theory, new) };
        self.candidate.judgement = Some(judgement?);
        self.faults = judge.take_faults();
        Ok(())
    }
}

fn start_pool(threads: u16) -> Option<ThreadPool> {
    let threads = match threads {
        0 => std::thread::available_parallelism().ok()?.get(),
        chosen => chosen.min(MAX_THREADS).into(),
    };
    (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads).build().ok())?
}
