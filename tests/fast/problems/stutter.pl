% Each item twice.

backliteral(twice(A, B), [A:list], [B:list]).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([twice(A, B)] / [A:list, B:list]).

ex(twice([],[])).  ex(twice([a],[a,a])).  ex(twice([b,c],[b,b,c,c])).  ex(twice([c,a,d],[c,c,a,a,d,d])).
nex(twice([],[a])).  nex(twice([a],[a])).  nex(twice([a],[a,b])).  nex(twice([a],[b,a])).
nex(twice([a],[b,b])).  nex(twice([b,c],[b,b,c])).  nex(twice([b,c],[b,c,b,c])).  nex(twice([b,c],[b,b])).
nex(twice([a],[a,a,a])).
