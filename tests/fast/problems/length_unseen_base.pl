% The length of a list. No example shows the base case.

inc(X, Y) :- integer(X), Y is X + 1.
dec(X, Y) :- integer(X), X > 0, Y is X - 1.

backliteral(len(A, B), [A:list], [B:int]).
backliteral(inc(A, B), [A:int], [B:int]).
backliteral(dec(A, B), [A:int], [B:int]).
prolog_predicate(inc(_, _)).
prolog_predicate(dec(_, _)).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
term(int, 0, []).
term(int, 1, []).
start_clause([len(A, B)] / [A:list, B:int]).

ex(len([a,b],2)).  ex(len([c,a,d],3)).  ex(len([b,b,e,a],4)).  ex(len([a,b,c,d,e],5)).
nex(len([a],2)).  nex(len([a,b],1)).  nex(len([a,b],3)).  nex(len([c,a,d],2)).  nex(len([c,a,d],4)).
nex(len([b,b,e,a],3)).  nex(len([],1)).
