//! The reader for problem files as Bratko's programs take them, which are rhoscope's own format.

use std::mem;
use std::sync::Arc;

use itertools::Itertools;

use super::checks::{Checker, Origins, metagol, unknown_in_declarations};
use super::declarations::malformed;
use super::format::{Dialect, Format};
use super::listing::{Listing, one_or_many};
use super::solutions::{Solved, Solver, hidden_by_cut};
use super::vocabulary::{
    Declaration, HEAD_MODE, LIMITS, LITERAL, NEGATIVE, POSITIVE, SETTING, START_CLAUSE,
    START_THEORY, TERM_RULE, UNTYPED_LITERAL,
};
use super::{
    Example, Input, Mode, Modes, Placemarker, Problem, Recall, Role, TermRule, WrittenSetting,
};
use crate::logic::{Functor, Printer, Term, TermRef, Token, TokenKind, TypedClause, symbol};
use crate::syntax::{Diagnostic, Diagnostics, Source};

pub fn read(input: &Input) -> Result<Problem, Diagnostics> {
    let warnings = |checker: &Checker<'_>| match metagol(checker) {
        // Nothing else is worth saying of a file that is meant for another learner.
        Some(finding) => vec![finding],
        None => [checker.problem.warnings.clone(), checker.findings()].concat(),
    };
    let (mut problem, warnings) = inspect(&input.sources, warnings)?;
    problem.name.clone_from(&input.name);
    problem.warnings = warnings;
    Ok(problem)
}

/// Reads a problem, and lets `look` see where each of its parts is written.
pub fn inspect<T>(
    sources: &[Arc<Source>],
    look: impl FnOnce(&Checker<'_>) -> T,
) -> Result<(Problem, T), Diagnostics> {
    let format = Format::of(sources);
    let mut listing = format.list(sources)?;
    Declaration::all().for_each(|declaration| _ = listing.declare(declaration.functor(&listing)));
    let (background, refused) = listing.compile();
    let mut problem = Problem {
        name: String::new(),
        sources: sources.to_vec(),
        operators: listing.operators.clone(),
        background: Arc::new(background),
        positives: Vec::new(),
        negatives: Vec::new(),
        start_clauses: Vec::new(),
        start_theories: Vec::new(),
        modes: Modes::default(),
        literals: Vec::new(),
        head_modes: Vec::new(),
        term_rules: Vec::new(),
        term_predicate: TERM_RULE.functor(&listing).name,
        dialect: match format {
            Format::Native => Dialect::Typed,
            Format::Aleph => Dialect::Aleph,
            Format::Popper => Dialect::Popper,
        },
        settings: Vec::new(),
        warnings: mem::take(&mut listing.warnings)
            .into_iter()
            .chain(refused)
            .collect(),
    };
    let origins = run_declarations(&listing, &mut problem).map_err(|error| {
        Diagnostics(
            [error]
                .into_iter()
                .chain(unknown_in_declarations(&listing, &problem.background))
                .collect(),
        )
    })?;
    let found = look(&Checker {
        problem: &problem,
        listing: &listing,
        origins,
        format,
    });
    Ok((problem, found))
}

fn run_declarations<'a>(
    listing: &'a Listing,
    problem: &mut Problem,
) -> Result<Origins<'a>, Diagnostic> {
    let solver = Solver {
        program: &problem.background,
        listing,
        printer: Printer::new(&listing.operators),
    };
    let mut reader = Reader {
        solver,
        warnings: &mut problem.warnings,
        origins: Origins::default(),
    };

    problem.positives = reader.read(POSITIVE, example)?.unwrap_or_default();
    problem.negatives = reader.read(NEGATIVE, example)?.unwrap_or_default();
    let start_clauses = reader.read(START_CLAUSE, |solution| {
        start_clause(solution.arguments().next()?)
    })?;
    let start_theories = reader.read(START_THEORY, start_theory)?;
    let literals = reader.read(LITERAL, mode)?;
    let is_untyped = start_theories.is_some() && start_clauses.is_none() && literals.is_none();
    let literals = if literals.is_some() {
        literals
    } else {
        reader.read(UNTYPED_LITERAL, untyped_mode)?
    };
    problem.start_clauses = start_clauses.unwrap_or_default();
    problem.start_theories = start_theories.unwrap_or_default();
    problem.literals = literals.unwrap_or_default();
    problem.head_modes = reader.read(HEAD_MODE, mode)?.unwrap_or_default();
    let native_modes = || Modes {
        heads: problem.head_modes.clone(),
        bodies: problem.literals.clone(),
    };
    problem.modes = listing
        .foreign
        .as_ref()
        .map_or_else(native_modes, |it| it.modes.clone());
    problem.term_rules = reader.term_rules()?;
    problem.settings = reader.settings()?;
    if is_untyped && problem.dialect == Dialect::Typed {
        problem.dialect = Dialect::Untyped;
    }
    Ok(reader.origins)
}

