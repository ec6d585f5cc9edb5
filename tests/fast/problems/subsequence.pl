% Leaving items out: three clauses, with no test.

backliteral(sub(A, B), [A:list], [B:list]).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([sub(A, B)] / [A:list, B:list]).

ex(sub([],[])).  ex(sub([a],[])).  ex(sub([a],[a])).  ex(sub([a,b,c],[a,c])).  ex(sub([a,b,c],[b])).
ex(sub([d,c,b,a],[c,a])).  ex(sub([a,b,c,d],[a,b,d])).
nex(sub([],[a])).  nex(sub([a],[b])).  nex(sub([a],[a,a])).  nex(sub([a,b],[b,a])).  nex(sub([a,b,c],[c,a])).
nex(sub([a,b,c],[a,d])).  nex(sub([a,b,c],[d,c])).
