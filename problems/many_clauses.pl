% How chess pieces move: a target of many clauses
%
% To learn: reaches(Piece, From, To) on an empty board, in five clauses.
% Look for: the search starts from one clause, and splits it when no single
% refinement keeps the positive examples. Race it against the preset textbook,
% which has to find each clause again in theories of every size.

rhoscope(preset, badea).
% Only for the learners that can't add a clause.
max_clauses(6).

start_clause([reaches(Piece, From, To)] / [Piece:piece, From:from, To:to]).

backliteral(same_file(From, To), [From:from, To:to], []).
backliteral(same_rank(From, To), [From:from, To:to], []).
backliteral(diagonal(From, To), [From:from, To:to], []).
backliteral(leap(From, To), [From:from, To:to], []).
backliteral(adjacent(From, To), [From:from, To:to], []).

term(piece, Piece, []) :- member(Piece, [king, rook, bishop, knight]).

prolog_predicate(same_file(_, _)).
prolog_predicate(same_rank(_, _)).
prolog_predicate(diagonal(_, _)).
prolog_predicate(leap(_, _)).
prolog_predicate(adjacent(_, _)).

same_file(From, To) :- apart(From, To, 0, _).
same_rank(From, To) :- apart(From, To, _, 0).
diagonal(From, To) :- apart(From, To, Squares, Squares).
leap(From, To) :- apart(From, To, Files, Ranks), Files * Ranks =:= 2.
adjacent(From, To) :- apart(From, To, Files, Ranks), max(Files, Ranks) =:= 1.

apart(From, To, Files, Ranks) :-
    square(From, File1, Rank1), square(To, File2, Rank2), From \== To,
    Files is abs(File1 - File2), Ranks is abs(Rank1 - Rank2).

% A corner of the board is enough.
square(a1, 1, 1).  square(b1, 2, 1).  square(c1, 3, 1).  square(d1, 4, 1).
square(a2, 1, 2).  square(b2, 2, 2).  square(c2, 3, 2).  square(d2, 4, 2).
square(a3, 1, 3).  square(b3, 2, 3).  square(c3, 3, 3).  square(d3, 4, 3).
square(a4, 1, 4).  square(b4, 2, 4).  square(c4, 3, 4).  square(d4, 4, 4).

ex(reaches(king, b2, b3)).    ex(reaches(king, c2, d3)).
ex(reaches(rook, a1, a4)).    ex(reaches(rook, c3, c1)).
ex(reaches(rook, a2, d2)).    ex(reaches(rook, d4, b4)).
ex(reaches(bishop, a1, d4)).  ex(reaches(bishop, c1, a3)).
ex(reaches(knight, b1, c3)).  ex(reaches(knight, d2, b3)).

nex(reaches(king, a1, a3)).    nex(reaches(king, b2, d2)).
nex(reaches(king, b1, d3)).    nex(reaches(king, a2, c3)).
nex(reaches(rook, a1, c3)).    nex(reaches(rook, b2, c3)).
nex(reaches(rook, b1, a3)).    nex(reaches(rook, a4, d3)).
nex(reaches(bishop, c1, c4)).  nex(reaches(bishop, b2, c2)).
nex(reaches(bishop, a3, d3)).  nex(reaches(bishop, d1, c3)).
nex(reaches(knight, b1, b3)).  nex(reaches(knight, a2, c2)).
nex(reaches(knight, b1, d3)).  nex(reaches(knight, c2, c3)).
