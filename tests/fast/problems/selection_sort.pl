% A literal with two outputs.

least(L, X, R) :- ground(L), L = [_|_], min_list(L, X), selectchk(X, L, R).
snoc(L, X, R) :- is_list(L), append(L, [X], R).

backliteral(ssort(A, B), [A:list], [B:list]).
backliteral(least(A, B, C), [A:list], [B:item, C:list]).
backliteral(snoc(A, B, C), [A:list, B:item], [C:list]).
prolog_predicate(least(_, _, _)).
prolog_predicate(snoc(_, _, _)).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([ssort(A, B)] / [A:list, B:list]).

ex(ssort([],[])).  ex(ssort([4],[4])).  ex(ssort([7,2],[2,7])).  ex(ssort([1,5],[1,5])).
ex(ssort([5,3,1],[1,3,5])).  ex(ssort([2,9,6],[2,6,9])).  ex(ssort([4,8,2,6,1],[1,2,4,6,8])).
nex(ssort([],[1])).  nex(ssort([4],[])).  nex(ssort([4],[5])).  nex(ssort([7,2],[7,2])).
nex(ssort([1,5],[5,1])).  nex(ssort([5,3,1],[1,5,3])).  nex(ssort([2,9,6],[2,9,6])).
nex(ssort([2,9,6],[2,6])).
