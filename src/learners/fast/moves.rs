//! The moves on a draft. Each is one of HYPER's steps, with the unifications that connect its new variables.
//!
//! They go left to right: unify variables of the head, open them, add a literal, open its outputs, add the next.

use super::draft::Draft;
use super::flow::{Action, Flow, Move, weight};
use super::language::{Kind, Language, Mode};
use super::variables::Variables;
use crate::prolog::{Cell, Engine, Heap, Interrupted};
use crate::search::Setup;
use crate::settings::Settings;

/// Most ways of filling a literal's slots come to nothing. This many are tried for each child allowed.
const TRIES_PER_CHILD: u64 = 20;

/// The moves whose estimate, the size with its outlook, is within a bound.
pub struct Moves {
    /// With their estimates, the least first.
    pub list: Vec<(u32, Move)>,
    /// No move past the bound has a lower estimate.
    pub beyond: Option<u32>,
    /// `max_children` has left some out.
    pub is_cut_short: bool,
}

pub fn within(
    bound: u32,
    draft: &Draft,
    is_wanted: impl Fn(Action) -> bool,
    language: &mut Language,
    setup: &Setup,
    engine: &mut Engine<'_>,
) -> Result<Moves, Interrupted> {
    let settings = &setup.settings;
    let mut actions: Vec<Action> = draft.flow.unifiable().iter().map(Action::Unify).collect();
    for variable in draft.flow.openable().iter() {
        let [_, of_type] = draft.variables[usize::from(variable)];
        let shapes = language.shapes_of(of_type, engine, setup)?;
        actions.extend(shapes.map(|shape| Action::Open { variable, shape }));
    }
    let modes = if draft.flow.room() > 0 { language.modes.len() as u32 } else { 0 };
    actions.extend((0..modes).map(|mode| Action::Add { mode }));
    let mut filler = Filler {
        flow: &draft.flow,
        language,
        settings,
        bound,
        heap: &mut engine.heap,
        types: draft.variables.iter().map(|&[_, of_type]| of_type).collect(),
        arguments: Vec::new(),
        child: Flow::default(),
        tries: TRIES_PER_CHILD * u64::from(settings.max_children),
        moves: Moves { list: Vec::new(), beyond: None, is_cut_short: false },
    };
    actions.into_iter().filter(|&action| is_wanted(action)).for_each(|action| filler.begin(action, draft));
    let mut moves = filler.moves;
    moves.list.sort_by_key(|&(estimate, _)| estimate);
    Ok(moves)
}

/// Fills the slots of an action in every way.
struct Filler<'a> {
    flow: &'a Flow,
    language: &'a Language,
    settings: &'a Settings,
    bound: u32,
    heap: &'a mut Heap,
    /// Of the draft's variables, and then of the new ones among the arguments.
    types: Vec<Cell>,
    arguments: Vec<u8>,
    child: Flow,
    tries: u64,
    moves: Moves,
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
        if let Some((_, slots)) = draft.declared(action, self.language, self.heap)
            && self.flow.has_room_for(slots.len())
        {
            self.fill(action, &slots, least);
        }
        self.heap.undo(before);
    }

    fn is_beyond(&mut self, estimate: u32) -> bool {
        if estimate > self.bound {
            self.moves.beyond = Some(self.moves.beyond.map_or(estimate, |known| known.min(estimate)));
        }
        estimate > self.bound
    }

    fn mode(&self, action: Action) -> Option<(u32, &'a Mode)> {
        let Action::Add { mode } = action else { return None };
        Some((mode, &self.language.modes[mode as usize]))
    }

    /// `least` is a lower bound on the size of the child.
    fn fill(&mut self, action: Action, slots: &[[Cell; 2]], least: u32) {
        self.tries = self.tries.saturating_sub(1);
        self.moves.is_cut_short |= self.tries == 0;
        let filled = self.arguments.len();
        let mode = self.mode(action);
        let is_ranked = |mode: &Mode| filled == if mode.inputs == 0 { mode.slots } else { mode.inputs };
        if self.moves.is_cut_short
            || mode.is_some_and(|(index, mode)| is_ranked(mode) && !self.flow.may_add(index, mode, &self.arguments))
            || self.is_beyond(least)
        {
            return;
        }
        let Some(&[_, of_type]) = slots.get(filled) else { return self.offer(action) };
        let is_input = mode.is_some_and(|(_, mode)| filled < mode.inputs);
        let new = Variables::range(self.flow.count()..self.types.len() as u8);
        if !is_input && !matches!(action, Action::Unify(_)) {
            self.arguments.push(self.types.len() as u8);
            self.types.push(of_type);
            self.fill(action, slots, least);
            self.types.pop();
            self.arguments.pop();
        }
        for variable in (self.flow.live() | new).iter() {
            let is_known = new.contains(variable) || self.flow.is_known(variable);
            let cost = match action {
                Action::Unify(replaced) if variable >= replaced => continue,
                Action::Open { variable: whole, .. }
                    if !new.contains(variable) && self.flow.leaves(variable).contains(whole) =>
                {
                    continue;
                }
                _ if is_input && !is_known && !self.arguments.contains(&variable) => weight::BACKWARD,
                _ if !is_input && is_known && mode.is_some_and(|(_, mode)| mode.inputs > 0) => weight::EQUALITY,
                _ => 0,
            };
            let before = self.heap.mark();
            if self.heap.unify(of_type, self.types[usize::from(variable)]) {
                self.arguments.push(variable);
                self.fill(action, slots, least + cost);
                self.arguments.pop();
            }
            self.heap.undo(before);
        }
    }

    fn offer(&mut self, action: Action) {
        let is_connected = self.arguments.iter().any(|&argument| argument < self.flow.count());
        let needs_connection = |mode: &Mode| mode.kind != Kind::Constant && !self.language.is_directed;
        if !is_connected
            && self.flow.count() > 0
            && self.mode(action).is_some_and(|(_, mode)| mode.slots > 0 && needs_connection(mode))
        {
            return;
        }
        self.child.reset(self.flow);
        self.child.apply(action, &self.arguments, self.language);
        let variables = self.child.refinable().len();
        if self.settings.max_vars.is_some_and(|most| variables > most.max(self.flow.refinable().len()))
            || self.settings.max_variable_depth.is_some_and(|most| self.child.depth() > most)
        {
            return;
        }
        let estimate = self.child.size() + self.child.outlook(self.language);
        if !self.is_beyond(estimate) {
            self.moves.is_cut_short = self.moves.list.len() >= self.settings.max_children as usize;
            let step = Move { action, arguments: self.arguments.as_slice().into() };
            self.moves.list.extend((!self.moves.is_cut_short).then_some((estimate, step)));
        }
    }
}
