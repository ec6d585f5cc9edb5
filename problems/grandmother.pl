% Determinate literals: no gain now, the answer next
%
% To learn: a grandmother is the mother of a father, or the mother of a mother.
% Look for: at first no literal gains anything. Everyone has one father and one
% mother, so FOIL adds those literals all at once, uses one, and then removes the
% others as irrelevant.

rhoscope(preset, foil).

start_clause([grandmother(Elder, Child)] / [Elder:woman, Child:person]).

backliteral(father(Father, Child), [Child:person], [Father:person]).
backliteral(mother(Mother, Child), [Child:person], [Mother:person]).
backliteral(mother(Mother, Child), [Mother:woman, Child:person], []).

prolog_predicate(father(_, _)).
prolog_predicate(mother(_, _)).

father(zak, tom).   mother(ann, tom).
father(zak, jim).   mother(ann, jim).
father(ray, eve).   mother(liz, eve).
father(ray, amy).   mother(liz, amy).
father(tom, sue).   mother(eve, sue).
father(tom, bob).   mother(eve, bob).
father(jim, dave).  mother(jean, dave).
father(ned, ola).   mother(amy, ola).

ex(grandmother(ann, bob)).
ex(grandmother(ann, sue)).
ex(grandmother(ann, dave)).
ex(grandmother(liz, bob)).
ex(grandmother(liz, sue)).
ex(grandmother(liz, ola)).

nex(grandmother(liz, dave)).
nex(grandmother(ann, ola)).
nex(grandmother(amy, bob)).
nex(grandmother(eve, bob)).
nex(grandmother(jean, sue)).
nex(grandmother(sue, dave)).
