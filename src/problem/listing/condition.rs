//! Conditional compilation: `if`, `elif`, `else` and `endif`.

use std::iter;

use super::Listing;
use crate::logic::{Clause, Functor, Operators, Printer, TermRef};
use crate::prolog::{Engine, Halt, Interrupt, ProgramBuilder, Purpose};
use crate::syntax::{Diagnostic, Place, Reader, Sentence, Source};

/// A condition may cost a pass over all the clauses read so far.
const MAX_CONDITIONS: usize = 200;
const MAX_INFERENCES: u64 = 100_000;

/// What a condition may ask about the system. The answers are those of SWI-Prolog, whose dialect
/// is read here.
const SYSTEM: &str = "
    current_prolog_flag(dialect, swi).
    current_prolog_flag(version, 90000).
    current_prolog_flag(bounded, true).
    exists_source(library(_)).";

/// The conditionals of one file that are still open, outermost first.
#[derive(Default)]
pub struct Conditionals {
    open: Vec<(Branch, Place)>,
    tested: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    /// No condition has held yet.
    Seeking,
    /// An earlier branch was taken, or the whole conditional is being skipped.
    Passed,
}

impl Conditionals {
    pub fn is_skipping(&self) -> bool {
        self.open
            .last()
            .is_some_and(|&(branch, _)| branch != Branch::Taken)
    }

    /// If `goal`, the body of the directive `sentence`, is `if`, `elif`, `else` or `endif`, acts on
    /// it and returns true.
    pub fn follow(
        &mut self,
        goal: TermRef<'_>,
        sentence: &Sentence,
        listing: &mut Listing,
    ) -> bool {
        let Some(Functor { name, arity }) = goal.functor() else {
            return false;
        };
        match (name.as_str(), arity) {
            ("if", 1) => {
                let branch = if self.is_skipping() {
                    Branch::Passed
                } else {
                    Branch::Seeking
                };
                self.open.push((branch, sentence.place_of(goal)));
            }
            ("elif", 1) | ("else" | "endif", 0) => {}
            _ => return false,
        }
        match self.open.pop() {
            None => listing.warnings.push(ignored(
                sentence.place_of(goal),
                "no `:- if(Condition).` is open here",
            )),
            Some(_) if name.as_str() == "endif" => {}
            Some((Branch::Seeking, start)) => {
                let holds = goal.arguments().all(|condition| {
                    self.test(condition, listing).unwrap_or_else(|reason| {
                        let warning = Diagnostic::warning(
                            "ignored_directive",
                            "this condition is taken as false",
                        );
                        listing
                            .warnings
                            .push(warning.at(sentence.place_of(condition)).with_help(reason));
                        false
                    })
                });
                self.open.push((
                    if holds {
                        Branch::Taken
                    } else {
                        Branch::Seeking
                    },
                    start,
                ));
            }
            Some((_, start)) => self.open.push((Branch::Passed, start)),
        }
        true
    }

    /// A warning for each conditional that the end of the file finds open.
    pub fn close(self) -> impl Iterator<Item = Diagnostic> {
        self.open.into_iter().map(|(_, start)| {
            let warning = Diagnostic::warning(
                "unclosed_if",
                "this conditional runs to the end of the file",
            );
            warning.at(start).with_help("end it with `:- endif.`")
        })
    }

    fn test(&mut self, condition: TermRef<'_>, listing: &Listing) -> Result<bool, String> {
        self.tested += 1;
        if self.tested > MAX_CONDITIONS {
            return Err(format!(
                "a file may test at most {MAX_CONDITIONS} conditions"
            ));
        }
        // Compiling a large listing is slow, and most conditions ask only about the system.
        let names = condition.tokens().iter().filter_map(|it| it.as_functor());
        let names: Vec<_> = names.map(|functor| functor.name).collect();
        let mut builder = if listing.predicates().any(|it| names.contains(&it.name)) {
            listing.builder().0
        } else {
            ProgramBuilder::default()
        };
        let source = Source::new("system", SYSTEM);
        let operators = Operators::default();
        let mut reader = Reader::new(&source);
        for fact in iter::from_fn(|| reader.next(&operators)).flatten() {
            _ = builder.add(&Clause::from_term(fact.term()));
        }
        builder.set_purpose(Purpose::Condition);
        let program = builder.finish();
        let interrupt = Interrupt::default();
        let mut engine = Engine::new(&program, &interrupt);
        engine
            .ask(condition, MAX_INFERENCES)
            .map_err(|halt| match halt {
                Halt::Fault(cause) => {
                    format!("it {}", cause.describe(Printer::new(&listing.operators)))
                }
                Halt::Interrupted => "it was interrupted".into(),
            })
    }
}

pub fn ignored(place: Place, reason: impl ToString) -> Diagnostic {
    Diagnostic::warning("ignored_directive", "this directive is ignored")
        .at(place)
        .with_help(reason.to_string())
}
