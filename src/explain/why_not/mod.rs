//! Why the search has not returned the theory that the user expected.
//!
//! Only the generalisations of that theory are searched, so the answer comes at once even where the
//! search itself would run for hours.

pub mod advice;
pub mod outside;
#[cfg(test)]
mod tests;

use super::context::Context;
use super::phrases::{assignment, assignments_text};
use super::proof::{self, Asked};
use super::topic::Topic;
use super::{parts, why};
use crate::explain::{Link, Report};
use crate::logic::{Functor, TypedClause};
use crate::prolog::{Answer, Interrupt, Interrupted, Proof};
use crate::report::{Text, Tone, counted, ordinal, text};
pub use crate::search::Cause;
use crate::search::{Driver, NodeId, Probe, Reach, Standing, Theory};
use crate::settings::{Assignment, words};

words! {
    Finding {
        /// The theory itself fails on an example.
        Wrong = "wrong",
        /// No steps can build it.
        Outside = "outside",
        /// The search returned it.
        Found = "found",
        /// Every path to it is pruned.
        Cut = "cut",
        /// A path exists, and the search has not got there.
        Waiting = "waiting",
    }
}

#[derive(Clone, Debug)]
pub struct WhyNot {
    pub finding: Finding,
    pub cause: Option<Cause>,
    /// From a start theory down, each a child of the one before. The explorer opens it in the tree.
    pub path: Vec<Theory>,
    /// It has been tried: with all of it set, the theory is reachable.
    pub advice: Vec<Assignment>,
    pub report: Report,
}

impl WhyNot {
    /// Answers, and expands the path in the driver's tree. Returns the node where the path ends too.
    pub fn ask(
        driver: &mut Driver,
        target: &[TypedClause],
        interrupt: &Interrupt,
    ) -> Result<(Self, Option<NodeId>), Interrupted> {
        let mut answer = Self::of(&mut Context::new(&driver.search(), interrupt), target)?;
        let nodes = open(driver, &answer, interrupt)?;
        answer.show_path(&mut Context::new(&driver.search(), interrupt), &nodes)?;
        Ok((answer, nodes.last().copied()))
    }

    pub fn new(finding: Finding, sentence: impl Into<Text>) -> Self {
        let tone = match finding {
            Finding::Found => Tone::Good,
            Finding::Waiting => Tone::Unsure,
            _ => Tone::Bad,
        };
        let mut report = Report::new("Why not");
        let (initial, rest) = finding.name().split_at(1);
        report.paragraph(text![tone.of(initial.to_uppercase() + rest), ": ", sentence]);
        Self { finding, cause: None, path: Vec::new(), advice: Vec::new(), report }
    }

    fn of(context: &mut Context<'_>, target: &[TypedClause]) -> Result<Self, Interrupted> {
        if let Some(answer) = Self::wrong(context, target)? {
            return Ok(answer);
        }
        if let Some(answer) = parts::first(|part| part.why_not(context, target))? {
            return Ok(answer);
        }
        let mut probe = Probe::new(context.setup, target, context.interrupt);
        let mut answer = match probe.reach_in(context.search)? {
            Reach::Found(path) => Self { path, ..Self::new(Finding::Found, "the search returned this theory.") },
            Reach::Open { path, frontier } => Self { path, ..Self::waiting(context, frontier) },
            Reach::Cut { path, cause: Cause::ByHand } => {
                let answer = Self::new(Finding::Cut, "a path leads to this theory, and it was pruned by hand.");
                Self { path, cause: Some(Cause::ByHand), ..answer }
            }
            Reach::Cut { path, cause } => {
                let mut answer = Self::new(Finding::Cut, "every path to this theory is pruned.");
                answer.advise(advice::find(context, target, Vec::new())?, "opens a path to it.");
                Self { path, cause: Some(cause), ..answer }
            }
            Reach::Outside => {
                let mut answer = Self::new(Finding::Outside, "no steps can build this theory.");
                answer.report.append(outside::reasons(context, target, &mut probe.distances)?);
                answer.advise(advice::find(context, target, Vec::new())?, "brings it within reach.");
                answer
            }
        };
        if probe.is_spent() && matches!(answer.finding, Finding::Cut | Finding::Outside) {
            let doubt = "This theory has too many generalisations to try them all, so a path may have been missed.";
            answer.report.paragraph(Tone::Unsure.of(doubt));
        }
        Ok(answer)
    }

    fn wrong(context: &mut Context<'_>, target: &[TypedClause]) -> Result<Option<Self>, Interrupted> {
        let theory = context.setup.intern(target);
        let cover = context.cover(&theory)?;
        // A definite answer is better evidence than a maybe.
        let Some((example, reply)) = cover.mistakes().min_by_key(|&(_, reply)| reply == Answer::Maybe) else {
            return Ok(None);
        };
        let mistakes: Vec<_> = cover.mistakes().map(|(example, _)| example).collect();
        let kind = if example.is_positive() { "positive" } else { "negative" };
        let others = match mistakes.len() - 1 {
            0 => ".".into(),
            others => format!(", and is wrong on {others} more."),
        };
        let sentence = format!("this theory answers {} on the {kind} example ", reply.name());
        let mut answer = Self::new(Finding::Wrong, text![sentence, context.example(example), others]);
        answer.report.link(Link::Open(Topic::Proof(theory.clone(), Asked::Example(example))));
        let proof = proof::record(context, &theory, Asked::Example(example))?;
        answer.report.paragraph(proof::conclusion(context.printer, &proof));
        if let Some(remark) = undefined(context, target, &proof) {
            answer.report.paragraph(remark);
        }
        match proof::enough_fuel(context, &theory, &mistakes)? {
            Some(fuel) => {
                let fuel = assignment("max_proof_length", fuel);
                answer.report.paragraph(text!["More fuel would mend it: it is right with ", Tone::Code.of(&fuel), "."]);
                answer.advise(
                    advice::find(context, target, vec![fuel])?,
                    "makes it a solution that the search can reach.",
                );
            }
            None => _ = answer.report.paragraph("More fuel would not mend it, so no setting helps."),
        }
        answer.report.gap().append(proof::steps(context.printer, &proof));
        Ok(Some(answer))
    }

