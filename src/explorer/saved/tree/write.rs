//! From a search to the tables and the numbers of a stored tree.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::layout::{
    MAX_CLAUSE_WEIGHT, MAX_ITEMS, MAX_NAME_BYTES, MAX_THEORY_WEIGHT, StoredSymbol, TooLarge,
    remainder, verdict, weight,
};
use super::numbers::NumberWriter;
use crate::logic::Token;
use crate::operators::ClauseId;
use crate::search::{Judgement, NodeId, NodeLists, Objection, Rating, Remainder, Search};

/// A stored tree, before it is compressed.
pub struct Written {
    pub symbols: Vec<StoredSymbol>,
    pub names: Vec<String>,
    pub bytes: Vec<u8>,
}

pub fn tree(search: &Search) -> Result<Written, TooLarge> {
    let mut writer = Writer {
        search,
        symbols: IndexMap::default(),
        names: IndexSet::default(),
        known_clauses: FxHashMap::default(),
        clauses: NumberWriter::default(),
        nodes: NumberWriter::default(),
    };
    writer.expansions()?;
    writer.lists();
    writer.finish()
}

/// Symbols, names and clauses are numbered in the order in which the nodes first use them, so
/// equal trees are written as equal bytes.
struct Writer<'a> {
    search: &'a Search,
    /// Each symbol with its weight.
    symbols: IndexMap<Token, usize, FxBuildHasher>,
    names: IndexSet<String, FxBuildHasher>,
    known_clauses: FxHashMap<ClauseId, KnownClause>,
    /// The first part of the data.
    clauses: NumberWriter,
    /// The rest: the expansions with their nodes, and then the lists of nodes.
    nodes: NumberWriter,
}

/// A clause that has been written.
#[derive(Clone, Copy)]
struct KnownClause {
    number: u32,
    weight: u32,
}

impl Writer<'_> {
    fn expansions(&mut self) -> Result<(), TooLarge> {
        for batch in self.search.tree().batches() {
            self.nodes.numbers([batch.parent.0, batch.waiting]);
            match batch.remainder {
                Remainder::None => self.nodes.number(remainder::NONE),
                Remainder::Abandoned => self.nodes.number(remainder::ABANDONED),
                Remainder::Pending(score) => {
                    self.nodes.number(remainder::PENDING);
                    self.nodes.score(score);
                }
            }
            self.nodes.number(batch.children().len() as u32);
            batch.children().try_for_each(|child| self.node(child))?;
        }
        Ok(())
    }

    fn node(&mut self, node: NodeId) -> Result<(), TooLarge> {
        let tree = self.search.tree();
        let theory = tree.theory(node);
        self.nodes.number(theory.len() as u32);
        let mut theory_weight = 0;
        for &id in theory {
            let clause = self.clause(id)?;
            self.nodes.number(clause.number);
            theory_weight += clause.weight as usize;
        }
        let step = tree.step(node);
        let rule = self.name(step.rule.name());
        self.nodes.numbers([step.position, rule]);
        self.judgement(node);
        if theory_weight <= MAX_THEORY_WEIGHT {
            Ok(())
        } else {
            Err(TooLarge)
        }
    }

    fn judgement(&mut self, node: NodeId) {
        match self.search.tree().judgement(node) {
            Judgement::Open(rating) => self.rating(verdict::OPEN, rating, node),
            Judgement::Solution(rating) => self.rating(verdict::SOLUTION, rating, node),
            Judgement::Incomplete { example } => self.nodes.numbers([verdict::INCOMPLETE, example]),
            Judgement::Inconsistent { example } => {
                self.nodes.numbers([verdict::INCONSISTENT, example])
            }
            Judgement::RepeatedLiteral => self.nodes.number(verdict::REPEATED_LITERAL),
            Judgement::Unsatisfiable => self.nodes.number(verdict::UNSATISFIABLE),
            Judgement::Duplicate { twin } => self.nodes.numbers([verdict::DUPLICATE, twin.0]),
            Judgement::Unmet(requirement) => {
                let name = self.name(&requirement.to_string());
                self.nodes.numbers([verdict::UNMET, name]);
            }
            Judgement::Cut { test } => {
                let name = self.name(test.as_str());
                self.nodes.numbers([verdict::CUT, name]);
            }
            Judgement::OutOfOrder(objection) => match objection {
                Objection::Cycle { constraint } => {
                    self.nodes.numbers([verdict::ORDER_CYCLE, constraint])
                }
                Objection::Static => self.nodes.number(verdict::ORDER_STATIC),
                Objection::Merge => self.nodes.number(verdict::ORDER_MERGE),
                Objection::SameTerm([first, second]) => {
                    self.nodes
                        .numbers([verdict::ORDER_SAME_TERM, first, second])
                }
            },
        }
    }

    fn rating(&mut self, verdict: u32, rating: Rating, node: NodeId) {
        let is_whole = self.search.evidence_store().is_rated_whole(node);
        self.nodes
            .numbers([verdict, rating.positives, rating.negatives, is_whole.into()]);
        self.nodes.score(rating.score);
    }

    /// Writes the clause, unless an earlier node has it.
    fn clause(&mut self, id: ClauseId) -> Result<KnownClause, TooLarge> {
        if let Some(&known) = self.known_clauses.get(&id) {
            return Ok(known);
        }
        let typed = self.search.setup().clauses.get(id);
        let weight = self.tokens(typed.clause.tokens()) + self.tokens(&typed.refinable);
        if weight > MAX_CLAUSE_WEIGHT {
            return Err(TooLarge);
        }
        let known = KnownClause {
            number: self.known_clauses.len() as u32,
            weight: weight as u32,
        };
        self.known_clauses.insert(id, known);
        Ok(known)
    }

    /// Writes an even number for each variable and an odd one for each symbol. Returns their
    /// weight.
    fn tokens(&mut self, tokens: &[Token]) -> usize {
        self.clauses.number(tokens.len() as u32);
        let mut total = 0;
        for &token in tokens {
            if let Some(var) = token.as_var() {
                self.clauses.number(2 * var.0);
                total += 1;
            } else {
                let symbol = self.symbols.entry(token);
                self.clauses.number(2 * symbol.index() as u32 + 1);
                total += *symbol.or_insert_with(|| weight(token));
            }
        }
        total
    }

    fn name(&mut self, name: &str) -> u32 {
        self.names
            .get_index_of(name)
            .unwrap_or_else(|| self.names.insert_full(name.into()).0) as u32
    }

    fn lists(&mut self) {
        let NodeLists {
            queue,
            solutions,
            passed,
            pruned,
        } = NodeLists::of(self.search);
        for list in [queue, solutions, passed, pruned] {
            self.nodes.number(list.len() as u32);
            list.into_iter().for_each(|node| self.nodes.number(node.0));
        }
    }

    fn finish(self) -> Result<Written, TooLarge> {
        let tree = self.search.tree();
        let counts = [
            tree.size() as usize,
            tree.batches().len(),
            self.known_clauses.len(),
            self.symbols.len(),
        ];
        let has_long_name = self.names.iter().any(|name| name.len() > MAX_NAME_BYTES);
        if has_long_name || counts.into_iter().any(|count| count > MAX_ITEMS) {
            return Err(TooLarge);
        }
        let mut clause_count = NumberWriter::default();
        clause_count.number(self.known_clauses.len() as u32);
        Ok(Written {
            symbols: self
                .symbols
                .into_keys()
                .filter_map(StoredSymbol::of)
                .collect(),
            names: self.names.into_iter().collect(),
            bytes: [clause_count.0, self.clauses.0, self.nodes.0].concat(),
        })
    }
}
