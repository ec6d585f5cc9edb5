//! Which nodes are exported, and what is said of them.

use serde_json::{Value, json};

use super::{FORMATS, Folder};

fn nodes(tree: &Value) -> &[Value] {
    tree["nodes"].as_array().expect("a list of nodes")
}

fn column(tree: &Value, field: &str) -> Vec<Value> {
    nodes(tree).iter().map(|node| node[field].clone()).collect()
}

/// Every node but the first few has its parent before it.
fn assert_is_connected(tree: &Value) {
    let ids = column(tree, "id");
    for (index, parent) in column(tree, "parent").iter().enumerate().skip(1) {
        assert!(
            parent.is_null() || ids[..index].contains(parent),
            "{} is adrift",
            ids[index]
        );
    }
}

#[test]
fn the_tree_is_the_one_that_solve_searches() {
    let folder = Folder::new();
    let tree = folder.json("member");
    let solved: Value =
        serde_json::from_str(&folder.rhoscope("solve member --json").stdout).unwrap();
    assert_eq!(
        (&tree["status"], &tree["counts"], &tree["cut"]),
        (&solved["status"], &solved["counts"], &Value::Null)
    );
    assert_eq!(
        nodes(&tree)
            .iter()
            .find(|node| node["id"] == tree["goal"])
            .unwrap()["theory"],
        solved["theory"]
    );
    let count = |state: &str| {
        column(&tree, "state")
            .iter()
            .filter(|&found| found == state)
            .count()
    };
    assert_eq!(tree["counts"]["refined"], count("refined"));
    assert_eq!(
        tree["counts"]["generated"],
        nodes(&tree).len() - count("dropped")
    );
    assert_is_connected(&tree);
}

#[test]
fn a_saved_exploration_is_exported_as_it_was_saved() {
    let folder = Folder::new();
    folder.rhoscope("member --keys ssx --screen 80x24 --save saved.json");
    let tree = folder.json("saved.json");
    assert_eq!(
        (&tree["status"], &tree["counts"]["refined"]),
        (&json!("unfinished"), &json!(2))
    );
    assert!(column(&tree, "state").contains(&json!("pruned")));
    assert_eq!(
        folder.json("saved.json --set max_clauses=2")["status"],
        "solved"
    );
}

#[test]
fn a_cut_keeps_the_path_and_accounts_for_the_rest() {
    let folder = Folder::new();
    let path = column(&folder.json("member --path solution"), "id");
    assert_eq!(path.len(), 6);
    for size in [1, 3, 6, 7, 20, 70] {
        let tree = folder.json(&format!("member --size {size}"));
        let ids = column(&tree, "id");
        assert_eq!(ids.len(), size);
        assert!(
            path.iter().rev().take(size).all(|id| ids.contains(id)),
            "{size}"
        );
        let cut: u64 = column(&tree, "cut_below")
            .iter()
            .filter_map(Value::as_u64)
            .sum();
        assert_eq!(
            tree["total"],
            size as u64 + cut + tree["cut_elsewhere"].as_u64().unwrap()
        );
        assert_is_connected(&tree);
    }
}

#[test]
fn every_format_says_that_it_was_cut() {
    for format in FORMATS {
        let text = Folder::new().export(&format!("member --size 9 --format {format}"));
        assert!(
            text.replace("\\ ", " ").contains("Cut to 9 of "),
            "{format}"
        );
    }
}

#[test]
fn a_subtree_has_a_node_and_all_below_it() {
    let folder = Folder::new();
    let whole = folder.json("member");
    let subtree = folder.json("member --subtree #2");
    let from_top = nodes(&whole).iter().skip_while(|node| node["id"] != 2);
    let below = from_top.take_while(|node| node["id"] == 2 || node["depth"] != 0);
    assert_eq!(
        column(&subtree, "id"),
        below.map(|node| node["id"].clone()).collect::<Vec<_>>()
    );
}

#[test]
fn discarded_nodes_can_be_left_out() {
    let folder = Folder::new();
    let whole = folder.json("member");
    let (kept, discarded): (Vec<_>, Vec<_>) = nodes(&whole)
        .iter()
        .cloned()
        .partition(|node| node["reason"].is_null());
    assert_eq!(nodes(&folder.json("member --no-discarded")), kept);
    let named = &discarded[0]["id"];
    assert_eq!(
        column(
            &folder.json(&format!("member --no-discarded --path {named}")),
            "id"
        )
        .last(),
        Some(named)
    );
}

#[test]
fn a_search_with_no_solution_is_exported_too() {
    let folder = Folder::new();
    assert_eq!(
        folder.json("member --set max_clauses=1")["status"],
        "exhausted"
    );
    for format in FORMATS {
        let run = folder.rhoscope(&format!(
            "export member --set max_seconds=0 --format {format}"
        ));
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        assert!(
            run.stderr.contains("max_seconds") && run.stdout.contains("unfinished"),
            "{format}"
        );
    }
}

#[test]
fn what_cannot_be_done_is_refused_with_its_cause() {
    for (words, status, cause) in [
        ("member", 2, "no format"),
        ("--format svg", 2, "PROBLEM"),
        ("member --output tree.png", 2, "does not say which format"),
        ("member --json --size 0", 2, "from 1 to"),
        ("member --format tikz --size 301", 2, "from 1 to 300"),
        ("member --json --subtree 0", 2, "no node #0"),
        ("member --json --path 99999", 2, "no node #99999"),
        ("member --json --path best", 2, "a node is a number"),
        (
            "member --json --path 1 --subtree 1",
            2,
            "cannot be used with",
        ),
        (
            "member --json --path solution --set max_clauses=1",
            1,
            "no solution",
        ),
    ] {
        let run = Folder::new().rhoscope(&format!("export {words}"));
        assert_eq!(
            (run.status, run.stdout.as_str()),
            (Some(status), ""),
            "{words}"
        );
        assert!(run.stderr.contains(cause), "{words}: {}", run.stderr);
    }
}
