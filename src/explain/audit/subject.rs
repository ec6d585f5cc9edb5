//! What is audited: the operator that some settings choose, apart from the search around it.

use std::sync::Arc;

use itertools::Itertools;

use super::declared::Declared;
use super::enumeration::{Enumeration, Source};
use super::measure::size_of;
use super::signature::{Shape, Signature};
use crate::explain::context::Learners;
use crate::logic::TypedClause;
use crate::logic::orderings::Generality;
use crate::operators::Operator;
use crate::operators::laboratory::{self, Family};
use crate::problem::Problem;
use crate::search::{Driver, Setup, starts};
use crate::settings::{
    Assignment, Lift, LiftKind, Order, Required, Scoring, Settings, Starts, Steps, Strategy,
};
use crate::syntax::Diagnostic;

/// The `max_size` of an operator that needs one, unless the user has chosen.
const DEFAULT_MAX_SIZE: u32 = 10;
/// The most clauses in a theory, unless the user asks for more.
const MOST_CLAUSES: usize = 4;
/// How many predicates get a language of their own.
const NARROW_LANGUAGES: usize = 2;

/// An operator and a lift to audit, with the language to audit them on.
pub struct Subject<'a> {
    learners: &'a dyn Learners,
    /// The steps and the lift, with no order.
    pub setup: Arc<Setup>,
    /// The same with the order, if there is one.
    pub(super) ordered: Option<Arc<Setup>>,
    /// The settings that turn the user's search into the audited one, so that a counterexample
    /// shows in the explorer as it was found.
    pub assignments: Vec<Assignment>,
    /// The lift that the user chose, if it is a procedure and no operator, and so was set aside.
    pub(super) procedure: Option<Lift>,
    pub(super) has_given_max_size: bool,
    /// The most clauses in a hypothesis.
    pub(super) clauses: usize,
    pub ordering: Generality,
    /// The symbols, for an operator of the laboratory. Other operators take their language from the
    /// problem's declarations.
    pub(super) signature: Option<Signature>,
    /// The steps with no restriction, which build the declared language.
    builder: Arc<dyn Operator>,
}

impl<'a> Subject<'a> {
    pub fn new(
        problem: Arc<Problem>,
        chosen: &Settings,
        learners: &'a dyn Learners,
        start: Option<Vec<TypedClause>>,
        clauses: Option<usize>,
    ) -> Result<Self, Diagnostic> {
        let family = Family::of(chosen.steps);
        let procedure = Some(chosen.lift).filter(|lift| lift.kind == LiftKind::Procedure);
        let mut settings = without_search(chosen, learners);
        let mut signature = None;
        if let Some(family) = family {
            let symbols = laboratory::Language::of(&problem, &settings, start.as_deref())?;
            // The symbols are made explicit, since they could not be inferred from a counterexample
            // that uses only some of them.
            let [(_, predicates), (_, functions)] = symbols.as_settings();
            settings.predicates = predicates;
            settings.functions = functions;
            settings.max_size = settings
                .max_size
                .or(family.is_bounded().then_some(DEFAULT_MAX_SIZE));
            signature = Some(Signature {
                symbols,
                shape: shape(family, chosen.steps, start.as_deref()),
            });
        }
        let changed = learners
            .keys()
            .iter()
            .filter(|key| key.get(&settings) != key.get(chosen));
        let assignments = changed
            .filter_map(|key| key.parse(&key.get(&settings)).ok())
            .collect();

        // Limits that only keep a search small are lifted, or they would look like faults of the
        // operator.
        settings.max_children = Settings::default().max_children;
        settings.max_clause_length = if family.is_some() {
            u16::MAX
        } else {
            settings.max_clause_length
        };
        let setup = |settings| learners.setup(Arc::clone(&problem), settings, start.clone());
        let ordered = (settings.order != Order::None)
            .then(|| setup(settings.clone()))
            .transpose()?;
        let unrestricted = Settings {
            natural: false,
            ..settings.clone()
        };
        let builder = learners
            .operator(chosen.steps)
            .build(&problem, &unrestricted, start.as_deref())?
            .into();
        let setup = setup(Settings {
            order: Order::None,
            ..settings
        })?;
        let is_on_clauses =
            procedure.is_some() || learners.operator(chosen.steps).is_for_one_clause;
        Ok(Self {
            clauses: clauses.unwrap_or_else(|| usual_clauses(&setup, is_on_clauses)),
            ordering: family.map_or(Generality::Theta, Family::ordering),
            has_given_max_size: chosen.max_size.is_some(),
            learners,
            setup,
            ordered,
            assignments,
            procedure,
            signature,
            builder,
        })
    }

