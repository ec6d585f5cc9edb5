//! Terms on their way onto the heap and off it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Address, Cell};
use super::heap::Heap;
use crate::logic::{Clause, Term, TermRef, Token, TypedClause, Var, symbol};

/// Maps the variables of terms to their cells on the heap. Terms that are loaded with one scope
/// share their variables.
pub struct Scope {
    variables: Vec<Option<Cell>>,
    /// The cells that [`Heap::load`] has yet to fill. It is kept here to save an allocation for
    /// each term.
    holes: Vec<Address>,
}

impl Default for Scope {
    fn default() -> Self {
        Self {
            variables: vec![None; 16],
            holes: Vec::with_capacity(16),
        }
    }
}

/// A live term copied off the heap, with its sharing and its cycles. Instantiating it is one pass.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Template {
    cells: Box<[Cell]>,
    root: Cell,
}

impl From<TermRef<'_>> for Template {
    fn from(term: TermRef<'_>) -> Self {
        let structures = term
            .tokens()
            .iter()
            .filter(|token| token.arity() > 0)
            .count();
        let mut heap = Heap::default();
        heap.cells.reserve_exact(term.tokens().len() + structures);
        let root = heap.load(term, &mut Scope::default());
        Self {
            cells: heap.cells.into(),
            root,
        }
    }
}

impl Template {
    /// The memory that it takes, in cells.
    pub(super) fn words(&self) -> usize {
        self.cells.len() + size_of::<Self>() / size_of::<Cell>()
    }
}

/// Numbers the variables of the heap in the order in which they are met.
#[derive(Default)]
pub(super) struct Numbering {
    /// The addresses of the first few, which are scanned faster than they are hashed.
    first: [Address; 16],
    later: FxHashMap<Address, Var>,
    count: usize,
}

impl Numbering {
    #[inline(always)]
    pub(super) fn of(&mut self, address: Address) -> Var {
        let known = self.first[..self.count.min(self.first.len())]
            .iter()
            .position(|&known| known == address);
        known.map_or_else(|| self.of_another(address), |number| Var(number as u32))
    }

    fn of_another(&mut self, address: Address) -> Var {
        let next = Var(self.count as u32);
        let var = match self.first.get_mut(self.count) {
            Some(place) => {
                *place = address;
                next
            }
            None => *self.later.entry(address).or_insert(next),
        };
        self.count += usize::from(var == next);
        var
    }
}

/// Short terms, the usual kind, are written out by recursion, with no search for cycles.
const SHORT_TERM: usize = 256;
/// Shared subterms can make a term's text exponentially longer than its cells.
const MAX_REPEATED_TOKENS: usize = 100_000;

impl Heap {
    /// Builds `term` on the heap.
    pub fn load(&mut self, term: TermRef<'_>, scope: &mut Scope) -> Cell {
        let root = self.new_variable();
        let Scope { variables, holes } = scope;
        let mut hole = self.top() - 1;
        for &token in term.tokens() {
            self.cells[hole as usize] = if let Some(var) = token.as_var() {
                if variables.len() <= var.index() {
                    variables.resize(var.index() + 1, None);
                }
                *variables[var.index()].get_or_insert(Cell::reference(hole))
            } else if token.arity() > 0 {
                let address = self.top();
                self.cells.push(Cell::of(token));
                for position in (1..=token.arity() as Address).rev() {
                    self.cells.push(Cell::NIL);
                    holes.push(address + position);
                }
                Cell::structure(address)
            } else {
                Cell::of(token)
            };
            hole = holes.pop().unwrap_or_default();
        }
        self.resolve(root)
    }

    /// Builds a copy of the template on the heap, with new variables.
    #[inline]
    pub fn instantiate(&mut self, template: &Template) -> Cell {
        let base = self.top();
        self.cells
            .extend(template.cells.iter().map(|cell| cell.moved(base)));
        template.root.moved(base)
    }

    /// A copy on the heap itself, with new variables.
    pub fn duplicate(&mut self, term: Cell) -> Cell {
        let base = self.top();
        self.cells.push(term);
        // Cheney's copying algorithm: each original is overwritten with a pointer to its copy.
        let mut scanned = base;
        while scanned < self.top() {
            let cell = self.resolve(self.at(scanned));
            self.cells[scanned as usize] = match (cell.as_reference(), cell.as_structure()) {
                (Some(variable), _) if variable < base => {
                    self.overwrite(variable, Cell::reference(scanned));
                    Cell::reference(scanned)
                }
                (_, Some(original)) if self.at(original).as_structure().is_some() => {
                    self.at(original)
                }
                (_, Some(original)) => {
                    let copy = Cell::structure(self.top());
                    self.cells.extend_from_within(
                        original as usize..=(original + self.at(original).arity()) as usize,
                    );
                    self.overwrite(original, copy);
                    copy
                }
                _ => cell,
            };
            scanned += 1;
        }
        self.work += (scanned - base) as usize;
        self.restore_overwritten();
        self.at(base)
    }

