% What a background may use without defining it: atoms, strings and output.
% Each predicate has its modes and types above it: + is bound, - is unbound, ? is either, : is a goal.

% ---- Text

%! '$spell'(?Whole:atomic, +WholeForm:atom, ?Spelling, +SpellingForm:atom): converts in whichever direction it can.
'$spell'(W, Form, S, _) :- nonvar(W), ground(S), !, '$text'(spelled(S), Form, V), '$text'(atomic(W), Form, V).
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
text_to_string(T, S) :- '$text'(spelled(T), string, S).
char_code(C, N) :- ( atom(C), \+ atom_length(C, 1) -> type_error(character, C) ; '$spell'(C, atom, [N], codes) ).
string_code(I, S, C) :- string_codes(S, Cs), nth1(I, Cs, C), !.
atom_number(A, N) :- ( var(A) -> '$text'(atomic(N), atom, A) ; '$text'(atomic(A), number_if_any, N) ).
number_string(N, S) :- ( var(S) -> '$text'(atomic(N), string, S) ; '$text'(atomic(S), number_if_any, N) ).
name(X, L) :- ( var(X), '$text'(spelled(L), number_if_any, N) -> X = N ; atom_codes(X, L) ).

%! upcase_atom(+Text:atomic, -Upper:atom), downcase_atom/2, string_length(+Text:atomic, ?Length:integer)
upcase_atom(A, U) :- '$text'(atomic(A), upper, U).
downcase_atom(A, L) :- '$text'(atomic(A), lower, L).
string_upper(T, U) :- upcase_atom(T, A), atom_string(A, U).
string_lower(T, L) :- downcase_atom(T, A), atom_string(A, L).
string_length(S, N) :- atom_length(S, N).

%! atom_concat(?Front:atomic, ?Back:atomic, ?Whole:atomic), string_concat/3
atom_concat(A, B, C) :- nonvar(A), nonvar(B), var(C), !, '$join'([A,B], '', C).
atom_concat(A, B, C) :- sub_atom(C, 0, N, _, A), sub_atom(C, N, _, 0, B).
string_concat(A, B, C) :- '$as_atom'(A, X), '$as_atom'(B, Y), '$as_atom'(C, Z), atom_concat(X, Y, Z),
    maplist('$as_string', [X,Y,Z], [A,B,C]).
'$as_atom'(T, A) :- ( var(T) -> true ; '$text'(atomic(T), atom, A) ).
'$as_string'(A, T) :- ( var(T) -> '$text'(atomic(A), string, T) ; true ).

%! sub_atom(+Text:atomic, ?Before:integer, ?Length:integer, ?After:integer, ?Part:atomic), sub_string/5
sub_string(T, B, L, A, Part) :- '$as_atom'(Part, Atom), sub_atom(T, B, L, A, Atom), '$as_string'(Atom, Part).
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

%! term_to_atom(?Term, ?Text:atom), term_string/2: a text that is given is read, whatever the term is.
term_to_atom(T, A) :- ( nonvar(A) -> '$read'(A, T) ; '$text'(quoted(T), atom, A) ).
term_string(T, S) :- ( nonvar(S) -> '$read'(S, T) ; '$text'(quoted(T), string, S) ).

%! char_type(?Character, +Type), code_type/2: an unbound character ranges over ASCII.
char_type(C, Type) :- '$character'(C, atom, Char), '$char_type'(Type, Char, atom).
code_type(C, Type) :- '$character'(C, code, Char), '$char_type'(Type, Char, code).
'$character'(C, Form, Char) :- var(C), !, between(0, 127, Code), char_code(Char, Code), '$in_form'(Form, Char, C).
'$character'(C, _, Char) :- '$text'(spelled([C]), atom, Char).
'$in_form'(atom, Char, Char).
'$in_form'(code, Char, Code) :- char_code(Char, Code).
'$char_type'(digit(W), C, _) :- !, '$char_class'(C, digit), atom_number(C, W).
'$char_type'(upper(L), C, Form) :- !, '$char_class'(C, upper), downcase_atom(C, Lower), '$in_form'(Form, Lower, L).
'$char_type'(lower(U), C, Form) :- !, '$char_class'(C, lower), upcase_atom(C, Upper), '$in_form'(Form, Upper, U).
'$char_type'(Class, C, _) :- ( atom(Class) -> '$char_class'(C, Class) ; '$lacking'(Class) ).

%! format(+Sink, +Format, +Arguments): atom(A), string(S), codes(L) or chars(L) gets the text, and a stream nothing.
format(Sink, Format, Arguments) :-
    (   compound(Sink), Sink =.. [Form, Text]
    ->  ( is_list(Arguments) -> List = Arguments ; List = [Arguments] ),
        '$text'(spelled(Format), chars, Cs), '$format'(Cs, List, Parts), '$join'(Parts, '', A), '$text'(atomic(A), Form, Text)
    ;   true
    ).
'$format'([], [], []) :- !.
'$format'([], _, _) :- '$raise'(format('too many arguments')).
'$format'([~, ~|Cs], As, [~|Ps]) :- !, '$format'(Cs, As, Ps).
'$format'([~, n|Cs], As, ['\n'|Ps]) :- !, '$format'(Cs, As, Ps).
'$format'([~, C|_], [], _) :- !, '$directive'(C, _, _), '$raise'(format('not enough arguments')).
'$format'([~, C|Cs], [A|As], [P|Ps]) :- !, '$directive'(C, A, From), '$text'(From, atom, P), '$format'(Cs, As, Ps).
'$format'([C|Cs], As, [C|Ps]) :- '$format'(Cs, As, Ps).
'$directive'(C, A, From) :-
    (   memberchk(C-From, [w-plain(A), q-quoted(A), p-quoted(A), a-atomic(A), d-atomic(A), s-spelled(A), c-spelled([A])])
    ->  true
    ;   '$join'(['the format directive ~', C], '', What), '$lacking'(What)
    ).

% ---- Output succeeds and prints nothing

%! write(?Term), and its like
write(_).  write(_, _).  writeln(_).  writeln(_, _).  writeq(_).  writeq(_, _).  print(_).  print(_, _).
write_canonical(_).  write_term(_, _).  write_term(_, _, _).  portray_clause(_).  print_message(_, _).
format(_).  format(_, _).  nl.  nl(_).  tab(_).  tab(_, _).  put_char(_).  put_char(_, _).
flush_output.  flush_output(_).
