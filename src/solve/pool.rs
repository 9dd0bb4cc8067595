//! The best solutions so far, and the cutoff that they set for further ones.

use std::collections::{BTreeMap, HashMap};

use super::problem::Solution;
use super::request::Gap;

/// A cost above that of every solution.
pub const UNBOUNDED: i128 = 1 << 80;

/// The denominator of [`Gap::Millionths`].
const MILLION: i128 = 1_000_000;

/// Which solutions a search is after. The fields are as in the caller's settings.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub count: usize,
    pub only_optima: bool,
    pub gap: Gap,
}

impl Wanted {
    /// One solution, proved optimal.
    pub const BEST: Wanted = Wanted {
        count: 1,
        only_optima: false,
        gap: Gap::None,
    };
}

/// The order of the pool: by cost, and among equal costs by time of arrival.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    cost: i64,
    arrival: u64,
}

/// The cheapest solutions found, of which no two make the same decisions.
pub struct Pool {
    wanted: Wanted,
    decisions: usize,
    ranked: BTreeMap<Rank, Solution>,
    by_decisions: HashMap<Vec<bool>, Rank>,
    /// How many solutions have entered so far.
    arrivals: u64,
    cutoff: i128,
}

impl Pool {
    /// A pool for solutions that differ in their first `decisions` values and cost up to `cutoff`.
    pub fn new(wanted: Wanted, decisions: usize, cutoff: i128) -> Pool {
        Pool {
            wanted,
            decisions,
            ranked: BTreeMap::new(),
            by_decisions: HashMap::new(),
            arrivals: 0,
            cutoff,
        }
    }

    /// The highest cost still worth a search. It never rises.
    pub fn cutoff(&self) -> i128 {
        self.cutoff
    }

    /// The highest cost at which a solution would enter. In a full pool the cutoff is lower than
    /// this by the allowed deviation.
    pub fn ceiling(&self) -> i128 {
        match self.worst_cost() {
            Some(worst) if self.is_full() => i128::from(worst) - 1,
            _ => self.cutoff,
        }
    }

    fn worst_cost(&self) -> Option<i64> {
        self.ranked.last_key_value().map(|(rank, _)| rank.cost)
    }

    fn is_full(&self) -> bool {
        self.ranked.len() >= self.wanted.count
    }

    pub fn best(&self) -> Option<&Solution> {
        self.ranked.values().next()
    }

    pub fn best_cost(&self) -> Option<i64> {
        self.best().map(|best| best.cost)
    }

    /// The solutions, least cost first.
    pub fn solutions(&self) -> impl Iterator<Item = &Solution> {
        self.ranked.values()
    }

    pub fn into_solutions(self) -> Vec<Solution> {
        self.ranked.into_values().collect()
    }

    /// How many of the solutions cost at most `cost`.
    pub fn count_within(&self, cost: i128) -> usize {
        self.solutions()
            .take_while(|solution| i128::from(solution.cost) <= cost)
            .count()
    }

    /// Keeps `solution` if it is among the best, and returns whether it is.
    pub fn offer(&mut self, solution: Solution) -> bool {
        let cost = solution.cost;
        if i128::from(cost) > self.ceiling() {
            return false;
        }

        // Of two solutions with the same decisions, only the cheaper one stays.
        let decisions = &solution.values[..self.decisions];
        if let Some(duplicate) = self.by_decisions.get(decisions) {
            if duplicate.cost <= cost {
                return false;
            }
            self.ranked.remove(duplicate);
        }

        self.arrivals += 1;
        let rank = Rank {
            cost,
            arrival: self.arrivals,
        };
        self.by_decisions.insert(decisions.to_vec(), rank);
        self.ranked.insert(rank, solution);

        let max_cost = if self.wanted.only_optima {
            cost
        } else {
            i64::MAX
        };
        self.trim(max_cost);
        true
    }

    /// Evicts the solutions that are too many or cost more than `max_cost`, and lowers the cutoff.
    fn trim(&mut self, max_cost: i64) {
        while self.ranked.len() > self.wanted.count || self.worst_cost() > Some(max_cost) {
            if let Some((_, evicted)) = self.ranked.pop_last() {
                self.by_decisions.remove(&evicted.values[..self.decisions]);
            }
        }

        self.cutoff = self.cutoff.min(max_cost.into());
        if self.is_full() {
            self.cutoff = self.cutoff.min(self.ceiling() - self.allowed_deviation());
        }
    }

    /// How far the worst solution of a full pool may stay above the bound.
    fn allowed_deviation(&self) -> i128 {
        match self.wanted.gap {
            Gap::None => 0,
            Gap::Absolute(weight) => i128::from(weight.max(0)),
            Gap::Millionths(share) => {
                // Above 100%, the deviation would shrink faster than the cost does. A cheaper
                // solution could then miss the gap that a dearer one met.
                let share = i128::from(share).min(MILLION);
                let worst_cost = self.ceiling() + 1;
                worst_cost.abs() * share / MILLION
            }
        }
    }
}
