% Halving, rounding down: two base cases.

backliteral(half(A, B), [A:nat], [B:nat]).
term(nat, s(N), [N:nat]).
term(nat, z, []).
start_clause([half(A, B)] / [A:nat, B:nat]).

ex(half(z,z)).  ex(half(s(z),z)).  ex(half(s(s(z)),s(z))).  ex(half(s(s(s(z))),s(z))).
ex(half(s(s(s(s(z)))),s(s(z)))).  ex(half(s(s(s(s(s(s(s(z))))))),s(s(s(z))))).
ex(half(s(s(s(s(s(s(s(s(z)))))))),s(s(s(s(z)))))).
nex(half(z,s(z))).  nex(half(s(z),s(z))).  nex(half(s(s(z)),z)).  nex(half(s(s(z)),s(s(z)))).
nex(half(s(s(s(z))),s(s(z)))).  nex(half(s(s(s(s(z)))),s(z))).  nex(half(s(s(s(s(z)))),s(s(s(z))))).
nex(half(s(s(s(s(s(s(s(z))))))),s(s(s(s(z)))))).  nex(half(s(s(s(s(s(s(z)))))),s(s(z)))).
