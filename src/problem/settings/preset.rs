//! Named sets of settings, one for each learner.

use super::{Settings, Starts, Strategy, words};

words! {
    Preset {
        /// HYPER as the textbook's program runs it.
        Textbook = "textbook",
        /// HYPER as its paper describes it.
        Paper = "paper",
        /// MINIHYPER.
        Mini = "mini",
    }
}

impl Preset {
    pub fn settings(self) -> Settings {
        let textbook = Settings::default();
        let unfiltered = Settings { drop_repeated: false, drop_unsatisfiable: false, ..textbook.clone() };
        match self {
            Self::Textbook => textbook,
            Self::Paper => Settings { starts: Starts::Bags, ..unfiltered },
            Self::Mini => {
                Settings { search: Strategy::Deepening, max_clause_length: 3, covers_alone: false, ..unfiltered }
            }
        }
    }
}
