% How often a number can be halved.

half(X, Y) :- integer(X), X > 1, Y is X // 2.
inc(X, Y) :- integer(X), Y is X + 1.
dec(X, Y) :- integer(X), X > 0, Y is X - 1.

backliteral(lg(A, B), [A:int], [B:int]).
backliteral(half(A, B), [A:int], [B:int]).
backliteral(inc(A, B), [A:int], [B:int]).
backliteral(dec(A, B), [A:int], [B:int]).
prolog_predicate(half(_, _)).
prolog_predicate(inc(_, _)).
prolog_predicate(dec(_, _)).
term(int, 0, []).
term(int, 1, []).
start_clause([lg(A, B)] / [A:int, B:int]).

ex(lg(1,0)).  ex(lg(2,1)).  ex(lg(3,1)).  ex(lg(4,2)).  ex(lg(7,2)).  ex(lg(8,3)).  ex(lg(20,4)).
nex(lg(1,1)).  nex(lg(2,0)).  nex(lg(2,2)).  nex(lg(3,2)).  nex(lg(4,1)).  nex(lg(4,3)).  nex(lg(7,3)).
nex(lg(8,2)).  nex(lg(8,4)).  nex(lg(20,5)).  nex(lg(20,10)).
