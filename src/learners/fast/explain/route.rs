//! How the search reaches a theory, for why-not: each clause is followed through the drafts, and
//! then the theory through stage 2.

use itertools::Itertools;

use super::origin;
use crate::explain::why_not::outside;
use crate::explain::{Cause, Context, End, Link, Report, Route};
use crate::learners::fast::derivation::derive;
use crate::learners::fast::evidence::{Cut, DraftKind, Evidence, Origin, Redundancy};
use crate::learners::fast::learner::Staged;
use crate::learners::fast::starts::Starts;
use crate::logic::orderings::canonical;
use crate::logic::{Clause, Term, Token, TypedClause, Var, symbol};
use crate::prolog::Interrupted;
use crate::report::{counted, text};
use crate::search::{Driver, NodeId, Search, Standing, Theory, Verdict};

const NEEDS_DECLARATIONS: &str =
    "No setting helps: the declarations or the start theory have to change.";
const NEEDS_EXAMPLES: &str =
    "No setting of this search helps: only other examples would keep that draft.";

pub fn route(context: &Context<'_>, target: &[TypedClause]) -> Result<Route, Interrupted> {
    let Context {
        search,
        tree,
        setup,
        ..
    } = *context;
    let wanted = target
        .iter()
        .map(|typed| canonical(&typed.clause))
        .unique()
        .collect_vec();
    let is_part = |node: &NodeId| {
        tree.theory(*node)
            .iter()
            .all(|&id| wanted.contains(&canonical(&setup.clauses.clause(id))))
    };
    let solutions = tree
        .nodes()
        .filter(|&node| tree.judgement(node).verdict() == Verdict::Solution);
    let mut solutions =
        solutions.filter(|node| tree.theory(*node).len() == wanted.len() && is_part(node));
    if let Some(node) = solutions
        .clone()
        .find(|node| search.solutions().contains(node))
    {
        return Ok(Route::new(tree.theories_down_to(node), End::Found));
    }
    if let Some(node) = solutions.next() {
        return Ok(stopped_at(search, node, tree.theories_down_to(node)));
    }

    let mut routes = routes_to_clauses(context, target)?;
    if let Some(index) = routes
        .iter()
        .position(|route| !matches!(route.end, End::Waiting(_)))
    {
        let mut route = routes.swap_remove(index);
        if matches!(route.end, End::Cut(_)) {
            show_mirror_image(context, target, &mut route.remarks);
        }
        return Ok(route);
    }
    for Route { path, .. } in routes {
        let nodes = tree.follow(&path);
        let Some(&end) = nodes.last() else {
            return Ok(Route::new(path, End::Waiting(None)));
        };
        if nodes.len() < path.len()
            || matches!(
                search.standing(end),
                Standing::Pruned(_) | Standing::Discarded
            )
        {
            return Ok(stopped_at(search, end, path));
        }
    }

    let theories = tree
        .nodes()
        .filter(|&node| !matches!(origin(node, search), Origin::Draft | Origin::Given));
    let Some(nearest) = theories
        .filter(is_part)
        .max_by_key(|&node| tree.theory(node).len())
    else {
        return Ok(Route::new(Vec::new(), End::Waiting(None)));
    };
    let mut route = stopped_at(search, nearest, tree.theories_down_to(nearest));
    route.remarks.paragraph(
        "Each of its clauses has been drafted. Stage 2 puts together no theory as large as a \
         solution that waits, and of clauses that don't recurse it takes only the smallest set.",
    );
    Ok(route)
}

/// The route along a path whose last node in the tree is `end`.
fn stopped_at(search: &Search, end: NodeId, mut path: Vec<Theory>) -> Route {
    let tree = search.tree();
    let mut cut = |last, cause| {
        path.truncate(tree.path(last).len());
        Route::new(path.clone(), End::Cut(cause))
    };
    match search.standing(end) {
        Standing::Waiting => Route::new(path, End::Waiting(Some(end))),
        Standing::Pruned(top) => cut(top, Cause::ByHand),
        Standing::Discarded => cut(end, Cause::Verdict(tree.judgement(end).verdict()))
            .saying(Ending::at(end, search).sentence()),
        Standing::Refined | Standing::Passed => {
            cut(end, Cause::Verdict(Verdict::Property)).saying(Ending::at(end, search).sentence())
        }
    }
}

/// Why a path goes no further than some node.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Mirrored,
    Dropped,
    Final,
    PassedOver,
}

impl Ending {
    fn at(node: NodeId, search: &Search) -> Self {
        let is_kept = |node| search.tree().judgement(node).verdict().is_kept();
        match search.evidence::<Staged>(node) {
            Some(&Evidence::Dropped(Some(Cut::Redundant(Redundancy::Mirrors(sibling)))))
                if is_kept(sibling) =>
            {
                Self::Mirrored
            }
            Some(Evidence::Dropped(_)) => Self::Dropped,
            Some(Evidence::Draft(draft)) if draft.kind == DraftKind::Final => Self::Final,
            Some(Evidence::Solution { .. }) => Self::Final,
            _ => Self::PassedOver,
        }
    }

    fn sentence(self) -> &'static str {
        match self {
            Self::Mirrored => {
                "its mirror image is kept in its place, which has a literal's arguments in \
                 another order and the same values on every example."
            }
            Self::Dropped => "one of its clauses, or a draft on the way to it, is dropped.",
            Self::Final => {
                "a draft on the way to it covers no negative example, and so is never refined."
            }
            Self::PassedOver => {
                "the search does not take the next step to it, since something smaller does as \
                 well."
            }
        }
    }
}

