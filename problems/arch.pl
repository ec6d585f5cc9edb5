% Winston's arches: near misses, negation and a taxonomy
%
% To learn: two posts that don't touch, and on both a top with a flat base.
% Look for: each negative example misses being an arch in one way, and so buys one
% literal. The two tops differ, so the clause climbs the taxonomy to a kind that
% holds both and leaves out the ball.

start_clause([arch(Left, Right, Top)] / [Left:block, Right:block, Top:block]).

backliteral(supports(Lower, Upper), [Lower:block, Upper:block], []).
backliteral(touches(One, Other), [One:block, Other:block], []).
backliteral(\+ touches(One, Other), [One:block, Other:block], []).
backliteral(is_a(Block, Kind), [Block:block], []) :- kind_of(Kind, _).

max_clauses(1).

prolog_predicate(supports(_, _)).
prolog_predicate(touches(_, _)).
prolog_predicate(\+ _).
prolog_predicate(is_a(_, _)).

kind_of(flat_based, solid).
kind_of(rounded, solid).
kind_of(brick, flat_based).
kind_of(wedge, flat_based).
kind_of(ball, rounded).
kind_of(cylinder, rounded).

is_a(Block, Kind) :- shape(Block, Shape), within(Shape, Kind).

within(Kind, Kind).
within(Kind, Wider) :- kind_of(Kind, Parent), within(Parent, Wider).

% Six scenes, each of a left post, a right post and a top.
shape(l1, brick).     shape(r1, brick).     shape(t1, brick).
shape(l2, cylinder).  shape(r2, cylinder).  shape(t2, wedge).
shape(l3, brick).     shape(r3, brick).     shape(t3, brick).
shape(l4, brick).     shape(r4, brick).     shape(t4, ball).
shape(l5, brick).     shape(r5, brick).     shape(t5, wedge).
shape(l6, brick).     shape(r6, brick).     shape(t6, brick).

supports(l1, t1).  supports(r1, t1).
supports(l2, t2).  supports(r2, t2).
supports(l3, t3).  supports(r3, t3).
supports(l4, t4).  supports(r4, t4).
supports(l5, t5).
supports(r6, t6).

touches(l3, r3).
touches(r3, l3).

ex(arch(l1, r1, t1)).   % a brick on two bricks
ex(arch(l2, r2, t2)).   % a wedge on two columns

nex(arch(l3, r3, t3)).  % there is no gap
nex(arch(l4, r4, t4)).  % the top is a ball
nex(arch(l5, r5, t5)).  % the top is on the left post alone
nex(arch(l6, r6, t6)).  % the top is on the right post alone
