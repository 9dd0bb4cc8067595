//! Splits a table that is too wide for the page into narrower ones.

use super::table::{Row, Table};

/// The most columns of one kind that stand side by side on a page, however narrow they are.
const MAX_ALIKE_COLUMNS: usize = 6;

impl Table {
    /// Splits it into the fewest tables that all pass `fits`.
    ///
    /// Each has the key columns and about as many of the others. If no split fits, each table has
    /// one column beside the keys.
    pub fn split(&self, fits: impl Fn(&Table) -> bool) -> Vec<Table> {
        let value_columns = self.value_column_count();
        let mut count = if self.alike {
            value_columns.div_ceil(MAX_ALIKE_COLUMNS).max(1)
        } else {
            1
        };

        loop {
            let mut parts: Vec<_> = (0..count).map(|index| self.part(index, count)).collect();
            let is_finest_split = count >= value_columns;
            if is_finest_split || parts.iter().all(&fits) {
                parts.retain(|part| !part.rows.is_empty());
                return parts;
            }
            count += 1;
        }
    }

    /// How many columns follow the keys.
    fn value_column_count(&self) -> usize {
        self.columns.len().saturating_sub(self.keys)
    }

    /// The part at `index` of an even split into `count` parts.
    fn part(&self, index: usize, count: usize) -> Table {
        let value_columns = self.value_column_count();
        let start = self.keys + (value_columns * index).div_ceil(count);
        let end = self.keys + (value_columns * (index + 1)).div_ceil(count);
        let kept: Vec<_> = (0..self.keys).chain(start..end).collect();

        let part = self.with_columns(&kept);
        if self.alike {
            part.without_blank_rows()
        } else {
            part
        }
    }

    /// Drops the rows that have only their keys, and the headings that then stand over nothing.
    fn without_blank_rows(mut self) -> Table {
        // Going upwards, the row that was kept last is the one just below the current row.
        let mut kept: Vec<Row> = Vec::new();
        for row in self.rows.into_iter().rev() {
            let is_needed = if row.is_heading() {
                kept.last().is_some_and(|below| !below.is_heading())
            } else {
                let mut values = row.cells().iter().skip(self.keys);
                values.any(|cell| !cell.text.is_empty())
            };
            if is_needed {
                kept.push(row);
            }
        }

        kept.reverse();
        self.rows = kept;
        self
    }
}
