//! Finds the types that variables can come to have, and the declarations that are never used
//! because they need some other type.

use std::cmp::Ordering;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Checker;
use super::predicates::is_placeholder;
use crate::logic::{Functor, FxIndexSet, Symbol, Term, TermRef, symbol};
use crate::problem::listing::Statement;
use crate::problem::solutions::{Solver, hidden_by_cut};
use crate::problem::vocabulary::{HEAD_MODE, LITERAL, TERM_RULE, UNTYPED_LITERAL};
use crate::problem::{Mode, TermRule};
use crate::prolog::unifiable;
use crate::syntax::{Diagnostic, Edit, Place, misspelled, mistyped};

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

/// A type that is an atom, where a declaration has it.
pub struct WrittenType {
    pub name: Symbol,
    /// The whole declaration.
    pub place: Place,
}

impl Checker<'_> {
    /// Every occurrence of a type, those of the heads first.
    pub(in crate::problem) fn written_types(&self) -> Vec<WrittenType> {
        let mut all = Vec::new();
        let mut add = |types: Vec<TermRef<'_>>, place: Place| {
            let names = types.into_iter().filter_map(|it| it.root().as_atom());
            // The type of a variable that is declared with none is not written anywhere.
            let names =
                names.filter(|&it| it != symbol::ANY || !place.occurrences("any").is_empty());
            all.extend(names.map(|name| WrittenType {
                name,
                place: place.clone(),
            }));
        };
        if let Some(foreign) = &self.listing.foreign {
            let targets = self.targets();
            let signatures = foreign.types.iter();
            for it in signatures.sorted_by_key(|it| !targets.contains(&it.predicate)) {
                add(
                    it.arguments.iter().map(Term::as_ref).collect(),
                    it.place.clone(),
                );
            }
            return all;
        }
        let whole = |origin: &Statement| origin.place_of(origin.term());
        for (start, origin) in self.starts() {
            add(types_of(start.refinable().collect()), whole(origin));
        }
        let modes = self.problem.literals.iter().chain(&self.problem.head_modes);
        let origins = [LITERAL, UNTYPED_LITERAL, HEAD_MODE].map(|it| self.origins(it));
        for (mode, origin) in modes.zip(origins.into_iter().flatten()) {
            add(
                types_of([mode.inputs(), mode.outputs()].concat()),
                whole(origin),
            );
        }
        for (rule, origin) in self.problem.term_rules.iter().zip(self.origins(TERM_RULE)) {
            add(
                [vec![rule.of_type()], types_of(rule.variables())].concat(),
                whole(origin),
            );
        }
        all
    }
}

impl WrittenType {
    /// Where its name stands. A predicate may have the same name, and comes before its types.
    fn word(&self) -> Option<Place> {
        self.place.occurrences(self.name.as_str()).pop()
    }
}

/// The types that no variable can have, and those that occur once and are nearly another.
pub fn unknown(checker: &Checker<'_>) -> Vec<Diagnostic> {
    let types = checker.written_types();
    let counts = types.iter().map(|it| it.name).counts();
    let names = types.iter().map(|it| it.name).unique();
    let usual = names
        .filter(|name| counts[name] > 1)
        .take(MAX_TYPES)
        .collect_vec();
    let single = types.iter().filter(|it| counts[&it.name] == 1);
    let slips = single.take(MAX_TYPES).filter_map(|written| {
        let near = *mistyped(written.name.as_str(), &usual, |it| it.as_str())?;
        Some((written.name, near, written.word()?))
    });
    let slips = slips.collect_vec();
    let meant = slips.iter().map(|&(_, near, _)| near).collect_vec();
    let (mut findings, reported) = unreachable(checker, &types, &meant);
    for (name, near, place) in slips.into_iter().filter(|it| !reported.contains(&it.0)) {
        let [name, near] = [name, near].map(Symbol::as_str);
        let message = format!("the type `{name}` occurs only here, so it fits no other argument");
        findings.push(
            Diagnostic::warning("misspelled_type", message)
                .with_help(format!("did you mean `{near}`?"))
                .with_fix(vec![Edit::replacing(place.clone(), near)])
                .at(place),
        );
    }
    findings
}

