//! The answer: a finding, its cause, the path in the tree, and advice that has been tried.

use serde::Serialize;
use strum::{Display, IntoStaticStr, VariantArray};

use super::in_tree::{self, InTree};
use super::{advice, outside, probe};
use crate::explain::context::{Context, Learners, Link, Report, Route, Topic};
use crate::explain::cover::summary as cover_summary;
use crate::explain::phrases::{assignments_text, headline};
use crate::explain::route::{Cause, End};
use crate::explain::topic::Asked;
use crate::explain::{proof, why};
use crate::logic::{Functor, TypedClause};
use crate::prolog::{Answer, Interrupt, Interrupted, Proof};
use crate::report::{Text, Tone, counted, ordinal, text};
use crate::search::{Driver, Evaluation, NodeId, Standing, Theory, Verdict};
use crate::settings::{Assignment, Word, set};

/// The short answer to why the search has not returned a theory.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray, Serialize,
)]
#[strum(serialize_all = "snake_case")]
#[serde(into = "&str")]
pub enum Finding {
    /// The theory itself fails on an example.
    Wrong,
    /// No steps can build it.
    Outside,
    /// The search returned it.
    Found,
    /// Every path to it is pruned.
    Cut,
    /// A path exists, and the search has not got there.
    Waiting,
}

impl Word for Finding {}

/// The answer in full.
#[derive(Clone, Debug)]
pub struct WhyNot {
    pub finding: Finding,
    pub cause: Option<Cause>,
    /// From a start theory down, each a child of the one before. The explorer opens it in the tree.
    pub path: Vec<Theory>,
    /// The node that has the theory, if the tree had one when it was asked.
    pub node: Option<NodeId>,
    /// Settings under which the theory is reachable. They have been tried.
    pub advice: Vec<Assignment>,
    pub report: Report,
}

impl WhyNot {
    /// Answers, and expands the path in the driver's tree. Returns the node to select too: the one
    /// with the theory, or else the one where the path ends.
    pub fn ask(
        driver: &mut Driver,
        target: &[TypedClause],
        learners: &dyn Learners,
        interrupt: &Interrupt,
    ) -> Result<(Self, Option<NodeId>), Interrupted> {
        let mut attempt = || {
            let (answer, found) = {
                let search = driver.search();
                let context = &mut Context::new(&search, learners, interrupt);
                (Self::of(context, target)?, in_tree::find(context, target)?)
            };
            let nodes = expand_path(driver, &answer, interrupt)?;
            let is_discarded = |&end: &NodeId| driver.search().standing(end) == Standing::Discarded;
            let is_outdated =
                answer.finding == Finding::Waiting && nodes.last().is_some_and(is_discarded);
            Ok((answer, found, nodes, is_outdated))
        };
        // A cut that depends on the rest of the tree shows only once the path is in the tree.
        let (mut answer, found, nodes, _) = match attempt()? {
            (.., true) => attempt()?,
            first => first,
        };
        let search = driver.search();
        let context = &mut Context::new(&search, learners, interrupt);
        // That a right theory's clause is part of some other theory is beside the point.
        let found = found.filter(|it| it.position.is_none() || answer.finding == Finding::Wrong);
        answer.node = found.map(|it| it.node);
        answer.show_path(context, &nodes)?;
        if let Some(found) = found {
            answer.put_verdict_first(context, found, target)?;
        }
        let selected = answer.node.or(nodes.last().copied());
        Ok((answer, selected))
    }

    fn put_verdict_first(
        &mut self,
        context: &mut Context<'_>,
        InTree { node, position }: InTree,
        target: &[TypedClause],
    ) -> Result<(), Interrupted> {
        let verdict = context.tree.judgement(node).verdict();
        let mut report = Report::new(&self.report.title);
        if let Some(position) = position {
            report.paragraph(format!("It is clause {} of {node}.", position + 1));
            report.link(Link::Node(node));
        }
        match verdict {
            // The rest of the answer tells of its path and its place in the queue.
            Verdict::Solution if position.is_none() => {
                report.paragraph(headline(node, Tone::Good, "a solution").and("."));
                report.link(Link::Node(node));
            }
            _ => _ = report.append(why::verdict(context, node)?).gap(),
        }
        // A filter cuts a theory whatever it covers, so that it is wrong too is the lesser news.
        if self.finding == Finding::Wrong && !verdict.is_generated() && position.is_none() {
            self.finding = Finding::Cut;
            self.cause = Some(Cause::Verdict(verdict));
            self.path = context.tree.theories_down_to(node);
            self.advice.clear();
            let cover = context.cover(context.tree.theory(node))?;
            report.paragraph(text!["As a whole theory it ", cover_summary(&cover), "."]);
            report.link(Link::Open(Topic::Cover(node)));
            self.report = report;
            let path = context.tree.path(node);
            return self.show_path(context, &path);
        }
        let theory = context.tree.theory(node);
        let mut clauses = context.setup.clauses_of(theory);
        clauses.extend(context.setup.with_equalities_applied(theory));
        if self.finding == Finding::Wrong && target.iter().any(|it| !clauses.contains(&it.clause)) {
            report.paragraph("It has the literals in another order, which can matter to Prolog:");
            report.inset(context.shown(node).whole()).gap();
        }
        report.append(std::mem::take(&mut self.report));
        self.report = report;
        Ok(())
    }

