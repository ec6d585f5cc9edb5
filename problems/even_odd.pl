% Lists of even and odd length: two predicates at once
%
% To learn: even/1 and odd/1 together, each free to call the other.
% Look for: the start theories mix two start clauses, and those that lack either
% are incomplete at once. The solution defines one predicate through the other.

start_clause([even(List)] / [List:list]).
start_clause([odd(List)] / [List:list]).

backliteral(even(List), [List:list], []).
backliteral(odd(List), [List:list], []).

term(list, [First|Rest], [First:item, Rest:list]).
term(list, [], []).

ex(even([])).
ex(even([1,2])).
ex(even([4,3,2,1])).
ex(odd([7])).
ex(odd([2,4,6])).
ex(odd([9,7,5,3,1])).

nex(even([5])).
nex(even([3,1,2])).
nex(even([1,2,3,4,5])).
nex(odd([])).
nex(odd([8,9])).
nex(odd([2,4,6,8])).
