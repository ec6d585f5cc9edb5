% Deleting every occurrence of an item.

differ(X, Y) :- atomic(X), atomic(Y), X \== Y.

backliteral(wipe(A, B, C), [A:item, B:list], [C:list]).
backliteral(differ(A, B), [A:item, B:item], []).
prolog_predicate(differ(_, _)).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([wipe(A, B, C)] / [A:item, B:list, C:list]).

ex(wipe(a,[],[])).  ex(wipe(a,[a],[])).  ex(wipe(a,[b],[b])).  ex(wipe(b,[a,b,c],[a,c])).
ex(wipe(c,[c,a,c],[a])).  ex(wipe(d,[a,b],[a,b])).  ex(wipe(a,[b,a,a,c],[b,c])).
nex(wipe(a,[],[a])).  nex(wipe(a,[a],[a])).  nex(wipe(a,[b],[])).  nex(wipe(a,[b],[c])).
nex(wipe(b,[a,b,c],[a,b,c])).  nex(wipe(b,[a,b,c],[c])).  nex(wipe(b,[a,b,c],[a])).
nex(wipe(c,[c,a,c],[a,c])).  nex(wipe(c,[c,a,c],[])).  nex(wipe(d,[a,b],[b,a])).
