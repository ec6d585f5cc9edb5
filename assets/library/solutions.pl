% What a background may use without defining it: all the solutions of a goal, or some of them.
% Each predicate has its modes and types above it: + is bound, - is unbound, ? is either, : is a goal.

%! findall(?Template, :Goal, -Solutions:list, ?Tail)
findall(T, G, List, Tail) :- findall(T, G, Found), append(Found, Tail, List).

%! bagof(?Template, :Goal, -Bag:list), setof(?Template, :Goal, -Set:list)
bagof(T, Quantified, Bag) :-
    '$quantified'(Quantified, G, T, Hidden),
    term_variables(Hidden, Bound), term_variables(Bound-G, All), append(Bound, Free, All),
    (   Free == []
    ->  findall(T, G, Found), Found \== [], Bag = Found
    ;   findall(Free-T, G, Pairs), '$share_witnesses'(Pairs, _), keysort(Pairs, Sorted), '$group'(Sorted, Free, Bag)
    ).
setof(T, G, Set) :- bagof(T, G, Bag), sort(Bag, Set).

%! '$quantified'(:Quantified, -Goal, ?Hidden0, -Hidden): peels each `Variable ^`.
'$quantified'(Q, G, H0, H) :- '$existential'(Q, V, Inner), !, '$quantified'(Inner, G, V-H0, H).
'$quantified'(G, G, H, H).

%! '$share_witnesses'(+Pairs:list, ?Variables:list): makes keys that are variants identical.
'$share_witnesses'([], _).
'$share_witnesses'([K-_|Pairs], Shared) :-
    term_variables(K, Vs), append(Vs, _, Shared), '$share_witnesses'(Pairs, Shared).

%! '$group'(+Sorted:list(pair), ?Key, -Values:list)
'$group'([K-V|Pairs], Key, Bag) :-
    '$same_key'(Pairs, K, Vs, Rest),
    ( Key = K, Bag = [V|Vs] ; '$group'(Rest, Key, Bag) ).
'$same_key'([K1-V|Pairs], K, [V|Vs], Rest) :- K1 == K, !, '$same_key'(Pairs, K, Vs, Rest).
'$same_key'(Rest, _, [], Rest).

%! aggregate_all(+Aggregate, :Goal, -Result): count, sum(E), max(E), min(E), max(E, Witness), min(E, Witness),
% bag(E), set(E), or a term of these such as r(count, sum(E)). aggregate/3 groups by the free variables, as bagof/3
% does. aggregate_all/4 and aggregate/4 take each value of a Discriminator once.
aggregate_all(Spec, G, R) :- '$collected'(Spec, T, How), findall(T, G, Ts), '$aggregate'(How, Ts, R).
aggregate(Spec, G, R) :- '$collected'(Spec, T, How), bagof(T, G, Ts), '$aggregate'(How, Ts, R).
aggregate_all(Spec, D, G, R) :-
    '$collected'(Spec, T, How), findall(D-T, G, Found), sort(Found, Ps), pairs_values(Ps, Ts), '$aggregate'(How, Ts, R).
aggregate(Spec, D, G, R) :- '$collected'(Spec, T, How), setof(D-T, G, Ps), pairs_values(Ps, Ts), '$aggregate'(How, Ts, R).

%! '$collected'(+Aggregate, -Template, -How): what to collect from each solution, and how to aggregate it.
'$collected'(Spec, T, How) :-
    (   Spec == count -> T = x, How = count
    ;   var(Spec) -> instantiation_error(Spec)
    ;   '$operand'(Spec, T) -> How = Spec
    ;   Spec =.. [Name, First|Rest], maplist('$operand', [First|Rest], T) -> How = each(Name, [First|Rest])
    ;   '$lacking'(Spec)
    ).
'$operand'(count, x).
'$operand'(sum(E), E).
'$operand'(max(E), E).
'$operand'(min(E), E).
'$operand'(max(E, W), E-W).
'$operand'(min(E, W), E-W).
'$operand'(bag(E), E).
'$operand'(set(E), E).

%! '$aggregate'(+How, +Collected:list, -Result)
'$aggregate'(each(Name, Specs), Rows, R) :- '$aggregate_columns'(Specs, Rows, Rs), R =.. [Name|Rs].
'$aggregate'(count, Xs, N) :- length(Xs, N).
'$aggregate'(sum(_), Es, S) :- sum_list(Es, S).
'$aggregate'(max(_), Es, M) :- maplist(is, Vs, Es), max_list(Vs, M).
'$aggregate'(min(_), Es, M) :- maplist(is, Vs, Es), min_list(Vs, M).
'$aggregate'(max(_, _), Ps, max(V, W)) :- maplist('$evaluate_key', Ps, Vs), sort(1, @>=, Vs, [V-W|_]).
'$aggregate'(min(_, _), Ps, min(V, W)) :- maplist('$evaluate_key', Ps, Vs), sort(1, @=<, Vs, [V-W|_]).
'$aggregate'(bag(_), Es, Es).
'$aggregate'(set(_), Es, Set) :- sort(Es, Set).
'$evaluate_key'(E-W, V-W) :- V is E.
'$aggregate_columns'([], _, []).
'$aggregate_columns'([Spec|Specs], Rows, [R|Rs]) :-
    maplist('$first_and_rest', Rows, Column, Rests), '$aggregate'(Spec, Column, R), '$aggregate_columns'(Specs, Rests, Rs).
'$first_and_rest'([X|Xs], X, Xs).

%! foreach(:Generator, :Goal): the conjunction of Goal for every solution of Generator. Unlike in forall/2, the
% variables that only Goal has keep their bindings.
foreach(Generator, G) :-
    term_variables(Generator, Own), term_variables(Own-G, All), append(Own, Shared, All),
    findall(Shared-G, Generator, Instances), maplist('$call_instance'(Shared), Instances).
'$call_instance'(Shared, Shared-G) :- G.

%! limit(+Count:integer, :Goal), call_nth(:Goal, ?Number:integer)
limit(N, G) :- ( ( N == infinite ; N == inf ) -> call(G) ; N > 0, '$limit'(N, G) ).
call_nth(G, N) :-
    (   var(N) -> '$numbered'(G, N)
    ;   '$must_be_integer'(N), N < 1 -> domain_error(not_less_than_one, N)
    ;   '$numbered'(G, M), M =:= N -> true
    ).
'$numbered'(G, N) :- Counter = count(0), G, Counter = count(Before), M is Before + 1, '$set_count'(Counter, M), N = M.

%! distinct(:Goal), distinct(?Witness, :Goal): all the solutions are found before the first is given.
distinct(G) :- distinct(G, G).
distinct(W, G) :- findall(W-G, G, Pairs), '$first_of_each'(Pairs, W-G).
'$first_of_each'([Pair|_], Pair).
'$first_of_each'([W-_|Pairs], Pair) :- exclude('$has_key'(W), Pairs, Rest), '$first_of_each'(Rest, Pair).
'$has_key'(W, K-_) :- W =@= K.
