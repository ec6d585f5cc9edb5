//! Evaluation over 64-bit integers and floats. Overflow is an error, never a wrong number.

use std::cmp::Ordering;

use itertools::Itertools;

use super::{Exception, OVERFLOW, Outcome, natural};
use crate::logic::{Functor, Symbol, Token, TokenKind, symbol};
use crate::prolog::{Cell, Heap};

#[derive(Clone, Copy, Debug)]
enum Number {
    Integer(i64),
    Float(f64),
}
use Number::{Float, Integer};

type Evaluated = Result<Number, Exception>;

const ZERO_DIVISOR: Exception = Exception::Evaluation("zero_divisor");
const UNDEFINED: Exception = Exception::Evaluation("undefined");
/// A cyclic expression has no end, and a shared one can be exponentially long.
const MAX_OPERATIONS: usize = 1 << 20;

pub fn is(heap: &mut Heap, goal: Cell) -> Outcome {
    let [result, expression] = heap.arguments(goal);
    let value = evaluate(heap, expression)?;
    Ok(heap.unify_constant(result, value.cell()))
}

/// `None` if the expression has an unbound variable.
pub fn value_of(heap: &mut Heap, expression: Cell) -> Result<Option<Cell>, Exception> {
    match evaluate(heap, expression) {
        Err(Exception::Instantiation) => Ok(None),
        value => Ok(Some(value?.cell())),
    }
}

/// `'$value'(Expression, Value)`, which fails if the expression has an unbound variable.
pub fn value(heap: &mut Heap, goal: Cell) -> Outcome {
    let [expression, result] = heap.arguments(goal);
    Ok(value_of(heap, expression)?.is_some_and(|value| heap.unify(result, value)))
}

/// `'$bounds'(Variable, Low, High)`.
pub fn bounds(heap: &mut Heap, goal: Cell) -> Outcome {
    let [variable, low, high] = heap.arguments(goal);
    let [least, greatest] = heap.bounds_of(variable)?.map(Cell::integer);
    Ok(heap.unify(low, least) && heap.unify(high, greatest))
}

/// Evaluates and compares the two arguments. `None` if either is NaN.
#[inline]
pub fn compare(heap: &mut Heap, goal: Cell) -> Result<Option<Ordering>, Exception> {
    let [left, right] = heap.arguments(goal);
    Ok(evaluate(heap, left)?.compare(evaluate(heap, right)?))
}

pub fn succ(heap: &mut Heap, goal: Cell) -> Outcome {
    let [before, after] = heap.arguments(goal);
    if before.as_reference().is_some() {
        return Ok(natural(after)?
            .checked_sub(1)
            .is_some_and(|value| heap.unify(before, Cell::integer(value as i64))));
    }
    let value = (natural(before)? as i64).checked_add(1).ok_or(OVERFLOW)?;
    Ok(if after.as_reference().is_some() {
        heap.unify(after, Cell::integer(value))
    } else {
        natural(after)? as i64 == value
    })
}

#[inline(always)]
fn evaluate(heap: &mut Heap, expression: Cell) -> Evaluated {
    match expression.as_small_integer() {
        Some(value) => Ok(Integer(value)),
        None => evaluate_operation(heap, expression),
    }
}

/// One operation on two integers is the usual case, and needs no stack.
fn evaluate_operation(heap: &mut Heap, expression: Cell) -> Evaluated {
    if let Some(Functor { name, arity: 2 }) = heap.principal(expression).as_functor()
        && let [left, right] = heap.arguments(expression)
        && let Some(left) = left.as_small_integer()
        && let Some(right) = right.as_small_integer()
    {
        return match name {
            symbol::PLUS => Ok(Integer(left + right)),
            symbol::MINUS => Ok(Integer(left - right)),
            symbol::STAR => checked_integer(left.checked_mul(right)),
            _ => binary(name, Integer(left), Integer(right)),
        };
    }
    Number::of(heap.root(expression)).map_or_else(|| evaluate_nested(heap, expression), Ok)
}

#[inline(never)]
fn evaluate_nested(heap: &mut Heap, expression: Cell) -> Evaluated {
    enum Task {
        Evaluate(Cell),
        Apply(Functor),
    }
    let mut tasks = vec![Task::Evaluate(expression)];
    let mut values = Vec::new();
    for _ in 0..MAX_OPERATIONS {
        heap.work += 1;
        match tasks.pop() {
            None => return Ok(values[0]),
            Some(Task::Evaluate(term)) => {
                let term = heap.resolve(term);
                match heap.root(term).as_functor() {
                    Some(Functor::CONS) if heap.argument(term, 1) == Cell::NIL => {
                        let item = heap.argument(term, 0);
                        match heap.root(item).as_atom().and_then(character_code) {
                            Some(code) => values.push(code),
                            None => tasks.push(Task::Evaluate(item)),
                        }
                    }
                    Some(functor) if functor.arity > 2 => {
                        return Err(Exception::NotEvaluable(functor));
                    }
                    Some(functor) => {
                        tasks.push(Task::Apply(functor));
                        tasks.extend(
                            heap.argument_cells(term)
                                .iter()
                                .rev()
                                .copied()
                                .map(Task::Evaluate),
                        );
                    }
                    None => values.push(
                        leaf(heap.root(term)).ok_or(Exception::wrong_type("evaluable", term))?,
                    ),
                }
            }
            Some(Task::Apply(Functor { name, arity })) => {
                let first = values.len() - usize::from(arity);
                let value = match values[first..] {
                    [operand] => unary(name, operand),
                    [left, right] => binary(name, left, right),
                    _ => constant(name),
                };
                values.truncate(first);
                values.push(value?);
            }
        }
    }
    Err(Exception::Resource("expression_size"))
}

