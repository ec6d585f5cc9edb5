% The integers between two.

inc(X, Y) :- integer(X), Y is X + 1.
gt(X, Y) :- integer(X), integer(Y), X > Y.
leq(X, Y) :- integer(X), integer(Y), X =< Y.

backliteral(range(A, B, C), [A:int, B:int], [C:list]).
backliteral(inc(A, B), [A:int], [B:int]).
backliteral(gt(A, B), [A:int, B:int], []).
backliteral(leq(A, B), [A:int, B:int], []).
prolog_predicate(inc(_, _)).
prolog_predicate(gt(_, _)).
prolog_predicate(leq(_, _)).
term(list, [X|L], [X:int, L:list]).
term(list, [], []).
start_clause([range(A, B, C)] / [A:int, B:int, C:list]).

ex(range(2,2,[2])).  ex(range(5,5,[5])).  ex(range(1,2,[1,2])).  ex(range(3,5,[3,4,5])).
ex(range(0,3,[0,1,2,3])).
nex(range(2,2,[])).  nex(range(2,2,[3])).  nex(range(1,2,[1])).  nex(range(1,2,[2])).  nex(range(1,2,[2,2])).
nex(range(1,3,[1,3])).  nex(range(3,5,[3,4])).  nex(range(3,2,[3,2])).  nex(range(1,2,[1,2,3])).
nex(range(3,5,[5,4,3])).
