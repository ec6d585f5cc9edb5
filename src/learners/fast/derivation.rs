//! The moves that build a given clause, for explanations, which have the tree but not the ledger.

use itertools::Itertools;

use super::draft::Draft;
use super::flow::{Action, Flow};
use super::language::Language;
use super::moves;
use crate::logic::{Clause, Functor, Substitution, TermRef, TypedClause};
use crate::prolog::{Engine, Interrupt, Interrupted};
use crate::search::Setup;

/// The search for derivations ends after this many drafts, and one for an embedding after as many matches.
const MAX_TRIES: u32 = 2000;

#[derive(Clone, Debug)]
pub struct Derivation {
    /// From a start clause down. The last is the clause itself, up to renaming and the order of its body.
    pub drafts: Vec<TypedClause>,
    /// What its steps cost.
    pub size: u32,
    /// What is added to that if it is taken as it is.
    pub loose_ends: u32,
    /// What is added while it is a draft, as an estimate of the cost of finishing it.
    pub outlook: u32,
    pub is_recursive: bool,
}

/// The ways from `starts` to `target`, the cheapest first. Covers play no part in it.
pub fn derive(
    target: &Clause,
    starts: &[TypedClause],
    setup: &Setup,
    interrupt: &Interrupt,
) -> Result<Vec<Derivation>, Interrupted> {
    let mut engine = Engine::new(&setup.problem.background, interrupt);
    let language = Language::new(setup, &mut engine)?;
    let mut deriver =
        Deriver { target, setup, interrupt, engine, language, path: Vec::new(), found: Vec::new(), tries: MAX_TRIES };
    for start in starts {
        let draft = Draft::start(start, &deriver.language, setup, &mut deriver.engine.heap);
        deriver.visit(&draft, start.clone())?;
    }
    deriver.found.sort_by_key(|derivation| derivation.size);
    Ok(deriver.found)
}

struct Deriver<'a> {
    target: &'a Clause,
    setup: &'a Setup,
    interrupt: &'a Interrupt,
    engine: Engine<'a>,
    language: Language,
    path: Vec<TypedClause>,
    found: Vec<Derivation>,
    tries: u32,
}

impl Deriver<'_> {
    fn visit(&mut self, draft: &Draft, typed: TypedClause) -> Result<(), Interrupted> {
        if self.tries == 0 || !leads_to(&typed, &draft.flow, self.target) {
            return Ok(());
        }
        self.tries -= 1;
        let measures = |clause: &Clause| (clause.tokens().len(), clause.variable_count());
        let is_reached = measures(&typed.clause) == measures(self.target);
        self.path.push(typed);
        if is_reached {
            let flow = &draft.flow;
            self.found.push(Derivation {
                drafts: self.path.clone(),
                size: flow.size(),
                loose_ends: flow.loose_ends(),
                outlook: flow.outlook(&self.language),
                is_recursive: flow.is_recursive(),
            });
        } else {
            self.descend(draft)?;
        }
        self.path.pop();
        Ok(())
    }

    fn descend(&mut self, draft: &Draft) -> Result<(), Interrupted> {
        let target = self.target;
        let literals = &self.setup.problem.literals;
        let is_wanted = |action| match action {
            Action::Add { mode } => {
                target.body().any(|it| Substitution::default().extend(literals[mode as usize].literal(), it))
            }
            _ => true,
        };
        let moves = moves::within(u32::MAX, draft, is_wanted, &mut self.language, self.setup, &mut self.engine)?;
        for (_, step) in moves.list {
            self.interrupt.check()?;
            let before = self.engine.state();
            if let Some(child) = draft.after(&step, &self.language, &mut self.engine.heap) {
                let typed = child.clause(&mut self.engine.heap);
                self.visit(&child, typed)?;
            }
            self.engine.rewind(before);
        }
        Ok(())
    }
}

/// Whether the draft's literals map onto distinct literals of `target` so that the variables which no move
/// can change any more become distinct variables.
fn leads_to(typed: &TypedClause, flow: &Flow, target: &Clause) -> bool {
    let open = flow.openable() | flow.unifiable();
    let settled = flow.refinable().iter().zip(typed.refinable()).filter(|&(variable, _)| !open.contains(variable));
    let settled = settled.filter_map(|(_, typed)| typed.split(Functor::COLON)?.0.root().as_var()).collect_vec();
    let is_renaming = |substitution: &Substitution<'_>| {
        let mut images = settled.iter().filter_map(|&variable| substitution.get(variable));
        images.clone().all(|image| image.root().as_var().is_some()) && images.all_unique()
    };
    let (sources, targets): (Vec<TermRef<'_>>, Vec<TermRef<'_>>) =
        (typed.clause.literals().collect(), target.literals().collect());
    let mut pending = vec![(Substitution::default(), Vec::new())];
    for _ in 0..MAX_TRIES {
        let Some((substitution, images)) = pending.pop() else { break };
        let Some(&source) = sources.get(images.len()) else { return true };
        let places = if images.is_empty() { 0..1 } else { 1..targets.len() };
        for place in places.filter(|place| !images.contains(place)) {
            let mut extended = substitution.clone();
            if extended.extend(source, targets[place]) && is_renaming(&extended) {
                pending.push((extended, [images.as_slice(), &[place]].concat()));
            }
        }
    }
    false
}
