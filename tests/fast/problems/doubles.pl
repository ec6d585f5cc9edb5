% Mapping over a list.

add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
inc(X, Y) :- integer(X), Y is X + 1.
mul(X, Y, Z) :- integer(X), integer(Y), Z is X * Y.

backliteral(doubles(A, B), [A:list], [B:list]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
backliteral(inc(A, B), [A:int], [B:int]).
backliteral(mul(A, B, C), [A:int, B:int], [C:int]).
prolog_predicate(add(_, _, _)).
prolog_predicate(inc(_, _)).
prolog_predicate(mul(_, _, _)).
term(list, [X|L], [X:int, L:list]).
term(list, [], []).
start_clause([doubles(A, B)] / [A:list, B:list]).

ex(doubles([],[])).  ex(doubles([3],[6])).  ex(doubles([1,4],[2,8])).  ex(doubles([5,0,2],[10,0,4])).
nex(doubles([],[0])).  nex(doubles([3],[])).  nex(doubles([3],[3])).  nex(doubles([3],[9])).
nex(doubles([1,4],[2,4])).  nex(doubles([1,4],[2,5])).  nex(doubles([1,4],[8,2])).  nex(doubles([1,4],[1,8])).
nex(doubles([1,4],[2])).
