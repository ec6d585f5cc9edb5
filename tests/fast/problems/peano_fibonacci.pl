% Fibonacci numbers as Peano numerals.

plus(A, B, C) :- ground(A), plus_(A, B, C).
plus_(z, B, B).
plus_(s(A), B, s(C)) :- plus_(A, B, C).
max_proof_length(30).

backliteral(fib(A, B), [A:nat], [B:nat]).
backliteral(plus(A, B, C), [A:nat, B:nat], [C:nat]).
prolog_predicate(plus(_, _, _)).
term(nat, s(N), [N:nat]).
term(nat, z, []).
start_clause([fib(A, B)] / [A:nat, B:nat]).

ex(fib(z,z)).  ex(fib(s(z),s(z))).  ex(fib(s(s(z)),s(z))).  ex(fib(s(s(s(z))),s(s(z)))).
ex(fib(s(s(s(s(z)))),s(s(s(z))))).  ex(fib(s(s(s(s(s(z))))),s(s(s(s(s(z))))))).
ex(fib(s(s(s(s(s(s(z)))))),s(s(s(s(s(s(s(s(z)))))))))).
nex(fib(z,s(z))).  nex(fib(s(z),z)).  nex(fib(s(s(z)),s(s(z)))).  nex(fib(s(s(z)),z)).
nex(fib(s(s(s(z))),s(s(s(z))))).  nex(fib(s(s(s(z))),s(z))).  nex(fib(s(s(s(s(z)))),s(s(s(s(z)))))).
nex(fib(s(s(s(s(z)))),s(s(z)))).  nex(fib(s(s(s(s(s(z))))),s(s(s(s(z)))))).
nex(fib(s(s(s(s(s(s(z)))))),s(s(s(s(s(z))))))).  nex(fib(s(s(s(s(s(s(z)))))),s(s(s(s(s(s(z)))))))).
