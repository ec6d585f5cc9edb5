//! Native declarations whose lists of variables don't fit their terms.

use itertools::Itertools;

use super::Checker;
use crate::logic::{Functor, Term, TermRef, Token, Var};
use crate::problem::format::Format;
use crate::problem::listing::Statement;
use crate::problem::vocabulary::{
    HEAD_MODE, LITERAL, START_CLAUSE, START_THEORY, TERM_RULE, UNTYPED_LITERAL,
};
use crate::syntax::{Diagnostic, Edit};

/// The most types that are offered for a variable which has none.
const MAX_GUESSES: usize = 4;

/// A term with the lists that declare its variables, all borrowed from one fact.
struct Declared<'a> {
    fact: &'a Statement,
    term: TermRef<'a>,
    lists: Vec<TermRef<'a>>,
    is_start: bool,
}

pub fn misdeclared(checker: &Checker<'_>) -> Vec<Diagnostic> {
    if checker.format != Format::Native {
        return Vec::new();
    }
    let mut findings = Vec::new();
    for declared in all_declared(checker) {
        let strays = declared.items().filter_map(|item| declared.stray(item));
        let strays = strays.collect_vec();
        // A stray item most likely stands for the variable that is missing.
        if strays.is_empty() && declared.is_start {
            findings.extend(declared.left_out_of_head(checker));
        }
        findings.extend(strays);
    }
    findings
}

fn all_declared<'a>(checker: &Checker<'a>) -> Vec<Declared<'a>> {
    let mut all = Vec::new();
    for declaration in [
        LITERAL,
        UNTYPED_LITERAL,
        HEAD_MODE,
        TERM_RULE,
        START_CLAUSE,
        START_THEORY,
    ] {
        let origins = checker.origins(declaration);
        // What a rule declares may well depend on bindings that its text does not show.
        for fact in origins.filter(|it| matches!(it, Statement::Written(_)) && it.body().is_none())
        {
            let arguments = fact.term().arguments().collect_vec();
            let declared = |term, lists: &[TermRef<'a>], is_start| Declared {
                fact,
                term,
                lists: lists.to_vec(),
                is_start,
            };
            let start = |clause: TermRef<'a>| {
                let (literals, list) = clause.split(Functor::SLASH)?;
                Some(declared(literals, &[list], true))
            };
            match declaration {
                START_CLAUSE => all.extend(start(arguments[0])),
                START_THEORY => {
                    all.extend(arguments[0].items().into_iter().flatten().flat_map(start))
                }
                TERM_RULE => all.push(declared(arguments[1], &arguments[2..], false)),
                _ => all.push(declared(arguments[0], &arguments[1..], false)),
            }
        }
    }
    all
}

impl<'a> Declared<'a> {
    /// What stands for a variable in each item of the lists.
    fn items(&self) -> impl Iterator<Item = TermRef<'a>> {
        let items = self.lists.iter().filter_map(|list| list.items()).flatten();
        items.map(|item| item.split(Functor::COLON).map_or(item, |(it, _)| it))
    }

    /// The variables of `part` that no list has, unless their names start with `_`.
    fn unlisted(&self, part: TermRef<'_>) -> Vec<Var> {
        let listed = self
            .lists
            .iter()
            .flat_map(|it| it.variables())
            .collect_vec();
        let is_unlisted = |var: &Var| !listed.contains(var) && !self.name(*var).starts_with('_');
        part.variables().unique().filter(is_unlisted).collect()
    }

    fn name(&self, var: Var) -> String {
        self.fact.names().get(var).into_owned()
    }

    /// A finding, if an item is a constant, or a variable that the term does not have.
    fn stray(&self, item: TermRef<'a>) -> Option<Diagnostic> {
        let place = self.fact.place_of(item);
        let written = place.text().to_owned();
        let is_in_term = self.term.tokens().contains(&item.root());
        let warning = match item.root().as_var() {
            Some(_) if is_in_term || written.starts_with('_') => return None,
            Some(_) => Diagnostic::warning(
                "stray_variable",
                format!(
                    "{written} is declared, and does not occur in `{:.200}`",
                    self.fact.place_of(self.term).text()
                ),
            ),
            None if item.root().as_atom().is_none() || item.root() == Token::NIL => return None,
            None => Diagnostic::warning(
                "constant_for_variable",
                format!("`{written:.80}` is a constant, and a variable has to stand here"),
            ),
        };
        let warning = warning.at(place.clone());
        let unlisted = self.unlisted(self.term).into_iter().map(|it| self.name(it));
        let unlisted = unlisted.collect_vec();
        let mut letters = written.chars();
        let capitalised: String = letters.next()?.to_uppercase().chain(letters).collect();
        Some(match unlisted.as_slice() {
            _ if is_in_term => {
                let everywhere = self
                    .fact
                    .term()
                    .tokens()
                    .iter()
                    .positions(|&it| it == item.root());
                let parts =
                    everywhere.map(|at| TermRef::first_of(&self.fact.term().tokens()[at..]));
                let fix = parts.map(|part| Edit::replacing(self.fact.place_of(part), &capitalised));
                let help = format!("a variable starts with a capital letter: `{capitalised:.80}`");
                warning.with_help(help).with_fix(fix.collect())
            }
            [] => {
                let lower = written.to_lowercase();
                let fix = self.fact.place_of(self.term).renaming(&lower, &written);
                let help = match fix.is_empty() {
                    true => "remove it from the list, or use it".into(),
                    false => format!("is `{lower}` meant to be {written}?"),
                };
                warning.with_help(help).with_fix(fix)
            }
            names => names.iter().fold(
                warning.with_help(format!("did you mean {}?", names.iter().format(" or "))),
                |warning, name| warning.with_fix(vec![Edit::replacing(place.clone(), name)]),
            ),
        })
    }

    /// A finding for each variable that occurs only once, in the head, and is not listed.
    fn left_out_of_head(&self, checker: &Checker<'_>) -> Vec<Diagnostic> {
        let Some((head, _)) = self.term.split(Functor::CONS) else {
            return Vec::new();
        };
        let is_alone = |var: &Var| self.term.variables().filter(|it| it == var).count() == 1;
        let left_out = self.unlisted(head).into_iter().filter(is_alone);
        let finding = |var| {
            let name = self.name(var);
            let message = format!(
                "{name} is in the head and not in the list of variables, so no step can use it"
            );
            let place = self.fact.place_like(Term::from(Token::var(var)).as_ref());
            let items = match checker.written_types().as_slice() {
                [] => vec![name.clone()],
                types => {
                    let position = head
                        .arguments()
                        .position(|it| it.root().as_var() == Some(var));
                    let declared = position.and_then(|at| {
                        let types = checker.problem.argument_types(head.functor()?);
                        types[at].as_ref()?.as_ref().root().as_atom()
                    });
                    let names = declared.into_iter().chain(types.iter().map(|it| it.name));
                    let names = names.unique().take(MAX_GUESSES);
                    names
                        .map(|it| format!("{name}:{}", Token::atom(it).text()))
                        .collect()
                }
            };
            let help = format!("add it to the list, as `{}`", items[0]);
            let warning = Diagnostic::warning("unlisted_variable", message).at(place);
            let list = self.fact.place_of(self.lists[0]);
            let inside = list.text().trim_end_matches(']');
            let comma = if self.items().next().is_some() {
                ", "
            } else {
                ""
            };
            items.iter().fold(warning.with_help(help), |warning, item| {
                let longer = format!("{inside}{comma}{item}]");
                warning.with_fix(vec![Edit::replacing(list.clone(), longer)])
            })
        };
        left_out.map(finding).collect()
    }
}
