//! The value of `predicates` and of `functions`.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbols(String);

impl super::Value for Symbols {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(Self(text.into()))
    }

    fn text(&self) -> String {
        self.0.clone()
    }
}
