% Atoms that mean something to HTML, XML, DOT or TeX.

start_clause([odd_one(X)] / [X:thing]).

term(thing, '<script>document.title=1</script>', []).
term(thing, '<img src=x onerror="document.title=1">', []).
term(thing, '100% "sure" &amp; ]]> <!-- -->', []).
term(thing, '\\N \\G \\input{x} }{ $a_b^c$ #1 ~', []).
term(thing, 'Ærø žluť łódź λόγος 父 Ж 😀', []).
term(thing, '!` ?` -- ,, << \t\n \xFFFF\', []).

ex(odd_one('<script>document.title=1</script>')).
nex(odd_one('</code></article>')).

max_clauses(1).
