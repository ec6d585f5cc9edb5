//! What a node keeps of its proposal, so that it is explained by the figures that the search used.

use super::bound::Bound;
use super::limits::Excess;
use super::measures::Effect;
use super::proposal::{CoveringStep, Cut};

/// A node's kind of step, the counts behind its gain, and the test that cut it.
///
/// A tree may have millions of nodes, so the common combinations are packed into 16 bytes, and only
/// the rare ones are boxed.
pub struct Evidence(Packed);

enum Packed {
    Uncounted(CoveringStep),
    Counted(CoveringStep, Effect),
    Bounded(CoveringStep, Bound),
    TooLarge(CoveringStep, Excess),
    OtherCut(CoveringStep, Box<(Option<Effect>, Cut)>),
}

impl Evidence {
    pub fn new(kind: CoveringStep, effect: Option<Effect>, cut: Option<Cut>) -> Self {
        Self(match (effect, cut) {
            (None, None) => Packed::Uncounted(kind),
            (Some(effect), None) => Packed::Counted(kind, effect),
            (None, Some(Cut::Bound(bound))) => Packed::Bounded(kind, bound),
            (None, Some(Cut::Limit(excess))) => Packed::TooLarge(kind, excess),
            (effect, Some(cut)) => Packed::OtherCut(kind, Box::new((effect, cut))),
        })
    }

    pub fn kind(&self) -> CoveringStep {
        match self.0 {
            Packed::Uncounted(kind)
            | Packed::Counted(kind, _)
            | Packed::Bounded(kind, _)
            | Packed::TooLarge(kind, _)
            | Packed::OtherCut(kind, _) => kind,
        }
    }

    /// `None` if the node was cut before its tuples were counted, or its kind of step has no gain.
    pub fn effect(&self) -> Option<Effect> {
        match &self.0 {
            Packed::Counted(_, effect) => Some(*effect),
            Packed::OtherCut(_, boxed) => boxed.0,
            Packed::Uncounted(_) | Packed::Bounded(..) | Packed::TooLarge(..) => None,
        }
    }

    /// `None` if the node passed all of FOIL's own tests.
    pub fn cut(&self) -> Option<Cut> {
        match &self.0 {
            Packed::Bounded(_, bound) => Some(Cut::Bound(*bound)),
            Packed::TooLarge(_, excess) => Some(Cut::Limit(*excess)),
            Packed::OtherCut(_, boxed) => Some(boxed.1.clone()),
            Packed::Uncounted(_) | Packed::Counted(..) => None,
        }
    }
}
