//! The built-ins, the reader and the printer against SWI-Prolog.
//!
//! A line of a table holds a case, a tab and our answer. Where SWI-Prolog answers otherwise, a
//! second tab and its answer follow. One test holds us to the tables, and one holds the tables to
//! SWI-Prolog.

use assert_cmd::Command;
use itertools::Itertools;

use super::program;
use crate::logic::{Functor, Operators, Printer, Symbol, Term, TermRef, symbol};
use crate::prolog::{Cause, Engine, Halt, Interrupt, Program, Scope};
use crate::syntax::{Reader, Source};

pub const GOALS: &str = include_str!("../../../tests/prolog/goals.tsv");
pub const TERMS: &str = include_str!("../../../tests/prolog/terms.tsv");
const SOLUTIONS_SHOWN: usize = 4;

pub struct Case {
    pub text: &'static str,
    ours: &'static str,
    theirs: &'static str,
}

pub fn cases(table: &'static str) -> impl Iterator<Item = Case> {
    table
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with("% "))
        .map(|line| {
            let fields = line.split('\t').collect_vec();
            Case {
                text: fields[0],
                ours: fields[1],
                theirs: fields[fields.len() - 1],
            }
        })
}

/// Answers as `tests/prolog/answer.pl` does.
fn answer(text: &str, parts: impl FnOnce(TermRef<'_>) -> Vec<String>) -> String {
    let source = Source::new("case", format!("{text}\n."));
    match Reader::new(&source).next(&Operators::default()) {
        Some(Ok(sentence)) => parts(sentence.term()).join("  "),
        _ => "syntax error".into(),
    }
}

fn outcomes(program: &Program, goal: TermRef<'_>) -> Vec<String> {
    let interrupt = Interrupt::default();
    let mut engine = Engine::new(program, &interrupt);
    let goal = engine.heap.load(goal, &mut Scope::default());
    let variables = engine.heap.variables(goal);
    let variables = engine.heap.new_list(variables);
    let mut query = engine.query(goal, 100_000);
    let mut found = Vec::new();
    while found.len() < SOLUTIONS_SHOWN {
        match engine.next_solution(&mut query) {
            Ok(true) => found.push(engine.heap.extract(variables)),
            Ok(false) => break,
            Err(Halt::Fault(Cause::Exception(ball))) => {
                found.push(match ball.as_ref().split(Functor::new(symbol::ERROR, 2)) {
                    Some((formal, _)) => Term::compound(symbol::ERROR, [formal]),
                    None => Term::compound(Symbol::new("ball"), [ball.as_ref()]),
                });
                break;
            }
            Err(halt) => return vec![format!("{halt:?}")],
        }
    }
    let operators = Operators::default();
    let texts = found
        .iter()
        .map(|term| Printer::new(&operators).term(term.as_ref()));
    texts.pad_using(1, |_| "no".into()).collect()
}

fn assert_answers(answers: impl Iterator<Item = (&'static str, String, &'static str)>) {
    let wrong = answers.filter(|(_, found, expected)| found != expected);
    let report = wrong
        .map(|(case, found, expected)| format!("{case}\t{found}\t{expected}"))
        .join("\n");
    assert!(
        report.is_empty(),
        "case, answer, and expected answer:\n{report}"
    );
}

#[test]
fn goals_answer_as_recorded() {
    let program = program("");
    assert_answers(cases(GOALS).map(|case| {
        (
            case.text,
            answer(case.text, |goal| outcomes(&program, goal)),
            case.ours,
        )
    }));
}

#[test]
fn terms_read_and_print_as_recorded() {
    let tables = [Operators::default(), Operators::none()];
    let print = |term: TermRef<'_>| {
        tables
            .iter()
            .map(|operators| Printer::new(operators).term(term))
            .collect()
    };
    assert_answers(cases(TERMS).map(|case| (case.text, answer(case.text, print), case.ours)));
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn swi_prolog_answers_as_recorded() {
    for (kind, table) in [("goals", GOALS), ("terms", TERMS)] {
        let input = cases(table).map(|case| case.text).join("\n");
        let output = Command::new("swipl")
            .args(["tests/prolog/answer.pl", "--", kind])
            .write_stdin(input)
            .unwrap();
        let answers = String::from_utf8(output.stdout).unwrap();
        assert_answers(
            cases(table)
                .zip_eq(answers.lines())
                .map(|(case, line)| (case.text, line.into(), case.theirs)),
        );
    }
}
