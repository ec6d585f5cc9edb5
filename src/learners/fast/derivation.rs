//! The steps that build a given clause, found by a small search of their own. Why-not uses them,
//! since it is asked about clauses that have no node.

use itertools::Itertools;

use super::draft::Draft;
use super::flow::{Action, Flow};
use super::language::LanguageBias;
use super::refinements;
use super::size::Part;
use super::tuning::explaining::{MAX_DERIVATION_DRAFTS, MAX_DERIVATION_MATCHES};
use crate::logic::{Clause, Substitution, TypedClause};
use crate::prolog::{Engine, Interrupt, Interrupted};
use crate::search::Setup;

pub struct Derivation {
    /// From a start clause down. The last is the clause itself, up to renaming and the order of its
    /// body.
    pub drafts: Vec<TypedClause>,
    /// What its steps cost.
    size: u32,
    ledger: Vec<(Part, u32)>,
    penalties: [(Part, u32); 2],
}

impl Derivation {
    /// What makes up the size of the clause: as a draft, or as a finished clause of a theory.
    pub fn parts(mut self, is_finished: bool) -> Vec<(Part, u32)> {
        self.ledger
            .extend(self.penalties.into_iter().filter(|_| is_finished));
        self.ledger
    }
}

/// The ways from `starts` to `target`, the cheapest first. The examples play no part in it.
pub fn derive(
    target: &Clause,
    starts: &[TypedClause],
    setup: &Setup,
    interrupt: &Interrupt,
) -> Result<Vec<Derivation>, Interrupted> {
    let mut engine = Engine::new(&setup.problem.background, interrupt);
    let language = LanguageBias::new(setup, &mut engine)?;
    let mut deriver = Deriver {
        target,
        setup,
        interrupt,
        engine,
        language,
        path: Vec::new(),
        found: Vec::new(),
        tries: MAX_DERIVATION_DRAFTS,
    };
    for start in starts {
        let mut draft = Draft::start(start, &deriver.language, setup, &mut deriver.engine.heap);
        draft.flow.ledger = Some(vec![(Part::Literals, draft.flow.size())]);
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
    language: LanguageBias,
    /// The drafts from the start clause to the one being visited.
    path: Vec<TypedClause>,
    found: Vec<Derivation>,
    /// How many more drafts may be visited.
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
            self.found.push(Derivation {
                drafts: self.path.clone(),
                size: draft.flow.size(),
                ledger: draft.flow.ledger.clone().unwrap_or_default(),
                penalties: draft.flow.penalties(),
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
            Action::Add { mode } => target
                .body()
                .any(|it| Substitution::default().extend(literals[mode as usize].literal(), it)),
            _ => true,
        };
        let children = refinements::within(
            u32::MAX,
            draft,
            is_wanted,
            &mut self.language,
            self.setup,
            &mut self.engine,
        )?;
        for (_, step) in children.list {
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

/// Whether further steps might turn the draft into `target`. Its literals must map onto distinct
/// literals of `target`, and the variables that no step can change any more onto distinct
/// variables.
fn leads_to(typed: &TypedClause, flow: &Flow, target: &Clause) -> bool {
    let open = flow.openable() | flow.unifiable();
    let settled = flow
        .refinable()
        .iter()
        .zip(typed.refinable())
        .filter(|&(variable, _)| !open.contains(variable));
    let settled = settled
        .filter_map(|(_, typed)| typed.typed_variable())
        .collect_vec();
    let is_renaming = |substitution: &Substitution<'_>| {
        let mut images = settled
            .iter()
            .filter_map(|&variable| substitution.get(variable));
        images.clone().all(|image| image.root().as_var().is_some()) && images.all_unique()
    };
    let sources = typed.clause.literals().collect_vec();
    let targets = target.literals().collect_vec();
    let mut pending = vec![(Substitution::default(), Vec::new())];
    for _ in 0..MAX_DERIVATION_MATCHES {
        let Some((substitution, images)) = pending.pop() else {
            break;
        };
        let Some(&source) = sources.get(images.len()) else {
            return true;
        };
        let places = if images.is_empty() {
            0..1
        } else {
            1..targets.len()
        };
        for place in places.filter(|place| !images.contains(place)) {
            let mut extended = substitution.clone();
            if extended.extend(source, targets[place]) && is_renaming(&extended) {
                pending.push((extended, [images.as_slice(), &[place]].concat()));
            }
        }
    }
    false
}
