use super::{open, open_at};

#[test]
fn a_node_shows_its_gain_its_tuples_and_what_is_left_to_cover() {
    let mut screen = open_at("daughter", 160, 50);
    screen
        .keys("s")
        .shows("Candidates 4 kept of 9")
        .shows("#2 0.830 add female(A)");
    screen
        .keys("j")
        .shows("gain 0.830 = 2 kept · (1 − 0.585)")
        .shows("Tuples 2 positive, 1 negative");
    screen
        .shows("+ mary ann")
        .shows("- eve ann")
        .lacks("- tom ann")
        .shows("Still to cover 2 of 2 positives");
    screen
        .keys("j")
        .shows("daughter(eve,tom) left to a later clause");
}

#[test]
fn why_explains_a_loss_a_tie_and_the_bound() {
    let mut screen = open("daughter");
    screen
        .keys("sjjw")
        .shows("It lost on gain: -0.585 against 0.830 for #2");
    screen
        .keys("j")
        .shows("#4 is cut by the pruning bound")
        .shows("0 · 1 = 0");
    screen
        .keys("jjj")
        .shows("a tie goes to the literal declared first");
}

#[test]
fn the_user_overrules_the_greedy_choice_and_takes_it_back() {
    let mut screen = open("greedy_trap");
    screen
        .keys("sjjj")
        .selects(4)
        .keys("er")
        .shows("Solved by #9")
        .shows("on_team(A) :- plays(A,B), in_season(B).");
    screen.keys("uur").shows("Solved by #17");
}

#[test]
fn determinate_literals_are_added_together_and_removed_again() {
    let mut screen = open_at("grandmother", 160, 50);
    screen
        .keys("sGw")
        .shows("No literal gains 80% of the most possible");
    screen
        .keys("1r")
        .shows("remove father(C,B) in clause 2 (irrelevant)");
}

#[test]
fn a_saved_exploration_keeps_an_overruled_choice() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("trap.json");
    open("greedy_trap")
        .keys(&format!("sjjje:save {}<Enter>", saved.display()))
        .shows("Saved to");
    open(saved.to_str().unwrap())
        .keys("r")
        .shows("Solved by #9");
}
