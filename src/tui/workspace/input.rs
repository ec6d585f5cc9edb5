//! Routing a key or a click to the part of the screen that it is for.

use crossterm::event::{Event, KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::keys::{self, Command, ReaderCommand};
use super::{Mode, Purpose, Typing, Workspace};
use crate::explain::Link;
use crate::explorer::{Motion, Query, Request};
use crate::tui::app::{Effect, WHEEL_ROWS};
use crate::tui::prompt::{Prompt, Typed};
use crate::tui::theme::Look;

fn tree_command(key: KeyEvent) -> Option<Command> {
    keys::TREE.iter().find_map(|keymap| keymap.command(key))
}

impl Workspace {
    /// Handles an event, or keeps it for later. While a request is carried out, a key that needs
    /// the search is queued, and so are the keys after it.
    pub(super) fn receive(&mut self, event: &Event, look: &mut Look) -> Effect {
        let Some(activity) = self.explorer.activity() else {
            return self.dispatch(event, look);
        };
        if self.is_prompting() && self.typeahead.is_empty() {
            return self.dispatch(event, look);
        }
        if activity.is_replay && activity.is_slow() {
            return self.receive_during_replay(event, look);
        }
        let command = event.as_key_event().and_then(tree_command);
        let opens_link = self.is_reading()
            && event
                .as_key_event()
                .is_some_and(|key| key.code == KeyCode::Enter);
        if matches!(command, Some(Command::Escape | Command::Interrupt))
            && (activity.is_open_ended || activity.is_slow())
        {
            self.typeahead.clear();
            self.explorer.stop();
        } else if self.typeahead.is_empty()
            && (opens_link || !command.is_some_and(Command::needs_the_search))
        {
            return self.dispatch(event, look);
        } else if activity.is_open_ended && activity.is_slow() {
            self.typeahead.clear();
            self.say_busy();
        } else {
            self.typeahead.push_back(event.clone());
        }
        Effect::None
    }

    /// Handles an event while saved actions take long to repeat. Nothing more is queued, since it
    /// would take effect long after the user has forgotten it.
    fn receive_during_replay(&mut self, event: &Event, look: &mut Look) -> Effect {
        let is_for_reader = |key| self.is_reading() && keys::READER.command(key).is_some();
        let command = event
            .as_key_event()
            .filter(|&key| !is_for_reader(key))
            .and_then(tree_command);
        match command {
            Some(Command::Escape | Command::Interrupt) => {
                self.typeahead.clear();
                self.explorer.stop();
            }
            // A typed command is refused once it is entered, if it needs the search.
            Some(command) if command.needs_the_search() && command != Command::Colon => {
                self.say_busy();
            }
            _ => {
                let effect = self.dispatch(event, look);
                // Keys that were queued for the tree must not land in the prompt.
                if self.is_prompting() {
                    self.typeahead.clear();
                }
                return effect;
            }
        }
        Effect::None
    }

    /// Whether a line or an answer is being asked for, which takes every key.
    fn is_prompting(&self) -> bool {
        matches!(self.mode, Mode::ConfirmingQuit | Mode::Typing(_))
    }

    /// Whether the keys go to a pane or a page, rather than to the tree.
    pub(super) fn is_reading(&self) -> bool {
        self.pages.iter().any(|page| !page.subject.is_unasked()) || matches!(self.mode, Mode::Pane)
    }

    /// Handles an event at once.
    pub(super) fn dispatch(&mut self, event: &Event, look: &mut Look) -> Effect {
        match (&self.mode, event) {
            (Mode::Typing(_), _) => self.type_in(event, look),
            (Mode::ConfirmingQuit, &Event::Key(key)) => self.confirm_quit(key),
            (_, &Event::Key(key)) => {
                self.say("");
                match (
                    keys::READER.command(key).filter(|_| self.is_reading()),
                    tree_command(key),
                ) {
                    (Some(command), _) => self.read(command),
                    (None, Some(command)) => {
                        let in_projector = keys::PROJECTOR
                            .command(key)
                            .filter(|_| self.projector.is_some());
                        self.execute(in_projector.unwrap_or(command), look)
                    }
                    (None, None) => Effect::None,
                }
            }
            (_, &Event::Mouse(mouse)) => self.point(mouse, look),
            _ => Effect::None,
        }
    }

    fn confirm_quit(&mut self, key: KeyEvent) -> Effect {
        self.mode = Mode::Tree;
        match (key.code, tree_command(key)) {
            (KeyCode::Char('y'), _) => return self.quit_without_asking(),
            // A key that is pressed twice may be a slip, so the recovery file stays.
            (_, Some(Command::Quit | Command::Interrupt)) => return self.quit_as_agreed(),
            (KeyCode::Char('s'), _) => self.start_typing(
                Purpose::Command,
                &format!("wq {}", self.save_path().display()),
            ),
            _ => {}
        }
        Effect::None
    }

    pub(super) fn start_typing(&mut self, purpose: Purpose, text: &str) {
        let label = match purpose {
            Purpose::Command => ":",
            Purpose::Find | Purpose::Filter => "/",
            Purpose::WhyNot => "Why not: ",
            Purpose::Answer => "Your answer: ",
        };
        let is_from_pane = matches!(self.mode, Mode::Pane);
        self.mode = Mode::Typing(Box::new(Typing {
            purpose,
            prompt: Prompt::new(label, text),
            is_from_pane,
        }));
    }

    /// Passes an event to the prompt, and acts on the line once it is entered.
    fn type_in(&mut self, event: &Event, look: &mut Look) -> Effect {
        let Mode::Typing(typing) = &mut self.mode else {
            return Effect::None;
        };
        let purpose = typing.purpose;
        if let Some(key @ (KeyCode::Up | KeyCode::Down)) = event.as_key_event().map(|key| key.code)
        {
            let earlier: Vec<_> = self
                .input_history
                .lines
                .iter()
                .filter(|(of, _)| *of == purpose)
                .map(|(_, line)| line)
                .collect();
            let here = earlier
                .iter()
                .position(|&line| line == typing.prompt.text())
                .unwrap_or(earlier.len());
            let there = if key == KeyCode::Up {
                here.saturating_sub(1)
            } else {
                here + 1
            };
            typing
                .prompt
                .set_text(earlier.get(there).map_or("", |line| line));
        }
        let line = match typing.prompt.handle(event) {
            Typed::Nothing => return Effect::None,
            Typed::Cancelled => None,
            Typed::Line(line) => Some(line),
        };
        self.mode = if typing.is_from_pane {
            Mode::Pane
        } else {
            Mode::Tree
        };
        if purpose == Purpose::Answer {
            self.answer(line);
            return Effect::None;
        }
        let Some(line) = line.filter(|line| !line.is_empty() || purpose == Purpose::Filter) else {
            return Effect::None;
        };
        self.input_history
            .lines
            .retain(|(its_purpose, earlier)| *its_purpose != purpose || *earlier != line);
        self.input_history.lines.push((purpose, line.clone()));
        match purpose {
            Purpose::Command => return self.run_line(&line, look),
            Purpose::Filter => self.pane_mut().reader.set_filter(&line),
            Purpose::WhyNot => self.submit(Request::WhyNot(line)),
            Purpose::Answer => {}
            Purpose::Find => match self.query(&line) {
                Ok(query) => {
                    self.input_history.query = Some(query);
                    self.find(false);
                }
                Err(mistake) => self.say_refused(&mistake),
            },
        }
        Effect::None
    }

    pub(super) fn query(&self, text: &str) -> Result<Query, String> {
        Query::new(
            text,
            &self.explorer.search(),
            &self.explorer.basis().catalogue,
        )
    }

    /// Carries out a command in the pane or the page.
    fn read(&mut self, command: ReaderCommand) -> Effect {
        let reader = &mut self.pane_mut().reader;
        match (command, reader.link().cloned()) {
            (ReaderCommand::Advance(lines), _) => reader.advance(lines),
            (ReaderCommand::Page(halves), _) => {
                reader.scroll(halves.saturating_mul(reader.height().div_ceil(2) as isize))
            }
            (ReaderCommand::Open, Some(link)) => self.follow(link),
            (ReaderCommand::Cycle(by), Some(Link::Setting(name))) => self.cycle_setting(name, by),
            (ReaderCommand::Open | ReaderCommand::Cycle(_), _) => {}
            (ReaderCommand::Filter, _) => self.start_typing(Purpose::Filter, ""),
            (ReaderCommand::Copy, _) => {
                let text = reader.plain_text();
                self.say("Copied as text.");
                return Effect::Copy(text);
            }
            (ReaderCommand::Back, _) if reader.is_filtered() => reader.set_filter(""),
            (ReaderCommand::Back, _) => {
                if self.pages.pop().is_none() {
                    self.mode = Mode::Tree;
                }
            }
        }
        Effect::None
    }

    /// Handles a click or the wheel.
    fn point(&mut self, mouse: MouseEvent, look: &mut Look) -> Effect {
        let position = Position::new(mouse.column, mouse.row);
        let tab = self
            .tabs
            .iter()
            .find(|(area, _)| area.contains(position))
            .map(|&(_, tab)| tab);
        let shows_tree = self.pages.last().is_none_or(|page| !page.hides_tree());
        let node = self
            .tree
            .node_at(position)
            .or_else(|| self.projector.as_ref()?.node_at(position))
            .filter(|_| shows_tree);
        let reader = &mut self.pane_mut().reader;
        let command = match (mouse.kind, node, tab) {
            (MouseEventKind::ScrollDown, Some(_), _) => Command::Go(Motion::Down(WHEEL_ROWS)),
            (MouseEventKind::ScrollUp, Some(_), _) => Command::Go(Motion::Up(WHEEL_ROWS)),
            (MouseEventKind::Down(MouseButton::Left), _, Some(tab)) => Command::Show(tab),
            (MouseEventKind::Down(MouseButton::Left), Some(node), _) => {
                if self.explorer.selected() != Some(node) {
                    self.return_to_tree();
                    self.explorer.select(node);
                    return Effect::None;
                }
                Command::Expand
            }
            (kind, ..) => {
                match kind {
                    _ if !reader.contains(position) => {}
                    MouseEventKind::ScrollDown => reader.scroll(WHEEL_ROWS as isize),
                    MouseEventKind::ScrollUp => reader.scroll(-(WHEEL_ROWS as isize)),
                    MouseEventKind::Down(MouseButton::Left) if reader.point_at(position) => {
                        return self.read(ReaderCommand::Open);
                    }
                    _ => {}
                }
                return Effect::None;
            }
        };
        self.execute(command, look)
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::explorer::Opening;
    use crate::search::NodeId;

    fn press(workspace: &mut Workspace, keys: &str) -> Effect {
        let code = |key| match key {
            '\n' => KeyCode::Enter,
            '\x1b' => KeyCode::Esc,
            _ => KeyCode::Char(key),
        };
        let mut effect = Effect::None;
        for key in keys.chars() {
            effect = workspace.receive(&Event::Key(code(key).into()), &mut Look::default());
        }
        effect
    }

    /// The run's result is never taken in, so it lasts for as long as the test needs.
    #[test]
    fn the_question_before_quitting_is_answered_during_a_run() {
        let opening = Opening::find(&["member".into()]).unwrap();
        let workspace = &mut Workspace::open(opening, None).unwrap();
        workspace.explorer.wait(Duration::MAX);
        _ = press(workspace, "e");
        workspace.explorer.wait(Duration::MAX);
        _ = press(workspace, "rq");
        assert!(matches!(workspace.mode, Mode::ConfirmingQuit));
        _ = press(workspace, "n");
        assert!(matches!(workspace.mode, Mode::Tree));
        _ = press(workspace, "qs");
        assert!(matches!(workspace.mode, Mode::Typing(_)));
        assert!(workspace.typeahead.is_empty());
    }

    /// The replay's result is never taken in, so it lasts for as long as the test needs.
    #[test]
    fn a_slow_replay_refuses_only_the_keys_that_need_the_search() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("saved.json");
        crate::tui::tests::open("member").keys(&format!("ss:save {}<Enter>", path.display()));
        let opening = Opening::find(&[path]).unwrap();
        let workspace = &mut Workspace::open_in_background(opening, None).unwrap();

        while !workspace.explorer.activity().unwrap().is_slow() {
            std::thread::sleep(Duration::from_millis(50));
        }
        for keys in ["e", "x", "/", ":run\n", ":wq\n"] {
            workspace.say("");
            assert!(matches!(press(workspace, keys), Effect::None));
            assert!(workspace.message.as_str().contains("as a record"), "{keys}");
            assert!(workspace.typeahead.is_empty(), "{keys}");
        }
        workspace
            .typeahead
            .push_back(Event::Key(KeyCode::Char('x').into()));
        _ = press(workspace, ":goto 2\n?");
        assert!(workspace.typeahead.is_empty());
        assert_eq!(workspace.explorer.selected(), Some(NodeId(2)));
        assert!(workspace.is_reading());
        _ = press(workspace, "\x1b");
        assert!(!workspace.is_reading());
        for keys in ["q", ":q\n"] {
            assert!(matches!(press(workspace, keys), Effect::Quit), "{keys}");
        }
    }
}
