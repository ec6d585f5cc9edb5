% The loop invariant of division by repeated subtraction
%
%     Q := 0;  R := A;  while R >= B do  Q := Q + 1;  R := R - B
%
% To learn: A = B*Q + R, from the values that the loop's variables take.
% Look for: numbers have no structure to open, and no theory shuts out a negative
% example until the last step, so the search is in effect breadth first.

start_clause([invariant(A, B, Q, R)] / [A:number, B:number, Q:number, R:number]).

backliteral(add(X, Y, Sum), [X:number, Y:number], [Sum:number]).
backliteral(times(X, Y, Product), [X:number, Y:number], [Product:number]).

max_clauses(1).
max_clause_length(3).

prolog_predicate(times(_, _, _)).
prolog_predicate(add(_, _, _)).

times(X, Y, Product) :- operand(X), operand(Y), Product is X * Y.
add(X, Y, Sum) :- operand(X), operand(Y), Sum is X + Y.

% The test for unsatisfiable clauses calls a body with nothing bound. Were unbound
% operands refused, it would drop every clause on the way to the answer.
operand(N) :- ( var(N) -> between(0, 9, N) ; true ).

% Dividing 23 by 6, 14 by 3 and 31 by 8.
ex(invariant(23, 6, 0, 23)).
ex(invariant(23, 6, 2, 11)).
ex(invariant(23, 6, 3, 5)).
ex(invariant(14, 3, 1, 11)).
ex(invariant(14, 3, 4, 2)).
ex(invariant(31, 8, 3, 7)).

nex(invariant(23, 6, 1, 23)).
nex(invariant(23, 6, 2, 5)).
nex(invariant(14, 3, 0, 11)).
nex(invariant(14, 4, 4, 2)).
nex(invariant(30, 8, 3, 7)).
