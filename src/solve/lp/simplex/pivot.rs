//! The main loop of the dual simplex.
//!
//! One iteration has four steps. Pricing chooses a basic variable that lies beyond a bound, to
//! leave the basis. Its row of the tableau is computed. The ratio test chooses from that row the
//! variable to enter. The pivot exchanges the two, and updates all values and the factors.

use super::bound_flipping::PRIMAL_TOLERANCE;
use super::sparse::{nonzero_indices, reset, subtract};
use super::state::{Basic, NONBASIC, Scratch, Simplex};

/// The pivot element is computed twice, from its row and from its column. If the two differ by this
/// share, the factors should be computed afresh.
const MAX_ACCURATE_ERROR: f64 = 1e-7;
/// If they differ by more than this share, the pivot is not made at all.
const MAX_USABLE_ERROR: f64 = 1e-3;
/// Keeps rounding error from making a steepest-edge weight zero or negative.
const MIN_EDGE_WEIGHT: f64 = 1e-3;

/// Why [`Simplex::iterate`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    Optimal,
    /// [`Simplex::farkas_ray`] should show that no point satisfies the rows.
    Infeasible,
    /// The objective passed the limit.
    ObjectiveLimit,
    /// The pivots allowed are used up.
    PivotLimit,
}

/// Whether a run of pivots may compute the factors afresh.
#[derive(Clone, Copy)]
enum Refactoring {
    Allowed,
    Forbidden,
}

/// The basic variable that pricing chose.
#[derive(Clone, Copy)]
struct Leaving {
    position: usize,
    /// How far it lies above its upper bound, or if negative, below its lower one.
    excess: f64,
}

impl Simplex {
    /// Pivots towards the optimum, at most `max_pivots` times and until the objective passes
    /// `limit`.
    pub fn iterate(&mut self, limit: f64, max_pivots: usize) -> Termination {
        self.run(limit, max_pivots, Refactoring::Allowed)
    }

    /// Like [`Simplex::iterate`], but keeps the factors that a checkpoint relies on.
    pub fn iterate_reversibly(&mut self, limit: f64, max_pivots: usize) -> Termination {
        self.run(limit, max_pivots, Refactoring::Forbidden)
    }

    fn run(&mut self, limit: f64, max_pivots: usize, refactoring: Refactoring) -> Termination {
        if self.is_stale {
            self.refactor();
        }
        self.apply_pending_moves();

        for _ in 0..max_pivots {
            if self.vertex.objective > limit {
                return Termination::ObjectiveLimit;
            }
            let Some(leaving) = self.price() else {
                return Termination::Optimal;
            };
            self.compute_pivot_row(leaving);
            let Some(entering) = self.ratio_test(leaving.excess.abs()) else {
                return Termination::Infeasible;
            };

            let is_accurate = self.pivot(leaving.position, entering);
            match refactoring {
                Refactoring::Allowed if !is_accurate || self.factor.needs_rebuild() => {
                    self.refactor();
                }
                Refactoring::Forbidden if !is_accurate => break,
                _ => {}
            }
        }
        Termination::PivotLimit
    }

    /// Dual steepest-edge pricing: chooses the variable whose squared violation of a bound is the
    /// greatest for its weight. `None` if all lie within their bounds.
    fn price(&mut self) -> Option<Leaving> {
        let mut best = None;
        let mut best_score = 0.0;
        for (position, basic) in self.vertex.basics.iter().enumerate() {
            let above = basic.value - basic.upper;
            let below = basic.lower - basic.value;
            let violation = if above > below { above } else { below };
            if violation > PRIMAL_TOLERANCE {
                let weight = self.vertex.edge_weight[basic.var as usize];
                if violation * violation > best_score * weight {
                    best_score = violation * violation / weight;
                    let excess = if above > below { above } else { -below };
                    best = Some(Leaving { position, excess });
                }
            }
        }

        self.work += self.rows.len() as u64;
        best
    }

    /// Computes the leaving variable's row of the inverse, and from that its row of the tableau.
    fn compute_pivot_row(&mut self, leaving: Leaving) {
        let first_row_var = self.first_row_var();
        let var_count = self.var_count();
        let Scratch {
            inverse_row,
            pivot_row,
            indices,
            sign,
            ..
        } = &mut self.scratch;
        *sign = leaving.excess.signum();

        reset(inverse_row, self.rows.len());
        inverse_row[leaving.position] = 1.0;
        self.factor.solve_transposed(inverse_row);

        reset(pivot_row, var_count);
        let mut squared_norm = 0.0;
        for &row in nonzero_indices(indices, inverse_row) {
            let multiplier = inverse_row[row as usize];
            squared_norm += multiplier * multiplier;
            self.work += self.rows[row as usize].add_to(pivot_row, multiplier);
            pivot_row[first_row_var + row as usize] = -multiplier;
        }

        // The exact weight is at hand, so it replaces the updated one.
        let var = self.vertex.basics[leaving.position].var as usize;
        self.vertex.edge_weight[var] = squared_norm;
    }

