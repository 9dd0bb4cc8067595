//! The state of the simplex, and how it follows a change of a variable's bounds.

use super::factor::Factor;
use super::scaled_row::ScaledRow;
use super::sparse::{Entry, subtract};

/// The position of a variable that is not basic.
pub const NONBASIC: u32 = u32::MAX;

/// The perturbations of all costs add up to about this, which is far less than one level.
const TOTAL_PERTURBATION: f64 = 0.02;
/// Fewer columns are each perturbed as little as this many would be.
const MIN_PERTURBED_COLUMNS: usize = 200;
/// A perturbation below this share of the largest cost would be lost in rounding.
const MIN_RELATIVE_PERTURBATION: f64 = 1e-11;
/// The dual tolerance is this share of one perturbation, or of the largest cost if that is more.
const TOLERANCE_PER_PERTURBATION: f64 = 1e-4;
const MIN_RELATIVE_TOLERANCE: f64 = 1e-14;

/// A basic variable. Its bounds are copied here, so that pricing reads one array.
#[derive(Clone, Copy)]
pub struct Basic {
    pub var: u32,
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
}

/// The current basic solution: all that a pivot changes, but for the factors.
///
/// `basics` is indexed by position, and the other vectors by variable.
#[derive(Default)]
pub struct Vertex {
    pub basics: Vec<Basic>,
    /// A variable's position in the basis, or [`NONBASIC`].
    pub position: Vec<u32>,
    /// The bound that a nonbasic variable sits at.
    pub value: Vec<f64>,
    /// The way a nonbasic variable can move: 1, -1, or 0 if it is fixed or basic.
    pub direction: Vec<f64>,
    /// The perturbed cost, with any shift that made up for rounding error.
    pub cost: Vec<f64>,
    pub reduced_cost: Vec<f64>,
    /// The squared norm of a basic variable's row of the inverse, for steepest-edge pricing.
    pub edge_weight: Vec<f64>,
    pub objective: f64,
}

impl Vertex {
    pub fn is_basic(&self, var: usize) -> bool {
        self.position[var] != NONBASIC
    }

    /// Whether moving the nonbasic `var` would lower the objective, as only rounding error allows.
    pub fn is_dual_infeasible(&self, var: usize) -> bool {
        self.reduced_cost[var] * self.direction[var] < 0.0
    }

    /// Cost shifting: changes the cost of `var` so that its reduced cost is zero. Returns the
    /// amount taken off.
    pub fn shift_cost(&mut self, var: usize) -> f64 {
        let shift = std::mem::take(&mut self.reduced_cost[var]);
        self.cost[var] -= shift;
        shift
    }

    /// Becomes a copy of `other`, without allocating.
    pub fn copy_from(&mut self, other: &Vertex) {
        self.basics.clone_from(&other.basics);
        self.position.clone_from(&other.position);
        self.value.clone_from(&other.value);
        self.direction.clone_from(&other.direction);
        self.cost.clone_from(&other.cost);
        self.reduced_cost.clone_from(&other.reduced_cost);
        self.edge_weight.clone_from(&other.edge_weight);
        self.objective = other.objective;
    }
}

/// A variable that could enter the basis.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub var: u32,
    /// The absolute value of its entry in the pivot row.
    pub size: f64,
    /// The dual step at which its reduced cost reaches zero.
    pub ratio: f64,
}

/// What the steps of one pivot hand to each other. It is kept between pivots for its allocations.
#[derive(Default)]
pub struct Scratch {
    /// The leaving variable's row of the basis inverse.
    pub inverse_row: Vec<f64>,
    /// 1 if the leaving variable lies above its upper bound, -1 if below its lower.
    pub sign: f64,
    /// The leaving variable's row of the tableau, by variable.
    pub pivot_row: Vec<f64>,
    /// The entering variable's column of the tableau, by position.
    pub pivot_column: Vec<f64>,
    /// The entries of `pivot_column` that are not zero.
    pub pivot_column_entries: Vec<Entry>,
    pub indices: Vec<u32>,
    pub candidates: Vec<Candidate>,
}

/// A linear program, with the basis that it was last solved to.
pub struct Simplex {
    /// The matrix by column. `rows` holds the same entries by row.
    pub(super) columns: Vec<Vec<Entry>>,
    pub(super) rows: Vec<ScaledRow>,
    /// The bounds of each variable: the columns, and then those of the rows.
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    /// The cost of each column before any shift.
    pub(super) perturbed_costs: Vec<f64>,
    perturbation_error: f64,
    /// A smaller reduced cost counts as zero.
    pub(super) dual_tolerance: f64,
    pub(super) vertex: Vertex,
    pub(super) factor: Factor,
    /// The factors, positions and basic values are out of date. Until they are computed again, a
    /// position only tells whether a variable is basic.
    pub(super) is_stale: bool,
    /// By row, what the moves of nonbasic variables add to the right-hand side. They are gathered
    /// here so that one solve brings the basic values up to date with all of them.
    pub(super) pending_moves: Vec<f64>,
    pub(super) has_pending_moves: bool,
    pub(super) scratch: Scratch,
    pub(super) work: u64,
}

