//! Tables of keys. A screen's behaviour, its key bar and its help all come from the same table.

use crossterm::event::KeyEvent;

use super::notation;
use crate::explain::Report;
use crate::report::{Text, Tone, text};

/// The keys for one command of type `C`.
pub struct Binding<C> {
    /// Names in the notation of `--keys`, separated by spaces.
    pub keys: &'static str,
    pub command: C,
    pub help: &'static str,
    /// Its word in the key bar, if it has a place there.
    pub label: Option<&'static str>,
}

pub const fn bind<C>(keys: &'static str, command: C, help: &'static str) -> Binding<C> {
    Binding {
        keys,
        command,
        help,
        label: None,
    }
}

impl<C: Copy> Binding<C> {
    /// Gives it a place in the key bar, under this label.
    pub const fn in_bar(self, label: &'static str) -> Self {
        Self {
            label: Some(label),
            ..self
        }
    }
}

/// The bindings under one heading of the help.
pub struct Keymap<C: 'static> {
    pub title: &'static str,
    pub bindings: &'static [Binding<C>],
}

impl<C: Copy> Keymap<C> {
    pub fn command(&self, key: KeyEvent) -> Option<C> {
        let name = notation::name(key)?;
        self.bindings
            .iter()
            .find(|binding| binding.keys.split(' ').any(|key| key == name))
            .map(|binding| binding.command)
    }

    /// The entries of the key bar, such as `s step`.
    pub fn hints(&self) -> impl Iterator<Item = Text> + use<C> {
        self.hints_for(|_| true)
    }

    /// Those whose command is wanted.
    pub fn hints_for(&self, is_wanted: fn(&C) -> bool) -> impl Iterator<Item = Text> + use<C> {
        self.bindings
            .iter()
            .filter(move |binding| is_wanted(&binding.command))
            .filter_map(|binding| Some(hint(binding.keys.split(' ').next()?, binding.label?)))
    }

    /// Adds its section to the help.
    pub fn describe(&self, report: &mut Report) {
        report.heading(self.title).table("lw");
        for Binding { keys, help, .. } in self.bindings {
            report.row([
                Tone::Code.of(keys.replace("C-", "Ctrl-")).padded(16),
                Text::from(*help),
            ]);
        }
    }
}

/// A key and what it does, as the key bar shows them.
pub fn hint(key: &str, label: &str) -> Text {
    text![Tone::Code.of(key), " ", Tone::Quiet.of(label)]
}
