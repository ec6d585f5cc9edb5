use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::style::Color;
use unicode_width::UnicodeWidthStr;

use super::{open, open_at};
use crate::settings::Choices;
use crate::tui::{App, Gallery, Headless, Look};

fn click(screen: &mut Headless, text: &str) {
    let place =
        |(row, line): (usize, &str)| Some((line[..line.find(text)?].width() as u16, row as u16));
    let (column, row) = screen.text().lines().enumerate().find_map(place).unwrap();
    let kind = MouseEventKind::Down(MouseButton::Left);
    screen.send(&Event::Mouse(MouseEvent {
        kind,
        column,
        row,
        modifiers: KeyModifiers::NONE,
    }));
}

#[test]
fn a_search_is_stepped_and_run_to_its_solutions() {
    let mut screen = open("member");
    screen
        .shows("generated 5 · refined 0 · waiting 4")
        .selects(2);
    screen
        .keys("s<Space>s")
        .shows("Step 3 refined #3: 3 children, 2 kept. Next is #14.")
        .selects(3);
    screen.shows("cost 54 = 4 variables + 10·2 literals + 10·3 negatives");
    screen
        .keys("r")
        .shows("generated 162 · refined 31 · waiting 16")
        .shows("Solved by #161")
        .selects(161);
    screen.keys("r").shows("Solved by").lacks("Solved by #161");
    assert!(screen.keys("q").has_quit);
}

#[test]
fn the_gallery_opens_a_problem() {
    let mut screen = Headless::new(
        App::new(
            Gallery::new(Default::default(), Choices::default(), None),
            Look::default(),
        ),
        80,
        24,
    );
    screen
        .shows("insertion_sort")
        .keys("j")
        .shows("Join two lists")
        .keys("<Enter>r")
        .shows("append · textbook · solved");
    screen
        .keys(":open path<Enter>e:open<Enter>")
        .shows("would be lost")
        .keys("u:open<Enter>")
        .shows("Lessons");
}

#[test]
fn the_selection_moves_and_folds() {
    let mut screen = open("member");
    screen.keys("sss");
    for (keys, node) in [
        ("g", 1),
        ("G", 5),
        ("K", 4),
        ("k", 15),
        ("h", 3),
        ("hj", 4),
        ("kll", 13),
        ("J", 14),
        ("gf", 14),
    ] {
        screen.keys(keys).selects(node);
    }
    screen
        .keys("g<C-d>")
        .selects(12)
        .keys("<C-u>")
        .selects(1)
        .keys(":12<Enter>")
        .selects(12);
    screen.keys("Gd").lacks("✗").keys("d").shows("✗ #7");
}

#[test]
fn nodes_are_expanded_and_pruned_by_hand() {
    let mut screen = open("member");
    screen
        .keys("je")
        .shows("Expanded #3")
        .shows("refined 1 · waiting 5");
    screen
        .keys("x")
        .shows("⊘ #3")
        .shows("waiting 3")
        .keys("jw")
        .shows("below a node pruned by hand, #3");
    screen.keys("kx").shows("Restored #3").shows("waiting 5");
    screen
        .keys(":set max_clauses=2<Enter>q")
        .shows("is not saved")
        .keys("n");
    assert!(!screen.has_quit);
    assert!(screen.keys("qy").has_quit);
}

#[test]
fn each_verdict_has_its_reason() {
    for (arguments, keys, reason) in [
        (
            "member",
            "s:7<Enter>",
            "#7 is incomplete: it misses the positive member(fig,[fig]) and 4 more",
        ),
        ("member", "s:7<Enter>", "The step that lost it is B = []"),
        (
            "member",
            "s:8<Enter>",
            "This cut may lose a solution. Maybe: the fuel ran out",
        ),
        (
            "member",
            "r:164<Enter>",
            "the body of clause 2, asked with nothing bound, has no proof",
        ),
        (
            "member",
            "s:8<Enter>e/repeated<Enter>",
            "member(A,B) is both the head and body literal 1 of clause 1",
        ),
        (
            "member",
            "sss",
            "Only clause 1 of #3 is refined, since by itself it covers the negative \
             member(pea,[fig])",
        ),
        ("member", "G", "It is 4th of the 4 in the queue"),
        ("member", "r", "#161 is a solution"),
        (
            "member max_proof_length=3",
            ":start member(A,[A|B]). member(A,[B|C]) :- member(A,C).<Enter>",
            "max_proof_length=5 keeps it",
        ),
        (
            "member drop_duplicates=true covers_alone=false",
            ":run 40<Enter>/duplicate<Enter>",
            "the same theory is at #",
        ),
        (
            "tests/problems/easy/invariant.pl",
            "r/unsatisfiable<Enter>",
            "failed on an unbound variable",
        ),
    ] {
        open_at(arguments, 100, 40)
            .keys(keys)
            .keys("w")
            .shows(reason);
    }
}

