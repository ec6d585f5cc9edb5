//! Finds the types that variables can come to have, and the declarations that are never used
//! because they need some other type.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::predicates::is_placeholder;
use super::{Checker, unifiable};
use crate::logic::{Functor, FxIndexSet, Term, TermRef};
use crate::problem::listing::Statement;
use crate::problem::solutions::{Solver, hidden_by_cut};
use crate::problem::vocabulary::{LITERAL, TERM_RULE, UNTYPED_LITERAL};
use crate::problem::{Mode, TermRule};
use crate::syntax::{Diagnostic, misspelled};

/// Types are terms, so there may be no end of them.
const MAX_TYPES: usize = 200;
const MAX_TYPE_SIZE: usize = 100;

/// The types that steps can reach from the start clauses, and what went wrong in `term/3` on the
/// way.
#[derive(Default)]
struct ReachableTypes {
    types: FxIndexSet<Term>,
    is_cut_short: bool,
    findings: Vec<Diagnostic>,
}

/// A declaration that can be used only on variables of the types that it `needs`.
struct Usage<'a> {
    needs: Vec<TermRef<'a>>,
    gives: Vec<TermRef<'a>>,
    origin: &'a Statement,
}

pub fn unknown(checker: &Checker<'_>) -> Vec<Diagnostic> {
    let problem = checker.problem;
    let printer = checker.problem.printer();
    let mut reachable = ReachableTypes::of(checker);
    if reachable.is_cut_short || !reachable.findings.is_empty() || checker.starts().is_empty() {
        return reachable.findings;
    }
    let literals = problem.literals.iter().zip(
        checker
            .origins(LITERAL)
            .chain(checker.origins(UNTYPED_LITERAL)),
    );
    let literals = literals.map(|(it, origin)| Usage {
        needs: types_of(it.inputs()),
        gives: types_of(it.outputs()),
        origin,
    });
    let terms = problem
        .term_rules
        .iter()
        .zip(checker.origins(TERM_RULE))
        .filter(|(it, _)| !is_placeholder(it.of_type()));
    let terms = terms.map(|(it, origin)| Usage {
        needs: vec![it.of_type()],
        gives: types_of(it.variables()),
        origin,
    });
    let stuck = literals
        .chain(terms)
        .filter(|it| !it.needs.iter().all(|&need| reachable.has(need)))
        .collect_vec();

    // A type that a stuck declaration would give is missing only as a consequence.
    let later: FxHashSet<_> = stuck
        .iter()
        .flat_map(|it| it.gives.iter().filter(|given| !it.needs.contains(given)))
        .collect();
    let missing = stuck
        .iter()
        .flat_map(|it| it.needs.iter().map(|need| (need, it.origin)))
        .filter(|&(&it, _)| !reachable.has(it));
    let (consequences, causes): (Vec<_>, Vec<_>) =
        missing.partition(|(need, _)| later.contains(need));
    let known = reachable
        .types
        .iter()
        .map(|it| printer.term(it.as_ref()))
        .collect_vec();
    for (&need, origin) in if causes.is_empty() {
        consequences
    } else {
        causes
    } {
        let name = printer.term(need);
        let help = match misspelled(&name, known.iter(), |it| it) {
            Some(near) => format!("did you mean `{near}`?"),
            None if known.is_empty() => "no start clause has a variable to refine".into(),
            None => format!(
                "the types that variables can have are {:.200}",
                known.join(", ")
            ),
        };
        let message =
            format!("no variable can have the type `{name}`, so this declaration is never used");
        reachable.findings.push(
            Diagnostic::warning("unknown_type", message)
                .at(origin.place_like(need))
                .with_help(help),
        );
    }
    reachable.findings
}

impl ReachableTypes {
    fn of(checker: &Checker<'_>) -> Self {
        let Checker {
            problem, listing, ..
        } = checker;
        let solver = Solver {
            program: &problem.background,
            listing,
            printer: problem.printer(),
        };
        let mut rules = listing.clauses(TERM_RULE.functor(listing)).collect_vec();
        let mut reachable = Self::default();
        let mut waiting = problem.literals.iter().collect::<Vec<&Mode>>();
        checker
            .starts()
            .iter()
            .for_each(|(start, _)| reachable.add(start.refinable().collect()));
        for next in 0.. {
            waiting.retain(|literal| {
                let is_ready = types_of(literal.inputs())
                    .into_iter()
                    .all(|need| reachable.has(need));
                if is_ready {
                    reachable.add(literal.outputs());
                }
                !is_ready
            });
            let Some(of_type) = reachable.types.get_index(next).cloned() else {
                break;
            };
            reachable.refine(of_type.as_ref(), &mut rules, &solver);
        }
        reachable
    }

