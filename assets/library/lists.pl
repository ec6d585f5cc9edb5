% What a background may use without defining it: lists, sets and pairs.
% Each predicate has its modes and types above it: + is bound, - is unbound, ? is either, : is a goal.

% ---- Lists

%! append(?Front:list, ?Back:list, ?Whole:list), conc/3 (the textbook's name), append(+Lists:list(list), ?Whole:list)
append([], L, L).
append([X|Xs], L, [X|Ys]) :- append(Xs, L, Ys).
conc(A, B, C) :- append(A, B, C).
append([], []).
append([L|Ls], Whole) :- append(L, Rest, Whole), append(Ls, Rest).

%! member(?Item, ?List:list), memberchk(?Item, ?List:list)
member(X, [Y|Ys]) :- '$member'(Ys, Y, X).
'$member'(_, X, X).
'$member'([Y|Ys], _, X) :- '$member'(Ys, Y, X).
memberchk(X, L) :- member(X, L), !.

%! select(?Item, ?List:list, ?Rest:list), del/3 (the textbook's name), selectchk/3, select(?Old, ?Olds:list, ?New, ?News:list)
select(X, [X|Xs], Xs).
select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).
del(X, L, R) :- select(X, L, R).
selectchk(X, L, R) :- select(X, L, Rest), !, R = Rest.
select(X, [X|T], Y, [Y|T]).
select(X, [H|Xs], Y, [H|Ys]) :- select(X, Xs, Y, Ys).

%! length(?List:list, ?Length:integer)
length(L, N) :-
    '$skip_list'(Known, L, Tail),
    (   nonvar(N), \+ integer(N) -> '$raise'(type_error(integer, N))
    ;   integer(N), N < 0 -> '$raise'(domain_error(not_less_than_zero, N))
    ;   Tail == [] -> N = Known
    ;   nonvar(Tail) -> '$raise'(type_error(list, L))
    ;   integer(N) -> More is N - Known, More >= 0, '$fresh_list'(More, Tail)
    ;   Tail \== N, '$grow'(Tail, Known, N)
    ).
'$fresh_list'(0, []) :- !.
'$fresh_list'(N, [_|T]) :- M is N - 1, '$fresh_list'(M, T).
'$grow'([], N, N).
'$grow'([_|T], K, N) :- K1 is K + 1, '$grow'(T, K1, N).

%! proper_length(?List, -Length:integer)
proper_length(L, N) :- is_list(L), length(L, N).

%! same_length(?A:list, ?B:list), prefix(?Front:list, ?List:list), nextto(?X, ?Y, ?List:list), last(?List:list, ?Last)
same_length([], []).
same_length([_|A], [_|B]) :- same_length(A, B).
prefix(P, L) :- append(P, _, L).
nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|T]) :- nextto(X, Y, T).
last([X|Xs], Last) :- '$last'(Xs, X, Last).
'$last'([], X, X).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

%! reverse(?List:list, ?Reversed:list), permutation(?List:list, ?Permuted:list)
reverse(L, R) :- '$reverse'(L, R, [], R).
'$reverse'([], [], R, R).
'$reverse'([X|Xs], [_|Bound], Acc, R) :- '$reverse'(Xs, Bound, [X|Acc], R).
permutation(L, P) :- same_length(L, P), '$permute'(L, P).
'$permute'([], []).
'$permute'(L, [X|P]) :- select(X, L, Rest), '$permute'(Rest, P).

%! nth0(?Index:integer, ?List:list, ?Item), nth1/3, and nth0/4 and nth1/4 with the Rest:list
nth0(I, L, X) :- '$nth'(I, 0, L, X, _).
nth1(I, L, X) :- '$nth'(I, 1, L, X, _).
nth0(I, L, X, R) :- '$nth'(I, 0, L, X, R).
nth1(I, L, X, R) :- '$nth'(I, 1, L, X, R).
'$nth'(I, Base, L, X, R) :- var(I), !, '$nth_each'(L, Base, I, X, R).
'$nth'(I, Base, L, X, R) :- '$must_be_integer'(I), Skip is I - Base, Skip >= 0, '$nth_at'(Skip, L, X, R).
'$nth_at'(0, L, X, R) :- !, L = [X|R].
'$nth_at'(N, [H|T], X, [H|R]) :- M is N - 1, '$nth_at'(M, T, X, R).
'$nth_each'([X|R], I, I, X, R).
'$nth_each'([H|T], K, I, X, [H|R]) :- K1 is K + 1, '$nth_each'(T, K1, I, X, R).

%! delete(+List:list, ?Pattern, -Rest:list), flatten(+Nested, -Flat:list)
delete([], _, []).
delete([H|T], X, R) :- ( H \= X -> R = [H|Rest] ; R = Rest ), delete(T, X, Rest).
flatten(L, Flat) :- '$flatten'(L, [], Found), Flat = Found.
'$flatten'(V, T, [V|T]) :- var(V), !.
'$flatten'([], T, T) :- !.
'$flatten'([H|R], T, F) :- !, '$flatten'(H, Rest, F), '$flatten'(R, T, Rest).
'$flatten'(X, T, [X|T]).

