//! Clauses split into several.

use super::Commentary;

pub struct Part;

impl Commentary for Part {}