#[test]
fn why_not_opens_the_path_and_its_advice_can_be_taken() {
    let theory = "rev([],[]). rev([A|B],C) :- rev(B,D), snoc(D,A,C).";
    let mut screen = open_at("tests/problems/hard/reverse.pl", 160, 50);
    screen
        .keys(&format!("W{theory}<Enter>"))
        .shows("Cut: every path")
        .shows("The path that gets furthest");
    screen
        .keys("<Esc>w")
        .shows("is incomplete")
        .keys("u")
        .shows("refined 0");
    screen
        .keys("W<Up><Enter><Enter>")
        .shows("Started again with covers_alone=false");
    screen
        .keys("W<Up><Enter>")
        .shows("Waiting: a path leads")
        .shows("★");
    screen.keys("<Esc>Wrev(<Enter>").shows("error[syntax]");
}

#[test]
fn why_not_knows_what_was_pruned_by_hand() {
    let mut screen = open("member max_clauses=2");
    screen
        .keys("GxWmember(A,[A|B]). member(A,[B|C]) :- member(A,C).<Enter>")
        .shows("pruned by hand")
        .selects(3);
}

#[test]
fn an_example_opens_into_its_proof() {
    let mut screen = open("member");
    screen
        .keys("rpj<Enter>")
        .shows("Proof of member(yam,[nut,yam,fig])")
        .shows("6 member(yam,[nut,yam,fig]) clause 2");
    screen
        .shows("5 member(yam,[yam,fig]) clause 1 ✓")
        .shows("Yes: no goal is left");
    screen
        .keys("<Esc>G<Enter>")
        .shows("1 member(fig,[]) ✗ no clause matches")
        .shows("No: every branch fails");
    screen
        .keys("<Esc><Esc>:8<Enter>p<Enter>")
        .shows("0 member(_6,[fig]) ? out of fuel");
    screen
        .keys("<Esc>/pea -<Enter>")
        .shows("member(pea,[fig])")
        .lacks("member(fig,[fig])");
}

#[test]
fn a_fault_of_the_background_shows_with_its_goal() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("faulty.pl");
    let text = "start_clause([p(X)]/[X:n]). backliteral(q(X), [X:n], []). prolog_predicate(q(_)). \
        q(X) :- X > 0.
                ex(p(a)). nex(p(0)). max_clauses(1).";
    std::fs::write(&path, text).unwrap();
    let mut screen = open(path.to_str().unwrap());
    screen
        .keys("s")
        .shows("Most likely")
        .shows("! 2 warnings")
        .keys("jp<Enter>")
        .shows("Maybe: q(a) did arithmetic on a/0");
    screen
        .keys("!")
        .shows("such a call answers maybe")
        .keys("<Esc>")
        .lacks("! 2 warnings");
}

#[test]
fn two_nodes_are_compared_and_children_are_sorted() {
    let mut screen = open_at("member", 100, 50);
    screen
        .keys("ssss:13<Enter>m:17<Enter>c")
        .shows("#13 against #17")
        .shows("1 member(A,[C|D]). ≠ member(A,[]).");
    screen.shows("Their common ancestor is #3, 1 step above #13 and 2 steps above #17");
    screen
        .shows("lost yes no + member(fig,[fig])")
        .shows("+ literals 10·2 10·2");
    screen
        .keys("<Esc>:3<Enter>C")
        .shows("#13 1: member(A,[C|D]). open ●●●●● ●●● 55");
    screen
        .keys("<Enter>")
        .shows("Sorted by cost")
        .keys("j<Enter>")
        .selects(14);
}

