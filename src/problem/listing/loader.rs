//! Reading sources in order, as Prolog would consult them, with what their directives do to the
//! listing.

use std::mem;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::condition::{Conditionals, ignored};
use super::directive::{Directive, Unusable, directive_body, indicated};
use super::effects::{CHANGES, MAX_INFERENCES};
use super::modules::{Module, Owners, unqualified_clause};
use super::{Listing, Statement};
use crate::logic::{Functor, Symbol, Term, TermRef, symbol};
use crate::prolog::{translate_grammar_rule, translate_single_sided};
use crate::syntax::{Diagnostic, Diagnostics, Place, Reader, Source};

/// How deep files may consult files, and directives call the file's own predicates.
const MAX_DEPTH: usize = 32;
/// How many calls of the file's own predicates the directives of a problem may make.
const MAX_CALLS: usize = 1_000;

/// What another learner's format adds to Prolog.
pub trait Extension {
    /// Handles a directive that belongs to this format, and says whether it did.
    fn take_directive(&mut self, _goal: TermRef<'_>, _place: &Place) -> bool {
        false
    }

    /// Keeps a clause that is an example or a declaration, and returns one that is background.
    fn take_clause(&mut self, clause: Statement) -> Option<Statement> {
        Some(clause)
    }
}

/// Prolog, with nothing added.
impl Extension for () {}

/// Gives the source at a path that starts in a folder, if there is one.
pub type Fetch<'a> = &'a mut dyn FnMut(&Path, &Path) -> Option<Arc<Source>>;

/// Reads sources into a [`Listing`].
pub struct Loader<'a> {
    extension: &'a mut dyn Extension,
    fetch: Fetch<'a>,
    listing: Listing,
    errors: Vec<Diagnostic>,
    loaded: FxHashSet<PathBuf>,
    /// The goals of `initialization` in the file being read.
    postponed: Vec<Statement>,
    /// The module that the file being read is loaded into.
    module: Module,
    owners: Owners,
    /// Some text so far has the word for a change of clauses. If not, no goal can make one.
    mentions_changes: bool,
    depth: usize,
    calls: usize,
    inferences_left: u64,
}

impl<'a> Loader<'a> {
    pub fn new(extension: &'a mut dyn Extension, fetch: Fetch<'a>) -> Self {
        Self {
            extension,
            fetch,
            listing: Listing::default(),
            errors: Vec::new(),
            loaded: FxHashSet::default(),
            postponed: Vec::new(),
            module: None,
            owners: Owners::default(),
            mentions_changes: false,
            depth: 0,
            calls: 0,
            inferences_left: MAX_INFERENCES,
        }
    }