/// A number, or a string of one character.
fn leaf(token: Token) -> Option<Number> {
    match token.kind() {
        TokenKind::String(text) => character_code(text),
        _ => Number::of(token),
    }
}

fn character_code(text: Symbol) -> Option<Number> {
    text.as_str()
        .chars()
        .exactly_one()
        .ok()
        .map(|c| Integer(u32::from(c).into()))
}

fn constant(name: Symbol) -> Evaluated {
    Ok(match name.as_str() {
        "pi" => Float(std::f64::consts::PI),
        "e" => Float(std::f64::consts::E),
        "inf" | "infinite" => Float(f64::INFINITY),
        "nan" => Float(f64::NAN),
        "epsilon" => Float(f64::EPSILON),
        "max_integer" => Integer(i64::MAX),
        "min_integer" => Integer(i64::MIN),
        _ => return Err(Exception::NotEvaluable(Functor::new(name, 0))),
    })
}

fn unary(name: Symbol, operand: Number) -> Evaluated {
    let real = |function: fn(f64) -> f64| checked_float(function(operand.float()), &[operand]);
    let rounded = |round: fn(f64) -> f64| match operand {
        Integer(_) => Ok(operand),
        Float(value) if !value.is_finite() => Err(UNDEFINED),
        Float(value) => checked_integer((round(value) as i128).try_into().ok()),
    };
    match (name.as_str(), operand) {
        ("+", _) => Ok(operand),
        ("-", Integer(value)) => checked_integer(value.checked_neg()),
        ("-", Float(value)) => Ok(Float(-value)),
        ("abs", Integer(value)) => checked_integer(value.checked_abs()),
        ("abs", Float(value)) => Ok(Float(value.abs())),
        ("sign", Integer(value)) => Ok(Integer(value.signum())),
        ("sign", Float(value)) => Ok(Float(if value == 0.0 { value } else { value.signum() })),
        ("succ", _) => checked_integer(operand.integer()?.checked_add(1)),
        ("\\", _) => Ok(Integer(!operand.integer()?)),
        ("msb", _) => operand
            .integer()?
            .checked_ilog2()
            .map(|bit| Integer(bit.into()))
            .ok_or(UNDEFINED),
        ("integer" | "round", _) => rounded(f64::round),
        ("truncate", _) => rounded(f64::trunc),
        ("floor", _) => rounded(f64::floor),
        ("ceiling", _) => rounded(f64::ceil),
        ("float", _) => Ok(Float(operand.float())),
        ("float_integer_part", _) => real(f64::trunc),
        ("float_fractional_part", _) => real(f64::fract),
        ("log" | "log2" | "log10", _) if operand.float() <= 0.0 => Err(UNDEFINED),
        ("log", _) => real(f64::ln),
        ("log2", _) => real(f64::log2),
        ("log10", _) => real(f64::log10),
        ("exp", _) => real(f64::exp),
        ("sqrt", _) => real(f64::sqrt),
        ("sin", _) => real(f64::sin),
        ("cos", _) => real(f64::cos),
        ("tan", _) => real(f64::tan),
        ("asin", _) => real(f64::asin),
        ("acos", _) => real(f64::acos),
        ("sinh", _) => real(f64::sinh),
        ("cosh", _) => real(f64::cosh),
        ("tanh", _) => real(f64::tanh),
        ("atan", _) => real(f64::atan),
        _ => Err(Exception::NotEvaluable(Functor::new(name, 1))),
    }
}

