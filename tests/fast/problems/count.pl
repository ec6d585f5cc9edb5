% Counting the occurrences of an item.

differ(X, Y) :- atomic(X), atomic(Y), X \== Y.
inc(X, Y) :- integer(X), Y is X + 1.

backliteral(count(A, B, C), [A:item, B:list], [C:int]).
backliteral(differ(A, B), [A:item, B:item], []).
backliteral(inc(A, B), [A:int], [B:int]).
prolog_predicate(differ(_, _)).
prolog_predicate(inc(_, _)).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
term(int, 0, []).
start_clause([count(A, B, C)] / [A:item, B:list, C:int]).

ex(count(a,[],0)).  ex(count(a,[a],1)).  ex(count(a,[b],0)).  ex(count(b,[a,b,b],2)).
ex(count(c,[c,a,c,c],3)).  ex(count(d,[a,d,b],1)).  ex(count(a,[b,c],0)).
nex(count(a,[],1)).  nex(count(a,[a],0)).  nex(count(a,[a],2)).  nex(count(a,[b],1)).
nex(count(b,[a,b,b],1)).  nex(count(b,[a,b,b],3)).  nex(count(c,[c,a,c,c],4)).  nex(count(c,[c,a,c,c],1)).
nex(count(d,[a,d,b],0)).  nex(count(d,[a,d,b],2)).
