//! Judging all the children of one expansion: from the cache where it can, and on all cores where
//! that pays.
//!
//! Each candidate's judgement and faults follow from the candidate alone, and they are gathered in
//! the candidates' order, so nothing depends on the number of threads.

use std::cell::OnceCell;
use std::iter;
use std::ops::Range;
use std::sync::Arc;

use parking_lot::Mutex;
use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::cache::{JudgementCache, Key};
use super::single::Judge;
use crate::prolog::{Fault, Interrupt, Interrupted};
use crate::search::candidate::Candidate;
use crate::search::clause_cache::{ClauseCache, Compiled};
use crate::search::setup::Setup;

/// Waking other threads costs as much as thousands of proof steps, so the work stays on one thread
/// until it has taken this many.
const STEPS_BEFORE_SHARING: u64 = 50_000;
/// How many candidates are taken at a time.
const CHUNK_SIZE: usize = 256;
/// More than any machine has cores, and few enough for any to start.
const MAX_THREADS: u16 = 512;

#[derive(Default)]
pub struct SiblingsJudge {
    /// Only the filters are applied, so that nothing is discarded for what it covers.
    pub skips_examples: bool,
    cache: JudgementCache,
    /// Started when it is first needed. `None` if there is one thread, or no more can be had.
    pool: OnceCell<Option<ThreadPool>>,
}

/// What the candidates of one expansion have in common.
pub struct Siblings<'a> {
    /// How many clauses the parent has; `None` for the start theories.
    pub parent_size: Option<usize>,
    /// The positive examples, in the order in which to try them.
    pub positives: &'a [u32],
    /// The faults that the search knows of already.
    pub known_faults: &'a [Fault],
    pub interrupt: &'a Interrupt,
}

/// The proofs for one candidate that is not in the cache.
struct Job<'c> {
    candidate: &'c mut Candidate,
    /// The clauses that it shares with its parent. The new ones are compiled for this job alone,
    /// since most are never seen again.
    inherited: Vec<Arc<Compiled>>,
    new: Range<usize>,
    faults: Vec<Fault>,
    is_cacheable: bool,
}

impl SiblingsJudge {
    /// Gives a judgement to each candidate that has none, and returns the faults met.
    pub fn judge(
        &mut self,
        candidates: &mut [Candidate],
        siblings: &Siblings<'_>,
        clauses: &mut ClauseCache,
    ) -> Result<Vec<Fault>, Interrupted> {
        self.cache.require_known(siblings.known_faults);
        let mut faults = Vec::new();
        let mut key = Key::default();
        for candidates in candidates.chunks_mut(CHUNK_SIZE) {
            siblings.interrupt.check()?;
            let mut jobs = Vec::new();
            for candidate in candidates
                .iter_mut()
                .filter(|candidate| candidate.judgement.is_none())
            {
                let size = candidate.theory.len();
                let new = siblings
                    .parent_size
                    .map_or(0..0, |parent| candidate.step.new_clauses(parent, size));
                key.set(&candidate.theory, &new, &clauses.setup.clauses);
                candidate.judgement = self.cache.find(&key, siblings.positives);
                if candidate.judgement.is_none() {
                    let old = candidate.theory[..new.start]
                        .iter()
                        .chain(&candidate.theory[new.end..]);
                    let inherited = old.map(|&clause| clauses.compiled(clause)).collect();
                    jobs.push(Job {
                        candidate,
                        inherited,
                        new,
                        faults: Vec::new(),
                        is_cacheable: false,
                    });
                }
            }
            self.run(&mut jobs, siblings, &clauses.setup)?;
            for job in jobs {
                if let Some(judgement) = job.candidate.judgement.filter(|_| job.is_cacheable) {
                    key.set(&job.candidate.theory, &job.new, &clauses.setup.clauses);
                    self.cache
                        .insert(&key, judgement, siblings.positives, &job.faults);
                }
                job.faults
                    .into_iter()
                    .for_each(|fault| fault.add_to(&mut faults));
            }
        }
        Ok(faults)
    }

    fn run(
        &self,
        mut jobs: &mut [Job<'_>],
        siblings: &Siblings<'_>,
        setup: &Setup,
    ) -> Result<(), Interrupted> {
        if jobs.is_empty() {
            return Ok(());
        }
        let skips_examples = self.skips_examples;
        let new_judge = || Judge::new(setup, siblings.positives, siblings.interrupt);
        let mut judge = new_judge();
        while let Some(job) = jobs.split_off_first_mut() {
            job.run(&mut judge, setup, skips_examples)?;
            if jobs.len() > 1
                && judge.steps() > STEPS_BEFORE_SHARING
                && let Some(pool) = self.pool.get_or_init(|| start_pool(setup.settings.threads))
            {
                let pending = Mutex::new(jobs.iter_mut());
                let take = || pending.lock().next();
                let outcomes = pool.broadcast(|_| {
                    let mut judge = new_judge();
                    iter::from_fn(take)
                        .try_for_each(|job| job.run(&mut judge, setup, skips_examples))
                });
                return outcomes.into_iter().collect();
            }
        }
        Ok(())
    }
}

impl Job<'_> {
    fn run(
        &mut self,
        judge: &mut Judge<'_>,
        setup: &Setup,
        skips_examples: bool,
    ) -> Result<(), Interrupted> {
        let new = self.new.clone();
        let mut theory = std::mem::take(&mut self.inherited);
        let compile = |&clause| Arc::new(Compiled::new(&setup.clauses.get(clause), setup));
        theory.splice(
            new.start..new.start,
            self.candidate.theory[new.clone()].iter().map(compile),
        );
        let judgement = if skips_examples {
            judge.screen(&theory, new)
        } else {
            judge.judge(&theory, new)
        }?;
        self.candidate.judgement = Some(judgement);
        self.faults = judge.take_faults();
        self.is_cacheable = !judge.depends_on_order(judgement);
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