#[test]
fn runs_stop_where_they_are_told_to() {
    let mut screen = open("member");
    screen
        .keys(":run 10<Enter>")
        .shows("refined 10 ")
        .keys("5")
        .shows("over 10 steps");
    screen
        .keys(":until neg < 3<Enter>")
        .shows("matches, after")
        .keys("1")
        .shows("1 of 3 negative");
    screen.keys("rg*").selects(161).keys("y");
    assert_eq!(
        screen.clipboard.as_deref(),
        Some("member(A,[A|B]).\nmember(A,[B|C]) :- member(A,C).\n")
    );
    screen
        .keys("/member(A,[])<Enter>")
        .selects(7)
        .keys("n")
        .selects(14)
        .keys("N")
        .selects(7);
    screen
        .keys("/member(Item,[Item|Rest])<Enter>")
        .selects(9)
        .keys("/cots<40<Enter>")
        .shows("compares none of cost");
    screen
        .keys(":run abc<Enter>")
        .shows("a number of steps is needed");
    screen
        .keys("/no_such<Enter>")
        .shows("No node matches no_such");
}

#[test]
fn a_theory_leads_to_its_first_copy() {
    let mut screen = open("member covers_alone=false");
    screen
        .keys("je:7<Enter>e:10<Enter>e/member(A,[]). member(A,[]).<Enter>nt")
        .shows("is the first copy of");
}

#[test]
fn the_search_starts_again_with_other_settings_or_from_a_node() {
    let mut screen = open("member");
    screen
        .keys("sso/covers_alone<Enter><Enter>")
        .shows("covers_alone false")
        .shows("refined 0");
    screen
        .keys("<Esc><Esc>u")
        .shows("refined 2")
        .lacks("covers_alone=false")
        .keys("<C-r>")
        .shows("refined 0");
    screen
        .keys(":set max_clause=2<Enter>")
        .shows("the nearest is `max_clauses`");
    screen
        .keys("je:6<Enter>S")
        .shows("generated 1 ")
        .shows("#1 member(A,[B|C]). member(A,B).");
    screen
        .keys(":set covers_alone=true<Enter>r")
        .shows("Solved");
}

#[test]
fn the_mouse_selects_expands_and_opens() {
    let mut screen = open("member");
    click(&mut screen, "#3");
    screen.selects(3).shows("refined 0");
    click(&mut screen, "#3");
    screen.shows("Expanded #3");
    click(&mut screen, "Cover");
    click(&mut screen, "member(pea,[fig])");
    screen.shows("Proof of member(pea,[fig])");
}

#[test]
fn nothing_is_lost_in_plain_ascii_or_without_colour() {
    let mut screen = open_at("member", 200, 60);
    screen.keys(":ascii<Enter>:theme mono<Enter>");
    for keys in [
        "r",
        "2",
        "3",
        "4",
        "5",
        "kxm",
        "kc",
        "<Esc>hC",
        "<Esc>p<Enter>",
        "?",
        "G",
        "o",
    ] {
        assert!(screen.keys(keys).text().is_ascii(), "{}", screen.text());
        assert!(
            screen
                .buffer()
                .content
                .iter()
                .all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
        );
    }
}

#[test]
fn wide_characters_keep_the_columns_and_control_characters_stay_out() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("wide.pl");
    let text = "start_clause([父親(X)]/[X:t]). term(t, 太郎, []). term(t, 'a\\e[2Jb', []). \
        ex(父親(太郎)). nex(父親(花子)).";
    std::fs::write(&path, text).unwrap();
    let text = open(path.to_str().unwrap())
        .keys("s")
        .shows("父親(太郎).")
        .text();
    assert!(!text.contains('\x1b'));
    assert!(
        text.lines()
            .filter(|line| line.contains(" #") && line.contains("1/1"))
            .all(|line| line.width() == 79),
        "{text}"
    );
}

#[test]
fn the_release_of_a_key_does_nothing() {
    let mut screen = open("member");
    screen.send(&Event::Key(KeyEvent::new_with_kind(
        KeyCode::Char('s'),
        KeyModifiers::NONE,
        KeyEventKind::Release,
    )));
    screen.shows("refined 0");
}
