//! The properties of an operator, found by enumeration.

use super::{Report, View};

/// The audit of the search's own operator.
pub static PAGE: View = View { name: "audit", report: |_, _| Ok(Report::new("Audit")) };
