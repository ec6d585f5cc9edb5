//! Required properties.

use super::Commentary;

pub struct Part;

impl Commentary for Part {}