struct Reader<'a, 'p> {
    solver: Solver<'a, 'p>,
    warnings: &'p mut Vec<Diagnostic>,
    origins: Origins<'a>,
}

/// Makes sense of one solution of a declaration, unless it is malformed.
type Interpret<T> = fn(TermRef<'_>) -> Option<T>;

impl<'a> Reader<'a, '_> {
    /// `None` if there is no solution at all, not even a malformed one. That decides a file's
    /// dialect.
    fn read<T>(
        &mut self,
        declaration: Declaration,
        interpret: Interpret<T>,
    ) -> Result<Option<Vec<T>>, Diagnostic> {
        let solved = self
            .solver
            .solve(declaration.functor(self.solver.listing))?;
        let has_more = self
            .solver
            .listing
            .clauses(declaration.functor(self.solver.listing))
            .nth(solved.len())
            .is_some();
        self.warnings.extend(
            solved
                .last()
                .filter(|_| has_more)
                .map(|last| hidden_by_cut(last.clause)),
        );
        let is_declared = solved.iter().any(|clause| !clause.solutions.is_empty());
        Ok(is_declared.then(|| self.keep_well_formed(declaration, solved, interpret)))
    }

    fn term_rules(&mut self) -> Result<Vec<TermRule>, Diagnostic> {
        // A step always gives the type, so a rule that takes its type apart need not run without
        // one.
        let awaits_type = |head: TermRef<'_>| head.arguments().take(1).any(|of| !of.is_ground());
        let solved = self
            .solver
            .solve_or_skip(TERM_RULE.functor(self.solver.listing), awaits_type)?;
        Ok(self.keep_well_formed(TERM_RULE, solved, term_rule))
    }

    /// Warns once for each clause that has a malformed solution.
    fn keep_well_formed<T>(
        &mut self,
        declaration: Declaration,
        solved: Vec<Solved<'a>>,
        interpret: Interpret<T>,
    ) -> Vec<T> {
        let mut kept = Vec::new();
        for Solved {
            clause, solutions, ..
        } in solved
        {
            let mut is_malformed = false;
            for solution in solutions.iter().map(Term::as_ref) {
                match interpret(solution) {
                    Some(value) => {
                        kept.push(value);
                        self.origins.entry(declaration).or_default().push(clause);
                    }
                    None => is_malformed |= !starts_with_placeholder(solution),
                }
            }
            if is_malformed {
                self.warnings
                    .push(malformed(clause.place()).with_help(declaration.usage()));
            }
        }
        kept
    }

    /// Those of `rhoscope/2` come before the `max_` facts, and so count for more.
    fn settings(&mut self) -> Result<Vec<WrittenSetting>, Diagnostic> {
        let mut settings = Vec::new();
        for declaration in [SETTING].into_iter().chain(LIMITS) {
            for Solved {
                clause, solutions, ..
            } in self
                .solver
                .solve(declaration.functor(self.solver.listing))?
            {
                settings.extend(solutions.iter().map(|solution| {
                    let mut texts = solution
                        .as_ref()
                        .arguments()
                        .map(|it| setting_text(it, self.solver.printer))
                        .collect_vec();
                    let value = texts.pop().unwrap_or_default();
                    // The name of a `max_` fact is its key.
                    let key = texts.pop().unwrap_or_else(|| declaration.name.into());
                    WrittenSetting {
                        key,
                        value,
                        place: clause.place(),
                    }
                }));
            }
        }
        Ok(settings)
    }
}

