% Taking items from two lists in turn.

backliteral(zip(A, B, C), [A:list, B:list], [C:list]).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([zip(A, B, C)] / [A:list, B:list, C:list]).

ex(zip([],[],[])).  ex(zip([a],[b],[a,b])).  ex(zip([a,c],[b,d],[a,b,c,d])).
ex(zip([p,q,r],[k,m,n],[p,k,q,m,r,n])).
nex(zip([],[],[a])).  nex(zip([a],[b],[b,a])).  nex(zip([a],[b],[a])).  nex(zip([a],[b],[a,c])).
nex(zip([a],[b],[c,b])).  nex(zip([a,c],[b,d],[a,c,b,d])).  nex(zip([a,c],[b,d],[a,b])).
nex(zip([a,c],[b,d],[a,b,d,c])).  nex(zip([],[a],[a])).  nex(zip([a],[],[a])).  nex(zip([],[a],[])).
nex(zip([a],[],[])).
