% Join two lists, by recursion on the first
%
% To learn: [] joined to a list is that list; otherwise keep the first item and
% join the rest.
% Look for: each negative example is a near miss, and each good step shuts out a
% few of them, so the cost leads almost straight to a solution that lies deep.

start_clause([append(Front, Back, Whole)] / [Front:list, Back:list, Whole:list]).

backliteral(append(Front, Back, Whole), [Front:list, Back:list], [Whole:list]).

term(list, [First|Rest], [First:item, Rest:list]).
term(list, [], []).

ex(append([], [], [])).
ex(append([], [do,re], [do,re])).
ex(append([mi], [], [mi])).
ex(append([do,re], [mi], [do,re,mi])).
ex(append([fa,mi,re], [do,so], [fa,mi,re,do,so])).

nex(append([], [do], [re])).
nex(append([], [do,re], [do])).
nex(append([do], [re], [re])).
nex(append([do], [re], [mi,re])).
nex(append([do], [re], [do,mi])).
nex(append([do,re], [mi], [do,fa,mi])).
nex(append([do,re], [mi], [do,re])).
