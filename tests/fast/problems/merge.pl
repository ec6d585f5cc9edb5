% Merging sorted lists: four clauses.

leq(X, Y) :- integer(X), integer(Y), X =< Y.
gt(X, Y) :- integer(X), integer(Y), X > Y.

backliteral(mix(A, B, C), [A:list, B:list], [C:list]).
backliteral(leq(A, B), [A:int, B:int], []).
backliteral(gt(A, B), [A:int, B:int], []).
prolog_predicate(leq(_, _)).
prolog_predicate(gt(_, _)).
term(list, [X|L], [X:int, L:list]).
term(list, [], []).
start_clause([mix(A, B, C)] / [A:list, B:list, C:list]).

ex(mix([],[],[])).  ex(mix([],[2,3],[2,3])).  ex(mix([1,4],[],[1,4])).  ex(mix([1],[2],[1,2])).
ex(mix([3],[2],[2,3])).  ex(mix([1,5],[3],[1,3,5])).  ex(mix([4],[2,6],[2,4,6])).
ex(mix([1,4],[2,7],[1,2,4,7])).  ex(mix([3,8],[1,2,5],[1,2,3,5,8])).  ex(mix([1,2,6],[4,9],[1,2,4,6,9])).
nex(mix([],[2],[])).  nex(mix([1],[],[])).  nex(mix([],[],[1])).  nex(mix([1],[2],[2,1])).
nex(mix([3],[2],[3,2])).  nex(mix([1],[2],[1])).  nex(mix([3],[2],[2])).  nex(mix([1,5],[3],[1,5,3])).
nex(mix([4],[2,6],[2,6,4])).  nex(mix([1,4],[2,7],[1,4,2,7])).  nex(mix([1],[2],[1,3])).
nex(mix([1],[2],[0,2])).  nex(mix([3],[2],[1,3])).  nex(mix([1,5],[3],[1,3])).  nex(mix([4],[2,6],[2,4])).
