% A number to a power.

dec(X, Y) :- integer(X), X > 0, Y is X - 1.
mul(X, Y, Z) :- integer(X), integer(Y), Z is X * Y.
add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.

backliteral(pow(A, B, C), [A:int, B:int], [C:int]).
backliteral(dec(A, B), [A:int], [B:int]).
backliteral(mul(A, B, C), [A:int, B:int], [C:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
prolog_predicate(dec(_, _)).
prolog_predicate(mul(_, _, _)).
prolog_predicate(add(_, _, _)).
term(int, 0, []).
term(int, 1, []).
start_clause([pow(A, B, C)] / [A:int, B:int, C:int]).

ex(pow(2,0,1)).  ex(pow(5,0,1)).  ex(pow(3,1,3)).  ex(pow(2,2,4)).  ex(pow(2,3,8)).  ex(pow(3,2,9)).
ex(pow(3,3,27)).  ex(pow(2,5,32)).
nex(pow(2,0,0)).  nex(pow(2,0,2)).  nex(pow(3,1,1)).  nex(pow(2,3,6)).  nex(pow(2,3,9)).  nex(pow(3,2,6)).
nex(pow(3,2,8)).  nex(pow(3,3,9)).  nex(pow(2,4,8)).  nex(pow(0,2,1)).  nex(pow(1,3,3)).
