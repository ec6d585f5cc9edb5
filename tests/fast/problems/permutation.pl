% A relation with many answers.

pick(L, X, R) :- is_list(L), select(X, L, R).

backliteral(perm(A, B), [A:list], [B:list]).
backliteral(pick(A, B, C), [A:list], [B:item, C:list]).
prolog_predicate(pick(_, _, _)).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([perm(A, B)] / [A:list, B:list]).

ex(perm([],[])).  ex(perm([a],[a])).  ex(perm([a,b],[b,a])).  ex(perm([a,b],[a,b])).
ex(perm([a,b,c],[c,a,b])).  ex(perm([a,b,c,d],[b,d,a,c])).
nex(perm([],[a])).  nex(perm([a],[])).  nex(perm([a],[b])).  nex(perm([a,b],[a])).  nex(perm([a,b],[a,a])).
nex(perm([a,b,c],[c,a])).  nex(perm([a,b,c],[c,a,d])).  nex(perm([a,b],[b,a,c])).
