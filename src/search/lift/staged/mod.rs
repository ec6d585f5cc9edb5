//! The lift of the preset `fast`: find clauses one by one, small ones first, and put them together.
//!
//! It takes its three stages from Andrew Cropper and Céline Hocquette's Popper (generate, test, combine),
//! but generates by HYPER's steps, and keeps both stages in one tree and one queue:
//!
//! - A *draft* is one clause, judged alone on a table of its variables' values (`drafts`). Those that
//!   could be part of a solution join the pool.
//! - A *theory* is consistent, and takes clauses from the pool that let it cover more (`theories`).
//!
//! A score is a turn. It grows by one as the work that lies before a node doubles, so that many
//! unlikely nodes together take no more time than a few likely ones.

mod draft;
mod drafts;
mod facts;
mod flow;
mod language;
mod ledger;
mod moves;
mod set_cover;
mod solutions;
mod starts;
mod table;
mod theories;
mod variables;

pub use drafts::{Cut, rarity};
pub use flow::weight;
pub use starts::Stage;

use super::{Brood, Lift};
use crate::problem::settings::{Lifting, Order, Scoring, Steps, Strategy};
use crate::prolog::{Engine, Interrupt, Interrupted};
use crate::search::{NodeId, Search, Setup, Workbench};
use crate::syntax::Diagnostic;
use drafts::Tables;
use language::Language;
use ledger::{Ledger, Role};
use variables::MAX_VARIABLES;

/// An expansion stops after about this much work, and leaves the rest to the next. A unit is a row of a
/// table or a step of a proof.
const WORK_PER_EXPANSION: u64 = 500_000;

/// Refuses a problem that it can't work on, with the reason.
pub fn check(setup: &Setup) -> Result<(), Diagnostic> {
    let settings = &setup.settings;
    let needs = [
        (settings.steps == Steps::Hyper, "steps=hyper", "builds clauses by HYPER's steps"),
        (settings.search == Strategy::BestFirst, "search=best_first", "shares its time between its stages by score"),
        (settings.score == Scoring::Size, "score=size", "takes small clauses first"),
        (settings.order == Order::None, "order=none", "puts its steps in an order of its own"),
        (!settings.drop_duplicates, "drop_duplicates=false", "shows a clause as a draft and again as a theory"),
    ];
    if let Some((_, setting, reason)) = needs.into_iter().find(|&(holds, ..)| !holds) {
        let message = format!("lift={} {reason}, so it needs {setting}", Lifting::Staged);
        return Err(Diagnostic::error("combination", message).with_help("the preset `fast` sets all that it needs"));
    }
    let starts = language::start_clauses(&setup.problem).into_iter().chain(setup.start.iter().flatten());
    match starts.map(|start| start.refinable().count()).max() {
        Some(count) if count > MAX_VARIABLES => {
            let message =
                format!("a start clause has {count} variables, and lift=staged takes at most {MAX_VARIABLES}");
            Err(Diagnostic::error("limit", message))
        }
        _ => Ok(()),
    }
}

pub fn lift(_: &Setup) -> Box<dyn Lift> {
    Box::<Staged>::default()
}

#[derive(Default)]
struct Staged {
    /// Made by the first expansion, since that runs the background.
    language: Option<Language>,
    tables: Tables,
    ledger: Ledger,
}

/// All that one expansion works with.
struct Expansion<'a> {
    setup: &'a Setup,
    interrupt: &'a Interrupt,
    engine: Engine<'a>,
    bench: &'a mut Workbench,
    language: &'a mut Language,
    tables: &'a mut Tables,
    ledger: &'a mut Ledger,
    brood: Brood,
}

impl Staged {
    fn expand(
        &mut self,
        bench: &mut Workbench,
        interrupt: &Interrupt,
        make: impl FnOnce(&mut Expansion<'_>) -> Result<(), Interrupted>,
    ) -> Result<Brood, Interrupted> {
        let setup = &*bench.setup.clone();
        let mut engine = Engine::new(&setup.problem.background, interrupt);
        let language = match &mut self.language {
            Some(language) => language,
            unmade => unmade.insert(Language::new(setup, &mut engine)?),
        };
        self.tables.tidy();
        let Self { tables, ledger, .. } = self;
        let mut expansion =
            Expansion { setup, interrupt, engine, bench, language, tables, ledger, brood: Brood::default() };
        let outcome = make(&mut expansion);
        let brood = expansion.brood;
        let faults: Vec<_> = self.tables.facts.take_faults().collect();
        outcome?;
        bench.faults.extend(faults);
        Ok(brood)
    }
}

impl Lift for Staged {
    fn starts(&mut self, bench: &mut Workbench, interrupt: &Interrupt) -> Result<Brood, Interrupted> {
        self.ledger = Ledger::default();
        self.ledger.begin(NodeId::ROOT);
        self.expand(bench, interrupt, |expansion| expansion.starts())
    }

    fn children(
        &mut self,
        search: &Search,
        parent: NodeId,
        bench: &mut Workbench,
        interrupt: &Interrupt,
    ) -> Result<Brood, Interrupted> {
        self.ledger.follow(search.tree());
        self.ledger.begin(parent);
        self.ledger.note_turn(search, parent);
        self.expand(bench, interrupt, |expansion| match expansion.ledger.entry(parent).role {
            Role::Given => expansion.begin_clauses(search.tree().theory(parent)),
            Role::Start { .. } | Role::Draft(_) => expansion.refine(search, parent),
            Role::Theory(index) => expansion.extend(search, index as usize),
            Role::Leaf => Ok(()),
        })
    }
}
