//! The steps that can be taken on a draft. Each is one of HYPER's steps, together with the
//! unifications that connect its new variables.
//!
//! Steps go from left to right, so that few clauses are made twice: unify variables of the head,
//! open them into terms, add a literal, open its outputs, add the next literal.

use super::draft::Draft;
use super::flow::{Action, DraftStep, Flow};
use super::language::{CompiledMode, Kind, LanguageBias};
use super::tuning::{drafting, weight};
use super::variables::Variables;
use crate::prolog::{Cell, Engine, Heap, Interrupted};
use crate::search::Setup;
use crate::settings::Settings;

/// Steps on one draft. The *estimate* of a step is the size of the draft that it makes, plus the
/// cost to finish that draft.
pub struct DraftSteps {
    /// With their estimates, the least first.
    pub list: Vec<(u32, DraftStep)>,
    /// A lower bound on the estimates of the steps that were past the bound, if there were any.
    pub beyond: Option<u32>,
    /// `max_children` has left some out.
    pub is_cut_short: bool,
}

/// The wanted steps on `draft` whose estimate is at most `bound`.
pub fn within(
    bound: u32,
    draft: &Draft,
    is_wanted: impl Fn(Action) -> bool,
    language: &mut LanguageBias,
    setup: &Setup,
    engine: &mut Engine<'_>,
) -> Result<DraftSteps, Interrupted> {
    let settings = &setup.settings;
    let mut actions: Vec<Action> = draft.flow.unifiable().iter().map(Action::Unify).collect();
    for variable in draft.flow.openable().iter() {
        let [_, of_type] = draft.variables[usize::from(variable)];
        let shapes = language.shapes_of(of_type, engine, setup)?;
        actions.extend(shapes.map(|shape| Action::Open { variable, shape }));
    }
    let modes = if draft.flow.literals_left() > 0 {
        language.modes.len() as u32
    } else {
        0
    };
    actions.extend((0..modes).map(|mode| Action::Add { mode }));
    let tries = drafting::TRIES_PER_CHILD * u64::from(settings.max_children);
    let mut filler = Filler {
        flow: &draft.flow,
        language,
        settings,
        bound,
        heap: &mut engine.heap,
        types: draft
            .variables
            .iter()
            .map(|&[_, of_type]| of_type)
            .collect(),
        arguments: Vec::new(),
        child: Flow::default(),
        tries,
        steps: DraftSteps {
            list: Vec::new(),
            beyond: None,
            is_cut_short: false,
        },
    };
    actions
        .into_iter()
        .filter(|&action| is_wanted(action))
        .for_each(|action| filler.begin(action, draft));
    let tried = tries - filler.tries;
    let mut steps = filler.steps;
    engine.charge(2 * tried as usize);
    steps.list.sort_by_key(|&(estimate, _)| estimate);
    Ok(steps)
}

/// Fills the places of an action with variables in every way, by backtracking.
struct Filler<'a> {
    flow: &'a Flow,
    language: &'a LanguageBias,
    settings: &'a Settings,
    bound: u32,
    heap: &'a mut Heap,
    /// The types of the draft's variables, and then of the new ones among the arguments.
    types: Vec<Cell>,
    /// The variables in the places that are filled so far.
    arguments: Vec<u8>,
    /// Scratch space for the flow after a step.
    child: Flow,
    /// How many more partial fillings may be tried.
    tries: u64,
    steps: DraftSteps,
}

impl<'a> Filler<'a> {
    fn begin(&mut self, action: Action, draft: &Draft) {
        let least = self.flow.size()
            + match action {
                Action::Unify(_) => weight::UNIFY,
                Action::Open { .. } => weight::CONSTANT,
                Action::Add { .. } => weight::LITERAL,
            };
        if self.is_beyond(least) {
            return;
        }
        let before = self.heap.mark();
        if let Some((_, places)) = draft.declared(action, self.language, self.heap)
            && self.flow.can_add_variables(places.len())
        {
            self.fill(action, &places, least);
        }
        self.heap.undo(before);
    }

