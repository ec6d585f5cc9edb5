//! The arithmetic constraints of `library(clpfd)`, read from their goals as far as they are bound.

use std::ops::RangeInclusive;

use crate::logic::{Functor, symbol};
use crate::prolog::builtins::{Exception, OVERFLOW, integer, value_of};
use crate::prolog::{Cell, Heap};

/// Expressions and domains are read by recursion, and may be cyclic.
const MAX_PARTS: usize = 1_000;

/// Integers are widened, so that these can stand for `inf` and `sup`.
pub type Bound = i128;
pub const INFIMUM: Bound = Bound::MIN;
pub const SUPREMUM: Bound = Bound::MAX;

pub enum Constraint {
    /// The term lies in one of the intervals.
    In(Cell, Vec<RangeInclusive<Bound>>),
    Zero(Sum),
    NotZero(Sum),
    AtMostZero(Sum),
    /// It has these variables, and can't be worked on until more of them are bound.
    NonLinear(Vec<Cell>),
}

/// A constant plus multiples of distinct variables.
#[derive(Clone, Default)]
pub struct Sum {
    pub terms: Vec<(Cell, i64)>,
    pub constant: i64,
}

impl Constraint {
    pub fn read(heap: &mut Heap, goal: Cell) -> Result<Self, Exception> {
        let Some(Functor { name, arity: 2 }) = heap.root(goal).as_functor() else {
            return Err(Exception::wrong_type("constraint", goal));
        };
        let [left, right] = heap.arguments(goal);
        let mut reader = Reader {
            heap,
            parts_left: MAX_PARTS,
        };
        let (sign, slack, constraint): (i64, i64, fn(Sum) -> Self) = match name.as_str() {
            "in" => return Ok(Self::In(left, reader.domain(right)?)),
            "#=" => (1, 0, Self::Zero),
            "#\\=" => (1, 0, Self::NotZero),
            "#=<" => (1, 0, Self::AtMostZero),
            "#<" => (1, 1, Self::AtMostZero),
            "#>=" => (-1, 0, Self::AtMostZero),
            "#>" => (-1, 1, Self::AtMostZero),
            _ => return Err(Exception::Domain("constraint", goal)),
        };
        Ok(match reader.sum(left)?.zip(reader.sum(right)?) {
            Some((left, right)) => {
                constraint(Sum::of(slack).plus(sign, &left)?.plus(-sign, &right)?)
            }
            None => Self::NonLinear(heap.variables(goal)),
        })
    }

    pub fn is_linear(&self) -> bool {
        !matches!(self, Self::NonLinear(_))
    }

    pub fn variables(&self) -> Vec<Cell> {
        match self {
            Self::In(variable, _) => vec![*variable],
            Self::NonLinear(variables) => variables.clone(),
            Self::Zero(sum) | Self::NotZero(sum) | Self::AtMostZero(sum) => {
                sum.terms.iter().map(|&(variable, _)| variable).collect()
            }
        }
    }

