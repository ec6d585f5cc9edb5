% The greatest item, by comparisons: three clauses.

leq(X, Y) :- integer(X), integer(Y), X =< Y.
gt(X, Y) :- integer(X), integer(Y), X > Y.

backliteral(top(A, B), [A:list], [B:int]).
backliteral(leq(A, B), [A:int, B:int], []).
backliteral(gt(A, B), [A:int, B:int], []).
prolog_predicate(leq(_, _)).
prolog_predicate(gt(_, _)).
term(list, [X|L], [X:int, L:list]).
term(list, [], []).
start_clause([top(A, B)] / [A:list, B:int]).

ex(top([3],3)).  ex(top([2,5],5)).  ex(top([6,1],6)).  ex(top([1,7,4],7)).  ex(top([8,2,5],8)).
ex(top([2,3,9],9)).  ex(top([4,1,6,2],6)).
nex(top([],0)).  nex(top([3],4)).  nex(top([2,5],2)).  nex(top([6,1],1)).  nex(top([1,7,4],4)).
nex(top([1,7,4],1)).  nex(top([8,2,5],5)).  nex(top([2,3,9],3)).  nex(top([2,5],7)).  nex(top([6,1],9)).
nex(top([5,1,7],5)).  nex(top([4,1,6,2],4)).
