% Badea's Example 1: a clause splits when it has to
%
% To learn: p holds where a and b do, or a and c. The paper's propositions are
% properties of an example here.
% Look for: neither b nor c keeps both positive examples, so the first step can
% take the two together. Best-first search returns the smaller of two solutions.

rhoscope(preset, badea).

start_clause([p(X)] / [X:case]).

backliteral(a(X), [X:case], []).
backliteral(b(X), [X:case], []).
backliteral(c(X), [X:case], []).

prolog_predicate(a(_)).
prolog_predicate(b(_)).
prolog_predicate(c(_)).

% A case is named after what holds in it.
a(ab).  a(ac).  a(a).
b(ab).
c(ac).  c(c).

ex(p(ab)).
ex(p(ac)).

nex(p(a)).
nex(p(c)).
