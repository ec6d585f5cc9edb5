//! One expansion: choose the clauses to refine, and let the lift make the children.

use super::focus::{CoversAlone, Focus};
use super::minimal::Effort;
use super::{all, minimal, one};
use crate::prolog::Interrupted;
use crate::search::{Children, Context, Evaluation, Learner, NodeId};
use crate::settings::LiftKind;

/// The learner that refines whole theories, one clause at a time.
#[derive(Default)]
pub struct TheoryRefinement {
    covers_alone: CoversAlone,
}

/// What is kept of an expansion, to explain it.
#[derive(Clone, Copy, Default)]
pub struct Expansion {
    /// The only clause that was refined, if `covers_alone` chose one.
    pub focus: Option<Focus>,
    /// How far `lift=minimal` had looked when the expansion ended.
    pub effort: Effort,
    /// If the node waits for more children, what the next is expected to be.
    pub next_child: Option<Evaluation>,
}

impl Learner for TheoryRefinement {
    /// Every child is proved on the examples, and its judgement says all that there is to say.
    type Evidence = ();
    type Expansion = Expansion;

    fn expand(
        &mut self,
        node: NodeId,
        context: &mut Context<'_>,
    ) -> Result<Children<Self>, Interrupted> {
        let theory = context.search.tree().theory(node);
        let focus = self
            .covers_alone
            .focus(theory, context.cache, context.interrupt)?;
        let mut expansion = Expansion {
            focus,
            ..Expansion::default()
        };
        let (candidates, remainder) = match context.search.setup().settings.lift.kind {
            LiftKind::Split => minimal::children(node, &mut expansion, context)?,
            LiftKind::SplitOrDelete => all::children(theory, focus, context)?,
            _ => one::children(theory, focus, context)?,
        };
        let mut children = Children::from_iter(candidates);
        children.remainder = remainder;
        children.expansion = expansion;
        Ok(children)
    }
}
