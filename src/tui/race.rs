//! A split screen of several searches in step.

use std::sync::Arc;

use super::app::Screen;
use crate::explorer::Basis;
use crate::problem::Problem;

/// `rivals` is what the user typed after `:race`. The error says what is wrong with it.
pub fn open(_: &Basis, _: &Arc<Problem>, _rivals: &str) -> Result<Box<dyn Screen>, String> {
    Err("this part is not available".into())
}
