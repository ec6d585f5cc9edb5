% Two base cases, and two recursive calls.

dec(X, Y) :- integer(X), X > 0, Y is X - 1.
add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
max_proof_length(50).
max_clause_length(6).

backliteral(fib(A, B), [A:int], [B:int]).
backliteral(dec(A, B), [A:int], [B:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
prolog_predicate(dec(_, _)).
prolog_predicate(add(_, _, _)).
term(int, 0, []).
term(int, 1, []).
start_clause([fib(A, B)] / [A:int, B:int]).

ex(fib(0,0)).  ex(fib(1,1)).  ex(fib(2,1)).  ex(fib(3,2)).  ex(fib(4,3)).  ex(fib(5,5)).  ex(fib(6,8)).
ex(fib(7,13)).
nex(fib(0,1)).  nex(fib(1,0)).  nex(fib(1,2)).  nex(fib(2,2)).  nex(fib(2,0)).  nex(fib(3,3)).  nex(fib(3,1)).
nex(fib(4,4)).  nex(fib(4,2)).  nex(fib(5,4)).  nex(fib(6,6)).  nex(fib(6,7)).  nex(fib(7,12)).
