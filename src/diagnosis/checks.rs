//! The checks that look through a sample of the tree for each kind of cause.

use itertools::Itertools;

use super::sample::{Sample, Sampled, spread};
use super::{Cause, Kind};
use crate::explain::{Asked, Context, Link, Topic, proof};
use crate::logic::Functor;
use crate::problem::ExampleId;
use crate::prolog::{Answer, Interrupted};
use crate::report::{Tone, counted, text};
use crate::search::{Judgement, NodeId, Verdict};
use crate::settings::{Assignment, LiftKind, Order, Starts, Strategy, set};

type Causes = Result<Vec<Cause>, Interrupted>;

/// Every check. Those that run no proofs come first, in case time runs out.
pub const CHECKS: [fn(&mut Context<'_>, &Sample) -> Causes; 8] = [
    outside_the_tree,
    unfinished,
    most_missed_example,
    limits,
    filters,
    most_covered_negative,
    failing_literals,
    fuel,
];

/// The most causes of one kind.
const MOST_OF_A_KIND: usize = 3;
/// The most theories that one check proves things about.
const MOST_TRIED: usize = 12;

fn proof_link(context: &Context<'_>, node: NodeId, asked: Asked) -> Link {
    Link::proof(context.tree.theory(node), asked)
}

/// Causes that need no sample: pruning by hand, warnings about the problem, and faults in the
/// background.
fn outside_the_tree(context: &mut Context<'_>, _: &Sample) -> Causes {
    let by_hand = context
        .search
        .has_pruned()
        .then(|| Cause::new(Kind::ByHand, "A part of the tree is pruned by hand."));
    // A declaration that was skipped because only another system uses it is no mistake.
    let mistakes = context
        .problem
        .warnings
        .iter()
        .filter(|warning| warning.code != "skipped")
        .take(MOST_OF_A_KIND)
        .map(|warning| {
            let line = warning
                .place
                .as_ref()
                .map(|it| format!(" at line {} of {}", it.line_and_column().0, it.source.name));
            Cause::new(
                Kind::Mistake,
                format!(
                    "There is a warning{}: {}.",
                    line.unwrap_or_default(),
                    warning.message
                ),
            )
        });
    let faults = context
        .search
        .faults()
        .iter()
        .take(MOST_OF_A_KIND)
        .map(|fault| {
            let message = format!(
                "The goal {}. Such a call answers maybe, which counts against a theory.",
                fault.describe(context.printer)
            );
            Cause::new(Kind::Fault, message)
        });
    Ok(by_hand.into_iter().chain(mistakes).chain(faults).collect())
}

/// The search was stopped, or a bound kept some children from being made.
fn unfinished(context: &mut Context<'_>, _: &Sample) -> Causes {
    let counts = context.search.counts();
    let settings = context.settings;
    let cause = |message: String, setting| Cause::new(Kind::Unfinished, message).shown_by(setting);
    if context.search.next().is_none() {
        let abandoned = context.search.has_abandoned().then(|| {
            let message = format!(
                "Some clause has more children than max_children, {}, and the rest were \
                 never made.",
                settings.max_children
            );
            cause(message, Link::Setting("max_children"))
        });
        let passed_over = (counts.waiting > 0).then(|| {
            let message = format!(
                "A greedy search never comes back, and has passed over {}.",
                counted(counts.waiting, "theory")
            );
            cause(message, Link::Open(Topic::Queue)).advising(set::search(Strategy::BestFirst))
        });
        return Ok(abandoned.into_iter().chain(passed_over).collect());
    }
    let message = format!(
        "The search is not over: the queue still holds {}.",
        counted(counts.waiting, "theory")
    );
    Ok(vec![match (
        counts.refined >= settings.max_refined,
        context.tree.size() >= settings.max_nodes,
    ) {
        (true, _) => cause(
            message + " It has reached max_refined.",
            Link::Setting("max_refined"),
        ),
        (_, true) => cause(
            message + " It has reached max_nodes.",
            Link::Setting("max_nodes"),
        ),
        _ => cause(message, Link::Open(Topic::Queue)),
    }])
}

/// The positive example for which the most theories were discarded as incomplete.
fn most_missed_example(context: &mut Context<'_>, sample: &Sample) -> Causes {
    let misses = context.search.misses();
    let most_missed = (0..)
        .zip(misses)
        .filter(|&(_, &count)| count > 0)
        .min_by_key(|&(_, &count)| std::cmp::Reverse(count));
    let Some((index, &count)) = most_missed else {
        return Ok(Vec::new());
    };
    let example = ExampleId::Positive(index);
    let all = misses.iter().map(|&count| u64::from(count)).sum::<u64>();
    let share = format!(
        " rules out the most: {count} of the {} discarded as incomplete.",
        counted(all, "theory")
    );
    let cause = Cause::new(
        Kind::Example,
        text!["The positive example ", context.example(example), share],
    );
    let misses_it =
        |node: &NodeId| context.tree.judgement(*node) == Judgement::Incomplete { example: index };
    let discarded = sample
        .nodes
        .iter()
        .map(|sampled| sampled.node)
        .rfind(misses_it);
    Ok(vec![Cause {
        evidence: discarded.map(|node| proof_link(context, node, Asked::Example(example))),
        ..cause
    }])
}

/// Limits on size that many of the kept theories have reached, and the learner's heuristic.
fn limits(context: &mut Context<'_>, sample: &Sample) -> Causes {
    let settings = context.settings;
    let open = sample.with_verdict(Verdict::Open);
    let is_exhausted = context.search.counts().waiting == 0;
    let mut causes = Vec::new();
    let mut note = |assign: fn(u16) -> Assignment, value: u16, what: &str, hits: usize| {
        let share = (100 * hits).div_ceil(open.clone().count().max(1));
        if share >= if is_exhausted { 1 } else { 50 } {
            let message = text![
                Tone::Code.of(assign(value)),
                format!(" is reached: {share}% of the theories kept have {what}.")
            ];
            let more = value.checked_add(1).map(assign);
            causes.push(
                Cause::new(Kind::Limit, message)
                    .shown_by(Link::Setting(assign(value).key()))
                    .advising(more),
            );
        }
    };
    if !context.problem.literals.is_empty() {
        let hits = open
            .clone()
            .filter(|it| it.longest >= settings.max_clause_length.into())
            .count();
        note(
            set::max_clause_length,
            settings.max_clause_length,
            "a clause that can take no more literals",
            hits,
        );
    }
    let is_fixed = context.setup.start.is_some()
        || context.problem.start_clauses.is_empty()
        || settings.starts == Starts::Once;
    if settings.lift.kind != LiftKind::Replace || !is_fixed {
        let hits = open
            .clone()
            .filter(|it| context.tree.theory(it.node).len() >= settings.max_clauses.into())
            .count();
        note(
            set::max_clauses,
            settings.max_clauses,
            "no room for another clause",
            hits,
        );
    }
    if let Some(heuristic) = context.explainer.heuristic(settings)
        && settings.lift.kind == LiftKind::Replace
        && open
            .clone()
            .any(|it| context.tree.theory(it.node).len() > 1)
    {
        let cause = Cause::new(Kind::Heuristic(heuristic.off.key()), heuristic.summary)
            .advising(heuristic.off);
        causes.push(Cause {
            is_weak: true,
            ..cause
        });
    }
    Ok(causes)
}

/// A filter is suspect if it drops every child, or every child that adds a literal of some
/// predicate.
fn filters(context: &mut Context<'_>, sample: &Sample) -> Causes {
    let filters = [
        (
            Verdict::Unsatisfiable,
            "as unsatisfiable",
            Some(set::drop_unsatisfiable(false)),
        ),
        (
            Verdict::OutOfOrder,
            "as out of order",
            Some(set::order(Order::None)),
        ),
        (Verdict::Property, "for failing a property", None),
    ];
    let children = sample
        .nodes
        .iter()
        .filter(|it| context.tree.depth(it.node) > 0 && it.verdict != Verdict::RepeatedLiteral);
    let by_predicate = children
        .clone()
        .filter_map(|it| Some((it.added_predicate()?, it.verdict)))
        .into_group_map();
    let mut causes = Vec::new();
    for (verdict, reason, advice) in filters {
        let Some(discarded) = sample
            .with_verdict(verdict)
            .min_by_key(|it| it.added.is_none())
        else {
            continue;
        };
        let is_always_dropped = |predicate: &Functor| {
            by_predicate
                .get(predicate)
                .is_some_and(|its| its.iter().all(|&it| it == verdict))
        };
        let always_dropped = children
            .clone()
            .filter_map(Sampled::added_predicate)
            .unique()
            .filter(is_always_dropped)
            .collect_vec();
        let subject = match always_dropped.len() {
            _ if children.clone().all(|it| it.verdict == verdict) => "Every child".into(),
            0 => continue,
            all if all == by_predicate.len() => "Every child that adds a literal".into(),
            _ => format!(
                "Every child that adds {}",
                always_dropped.iter().take(MOST_OF_A_KIND).join(" or ")
            ),
        };
        let cause = Cause::new(Kind::Filter, format!("{subject} is dropped {reason}."));
        causes.push(
            cause
                .shown_by(Link::Open(Topic::Why(discarded.node)))
                .advising(advice),
        );
    }
    Ok(causes)
}

/// Of the negative examples that the nearest miss covers, the one that most other theories cover
/// too.
fn most_covered_negative(context: &mut Context<'_>, sample: &Sample) -> Causes {
    let mut covers = Vec::new();
    for node in spread(sample.with_verdict(Verdict::Open), MOST_TRIED)
        .map(|it| it.node)
        .chain(best(context, sample))
    {
        covers.push((node, context.cover(context.tree.theory(node))?));
    }
    let Some((node, nearest)) = covers
        .iter()
        .min_by_key(|(_, cover)| cover.mistakes().count())
    else {
        return Ok(Vec::new());
    };
    let times_covered = |example| {
        covers
            .iter()
            .filter(|(_, cover)| !ExampleId::is_right(example, cover.answer(example)))
            .count()
    };
    let negatives = nearest
        .mistakes()
        .map(|(example, _)| example)
        .filter(|example| !example.is_positive())
        .collect_vec();
    let Some(&example) = negatives
        .iter()
        .rev()
        .max_by_key(|&&example| times_covered(example))
    else {
        return Ok(Vec::new());
    };
    let others = if negatives.len() > 1 {
        format!(" and {} more", negatives.len() - 1)
    } else {
        String::new()
    };
    let theory = Tone::Code
        .of(context.setup.text(context.tree.theory(*node)).join(" "))
        .clipped(300);
    let message = text![
        "The nearest miss still covers the negative ",
        context.example(example),
        others,
        ": ",
        theory
    ];
    Ok(vec![Cause::new(Kind::Negative, message).shown_by(
        proof_link(context, *node, Asked::Example(example)),
    )])
}

/// The open nodes of the sample that have the best scores.
fn best(context: &Context<'_>, sample: &Sample) -> Vec<NodeId> {
    let badness = |node| {
        context
            .tree
            .judgement(node)
            .score()
            .map_or(f64::MAX, |it| context.settings.score.badness(it.value()))
    };
    let open = sample
        .with_verdict(Verdict::Open)
        .map(|sampled| sampled.node);
    open.k_smallest_by(MOST_TRIED, |&a, &b| {
        badness(a).total_cmp(&badness(b)).then(a.cmp(&b))
    })
    .collect()
}

/// Background literals that are in no theory kept, and had no answer wherever the examples called
/// them.
fn failing_literals(context: &mut Context<'_>, sample: &Sample) -> Causes {
    let groups = sample
        .nodes
        .iter()
        .filter_map(|it| Some((it.added_predicate()?, it)))
        .into_group_map();
    let mut causes = Vec::new();
    for predicate in sample
        .nodes
        .iter()
        .filter_map(Sampled::added_predicate)
        .unique()
    {
        let group = &groups[&predicate];
        if causes.len() < MOST_OF_A_KIND && group.iter().all(|it| !it.verdict.is_kept()) {
            causes.extend(failing_literal(context, predicate, group)?);
        }
    }
    Ok(causes)
}

/// Reports `predicate` if the examples call it and no such call succeeds.
fn failing_literal(
    context: &mut Context<'_>,
    predicate: Functor,
    group: &[&Sampled],
) -> Result<Option<Cause>, Interrupted> {
    let mut failed_call = None;
    for sampled in spread(group.iter(), MOST_TRIED) {
        let Some((_, position)) = sampled.added else {
            continue;
        };
        let clause = [context.tree.theory(sampled.node)[position]];
        for example in spread(ExampleId::all(context.problem), 2 * MOST_TRIED) {
            let proof = proof::record(context, &clause, Asked::Example(example))?;
            for call in proof
                .calls
                .iter()
                .filter(|call| call.goal.as_ref().functor() == Some(predicate))
            {
                if !call.branches.is_empty() {
                    return Ok(None);
                }
                let link = Link::proof(&clause, Asked::Example(example));
                failed_call.get_or_insert_with(|| (proof::goal_text(context.printer, call), link));
            }
        }
    }
    Ok(failed_call.map(|(goal, link)| {
        let message = text![
            format!(
                "The literal {predicate} never succeeded on the examples tried. One such call is "
            ),
            goal,
            "."
        ];
        Cause::new(Kind::Literal, message).shown_by(link)
    }))
}

/// Looks for theories whose wrong answers are all maybes that more fuel would mend.
fn fuel(context: &mut Context<'_>, sample: &Sample) -> Causes {
    let mut out_of_fuel = Vec::new();
    let incomplete =
        spread(sample.with_verdict(Verdict::Incomplete), 10 * MOST_TRIED).collect_vec();
    for sampled in &incomplete {
        let Judgement::Incomplete { example } = context.tree.judgement(sampled.node) else {
            continue;
        };
        let proof = proof::record(
            context,
            context.tree.theory(sampled.node),
            Asked::Example(ExampleId::Positive(example)),
        )?;
        out_of_fuel.extend(
            (proof.answer == Answer::Maybe && proof.fault.is_none()).then_some(sampled.node),
        );
    }
    let mut mended = Vec::new();
    let tried = spread(out_of_fuel.iter().copied(), MOST_TRIED).collect_vec();
    for node in tried.iter().copied().chain(best(context, sample)) {
        let theory = context.tree.theory(node);
        let mistakes = context.cover(theory)?.mistakes().collect_vec();
        let is_open = context.tree.judgement(node).verdict().is_kept();
        let blamed = mistakes
            .iter()
            .filter(|(example, _)| is_open || example.is_positive());
        if let Some(examples) = blamed
            .map(|&(it, answer)| (answer == Answer::Maybe).then_some(it))
            .collect::<Option<Vec<_>>>()
            && let Some(&example) = examples.first()
            && let Some(enough) = proof::enough_fuel(context, theory, &examples)?
        {
            mended.push((enough, node, example));
        }
    }
    // Any recursive search has a few such theories. This estimates whether they are a tenth of
    // those discarded.
    let is_weak = 10 * mended.len() * out_of_fuel.len() < tried.len() * incomplete.len();
    let cause =
        mended
            .iter()
            .max_by_key(|&&(enough, ..)| enough)
            .map(|&(enough, node, example)| {
                let current =
                    Tone::Code.of(set::max_proof_length(context.settings.max_proof_length));
                let message = text![
                    "Proofs run out of fuel at ",
                    current,
                    ", as on ",
                    context.example(example),
                    ", where more would give the right answer."
                ];
                let cause = Cause::new(Kind::Fuel, message).shown_by(proof_link(
                    context,
                    node,
                    Asked::Example(example),
                ));
                Cause { is_weak, ..cause }.advising(set::max_proof_length(enough))
            });
    Ok(cause.into_iter().collect())
}
