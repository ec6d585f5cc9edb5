//! What the operators, the orders and the required properties add to the explanations.

mod equalities;
mod laboratory;
pub mod order;
mod properties;

use crate::explain::context::{Context, Explainer};

/// The learner's explainer, and then the others. Each of those is asked about every search, and
/// says nothing of one that it has no part in.
pub fn explainers(context: &Context<'_>) -> [&'static dyn Explainer; 5] {
    [
        context.explainer,
        &equalities::Explanations,
        &order::Explanations,
        &laboratory::Explanations,
        &properties::Explanations,
    ]
}
