//! Where each search of a race stands.

use itertools::Itertools;

use super::context::Report;
use crate::report::{Text, Tone};
use crate::search::race::{self, Repeats};
use crate::search::{Counts, Search, Stop};

/// The figures of one search in a race.
pub struct Figures {
    pub name: String,
    /// Why the search stopped, or `None` while it runs.
    pub stop: Option<Stop>,
    pub counts: Counts,
    /// The generated theories that had been generated before.
    pub repeated: u64,
    pub depth: u32,
    /// Empty until it is solved.
    pub theory: Vec<String>,
}

impl Figures {
    pub fn new(name: String, search: &Search, stop: Option<Stop>, repeats: &Repeats) -> Self {
        let theory = search
            .solutions()
            .first()
            .map(|&node| search.setup().text(search.tree().theory(node)));
        let counts = search.counts();
        let depth = race::depth(search);
        Self {
            name,
            stop,
            counts,
            repeated: repeats.count(),
            depth,
            theory: theory.unwrap_or_default(),
        }
    }

    fn status(&self) -> Text {
        match self.stop {
            Some(Stop::Solved(_)) => Tone::Good.of("solved"),
            Some(Stop::Exhausted) => Tone::Bad.of("exhausted"),
            Some(Stop::Limit(limit)) => Tone::Unsure.of(limit),
            Some(Stop::Paused) | None => "searching".into(),
        }
    }
}

/// A line for each search.
pub fn table(rivals: &[Figures]) -> Report {
    let mut report = Report::new("Race");
    report.table("wlr").header([
        "settings",
        "status",
        "generated",
        "repeated",
        "refined",
        "waiting",
        "depth",
    ]);
    for figures in rivals {
        let Counts {
            generated,
            refined,
            waiting,
        } = figures.counts;
        let numbers = [
            generated,
            figures.repeated,
            refined,
            waiting,
            figures.depth.into(),
        ]
        .map(|it| it.to_string().into());
        report.row(
            [Tone::Heading.of(&figures.name), figures.status()]
                .into_iter()
                .chain(numbers),
        );
    }
    report
}

/// Which search needed the fewest theories to solve the problem.
pub fn outcome(rivals: &[Figures]) -> String {
    let solved = rivals
        .iter()
        .filter(|figures| matches!(figures.stop, Some(Stop::Solved(_))));
    let best = solved
        .clone()
        .min_set_by_key(|figures| figures.counts.generated);
    match (&best[..], solved.count()) {
        ([], _) => "No search has found a solution.".into(),
        ([only], 1) => format!("Only {} has found a solution.", only.name),
        ([best], _) => format!("{} needed the fewest theories.", best.name),
        _ => "There is a tie for the fewest theories.".into(),
    }
}
