% Four body literals over integers.

dec(X, Y) :- integer(X), X > 0, Y is X - 1.
add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
mul(X, Y, Z) :- integer(X), integer(Y), Z is X * Y.
max_proof_length(8).

backliteral(sq(A, B), [A:int], [B:int]).
backliteral(dec(A, B), [A:int], [B:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
backliteral(mul(A, B, C), [A:int, B:int], [C:int]).
prolog_predicate(dec(_, _)).
prolog_predicate(add(_, _, _)).
prolog_predicate(mul(_, _, _)).
term(int, 0, []).
start_clause([sq(A, B)] / [A:int, B:int]).

ex(sq(0,0)).  ex(sq(1,1)).  ex(sq(2,5)).  ex(sq(3,14)).  ex(sq(4,30)).  ex(sq(5,55)).
nex(sq(0,1)).  nex(sq(1,0)).  nex(sq(1,2)).  nex(sq(2,3)).  nex(sq(2,4)).  nex(sq(3,6)).  nex(sq(3,9)).
nex(sq(3,13)).  nex(sq(4,10)).  nex(sq(4,16)).  nex(sq(4,29)).
