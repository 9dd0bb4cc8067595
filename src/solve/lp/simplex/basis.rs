//! Factoring the basis afresh, and returning to an earlier one.

use super::factor::subtract;
use super::state::{Basic, NONBASIC, Simplex, Vertex};

/// A basis in a form that outlasts changes to the set of rows.
pub struct Basis {
    /// The basic columns, with their pricing weights.
    columns: Vec<(u32, f32)>,
    /// The ids of the rows that bind, in order, and whether at the upper side.
    rows: Vec<(u32, bool)>,
}

impl Basis {
    /// The rows that must be present to restore it.
    pub fn row_ids(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.0 as usize)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.columns[..]) + size_of_val(&self.rows[..])
    }
}

/// A state to come back to exactly, as long as no row is added and nothing is factored afresh.
#[derive(Default)]
pub struct Checkpoint {
    vertex: Vertex,
    updates: usize,
}

impl Vertex {
    fn copy_from(&mut self, other: &Vertex) {
        self.basics.clone_from(&other.basics);
        self.position.clone_from(&other.position);
        self.value.clone_from(&other.value);
        self.direction.clone_from(&other.direction);
        self.cost.clone_from(&other.cost);
        self.reduced.clone_from(&other.reduced);
        self.weight.clone_from(&other.weight);
        self.objective = other.objective;
    }
}

impl Simplex {
    pub fn basis(&self) -> Basis {
        let Vertex {
            position,
            weight,
            value,
            ..
        } = &self.vertex;
        let first = self.columns.len();
        let basic = (0..first).filter(|&column| position[column] != NONBASIC);
        let binding = self.rows().zip(first..).filter(|((_, binds), _)| *binds);
        let mut rows: Vec<_> = binding
            .map(|((id, _), var)| (id as u32, value[var] == self.upper[var]))
            .collect();
        rows.sort_unstable();
        Basis {
            columns: basic
                .map(|column| (column as u32, weight[column] as f32))
                .collect(),
            rows,
        }
    }

    /// Spares the upkeep of the factors, which are about to be replaced.
    pub fn invalidate(&mut self) {
        self.stale = true;
    }

    pub fn restore(&mut self, basis: &Basis) {
        self.clear_basis();
        let vertex = &mut self.vertex;
        for &(column, weight) in &basis.columns {
            vertex.position[column as usize] = 0;
            vertex.weight[column as usize] = weight.into();
        }
        for (line, var) in self.lines.iter().zip(self.columns.len()..) {
            if let Ok(found) = basis
                .rows
                .binary_search_by_key(&(line.id as u32), |row| row.0)
            {
                vertex.position[var] = NONBASIC;
                vertex.value[var] = if basis.rows[found].1 {
                    self.upper[var]
                } else {
                    self.lower[var]
                };
            }
        }
    }

    /// Goes back to the basis in which no row binds.
    fn clear_basis(&mut self) {
        let first = self.columns.len();
        self.vertex.position[..first].fill(NONBASIC);
        self.vertex.position[first..].fill(0);
        self.vertex.cost[..first].copy_from_slice(&self.perturbed);
        self.vertex.cost[first..].fill(0.0);
        self.stale = true;
    }

    /// Saves the state for [`Simplex::roll_back`].
    pub fn save(&mut self, checkpoint: &mut Checkpoint) {
        if self.stale || self.factor.updates() > 10 {
            self.refactor();
        }
        self.absorb_moves();
        checkpoint.vertex.copy_from(&self.vertex);
        checkpoint.updates = self.factor.updates();
    }

    /// Undoes a trial, in which the free columns `fixed` were fixed.
    pub fn roll_back(&mut self, checkpoint: &Checkpoint, fixed: impl Iterator<Item = usize>) {
        fixed.for_each(|column| (self.lower[column], self.upper[column]) = (0.0, 1.0));
        self.vertex.copy_from(&checkpoint.vertex);
        self.factor.truncate(checkpoint.updates);
        self.work += self.lower.len() as u64;
    }

    /// Factors the basis, and computes all values from the rows again.
    pub(super) fn refactor(&mut self) {
        self.stale = true;
        while !self.factor_basis() {
            self.clear_basis();
            self.vertex.weight.fill(1.0);
        }
        self.compute_duals();
        self.compute_values();
        self.stale = false;
        self.work += 12 * self.lower.len() as u64;
    }

    fn factor_basis(&mut self) -> bool {
        let first = self.columns.len();
        let Vertex {
            position, basics, ..
        } = &mut self.vertex;
        let basic: Vec<usize> = (0..first)
            .filter(|&column| position[column] != NONBASIC)
            .collect();
        let loose: Vec<bool> = position[first..]
            .iter()
            .map(|&position| position != NONBASIC)
            .collect();
        let columns: Vec<_> = basic
            .iter()
            .map(|&column| &self.columns[column][..])
            .collect();
        let Some(positions) = self.factor.rebuild(&columns, &loose) else {
            return false;
        };
        let entry = |var: usize| Basic {
            var: var as u32,
            value: 0.0,
            lower: self.lower[var],
            upper: self.upper[var],
        };
        basics.clear();
        basics.extend((first..position.len()).map(entry));
        basic
            .iter()
            .zip(positions)
            .for_each(|(&column, place)| basics[place as usize] = entry(column));
        basics
            .iter()
            .zip(0..)
            .for_each(|(basic, place)| position[basic.var as usize] = place);
        true
    }

    fn compute_duals(&mut self) {
        let first = self.columns.len();
        let Vertex {
            basics,
            cost,
            reduced,
            ..
        } = &mut self.vertex;
        let mut duals: Vec<f64> = basics
            .iter()
            .map(|basic| cost[basic.var as usize])
            .collect();
        self.factor.solve_transposed(&mut duals);
        reduced.copy_from_slice(cost);
        for (row, &dual) in duals.iter().enumerate().filter(|(_, dual)| **dual != 0.0) {
            self.work += self.lines[row].add_to(reduced, -dual) as u64;
            reduced[first + row] += dual;
        }
        for var in 0..self.lower.len() {
            if self.vertex.position[var] != NONBASIC {
                (self.vertex.reduced[var], self.vertex.direction[var]) = (0.0, 0.0);
            } else if var < first {
                self.seat(var);
            } else {
                // A row may lack its other side, so rounding error is shifted into its cost.
                self.vertex.direction[var] = self.direction_from(var, self.vertex.value[var]);
                if self.vertex.reduced[var] * self.vertex.direction[var] < 0.0 {
                    self.vertex.cost[var] -= std::mem::take(&mut self.vertex.reduced[var]);
                }
            }
        }
    }

    fn compute_values(&mut self) {
        let Vertex {
            position,
            value,
            cost,
            basics,
            objective,
            ..
        } = &mut self.vertex;
        self.moved.fill(0.0);
        *objective = 0.0;
        for var in (0..value.len()).filter(|&var| position[var] == NONBASIC && value[var] != 0.0) {
            *objective += cost[var] * value[var];
            match self.columns.get(var) {
                Some(column) => self.work += subtract(&mut self.moved, value[var], column) as u64,
                None => self.moved[var - self.columns.len()] += value[var],
            }
        }
        self.factor.solve(&mut self.moved);
        for (basic, solved) in basics.iter_mut().zip(&mut self.moved) {
            basic.value = std::mem::take(solved);
            *objective += cost[basic.var as usize] * basic.value;
        }
        self.has_moved = false;
    }
}
