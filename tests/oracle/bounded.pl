% Runs the reference for at most so many inferences, and prints null if they run out.
% Its iterative deepening never ends on a problem that has no solution.
%
%   swipl bounded.pl -- INFERENCES COMMAND PROBLEM... [option=value ...]

:- use_module('../../benches/reference').
:- initialization(main, main).

main([Text|Arguments]) :-
    atom_number(Text, Inferences),
    call_with_inference_limit(with_output_to(string(Json), reference:main(Arguments)), Inferences, Result),
    (   Result == inference_limit_exceeded -> writeln(null) ; write(Json) ).
