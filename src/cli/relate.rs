//! `rhoscope relate`: two clauses under the six orderings, and what lies around them.

use std::{fmt, iter};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::output::Format;
use super::{Outcome, out_of_time};
use crate::explain::Report;
use crate::explain::relate::{self, Comparison, Derived, Named, PrintedWitness, Relation};
use crate::logic::orderings::{Budget, Diagram, Generality};
use crate::logic::{Clause, Functor, Operators, Printer, Term, Token, VariableNames, symbol};
use crate::operators::laboratory::{self, ClauseList};
use crate::prolog::{Interrupt, Interrupted};
use crate::report::Tone;
use crate::syntax::{Diagnostic, Diagnostics, Reader, Sentence, Source};

/// Every pair in a set is compared.
const LARGEST_SET: usize = 500;
/// The pairs of a set share this many budgets.
const BUDGETS_FOR_A_SET: u64 = 100;

/// Compare two clauses under the six orderings of generality, and give their lgg
#[derive(Debug, clap::Args)]
pub struct Args {
    /// A clause, or @FILE. Several heads are written `h1 ; h2`, and none is written `false`
    #[arg(value_name = "C")]
    first: String,

    /// The clause to compare it with
    #[arg(
        value_name = "D",
        required_unless_present_any = ["equivalents", "power", "roots", "among"],
    )]
    second: Option<String>,

    /// List the equivalents of each clause that have up to N redundant literals (inverse reduction)
    #[arg(long, value_name = "N")]
    equivalents: Option<usize>,

    /// List the Nth powers of each clause: what N copies of it resolve to
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    power: Option<u16>,

    /// List the clauses of which each clause is a power
    #[arg(long)]
    roots: bool,

    /// Find the covers in the set of C, D and these clauses, or those of @FILE
    #[arg(long, value_name = "CLAUSES")]
    among: Option<String>,

    /// The ordering for --among
    #[arg(
        long,
        value_name = "NAME",
        default_value_t = Generality::Theta,
        value_parser = ordering(),
        requires = "among",
    )]
    ordering: Generality,

    /// The most resolutions in a proof of implication
    #[arg(long, value_name = "N", default_value_t = Budget::default().depth)]
    depth: usize,

    /// The steps of work on one question, after which its answer is unknown
    #[arg(
        long,
        value_name = "STEPS",
        default_value_t = Budget::default().steps,
        value_parser = clap::value_parser!(u64).range(1..=200_000_000),
    )]
    budget: u64,

    #[command(flatten)]
    format: Format,
}

fn ordering() -> impl TypedValueParser<Value = Generality> {
    let named = |name: String| {
        Generality::ALL
            .into_iter()
            .find(|it| it.name() == name)
            .ok_or("not an ordering")
    };
    PossibleValuesParser::new(Generality::ALL.map(Generality::name)).try_map(named)
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    let operators = Operators::default();
    let budget = Budget {
        steps: args.budget,
        depth: args.depth,
    };
    let given = [("C", Some(&args.first)), ("D", args.second.as_ref())];
    let given = given
        .into_iter()
        .filter_map(|(label, text)| Some(read_one(label, text?, &operators)));
    let clauses: Vec<Named> = given.try_collect()?;

    let mut answer = Answer::new(&clauses, Printer::new(&operators));
    if let Ok(pair) = clauses.clone().try_into() {
        answer.relate(&Relation::of(pair, budget));
    }
    answer.list(args, &clauses).map_err(out_of_time)?;
    if let Some(text) = &args.among {
        let others = read("--among", text, &operators)?.into_iter().zip(1..);
        let others =
            others.map(|(sentence, number): (_, u32)| named(&number.to_string(), &sentence));
        let set = Diagnostics::gather(clauses.into_iter().map(Ok).chain(others))?;
        if set.len() > LARGEST_SET {
            let message = format!(
                "the set has {} clauses, and the most is {LARGEST_SET}",
                set.len()
            );
            return Err(Diagnostic::error("limit", message).into());
        }
        let steps = budget
            .steps
            .min(budget.steps * BUDGETS_FOR_A_SET / set.len().pow(2) as u64);
        answer.cover(&set, args.ordering, Budget { steps, ..budget });
    }
    args.format.print(&answer)?;
    Ok(Outcome::Success)
}

