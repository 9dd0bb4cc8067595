//! Exact propagation of linear rows, by the counter method for pseudo-Boolean constraints.
//!
//! Every side of every row is a knapsack, and so is the objective under its cutoff. Each knapsack
//! counts its slack: the capacity that the true literals leave. A literal that weighs more than
//! the slack is made false, and a negative slack is a conflict. So an assignment of all variables
//! that propagates without conflict satisfies every row.

use std::cmp::Reverse;

use super::constraint::{Constraint, Infeasible, Knapsack};
use super::lists::Lists;
use super::problem::{Lit, Var};
use super::program::Program;

/// The index of the knapsack that holds the objective.
const OBJECTIVE: usize = 0;

/// The threshold of a knapsack that is in the queue. No slack is below it, so one comparison
/// tells both that a knapsack may propagate and that it is not queued yet.
const QUEUED: i64 = i64::MIN;

/// The changing part of a knapsack.
#[derive(Clone, Copy)]
struct Counter {
    slack: i64,
    /// The knapsack is queued when its slack falls below this: its heaviest weight, or [`QUEUED`].
    threshold: i64,
}

/// A partial assignment that can be extended, with all that follows, and taken back.
pub struct Propagator {
    /// The weights and literals of each knapsack, heaviest first.
    items: Lists<(i64, Lit)>,
    counters: Vec<Counter>,
    /// For each literal, the knapsacks that it occurs in, with its weight there.
    occurrences: Lists<(u32, i64)>,
    values: Vec<Option<bool>>,
    trail: Vec<Lit>,
    /// The knapsacks that may have something to propagate.
    queue: Vec<u32>,
    lowest_level: i64,
    /// How many levels above the lowest the cutoff allows.
    objective_capacity: i64,
    work: u64,
}

impl Propagator {
    /// Starts with every variable free and every knapsack queued.
    pub fn new(program: &Program) -> Propagator {
        let costly_lits: Vec<_> = program.objective.costly_lits().collect();
        let objective_capacity = costly_lits.iter().map(|&(weight, _)| weight).sum();
        let objective = Knapsack {
            items: costly_lits,
            capacity: objective_capacity,
        };
        let row_sides = program.rows.iter().flat_map(Constraint::knapsacks);

        let mut items = Lists::default();
        let mut counters = Vec::new();
        for mut knapsack in std::iter::once(objective).chain(row_sides) {
            knapsack
                .items
                .sort_unstable_by_key(|&(weight, lit)| (Reverse(weight), lit));
            counters.push(Counter {
                slack: knapsack.capacity,
                threshold: QUEUED,
            });
            items.push(knapsack.items);
        }

        Propagator {
            occurrences: list_occurrences(&items, program.vars()),
            queue: (0..counters.len() as u32).collect(),
            work: 30 * items.total() as u64,
            items,
            counters,
            values: vec![None; program.vars()],
            trail: Vec::new(),
            lowest_level: program.objective.lowest_level(),
            objective_capacity,
        }
    }

    pub fn value(&self, var: Var) -> Option<bool> {
        self.values[var.index()]
    }

    pub fn is_free(&self, var: Var) -> bool {
        self.value(var).is_none()
    }

    pub fn values(&self) -> &[Option<bool>] {
        &self.values
    }

    /// Whether every variable has a value.
    pub fn is_complete(&self) -> bool {
        self.trail.len() == self.values.len()
    }

    /// The value of each variable, once the assignment is complete.
    pub fn complete_values(&self) -> Vec<bool> {
        self.values.iter().flatten().copied().collect()
    }

