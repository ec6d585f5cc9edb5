% Where can the bus take you? The answer needs recursion, and no backliteral allows it.
start_clause([reaches(X,Y)] / [X:stop, Y:stop]).
backliteral(road(X,Y), [X:stop], [Y:stop]).
prolog_predicate(road(_,_)).

road(quay,mill).  road(mill,park).  road(park,zoo).  road(zoo,hill).
road(hill,inn).   road(inn,pier).   road(quay,dock).

ex(reaches(quay,mill)).  ex(reaches(mill,zoo)).  ex(reaches(park,zoo)).
ex(reaches(quay,park)).  ex(reaches(mill,inn)).  ex(reaches(quay,pier)).

nex(reaches(mill,quay)).  nex(reaches(dock,park)).  nex(reaches(mill,dock)).
nex(reaches(zoo,zoo)).    nex(reaches(hill,park)).
