//! Random solvable problems, which can be written in each of the three formats.

use fastrand::Rng;
use itertools::Itertools;

use crate::coverage::Cover;
use crate::logic::Clause;
use crate::problem::{Input, Problem};
use crate::prolog::{Answer, Interrupt};
use crate::settings::{Settings, set};
use crate::syntax::Source;

const TYPES: [&str; 6] = ["ship", "harbour", "sailor", "cargo", "island", "engine"];
const RELATIONS: [&str; 9] = [
    "visits", "carries", "knows", "supplies", "follows", "guards", "owns", "avoids", "signals",
];
const PROPERTIES: [&str; 8] = [
    "large", "rusty", "famous", "quiet", "modern", "distant", "busy", "fragile",
];
pub const COLOURS: [&str; 4] = ["amber", "green", "violet", "white"];
const OBJECTS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Native,
    Aleph,
    Popper,
}

/// Its first argument is an input, and any other an output.
#[derive(Clone, PartialEq)]
pub struct Signature {
    pub name: String,
    pub types: Vec<String>,
}

/// A predicate's name and its arguments.
pub type Literal = (String, Vec<String>);

/// A problem, and the theory that its examples come from.
#[derive(Clone)]
pub struct Sketch {
    pub format: Format,
    pub head: Signature,
    pub declared: Vec<Signature>,
    pub background: Vec<String>,
    /// The bodies of the theory's clauses. The head has the variables `A` and `B`.
    pub bodies: Vec<Vec<Literal>>,
    pub allows_recursion: bool,
    pub allows_constants: bool,
    pub positives: Vec<String>,
    pub negatives: Vec<String>,
    pub max_clauses: usize,
    pub max_body: usize,
    pub max_vars: usize,
    pub depth: usize,
    pub fuel: usize,
    /// Further lines of a native file.
    pub extra: String,
}

pub fn goal(name: &str, arguments: &[String]) -> String {
    format!("{name}({})", arguments.join(","))
}

fn objects(of_type: &str) -> Vec<String> {
    match of_type {
        "colour" => COLOURS.map(String::from).into(),
        _ => (1..=OBJECTS).map(|it| format!("{of_type}{it}")).collect(),
    }
}

fn signature(name: &str, types: &[&str]) -> Signature {
    Signature {
        name: name.into(),
        types: types.iter().map(|&it| it.into()).collect(),
    }
}

impl Sketch {
    /// `None` if the theory that is drawn has too few examples.
    pub fn random(format: Format, rng: &mut Rng) -> Option<Self> {
        let types = rng.choose_multiple(TYPES, 2);
        let mut relations = rng.choose_multiple(RELATIONS, 4).into_iter();
        let mut properties = rng.choose_multiple(PROPERTIES, 4).into_iter();
        let mut declared = Vec::new();
        for (from, to) in [(0, 0), (0, 1), (1, 0), (1, rng.usize(..2))] {
            declared.push(signature(relations.next()?, &[types[from], types[to]]));
            declared.push(signature(properties.next()?, &[types[from]]));
        }
        declared.push(signature("painted", &[types[rng.usize(..2)], "colour"]));
        let is_recursive = rng.u8(..4) == 0;
        let head = match (is_recursive, rng.bool()) {
            (true, _) => signature("goal", &[types[0], types[0]]),
            (_, true) => signature("goal", &[types[0], types[rng.usize(..2)]]),
            _ => signature("goal", &[types[0]]),
        };
        let mut sketch = Self {
            format,
            background: declared
                .iter()
                .enumerate()
                .flat_map(|(index, it)| facts(it, index == 0, rng))
                .collect(),
            head,
            declared,
            bodies: Vec::new(),
            allows_recursion: is_recursive,
            allows_constants: false,
            positives: Vec::new(),
            negatives: Vec::new(),
            max_clauses: 0,
            max_body: 0,
            max_vars: 0,
            depth: 0,
            fuel: if is_recursive { 12 } else { 6 },
            extra: String::new(),
        };
        sketch.bodies = match is_recursive {
            true => sketch.closure(),
            false => (0..[1, 1, 2, 2, 3][rng.usize(..5)])
                .map(|_| sketch.random_body(rng))
                .collect::<Option<_>>()?,
        };
        sketch.allows_constants = sketch.uses("painted");
        sketch.max_clauses = sketch.bodies.len() + rng.usize(..2);
        sketch.max_body = sketch.longest_body() + rng.usize(..2);
        sketch.max_vars = sketch.most_variables() + rng.usize(..2);
        sketch.depth = sketch.most_variables();
        if format == Format::Native && rng.bool() {
            sketch.extra = "rhoscope(preset, fast).".into();
        }
        sketch.draw_examples(rng)?;
        Some(sketch)
    }

