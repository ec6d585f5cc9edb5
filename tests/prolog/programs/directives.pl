% Clauses that directives compute as the file loads.
:- dynamic seen/1, twice/2, counter/1, closed/2, kept/1, tried/1, rule/1.
seed(a).  seed(b).
link(1, 2).  link(2, 3).  link(3, 4).
counter(0).
kept(1).  kept(2).  kept(3).

:- forall(seed(X), assertz(seen(X))).
:- X = 2, Y is X * 2, asserta(twice(X, Y)).
:- seed(X), assertz(tried(X)), fail ; true.
:- maplist(assertz, [listed(1), listed(2)]).
:- user:assertz(user:qualified(1)).
:- forall((kept(X), X > 1), retract(kept(X))).
:- G = seed(X), assertz((rule(X) :- G, !)).

count :- retract(counter(N)), M is N + 1, assertz(counter(M)).
:- forall(seed(_), count).

close :- ( link(X, Y) ; closed(X, Z), link(Z, Y) ), \+ closed(X, Y), !, assertz(closed(X, Y)), close.
close.
:- close.

holds(forall) :- findall(X, seen(X), [a,b]).
holds(shared_variables) :- findall(X-Y, twice(X, Y), [2-4]).
holds(failure_driven_loop) :- findall(X, tried(X), [a,b]).
holds(closure) :- listed(2), qualified(1).
holds(retraction) :- findall(X, kept(X), [1]).
holds(rule) :- findall(X, rule(X), [a]).
holds(counter) :- findall(N, counter(N), [2]).
holds(fixed_point) :- aggregate_all(count, closed(_, _), 6).

:- dynamic made/1.
for_each(Generator, Action) :- forall(Generator, Action).
make(X) :- assertz(made(X)).
run(Goal) :- call(Goal).
:- for_each(member(X, [1]), assertz(made(X))).
:- run(make(2)).
:- Goal =.. [assertz, made(3)], Goal.
:- retract(made(9)), assertz(made(4)).
:- if(\+ catch(no_such_thing, _, fail)).
made(5).
:- endif.
holds(through_meta_calls) :- findall(X, made(X), [1,2,3,5]).

:- dynamic passed/1, mixed/1, guarded/1.
pass(X) :- assertz(passed(X)).
pass(X, X) :- pass(X).
:- maplist(user:pass, [1]).
:- maplist(maplist(pass), [[2]]).
:- maplist(call, [pass(3)]).
:- convlist(pass, [4], _).
:- distinct(pass(5)).
:- setup_call_cleanup(true, pass(6), true).
:- use_module(library(lists)), forall(member(X, [7]), pass(X)).
holds(through_closures) :- findall(X, passed(X), [1,2,3,4,5,6,7]).

mixed(X) :- X > 0.
mixed(0).
:- retract(mixed(0)).
holds(a_fact_is_retracted_and_not_a_rule) :- mixed(5), \+ mixed(0).

:- current_prolog_flag(dialect, yap), assertz(guarded(1)).
:- use_module(library(lists)), seed(c), assertz(guarded(2)).
:- set_random(seed(1)), assertz(guarded(3)).
holds(guards) :- findall(X, guarded(X), [3]).

sided(a) => true.
undecided(single_sided_rules_as_data) :- clause(sided(a), true).
undecided(long_numerals) :- catch(atom_number('1_000_000_000_000_000_000_000', _), _, fail).
