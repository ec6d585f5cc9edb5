//! A split screen of several searches of one problem.
//!
//! They advance in rounds. In a round, each takes the same number of steps on its own thread, and
//! the next round starts when all have finished.

mod competitor;
mod keys;

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::{Event, MouseEvent, MouseEventKind};
use itertools::Itertools;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::widgets::{Block, Borders};

use self::competitor::{Competitor, UndoPoint};
use self::keys::{Command, KEYS};
use super::app::{Effect, Screen, WHEEL_ROWS};
use super::chrome;
use super::keymap::hint;
use super::reader::Reader;
use super::theme::Look;
use crate::explain::{Report, Topic, race};
use crate::explorer::{Basis, Motion, Rival};
use crate::problem::Problem;
use crate::report::{Text, Tone, text};
use crate::search::NodeId;
use crate::settings::Choices;

/// The least width of a competitor's column. Tab reaches those that don't fit.
const COLUMN_WIDTH: u16 = 36;
/// During a run, the steps of a round are doubled if the last was quicker than this, and else
/// halved.
const QUICK_ROUND: Duration = Duration::from_millis(40);

struct Race {
    problem: String,
    competitors: Vec<Competitor>,
    /// The index of the competitor that receives the keys.
    focus: usize,
    /// What the panes show about a selected node.
    topic: fn(NodeId) -> Topic,
    pace: Pace,
    /// Where the competitors stood before each step or run.
    history: Vec<Vec<UndoPoint>>,
    help: Option<Reader>,
}

/// The rounds that are still to come.
#[derive(Clone, Copy)]
enum Pace {
    /// This many rounds of one step. With 0, the race stands still.
    Steps(u32),
    /// Rounds until every search has ended, with the steps of the last round and when it began.
    Run(u64, Instant),
}

/// Opens a race of the present settings against `rivals`, which is what the user typed after
/// `:race`. The error says what is wrong with that.
pub fn open(
    basis: &Basis,
    problem: &Arc<Problem>,
    rivals: &str,
) -> Result<Box<dyn Screen>, String> {
    let ours = Choices {
        preset: Some(basis.preset(problem)),
        ..basis.choices.clone()
    };
    // Another preset is another learner, so of the user's settings it takes only the limits.
    let limits = ours
        .assignments
        .iter()
        .filter(|assignment| assignment.key().starts_with("max_"))
        .cloned()
        .collect();
    let limits = Choices {
        preset: None,
        assignments: limits,
    };
    let mut sides = vec![(Rival(ours.clone()), ours.clone())];
    for words in rivals
        .split_whitespace()
        .collect_vec()
        .split(|&word| word == "vs")
    {
        let rival =
            Rival::parse(&words.join(" "), &basis.catalogue).map_err(|error| error.to_string())?;
        let choices = rival.over(if rival.0.preset.is_some() {
            &limits
        } else {
            &ours
        });
        sides.push((rival, choices));
    }
    let competitor = |(rival, choices): (Rival, Choices)| {
        let basis = Basis {
            choices,
            ..basis.clone()
        };
        match basis.setup_on(Arc::clone(problem)) {
            Ok(setup) => Ok(Competitor::new(rival.to_string(), basis, &setup)),
            Err(errors) => Err(errors.0.iter().map(|error| &error.message).join("; ")),
        }
    };
    Ok(Box::new(Race {
        problem: basis.input.name.clone(),
        competitors: sides.into_iter().map(competitor).try_collect()?,
        focus: 0,
        topic: Topic::Theory,
        pace: Pace::Steps(0),
        history: Vec::new(),
        help: None,
    }))
}

impl Race {
    fn is_searching(&self) -> bool {
        !matches!(self.pace, Pace::Steps(0))
            || self.competitors.iter().any(Competitor::is_searching)
    }

    fn is_over(&self) -> bool {
        self.competitors.iter().all(Competitor::has_ended)
    }

    /// Gives every competitor the same number of steps. They must all have ended their last round.
    fn next_round(&mut self) {
        if self.is_over() {
            self.pace = Pace::Steps(0);
        }
        let steps = match self.pace {
            Pace::Steps(0) => return,
            Pace::Steps(left) => {
                self.remember_for_undo();
                self.pace = Pace::Steps(left - 1);
                1
            }
            Pace::Run(last, since) => {
                // A whole run is undone at once, so only its first round is remembered.
                if last == 0 {
                    self.remember_for_undo();
                }
                let steps = if since.elapsed() < QUICK_ROUND {
                    last * 2
                } else {
                    last / 2
                }
                .max(1);
                self.pace = Pace::Run(steps, Instant::now());
                steps
            }
        };
        self.competitors
            .iter_mut()
            .for_each(|competitor| competitor.advance(steps));
    }

    fn remember_for_undo(&mut self) {
        self.history.push(
            self.competitors
                .iter()
                .map(Competitor::undo_point)
                .collect(),
        );
    }

    fn execute(&mut self, command: Command) -> Effect {
        let is_searching = self.is_searching();
        let count = self.competitors.len() as isize;
        let competitor = &mut self.competitors[self.focus];
        match (command, self.pace) {
            (Command::Step, Pace::Steps(left)) => self.pace = Pace::Steps(left.saturating_add(1)),
            (Command::Run, Pace::Steps(_)) => self.pace = Pace::Run(0, Instant::now()),
            (Command::Step | Command::Run, Pace::Run(..)) => {}
            (Command::Escape, _) if is_searching => {
                self.pace = Pace::Steps(0);
                self.competitors
                    .iter()
                    .for_each(|competitor| competitor.explorer.stop());
            }
            (Command::Escape | Command::Back, _) => return Effect::Close,
            (Command::Undo, _) => {
                let points = self.history.pop_if(|_| !is_searching).unwrap_or_default();
                self.competitors
                    .iter_mut()
                    .zip(points)
                    .for_each(|(competitor, point)| competitor.go_back(point));
            }
            (Command::CycleFocus(by), _) => {
                self.focus = (self.focus as isize + by).rem_euclid(count) as usize
            }
            (Command::Go(motion), _) => competitor.explorer.go(motion),
            (Command::Scroll(halves), _) => competitor
                .reader
                .scroll(halves * competitor.reader.height().div_ceil(2) as isize),
            (Command::Show(topic), _) => self.topic = topic,
            (Command::Help, _) => {
                let mut report = Report::new("Help");
                KEYS.describe(&mut report);
                self.help = Some(Reader::of(report));
            }
        }
        Effect::None
    }

