% The predicates that a background may use without defining them.
% A problem's own definition of any of them wins, and does not disturb the others.
% Each has its modes and types above it: + is bound, - is unbound, ? is either, : is a goal.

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

%! plus(?A:integer, ?B:integer, ?Sum:integer)
plus(A, B, C) :- ( var(C) -> C is A + B ; var(B) -> B is C - A ; A is C - B ).

% ---- All solutions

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
'$quantified'(Q, G, H0, H) :- nonvar(Q), Q = V ^ Inner, !, '$quantified'(Inner, G, V-H0, H).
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

%! aggregate_all(+Aggregate, :Goal, -Result): count, sum(E), max(E), min(E), bag(E) or set(E).
aggregate_all(count, G, N) :- findall(x, G, Xs), length(Xs, N).
aggregate_all(sum(E), G, S) :- findall(E, G, Es), sum_list(Es, S).
aggregate_all(max(E), G, M) :- findall(V, ( G, V is E ), Vs), max_list(Vs, M).
aggregate_all(min(E), G, M) :- findall(V, ( G, V is E ), Vs), min_list(Vs, M).
aggregate_all(bag(E), G, Es) :- findall(E, G, Es).
aggregate_all(set(E), G, Set) :- findall(E, G, Es), sort(Es, Set).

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
    ;   '$grow'(Tail, Known, N)
    ).
'$fresh_list'(0, []) :- !.
'$fresh_list'(N, [_|T]) :- M is N - 1, '$fresh_list'(M, T).
'$grow'([], N, N).
'$grow'([_|T], K, N) :- K1 is K + 1, '$grow'(T, K1, N).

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

%! foldl(:Closure, ?List:list, +Start, -End)
foldl(G, L, V0, V) :- '$fold'(L, G, V0, V).
'$fold'([], _, V, V).
'$fold'([X|Xs], G, V0, V) :- call(G, X, V0, V1), '$fold'(Xs, G, V1, V).

%! partition(:Test, +List:list, -Passed:list, -Failed:list), include/3, exclude/3
partition(G, L, In, Out) :- '$partition'(L, G, In, Out).
include(G, L, In) :- '$partition'(L, G, In, _).
exclude(G, L, Out) :- '$partition'(L, G, _, Out).
'$partition'([], _, [], []).
'$partition'([X|Xs], G, In, Out) :-
    ( call(G, X) -> In = [X|I], Out = O ; In = I, Out = [X|O] ), '$partition'(Xs, G, I, O).

% ---- Text

%! '$spell'(?Whole:atomic, +WholeForm:atom, ?Spelling, +SpellingForm:atom): converts in whichever direction it can.
'$spell'(W, _, S, Form) :- nonvar(W), !, '$text'(atomic(W), Form, S).
'$spell'(W, Form, S, _) :- '$text'(spelled(S), Form, W).

%! atom_codes(?Whole:atomic, ?Spelling), and its like
atom_codes(A, L) :- '$spell'(A, atom, L, codes).
atom_chars(A, L) :- '$spell'(A, atom, L, chars).
atom_string(A, S) :- '$spell'(A, atom, S, string).
number_codes(N, L) :- '$spell'(N, number, L, codes).
number_chars(N, L) :- '$spell'(N, number, L, chars).
string_codes(S, L) :- '$spell'(S, string, L, codes).
string_chars(S, L) :- '$spell'(S, string, L, chars).
string_to_atom(S, A) :- '$spell'(S, string, A, atom).
char_code(C, N) :- '$spell'(C, atom, [N], codes).
atom_number(A, N) :- ( var(A) -> '$text'(atomic(N), atom, A) ; '$text'(atomic(A), number_if_any, N) ).
number_string(N, S) :- ( var(S) -> '$text'(atomic(N), string, S) ; '$text'(atomic(S), number_if_any, N) ).
name(X, L) :- ( var(X), '$text'(spelled(L), number_if_any, N) -> X = N ; atom_codes(X, L) ).

%! upcase_atom(+Text:atomic, -Upper:atom), downcase_atom/2, string_length(+Text:atomic, ?Length:integer)
upcase_atom(A, U) :- '$text'(atomic(A), upper, U).
downcase_atom(A, L) :- '$text'(atomic(A), lower, L).
string_length(S, N) :- atom_length(S, N).

%! atom_concat(?Front:atomic, ?Back:atomic, ?Whole:atomic), string_concat/3
atom_concat(A, B, C) :- nonvar(A), nonvar(B), var(C), !, '$join'([A,B], '', C).
atom_concat(A, B, C) :- sub_atom(C, 0, N, _, A), sub_atom(C, N, _, 0, B).
string_concat(A, B, C) :- '$as_atom'(A, X), '$as_atom'(B, Y), '$as_atom'(C, Z), atom_concat(X, Y, Z),
    maplist('$as_string', [X,Y,Z], [A,B,C]).
'$as_atom'(T, A) :- ( var(T) -> true ; '$text'(atomic(T), atom, A) ).
'$as_string'(A, T) :- ( var(T) -> '$text'(atomic(A), string, T) ; true ).

%! sub_atom(+Text:atomic, ?Before:integer, ?Length:integer, ?After:integer, ?Part:atomic)
sub_atom(T, B, L, A, Part) :-
    atom_length(T, N),
    ( nonvar(Part) -> atom_length(Part, L) ; true ),
    ( var(B), integer(L), integer(A) -> B is N - L - A, B >= 0 ; between(0, N, B) ),
    Left is N - B,
    ( var(L), integer(A) -> L is Left - A ; true ),
    between(0, Left, L), A is Left - L,
    '$sub_text'(T, B, L, Part).

%! atomic_list_concat(+Parts:list, -Whole:atom), atomic_list_concat(?Parts:list, +Separator:atomic, ?Whole:atom)
atomic_list_concat(Parts, W) :- '$join'(Parts, '', W).
atomic_list_concat(Parts, Sep, W) :- ( ground(Parts) -> '$join'(Parts, Sep, W) ; '$split'(W, Sep, Parts) ).

% ---- Output succeeds and prints nothing

%! write(?Term), and its like
write(_).  write(_, _).  writeln(_).  writeln(_, _).  writeq(_).  writeq(_, _).  print(_).  print(_, _).
write_canonical(_).  write_term(_, _).  write_term(_, _, _).  portray_clause(_).  print_message(_, _).
format(_).  format(_, _).  format(_, _, _).  nl.  nl(_).  tab(_).  tab(_, _).  put_char(_).  put_char(_, _).
flush_output.  flush_output(_).
