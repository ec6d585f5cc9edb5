//! What each key does in a race.

use crate::explain::Topic;
use crate::explain::parts::order;
use crate::explorer::Motion;
use crate::search::NodeId;
use crate::tui::keymap::{Keymap, bind};

#[derive(Clone, Copy)]
pub enum Command {
    Step,
    Run,
    Undo,
    /// Gives the keys to the next competitor, or with -1 to the previous.
    CycleFocus(isize),
    Go(Motion),
    /// Scrolls the pane by this many half screens.
    Scroll(isize),
    /// Shows this report about its selected node in every competitor's pane.
    Show(fn(NodeId) -> Topic),
    Escape,
    Back,
    Help,
}

pub const KEYS: Keymap<Command> = Keymap {
    title: "In a race",
    bindings: &[
        bind("s Space", Command::Step, "One step of every search").in_bar("step"),
        bind("r", Command::Run, "Run them in step until each has ended").in_bar("run"),
        bind("Esc C-c", Command::Escape, "Stop a run, or else go back"),
        bind("u", Command::Undo, "Undo a step or a run").in_bar("undo"),
        bind("Tab", Command::CycleFocus(1), "The next search").in_bar("next search"),
        bind("S-Tab", Command::CycleFocus(-1), "The previous search"),
        bind("j Down", Command::Go(Motion::Down(1)), "Down its tree").in_bar("down"),
        bind("k Up", Command::Go(Motion::Up(1)), "Up").in_bar("up"),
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
        bind("g Home", Command::Go(Motion::First), "The first row"),
        bind(
            "1",
            Command::Show(Topic::Theory),
            "The Theory panes, with every score",
        ),
        bind("2", Command::Show(Topic::Cover), "The Cover panes"),
        bind("3", Command::Show(Topic::Why), "The Why panes"),
        bind(
            "4",
            Command::Show(|node| Topic::View(&order::PANE, node)),
            "The Order panes",
        ),
        bind("5", Command::Show(|_| Topic::Queue), "The Queue panes"),
        bind("C-d PageDown", Command::Scroll(1), "Scroll its pane down"),
        bind("C-u PageUp", Command::Scroll(-1), "Scroll its pane up"),
        bind("q", Command::Back, "Back to the explorer").in_bar("back"),
        bind("?", Command::Help, "This help").in_bar("help"),
    ],
};
