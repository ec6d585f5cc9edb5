use std::fs;
use std::path::PathBuf;

use super::open;
use crate::explorer::{Opening, RecoveryFolder};
use crate::problem::bundled::Bundled;
use crate::prolog::Interrupt;
use crate::tui::{App, Headless, Look, Workspace};

#[test]
fn a_saved_exploration_opens_to_the_same_tree_without_its_problem_file() {
    let folder = tempfile::tempdir().unwrap();
    let problem = folder.path().join("mine.pl");
    let saved = folder.path().join("mine.json");
    fs::write(&problem, Bundled::named("even_odd").unwrap().text).unwrap();
    let mut screen = open(&format!("{} covers_alone=false", problem.display()));
    screen
        .keys(&format!(
            "GSsssjxfe:run 5<Enter>:save {}<Enter>",
            saved.display()
        ))
        .shows("Saved to");
    assert!(screen.keys("5q").has_quit);
    fs::remove_file(problem).unwrap();

    let mut opened = open(saved.to_str().unwrap());
    let from_the_queue = |text: String| text[text.find("[5 Queue]").unwrap()..].to_owned();
    assert_eq!(
        opened.keys("5").text().lines().next(),
        screen.text().lines().next()
    );
    assert_eq!(from_the_queue(opened.text()), from_the_queue(screen.text()));
    opened
        .keys("uuuuuu")
        .shows("refined 0")
        .keys("u")
        .shows("nothing to undo");
}

/// Every file here was saved by a release. None may ever be changed or removed.
#[test]
fn explorations_of_every_released_format_open() {
    open("tests/explorations/version-1.json").shows("generated 26 · refined 7 · waiting 7");
}

#[test]
fn a_damaged_or_newer_file_is_refused_with_the_cause() {
    let good = fs::read_to_string("tests/explorations/version-1.json").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path: PathBuf = folder.path().join("saved.json");
    for (text, cause) in [
        (good[..good.len() / 2].to_owned(), "EOF while parsing"),
        (String::new(), "is damaged"),
        ("{\"a\": 1}".into(), "missing field `format`"),
        (
            good.replace("\"version\": 1", "\"version\": 99"),
            "saved by a newer rhoscope, in version 99",
        ),
        (
            good.replace("max_clauses=4", "max_clauses=many"),
            "`max_clauses` can't be `many`",
        ),
    ] {
        fs::write(&path, text).unwrap();
        let opened = Opening::find(std::slice::from_ref(&path))
            .and_then(|opening| opening.explore(&Interrupt::default()));
        let refusal = opened.err().expect(cause).to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn saving_never_replaces_another_kind_of_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("notes.pl");
    fs::write(&path, "precious.").unwrap();
    let mut screen = open("member");
    screen
        .keys(&format!("e:wq {}<Enter>", path.display()))
        .shows("something other than a saved exploration is there");
    assert!(!screen.has_quit);
    assert_eq!(fs::read_to_string(path).unwrap(), "precious.");
}

#[test]
fn a_changed_file_is_offered_and_a_broken_one_leaves_the_tree() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.pl");
    let text = Bundled::named("member").unwrap().text;
    fs::write(&path, text).unwrap();
    let mut screen = open(path.to_str().unwrap());
    screen.keys("ss").lacks("changed on disk");
    fs::write(&path, format!("{text}\nex(oops(.")).unwrap();
    screen
        .keys("j")
        .shows("changed on disk")
        .keys("R")
        .shows("ex(oops(.")
        .shows("The tree is as it was");
    screen
        .keys("<Esc>")
        .shows("refined 2")
        .lacks("changed on disk");
    fs::write(&path, format!("{text}\nmax_clauses(2).")).unwrap();
    screen
        .keys("R")
        .shows("generated 3 · refined 0")
        .lacks("changed on disk")
        .keys("u")
        .shows("refined 2");
}

