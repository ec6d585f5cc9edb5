% Tabled predicates.
:- table reach/2, right/2, (even/1, odd/1), fib/2, risky/1.
:- table cheapest(_, _, min).
:- table sum//0 as variant.

link(a, b).  link(b, c).  link(c, a).  link(c, d).  link(e, e).
reach(X, Y) :- reach(X, Z), link(Z, Y).
reach(X, Y) :- link(X, Y).
right(X, Y) :- link(X, Z), right(Z, Y).
right(X, Y) :- link(X, Y).
even(0).
even(N) :- odd(M), M < 6, N is M + 1.
odd(N) :- even(M), N is M + 1.
fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.
road(a, b, 5).  road(a, c, 1).  road(c, b, 1).  road(b, a, 1).
cheapest(X, Y, C) :- road(X, Y, C).
cheapest(X, Y, C) :- cheapest(X, Z, A), road(Z, Y, B), C is A + B.
sum --> sum, [+, 1].
sum --> [1].
risky(1).
risky(2) :- throw(oops).

holds(left_recursion) :- setof(Y, reach(a, Y), [a,b,c,d]), \+ reach(d, _), \+ reach(a, e).
holds(right_recursion) :- forall(link(X, _), ( setof(Y, right(X, Y), Ys), setof(Y, reach(X, Y), Ys) )).
holds(each_answer_once) :- aggregate_all(count, reach(_, _), 13), aggregate_all(count, right(_, _), 13).
holds(mutual_recursion) :- setof(N, even(N), [0,2,4,6]), setof(N, odd(N), [1,3,5,7]).
holds(shared_subgoals) :- fib(80, 23416728348467685).
holds(moded) :- findall(C, cheapest(a, b, C), [2]), cheapest(a, a, D), D == 3.
holds(grammar) :- phrase(sum, [1,+,1,+,1]), \+ phrase(sum, [1,+]).
holds(exception) :- catch(risky(_), oops, true), reach(a, d).

:- table dots/1.
dots('...').
holds(ellipsis) :- dots(X), X == '...'.

:- table wins/1, first_step/2, cut_step/2, onward/2, dead_end/1.
move(a, b).  move(b, a).  move(b, c).
wins(X) :- move(X, Y), \+ wins(Y).
first_step(X, Y) :- link(X, Y).
first_step(X, Y) :- once(first_step(X, Z)), link(Z, Y).
cut_step(X, Y) :- link(X, Y).
cut_step(X, Y) :- cut_step(X, Z), !, link(Z, Y).
onward(X, Y) :- link(X, Y).
onward(X, Y) :- link(X, Z), onward(Z, Y), !.
dead_end(X) :- link(_, X), \+ reach(X, _).
undecided(negation_in_a_loop) :- wins(a).
undecided(once_in_a_loop) :- first_step(a, c).
undecided(cut_in_a_loop) :- cut_step(a, c).
undecided(depth_of_a_table) :- call_with_depth_limit(reach(a, b), 100, _).
holds(cut_after_a_ground_goal) :- onward(a, d), \+ onward(a, e).
holds(negation_of_a_complete_table) :- findall(X, dead_end(X), [d]).

:- table branched/2.
branched(X, Y) :- link(X, Y).
branched(X, Y) :- ( X \== q -> branched(X, Z), link(Z, Y) ; !, fail ).
holds(cut_in_another_branch) :- branched(a, d).
