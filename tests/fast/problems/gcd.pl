% Euclid's algorithm.

rem(X, Y, Z) :- integer(X), integer(Y), Y > 0, Z is X mod Y.
sub(X, Y, Z) :- integer(X), integer(Y), Z is X - Y.

backliteral(gcd(A, B, C), [A:int, B:int], [C:int]).
backliteral(rem(A, B, C), [A:int, B:int], [C:int]).
backliteral(sub(A, B, C), [A:int, B:int], [C:int]).
prolog_predicate(rem(_, _, _)).
prolog_predicate(sub(_, _, _)).
term(int, 0, []).
start_clause([gcd(A, B, C)] / [A:int, B:int, C:int]).

ex(gcd(4,0,4)).  ex(gcd(7,0,7)).  ex(gcd(6,3,3)).  ex(gcd(12,8,4)).  ex(gcd(9,6,3)).  ex(gcd(7,5,1)).
ex(gcd(10,25,5)).  ex(gcd(21,14,7)).
nex(gcd(4,0,0)).  nex(gcd(6,3,6)).  nex(gcd(6,3,2)).  nex(gcd(12,8,2)).  nex(gcd(12,8,8)).  nex(gcd(9,6,6)).
nex(gcd(9,6,1)).  nex(gcd(7,5,2)).  nex(gcd(10,25,10)).  nex(gcd(21,14,14)).  nex(gcd(3,0,1)).
