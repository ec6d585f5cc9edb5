% The second item of a list. One example has a slip in it.
start_clause([second(L,X)] / [L:list, X:item]).
term(list, [H|T], [H:item, T:list]).
term(list, [], []).

ex(second([k,m], m)).
ex(second([p,q,r], q)).
ex(second([r,k,k,m], k)).
ex(second([m,p], p)).
ex(second([q,r,p], z)).

nex(second([k,m], k)).
nex(second([p,q,r], r)).
nex(second([k], k)).
nex(second([m,p,q], k)).
