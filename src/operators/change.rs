//! How a clause differs from its parent, worked out from the two clauses alone.
//!
//! The tree keeps no record of this, so that its nodes stay small and any operator is described
//! alike.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::orderings::{self, Budget, Decision, Generality, Literal, Mapping, Witness};
use crate::logic::{Clause, Functor, Printer, Substitution, TermRef, Token, Var, VariableNames};

/// After so many pairings of literals have been tried, the best mapping so far is used.
const MAX_PAIRINGS: usize = 2_000;
/// The search for pairings takes quadratic time, so a longer clause is only matched in order.
const MAX_LITERALS: usize = 256;
/// The budget for a step that has no one-to-one mapping of literals. It is small, since every
/// visible row may need it.
const BUDGET: Budget = Budget {
    steps: 20_000,
    depth: 4,
};

/// The difference between a clause and its child, as a substitution and a mapping of literals.
pub struct Change<'a> {
    parent: &'a Clause,
    child: &'a Clause,
    /// The child is more general than its parent.
    is_upward: bool,
    /// From the more general clause to the other.
    substitution: Substitution<'a>,
    /// For each literal of the more general clause, its image in the other.
    images: Vec<Option<usize>>,
}

impl<'a> Change<'a> {
    /// Prefers the simplest description: a one-to-one mapping of literals, then a subsumption that
    /// merges some, and last a partial mapping, in which some literals are removed.
    pub fn between(parent: &'a Clause, child: &'a Clause) -> Self {
        let ends = |is_upward| {
            if is_upward {
                (child, parent)
            } else {
                (parent, child)
            }
        };
        let embedded = |is_upward| {
            let (general, specific) = ends(is_upward);
            let (substitution, images) = embed(general, specific);
            Self {
                parent,
                child,
                is_upward,
                substitution,
                images,
            }
        };
        let subsumed = |is_upward| {
            let (general, specific) = ends(is_upward);
            let mapping = orderings::subsumes(general, specific, &mut BUDGET.clone())
                .settled()
                .ok()??;
            let substitution = mapping.substitution(general, specific);
            let Mapping(images) = mapping;
            Some(Self {
                parent,
                child,
                is_upward,
                substitution,
                images: images.into_iter().map(Some).collect(),
            })
        };
        let downward = embedded(false);
        if downward.maps_every_literal() {
            return downward;
        }
        let upward = Some(embedded(true)).filter(Self::maps_every_literal);
        upward
            .or_else(|| subsumed(false))
            .or_else(|| subsumed(true))
            .unwrap_or(downward)
    }

    fn maps_every_literal(&self) -> bool {
        self.images.iter().all(Option::is_some)
    }

    /// Names for the child's variables, in which those that were in the parent keep theirs.
    pub fn names(&self, parent_names: &VariableNames) -> VariableNames {
        let mut inherited = vec![None; self.child.variable_count()];
        let mut given = FxHashSet::default();
        for (general, term) in self.substitution.iter() {
            let Some(specific) = term.root().as_var() else {
                continue;
            };
            let (old, new) = if self.is_upward {
                (specific, general)
            } else {
                (general, specific)
            };
            if inherited[new.index()].is_none() && given.insert(old) {
                inherited[new.index()] = Some(parent_names.get(old).into_owned());
            }
        }
        let reserved = (0..self.parent.variable_count())
            .map(|old| parent_names.get(Var(old as u32)).into_owned());
        VariableNames::completing(inherited, &reserved.collect_vec())
    }

    /// The variables of the more general clause that the step bound, rather than renamed.
    fn bindings(&self) -> impl Iterator<Item = (Var, TermRef<'a>)> {
        let mut images = FxHashSet::default();
        self.substitution
            .iter()
            .filter(move |&(_, term)| !term.root().as_var().is_some_and(|var| images.insert(var)))
    }

    /// The tokens of the child that open a subterm or a literal which is new.
    pub fn new_tokens(&self) -> Vec<usize> {
        let bound: FxHashSet<_> = self.bindings().map(|(var, _)| var).collect();
        let is_bound = |token: &Token| token.as_var().is_some_and(|var| bound.contains(&var));
        if self.is_upward {
            return self.child.tokens().iter().positions(is_bound).collect();
        }
        let mut new = Vec::new();
        let mut sources = FxHashMap::default();
        for (literal, &image) in orderings::literals(self.parent).iter().zip(&self.images) {
            if let Some(image) = image {
                sources.entry(image).or_insert(literal.atom);
            }
        }
        for (position, literal) in orderings::literals(self.child).into_iter().enumerate() {
            let start = self.child.head().offset_of(literal.atom);
            let Some(&source) = sources.get(&position) else {
                new.push(start);
                continue;
            };
            let mut offset = start;
            for token in source.tokens() {
                new.extend(is_bound(token).then_some(offset));
                offset += token
                    .as_var()
                    .and_then(|var| self.substitution.get(var))
                    .map_or(1, |t| t.tokens().len());
            }
        }
        new
    }

