//! Sparse Gaussian elimination by Markowitz's rule, with threshold pivoting.
//!
//! A pivot in a row of `r` entries and a column of `c` makes at most `(r - 1) * (c - 1)` new
//! entries, called fill. The rule takes the pivot for which that is least, among those that are
//! large enough to be stable.
//!
//! Columns hold the values and rows only the pattern, so the few long rows of limits and floors
//! are never searched. Rows and columns wait in buckets by length. One that changes its length is
//! added to its new bucket, and removed from the old one only when a search meets it there.

use super::sparse::Entry;

/// A pivot is at least this share of the largest value in its column.
const PIVOT_THRESHOLD: f64 = 0.05;
/// If no larger pivot is left, the matrix counts as singular.
const MIN_PIVOT: f64 = 1e-11;
/// Smaller entries are dropped.
const DROP_TOLERANCE: f64 = 1e-14;
const BUCKET_COUNT: usize = 24;
/// All rows or columns of this length or more share a bucket.
const LAST_BUCKET: usize = BUCKET_COUNT - 1;
/// The search for a pivot settles for the best in so many rows and columns.
const MAX_LINES_SEARCHED: usize = 3;

/// The entry that one step of the elimination divides by.
#[derive(Clone, Copy)]
pub struct Pivot {
    pub row: usize,
    pub column: usize,
    pub value: f64,
}

/// The two kinds of line in a matrix.
#[derive(Clone, Copy)]
enum Line {
    Column,
    Row,
}

/// The search for one pivot.
struct PivotSearch {
    best: Option<Pivot>,
    /// The most fill that `best` can make.
    best_fill: usize,
    lines_searched: usize,
}

impl PivotSearch {
    /// Whether to settle for the best so far, when no line shorter than `length` is left to search.
    fn is_done(&self, length: usize) -> bool {
        let is_unbeatable = self.best_fill <= (length - 1) * (length - 1);
        self.best.is_some() && (self.lines_searched >= MAX_LINES_SEARCHED || is_unbeatable)
    }
}

/// The part of the matrix that is still to be eliminated. It is kept between factorisations for
/// its allocations.
#[derive(Default)]
pub struct Elimination {
    columns: Vec<Vec<Entry>>,
    /// The columns of each row. Eliminated columns, which are empty, are not taken out.
    rows: Vec<Vec<u32>>,
    /// How many entries each row really has left.
    row_lengths: Vec<usize>,
    column_buckets: [Vec<u32>; BUCKET_COUNT],
    row_buckets: [Vec<u32>; BUCKET_COUNT],
    /// By row, what is being subtracted from one column. It is all zero between uses.
    scattered: Vec<f64>,
    pub work: u64,
}

fn bucket_for(length: usize) -> usize {
    length.min(LAST_BUCKET)
}

impl Elimination {
    /// Starts on an empty matrix of this size.
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.rows.resize_with(rows.max(self.rows.len()), Vec::new);
        self.columns
            .resize_with(columns.max(self.columns.len()), Vec::new);
        self.scattered.resize(rows, 0.0);