    /// Asks `term/3` as a step does, with the type bound. A rule that faults is reported, and not
    /// asked again.
    fn refine(
        &mut self,
        of_type: TermRef<'_>,
        rules: &mut Vec<&Statement>,
        solver: &Solver<'_, '_>,
    ) {
        let applies = |rule: &Statement| {
            rule.head()
                .arguments()
                .take(1)
                .all(|its| unifiable(its, of_type))
        };
        let mut applicable = rules
            .iter()
            .copied()
            .enumerate()
            .filter(|(_, rule)| applies(rule));
        let mut faulty = Vec::new();
        while let Some((index, rule)) = applicable.next() {
            match solver.solve_given(rule, of_type) {
                Ok(solved) => {
                    solved
                        .solutions
                        .into_iter()
                        .for_each(|solution| self.add(TermRule(solution).variables()));
                    if solved.cuts {
                        self.findings
                            .extend(applicable.next().map(|_| hidden_by_cut(rule)));
                        break;
                    }
                }
                Err(Diagnostic {
                    code,
                    message,
                    place,
                    ..
                }) => {
                    let message =
                        format!("for the type `{}`, {message}", solver.printer.term(of_type));
                    let help = "a variable of that type gets no more terms from this rule, \
                                or from those after it";
                    self.findings
                        .push(Diagnostic::warning(code, message).at(place).with_help(help));
                    faulty.push(index);
                }
            }
        }
        faulty
            .into_iter()
            .rev()
            .for_each(|index| _ = rules.remove(index));
    }

    fn add(&mut self, variables: Vec<TermRef<'_>>) {
        for of_type in types_of(variables) {
            let of_type = of_type.renumbered();
            if self.types.contains(&of_type) {
                continue;
            }
            if self.types.len() < MAX_TYPES && of_type.as_ref().tokens().len() <= MAX_TYPE_SIZE {
                self.types.insert(of_type);
            } else {
                self.is_cut_short = true;
            }
        }
    }

    fn has(&self, need: TermRef<'_>) -> bool {
        self.types
            .iter()
            .any(|of_type| unifiable(of_type.as_ref(), need))
    }
}

fn types_of(variables: Vec<TermRef<'_>>) -> Vec<TermRef<'_>> {
    variables
        .into_iter()
        .filter_map(|typed| Some(typed.split(Functor::COLON)?.1))
        .collect()
}

/// A list of fixed length whose last item alone has the type of the whole.
pub fn suspicious_terms(checker: &Checker<'_>) -> Vec<Diagnostic> {
    let finding = |(rule, origin): (&TermRule, &Statement)| {
        let typed = rule
            .variables()
            .into_iter()
            .filter_map(|typed| typed.split(Functor::COLON))
            .collect_vec();
        let is_whole = |item: &TermRef<'_>| {
            typed
                .iter()
                .any(|(it, its)| it == item && its.root() == rule.of_type().root())
        };
        let items = rule.term().items()?;
        let (last, others) = items.split_last()?;
        if !is_whole(last) || others.iter().all(is_whole) {
            return None;
        }
        let names = if origin.body().is_none() {
            origin.names()
        } else {
            Default::default()
        };
        let text = |term: &TermRef<'_>| checker.problem.printer().with_names(&names).term(*term);
        let message = format!(
            "this is a list of exactly {} items, and its last item is itself a list",
            items.len()
        );
        let help = format!(
            "did you mean `[{}|{}]`?",
            others.iter().map(text).join(","),
            text(last)
        );
        Some(
            Diagnostic::warning("suspicious_term", message)
                .at(origin.place_like(rule.term()))
                .with_help(help),
        )
    };
    checker
        .problem
        .term_rules
        .iter()
        .zip(checker.origins(TERM_RULE))
        .filter_map(finding)
        .collect()
}
