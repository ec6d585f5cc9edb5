//! What every explanation has to hand.

use std::sync::Arc;

use super::naming::{Naming, Shown};
use crate::coverage::Cover;
use crate::logic::Printer;
use crate::operators::ClauseId;
use crate::problem::{ExampleId, Problem};
use crate::prolog::{Interrupt, Interrupted};
use crate::report::{Text, Tone};
use crate::search::{ClauseCache, NodeId, Search, Setup, Tree};
use crate::settings::Settings;

/// A long example is cut to this many columns where it is only mentioned.
const LONGEST_EXAMPLE: usize = 240;

pub struct Context<'a> {
    pub search: &'a Search,
    pub tree: &'a Tree,
    pub setup: &'a Arc<Setup>,
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub printer: Printer<'a>,
    pub interrupt: &'a Interrupt,
    pub cache: ClauseCache,
    naming: Naming,
}

impl<'a> Context<'a> {
    pub fn new(search: &'a Search, interrupt: &'a Interrupt) -> Self {
        let setup = search.setup();
        Self {
            search,
            tree: search.tree(),
            setup,
            problem: &setup.problem,
            settings: &setup.settings,
            printer: setup.problem.printer(),
            interrupt,
            cache: ClauseCache::new(setup),
            naming: Naming::default(),
        }
    }

    pub fn shown(&mut self, node: NodeId) -> Arc<Shown> {
        self.naming.shown(self.search, node)
    }

    pub fn cover(&mut self, theory: &[ClauseId]) -> Result<Cover, Interrupted> {
        self.cache.cover(theory, self.interrupt)
    }

    pub fn example(&self, example: ExampleId) -> Text {
        Tone::Code.of(self.printer.term(example.of(self.problem).goal.as_ref())).clipped(LONGEST_EXAMPLE)
    }
}