        for column in &mut self.columns {
            column.clear();
        }
        for row in &mut self.rows {
            row.clear();
        }
        for bucket in self.row_buckets.iter_mut().chain(&mut self.column_buckets) {
            bucket.clear();
        }
    }

    pub fn insert(&mut self, row: u32, column: usize, value: f64) {
        self.columns[column].push((row, value));
        self.rows[row as usize].push(column as u32);
    }

    /// Sorts the rows and columns by length, once all entries are inserted.
    pub fn fill_buckets(&mut self) {
        self.row_lengths.clear();
        self.row_lengths.extend(self.rows.iter().map(Vec::len));
        for (row, &length) in self.row_lengths.iter().enumerate() {
            self.row_buckets[bucket_for(length)].push(row as u32);
        }
        for (column, entries) in self.columns.iter().enumerate() {
            self.column_buckets[bucket_for(entries.len())].push(column as u32);
        }
    }

    /// Searches the shortest columns and rows for the next pivot. `None` if the rest is singular.
    pub fn choose_pivot(&mut self) -> Option<Pivot> {
        let mut search = PivotSearch {
            best: None,
            best_fill: usize::MAX,
            lines_searched: 0,
        };
        for length in 1..BUCKET_COUNT {
            for kind in [Line::Column, Line::Row] {
                for place in (0..self.bucket(kind, length).len()).rev() {
                    let line = self.bucket(kind, length)[place] as usize;
                    let has_moved = bucket_for(self.length(kind, line)) != length;
                    if has_moved {
                        self.bucket(kind, length).swap_remove(place);
                        continue;
                    }

                    self.search_line(kind, line, &mut search);
                    if search.is_done(length) {
                        return search.best;
                    }
                }
            }
        }
        search.best
    }

    fn bucket(&mut self, kind: Line, length: usize) -> &mut Vec<u32> {
        match kind {
            Line::Column => &mut self.column_buckets[length],
            Line::Row => &mut self.row_buckets[length],
        }
    }

    fn length(&self, kind: Line, line: usize) -> usize {
        match kind {
            Line::Column => self.columns[line].len(),
            Line::Row => self.row_lengths[line],
        }
    }

    fn search_line(&self, kind: Line, line: usize, search: &mut PivotSearch) {
        match kind {
            Line::Column => self.search_column(line, None, search),
            Line::Row => {
                for &column in &self.rows[line] {
                    self.search_column(column as usize, Some(line), search);
                }
            }
        }
        search.lines_searched += 1;
    }

    /// Considers each entry of `column` as a pivot, or just the one in `only_row`.
    fn search_column(&self, column: usize, only_row: Option<usize>, search: &mut PivotSearch) {
        let entries = &self.columns[column];
        let largest = entries
            .iter()
            .fold(0.0, |most, &(_, value)| value.abs().max(most));
        let min_size = (PIVOT_THRESHOLD * largest).max(MIN_PIVOT);

        for &(row, value) in entries {
            let row = row as usize;
            if value.abs() >= min_size && only_row.is_none_or(|only| only == row) {
                let fill = (self.row_lengths[row] - 1) * (entries.len() - 1);
                if fill < search.best_fill {
                    search.best = Some(Pivot { row, column, value });
                    search.best_fill = fill;
                }
            }
        }
    }

    /// Removes the pivot's row and column, and subtracts their product from the rest.
    ///
    /// `multipliers` is set to the other entries of the column, divided by the pivot.
    /// `on_row_entry` is called with the column and value of each other entry of the row.
    pub fn eliminate(
        &mut self,
        pivot: Pivot,
        multipliers: &mut Vec<Entry>,
        mut on_row_entry: impl FnMut(u32, f64),
    ) {
        multipliers.clear();
        for (row, value) in self.columns[pivot.column].drain(..) {
            if row as usize != pivot.row {
                multipliers.push((row, value / pivot.value));
            }
        }

        // Update each column that has an entry in the pivot's row.
        let pivot_row = std::mem::take(&mut self.rows[pivot.row]);
        for &column in &pivot_row {
            let entries = &mut self.columns[column as usize];
            let Some(place) = entries
                .iter()
                .position(|&(row, _)| row as usize == pivot.row)
            else {
                continue;
            };
            let (_, value) = entries.swap_remove(place);
            self.work += 10 + 3 * (entries.len() + multipliers.len()) as u64;

            if value.abs() > DROP_TOLERANCE {
                on_row_entry(column, value);
                self.subtract_from_column(column, value, multipliers);
            }
            let length = self.columns[column as usize].len();
            self.column_buckets[bucket_for(length)].push(column);
        }
        self.rows[pivot.row] = pivot_row;
        self.row_lengths[pivot.row] = 0;

        for &(row, _) in multipliers.iter() {
            self.shorten_row(row);
        }
    }

    /// Subtracts `factor` times `multipliers` from `column`.
    fn subtract_from_column(&mut self, column: u32, factor: f64, multipliers: &[Entry]) {
        for &(row, multiplier) in multipliers {
            self.scattered[row as usize] = multiplier * factor;
        }

        let entries = &mut self.columns[column as usize];
        for (row, value) in entries.iter_mut() {
            *value -= std::mem::take(&mut self.scattered[*row as usize]);
        }

        // What no entry has taken is fill.
        for &(row, _) in multipliers {
            let fill = std::mem::take(&mut self.scattered[row as usize]);
            if fill.abs() > DROP_TOLERANCE {
                entries.push((row, -fill));
                self.rows[row as usize].push(column);
                self.row_lengths[row as usize] += 1;
            }
        }
    }

    /// Records that `row` has lost its entry in the pivot's column.
    fn shorten_row(&mut self, row: u32) {
        self.row_lengths[row as usize] -= 1;
        let bucket = bucket_for(self.row_lengths[row as usize]);

        // A long row is shortened by almost every pivot, and would crowd the last bucket.
        let is_listed = bucket == LAST_BUCKET && self.row_buckets[bucket].last() == Some(&row);
        if !is_listed {
            self.row_buckets[bucket].push(row);
        }
    }
}
