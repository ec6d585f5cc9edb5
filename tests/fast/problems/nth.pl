% The item at a place.

backliteral(nth(A, B, C), [A:nat, B:list], [C:item]).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
term(nat, s(N), [N:nat]).
term(nat, z, []).
start_clause([nth(A, B, C)] / [A:nat, B:list, C:item]).

ex(nth(z,[a],a)).  ex(nth(z,[b,c],b)).  ex(nth(s(z),[a,b],b)).  ex(nth(s(s(z)),[c,a,d,b],d)).
ex(nth(s(s(s(z))),[a,b,c,e],e)).  ex(nth(s(z),[d,c,a],c)).
nex(nth(z,[a],b)).  nex(nth(z,[b,c],c)).  nex(nth(s(z),[a,b],a)).  nex(nth(s(z),[a],a)).
nex(nth(s(s(z)),[c,a,d,b],a)).  nex(nth(s(s(z)),[c,a,d,b],b)).  nex(nth(z,[],a)).
