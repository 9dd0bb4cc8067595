//! Sparse Gaussian elimination that picks each pivot to make little fill.
//!
//! Columns hold the values and rows only the pattern, so the few long rows of limits and floors
//! are never searched. Rows and columns wait in buckets by length; an entry there is checked when
//! it is taken, which spares removing it when the length changes.

/// A pivot is at least this share of the largest value in its column.
const THRESHOLD: f64 = 0.05;
const SINGULAR: f64 = 1e-11;
const NEGLIGIBLE: f64 = 1e-14;
/// Longer rows and columns share the last bucket.
const BUCKETS: usize = 24;
/// How many rows and columns are compared for one pivot.
const CANDIDATES: usize = 3;

#[derive(Clone, Copy)]
pub struct Pivot {
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

/// What is left of the matrix. It is kept between factorisations for its allocations.
#[derive(Default)]
pub struct Elimination {
    columns: Vec<Vec<(u32, f64)>>,
    /// May still name columns that are eliminated, which are empty.
    rows: Vec<Vec<u32>>,
    row_lengths: Vec<usize>,
    column_buckets: [Vec<u32>; BUCKETS],
    row_buckets: [Vec<u32>; BUCKETS],
    scattered: Vec<f64>,
    pub work: u64,
}

fn bucket(length: usize) -> usize {
    length.min(BUCKETS - 1)
}

impl Elimination {
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.rows.resize_with(rows.max(self.rows.len()), Vec::new);
        self.columns
            .resize_with(columns.max(self.columns.len()), Vec::new);
        self.columns.iter_mut().for_each(Vec::clear);
        self.rows
            .iter_mut()
            .chain(&mut self.row_buckets)
            .chain(&mut self.column_buckets)
            .for_each(Vec::clear);
        self.scattered.resize(rows, 0.0);
    }

    pub fn insert(&mut self, row: u32, column: usize, value: f64) {
        self.columns[column].push((row, value));
        self.rows[row as usize].push(column as u32);
    }

    /// Ends the insertions.
    pub fn start(&mut self) {
        self.row_lengths.clear();
        self.row_lengths.extend(self.rows.iter().map(Vec::len));
        for (row, &length) in self.row_lengths.iter().enumerate() {
            self.row_buckets[bucket(length)].push(row as u32);
        }
        for (column, entries) in self.columns.iter().enumerate() {
            self.column_buckets[bucket(entries.len())].push(column as u32);
        }
    }

    /// The next pivot, or `None` if the rest is singular.
    pub fn choose(&mut self) -> Option<Pivot> {
        let mut best: Option<(usize, Pivot)> = None;
        let mut compared = 0;
        for length in 1..BUCKETS {
            for by_row in [false, true] {
                let mut place = if by_row {
                    self.row_buckets[length].len()
                } else {
                    self.column_buckets[length].len()
                };
                while place > 0 {
                    place -= 1;
                    let waiting = if by_row {
                        &mut self.row_buckets[length]
                    } else {
                        &mut self.column_buckets[length]
                    };
                    let line = waiting[place] as usize;
                    if bucket(if by_row {
                        self.row_lengths[line]
                    } else {
                        self.columns[line].len()
                    }) != length
                    {
                        waiting.swap_remove(place);
                        continue;
                    }
                    if by_row {
                        self.rows[line].iter().for_each(|&column| {
                            self.compare(column as usize, Some(line), &mut best)
                        });
                    } else {
                        self.compare(line, None, &mut best);
                    }
                    compared += 1;
                    if best.is_some_and(|(fill, _)| {
                        compared >= CANDIDATES || fill <= (length - 1) * (length - 1)
                    }) {
                        return best.map(|(_, pivot)| pivot);
                    }
                }
            }
        }
        best.map(|(_, pivot)| pivot)
    }

    fn compare(&self, column: usize, only_row: Option<usize>, best: &mut Option<(usize, Pivot)>) {
        let entries = &self.columns[column];
        let least = (THRESHOLD
            * entries
                .iter()
                .fold(0.0, |most, entry| entry.1.abs().max(most)))
        .max(SINGULAR);
        for &(row, value) in entries {
            let row = row as usize;
            if value.abs() >= least && only_row.is_none_or(|only| only == row) {
                let fill = (self.row_lengths[row] - 1) * (entries.len() - 1);
                if best.is_none_or(|(other, _)| fill < other) {
                    *best = Some((fill, Pivot { row, column, value }));
                }
            }
        }
    }

    /// Removes the pivot's row and column. The column over the pivot goes to `multipliers`, and
    /// `upper` is given the column and value of each other entry of the row.
    pub fn eliminate(
        &mut self,
        pivot: Pivot,
        multipliers: &mut Vec<(u32, f64)>,
        mut upper: impl FnMut(u32, f64),
    ) {
        multipliers.clear();
        let others = self.columns[pivot.column]
            .drain(..)
            .filter(|entry| entry.0 as usize != pivot.row);
        multipliers.extend(others.map(|(row, value)| (row, value / pivot.value)));
        let pattern = std::mem::take(&mut self.rows[pivot.row]);
        for &column in &pattern {
            let entries = &mut self.columns[column as usize];
            let Some(place) = entries
                .iter()
                .position(|entry| entry.0 as usize == pivot.row)
            else {
                continue;
            };
            let (_, value) = entries.swap_remove(place);
            self.work += 10 + 3 * (entries.len() + multipliers.len()) as u64;
            if value.abs() > NEGLIGIBLE {
                upper(column, value);
                multipliers
                    .iter()
                    .for_each(|&(row, factor)| self.scattered[row as usize] = factor * value);
                for entry in entries.iter_mut() {
                    entry.1 -= std::mem::take(&mut self.scattered[entry.0 as usize]);
                }
                for &(row, _) in multipliers.iter() {
                    let fill = std::mem::take(&mut self.scattered[row as usize]);
                    if fill.abs() > NEGLIGIBLE {
                        entries.push((row, -fill));
                        self.rows[row as usize].push(column);
                        self.row_lengths[row as usize] += 1;
                    }
                }
            }
            self.column_buckets[bucket(entries.len())].push(column);
        }
        self.rows[pivot.row] = pattern;
        self.row_lengths[pivot.row] = 0;
        for &(row, _) in multipliers.iter() {
            self.row_lengths[row as usize] -= 1;
            if self.row_lengths[row as usize] < BUCKETS - 1
                || self.row_buckets[BUCKETS - 1].last() != Some(&row)
            {
                self.row_buckets[bucket(self.row_lengths[row as usize])].push(row);
            }
        }
    }
}
