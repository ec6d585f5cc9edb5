//! Taking terms apart and putting them together.

use std::cmp::Ordering;

use super::{Exception, Outcome, bound, integer, items, natural};
use crate::logic::{Functor, symbol};
use crate::prolog::{Cell, Heap, Scope, translate_grammar_rule};

/// Notes a cycle that is written out, as in `X = f(X)`. A full occurs check would cost as much as
/// the term is large.
pub fn unify(heap: &mut Heap, goal: Cell) -> Outcome {
    let [left, right] = heap.arguments(goal);
    let (variable, value) = if left.as_reference().is_some() {
        (left, right)
    } else {
        (right, left)
    };
    heap.has_made_cycle |=
        variable.as_reference().is_some() && heap.occurs_near(variable, value, 3);
    Ok(heap.unify(left, right))
}

pub fn not_unifiable(heap: &mut Heap, goal: Cell) -> Outcome {
    let [left, right] = heap.arguments(goal);
    let before = heap.mark();
    let unified = heap.unify(left, right) && heap.wake()?;
    heap.undo(before);
    Ok(!unified)
}

pub fn compare(heap: &mut Heap, goal: Cell) -> Outcome {
    let [order, left, right] = heap.arguments(goal);
    match heap.root(order).as_atom() {
        Some(symbol::LESS | symbol::EQUALS | symbol::GREATER) => {}
        Some(_) => return Err(Exception::Domain("order", order)),
        None if order.as_reference().is_none() => return Err(Exception::Type("atom", order)),
        None => {}
    }
    let found = match heap.compare(left, right) {
        Ordering::Less => symbol::LESS,
        Ordering::Equal => symbol::EQUALS,
        Ordering::Greater => symbol::GREATER,
    };
    Ok(heap.unify(order, Cell::atom(found)))
}

pub fn functor(heap: &mut Heap, goal: Cell) -> Outcome {
    let [term, name, arity] = heap.arguments(goal);
    if term.as_reference().is_none() {
        return Ok(heap.unify(name, name_of(heap, term))
            && heap.unify(arity, Cell::integer(heap.root(term).arity() as i64)));
    }
    let arity =
        u16::try_from(natural(arity)?).map_err(|_| Exception::Representation("max_arity"))?;
    let arguments: Vec<Cell> = (0..arity).map(|_| heap.new_variable()).collect();
    let built = assemble(heap, name, &arguments)?;
    Ok(heap.unify(term, built))
}

pub fn univ(heap: &mut Heap, goal: Cell) -> Outcome {
    let [term, list] = heap.arguments(goal);
    if term.as_reference().is_none() {
        let parts = [&[name_of(heap, term)], heap.argument_cells(term)].concat();
        let parts = heap.new_list(parts);
        return Ok(heap.unify(list, parts));
    }
    let parts = items(heap, list)?;
    let (&name, arguments) = parts
        .split_first()
        .ok_or(Exception::Domain("non_empty_list", list))?;
    let built = assemble(heap, name, arguments)?;
    Ok(heap.unify(term, built))
}

fn name_of(heap: &Heap, term: Cell) -> Cell {
    heap.root(term)
        .as_functor()
        .map_or(term, |functor| Cell::atom(functor.name))
}

fn assemble(heap: &mut Heap, name: Cell, arguments: &[Cell]) -> Result<Cell, Exception> {
    heap.work += arguments.len();
    match bound(name)?.as_functor() {
        _ if name.as_structure().is_some() => Err(Exception::Type("atomic", name)),
        _ if arguments.is_empty() => Ok(name),
        _ if arguments.len() > u16::MAX.into() => Err(Exception::Representation("max_arity")),
        Some(atom) => Ok(heap.new_structure(atom.name, arguments)),
        None => Err(Exception::Type("atom", name)),
    }
}

/// `arg/3` with its number known.
pub fn arg(heap: &mut Heap, goal: Cell) -> Outcome {
    let [number, term, argument] = heap.arguments(goal);
    term.as_structure()
        .ok_or(Exception::wrong_type("compound", term))?;
    let index = natural(number)?.checked_sub(1);
    let found = index.and_then(|index| heap.argument_cells(term).get(index).copied());
    Ok(found.is_some_and(|found| heap.unify(argument, found)))
}

/// `'$set_count'(Counter, Integer)` overwrites the integer that is the counter's first argument.
/// Backtracking does not undo it.
pub fn set_count(heap: &mut Heap, goal: Cell) -> Outcome {
    let [counter, count] = heap.arguments(goal);
    let address = counter.as_structure().ok_or(Exception::Instantiation)? + 1;
    integer(heap.at(address)).and(integer(count))?;
    heap.cells[address as usize] = count;
    Ok(true)
}

/// `'$existential'(Quantified, Variable, Goal)` takes `Variable ^ Goal` apart, in any module.
pub fn existential(heap: &mut Heap, goal: Cell) -> Outcome {
    let [quantified, variable, inner] = heap.arguments(goal);
    let parts = heap.split(heap.unqualified(quantified), Functor::new(symbol::CARET, 2));
    Ok(parts.is_some_and(|[left, right]| heap.unify(variable, left) && heap.unify(inner, right)))
}

pub fn copy_term(heap: &mut Heap, goal: Cell) -> Outcome {
    let [original, copy] = heap.arguments(goal);
    heap.check_copy(original)?;
    let fresh = heap.duplicate(original);
    Ok(heap.unify(copy, fresh))
}

pub fn term_variables(heap: &mut Heap, goal: Cell) -> Outcome {
    let [term, list] = heap.arguments(goal);
    let variables = heap.variables(term);
    let variables = heap.new_list(variables);
    Ok(heap.unify(list, variables))
}

/// `'$grammar_body'(Body, Before, After, Goal)`. It translates the rule `call(Body) --> Body`,
/// whose head then links the clause's variables to the body's.
pub fn grammar_body(heap: &mut Heap, goal: Cell) -> Outcome {
    let [body, before, after, translated] = heap.arguments(goal);
    let head = heap.new_structure(symbol::CALL, &[bound(body)?]);
    let rule = heap.new_structure(symbol::GRAMMAR_ARROW, &[head, body]);
    let clause = translate_grammar_rule(heap.extract(rule).as_ref())
        .ok_or(Exception::Type("callable", body))?;
    heap.work += 4 * clause.as_ref().tokens().len();
    let clause = heap.load(clause.as_ref(), &mut Scope::default());
    let head = heap.new_structure(symbol::CALL, &[body, before, after]);
    let wanted = heap.new_structure(symbol::NECK, &[head, translated]);
    Ok(heap.unify(clause, wanted))
}
