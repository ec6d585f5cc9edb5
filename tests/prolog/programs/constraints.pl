% Goals that wait.
:- use_module(library(clpfd)).

parent(p, a).  parent(p, b).  parent(q, c).
sibling(X, Y) :- dif(X, Y), parent(P, X), parent(P, Y).
not_a(X) :- dif(X, a).
pick(a, first) :- !.
pick(_, second).
factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).
queens(Qs) :- length(Qs, 5), Qs ins 1..5, safe(Qs), label(Qs).
safe([]).
safe([Q|Qs]) :- foldl(apart(Q), Qs, 1, _), safe(Qs).
apart(Q, R, D, E) :- Q #\= R, abs(Q - R) #\= D, E is D + 1.

holds(dif_first) :- findall(X-Y, sibling(X, Y), [a-b, b-a]).
holds(dif_of_structures) :- dif(f(X, Y), f(1, 2)), X = 1, \+ Y = 2, Y = 3.
holds(dif_and_aliasing) :- dif(X, Y), \+ X = Y, X \= Y, X = Z, \+ Z = Y.
holds(dif_before_cut) :- not_a(X), pick(X, Which), Which == second.
holds(dif_in_condition) :- not_a(X), ( X = a -> fail ; true ).
holds(dif_is_undone) :- ( not_a(X), fail ; X = a ).
holds(dif_before_error) :- \+ ( dif(X, 0), X = 0, _ is 1 / X ).
holds(foreach_with_dif) :- foreach(member(X, [1,2]), dif(X, Y)), \+ Y = 2, Y = 3.
holds(domain) :- findall(X, (X in 1..3 \/ 7, X #\= 2, label([X])), [1,3,7]).
holds(comparison_first) :- X #> 2, X in 1..3, X == 3.
holds(domains) :- [X,Y] ins 0..1, X #< Y, X == 0, Y == 1.
holds(empty_domain) :- \+ ( X #> 3, X #< 2 ), \+ ( Y in 1..2, Y = 5 ).
holds(domain_and_cut) :- once(X in 1..3), X = 2.
holds(endless_domain) :- X in 0..sup, X #< 3, findall(Y, (Y in inf..2, Y #> 0, indomain(Y)), [1,2]), X = 1.
holds(equation_waits) :- X #= 2 * Y + 1, Y = 4, X == 9, A + A #= 6, A == 3.
holds(recursion) :- factorial(10, 3628800), once(factorial(N, 120)), N == 5.
holds(labelling) :- once((X in 1..3, labeling([down], [X]))), X == 3, once((Y in 1..9, labeling([max(Y mod 5)], [Y]))), Y == 4.
holds(sum) :- findall(Vs, (Vs = [_,_], Vs ins 1..3, all_different(Vs), sum(Vs, #=, 4), label(Vs)), [[1,3], [3,1]]).
holds(queens) :- aggregate_all(count, queens(_), 10).
holds(equation_unifies) :- X #= Y, X == Y.
holds(cut_past_solvable) :- once(( [X,Y] ins 1..9, X * Y #= 12 )), X = 3, Y == 4.
holds(aliasing_in_condition) :- [X,Y] ins 1..3, X #\= Y, ( X #= Y -> fail ; true ).
holds(first_fail) :- X in 1..5, Y in 1..2, X #\= Y, once(labeling([ff], [X,Y])), X == 2.
holds(undecided_by_dif) :- not_a(X), \+ ?=(X, a).

undecided(pigeonhole) :- Xs = [_,_,_], Xs ins 1..2, \+ all_distinct(Xs).
undecided(slow_narrowing) :- \+ ( X in 0..1000, Y in 0..1000, X #> Y, Y #> X ).
undecided(thrown) :- \+ ( not_a(X), catch(throw(ball(X)), ball(Y), true), Y = a ).
undecided(unbounded) :- _ #> 3.
undecided(copy) :- \+ ( findall(X, not_a(X), [Y]), Y = a ).
undecided(cut_past_product) :- \+ ( X in 1..3, X * X #= 5 ).
holds(marked_variable) :- X #= #(Y) + 1, Y = 1, X == 2.
undecided(weak_propagation) :- catch((X in 1..9, X mod 5 #= 0, X > 2), _, fail).
holds(error_after_waiting) :- dif(_, a), X #= Y + 1, Y = 1, \+ catch(X is _ + 1, _, fail).
