use itertools::Itertools;

use super::*;
use crate::logic::{Term, TermRef};
use crate::problem::{ExampleId, Input, Problem};
use crate::prolog::{Engine, Interrupt, Interrupted};
use crate::syntax::Source;

const BACKGROUND: &str = "edge(a,b). edge(a,c). edge(a,b). edge(b,b). open(a,f(_)). open(a,b).
    count(a,N) :- between(1,1000000,N). slow(a,b) :- between(1,100,N), N >= 100.
    broken(_,b). broken(X,Y) :- Y is X + 1.";
const EXACT: Policy = Policy::Exact { inferences: 1000 };
const APPROXIMATE: Policy = Policy::Approximate {
    recall: 4,
    first_budget: 10,
    growth: 10,
    inferences: 10_000,
};

fn problem() -> Problem {
    Problem::read(&Input {
        name: "test".into(),
        sources: vec![Source::new("test.pl", BACKGROUND)],
    })
    .unwrap()
}

fn term(text: &str, problem: &Problem) -> Term {
    let theory = problem.theory(&format!("term({text}).")).unwrap();
    theory[0]
        .clause
        .head()
        .arguments()
        .next()
        .unwrap()
        .to_term()
}

/// The relation whose places are the arguments of `literal`.
fn relation(literal: &str, policy: Policy, problem: &Problem) -> Relation {
    let literal = term(literal, problem);
    let places: Vec<TermRef<'_>> = literal.as_ref().arguments().collect();
    Relation::new(literal.as_ref(), literal.as_ref(), &places, policy)
}

/// Reads values that are parted by spaces: `_` is free, and `?` unknown.
fn values(text: &str, calls: &mut Calls, problem: &Problem) -> Vec<Value> {
    let value = |word| match word {
        "_" => Value::FREE,
        "?" => Value::UNKNOWN,
        _ => calls.values.intern(term(word, problem).as_ref()),
    };
    text.split_whitespace().map(value).collect()
}

fn text(values: &[Value], calls: &Calls, problem: &Problem) -> String {
    let word = |&value| match value {
        Value::UNKNOWN => "?".into(),
        _ => problem.printer().term(calls.values.term(value)),
    };
    format!("({})", values.iter().map(word).join(" "))
}

#[test]
fn a_call_gives_its_distinct_answers_as_far_as_its_policy_goes() {
    let problem = problem();
    let interrupt = Interrupt::default();
    let mut engine = Engine::new(&problem.background, &interrupt);
    for (literal, call, policy, expected, ending, budget) in [
        ("edge(X,Y)", "a _", EXACT, "(b)(c)", Ending::Complete, 1000),
        (
            "edge(X,Y)",
            "_ _",
            EXACT,
            "(a b)(a c)(b b)",
            Ending::Complete,
            1000,
        ),
        ("edge(X,Y)", "a b", EXACT, "()", Ending::Complete, 1000),
        ("edge(X,Y)", "c _", EXACT, "", Ending::Complete, 1000),
        ("edge(X,X)", "a b", EXACT, "", Ending::Complete, 1000),
        ("open(X,Y)", "a _", EXACT, "", Ending::Unbound, 1000),
        (
            "open(X,Y)",
            "a _",
            APPROXIMATE,
            "(?)(b)",
            Ending::Complete,
            10,
        ),
        ("count(X,Y)", "a _", EXACT, "", Ending::Fault(0), 1000),
        (
            "count(X,Y)",
            "a _",
            APPROXIMATE,
            "(1)(2)(3)(4)",
            Ending::CutOff,
            10,
        ),
        (
            "slow(X,Y)",
            "a _",
            APPROXIMATE,
            "(b)",
            Ending::Complete,
            1000,
        ),
        ("broken(X,Y)", "a _", EXACT, "", Ending::Fault(0), 1000),
        (
            "broken(X,Y)",
            "a _",
            APPROXIMATE,
            "(b)",
            Ending::Fault(0),
            10,
        ),
    ] {
        let mut calls = Calls::default();
        let id = calls.add(relation(literal, policy, &problem));
        let key = values(call, &mut calls, &problem);
        let mut sizes = Vec::new();
        for stage in ["run", "remembered", "forgotten"] {
            if stage == "forgotten" {
                calls.forget();
            }
            let answers = calls.answers(id, &key, &mut engine).unwrap();
            assert_eq!(
                (answers.ending, answers.budget),
                (ending, budget),
                "{literal} on {call}, {stage}"
            );
            let answers = answers.iter().map(<[Value]>::to_vec).collect_vec();
            let answers = answers
                .iter()
                .map(|answer| text(answer, &calls, &problem))
                .join("");
            assert_eq!(answers, expected, "{literal} on {call}, {stage}");
            sizes.push(calls.bytes());
        }
        assert!(
            sizes.iter().all_equal(),
            "{literal} on {call} is remembered once"
        );
    }
}

