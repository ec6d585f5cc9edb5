//! Writing modes, and reading them off the literals of a theory.

use itertools::Itertools;

use super::Editor;
use crate::logic::{
    Clause, Functor, Operators, Printer, Symbol, Term, TermRef, Token, Var, VariableNames, symbol,
};
use crate::problem::format::Format;
use crate::problem::listing::Signature;
use crate::problem::vocabulary::goal_text;
use crate::problem::{Mode, Placemarker, Problem, Role};
use crate::syntax::{Edit, Fix};

impl Editor {
    /// Lets a body have literals of these modes, beside those that it may have.
    pub fn declaring(&self, modes: &[Mode]) -> Fix {
        self.write_modes(modes, false)
    }

    /// As [`Self::declaring`], for predicates that have modes. Popper allows each only one, which
    /// has to give way.
    pub fn redeclaring(&self, modes: &[Mode]) -> Fix {
        self.write_modes(modes, true)
    }

    fn write_modes(&self, modes: &[Mode], replaces: bool) -> Fix {
        let mut lines = Vec::new();
        let mut fix = Fix::new();
        for predicate in modes.iter().filter_map(Mode::predicate).unique() {
            let its = modes.iter().filter(|it| it.predicate() == Some(predicate));
            let is_target = self.targets.contains(&predicate);
            match self.format {
                Format::Native => {
                    lines.extend(its.map(|mode| self.native_mode(mode)));
                    if !is_target && !self.routed.contains(&predicate) {
                        let pattern = goal_text(predicate, (0..predicate.arity).map(|_| "_"));
                        lines.push(format!("prolog_predicate({pattern})."));
                    }
                }
                Format::Aleph => {
                    lines.extend(its.map(|mode| aleph_mode("modeb", mode)));
                    let determined = &self.foreign.determined;
                    // In a file with no determinations, the first would shut out all other modes.
                    let is_wanted = !determined.is_empty() || self.declared.is_empty();
                    if is_wanted && !determined.contains(&predicate) {
                        let line = |target| format!(":- determination({target}, {predicate}).");
                        lines.extend(self.targets.iter().map(line));
                    }
                }
                Format::Popper if is_target => lines.push("enable_recursion.".into()),
                Format::Popper => {
                    if !self.declared.contains(&predicate) {
                        let name = Token::atom(predicate.name).text();
                        lines.push(format!("body_pred({name},{}).", predicate.arity));
                    }
                    for (signatures, line) in self.popper_signatures(predicate, &its.collect_vec())
                    {
                        let old = signatures.iter().find(|it| it.predicate == predicate);
                        match old {
                            None => lines.extend(line),
                            Some(old) if replaces => fix.extend(replacing(old, line)),
                            Some(_) => {}
                        }
                    }
                }
            }
        }
        fix.extend(lines.iter().unique().map(|line| self.adding(line)));
        fix
    }

    fn native_mode(&self, mode: &Mode) -> String {
        let variable = |it: &Placemarker| text(it.variable(), &VariableNames::default());
        let typed = |it: &Placemarker| format!("{}:{}", variable(it), type_text(it.of_type()));
        let list = |role| mode.with_role(role).map(typed).join(", ");
        let lists = match self.literal.arity {
            2 => format!("[{}]", mode.placemarkers().iter().map(variable).join(",")),
            _ => format!("[{}], [{}]", list(Role::Input), list(Role::Output)),
        };
        let literal = text(mode.literal(), &VariableNames::default());
        format!("{}({literal}, {lists}).", self.literal.name.as_str())
    }

