//! The orderings of generality, and the operators of the clause laboratory.

use super::Commentary;

pub struct Part;

impl Commentary for Part {}
