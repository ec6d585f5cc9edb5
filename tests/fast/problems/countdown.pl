% The numbers from one down to 1, as a list.

dec(X, Y) :- integer(X), X > 0, Y is X - 1.
inc(X, Y) :- integer(X), Y is X + 1.

backliteral(down(A, B), [A:int], [B:list]).
backliteral(dec(A, B), [A:int], [B:int]).
backliteral(inc(A, B), [A:int], [B:int]).
prolog_predicate(dec(_, _)).
prolog_predicate(inc(_, _)).
term(list, [X|L], [X:int, L:list]).
term(list, [], []).
term(int, 0, []).
start_clause([down(A, B)] / [A:int, B:list]).

ex(down(0,[])).  ex(down(1,[1])).  ex(down(2,[2,1])).  ex(down(4,[4,3,2,1])).
nex(down(0,[0])).  nex(down(1,[])).  nex(down(1,[0])).  nex(down(2,[2])).  nex(down(2,[1,2])).
nex(down(2,[2,2])).  nex(down(3,[3,2])).  nex(down(3,[3,1,1])).  nex(down(2,[3,1])).
