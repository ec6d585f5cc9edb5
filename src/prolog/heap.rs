//! The store of live terms: building, binding, unifying and undoing.

use std::sync::Arc;

use super::cell::{Address, Cell};
use crate::logic::{Functor, Operators, Symbol, Token, symbol};

/// The terms of a running program, as in the Warren abstract machine, with a trail on which
/// bindings are recorded so that they can be undone.
#[derive(Default)]
pub struct Heap {
    pub(super) cells: Vec<Cell>,
    /// The variables that have been bound, oldest first.
    trail: Vec<Address>,
    /// The arguments that a walk over two terms has yet to visit.
    pairs: Vec<(Cell, Cell)>,
    /// Cells that a walk has overwritten to mark its way, with what they held.
    overwritten: Vec<(Address, Cell)>,
    /// Cells visited since the engine last looked. It charges them to the budget, so that one
    /// inference on a huge term is not as cheap as any other.
    pub(super) work: usize,
    /// How often a test such as `integer/1` has met an unbound variable. Its answer may change once
    /// that is bound.
    pub(super) unbound_tests: u64,
    /// Whether `=/2` has made a cyclic term since the prover last looked.
    pub(super) has_made_cycle: bool,
    /// Whether a comparison has been decided by the ages of two variables.
    pub(super) has_ordered_variables: bool,
    /// The program's own operators, for turning terms into text and back.
    pub(super) operators: Option<Arc<Operators>>,
}

/// A state of the heap to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub(super) cells: u32,
    trail: u32,
}

/// A walk over two terms starts to guard against cycles only after so many steps, which most walks
/// never reach.
const UNMARKED_STEPS: usize = 24;

