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
        .shows("size 8 = 4 so far + 4 to finish");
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
