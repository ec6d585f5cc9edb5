//! From the tables and the numbers of a stored tree to a record. Nothing that is read is trusted,
//! and memory is taken only for what has been read, never for what a count promises.

use std::sync::Arc;

use itertools::Itertools;

use super::layout::{
    Damage, MAX_CLAUSE_WEIGHT, MAX_ITEMS, MAX_NAME_BYTES, MAX_THEORY_WEIGHT, StoredSymbol,
    remainder, verdict, weight,
};
use super::numbers::NumberReader;
use crate::logic::{Clause, Symbol, Token, TypedClause, Var};
use crate::operators::{ClauseId, StepRule};
use crate::search::{
    Judgement, NodeId, NodeLists, Objection, Rating, RecordBuilder, Remainder, Search, Setup, Step,
};
use crate::settings::{Required, Requirement, Value};

/// What the file's other fields say of the numbers.
pub struct Contents<'a> {
    pub symbols: &'a [StoredSymbol],
    pub names: &'a [String],
    pub expansions: u32,
    pub nodes: u32,
}

pub fn record(bytes: &[u8], contents: &Contents<'_>, setup: &Arc<Setup>) -> Result<Search, Damage> {
    let counts = [
        contents.nodes as usize,
        contents.expansions as usize,
        contents.symbols.len(),
    ];
    if counts.into_iter().any(|count| count > MAX_ITEMS) {
        return Err(Damage::TooLarge("a count"));
    }
    let symbol = |symbol: &StoredSymbol| symbol.token().map(|token| (token, weight(token)));
    let mut reader = Reader {
        numbers: NumberReader(bytes),
        symbols: contents.symbols.iter().map(symbol).try_collect()?,
        names: contents
            .names
            .iter()
            .map(|name| Name::new(name))
            .try_collect()?,
        clauses: Vec::new(),
    };
    for _ in 0..reader.numbers.count(MAX_ITEMS, "the number of clauses")? {
        reader.clause(setup)?;
    }
    let mut builder = RecordBuilder::new(setup);
    reader.expansions(contents, &mut builder)?;
    let lists = NodeLists {
        queue: reader.list(contents.nodes)?,
        solutions: reader.list(contents.nodes)?,
        passed: reader.list(contents.nodes)?,
        pruned: reader.list(contents.nodes)?,
    };
    if !reader.numbers.0.is_empty() {
        return Err(Damage::GoesOn);
    }
    Ok(builder.finish(lists)?)
}

struct Reader<'a> {
    numbers: NumberReader<'a>,
    /// Each symbol with its weight.
    symbols: Vec<(Token, usize)>,
    names: Vec<Name>,
    /// The clauses read so far, each with its weight.
    clauses: Vec<(ClauseId, u32)>,
}

/// A stored name, as each of the things that it may stand for.
#[derive(Clone, Copy)]
struct Name {
    rule: StepRule,
    test: Symbol,
    /// `None` unless it is a property that this program knows.
    requirement: Option<Requirement>,
}

impl Name {
    fn new(text: &str) -> Result<Self, Damage> {
        if text.len() > MAX_NAME_BYTES {
            return Err(Damage::TooLarge("a name"));
        }
        let requirement = Required::parse(text)
            .ok()
            .and_then(|required| required.iter().exactly_one().ok());
        Ok(Self {
            rule: StepRule::new(text),
            test: Symbol::new(text),
            requirement,
        })
    }
}

/// What the tokens of a clause come to so far.
#[derive(Default)]
struct ClauseTotals {
    variables: u32,
    weight: usize,
}

