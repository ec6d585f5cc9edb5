//! What keeps steps from building a theory: a limit, a missing declaration, an unbound input or a
//! type.

use itertools::Itertools;

use super::distances::Distances;
use crate::explain::context::{Context, Report};
use crate::logic::{Clause, Functor, Substitution, TermRef, TypedClause, Var, VariableNames};
use crate::problem::{Dialect, Mode, Role};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, counted, text};
use crate::search::Theory;
use crate::settings::LiftKind;

/// Why no steps lead from the theories `starts` to `target`.
pub fn reasons(
    context: &Context<'_>,
    target: &[TypedClause],
    starts: &[Theory],
    distances: &mut Distances,
) -> Result<Report, Interrupted> {
    let mut report = Report::default();

    let is_of_its_size = |start: &Theory| start.len() == target.len();
    if context.settings.lift.kind == LiftKind::Replace && !starts.iter().any(is_of_its_size) {
        let limit = match context.setup.start.is_none() && !context.problem.start_clauses.is_empty()
        {
            true if target.len() > context.settings.max_clauses.into() => {
                format!("max_clauses is {}", context.settings.max_clauses)
            }
            _ => "no start theory has that many".into(),
        };
        report.paragraph(format!(
            "It has {}, and {limit}.",
            counted(target.len(), "clause")
        ));
    }
    let start_clauses = starts.iter().flatten().copied().unique().collect_vec();
    let typed_starts = start_clauses
        .iter()
        .map(|&id| context.setup.clauses.get(id))
        .collect_vec();
    for (position, typed) in target.iter().enumerate() {
        let steps = start_clauses
            .iter()
            .map(|&start| distances.distance(start, position, context.interrupt));
        if steps.process_results(|mut distances| distances.any(|distance| distance.is_some()))? {
            continue;
        }
        let reason = obstacle(context, &typed.clause, &typed_starts).unwrap_or_else(|| {
            match distances.furthest(position) {
                Some(clause) => text![
                    "steps get no nearer than ",
                    Tone::Code.of(context.printer.clause(&clause))
                ],
                None => "no start clause is more general.".into(),
            }
        });
        report
            .paragraph(text![format!("In clause {}, ", position + 1), reason])
            .inset(context.printer.clause(&typed.clause));
    }
    if report.is_empty() {
        report.paragraph(
            "Each of its clauses can be built, but no start theory leads to all of them together.",
        );
    }
    Ok(report)
}

/// What is wrong with a clause that no steps build from any of `starts`, where the declarations
/// show it.
pub fn obstacle(context: &Context<'_>, clause: &Clause, starts: &[TypedClause]) -> Option<Text> {
    Inspection { context, clause }.obstacle(starts)
}

/// Aleph and Popper let a theory call any of the background, and here it can call only what the
/// bias declares. So a proof would say nothing of a theory that calls more.
pub fn beyond_the_bias(context: &Context<'_>, target: &[TypedClause]) -> Option<Text> {
    let problem = context.problem;
    let is_head = |it| target.iter().any(|typed| typed.clause.head().root() == it);
    let is_unreachable = |literal: &TermRef<'_>| {
        let is_defined = |it| it != Functor::EQUALS && problem.background.defines(it);
        literal.functor().is_some_and(is_defined)
            && problem.background.route(literal.root()).is_none()
            && !is_head(literal.root())
    };
    let is_foreign = matches!(problem.dialect, Dialect::Aleph | Dialect::Popper);
    let mut clauses = target.iter().map(|it| &it.clause).filter(|_| is_foreign);
    clauses.find_map(|clause| {
        let literal = clause.body().find(is_unreachable)?;
        Some(Inspection { context, clause }.undeclared(literal))
    })
}

/// A check of one clause against the problem's declarations.
struct Inspection<'a> {
    context: &'a Context<'a>,
    clause: &'a Clause,
}

/// A term of the clause, and the type that a declaration gives the place where it stands.
type Typing<'a> = (TermRef<'a>, TermRef<'a>);

/// The types that `variables`, a list of `V:Type`, give the parts of `term`, if `pattern` matches
/// it.
fn typings<'a>(
    pattern: TermRef<'_>,
    variables: impl IntoIterator<Item = TermRef<'a>>,
    term: TermRef<'a>,
) -> Option<Vec<Typing<'a>>> {
    let mut substitution = Substitution::default();
    let typing = |typed: TermRef<'a>, substitution: &Substitution<'a>| {
        let (variable, of_type) = typed.split(Functor::COLON)?;
        Some((substitution.get(variable.root().as_var()?)?, of_type))
    };
    substitution.extend(pattern, term).then(|| {
        variables
            .into_iter()
            .filter_map(|typed| typing(typed, &substitution))
            .collect()
    })
}

/// Types with variables in them are taken to fit wherever their names agree.
fn may_unify(ours: TermRef<'_>, theirs: TermRef<'_>) -> bool {
    let is_open = |of_type: TermRef<'_>| !of_type.is_ground();
    ours == theirs
        || ours.root().as_var().or(theirs.root().as_var()).is_some()
        || (ours.root() == theirs.root() && (is_open(ours) || is_open(theirs)))
}

impl<'a> Inspection<'a> {
    fn code(&self, term: TermRef<'_>) -> Text {
        Tone::Code.of(self.context.printer.term(term))
    }

