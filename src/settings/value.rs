//! The kinds of value that a setting can have, as text and back.

use std::time::Duration;

use itertools::Itertools;
use strum::VariantArray;

pub trait Value: Sized {
    /// The error says what was expected.
    fn parse(text: &str) -> Result<Self, String>;

    fn text(&self) -> String;

    /// Every value, where there are few.
    fn options() -> Vec<&'static str> {
        Vec::new()
    }
}

pub fn one_of(options: &[&str]) -> String {
    format!("one of {}", options.iter().format(", "))
}

/// An enum whose variants are written as words, which `strum` derives from their names.
pub trait Word: Copy + Into<&'static str> + VariantArray {
    fn name(self) -> &'static str {
        self.into()
    }
}

impl<W: Word> Value for W {
    fn parse(text: &str) -> Result<Self, String> {
        W::VARIANTS
            .iter()
            .copied()
            .find(|word| word.name() == text)
            .ok_or_else(|| one_of(&Self::options()))
    }

    fn text(&self) -> String {
        self.name().into()
    }

    fn options() -> Vec<&'static str> {
        W::VARIANTS.iter().copied().map(W::name).collect()
    }
}

impl Value for bool {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map_err(|_| "true or false".into())
    }

    fn text(&self) -> String {
        self.to_string()
    }

    fn options() -> Vec<&'static str> {
        vec!["true", "false"]
    }
}

macro_rules! whole_numbers {
    ($($number:ty),*) => {$(
        impl Value for $number {
            fn parse(text: &str) -> Result<Self, String> {
                let expected = |_| format!("a whole number from 0 to {}", Self::MAX);
                text.replace('_', "").parse().map_err(expected)
            }

            fn text(&self) -> String {
                self.to_string()
            }
        }
    )*};
}
whole_numbers!(u16, u32, u64);

impl Value for Duration {
    fn parse(text: &str) -> Result<Self, String> {
        let seconds = text
            .parse()
            .ok()
            .and_then(|seconds| Self::try_from_secs_f64(seconds).ok());
        seconds.ok_or_else(|| "a number of seconds".into())
    }

    fn text(&self) -> String {
        self.as_secs_f64().to_string()
    }
}

impl<T: Value> Value for Option<T> {
    fn parse(text: &str) -> Result<Self, String> {
        if text == "none" {
            Ok(None)
        } else {
            T::parse(text)
                .map(Some)
                .map_err(|expected| expected + ", or none")
        }
    }

    fn text(&self) -> String {
        self.as_ref().map_or_else(|| "none".into(), T::text)
    }
}
