% The sum of the numbers up to one.

dec(X, Y) :- integer(X), X > 0, Y is X - 1.
add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
mul(X, Y, Z) :- integer(X), integer(Y), Z is X * Y.
zero(0).
one(1).

backliteral(tri(A, B), [A:int], [B:int]).
backliteral(dec(A, B), [A:int], [B:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
backliteral(mul(A, B, C), [A:int, B:int], [C:int]).
backliteral(zero(A), [], [A:int]).
backliteral(one(A), [], [A:int]).
prolog_predicate(dec(_, _)).
prolog_predicate(add(_, _, _)).
prolog_predicate(mul(_, _, _)).
prolog_predicate(zero(_)).
prolog_predicate(one(_)).
start_clause([tri(A, B)] / [A:int, B:int]).

ex(tri(0,0)).  ex(tri(1,1)).  ex(tri(2,3)).  ex(tri(3,6)).  ex(tri(4,10)).
nex(tri(0,1)).  nex(tri(1,0)).  nex(tri(1,2)).  nex(tri(2,2)).  nex(tri(2,4)).  nex(tri(3,5)).  nex(tri(3,9)).
nex(tri(4,8)).  nex(tri(4,16)).