    /// Exchanges the basic variable at `position` for `entering`. Returns whether the factors
    /// proved accurate. If they are far off, nothing is exchanged.
    fn pivot(&mut self, position: usize, entering: usize) -> bool {
        self.compute_pivot_column(entering);
        let element = self.scratch.pivot_column[position];
        let element_by_row = self.scratch.pivot_row[entering];
        let error = ((element - element_by_row) / element_by_row).abs();
        if error.is_nan() || error > MAX_USABLE_ERROR {
            return false;
        }
        self.gather_pivot_column();

        // The ratio test tolerates a reduced cost of slightly the wrong sign, which would make the
        // objective fall.
        if self.vertex.is_dual_infeasible(entering) {
            let shift = self.vertex.shift_cost(entering);
            self.vertex.objective -= shift * self.vertex.value[entering];
        }

        // Step until the leaving variable is at its bound and the entering reduced cost is zero.
        let leaving = self.vertex.basics[position];
        let leaving_var = leaving.var as usize;
        let bound = if self.scratch.sign > 0.0 {
            leaving.upper
        } else {
            leaving.lower
        };
        let primal_step = (leaving.value - bound) / element;
        let dual_step = self.vertex.reduced_cost[entering] / element;
        self.vertex.objective += self.vertex.reduced_cost[entering] * primal_step;
        self.update_reduced_costs(dual_step);
        self.update_basics(leaving_var, entering, element, primal_step);

        self.make_basic(
            entering,
            position,
            self.vertex.value[entering] + primal_step,
        );
        self.make_nonbasic(leaving_var, bound, -dual_step);

        let Scratch {
            pivot_row,
            pivot_column,
            pivot_column_entries: entries,
            ..
        } = &self.scratch;
        self.factor.replace_column(position, element, entries);
        self.work +=
            (200 + pivot_row.len() / 2 + 2 * pivot_column.len() + 5 * entries.len()) as u64;
        error < MAX_ACCURATE_ERROR
    }

    /// Computes the entering variable's column of the tableau.
    fn compute_pivot_column(&mut self, entering: usize) {
        let first_row_var = self.first_row_var();
        let column = &mut self.scratch.pivot_column;
        reset(column, self.rows.len());
        match self.columns.get(entering) {
            Some(entries) => subtract(column, -1.0, entries),
            None => column[entering - first_row_var] = -1.0,
        }
        self.factor.solve(column);
    }

    /// Lists the entries of the pivot column that are not zero.
    fn gather_pivot_column(&mut self) {
        let Scratch {
            pivot_column,
            pivot_column_entries: entries,
            indices,
            ..
        } = &mut self.scratch;
        let positions = nonzero_indices(indices, pivot_column);
        entries.clear();
        entries.extend(
            positions
                .iter()
                .map(|&position| (position, pivot_column[position as usize])),
        );
    }

    fn update_reduced_costs(&mut self, dual_step: f64) {
        if dual_step == 0.0 {
            return;
        }
        for (reduced_cost, entry) in self
            .vertex
            .reduced_cost
            .iter_mut()
            .zip(&self.scratch.pivot_row)
        {
            *reduced_cost -= dual_step * entry;
        }
    }

    /// Moves the basic values by `primal_step`, and updates the steepest-edge weights for a pivot
    /// on `element`.
    fn update_basics(&mut self, leaving: usize, entering: usize, element: f64, primal_step: f64) {
        // One more solve gives the product of the leaving row of the inverse with every other row.
        let products = &mut self.scratch.inverse_row;
        self.factor.solve(products);

        let inverse = 1.0 / element;
        let leaving_weight = self.vertex.edge_weight[leaving];
        for &(position, entry) in &self.scratch.pivot_column_entries {
            let basic = &mut self.vertex.basics[position as usize];
            basic.value -= primal_step * entry;

            let ratio = entry * inverse;
            let change = ratio * (ratio * leaving_weight - 2.0 * products[position as usize]);
            let weight = &mut self.vertex.edge_weight[basic.var as usize];
            *weight = (*weight + change).max(MIN_EDGE_WEIGHT);
        }
        self.vertex.edge_weight[entering] =
            (leaving_weight * inverse * inverse).max(MIN_EDGE_WEIGHT);
    }

    fn make_basic(&mut self, var: usize, position: usize, value: f64) {
        self.vertex.basics[position] = Basic {
            var: var as u32,
            value,
            lower: self.lower[var],
            upper: self.upper[var],
        };
        self.vertex.position[var] = position as u32;
        self.vertex.reduced_cost[var] = 0.0;
        self.vertex.direction[var] = 0.0;
    }

    fn make_nonbasic(&mut self, var: usize, bound: f64, reduced_cost: f64) {
        self.vertex.position[var] = NONBASIC;
        self.vertex.value[var] = bound;
        self.vertex.reduced_cost[var] = reduced_cost;
        self.vertex.direction[var] = self.direction_from(var, bound);
    }
}