    /// Such as `B = [C|D]` or `add member(A,D)`.
    pub fn describe(
        &self,
        printer: Printer<'_>,
        parent_names: &VariableNames,
        names: &VariableNames,
    ) -> String {
        let old = printer.with_names(parent_names);
        let new = printer.with_names(names);
        let images: &FxHashSet<_> = &self.images.iter().flatten().collect();
        let unmapped = |clause: &'a Clause| {
            let literals = orderings::literals(clause).into_iter().enumerate();
            literals
                .filter(|(index, _)| !images.contains(index))
                .map(|(_, literal)| literal)
        };
        let is_general = [self.parent, self.child]
            .iter()
            .any(|clause| clause.head().functor() == Some(Functor::OR));
        let step = |verb: &str, printer: Printer<'_>, literal: Literal<'_>| {
            format!(
                "{verb} {}{}",
                if literal.is_head && is_general {
                    "head "
                } else {
                    ""
                },
                printer.term(literal.atom)
            )
        };
        let mut parts = Vec::new();
        if self.is_upward {
            let copies = self.images.iter().flatten().duplicates();
            let parents = orderings::literals(self.parent);
            parts.extend(copies.map(|&image| step("copy", old, parents[image])));
            parts.extend(
                self.bindings()
                    .map(|(var, term)| format!("{} for {}", names.get(var), old.term(term))),
            );
            parts.extend(unmapped(self.parent).map(|literal| step("remove", old, literal)));
        } else if let Some(resolution) = self.self_resolution() {
            return resolution;
        } else {
            parts.extend(
                self.bindings()
                    .map(|(var, term)| format!("{} = {}", parent_names.get(var), new.term(term))),
            );
            let lost = orderings::literals(self.parent)
                .into_iter()
                .zip(&self.images)
                .filter(|(_, it)| it.is_none());
            parts.extend(lost.map(|(literal, _)| step("remove", old, literal)));
            parts.extend(unmapped(self.child).map(|literal| step("add", new, literal)));
        }
        if parts.is_empty() {
            "the same literals".into()
        } else {
            parts.join(", ")
        }
    }

    /// Such as `power 2`, if neither clause subsumes the other and yet one follows from the other.
    fn self_resolution(&self) -> Option<String> {
        let exponent =
            |root, power| match Generality::Implication.decide(root, power, &mut BUDGET.clone()) {
                Decision::Yes(Witness::Derivation(steps, _)) => Some(steps.len() + 1),
                _ => None,
            };
        if self.maps_every_literal() {
            return None;
        }
        let power = exponent(self.parent, self.child).map(|exponent| format!("power {exponent}"));
        power.or_else(|| {
            exponent(self.child, self.parent).map(|exponent| format!("root {exponent}"))
        })
    }
}