    fn point(&mut self, mouse: MouseEvent) {
        let position = Position::new(mouse.column, mouse.row);
        for (index, competitor) in self.competitors.iter_mut().enumerate() {
            match (mouse.kind, competitor.tree.node_at(position)) {
                (MouseEventKind::Down(_), Some(node)) => {
                    self.focus = index;
                    competitor.explorer.select(node);
                }
                (MouseEventKind::ScrollDown, Some(_)) => {
                    competitor.explorer.go(Motion::Down(WHEEL_ROWS))
                }
                (MouseEventKind::ScrollUp, Some(_)) => {
                    competitor.explorer.go(Motion::Up(WHEEL_ROWS))
                }
                _ if !competitor.reader.contains(position) => {}
                (MouseEventKind::ScrollDown, None) => competitor.reader.scroll(WHEEL_ROWS as isize),
                (MouseEventKind::ScrollUp, None) => {
                    competitor.reader.scroll(-(WHEEL_ROWS as isize))
                }
                _ => {}
            }
        }
    }

    /// Draws as many competitors as fit, the one in focus among them.
    fn draw_competitors(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let shown =
            usize::from((area.width + 1) / (COLUMN_WIDTH + 1)).clamp(1, self.competitors.len());
        let first = (self.focus + 1).saturating_sub(shown);
        let width = (area.width + 1) / shown as u16 - 1;
        self.competitors
            .iter_mut()
            .for_each(|competitor| competitor.tree.hide());
        for (column, (index, competitor)) in (0..).zip(
            self.competitors
                .iter_mut()
                .enumerate()
                .skip(first)
                .take(shown),
        ) {
            let place = Rect {
                x: area.x + column * (width + 1),
                width,
                ..area
            };
            competitor.draw(frame, place, index == self.focus, look);
            if column > 0 {
                let divider = Block::new()
                    .borders(Borders::LEFT)
                    .style(look.style(Tone::Quiet));
                frame.render_widget(
                    divider,
                    Rect {
                        x: place.x - 1,
                        width: 1,
                        ..area
                    },
                );
            }
        }
    }
}

impl Screen for Race {
    fn handle(&mut self, event: &Event, _: &mut Look) -> Effect {
        match *event {
            Event::Key(_) if self.help.is_some() => self.help = None,
            Event::Key(key) => {
                return KEYS
                    .command(key)
                    .map_or(Effect::None, |command| self.execute(command));
            }
            Event::Mouse(mouse) => self.point(mouse),
            _ => {}
        }
        Effect::None
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let figures = self
            .competitors
            .iter()
            .map(Competitor::figures)
            .collect_vec();
        let table = race::table(&figures).layout(area.width.saturating_sub(2).into());
        let table_height = table.len().min(usize::from(area.height / 2)) as u16;
        let heights = [
            Constraint::Length(1),
            Constraint::Length(table_height + 1),
            Constraint::Fill(1),
            Constraint::Length(1),
        ];
        let [header, standings, body, keys] = Layout::vertical(heights).areas(area);
        let news = match self.pace {
            Pace::Run(..) => Tone::Unsure.of("Running"),
            Pace::Steps(_) if self.competitors.iter().any(Competitor::has_panicked) => {
                Tone::Bad.of("An internal error has stopped a search")
            }
            Pace::Steps(_) if self.is_over() => race::outcome(&figures).into(),
            Pace::Steps(_) => Text::default(),
        };
        let title = text![" ", Tone::Heading.of(&self.problem), " · race"];
        chrome::line(
            frame,
            header,
            &chrome::spread(&title, &news.and(" "), area.width.into(), ' '),
            look,
        );
        let hints = match &mut self.help {
            Some(help) => {
                help.draw(
                    frame,
                    standings.union(body),
                    &Tone::Heading.of("Help"),
                    false,
                    look,
                );
                vec![hint("any key", "back")]
            }
            None => {
                for (row, area) in table.iter().zip(standings.rows()) {
                    chrome::line(frame, area, &text![" ", &row.text], look);
                }
                self.draw_competitors(frame, body, look);
                if matches!(self.pace, Pace::Run(..)) {
                    vec![hint("Esc", "stop")]
                } else {
                    KEYS.hints().collect()
                }
            }
        };
        chrome::key_bar(frame, keys, hints, look);
    }

    fn wait(&mut self, timeout: Duration, _: &mut Look) -> Effect {
        let share = timeout / (2 * self.competitors.len() as u32);
        self.competitors
            .iter_mut()
            .for_each(|competitor| competitor.wait(share));
        if !self.competitors.iter().any(Competitor::is_searching) {
            self.next_round();
        }
        // A search can't grow while a report reads it, so reports wait for the run to end.
        if !self.is_searching() {
            self.competitors
                .iter_mut()
                .for_each(|competitor| competitor.inquire(self.topic, share));
        }
        Effect::None
    }

    fn is_busy(&self) -> bool {
        self.is_searching() || self.competitors.iter().any(Competitor::is_busy)
    }
}
