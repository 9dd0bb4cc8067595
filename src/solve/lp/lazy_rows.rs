//! Row generation: keeps in the simplex only the rows that matter near its current point.
//!
//! Most rows of a problem never bind, and each one in the simplex slows every pivot. So a row
//! enters only when a point violates it, and leaves again when it has not bound for a while.

use super::simplex::Simplex;
use crate::solve::constraint::Constraint;

/// A row is idle after so many solves in which it did not bind.
const MAX_IDLE_SOLVES: u32 = 30;
/// Removing rows forces a refactorisation, so it waits until more than one in so many is idle.
const ROWS_PER_IDLE_ROW: usize = 10;
/// A smaller violation, as a share of the row's largest coefficient, is ignored.
const MIN_VIOLATION: f64 = 1e-7;
/// So many rows may enter at once, and one more for each variable.
const BASE_ROWS_PER_ROUND: usize = 50;

#[derive(Clone, Copy, Default)]
struct Usage {
    is_in_simplex: bool,
    /// The last solve in which the row was added or binding.
    last_needed: u32,
}

impl Usage {
    fn is_idle(self, now: u32) -> bool {
        self.last_needed + MAX_IDLE_SOLVES < now
    }
}

/// All rows of a relaxation, in the simplex or not. A row's id is its index here.
pub struct LazyRows {
    /// The program's rows, then the cuts.
    rows: Vec<Constraint>,
    first_cut: usize,
    usages: Vec<Usage>,
    /// The ids of all rows but the cuts that were dropped.
    live_ids: Vec<usize>,
    /// The number of solves so far, which serves as the clock.
    solves: u32,
    pub work: u64,
}

impl LazyRows {
    /// Starts with none of `rows` in the simplex.
    pub fn new(rows: &[Constraint]) -> LazyRows {
        LazyRows {
            rows: rows.to_vec(),
            first_cut: rows.len(),
            usages: vec![Usage::default(); rows.len()],
            live_ids: (0..rows.len()).collect(),
            solves: 0,
            work: 0,
        }
    }

    /// Every row by its id, dropped cuts included.
    pub fn all(&self) -> &[Constraint] {
        &self.rows
    }

    /// The ids of the program's rows and of the cuts that are still in use.
    pub fn live_ids(&self) -> &[usize] {
        &self.live_ids
    }

    pub fn is_cut(&self, id: usize) -> bool {
        id >= self.first_cut
    }

    pub fn count_solve(&mut self) {
        self.solves += 1;
    }

    /// Records that the rows that bind in `simplex` were needed in this solve.
    pub fn mark_binding(&mut self, simplex: &Simplex) {
        for row in simplex.row_statuses() {
            if row.binds {
                self.usages[row.id].last_needed = self.solves;
            }
        }
    }

    /// Puts a row into `simplex`, unless it is there already.
    pub fn activate(&mut self, id: usize, simplex: &mut Simplex) {
        if !self.usages[id].is_in_simplex {
            self.usages[id] = Usage {
                is_in_simplex: true,
                last_needed: self.solves,
            };
            simplex.add_row(id, &self.rows[id]);
        }
    }

    /// Puts the rows that `point` violates most into `simplex`, and returns their number.
    pub fn activate_violated(&mut self, point: &[f64], simplex: &mut Simplex) -> usize {
        let mut violated = Vec::new();
        for &id in &self.live_ids {
            if self.usages[id].is_in_simplex {
                continue;
            }
            let row = &self.rows[id];
            self.work += 4 + row.terms.len() as u64;
            let violation = row.violation(point) / row.largest as f64;
            if violation > MIN_VIOLATION {
                violated.push((violation, id));
            }
        }

        violated.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        violated.truncate(BASE_ROWS_PER_ROUND + point.len());
        for &(_, id) in &violated {
            self.activate(id, simplex);
        }
        violated.len()
    }

    /// Adds a row that every wanted solution satisfies, and puts it into `simplex`.
    pub fn add_cut(&mut self, cut: Constraint, simplex: &mut Simplex) {
        let id = self.rows.len();
        self.rows.push(cut);
        self.usages.push(Usage::default());
        self.live_ids.push(id);
        self.activate(id, simplex);
    }

    /// Takes the idle rows out of `simplex`, if there are enough of them. They may come back.
    pub fn retire_idle(&mut self, simplex: &mut Simplex) {
        let now = self.solves;
        let row_count = simplex.row_statuses().len();
        let idle_count = simplex
            .row_statuses()
            .filter(|row| self.usages[row.id].is_idle(now))
            .count();
        if idle_count * ROWS_PER_IDLE_ROW <= row_count {
            return;
        }

        simplex.remove_rows(|id| {
            let is_idle = self.usages[id].is_idle(now);
            self.usages[id].is_in_simplex = !is_idle;
            is_idle
        });
    }

    /// Drops the cuts that have not bound in the last `solves` solves, and stops checking them.
    pub fn drop_idle_cuts(&mut self, solves: u32, simplex: &mut Simplex) {
        simplex.remove_rows(|id| {
            let is_dropped = self.is_cut(id) && self.usages[id].last_needed + solves <= self.solves;
            self.usages[id].is_in_simplex = !is_dropped;
            is_dropped
        });
        self.live_ids
            .retain(|&id| id < self.first_cut || self.usages[id].is_in_simplex);
    }
}
