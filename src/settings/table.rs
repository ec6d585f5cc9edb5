//! The table of settings that the command line, problem files, the form and the help all read.

use std::any::Any;
use std::sync::Arc;
use std::time::Duration;

use super::parts::{Lift, Order, Scoring, Starts, Steps, Strategy};
use super::require::Required;
use super::symbols::Symbols;
use crate::prolog::ProofLimits;

/// Declares a struct of settings, with the help and the default of each. It also makes `keys()`,
/// which lists them, and a module `set`, with a function for each that makes an assignment to it.
macro_rules! settings {
    (
        $(#[$doc:meta])*
        pub struct $group:ident {
            $($(#[doc = $help:literal])+ $name:ident: $type:ty = $default:expr,)*
        }
        $(and { $($(#[$other_doc:meta])* $other:ident: $other_type:ty = $other_default:expr,)* })?
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $group {
            $($(#[doc = $help])+ pub $name: $type,)*
            $($($(#[$other_doc])* pub $other: $other_type,)*)?
        }

        impl Default for $group {
            fn default() -> Self {
                Self { $($name: $default,)* $($($other: $other_default,)*)? }
            }
        }

        impl $group {
            pub fn keys() -> Vec<$crate::settings::Key> {
                vec![$({
                    let help = concat!($($help),+).trim_ascii();
                    $crate::settings::Key::new(help, set::$name($default), set::$name)
                },)*]
            }
        }

        pub mod set {
            #[allow(unused_imports, reason = "the settings may all have primitive types")]
            use super::*;
            use $crate::settings::{Assignment, Group};

            $(pub fn $name(value: $type) -> Assignment {
                Assignment::new(
                    stringify!($name),
                    value,
                    |settings| $group::of(settings).$name.to_owned(),
                    |settings, value| $group::update(settings, |group| group.$name = value),
                )
            })*
        }
    };
}
pub(crate) use settings;

settings! {
    /// Every setting of a search.
    pub struct Settings {
        /// Which permutations of steps are cut.
        order: Order = Order::None,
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
        /// Drop a child whose refined clause has two identical literals.
        drop_repeated: bool = true,
        /// Drop a child whose refined clause has a body that can't be proved.
        drop_unsatisfiable: bool = true,
        /// Drop a child that has been generated before.
        drop_duplicates: bool = false,
        /// Properties that every clause of a solution must have, separated by commas.
        require: Required = Required::default(),
        /// Keep only the steps that make pruning by the required properties safe.
        natural: bool = false,
        /// The predicates of the language, such as p/2,q/1; by default those of the problem or the
        /// theory.
        predicates: Symbols = Symbols::default(),
        /// The functions of the language, such as f/2,a/0; by default those of the problem or the
        /// theory.
        functions: Symbols = Symbols::default(),
        /// The greatest size of a clause, for operators that would give endless children.
        max_size: Option<u32> = None,
        /// The most variables in a clause.
        max_vars: Option<u32> = None,
        /// The most literals that lie between a variable and the head.
        max_variable_depth: Option<u32> = None,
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
    and {
        /// The operator. Its values, like those of the next two, come from the list of learners.
        steps: Steps = Steps::HYPER,
        /// The learner, and its way of changing a theory.
        lift: Lift = Lift::ONE,
        /// The number that steers the search.
        score: Scoring = Scoring::COST,
        /// The learners' own settings: at most one struct of each type. A missing one has its
        /// defaults.
        groups: Vec<Arc<dyn Any + Send + Sync>> = Vec::new(),
    }
}

impl Settings {
    pub fn proof_limits(&self) -> ProofLimits {
        ProofLimits {
            fuel: self.max_proof_length,
            inferences: self.max_inferences,
        }
    }

    /// What the screen calls a score.
    pub fn label(&self, scoring: Scoring) -> &'static str {
        let own = self.lift.score_label.filter(|_| scoring == self.score);
        own.unwrap_or(scoring.name)
    }

    /// What it calls the score that orders the queue.
    pub fn score_label(&self) -> &'static str {
        self.label(self.score)
    }
}

/// A struct of settings. A learner implements this for its own, with no methods.
pub trait Group: Any + Clone + Default + Send + Sync {
    fn of(settings: &Settings) -> Self {
        settings
            .groups
            .iter()
            .find_map(|group| group.downcast_ref())
            .cloned()
            .unwrap_or_default()
    }

    fn update(settings: &mut Settings, change: impl FnOnce(&mut Self)) {
        let mut ours = Self::of(settings);
        change(&mut ours);
        settings.groups.retain(|group| !group.is::<Self>());
        settings.groups.push(Arc::new(ours));
    }
}

impl Group for Settings {
    fn of(settings: &Settings) -> Self {
        settings.clone()
    }

    fn update(settings: &mut Settings, change: impl FnOnce(&mut Self)) {
        change(settings);
    }
}
