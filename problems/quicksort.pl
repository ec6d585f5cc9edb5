% Quicksort, which HYPER's paper leaves open
%
% To learn: qsort([],[]), and a clause that splits the rest of a list around its
% first item, sorts both parts and joins them.
% Look for: no path of complete theories leads there, so the preset textbook can't
% find it. The preset fast drafts each clause alone, and then puts them together.

rhoscope(preset, fast).

% With one type for both, a smaller theory comes first: it sorts the rest, then
% splits that, which is insertion sort.
start_clause([qsort(List, Sorted)] / [List:list, Sorted:sorted]).

backliteral(split(Pivot, List, Low, High), [Pivot:item, List:list], [Low:list, High:list]).
backliteral(qsort(List, Sorted), [List:list], [Sorted:sorted]).
backliteral(join(Low, Pivot, High, List), [Low:sorted, Pivot:item, High:sorted], [List:sorted]).

term(list, [First|Rest], [First:item, Rest:list]).
term(list, [], []).
term(sorted, [], []).

max_clauses(2).
max_proof_length(16).

prolog_predicate(split(_, _, _, _)).
prolog_predicate(join(_, _, _, _)).

% Both refuse inputs that are not bound.
split(Pivot, List, Low, High) :- ground(Pivot-List), sort_out(List, Pivot, Low, High).
join(Low, Pivot, High, List) :- ground(Low-High), append(Low, [Pivot|High], List).

sort_out([], _, [], []).
sort_out([Item|Rest], Pivot, [Item|Low], High) :- Item =< Pivot, sort_out(Rest, Pivot, Low, High).
sort_out([Item|Rest], Pivot, Low, [Item|High]) :- Item > Pivot, sort_out(Rest, Pivot, Low, High).

ex(qsort([], [])).
ex(qsort([6], [6])).
ex(qsort([8,3], [3,8])).
ex(qsort([2,7], [2,7])).
ex(qsort([9,4,1], [1,4,9])).
ex(qsort([3,8,5], [3,5,8])).
ex(qsort([5,9,1,7,3], [1,3,5,7,9])).
ex(qsort([6,4,8,2,9,5], [2,4,5,6,8,9])).

nex(qsort([], [2])).
nex(qsort([6], [])).
nex(qsort([6], [1])).
nex(qsort([8,3], [8,3])).
nex(qsort([2,7], [7,2])).
nex(qsort([9,4,1], [4,1,9])).
nex(qsort([9,4,1], [1,2,9])).
nex(qsort([3,8,5], [3,8,5])).
nex(qsort([3,8,5], [3,5])).
nex(qsort([3,8,5], [3,5,9])).
