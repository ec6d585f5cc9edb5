//! The search of the preset `fast`.

use super::Commentary;

pub struct Part;

impl Commentary for Part {}
