use std::fs;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use itertools::Itertools;
use serde_json::{Value, json};

use super::tree::StoredTree;
use super::{Opening, save};
use crate::explain::Context;
use crate::explorer::exploration::Exploration;
use crate::explorer::history::History;
use crate::explorer::outline::Outline;
use crate::export::{Export, Format, Part, Scope};
use crate::learners::Catalogue;
use crate::prolog::Interrupt;
use crate::search::tests::{new_driver, try_setup};
use crate::search::{Comparison, NodeId, Search};
use crate::syntax::Diagnostics;
use crate::tui::{App, Headless, Look, Workspace};

/// Every file in these was saved by a release. None may ever be changed or removed.
const VERSION_1: &str = "tests/explorations/released";
const VERSION_2: &str = "tests/explorations/version-2";

fn files_in(folder: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let files = paths
        .filter(|path| path.extension().is_some_and(|it| it == "json"))
        .sorted()
        .collect_vec();
    assert!(!files.is_empty());
    files
}

fn explore(path: &Path) -> Result<Exploration, Diagnostics> {
    Ok(Opening::find(&[path.into()])?
        .explore(&Interrupt::default())?
        .0)
}

/// The stored tree, before any action is repeated.
fn record(path: &Path) -> Exploration {
    let (exploration, ..) = Opening::find(&[path.into()]).unwrap().begin().unwrap();
    assert!(exploration.is_record());
    exploration
}

/// The id, parent, theory, verdict and state of every node, as the JSON export gives them.
fn nodes(exploration: &Exploration) -> Vec<Value> {
    let search = exploration.driver.search();
    let interrupt = Interrupt::default();
    let context = &mut Context::new(&search, &exploration.basis.catalogue, &interrupt);
    let scope = Scope {
        part: Part::Tree,
        size: None,
        hides_discarded: false,
    };
    let export: Value =
        serde_json::from_str(&Export::new(context, Format::Json, scope).unwrap().text).unwrap();
    let nodes = export["nodes"]
        .as_array()
        .unwrap()
        .iter()
        .sorted_by_key(|node| node["id"].as_u64());
    nodes
        .map(|node| {
            json!([
                node["id"],
                node["parent"],
                node["theory"],
                node["verdict"],
                node["state"]
            ])
        })
        .collect()
}

/// The nodes that the first release had for the file of this name.
fn released_nodes(file: &Path) -> Vec<Value> {
    let listing = Path::new(VERSION_1)
        .join(file.file_name().unwrap())
        .with_extension("tree.jsonl");
    let text = fs::read_to_string(listing).unwrap();
    let nodes = text
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    nodes.sorted_by_key(|node| node[0].as_u64()).collect()
}

#[test]
fn released_files_open_to_their_nodes_and_again_once_saved_with_the_tree() {
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy.json");
    for path in files_in(VERSION_1) {
        let expected = released_nodes(&path);
        let opened = explore(&path).unwrap();
        assert!(opened.mismatch.is_none(), "{path:?}");
        assert_eq!(nodes(&opened), expected, "{path:?}");
        let actions = opened.actions().cloned().collect_vec();
        assert!(save(&mut History::new(opened), &Outline::default(), &copy).unwrap());

        assert_eq!(nodes(&record(&copy)), expected, "{path:?}");
        let reopened = explore(&copy).unwrap();
        assert!(reopened.mismatch.is_none(), "{path:?}");
        assert_eq!(nodes(&reopened), expected, "{path:?}");
        assert!(reopened.actions().eq(&actions), "{path:?}");
    }
}

/// Whether they open as records or as live searches is up to the learners of the day.
#[test]
fn files_of_version_2_open_to_their_nodes() {
    for path in files_in(VERSION_2) {
        assert_eq!(
            nodes(&explore(&path).unwrap()),
            released_nodes(&path),
            "{path:?}"
        );
        assert_eq!(nodes(&record(&path)), released_nodes(&path), "{path:?}");
    }
}

/// All that can be read of a search, apart from its learner's evidence.
fn everything(search: &Search) -> String {
    let tree = search.tree();
    let node = |node: NodeId| {
        let clauses = tree
            .theory(node)
            .iter()
            .map(|&id| search.setup().clauses.get(id))
            .collect_vec();
        format!(
            "{:?}",
            (
                clauses,
                tree.parent(node),
                tree.step(node),
                tree.judgement(node),
                search.standing(node)
            )
        )
    };
    let queue = search.queue().collect_vec();
    let whole = (
        search.counts(),
        queue,
        search.solutions(),
        search.best(),
        search.misses(),
        search.has_abandoned(),
    );
    format!(
        "{}\n{:?}\n{whole:?}",
        tree.nodes().map(node).join("\n"),
        tree.batches()
    )
}

