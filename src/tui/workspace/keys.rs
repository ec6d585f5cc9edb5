//! What each key does in the explorer.

use super::pane::Tab;
use crate::explorer::Motion;
use crate::tui::keymap::{Keymap, bind};

/// What a key in the tree stands for. The tables below describe each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Go(Motion),
    /// Moves the selection by this many half screens.
    Page(isize),
    Step,
    Run,
    Expand,
    Prune,
    Undo,
    Redo,
    StartHere,
    Reload,
    Show(Tab),
    /// Shows the next tab, or with -1 the previous.
    CycleTab(isize),
    EnterPane,
    Proofs,
    Why,
    WhyNot,
    Mark,
    Compare,
    Children,
    Warnings,
    Settings,
    ReverseDirection,
    Race,
    Audit,
    Diagnosis,
    Find,
    FindAgain {
        is_backwards: bool,
    },
    ToNext,
    ToSolution,
    ToTwin,
    HideDiscarded,
    Zoom,
    Projector,
    Quiz,
    Export,
    Mouse,
    Colon,
    Copy,
    Help,
    Escape,
    Interrupt,
    Quit,
}

impl Command {
    /// Whether it changes the search or starts a request, and so must wait until the present one
    /// has ended.
    pub fn needs_the_search(self) -> bool {
        use Command::*;
        matches!(
            self,
            Step | Run
                | Expand
                | Prune
                | Undo
                | Redo
                | StartHere
                | Reload
                | FindAgain { .. }
                | Children
        ) || matches!(
            self,
            WhyNot | Find | Colon | Settings | ToTwin | ReverseDirection | Quiz | Export | Race
        )
    }
}

/// The keys of the tree, under the headings of the help.
pub const TREE: &[Keymap<Command>] = &[
    Keymap {
        title: "Search",
        bindings: &[
            bind(
                "s Space",
                Command::Step,
                "Take one step: refine the next theory in the queue",
            )
            .in_bar("step"),
            bind(
                "r",
                Command::Run,
                "Run until a solution; again for the next one",
            )
            .in_bar("run"),
            bind("Esc", Command::Escape, "Stop a run"),
            bind(
                "e Enter",
                Command::Expand,
                "Expand this node, whatever the queue says; or fold it",
            )
            .in_bar("expand"),
            bind("x", Command::Prune, "Prune this node, or restore it").in_bar("prune"),
            bind("u", Command::Undo, "Undo").in_bar("undo"),
            bind("C-r", Command::Redo, "Redo"),
            bind("S", Command::StartHere, "Start again from this node"),
            bind("o", Command::Settings, "Change the settings"),
            bind(
                "T",
                Command::ReverseDirection,
                "Start from this node with the operator that goes the other way",
            ),
            bind("v", Command::Race, "Race these settings against others"),
            bind("R", Command::Reload, "Reload the problem from its files"),
        ],
    },
    Keymap {
        title: "Explain",
        bindings: &[
            bind("w", Command::Why, "Why this node is as it is").in_bar("why"),
            bind("W", Command::WhyNot, "Why not a theory that you type").in_bar("why not"),
            bind("p", Command::Proofs, "Pick an example and see its proof").in_bar("proofs"),
            bind("m", Command::Mark, "Mark this node").in_bar("mark"),
            bind(
                "c",
                Command::Compare,
                "Compare it with the marked node, or else with its parent",
            )
            .in_bar("compare"),
            bind(
                "C",
                Command::Children,
                "Its children against all the examples",
            )
            .in_bar("children"),
            bind(
                "D",
                Command::Diagnosis,
                "What most likely keeps this search from a solution",
            ),
            bind(
                "A",
                Command::Audit,
                "Audit the operator: proper, complete, and so on",
            ),
            bind("1", Command::Show(Tab::Theory), "The Theory pane"),
            bind("2", Command::Show(Tab::Cover), "The Cover pane"),
            bind("3", Command::Show(Tab::Why), "The Why pane"),
            bind("4", Command::Show(Tab::Order), "The Order pane"),
            bind("5", Command::Show(Tab::Queue), "The Queue pane"),
            bind("Tab", Command::CycleTab(1), "The next pane"),
            bind("S-Tab", Command::CycleTab(-1), "The previous pane"),
            bind(
                "i",
                Command::EnterPane,
                "Go into the pane, to scroll it and open its lines",
            )
            .in_bar("into pane"),
            bind(
                "!",
                Command::Warnings,
                "Warnings about the problem, and faults of its background",
            ),
        ],
    },
    Keymap {
        title: "Move",
        bindings: &[
            bind("j Down", Command::Go(Motion::Down(1)), "Down"),
            bind("k Up", Command::Go(Motion::Up(1)), "Up"),
            bind(
                "h Left",
                Command::Go(Motion::Out),
                "Fold, or go to the parent",
            ),
            bind(
                "l Right",
                Command::Go(Motion::In),
                "Unfold, or go to the first child",
            ),
            bind("J", Command::Go(Motion::NextSibling), "The next sibling"),
            bind(
                "K",
                Command::Go(Motion::PreviousSibling),
                "The previous sibling",
            ),
            bind("g Home", Command::Go(Motion::First), "The first row"),
            bind("G End", Command::Go(Motion::Last), "The last row"),
            bind("C-d", Command::Page(1), "Half a screen down"),
            bind("C-u", Command::Page(-1), "Half a screen up"),
            bind("PageDown", Command::Page(2), "A screen down"),
            bind("PageUp", Command::Page(-2), "A screen up"),
            bind("f", Command::ToNext, "The front of the queue"),
            bind("*", Command::ToSolution, "A solution"),
            bind(
                "t",
                Command::ToTwin,
                "The first copy of this theory: its twin",
            ),
            bind(
                "/",
                Command::Find,
                "Find by text, by verdict or by a condition such as cost<50",
            )
            .in_bar("find"),
            bind(
                "n",
                Command::FindAgain {
                    is_backwards: false,
                },
                "The next match",
            ),
            bind(
                "N",
                Command::FindAgain { is_backwards: true },
                "The previous match",
            ),
        ],
    },
    Keymap {
        title: "Other",
        bindings: &[
            bind(
                "d",
                Command::HideDiscarded,
                "Hide the dropped and incomplete nodes, or show them",
            ),
            bind(
                "z",
                Command::Zoom,
                "Give the tree or the pane the whole screen",
            ),
            bind(
                "P",
                Command::Projector,
                "The projector view: a few nodes, top down",
            ),
            bind("Q", Command::Quiz, "Be asked a question about this search"),
            bind("y", Command::Copy, "Copy this theory as Prolog"),
            bind("E", Command::Export, "Export the tree, a subtree or a path"),
            bind(
                "M",
                Command::Mouse,
                "Let go of the mouse, to select text; or take it back",
            ),
            bind(":", Command::Colon, "Type a command").in_bar("command"),
            bind("C-c", Command::Interrupt, "Stop a run, or else quit"),
            bind("q", Command::Quit, "Quit").in_bar("quit"),
            bind("?", Command::Help, "This help").in_bar("help"),
        ],
    },
];

