% The sum of the numbers in a tree.

add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
inc(X, Y) :- integer(X), Y is X + 1.
max_proof_length(12).

backliteral(total(A, B), [A:tree], [B:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
backliteral(inc(A, B), [A:int], [B:int]).
prolog_predicate(add(_, _, _)).
prolog_predicate(inc(_, _)).
term(tree, t(L, X, R), [L:tree, X:int, R:tree]).
term(tree, nil, []).
term(int, 0, []).
term(int, 1, []).
start_clause([total(A, B)] / [A:tree, B:int]).

ex(total(nil,0)).  ex(total(t(nil,5,nil),5)).  ex(total(t(t(nil,1,nil),2,nil),3)).
ex(total(t(nil,4,t(nil,7,nil)),11)).  ex(total(t(t(nil,3,nil),5,t(nil,8,nil)),16)).
ex(total(t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)),18)).  ex(total(t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)),15)).
nex(total(nil,1)).  nex(total(t(nil,5,nil),0)).  nex(total(t(nil,5,nil),1)).
nex(total(t(t(nil,1,nil),2,nil),2)).  nex(total(t(nil,4,t(nil,7,nil)),4)).
nex(total(t(nil,4,t(nil,7,nil)),7)).  nex(total(t(t(nil,3,nil),5,t(nil,8,nil)),8)).
nex(total(t(t(nil,3,nil),5,t(nil,8,nil)),13)).  nex(total(t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)),17)).
nex(total(t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)),5)).
