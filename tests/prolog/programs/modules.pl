% Modules, single-sided rules and clauses as data.
:- module(garden, [grows/1, op(700, xfx, likes)]).
:- dynamic user:wilted/1.

user:portray(_) :- fail.
user:(sown(X) :- garden:grows(X)).
user:herb --> [mint].
grows(bean).  grows(leek).
bean likes sun.
height(bean, 9).  height(leek, 3).  height(kale, 3).

sign(X, S), X < 0 => S = minus.
sign(0, S) => S = zero.
sign(X, S), X > 0 => S = plus.
shape(f(_), S) => S = f.
shape(_, S) => S = other.
only(a) => true.

peano(0).
peano(s(N)) :- peano(N).
loops :- loops.
first(X) :- grows(X), !.
first(none).

solve(true) :- !.
solve((A, B)) :- !, solve(A), solve(B).
solve(G) :- clause(G, Body), solve(Body).

holds(qualified_clause) :- user:sown(leek), lists:member(a, [a]), \+ user:wilted(_), user:phrase(herb, [mint]).
holds(qualified_setof) :- setof(P, garden:(H^height(P, H)), [bean,kale,leek]), bagof(P, H^(garden:height(P, H)), [_,_,_]).
holds(own_operator) :- term_to_atom(bean likes X, 'bean likes sun'), X == sun, term_to_atom(a likes b, 'a likes b').
holds(guards) :- sign(-1, minus), sign(0, zero), sign(2, plus), findall(S, sign(-1, S), [minus]).
holds(no_binding_by_head) :- shape(X, other), var(X), shape(f(1), f).
holds(no_matching_rule) :- catch(only(b), error(existence_error(matching_rule, _), _), true).
holds(facts) :- findall(X-B, clause(grows(X), B), [bean-true, leek-true]), \+ clause(absent(_), _).
holds(rules) :- clause(first(X), (grows(Y), !)), X == Y, solve(peano(s(s(0)))).
holds(private) :- catch(clause(atom(_), _), error(permission_error(_, _, _), _), true).
holds(predicates) :- current_predicate(height/N), N == 2, \+ current_predicate(absent/_), current_predicate(first, first(_)).
holds(depth) :- call_with_depth_limit(peano(s(s(0))), 9, 3), call_with_depth_limit(loops, 9, depth_limit_exceeded).
holds(depth_of_each) :- findall(D, call_with_depth_limit(peano(_), 3, D), [1,2,3,depth_limit_exceeded]).
holds(depth_and_cut) :- findall(X, call_with_depth_limit(first(X), 9, _), [bean]), \+ call_with_depth_limit(grows(oak), 9, _).
holds(depth_under_negation) :- call_with_depth_limit(\+ loops, 9, D), D > 9.
holds(templates) :-
    aggregate_all(r(count, sum(H), max(H, P), set(H)), height(P, H), r(3, 15, max(9, bean), [3,9])),
    aggregate_all(min(H)-max(H), height(_, H), 3-9), \+ aggregate_all(r(count, max(_)), fail, _).
holds(discriminators) :- aggregate_all(count, H, height(_, H), 2), aggregate_all(sum(H), P, height(P, H), 15).
holds(foreach) :- foreach(grows(P), height(P, _Any) ; true), foreach(member(X, [1,1]), Y = X), Y == 1, \+ foreach(grows(P), _Q = P).
holds(call_nth) :- findall(P-N, call_nth(grows(P), N), [bean-1, leek-2]), call_nth(grows(Q), 2), Q == leek.
holds(own_error) :- catch(_ is 1 / 0, error(evaluation_error(_), _), true), \+ catch(atom_length(_, _), _, fail).

undecided(missing_predicate) :- catch(sumlist([1], _), _, fail), catch(tab(0), _, fail), catch(nb_setval(k, 1), _, fail).
undecided(overflow) :- catch(_ is 2 ** 70, _, fail).
undecided(long_number) :- catch(atom_number('99999999999999999999', _), _, fail).
undecided(missing_function) :- catch(_ is erf(1), _, fail).
undecided(missing_format) :- catch(format(atom(_), '~2f', [1.0]), _, fail).
undecided(library_clause) :- append([], [], _), catch(clause(append(_, _, _), _), _, fail).

growth(X, Kind), X = leaf(_) => Kind = leaf.
growth(_, Kind) => Kind = other.
user:sprouts(X), X > 0 => true.
user:bud --> [bud].
stem --> user:bud, [stem].
holds(guard_as_pattern) :- growth(_, other), growth(leaf(1), leaf), sprouts(1).
holds(qualified_nonterminal) :- phrase(user:bud, [bud]), phrase(stem, [bud, stem]).
holds(whole_term) :- term_to_atom((a :- b, c), Atom), Atom == 'a:-b,c'.
holds(no_limit) :- limit(infinite, true).

undecided(system_predicate) :- current_predicate(atom_length/2).
undecided(huge_number) :- atom_number('0xFFFFFFFFFFFFFFFFFF', _).
undecided(rational) :- catch(term_to_atom(_, 'f(1r3)'), _, fail).
