% Paths over two kinds of link: four clauses.

max_proof_length(8).
road(a, b).  rail(b, c).  road(c, d).  rail(d, e).  rail(e, i).  road(f, g).  road(g, h).  rail(h, j).

backliteral(reach(A, B), [A:place], [B:place]).
backliteral(road(A, B), [A:place], [B:place]).
backliteral(rail(A, B), [A:place], [B:place]).
prolog_predicate(road(_, _)).
prolog_predicate(rail(_, _)).
start_clause([reach(A, B)] / [A:place, B:place]).

ex(reach(a,b)).  ex(reach(b,c)).  ex(reach(c,d)).  ex(reach(d,e)).  ex(reach(a,c)).  ex(reach(b,d)).
ex(reach(a,e)).  ex(reach(b,e)).  ex(reach(f,g)).  ex(reach(g,h)).  ex(reach(f,h)).  ex(reach(c,e)).
ex(reach(e,i)).  ex(reach(c,i)).  ex(reach(h,j)).  ex(reach(f,j)).
nex(reach(b,a)).  nex(reach(c,a)).  nex(reach(a,a)).  nex(reach(e,d)).  nex(reach(a,f)).  nex(reach(f,a)).
nex(reach(h,g)).  nex(reach(d,b)).  nex(reach(g,c)).  nex(reach(j,f)).  nex(reach(i,e)).
