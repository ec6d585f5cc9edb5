//! Weighted set cover, by branch and bound. The first choice that it finds is the greedy one.

use fixedbitset::FixedBitSet;

use super::tuning::combining::{COVER_WORK_PER_SET, MAX_COVER_WORK};

pub struct Set<'a> {
    pub members: &'a FixedBitSet,
    pub cost: u32,
}

/// A point in the search at which one more set has to be chosen.
struct Choice {
    missing: FixedBitSet,
    /// What the sets chosen before this point cost.
    cost: u32,
    /// The untried sets that have the rarest missing member, the most promising last.
    options: Vec<usize>,
    /// The set that is being tried.
    taken: usize,
}

/// The indices of the cheapest `most` or fewer of `sets` that have all of `wanted` between them.
/// `None` if no choice is found that costs less than `bound`.
pub fn cheapest(
    wanted: &FixedBitSet,
    sets: &[Set<'_>],
    most: usize,
    mut bound: u32,
) -> Option<Vec<usize>> {
    let mut holders = vec![0u32; wanted.len()];
    sets.iter()
        .flat_map(|set| set.members.ones())
        .for_each(|member| holders[member] += 1);
    let choice = |missing: FixedBitSet, cost: u32, left: usize| {
        let gains: Vec<usize> = sets
            .iter()
            .map(|set| set.members.intersection_count(&missing))
            .collect();
        let is_possible = gains
            .iter()
            .max()
            .is_some_and(|most| most * left >= missing.count_ones(..));
        let rarest = missing
            .ones()
            .min_by_key(|&member| holders[member])
            .filter(|_| is_possible);
        let mut options: Vec<usize> = (0..sets.len())
            .rev()
            .filter(|&set| rarest.is_some_and(|it| sets[set].members.contains(it)))
            .collect();
        options.sort_by(|&a, &b| {
            (gains[a] * sets[b].cost as usize).cmp(&(gains[b] * sets[a].cost as usize))
        });
        Choice {
            missing,
            cost,
            options,
            taken: 0,
        }
    };
    let mut stack = vec![choice(wanted.clone(), 0, most)];
    let mut best = None;
    let mut work = 0;
    while let Some(latest) = stack.last_mut() {
        let Some(set) = latest.options.pop() else {
            stack.pop();
            continue;
        };
        let cost = latest.cost + sets[set].cost;
        let mut missing = latest.missing.clone();
        latest.taken = set;
        missing.difference_with(sets[set].members);
        if cost < bound && missing.is_clear() {
            bound = cost;
            best = Some(stack.iter().map(|choice| choice.taken).collect());
        } else if cost < bound && stack.len() < most {
            stack.push(choice(missing, cost, most - stack.len()));
            work += sets.len() * (wanted.len() / u64::BITS as usize + COVER_WORK_PER_SET)
                + wanted.len();
        } else if work > MAX_COVER_WORK {
            break;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn the_choice_is_as_cheap_as_the_best_of_all_choices() {
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let bits = |blocks: usize| FixedBitSet::with_capacity_and_blocks(7, [blocks]);
            let members = (0..8).map(|_| bits(random.usize(..128))).collect_vec();
            let sets = members
                .iter()
                .map(|members| Set {
                    members,
                    cost: random.u32(1..9),
                })
                .collect_vec();
            let wanted = bits(127);
            let most = random.usize(1..5);
            let cost = |chosen: &Vec<usize>| chosen.iter().map(|&set| sets[set].cost).sum::<u32>();
            let covers = |chosen: &Vec<usize>| {
                wanted
                    .ones()
                    .all(|it| chosen.iter().any(|&set| members[set].contains(it)))
            };
            let best = (0..8)
                .powerset()
                .filter(|chosen| chosen.len() <= most && covers(chosen))
                .map(|it| cost(&it))
                .min();
            let found = cheapest(&wanted, &sets, most, u32::MAX);
            assert!(
                found
                    .iter()
                    .all(|chosen| chosen.len() <= most && covers(chosen)),
                "seed {seed}"
            );
            assert_eq!(found.as_ref().map(cost), best, "seed {seed}");
        }
    }
}
