//! The state of the simplex, and the changes that a caller makes to it between solves.

use super::factor::{Factor, subtract};
use crate::solve::program::Constraint;

/// The position of a variable that is not basic.
pub const NONBASIC: u32 = u32::MAX;

/// Why [`Simplex::iterate`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Optimal,
    /// [`Simplex::ray`] should show that no point keeps the rows.
    Infeasible,
    /// The objective passed the limit.
    Exceeded,
    /// The pivots allowed are used up.
    Paused,
}

/// A row, divided by its largest coefficient.
pub struct Line {
    /// What the caller knows the row by.
    pub(super) id: usize,
    pub(super) scale: f64,
    pub(super) entries: Vec<(u32, f64)>,
    /// The same coefficients from the first entry to the last, if few of those are zero.
    pub(super) dense: Vec<f64>,
}

impl Line {
    /// Adds `factor` times the row to `sum`, and returns the work.
    pub(super) fn add_to(&self, sum: &mut [f64], factor: f64) -> usize {
        if self.dense.is_empty() {
            return 8 + subtract(sum, -factor, &self.entries);
        }
        let from = self.entries[0].0 as usize;
        sum[from..]
            .iter_mut()
            .zip(&self.dense)
            .for_each(|(sum, value)| *sum += factor * value);
        self.dense.len() / 4
    }
}

/// A basic variable.
#[derive(Clone, Copy)]
pub struct Basic {
    pub(super) var: u32,
    pub(super) value: f64,
    pub(super) lower: f64,
    pub(super) upper: f64,
}

/// All that a pivot changes, but for the factors.
#[derive(Default)]
pub struct Vertex {
    /// By position.
    pub(super) basics: Vec<Basic>,
    /// The rest is by variable.
    pub(super) position: Vec<u32>,
    /// The bound that a nonbasic variable sits at.
    pub(super) value: Vec<f64>,
    /// The way a nonbasic variable can move: 1, -1, or 0 if it is fixed or basic.
    pub(super) direction: Vec<f64>,
    pub(super) cost: Vec<f64>,
    pub(super) reduced: Vec<f64>,
    /// The squared norm of a basic variable's row of the inverse, for steepest-edge pricing.
    pub(super) weight: Vec<f64>,
    pub(super) objective: f64,
}

/// A variable that could enter the basis.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub(super) var: u32,
    /// The size of its entry in the pivot row.
    pub(super) size: f64,
    /// The dual step at which its reduced cost reaches zero.
    pub(super) ratio: f64,
}

/// Vectors that live for one pivot.
#[derive(Default)]
pub struct Scratch {
    /// The leaving variable's row of the basis inverse.
    pub inverse_row: Vec<f64>,
    /// 1 if the leaving variable lies above its upper bound, -1 if below its lower.
    pub sign: f64,
    pub(super) pivot_row: Vec<f64>,
    pub(super) column: Vec<f64>,
    pub(super) column_entries: Vec<(u32, f64)>,
    pub(super) indices: Vec<u32>,
    pub(super) candidates: Vec<Candidate>,
}

pub struct Simplex {
    pub(super) columns: Vec<Vec<(u32, f64)>>,
    pub(super) lines: Vec<Line>,
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    pub(super) perturbed: Vec<f64>,
    /// How far the perturbation can move the objective.
    pub(super) noise: f64,
    pub(super) dual_tolerance: f64,
    pub(super) vertex: Vertex,
    pub(super) factor: Factor,
    /// The factors, positions and basic values are out of date.
    pub(super) stale: bool,
    /// By row, what moves of nonbasic variables add to the right-hand side.
    pub(super) moved: Vec<f64>,
    pub(super) has_moved: bool,
    pub(super) scratch: Scratch,
    pub(super) work: u64,
}