/// The findings about types that no variable can have, and those types. The types in `meant` are
/// passed over, since a slip elsewhere explains them.
fn unreachable(
    checker: &Checker<'_>,
    written: &[WrittenType],
    meant: &[Symbol],
) -> (Vec<Diagnostic>, Vec<Symbol>) {
    let problem = checker.problem;
    let printer = checker.problem.printer();
    let mut reachable = ReachableTypes::of(checker);
    if reachable.is_cut_short || !reachable.findings.is_empty() || checker.starts().is_empty() {
        return (reachable.findings, Vec::new());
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
    let mut reported = Vec::new();
    for (&need, origin) in if causes.is_empty() {
        consequences
    } else {
        causes
    } {
        let atom = need.root().as_atom();
        if atom.is_some_and(|it| meant.contains(&it)) {
            continue;
        }
        reported.extend(atom);
        let name = printer.term(need);
        let near = misspelled(&name, known.iter(), |it| it);
        let places = |name: &str| {
            let places = written.iter().filter(|it| it.name.as_str() == name);
            places.map(|it| &it.place).collect_vec()
        };
        // The slip is the name that is written less often.
        let rarity = near.map(|near| places(near).len().cmp(&places(&name).len()));
        let (old, new) = match rarity {
            Some(Ordering::Less) => (near, Some(&name)),
            _ => (Some(&name), near),
        };
        let fix = old.zip(new).into_iter().flat_map(|(old, new)| {
            places(old)
                .into_iter()
                .dedup()
                .flat_map(|it| it.renaming(old, new))
        });
        let fix = fix.collect();
        let source = source_of(checker, need);
        let help = match near {
            Some(near) if rarity == Some(Ordering::Less) => format!("is `{near}` a slip for it?"),
            Some(near) if rarity == Some(Ordering::Equal) => {
                format!("did you mean `{near}`, or is that a slip for `{name}`?")
            }
            Some(near) => format!("did you mean `{near}`?"),
            None if source.is_some() => source.unwrap_or_default(),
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
                .with_help(help)
                .with_fix(fix),
        );
    }
    (reachable.findings, reported)
}

/// Names a predicate whose facts have the values that an unreachable type is needed for. Its
/// declaration is then missing, or one of the two has the wrong type.
fn source_of(checker: &Checker<'_>, of_type: TermRef<'_>) -> Option<String> {
    const MAX_FACTS: usize = 200;
    const MAX_NEEDING: usize = 8;
    let values = |(predicate, position): (Functor, usize)| {
        let facts = checker.listing.clauses(predicate).take(MAX_FACTS);
        facts.filter_map(move |fact| fact.head().arguments().nth(position)?.root().as_atom())
    };
    let modes = &checker.problem.literals;
    let typed = modes.iter().flat_map(|mode| {
        let marks = mode
            .placemarkers()
            .iter()
            .filter(|it| it.of_type() == of_type);
        marks.filter_map(|mark| {
            let position = mode
                .literal()
                .arguments()
                .position(|it| it == mark.variable())?;
            Some((mode.predicate()?, position))
        })
    });
    let typed = typed.unique().collect_vec();
    let predicates = checker.listing.predicates().take(MAX_TYPES).collect_vec();
    let outputs = predicates
        .iter()
        .flat_map(|&it| (1..it.arity.into()).map(move |position| (it, position)));
    let (needing, source) = typed.iter().take(MAX_NEEDING).find_map(|&needing| {
        let wanted: FxHashSet<_> = values(needing).collect();
        let source = outputs.clone().find(|column| {
            let (ours, others): (Vec<_>, Vec<_>) =
                values(*column).partition(|it| wanted.contains(it));
            2 * ours.len() > others.len() && !typed.contains(column)
        });
        Some((needing, source?))
    })?;
    let flaw = match modes.iter().any(|it| it.predicate() == Some(source.0)) {
        true => "another type",
        false => "no declaration",
    };
    let [needing, source] = [needing, source]
        .map(|(predicate, position)| format!("argument {} of {predicate}", position + 1));
    Some(format!(
        "{source} has the values that {needing} takes, and {flaw}"
    ))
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
        let meant = format!("[{}|{}]", others.iter().map(text).join(","), text(last));
        let place = origin.place_like(rule.term());
        Some(
            Diagnostic::warning("suspicious_term", message)
                .with_help(format!("did you mean `{meant}`?"))
                .with_fix(vec![Edit::replacing(place.clone(), meant)])
                .at(place),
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