impl Heap {
    /// An engine's heap, which a typical proof does not outgrow. Its first cell is kept for the
    /// list of waiting goals.
    pub(super) fn for_engine(operators: Option<Arc<Operators>>) -> Self {
        let mut heap = Self {
            cells: Vec::with_capacity(1024),
            trail: Vec::with_capacity(128),
            operators,
            ..Self::default()
        };
        heap.new_variable();
        heap
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            cells: self.top(),
            trail: self.trail.len() as u32,
        }
    }

    /// Unbinds the variables bound since `mark`, and frees the cells made since.
    #[inline]
    pub fn undo(&mut self, mark: Mark) {
        for &address in &self.trail[mark.trail as usize..] {
            self.cells[address as usize] = Cell::reference(address);
        }
        self.trail.truncate(mark.trail as usize);
        self.cells.truncate(mark.cells as usize);
    }

    #[inline]
    pub(super) fn top(&self) -> Address {
        self.cells.len() as Address
    }

    #[inline]
    pub(super) fn at(&self, address: Address) -> Cell {
        self.cells[address as usize]
    }

    /// Follows references to a value, or to an unbound variable.
    #[inline]
    pub fn resolve(&self, mut cell: Cell) -> Cell {
        while let Some(address) = cell.as_reference() {
            let target = self.at(address);
            if target == cell {
                break;
            }
            cell = target;
        }
        cell
    }

    /// The functor cell of a resolved structure; any other cell stands for itself.
    #[inline]
    pub(super) fn principal(&self, resolved: Cell) -> Cell {
        resolved
            .as_structure()
            .map_or(resolved, |address| self.at(address))
    }

    /// The first token of a resolved term.
    #[inline]
    pub fn root(&self, resolved: Cell) -> Token {
        self.principal(resolved)
            .as_token()
            .expect("a structure starts with its functor")
    }

    /// The first `N` arguments of a resolved structure, resolved in turn.
    #[inline]
    pub fn arguments<const N: usize>(&self, structure: Cell) -> [Cell; N] {
        let address = structure
            .as_structure()
            .expect("only a structure has arguments");
        let mut arguments = *self.cells[address as usize + 1..]
            .first_chunk()
            .expect("the structure has so many");
        for argument in &mut arguments {
            *argument = self.resolve(*argument);
        }
        arguments
    }

    #[inline]
    pub fn argument(&self, structure: Cell, index: usize) -> Cell {
        let address = structure
            .as_structure()
            .expect("only a structure has arguments");
        self.resolve(self.cells[address as usize + 1 + index])
    }

    /// The two arguments, if `term` has the binary `functor`.
    #[inline]
    pub fn split(&self, term: Cell, functor: Functor) -> Option<[Cell; 2]> {
        let term = self.resolve(term);
        (self.principal(term) == Cell::of(functor.token())).then(|| self.arguments(term))
    }

    #[inline]
    pub(super) fn argument_cells(&self, resolved: Cell) -> &[Cell] {
        resolved.as_structure().map_or(&[], |address| {
            &self.cells[address as usize + 1..][..self.at(address).arity() as usize]
        })
    }

    #[inline]
    pub fn new_variable(&mut self) -> Cell {
        let variable = Cell::reference(self.top());
        self.cells.push(variable);
        variable
    }

    /// At most `u16::MAX` arguments. With none, this is the atom `name`.
    pub fn new_structure(&mut self, name: Symbol, arguments: &[Cell]) -> Cell {
        if arguments.is_empty() {
            return Cell::atom(name);
        }
        let address = self.top();
        self.cells
            .push(Cell::of(Functor::new(name, arguments.len() as u16).token()));
        self.cells.extend(arguments);
        Cell::structure(address)
    }

    /// The term `Name/Arity`.
    pub(super) fn new_indicator(&mut self, Functor { name, arity }: Functor) -> Cell {
        let parts = [Cell::atom(name), Cell::integer(arity.into())];
        self.new_structure(symbol::SLASH, &parts)
    }

    /// The term inside any `Module:` qualifiers. There is only one module.
    pub(super) fn unqualified(&self, mut term: Cell) -> Cell {
        // The term may be cyclic.
        const MAX_QUALIFIERS: usize = 16;
        for _ in 0..MAX_QUALIFIERS {
            match self.split(term, Functor::COLON) {
                Some([_, inner]) => term = inner,
                None => break,
            }
        }
        term
    }

    pub fn new_list(
        &mut self,
        items: impl IntoIterator<Item = Cell, IntoIter: DoubleEndedIterator>,
    ) -> Cell {
        items.into_iter().rfold(Cell::NIL, |tail, item| {
            self.work += 1;
            self.cells.extend([Cell::CONS, item, tail]);
            Cell::structure(self.top() - 3)
        })
    }

    #[inline]
    pub(super) fn bind(&mut self, variable: Address, value: Cell) {
        self.cells[variable as usize] = value;
        self.trail.push(variable);
    }

    /// Unifies without an occurs check. After a failure, some bindings may be left to undo.
    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let left = self.resolve(left);
        let right = self.resolve(right);
        if left == right {
            true
        } else if left.as_structure().is_some() && right.as_structure().is_some() {
            self.unify_structures(left, right)
        } else {
            self.bind_either(left, right)
        }
    }

    #[inline(never)]
    fn unify_structures(&mut self, left: Cell, right: Cell) -> bool {
        self.principal(left) == self.principal(right)
            && self.walk_together(left, right, Self::bind_either)
    }

    #[inline]
    pub(super) fn unify_constant(&mut self, term: Cell, constant: Cell) -> bool {
        let term = self.resolve(term);
        term == constant
            || term
                .as_reference()
                .map(|variable| self.bind(variable, constant))
                .is_some()
    }

    /// Binds the younger variable, so that older terms keep their place in the standard order.
    #[inline]
    fn bind_either(&mut self, left: Cell, right: Cell) -> bool {
        match (left.as_reference(), right.as_reference()) {
            (Some(older), Some(younger)) if older < younger => self.bind(younger, left),
            (Some(variable), _) => self.bind(variable, right),
            (None, Some(variable)) => self.bind(variable, left),
            (None, None) => return false,
        }
        true
    }

    /// Walks two terms left to right, and gives `reconcile` each pair of resolved subterms whose
    /// roots differ. Stops when it answers false.
    ///
    /// A structure that has been paired is made to point at its partner for the rest of the walk.
    /// Meeting the pair again is then a meeting of equals, so cyclic terms end.
    pub(super) fn walk_together(
        &mut self,
        mut left: Cell,
        mut right: Cell,
        mut reconcile: impl FnMut(&mut Self, Cell, Cell) -> bool,
    ) -> bool {
        let mut steps = 0;
        let agreed = loop {
            left = self.resolve(left);
            right = self.resolve(right);
            if steps > UNMARKED_STEPS {
                left = self.partner(left);
                right = self.partner(right);
            }
            match (left.as_structure(), right.as_structure()) {
                _ if left == right => {}
                (Some(ours), Some(theirs)) if self.at(ours) == self.at(theirs) => {
                    for index in (2..=self.at(ours).arity()).rev() {
                        self.pairs
                            .push((self.at(ours + index), self.at(theirs + index)));
                    }
                    steps += 1;
                    self.work += self.at(ours).arity() as usize / 4;
                    if steps > UNMARKED_STEPS {
                        self.overwrite(ours, right);
                    }
                    left = self.at(ours + 1);
                    right = self.at(theirs + 1);
                    continue;
                }
                _ if reconcile(self, left, right) => {}
                _ => break false,
            }
            match self.pairs.pop() {
                Some(pair) => (left, right) = pair,
                None => break true,
            }
        };
        self.pairs.clear();
        self.work += steps;
        self.restore_overwritten();
        agreed
    }

    /// The structure that `cell` has been paired with in this walk. As in union-find, it halves the
    /// path that it follows, or a walk could take quadratic time.
    fn partner(&mut self, mut cell: Cell) -> Cell {
        while let Some(address) = cell.as_structure()
            && let Some(next) = self.at(address).as_structure()
        {
            if self.at(next).as_structure().is_some() {
                self.cells[address as usize] = self.at(next);
            }
            cell = self.at(address);
        }
        cell
    }

    /// Changes a cell until [`Self::restore_overwritten`].
    #[inline]
    pub(super) fn overwrite(&mut self, address: Address, mark: Cell) {
        let held = std::mem::replace(&mut self.cells[address as usize], mark);
        self.overwritten.push((address, held));
    }

    #[inline]
    pub(super) fn restore_overwritten(&mut self) {
        while let Some((address, held)) = self.overwritten.pop() {
            self.cells[address as usize] = held;
        }
    }
}
