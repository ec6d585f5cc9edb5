% Inserting into a sorted list.

leq(X, Y) :- integer(X), integer(Y), X =< Y.
gt(X, Y) :- integer(X), integer(Y), X > Y.

backliteral(ins(A, B, C), [A:int, B:list], [C:list]).
backliteral(leq(A, B), [A:int, B:int], []).
backliteral(gt(A, B), [A:int, B:int], []).
prolog_predicate(leq(_, _)).
prolog_predicate(gt(_, _)).
term(list, [X|L], [X:int, L:list]).
term(list, [], []).
start_clause([ins(A, B, C)] / [A:int, B:list, C:list]).

ex(ins(3,[],[3])).  ex(ins(1,[2],[1,2])).  ex(ins(4,[2],[2,4])).  ex(ins(2,[5,7],[2,5,7])).
ex(ins(6,[5,7],[5,6,7])).  ex(ins(9,[1,5,7],[1,5,7,9])).  ex(ins(4,[1,3,6,8],[1,3,4,6,8])).
ex(ins(5,[5],[5,5])).
nex(ins(3,[],[])).  nex(ins(3,[],[4])).  nex(ins(1,[2],[2,1])).  nex(ins(4,[2],[4,2])).
nex(ins(6,[5,7],[6,5,7])).  nex(ins(6,[5,7],[5,7,6])).  nex(ins(2,[5,7],[2,5])).  nex(ins(2,[5,7],[2,7])).
nex(ins(1,[2],[1,3])).  nex(ins(4,[2],[3,4])).  nex(ins(1,[2],[0,2])).  nex(ins(6,[5,7],[5,6])).
nex(ins(4,[2],[2,5])).
