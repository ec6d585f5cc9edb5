//! SWI-Prolog's rules `Head, Guard => Body` as ordinary clauses.

use itertools::Itertools;

use crate::logic::{Functor, Symbol, Term, TermRef, Token, symbol};

/// The clause for one rule, and the clause that has to follow all the rules of its predicate.
///
/// A rule matches a goal only if that binds nothing in the goal, and it commits once its guard
/// holds. A goal that no rule matches is an error.
pub fn translate_single_sided(rule: TermRef<'_>) -> Option<[Term; 2]> {
    let (left, body) = rule.split(Functor::new(symbol::SINGLE_SIDED, 2))?;
    let (head, guard) = left
        .split(Functor::COMMA)
        .map_or((left, None), |(head, guard)| (head, Some(guard)));
    let unused = rule.next_variable();
    let goal = Term::most_general(head.functor()?.token(), unused.0 + 1);
    let term = |name, arguments: &[&Term]| {
        Term::compound(Symbol::new(name), arguments.iter().map(|it| it.as_ref()))
    };
    // A guard that starts with `Argument = Pattern` is a part of the match.
    let is_pattern = |goal: &&TermRef<'_>| {
        goal.split(Functor::EQUALS).is_some_and(|(left, right)| {
            let is_argument =
                |it: TermRef<'_>| it.root().as_var().is_some() && head.arguments().contains(&it);
            is_argument(left) && right.root().as_var().is_none()
                || is_argument(right) && left.root().as_var().is_none()
        })
    };
    let guards = guard.map_or(Vec::new(), |it| it.operands(Functor::COMMA));
    let (patterns, tests) = guards.split_at(guards.iter().take_while(is_pattern).count());
    let head = head.to_term();
    let matching = ["subsumes_term", "="].map(|name| term(name, &[&head, &goal]));
    let before_body = (patterns.iter().map(|it| it.to_term()))
        .chain(matching)
        .chain(tests.iter().map(|it| it.to_term()))
        .chain([term("!", &[])]);
    let body = before_body.rfold(body.to_term(), |rest, first| term(",", &[&first, &rest]));

    let error = term("existence_error", &[&term("matching_rule", &[]), &goal]);
    let ball = term("error", &[&error, &Token::var(unused).into()]);
    Some([body, term("throw", &[&ball])].map(|body| term(":-", &[&goal, &body])))
}
