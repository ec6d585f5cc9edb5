% What use_module(library(clpfd)) adds to the comparisons, which every background has: domains and labelling.
% Each predicate has its modes and types above it: + is bound, - is unbound, ? is either, : is a goal.

%! in(?Integer, +Domain), ins(+Integers:list, +Domain): a domain is Low..High, an integer, or a union with \/.
in(X, Domain) :- '$constrain'(in(X, Domain)).
ins(Xs, Domain) :- must_be(list, Xs), maplist('$in'(Domain), Xs).
'$in'(Domain, X) :- in(X, Domain).

%! all_different(+Integers:list), all_distinct/1, sum(+Integers:list, +Comparison:atom, ?Expression)
all_different(Xs) :- must_be(list, Xs), '$all_different'(Xs).
all_distinct(Xs) :- all_different(Xs).
'$all_different'([]).
'$all_different'([X|Xs]) :- maplist('$different'(X), Xs), '$all_different'(Xs).
'$different'(X, Y) :- X #\= Y.
sum(Xs, Comparison, E) :- must_be(list, Xs), foldl('$plus', Xs, 0, Sum), C =.. [Comparison, Sum, E], '$constrain'(C).
'$plus'(X, Sum, Sum + X).

%! indomain(?Integer), label(+Integers:list), labeling(+Options:list, +Integers:list)
indomain(X) :- '$label'(up, X).
label(Xs) :- labeling([], Xs).
labeling(Options, Xs) :-
    must_be(list, Options), must_be(list, Xs), convlist('$objective', Options, Objectives),
    ( memberchk(down, Options) -> Order = down ; Order = up ),
    (   Objectives == [] -> '$label_all'(Options, Order, Xs)
    ;   findall(Costs-Found, ( '$label_all'(Options, Order, Xs), maplist('$cost', Objectives, Costs), Found = Xs ), Pairs),
        keysort(Pairs, Sorted), member(_-Xs, Sorted)
    ).
'$label_all'(Options, Order, Xs) :-
    (   member(Choice, Options), memberchk(Choice, [ff, ffc, min, max]) -> '$label_by'(Choice, Order, Xs)
    ;   maplist('$label'(Order), Xs)
    ).
'$label_by'(Choice, Order, Xs) :-
    partition(var, Xs, Open, Bound), maplist('$must_be_integer', Bound),
    map_list_to_pairs('$rank'(Choice), Open, Pairs), keysort(Pairs, Sorted),
    ( Sorted = [_-X|_] -> '$label'(Order, X), '$label_by'(Choice, Order, Open) ; true ).
'$rank'(Choice, X, Rank) :-
    '$bounds'(X, Low, High), ( Choice == min -> Rank = Low ; Choice == max -> Rank is -High ; Rank is High - Low ).
'$objective'(min(E), E).
'$objective'(max(E), -E).
'$cost'(E, Cost) :- Cost is E.
'$label'(_, X) :- nonvar(X), !, '$must_be_integer'(X).
'$label'(Order, X) :- '$bounds'(X, Low, High), between(Low, High, N), ( Order == up -> X = N ; X is High - (N - Low) ).