/// In the projector view, these take the place of the same keys in the tree.
pub const PROJECTOR: Keymap<Command> = Keymap {
    title: "In the projector view",
    bindings: &[
        bind("k Up", Command::Go(Motion::Parent), "The parent").in_bar("parent"),
        bind(
            "j Down",
            Command::Go(Motion::Child),
            "The first child that was kept",
        )
        .in_bar("child"),
        bind(
            "h Left",
            Command::Go(Motion::PreviousSibling),
            "The previous sibling",
        )
        .in_bar("left"),
        bind(
            "l Right",
            Command::Go(Motion::NextSibling),
            "The next sibling",
        )
        .in_bar("right"),
        bind("s", Command::Step, "Take one step").in_bar("step"),
        bind("e", Command::Expand, "Expand this node").in_bar("expand"),
        bind("w", Command::Why, "Why this node is as it is").in_bar("why"),
        bind("P", Command::Projector, "Back to the tree").in_bar("tree"),
    ],
};

/// What a key stands for in a pane or a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReaderCommand {
    /// Moves to the next link in sight, or else scrolls by a line; with -1, upwards.
    Advance(isize),
    /// Scrolls by this many half screens.
    Page(isize),
    Open,
    /// Gives the setting under the cursor its next value, or with -1 its previous.
    Cycle(isize),
    Filter,
    Copy,
    Back,
}

pub const READER: Keymap<ReaderCommand> = Keymap {
    title: "In a pane or a page",
    bindings: &[
        bind("j Down", ReaderCommand::Advance(1), "Down").in_bar("down"),
        bind("k Up", ReaderCommand::Advance(-1), "Up").in_bar("up"),
        bind(
            "Enter",
            ReaderCommand::Open,
            "Open the line: a proof, a node, a setting to try",
        )
        .in_bar("open"),
        bind("l Right", ReaderCommand::Cycle(1), "A setting's next value"),
        bind(
            "h Left",
            ReaderCommand::Cycle(-1),
            "A setting's previous value",
        ),
        bind("C-d", ReaderCommand::Page(1), "Half a screen down"),
        bind("C-u", ReaderCommand::Page(-1), "Half a screen up"),
        bind("PageDown", ReaderCommand::Page(2), "A screen down"),
        bind("PageUp", ReaderCommand::Page(-2), "A screen up"),
        bind("g Home", ReaderCommand::Page(isize::MIN), "The top"),
        bind("G End", ReaderCommand::Page(isize::MAX), "The end"),
        bind(
            "/",
            ReaderCommand::Filter,
            "Keep only the lines that hold some words",
        )
        .in_bar("filter"),
        bind("y", ReaderCommand::Copy, "Copy it as text"),
        bind("Esc Backspace i", ReaderCommand::Back, "Back").in_bar("back"),
    ],
};