fn read(name: &str, text: &str, operators: &Operators) -> Result<Vec<Sentence>, Diagnostics> {
    let source = Source::text_or_file(name, text).map_err(Diagnostic::from)?;
    let mut reader = Reader::for_typed_text(&source);
    Diagnostics::gather(iter::from_fn(|| reader.next(operators)))
}

fn read_one(label: &str, text: &str, operators: &Operators) -> Result<Named, Diagnostics> {
    let mistake = match &read(label, text, operators)?[..] {
        [sentence] => return Ok(named(label, sentence)?),
        [] => Diagnostic::error("not_a_clause", format!("{label} holds no clause"))
            .with_help("the empty clause is written `false`"),
        [_, second, ..] => Diagnostic::error(
            "not_a_clause",
            format!("{label} is one clause, and this is a second"),
        )
        .at(second.place())
        .with_help("give further clauses with --among"),
    };
    Err(mistake.into())
}

fn named(label: &str, sentence: &Sentence) -> Result<Named, Diagnostic> {
    let term = sentence.term();
    let no_head = Term::from(Token::atom(symbol::FALSE));
    let (head, body) = match term.split(Functor::RULE) {
        Some((head, body)) => (head, Some(body)),
        None if term.functor() == Some(Functor::new(symbol::NECK, 1)) => {
            (no_head.as_ref(), term.arguments().next())
        }
        None => (term, None),
    };
    let body = body
        .map(|body| body.operands(Functor::COMMA))
        .unwrap_or_default();
    for literal in head.operands(Functor::OR).iter().chain(&body) {
        let mistake = match literal.functor() {
            None => "a literal is an atom or a compound term",
            Some(Functor::COMMA) => "heads are joined by `;`, and the body comes after `:-`",
            Some(Functor::OR | Functor::RULE) => {
                "the body of a clause is literals joined by commas"
            }
            Some(_) => continue,
        };
        return Err(Diagnostic::error("not_a_clause", mistake).at(sentence.place_of(*literal)));
    }
    let clause = Clause::new(head, body);
    let written = sentence.names();
    // Each `_` is a variable of its own, and a substitution must tell them apart.
    let names = term
        .variables()
        .unique()
        .map(|var| Some(written.get(var).into_owned()).filter(|name| name != "_"));
    Ok(Named {
        label: label.into(),
        clause,
        names: VariableNames::completing(names.collect(), &[]),
    })
}

/// Keys and values that keep their order.
struct Fields<V>(Vec<(String, V)>);

impl<V: Serialize> Serialize for Fields<V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

#[derive(Serialize)]
struct Answer<'a> {
    clauses: Vec<String>,
    #[serde(flatten)]
    relation: Option<Related>,
    /// For each option that was given, a list for each clause.
    #[serde(flatten)]
    lists: Fields<Vec<Listed>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    covers: Option<Covers>,
    #[serde(skip)]
    report: Report,
    #[serde(skip)]
    printer: Printer<'a>,
}

#[derive(Serialize)]
struct Related {
    forward: Fields<Option<bool>>,
    backward: Fields<Option<bool>>,
    lgg: Option<String>,
    greatest_specialisation: String,
    greatest_horn_specialisation: Option<String>,
    reduced: [Option<String>; 2],
    forward_witness: Option<PrintedWitness>,
    backward_witness: Option<PrintedWitness>,
    depth: usize,
}

#[derive(Serialize)]
struct Listed {
    clauses: Vec<String>,
    has_more: bool,
}

#[derive(Serialize)]
struct Covers {
    ordering: &'static str,
    set: Vec<String>,
    /// For each clause of the set, the positions of those that it covers.
    downward: Vec<Vec<usize>>,
    unknown: usize,
}

