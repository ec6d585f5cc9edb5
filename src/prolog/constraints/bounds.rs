//! Narrowing: the least and the greatest value that the constraints leave to each variable.

use std::ops::RangeInclusive;

use super::linear::{Bound, Constraint, INFIMUM, SUPREMUM, Sum};
use crate::logic::FxIndexMap;
use crate::prolog::builtins::{Exception, Outcome};
use crate::prolog::{Cell, Heap};

/// `X #< Y, Y #< X` narrows by one in each round, which could take very long.
const MAX_ROUNDS: usize = 100;

/// The bounds of every variable that has an arithmetic constraint.
#[derive(Clone, Default, PartialEq)]
struct Bounds(FxIndexMap<Cell, RangeInclusive<Bound>>);

impl Heap {
    /// Binds each variable that has only one value left. False if some variable has none.
    pub(super) fn narrow(&mut self) -> Outcome {
        let bounds = Bounds::of(self)?;
        Ok(bounds
            .0
            .iter()
            .all(|(&variable, range)| match finite(range) {
                _ if range.is_empty() => false,
                Some([low, high]) if low == high => self.unify(variable, Cell::integer(low)),
                _ => true,
            }))
    }

    /// The least and the greatest value of a variable, for labelling it.
    pub(in crate::prolog) fn bounds_of(&mut self, variable: Cell) -> Result<[i64; 2], Exception> {
        let bounds = Bounds::of(self)?;
        bounds
            .0
            .get(&variable)
            .and_then(finite)
            .ok_or_else(unbounded)
    }

    /// A variable with its bounds, for as long as any has an arithmetic constraint.
    pub(in crate::prolog) fn next_to_label(
        &mut self,
    ) -> Result<Option<(Cell, [i64; 2])>, Exception> {
        let Bounds(bounds) = Bounds::of(self)?;
        if bounds.is_empty() {
            return Ok(None);
        }
        let bounded = |(&variable, range)| Some((variable, finite(range)?));
        bounds
            .iter()
            .find_map(bounded)
            .map(Some)
            .ok_or_else(unbounded)
    }

    /// The variable with the narrowest bounds, and those of its values that are nearest to zero.
    pub(super) fn values_to_try(&mut self) -> Result<Option<(Cell, Vec<i64>)>, Exception> {
        const MOST: Bound = 20;
        let Bounds(bounds) = Bounds::of(self)?;
        let narrowest = bounds
            .into_iter()
            .min_by_key(|(_, it)| it.end().saturating_sub(*it.start()));
        Ok(narrowest.map(|(variable, range)| {
            let first = (*range.start()).max(0).min(*range.end());
            let around = (0..MOST)
                .flat_map(|step| [first.saturating_add(step), first.saturating_sub(step + 1)]);
            let values = around.filter(|it| range.contains(it));
            (
                variable,
                values.filter_map(|it| it.try_into().ok()).collect(),
            )
        }))
    }
}

fn unbounded() -> Exception {
    Exception::lacking("a solver for constraints on an unbounded variable")
}

fn finite(range: &RangeInclusive<Bound>) -> Option<[i64; 2]> {
    let [low, high] = [*range.start(), *range.end()].map(i64::try_from);
    Some([low.ok()?, high.ok()?])
}

impl Bounds {
    fn of(heap: &mut Heap) -> Result<Self, Exception> {
        let constraints = heap.arithmetic_constraints(0)?;
        let variables = constraints.iter().flat_map(Constraint::variables);
        let mut bounds = Self(variables.map(|it| (it, INFIMUM..=SUPREMUM)).collect());
        for _ in 0..MAX_ROUNDS {
            let before = bounds.clone();
            heap.work += 4 * constraints.len();
            for constraint in &constraints {
                bounds.narrow_by(constraint)?;
            }
            if bounds == before || bounds.0.values().any(RangeInclusive::is_empty) {
                break;
            }
        }
        Ok(bounds)
    }

    fn narrow_by(&mut self, constraint: &Constraint) -> Result<(), Exception> {
        match constraint {
            Constraint::In(variable, domain) => self.restrict(*variable, domain),
            Constraint::AtMostZero(sum) => self.keep_below_zero(sum),
            Constraint::Zero(sum) => {
                self.keep_below_zero(sum);
                self.keep_below_zero(&Sum::default().plus(-1, sum)?);
            }
            Constraint::NotZero(sum) => {
                if let Some((variable, value)) = sum.root() {
                    self.restrict(variable, &[INFIMUM..=value - 1, value + 1..=SUPREMUM]);
                }
            }
            Constraint::NonLinear(_) => {}
        }
        Ok(())
    }

    fn restrict(&mut self, variable: Cell, domain: &[RangeInclusive<Bound>]) {
        let range = &mut self.0[&variable];
        let overlaps = domain
            .iter()
            .map(|it| (*it.start().max(range.start()), *it.end().min(range.end())))
            .filter(|(low, high)| low <= high);
        let (low, high) = overlaps.fold((SUPREMUM, INFIMUM), |hull, (low, high)| {
            (hull.0.min(low), hull.1.max(high))
        });
        *range = low..=high;
    }

    /// Each term of a sum that is at most zero can be no larger than the rest allow at their least.
    fn keep_below_zero(&mut self, sum: &Sum) {
        for &(variable, coefficient) in &sum.terms {
            let mut others = sum.terms.iter().filter(|&&(other, _)| other != variable);
            let rest = others.try_fold(Bound::from(sum.constant), |rest, &term| {
                rest.checked_add(self.least(term)?)
            });
            let Some(room) = rest.and_then(Bound::checked_neg) else {
                continue;
            };
            let most = room.div_euclid(Bound::from(coefficient).abs());
            let allowed = match coefficient > 0 {
                true => INFIMUM..=most,
                false => -most..=SUPREMUM,
            };
            self.restrict(variable, &[allowed]);
        }
    }

    /// The least value of a multiple of a variable, if it has one.
    fn least(&self, (variable, coefficient): (Cell, i64)) -> Option<Bound> {
        let range = &self.0[&variable];
        let bound = match coefficient > 0 {
            true => range.start(),
            false => range.end(),
        };
        Some(Bound::from(i64::try_from(*bound).ok()?) * Bound::from(coefficient))
    }
}