impl Reader<'_> {
    fn clause(&mut self, setup: &Setup) -> Result<(), Damage> {
        let mut totals = ClauseTotals::default();
        let literals = self.terms(&mut totals)?;
        let refinable = self.terms(&mut totals)?;
        if literals.is_empty() {
            return Err(Damage::Clause(self.clauses.len()));
        }
        if totals.weight > MAX_CLAUSE_WEIGHT {
            return Err(Damage::TooLarge("a clause"));
        }
        let id = setup.clauses.intern(&TypedClause {
            clause: Clause::from_tokens(literals),
            refinable,
        });
        self.clauses.push((id, totals.weight as u32));
        Ok(())
    }

    /// A run of whole terms, whose variables are numbered in order of appearance.
    fn terms(&mut self, totals: &mut ClauseTotals) -> Result<Box<[Token]>, Damage> {
        let length = self.numbers.count(MAX_CLAUSE_WEIGHT, "a clause")?;
        let mut tokens = Vec::with_capacity(length);
        let mut missing_arguments = 0usize;
        for _ in 0..length {
            let code = self.numbers.number()?;
            let number = code / 2;
            let (token, weight) = if code % 2 == 1 {
                let Some(&symbol) = self.symbols.get(number as usize) else {
                    return Err(Damage::Missing {
                        kind: "symbol",
                        number,
                    });
                };
                symbol
            } else if number <= totals.variables {
                totals.variables = totals.variables.max(number + 1);
                (Token::var(Var(number)), 1)
            } else {
                return Err(Damage::Clause(self.clauses.len()));
            };
            totals.weight += weight;
            missing_arguments = missing_arguments.saturating_sub(1) + token.arity();
            tokens.push(token);
        }
        if missing_arguments == 0 {
            Ok(tokens.into())
        } else {
            Err(Damage::Clause(self.clauses.len()))
        }
    }

    fn expansions(
        &mut self,
        contents: &Contents<'_>,
        builder: &mut RecordBuilder,
    ) -> Result<(), Damage> {
        let mut nodes_left = contents.nodes;
        let mut theory = Vec::new();
        for _ in 0..contents.expansions {
            let parent = NodeId(self.numbers.number()?);
            let waiting = self.numbers.number()?;
            builder.expansion(parent, self.remainder()?, waiting)?;
            let children = self.numbers.number()?;
            nodes_left = nodes_left
                .checked_sub(children)
                .ok_or(Damage::NodeCount(contents.nodes))?;
            for _ in 0..children {
                self.theory(&mut theory)?;
                let step = Step {
                    position: self.numbers.number()?,
                    rule: self.name()?.rule,
                };
                let (judgement, is_rated_whole) = self.judgement()?;
                builder.child(&theory, step, judgement, is_rated_whole)?;
            }
        }
        if nodes_left == 0 {
            Ok(())
        } else {
            Err(Damage::NodeCount(contents.nodes))
        }
    }

    fn remainder(&mut self) -> Result<Remainder, Damage> {
        match self.numbers.number()? {
            remainder::NONE => Ok(Remainder::None),
            remainder::PENDING => Ok(Remainder::Pending(self.numbers.score()?)),
            remainder::ABANDONED => Ok(Remainder::Abandoned),
            number => Err(Damage::Missing {
                kind: "remainder",
                number,
            }),
        }
    }

    fn theory(&mut self, theory: &mut Vec<ClauseId>) -> Result<(), Damage> {
        theory.clear();
        let mut theory_weight = 0;
        for _ in 0..self.numbers.count(MAX_THEORY_WEIGHT, "a theory")? {
            let (id, weight) = self.numbers.entry(&self.clauses, "clause")?;
            theory.push(id);
            theory_weight += weight as usize;
        }
        if theory_weight <= MAX_THEORY_WEIGHT {
            Ok(())
        } else {
            Err(Damage::TooLarge("a theory"))
        }
    }

    /// With whether its counts of examples, if it has any, are those of the whole theory.
    fn judgement(&mut self) -> Result<(Judgement, bool), Damage> {
        let judgement = match self.numbers.number()? {
            verdict::OPEN => return self.rating(Judgement::Open),
            verdict::SOLUTION => return self.rating(Judgement::Solution),
            verdict::INCOMPLETE => Judgement::Incomplete {
                example: self.numbers.number()?,
            },
            verdict::INCONSISTENT => Judgement::Inconsistent {
                example: self.numbers.number()?,
            },
            verdict::REPEATED_LITERAL => Judgement::RepeatedLiteral,
            verdict::UNSATISFIABLE => Judgement::Unsatisfiable,
            verdict::DUPLICATE => Judgement::Duplicate {
                twin: NodeId(self.numbers.number()?),
            },
            verdict::UNMET => {
                let Name {
                    test, requirement, ..
                } = self.name()?;
                requirement.map_or(Judgement::Cut { test }, Judgement::Unmet)
            }
            verdict::CUT => Judgement::Cut {
                test: self.name()?.test,
            },
            verdict::ORDER_CYCLE => Judgement::OutOfOrder(Objection::Cycle {
                constraint: self.numbers.number()?,
            }),
            verdict::ORDER_STATIC => Judgement::OutOfOrder(Objection::Static),
            verdict::ORDER_MERGE => Judgement::OutOfOrder(Objection::Merge),
            verdict::ORDER_SAME_TERM => Judgement::OutOfOrder(Objection::SameTerm([
                self.numbers.number()?,
                self.numbers.number()?,
            ])),
            number => {
                return Err(Damage::Missing {
                    kind: "verdict",
                    number,
                });
            }
        };
        Ok((judgement, true))
    }

    fn rating(&mut self, judgement: fn(Rating) -> Judgement) -> Result<(Judgement, bool), Damage> {
        let positives = self.numbers.number()?;
        let negatives = self.numbers.number()?;
        let is_whole = self.numbers.number()? != 0;
        let score = self.numbers.score()?;
        Ok((
            judgement(Rating {
                score,
                positives,
                negatives,
            }),
            is_whole,
        ))
    }

    fn name(&mut self) -> Result<Name, Damage> {
        self.numbers.entry(&self.names, "name")
    }

    fn list(&mut self, nodes: u32) -> Result<Vec<NodeId>, Damage> {
        let length = self.numbers.count(nodes as usize, "a list of nodes")?;
        (0..length)
            .map(|_| self.numbers.number().map(NodeId))
            .collect()
    }
}
