//! Whole journeys of keys, through the screen that a user sees.

mod foil;
mod inputs;
mod journeys;
mod laboratory;
mod lessons;
mod panics;
mod properties;
#[cfg(unix)]
#[path = "../../tests/support/pty.rs"]
mod pty;
mod random;
mod records;
mod saving;
mod staged;
mod theories;

use std::path::PathBuf;

use super::{App, Headless, Look, Workspace};
use crate::explorer::Opening;

/// `arguments` holds a problem and settings, as in `member covers_alone=false`.
pub fn open(arguments: &str) -> Headless {
    open_at(arguments, 80, 24)
}

pub fn open_at(arguments: &str, width: u16, height: u16) -> Headless {
    let (settings, paths): (Vec<_>, Vec<_>) =
        arguments.split(' ').partition(|word| word.contains('='));
    let mut opening =
        Opening::find(&paths.into_iter().map(PathBuf::from).collect::<Vec<_>>()).unwrap();
    opening.amend(crate::search::tests::choices(&settings.join(" ")), None);
    Headless::new(
        App::new(Workspace::open(opening, None).unwrap(), Look::default()),
        width,
        height,
    )
}

impl Headless {
    pub fn keys(&mut self, keys: &str) -> &mut Self {
        self.press(&keys.parse().unwrap());
        self
    }

    /// Runs of white space, line ends among them, count as one space.
    fn holds(&self, text: &str) -> bool {
        itertools::join(self.text().split_whitespace(), " ").contains(text)
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        assert!(
            self.holds(text),
            "{text:?} is not on the screen:\n{}",
            self.text()
        );
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(
            !self.holds(text),
            "{text:?} is on the screen:\n{}",
            self.text()
        );
        self
    }

    #[track_caller]
    pub fn selects(&mut self, node: u32) -> &mut Self {
        let is_selected =
            |line: &str| line.starts_with('›') && line.contains(&format!(" #{node} "));
        assert!(
            self.text().lines().any(is_selected),
            "#{node} is not selected:\n{}",
            self.text()
        );
        self
    }
}
