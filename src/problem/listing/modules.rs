//! Modules. All their clauses go into one program, so a name that two of them define is a clash.

use rustc_hash::FxHashSet;

use super::{Listing, Statement};
use crate::logic::{Functor, FxIndexMap, Symbol, Term, TermRef, Token, symbol};
use crate::problem::goals;
use crate::prolog::is_in_library;
use crate::syntax::{Diagnostic, Place};

/// `None` stands for `user`, the module of a file that declares none.
pub type Module = Option<Symbol>;

pub fn module_named(name: Symbol) -> Module {
    (name.as_str() != "user").then_some(name)
}

/// The innermost `Module:` of a term, if it has one, and the term without any.
pub fn unqualified(mut term: TermRef<'_>) -> (Option<Module>, TermRef<'_>) {
    let mut module = None;
    while let Some((name, inner)) = term.split(Functor::COLON)
        && let Some(name) = name.root().as_atom()
    {
        module = Some(module_named(name));
        term = inner;
    }
    (module, term)
}

/// The module that a clause, or its head, is qualified with, and the clause without that.
pub fn unqualified_clause(clause: Statement) -> (Option<Module>, Statement) {
    let (outer, whole) = unqualified(clause.term());
    let necks = [symbol::NECK, symbol::GRAMMAR_ARROW, symbol::SINGLE_SIDED];
    let rule = necks.into_iter().find_map(|neck| {
        let (head, body) = whole.split(Functor::new(neck, 2))?;
        // A guard, or a grammar rule's pushback, follows the head after a comma.
        let (module, head) = match head.split(Functor::COMMA) {
            Some((head, rest)) => {
                let (module, head) = unqualified(head);
                (module?, Term::compound(symbol::COMMA, [head, rest]))
            }
            None => (unqualified(head).0?, unqualified(head).1.to_term()),
        };
        Some((module, Term::compound(neck, [head.as_ref(), body])))
    });
    let plain = |term| Statement::derived(term, clause.place());
    match (rule, outer) {
        (Some((module, rule)), _) => (Some(module), plain(rule.as_ref())),
        (None, Some(_)) => (outer, plain(whole)),
        (None, None) => (None, clause),
    }
}

/// Which module has defined each predicate first.
#[derive(Default)]
pub struct Owners {
    /// Those of `user` are left out.
    modules: FxIndexMap<Functor, Symbol>,
    exported: FxHashSet<Functor>,
    reported: FxHashSet<Functor>,
}

impl Owners {
    pub fn export(&mut self, predicates: impl IntoIterator<Item = Functor>) {
        self.exported.extend(predicates);
    }

    pub fn is_exported(&self, predicate: Functor) -> bool {
        self.exported.contains(&predicate)
    }

    /// Notes that `module` is about to define a predicate, and warns if that is another's.
    pub fn note(
        &mut self,
        module: Module,
        predicate: Functor,
        place: impl FnOnce() -> Place,
        listing: &Listing,
    ) -> Option<Diagnostic> {
        if module.is_none() && self.modules.is_empty() {
            return None;
        }
        let owner = self.modules.get(&predicate).copied();
        let first = listing.clauses(predicate).next();
        if owner.is_none() && first.is_none() {
            self.modules.extend(module.map(|name| (predicate, name)));
            return None;
        }
        if owner == module || !self.reported.insert(predicate) {
            return None;
        }
        let [owner, module] = [owner, module].map(|it| it.map_or("user", Symbol::as_str));
        let message = format!(
            "the modules `{owner}` and `{module}` both define {predicate}, \
             and here each gets the clauses of both"
        );
        let other = first.map_or(format!("in `{owner}`"), |it| {
            format!("at {}", it.place().line())
        });
        let warning = Diagnostic::warning("module_clash", message).at(place());
        Some(warning.with_help(format!("rename this one, or the one {other}")))
    }

    /// A warning for each private predicate that takes the place of the library's in another file.
    pub fn hidden_library(&self, listing: &Listing) -> Vec<Diagnostic> {
        let warning = |(&predicate, &module): (&Functor, &Symbol)| {
            let home = listing.clauses(predicate).next()?.place().source;
            let caller = listing.statements().find(|clause| {
                let mut calls = clause.body().into_iter().flat_map(goals::calls);
                calls.any(|call| call.predicate == predicate)
                    && clause.place().source.name != home.name
                    && !clause.term().tokens().contains(&Token::atom(module))
            })?;
            let message = format!(
                "this clause means the library's {predicate}, \
                 and here gets the private one of the module `{}`",
                module.as_str()
            );
            let warning = Diagnostic::warning("module_clash", message).at(caller.place());
            Some(warning.with_help("rename the module's predicate"))
        };
        let hides = |&(&it, _): &(&Functor, _)| !self.is_exported(it) && is_in_library(it);
        self.modules
            .iter()
            .filter(hides)
            .filter_map(warning)
            .collect()
    }
}
