% Whether a list ascends.

leq(X, Y) :- integer(X), integer(Y), X =< Y.
gt(X, Y) :- integer(X), integer(Y), X > Y.

backliteral(sorted(A), [A:list], []).
backliteral(leq(A, B), [A:int, B:int], []).
backliteral(gt(A, B), [A:int, B:int], []).
prolog_predicate(leq(_, _)).
prolog_predicate(gt(_, _)).
term(list, [X|L], [X:int, L:list]).
term(list, [], []).
start_clause([sorted(A)] / [A:list]).

ex(sorted([])).  ex(sorted([4])).  ex(sorted([1,3])).  ex(sorted([2,2,5])).  ex(sorted([1,4,6,9])).
ex(sorted([0,3,4,7,8])).
nex(sorted([3,1])).  nex(sorted([1,5,2])).  nex(sorted([4,2,6])).  nex(sorted([1,2,7,3])).
nex(sorted([2,6,4,8])).  nex(sorted([5,4,3])).
