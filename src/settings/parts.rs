//! The parts of the one search. Every learner is a choice of one of each.

use super::words;

words! {
    /// How a clause changes.
    Steps {
        Hyper = "hyper",
        Equalities = "equalities",
        Foil = "foil",
        RhoA = "rho_a",
        DeltaA = "delta_a",
        RhoL = "rho_l",
        DeltaU = "delta_u",
        DeltaLing = "delta_ling",
        Rho1 = "rho1",
        Rho2 = "rho2",
        Rho3 = "rho3",
        Rho4 = "rho4",
        Rho5 = "rho5",
        Rho6 = "rho6",
        Delta1 = "delta1",
        Delta2 = "delta2",
        Delta3 = "delta3",
        Delta4 = "delta4",
        Delta5 = "delta5",
        Delta6 = "delta6",
    }
}

impl Steps {
    /// Each downward operator with an upward partner.
    const PARTNERS: [(Self, Self); 9] = [
        (Self::RhoA, Self::DeltaA),
        (Self::RhoL, Self::DeltaU),
        (Self::RhoL, Self::DeltaLing),
        (Self::Rho1, Self::Delta1),
        (Self::Rho2, Self::Delta2),
        (Self::Rho3, Self::Delta3),
        (Self::Rho4, Self::Delta4),
        (Self::Rho5, Self::Delta5),
        (Self::Rho6, Self::Delta6),
    ];

    /// Whether its steps make a clause more general.
    pub fn is_upward(self) -> bool {
        Self::PARTNERS.iter().any(|&(_, upward)| upward == self)
    }

    /// The operator that goes the other way. Only those of the clause laboratory have one.
    pub fn partner(self) -> Option<Self> {
        let other = |&(down, up): &(Self, Self)| (down == self).then_some(up).or((up == self).then_some(down));
        Self::PARTNERS.iter().find_map(other)
    }
}

words! {
    /// How a theory changes.
    Lifting {
        /// One clause gives way to one of its refinements.
        One = "one",
        /// One clause gives way to all its refinements, or is deleted.
        All = "all",
        /// One clause gives way to a minimal set of its refinements that keeps the positive examples.
        Minimal = "minimal",
        /// The last clause is refined until it is consistent, and then another is begun.
        Covering = "covering",
        /// Clauses are found in stages, and put together.
        Staged = "staged",
    }
}

words! {
    /// Which permutations of steps are cut.
    Order {
        None = "none",
        Static = "static",
        Printed = "printed",
        Anchored = "anchored",
    }
}

words! {
    /// What a theory is judged by.
    Scoring {
        /// HYPER's. Lower is better.
        Cost = "cost",
        /// Badea's. Higher is better.
        Merit = "merit",
        /// FOIL's. Higher is better.
        Gain = "gain",
        /// The number of literals. Lower is better.
        Size = "size",
    }
}

impl Scoring {
    /// Turns a score into a number of which less is better.
    pub fn badness(self, score: f64) -> f64 {
        if matches!(self, Self::Merit | Self::Gain) { -score } else { score }
    }
}

words! {
    /// Which theory is refined next.
    Strategy {
        BestFirst = "best_first",
        Deepening = "deepening",
        Breadth = "breadth",
        /// The best child of the latest expansion, and never any other theory.
        Greedy = "greedy",
    }
}

words! {
    /// How start clauses make start theories.
    Starts {
        /// In every order.
        Sequences = "sequences",
        /// In one order.
        Bags = "bags",
        /// One theory, with one copy of each.
        Once = "once",
        /// The empty clause takes their place.
        Empty = "empty",
    }
}
