//! Seeded mutation of real texts and goals. Whatever comes of it is read or refused, and runs to an
//! end.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use itertools::Itertools;

use super::differential::{GOALS, TERMS, cases};
use super::{program, read};
use crate::logic::{Clause, Functor, Operators, Printer, Renumbering, Term, TermRef, symbol};
use crate::prolog::{
    Engine, Halt, Interrupt, ProgramBuilder, ProofLimits, Prover, Question, Rule, Scope,
    translate_grammar_rule,
};
use crate::syntax::{Reader, Source};

const PROGRAM: &str = "
    prolog_predicate(n(_)).  prolog_predicate(G) :- G = (_ = _).
    n(0).  n(s(X)) :- n(X), !.  m(X, [X|_]).  m(X, [_|T]) :- ( X = T -> m(T, X) ; \\+ n(X) ), \
    [m(X, T), n(T)].
    s([X|T]) --> [X], \"a\", {n(X)}, !, ( s(T) ; \\+ X ).  p :- catch(m(X, X), E, throw(E)), G = \
    n(_), G.";
const SPLINTERS: &[&str] = &[
    "(", ")", "[", "]", "{", "}", ",", "|", ". ", "'", "\"", "`", "\\", "0'", "/*", "%", "\n", "-",
    ":-", " ", "X", "é", "\u{1b}", "\u{301}", "1e", "0x", "→", "\\+", "\0",
];
/// What built-ins are least ready for. `A` and `B` are often bound to cyclic terms.
const AWKWARD: &str = "[A, B, _, [], [A|B], '', \"\", !, 0, -1, 65536, 9223372036854775807, \
    -9223372036854775808,
    1.0e308, 1.5NaN, 1.0Inf, (A,B), (A;B), A:B, A^B, A-B, f(A), [1114112], repeat, throw(A), \
    '$limit'(0, A)]";
const PRELUDES: &str =
    "[true, true, A = f(A), A = [a|A], A = (A,B), A = A+B, (A = [B], B = [A]), A = A:A, A = B]";

fn mutated_text(seeds: &[&str], rng: &mut Rng) -> String {
    let mut text = rng.choice(seeds).unwrap().chars().collect_vec();
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=text.len());
        let end = (start + rng.usize(..4)).min(text.len());
        let source = if rng.u8(..4) == 0 { seeds } else { SPLINTERS };
        text.splice(
            start..end,
            rng.choice(source).unwrap().chars().take(rng.usize(..30)),
        );
    }
    text.into_iter().collect()
}

fn subterm<'a>(term: TermRef<'a>, rng: &mut Rng) -> TermRef<'a> {
    TermRef::first_of(&term.tokens()[rng.usize(..term.tokens().len())..])
}

fn with_subterm_replaced(term: TermRef<'_>, new: TermRef<'_>, rng: &mut Rng) -> Term {
    let old = subterm(term, rng);
    let (before, rest) = term.tokens().split_at(term.offset_of(old));
    [before, new.tokens(), &rest[old.tokens().len()..]]
        .concat()
        .into_iter()
        .collect()
}

/// Reads a text, prints and reads back each sentence, and uses the sentences as background, theory
/// and goals.
fn exercise_text(text: &str) {
    let source = Source::new("fuzz.pl", text);
    let operators = Operators::default();
    let mut reader = Reader::for_typed_text(&source);
    let mut builder = ProgramBuilder::default();
    let mut clauses = vec![];
    while let Some(sentence) = reader.next(&operators) {
        match sentence {
            Err(error) => assert!(!error.to_string().contains('\x1b')),
            Ok(sentence) => {
                let printed = Printer::new(&operators).term(sentence.term());
                assert_eq!(read(&printed)[0].term(), sentence.term(), "{printed}");
                let translated = translate_grammar_rule(sentence.term());
                let clause =
                    Clause::from_term(translated.as_ref().map_or(sentence.term(), Term::as_ref));
                clauses.extend(builder.add(&clause).is_ok().then_some(clause));
            }
        }
    }
    if clauses.len() < 2 {
        return;
    }
    let program = builder.finish();
    let interrupt = Interrupt::default();
    let rules = clauses.iter().map(Rule::from).collect_vec();
    let mut prover = Prover::new(
        &program,
        ProofLimits {
            fuel: 3,
            inferences: 100,
        },
        &interrupt,
    );
    for (position, clause) in clauses.iter().enumerate() {
        let theory = rules.iter().collect_vec();
        let clause = Question::clause(clause);
        let question = Question::Body {
            position,
            clause: &clause,
        };
        assert_eq!(
            prover.record(&theory, question).map(|proof| proof.answer),
            prover.answer(&theory, question)
        );
    }
}

fn fuzz_texts(seeds: Range<u64>) {
    let texts = cases(TERMS)
        .chain(cases(GOALS))
        .map(|case| case.text)
        .chain([PROGRAM; 40])
        .collect_vec();
    for seed in seeds {
        let text = mutated_text(&texts, &mut Rng::with_seed(seed));
        assert!(
            catch_unwind(|| exercise_text(&text)).is_ok(),
            "seed {seed}: {text:?}"
        );
    }
}

fn fuzz_goals(seeds: Range<u64>) {
    let goals = cases(GOALS)
        .map(|case| read(case.text)[0].term().to_term())
        .collect_vec();
    let awkward = read(AWKWARD).remove(0);
    let preludes = read(PRELUDES).remove(0);
    let awkward = awkward.term().items().unwrap();
    let preludes = preludes.term().items().unwrap();
    let program = program("");
    let interrupt = Interrupt::default();
    let operators = Operators::default();
    let printer = Printer::new(&operators);
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let mut goal = rng.choice(&goals).unwrap().clone();
        for _ in 0..rng.usize(1..4) {
            let other = subterm(rng.choice(&goals).unwrap().as_ref(), rng);
            let new = if rng.bool() {
                other
            } else {
                *rng.choice(&awkward).unwrap()
            };
            goal = with_subterm_replaced(goal.as_ref(), new, rng);
        }
        let mut renumbering = Renumbering::default();
        let tokens = [
            &[Functor::COMMA.token()],
            rng.choice(&preludes).unwrap().tokens(),
            goal.as_ref().tokens(),
        ];
        let goal: Term = tokens
            .concat()
            .into_iter()
            .map(|token| renumbering.apply(token))
            .collect();
        let run = AssertUnwindSafe(|| {
            let mut engine = Engine::new(&program, &interrupt);
            let live = engine.heap.load(goal.as_ref(), &mut Scope::default());
            let live = engine.heap.new_structure(symbol::CALL, &[live]);
            if let Err(Halt::Fault(cause)) = engine.for_each_solution(live, 500, |_| {}) {
                assert!(!cause.describe(printer).is_empty());
            }
            assert_eq!(
                engine.heap.extract(engine.heap.argument(live, 0)),
                goal,
                "the heap is as it was"
            );
        });
        assert!(
            catch_unwind(run).is_ok(),
            "seed {seed}: {}",
            printer.term(goal.as_ref())
        );
    }
}

#[test]
fn mutated_texts_are_read_or_refused() {
    fuzz_texts(0..2000);
}

#[test]
fn mutated_goals_end_and_leave_no_trace() {
    fuzz_goals(0..1000);
}

#[test]
#[ignore = "takes minutes"]
fn many_more_texts() {
    fuzz_texts(2000..40_000);
}

#[test]
#[ignore = "takes minutes"]
fn many_more_goals() {
    fuzz_goals(1000..20_000);
}