    /// A search that discards nothing for what it covers.
    pub(super) fn driver(&self, setup: &Arc<Setup>) -> Driver {
        self.learners.driver(setup).without_examples()
    }

    pub(super) fn learners(&self) -> &'a dyn Learners {
        self.learners
    }

    pub(super) fn order(&self) -> Order {
        self.ordered
            .as_ref()
            .map_or(Order::None, |setup| setup.settings.order)
    }

    pub(super) fn is_upward(&self) -> bool {
        self.setup.settings.steps.is_upward
    }

    /// Whether it makes only the children that fit in `max_size`.
    pub(super) fn needs_max_size(&self) -> bool {
        Family::of(self.setup.settings.steps).is_some_and(Family::is_bounded)
    }

    /// The start theories, shortest first.
    pub(super) fn starts(&self) -> Vec<Vec<TypedClause>> {
        let theories = starts::of_sizes(&self.setup, 1..=self.clauses.min(2)).into_iter();
        let theories = theories
            .filter(|theory| !theory.is_empty())
            .unique_by(|it| it.iter().copied().sorted().collect_vec());
        theories
            .map(|theory| {
                theory
                    .into_iter()
                    .map(|id| self.setup.clauses.get(id))
                    .collect()
            })
            .collect()
    }

    /// The theories of up to `clauses` clauses.
    pub(super) fn language(&self, clauses: usize, layer: usize) -> Enumeration {
        let source = match &self.signature {
            Some(signature) => Source::Free(signature.clone()),
            None => Source::Declared(Declared::new(
                &self.setup,
                &self.builder,
                self.starts().concat(),
            )),
        };
        Enumeration::new(source, &self.setup, clauses, layer)
    }

    /// More places to look for a fault in a single step: the user's own clauses, and languages of
    /// so few symbols that their enumeration gets further.
    pub(super) fn extra_languages(&self, layer: usize) -> Vec<Enumeration> {
        let mut given = self.setup.start.iter().flatten().cloned().collect_vec();
        given.sort_by_key(|typed| size_of(&typed.clause));
        let narrow = self
            .signature
            .iter()
            .flat_map(Signature::narrowed)
            .take(NARROW_LANGUAGES);
        let sources = [Source::Given(given)]
            .into_iter()
            .chain(narrow.map(Source::Free));
        sources
            .map(|source| Enumeration::new(source, &self.setup, 1, layer))
            .collect()
    }
}

/// The settings without the cuts that depend on the examples or on the rest of the tree.
fn without_search(chosen: &Settings, learners: &dyn Learners) -> Settings {
    let mut settings = Settings {
        drop_unsatisfiable: false,
        drop_duplicates: false,
        ..chosen.clone()
    };
    if !settings.natural {
        settings.require = Required::default();
    }
    if Family::of(settings.steps).is_some() {
        settings.drop_repeated = false;
    }
    if chosen.lift.kind == LiftKind::Procedure {
        settings.lift = Lift::ONE;
        settings.score = Scoring::COST;
        settings.search = Strategy::BestFirst;
        settings.starts = if settings.starts == Starts::Once {
            Starts::Bags
        } else {
            settings.starts
        };
    }
    let heuristic = learners.explainer(&settings).heuristic(&settings);
    settings.with(heuristic.map(|heuristic| heuristic.off).as_ref())
}

fn shape(family: Family, steps: Steps, start: Option<&[TypedClause]>) -> Shape {
    let has_bodies = start
        .into_iter()
        .flatten()
        .any(|typed| typed.clause.body().next().is_some());
    match family.ordering() {
        _ if laboratory::is_on_atoms(steps) && !has_bodies => Shape::Atom,
        _ if family.has_general_clauses() => Shape::General,
        Generality::Substitution => Shape::Sequence,
        Generality::Permutation => Shape::Bag,
        _ if !family.is_bounded() => Shape::Set,
        Generality::Implication => Shape::Informative,
        _ => Shape::Reduced,
    }
}

/// How many clauses a hypothesis has unless the user says. Two are enough to show what a lift does,
/// but a lift that never adds a clause gets as many as it starts with.
fn usual_clauses(setup: &Setup, is_on_clauses: bool) -> usize {
    let usual = usize::from(setup.settings.max_clauses).clamp(1, 2);
    let longest = || {
        starts::of_sizes(setup, 1..=1)
            .iter()
            .map(Vec::len)
            .max()
            .unwrap_or(1)
            .clamp(1, MOST_CLAUSES)
    };
    match setup.settings.lift.kind {
        LiftKind::Replace if is_on_clauses => 1,
        LiftKind::Replace if setup.start.is_some() => longest(),
        LiftKind::Replace => longest().max(usual),
        _ => 2,
    }
}