    /// The bias's `type` and `direction` facts, each with the one that fits all of `modes`. There is
    /// none where the bias has no such facts, or the modes leave the matter open.
    pub(super) fn popper_signatures(
        &self,
        predicate: Functor,
        modes: &[&Mode],
    ) -> [(&[Signature], Option<String>); 2] {
        let columns = (0..predicate.arity.into())
            .map(|position| modes.iter().map(move |mode| &mode.placemarkers()[position]));
        let types: Option<Vec<_>> = columns
            .clone()
            .map(|column| column.map(|it| it.of_type()).all_equal_value().ok())
            .map(|of_type| of_type.filter(|it| it.is_ground()).map(type_text))
            .collect();
        let direction = |mut column: std::iter::Map<_, _>| {
            let is_input = column.all(|it: &Placemarker| it.role() == Role::Input);
            if is_input { "in".into() } else { "out".into() }
        };
        let is_open = modes.iter().any(|it| it.is_open());
        let directions = (!is_open).then(|| columns.map(direction).collect());
        let name = Token::atom(predicate.name).text();
        let fact = |kind: &str, signatures: &[Signature], items: Option<Vec<String>>| {
            let items = items.filter(|_| !signatures.is_empty())?;
            let comma = if items.len() == 1 { "," } else { "" };
            Some(format!("{kind}({name},({}{comma})).", items.join(",")))
        };
        let [old_types, old_directions] = [&self.foreign.types, &self.foreign.directions];
        [
            (old_types, fact("type", old_types, types)),
            (
                old_directions,
                fact("direction", old_directions, directions),
            ),
        ]
    }
}

/// Puts `line` in the place of a fact, unless it says the same.
fn replacing(old: &Signature, line: Option<String>) -> Option<Edit> {
    let line = line.unwrap_or_default();
    let letters = |text: &str| text.replace(|c: char| c.is_whitespace() || ",.".contains(c), "");
    Edit::rewriting(&old.place, &line).filter(|_| letters(old.place.text()) != letters(&line))
}

/// Such as `:- modeb(*, size(+box,#int)).`
pub(super) fn aleph_mode(declaration: &str, mode: &Mode) -> String {
    let mut names = vec![String::new(); mode.literal().variables().count()];
    for mark in mode.placemarkers() {
        let sign = match mark.role() {
            Role::Input => '+',
            Role::Output => '-',
            Role::Constant => '#',
        };
        if let Some(name) = mark
            .variable()
            .root()
            .as_var()
            .and_then(|it| names.get_mut(it.index()))
        {
            *name = format!("{sign}{}", type_text(mark.of_type()));
        }
    }
    let literal = text(mode.literal(), &names.into_iter().collect());
    format!(":- {declaration}({}, {literal}).", mode.recall())
}

pub(super) fn text(term: TermRef<'_>, names: &VariableNames) -> String {
    Printer::new(&Operators::none())
        .with_names(names)
        .term(term)
}

/// A type that is not ground is written `_`, which fits any other.
pub(super) fn type_text(of_type: TermRef<'_>) -> String {
    match of_type.is_ground() {
        true => text(of_type, &VariableNames::default()),
        false => "_".into(),
    }
}

impl Mode {
    /// A mode with no inputs and no types, which allows every literal of the predicate.
    pub(crate) fn open(predicate: Functor) -> Self {
        Self::of_arguments(
            predicate,
            &vec![(Role::Output, None); predicate.arity.into()],
        )
    }

    /// Whether it has an input, or a type other than that of a problem with no types.
    pub(crate) fn is_restrictive(&self) -> bool {
        let is_typed = |it: &Placemarker| {
            it.of_type()
                .root()
                .as_atom()
                .is_some_and(|it| it != symbol::ANY)
        };
        self.has(Role::Input) || self.placemarkers().iter().any(is_typed)
    }

    fn is_open(&self) -> bool {
        let is_open = |it: &Placemarker| it.role() == Role::Output && !it.of_type().is_ground();
        self.placemarkers().iter().all(is_open)
    }
}

impl Problem {
    /// The likely modes for a recursive call of each target that has none.
    pub(crate) fn recursive_modes(&self) -> Vec<Mode> {
        let is_declared = |it| {
            self.literals
                .iter()
                .any(|mode| mode.predicate() == Some(it))
        };
        let starts = self.initial_clauses().into_iter().map(|it| &it.clause);
        let mut modes = Vec::new();
        for head in starts.map(Clause::head).unique_by(|it| it.root()) {
            let Some(target) = head
                .functor()
                .filter(|&it| it.arity > 0 && !is_declared(it))
            else {
                continue;
            };
            let general = Term::most_general(target.token(), 0);
            let types = self.types_in(&Clause::new(general.as_ref(), []));
            let arity = types.len();
            let outputs = match self.outputs_of(target) {
                Some(declared) => vec![declared],
                // Most relations take their inputs first.
                None => vec![((arity - 1).max(1)..arity).collect(), (1..arity).collect()],
            };
            for outputs in outputs.into_iter().dedup() {
                let role = |at| {
                    if outputs.contains(&at) {
                        Role::Output
                    } else {
                        Role::Input
                    }
                };
                let marks = types.iter().enumerate();
                let marks = marks.map(|(at, it)| (role(at), it.as_ref().map(Term::as_ref)));
                modes.push(Mode::of_arguments(target, &marks.collect_vec()));
            }
        }
        modes
    }

