% What a directive may use as its file loads: changing the clauses that have been read.
% Each predicate has its modes and types above it: + is bound, - is unbound, ? is either, : is a goal.

%! assert(+Clause), assertz(+Clause), asserta(+Clause)
assert(C) :- assertz(C).
assertz(C) :- '$head_and_body'(C, H, Body), '$assert'(H, Body, last).
asserta(C) :- '$head_and_body'(C, H, Body), '$assert'(H, Body, first).

%! retract(+Clause), retractall(+Head), abolish(+Indicator)
retract(C) :- '$head_and_body'(C, H, Body), '$clauses'(H, Cs), member(Id-(H :- Body), Cs), '$erase'(H, Id).
% Trying to erase a clause makes its predicate known, as retractall/1 must even where there is none.
retractall(Qualified) :- '$unqualified'(Qualified, H), \+ '$erase'(H, none), \+ ( retract((H :- _)), fail ).
abolish(Name/Arity) :- functor(H, Name, Arity), retractall(H).

%! '$head_and_body'(+Clause, -Head, -Body)
'$head_and_body'(Qualified, H, Body) :-
    '$unqualified'(Qualified, C), must_be(callable, C),
    ( C = (_ => _) -> '$lacking'('a database of => rules') ; true ),
    ( C = (Head :- B) -> '$unqualified'(Head, H), Body = B ; H = C, Body = true ).
