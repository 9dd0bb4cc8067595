//! Refactorisation: factors the basis afresh and computes all values from the rows again, which
//! clears the rounding error that the updates have gathered.

use super::sparse::Entry;
use super::state::{Basic, NONBASIC, Simplex};

/// Marks a variable as basic until factoring gives it its real position.
pub const SOME_POSITION: u32 = 0;

impl Simplex {
    /// Brings everything up to date with the set of basic variables.
    pub(super) fn refactor(&mut self) {
        self.is_stale = true;
        // If the basis cannot be factored, start over from the slack basis, which always can.
        while self.factor_basis().is_none() {
            self.reset_to_slack_basis();
            self.vertex.edge_weight.fill(1.0);
        }

        self.compute_reduced_costs();
        self.restore_dual_feasibility();
        self.compute_basic_values();
        self.is_stale = false;
        self.work += 12 * self.var_count() as u64;
    }

    /// Goes back to the basis in which no row binds, and undoes all shifts of costs.
    pub(super) fn reset_to_slack_basis(&mut self) {
        let first_row_var = self.first_row_var();
        self.vertex.position[..first_row_var].fill(NONBASIC);
        self.vertex.position[first_row_var..].fill(SOME_POSITION);
        self.vertex.cost[..first_row_var].copy_from_slice(&self.perturbed_costs);
        self.vertex.cost[first_row_var..].fill(0.0);
        self.is_stale = true;
    }

    pub(super) fn basic_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(|&column| self.vertex.is_basic(column))
    }

    /// Factors the basis and gives each basic variable its position. `None` if that fails.
    fn factor_basis(&mut self) -> Option<()> {
        let basic_columns: Vec<usize> = self.basic_columns().collect();
        let entries: Vec<&[Entry]> = basic_columns
            .iter()
            .map(|&column| &self.columns[column][..])
            .collect();
        let is_row_basic: Vec<bool> = self.row_statuses().map(|row| !row.binds).collect();
        let positions = self.factor.rebuild(&entries, &is_row_basic)?;

        // Each row's variable starts at the row's position. Where the row binds, a column takes it.
        self.vertex.basics.clear();
        for var in self.first_row_var()..self.var_count() {
            self.vertex.basics.push(self.new_basic(var));
        }
        for (&column, position) in basic_columns.iter().zip(positions) {
            self.vertex.basics[position as usize] = self.new_basic(column);
        }

        for (basic, position) in self.vertex.basics.iter().zip(0..) {
            self.vertex.position[basic.var as usize] = position;
        }
        Some(())
    }

    /// `var` as a basic variable whose value is still to be computed.
    fn new_basic(&self, var: usize) -> Basic {
        Basic {
            var: var as u32,
            value: 0.0,
            lower: self.lower[var],
            upper: self.upper[var],
        }
    }

    /// Solves for the dual values, and takes that multiple of each row off the costs.
    fn compute_reduced_costs(&mut self) {
        let first_row_var = self.first_row_var();
        let vertex = &mut self.vertex;
        let mut duals: Vec<f64> = vertex
            .basics
            .iter()
            .map(|basic| vertex.cost[basic.var as usize])
            .collect();
        self.factor.solve_transposed(&mut duals);

        vertex.reduced_cost.copy_from_slice(&vertex.cost);
        for (row, &dual) in duals.iter().enumerate() {
            if dual != 0.0 {
                self.work += self.rows[row].add_to(&mut vertex.reduced_cost, -dual);
                vertex.reduced_cost[first_row_var + row] += dual;
            }
        }
    }

    /// Makes every reduced cost agree with the bound that its variable sits at.
    fn restore_dual_feasibility(&mut self) {
        for var in 0..self.var_count() {
            if self.vertex.is_basic(var) {
                self.vertex.reduced_cost[var] = 0.0;
                self.vertex.direction[var] = 0.0;
            } else if var < self.first_row_var() {
                self.move_to_best_bound(var);
            } else {
                // A row may have no other side to move to, so its cost is shifted instead.
                self.vertex.direction[var] = self.direction_from(var, self.vertex.value[var]);
                if self.vertex.is_dual_infeasible(var) {
                    self.vertex.shift_cost(var);
                }
            }
        }
    }

    /// Computes the basic values and the objective, as if each nonbasic variable had just moved to
    /// its bound from zero.
    fn compute_basic_values(&mut self) {
        self.pending_moves.fill(0.0);
        let mut objective = 0.0;
        for var in 0..self.var_count() {
            let value = self.vertex.value[var];
            if !self.vertex.is_basic(var) && value != 0.0 {
                objective += self.vertex.cost[var] * value;
                self.add_pending_move(var, value);
            }
        }

        self.factor.solve(&mut self.pending_moves);
        for (basic, solved) in self.vertex.basics.iter_mut().zip(&mut self.pending_moves) {
            basic.value = std::mem::take(solved);
            objective += self.vertex.cost[basic.var as usize] * basic.value;
        }
        self.has_pending_moves = false;
        self.vertex.objective = objective;
    }
}
