% SWI-Prolog's side of the differential test: answers each line of the input with one line.
%
%   swipl answer.pl -- goals|terms < LINES

:- use_module(library(clpfd), except([op(_, _, _)])).
:- op(700, xfx, [#=, #\=, #<, #>, #=<, #>=]).
:- op(900, fy, not).
:- initialization(main, main).

main([Kind]) :-
    set_stream(user_input, encoding(utf8)), set_stream(user_output, encoding(utf8)), prompt(_, ''),
    repeat, read_line_to_string(user_input, Line),
    (   Line == end_of_file -> !
    ;   string_concat(Line, "\n.", Text),
        (   catch(term_string(Term, Text), _, fail) -> answer(Kind, Term, Parts) ; Parts = ['syntax error'] ),
        atomic_list_concat(Parts, '  ', Answer), writeln(Answer), fail
    ).

% A term is answered with its text, and with its text without operators.
answer(terms, Term, [Text, Plain]) :- text(Term, [], Text), text(Term, [ignore_ops(true)], Plain).
% A goal is answered with its variables' values in the first four solutions, and with what it raised.
answer(goals, Goal, Parts) :-
    term_variables(Goal, Variables),
    findall(Part, limit(4, outcome(Goal, Variables, Part)), Found),
    ( Found == [] -> Parts = [no] ; Parts = Found ).

outcome(Goal, Variables, Part) :-
    catch(( Goal, Shown = Variables ), Ball, ( Ball = error(Formal, _) -> Shown = error(Formal) ; Shown = ball(Ball) )),
    text(Shown, [], Part).

text(Term, Options, Text) :-
    copy_term(Term, Copy, _), term_variables(Copy, Variables), foldl(letter, Variables, Names, 0'A, _),
    format(string(Text), "~W", [Copy, [quoted(true), priority(999), variable_names(Names)|Options]]).

letter(Variable, Name = Variable, Code, Next) :- char_code(Name, Code), Next is Code + 1.
