//! The lift of the preset `fast`: find clauses one by one, small ones first, and put them together.
//!
//! It takes its three stages from Andrew Cropper and Céline Hocquette's Popper (generate, test, combine),
//! but generates by HYPER's steps, and keeps both stages in one tree and one queue:
//!
//! - A *draft* is one clause, judged alone on a table of its variables' values (`drafts`). Those that
//!   could be part of a solution join the pool.
//! - A *theory* is consistent, and takes clauses from the pool that let it cover more (`theories`).
//!
//! A score is a turn. It grows by one as the work that lies before a node doubles, so that many
//! unlikely nodes together take no more time than a few likely ones.

mod derivation;
mod draft;
mod drafts;
mod explain;
mod flow;
mod joins;
mod language;
mod ledger;
mod refinements;
mod set_cover;
mod settings;
mod solutions;
mod starts;
#[cfg(test)]
mod tests;
mod theories;
mod tuning;
mod variables;

pub use derivation::{Derivation, derive};
pub use drafts::Cut;
pub use starts::{Stage, Starts};

use super::Definition;
use crate::prolog::{Engine, Interrupt, Interrupted, ProofLimits, Prover};
use crate::search::{Candidate, Children, ClauseCache, Context, Learner, NodeId, Search, Setup, Standing};
use drafts::Tables;
use language::LanguageBias;
use ledger::{Entry, Ledger, Role};
use tuning::FIRST_BUDGET;

/// An expansion stops after about this much work, and leaves the rest to the next. A unit is a row of a
/// table or a step of a proof.
const WORK_PER_EXPANSION: u64 = 500_000;
/// The work of making a node, or of taking one up.
const WORK_PER_NODE: u64 = 100;

pub fn definition() -> Definition {
    Definition {
        presets: settings::PRESETS,
        check_problem: settings::check_problem,
        explainer: &explain::Explanations,
        ..Definition::new(&[settings::STAGED], Staged::default)
    }
}

#[derive(Default)]
struct Staged {
    /// Made by the first expansion, since that runs the background.
    language: Option<LanguageBias>,
    tables: Tables,
    ledger: Ledger,
}

/// All that one expansion works with.
struct Expansion<'a> {
    setup: &'a Setup,
    /// `None` while the start theories are made.
    search: Option<&'a Search>,
    interrupt: &'a Interrupt,
    engine: Engine<'a>,
    cache: &'a mut ClauseCache,
    language: &'a mut LanguageBias,
    tables: &'a mut Tables,
    ledger: &'a mut Ledger,
    children: Children<Staged>,
}

impl<'a> Expansion<'a> {
    fn push(&mut self, candidate: Candidate, entry: Entry) {
        self.children.candidates.push(candidate);
        self.ledger.push(entry);
    }

    /// Whether it is pruned by hand. A node of this expansion is not in the tree yet.
    fn is_pruned(&self, node: NodeId) -> bool {
        let is_pruned =
            |search: &Search| search.tree().contains(node) && matches!(search.standing(node), Standing::Pruned(_));
        self.search.is_some_and(|search| search.has_pruned() && is_pruned(search))
    }

    /// The ordinary prover, but with no patience for a call that is far longer than any in the tables.
    /// A wrong recursion can double the size of its terms with each unit of fuel.
    fn trial_prover(&self) -> Prover<'a> {
        let settings = &self.setup.settings;
        let inferences = (8 * self.ledger.clock.longest_call.max(FIRST_BUDGET)).min(settings.max_inferences);
        Prover::new(
            &self.setup.problem.background,
            ProofLimits { fuel: settings.max_proof_length, inferences },
            self.interrupt,
        )
    }
}

impl Staged {
    fn make_children(
        &mut self,
        search: Option<&Search>,
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
        make: impl FnOnce(&mut Expansion<'_>) -> Result<(), Interrupted>,
    ) -> Result<Children<Self>, Interrupted> {
        let setup = &*cache.setup.clone();
        let mut engine = Engine::new(&setup.problem.background, interrupt);
        let language = match &mut self.language {
            Some(language) => language,
            unmade => unmade.insert(LanguageBias::new(setup, &mut engine)?),
        };
        self.tables.tidy();
        let Self { tables, ledger, .. } = self;
        let mut expansion = Expansion {
            setup,
            search,
            interrupt,
            engine,
            cache,
            language,
            tables,
            ledger,
            children: Children::default(),
        };
        let outcome = make(&mut expansion);
        expansion.children.expansion = expansion.due_solution();
        let children = expansion.children;
        self.ledger.clock.longest_call = self.ledger.clock.longest_call.max(self.tables.facts.take_longest());
        let faults: Vec<_> = self.tables.facts.take_faults().collect();
        outcome?;
        cache.faults.extend(faults);
        Ok(children)
    }
}

impl Learner for Staged {
    type Evidence = ();
    /// A solution that has waited long enough for a smaller one.
    type Expansion = Option<NodeId>;

    fn promoted(due: &Option<NodeId>) -> Option<NodeId> {
        *due
    }

    fn roots(&mut self, Context { cache, interrupt, .. }: &mut Context<'_>) -> Result<Children<Self>, Interrupted> {
        self.ledger = Ledger::default();
        self.ledger.begin(NodeId::ROOT);
        self.make_children(None, cache, interrupt, |expansion| expansion.starts())
    }

    fn expand(
        &mut self,
        parent: NodeId,
        Context { search, cache, interrupt }: &mut Context<'_>,
    ) -> Result<Children<Self>, Interrupted> {
        self.ledger.follow(search.tree());
        self.ledger.begin(parent);
        self.ledger.note_turn(search, parent);
        self.ledger.clock.work += WORK_PER_NODE;
        self.make_children(Some(search), cache, interrupt, |expansion| match expansion.ledger.entry(parent).role {
            Role::Given => expansion.begin_drafts(Starts::beside(search.tree().theory(parent), expansion.setup)),
            Role::Start { .. } | Role::Draft(_) => expansion.refine(search, parent),
            Role::Theory(index) => expansion.extend(search, index as usize),
            Role::Leaf => Ok(()),
        })
    }
}
