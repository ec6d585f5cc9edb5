//! The hypotheses of an audit, smallest first, made as they are asked for.

use std::sync::Arc;

use itertools::Itertools;

use super::declared::Declared;
use super::measure::size_of;
use super::signature::Signature;
use crate::logic::TypedClause;
use crate::operators::properties::as_run;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::Setup;

/// No hypothesis of a language has more symbols.
pub const LARGEST: u32 = 60;

/// Where the clauses come from.
pub enum Source {
    /// Every clause over some symbols.
    Free(Signature),
    /// The clauses that a problem's declarations allow.
    Declared(Declared),
    /// The user's own clauses.
    Given(Vec<TypedClause>),
}

/// The theories of a language in order of size. A layer is all the theories of one size.
pub struct Enumeration {
    source: Source,
    setup: Arc<Setup>,
    most_clauses: usize,
    /// The most hypotheses of one size. The language ends with the first size that has more.
    most_in_layer: usize,
    /// The clauses so far with their sizes, smallest first.
    clauses: Vec<(u32, TypedClause)>,
    /// The theories so far with their sizes, smallest first. Each is a bag of indices into
    /// `clauses`.
    theories: Vec<(u32, Vec<usize>)>,
    /// The greatest size that has been made.
    size: u32,
    is_cut_short: bool,
}

impl Enumeration {
    pub fn new(
        source: Source,
        setup: &Arc<Setup>,
        most_clauses: usize,
        most_in_layer: usize,
    ) -> Self {
        let setup = Arc::clone(setup);
        let clauses = Vec::new();
        let theories = Vec::new();
        Self {
            source,
            setup,
            most_clauses,
            most_in_layer,
            clauses,
            theories,
            size: 0,
            is_cut_short: false,
        }
    }

    /// The hypothesis at `index`, unless the language ends before it or it is larger than
    /// `largest`.
    pub fn get(
        &mut self,
        index: usize,
        largest: u32,
        interrupt: &Interrupt,
    ) -> Result<Option<Vec<TypedClause>>, Interrupted> {
        while index >= self.theories.len() && !self.is_cut_short && self.size < largest.min(LARGEST)
        {
            self.add_layer(interrupt)?;
        }
        let theory = self
            .theories
            .get(index)
            .filter(|&&(size, _)| size <= largest);
        Ok(theory.map(|(_, places)| {
            places
                .iter()
                .map(|&place| self.clauses[place].1.clone())
                .collect()
        }))
    }

    /// The largest size of which every hypothesis is among the first `count`.
    pub fn complete_size(&self, count: usize) -> u32 {
        let last = count.checked_sub(1).map_or(0, |last| self.theories[last].0);
        match self.theories.get(count) {
            Some(&(next, _)) if next == last => last - 1,
            None if self.is_cut_short && last == self.size => last - 1,
            _ => last,
        }
    }

    fn add_layer(&mut self, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let size = self.size + 1;
        let Setup {
            problem,
            settings,
            operator,
            ..
        } = &*self.setup;
        let (mut layer, is_complete) = match &mut self.source {
            Source::Free(signature) => {
                let (clauses, is_complete) =
                    signature.clauses(size, self.most_in_layer, interrupt)?;
                (
                    clauses.iter().map(|clause| problem.typed(clause)).collect(),
                    is_complete,
                )
            }
            Source::Declared(declared) => declared.clauses(size, self.most_in_layer, interrupt)?,
            Source::Given(clauses) => (
                clauses
                    .extract_if(.., |it| size_of(&it.clause) == size)
                    .collect(),
                true,
            ),
        };
        // Of two clauses of one size, that with more variables is the more general, and steps start
        // from it.
        let direction = if settings.steps.is_upward { 1 } else { -1 };
        layer.sort_by_cached_key(|typed| {
            direction * as_run(&**operator, &typed.clause).variable_count() as isize
        });
        self.clauses
            .extend(layer.into_iter().map(|typed| (size, typed)));

        let bags = (1..=self.most_clauses).flat_map(|length| self.bags(length, size, 0));
        let bags = bags
            .take(self.most_in_layer + 1)
            .map(|bag| (size, bag))
            .collect_vec();
        self.size = size;
        self.is_cut_short = !is_complete || bags.len() > self.most_in_layer;
        self.theories.extend(bags);
        Ok(())
    }

    /// The bags of `length` clauses, from the place `first` on, that have `size` symbols in all.
    fn bags(
        &self,
        length: usize,
        size: u32,
        first: usize,
    ) -> Box<dyn Iterator<Item = Vec<usize>> + '_> {
        let end = self
            .clauses
            .partition_point(|&(own, _)| own as usize * length <= size as usize);
        if length == 1 {
            let start = self.clauses.partition_point(|&(own, _)| own < size);
            return Box::new((start.max(first)..end).map(|place| vec![place]));
        }
        Box::new((first..end).flat_map(move |place| {
            let rest = self.bags(length - 1, size - self.clauses[place].0, place);
            rest.map(move |rest| [vec![place], rest].concat())
        }))
    }
}
