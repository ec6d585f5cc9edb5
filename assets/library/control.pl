% What a background may use without defining it: control, terms and numbers.
% Each predicate has its modes and types above it: + is bound, - is unbound, ? is either, : is a goal.

% ---- Control

%! not(:Goal), once(:Goal), ignore(:Goal), forall(:Condition, :Action), apply(:Closure, +Extra:list)
not(G) :- \+ G.
once(G) :- G, !.
ignore(G) :- ( G -> true ; true ).
forall(C, A) :- \+ ( C, \+ A ).
apply(C, Extra) :- G =.. [call, C|Extra], G.

%! repeat, ?Variable ^ :Goal, +Module:atom : :Goal
repeat :- between(0, inf, _).
_ ^ G :- G.
_ : G :- G.

%! time(:Goal), assertion(:Goal), call_cleanup(:Goal, :Cleanup), setup_call_cleanup(:Setup, :Goal, :Cleanup)
% With no state and no streams there is nothing to clean up.
time(G) :- G.
assertion(G) :- ( \+ \+ G -> true ; '$raise'(assertion_failed(G)) ).
call_cleanup(G, _) :- G.
setup_call_cleanup(Setup, G, _) :- once(Setup), G.

%! >>(?Parameters:list, :Body, ?Argument, ...): a lambda, copied for each call but for Free in `Free/Parameters`.
'>>'(Ps, G) :- '$lambda'(Ps, G, []).
'>>'(Ps, G, A) :- '$lambda'(Ps, G, [A]).
'>>'(Ps, G, A, B) :- '$lambda'(Ps, G, [A,B]).
'>>'(Ps, G, A, B, C) :- '$lambda'(Ps, G, [A,B,C]).
'>>'(Ps, G, A, B, C, D) :- '$lambda'(Ps, G, [A,B,C,D]).
'$lambda'(Ps, G, Arguments) :-
    ( nonvar(Ps), Ps = Free/_ -> copy_term(Ps-G, Free/Fresh-Body) ; copy_term(Ps-G, Fresh-Body) ),
    append(Fresh, Extra, Arguments), !, apply(Body, Extra).

%! phrase(:Body, ?List:list), phrase(:Body, ?List:list, ?Rest:list)
phrase(Body, L) :- phrase(Body, L, []).
phrase(Body, L, Rest) :- '$grammar_body'(Body, S0, S, G), S0 = L, S = Rest, G.

% ---- Errors

%! must_be(+Type:atom, ?Term), type_error(+Type, ?Term), domain_error(+Domain, ?Term), instantiation_error(?Term)
must_be(Type, X) :- ( '$has_type'(Type, X) -> true ; var(X) -> instantiation_error(X) ; type_error(Type, X) ).
'$has_type'(nonneg, X) :- !, integer(X), X >= 0.
'$has_type'(positive_integer, X) :- !, integer(X), X > 0.
'$has_type'(boolean, X) :- !, ( X == true ; X == false ).
'$has_type'(list, X) :- !, is_list(X).
'$has_type'(list(Type), X) :- !, is_list(X), \+ ( member(Y, X), \+ must_be(Type, Y) ).
'$has_type'(Test, X) :- call(Test, X).
type_error(Type, X) :- '$raise'(type_error(Type, X)).
domain_error(Domain, X) :- '$raise'(domain_error(Domain, X)).
instantiation_error(_) :- '$raise'(instantiation_error).

%! '$raise'(+Formal), '$must_be_integer'(?Term)
'$raise'(Formal) :- throw(error(Formal, _)).
'$must_be_integer'(N) :- integer(N), !.
'$must_be_integer'(N) :- var(N), !, '$raise'(instantiation_error).
'$must_be_integer'(N) :- '$raise'(type_error(integer, N)).

% ---- Terms

%! arg(?Number:integer, +Term:compound, ?Argument)
arg(N, T, A) :- ( var(N), compound(T) -> functor(T, _, Arity), between(1, Arity, N) ; true ), '$arg'(N, T, A).

%! subsumes_term(?General, ?Specific), ?Term =@= ?Variant, ?Term \=@= ?Other
subsumes_term(G, S) :- \+ \+ ( term_variables(S, Before), G = S, term_variables(Before, After), Before == After ).
A =@= B :- copy_term(A, C), copy_term(B, D), subsumes_term(C, D), subsumes_term(D, C).
A \=@= B :- \+ A =@= B.

%! dif(?A, ?B): waits until the terms are the same, or can't become so.
dif(A, B) :- ( ( A == B -> true ; A \= B ) -> A \== B ; '$constrain'(dif(A, B)) ).

%! unify_with_occurs_check(?A, ?B), cyclic_term(?Term), sub_term(?Part, ?Term)
unify_with_occurs_check(A, B) :- '$unify'(A, B), acyclic_term(A).
cyclic_term(T) :- \+ acyclic_term(T).
sub_term(T, T).
sub_term(Part, T) :- compound(T), arg(_, T, A), sub_term(Part, A).

%! compound_name_arguments(?Term:compound, ?Name:atom, ?Arguments:list), compound_name_arity/3
compound_name_arguments(T, Name, Arguments) :- T =.. [Name|Arguments], must_be(compound, T).
compound_name_arity(T, Name, Arity) :- functor(T, Name, Arity), must_be(compound, T).

%! numbervars(?Term, +Start:integer, -End:integer)
numbervars(T, Start, End) :- term_variables(T, Vs), foldl('$number_variable', Vs, Start, End).
'$number_variable'('$VAR'(N), N, Next) :- Next is N + 1.

% ---- Numbers

%! rational(?Term), divmod(+Dividend:integer, +Divisor:integer, -Quotient:integer, -Remainder:integer)
rational(X) :- integer(X).
divmod(A, B, Q, R) :- Q is A div B, R is A mod B.

%! ?A #= ?B, and the other comparisons of library(clpfd). Each waits until enough of it is bound.
% An equation with a known side is the usual case, and is settled at once.
A #= B :- ( ground(B) -> V is B, '$solve'(A, V) ; '$value'(A, V) -> '$solve'(B, V) ; '$constrain'(A #= B) ).
A #\= B :- '$constrain'(A #\= B).
A #< B :- '$constrain'(A #< B).
A #> B :- '$constrain'(A #> B).
A #=< B :- '$constrain'(A #=< B).
A #>= B :- '$constrain'(A #>= B).
'$solve'(X, V) :- var(X), !, '$must_be_integer'(V), X = V.
'$solve'(E, V) :- ground(E), !, E =:= V.
'$solve'(E, V) :- '$constrain'(E #= V).

%! plus(?A:integer, ?B:integer, ?Sum:integer)
plus(A, B, C) :- ( var(C) -> C is A + B ; var(B) -> B is C - A ; A is C - B ).
