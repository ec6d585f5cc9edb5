% Multiplying by repeated addition.

dec(X, Y) :- integer(X), X > 0, Y is X - 1.
add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
inc(X, Y) :- integer(X), Y is X + 1.

backliteral(times(A, B, C), [A:int, B:int], [C:int]).
backliteral(dec(A, B), [A:int], [B:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
backliteral(inc(A, B), [A:int], [B:int]).
prolog_predicate(dec(_, _)).
prolog_predicate(add(_, _, _)).
prolog_predicate(inc(_, _)).
term(int, 0, []).
term(int, 1, []).
start_clause([times(A, B, C)] / [A:int, B:int, C:int]).

ex(times(0,4,0)).  ex(times(0,7,0)).  ex(times(1,5,5)).  ex(times(2,3,6)).  ex(times(3,4,12)).
ex(times(4,2,8)).  ex(times(3,0,0)).
nex(times(0,4,4)).  nex(times(0,3,1)).  nex(times(1,5,0)).  nex(times(1,5,6)).  nex(times(2,3,5)).
nex(times(2,3,9)).  nex(times(3,4,7)).  nex(times(3,4,8)).  nex(times(4,2,6)).  nex(times(2,2,2)).