#[test]
fn stated_answers_come_first_and_are_not_repeated() {
    let problem = problem();
    let interrupt = Interrupt::default();
    let mut calls = Calls::default();
    let mut edge = relation("edge(X,Y)", EXACT, &problem);
    let call = values("a _", &mut calls, &problem);
    for answer in ["z", "c"] {
        edge.state(call.clone(), values(answer, &mut calls, &problem));
    }
    let expected = values("z c b", &mut calls, &problem);
    let id = calls.add(edge);
    let answers = calls
        .answers(id, &call, &mut Engine::new(&problem.background, &interrupt))
        .unwrap();
    assert_eq!(answers.iter().flatten().copied().collect_vec(), expected);
}

#[test]
fn a_join_extends_each_row_by_the_answers_that_agree_with_it() {
    let problem = problem();
    let interrupt = Interrupt::default();
    let mut engine = Engine::new(&problem.background, &interrupt);
    // Each table has one positive and one negative example. The last column tells whether the
    // join rules out a row, and whether the negative example is then covered for certain.
    for (rows, operand, columns, bound, max_rows, expected, flags) in [
        (
            "+a, -c",
            "edge(X,Y)",
            vec![0, 1],
            2,
            9,
            "+(a b) +(a c)",
            (true, false),
        ),
        (
            "+a, -b",
            "edge(X,Y)",
            vec![0, 0],
            2,
            9,
            "-(b)",
            (true, true),
        ),
        (
            "+a c, -b c",
            "edge(X,Y)",
            vec![0, 1],
            1,
            9,
            "+(a c)",
            (true, false),
        ),
        (
            "+a ?, -b ?",
            "edge(X,Y)",
            vec![0, 1],
            2,
            9,
            "+(a b) +(a c) -(b b)",
            (false, false),
        ),
        (
            "+b, -?",
            "edge(X,Y)",
            vec![0, 1],
            2,
            9,
            "+(b b) -(? ?)",
            (false, false),
        ),
        (
            "+a, +b, +b, -b",
            "edge(X,Y)",
            vec![0, 1],
            2,
            2,
            "+(a b) +(a c) +(? ?) -(b b)",
            (false, true),
        ),
        (
            "+a",
            "count(X,Y)",
            vec![0, 1],
            2,
            9,
            "+(a 1) +(a 2) +(a 3) +(a 4) +(a ?)",
            (false, false),
        ),
        (
            "+a, -a",
            "broken(X,Y)",
            vec![0, 1],
            2,
            9,
            "+(a b) -(a b) -(a ?)",
            (false, true),
        ),
        (
            "+a a, +a b, -a ?",
            "column 0",
            vec![1],
            0,
            9,
            "+(a a) -(a a)",
            (true, false),
        ),
        (
            "+a, -b",
            "unknown",
            vec![0, 1],
            2,
            9,
            "+(a ?) -(b ?)",
            (false, false),
        ),
    ] {
        let mut calls = Calls::default();
        let mut table = Table::new(rows.split(", ").next().unwrap().split(' ').count());
        for (sign, row) in rows.split(", ").map(|row| row.split_at(1)) {
            let example = if sign == "+" {
                ExampleId::Positive(0)
            } else {
                ExampleId::Negative(0)
            };
            table.push(example, false, values(row, &mut calls, &problem));
        }
        let operand = match operand {
            "column 0" => Operand::Column(0),
            "unknown" => Operand::Unknown,
            literal => Operand::Relation(calls.add(relation(literal, APPROXIMATE, &problem))),
        };
        let join = Join {
            operand,
            columns,
            bound,
            inputs: bound.min(1),
            max_rows,
        };
        let mut joined = Table::default();
        let is_selective = table
            .join(
                &join,
                Some(&mut joined),
                &mut calls,
                &mut engine,
                |_, _, _| Ok::<_, Interrupted>(()),
            )
            .unwrap();
        let sign = |example: ExampleId| if example.is_positive() { '+' } else { '-' };
        let mut shown = joined
            .rows()
            .map(|(example, row)| format!("{}{}", sign(example), text(row, &calls, &problem)));
        assert_eq!(shown.join(" "), expected, "{rows}");
        let cover = joined.coverage(1);
        assert_eq!((is_selective, cover.is_inconsistent), flags, "{rows}");
        assert_eq!(
            cover.positives.contains(0),
            expected.contains('+'),
            "{rows}"
        );
        assert_eq!(cover.negatives, u32::from(expected.contains('-')), "{rows}");
    }
}
