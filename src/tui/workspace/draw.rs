//! Laying out the explorer's screen.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::widgets::{Block, Borders};
use strum::VariantArray;

use super::pages::{self, Page};
use super::pane::Tab;
use super::{Mode, Purpose, Workspace, keys};
use crate::explorer::Mismatch;
use crate::report::{Text, Tone, text};
use crate::search::Counts;
use crate::tui::chrome;
use crate::tui::keymap::hint;
use crate::tui::theme::Look;

/// From this width, the pane stands beside the tree rather than under it.
const SIDE_BY_SIDE: u16 = 120;
const MOST_MESSAGE_LINES: usize = 3;

impl Workspace {
    pub(super) fn render(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let banner = self.banner(area.width.into());
        let status = self.status().wrapped(area.width.saturating_sub(2).into());
        let heights = [
            Constraint::Length(1),
            Constraint::Length(banner.is_some().into()),
            Constraint::Fill(1),
            Constraint::Length(status.len().min(MOST_MESSAGE_LINES) as u16),
            Constraint::Length(1),
        ];
        let [header, warning, body, message, keys] = Layout::vertical(heights).areas(area);
        chrome::line(frame, header, &self.header(area.width.into()), look);
        chrome::line(frame, warning, &banner.unwrap_or_default(), look);
        self.draw_body(frame, body, look);
        status
            .iter()
            .zip(message.rows())
            .for_each(|(line, row)| chrome::line(frame, row, &text![" ", line], look));
        match &self.mode {
            Mode::Typing(typing) => typing.prompt.draw(frame, keys, look),
            _ => chrome::key_bar(frame, keys, self.hints(), look),
        }
    }

    fn header(&self, width: usize) -> Text {
        let basis = self.explorer.basis();
        let search = self.explorer.search();
        let Counts {
            generated,
            refined,
            waiting,
        } = search.counts();
        let count = |name: &str, count| text![Tone::Quiet.of(name), Tone::Heading.of(count)];
        let counts = text![
            count("generated ", generated),
            count(" · refined ", refined),
            count(" · waiting ", waiting),
            " "
        ];
        let name = if basis.input.name.is_empty() {
            "rhoscope"
        } else {
            &basis.input.name
        };
        let changes = basis
            .choices
            .assignments
            .iter()
            .map(|assignment| Tone::Code.of(assignment));
        let strategy = search.setup().settings.search.to_string().replace('_', "-");
        let solved = search.solutions().last().map(|_| Tone::Good.of("solved"));
        let saved_preset = self.explorer.mismatch().and_then(Mismatch::preset);
        let preset = saved_preset.unwrap_or_else(|| pages::preset(&self.explorer).name);
        let mut parts = vec![Tone::Heading.of(name), preset.into()];
        parts.extend(solved.into_iter().chain(changes));
        let taken = parts.iter().map(|part| part.width() + 3).sum::<usize>() + counts.width();
        if taken + strategy.len() + 2 <= width && basis.choices.assignments.is_empty() {
            parts.push(strategy.into());
        }
        chrome::spread(&text![" ", Text::join(parts, " · ")], &counts, width, ' ')
    }

    /// A line under the header, for what the user should know and has not asked for.
    fn banner(&mut self, width: usize) -> Option<Text> {
        if let Some(file) = &self.files.changed {
            let news = Tone::Unsure.of(format!(" {file} has changed on disk."));
            return Some(chrome::spread(&news, &hint("R", "reloads it "), width, ' '));
        }
        if let Some(cause) = &self.files.autosave_failure {
            let news = Tone::Unsure.of(format!(" No recovery file: {cause}"));
            return Some(chrome::spread(
                &news,
                &hint(":save", "keeps your work "),
                width,
                ' ',
            ));
        }
        if let Some(mismatch) = self.explorer.mismatch() {
            let news = Tone::Unsure.of(format!(" {}", mismatch.headline()));
            let advice = match mismatch.is_record() && !mismatch.is_repeating() {
                true => hint("S", "starts again from a node "),
                false => Text::default(),
            };
            return Some(chrome::spread(&news, &advice, width, ' '));
        }
        self.warnings.banner(
            &self.explorer.search(),
            &self.explorer.basis().catalogue,
            width,
        )
    }

