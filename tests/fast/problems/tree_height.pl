% The height of a tree.

max(X, Y, Z) :- integer(X), integer(Y), Z is max(X, Y).
add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
inc(X, Y) :- integer(X), Y is X + 1.
max_proof_length(12).

backliteral(height(A, B), [A:tree], [B:int]).
backliteral(max(A, B, C), [A:int, B:int], [C:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
backliteral(inc(A, B), [A:int], [B:int]).
prolog_predicate(max(_, _, _)).
prolog_predicate(add(_, _, _)).
prolog_predicate(inc(_, _)).
term(tree, t(L, X, R), [L:tree, X:item, R:tree]).
term(tree, nil, []).
term(int, 0, []).
start_clause([height(A, B)] / [A:tree, B:int]).

ex(height(nil,0)).  ex(height(t(nil,5,nil),1)).  ex(height(t(t(nil,1,nil),2,nil),2)).
ex(height(t(nil,4,t(nil,7,nil)),2)).  ex(height(t(t(nil,3,nil),5,t(nil,8,nil)),2)).
ex(height(t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)),3)).  ex(height(t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)),3)).
nex(height(nil,1)).  nex(height(t(nil,5,nil),0)).  nex(height(t(nil,5,nil),2)).
nex(height(t(t(nil,1,nil),2,nil),1)).  nex(height(t(nil,4,t(nil,7,nil)),1)).
nex(height(t(nil,4,t(nil,7,nil)),3)).  nex(height(t(t(nil,3,nil),5,t(nil,8,nil)),3)).
nex(height(t(t(nil,3,nil),5,t(nil,8,nil)),1)).  nex(height(t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)),2)).
nex(height(t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)),4)).
nex(height(t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)),2)).
nex(height(t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)),4)).
