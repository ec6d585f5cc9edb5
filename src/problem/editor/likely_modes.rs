//! The modes that a problem lacks, as its declarations or the literals of a theory suggest them.

use itertools::Itertools;

use crate::logic::{Clause, Functor, Symbol, Term, TermRef, Token, Var, symbol};
use crate::problem::{Mode, Placemarker, Problem, Role};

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

    /// The same types, with every place an output.
    pub(crate) fn without_inputs(&self) -> Self {
        let marks = self.placemarkers().iter();
        let outputs = marks.map(|it| Placemarker::new(Role::Output, it.variable(), it.of_type()));
        Self::new(self.literal().to_term(), outputs.collect(), self.recall())
    }

    pub(super) fn is_open(&self) -> bool {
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
                // Most relations take their inputs first, and a test has nothing else.
                None => [(arity - 1).max(1), 1, arity]
                    .map(|first| (first..arity).collect())
                    .into(),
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

    /// Whether no constant was found for some mode with `#`, which has left it out.
    pub(crate) fn lacks_constants(&self) -> bool {
        let is_left_out = |mode: &Mode| {
            self.literals
                .iter()
                .all(|it| it.predicate() != mode.predicate())
        };
        let mut modes = self.modes.bodies.iter();
        modes.any(|it| it.has(Role::Constant) && is_left_out(it))
    }

    /// The modes with which `theory` uses a predicate, whatever modes it has.
    pub(crate) fn modes_as_used(&self, predicate: Functor, theory: &[Clause]) -> Vec<Mode> {
        let mut others = self.clone();
        // A mode that has found no constants is no literal, and still tells of types.
        let unfilled = self.modes.bodies.iter().filter(|it| it.has(Role::Constant));
        others.literals.extend(unfilled.cloned());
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

    /// The type of each argument of a predicate, where the declarations give one.
    pub(in crate::problem) fn argument_types(&self, predicate: Functor) -> Vec<Option<Term>> {
        let general = Term::most_general(predicate.token(), 0);
        self.types_in(&Clause::new(general.as_ref(), [general.as_ref()]))
    }

    /// The type of each variable, where the declarations give one.
    fn types_in(&self, clause: &Clause) -> Vec<Option<Term>> {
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
