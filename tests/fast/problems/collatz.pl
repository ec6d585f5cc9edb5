% Steps to reach 1: a recursive clause for each parity.

inc(X, Y) :- integer(X), Y is X + 1.
halved(X, Y) :- integer(X), X > 0, X mod 2 =:= 0, Y is X // 2.
tripled(X, Y) :- integer(X), X > 1, X mod 2 =:= 1, Y is 3 * X + 1.
max_proof_length(12).

backliteral(steps(A, B), [A:int], [B:int]).
backliteral(halved(A, B), [A:int], [B:int]).
backliteral(tripled(A, B), [A:int], [B:int]).
backliteral(inc(A, B), [A:int], [B:int]).
prolog_predicate(halved(_, _)).
prolog_predicate(tripled(_, _)).
prolog_predicate(inc(_, _)).
term(int, 0, []).
term(int, 1, []).
start_clause([steps(A, B)] / [A:int, B:int]).

ex(steps(1,0)).  ex(steps(2,1)).  ex(steps(4,2)).  ex(steps(8,3)).  ex(steps(16,4)).  ex(steps(5,5)).
ex(steps(10,6)).  ex(steps(3,7)).
nex(steps(1,1)).  nex(steps(2,0)).  nex(steps(2,2)).  nex(steps(4,1)).  nex(steps(4,3)).  nex(steps(8,4)).
nex(steps(5,4)).  nex(steps(5,2)).  nex(steps(3,1)).  nex(steps(3,6)).  nex(steps(10,5)).