    /// Reads each source once, and reads on past a syntax error, so as to report them all.
    pub fn load<'s>(
        mut self,
        sources: impl IntoIterator<Item = &'s Arc<Source>>,
    ) -> Result<Listing, Diagnostics> {
        sources.into_iter().for_each(|source| self.read(source));
        if self.errors.is_empty() {
            let hidden = self.owners.hidden_library(&self.listing);
            self.listing.warnings.extend(hidden);
            Ok(self.listing)
        } else {
            Err(Diagnostics(self.errors))
        }
    }

    fn read(&mut self, source: &Arc<Source>) {
        if !self.loaded.insert(plain_path(Path::new(&source.name))) {
            return;
        }
        self.mentions_changes |= CHANGES.iter().any(|it| source.text.contains(it));
        let outer = mem::take(&mut self.postponed);
        let outer_module = self.module;
        let mut reader = Reader::new(source);
        let mut conditionals = Conditionals::default();
        while let Some(sentence) = reader.next(&self.listing.operators) {
            match sentence {
                Ok(sentence) => match directive_body(sentence.term()) {
                    Some(goal) if conditionals.follow(goal, &sentence, &mut self.listing) => {}
                    _ if conditionals.is_skipping() => {}
                    Some(goals) => self.run_directives(goals, &|part| sentence.place_of(part)),
                    None if sentence.term().functor() == Some(Functor::named("end_of_file", 0)) => {
                        break;
                    }
                    None => self.add_clause(Statement::Written(sentence)),
                },
                // What is skipped may be written for another Prolog.
                Err(_) if conditionals.is_skipping() => {}
                Err(error) => self.errors.push(error),
            }
        }
        self.listing.warnings.extend(conditionals.close());
        for goals in mem::take(&mut self.postponed) {
            self.run_directives(goals.term(), &|part| goals.place_of(part));
        }
        self.postponed = outer;
        self.module = outer_module;
    }

    fn add_clause(&mut self, clause: Statement) {
        let (module, clause) = unqualified_clause(clause);
        let Some(clause) = self.extension.take_clause(clause) else {
            return;
        };
        let module = module.unwrap_or(self.module);
        let derived = |term: Term| Statement::derived(term.as_ref(), clause.place());
        if let Some([rule, otherwise]) = translate_single_sided(clause.term()) {
            let otherwise = derived(otherwise);
            if let Some(predicate) = otherwise.head().functor() {
                let clauses = self.listing.declare(predicate);
                if clauses.back().map(Statement::term) == Some(otherwise.term()) {
                    clauses.pop_back();
                }
            }
            self.add_to_module(module, derived(rule));
            return self.listing.add(otherwise);
        }
        if clause.term().functor() != Some(Functor::new(symbol::GRAMMAR_ARROW, 2)) {
            return self.add_to_module(module, clause);
        }
        match translate_grammar_rule(clause.term()) {
            Some(rule) => self.add_to_module(module, derived(rule)),
            None => {
                let warning = Diagnostic::warning("ignored_clause", "this grammar rule is ignored")
                    .at(clause.place());
                self.listing.warnings.push(warning.with_help(
                    "its head is one nonterminal, \
                     and its body has nonterminals, lists, strings and `{Goal}`",
                ));
            }
        }
    }

    fn add_to_module(&mut self, module: Module, clause: Statement) {
        if let Some(predicate) = clause.head().functor() {
            if is_expansion(predicate) && !self.listing.defines(predicate) {
                let message = format!("{predicate} is not applied to the clauses that follow");
                let warning = Diagnostic::warning("ignored_clause", message).at(clause.place());
                let help = "write those clauses as they are to be run";
                self.listing.warnings.push(warning.with_help(help));
            }
            let clash = self
                .owners
                .note(module, predicate, || clause.place(), &self.listing);
            self.listing.warnings.extend(clash);
        }
        self.listing.add(clause);
    }

    /// Notes that a directive declares a predicate or asserts a clause of it, which is the module's
    /// own unless it is imported or qualified.
    fn claim(&mut self, predicate: Functor, directive: TermRef<'_>, place: &Place) {
        if !self.owners.is_exported(predicate)
            && !directive.tokens().contains(&Functor::COLON.token())
        {
            let clash = self
                .owners
                .note(self.module, predicate, || place.clone(), &self.listing);
            self.listing.warnings.extend(clash);
        }
    }

    /// Runs a conjunction that computes clauses. The goals of any other are taken one by one, as
    /// are those of one that needs what only the loader can do, such as `consult`.
    fn run_directives(&mut self, goals: TermRef<'_>, place_of: &dyn Fn(TermRef<'_>) -> Place) {
        let parts = goals.operands(Functor::COMMA);
        let are_independent = share_no_variable(&parts);
        let is_plain = are_independent && parts.iter().all(|&it| Directive::parse(it).is_ok());
        let mut raises = false;
        if !is_plain && self.mentions_changes && self.listing.may_change_clauses(goals) {
            let place = place_of(goals);
            match self.compute(goals, &place) {
                Ok(()) | Err(Unusable::Failed) => return,
                Err(_) if are_independent => raises = true,
                Err(reason) => return self.listing.warnings.push(ignored(place, reason)),
            }
        }
        for (position, &goal) in parts.iter().enumerate() {
            let is_last = position + 1 == parts.len();
            let place = place_of(goal);
            if self.extension.take_directive(goal, &place) {
                continue;
            }
            let outcome = match Directive::parse(goal) {
                Err(Unusable::Unsupported) if raises => self.compute_or_call(goal, &place),
                _ => self.run_directive(goal, &place),
            };
            match outcome {
                Ok(()) => {}
                Err(Unusable::Failed) => return,
                // The goal may have been a guard for the changes after it.
                Err(reason @ (Unusable::Fault(_) | Unusable::TooLong)) if !sets_state(goal) => {
                    let rest = if is_last {
                        ""
                    } else {
                        "; the goals after it are not run"
                    };
                    let warning = ignored(place, format!("{reason}{rest}"));
                    return self.listing.warnings.push(warning);
                }
                Err(reason) => self.listing.warnings.push(ignored(place, reason)),
            }
        }
    }

    /// Runs goals on the engine, and keeps what they assert and retract.
    fn compute(&mut self, goals: TermRef<'_>, place: &Place) -> Result<(), Unusable> {
        let effect = self.listing.run(goals, &mut self.inferences_left)?;
        for (predicate, remaining) in effect.changes {
            self.claim(predicate, goals, place);
            self.listing.change(predicate, remaining, place);
        }
        effect.succeeds.then_some(()).ok_or(Unusable::Failed)
    }

    /// A goal that the engine can't run may yet be one that the loader can follow.
    fn compute_or_call(&mut self, goal: TermRef<'_>, place: &Place) -> Result<(), Unusable> {
        match self.compute(goal, place) {
            Err(fault @ Unusable::Fault(_)) if self.listing.may_have_effect(goal) => {
                self.call(goal).map_err(|_| fault)
            }
            outcome => outcome,
        }
    }

    fn run_directive(&mut self, goal: TermRef<'_>, place: &Place) -> Result<(), Unusable> {
        let statement = |term| unqualified_clause(Statement::derived(term, place.clone())).1;
        let directive = match Directive::parse(goal) {
            Err(Unusable::Unsupported) => return self.call(goal),
            parsed => parsed?,
        };
        let claimed = match &directive {
            Directive::Dynamic(predicates) => predicates.clone(),
            Directive::Table(tabled) => tabled.iter().map(|it| it.predicate).collect(),
            &Directive::AssertFirst(clause) | &Directive::AssertLast(clause) => {
                Vec::from_iter(statement(clause).head().functor())
            }
            _ => Vec::new(),
        };
        for predicate in claimed {
            self.claim(predicate, goal, place);
        }
        match directive {
            Directive::Op {
                priority,
                specifier,
                names,
            } => {
                names
                    .into_iter()
                    .for_each(|name| self.listing.operators.define(priority, specifier, name));
                self.listing.directives.push(goal.to_term());
            }
            Directive::Dynamic(functors) => functors
                .into_iter()
                .for_each(|functor| _ = self.listing.declare(functor)),
            Directive::Table(tabled) => {
                tabled
                    .iter()
                    .for_each(|it| _ = self.listing.declare(it.predicate));
                self.listing.tabled.extend(tabled);
                self.listing.directives.push(goal.to_term());
            }
            Directive::Module { module, exports } => {
                self.module = module;
                self.owners
                    .export(exports.iter().copied().filter_map(indicated));
                let is_op = |it: &&TermRef<'_>| it.functor() == Some(Functor::named("op", 3));
                let mut operators = exports.iter().filter(is_op);
                return operators.try_for_each(|&op| self.run_directive(op, place));
            }
            Directive::Consult { files, has_clpfd } => {
                if has_clpfd {
                    self.use_clpfd();
                }
                let outcomes = files
                    .into_iter()
                    .map(|file| self.consult(file, &place.source))
                    .collect_vec();
                return outcomes.into_iter().collect();
            }
            Directive::AssertFirst(clause) => self.listing.add_first(statement(clause)),
            Directive::AssertLast(clause) => self.listing.add(statement(clause)),
            Directive::Retract(fact) => {
                if !self.listing.retract(fact) {
                    return Err(Unusable::Failed);
                }
            }
            Directive::RetractAll(head) => self.listing.retract_all(head),
            Directive::Abolish(functor) => self.listing.declare(functor).clear(),
            Directive::Initialization(goals) => self.postponed.push(statement(goals)),
            Directive::Harmless => {}
        }
        Ok(())
    }

    fn use_clpfd(&mut self) {
        if !mem::replace(&mut self.listing.uses_clpfd, true) {
            self.listing.operators.add_those_of_clpfd();
            let [name, wrapper, directive] = ["clpfd", "library", "use_module"].map(Symbol::new);
            let library = Term::compound(wrapper, [Term::compound(name, []).as_ref()]);
            let directive = Term::compound(directive, [library.as_ref()]);
            self.listing.directives.push(directive);
        }
    }

    /// Handles a directive that calls one of the file's own predicates. That matters only if it
    /// changes the listing, as `init :- consult(facts)` does. The body of its one clause is then
    /// taken as a directive.
    fn call(&mut self, goal: TermRef<'_>) -> Result<(), Unusable> {
        let functor = goal
            .functor()
            .filter(|&functor| self.listing.defines(functor))
            .ok_or(Unusable::Unsupported)?;
        self.calls += 1;
        if self.calls > MAX_CALLS {
            return Err(Unusable::TooDeep);
        }
        if !self.listing.may_have_effect(goal) {
            return Ok(());
        }
        let only = self
            .listing
            .clauses(functor)
            .exactly_one()
            .ok()
            .filter(|_| functor.arity == 0)
            .cloned();
        let clause = only.ok_or(Unusable::Unsupported)?;
        let body = clause
            .body()
            .filter(|body| share_no_variable(&body.operands(Functor::COMMA)))
            .ok_or(Unusable::Unsupported)?;
        self.descend(|loader| loader.run_directives(body, &|part| clause.place_of(part)))
    }

    fn consult(&mut self, name: String, from: &Source) -> Result<(), Unusable> {
        let folder = Path::new(&from.name).parent().unwrap_or(Path::new(""));
        let candidates =
            [format!("{name}.pl"), name.clone()].map(|name| plain_path(Path::new(&name)));
        let mut inside = candidates
            .iter()
            .filter(|it| it.components().all(|it| matches!(it, Component::Normal(_))));
        let source = inside
            .find_map(|file| (self.fetch)(folder, file))
            .ok_or(Unusable::NoFile(name))?;
        self.descend(|loader| loader.read(&source))
    }

    fn descend(&mut self, work: impl FnOnce(&mut Self)) -> Result<(), Unusable> {
        if self.depth == MAX_DEPTH {
            return Err(Unusable::TooDeep);
        }
        self.depth += 1;
        work(self);
        self.depth -= 1;
        Ok(())
    }
}