#[test]
fn a_record_is_read_just_as_the_search_that_was_stored() {
    let odd_constants = "member(f(1.5,-0.0,\"s\",'a b',[],9223372036854775807,-3,X),X).";
    let presets = Catalogue::default()
        .presets()
        .map(|preset| format!("preset={preset}"))
        .collect_vec();
    for (problem, words, start) in presets
        .iter()
        .map(|words| ("daughter", words.as_str(), ""))
        .chain([
            ("member", "drop_duplicates=true", ""),
            ("member", "max_children=2", ""),
            ("member", "require=length(1)", ""),
            ("member", "order=static covers_alone=false", ""),
            ("member", "order=printed steps=equalities", ""),
            ("member", "lift=all max_clauses=2", ""),
            (
                "member",
                "",
                "member(A,[A|B]). member(A,[B|C]) :- member(A,C).",
            ),
            ("member", "", odd_constants),
        ])
    {
        // Not every preset can search this problem.
        let Ok(setup) = try_setup(problem, words, start) else {
            assert!(words.starts_with("preset="), "{words} {start}");
            continue;
        };
        let mut driver = new_driver(&setup);
        let interrupt = Interrupt::default();
        for _ in 0..2 {
            driver.run(&interrupt, |search| search.tree().batches().len() > 12);
        }
        let last = NodeId(driver.search().tree().size());
        driver.toggle_pruned(last);
        let search = driver.search();
        let text = serde_json::to_string(&StoredTree::of(&search).unwrap()).unwrap();
        let stored: StoredTree = serde_json::from_str(&text).unwrap();
        let record = stored
            .to_record(&try_setup(problem, words, start).unwrap(), last.0)
            .unwrap();
        assert_eq!(everything(&record), everything(&search), "{words}");
        assert_eq!(Comparison::with(&record).finish(&search), Ok(()), "{words}");
        assert_eq!(
            serde_json::to_string(&StoredTree::of(&record).unwrap()).unwrap(),
            text,
            "{words}"
        );
    }
}

