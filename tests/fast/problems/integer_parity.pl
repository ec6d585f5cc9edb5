% Mutual recursion over integers.

dec(X, Y) :- integer(X), X > 0, Y is X - 1.

backliteral(ev(A), [A:int], []).
backliteral(od(A), [A:int], []).
backliteral(dec(A, B), [A:int], [B:int]).
prolog_predicate(dec(_, _)).
term(int, 0, []).
start_clause([ev(A)] / [A:int]).
start_clause([od(A)] / [A:int]).

ex(ev(0)).  ex(ev(2)).  ex(ev(4)).  ex(od(1)).  ex(od(3)).  ex(od(5)).
nex(ev(1)).  nex(ev(3)).  nex(ev(5)).  nex(od(0)).  nex(od(2)).  nex(od(4)).
