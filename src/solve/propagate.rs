//! Exact propagation.
//!
//! Every side of every row, and the objective under its cutoff, is a knapsack. Each keeps the room
//! that the true literals leave, and a literal that no longer fits is made false. So an assignment
//! of all variables that propagates without conflict keeps every row.

use std::cmp::Reverse;

use super::lists::Lists;
use super::problem::{Lit, Var};
use super::program::{Infeasible, Knapsack, Program};

/// The knapsack that holds the objective.
const OBJECTIVE: usize = 0;

#[derive(Clone, Copy)]
struct Load {
    room: i64,
    /// While there is this much room nothing follows. It is `i64::MIN` while the knapsack is queued.
    alarm: i64,
}

pub struct Propagator {
    /// The items of each knapsack, heaviest first.
    items: Lists<(i64, Lit)>,
    loads: Vec<Load>,
    /// For each literal, the knapsacks that it weighs on.
    uses: Lists<(u32, i64)>,
    values: Vec<Option<bool>>,
    trail: Vec<Lit>,
    queue: Vec<u32>,
    lowest_level: i64,
    /// The capacity of the objective's knapsack.
    allowance: i64,
    work: u64,
}

impl Propagator {
    pub fn new(program: &Program) -> Propagator {
        let charges: Vec<_> = program.objective.charges().collect();
        let allowance = charges.iter().map(|item| item.0).sum();
        let objective = Knapsack {
            items: charges,
            capacity: allowance,
        };
        let (mut items, mut loads) = (Lists::default(), Vec::new());
        for mut knapsack in
            std::iter::once(objective).chain(program.rows.iter().flat_map(|row| row.knapsacks()))
        {
            knapsack
                .items
                .sort_unstable_by_key(|&(weight, lit)| (Reverse(weight), lit));
            loads.push(Load {
                room: knapsack.capacity,
                alarm: i64::MIN,
            });
            items.push(knapsack.items);
        }
        let pairs = items
            .iter()
            .enumerate()
            .flat_map(|(knapsack, items): (_, &[(i64, Lit)])| {
                items
                    .iter()
                    .map(move |&(weight, lit)| (lit.index(), (knapsack as u32, weight)))
            });
        Propagator {
            uses: Lists::grouped(2 * program.vars(), pairs),
            queue: (0..loads.len() as u32).collect(),
            work: 30 * items.total() as u64,
            items,
            loads,
            values: vec![None; program.vars()],
            trail: Vec::new(),
            lowest_level: program.objective.lowest_level(),
            allowance,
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

    /// The true literals, oldest first.
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// The level of the objective if no free variable adds to it.
    pub fn least_level(&self) -> i64 {
        self.lowest_level + (self.allowance - self.loads[OBJECTIVE].room)
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// From now on, allows no level of the objective above `level`.
    pub fn cut_off(&mut self, level: i64) -> Result<(), Infeasible> {
        if level < self.lowest_level {
            return Err(Infeasible);
        }
        let allowance = level.saturating_sub(self.lowest_level).min(self.allowance);
        self.loads[OBJECTIVE].room -= self.allowance - allowance;
        self.allowance = allowance;
        self.inspect(OBJECTIVE)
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

    fn set(&mut self, lit: Lit) {
        self.values[lit.var().index()] = Some(lit.is_positive());
        self.trail.push(lit);
        let uses = &self.uses[lit.index()];
        self.work += 20 + 4 * uses.len() as u64;
        for &(knapsack, weight) in uses {
            let load = &mut self.loads[knapsack as usize];
            load.room -= weight;
            if load.room < load.alarm {
                load.alarm = i64::MIN;
                self.queue.push(knapsack);
            }
        }
    }

    pub fn propagate(&mut self) -> Result<(), Infeasible> {
        while let Some(knapsack) = self.dequeue() {
            if let Err(conflict) = self.inspect(knapsack) {
                self.loads[knapsack].alarm = i64::MIN;
                self.queue.push(knapsack as u32);
                return Err(conflict);
            }
        }
        Ok(())
    }

    fn dequeue(&mut self) -> Option<usize> {
        let knapsack = self.queue.pop()? as usize;
        self.loads[knapsack].alarm = self.items[knapsack].first().map_or(0, |item| item.0);
        Some(knapsack)
    }

    fn inspect(&mut self, knapsack: usize) -> Result<(), Infeasible> {
        let room = self.loads[knapsack].room;
        if room < 0 {
            return Err(Infeasible);
        }
        let mut next = 0;
        while let Some(&(_, lit)) = self.items[knapsack].get(next).filter(|item| item.0 > room) {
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
            for &(knapsack, weight) in &self.uses[lit.index()] {
                self.loads[knapsack as usize].room += weight;
            }
        }
    }
}
