% With no output, and a list built in the body.

unsnoc(L, F, X) :- is_list(L), append(F, [X], L).

backliteral(pal(A), [A:list], []).
backliteral(unsnoc(A, B, C), [A:list], [B:list, C:item]).
prolog_predicate(unsnoc(_, _, _)).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([pal(A)] / [A:list]).

ex(pal([])).  ex(pal([a])).  ex(pal([b,b])).  ex(pal([a,c,a])).  ex(pal([c,d,d,c])).  ex(pal([a,b,e,b,a])).
ex(pal([d,a,c,c,a,d])).
nex(pal([a,b])).  nex(pal([a,b,b])).  nex(pal([a,a,b])).  nex(pal([a,b,c,a])).  nex(pal([a,b,a,b])).
nex(pal([c,b,e,b,a])).  nex(pal([a,b,e,d,a])).
