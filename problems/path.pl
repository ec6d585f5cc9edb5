% A route through a graph, and the stops along it
%
% To learn: path(From, To, Stops), where Stops runs from From to To along links.
% Look for: the solution is a dozen steps deep, yet few theories are refined,
% because most wrong steps lose a positive example and are discarded.

start_clause([path(From, To, Stops)] / [From:place, To:place, Stops:list]).

backliteral(link(From, To), [From:place], [To:place]).
backliteral(path(From, To, Stops), [From:place], [To:place, Stops:list]).

term(list, [First|Rest], [First:place, Rest:list]).
term(list, [], []).

prolog_predicate(link(_, _)).

%   farm --> mill --> ford --> inn --> bay
%              |                ^
%              +----> hill -----+
link(farm, mill).
link(mill, ford).
link(mill, hill).
link(ford, inn).
link(hill, inn).
link(inn, bay).

ex(path(farm, farm, [farm])).
ex(path(bay, bay, [bay])).
ex(path(inn, bay, [inn,bay])).
ex(path(mill, inn, [mill,hill,inn])).
ex(path(farm, inn, [farm,mill,ford,inn])).
ex(path(mill, bay, [mill,ford,inn,bay])).

nex(path(inn, inn, [])).
nex(path(inn, inn, [bay])).
nex(path(mill, mill, [mill,mill])).
nex(path(inn, bay, [inn])).
nex(path(inn, bay, [farm,bay])).
nex(path(bay, inn, [bay,inn])).
nex(path(farm, ford, [farm,ford])).
nex(path(mill, ford, [mill,hill])).
nex(path(farm, inn, [farm,mill,hill])).