%! subtract(+A:list, +B:list, -Difference:list), intersection/3, union/3, subset(+A:list, +B:list)
subtract([], _, []).
subtract([X|A], B, R) :- ( memberchk(X, B) -> R = Rest ; R = [X|Rest] ), subtract(A, B, Rest).
intersection([], _, []).
intersection([X|A], B, R) :- ( memberchk(X, B) -> R = [X|Rest] ; R = Rest ), intersection(A, B, Rest).
union([], B, B).
union([X|A], B, R) :- ( memberchk(X, B) -> R = Rest ; R = [X|Rest] ), union(A, B, Rest).
subset([], _).
subset([X|A], B) :- memberchk(X, B), subset(A, B).

%! list_to_set(+List:list, -Set:list), is_set(?Term)
list_to_set([], []).
list_to_set([X|Xs], [X|Set]) :- exclude(==(X), Xs, Others), list_to_set(Others, Set).
is_set(L) :- is_list(L), sort(L, S), same_length(L, S).

%! sum_list(+Numbers:list, -Sum:number), sumlist/2, max_list/2, min_list/2, numlist(+Low:integer, +High:integer, -Numbers:list)
sum_list(L, S) :- foldl('$add', L, 0, S).
sumlist(L, S) :- sum_list(L, S).
max_list([X|Xs], M) :- foldl('$larger', Xs, X, M).
min_list([X|Xs], M) :- foldl('$smaller', Xs, X, M).
'$add'(X, A, B) :- B is A + X.
'$larger'(X, A, B) :- B is max(A, X).
'$smaller'(X, A, B) :- B is min(A, X).
numlist(Low, High, L) :- '$must_be_integer'(Low), '$must_be_integer'(High), High >= Low, findall(N, between(Low, High, N), L).

%! max_member(-Max, +List:list), min_member(-Min, +List:list)
max_member(M, L) :- sort(0, @>=, L, [M|_]).
min_member(M, L) :- sort(0, @=<, L, [M|_]).

%! pairs_keys_values(?Pairs:list(pair), ?Keys:list, ?Values:list), pairs_keys/2, pairs_values/2
pairs_keys_values([], [], []).
pairs_keys_values([K-V|Ps], [K|Ks], [V|Vs]) :- pairs_keys_values(Ps, Ks, Vs).
pairs_keys(Ps, Ks) :- pairs_keys_values(Ps, Ks, _).
pairs_values(Ps, Vs) :- pairs_keys_values(Ps, _, Vs).

%! transpose_pairs(+Pairs:list(pair), -Transposed:list(pair)), map_list_to_pairs(:Key, +List:list, -Pairs:list(pair))
transpose_pairs(Ps, Sorted) :- pairs_keys_values(Ps, Ks, Vs), pairs_keys_values(Qs, Vs, Ks), keysort(Qs, Sorted).
map_list_to_pairs(G, L, Ps) :- maplist(G, L, Ks), pairs_keys_values(Ps, Ks, L).

%! group_pairs_by_key(+Sorted:list(pair), -Groups:list(pair)), clumped(+Items:list, -Runs:list(pair))
group_pairs_by_key([], []).
group_pairs_by_key([K-V|Ps], [K-[V|Vs]|Groups]) :- '$same_key'(Ps, K, Vs, Rest), group_pairs_by_key(Rest, Groups).
clumped(L, Runs) :- pairs_keys(Ps, L), group_pairs_by_key(Ps, Groups), maplist('$run', Groups, Runs).
'$run'(X-Xs, X-N) :- length(Xs, N).

% ---- Sorting

%! sort(+List:list, -Sorted:list), msort/2, list_to_ord_set/2, keysort(+Pairs:list(pair), -Sorted:list(pair))
sort(L, S) :- sort(0, @<, L, S).
msort(L, S) :- sort(0, @=<, L, S).
list_to_ord_set(L, S) :- sort(L, S).
keysort(L, S) :- ( is_list(L) -> maplist('$must_be_pair', L) ; true ), sort(1, @=<, L, S).
'$must_be_pair'(P) :- ( var(P) -> '$raise'(instantiation_error) ; P = _-_ -> true ; '$raise'(type_error(pair, P)) ).

%! predsort(:Compare, +List:list, -Sorted:list): drops the items that compare as =.
predsort(P, L, S) :-
    (   L = [_,_|_]
    ->  length(L, N), Half is N // 2, length(A, Half), append(A, B, L),
        predsort(P, A, SA), predsort(P, B, SB), '$merge'(SA, SB, P, S)
    ;   S = L
    ).
'$merge'([], B, _, B) :- !.
'$merge'(A, [], _, A) :- !.
'$merge'([X|A], [Y|B], P, S) :-
    call(P, Order, X, Y), !,
    (   Order = (<) -> S = [X|T], '$merge'(A, [Y|B], P, T)
    ;   Order = (>) -> S = [Y|T], '$merge'([X|A], B, P, T)
    ;   Order = (=), '$merge'([X|A], B, P, S)
    ).

% ---- Ordered sets, and association lists