    /// The text above the key bar: help with what is being typed, progress, or the last message.
    fn status(&self) -> Text {
        match (&self.mode, self.explorer.activity()) {
            (Mode::ConfirmingQuit, _) if self.is_destination_protected() => {
                Tone::Unsure.of("This tree is not saved: --save may not replace that file. Quit?")
            }
            (Mode::ConfirmingQuit, _) => {
                Tone::Unsure.of("Your expanding and pruning by hand is not saved. Quit?")
            }
            (Mode::Typing(typing), _) => match typing.purpose {
                Purpose::Command => self.guidance(typing.prompt.text()),
                Purpose::Find => Tone::Quiet.of(
                    "Prolog text, a verdict such as incomplete, or a condition such as cost<50",
                ),
                Purpose::Answer => self.answer_form(),
                Purpose::Filter => {
                    Tone::Quiet.of("Words that a line must hold, such as wrong or maybe")
                }
                Purpose::WhyNot => {
                    Tone::Quiet.of("Type the theory that you expected, as Prolog clauses, or @FILE")
                }
            },
            (_, Some(activity)) => {
                let verb = if activity.is_open_ended {
                    "Running"
                } else {
                    "Working"
                };
                text![
                    Tone::Unsure.of(verb),
                    format!(" for {:.1} s. ", activity.since.elapsed().as_secs_f32()),
                    &self.message
                ]
            }
            (_, None) => self.message.clone(),
        }
    }

    fn hints(&self) -> Vec<Text> {
        match self.mode {
            Mode::ConfirmingQuit => vec![
                hint("y", "quit"),
                hint("s", "save and quit"),
                hint("n", "stay"),
            ],
            _ if self.is_replaying() && self.is_reading() => keys::READER.hints().collect(),
            _ if self.explorer.activity().is_some() => vec![hint("Esc", "stop")],
            _ if self.is_reading() => keys::READER.hints().collect(),
            _ if self.projector.is_some() => keys::PROJECTOR.hints().collect(),
            _ if self.explorer.search().is_record() => {
                // A record can't change, so the "Search" keymap and why-not are left out.
                let reading = keys::TREE.iter().skip(1).flat_map(|keymap| {
                    keymap.hints_for(|command| !matches!(command, keys::Command::WhyNot))
                });
                [hint("S", "start again")]
                    .into_iter()
                    .chain(reading)
                    .collect()
            }
            _ => keys::TREE
                .iter()
                .flat_map(|keymap| keymap.hints())
                .collect(),
        }
    }

    fn draw_body(&mut self, frame: &mut Frame<'_>, body: Rect, look: Look) {
        let is_reading =
            self.is_reading() || matches!(&self.mode, Mode::Typing(typing) if typing.is_from_pane);
        let is_covered = self.pages.last().is_some_and(Page::hides_tree);
        self.tabs.clear();
        self.tree.question = self.open_question();
        let none = Rect {
            width: 0,
            height: 0,
            ..body
        };
        let [tree, side] = if is_covered || (self.is_zoomed && is_reading) {
            [none, body]
        } else if self.is_zoomed || (self.projector.is_some() && !is_reading) {
            [body, none]
        } else if body.width >= SIDE_BY_SIDE && self.projector.is_none() {
            let shares = [
                Constraint::Fill(7),
                Constraint::Length(1),
                Constraint::Fill(5),
            ];
            let [tree, divider, side] = Layout::horizontal(shares).areas(body);
            frame.render_widget(
                Block::new()
                    .borders(Borders::LEFT)
                    .style(look.style(Tone::Quiet)),
                divider,
            );
            chrome::line(frame, divider, &Tone::Quiet.of("┬"), look);
            [tree, side]
        } else {
            let shares = if is_reading && self.projector.is_none() {
                [1, 2]
            } else {
                [4, 3]
            };
            Layout::vertical(shares.map(Constraint::Fill)).areas(body)
        };
        self.tree.hide();
        match &mut self.projector {
            Some(projector) => projector.draw(frame, tree, &self.explorer, &mut self.tree, look),
            None if tree.is_empty() => {}
            None => self
                .tree
                .draw(frame, tree, &self.explorer, !is_reading, look),
        }
        let title = match self.pages.last() {
            Some(page) => Tone::Heading.of(page.pane.reader.title()),
            None => self.tab_bar(side),
        };
        self.pane_mut()
            .reader
            .draw(frame, side, &title, is_reading, look);
    }

    /// The title of the pane. It notes where each tab is, for the mouse.
    fn tab_bar(&mut self, area: Rect) -> Text {
        let mut x = area.x + 2;
        let tabs = Tab::VARIANTS.iter().copied().zip(1..).map(|(tab, number)| {
            let label = match tab == self.tab {
                true => Tone::Heading.of(format!("[{number} {tab:?}]")),
                false => Tone::Quiet.of(format!(" {number} {tab:?} ")),
            };
            let place = Rect {
                x,
                width: label.width() as u16,
                height: 1,
                ..area
            };
            self.tabs.push((place.intersection(area), tab));
            x = place.right();
            label
        });
        Text::join(tabs, "")
    }
}