fn sample(path: &Path) -> Value {
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

fn data_of(file: &Value) -> Vec<u8> {
    let packed = BASE64
        .decode(file["tree"]["data"].as_str().unwrap())
        .unwrap();
    miniz_oxide::inflate::decompress_to_vec_zlib(&packed).unwrap()
}

fn packed(data: &[u8]) -> Value {
    BASE64
        .encode(miniz_oxide::deflate::compress_to_vec_zlib(data, 1))
        .into()
}

/// The trees are written out by hand, as `docs/saving.md` describes them.
#[test]
fn a_tree_that_no_search_could_have_grown_is_refused_with_the_cause() {
    // The clause `member(A,B).`, with no refinable variables.
    const CLAUSES: &[u8] = &[1, 3, 1, 0, 2, 0];
    // The start, with one node that has that clause and misses the first example.
    const START: &[u8] = &[0, 0, 0, 1, 1, 0, 0, 0, 2, 0];
    const NO_LISTS: &[u8] = &[0, 0, 0, 0];
    const HUGE: &[u8] = &[0xff, 0xff, 0xff, 0xff, 0x0f];
    let deep_term = [[1, 0xa1, 0x9c, 0x01].as_slice(), &[3; 20_000], &[0, 0]].concat();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("made.json");
    let cases: [(u32, u32, &[&[u8]], &str); 21] = [
        (1, 1, &[CLAUSES, START, NO_LISTS], "opens with 1"),
        (1, 1, &[CLAUSES, START], "ends too soon"),
        (
            1,
            1,
            &[CLAUSES, START, NO_LISTS, &[0]],
            "goes on past its end",
        ),
        (
            2,
            1,
            &[CLAUSES, START, NO_LISTS],
            "not the 2 that the file gives",
        ),
        (
            u32::MAX,
            1,
            &[CLAUSES, START, NO_LISTS],
            "a count is too large",
        ),
        (1, 1, &[HUGE], "the number of clauses is too large"),
        (1, 1, &[&[0xff; 9]], "a number is too large"),
        (1, 1, &[&deep_term], "a clause is too large"),
        (
            1,
            1,
            &[&[1, 2, 1, 0, 0], START, NO_LISTS],
            "clause 0 is not whole terms",
        ),
        (
            1,
            1,
            &[&[1, 3, 1, 0, 8, 0], START, NO_LISTS],
            "clause 0 is not whole terms",
        ),
        (
            1,
            1,
            &[&[1, 0, 0], START, NO_LISTS],
            "clause 0 is not whole terms",
        ),
        (
            1,
            1,
            &[&[1, 1, 9, 0], START, NO_LISTS],
            "there is no symbol 4",
        ),
        (
            1,
            1,
            &[CLAUSES, &[0, 0, 0, 1, 1, 7, 0, 0, 2, 0], NO_LISTS],
            "there is no clause 7",
        ),
        (
            1,
            1,
            &[CLAUSES, &[0, 0, 0, 1, 1, 0, 0, 0, 2, 99], NO_LISTS],
            "an example that the problem",
        ),
        (
            1,
            1,
            &[CLAUSES, &[0, 0, 0, 1, 1, 0, 0, 0, 6, 1], NO_LISTS],
            "the twin of #1",
        ),
        (
            1,
            1,
            &[CLAUSES, &[1, 0, 0, 1, 1, 0, 0, 0, 2, 0], NO_LISTS],
            "#1 is expanded before",
        ),
        (
            2,
            2,
            &[CLAUSES, START, START, NO_LISTS],
            "#0 is expanded before it is made, or after",
        ),
        (
            2,
            2,
            &[CLAUSES, START, &[1, 0, 0, 1, 1, 0, 5, 0, 2, 0], NO_LISTS],
            "the step to #2",
        ),
        (
            1,
            1,
            &[CLAUSES, START, &[1, 1, 0, 0, 0]],
            "#1 can't be among its waiting nodes",
        ),
        (
            1,
            1,
            &[CLAUSES, START, &[0, 0, 0, 1, 2]],
            "#2 can't be among its pruned nodes",
        ),
        (1, 1, &[&vec![0; 17 << 20]], "the data is too large"),
    ];
    let mut file = sample(Path::new("tests/explorations/version-1.json"));
    file["version"] = 2.into();
    for (nodes, expansions, parts, expected) in cases {
        file["nodes"] = nodes.into();
        file["tree"] = json!({
            "symbols": [{ "functor": ["member", 2] }, { "functor": ["f", 1] }],
            "names": ["start"],
            "expansions": expansions,
            "data": packed(&parts.concat()),
        });
        fs::write(&path, file.to_string()).unwrap();
        let outcome = match explore(&path) {
            Ok(opened) => format!("opens with {}", opened.driver.search().tree().size()),
            Err(refusal) => refusal.to_string(),
        };
        assert!(outcome.contains(expected), "{expected}: {outcome}");
    }
}

#[test]
fn a_file_that_is_changed_at_random_is_refused_or_can_be_explored() {
    const MUTANTS_OF_EACH: usize = 30;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mutant.json");
    let mut random = fastrand::Rng::with_seed(12);
    let mut opened = 0;
    let mut refused = 0;
    for original in files_in(VERSION_2).iter().map(|path| sample(path)) {
        for _ in 0..MUTANTS_OF_EACH {
            let mut file = original.clone();
            // Without actions, no time goes into repeating them.
            file["actions"] = json!([]);
            let mut data = data_of(&file);
            let place = random.usize(..data.len());
            match random.u8(..8) {
                0 => data.truncate(place),
                1 => data[place] = random.u8(..),
                2 => data.insert(place, random.u8(..)),
                _ => data[place] = random.u8(..8),
            }
            file["tree"]["data"] = packed(&data);
            file["selected"] = random.u64(..=file["nodes"].as_u64().unwrap()).into();
            let mut text = file.to_string().into_bytes();
            if random.u8(..6) == 0 {
                let place = random.usize(..text.len());
                text[place] = random.u8(..);
            }
            fs::write(&path, text).unwrap();
            match Opening::find(std::slice::from_ref(&path))
                .and_then(|opening| Workspace::open(opening, None))
            {
                Ok(workspace) => {
                    let mut screen = Headless::new(App::new(workspace, Look::default()), 80, 24);
                    screen.keys("2345c<Esc>").shows("A record");
                    opened += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(
        opened > 5 && refused > 5,
        "{opened} opened and {refused} were refused"
    );
}
