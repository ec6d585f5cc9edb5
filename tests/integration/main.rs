//! The tests that use rhoscope from outside. They are one program, so that it is linked only once.
//!
//! `cargo test --test integration foil::` runs the tests of one module.

mod commands;
mod example;
mod exports;
mod fast;
mod foil;
mod inputs;
mod installation;
mod laboratory;
mod layout;
mod manual;
mod oracle;
mod presets;
mod program;
mod properties;
#[cfg(unix)]
#[path = "../support/pty.rs"]
mod pty;
mod recovery;
mod terminal;
mod theories;
