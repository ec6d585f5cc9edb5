//! One-way matching: the substitution that turns a general term into a specific one.

use super::term::TermRef;
use super::token::Var;

/// Binds variables of a general term to subterms of a specific one, whose own variables are
/// treated as constants.
#[derive(Clone, Debug, Default)]
pub struct Substitution<'a> {
    bindings: Vec<Option<TermRef<'a>>>,
}

impl<'a> Substitution<'a> {
    pub fn get(&self, var: Var) -> Option<TermRef<'a>> {
        self.bindings.get(var.index()).copied().flatten()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Var, TermRef<'a>)> + '_ {
        (0..)
            .map(Var)
            .zip(&self.bindings)
            .filter_map(|(var, &term)| Some((var, term?)))
    }

    /// Extends the substitution so that it turns `general` into `specific`. After a failure it
    /// may hold part of the attempt.
    pub fn extend(&mut self, general: TermRef<'_>, specific: TermRef<'a>) -> bool {
        let mut rest = specific.tokens();
        general.tokens().iter().all(|&token| {
            let Some(var) = token.as_var() else {
                return rest.split_off_first() == Some(&token);
            };
            let term = TermRef::first_of(rest);
            rest = &rest[term.tokens().len()..];
            if self.bindings.len() <= var.index() {
                self.bindings.resize(var.index() + 1, None);
            }
            *self.bindings[var.index()].get_or_insert(term) == term
        })
    }
}