    fn obstacle(&self, starts: &'a [TypedClause]) -> Option<Text> {
        let head = self.clause.head();
        let settings = self.context.settings;
        if settings.steps.is_of_laboratory() {
            return None;
        }
        let Some(mut typed) = starts
            .iter()
            .find_map(|start| typings(start.clause.head(), start.refinable(), head))
        else {
            let declaration = match self.context.problem.dialect {
                Dialect::Typed | Dialect::Untyped => "no start_clause has a head that matches ",
                Dialect::Aleph => "no modeh matches ",
                Dialect::Popper => "no head_pred matches ",
            };
            return Some(text![declaration, self.code(head), "."]);
        };
        let is_given = |literal| {
            starts
                .iter()
                .flat_map(|start| start.clause.body())
                .any(|given| Substitution::default().extend(given, literal))
        };
        let added = self
            .clause
            .body()
            .filter(|&literal| !is_given(literal))
            .collect_vec();
        for &literal in &added {
            let declarations = self.declarations(literal).collect_vec();
            match declarations.as_slice() {
                [] => return Some(self.undeclared(literal)),
                [only] => typed.extend(typings(
                    only.literal(),
                    only.inputs().into_iter().chain(only.outputs()),
                    literal,
                )?),
                _ => {}
            }
        }
        let length = self.clause.literals().count();
        let too_long = (length > settings.max_clause_length.into()).then(|| {
            format!(
                "there are {length} literals with the head, and max_clause_length is {}.",
                settings.max_clause_length
            )
        });
        self.type_clash(typed)
            .or_else(|| self.unbound_input(added))
            .or(too_long.map(Text::from))
    }

    /// Names the declaration that a literal lacks, in the problem's dialect.
    fn undeclared(&self, literal: TermRef<'_>) -> Text {
        let problem = self.context.problem;
        let modes = problem.modes.bodies.iter();
        let mut modes = modes.filter(|it| it.predicate() == literal.functor());
        let has_mode = modes.clone().next().is_some();
        let start = match problem.dialect {
            Dialect::Typed | Dialect::Untyped => "no backliteral declares ",
            Dialect::Aleph if modes.any(|it| it.has(Role::Constant)) => {
                "no modeb, with the constants found for its #, gives "
            }
            Dialect::Aleph if has_mode => "no modeb matches ",
            Dialect::Aleph => "no modeb with a determination declares ",
            Dialect::Popper if literal.root() == self.clause.head().root() => {
                "there is no enable_recursion, which would allow "
            }
            Dialect::Popper => "no body_pred declares ",
        };
        text![start, self.code(literal), "."]
    }

    fn declarations(&self, literal: TermRef<'a>) -> impl Iterator<Item = &'a Mode> + use<'a> {
        self.context
            .problem
            .literals
            .iter()
            .filter(move |declared| Substitution::default().extend(declared.literal(), literal))
    }

    /// Finds a variable that would need two types, or a term that its type does not allow, by
    /// following the types down through the `term/3` rules.
    fn type_clash(&self, mut pending: Vec<Typing<'a>>) -> Option<Text> {
        let mut known: Vec<Typing<'a>> = Vec::new();
        pending.reverse();
        while let Some((term, of_type)) = pending.pop() {
            if term.root().as_var().is_some() {
                if let Some(&(_, other)) = known
                    .iter()
                    .find(|&&(variable, other)| variable == term && !may_unify(other, of_type))
                {
                    let clash = text![
                        " would need both the type ",
                        self.code(other),
                        " and the type ",
                        self.code(of_type)
                    ];
                    return Some(text![self.code(term), clash, "."]);
                }
                known.push((term, of_type));
                continue;
            }
            let rules = self
                .context
                .problem
                .term_rules
                .iter()
                .filter(|rule| may_unify(rule.of_type(), of_type));
            let mut parts = rules
                .filter(|rule| rule.term().root().as_var().is_none())
                .filter_map(|rule| typings(rule.term(), rule.variables(), term));
            match parts.next() {
                Some(parts) => pending.extend(parts),
                None => {
                    let declaration = match self.context.problem.dialect {
                        Dialect::Typed | Dialect::Untyped => "no term rule",
                        Dialect::Aleph => "no # in a mode",
                        Dialect::Popper => "nothing in Popper's bias",
                    };
                    return Some(text![
                        declaration,
                        " lets a variable of type ",
                        self.code(of_type),
                        " become ",
                        self.code(term),
                        "."
                    ]);
                }
            }
        }
        None
    }

    /// Finds a literal whose input is unbound in every order of the literals `left`.
    fn unbound_input(&self, mut left: Vec<TermRef<'a>>) -> Option<Text> {
        let mut bound: Vec<Var> = self.clause.head().variables().collect();
        loop {
            let missing = |literal| {
                let lack = |declared: &'a Mode| {
                    let inputs =
                        typings(declared.literal(), declared.inputs(), literal).unwrap_or_default();
                    inputs
                        .into_iter()
                        .flat_map(|(term, _)| term.variables())
                        .find(|variable| !bound.contains(variable))
                };
                self.declarations(literal).map(lack).min().flatten()
            };
            let Some(ready) = left.iter().position(|&literal| missing(literal).is_none()) else {
                let literal = *left.first()?;
                let input = Tone::Code.of(VariableNames::default().get(missing(literal)?));
                return Some(text![
                    "the input ",
                    input,
                    " of ",
                    self.code(literal),
                    " is unbound: nothing before it has that variable."
                ]);
            };
            bound.extend(left.remove(ready).variables());
        }
    }
}
