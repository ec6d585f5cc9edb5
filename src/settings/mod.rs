//! Every setting of a search, in one table that the command line, files, the form and the help all read.

mod assignment;
mod parts;
mod preset;
mod require;
mod symbols;
mod value;

use std::time::Duration;

pub use assignment::{Assignment, Choices, SettingError};
pub use parts::{Lifting, Order, Scoring, Starts, Steps, Strategy};
pub use preset::Preset;
pub use require::{Measure, Required, Requirement};
pub use symbols::Symbols;
pub(crate) use value::words;
pub use value::{Value, one_of};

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
    /// How a clause changes.
    steps: Steps = Steps::Hyper,
    /// How a theory changes.
    lift: Lifting = Lifting::One,
    /// Which permutations of steps are cut.
    order: Order = Order::None,
    /// What a theory is judged by.
    score: Scoring = Scoring::Cost,
    /// Which theory is refined next.
    search: Strategy = Strategy::BestFirst,
    /// How start clauses make start theories.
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
    /// Cut by Badea's bound on compression, and make the most compressive subsets first.
    compression: bool = false,
    /// Properties that every clause of a solution must have, separated by commas.
    require: Required = Required::default(),
    /// Keep only the steps that make pruning by the required properties safe.
    natural: bool = false,
    /// The predicates of the language, such as p/2,q/1; by default those of the problem or the theory.
    predicates: Symbols = Symbols::default(),
    /// The functions of the language, such as f/2,a/0; by default those of the problem or the theory.
    functions: Symbols = Symbols::default(),
    /// The greatest size of a clause, for operators that would give endless children.
    max_size: Option<u32> = None,
    /// The most variables in a clause.
    max_vars: Option<u32> = None,
    /// The most literals that lie between a variable and the head.
    max_variable_depth: Option<u32> = None,
    /// FOIL skips the literals that its bound shows can't win.
    pruning_bound: bool = true,
    /// FOIL stops a clause that takes more bits than the examples that it covers.
    encoding_length: bool = true,
    /// FOIL adds determinate literals when no literal gains enough.
    determinate: bool = true,
    /// The most tuples in one of FOIL's tables.
    max_tuples: u32 = 1_000_000,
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
