% Badea's Example 2: going back to an earlier clause
%
% To learn: p holds where a, b and c do, or d and e.
% Look for: add b to clause 1, e to clause 2, then c to clause 1. One order over
% the steps on all clauses allows that. With order=static, which finishes a clause
% before the next, the third step is refused.

rhoscope(preset, ordered).
% With HYPER's steps a literal takes its variable at once, as a proposition would.
rhoscope(steps, hyper).

start_hyp([[p(X), a(X)] / [X:case], [p(Y), d(Y)] / [Y:case]]).

backliteral(a(X), [X:case], []).
backliteral(b(X), [X:case], []).
backliteral(c(X), [X:case], []).
backliteral(d(X), [X:case], []).
backliteral(e(X), [X:case], []).

prolog_predicate(a(_)).
prolog_predicate(b(_)).
prolog_predicate(c(_)).
prolog_predicate(d(_)).
prolog_predicate(e(_)).

% A case is the list of what holds in it.
a(Case) :- memberchk(a, Case).
b(Case) :- memberchk(b, Case).
c(Case) :- memberchk(c, Case).
d(Case) :- memberchk(d, Case).
e(Case) :- memberchk(e, Case).

ex(p([a,b,c])).
ex(p([d,e])).

nex(p([a,b])).
nex(p([a,c])).
nex(p([b,c])).
nex(p([d])).
nex(p([e])).
