//! The terminal front end: screens, their keys, and the terminal itself.
//!
//! An [`App`] is a stack of screens. The main one is the [`Workspace`], and the others are the
//! [`Gallery`], a race, a lesson's [`Player`] and the offer of unsaved work. [`open`] shows an app
//! in the real terminal, and [`Headless`] shows it in memory.

mod app;
mod chrome;
mod gallery;
mod headless;
mod keymap;
mod lesson;
mod notation;
mod prompt;
pub mod race;
mod reader;
mod recovery;
mod terminal;
#[cfg(test)]
pub mod tests;
mod theme;
mod workspace;

pub use app::App;
pub use gallery::Gallery;
pub use headless::Headless;
pub use lesson::Player;
pub use notation::Keys;
pub use terminal::open;
pub use theme::{Look, Theme};
pub use workspace::Workspace;
pub use workspace::pages::help;
