% The sum of a list.

add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
mul(X, Y, Z) :- integer(X), integer(Y), Z is X * Y.
inc(X, Y) :- integer(X), Y is X + 1.

backliteral(total(A, B), [A:list], [B:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
backliteral(mul(A, B, C), [A:int, B:int], [C:int]).
backliteral(inc(A, B), [A:int], [B:int]).
prolog_predicate(add(_, _, _)).
prolog_predicate(mul(_, _, _)).
prolog_predicate(inc(_, _)).
term(list, [X|L], [X:int, L:list]).
term(list, [], []).
term(int, 0, []).
term(int, 1, []).
start_clause([total(A, B)] / [A:list, B:int]).

ex(total([],0)).  ex(total([4],4)).  ex(total([2,5],7)).  ex(total([3,1,6],10)).  ex(total([5,2,2,4],13)).
nex(total([],1)).  nex(total([4],0)).  nex(total([4],5)).  nex(total([2,5],10)).  nex(total([2,5],5)).
nex(total([2,5],2)).  nex(total([3,1,6],4)).  nex(total([3,1,6],7)).  nex(total([3,1,6],18)).