%! ord_union(+A:list, +B:list, -Union:list), and the other operations on sorted lists with no duplicates
ord_union(A, B, U) :- append(A, B, L), sort(L, U).
ord_union(Sets, U) :- append(Sets, L), sort(L, U).
ord_subtract(A, B, D) :- exclude('$ord_has'(B), A, D).
ord_intersection(A, B, I) :- include('$ord_has'(B), A, I).
ord_subset(A, B) :- ord_subtract(A, B, []).
ord_disjoint(A, B) :- ord_intersection(A, B, []).
ord_add_element(S, X, T) :- sort([X|S], T).
ord_del_element(S, X, T) :- exclude(==(X), S, T).
ord_memberchk(X, S) :- '$ord_has'(S, X).
'$ord_has'([Y|Ys], X) :- ( Y @< X -> '$ord_has'(Ys, X) ; X == Y ).

%! empty_assoc(?Assoc), get_assoc(+Key, +Assoc, ?Value), put_assoc(+Key, +Old, ?Value, -New), and their like
% An association is a search tree, which is not kept balanced.
empty_assoc(t).
get_assoc(K, t(K1, V1, L, R), V) :- ( K @< K1 -> get_assoc(K, L, V) ; K @> K1 -> get_assoc(K, R, V) ; V = V1 ).
put_assoc(K, t, V, t(K, V, t, t)).
put_assoc(K, t(K1, V1, L, R), V, New) :-
    (   K @< K1 -> New = t(K1, V1, L1, R), put_assoc(K, L, V, L1)
    ;   K @> K1 -> New = t(K1, V1, L, R1), put_assoc(K, R, V, R1)
    ;   New = t(K, V, L, R)
    ).
list_to_assoc(Ps, A) :- foldl('$put_pair', Ps, t, A).
'$put_pair'(K-V, Old, New) :- put_assoc(K, Old, V, New).
assoc_to_list(A, Ps) :- '$in_order'(A, Ps, []).
assoc_to_keys(A, Ks) :- assoc_to_list(A, Ps), pairs_keys(Ps, Ks).
assoc_to_values(A, Vs) :- assoc_to_list(A, Ps), pairs_values(Ps, Vs).
'$in_order'(t, Ps, Ps).
'$in_order'(t(K, V, L, R), Ps, Rest) :- '$in_order'(L, Ps, [K-V|Later]), '$in_order'(R, Later, Rest).

% ---- Applying a closure to the items of lists

%! maplist(:Closure, ?List:list, ...), with one to four lists
maplist(G, A) :- '$map'(A, G).
maplist(G, A, B) :- '$map'(A, B, G).
maplist(G, A, B, C) :- '$map'(A, B, C, G).
maplist(G, A, B, C, D) :- '$map'(A, B, C, D, G).
'$map'([], _).
'$map'([A|As], G) :- call(G, A), '$map'(As, G).
'$map'([], [], _).
'$map'([A|As], [B|Bs], G) :- call(G, A, B), '$map'(As, Bs, G).
'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), '$map'(As, Bs, Cs, G).
'$map'([], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], G) :- call(G, A, B, C, D), '$map'(As, Bs, Cs, Ds, G).

%! foldl(:Closure, ?List:list, ..., +Start, -End), with one or two lists
foldl(G, L, V0, V) :- '$fold'(L, G, V0, V).
foldl(G, A, B, V0, V) :- '$fold'(A, B, G, V0, V).
'$fold'([], _, V, V).
'$fold'([X|Xs], G, V0, V) :- call(G, X, V0, V1), '$fold'(Xs, G, V1, V).
'$fold'([], [], _, V, V).
'$fold'([X|Xs], [Y|Ys], G, V0, V) :- call(G, X, Y, V0, V1), '$fold'(Xs, Ys, G, V1, V).

%! convlist(:Closure, +List:list, -Results:list): leaves out the items on which the closure fails.
convlist(_, [], []).
convlist(G, [X|Xs], Results) :- ( call(G, X, Y) -> Results = [Y|Ys] ; Results = Ys ), convlist(G, Xs, Ys).

%! partition(:Compare, +List:list, -Less:list, -Equal:list, -Greater:list)
partition(_, [], [], [], []).
partition(G, [X|Xs], Less, Equal, Greater) :-
    call(G, X, Order), '$place'(Order, X, Less-Equal-Greater, L-E-H), partition(G, Xs, L, E, H).
'$place'(<, X, [X|L]-E-G, L-E-G).
'$place'(=, X, L-[X|E]-G, L-E-G).
'$place'(>, X, L-E-[X|G], L-E-G).

%! partition(:Test, +List:list, -Passed:list, -Failed:list), include/3, exclude/3
partition(G, L, In, Out) :- '$partition'(L, G, In, Out).
include(G, L, In) :- '$partition'(L, G, In, _).
exclude(G, L, Out) :- '$partition'(L, G, _, Out).
'$partition'([], _, [], []).
'$partition'([X|Xs], G, In, Out) :-
    ( call(G, X) -> In = [X|I], Out = O ; In = I, Out = [X|O] ), '$partition'(Xs, G, I, O).