impl<'a> Answer<'a> {
    fn new(clauses: &[Named], printer: Printer<'a>) -> Self {
        let mut report = Report::default();
        report.table("lw");
        clauses.iter().for_each(|named| {
            _ = report.row([Tone::Heading.of(&named.label), named.text(printer)])
        });
        let clauses = clauses
            .iter()
            .map(|named| printer.clause(&named.clause))
            .collect();
        Self {
            clauses,
            relation: None,
            lists: Fields(Vec::new()),
            covers: None,
            report,
            printer,
        }
    }

    fn relate(&mut self, relation: &Relation) {
        let printer = self.printer;
        relation.report(printer, self.report.gap());
        let text = |derived: &Derived| printer.clause(&derived.clause);
        let answers = |it: &Comparison| {
            Fields(
                Generality::ALL
                    .map(|it| it.name().into())
                    .into_iter()
                    .zip(it.answers)
                    .collect(),
            )
        };
        let lettered = relation.clauses.clone().map(|named| Named {
            names: VariableNames::default(),
            ..named
        });
        let evidence = |from: usize| {
            let (_, witness) = relation.comparisons[from].witness.as_ref()?;
            Some(PrintedWitness::of(
                witness,
                [&lettered[from], &lettered[1 - from]],
                printer,
            ))
        };
        self.relation = Some(Related {
            forward: answers(&relation.comparisons[0]),
            backward: answers(&relation.comparisons[1]),
            lgg: relation.lgg.as_ref().map(text),
            greatest_specialisation: text(&relation.specialisation),
            greatest_horn_specialisation: relation.horn_specialisation.as_ref().map(text),
            reduced: relation
                .reductions
                .each_ref()
                .map(|reduction| reduction.is_reduced.then(|| text(reduction))),
            forward_witness: evidence(0),
            backward_witness: evidence(1),
            depth: relation.budget.depth,
        });
    }

    fn list(&mut self, args: &Args, clauses: &[Named]) -> Result<(), Interrupted> {
        let never = &Interrupt::default();
        if let Some(most) = args.equivalents {
            self.add_lists("equivalents", "Equivalents", clauses, |it| {
                laboratory::inverse_reductions(it, most, never)
            })?;
        }
        if let Some(exponent) = args.power {
            let title = format!("Power {exponent}");
            self.add_lists("powers", &title, clauses, |it| {
                laboratory::powers(it, exponent.into(), never)
            })?;
        }
        if args.roots {
            self.add_lists("roots", "Roots", clauses, |it| laboratory::roots(it, never))?;
        }
        Ok(())
    }

    fn add_lists(
        &mut self,
        key: &str,
        title: &str,
        clauses: &[Named],
        find: impl Fn(&Clause) -> Result<ClauseList, Interrupted>,
    ) -> Result<(), Interrupted> {
        let mut lists = Vec::new();
        for Named { label, clause, .. } in clauses {
            let listing = find(clause)?;
            relate::listing(
                &format!("{title} of {label}"),
                &listing,
                self.printer,
                |_| None,
                &mut self.report,
            );
            let clauses = listing
                .clauses
                .iter()
                .map(|clause| self.printer.clause(clause))
                .collect();
            lists.push(Listed {
                clauses,
                has_more: listing.is_cut_short,
            });
        }
        self.lists.0.push((key.into(), lists));
        Ok(())
    }

    fn cover(&mut self, set: &[Named], ordering: Generality, budget: Budget) {
        let clauses = set.iter().map(|named| named.clause.clone()).collect_vec();
        let diagram = Diagram::of(&clauses, ordering, budget);
        relate::covers(set, ordering, &diagram, self.printer, &mut self.report);
        self.covers = Some(Covers {
            ordering: ordering.name(),
            set: clauses
                .iter()
                .map(|clause| self.printer.clause(clause))
                .collect(),
            downward: (0..set.len())
                .map(|position| diagram.downward_covers(position).collect())
                .collect(),
            unknown: diagram.unknown,
        });
    }
}

impl fmt::Display for Answer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.fmt(f)
    }
}
