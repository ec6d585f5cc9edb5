//! Draws the text of a problem file.

use fastrand::Rng;
use itertools::Itertools;

use super::concept::{CONCEPTS, Concept, Datum, Sort, World};
use super::language::{BACKGROUND, BACKGROUND_GOALS, LITERALS, terms, type_name};
use super::pick;

pub struct Problem {
    pub text: String,
    pub is_typed: bool,
    /// Otherwise it has whole start theories.
    pub has_start_clauses: bool,
}

impl Problem {
    pub fn draw(rng: &mut Rng) -> Self {
        let is_typed = rng.u8(..5) > 0;
        let has_start_clauses = is_typed && rng.u8(..6) > 0;
        let count = pick(rng, &[1, 1, 1, 2]);
        let targets = rng.choose_multiple(CONCEPTS.iter().copied(), count);
        let world = World::draw(rng);

        let mut draft = Draft {
            rng,
            is_typed,
            lines: Vec::new(),
        };
        draft.starts(&targets, has_start_clauses);
        draft.language(&targets);
        draft.limits();
        for target in &targets {
            draft.examples(target, &world);
        }
        let declared = BACKGROUND_GOALS
            .iter()
            .map(|goal| format!("prolog_predicate({goal})."));
        let text = draft
            .lines
            .into_iter()
            .chain(world.facts())
            .chain(declared)
            .join("\n")
            + BACKGROUND;
        Self {
            text,
            is_typed,
            has_start_clauses,
        }
    }
}

struct Draft<'a> {
    rng: &'a mut Rng,
    is_typed: bool,
    lines: Vec<String>,
}

impl Draft<'_> {
    fn starts(&mut self, targets: &[Concept], as_clauses: bool) {
        let clauses = targets
            .iter()
            .map(|target| format!("[{}] / [{}]", head(target), self.variables(target.sorts, 0)));
        let clauses = clauses.collect_vec();
        if as_clauses {
            self.lines.extend(
                clauses
                    .iter()
                    .map(|clause| format!("start_clause({clause}).")),
            );
        } else {
            // The copies share variable names, which must not join their variables.
            for copies in 1..=self.rng.usize(1..=2) {
                let theory = clauses
                    .iter()
                    .cycle()
                    .take(copies * clauses.len())
                    .join(", ");
                self.lines.push(format!("start_hyp([{theory}])."));
            }
        }
    }

    fn language(&mut self, targets: &[Concept]) {
        let sorts = targets
            .iter()
            .flat_map(|target| target.sorts)
            .copied()
            .collect_vec();
        for target in targets {
            let (inputs, outputs) = target
                .sorts
                .split_at(self.rng.usize(1..=target.sorts.len()));
            if self.rng.u8(..4) > 0 {
                self.backliteral(&head(target), inputs, outputs, None);
            }
        }

        let usable = LITERALS
            .iter()
            .filter(|literal| literal.inputs.iter().all(|sort| sorts.contains(sort)));
        let count = self.rng.usize(1..=4);
        for literal in self.rng.choose_multiple(usable, count) {
            self.backliteral(
                literal.goal,
                literal.inputs,
                literal.outputs,
                literal.condition,
            );
        }

        if self.is_typed {
            let choices = sorts
                .into_iter()
                .unique_by(|&sort| type_name(sort))
                .map(terms);
            self.lines
                .extend(choices.map(|choices| pick(self.rng, choices).to_owned()));
        }
    }

    fn backliteral(
        &mut self,
        goal: &str,
        inputs: &[Sort],
        outputs: &[Sort],
        condition: Option<&str>,
    ) {
        let variables = if self.is_typed {
            format!(
                "[{}], [{}]",
                self.variables(inputs, 0),
                self.variables(outputs, inputs.len())
            )
        } else {
            format!("[{}]", self.variables(&[inputs, outputs].concat(), 0))
        };
        let body = condition
            .map(|condition| format!(" :- {condition}"))
            .unwrap_or_default();
        self.lines
            .push(format!("backliteral({goal}, {variables}){body}."));
    }

    fn limits(&mut self) {
        for (limit, range) in [
            ("max_proof_length", 2..8),
            ("max_clauses", 1..4),
            ("max_clause_length", 2..5),
        ] {
            // Twice at times, since the first fact wins.
            for _ in 0..self.rng.u8(..3) {
                self.lines
                    .push(format!("{limit}({}).", self.rng.u8(range.clone())));
            }
        }
    }

    fn examples(&mut self, target: &Concept, world: &World) {
        let tuples = (0..400).map(|_| {
            target
                .sorts
                .iter()
                .map(|&sort| Datum::draw(sort, self.rng))
                .collect_vec()
        });
        let (positives, negatives): (Vec<_>, Vec<_>) = tuples
            .unique()
            .partition(|data| (target.holds)(world, data));
        for (sign, tuples) in [("ex", positives), ("nex", negatives)] {
            for data in tuples.iter().take(self.rng.usize(2..8)) {
                let goal = self.example(target.name, data);
                self.lines.push(format!("{sign}({goal})."));
            }
        }
    }

    /// Mostly ground. Now and then the last argument is left open, or is checked by a second goal.
    fn example(&mut self, name: &str, data: &[Datum]) -> String {
        let (last, others) = data.split_last().expect("a concept has an argument");
        let goal = |last: String| {
            format!(
                "{name}({})",
                others.iter().map(Datum::text).chain([last]).join(", ")
            )
        };
        match self.rng.u8(..30) {
            0 => goal("_".into()),
            1 | 2 => format!("[{}, Answer = {}]", goal("Answer".into()), last.text()),
            _ => goal(last.text()),
        }
    }

    /// One variable for each sort, named from the alphabet after `skip` letters.
    fn variables(&self, sorts: &[Sort], skip: usize) -> String {
        let declare = |(name, &sort): (char, &Sort)| {
            if self.is_typed {
                format!("{name}:{}", type_name(sort))
            } else {
                name.to_string()
            }
        };
        ('A'..).skip(skip).zip(sorts).map(declare).join(", ")
    }
}

fn head(target: &Concept) -> String {
    format!(
        "{}({})",
        target.name,
        ('A'..).take(target.sorts.len()).join(", ")
    )
}