fn binary(name: Symbol, left: Number, right: Number) -> Evaluated {
    let real = |function: fn(f64, f64) -> f64| {
        checked_float(function(left.float(), right.float()), &[left, right])
    };
    let either = |exact: fn(i64, i64) -> Option<i64>, inexact| match (left, right) {
        (Integer(left), Integer(right)) => checked_integer(exact(left, right)),
        _ => real(inexact),
    };
    let whole = |function: fn(i64, i64) -> Option<i64>| {
        checked_integer(function(left.integer()?, right.integer()?))
    };
    let dividing = |function: fn(i128, i128) -> i128| match (left.integer()?, right.integer()?) {
        (_, 0) => Err(ZERO_DIVISOR),
        (left, right) => checked_integer(function(left.into(), right.into()).try_into().ok()),
    };
    match (name.as_str(), left, right) {
        ("+", _, _) => either(i64::checked_add, |a, b| a + b),
        ("-", _, _) => either(i64::checked_sub, |a, b| a - b),
        ("*", _, _) => either(i64::checked_mul, |a, b| a * b),
        ("/", Integer(_), Integer(0)) => Err(ZERO_DIVISOR),
        ("/", _, _) if right.float() == 0.0 => Err(if left.float() == 0.0 {
            UNDEFINED
        } else {
            ZERO_DIVISOR
        }),
        ("/", Integer(a), Integer(b)) if a.wrapping_rem(b) == 0 => {
            checked_integer(a.checked_div(b))
        }
        ("/", _, _) => real(|a, b| a / b),
        ("//", _, _) => dividing(|a, b| a / b),
        ("rem", _, _) => dividing(|a, b| a % b),
        ("mod", _, _) => dividing(floored_remainder),
        ("div", _, _) => dividing(|a, b| (a - floored_remainder(a, b)) / b),
        ("min" | "max", Integer(_), Float(_)) if left.compare(right) == Some(Ordering::Equal) => {
            Ok(right)
        }
        ("min", _, _) => Ok(if left.compare(right).is_some_and(Ordering::is_gt) {
            right
        } else {
            left
        }),
        ("max", _, _) => Ok(if left.compare(right).is_some_and(Ordering::is_lt) {
            right
        } else {
            left
        }),
        ("**" | "^", _, _) if left.float() == 0.0 && right.float() < 0.0 => Err(ZERO_DIVISOR),
        ("**" | "^", Integer(base @ -1..=1), Integer(exponent)) if exponent != 0 => {
            Ok(Integer(if exponent % 2 == 0 { base.abs() } else { base }))
        }
        ("**" | "^", Integer(_), Integer(0..)) => {
            whole(|base, exponent| base.checked_pow(exponent.try_into().ok()?))
        }
        ("**" | "^", _, _) => real(f64::powf),
        ("/\\", _, _) => whole(|a, b| Some(a & b)),
        ("\\/", _, _) => whole(|a, b| Some(a | b)),
        ("xor", _, _) => whole(|a, b| Some(a ^ b)),
        ("<<", _, _) => whole(shift_left),
        (">>", _, _) => whole(|value, places| shift_left(value, places.saturating_neg())),
        ("gcd", _, _) => whole(gcd),
        ("lcm", _, _) => whole(|a, b| (a / gcd(a, b)?.max(1)).checked_mul(b)?.checked_abs()),
        ("atan" | "atan2", _, _) => real(f64::atan2),
        ("copysign", _, _) => real(f64::copysign),
        ("log", _, _) => real(|base, value| value.ln() / base.ln()),
        _ => Err(Exception::NotEvaluable(Functor::new(name, 2))),
    }
}

fn floored_remainder(dividend: i128, divisor: i128) -> i128 {
    (dividend % divisor + divisor) % divisor
}

fn shift_left(value: i64, places: i64) -> Option<i64> {
    let distance = places.unsigned_abs().min(64);
    (if places < 0 {
        i128::from(value) >> distance
    } else {
        i128::from(value) << distance
    })
    .try_into()
    .ok()
}

fn gcd(left: i64, right: i64) -> Option<i64> {
    let mut a = left.unsigned_abs();
    let mut b = right.unsigned_abs();
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.try_into().ok()
}

fn checked_integer(result: Option<i64>) -> Evaluated {
    result.map(Integer).ok_or(OVERFLOW)
}

/// A result may be infinite or not a number only if an operand already was.
fn checked_float(result: f64, operands: &[Number]) -> Evaluated {
    if result.is_nan() && !operands.iter().any(|operand| operand.float().is_nan()) {
        Err(UNDEFINED)
    } else if result.is_infinite() && operands.iter().all(|operand| operand.float().is_finite()) {
        Err(Exception::Evaluation("float_overflow"))
    } else {
        Ok(Float(result))
    }
}

impl Number {
    #[inline]
    fn of(token: Token) -> Option<Self> {
        match token.kind() {
            TokenKind::Integer(value) => Some(Integer(value)),
            TokenKind::Float(value) => Some(Float(value)),
            _ => None,
        }
    }

    fn cell(self) -> Cell {
        match self {
            Integer(value) => Cell::integer(value),
            Float(value) => Cell::of(Token::float(value)),
        }
    }

    fn float(self) -> f64 {
        match self {
            Integer(value) => value as f64,
            Float(value) => value,
        }
    }

    fn integer(self) -> Result<i64, Exception> {
        match self {
            Integer(value) => Ok(value),
            Float(_) => Err(Exception::Type("integer", self.cell())),
        }
    }

    fn compare(self, other: Self) -> Option<Ordering> {
        match (self, other) {
            (Integer(left), Integer(right)) => Some(left.cmp(&right)),
            _ => self.float().partial_cmp(&other.float()),
        }
    }
}
