//! `require` and `rhoscope audit`, through the binary.

use serde_json::{Value, json};

use crate::program;

/// The arguments are separated by spaces.
fn run(arguments: &str, theory: Option<&str>) -> Value {
    match theory {
        Some(theory) => program::json(arguments, &["--theory", theory]),
        None => program::json(arguments, &[]),
    }
}

fn verdicts(arguments: &str, theory: &str) -> Vec<String> {
    let children = run(&format!("refine {arguments}"), Some(theory))["children"].take();
    let word = |child: &Value| child["verdict"].as_str().map(String::from);
    children
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(word)
        .collect()
}

#[test]
fn a_child_is_pruned_only_where_the_property_is_private() {
    for (settings, is_pruned) in [
        ("require=length(0)", true),
        ("require=depth(0)", true),
        ("require=vars(0)", false),
        ("require=level(0)", false),
        ("require=not(length(5))", false),
        ("require=vars(0) --set natural=true", true),
        ("require=vars(0),length(0)", true),
    ] {
        let verdicts = verdicts(&format!("member --set {settings}"), "member(A,B).");
        assert_eq!(
            (verdicts.len(), verdicts.contains(&"property".into())),
            (3, is_pruned),
            "{settings}"
        );
    }
}

#[test]
fn a_theory_that_lacks_a_property_is_kept_and_is_no_solution() {
    let parent = "daughter(A,B) :- parent(B,A).";
    for (settings, has_solution) in [
        ("require=reduced", true),
        ("require=not(length(3))", false),
        ("max_vars=1", false),
    ] {
        let verdicts = verdicts(
            &format!("daughter --preset textbook --set {settings}"),
            "daughter(A,B) :- parent(B,A), female(C).",
        );
        assert_eq!(
            verdicts.contains(&"solution".into()),
            has_solution,
            "{settings}"
        );
    }
    let longer = run(
        "solve daughter --preset textbook --set require=not(length(2))",
        Some(parent),
    );
    assert_eq!(longer["status"], "solved");
    assert_eq!(
        longer["theory"][0]
            .as_str()
            .map(|clause| clause.matches(", ").count()),
        Some(2)
    );
}

#[test]
fn safe_pruning_finds_the_same_theory_with_less_work() {
    let free = run("solve member", None);
    let pruned = run("solve member --set require=length(1),depth(1)", None);
    assert_eq!(
        (&pruned["status"], &pruned["theory"]),
        (&json!("solved"), &free["theory"])
    );
    assert!(pruned["counts"]["generated"].as_u64() < free["counts"]["generated"].as_u64());
}

#[test]
fn a_lift_that_deletes_keeps_a_theory_with_one_hopeless_clause() {
    let start = "p(A) :- a(A), b(A), c(A). p(A) :- a(A), b(A). p(A) :- a(A), c(A).";
    let solve = |lift| {
        run(
            &format!("solve badea1 --set require=length(2) --set lift={lift}"),
            Some(start),
        )["status"]
            .take()
    };
    assert_eq!([solve("all"), solve("one")], ["solved", "exhausted"]);
}

#[test]
fn an_audit_needs_no_problem() {
    let audit = run("audit --set steps=delta_ling --size 5", None);
    assert_eq!(
        audit["properties"]
            .as_object()
            .map(|properties| properties.len()),
        Some(7)
    );
    assert_eq!(
        audit["properties"]["complete"]["counterexample"],
        json!(["p(A,A).", "p(A,B)."])
    );
    assert_eq!(audit["properties"]["proper"]["holds"], true);
    assert_eq!(audit["properties"]["proper"]["counterexample"], json!([]));
    assert_eq!(
        [
            &audit["private"]["cover"]["holds"],
            &audit["private"]["cover"]["dual"]
        ],
        [false, true]
    );
    assert_eq!(
        audit["private_for_adding_a_literal"]["range_restricted"],
        json!({"holds": false, "dual": true})
    );
}

#[test]
#[ignore = "needs bash"]
fn each_printed_command_opens_the_explorer() {
    for arguments in [
        "--set steps=rho_l --size 4",
        "--preset ordered --set order=printed",
        "--preset badea",
        "--preset foil --size 8",
        "--set predicates=p/1,q/2 --set functions=[|]/2,[]/0 --size 5",
    ] {
        let audit = run(&format!("audit {arguments}"), None);
        let properties = audit["properties"]
            .as_object()
            .into_iter()
            .flat_map(|properties| properties.values());
        let commands: Vec<_> = properties
            .filter_map(|property| property["command"].as_str())
            .collect();
        assert!(!commands.is_empty(), "{arguments}");
        for command in commands {
            let line = command.replacen("rhoscope", env!("CARGO_BIN_EXE_rhoscope"), 1)
                + " --screen 100x30";
            let output = std::process::Command::new("bash")
                .args(["-c", &line])
                .output()
                .expect("bash runs");
            assert!(
                String::from_utf8_lossy(&output.stdout).contains("#1"),
                "{command}: {output:?}"
            );
        }
    }
}
