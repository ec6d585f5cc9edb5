//! Modules. All their clauses go into one program, so a name that two of them define is a clash.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Listing, Statement};
use crate::logic::{Functor, Symbol, Term, TermRef, symbol};
use crate::syntax::Diagnostic;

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
        let (module, head) = unqualified(head);
        Some((module?, Term::compound(neck, [head, body])))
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
    modules: FxHashMap<Functor, Symbol>,
    reported: FxHashSet<Functor>,
}

impl Owners {
    /// Notes that `module` is about to add `clause`, and warns if its predicate is another's.
    pub fn note(
        &mut self,
        module: Module,
        clause: &Statement,
        listing: &Listing,
    ) -> Option<Diagnostic> {
        if module.is_none() && self.modules.is_empty() {
            return None;
        }
        let predicate = clause.head().functor()?;
        let Some(first) = listing.clauses(predicate).next() else {
            self.modules.extend(module.map(|name| (predicate, name)));
            return None;
        };
        let owner = self.modules.get(&predicate).copied();
        if owner == module || !self.reported.insert(predicate) {
            return None;
        }
        let [owner, module] = [owner, module].map(|it| it.map_or("user", Symbol::as_str));
        let message = format!(
            "the modules `{owner}` and `{module}` both define {predicate}, \
             and here each gets the clauses of both"
        );
        let help = format!("rename this one, or the one at {}", first.place().line());
        let warning = Diagnostic::warning("module_clash", message).at(clause.place());
        Some(warning.with_help(help))
    }
}