/// Bratko's programs need every declaration to be defined, so their users write
/// `term(fail, fail, fail)` for none.
fn starts_with_placeholder(solution: TermRef<'_>) -> bool {
    let first = solution
        .arguments()
        .next()
        .and_then(|argument| argument.root().as_atom());
    first.is_some_and(|name| matches!(name.as_str(), "fail" | "false"))
}

fn example(solution: TermRef<'_>) -> Option<Example> {
    let goal = solution.arguments().next()?;
    goal.functor().map(|_| goal.to_term().into())
}

fn start_theory(solution: TermRef<'_>) -> Option<Vec<TypedClause>> {
    solution
        .arguments()
        .next()?
        .items()?
        .into_iter()
        .map(start_clause)
        .collect()
}

fn start_clause(written: TermRef<'_>) -> Option<TypedClause> {
    let (literals, variables) = written.split(Functor::SLASH)?;
    let literals = literals.items().filter(|literals| {
        literals
            .first()
            .is_some_and(|head| head.functor().is_some())
    })?;
    Some(TypedClause::new(
        literals,
        with_types(variables)?.iter().map(Term::as_ref),
    ))
}

/// Reads `backliteral(Literal, Inputs, Outputs)`, or `head_mode/3`, which has the same arguments.
fn mode(solution: TermRef<'_>) -> Option<Mode> {
    let (literal, inputs, outputs) = solution.arguments().collect_tuple()?;
    let mut all = placemarkers(Role::Input, inputs.items()?)?;
    all.extend(placemarkers(Role::Output, outputs.items()?)?);
    Some(Mode::new(literal.to_term(), all, Recall::All))
}

/// Reads `backliteral(Literal, Variables)`. It has no inputs: its variables are all new, and later
/// steps unify them with the clause's.
fn untyped_mode(solution: TermRef<'_>) -> Option<Mode> {
    let (literal, variables) = solution.arguments().collect_tuple()?;
    let outputs = placemarkers(
        Role::Output,
        with_types(variables)?.iter().map(Term::as_ref),
    )?;
    Some(Mode::new(literal.to_term(), outputs, Recall::All))
}

/// `None` unless every item is written `Variable:Type`.
fn placemarkers<'t>(
    role: Role,
    items: impl IntoIterator<Item = TermRef<'t>>,
) -> Option<Vec<Placemarker>> {
    let placemarker = |item: TermRef<'_>| {
        let (variable, of_type) = item.split(Functor::COLON)?;
        Some(Placemarker::new(role, variable, of_type))
    };
    items.into_iter().map(placemarker).collect()
}

fn term_rule(solution: TermRef<'_>) -> Option<TermRule> {
    solution
        .arguments()
        .skip(2)
        .all(is_typed_list)
        .then(|| TermRule(solution.to_term()))
}

fn is_typed(item: TermRef<'_>) -> bool {
    item.functor() == Some(Functor::COLON)
}

fn is_typed_list(list: TermRef<'_>) -> bool {
    list.items()
        .is_some_and(|items| items.into_iter().all(is_typed))
}

/// The items of a list as `Variable:Type`, where a bare variable has the type `any`.
fn with_types(list: TermRef<'_>) -> Option<Vec<Term>> {
    let any = Term::from(Token::atom(symbol::ANY));
    let with_type = |item: TermRef<'_>| match item.root().as_var() {
        Some(_) => Some(Term::compound(symbol::COLON, [item, any.as_ref()])),
        None => is_typed(item).then(|| item.to_term()),
    };
    list.items()?.into_iter().map(with_type).collect()
}

/// A term as it would be typed after `--set`: with no quotes, and with commas for a list.
fn setting_text(term: TermRef<'_>, printer: Printer<'_>) -> String {
    let text = |item: TermRef<'_>| match item.root().kind() {
        TokenKind::String(text)
        | TokenKind::Functor(Functor {
            name: text,
            arity: 0,
        }) => text.as_str().into(),
        _ => printer.term(item),
    };
    one_or_many(term).into_iter().map(text).join(",")
}
