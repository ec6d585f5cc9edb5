% Badea's Example 3: each theory by one path only
%
% To learn: p holds where a, b and d do, or c, e and f.
% Look for: add a and b to clause 1, c to clause 2, d to 1, then e and f to 2. The
% Order pane shows a.1 < b.1 < c.2 < d.1 < e.2 < f.2. Now take b before a: that
% branch is out of order, because it was expanded second.

rhoscope(preset, ordered).
% With HYPER's steps a literal takes its variable at once, as a proposition would.
rhoscope(steps, hyper).

start_hyp([[p(X)] / [X:case], [p(Y)] / [Y:case]]).

backliteral(a(X), [X:case], []).
backliteral(b(X), [X:case], []).
backliteral(c(X), [X:case], []).
backliteral(d(X), [X:case], []).
backliteral(e(X), [X:case], []).
backliteral(f(X), [X:case], []).

prolog_predicate(a(_)).
prolog_predicate(b(_)).
prolog_predicate(c(_)).
prolog_predicate(d(_)).
prolog_predicate(e(_)).
prolog_predicate(f(_)).

% A case is the list of what holds in it.
a(Case) :- memberchk(a, Case).
b(Case) :- memberchk(b, Case).
c(Case) :- memberchk(c, Case).
d(Case) :- memberchk(d, Case).
e(Case) :- memberchk(e, Case).
f(Case) :- memberchk(f, Case).

ex(p([a,b,d])).
ex(p([c,e,f])).

nex(p([a,b])).
nex(p([a,d])).
nex(p([b,d])).
nex(p([c,e])).
nex(p([c,f])).
nex(p([e,f])).
