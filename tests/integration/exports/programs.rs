//! The exports in the programs that they are for.

use std::time::Duration;

use assert_cmd::Command;
use serde_json::{Value, json};

use super::{Folder, assert_shows_hostile_atoms, text_of};

fn graphviz(dot: String) -> String {
    let output = Command::new("dot")
        .arg("-Tsvg")
        .write_stdin(dot)
        .output()
        .expect("dot is on PATH");
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && complaints.is_empty(),
        "{complaints}"
    );
    String::from_utf8_lossy(&output.stdout).replace("&#160;", " ")
}

/// The document that Chromium has made of a file, once its scripts have run.
fn chromium(folder: &Folder, name: &str) -> String {
    let mut command = Command::new("chromium");
    command.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    command.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--dump-dom",
    ]);
    if is_root(folder) {
        command.arg("--no-sandbox");
    }
    command.arg(format!(
        "--user-data-dir={}",
        folder.path(&format!("{name}.profile")).display()
    ));
    command.arg(format!("file://{}", folder.path(name).display()));
    let output = command
        .timeout(Duration::from_secs(180))
        .output()
        .expect("chromium is on PATH");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into()
}

/// The folder belongs to whoever runs the test.
#[cfg(unix)]
fn is_root(folder: &Folder) -> bool {
    use std::os::unix::fs::MetadataExt;
    folder
        .0
        .path()
        .metadata()
        .is_ok_and(|metadata| metadata.uid() == 0)
}

#[cfg(not(unix))]
fn is_root(_: &Folder) -> bool {
    false
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_every_node_and_keeps_atoms_as_text() {
    let folder = Folder::new();
    let drawn = graphviz(folder.export("member --format dot"));
    let names = drawn
        .split("<title>n")
        .filter_map(|rest| rest.split_once('<')?.0.parse::<u32>().ok());
    assert_eq!(names.count(), 50);
    assert_shows_hostile_atoms(&text_of(&graphviz(
        folder.export("hostile.pl --format dot"),
    )));
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_keeps_atoms_as_text() {
    let folder = Folder::new();
    for name in ["tree.html", "tree.svg"] {
        folder.export(&format!("hostile.pl --output {name}"));
        let document = chromium(&folder, name);
        assert!(
            document.contains("<title>hostile: the refinement tree</title>"),
            "{document}"
        );
        assert!(
            !document.contains("<img") && !document.contains("parsererror"),
            "{document}"
        );
        assert_shows_hostile_atoms(&text_of(&document));
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_is_walked_by_keys_and_buttons() {
    let folder = Folder::new();
    let tree = folder.json("member");
    let nodes = tree["nodes"].as_array().unwrap();
    let children = |parent: &Value| {
        nodes
            .iter()
            .filter(|node| &node["parent"] == parent)
            .collect::<Vec<_>>()
    };
    let on_path = nodes.iter().filter(|node| node["on_path"] == true);
    let starts = children(&Value::Null).len();
    let at_first = starts
        + on_path
            .map(|node| children(&node["id"]).len())
            .sum::<usize>();
    let goal = &tree["goal"];
    let family = children(&json!(2));

    // What is done, then the node whose reports are shown and the number of rows in sight.
    let journey = [
        json!([{}, goal, at_first]),
        json!([{"key": "Home"}, 1, at_first]),
        json!([{"key": "ArrowDown"}, 2, at_first]),
        json!([{"key": "ArrowRight"}, 2, at_first + family.len()]),
        json!([{"key": "j"}, family[0]["id"], at_first + family.len()]),
        json!([{"key": "ArrowLeft"}, 2, at_first + family.len()]),
        json!([{"key": "Enter"}, 2, at_first]),
        json!([{"click": "#unfold"}, 2, nodes.len()]),
        json!([{"find": "#9"}, 9, nodes.len()]),
        json!([{"click": "#fold"}, goal, at_first]),
        json!([{"click": "article.selected a[href='#n3']"}, 3, at_first]),
    ];
    let acts: Value = journey.iter().map(|stage| stage[0].clone()).collect();
    let script = format!(
        "<script>{}walk({acts});</script></body>",
        include_str!("walk.js")
    );
    folder.write(
        "tree.html",
        &folder
            .export("member --format html")
            .replace("</body>", &script),
    );
    let seen: Value = journey
        .iter()
        .map(|stage| json!([stage[1], stage[2]]))
        .collect();
    assert_eq!(
        text_of(&chromium(&folder, "tree.html")).trim(),
        seen.to_string()
    );
}