    /// Copies a term off the heap, so that it survives backtracking.
    pub fn detach(&mut self, term: Cell) -> Template {
        let before = self.mark();
        let base = self.top();
        let copy = self.duplicate(term);
        let lowered = |cell: Cell| cell.lowered(base);
        let template = Template {
            root: lowered(copy),
            cells: self.cells[base as usize..]
                .iter()
                .copied()
                .map(lowered)
                .collect(),
        };
        self.undo(before);
        template
    }

    /// The term as it stands, with its variables numbered in order of appearance. Where it is
    /// cyclic or far too long, the atom `...` stands for the rest.
    pub fn extract(&self, term: Cell) -> Term {
        let mut numbering = Numbering::default();
        self.extract_with(term, |address| numbering.of(address))
    }

    /// `literals` starts with the head, and `refinable` holds `Variable:Type` terms.
    pub fn extract_clause(
        &self,
        literals: impl IntoIterator<Item = Cell>,
        refinable: impl IntoIterator<Item = Cell>,
    ) -> TypedClause {
        let mut numbering = Numbering::default();
        let mut tokens = Vec::with_capacity(96);
        let mut extract = |term, tokens: &mut Vec<Token>| {
            self.extract_into(term, tokens, &mut |address| numbering.of(address));
        };
        literals
            .into_iter()
            .for_each(|literal| extract(literal, &mut tokens));
        let boundary = tokens.len();
        refinable
            .into_iter()
            .for_each(|typed| extract(typed, &mut tokens));
        TypedClause {
            clause: Clause::from_tokens(tokens[..boundary].into()),
            refinable: tokens[boundary..].into(),
        }
    }

    /// Like [`Self::extract`], with `number` to say which variable lives at an address.
    pub fn extract_with(&self, term: Cell, mut number: impl FnMut(Address) -> Var) -> Term {
        let mut tokens = Vec::with_capacity(32);
        self.extract_into(term, &mut tokens, &mut number);
        Term::from_iter(tokens)
    }

    #[inline]
    fn extract_into(
        &self,
        term: Cell,
        tokens: &mut Vec<Token>,
        number: &mut impl FnMut(Address) -> Var,
    ) {
        let start = tokens.len();
        if !self.extract_short(term, tokens, start + SHORT_TERM, number) {
            tokens.truncate(start);
            tokens.extend(self.extract_long(term, number).as_ref().tokens());
        }
    }

    /// Gives up when `tokens` is longer than `limit`.
    fn extract_short(
        &self,
        term: Cell,
        tokens: &mut Vec<Token>,
        limit: usize,
        number: &mut impl FnMut(Address) -> Var,
    ) -> bool {
        let term = self.resolve(term);
        tokens.push(self.token_of(term, number));
        if tokens.len() > limit {
            return false;
        }
        for &argument in self.argument_cells(term) {
            let argument = self.resolve(argument);
            if argument.as_structure().is_none() {
                tokens.push(self.token_of(argument, number));
            } else if !self.extract_short(argument, tokens, limit, number) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn token_of(&self, resolved: Cell, number: &mut impl FnMut(Address) -> Var) -> Token {
        resolved.as_reference().map_or_else(
            || self.root(resolved),
            |address| Token::var(number(address)),
        )
    }

    fn extract_long(&self, term: Cell, mut number: impl FnMut(Address) -> Var) -> Term {
        enum Visit {
            Enter(Cell),
            Leave(Cell),
        }
        let mut tokens = Vec::new();
        let mut pending = vec![Visit::Enter(term)];
        let mut enclosing = FxHashSet::default();
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Leave(cell) => _ = enclosing.remove(&cell),
                Visit::Enter(cell) => {
                    let cell = self.resolve(cell);
                    tokens.push(if let Some(address) = cell.as_reference() {
                        Token::var(number(address))
                    } else if cell.as_structure().is_none() {
                        self.root(cell)
                    } else if tokens.len() < self.cells.len() + MAX_REPEATED_TOKENS
                        && enclosing.insert(cell)
                    {
                        pending.push(Visit::Leave(cell));
                        pending.extend(
                            self.argument_cells(cell)
                                .iter()
                                .rev()
                                .copied()
                                .map(Visit::Enter),
                        );
                        self.root(cell)
                    } else {
                        Token::atom(symbol::ELLIPSIS)
                    });
                }
            }
        }
        Term::from_iter(tokens)
    }
}

/// Whether two terms unify once their variables are kept apart.
pub fn unifiable(left: TermRef<'_>, right: TermRef<'_>) -> bool {
    if left.root() != right.root() {
        return left.root().as_var().or(right.root().as_var()).is_some();
    }
    let mut heap = Heap::default();
    let left = heap.load(left, &mut Scope::default());
    let right = heap.load(right, &mut Scope::default());
    heap.unify(left, right)
}
