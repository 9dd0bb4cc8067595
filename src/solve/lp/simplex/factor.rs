//! The inverse of a basis, as a sparse LU factorisation with updates in product form.
//!
//! The basis is factored as `L D U`. Each pivot or added row since then appends one update (an eta
//! matrix), so a trial can be undone by truncating them. A basic variable takes the position of the
//! row that it was eliminated on, so both solves work in place on one vector.

use super::markowitz::Elimination;
use super::sparse::{Entry, ZERO_TOLERANCE, dot, subtract};
use crate::solve::lists::Lists;

/// A factorisation cannot be interrupted, so one that would take more work is given up.
const MAX_ELIMINATION_WORK: u64 = 60_000_000;
/// After more updates the basis is factored afresh, however sparse they are.
const MAX_UPDATES: usize = 150;
/// Factoring afresh takes about as long as so many passes over the factors.
const PASSES_PER_REBUILD: usize = 120;

/// One step of a triangular solve: `vector[to] -= factor * vector[from]`.
#[derive(Clone, Copy)]
struct Step {
    from: u32,
    to: u32,
    factor: f64,
}

impl Step {
    fn transposed(&self) -> Step {
        Step {
            from: self.to,
            to: self.from,
            factor: self.factor,
        }
    }
}

/// A triangular matrix with a unit diagonal, stored as the steps that solve with it.
#[derive(Default)]
struct Triangle {
    /// For each element of the vector, where multiples of it are subtracted.
    targets: Lists<Entry>,
    /// The elements that have targets, in the order to take them.
    order: Vec<u32>,
}

impl Triangle {
    /// Becomes the matrix of `size` rows whose `steps` are taken in the `order` of their sources.
    fn set(
        &mut self,
        size: usize,
        steps: impl Iterator<Item = Step> + Clone,
        order: impl Iterator<Item = u32>,
    ) {
        let by_source = steps.map(|step| (step.from as usize, (step.to, step.factor)));
        self.targets.regroup(size, by_source);

        self.order.clear();
        self.order
            .extend(order.filter(|&from| !self.targets[from as usize].is_empty()));
    }

    /// Solves in place, and returns the work.
    fn solve(&self, vector: &mut [f64]) -> usize {
        let mut work = self.order.len();
        for &from in &self.order {
            let value = vector[from as usize];
            if value.abs() > ZERO_TOLERANCE {
                let targets = &self.targets[from as usize];
                subtract(vector, value, targets);
                work += 8 + targets.len();
            }
        }
        work
    }
}

/// A change to the basis since it was factored. Its entries are stored apart.
#[derive(Clone, Copy)]
enum Update {
    /// The column at `position` was replaced. `inverse` is 1 over the pivot element, and the
    /// entries are the rest of the pivot column.
    Pivot { position: usize, inverse: f64 },
    /// A row was added, with its own variable basic at `position`. The entries are its coefficients
    /// of the other basic variables.
    Row { position: usize },
}

/// Solves linear systems with the current basis.
#[derive(Default)]
pub struct Factor {
    lower: Triangle,
    lower_transposed: Triangle,
    upper: Triangle,
    upper_transposed: Triangle,
    inverse_diagonal: Vec<f64>,
    updates: Vec<Update>,
    /// One list for each update.
    update_entries: Lists<Entry>,
    elimination: Elimination,
    pub work: u64,
}

impl Factor {
    /// Factors the basis made of `columns` and of the variables of the rows that `is_row_basic`
    /// marks. Returns the position of each of `columns`, or `None` if the basis is singular or too
    /// dense.
    pub fn rebuild(&mut self, columns: &[&[Entry]], is_row_basic: &[bool]) -> Option<Vec<u32>> {
        let size = is_row_basic.len();
        let entry_count: usize = columns.iter().map(|column| column.len()).sum();
        let mut lower = Vec::with_capacity(entry_count);
        let mut upper = Vec::with_capacity(entry_count);
        self.truncate_updates(0);

        // The variable of a row has a single entry of -1, so those rows are pivoted on first and
        // need no elimination.
        self.inverse_diagonal.clear();
        self.inverse_diagonal.resize(size, -1.0);
        let mut order: Vec<u32> = (0..size as u32)
            .filter(|&row| is_row_basic[row as usize])
            .collect();
        self.load(columns, is_row_basic, &mut upper);

        // Each further pivot gives one column of L and one row of U.
        let mut positions = vec![0; columns.len()];
        let mut multipliers = Vec::new();
        for _ in columns {
            let pivot = match self.elimination.choose_pivot() {
                Some(pivot) if self.elimination.work < MAX_ELIMINATION_WORK => pivot,
                _ => {
                    self.work += std::mem::take(&mut self.elimination.work);
                    return None;
                }
            };

            let row = pivot.row as u32;
            self.elimination
                .eliminate(pivot, &mut multipliers, |column, value| {
                    upper.push(Step {
                        from: row,
                        to: column,
                        factor: value / pivot.value,
                    });
                });
            lower.extend(multipliers.iter().map(|&(to, factor)| Step {
                from: row,
                to,
                factor,
            }));
            self.inverse_diagonal[pivot.row] = 1.0 / pivot.value;
            positions[pivot.column] = row;
            order.push(row);
        }

        // The steps of U were aimed at columns, whose positions are only known now.
        for step in &mut upper {
            step.to = positions[step.to as usize];
        }
        self.set_triangles(&lower, &upper, &order);
        self.work += std::mem::take(&mut self.elimination.work);
        Some(positions)
    }

