//! Writing to a file.

use super::Folder;

#[test]
fn the_extension_chooses_the_format_and_an_earlier_export_is_replaced() {
    let folder = Folder::new();
    let names = [
        ("a.gv", "dot"),
        ("a.SVG", "svg"),
        ("a.tex", "tikz"),
        ("a.html", "html"),
        ("a.json", "json"),
    ];
    for (name, format) in names {
        folder.write(name, "");
        folder.export(&format!("member --size 2 --output {name}"));
        let run = folder.rhoscope(&format!("export member --path solution --output {name}"));
        assert_eq!(
            (run.stdout.as_str(), run.stderr),
            ("", format!("Wrote 6 nodes to {name}.\n"))
        );
        assert_eq!(
            folder.read(name),
            folder.export(&format!("member --path solution --format {format}"))
        );
    }
    assert_eq!(
        std::fs::read_dir(&folder.0).unwrap().count(),
        names.len() + 1,
        "no temporary file is left"
    );
}

#[test]
fn nothing_else_is_replaced() {
    let folder = Folder::new();
    folder.rhoscope("member --keys s --screen 80x24 --save saved.json");
    folder.write("slides.tex", r"\documentclass{beamer}");
    for name in ["hostile.pl", "saved.json", "slides.tex"] {
        let before = folder.read(name);
        let run = folder.rhoscope(&format!("export hostile.pl --format json --output {name}"));
        assert_eq!((run.status, folder.read(name)), (Some(2), before));
        assert!(
            run.stderr.contains("other than an earlier export"),
            "{}",
            run.stderr
        );
    }
    for name in [".", "missing/tree.svg", "hostile.pl/tree.svg"] {
        let run = folder.rhoscope(&format!("export member --format svg --output {name}"));
        assert!(
            run.status == Some(2) && run.stderr.contains(&format!("can't write {name}")),
            "{}",
            run.stderr
        );
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_judged_by_its_target_and_stays_a_link() {
    let folder = Folder::new();
    folder.write("empty", "");
    for (link, target, status) in [("a.svg", "hostile.pl", 2), ("b.svg", "empty", 0)] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
        assert_eq!(
            folder
                .rhoscope(&format!("export member --output {link}"))
                .status,
            Some(status)
        );
        assert!(folder.path(link).is_symlink());
        assert_eq!(folder.read(target).contains("<svg"), status == 0);
    }
}

#[test]
fn the_explorer_exports_what_its_saved_exploration_does() {
    let folder = Folder::new();
    let run = folder.rhoscope(
        "member --keys sss:export<Space>tree.svg<Enter> --screen 80x24 --save saved.json",
    );
    assert!(
        run.stdout.contains("nodes to tree.svg"),
        "{}{}",
        run.stdout,
        run.stderr
    );
    assert_eq!(
        folder.read("tree.svg"),
        folder.export("saved.json --format svg")
    );
}