    fn closure(&self) -> Vec<Vec<Literal>> {
        let literal =
            |name: &str, from: &str, to: &str| (name.into(), vec![from.into(), to.into()]);
        let link = &self.declared[0].name;
        vec![
            vec![literal(link, "A", "B")],
            vec![literal(link, "A", "C"), literal("goal", "C", "B")],
        ]
    }

    /// A chain of relations from `A`, to `B` if the head has that, with a test or two on its way.
    fn random_body(&self, rng: &mut Rng) -> Option<Vec<Literal>> {
        let is_binary = self.head.types.len() == 2;
        let links = if is_binary {
            rng.usize(1..=3)
        } else {
            rng.usize(..=2)
        };
        let mut variable = "A".to_owned();
        let mut of_type = self.head.types[0].clone();
        let mut body = Vec::new();
        for link in 0..=links {
            let fitting = self.declared.iter().filter(|it| it.types[0] == of_type);
            let (tests, relations): (Vec<_>, Vec<_>) =
                fitting.partition(|it| it.types.len() == 1 || it.name == "painted");
            if (link == links && !is_binary) || rng.u8(..4) == 0 {
                let test = rng.choice(tests)?;
                let colour = (test.name == "painted").then(|| COLOURS[rng.usize(..4)].to_owned());
                body.push((
                    test.name.clone(),
                    [variable.clone()].into_iter().chain(colour).collect(),
                ));
            }
            if link < links {
                let relation = rng.choice(relations)?;
                let next = if is_binary && link + 1 == links {
                    "B"
                } else {
                    ["C", "D", "E"][link]
                };
                body.push((relation.name.clone(), vec![variable, next.into()]));
                (variable, of_type) = (next.into(), relation.types[1].clone());
            }
        }
        (body.len() <= 4 && (!is_binary || of_type == self.head.types[1])).then_some(body)
    }

    /// Every clause gets positive examples of its own, and every literal negative ones.
    fn draw_examples(&mut self, rng: &mut Rng) -> Option<()> {
        let tuples = self
            .head
            .types
            .iter()
            .map(|it| objects(it))
            .multi_cartesian_product();
        let mut goals = tuples.map(|it| goal("goal", &it)).collect_vec();
        rng.shuffle(&mut goals);
        let everything = Self {
            format: Format::Native,
            positives: goals.clone(),
            ..self.clone()
        };
        let problem = Problem::read(&everything.input()).ok()?;
        let settings = Settings::default().with([&set::max_proof_length(2 * OBJECTS as u32)]);
        let covered = |bodies: &[Vec<Literal>]| {
            let theory = Self {
                bodies: bodies.to_vec(),
                ..everything.clone()
            }
            .theory();
            let theory: Vec<Clause> = problem
                .theory(&theory)
                .unwrap()
                .into_iter()
                .map(|it| it.clause)
                .collect();
            let cover =
                Cover::of_theory(&theory, &problem, &settings, &Interrupt::default()).unwrap();
            cover
                .positives
                .iter()
                .map(|&it| it == Answer::Yes)
                .collect_vec()
        };
        let truth = covered(&self.bodies);
        let mut chosen = Vec::new();
        let mut choose = |other: Vec<Vec<Literal>>, least| {
            let other = covered(&other);
            let differences = (0..goals.len())
                .filter(|&it| truth[it] != other[it])
                .take(3)
                .collect_vec();
            (differences.len() >= least).then(|| chosen.extend(differences))
        };
        for position in 0..self.bodies.len() {
            let mut fewer = self.bodies.clone();
            fewer.remove(position);
            choose(fewer, 2)?;
            for dropped in 0..self.bodies[position].len() {
                let mut shorter = self.bodies.clone();
                shorter[position].remove(dropped);
                choose(shorter, 1)?;
            }
        }
        let some = |wanted| truth.iter().positions(move |&it| it == wanted);
        let chosen = chosen
            .into_iter()
            .chain(some(true).take(10))
            .chain(some(false).take(12));
        let (positives, negatives): (Vec<_>, Vec<_>) =
            chosen.sorted().dedup().partition(|&it| truth[it]);
        [self.positives, self.negatives] =
            [positives, negatives].map(|all| all.iter().map(|&it| goals[it].clone()).collect());
        (self.positives.len() >= 5 && self.negatives.len() >= 5).then_some(())
    }

