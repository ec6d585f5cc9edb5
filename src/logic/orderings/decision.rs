//! Answers that may be unknown, and the bound on work that makes them so.

/// An answer, with a witness if it is yes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision<W> {
    Yes(W),
    No,
    /// The budget did not suffice.
    Unknown,
}

impl<W> Decision<W> {
    pub fn is_yes(&self) -> bool {
        matches!(self, Self::Yes(_))
    }

    pub fn is_no(&self) -> bool {
        matches!(self, Self::No)
    }

    /// Yes or no as a `bool`, and `None` for unknown.
    pub fn known(&self) -> Option<bool> {
        (!matches!(self, Self::Unknown)).then(|| self.is_yes())
    }

    pub fn map<V>(self, change: impl FnOnce(W) -> V) -> Decision<V> {
        match self {
            Self::Yes(witness) => Decision::Yes(change(witness)),
            Self::No => Decision::No,
            Self::Unknown => Decision::Unknown,
        }
    }

    /// The witness or its absence, for work that can't go on without an answer.
    pub fn settled(self) -> Result<Option<W>, Spent> {
        match self {
            Self::Yes(witness) => Ok(Some(witness)),
            Self::No => Ok(None),
            Self::Unknown => Err(Spent),
        }
    }

    /// The first yes. It is no only if every one is.
    pub fn any(decisions: impl IntoIterator<Item = Self>) -> Self {
        let mut otherwise = Self::No;
        for decision in decisions {
            match decision {
                Self::Yes(_) => return decision,
                Self::No => {}
                Self::Unknown => otherwise = Self::Unknown,
            }
        }
        otherwise
    }

    /// No as soon as one is. It is yes only if every one is.
    pub fn all(decisions: impl IntoIterator<Item = Self>) -> Decision<Vec<W>> {
        let mut witnesses = Vec::new();
        let mut is_certain = true;
        for decision in decisions {
            match decision {
                Self::Yes(witness) => witnesses.push(witness),
                Self::No => return Decision::No,
                Self::Unknown => is_certain = false,
            }
        }
        if is_certain {
            Decision::Yes(witnesses)
        } else {
            Decision::Unknown
        }
    }
}

impl<W> From<Option<W>> for Decision<W> {
    fn from(witness: Option<W>) -> Self {
        witness.map_or(Self::No, Self::Yes)
    }
}

impl<W> From<Result<Option<W>, Spent>> for Decision<W> {
    fn from(outcome: Result<Option<W>, Spent>) -> Self {
        outcome.map_or(Self::Unknown, Self::from)
    }
}

/// How much work is left. A step is about one token read or written, so steps bound memory as well
/// as time, and the same question always gets the same answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub steps: u64,
    /// The most resolution steps in a proof of implication.
    pub depth: usize,
}

/// The budget ran out before the answer was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spent;

/// A budget that takes a few hundredths of a second to spend.
impl Default for Budget {
    fn default() -> Self {
        Self::of(10_000_000)
    }
}

impl Budget {
    pub const fn of(steps: u64) -> Self {
        Self { steps, depth: 12 }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Spent> {
        let left = self.steps.checked_sub(steps as u64);
        self.steps = left.unwrap_or(0);
        left.map(drop).ok_or(Spent)
    }
}
