//! Named sets of settings, one for each learner.

use super::{Lifting, Order, Scoring, Settings, Starts, Steps, Strategy, words};

words! {
    Preset {
        /// HYPER as the textbook's program runs it.
        Textbook = "textbook",
        /// HYPER as its paper describes it.
        Paper = "paper",
        /// MINIHYPER.
        Mini = "mini",
        /// Badea's search, which splits clauses.
        Badea = "badea",
        /// Badea's search that makes each theory once.
        Ordered = "ordered",
        Foil = "foil",
        /// Whatever finds a small consistent theory soonest.
        Fast = "fast",
    }
}

impl Preset {
    pub fn settings(self) -> Settings {
        let textbook = Settings::default();
        let unfiltered = Settings { drop_repeated: false, drop_unsatisfiable: false, ..textbook.clone() };
        let plain = Settings { covers_alone: false, drop_repeated: true, ..unfiltered.clone() };
        match self {
            Self::Textbook => textbook,
            Self::Paper => Settings { starts: Starts::Bags, ..unfiltered },
            Self::Mini => {
                Settings { search: Strategy::Deepening, max_clause_length: 3, covers_alone: false, ..unfiltered }
            }
            Self::Badea => Settings { lift: Lifting::Minimal, score: Scoring::Merit, starts: Starts::Once, ..plain },
            Self::Ordered => Settings { steps: Steps::Equalities, order: Order::Anchored, ..plain },
            Self::Foil => Settings {
                steps: Steps::Foil,
                lift: Lifting::Covering,
                score: Scoring::Gain,
                search: Strategy::Greedy,
                // FOIL has stops of its own, and admits no recursion that loops.
                max_clauses: 100,
                max_clause_length: 8,
                max_proof_length: 1000,
                ..plain
            },
            // It refines many more theories than HYPER in the same time.
            Self::Fast => Settings { lift: Lifting::Staged, score: Scoring::Size, max_refined: 500_000, ..plain },
        }
    }
}
