% The best first literal leads FOIL to a longer theory
%
% To learn: a pupil is on the team who plays a sport that is in season.
% Look for: being tall fits most of the team and no one else, so it gains the most
% and FOIL takes it. The rest then need clauses of their own. HYPER judges whole
% theories and finds one clause. Race foil against textbook, or overrule FOIL by
% expanding plays(A,B).

rhoscope(preset, foil).

start_clause([on_team(Pupil)] / [Pupil:pupil]).

backliteral(tall(Pupil), [Pupil:pupil], []).
backliteral(quick(Pupil), [Pupil:pupil], []).
backliteral(plays(Pupil, Sport), [Pupil:pupil], [Sport:sport]).
backliteral(in_season(Sport), [Sport:sport], []).

prolog_predicate(tall(_)).
prolog_predicate(quick(_)).
prolog_predicate(plays(_, _)).
prolog_predicate(in_season(_)).

tall(ada).   tall(ben).  tall(cy).
quick(dee).  quick(eli).

plays(ada, hockey).  plays(ada, tennis).
plays(ben, rugby).
plays(cy, hockey).
plays(dee, rugby).   plays(dee, cricket).
plays(eli, hockey).
plays(fay, rugby).
plays(gus, tennis).  plays(gus, cricket).
plays(hal, cricket).
plays(ivy, tennis).

in_season(hockey).
in_season(rugby).

ex(on_team(ada)).
ex(on_team(ben)).
ex(on_team(cy)).
ex(on_team(dee)).
ex(on_team(eli)).
ex(on_team(fay)).

nex(on_team(gus)).
nex(on_team(hal)).
nex(on_team(ivy)).
nex(on_team(jo)).
