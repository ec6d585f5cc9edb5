//! Running the search for a user, and telling them how it ended.

use super::exploration::Exploration;
use super::query::Query;
use super::reply::{Notice, Reply};
use crate::diagnosis;
use crate::explain::Context;
use crate::prolog::Interrupt;
use crate::report::{Text, Tone, counted, text};
use crate::search::{Limit, NodeId, Remainder, Search, Stop};

/// A message cuts a theory to this many columns. The pane shows all of it.
const LONGEST_THEORY: usize = 110;

/// Where a run stops, if no solution or limit stops it first.
pub enum Until {
    Solution,
    Steps(u64),
    /// At the first new node that matches.
    Match(Query),
}

/// Runs the search as one action, and replies with why it stopped and the node to select.
pub fn run(exploration: &mut Exploration, until: &Until, interrupt: &Interrupt) -> Reply {
    let mut matcher = if let Until::Match(query) = until {
        Some(query.matcher())
    } else {
        None
    };
    let mut steps = 0;
    let mut found = None;
    let mut looked_at = exploration.driver.search().tree().size();
    let stop = exploration.run(interrupt, |search| {
        if let Some(matcher) = &mut matcher {
            found = (looked_at + 1..=search.tree().size())
                .map(NodeId)
                .find(|&node| matcher.matches(search, node));
            looked_at = search.tree().size();
        }
        let pauses = found.is_some() || matches!(*until, Until::Steps(wanted) if steps >= wanted);
        steps += u64::from(!pauses);
        pauses
    });
    let search = exploration.driver.search();
    let last = search
        .tree()
        .batches()
        .last()
        .map(|batch| batch.parent)
        .filter(|&node| steps > 0 && node != NodeId::ROOT);
    let key = |key| Tone::Code.of(key);
    let next = search
        .next()
        .map(|next| format!(" Next is {next}."))
        .unwrap_or_default();
    let message = match (stop, found, last) {
        (Stop::Solved(node), ..) => {
            let theory = Text::from(search.setup().text(search.tree().theory(node)).join("  "))
                .clipped(LONGEST_THEORY);
            let message = text![
                Tone::Good.of("Solved"),
                format!(" by {node}: "),
                theory,
                "  ",
                key("r"),
                " finds the next."
            ];
            let context = Context::new(&search, &exploration.basis.catalogue, interrupt);
            let is_first = search.solutions() == [node];
            return match is_first && diagnosis::is_in_doubt(node, &context) {
                true => Reply::with(Notice::Diagnosis(message)),
                false => Reply::saying(message),
            }
            .at(node);
        }
        (Stop::Exhausted, ..) if search.solutions().is_empty() => {
            let verdict = text![Tone::Bad.of("No solution"), ": the search is exhausted. "];
            let message = text![verdict, key("W"), " asks why not the one you expect."];
            return Reply::with(Notice::Diagnosis(message)).at(last);
        }
        (Stop::Exhausted, ..) => "There are no more solutions: the queue is exhausted.".into(),
        (Stop::Limit(limit @ (Limit::REFINED | Limit::SECONDS)), ..) => {
            text![
                Tone::Unsure.of("Stopped"),
                " at the limit ",
                key(&limit.to_string()),
                ". ",
                key("r"),
                " runs on, and ",
                key("D"),
                " says what stands in the way."
            ]
        }
        (Stop::Limit(limit), ..) => text![
            Tone::Unsure.of("Stopped"),
            " at the limit ",
            key(&limit.to_string()),
            "."
        ],
        (Stop::Paused, Some(node), _) => {
            return Reply::saying(format!("{node} matches, after {}.", counted(steps, "step")))
                .at(node);
        }
        (Stop::Paused, _, Some(node)) if !interrupt.is_raised() => format!(
            "Step {} refined {node}: {}{next}",
            search.tree().batches().len() - 1,
            latest_children(&search, node)
        )
        .into(),
        (Stop::Paused, ..) => format!("Stopped.{next}").into(),
    };
    Reply::saying(message).at(last)
}

/// What the latest expansion of a node made, such as "5 children, 2 kept."
pub fn latest_children(search: &Search, node: NodeId) -> String {
    let Some(batch) = search.tree().expansions(node).last() else {
        return "no children.".into();
    };
    let kept = batch
        .children()
        .filter(|&child| search.tree().judgement(child).verdict().is_kept())
        .count();
    let remainder = match batch.remainder {
        Remainder::None => "",
        Remainder::Pending(_) => " There are more.",
        Remainder::Abandoned => " There are more, past the bound.",
    };
    match batch.children().len() {
        0 => format!("no children.{remainder}"),
        all => format!("{}, {kept} kept.{remainder}", counted(all, "child")),
    }
}
