//! The rules of `docs/architecture.md`: folders use only those before them, the files of the core
//! form no cycle, and only `src/learners/` knows any particular learner.

mod reader;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fs;
use std::sync::LazyLock;

use heck::ToSnakeCase;
use itertools::Itertools;
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use reader::{Crate, Module};

/// Names of learners' folders, lifts and presets that are everyday words too. These count only as
/// a whole string, or as the value of `lift` or of a preset.
const EVERYDAY_WORDS: &[&str] = &[
    "all",
    "covering",
    "fast",
    "minimal",
    "ordered",
    "paper",
    "refinement",
    "textbook",
];

/// The files that may use a name, and why.
const EXCEPTIONS: &[(&str, &str, &str)] = &[
    ("cli/mod.rs", "fast", "an example in the help"),
    ("cli/race.rs", "badea", "an example in the help"),
    ("cli/race.rs", "textbook", "an example in the help"),
    (
        "explain/question/refinement.rs",
        "refinement",
        "the noun, which is counted in a sentence",
    ),
    (
        "explorer/lesson.rs",
        "foil",
        "the file name of a bundled lesson",
    ),
    (
        "library/builder.rs",
        "foil",
        "an example in the library's documentation",
    ),
];

static PROJECT: LazyLock<Crate> =
    LazyLock::new(|| Crate::read(&|file| fs::read_to_string(format!("src/{file}")).ok()));

fn folders_in(parent: &str) -> BTreeSet<String> {
    let entries = fs::read_dir(parent)
        .expect("a folder")
        .map(|entry| entry.expect("an entry"));
    let folders = entries.filter(|entry| entry.path().is_dir());
    folders
        .map(|entry| entry.file_name().to_string_lossy().into_owned())
        .collect()
}

/// Each use of a folder by a file of one that comes before it in `order`.
fn uses_of_later_folders(code: &Crate, order: &[&str]) -> BTreeSet<String> {
    let rank = |path: &str| {
        order
            .iter()
            .position(|&folder| path.split('/').next() == Some(folder))
    };
    let dependencies = code.dependencies().into_iter();
    dependencies
        .filter(|it| rank(&it.from).is_some_and(|own| Some(own) < rank(&it.folder)))
        .map(|it| format!("{} uses {}", it.from, it.folder))
        .collect()
}

/// Each set of files under `folder` that depend on each other.
fn cycles(code: &Crate, folder: &str) -> Vec<String> {
    let mut graph = DiGraph::<String, ()>::new();
    let mut nodes = BTreeMap::new();
    for dependency in code.dependencies() {
        let ends = [dependency.from, dependency.to];
        if ends.iter().all(|file| file.starts_with(folder)) {
            let [from, to] = ends.map(|file| {
                *nodes
                    .entry(file.clone())
                    .or_insert_with(|| graph.add_node(file))
            });
            graph.update_edge(from, to, ());
        }
    }
    let cycles = tarjan_scc(&graph)
        .into_iter()
        .filter(|files| files.len() > 1);
    cycles
        .map(|files| files.iter().map(|&file| &graph[file]).sorted().join(" "))
        .collect()
}

/// The names of the learners' folders, and of the lifts and presets that they define.
fn learner_names(code: &Crate) -> BTreeSet<String> {
    let mut names = folders_in("src/learners");
    let files = code
        .modules()
        .map(|module| &module.file)
        .filter(|file| file.starts_with("learners/"));
    let text = files
        .map(|file| fs::read_to_string(format!("src/{file}")).expect("a file"))
        .join("");
    let text: String = text.split_whitespace().collect();
    for opening in ["Lift::new(\"", "Preset{name:\""] {
        assert!(
            text.contains(opening),
            "no learner has {opening}, so this test is out of date"
        );
        names.extend(
            text.split(opening)
                .skip(1)
                .filter_map(|rest| rest.split('"').next())
                .map(String::from),
        );
    }
    names
}

/// Those of `names` that a module's identifiers, strings or doc comments have. In text a name
/// counts in small letters or in capitals, so that an author may be cited whose name is also a
/// preset's.
fn mentioned<'a>(module: &Module, names: &'a BTreeSet<String>) -> BTreeSet<&'a str> {
    let mut words = HashSet::new();
    let mut values = HashSet::new();
    for identifier in &module.identifiers {
        words.extend(identifier.to_snake_case().split('_').map(String::from));
    }
    for text in &module.strings {
        values.insert(text.as_str());
        let mut previous = "";
        for word in text.split(|character: char| !character.is_alphanumeric()) {
            if matches!(previous, "lift" | "preset") {
                values.insert(word);
            }
            words.insert(word.to_owned());
            previous = word;
        }
    }
    let is_word = |name: &str| words.contains(name) || words.contains(&name.to_uppercase());
    let is_mentioned =
        |name: &&str| values.contains(name) || (!EVERYDAY_WORDS.contains(name) && is_word(name));
    names
        .iter()
        .map(String::as_str)
        .filter(is_mentioned)
        .collect()
}

#[test]
fn a_folder_uses_only_those_before_it_in_the_table() {
    let page = fs::read_to_string("docs/architecture.md").expect("the page");
    let table = page
        .lines()
        .skip_while(|line| !line.starts_with("| `src/` |"))
        .skip(2);
    let rows = table.map_while(|line| line.strip_prefix("| `")?.split_once("/` |"));
    let order = rows.map(|(name, _)| name).collect_vec();
    assert_eq!(
        folders_in("src"),
        order.iter().map(|&name| name.to_owned()).collect()
    );
    assert_eq!(uses_of_later_folders(&PROJECT, &order), BTreeSet::new());
}

