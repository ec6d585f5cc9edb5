//! Writing modes, in each dialect.

use itertools::Itertools;

use super::Editor;
use crate::logic::{Functor, Operators, Printer, TermRef, Token, VariableNames};
use crate::problem::format::Format;
use crate::problem::listing::Signature;
use crate::problem::vocabulary::route_text;
use crate::problem::{Mode, Placemarker, Role};
use crate::syntax::{Edit, Fix};

impl Editor {
    /// Lets a body have literals of these modes, beside those that it may have.
    pub fn declaring(&self, modes: &[Mode]) -> Fix {
        self.write_modes(modes, false)
    }

    /// As [`Self::declaring`], for predicates that have modes. Popper allows each only one, which
    /// has to give way.
    pub fn redeclaring(&self, modes: &[Mode]) -> Fix {
        self.write_modes(modes, true)
    }

    fn write_modes(&self, modes: &[Mode], replaces: bool) -> Fix {
        let mut lines = Vec::new();
        let mut fix = Fix::new();
        for predicate in modes.iter().filter_map(Mode::predicate).unique() {
            let its = modes.iter().filter(|it| it.predicate() == Some(predicate));
            let is_target = self.targets.contains(&predicate);
            match self.format {
                Format::Native => {
                    lines.extend(its.map(|mode| self.native_mode(mode)));
                    if !is_target && !self.routed.contains(&predicate) {
                        lines.push(route_text(predicate));
                    }
                }
                Format::Aleph => {
                    lines.extend(its.map(|mode| aleph_mode("modeb", mode)));
                    let determined = &self.foreign.determined;
                    // In a file with no determinations, the first would shut out all other modes.
                    let is_wanted = !determined.is_empty() || self.declared.is_empty();
                    if is_wanted && !determined.contains(&predicate) {
                        let line = |target| format!(":- determination({target}, {predicate}).");
                        lines.extend(self.targets.iter().map(line));
                    }
                }
                Format::Popper if is_target => lines.push("enable_recursion.".into()),
                Format::Popper => {
                    if !self.declared.contains(&predicate) {
                        let name = Token::atom(predicate.name).text();
                        lines.push(format!("body_pred({name},{}).", predicate.arity));
                    }
                    for (signatures, line) in self.popper_signatures(predicate, &its.collect_vec())
                    {
                        let old = signatures.iter().find(|it| it.predicate == predicate);
                        match old {
                            None => lines.extend(line),
                            Some(old) if replaces => fix.extend(replacing(old, line)),
                            Some(_) => {}
                        }
                    }
                }
            }
        }
        fix.extend(lines.iter().unique().map(|line| self.adding(line)));
        fix
    }

    fn native_mode(&self, mode: &Mode) -> String {
        let variable = |it: &Placemarker| text(it.variable(), &VariableNames::default());
        let typed = |it: &Placemarker| format!("{}:{}", variable(it), type_text(it.of_type()));
        let list = |role| mode.with_role(role).map(typed).join(", ");
        let lists = match self.literal.arity {
            2 => format!("[{}]", mode.placemarkers().iter().map(variable).join(",")),
            _ => format!("[{}], [{}]", list(Role::Input), list(Role::Output)),
        };
        let literal = text(mode.literal(), &VariableNames::default());
        format!("{}({literal}, {lists}).", self.literal.name.as_str())
    }

    /// The bias's `type` and `direction` facts, each with the one that fits all of `modes`. There is
    /// none where the bias has no such facts, or the modes leave the matter open.
    pub(super) fn popper_signatures(
        &self,
        predicate: Functor,
        modes: &[&Mode],
    ) -> [(&[Signature], Option<String>); 2] {
        let columns = (0..predicate.arity.into())
            .map(|position| modes.iter().map(move |mode| &mode.placemarkers()[position]));
        let types: Option<Vec<_>> = columns
            .clone()
            .map(|column| column.map(|it| it.of_type()).all_equal_value().ok())
            .map(|of_type| of_type.filter(|it| it.is_ground()).map(type_text))
            .collect();
        let direction = |mut column: std::iter::Map<_, _>| {
            let is_input = column.all(|it: &Placemarker| it.role() == Role::Input);
            if is_input { "in".into() } else { "out".into() }
        };
        let is_open = modes.iter().any(|it| it.is_open());
        let directions = (!is_open).then(|| columns.map(direction).collect());
        let name = Token::atom(predicate.name).text();
        let fact = |kind: &str, signatures: &[Signature], items: Option<Vec<String>>| {
            let items = items.filter(|_| !signatures.is_empty())?;
            let comma = if items.len() == 1 { "," } else { "" };
            Some(format!("{kind}({name},({}{comma})).", items.join(",")))
        };
        let [old_types, old_directions] = [&self.foreign.types, &self.foreign.directions];
        [
            (old_types, fact("type", old_types, types)),
            (
                old_directions,
                fact("direction", old_directions, directions),
            ),
        ]
    }
}

/// Puts `line` in the place of a fact, unless it says the same.
fn replacing(old: &Signature, line: Option<String>) -> Option<Edit> {
    let line = line.unwrap_or_default();
    let letters = |text: &str| text.replace(|c: char| c.is_whitespace() || ",.".contains(c), "");
    Edit::rewriting(&old.place, &line).filter(|_| letters(old.place.text()) != letters(&line))
}

/// Such as `:- modeb(*, size(+box,#int)).`
pub(super) fn aleph_mode(declaration: &str, mode: &Mode) -> String {
    let mut names = vec![String::new(); mode.literal().variables().count()];
    for mark in mode.placemarkers() {
        let sign = match mark.role() {
            Role::Input => '+',
            Role::Output => '-',
            Role::Constant => '#',
        };
        if let Some(name) = mark
            .variable()
            .root()
            .as_var()
            .and_then(|it| names.get_mut(it.index()))
        {
            *name = format!("{sign}{}", type_text(mark.of_type()));
        }
    }
    let literal = text(mode.literal(), &names.into_iter().collect());
    format!(":- {declaration}({}, {literal}).", mode.recall())
}

pub(super) fn text(term: TermRef<'_>, names: &VariableNames) -> String {
    Printer::new(&Operators::none())
        .with_names(names)
        .term(term)
}

/// A type that is not ground is written `_`, which fits any other.
pub(super) fn type_text(of_type: TermRef<'_>) -> String {
    match of_type.is_ground() {
        true => text(of_type, &VariableNames::default()),
        false => "_".into(),
    }
}
