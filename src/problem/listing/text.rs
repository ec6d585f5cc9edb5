//! A listing as one text, which reads back as the same listing.

use std::fmt;

use super::Listing;
use super::directive::indicator;
use crate::logic::{Clause, Operators, Printer};

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let standard = Operators::default();
        for goal in &self.directives {
            writeln!(f, ":- {}.", Printer::new(&standard).term(goal.as_ref()))?;
        }
        let printer = Printer::new(&self.operators);
        for (functor, clauses) in &self.predicates {
            writeln!(f)?;
            if clauses.is_empty() {
                writeln!(
                    f,
                    ":- dynamic({}).",
                    printer.term(indicator(*functor).as_ref())
                )?;
            }
            for clause in clauses {
                writeln!(
                    f,
                    "{}",
                    printer
                        .with_names(&clause.names())
                        .clause_as_written(&Clause::from_term(clause.term()))
                )?;
            }
        }
        Ok(())
    }
}
