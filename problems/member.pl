% Is an item in a list? The smallest recursive problem
%
% To learn: an item is in a list if it is the first, or if it is in the rest.
% Look for: one clause can't do it, so the search turns to theories of two. The
% recursive clause helps only beside the base clause, which is why HYPER refines
% whole theories and not one clause at a time.

start_clause([member(Item, List)] / [Item:item, List:list]).

backliteral(member(Item, List), [List:list], [Item:item]).

term(list, [First|Rest], [First:item, Rest:list]).
term(list, [], []).

ex(member(fig, [fig])).
ex(member(yam, [nut,yam,fig])).
ex(member(pea, [yam,fig,nut,pea])).
ex(member(nut, [fig,pea,nut])).
ex(member(oat, [nut,fig,yam,pea,oat])).

nex(member(pea, [fig])).
nex(member(nut, [yam,pea])).
nex(member(fig, [pea,nut,yam,oat,rye])).
