% Two base cases, and four body literals.

halve(L, A, B) :- is_list(L), L = [_,_|_], deal(L, A, B).
deal([], [], []).
deal([X|L], [X|A], B) :- deal(L, B, A).
merged(A, B, C) :- ground(A-B), msort(A, A), msort(B, B), append(A, B, D), msort(D, C).
cat(A, B, C) :- is_list(A), is_list(B), append(A, B, C).
max_proof_length(12).

backliteral(msorted(A, B), [A:list], [B:list]).
backliteral(halve(A, B, C), [A:list], [B:list, C:list]).
backliteral(merged(A, B, C), [A:list, B:list], [C:list]).
backliteral(cat(A, B, C), [A:list, B:list], [C:list]).
prolog_predicate(halve(_, _, _)).
prolog_predicate(merged(_, _, _)).
prolog_predicate(cat(_, _, _)).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([msorted(A, B)] / [A:list, B:list]).

ex(msorted([],[])).  ex(msorted([4],[4])).  ex(msorted([7,2],[2,7])).  ex(msorted([1,5],[1,5])).
ex(msorted([5,3,1],[1,3,5])).  ex(msorted([2,9,6],[2,6,9])).  ex(msorted([4,8,2,6,1],[1,2,4,6,8])).
nex(msorted([],[1])).  nex(msorted([4],[])).  nex(msorted([4],[5])).  nex(msorted([7,2],[7,2])).
nex(msorted([1,5],[5,1])).  nex(msorted([5,3,1],[3,1,5])).  nex(msorted([2,9,6],[2,9,6])).
nex(msorted([2,9,6],[2,6])).
