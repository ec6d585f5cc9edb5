//! Times FOIL on a generated problem of 1,000 examples over 30,000 facts, reading the file
//! included.

use std::collections::BTreeSet;
use std::error::Error;
use std::io::{BufWriter, Write};
use std::process::Command;
use std::time::Instant;

use serde_json::Value;

const PEOPLE: usize = 3000;
const FIRMS: usize = 200;
const TOWNS: usize = 50;
const EXAMPLES_OF_EACH_KIND: usize = 500;
const FACTS: usize = 30_000;
const RUNS: usize = 5;

const DECLARATIONS: &str = "
    start_clause([invited(P)] / [P:person]).
    backliteral(knows(P, Q), [P:person], [Q:person]).
    backliteral(works_at(P, F), [P:person], [F:firm]).
    backliteral(lives_in(P, T), [P:person], [T:town]).
    backliteral(based_in(F, T), [F:firm], [T:town]).
    backliteral(famous(P), [P:person], []).
    backliteral(sings(P), [P:person], []).
    backliteral(listed(F), [F:firm], []).
    backliteral(coastal(T), [T:town], []).
    prolog_predicate(knows(_, _)).    prolog_predicate(famous(_)).
    prolog_predicate(works_at(_, _)). prolog_predicate(sings(_)).
    prolog_predicate(lives_in(_, _)). prolog_predicate(listed(_)).
    prolog_predicate(based_in(_, _)). prolog_predicate(coastal(_)).
";

/// Someone is invited who knows a famous singer, or works at a listed firm and lives on the coast.
fn write_problem(file: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut subset = |size, share| {
        (0..size)
            .filter(|_| random.f64() < share)
            .collect::<BTreeSet<_>>()
    };
    let famous = subset(PEOPLE, 0.1);
    let sings = subset(PEOPLE, 0.2);
    let listed = subset(FIRMS, 0.3);
    let coastal = subset(TOWNS, 0.4);
    let mut function = |from, to| (0..from).map(|_| random.usize(..to)).collect::<Vec<_>>();
    let firm = function(PEOPLE, FIRMS);
    let town = function(PEOPLE, TOWNS);
    let base = function(FIRMS, TOWNS);

    let mut facts = Vec::new();
    for (name, kind, members) in [
        ("famous", 'p', &famous),
        ("sings", 'p', &sings),
        ("listed", 'f', &listed),
        ("coastal", 't', &coastal),
    ] {
        facts.extend(
            members
                .iter()
                .map(|member| format!("{name}({kind}{member})")),
        );
    }
    for (name, from, to, values) in [
        ("works_at", 'p', 'f', &firm),
        ("lives_in", 'p', 't', &town),
        ("based_in", 'f', 't', &base),
    ] {
        facts.extend(
            values
                .iter()
                .enumerate()
                .map(|(key, value)| format!("{name}({from}{key}, {to}{value})")),
        );
    }
    let mut knows = BTreeSet::new();
    while facts.len() + knows.len() < FACTS {
        knows.insert((random.usize(..PEOPLE), random.usize(..PEOPLE)));
    }
    facts.extend(
        knows
            .iter()
            .map(|(one, other)| format!("knows(p{one}, p{other})")),
    );

    let is_invited = |&person: &usize| {
        knows
            .range((person, 0)..(person + 1, 0))
            .any(|(_, other)| famous.contains(other) && sings.contains(other))
            || (listed.contains(&firm[person]) && coastal.contains(&town[person]))
    };
    let (positives, negatives): (Vec<_>, Vec<_>) = (0..PEOPLE).partition(is_invited);
    for (name, people) in [("ex", positives), ("nex", negatives)] {
        let people = people
            .get(..EXAMPLES_OF_EACH_KIND)
            .ok_or("too few examples")?;
        facts.extend(
            people
                .iter()
                .map(|person| format!("{name}(invited(p{person}))")),
        );
    }
    writeln!(file, "{DECLARATIONS}\n{}.", facts.join(".\n"))?;
    Ok(file.flush()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let problem = tempfile::NamedTempFile::new()?;
    write_problem(&mut BufWriter::new(problem.as_file()))?;
    let mut times = Vec::new();
    let mut answer = Value::Null;
    for _ in 0..RUNS {
        let start = Instant::now();
        let mut command = Command::new(env!("CARGO_BIN_EXE_rhoscope"));
        let output = command
            .args(["solve", "--preset", "foil", "--json"])
            .arg(problem.path())
            .output()?;
        times.push(start.elapsed());
        answer = serde_json::from_slice(&output.stdout)?;
        if answer["status"] != "solved" {
            return Err(format!("FOIL found no solution: {answer}").into());
        }
    }
    times.sort();
    println!(
        "{} examples over {FACTS} facts: {:.3?}, the median of {RUNS} runs",
        2 * EXAMPLES_OF_EACH_KIND,
        times[RUNS / 2]
    );
    println!("{}", answer["counts"]);
    answer["theory"]
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str)
        .for_each(|clause| println!("{clause}"));
    Ok(())
}