    /// The modes with which `theory` uses a predicate, whatever modes it has.
    pub(crate) fn modes_as_used(&self, predicate: Functor, theory: &[Clause]) -> Vec<Mode> {
        let mut others = self.clone();
        others
            .literals
            .retain(|it| it.predicate() != Some(predicate));
        let mut modes: Vec<Mode> = Vec::new();
        for clause in theory {
            let types = others.types_in(clause);
            let head = clause.head();
            let outputs = head
                .functor()
                .and_then(|it| self.outputs_of(it))
                .unwrap_or_default();
            let inputs = head
                .arguments()
                .enumerate()
                .filter(|(at, _)| !outputs.contains(at));
            let mut bound = inputs.flat_map(|(_, it)| it.variables()).collect_vec();
            for literal in clause.body() {
                if literal.functor() == Some(predicate) {
                    let mark = |argument: TermRef<'_>| {
                        let is_bound = argument.variables().all(|it| bound.contains(&it));
                        let of_type = argument.root().as_var().map(|var| {
                            let known = types[var.index()].clone();
                            known
                                .or_else(|| type_by_place(clause, var, &types))
                                .unwrap_or_else(|| new_type(clause, var))
                        });
                        (if is_bound { Role::Input } else { Role::Output }, of_type)
                    };
                    let marks = literal.arguments().map(mark).collect_vec();
                    let marks = marks
                        .iter()
                        .map(|(role, it)| (*role, it.as_ref().map(Term::as_ref)));
                    modes.push(Mode::of_arguments(predicate, &marks.collect_vec()));
                }
                bound.extend(literal.variables());
            }
        }
        // An output may be an old variable too, so a mode with more inputs adds nothing.
        let allows = |ours: &Mode, theirs: &Mode| {
            let mut pairs = ours.placemarkers().iter().zip(theirs.placemarkers());
            pairs.all(|(ours, theirs)| {
                ours.of_type() == theirs.of_type()
                    && (ours.role() == Role::Output || theirs.role() == Role::Input)
            })
        };
        let is_needed = |mode: &&Mode| !modes.iter().any(|it| it != *mode && allows(it, mode));
        modes.iter().unique().filter(is_needed).cloned().collect()
    }

    /// The type of each variable, where the declarations give one.
    pub(super) fn types_in(&self, clause: &Clause) -> Vec<Option<Term>> {
        let typed = self.typed(clause);
        let types = typed.refinable().filter_map(|it| it.split(Functor::COLON));
        types
            .map(|(_, it)| it.is_ground().then(|| it.to_term()))
            .collect()
    }
}

/// The type that another literal of the same predicate has where `var` stands.
fn type_by_place(clause: &Clause, var: Var, types: &[Option<Term>]) -> Option<Term> {
    let pairs = clause.body().cartesian_product(clause.body().collect_vec());
    pairs
        .filter(|(ours, theirs)| ours.root() == theirs.root())
        .flat_map(|(ours, theirs)| ours.arguments().zip(theirs.arguments()))
        .filter(|(ours, _)| ours.root().as_var() == Some(var))
        .find_map(|(_, theirs)| types[theirs.root().as_var()?.index()].clone())
}

/// A type for a variable that has none, named after the first place where it stands.
fn new_type(clause: &Clause, var: Var) -> Term {
    let name = clause.literals().find_map(|literal| {
        let position = literal
            .arguments()
            .position(|it| it.variables().contains(&var))?;
        Some(format!(
            "{}_{}",
            literal.functor()?.name.as_str(),
            position + 1
        ))
    });
    Token::atom(name.map_or(symbol::ANY, |it| Symbol::new(&it))).into()
}