impl Simplex {
    /// Minimises the sum with these `weights`, under no rows yet.
    pub fn new(weights: &[i64]) -> Simplex {
        let count = weights.len();
        let largest = weights
            .iter()
            .fold(1.0, |most, &weight| (weight as f64).abs().max(most));

        // Equal costs make many pivots gain nothing, so each is raised by a tiny random amount.
        let perturbation = (TOTAL_PERTURBATION / count.max(MIN_PERTURBED_COLUMNS) as f64)
            .max(MIN_RELATIVE_PERTURBATION * largest);
        let mut random = fastrand::Rng::with_seed(0);
        let perturbed_costs: Vec<f64> = weights
            .iter()
            .map(|&weight| weight as f64 + perturbation * (0.5 + random.f64()))
            .collect();
        let dual_tolerance =
            (perturbation * TOLERANCE_PER_PERTURBATION).max(MIN_RELATIVE_TOLERANCE * largest);

        let vertex = Vertex {
            position: vec![NONBASIC; count],
            value: vec![0.0; count],
            direction: vec![1.0; count],
            cost: perturbed_costs.clone(),
            reduced_cost: perturbed_costs.clone(),
            edge_weight: vec![1.0; count],
            ..Vertex::default()
        };
        Simplex {
            columns: vec![Vec::new(); count],
            rows: Vec::new(),
            lower: vec![0.0; count],
            upper: vec![1.0; count],
            perturbed_costs,
            perturbation_error: 1.5 * perturbation * count as f64,
            dual_tolerance,
            vertex,
            factor: Factor::default(),
            is_stale: true,
            pending_moves: Vec::new(),
            has_pending_moves: false,
            scratch: Scratch::default(),
            work: 0,
        }
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + std::mem::take(&mut self.factor.work)
    }

    /// The perturbed objective, which never falls while bounds only tighten.
    pub fn objective(&self) -> f64 {
        self.vertex.objective
    }

    /// How far [`Simplex::objective`] may lie above the true one.
    pub fn perturbation_error(&self) -> f64 {
        self.perturbation_error
    }

    /// The variable of the first row. All variables before it are columns.
    pub(super) fn first_row_var(&self) -> usize {
        self.columns.len()
    }

    /// The number of variables: one for each column and one for each row.
    pub(super) fn var_count(&self) -> usize {
        self.lower.len()
    }

    /// Writes the value of each column into `point`.
    pub fn read_point(&self, point: &mut [f64]) {
        point.copy_from_slice(&self.vertex.value[..self.columns.len()]);
        for basic in &self.vertex.basics {
            // The variables of rows lie beyond the end of the point.
            if let Some(value) = point.get_mut(basic.var as usize) {
                *value = basic.value;
            }
        }
    }

    /// Fixes `column` to a value, or frees it if there is none.
    pub fn fix(&mut self, column: usize, value: Option<bool>) {
        let lower = value.map_or(0.0, f64::from);
        let upper = value.map_or(1.0, f64::from);
        self.lower[column] = lower;
        self.upper[column] = upper;

        let position = self.vertex.position[column];
        if position == NONBASIC {
            self.move_to_best_bound(column);
        } else if !self.is_stale {
            let basic = &mut self.vertex.basics[position as usize];
            basic.lower = lower;
            basic.upper = upper;
        }
    }

    /// Puts a nonbasic variable at the bound that its reduced cost favours. If that favours
    /// neither, a variable at its upper bound stays there.
    pub(super) fn move_to_best_bound(&mut self, var: usize) {
        let reduced_cost = self.vertex.reduced_cost[var];
        let prefers_upper = if reduced_cost.abs() <= self.dual_tolerance {
            self.vertex.value[var] == self.upper[var]
        } else {
            reduced_cost < 0.0
        };
        let bound = if prefers_upper {
            self.upper[var]
        } else {
            self.lower[var]
        };
        self.move_to(var, bound);
    }

    /// Puts a nonbasic variable at `bound`. The basic values follow in
    /// [`Simplex::apply_pending_moves`].
    pub(super) fn move_to(&mut self, var: usize, bound: f64) {
        let step = bound - self.vertex.value[var];
        self.vertex.value[var] = bound;
        self.vertex.direction[var] = self.direction_from(var, bound);

        if step != 0.0 && !self.is_stale {
            self.vertex.objective += step * self.vertex.reduced_cost[var];
            self.add_pending_move(var, step);
        }
    }

    /// Adds a move of the nonbasic `var` by `step` to the right-hand side.
    pub(super) fn add_pending_move(&mut self, var: usize, step: f64) {
        self.has_pending_moves = true;
        if let Some(column) = self.columns.get(var) {
            subtract(&mut self.pending_moves, step, column);
            self.work += column.len() as u64;
        } else {
            let row = var - self.first_row_var();
            self.pending_moves[row] += step;
        }
    }

    /// Brings the basic values up to date with the moves of nonbasic variables.
    pub(super) fn apply_pending_moves(&mut self) {
        if !self.has_pending_moves {
            return;
        }
        self.has_pending_moves = false;

        self.factor.solve(&mut self.pending_moves);
        for (basic, change) in self.vertex.basics.iter_mut().zip(&mut self.pending_moves) {
            basic.value += std::mem::take(change);
        }
    }

    /// The way `var` can move from `bound`: 1, -1, or 0 if it is fixed.
    pub(super) fn direction_from(&self, var: usize, bound: f64) -> f64 {
        let can_rise = bound < self.upper[var];
        let can_fall = bound > self.lower[var];
        f64::from(can_rise) - f64::from(can_fall)
    }
}
