//! Saved files whose actions do not give their tree.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

use super::open;
use crate::explorer::{Explorer, Motion, Opening};
use crate::search::NodeId;
use crate::tui::{App, Headless, Look, Workspace};

const SOLVED: &str = "generated 162 · refined 31 · waiting 16";

/// A folder with one saved file.
struct Saved {
    folder: TempDir,
    path: PathBuf,
}

impl Saved {
    /// What `keys` make of the problem, with its JSON then changed by `alter`.
    fn new(arguments: &str, keys: &str, alter: impl FnOnce(&mut Value)) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("saved.json");
        open(arguments)
            .keys(&format!("{keys}:save {}<Enter>", path.display()))
            .shows("Saved to");
        let mut file = read(&path);
        alter(&mut file);
        fs::write(&path, file.to_string()).unwrap();
        Self { folder, path }
    }

    fn open(&self) -> Headless {
        open(self.path.to_str().unwrap())
    }

    fn explorer(&self) -> Explorer {
        Explorer::opening(Opening::find(std::slice::from_ref(&self.path)).unwrap()).unwrap()
    }
}

fn read(path: &Path) -> Value {
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

fn set(file: &mut Value, assignment: &str) {
    let (key, _) = assignment.split_once('=').unwrap();
    let settings = file["settings"].as_array_mut().unwrap();
    settings.retain(|setting| !setting.as_str().unwrap().starts_with(&format!("{key}=")));
    settings.push(assignment.into());
}

#[test]
fn a_record_can_be_read_in_every_way_and_changed_in_none() {
    let saved = Saved::new("member", "r", |file| set(file, "literal_weight=11"));
    let mut screen = saved.open();
    screen
        .shows("A record: its actions give another tree today.")
        .shows("#2 comes out differently")
        .shows(SOLVED);
    screen
        .keys("3")
        .shows("is a solution")
        .keys("2")
        .shows("member(fig,[fig])");
    screen.keys("p<Enter>").shows("Proof").keys("<Esc><Esc>");
    screen
        .keys("mg")
        .selects(1)
        .keys("jc")
        .shows("#161 against #2")
        .keys("<Esc>");
    screen
        .keys("/incomplete<Enter>3")
        .shows("it misses the positive")
        .keys("5")
        .shows("16 waiting");
    screen
        .keys("D<Esc>C")
        .shows("are stored in this record")
        .lacks("Refused")
        .keys("f");
    for keys in [
        "s",
        "r",
        "e",
        "x",
        "Q",
        ":run 3<Enter>",
        "Wmember(A,[A|B]).<Enter>",
    ] {
        screen
            .keys(keys)
            .shows("Refused: the saved tree is a record")
            .shows("S starts again from this node");
    }
    screen.keys("u").shows("nothing to undo").shows(SOLVED);
    for name in ["a.dot", "a.svg", "a.tex", "a.html", "a.json"] {
        screen
            .keys(&format!(
                "E{}<Enter>",
                saved.folder.path().join(name).display()
            ))
            .shows("Wrote");
    }
    screen
        .keys(":goto 3<Enter>S")
        .shows("Started again from")
        .lacks("A record")
        .keys("r")
        .shows("Solved");
    screen
        .keys("uu")
        .shows("A record")
        .shows(SOLVED)
        .keys("<C-r>")
        .lacks("A record");
}

#[test]
fn a_record_says_why_it_is_one_and_is_saved_as_it_was() {
    type Alteration = fn(&mut Value);
    let cases: [(Alteration, &str); 10] = [
        (
            |file| file["actions"] = json!([]),
            "the search ends before step 1",
        ),
        (
            |file| file["actions"] = json!([{ "run": u64::MAX }]),
            "goes on past its last step",
        ),
        (
            |file| file["actions"][0] = json!({ "expand": 4 }),
            "step 1 refines another node",
        ),
        (
            |file| file["actions"][1] = json!({ "prune": 4000 }),
            "other nodes are pruned",
        ),
        (
            |file| set(file, "max_clauses=3"),
            "the start theories come out differently",
        ),
        (|file| set(file, "lift=mine"), "`lift` can't be `mine`"),
        (|file| set(file, "steps=mine"), "`steps` can't be `mine`"),
        (|file| set(file, "beam=3"), "there is no setting `beam`"),
        (|file| set(file, "starts=empty"), "don't combine"),
        (
            |file| file["preset"] = "mine".into(),
            "`preset` can't be `mine`",
        ),
    ];
    for (alter, reason) in cases {
        let saved = Saved::new("member", "sgx", alter);
        let before = read(&saved.path);
        let mut screen = saved.open();
        screen.shows("A record").shows(reason).shows("refined 1 ");
        screen.keys(":save<Enter>").shows("Saved to");
        assert_eq!(read(&saved.path), before, "{reason}");
        screen
            .keys("jS")
            .shows("Started again from #2")
            .keys("s")
            .shows("refined 1 ")
            .lacks("A record");
    }
}

#[test]
fn no_other_tree_is_saved_over_a_record() {
    let saved = Saved::new("member", "s", |file| file["actions"] = json!([]));
    let before = read(&saved.path);
    let mut screen = saved.open();
    screen
        .keys(&format!("S:save {}<Enter>", saved.path.display()))
        .shows("save under another name");
    screen.keys("eqs").shows(":wq member.json");
    assert_eq!(read(&saved.path), before);
}

#[test]
fn a_record_of_an_order_gives_the_usual_reason() {
    let saved = Saved::new("daughter preset=ordered", ":run 6<Enter>", |file| {
        file["actions"] = json!([]);
    });
    let mut screen = saved.open();
    screen
        .keys("/out_of_order<Enter>3")
        .shows("is out of order.")
        .keys("4")
        .shows("does not keep the store");
}

#[test]
fn the_live_search_takes_the_place_of_the_stored_tree_where_the_user_is() {
    let saved = Saved::new("member", "ssg", |_| ());
    let mut explorer = saved.explorer();
    assert!(explorer.mismatch().unwrap().is_repeating());
    assert_eq!(explorer.search().counts().refined, 2);
    explorer.go(Motion::Down(1));
    explorer.outline.unfold(NodeId(3));
    assert!(explorer.wait(Duration::MAX));
    assert!(explorer.mismatch().is_none() && !explorer.search().is_record());
    assert_eq!(explorer.selected(), Some(NodeId(2)));
    assert!(explorer.outline.is_unfolded(NodeId(3)));
    explorer.undo();
    assert_eq!(explorer.search().counts().refined, 1);
}

#[test]
fn stopping_the_repeat_leaves_a_record() {
    let saved = Saved::new("member", "ss", |_| ());
    let interrupt = crate::prolog::Interrupt::default();
    interrupt.raise();
    let (record, _) = Opening::find(&[saved.path])
        .unwrap()
        .explore(&interrupt)
        .unwrap();
    assert_eq!(record.driver.search().counts().refined, 2);
    assert_eq!(
        record.mismatch.unwrap().headline(),
        "A record: repeating its actions was stopped."
    );
}

#[test]
fn a_file_without_a_tree_opens_with_the_actions_that_apply_and_is_kept() {
    let good = fs::read_to_string("tests/explorations/version-1.json").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.json");
    for (from, to, news) in [
        ("\"expand\": 3", "\"expand\": 3000", "did not apply"),
        ("\"expand\": 3", "\"expand\": 0", "did not apply"),
        (
            "\"run\": 5",
            "\"run\": 18446744073709551615",
            "did not apply",
        ),
        ("\"run\": 5", "\"run\": 9", "it had 26 nodes"),
        ("max_clauses=4", "max_clauses=3", "it had 26 nodes"),
    ] {
        let text = good.replace(from, to);
        fs::write(&path, &text).unwrap();
        let mut screen = open(path.to_str().unwrap());
        screen
            .shows("This is not the tree that was saved.")
            .shows(news)
            .keys("s")
            .shows("Step ");
        screen
            .keys(&format!(":save {}<Enter>", path.display()))
            .shows("save under another name");
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
        let copy = folder.path().join("new.json");
        screen
            .keys(&format!(":save {}<Enter>", copy.display()))
            .shows("Saved to");
        open(copy.to_str().unwrap())
            .lacks("This is not")
            .lacks("A record");
    }
}

#[test]
fn a_copy_of_a_record_is_protected_too() {
    let saved = Saved::new("member", "s", |file| file["actions"] = json!([]));
    let copy = saved.folder.path().join("copy.json");
    let save = format!(":save {}<Enter>", copy.display());
    let mut screen = saved.open();
    screen.keys(&save).shows("Saved to");
    screen
        .keys("S")
        .keys(&save)
        .shows("save under another name");
    screen.keys("eqs").shows(":wq member.json");
    assert_eq!(read(&copy), read(&saved.path));
}

#[test]
fn an_amended_file_is_replaced_unless_its_settings_are_unknown_or_refused() {
    for (setting, outcome) in [
        ("literal_weight=11", "Saved to"),
        ("beam=3", "save under another name"),
        ("starts=empty", "save under another name"),
    ] {
        let saved = Saved::new("member", "s", |file| set(file, setting));
        let path = saved.path.display();
        open(&format!("{path} preset=textbook"))
            .keys(&format!(":save {path}<Enter>"))
            .shows(outcome);
    }
}

#[test]
fn quitting_asks_first_if_the_file_to_save_is_protected() {
    let saved = Saved::new("member", "s", |file| file["actions"] = json!([]));
    let opening = Opening::find(std::slice::from_ref(&saved.path)).unwrap();
    let workspace = Workspace::open(opening, Some(saved.path.clone())).unwrap();
    Headless::new(App::new(workspace, Look::default()), 80, 24)
        .keys("Sq")
        .shows("--save may not replace that file. Quit?")
        .keys("s")
        .shows(":wq member.json");
}

#[test]
fn a_file_does_not_choose_the_folder_that_is_saved_in() {
    for (name, command) in [
        ("/tmp/x/elsewhere", ":wq elsewhere.json"),
        ("../elsewhere", ":wq elsewhere.json"),
        ("..", ":wq exploration.json"),
    ] {
        let saved = Saved::new("member", "s", |file| {
            file["actions"] = json!([]);
            file["name"] = name.into();
        });
        saved.open().keys("Seqs").shows(command);
    }
}

#[test]
fn a_file_without_a_tree_opens_with_the_settings_that_are_accepted() {
    let saved = Saved::new("member", "s", |file| {
        file["tree"] = Value::Null;
        set(file, "starts=empty");
    });
    saved
        .open()
        .shows("This is not the tree that was saved.")
        .shows("settings that are accepted")
        .shows("refined 1 ")
        .keys("s")
        .shows("refined 2 ");
}
