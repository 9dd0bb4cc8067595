//! Two ways to return to an earlier basis.
//!
//! A [`Basis`] is small and lasts, so every open node of a tree keeps one for a warm start. A
//! [`Checkpoint`] is a full copy that needs no factoring, for the short trials of strong branching.

use super::refactor::SOME_POSITION;
use super::state::{NONBASIC, Simplex, Vertex};

/// Every trial pays for the updates in its checkpoint, so more than these are factored away first.
const MAX_CHECKPOINT_UPDATES: usize = 10;

/// A basis in a form that outlasts changes to the set of rows.
pub struct Basis {
    columns: Vec<BasicColumn>,
    /// Sorted by id.
    rows: Vec<BindingRow>,
}

struct BasicColumn {
    column: u32,
    edge_weight: f32,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct BindingRow {
    id: u32,
    is_at_upper: bool,
}

impl Basis {
    /// The rows that must be in the simplex before this basis is restored.
    pub fn row_ids(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|row| row.id as usize)
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of_val(&self.columns[..]) + size_of_val(&self.rows[..])
    }
}

/// A state to come back to exactly, as long as no row is added and nothing is factored afresh.
#[derive(Default)]
pub struct Checkpoint {
    vertex: Vertex,
    /// How many updates the factors had.
    updates: usize,
}

impl Simplex {
    /// The current basis, for [`Simplex::restore`].
    pub fn basis(&self) -> Basis {
        let mut columns = Vec::new();
        for column in self.basic_columns() {
            let edge_weight = self.vertex.edge_weight[column] as f32;
            columns.push(BasicColumn {
                column: column as u32,
                edge_weight,
            });
        }

        let mut rows = Vec::new();
        for (row, var) in self.row_statuses().zip(self.first_row_var()..) {
            if row.binds {
                let is_at_upper = self.vertex.value[var] == self.upper[var];
                rows.push(BindingRow {
                    id: row.id as u32,
                    is_at_upper,
                });
            }
        }
        rows.sort_unstable();
        Basis { columns, rows }
    }

    /// Stops keeping the factors up to date, because they are about to be replaced.
    pub fn invalidate(&mut self) {
        self.is_stale = true;
    }

    /// Returns to `basis`. It is factored when the simplex next needs it.
    pub fn restore(&mut self, basis: &Basis) {
        self.reset_to_slack_basis();

        for &BasicColumn {
            column,
            edge_weight,
        } in &basis.columns
        {
            self.vertex.position[column as usize] = SOME_POSITION;
            self.vertex.edge_weight[column as usize] = edge_weight.into();
        }

        for (row, var) in self.rows.iter().zip(self.first_row_var()..) {
            let id = row.id as u32;
            let Ok(index) = basis.rows.binary_search_by_key(&id, |binding| binding.id) else {
                continue;
            };
            let side = if basis.rows[index].is_at_upper {
                self.upper[var]
            } else {
                self.lower[var]
            };
            self.vertex.position[var] = NONBASIC;
            self.vertex.value[var] = side;
        }
    }

    /// Saves the state for [`Simplex::roll_back`].
    pub fn save(&mut self, checkpoint: &mut Checkpoint) {
        if self.is_stale || self.factor.update_count() > MAX_CHECKPOINT_UPDATES {
            self.refactor();
        }
        self.apply_pending_moves();

        checkpoint.vertex.copy_from(&self.vertex);
        checkpoint.updates = self.factor.update_count();
    }

    /// Returns to `checkpoint`, and frees the columns that have been fixed since.
    pub fn roll_back(
        &mut self,
        checkpoint: &Checkpoint,
        fixed_columns: impl Iterator<Item = usize>,
    ) {
        for column in fixed_columns {
            self.lower[column] = 0.0;
            self.upper[column] = 1.0;
        }
        self.vertex.copy_from(&checkpoint.vertex);
        self.factor.truncate_updates(checkpoint.updates);
        self.work += self.var_count() as u64;
    }
}