    /// Whether it holds, or `None` if it has to wait. An equation in one unknown is solved, and
    /// `X #= Y` unifies.
    pub fn decide(&self, heap: &mut Heap) -> Result<Option<bool>, Exception> {
        Ok(Some(match self {
            Self::In(term, domain) if term.as_reference().is_none() => {
                let value = integer(*term)?.into();
                domain.iter().any(|interval| interval.contains(&value))
            }
            Self::Zero(sum) if sum.terms.is_empty() => sum.constant == 0,
            Self::NotZero(sum) if sum.terms.is_empty() => sum.constant != 0,
            Self::AtMostZero(sum) if sum.terms.is_empty() => sum.constant <= 0,
            Self::Zero(sum) if sum.terms.len() == 1 => match sum.root() {
                Some((variable, value)) => {
                    let value = value.try_into().map_err(|_| OVERFLOW)?;
                    heap.unify(variable, Cell::integer(value))
                }
                None => false,
            },
            Self::Zero(Sum { terms, constant: 0 }) => match terms[..] {
                [(left, 1), (right, -1)] | [(left, -1), (right, 1)] => heap.unify(left, right),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }
}

impl Sum {
    fn of(constant: i64) -> Self {
        Self {
            terms: Vec::new(),
            constant,
        }
    }

    /// This sum plus `factor` times another.
    pub fn plus(mut self, factor: i64, other: &Self) -> Result<Self, Exception> {
        let add = |ours: i64, theirs: i64| {
            let product = factor.checked_mul(theirs);
            product.and_then(|it| it.checked_add(ours)).ok_or(OVERFLOW)
        };
        self.constant = add(self.constant, other.constant)?;
        for &(variable, coefficient) in &other.terms {
            match self.terms.iter_mut().find(|(ours, _)| *ours == variable) {
                Some((_, ours)) => *ours = add(*ours, coefficient)?,
                None => self.terms.push((variable, add(0, coefficient)?)),
            }
        }
        self.terms.retain(|&(_, coefficient)| coefficient != 0);
        Ok(self)
    }

    /// Its only variable and the whole number at which the sum is zero, if there are such.
    pub fn root(&self) -> Option<(Cell, Bound)> {
        let [(variable, coefficient)] = self.terms[..] else {
            return None;
        };
        let [constant, coefficient] = [self.constant, coefficient].map(Bound::from);
        (constant % coefficient == 0).then_some((variable, -constant / coefficient))
    }
}

struct Reader<'a> {
    heap: &'a mut Heap,
    parts_left: usize,
}

impl Reader<'_> {
    fn count_part(&mut self) -> Result<(), Exception> {
        self.heap.work += 2;
        let left = self.parts_left.checked_sub(1);
        self.parts_left = left.ok_or(Exception::Resource("expression_size"))?;
        Ok(())
    }

    /// `None` if the expression is not linear in its variables.
    fn sum(&mut self, expression: Cell) -> Result<Option<Sum>, Exception> {
        self.count_part()?;
        if expression.as_reference().is_some() {
            return Ok(Some(Sum {
                terms: vec![(expression, 1)],
                constant: 0,
            }));
        }
        let functor = self.heap.root(expression).as_functor();
        match functor.map(|it| (it.name, it.arity)) {
            // These only mark a variable as an integer.
            Some((mark, 1)) if matches!(mark.as_str(), "#" | "?") => {
                self.sum(self.heap.argument(expression, 0))
            }
            Some((symbol::MINUS, 1)) => {
                let operand = self.sum(self.heap.argument(expression, 0))?;
                operand.map(|it| Sum::default().plus(-1, &it)).transpose()
            }
            Some((name @ (symbol::PLUS | symbol::MINUS | symbol::STAR), 2)) => {
                let [left, right] = self.heap.arguments(expression);
                let Some((left, right)) = self.sum(left)?.zip(self.sum(right)?) else {
                    return Ok(None);
                };
                Ok(Some(match name {
                    symbol::PLUS => left.plus(1, &right)?,
                    symbol::MINUS => left.plus(-1, &right)?,
                    _ if left.terms.is_empty() => Sum::default().plus(left.constant, &right)?,
                    _ if right.terms.is_empty() => Sum::default().plus(right.constant, &left)?,
                    _ => return Ok(None),
                }))
            }
            _ => value_of(self.heap, expression)?
                .map(|value| integer(value).map(Sum::of))
                .transpose(),
        }
    }

    /// Reads `Low..High`, an integer, or a union of domains with `\/`.
    fn domain(&mut self, domain: Cell) -> Result<Vec<RangeInclusive<Bound>>, Exception> {
        self.count_part()?;
        let name = |term: Cell| {
            let functor = self.heap.root(term).as_functor();
            functor.map(|it| (it.name.as_str(), it.arity))
        };
        let bound = |term: Cell| match name(term) {
            Some(("inf", 0)) => Ok(INFIMUM),
            Some(("sup", 0)) => Ok(SUPREMUM),
            _ => integer(term).map(Bound::from),
        };
        match name(domain) {
            Some(("\\/", 2)) => {
                let [left, right] = self.heap.arguments(domain);
                Ok([self.domain(left)?, self.domain(right)?].concat())
            }
            Some(("..", 2)) => {
                let [low, high] = self.heap.arguments(domain);
                Ok(vec![bound(low)?..=bound(high)?])
            }
            _ => Ok(vec![bound(domain)?..=bound(domain)?]),
        }
    }
}
