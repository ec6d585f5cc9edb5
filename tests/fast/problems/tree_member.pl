% An item anywhere in a tree: three clauses.

max_proof_length(12).

backliteral(in(A, B), [A:item, B:tree], []).
term(tree, t(L, X, R), [L:tree, X:item, R:tree]).
term(tree, nil, []).
start_clause([in(A, B)] / [A:item, B:tree]).

ex(in(5,t(nil,5,nil))).  ex(in(1,t(t(nil,1,nil),2,nil))).  ex(in(7,t(nil,4,t(nil,7,nil)))).
ex(in(5,t(t(nil,3,nil),5,t(nil,8,nil)))).  ex(in(1,t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)))).
ex(in(9,t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)))).  ex(in(4,t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)))).
ex(in(6,t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)))).
nex(in(1,nil)).  nex(in(4,t(nil,5,nil))).  nex(in(3,t(t(nil,1,nil),2,nil))).
nex(in(5,t(nil,4,t(nil,7,nil)))).  nex(in(4,t(t(nil,3,nil),5,t(nil,8,nil)))).
nex(in(7,t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)))).  nex(in(1,t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)))).
