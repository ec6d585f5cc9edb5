% The greatest item of a tree.

max(X, Y, Z) :- integer(X), integer(Y), Z is max(X, Y).
add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
max_proof_length(12).

backliteral(top(A, B), [A:tree], [B:int]).
backliteral(max(A, B, C), [A:int, B:int], [C:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
prolog_predicate(max(_, _, _)).
prolog_predicate(add(_, _, _)).
term(tree, t(L, X, R), [L:tree, X:int, R:tree]).
term(tree, nil, []).
term(int, 0, []).
start_clause([top(A, B)] / [A:tree, B:int]).

ex(top(nil,0)).  ex(top(t(nil,5,nil),5)).  ex(top(t(t(nil,6,nil),2,nil),6)).
ex(top(t(nil,4,t(nil,7,nil)),7)).  ex(top(t(t(nil,3,nil),9,t(nil,8,nil)),9)).
ex(top(t(t(t(nil,8,nil),2,nil),6,t(nil,1,nil)),8)).  ex(top(t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)),6)).
nex(top(nil,1)).  nex(top(t(nil,5,nil),0)).  nex(top(t(t(nil,6,nil),2,nil),2)).
nex(top(t(nil,4,t(nil,7,nil)),4)).  nex(top(t(nil,4,t(nil,7,nil)),11)).
nex(top(t(t(nil,3,nil),9,t(nil,8,nil)),8)).  nex(top(t(t(t(nil,8,nil),2,nil),6,t(nil,1,nil)),6)).
nex(top(t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)),4)).
