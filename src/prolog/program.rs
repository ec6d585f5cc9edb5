//! The background: the user's predicates over the library's and the built-in ones.

use std::ops::Index;
use std::sync::{Arc, LazyLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::{self, Builtin};
use super::call_cache::CachePool;
use super::control::Control;
use super::endless::EndlessCalls;
use super::procedure::Procedure;
use super::tabling::{Tabled, Tabling};
use crate::logic::{
    Clause, Functor, FxIndexMap, FxIndexSet, Operators, Symbol, TermRef, Token, symbol,
};
use crate::syntax::{Reader, Source};

/// What a predicate is defined by.
#[derive(Debug)]
pub enum Definition {
    Clauses(Box<Procedure>),
    Tabled(Box<Tabled>),
    Builtin(Builtin),
    Control(Control),
}

#[derive(Clone, Copy, Debug)]
pub struct DefinitionId(u32);

/// How a theory's goal gets to the background, as `prolog_predicate/1` says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// Every goal of this predicate goes there.
    Always,
    /// `prolog_predicate/1` has to be asked, and may bind the goal.
    Ask,
}

/// How the prover runs the goals of one background predicate.
#[derive(Clone, Copy, Debug)]
pub struct Routing {
    pub route: Route,
    /// Facts and built-ins are run faster than they are looked up in the cache.
    pub is_worth_caching: bool,
}

/// What a program is run for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Search,
    /// It may assert and retract. [`Engine::into_changes`](super::Engine::into_changes) tells what
    /// that has done.
    Directive,
    /// The condition of `:- if`, which asks what this Prolog has, so that a missing predicate is an
    /// answer and not a limit.
    Condition,
}

/// A compiled background, which any number of engines can run at once.
#[derive(Debug)]
pub struct Program {
    ids: FxHashMap<Token, DefinitionId>,
    definitions: Vec<Definition>,
    /// The user's own predicates, in the order of the text.
    own: FxIndexSet<Functor>,
    routes: Routes,
    /// `None` for the standard ones.
    pub(super) operators: Option<Arc<Operators>>,
    pub(super) purpose: Purpose,
    pub(super) endless: EndlessCalls,
    pub(super) caches: CachePool,
}

#[derive(Debug, Default)]
struct Routes {
    by_predicate: FxHashMap<Token, Routing>,
    /// Some clause of `prolog_predicate/1` has a variable for its argument.
    open: bool,
}

impl Index<DefinitionId> for Program {
    type Output = Definition;

    #[inline]
    fn index(&self, DefinitionId(index): DefinitionId) -> &Definition {
        &self.definitions[index as usize]
    }
}

impl Program {
    #[inline]
    pub(super) fn definition_id(&self, functor: Functor) -> Option<DefinitionId> {
        self.ids.get(&functor.token()).copied()
    }

    /// `id` must be that of a predicate with clauses.
    #[inline]
    pub(super) fn procedure(&self, id: DefinitionId) -> &Procedure {
        let Definition::Clauses(procedure) = &self[id] else {
            unreachable!("not a procedure")
        };
        procedure
    }

    #[inline]
    pub(super) fn definition(&self, functor: Functor) -> Option<&Definition> {
        self.definition_id(functor).map(|id| &self[id])
    }

    pub fn defines(&self, functor: Functor) -> bool {
        self.definition_id(functor).is_some()
    }

    pub(super) fn own_predicates(&self) -> impl Iterator<Item = Functor> {
        self.own.iter().copied()
    }

    /// The clauses of a predicate, if it is the user's.
    pub(super) fn own_procedure(&self, functor: Functor) -> Option<&Procedure> {
        match self.definition(self.own.get(&functor).copied()?)? {
            Definition::Clauses(procedure) => Some(procedure),
            Definition::Tabled(tabled) => Some(&tabled.procedure),
            _ => None,
        }
    }

    /// Whether facts alone define it, so that binding more of a goal can only lose answers.
    pub fn is_extensional(&self, functor: Functor) -> bool {
        matches!(
            self.definition(functor),
            Some(Definition::Clauses(procedure))
                if procedure.has_only_facts()
        )
    }

    /// The route for a goal that starts with `root`; `None` if it is for the theory alone.
    #[inline]
    pub fn route(&self, root: Token) -> Option<Route> {
        self.routing(root).map(|routing| routing.route)
    }