    pub fn uses(&self, name: &str) -> bool {
        self.bodies.iter().flatten().any(|(it, _)| it == name)
    }

    /// In Popper's format a constant takes a literal and a variable.
    fn constants_in(&self, body: &[Literal]) -> usize {
        body.iter()
            .filter(|(it, _)| it == "painted" && self.format == Format::Popper)
            .count()
    }

    pub fn longest_body(&self) -> usize {
        self.bodies
            .iter()
            .map(|it| it.len() + self.constants_in(it))
            .max()
            .unwrap()
    }

    pub fn most_variables(&self) -> usize {
        let variables = |body: &Vec<Literal>| {
            let arguments = body.iter().flat_map(|(_, it)| it);
            arguments.filter(|it| it.len() == 1).unique().count() + self.constants_in(body)
        };
        self.bodies.iter().map(variables).max().unwrap()
    }

    pub fn theory(&self) -> String {
        let head = goal(
            "goal",
            &["A", "B"].map(String::from)[..self.head.types.len()],
        );
        let clause = |body: &Vec<Literal>| match body.as_slice() {
            [] => format!("{head}."),
            _ => format!(
                "{head} :- {}.",
                body.iter().map(|(name, it)| goal(name, it)).join(", ")
            ),
        };
        self.bodies.iter().map(clause).join(" ")
    }

    pub fn input(&self) -> Input {
        input_of(self.files())
    }

    /// The file with the declarations comes first.
    pub fn files(&self) -> Vec<(&'static str, String)> {
        let background = self.background.join("\n");
        let listed = |goals: &[String], before: &str, after: &str| {
            goals
                .iter()
                .map(|it| format!("{before}{it}{after}.\n"))
                .join("")
        };
        match self.format {
            Format::Native => {
                let examples =
                    listed(&self.positives, "ex(", ")") + &listed(&self.negatives, "nex(", ")");
                vec![("p.pl", [self.native(), background, examples].join("\n"))]
            }
            Format::Aleph => vec![
                ("p.b", [self.aleph(), background].join("\n")),
                ("p.f", listed(&self.positives, "", "")),
                ("p.n", listed(&self.negatives, "", "")),
            ],
            Format::Popper => {
                let constants = COLOURS.iter().filter(|_| self.allows_constants);
                let constants = constants.map(|it| format!("\n{it}({it}).")).join("");
                vec![
                    ("bias.pl", self.popper()),
                    ("bk.pl", background + &constants),
                    (
                        "exs.pl",
                        listed(&self.positives, "pos(", ")")
                            + &listed(&self.negatives, "neg(", ")"),
                    ),
                ]
            }
        }
    }

    fn bodies_allowed(&self) -> impl Iterator<Item = &Signature> {
        self.declared
            .iter()
            .chain(self.allows_recursion.then_some(&self.head))
    }