/// Maps as many literals of `general` as it can onto distinct literals of `specific`.
fn embed<'a>(general: &Clause, specific: &'a Clause) -> (Substitution<'a>, Vec<Option<usize>>) {
    let sources = orderings::literals(general);
    let targets = orderings::literals(specific);
    if let Some(embedding) = embed_in_order(&sources, &targets) {
        return embedding;
    }
    if sources.len() > MAX_LITERALS {
        return (Substitution::default(), vec![None; sources.len()]);
    }
    let mut best: Option<(Substitution<'a>, Vec<Option<usize>>)> = None;
    let size = |images: &[Option<usize>]| images.iter().flatten().count();
    let mut pending = vec![(Substitution::default(), Vec::new())];
    let mut pairings = 0;
    while let Some((substitution, images)) = pending.pop() {
        let Some(&source) = sources.get(images.len()) else {
            if best
                .as_ref()
                .is_none_or(|(_, known)| size(&images) > size(known))
            {
                best = Some((substitution, images));
            }
            continue;
        };
        let most = size(&images) + sources.len() - images.len();
        if best
            .as_ref()
            .is_some_and(|(_, known)| most <= size(known) || pairings > MAX_PAIRINGS)
        {
            continue;
        }
        let with = |image| images.iter().copied().chain([image]).collect_vec();
        pending.push((substitution.clone(), with(None)));
        // The same position is tried first.
        let here = images.len();
        let elsewhere = (0..targets.len()).rev().filter(|&target| target != here);
        let is_spent = pairings > MAX_PAIRINGS;
        let candidates = elsewhere
            .filter(|_| !is_spent)
            .chain((here < targets.len()).then_some(here));
        for target in candidates.filter(|&target| targets[target].is_head == source.is_head) {
            pairings += 1;
            let mut extended = substitution.clone();
            if !images.contains(&Some(target)) && extended.extend(source.atom, targets[target].atom)
            {
                pending.push((extended, with(Some(target))));
            }
        }
    }
    best.unwrap_or_default()
}

/// The usual case: the literals keep their order, and those that are new stand together.
fn embed_in_order<'a>(
    sources: &[Literal<'_>],
    targets: &[Literal<'a>],
) -> Option<(Substitution<'a>, Vec<Option<usize>>)> {
    let new = targets.len().checked_sub(sources.len())?;
    let with_gap_at = |gap: usize| {
        let images = (0..sources.len()).map(|index| if index < gap { index } else { index + new });
        let mut substitution = Substitution::default();
        let misfit = sources
            .iter()
            .zip(images.clone().map(|image| targets[image]))
            .position(|(source, target)| {
                source.is_head != target.is_head || !substitution.extend(source.atom, target.atom)
            });
        misfit.map_or_else(|| Ok((substitution, images.map(Some).collect())), Err)
    };
    with_gap_at(sources.len()).or_else(with_gap_at).ok()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Operators;
    use crate::syntax::{Reader, Source};

    #[test]
    fn a_change_is_described_in_the_names_of_the_parent() {
        let operators = Operators::default();
        let read = |text: &str| {
            let source = Source::new("test", text);
            Clause::from_term(
                Reader::new(&source)
                    .next(&operators)
                    .unwrap()
                    .unwrap()
                    .term(),
            )
        };
        for (parent, child, step, shown, picked_out) in [
            ("p(X,Y).", "p(X,X).", "B = A", "p(A,A).", "A"),
            (
                "p(X,Y).",
                "p([H|T],Y).",
                "A = [C|D]",
                "p([C|D],B).",
                "[C|D]",
            ),
            (
                "p(X,Y).",
                "p(X,Y) :- q(Y,Z).",
                "add q(B,C)",
                "p(A,B) :- q(B,C).",
                "q(B,C)",
            ),
            (
                "p(X) :- q(X), r(X).",
                "p(X) :- r(X).",
                "remove q(A)",
                "p(A) :- r(A).",
                "",
            ),
            ("p(a,X).", "p(Y,X).", "B for a", "p(B,A).", "B"),
            (
                "p(X) :- q(X).",
                "p(X) :- r(X).",
                "remove q(A), add r(A)",
                "p(A) :- r(A).",
                "r(A)",
            ),
            (
                "p(X).",
                "p(X) ; p(Y).",
                "add head p(B)",
                "p(A) ; p(B).",
                "p(B)",
            ),
            ("false.", "p(X).", "add p(A)", "p(A).", "p(A)"),
            (
                "p(X) :- q(X,Y), q(Y,X).",
                "p(X) :- q(X,X).",
                "B = A",
                "p(A) :- q(A,A).",
                "A",
            ),
            (
                "p(X) :- q(X,X).",
                "p(X) :- q(X,Y), q(Y,X).",
                "copy q(A,A), B for A",
                "p(A) :- q(A,B), q(B,A).",
                "B B",
            ),
            (
                "p(f(f(X))) :- p(X).",
                "p(f(X)) :- p(X).",
                "root 2",
                "p(f(A)) :- p(A).",
                "p(f(A))",
            ),
        ] {
            let parent = read(parent);
            let child = read(child);
            let printer = Printer::new(&operators);
            let change = Change::between(&parent, &child);
            let parent_names = VariableNames::default();
            let names = change.names(&parent_names);
            let printed = printer.with_names(&names).clause_with_extents(&child);
            let new = change
                .new_tokens()
                .iter()
                .map(|&token| &printed.text[printed.extents[token].clone()])
                .join(" ");
            assert_eq!(
                (
                    change.describe(printer, &parent_names, &names).as_str(),
                    printed.text.as_str()
                ),
                (step, shown)
            );
            assert_eq!(new, picked_out);
        }
    }
}
