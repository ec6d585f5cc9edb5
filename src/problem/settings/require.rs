//! The value of `require`.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Required(String);

impl super::Value for Required {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(Self(text.into()))
    }

    fn text(&self) -> String {
        self.0.clone()
    }
}