    /// The true literals, oldest first.
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// The level of the objective if every free variable takes its cheaper value.
    pub fn least_level(&self) -> i64 {
        let used = self.objective_capacity - self.counters[OBJECTIVE].slack;
        self.lowest_level + used
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Allows no level of the objective above `cutoff` from now on, and propagates.
    pub fn propagate_cutoff(&mut self, cutoff: i64) -> Result<(), Infeasible> {
        if cutoff < self.lowest_level {
            return Err(Infeasible);
        }

        let capacity = cutoff
            .saturating_sub(self.lowest_level)
            .min(self.objective_capacity);
        self.counters[OBJECTIVE].slack -= self.objective_capacity - capacity;
        self.objective_capacity = capacity;

        self.propagate_knapsack(OBJECTIVE)?;
        self.propagate()
    }

    /// Makes `lit` true, and leaves what follows to [`Propagator::propagate`].
    pub fn assign(&mut self, lit: Lit) -> Result<(), Infeasible> {
        match self.value(lit.var()) {
            Some(value) if value != lit.is_positive() => return Err(Infeasible),
            Some(_) => {}
            None => self.set(lit),
        }
        Ok(())
    }

    /// Makes `lit` true, with all that follows. After a conflict the caller must backtrack.
    pub fn assume(&mut self, lit: Lit) -> Result<(), Infeasible> {
        self.assign(lit)?;
        self.propagate()
    }

    /// Assumes each of `lits` in turn, up to the first conflict.
    pub fn assume_all(&mut self, lits: impl IntoIterator<Item = Lit>) -> Result<(), Infeasible> {
        lits.into_iter().try_for_each(|lit| self.assume(lit))
    }

    /// Assumes `lit` if that gives no conflict, and returns whether it did.
    pub fn try_assume(&mut self, lit: Lit) -> bool {
        let trail_len = self.trail.len();
        let is_consistent = self.assume(lit).is_ok();
        if !is_consistent {
            self.backtrack(trail_len);
        }
        is_consistent
    }

    /// Makes the free `lit` true, and queues the knapsacks that this leaves short of slack.
    fn set(&mut self, lit: Lit) {
        self.values[lit.var().index()] = Some(lit.is_positive());
        self.trail.push(lit);

        let occurrences = &self.occurrences[lit.index()];
        self.work += 20 + 4 * occurrences.len() as u64;
        for &(knapsack, weight) in occurrences {
            let counter = &mut self.counters[knapsack as usize];
            counter.slack -= weight;
            if counter.slack < counter.threshold {
                counter.threshold = QUEUED;
                self.queue.push(knapsack);
            }
        }
    }

    /// Draws consequences until there are no more, or until a conflict.
    pub fn propagate(&mut self) -> Result<(), Infeasible> {
        while let Some(knapsack) = self.dequeue() {
            if let Err(conflict) = self.propagate_knapsack(knapsack) {
                // The conflict may outlast the caller's backtracking, so it must be found again.
                self.counters[knapsack].threshold = QUEUED;
                self.queue.push(knapsack as u32);
                return Err(conflict);
            }
        }
        Ok(())
    }

    fn dequeue(&mut self) -> Option<usize> {
        let knapsack = self.queue.pop()? as usize;
        let heaviest = self.items[knapsack]
            .first()
            .map_or(0, |&(weight, _)| weight);
        self.counters[knapsack].threshold = heaviest;
        Some(knapsack)
    }

    /// Makes false each free literal that no longer fits `knapsack`.
    fn propagate_knapsack(&mut self, knapsack: usize) -> Result<(), Infeasible> {
        let slack = self.counters[knapsack].slack;
        if slack < 0 {
            return Err(Infeasible);
        }

        let mut next = 0;
        while let Some(&(weight, lit)) = self.items[knapsack].get(next)
            && weight > slack
        {
            if self.is_free(lit.var()) {
                self.set(!lit);
            }
            next += 1;
        }
        self.work += 10 + 2 * next as u64;
        Ok(())
    }

    /// Frees all but the first `kept` literals of the trail.
    pub fn backtrack(&mut self, kept: usize) {
        for lit in self.trail.drain(kept..) {
            self.values[lit.var().index()] = None;
            for &(knapsack, weight) in &self.occurrences[lit.index()] {
                self.counters[knapsack as usize].slack += weight;
            }
        }
    }
}

/// How many literals two trails have in common at their start.
pub fn common_prefix_len(first: &[Lit], second: &[Lit]) -> usize {
    first.iter().zip(second).take_while(|(a, b)| a == b).count()
}

/// Turns the literals of each knapsack into the knapsacks of each literal.
fn list_occurrences(knapsacks: &Lists<(i64, Lit)>, vars: usize) -> Lists<(u32, i64)> {
    let occurrences = knapsacks.iter().enumerate().flat_map(|(knapsack, items)| {
        items
            .iter()
            .map(move |&(weight, lit)| (lit.index(), (knapsack as u32, weight)))
    });
    Lists::grouped(2 * vars, occurrences)
}
