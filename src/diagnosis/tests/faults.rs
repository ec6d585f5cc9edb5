//! The faults that people make, each with the words that name it.

use fastrand::Rng;
use itertools::Itertools;
use strum::VariantArray;

use super::problems::{COLOURS, Format, Sketch, input_of};
use crate::problem::Input;

#[derive(Clone, Copy, Debug, PartialEq, VariantArray)]
pub enum Fault {
    FewVariables,
    ShortClauses,
    FewClauses,
    ShallowVariables,
    LittleFuel,
    Filter,
    UndeclaredPredicate,
    NoRecursion,
    NoConstant,
    SlipInFact,
    WrongType,
    WrongPositive,
    WrongNegative,
    LookAlike,
    LeftRecursion,
    // The rest are for `check`.
    SlipInType,
    SlipInName,
    StrayVariable,
    ConstantForVariable,
    UnlistedVariable,
    TargetInBackground,
    UnknownObject,
    DeterminationWithoutMode,
    ModeWithoutDetermination,
    SignatureOfUnknownPredicate,
    SignatureOfWrongArity,
    MissingBackground,
    Metagol,
    UnmatchedTheory,
}

pub struct Faulty {
    pub input: Input,
    /// A theory that the user types.
    pub theory: Option<String>,
    /// What the finding has to say, with its spaces left out; `a|b` is either.
    pub words: Vec<String>,
    /// The examples that may be blamed.
    pub culprit: Vec<String>,
}

/// The name with two letters swapped, or one dropped or doubled.
fn slip(name: &str, rng: &mut Rng) -> Option<String> {
    let mut letters = name.chars().collect_vec();
    let at = rng.usize(1..letters.len() - 1);
    match rng.u8(..3) {
        0 => letters.swap(at, at + 1),
        1 => _ = letters.remove(at),
        _ => letters.insert(at, letters[at]),
    }
    Some(letters.into_iter().collect()).filter(|it| it != name)
}

impl Fault {
    pub fn is_for_check(self) -> bool {
        self as u8 >= Self::SlipInType as u8
    }

