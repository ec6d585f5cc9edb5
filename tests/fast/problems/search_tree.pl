% Looking a key up where the order says that it is.

gt(X, Y) :- integer(X), integer(Y), X > Y.

backliteral(has(A, B), [A:int, B:tree], []).
backliteral(gt(A, B), [A:int, B:int], []).
prolog_predicate(gt(_, _)).
term(tree, t(L, X, R), [L:tree, X:int, R:tree]).
term(tree, nil, []).
start_clause([has(A, B)] / [A:int, B:tree]).

ex(has(5,t(nil,5,nil))).  ex(has(1,t(t(nil,1,nil),2,nil))).  ex(has(7,t(nil,4,t(nil,7,nil)))).
ex(has(5,t(t(nil,3,nil),5,t(nil,8,nil)))).  ex(has(1,t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)))).
ex(has(9,t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)))).  ex(has(4,t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)))).
ex(has(6,t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)))).
nex(has(1,nil)).  nex(has(4,t(nil,5,nil))).  nex(has(3,t(t(nil,1,nil),2,nil))).
nex(has(5,t(nil,4,t(nil,7,nil)))).  nex(has(4,t(t(nil,3,nil),5,t(nil,8,nil)))).
nex(has(7,t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)))).  nex(has(9,t(t(nil,9,nil),2,nil))).
nex(has(1,t(nil,4,t(nil,1,nil)))).  nex(has(8,t(t(nil,8,nil),5,t(nil,3,nil)))).
nex(has(3,t(t(nil,8,nil),5,t(nil,3,nil)))).
