% Two lists at once.

add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
mul(X, Y, Z) :- integer(X), integer(Y), Z is X * Y.

backliteral(dot(A, B, C), [A:list, B:list], [C:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
backliteral(mul(A, B, C), [A:int, B:int], [C:int]).
prolog_predicate(add(_, _, _)).
prolog_predicate(mul(_, _, _)).
term(list, [X|L], [X:int, L:list]).
term(list, [], []).
term(int, 0, []).
start_clause([dot(A, B, C)] / [A:list, B:list, C:int]).

ex(dot([],[],0)).  ex(dot([2],[3],6)).  ex(dot([4],[5],20)).  ex(dot([1,2],[3,4],11)).
ex(dot([2,3,1],[5,2,7],23)).  ex(dot([3,3],[2,5],21)).
nex(dot([],[],1)).  nex(dot([2],[3],5)).  nex(dot([2],[3],0)).  nex(dot([1,2],[3,4],3)).
nex(dot([1,2],[3,4],8)).  nex(dot([1,2],[3,4],10)).  nex(dot([1,2],[3,4],24)).  nex(dot([2],[],0)).
nex(dot([],[3],0)).
