use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use fastrand::Rng;

use super::open_at;

const PROBLEMS: &[&str] = &[
    "member",
    "even_odd search=deepening",
    "arch drop_duplicates=true",
    "path max_clauses=0",
];

/// Nothing here writes a file.
const KEYS: &str = "s s s r e e x u <C-r> S o R w W p m c C 1 2 3 4 5 <Tab> i ! j j j k h l J K g \
    G <C-d> <C-u> f * t / n N d z y M ? <Esc> <Esc> <Enter> <Enter> <Up> <Backspace> T v P P Q Q \
    D 1<Enter> no<Enter> 父 ( :run<Space>7<Enter> /open<Enter> Wmember(A,[A|B])<Enter> \
    :start<Space>p(X,Y)<Enter> :start<Enter> :ascii<Enter>";

fn side(random: &mut Rng, longest: u16) -> u16 {
    if random.bool() {
        random.u16(..6)
    } else {
        random.u16(..longest)
    }
}

#[test]
fn random_keys_at_random_sizes_never_panic() {
    let keys: Vec<_> = KEYS.split_whitespace().collect();
    let seeds = std::env::var("RANDOM_JOURNEYS").map_or(24, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let mut random = Rng::with_seed(seed);
        let mut screen = open_at(
            &format!("{} max_refined=40", random.choice(PROBLEMS).unwrap()),
            80,
            24,
        );
        for _ in 0..120 {
            let kinds = [
                MouseEventKind::Down(MouseButton::Left),
                MouseEventKind::ScrollDown,
                MouseEventKind::ScrollUp,
            ];
            let kind = random.choice(kinds).unwrap();
            let modifiers = KeyModifiers::NONE;
            match random.u8(..12) {
                0 => screen.send(&Event::Resize(
                    side(&mut random, 200),
                    side(&mut random, 60),
                )),
                1 => screen.send(&Event::Mouse(MouseEvent {
                    kind,
                    column: random.u16(..90),
                    row: random.u16(..30),
                    modifiers,
                })),
                _ => _ = screen.keys(random.choice(&keys).unwrap()),
            }
            let area = screen.buffer().area;
            assert_eq!(
                screen.text().lines().count(),
                usize::from(area.height),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn undo_after_any_action_restores_the_tree_and_redo_restores_the_action() {
    let actions = [
        "s",
        "r",
        "e",
        "x",
        "S",
        ":run 4<Enter>",
        ":set covers_alone=false<Enter>",
        "Wmember(A,[A|B])<Enter><Esc>",
    ];
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let mut screen = open_at("member max_refined=12", 120, 400);
        // The last lines hold the message, which does change.
        let tree = |screen: &mut super::Headless| {
            screen
                .text()
                .lines()
                .take(390)
                .collect::<Vec<_>>()
                .join("\n")
        };
        let counts = |tree: &str| tree.lines().next().map(str::to_owned);
        screen.keys("5");
        for _ in 0..8 {
            let before = tree(screen.keys(random.choice(["f", "j", "jjj", "k", "G"]).unwrap()));
            let after = tree(screen.keys(random.choice(actions).unwrap()).keys("5"));
            if counts(&before) != counts(&after) {
                assert_eq!(tree(screen.keys("u")), before, "seed {seed}");
                assert_eq!(tree(screen.keys("<C-r>")), after, "seed {seed}");
            }
        }
    }
}
