//! Adding rows to the simplex and removing them, while keeping its basis.

use super::scaled_row::ScaledRow;
use super::state::{Basic, NONBASIC, Simplex};
use crate::solve::constraint::Constraint;

/// A row of the simplex as the caller sees it.
#[derive(Clone, Copy)]
pub struct RowStatus {
    pub id: usize,
    /// The row's variable is not basic, so the point lies on one of its sides.
    pub binds: bool,
}

impl Simplex {
    pub fn row_statuses(&self) -> impl ExactSizeIterator<Item = RowStatus> {
        let positions = &self.vertex.position[self.first_row_var()..];
        let rows = self.rows.iter().zip(positions);
        rows.map(|(row, &position)| RowStatus {
            id: row.id,
            binds: position == NONBASIC,
        })
    }

    /// Adds a row that does not bind yet. The caller knows it by `id` from now on.
    pub fn add_row(&mut self, id: usize, constraint: &Constraint) {
        let index = self.rows.len();
        let row = ScaledRow::new(id, constraint);
        let closed = constraint.closed_sides();
        let lower = if closed.lower {
            constraint.least as f64 * row.scale
        } else {
            f64::NEG_INFINITY
        };
        let upper = if closed.upper {
            constraint.most as f64 * row.scale
        } else {
            f64::INFINITY
        };

        self.is_stale |= self.factor.needs_rebuild();
        if !self.is_stale {
            self.extend_basis(&row, lower, upper);
        }

        // The row's variable is basic at the last position, and costs nothing.
        self.lower.push(lower);
        self.upper.push(upper);
        self.vertex.position.push(index as u32);
        self.vertex.value.push(0.0);
        self.vertex.direction.push(0.0);
        self.vertex.cost.push(0.0);
        self.vertex.reduced_cost.push(0.0);
        self.vertex.edge_weight.push(1.0);

        self.pending_moves.push(0.0);
        row.add_to_columns(index, &mut self.columns);
        self.work += 100 + 20 * row.entries.len() as u64;
        self.rows.push(row);
    }

    /// Extends the factors and the basic values by a `row` that is about to be added.
    fn extend_basis(&mut self, row: &ScaledRow, lower: f64, upper: f64) {
        self.apply_pending_moves();

        let basic_entries = row
            .entries
            .iter()
            .map(|&(column, coefficient)| (self.vertex.position[column as usize], coefficient))
            .filter(|&(position, _)| position != NONBASIC);
        self.factor.add_row(self.rows.len(), basic_entries);

        let activity = row
            .entries
            .iter()
            .map(|&(column, coefficient)| coefficient * self.current_value(column as usize))
            .sum();
        let var = self.var_count() as u32;
        self.vertex.basics.push(Basic {
            var,
            value: activity,
            lower,
            upper,
        });
    }

    fn current_value(&self, var: usize) -> f64 {
        match self.vertex.position[var] {
            NONBASIC => self.vertex.value[var],
            position => self.vertex.basics[position as usize].value,
        }
    }

    /// Asks `should_remove` about the id of each row that does not bind, and removes those that it
    /// agrees to.
    pub fn remove_rows(&mut self, mut should_remove: impl FnMut(usize) -> bool) {
        let is_kept: Vec<bool> = self
            .row_statuses()
            .map(|row| row.binds || !should_remove(row.id))
            .collect();
        if !is_kept.contains(&false) {
            return;
        }

        // Drop the rows and their variables.
        let first_row_var = self.first_row_var();
        for by_var in [
            &mut self.vertex.value,
            &mut self.vertex.direction,
            &mut self.vertex.cost,
            &mut self.vertex.reduced_cost,
            &mut self.vertex.edge_weight,
            &mut self.lower,
            &mut self.upper,
        ] {
            retain_marked(by_var, first_row_var, &is_kept);
        }
        retain_marked(&mut self.vertex.position, first_row_var, &is_kept);
        retain_marked(&mut self.rows, 0, &is_kept);
        self.pending_moves.truncate(self.rows.len());

        // The rows that are left have new indices, so the columns are listed anew.
        for column in &mut self.columns {
            column.clear();
        }
        for (index, row) in self.rows.iter().enumerate() {
            row.add_to_columns(index, &mut self.columns);
            self.work += 20 + 3 * row.entries.len() as u64;
        }
        self.is_stale = true;
    }
}

/// Keeps the first `unmarked` items, and of those after them the ones whose mark is true.
fn retain_marked<T>(items: &mut Vec<T>, unmarked: usize, marks: &[bool]) {
    let mut marks = std::iter::repeat_n(&true, unmarked).chain(marks);
    items.retain(|_| marks.next() == Some(&true));
}