    fn native(&self) -> String {
        let literal =
            |it: &Signature| goal(&it.name, &["X", "Y"].map(String::from)[..it.types.len()]);
        let typed = |it: &Signature| {
            ["X", "Y"]
                .iter()
                .zip(&it.types)
                .map(|(v, t)| format!("{v}:{t}"))
                .collect_vec()
        };
        let mut lines = vec![format!(
            "start_clause([{}] / [{}]).",
            literal(&self.head),
            typed(&self.head).join(", ")
        )];
        for it in self.bodies_allowed() {
            let typed = typed(it);
            lines.push(format!(
                "backliteral({}, [{}], [{}]).",
                literal(it),
                typed[0],
                typed[1..].join("")
            ));
        }
        for it in &self.declared {
            lines.push(format!(
                "prolog_predicate({}).",
                goal(&it.name, &vec!["_".into(); it.types.len()])
            ));
        }
        let constants = COLOURS.iter().filter(|_| self.allows_constants);
        lines.extend(constants.map(|it| format!("term(colour, {it}, []).")));
        lines.push(format!(
            "max_clauses({}).\nmax_clause_length({}).\nmax_proof_length({}).\n{}",
            self.max_clauses,
            self.max_body + 1,
            self.fuel,
            self.extra
        ));
        lines.join("\n")
    }

    fn aleph(&self) -> String {
        let mode = |it: &Signature| {
            let output = if it.name == "painted" && self.allows_constants {
                "#"
            } else {
                "-"
            };
            goal(
                &it.name,
                &["+", output]
                    .iter()
                    .zip(&it.types)
                    .map(|(sign, t)| format!("{sign}{t}"))
                    .collect_vec(),
            )
        };
        let mut lines = vec![format!(":- modeh(*, {}).", mode(&self.head))];
        for it in self.bodies_allowed() {
            lines.push(format!(":- modeb(*, {}).", mode(it)));
            lines.push(format!(
                ":- determination(goal/{}, {}/{}).",
                self.head.types.len(),
                it.name,
                it.types.len()
            ));
        }
        lines.push(format!(
            ":- set(clauselength, {}).\n:- set(i, {}).",
            self.max_body + 1,
            self.depth
        ));
        lines.join("\n")
    }

    fn popper(&self) -> String {
        let mut lines = Vec::new();
        let mut declare = |kind: &str, it: &Signature, directions: [&str; 2]| {
            let Signature { name, types } = it;
            lines.push(format!("{kind}({name},{}).", types.len()));
            lines.push(format!("type({name},({},)).", types.join(",")));
            lines.push(format!(
                "direction({name},({},)).",
                directions[..types.len()].join(",")
            ));
        };
        declare("head_pred", &self.head, ["in", "out"]);
        self.declared
            .iter()
            .for_each(|it| declare("body_pred", it, ["in", "out"]));
        for colour in COLOURS.iter().filter(|_| self.allows_constants) {
            declare("body_pred", &signature(colour, &["colour"]), ["in", "in"]);
        }
        lines.extend(self.allows_recursion.then(|| "enable_recursion.".into()));
        lines.push(format!(
            "max_vars({}).\nmax_body({}).\nmax_clauses({}).",
            self.max_vars, self.max_body, self.max_clauses
        ));
        lines.join("\n")
    }
}

pub fn input_of(files: Vec<(&str, String)>) -> Input {
    Input {
        name: "p".into(),
        sources: files
            .into_iter()
            .map(|(name, text)| Source::new(name, text))
            .collect(),
    }
}

/// Every object has a fact of each relation. A forest's links lead to later objects only.
fn facts(Signature { name, types }: &Signature, is_forest: bool, rng: &mut Rng) -> Vec<String> {
    let mut facts = Vec::new();
    for (index, object) in objects(&types[0]).into_iter().enumerate() {
        let Some(others) = types.get(1).map(|it| objects(it)) else {
            facts.extend(rng.bool().then(|| goal(name, &[object]) + "."));
            continue;
        };
        let others = match is_forest {
            true => others.into_iter().skip(index + 1).take(4).collect(),
            false => others,
        };
        let count = if is_forest || name == "painted" {
            1
        } else {
            rng.usize(1..=2)
        };
        for other in rng.choose_multiple(others, count) {
            facts.push(goal(name, &[object.clone(), other]) + ".");
        }
    }
    facts
}
