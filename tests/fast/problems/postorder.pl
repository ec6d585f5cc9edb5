% The items of a tree, each after those below it.

cat(A, B, C) :- is_list(A), is_list(B), append(A, B, C).
snoc(L, X, R) :- is_list(L), append(L, [X], R).
max_proof_length(12).

backliteral(flat(A, B), [A:tree], [B:list]).
backliteral(cat(A, B, C), [A:list, B:list], [C:list]).
backliteral(snoc(A, B, C), [A:list, B:item], [C:list]).
prolog_predicate(cat(_, _, _)).
prolog_predicate(snoc(_, _, _)).
term(tree, t(L, X, R), [L:tree, X:item, R:tree]).
term(tree, nil, []).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([flat(A, B)] / [A:tree, B:list]).

ex(flat(nil,[])).  ex(flat(t(nil,5,nil),[5])).  ex(flat(t(t(nil,1,nil),2,nil),[1,2])).
ex(flat(t(nil,4,t(nil,7,nil)),[7,4])).  ex(flat(t(t(nil,3,nil),5,t(nil,8,nil)),[3,8,5])).
ex(flat(t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)),[1,2,9,6])).
ex(flat(t(t(nil,2,nil),3,t(t(nil,4,nil),6,nil)),[2,4,6,3])).
nex(flat(nil,[1])).  nex(flat(t(nil,5,nil),[])).  nex(flat(t(nil,5,nil),[4])).
nex(flat(t(t(nil,1,nil),2,nil),[2,1])).  nex(flat(t(t(nil,1,nil),2,nil),[2])).
nex(flat(t(nil,4,t(nil,7,nil)),[4,7])).  nex(flat(t(nil,4,t(nil,7,nil)),[4])).
nex(flat(t(t(nil,3,nil),5,t(nil,8,nil)),[8,3,5])).  nex(flat(t(t(nil,3,nil),5,t(nil,8,nil)),[3,5,8])).
nex(flat(t(t(t(nil,1,nil),2,nil),6,t(nil,9,nil)),[2,9,6])).
