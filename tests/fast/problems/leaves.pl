% The leaves of a tree that has its items there.

cat(A, B, C) :- is_list(A), is_list(B), append(A, B, C).

backliteral(tips(A, B), [A:tree], [B:list]).
backliteral(cat(A, B, C), [A:list, B:list], [C:list]).
prolog_predicate(cat(_, _, _)).
term(tree, fork(L, R), [L:tree, R:tree]).
term(tree, tip(X), [X:item]).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([tips(A, B)] / [A:tree, B:list]).

ex(tips(tip(a),[a])).  ex(tips(tip(c),[c])).  ex(tips(fork(tip(a),tip(b)),[a,b])).
ex(tips(fork(fork(tip(c),tip(a)),tip(d)),[c,a,d])).  ex(tips(fork(tip(b),fork(tip(e),tip(a))),[b,e,a])).
nex(tips(tip(a),[])).  nex(tips(tip(a),[b])).  nex(tips(tip(a),[a,a])).  nex(tips(fork(tip(a),tip(b)),[b,a])).
nex(tips(fork(tip(a),tip(b)),[a])).  nex(tips(fork(tip(a),tip(b)),[b])).
nex(tips(fork(fork(tip(c),tip(a)),tip(d)),[c,d])).  nex(tips(fork(tip(b),fork(tip(e),tip(a))),[b,a,e])).
