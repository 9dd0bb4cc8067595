//! Reads a table that has one record a row.

use std::collections::HashMap;

use super::super::input_file::MAX_MISTAKES;
use super::grid::Row;
use super::header::{Column, Meaning};
use super::table::Table;
use crate::catalog::{Catalog, Id, Key, Kind, Mistake, Mistakes, Step};

impl<'a> Table<'a> {
    /// Runs `read` on each row, which puts a record in `catalog` and gives its id. Then places the
    /// catalog's own complaints about those records in their cells.
    pub fn each_record(
        &'a self,
        catalog: &mut Catalog,
        kind: Kind,
        mut read: impl FnMut(&'a Row, &mut Catalog) -> Result<Id, Mistake>,
    ) -> Result<(), Mistakes> {
        let (mut rows, mut mistakes) = (HashMap::<Id, &Row>::new(), Vec::new());
        let filled = |row: &'a Row| row.cells.iter().map(|cell| (cell.under, &cell.text));
        for &row in &self.rows {
            match read(row, catalog).map(|id| (*rows.entry(id.clone()).or_insert(row), id)) {
                Err(mistake) => mistakes.push(mistake),
                Ok((first, _)) if filled(first).eq(filled(row)) => {}
                Ok((first, id)) => {
                    let message =
                        format!("`{id}` is already given on line {}", first.cells[0].line);
                    mistakes.push(self.wrong(row, message));
                }
            }
            if mistakes.len() == MAX_MISTAKES {
                break;
            }
        }
        let place = |mistake: Mistake| {
            let Some(Key { id, .. }) = mistake.record.as_ref().filter(|key| key.kind == kind)
            else {
                return mistake;
            };
            let Some(&row) = rows.get(id) else {
                return mistake;
            };
            let is_blamed = |c: &&Column| matches!(c.meaning, Meaning::Field(f) if mistake.path.first() == Some(&Step::key(f)));
            match self
                .columns
                .iter()
                .find(is_blamed)
                .and_then(|column| self.entry(row, column))
            {
                Some(entry) => entry.blame(mistake),
                None => mistake.placed(self.grid.place(row, &row.cells[0])),
            }
        };
        mistakes.extend(catalog.mistakes().into_iter().take(MAX_MISTAKES).map(place));
        mistakes.sort_by_key(|mistake| {
            mistake
                .place
                .as_ref()
                .map_or(usize::MAX, |place| place.line)
        });
        Mistakes::check(mistakes)
    }
}