    #[inline]
    pub(super) fn routing(&self, root: Token) -> Option<Routing> {
        match root.as_functor() {
            Some(functor) if !self.routes.open => {
                self.routes.by_predicate.get(&functor.token()).copied()
            }
            _ => Some(Routing {
                route: Route::Ask,
                is_worth_caching: false,
            }),
        }
    }
}

/// Why a clause can't join a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    HeadNotCallable,
    /// The predicate is part of the language itself.
    Reserved(Functor),
}

/// Collects the user's clauses.
pub struct ProgramBuilder {
    procedures: FxIndexMap<Functor, Box<Procedure>>,
    tabled: FxHashMap<Functor, Tabling>,
    routes: Routes,
    operators: Option<Arc<Operators>>,
    /// The parts of the library that not every program has.
    extras: Vec<&'static [Clause]>,
    purpose: Purpose,
}

/// Whether a predicate is part of the language itself.
pub(super) fn is_reserved(functor: Functor) -> bool {
    RESERVED.contains(&functor)
}

/// Whether every program has a predicate without defining it.
pub fn is_in_library(predicate: Functor) -> bool {
    static EMPTY: LazyLock<Program> = LazyLock::new(|| ProgramBuilder::default().finish());
    EMPTY.defines(predicate)
}

static RESERVED: LazyLock<FxHashSet<Functor>> = LazyLock::new(|| {
    let core = builtins::CORE
        .iter()
        .map(|&(name, arity, _)| Functor::named(name, arity));
    core.chain(
        Control::all()
            .filter(|(_, control)| control.is_core())
            .map(|(functor, _)| functor),
    )
    .chain([Functor::COLON])
    .collect()
});

static LIBRARY: LazyLock<Vec<Clause>> = LazyLock::new(|| {
    read_library(concat!(
        include_str!("../../assets/library/control.pl"),
        include_str!("../../assets/library/solutions.pl"),
        include_str!("../../assets/library/clauses.pl"),
        include_str!("../../assets/library/lists.pl"),
        include_str!("../../assets/library/text.pl"),
    ))
});
static CLPFD: LazyLock<Vec<Clause>> =
    LazyLock::new(|| read_library(include_str!("../../assets/library/clpfd.pl")));
static ASSERT: LazyLock<Vec<Clause>> =
    LazyLock::new(|| read_library(include_str!("../../assets/library/assert.pl")));

fn read_library(text: &str) -> Vec<Clause> {
    let source = Source::new("library", text);
    let operators = Operators::default();
    let mut reader = Reader::new(&source);
    std::iter::from_fn(|| reader.next(&operators))
        .map(|sentence| Clause::from_term(sentence.expect("the library is well formed").term()))
        .collect()
}

impl Default for ProgramBuilder {
    fn default() -> Self {
        let mut builder = Self {
            procedures: FxIndexMap::default(),
            tabled: FxHashMap::default(),
            routes: Routes::default(),
            operators: None,
            extras: Vec::new(),
            purpose: Purpose::Search,
        };
        builder.declare(Functor::new(symbol::PROLOG_PREDICATE, 1));
        builder
    }
}

impl ProgramBuilder {
    /// Makes a predicate the user's own, so that calling it fails even if it has no clauses.
    pub fn declare(&mut self, functor: Functor) {
        if !RESERVED.contains(&functor) {
            self.procedures.entry(functor).or_default();
        }
    }

    pub fn table(&mut self, tabling: &Tabling) {
        self.declare(tabling.predicate);
        self.tabled.insert(tabling.predicate, tabling.clone());
    }

    pub fn use_operators(&mut self, operators: &Operators) {
        self.operators = Some(Arc::new(operators.clone()));
    }

    /// Adds domains and labelling, as `use_module(library(clpfd))` does.
    pub fn use_clpfd(&mut self) {
        self.extras.push(&CLPFD);
    }

    pub fn set_purpose(&mut self, purpose: Purpose) {
        if purpose == Purpose::Directive {
            self.extras.push(&ASSERT);
        }
        self.purpose = purpose;
    }

    pub fn add(&mut self, clause: &Clause) -> Result<(), Refusal> {
        let functor = clause.head().functor().ok_or(Refusal::HeadNotCallable)?;
        if RESERVED.contains(&functor) {
            return Err(Refusal::Reserved(functor));
        }
        if functor == Functor::new(symbol::PROLOG_PREDICATE, 1) {
            self.routes.add(clause);
        }
        self.procedures.entry(functor).or_default().push(clause);
        Ok(())
    }