/// Points to a solution that differs from `target` only in the order of arguments in its bodies.
fn show_mirror_image(context: &Context<'_>, target: &[TypedClause], report: &mut Report) {
    // Each argument becomes a literal of its own, which shares a new variable with its fellows.
    let unordered = |clause: &Clause| {
        let literals = clause.body().zip(clause.variable_count() as u32..);
        let body = literals.flat_map(|(literal, number)| {
            let link = Term::from(Token::var(Var(number)));
            let name = literal.functor().map_or(symbol::CALL, |it| it.name);
            literal
                .arguments()
                .map(move |it| Term::compound(name, [link.as_ref(), it]))
        });
        canonical(&Clause::new(
            clause.head(),
            body.collect_vec().iter().map(Term::as_ref),
        ))
    };
    let wanted = target.iter().map(|it| unordered(&it.clause)).collect_vec();
    let tree = context.tree;
    let mut solutions = tree
        .nodes()
        .filter(|&it| tree.judgement(it).verdict() == Verdict::Solution);
    let image = solutions.find(|&node| {
        let theory = context.setup.clauses_of(tree.theory(node));
        theory.len() == wanted.len() && theory.iter().all(|it| wanted.contains(&unordered(it)))
    });
    if let Some(node) = image {
        let theory = context.setup.text(tree.theory(node)).join("  ");
        report
            .paragraph(format!("The mirror image is the solution {node}:"))
            .link(Link::Node(node));
        report.inset(theory);
    }
}

/// The route of a new search to each clause that it does not start with. If the theory is outside
/// the language, there is only one route, which says why.
fn routes_to_clauses(
    context: &Context<'_>,
    target: &[TypedClause],
) -> Result<Vec<Route>, Interrupted> {
    let starts = Starts::of(context.setup, context.interrupt)?;
    let kept = context
        .setup
        .clauses_of(&starts.kept)
        .iter()
        .map(canonical)
        .collect_vec();
    let mut blocked = Route::new(Vec::new(), End::Outside);
    let most = context.settings.max_clauses;
    let mut is_outside = target.len() > most.into();
    if is_outside {
        blocked.remarks.paragraph(format!(
            "It has {}, and max_clauses is {most}.",
            counted(target.len(), "clause")
        ));
    }
    for lacking in kept
        .iter()
        .filter(|&kept| !target.iter().any(|typed| canonical(&typed.clause) == *kept))
    {
        blocked
            .remarks
            .paragraph("It lacks a clause that the search keeps from the start theory:");
        blocked.remarks.inset(context.printer.clause(lacking));
        is_outside = true;
    }
    let mut routes = Vec::new();
    for clause in target
        .iter()
        .map(|typed| &typed.clause)
        .filter(|clause| !kept.contains(&canonical(clause)))
    {
        let route = route_to_clause(context, clause, &starts)?;
        if route.end == End::Outside {
            let reason = outside::obstacle(context, clause, &starts.clauses(context.setup));
            let reason = reason
                .unwrap_or_else(|| "the limits or the types leave no way to draft it.".into());
            blocked
                .remarks
                .paragraph(text!["In this clause, ", reason])
                .inset(context.printer.clause(clause));
            is_outside = true;
        }
        routes.push(route);
    }
    Ok(if is_outside {
        vec![blocked.seeking_advice(NEEDS_DECLARATIONS)]
    } else {
        routes
    })
}

/// Tries the derivations of a clause, each in a search of its own. Returns the first that reaches
/// the clause, or else the one that gets furthest.
fn route_to_clause(
    context: &Context<'_>,
    clause: &Clause,
    starts: &Starts,
) -> Result<Route, Interrupted> {
    let Context {
        setup, interrupt, ..
    } = *context;
    let mut best = Route::new(Vec::new(), End::Outside);
    let mut best_rank = (false, 0);
    if setup
        .requirements
        .limits()
        .is_some_and(|limits| !limits.allow(clause))
    {
        return Ok(best);
    }
    for (theory, position) in &starts.drafts {
        for derivation in derive(
            clause,
            &[setup.clauses.get(theory[*position])],
            setup,
            interrupt,
        )? {
            let with = |draft| {
                [
                    &theory[..*position],
                    &[setup.clauses.intern(draft)],
                    &theory[position + 1..],
                ]
                .concat()
            };
            // A draft beside a theory that is kept whole is a child of that theory.
            let given = setup
                .start
                .as_ref()
                .filter(|given| given.len() == *position)
                .map(|given| setup.intern(given));
            let mut path = given
                .into_iter()
                .chain(derivation.drafts.iter().map(with))
                .collect_vec();
            let mut driver = Driver::new(setup, Staged::default());
            let nodes = loop {
                let nodes = driver.search().tree().follow(&path);
                let end = nodes.last().copied().unwrap_or(NodeId::ROOT);
                if nodes.len() == path.len() || !driver.search().tree().is_expandable(end) {
                    break nodes;
                }
                driver.expand(end, interrupt)?;
            };
            let verdict = nodes.last().map_or(Verdict::Open, |&end| {
                driver.search().tree().judgement(end).verdict()
            });
            if nodes.len() == path.len() && verdict.is_kept() {
                return Ok(Route::new(path, End::Waiting(None)));
            }
            path.truncate(nodes.len());
            let ending = nodes
                .last()
                .map_or(Ending::PassedOver, |&end| Ending::at(end, &driver.search()));
            // A body in an order in which it can't run is incomplete, and that tells the least.
            let rank = (verdict != Verdict::Incomplete, path.len());
            if best.end == End::Outside || best_rank < rank {
                best_rank = rank;
                let cause = if verdict.is_kept() {
                    Verdict::Property
                } else {
                    verdict
                };
                best = Route::new(path, End::Cut(Cause::Verdict(cause))).saying(ending.sentence());
                if ending == Ending::Dropped {
                    best = best.seeking_advice(NEEDS_EXAMPLES);
                }
            }
        }
    }
    Ok(best)
}
