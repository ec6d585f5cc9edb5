use super::open_at;

const MEMBER: &str = "member lift=staged score=size";

#[test]
fn quicksort_is_solved_and_each_clause_leads_to_its_draft() {
    let mut screen = open_at("quicksort", 160, 50);
    screen
        .keys("r")
        .shows("Solved by")
        .shows("Stage 2: a theory of finished clauses.");
    screen
        .keys("w")
        .shows("Its clauses were drafted at")
        .shows("qsort([],[]).");
    screen.keys("<Esc>u").lacks("Solved by");
}

#[test]
fn a_draft_says_what_it_covers_and_how_its_score_adds_up() {
    let mut screen = open_at(MEMBER, 160, 50);
    screen
        .shows("Stage 1: a draft of one clause.")
        .shows("priority 8 = 4 in size + 4 to finish")
        .shows("size 4 = 4 for literals");
    screen
        .keys("w")
        .shows("#1 is a draft that is too general")
        .shows("but also member(pea,[fig])");
}

#[test]
fn the_empty_theory_says_what_it_waits_for() {
    open_at(MEMBER, 160, 50)
        .keys("Gw")
        .shows("#2 is where stage 2 starts");
}

#[test]
fn a_query_knows_the_score_by_its_name() {
    open_at(MEMBER, 160, 50)
        .keys("G/size=8<Enter>")
        .lacks("Refused")
        .selects(1);
    open_at("member", 160, 50)
        .keys("/size=8<Enter>")
        .shows("compares none of");
}

#[test]
fn the_queue_gives_the_scores_with_which_its_nodes_wait() {
    let text = open_at(MEMBER, 80, 60).keys("ssssss5iz").text();
    let score = |line: &str| {
        let mut words = line
            .split_whitespace()
            .skip_while(|word| !word.starts_with('#'));
        words.nth(1)?.parse::<u32>().ok()
    };
    let queue = &text[text.find("the best first").expect(&text)..];
    let scores: Vec<_> = queue.lines().filter_map(score).collect();
    assert!(scores.len() > 3 && scores.is_sorted(), "{text}");
}

#[test]
fn the_score_that_steers_is_shown_under_any_learner() {
    open_at("member score=size", 160, 50).shows("size 1 = 1 literal");
}
