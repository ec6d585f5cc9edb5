//! Why a goal got neither a yes nor a no from the background.

use parking_lot::Mutex;

use crate::logic::{Functor, Printer, Term, TermRef, Token, symbol};
use crate::syntax::Diagnostic;

/// What went wrong in a background call.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// An exception that nothing caught.
    Exception(Term),
    /// The call spent `max_inferences`.
    Inferences(u64),
    Memory,
    /// No single call was too long, but there were too many of them.
    ProofTooLong(u64),
    /// A learner can't use the goal, for a reason of its own, which may be that it does not end.
    Unusable {
        reason: String,
        is_endless: bool,
    },
    /// The call made a cyclic term. Unlike the others, this leaves its answer standing.
    Cyclic,
}

/// A cause, and the goal that met it, as it was called.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub goal: Term,
    pub cause: Cause,
}

/// The calls that have eaten their budget in an expansion that is not finished. Such an expansion
/// can take minutes, and the user should not have to wait for its end to hear why.
#[derive(Debug)]
pub struct FaultLog {
    /// `max_inferences`. A learner may try calls with less, and what comes of that is no news.
    budget: u64,
    faults: Mutex<Vec<Fault>>,
}

impl FaultLog {
    pub fn new(budget: u64) -> Self {
        Self {
            budget,
            faults: Mutex::default(),
        }
    }

    pub(super) fn note(&self, fault: &Fault) {
        let is_costly = matches!(fault.cause, Cause::Memory | Cause::ProofTooLong(_));
        if is_costly || fault.cause == Cause::Inferences(self.budget) {
            fault.clone().add_to(&mut self.faults.lock());
        }
    }

    pub fn faults(&self) -> Vec<Fault> {
        self.faults.lock().clone()
    }

    pub fn clear(&self) {
        self.faults.lock().clear();
    }
}

impl Cause {
    /// Completes a sentence that starts with the goal.
    pub fn describe(&self, printer: Printer<'_>) -> String {
        match self {
            Self::Exception(ball) => describe_exception(ball.as_ref(), printer),
            Self::Inferences(budget) => {
                format!("did not end within {budget} inferences (max_inferences)")
            }
            Self::Memory => "ran out of memory".into(),
            Self::ProofTooLong(steps) => {
                format!("was still being tried after {steps} steps of one proof")
            }
            Self::Unusable { reason, .. } => reason.clone(),
            Self::Cyclic => "built a cyclic term".into(),
        }
    }

    pub fn is_endless(&self) -> bool {
        match *self {
            Self::Inferences(_) | Self::Memory => true,
            Self::Unusable { is_endless, .. } => is_endless,
            _ => false,
        }
    }

    /// What tells this cause from others: the sort of error, without the value that provoked it.
    fn signature(&self) -> &[Token] {
        let Self::Exception(ball) = self else {
            return &[];
        };
        match standard_error(ball.as_ref()) {
            Some(("existence_error", error)) => error.tokens(),
            Some((_, error)) => &error.tokens()[..error.tokens().len().min(2)],
            None => &ball.as_ref().tokens()[..1],
        }
    }
}

impl Fault {
    /// Whether the call was given up for its length.
    pub fn is_endless(&self) -> bool {
        self.cause.is_endless()
    }

    /// Whether a user who has been told of one need not be told of the other.
    pub fn is_like(&self, other: &Self) -> bool {
        self.goal.as_ref().root() == other.goal.as_ref().root()
            && std::mem::discriminant(&self.cause) == std::mem::discriminant(&other.cause)
            && self.cause.signature() == other.cause.signature()
    }

    /// Adds this fault to `known`, unless one like it is there.
    pub fn add_to(self, known: &mut Vec<Self>) {
        if !known.iter().any(|other| self.is_like(other)) {
            known.push(self);
        }
    }

    pub fn warning(&self, printer: Printer<'_>) -> Diagnostic {
        Diagnostic::warning("background_fault", self.describe(printer)).with_help(
            match self.cause {
                Cause::Cyclic => {
                    "unification has no occurs check, so the call succeeds; \
                 `...` stands for the endless part"
                }
                Cause::Unusable { .. } => "the search goes on without such literals",
                _ => "such a call answers maybe",
            },
        )
    }

    pub fn describe(&self, printer: Printer<'_>) -> String {
        const LONGEST_GOAL: usize = 200;
        let goal = printer.term(self.goal.as_ref());
        let ellipsis = if goal.chars().count() > LONGEST_GOAL {
            "..."
        } else {
            ""
        };
        format!(
            "{goal:.LONGEST_GOAL$}{ellipsis} {}",
            self.cause.describe(printer)
        )
    }
}

/// The name and the whole of `Formal` in `error(Formal, Context)`.
fn standard_error(ball: TermRef<'_>) -> Option<(&'static str, TermRef<'_>)> {
    let (formal, _) = ball.split(Functor::new(symbol::ERROR, 2))?;
    Some((formal.functor()?.name.as_str(), formal))
}

fn needs_state(predicate: &str) -> bool {
    [
        "assert", "retract", "abolish", "nb_", "b_setval", "b_getval", "random",
    ]
    .iter()
    .any(|stem| predicate.starts_with(stem))
}

fn describe_exception(ball: TermRef<'_>, printer: Printer<'_>) -> String {
    let Some((name, formal)) = standard_error(ball) else {
        return format!("threw {:.200}", printer.term(ball));
    };
    let arguments: Vec<String> = formal
        .arguments()
        .map(|argument| printer.term(argument))
        .collect();
    match (name, arguments.as_slice()) {
        ("instantiation_error", []) => "needed a value and met an unbound variable".into(),
        ("not_supported", [what]) => {
            format!(
                "needed {}, which this Prolog lacks",
                what.trim_matches('\'')
            )
        }
        ("existence_error", [kind, goal]) if kind == "matching_rule" => {
            format!("called {goal:.200}, which no `=>` rule matches")
        }
        ("existence_error", [_, predicate]) if needs_state(predicate) => {
            format!("called {predicate}, but a background has no state: each call stands alone")
        }
        ("existence_error", [_, predicate]) => {
            format!("called {predicate}, which is defined nowhere")
        }
        ("type_error", [kind, found]) if kind == "evaluable" => {
            format!("did arithmetic on {found}, which is no number")
        }
        ("type_error" | "domain_error", [kind, found]) => {
            format!("needed a value of type {kind} and met {found:.200}")
        }
        ("evaluation_error", [kind]) => format!("raised the arithmetic error {kind}"),
        _ => format!("raised {:.200}", printer.term(formal)),
    }
}
