//! Keys as text: `x`, `<Enter>`, `<C-r>`. `--keys`, the keymaps and the help all use it.

use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

/// Of two names for a key, the first is the one that keymaps use.
const NAMED: &[(&str, KeyCode)] = &[
    ("Enter", KeyCode::Enter),
    ("CR", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Space", KeyCode::Char(' ')),
    ("Tab", KeyCode::Tab),
    ("S-Tab", KeyCode::BackTab),
    ("BackTab", KeyCode::BackTab),
    ("Backspace", KeyCode::Backspace),
    ("BS", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Del", KeyCode::Delete),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
    ("lt", KeyCode::Char('<')),
];

/// A sequence of key presses, such as `ss:save<Enter>`.
#[derive(Clone, Debug, Default)]
pub struct Keys(pub Vec<KeyEvent>);

#[derive(Debug, thiserror::Error)]
#[error(
    "there is no key <{0}>; keys have names such as <Enter>, <Esc>, <Tab>, <Up> and <C-r>, \
     and <lt> is a plain <"
)]
pub struct UnknownKey(String);

impl FromStr for Keys {
    type Err = UnknownKey;

    /// A `<` that does not open something like a name stands for itself, as in `cost<50`.
    fn from_str(text: &str) -> Result<Self, UnknownKey> {
        let mut keys = Vec::new();
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            rest = &rest[first.len_utf8()..];
            let is_name = |name: &str| {
                name.starts_with(|c: char| c.is_ascii_alphabetic())
                    && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
            };
            match rest
                .split_once('>')
                .filter(|&(name, _)| first == '<' && is_name(name))
            {
                Some((name, after)) => {
                    keys.push(named(name).ok_or_else(|| UnknownKey(name.into()))?);
                    rest = after;
                }
                None if first == '\n' => keys.push(KeyCode::Enter.into()),
                None if first == '\t' => keys.push(KeyCode::Tab.into()),
                None => keys.push(KeyCode::Char(first).into()),
            }
        }
        Ok(Self(keys))
    }
}

/// The key whose name stands between angle brackets.
fn named(name: &str) -> Option<KeyEvent> {
    match name.as_bytes() {
        [b'C' | b'c', b'-', letter] => Some(KeyEvent::new(
            KeyCode::Char(letter.to_ascii_lowercase().into()),
            KeyModifiers::CONTROL,
        )),
        _ => NAMED
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|&(_, code)| code.into()),
    }
}

/// The name that a keymap knows a key by, without angle brackets.
pub fn name(key: KeyEvent) -> Option<String> {
    let known = NAMED
        .iter()
        .find(|&&(_, code)| code == key.code)
        .map(|(name, _)| name.to_string());
    // Windows reports AltGr, which types ordinary characters, as Control with Alt.
    match (
        key.code,
        key.modifiers.contains(KeyModifiers::CONTROL),
        key.modifiers.contains(KeyModifiers::ALT),
    ) {
        (KeyCode::Char(c), true, false) => Some(format!("C-{}", c.to_ascii_lowercase())),
        (KeyCode::Char(c), ..) => known.or_else(|| Some(c.into())),
        _ => known,
    }
}