    /// Adds the library. Where the user has taken one of its names, the user's calls get the user's
    /// definition and the library's calls get the library's, under a name that no one can write.
    pub fn finish(mut self) -> Program {
        let hidden = |functor: Functor| match self.procedures.contains_key(&functor) {
            true => Functor::new(
                Symbol::new(&format!("\0{}", functor.name.as_str())),
                functor.arity,
            ),
            false => functor,
        };
        let mut library = FxHashMap::<Functor, Box<Procedure>>::default();
        let builtins =
            builtins::all().map(|(functor, builtin)| (functor, Definition::Builtin(builtin)));
        let controls =
            Control::all().map(|(functor, control)| (functor, Definition::Control(control)));
        let native: FxHashMap<_, _> = builtins.chain(controls).collect();
        let library_clauses = LIBRARY.iter().chain(self.extras.iter().copied().flatten());
        let provided: FxHashSet<_> = library_clauses
            .clone()
            .filter_map(|clause| clause.head().functor())
            .chain(native.keys().copied())
            .collect();
        for clause in library_clauses {
            let rename = |token: Token| match token.as_functor() {
                Some(functor) if provided.contains(&functor) => hidden(functor).token(),
                _ => token,
            };
            let clause = rename_calls(clause, rename);
            let functor = clause.head().functor().expect("the library is well formed");
            library.entry(functor).or_default().push(&clause);
        }
        let mut definitions: FxHashMap<_, _> = native
            .into_iter()
            .map(|(functor, definition)| (hidden(functor), definition))
            .collect();
        let own = self.procedures.keys().copied().collect();
        for (functor, procedure) in library.into_iter().chain(self.procedures) {
            let definition = match self.tabled.remove(&functor) {
                Some(tabling) => Definition::Tabled(Box::new(Tabled {
                    tabling,
                    procedure: *procedure,
                })),
                None => Definition::Clauses(procedure),
            };
            definitions.insert(functor, definition);
        }
        for (predicate, routing) in &mut self.routes.by_predicate {
            let definition = predicate
                .as_functor()
                .and_then(|functor| definitions.get(&functor));
            let has_rules = match definition {
                Some(Definition::Clauses(procedure)) => !procedure.has_only_facts(),
                other => matches!(other, Some(Definition::Tabled(_))),
            };
            routing.is_worth_caching = has_rules && routing.route == Route::Always;
        }
        let ids = definitions
            .keys()
            .map(|functor| functor.token())
            .zip((0..).map(DefinitionId))
            .collect();
        Program {
            ids,
            definitions: definitions.into_values().collect(),
            own,
            routes: self.routes,
            operators: self.operators,
            purpose: self.purpose,
            endless: EndlessCalls::default(),
            caches: CachePool::default(),
        }
    }
}

/// Renames the head and the goals of a library clause, and leaves its data alone: a user who
/// defines `max/2` or `time/1` must not change what the library computes. A closure is data, so the
/// library's own start with `$`.
fn rename_calls(clause: &Clause, rename: impl Fn(Token) -> Token) -> Clause {
    let mut tokens: Box<[Token]> = clause.tokens().into();
    let whole = TermRef::first_of(clause.tokens());
    let mut goals: Vec<TermRef<'_>> = clause.literals().collect();
    while let Some(goal) = goals.pop() {
        tokens[whole.offset_of(goal)] = rename(goal.root());
        match goal.functor().map(|functor| functor.name) {
            Some(symbol::COMMA | symbol::SEMICOLON | symbol::IF | symbol::NOT_PROVABLE) => {
                goals.extend(goal.arguments())
            }
            Some(name) if name.as_str() == "findall" => goals.extend(goal.arguments().nth(1)),
            _ => {}
        }
    }
    Clause::from_tokens(tokens)
}

impl Routes {
    fn add(&mut self, clause: &Clause) {
        let pattern = TermRef::first_of(&clause.tokens()[1..]);
        let Some(functor) = pattern.functor() else {
            self.open = true;
            return;
        };
        let arity = usize::from(functor.arity);
        let matches_all = clause.tokens().len() == 2 + arity && clause.variable_count() == arity;
        let routing = self.by_predicate.entry(functor.token()).or_insert(Routing {
            route: Route::Always,
            is_worth_caching: false,
        });
        if !matches_all {
            routing.route = Route::Ask;
        }
    }
}
