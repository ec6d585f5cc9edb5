//! What variables are called when they are printed.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::token::Var;

/// Names for the variables of one clause or term. By default they are `A`, `B`, … `Z`, `A1`, ….
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct VariableNames(Vec<String>);

impl VariableNames {
    pub fn get(&self, var: Var) -> Cow<'_, str> {
        self.0
            .get(var.index())
            .map_or_else(|| letter_name(var.index()).into(), |name| name.into())
    }

    /// The first `kept` names, and unused letters for the variables from there to `count`.
    pub fn padded(&self, kept: usize, count: usize) -> Self {
        let name = |index: usize| (index < kept).then(|| self.get(Var(index as u32)).into_owned());
        Self::completing((0..count).map(name).collect(), &[])
    }

    /// Gives each variable without a name the first letter that is neither taken nor `reserved`.
    pub fn completing(inherited: Vec<Option<String>>, reserved: &[String]) -> Self {
        let taken: FxHashSet<String> = inherited
            .iter()
            .flatten()
            .chain(reserved)
            .cloned()
            .collect();
        let mut fresh = (0..).map(letter_name).filter(|name| !taken.contains(name));
        inherited
            .into_iter()
            .filter_map(|name| name.or_else(|| fresh.next()))
            .collect()
    }
}

impl FromIterator<String> for VariableNames {
    fn from_iter<I: IntoIterator<Item = String>>(names: I) -> Self {
        Self(names.into_iter().collect())
    }
}

fn letter_name(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    match index / 26 {
        0 => letter.to_string(),
        round => format!("{letter}{round}"),
    }
}
