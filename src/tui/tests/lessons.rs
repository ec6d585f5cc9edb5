use std::fs;

use super::{open, open_at};
use crate::explorer::Lesson;
use crate::syntax::{Diagnostics, Source};
use crate::tui::{App, Headless, Look, Player};

fn play(lesson: Lesson) -> Headless {
    Headless::new(
        App::new(Player::new(lesson).unwrap(), Look::default()),
        80,
        24,
    )
}

#[test]
fn every_lesson_plays_to_its_end_and_shows_what_it_says() {
    for lesson in Lesson::bundled() {
        let stale = Player::check(&lesson).unwrap();
        assert!(stale.is_empty(), "{}", Diagnostics(stale));
        assert!(
            lesson
                .steps
                .iter()
                .all(|step| step.question.is_some() || !step.expectations.is_empty()),
            "{}",
            lesson.name
        );
    }
}

#[test]
fn the_student_looks_around_and_comes_back() {
    let mut screen = play(Lesson::find("hyper".as_ref()).unwrap());
    screen
        .shows("1/12 The start theories")
        .keys("]]")
        .shows("Your answer:")
        .keys("]")
        .shows("refined 1 ");
    screen
        .keys("r")
        .shows("refined 31 ")
        .shows("= return")
        .keys("=")
        .shows("refined 1 ")
        .lacks("= return");
    screen.keys("[[").shows("2/12").shows("refined 0 ");
}

#[test]
fn a_teachers_lesson_opens_the_problem_beside_it_and_writes_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.lesson");
    let target = folder.path().join("written.json");
    fs::write(
        folder.path().join("mine.pl"),
        "start_clause([p(X)]/[X:t]). term(t,a,[]). ex(p(a)). nex(p(b)).",
    )
    .unwrap();
    fs::write(
        &path,
        format!(
            "# Mine\n## One\n@problem mine.pl\n@keys r:save {}<Enter>q\nHello.",
            target.display()
        ),
    )
    .unwrap();
    let mut screen = play(Lesson::find(&path).unwrap());
    assert!(
        !screen
            .shows("Hello.")
            .shows("mine · textbook · solved")
            .has_quit
            && !target.exists()
    );
}

#[test]
fn a_mistake_in_a_lesson_is_named_with_its_line() {
    for (text, mistake) in [
        ("# Title", "has no steps"),
        ("@keys s", "bad.lesson:1:1"),
        ("## One\n@kyes s", "a direction is one of"),
        ("## One\n@keys <Entre>", "bad.lesson:2:7"),
        ("## One\n@ask what", "a question is one of"),
        ("## One\n\n@problem no_such", "bad.lesson:3:1"),
        (
            "## One\n@problem member\n@set max_clause=1",
            "the nearest is `max_clauses`",
        ),
        (
            "## One\n@problem member\n@expect generated 6",
            "the screen does not show this",
        ),
    ] {
        let found = Lesson::read(&Source::new("bad.lesson", text))
            .and_then(|lesson| Player::check(&lesson));
        let found = found
            .map_or_else(|refusal| refusal, Diagnostics)
            .to_string();
        assert!(found.contains(mistake), "{text}: {found}");
    }
}

#[test]
fn the_engine_judges_each_kind_of_answer() {
    for (keys, answer, marking) in [
        ("sss:ask next", "#14", "Right"),
        ("sss:ask next", "13", "#13 has cost 55"),
        ("sss:ask next", "2", "#2 is not waiting"),
        (
            "sss:ask next",
            "what",
            "That is not an answer to this question",
        ),
        ("r:ask next", "158", "Right"),
        ("ss:9<Enter>:ask cover", "1", "Right"),
        (
            "ss:9<Enter>:ask cover",
            "1 2",
            "2 not covered + member(yam,[nut,yam,fig]) No: every",
        ),
        ("ss:9<Enter>:ask cover", "", "The answer"),
        (
            ":ask refinement",
            "member(X,[H|T])",
            "One step makes it: B = [C|D]",
        ),
        (
            ":ask refinement",
            "member(X,[X|T])",
            "That takes more than one step. The first could give member(A,[C|D]).",
        ),
        (":ask refinement", "member(X,Y).", "That is the same clause"),
        (":ask refinement", "member(X,X)", "No steps lead"),
        (":ask survives", "yes", "Right"),
        ("j:ask survives", "n", "It survives"),
    ] {
        open_at("member", 110, 40)
            .keys(&format!("{keys}<Enter>{answer}<Enter>"))
            .shows(marking);
    }
}

#[test]
fn a_quiz_hides_its_answers_goes_round_and_keeps_the_score() {
    let mut screen = open("even_odd");
    screen
        .shows("●")
        .keys("Q")
        .shows("Which node")
        .lacks("●")
        .keys("2<Enter>")
        .shows("of 1 right");
    screen
        .keys("Q")
        .shows("Which examples")
        .lacks("pos neg")
        .keys("<Enter>Q")
        .shows("Give a clause");
    screen
        .keys("<Enter>Q")
        .shows("survive")
        .keys("y<Enter>Q")
        .shows("Which node")
        .shows("refined 2 ");
}

#[test]
fn the_projector_view_shows_a_node_between_its_parent_and_its_children() {
    let mut screen = open("member");
    screen
        .keys("ssP")
        .shows("╔ #6")
        .shows("╭ #2")
        .shows("B = [C|D]")
        .shows("╭ #9")
        .shows("and 1 more child");
    screen
        .keys("k")
        .shows("╔ #2")
        .keys("j")
        .shows("╔ #6")
        .keys("l")
        .shows("╔ #7")
        .shows("incomplete");
    screen
        .keys("w")
        .shows("#7 is incomplete")
        .keys("<Esc>P")
        .selects(7);
}