    fn new(finding: Finding, sentence: impl Into<Text>) -> Self {
        let tone = match finding {
            Finding::Found => Tone::Good,
            Finding::Waiting => Tone::Unsure,
            _ => Tone::Bad,
        };
        let mut report = Report::new("Why not");
        let (initial, rest) = finding.name().split_at(1);
        report.paragraph(text![
            tone.of(initial.to_uppercase() + rest),
            ": ",
            sentence
        ]);
        Self {
            finding,
            cause: None,
            path: Vec::new(),
            node: None,
            advice: Vec::new(),
            report,
        }
    }

    /// The answer without its path in the tree, which leaves the search as it is.
    pub fn of(context: &mut Context<'_>, target: &[TypedClause]) -> Result<Self, Interrupted> {
        if let Some(answer) = Self::wrong(context, target)? {
            return Ok(answer);
        }
        let Route {
            path,
            end,
            sentence,
            remarks,
            if_no_setting_helps,
            is_partial,
        } = probe::route(context, target)?;
        let (finding, usual_sentence) = match end {
            End::Found => (Finding::Found, "the search returned this theory."),
            End::Waiting(_) => (
                Finding::Waiting,
                "a path leads to this theory, and the search has not got there.",
            ),
            End::Cut(Cause::ByHand) => (
                Finding::Cut,
                "a path leads to this theory, and it was pruned by hand.",
            ),
            End::Cut(_) => (Finding::Cut, "every path to this theory is pruned."),
            End::Outside => (Finding::Outside, "no steps can build this theory."),
        };
        let mut answer = Self {
            path,
            ..Self::new(finding, sentence.unwrap_or_else(|| usual_sentence.into()))
        };
        match end {
            End::Waiting(frontier) => answer.show_wait(context, frontier),
            End::Cut(cause) => answer.cause = Some(cause),
            End::Found | End::Outside => {}
        }
        answer.report.append(remarks);
        if let Some(otherwise) = if_no_setting_helps {
            let effect = if end == End::Outside {
                "brings it within reach."
            } else {
                "opens a path to it."
            };
            answer.advise(advice::find(context, target, &[])?, effect, otherwise);
        }
        if is_partial && matches!(finding, Finding::Cut | Finding::Outside) {
            let doubt = "There are too many ways towards this theory to try them all, so a path \
                 may have been missed.";
            answer.report.paragraph(Tone::Unsure.of(doubt));
        }
        Ok(answer)
    }

    /// The answer for a theory that the objective would not accept anyway.
    fn wrong(
        context: &mut Context<'_>,
        target: &[TypedClause],
    ) -> Result<Option<Self>, Interrupted> {
        let theory = context.setup.intern(target);
        let cover = context.cover(&theory)?;
        let evaluation = Evaluation::new(
            context.cache.size(&theory),
            cover.positives_covered(),
            cover.negatives_covered(),
            context.problem,
        );
        if context.setup.objective.accepts(&evaluation) {
            return Ok(None);
        }
        // A definite answer is better evidence than a maybe.
        let Some((example, reply)) = cover
            .mistakes()
            .min_by_key(|&(_, reply)| reply == Answer::Maybe)
        else {
            return Ok(None);
        };
        if let Some(reason) = outside::beyond_the_bias(context, target) {
            return Ok(Some(Self::new(Finding::Outside, reason)));
        }
        let mistakes: Vec<_> = cover.mistakes().map(|(example, _)| example).collect();
        let kind = if example.is_positive() {
            "positive"
        } else {
            "negative"
        };
        let others = match mistakes.len() - 1 {
            0 => ".".into(),
            others => format!(", and is wrong on {others} more."),
        };
        let sentence = format!(
            "this theory answers {} on the {kind} example ",
            reply.name()
        );
        let mut answer = Self::new(
            Finding::Wrong,
            text![sentence, context.example(example), others],
        );
        answer
            .report
            .link(Link::proof(&theory, Asked::Example(example)));
        let proof = proof::record(context, &theory, Asked::Example(example))?;
        answer
            .report
            .paragraph(proof::conclusion(context.printer, &proof));
        if let Some(remark) = undefined(context, target, &proof) {
            answer.report.paragraph(remark);
        }
        match proof::enough_fuel(context, &theory, &mistakes)? {
            Some(fuel) => {
                let fuel = set::max_proof_length(fuel);
                answer.report.paragraph(text![
                    "More fuel would mend it: it is right with ",
                    Tone::Code.of(&fuel),
                    "."
                ]);
                answer.advise(
                    advice::find(context, target, &[fuel])?,
                    "makes it a solution that the search can reach.",
                    "Even so, no setting opens a path to it.",
                );
            }
            None => {
                _ = answer
                    .report
                    .paragraph("More fuel would not mend it, so no setting helps.")
            }
        }
        answer
            .report
            .gap()
            .append(proof::steps(context.printer, &proof));
        Ok(Some(answer))
    }

