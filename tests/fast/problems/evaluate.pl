% The value of an expression: a recursive clause for each operator.

add(X, Y, Z) :- integer(X), integer(Y), Z is X + Y.
mul(X, Y, Z) :- integer(X), integer(Y), Z is X * Y.

backliteral(value(A, B), [A:expr], [B:int]).
backliteral(add(A, B, C), [A:int, B:int], [C:int]).
backliteral(mul(A, B, C), [A:int, B:int], [C:int]).
prolog_predicate(add(_, _, _)).
prolog_predicate(mul(_, _, _)).
term(expr, n(X), [X:int]).
term(expr, A+B, [A:expr, B:expr]).
term(expr, A*B, [A:expr, B:expr]).
start_clause([value(A, B)] / [A:expr, B:int]).

ex(value(n(3),3)).  ex(value(n(7),7)).  ex(value(n(2)+n(5),7)).  ex(value(n(3)*n(4),12)).
ex(value(n(2)*n(3)+n(4),10)).  ex(value((n(1)+n(4))*n(3),15)).  ex(value(n(2)*(n(3)+n(4)),14)).
ex(value(n(1)+n(2)*n(4),9)).
nex(value(n(3),4)).  nex(value(n(2)+n(5),10)).  nex(value(n(2)+n(5),2)).  nex(value(n(2)+n(5),5)).
nex(value(n(3)*n(4),7)).  nex(value(n(3)*n(4),3)).  nex(value(n(2)*n(3)+n(4),14)).
nex(value((n(1)+n(4))*n(3),13)).
