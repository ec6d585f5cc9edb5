//! A program's clauses as data: `clause/2` reads them, and a directive may change them.
//!
//! Only a directive can assert and retract, while its file loads. In a search the background has no
//! state, since an answer must not depend on which theories came before.

use std::collections::VecDeque;

use super::builtins::Exception;
use super::cell::Cell;
use super::copy::{Scope, Template};
use super::engine::Engine;
use super::procedure::{Candidate, Procedure, first_key, may_match};
use super::program::{Purpose, is_reserved};
use crate::logic::{Functor, FxIndexMap, Term, symbol};

/// The predicates that a directive has changed, each with all its clauses.
#[derive(Default)]
pub struct Database {
    predicates: FxIndexMap<Functor, VecDeque<Stored>>,
    asserted: i64,
    /// The memory in use, roughly.
    pub(super) words: usize,
}

struct Stored {
    /// Its position among the program's clauses, or a negative number if it was asserted.
    id: i64,
    /// The first token of its first argument.
    key: Cell,
    /// `Head :- Body`.
    clause: Template,
}

/// A clause of a predicate that a directive has changed.
pub enum Remaining {
    /// The one that had this position.
    Original(usize),
    Asserted(Term),
}

impl Engine<'_> {
    /// What each changed predicate has come to.
    pub fn into_changes(mut self) -> Vec<(Functor, Vec<Remaining>)> {
        let predicates = std::mem::take(&mut self.database).predicates.into_iter();
        let mut remaining = |stored: Stored| match usize::try_from(stored.id) {
            Ok(position) => Remaining::Original(position),
            Err(_) => {
                let clause = self.heap.instantiate(&stored.clause);
                let [head, body] = self.heap.arguments(clause);
                Remaining::Asserted(self.heap.extract(if body == TRUE { head } else { clause }))
            }
        };
        predicates
            .map(|(functor, clauses)| (functor, clauses.into_iter().map(&mut remaining).collect()))
            .collect()
    }

    /// The goal `(Goal = Head, Body ; …)` over the clauses of a changed predicate, as they are now.
    pub(super) fn changed_definition(&mut self, goal: Cell, functor: Functor) -> Option<Cell> {
        self.database.predicates.get(&functor)?;
        let clauses = self.matching_clauses(goal, functor);
        let heap = &mut self.heap;
        let otherwise = Cell::atom(symbol::FALSE);
        Some(clauses.into_iter().rfold(otherwise, |rest, (_, clause)| {
            let [head, body] = heap.arguments(clause);
            let matches = heap.new_structure(symbol::EQUALS, &[goal, head]);
            let branch = heap.new_structure(symbol::COMMA, &[matches, body]);
            heap.new_structure(symbol::SEMICOLON, &[branch, rest])
        }))
    }

    /// `'$clauses'(Head, Clauses)`: a list of `Id-(Head :- Body)` with every clause that may match.
    pub(super) fn list_clauses(&mut self, goal: Cell) -> Result<bool, Exception> {
        let [head, list] = self.heap.arguments(goal);
        let functor = self.predicate_of(head)?;
        if self.program.defines(functor) && !self.is_own(functor) {
            return Err(Exception::lacking("the clauses of a library predicate"));
        }
        let clauses = self.matching_clauses(head, functor);
        let heap = &mut self.heap;
        let pair = |(id, clause)| heap.new_structure(symbol::MINUS, &[Cell::integer(id), clause]);
        let pairs: Vec<Cell> = clauses.into_iter().map(pair).collect();
        let pairs = heap.new_list(pairs);
        Ok(heap.unify(list, pairs))
    }

    /// `'$predicates'(Name, Indicators)`: the user's own predicates, of that name if it is bound.
    pub(super) fn list_predicates(&mut self, goal: Cell) -> bool {
        let [name, list] = self.heap.arguments(goal);
        let changed = self.database.predicates.keys();
        let new = changed.filter(|&&functor| self.program.own_procedure(functor).is_none());
        let mut indicators = Vec::new();
        for functor in self.program.own_predicates().chain(new.copied()) {
            self.heap.work += 1;
            if name.as_reference().is_some() || name == Cell::atom(functor.name) {
                indicators.push(self.heap.new_indicator(functor));
            }
        }
        let indicators = self.heap.new_list(indicators);
        self.heap.unify(list, indicators)
    }

    /// `'$is_provided'(Head)`: the library has its predicate. SWI-Prolog counts some of those as
    /// current, and others only once they are loaded.
    pub(super) fn is_provided(&self, goal: Cell) -> bool {
        let functor = self.heap.root(self.heap.argument(goal, 0)).as_functor();
        self.program.purpose == Purpose::Search
            && functor.is_some_and(|it| self.program.defines(it) && !self.is_own(it))
    }

    /// `'$assert'(Head, Body, Position)`, where the position is `first` or `last`.
    pub(super) fn assert(&mut self, goal: Cell) -> Result<(), Exception> {
        let [head, body, position] = self.heap.arguments(goal);
        let clause = self.heap.new_structure(symbol::NECK, &[head, body]);
        self.heap.check_copy(clause)?;
        // It will have to be written out as a term.
        self.variant(clause)?;
        self.database.asserted += 1;
        let stored = self.store(-self.database.asserted, clause);
        let clauses = self.changeable(head)?;
        match position == Cell::named("first") {
            true => clauses.push_front(stored),
            false => clauses.push_back(stored),
        }
        Ok(())
    }

    /// `'$erase'(Head, Id)`. It fails if the clause is gone already.
    pub(super) fn erase(&mut self, goal: Cell) -> Result<bool, Exception> {
        let [head, id] = self.heap.arguments(goal);
        let clauses = self.changeable(head)?;
        let position = clauses
            .iter()
            .position(|stored| Cell::integer(stored.id) == id);
        let work = position.unwrap_or(clauses.len());
        let erased = position.and_then(|position| clauses.remove(position));
        self.heap.work += work;
        Ok(erased.is_some())
    }

    fn predicate_of(&mut self, head: Cell) -> Result<Functor, Exception> {
        match self.heap.root(head).as_functor() {
            Some(functor) if is_reserved(functor) => Err(Exception::Private(functor)),
            Some(functor) => Ok(functor),
            None => Err(Exception::wrong_type("callable", head)),
        }
    }

    fn is_own(&self, functor: Functor) -> bool {
        self.program.own_procedure(functor).is_some()
            || self.database.predicates.contains_key(&functor)
    }

    /// The clauses of a head's predicate, which are copied from the program the first time.
    fn changeable(&mut self, head: Cell) -> Result<&mut VecDeque<Stored>, Exception> {
        let functor = self.predicate_of(head)?;
        if !self.database.predicates.contains_key(&functor) {
            let mut clauses = VecDeque::new();
            if let Some(procedure) = self.program.own_procedure(functor) {
                for &candidate in procedure.all() {
                    let clause = self.build_clause(functor, procedure, candidate);
                    clauses.push_back(self.store(candidate.position().into(), clause));
                }
            }
            self.database.predicates.insert(functor, clauses);
        }
        Ok(&mut self.database.predicates[&functor])
    }

    fn store(&mut self, id: i64, clause: Cell) -> Stored {
        let key = first_key(self.heap.argument(clause, 0), &self.heap);
        let clause = self.heap.detach(clause);
        self.database.words += clause.words();
        Stored { id, key, clause }
    }

    /// Fresh copies of the clauses whose heads may unify with `head`, each after its id.
    fn matching_clauses(&mut self, head: Cell, functor: Functor) -> Vec<(i64, Cell)> {
        let before = self.heap.top();
        let key = first_key(head, &self.heap);
        let mut clauses = Vec::new();
        if let Some(changed) = self.database.predicates.get(&functor) {
            self.heap.work += changed.len();
            let matching = changed.iter().filter(|stored| may_match(stored.key, key));
            clauses.extend(matching.map(|it| (it.id, self.heap.instantiate(&it.clause))));
        } else if let Some(procedure) = self.program.own_procedure(functor) {
            for &candidate in procedure.candidates(head, &self.heap) {
                let clause = self.build_clause(functor, procedure, candidate);
                clauses.push((candidate.position().into(), clause));
            }
        }
        self.heap.work += (self.heap.top() - before) as usize;
        clauses
    }

    /// One of the program's clauses as the term `Head :- Body`.
    fn build_clause(&mut self, functor: Functor, of: &Procedure, candidate: Candidate) -> Cell {
        let heap = &mut self.heap;
        let stored = of.clause(candidate);
        let mut scope = Scope::default();
        let Some(rule) = stored.rule() else {
            // A fact is kept only in its compiled form, which builds it on an unbound goal.
            let head = heap.load(Term::most_general(functor.token(), 0).as_ref(), &mut scope);
            stored.head.unify_arguments(head, heap, &mut self.registers);
            return heap.new_structure(symbol::NECK, &[head, TRUE]);
        };
        let head = heap.load(rule.head(), &mut scope);
        let goals: Vec<Cell> = rule.body().map(|it| heap.load(it, &mut scope)).collect();
        let conjunction = |rest, goal| heap.new_structure(symbol::COMMA, &[goal, rest]);
        let body = goals.into_iter().rev().reduce(conjunction).unwrap_or(TRUE);
        heap.new_structure(symbol::NECK, &[head, body])
    }
}

const TRUE: Cell = Cell::atom(symbol::TRUE);
