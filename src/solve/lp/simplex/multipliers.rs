//! The multipliers of rows that the simplex suggests, from which callers derive bounds and cuts.

use super::state::Simplex;

/// A smaller multiplier of a scaled row is taken for rounding error.
const MIN_MULTIPLIER: f64 = 1e-11;

/// The caller's id of a row, and what to multiply that row by.
pub type Multiplier = (usize, f64);

impl Simplex {
    /// The dual values: the multipliers that give the objective as a bound.
    pub fn duals(&self) -> Vec<Multiplier> {
        let reduced_costs = &self.vertex.reduced_cost[self.first_row_var()..];
        let shifts = &self.vertex.cost[self.first_row_var()..];
        let rows = self.row_statuses().zip(reduced_costs.iter().zip(shifts));
        self.unscale(rows.map(
            |(row, (reduced_cost, shift))| {
                if row.binds { reduced_cost - shift } else { 0.0 }
            },
        ))
    }

    /// Once the rows were found infeasible, the Farkas ray: the multipliers under which they add up
    /// to a contradiction.
    pub fn farkas_ray(&self) -> Vec<Multiplier> {
        let sign = self.scratch.sign;
        self.unscale(self.scratch.inverse_row.iter().map(|value| value * sign))
    }

    /// The multipliers under which the rows add up to an expression for `column` in the nonbasic
    /// variables. There are none unless `column` is basic.
    pub fn tableau_row(&mut self, column: usize) -> Vec<Multiplier> {
        if self.is_stale {
            self.refactor();
        }

        let mut inverse_row = vec![0.0; self.rows.len()];
        if self.vertex.is_basic(column) {
            inverse_row[self.vertex.position[column] as usize] = 1.0;
            self.factor.solve_transposed(&mut inverse_row);
        }
        self.work += 2 * inverse_row.len() as u64;
        self.unscale(inverse_row.into_iter())
    }

    /// Turns a multiplier for each scaled row into those of the caller's rows that are not zero.
    fn unscale(&self, multipliers: impl Iterator<Item = f64>) -> Vec<Multiplier> {
        self.rows
            .iter()
            .zip(multipliers)
            .filter(|(_, multiplier)| multiplier.abs() > MIN_MULTIPLIER)
            .map(|(row, multiplier)| (row.id, multiplier * row.scale))
            .collect()
    }
}
