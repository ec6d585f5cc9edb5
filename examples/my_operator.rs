//! A refinement operator of one's own. Each step adds one literal whose inputs are variables of the
//! clause, and whose outputs are such variables or new ones.
//!
//! `cargo run --example my_operator` prints a solution, and `-- --explore` opens the explorer.

use std::sync::Arc;

use rhoscope::*;

/// It reads the modes and the types from the problem.
pub struct AddLiteral(pub Arc<Problem>);

impl Operator for AddLiteral {
    fn refine(
        &self,
        parent: &TypedClause,
        into: &mut Refinements,
        _: &Interrupt,
    ) -> Result<(), Interrupted> {
        let clause = parent.clause();
        for mode in self.0.body_modes() {
            // Every way to fill the mode's places, which grows by one place at a time.
            let mut ways: Vec<Vec<Term>> = vec![Vec::new()];
            for (place, new) in mode.placemarkers().iter().zip(clause.variable_count()..) {
                let old = parent.variables().filter(|it| it.1 == place.of_type());
                let mut choices: Vec<Term> = old.map(|(variable, _)| variable.to_term()).collect();
                if place.role() == Role::Output {
                    choices.push(Term::variable(new as u16));
                }
                for way in std::mem::take(&mut ways) {
                    for choice in &choices {
                        ways.push(way.iter().chain([choice]).cloned().collect());
                    }
                }
            }
            for terms in ways {
                let child = clause.with_literal(&mode.literal_with(&terms));
                into.offer(self.0.typed(&child), StepRule::new("literal"));
            }
        }
        Ok(())
    }
}

fn main() -> Result<(), Error> {
    let problem = Problem::load("daughter")?;
    let builder = Search::builder(&problem).preset("textbook");
    let builder = builder.operator("add_literal", |problem| AddLiteral(problem.clone()));
    if std::env::args().any(|argument| argument == "--explore") {
        return builder.explore();
    }
    let mut search = builder.build()?;
    search.run();
    for clause in search.best().into_iter().flat_map(|node| node.theory) {
        println!("{clause}");
    }
    Ok(())
}
