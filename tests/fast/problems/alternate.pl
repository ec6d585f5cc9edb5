% Mutual recursion: the items at odd places, and at even ones.

backliteral(odds(A, B), [A:list], [B:list]).
backliteral(evens(A, B), [A:list], [B:list]).
term(list, [X|L], [X:item, L:list]).
term(list, [], []).
start_clause([odds(A, B)] / [A:list, B:list]).
start_clause([evens(A, B)] / [A:list, B:list]).

ex(odds([],[])).  ex(odds([a],[a])).  ex(odds([a,b],[a])).  ex(odds([c,a,d],[c,d])).
ex(odds([a,b,c,d,e],[a,c,e])).  ex(evens([],[])).  ex(evens([a],[])).  ex(evens([b,c],[c])).
ex(evens([a,b,c,d],[b,d])).  ex(evens([d,a,b],[a])).
nex(odds([],[a])).  nex(odds([a],[])).  nex(odds([a],[b])).  nex(odds([a,b],[b])).  nex(odds([a,b],[a,b])).
nex(odds([c,a,d],[c])).  nex(odds([c,a,d],[c,a])).  nex(evens([],[a])).  nex(evens([a],[a])).
nex(evens([b,c],[b])).  nex(evens([b,c],[])).  nex(evens([a,b,c,d],[b])).  nex(evens([a,b,c,d],[b,c])).
