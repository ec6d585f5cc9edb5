% Sort a list, given how to insert one number
%
% To learn: sort the rest of the list, then insert its first item.
% Look for: the recursive clause pays for two literals before they shut out any
% negative example, so hundreds of cheaper theories are refined ahead of it.

start_clause([insort(List, Sorted)] / [List:list, Sorted:list]).

backliteral(insort(List, Sorted), [List:list], [Sorted:list]).
backliteral(insert(Item, Sorted, Longer), [Item:item, Sorted:list], [Longer:list]).

term(list, [First|Rest], [First:item, Rest:list]).
term(list, [], []).

max_clauses(2).

prolog_predicate(insert(_, _, _)).

% Half-built clauses call this with unbound arguments, which it refuses.
insert(Item, Sorted, Longer) :- ground(Item-Sorted), place(Item, Sorted, Longer).

place(Item, [], [Item]).
place(Item, [Least|Rest], [Item,Least|Rest]) :- Item =< Least.
place(Item, [Least|Rest], [Least|Others]) :- Item > Least, place(Item, Rest, Others).

ex(insort([], [])).
ex(insort([6], [6])).
ex(insort([3,1,8], [1,3,8])).
ex(insort([5,9,2], [2,5,9])).
ex(insort([4,7,1,6], [1,4,6,7])).

nex(insort([], [3])).
nex(insort([], [2,8])).
nex(insort([], [1,5,9])).
nex(insort([6], [7])).
nex(insort([2,6], [2])).