    /// Whether `estimate` is past the bound. The least such estimate is noted.
    fn is_beyond(&mut self, estimate: u32) -> bool {
        if estimate > self.bound {
            self.steps.beyond = Some(
                self.steps
                    .beyond
                    .map_or(estimate, |known| known.min(estimate)),
            );
        }
        estimate > self.bound
    }

    fn mode(&self, action: Action) -> Option<(u32, &'a CompiledMode)> {
        let Action::Add { mode } = action else {
            return None;
        };
        Some((mode, &self.language.modes[mode as usize]))
    }

    /// Fills the next place. `least` is a lower bound on the size of the child.
    fn fill(&mut self, action: Action, places: &[[Cell; 2]], least: u32) {
        self.tries = self.tries.saturating_sub(1);
        self.steps.is_cut_short |= self.tries == 0;
        let filled = self.arguments.len();
        let mode = self.mode(action);
        // Once these places are filled, it can be told whether the literal may come next.
        let is_ranked = |mode: &CompiledMode| filled == mode.possible_inputs();
        if self.steps.is_cut_short
            || mode.is_some_and(|(index, mode)| {
                is_ranked(mode) && !self.flow.may_add(index, mode, &self.arguments)
            })
            || self.is_beyond(least)
        {
            return;
        }
        let Some(&[_, of_type]) = places.get(filled) else {
            return self.offer(action);
        };
        let is_input = mode.is_some_and(|(_, mode)| filled < mode.inputs);
        let new = Variables::range(self.flow.variable_count()..self.types.len() as u8);
        if !is_input && !matches!(action, Action::Unify(_)) {
            self.arguments.push(self.types.len() as u8);
            self.types.push(of_type);
            self.fill(action, places, least);
            self.types.pop();
            self.arguments.pop();
        }
        for variable in (self.flow.live() | new).iter() {
            let is_known = new.contains(variable) || self.flow.is_known(variable);
            let cost = match action {
                Action::Unify(replaced) if variable >= replaced => continue,
                Action::Open {
                    variable: whole, ..
                } if !new.contains(variable) && self.flow.leaves(variable).contains(whole) => {
                    continue;
                }
                _ if is_input && !is_known && !self.arguments.contains(&variable) => {
                    weight::BACKWARD
                }
                _ if !is_input && is_known && mode.is_some_and(|(_, mode)| mode.inputs > 0) => {
                    weight::EQUALITY
                }
                _ => 0,
            };
            let before = self.heap.mark();
            if self.heap.unify(of_type, self.types[usize::from(variable)]) {
                self.arguments.push(variable);
                self.fill(action, places, least + cost);
                self.arguments.pop();
            }
            self.heap.undo(before);
        }
    }

    /// Lists the step that has all its places filled, if the limits allow it.
    fn offer(&mut self, action: Action) {
        let is_connected = self
            .arguments
            .iter()
            .any(|&argument| argument < self.flow.variable_count());
        let needs_connection =
            |mode: &CompiledMode| mode.kind != Kind::Constant && !self.language.is_directed;
        if !is_connected
            && self.flow.variable_count() > 0
            && self
                .mode(action)
                .is_some_and(|(_, mode)| mode.places > 0 && needs_connection(mode))
        {
            return;
        }
        self.child.copy_from(self.flow);
        self.child.apply(action, &self.arguments, self.language);
        let variables = self.child.refinable().len();
        if self
            .settings
            .max_vars
            .is_some_and(|most| variables > most.max(self.flow.refinable().len()))
            || self
                .settings
                .max_variable_depth
                .is_some_and(|most| self.child.depth() > most)
        {
            return;
        }
        let estimate = self.child.size() + self.child.cost_to_finish(self.language);
        if !self.is_beyond(estimate) {
            self.steps.is_cut_short = self.steps.list.len() >= self.settings.max_children as usize;
            if !self.steps.is_cut_short {
                let arguments = self.arguments.as_slice().into();
                self.steps
                    .list
                    .push((estimate, DraftStep { action, arguments }));
            }
        }
    }
}
