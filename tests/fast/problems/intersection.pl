% A filter by a second list.

among(X, L) :- ground(X-L), memberchk(X, L).
absent(X, L) :- ground(X-L), \+ memberchk(X, L).

backliteral(both(A, B, C), [A:list, B:list], [C:list]).
backliteral(among(A, B), [A:item, B:list], []).
backliteral(absent(A, B), [A:item, B:list], []).
prolog_predicate(among(_, _)).
prolog_predicate(absent(_, _)).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([both(A, B, C)] / [A:list, B:list, C:list]).

ex(both([],[a],[])).  ex(both([],[],[])).  ex(both([a],[a,b],[a])).  ex(both([c],[a,b],[])).
ex(both([a,c,b],[b,a],[a,b])).  ex(both([d,b],[b,c,e],[b])).  ex(both([b,e],[e,b],[b,e])).
ex(both([c,a,d,b],[a,b],[a,b])).
nex(both([],[a],[a])).  nex(both([a],[a,b],[])).  nex(both([c],[a,b],[c])).  nex(both([a],[a,b],[a,b])).
nex(both([a],[a,b],[b])).  nex(both([a,c,b],[b,a],[a])).  nex(both([a,c,b],[b,a],[b])).
nex(both([a,c,b],[b,a],[b,a])).  nex(both([d,b],[b,c,e],[d,b])).
