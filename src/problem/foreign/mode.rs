//! Mode declarations, as in Stephen Muggleton, *Inverse Entailment and Progol*: a literal, and for each
//! of its variables a type and a role. Recall is not kept, since a proof tries every answer.

use crate::logic::{Functor, Term, TermRef, Token, Var, symbol};
use crate::syntax::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Input,
    Output,
    Constant,
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub role: Role,
    /// `None` fits every type.
    pub of_type: Option<Term>,
}

#[derive(Clone, Debug)]
pub struct Mode {
    /// Its variables are numbered as its slots are.
    pub literal: Term,
    pub slots: Vec<Slot>,
    pub place: Place,
}

impl Mode {
    /// Reads a literal in which `+type`, `-type` and `#type` stand at any depth. A bare variable is an output.
    pub fn marked(written: TermRef<'_>, place: Place) -> Option<Self> {
        let mut literal = vec![written.functor()?.token()];
        let mut slots = Vec::new();
        let mut rest = &written.tokens()[1..];
        while let Some((&token, after)) = rest.split_first() {
            let role = match token.as_functor().map(|functor| (functor.name.as_str(), functor.arity)) {
                Some(("+", 1)) => Some(Role::Input),
                Some(("-", 1)) => Some(Role::Output),
                Some(("#", 1)) => Some(Role::Constant),
                _ => None,
            };
            let of_type = role.map(|_| TermRef::first_of(after));
            rest = &after[of_type.map_or(0, |of_type| of_type.tokens().len())..];
            if role.is_none() && token.as_var().is_none() {
                literal.push(token);
                continue;
            }
            literal.push(variable(slots.len()));
            let of_type = of_type.filter(|of_type| of_type.variables().next().is_none()).map(TermRef::to_term);
            slots.push(Slot { role: role.unwrap_or(Role::Output), of_type });
        }
        Some(Self { literal: literal.into_iter().collect(), slots, place })
    }

    pub fn predicate(&self) -> Option<Functor> {
        self.literal.as_ref().functor()
    }

    pub fn positions(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.slots.len()).filter(move |&position| self.slots[position].role == role)
    }

    /// The mode with `constants` in its slots for constants.
    pub fn with_constants(&self, constants: &[Term]) -> Self {
        let filled: Vec<_> = self.positions(Role::Constant).map(variable).zip(constants).collect();
        let tokens = self.literal.as_ref().tokens().iter().flat_map(|token| {
            let constant = filled.iter().find(|(slot, _)| slot == token);
            constant.map_or(std::slice::from_ref(token), |(_, constant)| constant.as_ref().tokens())
        });
        Self { literal: tokens.copied().collect(), ..self.clone() }
    }

    /// `[Head] / [Variable:Type, …]`.
    pub fn start_clause(&self) -> Term {
        let lists = [Term::list([self.literal.as_ref()]), self.typed(|role| role != Role::Constant)];
        Term::compound(symbol::SLASH, lists.iter().map(Term::as_ref))
    }

    /// The arguments of `backliteral/3`.
    pub fn backliteral(&self) -> [Term; 3] {
        [self.literal.clone(), self.typed(|role| role == Role::Input), self.typed(|role| role == Role::Output)]
    }

    fn typed(&self, is_wanted: impl Fn(Role) -> bool) -> Term {
        let slots = self.slots.iter().enumerate().filter(|(_, slot)| is_wanted(slot.role));
        let typed = slots.map(|(position, slot)| {
            let of_type = slot.of_type.clone().unwrap_or_else(|| variable(self.slots.len() + position).into());
            Term::compound(symbol::COLON, [Term::from(variable(position)).as_ref(), of_type.as_ref()])
        });
        Term::list(typed.collect::<Vec<_>>().iter().map(Term::as_ref))
    }
}

pub fn variable(position: usize) -> Token {
    Token::var(Var(position as u32))
}
