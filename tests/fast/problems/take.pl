% The first items of a list.

dec(X, Y) :- integer(X), X > 0, Y is X - 1.

backliteral(take(A, B, C), [A:int, B:list], [C:list]).
backliteral(dec(A, B), [A:int], [B:int]).
prolog_predicate(dec(_, _)).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
term(int, 0, []).
start_clause([take(A, B, C)] / [A:int, B:list, C:list]).

ex(take(0,[],[])).  ex(take(0,[a,b],[])).  ex(take(1,[a,b],[a])).  ex(take(2,[c,a,d],[c,a])).
ex(take(3,[b,d,a],[b,d,a])).  ex(take(3,[e,a,b,c,d],[e,a,b])).
nex(take(0,[a],[a])).  nex(take(1,[a,b],[])).  nex(take(1,[a,b],[b])).  nex(take(1,[a,b],[a,b])).
nex(take(2,[c,a,d],[c])).  nex(take(2,[c,a,d],[a,d])).  nex(take(2,[c,a,d],[c,d])).  nex(take(2,[a],[a])).
nex(take(1,[],[])).
