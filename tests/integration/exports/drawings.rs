//! The formats, as far as they can be judged with no other program.

use super::{Folder, assert_shows_hostile_atoms, text_of};

#[test]
fn atoms_stay_text() {
    let folder = Folder::new();
    for format in ["svg", "html"] {
        assert_shows_hostile_atoms(&text_of(
            &folder.export(&format!("hostile.pl --format {format}")),
        ));
    }
    let tree = folder.json("hostile.pl");
    let theories = tree["nodes"]
        .as_array()
        .unwrap()
        .iter()
        .filter_map(|node| node["theory"][0].as_str());
    assert_shows_hostile_atoms(&theories.collect::<String>());

    let tikz = folder.export("hostile.pl --format tikz");
    for expected in [
        r"100{\char37}\ {\char34}sure",
        r"{\char92}input{\char123}x{\char125}",
        r"\rhoGlyph{父}{7236}",
    ] {
        assert!(tikz.contains(expected), "{expected} is not in {tikz}");
    }
}

#[test]
fn the_page_needs_no_other_file_and_every_link_leads_somewhere() {
    let page = Folder::new().export("member --size 30 --format html");
    assert!(!page.contains("src=") && !page.contains("url("));
    let targets: Vec<_> = page
        .split("href=\"")
        .skip(1)
        .filter_map(|rest| Some(rest.split_once('"')?.0))
        .collect();
    assert!(targets.len() > 30);
    for target in targets {
        assert!(
            page.contains(&format!(
                "<article id=\"{}\"",
                target.strip_prefix('#').unwrap()
            )),
            "{target}"
        );
    }
    assert!(text_of(&page).contains("is incomplete: it misses the positive member("));
}

#[test]
fn with_many_examples_the_page_lists_only_mistakes() {
    let folder = Folder::new();
    let examples: String = (0..100)
        .map(|number| format!("nex(p({number})).\n"))
        .collect();
    folder.write(
        "many.pl",
        &format!("start_clause([p(X)]/[X:t]). term(t, a, []). ex(p(a)).\n{examples}"),
    );
    let text = text_of(&folder.export("many.pl --subtree 2 --format html"));
    assert!(
        text.contains("wrong on 100 of the 101 examples") && text.contains("and 60 more"),
        "{text}"
    );
}

/// The numbers that a tag has as attributes.
fn numbers<const N: usize>(tag: &str, names: [&str; N]) -> Option<[f64; N]> {
    let number = |name| {
        tag.split_once(&format!(" {name}=\""))?
            .1
            .split_once('"')?
            .0
            .parse()
            .ok()
    };
    names
        .into_iter()
        .map(number)
        .collect::<Option<Vec<_>>>()?
        .try_into()
        .ok()
}

#[test]
fn cards_lie_on_the_page_and_never_on_each_other() {
    for (problem, size) in [
        ("member", 4),
        ("member", 12),
        ("member", 100),
        ("even_odd", 60),
        ("append", 300),
    ] {
        let svg = Folder::new().export(&format!(
            "{problem} --set max_refined=60 --size {size} --format svg"
        ));
        let mut rectangles = svg.lines().filter(|line| line.starts_with("<rect"));
        let [page_width, page_height] =
            numbers(rectangles.next().unwrap(), ["width", "height"]).unwrap();
        let cards: Vec<_> = rectangles
            .map(|tag| numbers(tag, ["x", "y", "width", "height"]).unwrap())
            .collect();
        assert_eq!(cards.len(), size);
        for (index, &[x, y, width, height]) in cards.iter().enumerate() {
            assert!(x >= 0.0 && y >= 0.0 && x + width < page_width && y + height < page_height);
            let is_apart = |&[a, b, w, h]: &[f64; 4]| {
                a + w < x || x + width < a || b + h < y || y + height < b
            };
            assert!(
                cards[..index].iter().all(is_apart),
                "card {index} of {problem}"
            );
        }
    }
}
