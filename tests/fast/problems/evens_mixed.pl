% A filter whose every example needs both recursive clauses.

even(X) :- integer(X), X mod 2 =:= 0.
odd(X) :- integer(X), X mod 2 =:= 1.

backliteral(evens(A, B), [A:list], [B:list]).
backliteral(even(A), [A:int], []).
backliteral(odd(A), [A:int], []).
prolog_predicate(even(_)).
prolog_predicate(odd(_)).
term(list, [X|L], [X:int, L:list]).
term(list, [], []).
start_clause([evens(A, B)] / [A:list, B:list]).

ex(evens([],[])).  ex(evens([1,4],[4])).  ex(evens([2,7],[2])).  ex(evens([6,5,8],[6,8])).
ex(evens([7,2,9,4],[2,4])).  ex(evens([3,5,6,2,1],[6,2])).  ex(evens([4,8,1,3,6],[4,8,6])).
nex(evens([],[2])).  nex(evens([2],[])).  nex(evens([3],[3])).  nex(evens([2],[4])).  nex(evens([1,4],[1,4])).
nex(evens([1,4],[])).  nex(evens([6,5,8],[6])).  nex(evens([6,5,8],[8])).  nex(evens([6,5,8],[6,5,8])).
nex(evens([2,4],[4,2])).  nex(evens([2,3],[2,3])).
