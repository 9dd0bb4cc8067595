//! The best solutions so far, and the cost that a further one must keep to.

use std::collections::{BTreeMap, HashMap};

use super::problem::Solution;
use super::request::Gap;

/// Above every cost.
pub const UNBOUNDED: i128 = 1 << 80;

/// Which solutions a search is after.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    pub count: usize,
    pub only_optima: bool,
    pub gap: Gap,
}

impl Wanted {
    pub const BEST: Wanted = Wanted {
        count: 1,
        only_optima: false,
        gap: Gap::None,
    };
}

/// A cost, then the order of arrival.
type Rank = (i64, u64);

pub struct Pool {
    wanted: Wanted,
    decisions: usize,
    ranked: BTreeMap<Rank, Solution>,
    by_decisions: HashMap<Vec<bool>, Rank>,
    arrivals: u64,
    cutoff: i128,
}

impl Pool {
    /// Holds solutions that differ in their first `decisions` values and cost `cutoff` at most.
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

    /// The highest cost that would change the pool; above the cutoff by the allowed deviation.
    pub fn ceiling(&self) -> i128 {
        self.worst()
            .filter(|_| self.is_full())
            .map_or(self.cutoff, |worst| i128::from(worst) - 1)
    }

    /// The highest cost in the pool.
    fn worst(&self) -> Option<i64> {
        self.ranked.last_key_value().map(|(rank, _)| rank.0)
    }

    fn is_full(&self) -> bool {
        self.ranked.len() >= self.wanted.count
    }

    pub fn best(&self) -> Option<&Solution> {
        self.ranked.values().next()
    }

    /// Least cost first.
    pub fn solutions(&self) -> impl Iterator<Item = &Solution> {
        self.ranked.values()
    }

    pub fn into_solutions(self) -> Vec<Solution> {
        self.ranked.into_values().collect()
    }

    /// Keeps `solution` if it is among the best, and says whether it is.
    pub fn offer(&mut self, solution: Solution) -> bool {
        let (cost, key) = (solution.cost, &solution.values[..self.decisions]);
        let twin = self.by_decisions.get(key).copied();
        if i128::from(cost) > self.ceiling() || twin.is_some_and(|twin| twin.0 <= cost) {
            return false;
        }
        if let Some(twin) = twin {
            self.ranked.remove(&twin);
        }
        self.arrivals += 1;
        self.by_decisions
            .insert(key.to_vec(), (cost, self.arrivals));
        self.ranked.insert((cost, self.arrivals), solution);
        self.trim(cost);
        true
    }

    fn trim(&mut self, newest: i64) {
        let dearest = if self.wanted.only_optima {
            newest
        } else {
            i64::MAX
        };
        while self.ranked.len() > self.wanted.count || self.worst() > Some(dearest) {
            if let Some((_, evicted)) = self.ranked.pop_last() {
                self.by_decisions.remove(&evicted.values[..self.decisions]);
            }
        }
        self.cutoff = self.cutoff.min(dearest.into());
        if self.is_full() {
            let allowed = match self.wanted.gap {
                Gap::None => 0,
                Gap::Absolute(weight) => i128::from(weight.max(0)),
                // Beyond the whole cost, a better solution could break the promise that this one kept.
                Gap::Millionths(share) => {
                    (self.ceiling() + 1).abs() * i128::from(share.min(1_000_000)) / 1_000_000
                }
            };
            self.cutoff = self.cutoff.min(self.ceiling() - allowed);
        }
    }
}
