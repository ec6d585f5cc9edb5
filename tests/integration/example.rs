//! The operator of `examples/my_operator.rs`, which uses only what the crate exports.

#[path = "../../examples/my_operator.rs"]
#[expect(dead_code, reason = "its main is for `cargo run`")]
mod my_operator;

use itertools::Itertools;
use rhoscope::{Problem, Search};

#[test]
fn an_operator_from_outside_learns_and_keeps_to_the_length() {
    let problem = Problem::load("daughter").unwrap();
    for (length, best) in [
        (5, "daughter(A,B) :- parent(B,A), female(A)."),
        (2, "daughter(A,B) :- female(A)."),
    ] {
        let builder = Search::builder(&problem)
            .preset("textbook")
            .set("max_clauses", 1)
            .set("max_clause_length", length);
        let mut search = builder
            .operator("add", |problem| my_operator::AddLiteral(problem.clone()))
            .build()
            .unwrap();
        search.run();
        assert_eq!(search.best().unwrap().theory.iter().join(" "), best);
    }
}