    pub fn waiting(context: &mut Context<'_>, frontier: Option<NodeId>) -> Self {
        let mut answer = Self::new(Finding::Waiting, "a path leads to this theory, and the search has not got there.");
        if let Some(node) = frontier {
            let rank = context.search.queue().position(|waiting| waiting == node).unwrap_or_default() + 1;
            let score = context.tree.judgement(node).score().unwrap_or_default();
            let waiting = context.search.counts().waiting;
            let name = context.settings.score;
            let rank = ordinal(rank);
            let place =
                format!("The search got as far as {node}, with {name} {score}: {rank} of the {waiting} in the queue.");
            answer.report.paragraph(place).link(Link::Node(node));
        }
        if let Some(&other) = context.search.solutions().first() {
            let remedy = "An example on which the two differ would tell them apart:";
            answer.report.paragraph(format!("{other} fits the examples too, and came first. {remedy}"));
            answer.report.inset(context.shown(other).whole()).link(Link::Node(other));
        }
        answer
    }

    fn advise(&mut self, advice: Option<Vec<Assignment>>, effect: &str) {
        match advice {
            Some(advice) => {
                self.report.paragraph(text![assignments_text(&advice), " ", effect]).link(Link::Set(advice.clone()));
                self.advice = advice;
            }
            None if self.finding == Finding::Wrong => {
                _ = self.report.paragraph("Even so, no setting opens a path to it.")
            }
            None if self.finding == Finding::Outside => {
                _ = self.report.paragraph("No setting helps: the declarations have to change.")
            }
            None => {
                _ = self
                    .report
                    .paragraph("No setting helps: with every filter off, each path still misses a positive example.")
            }
        }
    }

    fn show_path(&mut self, context: &mut Context<'_>, nodes: &[NodeId]) -> Result<(), Interrupted> {
        let Some(&end) = nodes.last() else { return Ok(()) };
        let focus = context.tree.expansions(end).next().and_then(|batch| batch.focus);
        match (self.cause, focus) {
            (Some(Cause::CoversAlone), Some(focus)) => {
                _ = self.report.gap().append(why::covers_alone(context, end, focus))
            }
            (Some(Cause::ByHand), _) => {
                _ = self.report.paragraph(format!("Restore {end} to open it.")).link(Link::Node(end))
            }
            (Some(_), _) => _ = self.report.gap().append(why::verdict(context, end)?),
            (None, _) => {}
        }
        let title = if self.cause.is_some() { "The path that gets furthest" } else { "The path" };
        self.report.heading(format!("{title}: {}", counted(nodes.len() - 1, "step"))).table("lrw");
        for &node in nodes {
            let score =
                context.tree.judgement(node).score().map_or(Tone::Bad.of("cut"), |score| score.to_string().into());
            self.report.row([node.to_string().into(), score, context.shown(node).whole()]).link(Link::Node(node));
        }
        Ok(())
    }
}

/// Says so if a goal of the proof had no chance, because nothing is asked about its predicate.
fn undefined(context: &Context<'_>, target: &[TypedClause], proof: &Proof) -> Option<Text> {
    let is_defined = |predicate| target.iter().any(|typed| typed.clause.head().functor() == Some(predicate));
    let failed = proof.calls.iter().filter(|call| !call.is_background && call.branches.is_empty());
    let predicate = failed.filter_map(|call| call.goal.as_ref().functor()).find(|&predicate| !is_defined(predicate))?;
    let reason = match predicate {
        Functor::EQUALS => " is not a literal of this language. Put the one variable in the place of the other.",
        _ if context.problem.background.defines(predicate) => {
            " always fails here, since no prolog_predicate declares it."
        }
        _ => " always fails, since neither the theory nor the background defines it.",
    };
    Some(text![Tone::Code.of(predicate), reason])
}

/// Makes the nodes of the answer's path, as far as the tree allows.
fn open(driver: &mut Driver, answer: &WhyNot, interrupt: &Interrupt) -> Result<Vec<NodeId>, Interrupted> {
    let mut nodes: Vec<NodeId> = Vec::new();
    for theory in &answer.path {
        let parent = nodes.last().copied().unwrap_or(NodeId::ROOT);
        let child = loop {
            let search = driver.search();
            let copies = search.tree().children(parent).filter(|&child| search.tree().theory(child) == theory);
            let is_out = |&child: &NodeId| matches!(search.standing(child), Standing::Discarded | Standing::Pruned(_));
            match copies.min_by_key(|child| (is_out(child), search.tree().refined_at(*child).is_none())) {
                None if search.tree().is_expandable(parent) => drop(search),
                child => break child,
            }
            driver.expand(parent, interrupt)?;
        };
        let Some(child) = child else { break };
        nodes.push(child);
    }
    if let (Some(Cause::CoversAlone), Some(&end)) = (answer.cause, nodes.last()) {
        driver.expand(end, interrupt)?;
    }
    Ok(nodes)
}
