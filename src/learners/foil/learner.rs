//! The covering loop as a [`Learner`]: each expansion of a node is one step of the loop.

use super::evidence::Evidence;
use super::expansion::Proposals;
use super::measures::Tally;
use super::proposal::{CoveringStep, Cut};
use super::relations::{MAX_TUPLES, Obstacle};
use crate::prolog::Interrupted;
use crate::search::{Candidate, Children, Context, Learner, NodeId, NodeRef, Remainder};
use crate::settings::Strategy;

/// It needs no state, since a node's theory says which examples are left to cover.
pub struct Foil;

impl Learner for Foil {
    type Evidence = Evidence;

    /// The tuples of the clause that was refined, against which each child's gain is measured.
    type Expansion = Tally;

    fn roots(&mut self, context: &mut Context<'_>) -> Result<Children<Self>, Interrupted> {
        Proposals::of_starts(context.cache, context.interrupt).map(children)
    }

    fn expand(
        &mut self,
        node: NodeId,
        context: &mut Context<'_>,
    ) -> Result<Children<Self>, Interrupted> {
        Proposals::of(
            context.search.tree().theory(node),
            context.cache,
            context.interrupt,
        )
        .map(children)
    }

    /// A greedy search takes the determinate literals whatever the other steps gain.
    fn priority(node: NodeRef<'_, Self>) -> f64 {
        let is_determinate = node.evidence().map(Evidence::kind) == Some(CoveringStep::Determinate);
        if is_determinate && node.setup.settings.search == Strategy::Greedy {
            f64::MIN
        } else {
            node.by_score()
        }
    }

    fn limit(evidence: &Evidence) -> Option<&'static str> {
        matches!(evidence.cut(), Some(Cut::Obstacle(_, Obstacle::Tuples(_)))).then_some(MAX_TUPLES)
    }
}

fn children(expansion: Proposals) -> Children<Foil> {
    let mut children = Children::<Foil>::default();
    children.expansion = expansion.before;
    if expansion.is_cut_short {
        children.remainder = Remainder::Abandoned;
    }
    for proposal in expansion.proposals {
        let judgement = proposal.judgement();
        let evidence = Evidence::new(proposal.kind, proposal.effect, proposal.outcome.err());
        children.push(
            Candidate::new(proposal.theory, proposal.step).judged(judgement),
            evidence,
        );
    }
    children
}
