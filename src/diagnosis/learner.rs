//! Why the user's learner has not found a solution that the problem has.

use itertools::Itertools;

use super::cause::Cause;
use super::findings::{Finding, first_to_work};
use super::repair::{Change, Repair};
use super::subject::Subject;
use super::{signs, wording};
use crate::explain::Context;
use crate::explain::why_not::{self, WhyNot};
use crate::prolog::Interrupt;
use crate::settings::{Settings, Strategy, set};

/// The problem has a solution as it is, so the cause lies with the learner or its settings.
/// Why-not tells which settings are worth trying.
pub fn cause(subject: &Subject<'_>, finding: Finding, interrupt: &Interrupt) -> Cause {
    let context = subject.context;
    let target = finding
        .theory
        .iter()
        .map(|it| context.problem.typed(it))
        .collect_vec();
    let asking = interrupt.allowing(interrupt.work_left() / 3);
    let answer = WhyNot::of(
        &mut Context::new(context.search, context.learners, &asking),
        &target,
    )
    .ok();
    let is_reachable = |it: &WhyNot| it.finding == why_not::Finding::Waiting;
    let may_go_on = signs::is_unfinished(context) && answer.as_ref().is_none_or(is_reachable);
    let mut repairs = Vec::new();
    if may_go_on || context.search.has_pruned() {
        repairs.push(Repair::new());
    }
    let advice = answer
        .iter()
        .flat_map(|it| &it.advice)
        .cloned()
        .collect_vec();
    let children = Settings::default()
        .max_children
        .max(context.settings.max_children);
    let others = [
        set::search(Strategy::BestFirst),
        set::max_children(children),
    ];
    let filters = why_not::filters(context, &target)
        .into_iter()
        .filter(|_| !may_go_on);
    let singly = others
        .into_iter()
        .chain(filters)
        .filter(|it| it.changes(context.settings));
    let singly = singly
        .map(|it| vec![it])
        .chain([advice])
        .filter(|it| !it.is_empty());
    repairs.extend(
        singly
            .dedup()
            .map(|it| it.into_iter().map(Change::Set).collect()),
    );

    let own = first_to_work(
        subject,
        repairs,
        None,
        &interrupt.allowing(interrupt.work_left() / 2),
    );
    let Some((repair, mut trial)) = own else {
        let found = first_to_work(subject, vec![Repair::new()], subject.thorough(), interrupt);
        let mut finding = finding;
        return match (found, finding.searcher) {
            (Some((_, trial)), _) if trial.searcher.is_some() => {
                finding.searcher = trial.searcher;
                finding.is_confirmed = true;
                wording::of_another_learner(subject, &finding, answer.as_ref())
            }
            (_, None) if may_go_on => wording::of_going_on(subject, finding, None),
            _ => wording::of_another_learner(subject, &finding, answer.as_ref()),
        };
    };
    trial.finish(interrupt);
    let theory = trial.solution.clone().unwrap_or_default();
    let mut finding = Finding::untried(repair, theory, None);
    finding.is_confirmed = true;
    match finding.repair.is_empty() {
        true => wording::of_going_on(subject, finding, Some(&trial)),
        false => wording::of_repair(subject, &finding),
    }
}
