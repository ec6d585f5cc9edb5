% Dropping repeats of an item.

differ(X, Y) :- atomic(X), atomic(Y), X \== Y.
max_proof_length(8).

backliteral(uniq(A, B), [A:list], [B:list]).
backliteral(differ(A, B), [A:item, B:item], []).
prolog_predicate(differ(_, _)).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([uniq(A, B)] / [A:list, B:list]).

ex(uniq([],[])).  ex(uniq([a],[a])).  ex(uniq([a,a],[a])).  ex(uniq([a,b],[a,b])).  ex(uniq([b,b,c],[b,c])).
ex(uniq([c,a,a],[c,a])).  ex(uniq([a,b,b,a],[a,b,a])).  ex(uniq([d,d,d,c],[d,c])).
nex(uniq([],[a])).  nex(uniq([a],[])).  nex(uniq([a],[b])).  nex(uniq([a,a],[a,a])).  nex(uniq([a,a],[])).
nex(uniq([a,b],[a])).  nex(uniq([a,b],[b])).  nex(uniq([a,b],[c,b])).  nex(uniq([b,b,c],[b,b,c])).
nex(uniq([c,a,a],[c,a,a])).  nex(uniq([c,a,a],[a])).  nex(uniq([a,b,b,a],[a,b])).
