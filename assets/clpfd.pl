% The arithmetic relations of library(clpfd), for goals whose inputs are known.
% There are no constraints here: a goal that would have to wait for a value raises an error.

:- op(700, xfx, [#=, #\=, #<, #>, #=<, #>=, in, ins]).
:- op(450, xfx, ..).

X #< Y :- X < Y.
X #> Y :- X > Y.
X #=< Y :- X =< Y.
X #>= Y :- X >= Y.
X #\= Y :- X =\= Y.

X #= Y :- ground(Y), !, Value is Y, '$solve'(X, Value).
X #= Y :- Value is X, '$solve'(Y, Value).

% An expression with one unknown is undone from the outside in.
'$solve'(X, Value) :- var(X), !, X = Value.
'$solve'(X, Value) :- ground(X), !, X =:= Value.
'$solve'(X + Y, Value) :- ground(Y), !, Rest is Value - Y, '$solve'(X, Rest).
'$solve'(X + Y, Value) :- !, Rest is Value - X, '$solve'(Y, Rest).
'$solve'(X - Y, Value) :- ground(Y), !, Rest is Value + Y, '$solve'(X, Rest).
'$solve'(X - Y, Value) :- !, Rest is X - Value, '$solve'(Y, Rest).
'$solve'(X * Y, Value) :- ground(Y), !, Value mod Y =:= 0, Rest is Value // Y, '$solve'(X, Rest).
'$solve'(X * Y, Value) :- ground(X), !, '$solve'(Y * X, Value).
'$solve'(X, Value) :- X =:= Value.

X in Low..High :- between(Low, High, X).

[] ins _.
[X|Xs] ins Range :- X in Range, Xs ins Range.
