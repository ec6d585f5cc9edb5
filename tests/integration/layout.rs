//! Each folder of `src` uses only those above it in the table of `docs/architecture.md`.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).expect("a folder").map(|entry| entry.expect("an entry").path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn no_folder_imports_one_below_it() {
    let page = fs::read_to_string("docs/architecture.md").expect("the page");
    let names = page.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("/` |"));
    let folders: Vec<&str> = names.map(|(name, _)| name).filter(|&name| name != "src").collect();
    assert_eq!(
        folders.len(),
        fs::read_dir("src").expect("src").flatten().filter(|entry| entry.path().is_dir()).count()
    );
    for (place, folder) in folders.iter().enumerate() {
        for path in sources(&Path::new("src").join(folder)) {
            let text = fs::read_to_string(&path).expect("a source file");
            // A test may read its terms with the parser.
            let code =
                text.split("#[cfg(test)]\nmod tests {").next().filter(|_| !path.to_string_lossy().contains("tests"));
            for below in &folders[place + 1..] {
                assert!(
                    !code.unwrap_or_default().contains(&format!("crate::{below}::")),
                    "{} uses {below}",
                    path.display()
                );
            }
        }
    }
}