#[test]
fn the_files_of_search_and_of_explain_form_no_cycle() {
    let code = &*PROJECT;
    assert_eq!(
        [cycles(code, "search/"), cycles(code, "explain/")].concat(),
        [""; 0]
    );
}

#[test]
fn only_the_learners_name_a_learner() {
    let code = &*PROJECT;
    let names = learner_names(code);
    let outside = code
        .modules()
        .filter(|module| !module.file.starts_with("learners/"));
    let found: BTreeSet<_> = outside
        .flat_map(|module| {
            mentioned(module, &names)
                .into_iter()
                .map(|name| (module.file.as_str(), name))
        })
        .collect();
    // An exception that is not needed fails too.
    assert_eq!(
        found,
        EXCEPTIONS
            .iter()
            .map(|&(file, name, _)| (file, name))
            .collect()
    );
}

/// A crate of two folders, `low` and `high`, with the given text in `low/a.rs` and `low/b.rs`.
fn made_up(a: &str, b: &str) -> Crate {
    let files = BTreeMap::from([
        ("lib.rs", "mod high; mod low;"),
        (
            "high/mod.rs",
            "mod c; pub use c::C; pub use crate::low::B as Borrowed;",
        ),
        ("high/c.rs", "pub struct C;"),
        (
            "low/mod.rs",
            "mod a; mod b; mod d; #[cfg(test)] mod tests; pub use a::A; pub use b::B;",
        ),
        ("low/a.rs", a),
        ("low/b.rs", b),
        ("low/d/mod.rs", "mod e; pub use e::E; pub struct D(E);"),
        ("low/d/e.rs", "use super::super::A;"),
    ]);
    Crate::read(&|file| files.get(file).map(|&text| text.into()))
}

#[test]
fn the_reader_finds_the_file_that_a_path_leads_to() {
    for (source, expected) in [
        ("use crate::high::C;", "high/c.rs"),
        (
            "use crate::{high::C, low::{B, d::{D, E}}};",
            "high/c.rs low/b.rs low/d/e.rs low/d/mod.rs",
        ),
        ("use super::b::{self as other};", "low/b.rs"),
        ("use super::b::*;", "low/b.rs"),
        ("use super::super::high::Borrowed;", "low/b.rs"),
        ("pub use super::B;", "low/b.rs"),
        (
            "use super::d; fn f() { d::E::new(); }",
            "low/d/e.rs low/d/mod.rs",
        ),
        ("fn f() { use crate::high::C; }", "high/c.rs"),
        (
            "fn f(_: Vec<crate::high::C>) { self::g(); super::B::new(); }",
            "high/c.rs low/b.rs",
        ),
        (
            "fn f() { assert!(g(x, &[crate::high::C::new()])); }",
            "high/c.rs",
        ),
        (
            "mod inner { use super::super::B; use super::A; }",
            "low/b.rs",
        ),
        ("use std::{fmt, io}; pub(super) fn f(b: u8) -> u8 { b }", ""),
        (
            "// crate::high::C\n/// [`crate::high::C`]\nconst S: &str = \"crate::high::C\";",
            "",
        ),
        (
            "#[cfg(test)] mod tests { use crate::high::C; } use super::B;",
            "low/b.rs",
        ),
        (
            "#[cfg(test)] use crate::high::C; impl A { #[cfg(test)] fn f(_: super::B) {} }",
            "",
        ),
    ] {
        let dependencies = made_up(source, "").dependencies().into_iter();
        let found = dependencies
            .filter(|it| it.from == "low/a.rs")
            .map(|it| it.to)
            .sorted()
            .join(" ");
        assert_eq!(found, expected, "{source}");
    }
}

#[test]
fn the_rules_catch_made_up_faults() {
    for (a, b, cycle, later) in [
        ("use super::B;", "", "", ""),
        (
            "use super::B;",
            "use crate::{low::{A}};",
            "low/a.rs low/b.rs",
            "",
        ),
        (
            "use super::d::D;",
            "",
            "low/a.rs low/d/e.rs low/d/mod.rs",
            "",
        ),
        (
            "use crate::{low::B, high::C};",
            "",
            "",
            "low/a.rs uses high",
        ),
        ("use crate::high::Borrowed;", "", "", "low/a.rs uses high"),
    ] {
        let code = made_up(a, b);
        assert_eq!(cycles(&code, "low/").join(", "), cycle, "{a}");
        assert_eq!(
            uses_of_later_folders(&code, &["low", "high"])
                .iter()
                .join(", "),
            later,
            "{a}"
        );
    }
}

#[test]
fn a_name_is_told_from_an_everyday_word() {
    for (source, name, expected) in [
        ("struct FoilTable;", "foil", true),
        ("/// As FOIL does.\nstruct A;", "foil", true),
        ("/// Liviu Badea's rule.\nstruct A;", "badea", false),
        ("fn minimal() {}", "mini", false),
        ("fn f() { g!(\"try lift=minimal\"); }", "minimal", true),
        ("fn f() -> bool { lift.name == \"all\" }", "all", true),
        ("fn all() { g(\"all of them\"); }", "all", false),
        ("#[cfg(test)] fn foil() {}", "foil", false),
    ] {
        let names = BTreeSet::from([name.to_owned()]);
        let is_mentioned = made_up(source, "")
            .modules()
            .any(|module| !mentioned(module, &names).is_empty());
        assert_eq!(is_mentioned, expected, "{source}");
    }
}