impl Simplex {
    /// Minimises the sum of `weights` under no rows yet.
    pub fn new(weights: &[i64]) -> Simplex {
        let count = weights.len();
        let largest = weights
            .iter()
            .fold(1.0, |most, &weight| (weight as f64).abs().max(most));
        let nudge = (0.02 / count.max(200) as f64).max(1e-11 * largest);
        let mut random = fastrand::Rng::with_seed(0);
        let perturbed: Vec<f64> = weights
            .iter()
            .map(|&weight| weight as f64 + nudge * (0.5 + random.f64()))
            .collect();
        let vertex = Vertex {
            position: vec![NONBASIC; count],
            value: vec![0.0; count],
            direction: vec![1.0; count],
            cost: perturbed.clone(),
            reduced: perturbed.clone(),
            weight: vec![1.0; count],
            ..Vertex::default()
        };
        Simplex {
            columns: vec![Vec::new(); count],
            lines: Vec::new(),
            lower: vec![0.0; count],
            upper: vec![1.0; count],
            perturbed,
            noise: 1.5 * nudge * count as f64,
            dual_tolerance: (nudge * 1e-4).max(1e-14 * largest),
            vertex,
            factor: Factor::default(),
            stale: true,
            moved: Vec::new(),
            has_moved: false,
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
    pub fn noise(&self) -> f64 {
        self.noise
    }

    /// The id of each row, and whether it binds: its variable is not basic.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (usize, bool)> {
        let positions = &self.vertex.position[self.columns.len()..];
        self.lines
            .iter()
            .zip(positions)
            .map(|(line, &position)| (line.id, position == NONBASIC))
    }

    /// Writes the value of each column.
    pub fn read_point(&self, point: &mut [f64]) {
        point.copy_from_slice(&self.vertex.value[..self.columns.len()]);
        for basic in &self.vertex.basics {
            if let Some(value) = point.get_mut(basic.var as usize) {
                *value = basic.value;
            }
        }
    }

    /// The multiplier of each row that has one, by id.
    pub fn duals(&self) -> Vec<(usize, f64)> {
        let rows = self.columns.len()..;
        let (reduced, cost) = (&self.vertex.reduced[rows.clone()], &self.vertex.cost[rows]);
        let duals = self.rows().zip(reduced.iter().zip(cost));
        self.unscaled(
            duals.map(|((_, binds), (reduced, cost))| if binds { reduced - cost } else { 0.0 }),
        )
    }

    /// After [`Ending::Infeasible`], the multipliers of the rows that contradict each other.
    pub fn ray(&self) -> Vec<(usize, f64)> {
        self.unscaled(
            self.scratch
                .inverse_row
                .iter()
                .map(|value| value * self.scratch.sign),
        )
    }

    /// The multipliers of the rows whose sum expresses the basic `column` in nonbasic variables.
    pub fn tableau_row(&mut self, column: usize) -> Vec<(usize, f64)> {
        if self.stale {
            self.refactor();
        }
        let mut row = vec![0.0; self.lines.len()];
        if let Some(unit) = row.get_mut(self.vertex.position[column] as usize) {
            *unit = 1.0;
            self.factor.solve_transposed(&mut row);
        }
        self.work += 2 * row.len() as u64;
        self.unscaled(row.into_iter())
    }

    pub(super) fn unscaled(&self, multipliers: impl Iterator<Item = f64>) -> Vec<(usize, f64)> {
        let used = self
            .lines
            .iter()
            .zip(multipliers)
            .filter(|(_, value)| value.abs() > 1e-11);
        used.map(|(line, value)| (line.id, value * line.scale))
            .collect()
    }

    /// Fixes `column` to a value, or frees it.
    pub fn fix(&mut self, column: usize, value: Option<bool>) {
        let (lower, upper) = value.map_or((0.0, 1.0), |value| (f64::from(value), f64::from(value)));
        (self.lower[column], self.upper[column]) = (lower, upper);
        match self.vertex.position[column] {
            NONBASIC => self.seat(column),
            _ if self.stale => {}
            position => {
                let basic = &mut self.vertex.basics[position as usize];
                (basic.lower, basic.upper) = (lower, upper);
            }
        }
    }

    /// Puts a nonbasic variable at the bound that its reduced cost favours.
    pub(super) fn seat(&mut self, var: usize) {
        let (lower, upper, reduced) = (self.lower[var], self.upper[var], self.vertex.reduced[var]);
        let at_upper = if reduced.abs() <= self.dual_tolerance {
            self.vertex.value[var] == upper
        } else {
            reduced < 0.0
        };
        self.move_to(var, if at_upper { upper } else { lower });
    }

    pub(super) fn move_to(&mut self, var: usize, bound: f64) {
        let step = bound - std::mem::replace(&mut self.vertex.value[var], bound);
        self.vertex.direction[var] = self.direction_from(var, bound);
        if step != 0.0 && !self.stale {
            self.vertex.objective += step * self.vertex.reduced[var];
            self.has_moved = true;
            match self.columns.get(var) {
                Some(column) => self.work += subtract(&mut self.moved, step, column) as u64,
                None => self.moved[var - self.columns.len()] += step,
            }
        }
    }

    pub(super) fn direction_from(&self, var: usize, bound: f64) -> f64 {
        f64::from(bound < self.upper[var]) - f64::from(bound > self.lower[var])
    }

    /// Brings the basic values up to date with the moves of nonbasic variables.
    pub(super) fn absorb_moves(&mut self) {
        if std::mem::take(&mut self.has_moved) {
            self.factor.solve(&mut self.moved);
            for (basic, change) in self.vertex.basics.iter_mut().zip(&mut self.moved) {
                basic.value += std::mem::take(change);
            }
        }
    }

    /// Adds a row that does not bind yet.
    pub fn add_row(&mut self, id: usize, row: &Constraint) {
        let (index, scale) = (self.lines.len(), 1.0 / row.largest as f64);
        let entries: Vec<(u32, f64)> = row
            .terms
            .iter()
            .map(|&(var, a)| (var.0, a as f64 * scale))
            .collect();
        let (has_lower, has_upper) = row.closed_sides();
        let lower = if has_lower {
            row.least as f64 * scale
        } else {
            f64::NEG_INFINITY
        };
        let upper = if has_upper {
            row.most as f64 * scale
        } else {
            f64::INFINITY
        };
        self.stale |= self.factor.is_worn();
        if !self.stale {
            self.absorb_moves();
            let Vertex {
                basics,
                position,
                value,
                ..
            } = &mut self.vertex;
            let placed = entries
                .iter()
                .map(|&(column, a)| (position[column as usize], a));
            self.factor
                .extend(index, placed.filter(|entry| entry.0 != NONBASIC));
            let at = |column: usize| {
                basics
                    .get(position[column] as usize)
                    .map_or(value[column], |basic| basic.value)
            };
            let activity = entries
                .iter()
                .map(|&(column, a)| a * at(column as usize))
                .sum();
            basics.push(Basic {
                var: position.len() as u32,
                value: activity,
                lower,
                upper,
            });
        }
        self.lower.push(lower);
        self.upper.push(upper);
        self.moved.push(0.0);
        let Vertex {
            position,
            value,
            direction,
            cost,
            reduced,
            weight,
            ..
        } = &mut self.vertex;
        position.push(index as u32);
        weight.push(1.0);
        [value, direction, cost, reduced]
            .into_iter()
            .for_each(|values| values.push(0.0));
        entries
            .iter()
            .for_each(|&(column, a)| self.columns[column as usize].push((index as u32, a)));
        self.work += 100 + 20 * entries.len() as u64;
        self.lines.push(Line {
            id,
            scale,
            dense: densely(&entries),
            entries,
        });
    }

    /// Removes the rows that do not bind and that `unwanted` accepts.
    pub fn remove_rows(&mut self, mut unwanted: impl FnMut(usize) -> bool) {
        let kept: Vec<bool> = self
            .rows()
            .map(|(id, binds)| binds || !unwanted(id))
            .collect();
        if !kept.contains(&false) {
            return;
        }
        let first = self.columns.len();
        let Vertex {
            position,
            value,
            direction,
            cost,
            reduced,
            weight,
            ..
        } = &mut self.vertex;
        for values in [
            value,
            direction,
            cost,
            reduced,
            weight,
            &mut self.lower,
            &mut self.upper,
        ] {
            retain_marked(values, first, &kept);
        }
        retain_marked(position, first, &kept);
        retain_marked(&mut self.lines, 0, &kept);
        self.moved.truncate(self.lines.len());
        self.columns.iter_mut().for_each(Vec::clear);
        for (index, line) in self.lines.iter().enumerate() {
            line.entries
                .iter()
                .for_each(|&(column, a)| self.columns[column as usize].push((index as u32, a)));
            self.work += 20 + 3 * line.entries.len() as u64;
        }
        self.stale = true;
    }
}

/// Keeps the `first` items, and those after them that are marked.
fn retain_marked<T>(items: &mut Vec<T>, first: usize, marks: &[bool]) {
    let mut marks = std::iter::repeat_n(&true, first).chain(marks);
    items.retain(|_| marks.next() == Some(&true));
}

fn densely(entries: &[(u32, f64)]) -> Vec<f64> {
    let [(first, _), .., (last, _)] = *entries else {
        return Vec::new();
    };
    let span = (last - first) as usize + 1;
    if entries.len() < 16 || span > 3 * entries.len() {
        return Vec::new();
    }
    let mut dense = vec![0.0; span];
    entries
        .iter()
        .for_each(|&(column, a)| dense[(column - first) as usize] = a);
    dense
}