    /// How far the search has got, and what it found instead.
    fn show_wait(&mut self, context: &mut Context<'_>, frontier: Option<NodeId>) {
        if let Some(node) = frontier {
            let rank = context
                .search
                .queue()
                .position(|waiting| waiting == node)
                .unwrap_or_default()
                + 1;
            let score = context.tree.waiting_score(node).unwrap_or_default();
            let waiting = context.search.counts().waiting;
            let name = context.settings.score_label();
            let rank = ordinal(rank);
            let place = format!(
                "The search got as far as {node}, with {name} {score}: {rank} of the \
                     {waiting} in the queue."
            );
            self.report.paragraph(place).link(Link::Node(node));
        }
        if let Some(&other) = context.search.solutions().first() {
            let remedy = "An example on which the two differ would tell them apart:";
            self.report.paragraph(format!(
                "{other} fits the examples too, and came first. {remedy}"
            ));
            self.report
                .inset(context.shown(other).whole())
                .link(Link::Node(other));
        }
    }

    fn advise(&mut self, advice: Option<Vec<Assignment>>, effect: &str, otherwise: &str) {
        match advice {
            Some(advice) => {
                self.report
                    .paragraph(text![assignments_text(&advice), " ", effect])
                    .link(Link::Set(advice.clone()));
                self.advice = advice;
            }
            None => _ = self.report.paragraph(otherwise),
        }
    }

    fn show_path(
        &mut self,
        context: &mut Context<'_>,
        nodes: &[NodeId],
    ) -> Result<(), Interrupted> {
        let Some(&end) = nodes.last() else {
            return Ok(());
        };
        match self.cause {
            Some(Cause::Heuristic(_)) => {
                let chosen = context.explainer.chosen_clause(context, end)?;
                self.report
                    .gap()
                    .append(chosen.map(|chosen| chosen.report).unwrap_or_default());
            }
            Some(Cause::ByHand) => {
                _ = self
                    .report
                    .paragraph(format!("Restore {end} to open it."))
                    .link(Link::Node(end))
            }
            Some(Cause::Verdict(_)) if self.node == Some(end) => {}
            Some(Cause::Verdict(_)) => _ = self.report.gap().append(why::verdict(context, end)?),
            None => {}
        }
        let title = if self.cause.is_some() && self.node != Some(end) {
            "The path that gets furthest"
        } else {
            "The path"
        };
        self.report
            .heading(format!("{title}: {}", counted(nodes.len() - 1, "step")))
            .table("lrw");
        for &node in nodes {
            let score = context
                .tree
                .judgement(node)
                .score()
                .map_or(Tone::Bad.of("cut"), |score| score.to_string().into());
            self.report
                .row([node.to_string().into(), score, context.shown(node).whole()])
                .link(Link::Node(node));
        }
        Ok(())
    }
}

/// Points out a goal of the proof that could only fail, because its predicate is undefined or
/// undeclared.
fn undefined(context: &Context<'_>, target: &[TypedClause], proof: &Proof) -> Option<Text> {
    let is_defined = |predicate| {
        target
            .iter()
            .any(|typed| typed.clause.head().functor() == Some(predicate))
    };
    let failed = proof
        .calls
        .iter()
        .filter(|call| !call.is_background && call.branches.is_empty());
    let predicate = failed
        .filter_map(|call| call.goal.as_ref().functor())
        .find(|&predicate| !is_defined(predicate))?;
    let reason = match predicate {
        Functor::EQUALS => {
            " is not a literal of this language. Put the one variable in the place of the other."
        }
        _ if context.problem.background.defines(predicate) => {
            " always fails here, since no prolog_predicate declares it."
        }
        _ => " always fails, since neither the theory nor the background defines it.",
    };
    Some(text![Tone::Code.of(predicate), reason])
}

/// Makes the nodes of the answer's path, as far as the tree allows.
fn expand_path(
    driver: &mut Driver,
    answer: &WhyNot,
    interrupt: &Interrupt,
) -> Result<Vec<NodeId>, Interrupted> {
    let mut nodes: Vec<NodeId> = Vec::new();
    for theory in &answer.path {
        let parent = nodes.last().copied().unwrap_or(NodeId::ROOT);
        let child = loop {
            let search = driver.search();
            let copies = search
                .tree()
                .children(parent)
                .filter(|&child| search.tree().theory(child) == theory);
            let is_out = |&child: &NodeId| {
                matches!(
                    search.standing(child),
                    Standing::Discarded | Standing::Pruned(_)
                )
            };
            match copies
                .min_by_key(|child| (is_out(child), search.tree().refined_at(*child).is_none()))
            {
                None if search.tree().is_expandable(parent) => drop(search),
                child => break child,
            }
            driver.expand(parent, interrupt)?;
        };
        let Some(child) = child else { break };
        nodes.push(child);
    }
    // The children that the heuristic chose instead are the evidence.
    if let Some(&end) = nodes
        .last()
        .filter(|_| matches!(answer.cause, Some(Cause::Heuristic(_))))
    {
        driver.expand(end, interrupt)?;
    }
    Ok(nodes)
}