#[test]
fn the_tree_a_subtree_and_a_path_are_exported() {
    let folder = tempfile::tempdir().unwrap();
    let mut screen = open("member");
    screen.keys("rh");
    for (scope, name, nodes, start) in [
        ("path", "a.dot", 5, "digraph"),
        ("subtree", "b.svg", 10, "<svg"),
        ("20", "c.html", 20, "<html"),
    ] {
        let path = folder.path().join(name);
        screen
            .keys(&format!("E{scope} {}<Enter>", path.display()))
            .shows(&format!("Wrote {nodes} nodes"));
        assert!(fs::read_to_string(path).unwrap().contains(start));
    }
    screen
        .keys("Etree.png<Enter>")
        .shows("does not say which format");
}

#[test]
fn quitting_asks_about_work_that_undo_brings_back_unless_a_file_holds_it() {
    for (before, after, has_quit) in [
        ("", "q", true),
        ("", "uq", false),
        ("", "uuq", true),
        ("", "u<C-r>q", true),
        (":save DIR/earlier.json<Enter>", "uq", true),
        (":save DIR/later.json<Enter>", "uq", false),
        ("", "e:save<Enter>uu:save<Enter><C-r><C-r>q", false),
        (
            ":save DIR/earlier.json<Enter>",
            "uu:save DIR/earlier.json<Enter><C-r><C-r>q",
            false,
        ),
        (
            ":save DIR/earlier.json<Enter>:save DIR/later.json<Enter>",
            "uq",
            true,
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let keys = format!("e{before}:set max_clauses=2<Enter>:save DIR/later.json<Enter>{after}");
        let keys = keys.replace("DIR", folder.path().to_str().unwrap());
        assert_eq!(open("member").keys(&keys).has_quit, has_quit, "{keys}");
    }
}

#[test]
fn work_whose_file_is_overwritten_on_leaving_is_kept_for_recovery() {
    for (before, after, kept_actions) in [
        ("e:save<Enter>", "q", vec![1]),
        ("e:save<Enter>", ":q!<Enter>", vec![1]),
        ("e:save<Enter>jx", "q", vec![2]),
        ("e", "u:save DIR/first.json<Enter><C-r>q", vec![1]),
        ("e:save<Enter>:save DIR/second.json<Enter>", "q", vec![1]),
        // Another file still holds this work.
        ("e:save<Enter>:save DIR/third.json<Enter>", "q", vec![]),
        // The file never held this work, or the user has chosen to overwrite it.
        (":save<Enter>e", "q", vec![]),
        ("e:save<Enter>", ":save DIR/first.json<Enter>q", vec![]),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let first = folder.path().join("first.json");
        let recovery = folder.path().join("recovery");
        let opening = Opening::find(&["member".into()]).unwrap();
        let workspace = Workspace::open(opening, Some(first.clone())).unwrap();
        let mut app = App::new(workspace, Look::default());
        app.autosave_in(RecoveryFolder::at(&recovery));
        let mut screen = Headless::new(app, 80, 24);
        let keys = format!("{before}:set max_clauses=2<Enter>:save DIR/second.json<Enter>{after}");
        let keys = keys.replace("DIR", folder.path().to_str().unwrap());
        assert!(screen.keys(&keys).has_quit, "{keys}");
        screen.app.leave().unwrap();

        let saved = fs::read_to_string(first).unwrap();
        assert!(saved.contains("max_clauses=2"), "{keys}");
        let mut actions = Vec::new();
        // The folder is made only when there is something to write.
        for file in fs::read_dir(recovery).into_iter().flatten() {
            let path = file.unwrap().path();
            if path.extension().is_some_and(|it| it == "json") {
                let kept = fs::read_to_string(path).unwrap();
                assert!(kept.contains("max_clauses=4"), "{keys}");
                let kept: serde_json::Value = serde_json::from_str(&kept).unwrap();
                actions.push(kept["actions"].as_array().unwrap().len());
            }
        }
        assert_eq!(actions, kept_actions, "{keys}");
    }
}
