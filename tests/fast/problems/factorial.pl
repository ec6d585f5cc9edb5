% The factorial, by guarded arithmetic.

dec(X, Y) :- integer(X), X > 0, Y is X - 1.
mul(X, Y, Z) :- integer(X), integer(Y), Z is X * Y.
add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.

backliteral(fact(A, B), [A:int], [B:int]).
backliteral(dec(A, B), [A:int], [B:int]).
backliteral(mul(A, B, C), [A:int, B:int], [C:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
prolog_predicate(dec(_, _)).
prolog_predicate(mul(_, _, _)).
prolog_predicate(add(_, _, _)).
term(int, 0, []).
term(int, 1, []).
start_clause([fact(A, B)] / [A:int, B:int]).

ex(fact(0,1)).  ex(fact(1,1)).  ex(fact(2,2)).  ex(fact(3,6)).  ex(fact(4,24)).
nex(fact(0,0)).  nex(fact(1,0)).  nex(fact(1,2)).  nex(fact(2,1)).  nex(fact(2,4)).  nex(fact(3,3)).
nex(fact(3,9)).  nex(fact(4,12)).  nex(fact(4,10)).  nex(fact(4,6)).
