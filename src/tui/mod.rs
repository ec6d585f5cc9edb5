//! The terminal front end: screens, their keys, and the terminal itself.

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
pub use terminal::run;
pub use theme::{Look, Theme};
pub use workspace::Workspace;
pub use workspace::pages::help;