    /// Gives the entries in binding rows to the elimination. The others go straight into `upper`.
    fn load(&mut self, columns: &[&[Entry]], is_row_basic: &[bool], upper: &mut Vec<Step>) {
        self.elimination.reset(is_row_basic.len(), columns.len());
        for (column, &entries) in columns.iter().enumerate() {
            for &(row, value) in entries {
                if is_row_basic[row as usize] {
                    upper.push(Step {
                        from: row,
                        to: column as u32,
                        factor: -value,
                    });
                } else {
                    self.elimination.insert(row, column, value);
                }
            }
        }
        self.elimination.fill_buckets();
    }

    /// Stores L and U and their transposes. `lower` and `upper` both step from a pivot to later
    /// ones, and `order` lists the pivots' rows.
    fn set_triangles(&mut self, lower: &[Step], upper: &[Step], order: &[u32]) {
        let size = self.inverse_diagonal.len();
        let forwards = order.iter().copied();
        let backwards = order.iter().rev().copied();

        self.lower
            .set(size, lower.iter().copied(), forwards.clone());
        self.lower_transposed
            .set(size, lower.iter().map(Step::transposed), backwards.clone());
        self.upper
            .set(size, upper.iter().map(Step::transposed), backwards);
        self.upper_transposed
            .set(size, upper.iter().copied(), forwards);
        self.work += 20 * (lower.len() + upper.len() + 2 * size) as u64;
    }

    /// FTRAN: multiplies the basis inverse by `vector`, in place. It comes indexed by row, and
    /// leaves indexed by position.
    pub fn solve(&mut self, vector: &mut [f64]) {
        let mut work = self.lower.solve(vector);
        self.divide_by_diagonal(vector);
        work += self.upper.solve(vector);

        for (update, entries) in self.updates.iter().zip(self.update_entries.iter()) {
            match *update {
                Update::Pivot { position, inverse } => {
                    vector[position] *= inverse;
                    let value = vector[position];
                    if value.abs() > ZERO_TOLERANCE {
                        subtract(vector, value, entries);
                        work += entries.len();
                    }
                }
                Update::Row { position } => {
                    vector[position] = dot(vector, entries) - vector[position];
                }
            }
        }
        self.work += work as u64;
    }

    /// BTRAN: multiplies `vector` by the basis inverse, in place. It comes indexed by position, and
    /// leaves indexed by row.
    pub fn solve_transposed(&mut self, vector: &mut [f64]) {
        for (update, entries) in self.updates.iter().zip(self.update_entries.iter()).rev() {
            match *update {
                Update::Pivot { position, inverse } => {
                    vector[position] = (vector[position] - dot(vector, entries)) * inverse;
                }
                Update::Row { position } => {
                    vector[position] = -vector[position];
                    let value = vector[position];
                    if value.abs() > ZERO_TOLERANCE {
                        subtract(vector, value, entries);
                    }
                }
            }
        }
        let mut work = self.update_entries.total() / 2;

        work += self.upper_transposed.solve(vector);
        self.divide_by_diagonal(vector);
        work += self.lower_transposed.solve(vector);
        self.work += work as u64;
    }

    fn divide_by_diagonal(&self, vector: &mut [f64]) {
        for (value, inverse) in vector.iter_mut().zip(&self.inverse_diagonal) {
            *value *= inverse;
        }
    }

    /// Records a pivot: the tableau `column`, which holds `element` at `position`, enters there.
    pub fn replace_column(&mut self, position: usize, element: f64, column: &[Entry]) {
        self.updates.push(Update::Pivot {
            position,
            inverse: 1.0 / element,
        });
        let others = column
            .iter()
            .filter(|&&(other, _)| other as usize != position);
        self.update_entries.push(others.copied());
    }

    /// Records a new last row, given by its coefficients at the positions of the basic variables.
    pub fn add_row(&mut self, position: usize, entries: impl Iterator<Item = Entry>) {
        self.updates.push(Update::Row { position });
        self.update_entries.push(entries);
    }

    pub fn update_count(&self) -> usize {
        self.updates.len()
    }

    /// Forgets all but the first `count` updates.
    pub fn truncate_updates(&mut self, count: usize) {
        self.updates.truncate(count);
        self.update_entries.truncate(count);
    }

    /// Whether the updates now cost more than factoring again would.
    pub fn needs_rebuild(&self) -> bool {
        let factor_entries =
            self.lower.targets.total() + self.upper.targets.total() + self.inverse_diagonal.len();
        let spent_on_updates = self.updates.len() * self.update_entries.total();
        self.updates.len() > MAX_UPDATES || spent_on_updates > PASSES_PER_REBUILD * factor_entries
    }
}
