//! The learner: it hands each node to the stage that the node belongs to.

use super::evidence::{Evidence, Expansion};
use super::expander::{Expander, Role};
use super::index::TreeIndex;
use super::joins::Tables;
use super::language::LanguageBias;
use super::priority::current_priority;
use super::starts::Starts;
use super::tuning::work;
use crate::prolog::{Engine, Interrupted};
use crate::search::{Children, Context, Learner, NodeId};

/// All that it holds follows from the problem or from the tree, so undo need not tell it anything.
#[derive(Default)]
pub struct Staged {
    /// Made by the first expansion, since making it runs the background.
    language: Option<LanguageBias>,
    tables: Tables,
    index: TreeIndex,
}

impl Learner for Staged {
    type Evidence = Evidence;
    type Expansion = Expansion;

    fn roots(&mut self, context: &mut Context<'_>) -> Result<Children<Self>, Interrupted> {
        self.make_children(context, |expander| expander.make_roots())
    }

    fn expand(
        &mut self,
        node: NodeId,
        context: &mut Context<'_>,
    ) -> Result<Children<Self>, Interrupted> {
        let search = context.search;
        self.make_children(context, |expander| {
            let progress = &mut expander.progress;
            progress.work += work::PER_NODE;
            // A node that is expanded by hand, out of the queue's order, does not count as reached.
            if search.next() == Some(node) {
                progress.priority = progress.priority.max(current_priority(node, search.tree()));
            }
            match Role::of(node, search) {
                Role::Given => expander
                    .begin_drafts(Starts::beside(search.tree().theory(node), search.setup())),
                Role::Draft => expander.refine(node),
                Role::Partial(index) => expander.extend(index),
                Role::Leaf => Ok(()),
            }
        })
    }

    fn promoted(expansion: &Expansion) -> Option<NodeId> {
        expansion.promoted
    }

    fn is_rated_whole(evidence: &Evidence) -> bool {
        match evidence {
            Evidence::Draft(draft) => draft.is_rated_whole,
            Evidence::Dropped(_) => false,
            Evidence::Given | Evidence::Partial(_) | Evidence::Solution { .. } => true,
        }
    }
}

impl Staged {
    /// Runs `make` from where the tree's latest expansion left off.
    fn make_children(
        &mut self,
        context: &mut Context<'_>,
        make: impl FnOnce(&mut Expander<'_>) -> Result<(), Interrupted>,
    ) -> Result<Children<Self>, Interrupted> {
        let search = context.search;
        let setup = search.setup();
        let mut engine = Engine::new(&setup.problem.background, context.interrupt);
        let language = match &mut self.language {
            Some(language) => language,
            unmade => unmade.insert(LanguageBias::new(setup, &mut engine)?),
        };
        let latest = search.all_expansions::<Self>().last();
        match latest {
            Some(_) => self.index.truncate(search.tree()),
            None => self.index = TreeIndex::default(),
        }
        self.tables.prepare();
        let mut expander = Expander {
            setup,
            search,
            interrupt: context.interrupt,
            engine,
            cache: context.cache,
            language,
            tables: &mut self.tables,
            index: &mut self.index,
            progress: latest
                .map(|expansion| expansion.progress)
                .unwrap_or_default(),
            children: Children::default(),
        };
        make(&mut expander)?;
        Ok(expander.finish())
    }
}