/// Whether a goal only sets something in SWI-Prolog, as `set_random/1` does, and so guards nothing.
fn sets_state(goal: TermRef<'_>) -> bool {
    let name = goal.functor().map_or("", |it| it.name.as_str());
    name.starts_with("set_")
        || matches!(name, "nb_setval" | "b_setval" | "flag" | "garbage_collect")
}

/// Whether it is one of the hooks by which SWI-Prolog lets a file rewrite what is read.
fn is_expansion(predicate: Functor) -> bool {
    matches!(
        (predicate.name.as_str(), predicate.arity),
        ("term_expansion" | "goal_expansion", 2 | 4)
    )
}

/// Such goals mean the same when each is taken alone.
fn share_no_variable(goals: &[TermRef<'_>]) -> bool {
    goals
        .iter()
        .flat_map(|goal| goal.variables().unique())
        .all_unique()
}

/// A path without `.`, so that two spellings of it are equal.
pub fn plain_path(path: &Path) -> PathBuf {
    path.components()
        .filter(|&component| component != Component::CurDir)
        .collect()
}

/// Whether a text may name other files to load. This scans the text, which is much cheaper than
/// parsing it.
pub fn may_consult(text: &str) -> bool {
    let after = |mark: &'static str| text.split(mark).skip(1).map(str::trim_start);
    let holds_list =
        |directive: &str| directive.chars().find(|c| matches!(c, '[' | '.')) == Some('[');
    ["consult", "ensure_loaded", "include", "initialization"]
        .iter()
        .any(|word| text.contains(word))
        || after("use_module(").any(|rest| !rest.starts_with("library"))
        || directives_in(text).any(holds_list)
}

/// The rest of the text from the start of each directive's goal, as far as a scan without parsing
/// can tell.
pub fn directives_in(text: &str) -> impl Iterator<Item = &str> {
    let necks = text.match_indices(":-").chain(text.match_indices("?-"));
    necks.filter_map(|(at, neck)| {
        let before = text[..at].trim_end_matches(|c: char| c.is_whitespace() && c != '\n');
        (before.is_empty() || before.ends_with(['\n', '.', '/']))
            .then(|| text[at + neck.len()..].trim_start())
    })
}
