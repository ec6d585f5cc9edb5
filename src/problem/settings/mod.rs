//! Every setting of a search, in one table that the command line, files, the form and the help all read.

mod assignment;
mod preset;
mod value;

use std::time::Duration;

pub use assignment::{Assignment, Choices, SettingError};
pub use preset::Preset;
pub(crate) use value::words;
pub use value::{Value, one_of};

words! {
    /// Which theory is refined next.
    Strategy {
        BestFirst = "best_first",
        Deepening = "deepening",
    }
}

words! {
    /// How start clauses make start theories.
    Starts {
        /// In every order.
        Sequences = "sequences",
        /// In one order.
        Bags = "bags",
    }
}

/// A setting, for code that treats them all alike.
pub struct Key {
    pub name: &'static str,
    pub help: &'static str,
    pub options: fn() -> Vec<&'static str>,
    pub get: fn(&Settings) -> String,
    set: fn(&mut Settings, &str) -> Result<(), String>,
}

macro_rules! settings {
    ($(#[doc = $help:literal] $name:ident: $value:ty = $default:expr,)*) => {
        #[derive(Clone, Debug, PartialEq)]
        pub struct Settings { $(#[doc = $help] pub $name: $value,)* }

        /// The preset `textbook`.
        impl Default for Settings {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        pub static KEYS: &[Key] = &[$(Key {
            name: stringify!($name),
            help: $help.trim_ascii(),
            options: <$value>::options,
            get: |settings| settings.$name.text(),
            set: |settings, text| Value::parse(text).map(|value| settings.$name = value),
        },)*];
    };
}

settings! {
    /// Which theory is refined next.
    search: Strategy = Strategy::BestFirst,
    /// Whether start theories take the start clauses in every order, or in one.
    starts: Starts = Starts::Sequences,
    /// The most clauses in a theory.
    max_clauses: u16 = 4,
    /// The most literals in a clause, its head included.
    max_clause_length: u16 = 5,
    /// The fuel of a proof: resolutions with the theory along one branch.
    max_proof_length: u32 = 6,
    /// Refine only the first clause that covers a negative example by itself, if one does.
    covers_alone: bool = true,
    /// Drop a child whose refined clause has two identical literals.
    drop_repeated: bool = true,
    /// Drop a child whose refined clause has a body that can't be proved.
    drop_unsatisfiable: bool = true,
    /// Drop a child that has been generated before.
    drop_duplicates: bool = false,
    /// What each refinable variable adds to a cost.
    variable_weight: u16 = 1,
    /// What each literal adds to a cost.
    literal_weight: u16 = 10,
    /// What each negative example covered adds to a cost.
    negative_weight: u16 = 10,
    /// Stop after refining this many theories.
    max_refined: u64 = 100_000,
    /// Stop when the tree has this many nodes.
    max_nodes: u32 = 10_000_000,
    /// The most children that one clause gets.
    max_children: u32 = 100_000,
    /// Stop a run after this many seconds.
    max_seconds: Option<Duration> = None,
    /// The inferences of one background call, after which it answers maybe.
    max_inferences: u64 = 1_000_000,
    /// How many threads judge children; 0 is one for each core. Results don't depend on it.
    threads: u16 = 0,
}
