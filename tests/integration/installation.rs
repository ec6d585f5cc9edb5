//! An installed binary works from any directory, with its problems and lessons.

use std::path::Path;
use std::process::Command;

fn succeeds(command: &mut Command) -> String {
    let output = command.output().expect("the command starts");
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Both ways share a target folder, so the dependencies are built once.
fn cargo(arguments: &[&str], folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command
        .args(arguments)
        .arg("--locked")
        .env("CARGO_TARGET_DIR", folder.join("target"));
    command
}

fn assert_installs(source: &[&str], folder: &Path) {
    let root = tempfile::tempdir().expect("a folder");
    let elsewhere = tempfile::tempdir().expect("a folder");
    succeeds(
        cargo(&["install", "--debug"], folder)
            .args(source)
            .arg("--root")
            .arg(root.path()),
    );
    for (arguments, expected) in [
        (&["solve", "member"][..], "member(A,[A|B])."),
        (
            &["lesson", "hyper", "--screen", "80x24"],
            "The start theories",
        ),
        (&["completions", "bash"], "complete -F"),
        (&["man"], ".TH rhoscope 1"),
    ] {
        let printed = succeeds(
            Command::new(root.path().join("bin/rhoscope"))
                .args(arguments)
                .current_dir(&elsewhere),
        );
        assert!(printed.contains(expected), "{printed}");
    }
}

#[test]
#[ignore = "needs git, and builds the crate twice"]
fn from_the_package_and_from_a_git_url() {
    let folder = tempfile::tempdir().expect("a folder");
    succeeds(&mut cargo(
        &["package", "--allow-dirty", "--no-verify"],
        folder.path(),
    ));
    let name = concat!(env!("CARGO_PKG_NAME"), "-", env!("CARGO_PKG_VERSION"));
    succeeds(
        Command::new("tar")
            .args(["xf", &format!("target/package/{name}.crate")])
            .current_dir(&folder),
    );
    assert_installs(
        &["--path", &folder.path().join(name).to_string_lossy()],
        folder.path(),
    );
    assert_installs(
        &[
            "--git",
            concat!("file://", env!("CARGO_MANIFEST_DIR")),
            env!("CARGO_PKG_NAME"),
        ],
        folder.path(),
    );
}
