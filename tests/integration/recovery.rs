//! Recovery files, with the real binary in a pseudo-terminal.

#![cfg(unix)]

use std::fs;
use std::process::Command;

use crate::pty::Home;
use crate::terminal::{BINARY, start};

const OFFER: &str = "unsaved work was found";
/// What `e` comes to in the problem `member`, as a recovery file has it.
const EXPANDED: &str = r#""actions":[{"expand":2}]"#;

/// Leaves a recovery file with one expansion in it.
fn home_after_a_crash() -> Home {
    let home = Home::new();
    let mut terminal = start(&home, &["member"]);
    terminal.shows("generated 5 ").press("e").shows("Expanded");
    home.keeps(&[EXPANDED]);
    terminal.kill();
    home
}

#[test]
fn work_survives_kills_until_it_is_saved() {
    let home = home_after_a_crash();
    let mut terminal = start(&home, &["append"]);
    terminal
        .shows(OFFER)
        .shows("member · 1 action by hand")
        .press("\r");
    terminal
        .shows("Recovered your work")
        .shows("member · textbook")
        .shows("refined 1 ")
        .press("x");
    home.keeps(&[r#"[{"expand":2},{"prune":2}]"#]);
    terminal.kill();

    let mut terminal = start(&home, &[]);
    terminal
        .shows("2 actions by hand")
        .press("\r")
        .shows("⊘ #2")
        .press("q")
        .shows("is not saved. Quit?");
    terminal.press("n:save\r").shows("Saved to member.json");
    home.keeps(&[]);
    assert!(terminal.press("q").ends());
    assert_eq!(
        fs::read_dir(home.path("state/rhoscope/recovery"))
            .expect("the folder")
            .count(),
        0
    );
    start(&home, &["member.json"]).shows("⊘ #2");
}

#[test]
fn the_file_follows_undo_redo_and_new_starts() {
    let home = Home::new();
    let mut terminal = start(&home, &["member"]);
    terminal.shows("generated 5 ");
    for (keys, files) in [
        ("e", &[EXPANDED][..]),
        ("u", &[]),
        ("\x12", &[EXPANDED]),
        (":set max_clauses=2\rgx", &[EXPANDED, r#"[{"prune":1}]"#]),
        ("uu", &[EXPANDED]),
        ("s", &[r#"[{"expand":2},{"run":1}]"#]),
    ] {
        terminal.press(keys);
        home.keeps(files);
    }
}

#[test]
fn work_that_is_knowingly_given_up_is_not_kept() {
    for keys in ["qy", ":q!\r"] {
        let home = Home::new();
        let mut terminal = start(&home, &[]);
        terminal
            .shows("Lessons")
            .press("\r")
            .shows("generated 5 ")
            .press("e")
            .shows("Expanded");
        home.keeps(&[EXPANDED]);
        assert!(terminal.press(keys).ends());
        assert!(home.recovery_files().is_empty(), "{keys}");
    }
}

#[test]
fn an_offer_can_be_put_off_or_dropped() {
    let home = home_after_a_crash();
    assert!(
        start(&home, &["append"])
            .shows(OFFER)
            .press("\x1b")
            .shows("append · textbook")
            .press("q")
            .ends()
    );
    assert!(
        start(&home, &["append"])
            .shows(OFFER)
            .press("d")
            .shows("for good?")
            .press("nq")
            .ends()
    );
    home.keeps(&[EXPANDED]);
    start(&home, &["append"])
        .shows(OFFER)
        .press("dy")
        .shows("append · textbook");
    home.keeps(&[]);
}

#[test]
fn two_explorers_keep_off_each_others_files() {
    let home = home_after_a_crash();
    let mut first = start(&home, &["member"]);
    first.shows(OFFER);
    start(&home, &["append"]).shows("append · textbook");
    first.press("\r").shows("Recovered your work");
    let mut second = start(&home, &["member"]);
    second.shows("generated 5 ").press("x").shows("Pruned");
    home.keeps(&[EXPANDED, r#"[{"prune":2}]"#]);
    assert!(second.press("qy").ends());
    home.keeps(&[EXPANDED]);
}

#[test]
fn scripted_keys_and_printed_screens_leave_the_files_alone() {
    let home = home_after_a_crash();
    assert!(
        start(&home, &["member", "--keys", "dss"])
            .shows("refined 2 ")
            .press("q")
            .ends()
    );
    let mut command = Command::new(BINARY);
    command
        .args(["member", "--keys", "x", "--screen", "80x24"])
        .env("XDG_STATE_HOME", home.path("state"));
    assert!(
        String::from_utf8_lossy(&command.output().expect("a screen").stdout).contains("Pruned #2")
    );
    home.keeps(&[EXPANDED]);
}

#[test]
fn a_damaged_file_is_named_and_left_as_it_was() {
    let good = home_after_a_crash().recovery_files().remove(0);
    for (text, cause) in [
        (good[..good.len() / 2].to_owned(), "EOF while parsing"),
        (
            good.replace("max_clauses=4", "max_clauses=many"),
            "It can't be opened",
        ),
        (
            good.replace(r#""expand":2"#, r#""expand":2000"#),
            "This is not the tree that was saved",
        ),
    ] {
        let home = Home::new();
        fs::create_dir_all(home.path("state/rhoscope/recovery")).expect("a folder");
        fs::write(home.path("state/rhoscope/recovery/old.json"), &text).expect("a file");
        assert!(
            start(&home, &["member"])
                .shows(OFFER)
                .press("\r")
                .shows(cause)
                .press("q")
                .ends()
        );
        assert_eq!(home.recovery_files(), [text]);
    }
}

#[test]
fn an_unwritable_state_folder_is_reported_and_saving_still_works() {
    let home = Home::new();
    fs::write(home.path("state"), "a file, where the folder should be").expect("a file");
    let mut terminal = start(&home, &["member"]);
    terminal
        .shows("generated 5 ")
        .press("e")
        .shows("No recovery file: not a directory");
    assert!(
        terminal
            .press(":save\r")
            .shows("Saved to")
            .lacks("No recovery file")
            .press("q")
            .ends()
    );
}

#[test]
fn work_is_kept_when_saving_on_leaving_fails() {
    let home = Home::new();
    let mut terminal = start(
        &home,
        &["member", "--keys", "e", "--save", "nowhere/saved.json"],
    );
    assert!(
        !terminal
            .shows("Expanded")
            .signal("TERM")
            .shows("there is no such folder")
            .ends()
    );
    home.keeps(&[EXPANDED]);
}
