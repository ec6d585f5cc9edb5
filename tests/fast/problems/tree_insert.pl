% Inserting a key into a search tree: three clauses that build trees.

leq(X, Y) :- integer(X), integer(Y), X =< Y.
gt(X, Y) :- integer(X), integer(Y), X > Y.

backliteral(ins(A, B, C), [A:int, B:tree], [C:tree]).
backliteral(leq(A, B), [A:int, B:int], []).
backliteral(gt(A, B), [A:int, B:int], []).
prolog_predicate(leq(_, _)).
prolog_predicate(gt(_, _)).
term(tree, t(L, X, R), [L:tree, X:int, R:tree]).
term(tree, nil, []).
start_clause([ins(A, B, C)] / [A:int, B:tree, C:tree]).

ex(ins(3,nil,t(nil,3,nil))).  ex(ins(7,nil,t(nil,7,nil))).  ex(ins(1,t(nil,2,nil),t(t(nil,1,nil),2,nil))).
ex(ins(7,t(nil,4,nil),t(nil,4,t(nil,7,nil)))).
ex(ins(3,t(nil,5,t(nil,8,nil)),t(t(nil,3,nil),5,t(nil,8,nil)))).
ex(ins(8,t(t(nil,3,nil),5,nil),t(t(nil,3,nil),5,t(nil,8,nil)))).
ex(ins(1,t(t(nil,2,nil),6,t(nil,9,nil)),t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)))).
ex(ins(4,t(t(nil,2,nil),3,t(nil,6,nil)),t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)))).
nex(ins(3,nil,nil)).  nex(ins(3,nil,t(nil,4,nil))).  nex(ins(1,t(nil,2,nil),t(nil,2,t(nil,1,nil)))).
nex(ins(7,t(nil,4,nil),t(t(nil,7,nil),4,nil))).  nex(ins(1,t(nil,2,nil),t(nil,2,nil))).
nex(ins(1,t(nil,2,nil),t(nil,1,nil))).  nex(ins(7,t(nil,4,nil),t(nil,7,nil))).
nex(ins(1,t(nil,2,nil),t(t(nil,1,nil),3,nil))).  nex(ins(7,t(nil,4,nil),t(nil,5,t(nil,7,nil)))).
nex(ins(3,t(nil,5,t(nil,8,nil)),t(t(nil,3,nil),5,nil))).
nex(ins(8,t(t(nil,3,nil),5,nil),t(nil,5,t(nil,8,nil)))).  nex(ins(1,t(nil,2,nil),t(t(nil,0,nil),2,nil))).
nex(ins(7,t(nil,4,nil),t(nil,4,t(nil,8,nil)))).  nex(ins(3,nil,t(t(nil,1,nil),3,nil))).
nex(ins(3,nil,t(nil,3,t(nil,5,nil)))).
