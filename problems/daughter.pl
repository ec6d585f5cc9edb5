% FOIL's first lesson: two literals, chosen by gain
%
% To learn: a daughter of someone is female, and has that someone as a parent.
% Look for: female(A) and parent(B,A) gain the same, and the one declared first
% wins. parent(B,C) doubles the table of tuples and gains nothing.

rhoscope(preset, foil).

start_clause([daughter(Child, Parent)] / [Child:person, Parent:person]).

backliteral(female(Person), [Person:person], []).
backliteral(parent(Parent, Child), [Parent:person], [Child:person]).

prolog_predicate(female(_)).
prolog_predicate(parent(_, _)).

parent(ann, mary).
parent(ann, tom).
parent(tom, eve).
parent(tom, ian).

female(ann).
female(mary).
female(eve).

ex(daughter(mary, ann)).
ex(daughter(eve, tom)).

nex(daughter(tom, ann)).
nex(daughter(eve, ann)).