    pub fn formats(self) -> &'static [Format] {
        use {Fault::*, Format::*};
        match self {
            FewVariables | FewClauses => &[Popper, Native],
            ShallowVariables => &[Aleph, Native],
            LittleFuel | Filter | StrayVariable | ConstantForVariable | UnlistedVariable
            | Metagol => &[Native],
            DeterminationWithoutMode | ModeWithoutDetermination => &[Aleph],
            SignatureOfUnknownPredicate | SignatureOfWrongArity | MissingBackground => &[Popper],
            _ => &[Native, Aleph, Popper],
        }
    }

    /// `None` if it does not apply to this problem.
    pub fn put_into(self, mut sketch: Sketch, rng: &mut Rng) -> Option<Faulty> {
        let used = sketch
            .declared
            .iter()
            .positions(|it| sketch.uses(&it.name))
            .collect_vec();
        let index = rng.choice(used)?;
        let used = sketch.declared[index].clone();
        let name = used.name.as_str();
        let indicator = format!("{name}/{}", used.types.len());
        let is_native = sketch.format == Format::Native;
        let mut culprit = Vec::new();
        let mut theory = None;
        // A change to the text of the declarations.
        let mut edit: Option<(String, String)> = None;
        let words: String = match self {
            Self::FewVariables => {
                sketch.max_vars = sketch
                    .most_variables()
                    .checked_sub(1)
                    .filter(|&it| it >= 2)?;
                sketch.extra += &format!("\nrhoscope(max_vars, {}).", sketch.max_vars);
                "max_vars".into()
            }
            Self::ShortClauses => {
                sketch.max_body = sketch.longest_body().checked_sub(1).filter(|&it| it >= 1)?;
                "max_clause_length".into()
            }
            Self::FewClauses => {
                sketch.max_clauses = sketch.bodies.len().checked_sub(1).filter(|&it| it >= 1)?;
                "max_clauses".into()
            }
            Self::ShallowVariables => {
                sketch.depth = 1;
                sketch.extra += "\nrhoscope(max_variable_depth, 1).";
                "max_variable_depth".into()
            }
            Self::LittleFuel => {
                sketch.fuel = sketch.allows_recursion.then(|| rng.usize(2..5))?;
                "max_proof_length".into()
            }
            Self::Filter => {
                // The filter asks a body with nothing bound, which this guard refuses.
                let arguments = ["X", "Y"][..used.types.len()].join(",");
                sketch
                    .background
                    .iter_mut()
                    .for_each(|it| *it = it.replace(&format!("{name}("), "stored("));
                sketch.background.push(format!(
                    "{name}({arguments}) :- atom(X), stored({arguments})."
                ));
                "drop_unsatisfiable".into()
            }
            Self::UndeclaredPredicate => {
                (name != "painted").then(|| sketch.declared.remove(index))?;
                indicator
            }
            Self::NoRecursion => std::mem::take(&mut sketch.allows_recursion)
                .then_some("goal/2 recursion")?
                .into(),
            Self::NoConstant => std::mem::take(&mut sketch.allows_constants)
                .then(|| format!("constant {}", COLOURS.join("|")))?,
            Self::SlipInFact => {
                let facts = sketch
                    .background
                    .iter()
                    .positions(|it| it.starts_with(name));
                let fact = rng.choice(facts.collect_vec())?;
                let slip = slip(name, rng)?;
                sketch.background[fact] = sketch.background[fact].replacen(name, &slip, 1);
                format!("{slip} {name}")
            }
            Self::WrongType => {
                let mut types = sketch.declared.iter().flat_map(|it| &it.types);
                let position = rng.usize(..used.types.len());
                let other = types.find(|it| **it != used.types[position])?.clone();
                sketch.declared[index].types[position] = other;
                format!("{name} type")
            }
            Self::WrongPositive | Self::WrongNegative => {
                let (from, to) = match self {
                    Self::WrongPositive => (&mut sketch.negatives, &mut sketch.positives),
                    _ => (&mut sketch.positives, &mut sketch.negatives),
                };
                let example = from.remove(rng.usize(..from.len()));
                to.insert(rng.usize(..=to.len()), example.clone());
                culprit.push(example.clone());
                example
            }
            Self::LookAlike => {
                // A new object has all the facts of an old one, and the other label.
                let old = rng
                    .choice(&sketch.positives)
                    .filter(|_| sketch.head.types.len() == 1)?
                    .clone();
                let object = old.strip_prefix("goal(")?.strip_suffix(')')?;
                let twin = |text: &str| {
                    [",", ")"].iter().fold(text.to_owned(), |text, end| {
                        text.replace(&format!("({object}{end}"), &format!("(twin{end}"))
                            .replace(&format!(",{object})"), ",twin)")
                    })
                };
                let copies = sketch.background.iter().map(|it| twin(it)).collect_vec();
                sketch.background = sketch
                    .background
                    .into_iter()
                    .chain(copies)
                    .unique()
                    .sorted()
                    .collect();
                sketch.negatives.push(twin(&old));
                culprit = vec![twin(&old), old];
                "goal(twin)".into()
            }
            Self::LeftRecursion => {
                (used.types.len() == 2 && used.types[0] == used.types[1]).then_some(())?;
                sketch
                    .background
                    .insert(0, format!("{name}(X,Y) :- {name}(X,Y), {name}(X,_)."));
                format!("{name}( max_inferences|memory")
            }
            Self::SlipInType => {
                let position = rng.usize(..used.types.len());
                let slip = slip(&used.types[position], rng).filter(|_| name != "painted")?;
                sketch.declared[index].types[position] = slip.clone();
                format!("{slip} mean`{0}`|for`{0}`|forit", used.types[position])
            }
            Self::SlipInName => {
                sketch.declared[index].name = slip(name, rng)?;
                sketch.allows_constants &= name != "painted";
                format!("{} {name}", sketch.declared[index].name)
            }
            Self::StrayVariable | Self::ConstantForVariable => {
                let literal = format!("backliteral({name}(X,Y), [X:{}], [", used.types[0]);
                let (new, word) = match self {
                    Self::StrayVariable => (format!("{literal}Z"), "Z"),
                    _ => (format!("{}y", literal.replace(",Y", ",y")), "`y`"),
                };
                edit = Some((format!("{literal}Y"), new));
                word.into()
            }
            Self::UnlistedVariable => {
                edit = Some((
                    format!(", Y:{}]).", sketch.head.types.get(1)?),
                    "]).".into(),
                ));
                "Y head".into()
            }
            Self::TargetInBackground => {
                sketch.background.push(sketch.theory());
                sketch.extra += &format!(
                    "\nprolog_predicate(goal({})).",
                    ["_"].repeat(sketch.head.types.len()).join(",")
                );
                format!("goal/{} background", sketch.head.types.len())
            }
            Self::UnknownObject => {
                let example = rng.choice(&mut sketch.positives)?;
                let object = example["goal(".len()..]
                    .split([',', ')'])
                    .next()?
                    .to_owned();
                let stranger = format!("{}99", sketch.head.types[0]);
                *example = example.replacen(&object, &stranger, 1);
                culprit.push(example.clone());
                stranger
            }
            Self::DeterminationWithoutMode => {
                edit = Some((format!(":- modeb(*, {name}("), "% ".into()));
                format!("{indicator} modeb")
            }
            Self::ModeWithoutDetermination => {
                edit = Some((
                    format!(
                        ":- determination(goal/{}, {indicator}).",
                        sketch.head.types.len()
                    ),
                    String::new(),
                ));
                format!("{indicator} determination")
            }
            Self::SignatureOfUnknownPredicate => {
                let (kind, slip) = (rng.choice(["type", "direction"])?, slip(name, rng)?);
                edit = Some((format!("{kind}({name},"), format!("{kind}({slip},")));
                format!("{kind} {slip}")
            }
            Self::SignatureOfWrongArity => {
                let (kind, item) = rng.choice([("type", "colour"), ("direction", "in")])?;
                edit = Some((
                    format!("{kind}({name},("),
                    format!("{kind}({name},({item},"),
                ));
                format!("{kind} {indicator}")
            }
            Self::MissingBackground => "bk.pl".into(),
            Self::Metagol => "Metagol".into(),
            Self::UnmatchedTheory => {
                let slip = slip("goal", rng).filter(|_| !sketch.allows_recursion)?;
                theory = Some(sketch.theory().replace("goal(", &format!("{slip}(")));
                format!("{slip} head")
            }
        };
        let mut files = sketch.files();
        if let Some((old, new)) = edit {
            files[0].1 = files[0]
                .1
                .contains(&old)
                .then(|| files[0].1.replacen(&old, &new, 1))?;
        }
        match self {
            Self::MissingBackground => files.retain(|(name, _)| *name != "bk.pl"),
            Self::Metagol if is_native => {
                files[0].1 = format!(
                    ":- use_module(metagol).\nbody_pred({name}/2).\n\
                     metarule([P,Q], [P,A,B], [[Q,A,B]]).\n{}\n:- learn([{}], []).",
                    sketch.background.join("\n"),
                    sketch.positives.join(",")
                );
            }
            _ => {}
        }
        Some(Faulty {
            input: input_of(files),
            theory,
            words: words.split(' ').map(String::from).collect(),
            culprit,
        })
    }
}
