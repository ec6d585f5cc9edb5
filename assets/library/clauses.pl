% What a background may use without defining it: its own clauses, as data.
% Each predicate has its modes and types above it: + is bound, - is unbound, ? is either, : is a goal.

%! clause(:Head, ?Body)
clause(Qualified, Body) :-
    '$unqualified'(Qualified, H), '$clauses'(H, Cs),
    % Rules with => are kept as ordinary clauses, of which the last raises this error.
    (   last(Cs, _-(_ :- Last)), subsumes_term(throw(error(existence_error(matching_rule, _), _)), Last)
    ->  '$lacking'('the clauses of => rules')
    ;   member(_-(H :- Body), Cs)
    ).

%! current_predicate(?Indicator), current_predicate(?Name:atom, ?Head): the user's own predicates only.
current_predicate(Indicator) :-
    '$unqualified'(Indicator, Plain),
    ( Plain = Qualified/Arity -> '$unqualified'(Qualified, Name) ; type_error(predicate_indicator, Indicator) ),
    (   atom(Name), integer(Arity), Arity >= 0, functor(Head, Name, Arity), '$is_provided'(Head)
    ->  '$lacking'('the knowledge of which library predicates are loaded')
    ;   '$predicates'(Name, All), member(Name/Arity, All)
    ).
current_predicate(Name, Qualified) :-
    '$unqualified'(Qualified, Head),
    ( nonvar(Head) -> functor(Head, Name, Arity) ; true ), current_predicate(Name/Arity), functor(Head, Name, Arity).

%! call_with_depth_limit(:Goal, +Limit:integer, -Result): Result is the deepest level of calls that a solution took,
% or depth_limit_exceeded once there are no more solutions and some call was too deep.
call_with_depth_limit(G, Limit, Result) :-
    '$must_be_integer'(Limit), Meter = meter(0, Limit),
    (   '$descend'(G, 1, Meter), Meter = meter(Deepest, _), '$set_count'(Meter, 1), Result = Deepest
    ;   Meter = meter(Deepest, _), Deepest > Limit, Result = depth_limit_exceeded
    ).

%! '$descend'(:Goal, +Depth:integer, +Meter): calls Goal at this depth, and the bodies of its clauses one deeper.
'$descend'(Qualified, Depth, Meter) :-
    Meter = meter(Deepest, Limit), ( Depth > Deepest -> '$set_count'(Meter, Depth) ; true ), Depth =< Limit,
    '$unqualified'(Qualified, G), must_be(callable, G), Deeper is Depth + 1,
    (   '$is_tabled'(G) -> '$lacking'('the depth of a tabled call')
    ;   \+ '$is_provided'(G), current_predicate(_, G) -> '$clauses'(G, Cs), '$disjunction'(Cs, G, Body)
    ;   G =.. [call, Closure|Extra], callable(Closure) -> Closure =.. Front, append(Front, Extra, All), Body =.. All
    ;   '$control'(G, _, _, _) -> Body = G
    ;   Body = '$as_is'(G)
    ),
    '$metered'(Deeper, Meter, Body, Metered), Metered.
'$disjunction'([], _, '$as_is'(fail)).
'$disjunction'([_-(H :- Body)|Cs], G, ('$as_is'(G = H), Body ; Rest)) :- '$disjunction'(Cs, G, Rest).

%! '$metered'(+Depth:integer, +Meter, :Body, -Metered): Body with each of its calls made through '$descend'/3.
'$metered'(Depth, Meter, Body, Metered) :-
    (   var(Body) -> Metered = '$descend'(Body, Depth, Meter)
    ;   Body = '$as_is'(Metered) -> true
    ;   '$control'(Body, Parts, Metered, New) -> maplist('$metered'(Depth, Meter), Parts, New)
    ;   Metered = '$descend'(Body, Depth, Meter)
    ).

%! '$control'(?Construct, -Goals:list, -Copy, -GoalsOfCopy:list)
'$control'(true, [], true, []).
'$control'(!, [], !, []).
'$control'(A = B, [], A = B, []).
'$control'((A, B), [A,B], (C, D), [C,D]).
'$control'((A ; B), [A,B], (C ; D), [C,D]).
'$control'((A -> B), [A,B], (C -> D), [C,D]).
'$control'((A *-> B), [A,B], (C *-> D), [C,D]).
'$control'(\+ A, [A], \+ B, [B]).
'$control'(not(A), [A], \+ B, [B]).
'$control'(once(A), [A], (B -> true), [B]).
'$control'(forall(A, B), [A,B], \+ (C, \+ D), [C,D]).
'$control'(findall(T, A, L), [A], findall(T, B, L), [B]).
'$control'(catch(A, E, B), [A,B], catch(C, E, D), [C,D]).
