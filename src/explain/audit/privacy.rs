//! Which properties are private: those that no step in the language is seen to regain.

use itertools::Itertools;
use strum::VariantArray;

use super::finding::{Counterexample, Extent, Fault};
use super::signature::{Shape, Signature};
use super::space::{BUDGET, Hypothesis, Space, cost};
use super::sweep::{Auditor, Checked};
use crate::logic::orderings::Generality;
use crate::logic::{Clause, Functor, FxIndexSet, Term, TermRef, Token, Var};
use crate::operators::properties::Measurement;
use crate::operators::{StepRule, laboratory};
use crate::prolog::{Interrupt, Interrupted};
use crate::settings::{LiftKind, Measure};

/// What an audit has seen of the properties that steps regain.
#[derive(Debug, Default)]
pub struct Privacy {
    /// The rules that took a step, in order of appearance.
    pub rules: FxIndexSet<StepRule>,
    /// For each rule and each property that it regains, the first step that does.
    breaches: Vec<Breach>,
    pub extent: Extent,
}

/// A step that regains a property, and so shows that it is not private.
#[derive(Debug)]
pub struct Breach {
    pub measure: Measure,
    pub is_dual: bool,
    pub rule: StepRule,
    pub counterexample: Counterexample,
}

impl Privacy {
    /// The steps that regain a property or its dual, the smallest first. With none, it is private.
    pub fn breaches(&self, measure: Measure, is_dual: bool) -> impl Iterator<Item = &Breach> {
        self.breaches
            .iter()
            .filter(move |breach| (breach.measure, breach.is_dual) == (measure, is_dual))
    }

    /// The operator of Table 1, which adds any literal, on small clauses over `p/1`, `q/2` and
    /// `f/1`.
    pub(super) fn of_adding_any_literal(interrupt: &Interrupt) -> Result<Self, Interrupted> {
        const LARGEST_PARENT: u32 = 6;
        let predicates = vec![Functor::named("p", 1), Functor::named("q", 2)];
        let function = Functor::named("f", 1);
        let rule = StepRule::new("literal");
        let symbols = laboratory::Language {
            predicates: predicates.clone(),
            functions: Vec::new(),
        };
        let signature = Signature {
            symbols,
            shape: Shape::Sequence,
        };
        let mut privacy = Self::default();
        for size in 1..=LARGEST_PARENT {
            for parent in signature.clauses(size, 1 << 16, interrupt)?.0 {
                let variables =
                    (0..=parent.variable_count() as u32).map(|var| Token::var(Var(var)));
                let terms = variables
                    .flat_map(|var| [Term::from(var), Term::from_iter([function.token(), var])]);
                let terms = terms.collect_vec();
                let parents = [parent];
                for predicate in &predicates {
                    for arguments in std::iter::repeat_n(&terms, predicate.arity.into())
                        .multi_cartesian_product()
                    {
                        let literal =
                            Term::compound(predicate.name, arguments.into_iter().map(Term::as_ref));
                        let body: Vec<TermRef<'_>> =
                            parents[0].body().chain([literal.as_ref()]).collect();
                        privacy.observe(&parents, &[Clause::new(parents[0].head(), body)], rule);
                    }
                }
                privacy.extent = Extent {
                    size,
                    hypotheses: privacy.extent.hypotheses + 1,
                    ..Extent::default()
                };
            }
        }
        Ok(privacy)
    }

    /// Records the properties that one step regains, unless its rule is known to regain them.
    fn observe(&mut self, parent: &[Clause], child: &[Clause], rule: StepRule) {
        self.rules.insert(rule);
        for &measure in Measure::VARIANTS {
            let is_wanted = [false, true].map(|is_dual| {
                self.breaches(measure, is_dual)
                    .all(|breach| breach.rule != rule)
            });
            for is_dual in regained(measure, is_wanted, parent, child) {
                let theories = vec![parent.to_vec(), child.to_vec()];
                let counterexample = Counterexample {
                    fault: Fault::Regained,
                    theories,
                    replay: None,
                };
                self.breaches.push(Breach {
                    measure,
                    is_dual,
                    rule,
                    counterexample,
                });
            }
        }
    }

    fn observe_children(&mut self, hypotheses: &[Hypothesis], space: &mut Space<'_>) -> Checked {
        let &[.., parent] = hypotheses else {
            return Ok(None);
        };
        let clauses = space.clauses(parent);
        for (child, rule) in space.steps(parent)? {
            space.allowance.spend(2 * cost::CHILD * child.len())?;
            self.observe(&clauses, &space.clauses_of(&child), rule);
        }
        Ok(None)
    }
}

/// Which of a property (`false`) and its dual (`true`) the step regains, for some value of their
/// parameter. `is_wanted` says which of the two to test. A theory has a property if each of its
/// clauses has.
fn regained(
    measure: Measure,
    is_wanted: [bool; 2],
    parent: &[Clause],
    child: &[Clause],
) -> impl Iterator<Item = bool> + use<> {
    let mut is_regained = [false; 2];
    if measure == Measure::Cover {
        is_regained = [
            is_wanted[0] && says_more(child, parent),
            is_wanted[1] && says_more(parent, child),
        ];
    } else if is_wanted.contains(&true) {
        let range = |theory: &[Clause]| {
            theory
                .iter()
                .filter_map(|it| Measurement::of(measure, it))
                .minmax()
                .into_option()
        };
        if let Some(((least, most), (new_least, new_most))) = range(parent).zip(range(child)) {
            is_regained = [
                is_wanted[0] && new_most < most,
                is_wanted[1] && new_least > least,
            ];
        }
    }
    [false, true]
        .into_iter()
        .filter(move |&is_dual| is_regained[usize::from(is_dual)])
}

/// Whether `theory` has a clause that no clause of `other` implies, and so covers something more.
fn says_more(theory: &[Clause], other: &[Clause]) -> bool {
    let is_new = |ours: &Clause| {
        other.iter().all(|it| {
            Generality::Implication
                .decide(it, ours, &mut { BUDGET })
                .is_no()
        })
    };
    theory
        .iter()
        .any(|ours| !other.contains(ours) && is_new(ours))
}

impl Auditor<'_> {
    /// Looks at steps on single clauses, which show the most for their cost. Theories are added
    /// only for a lift that can delete a clause.
    pub(super) fn privacy(&mut self) -> Result<Privacy, Interrupted> {
        let mut privacy = Privacy::default();
        let mut clauses = self.subject.language(1, self.bound.layer());
        let deletes = self.subject.setup.settings.lift.kind == LiftKind::SplitOrDelete;
        let languages = [&mut clauses]
            .into_iter()
            .chain(&mut self.extra_languages)
            .chain(deletes.then_some(&mut self.language));
        for (index, language) in languages.enumerate() {
            let observe = |space: &mut Space<'_>, hypotheses: &[Hypothesis]| {
                privacy.observe_children(hypotheses, space)
            };
            let (_, extent) =
                self.bound
                    .sweep(language, &mut self.space, self.interrupt, observe)?;
            if index == 0 {
                privacy.extent = extent;
            }
        }
        Ok(privacy)
    }
}
