//! Reads one cell of a table as text, an id, a list or a number.

use std::fmt::Display;

use super::grid::{Cell, Row, clean_text};
use super::header::Column;
use super::table::Table;
use super::workbook::{DATE_PLACEHOLDER, UNCALCULATED_PLACEHOLDER};
use crate::catalog::{Catalog, Id, Kind, Mistake, Remedy};
use crate::formats::import::names::{NameIndex, id_or_slug};
use crate::formats::import::number::{DecimalMark, WrittenNumber};
use crate::formats::import::wording::shorten;

/// A cell that holds something, with the surroundings that are needed to read it or to point at it.
#[derive(Clone, Copy)]
pub struct TableCell<'a> {
    pub table: &'a Table<'a>,
    pub row: &'a Row,
    pub column: &'a Column,
    pub cell: &'a Cell,
}

impl<'a> TableCell<'a> {
    /// The cell of `row` in `column`, unless it is empty.
    pub fn new(table: &'a Table<'a>, row: &'a Row, column: &'a Column) -> Option<TableCell<'a>> {
        let cell = row.cell_at(column.position)?;
        Some(TableCell {
            table,
            row,
            column,
            cell,
        })
    }

    pub fn text(self) -> &'a str {
        &self.cell.text
    }

    /// Whether it is a lone dash, which removes a value. An empty cell leaves the value as it is.
    pub fn is_dash(self) -> bool {
        matches!(self.text(), "-" | "–" | "—")
    }

    /// Points `mistake` at this cell, and names the column before its message.
    pub fn locate(self, mistake: Mistake) -> Mistake {
        let message = format!("column `{}`: {}", self.column.heading, mistake.message);
        let place = self.table.grid.place(self.row, self.cell);
        Mistake { message, ..mistake }.placed(place)
    }

    /// A mistake that quotes the cell, and goes on with a `complaint` such as "is not a number".
    pub fn mistake(self, complaint: impl Display) -> Mistake {
        let text = shorten(self.text());
        self.locate(Mistake::new(format!("`{text}` {complaint}")))
    }

    /// Sets `field` to the cell's text.
    ///
    /// A field that differs only in its spaces is left alone, so that importing a sheet which was
    /// just exported changes nothing.
    pub fn update_text(self, field: &mut String) {
        if clean_text(field) == self.text() {
            return;
        }
        field.clear();
        if !self.is_dash() {
            field.push_str(self.text());
        }
    }

    /// The cell's text if it is an id, or else an id made from it.
    pub fn id(self) -> Result<Id, Mistake> {
        match id_or_slug(self.text()) {
            Some(id) if !self.is_dash() => Ok(id),
            _ => Err(self.mistake("has no letter or digit to make an id from")),
        }
    }

    /// The items of a list. A dash is the empty list.
    fn list_items(self) -> impl Iterator<Item = &'a str> {
        let list = if self.is_dash() { "" } else { self.text() };
        list.split([',', ';', '|', '\n'])
            .map(str::trim)
            .filter(|item| !item.is_empty())
    }

    /// Each word of the cell as a tag.
    pub fn tags(self) -> Vec<Id> {
        let words = self.list_items().flat_map(str::split_whitespace);
        words.filter_map(id_or_slug).collect()
    }

    /// The records of one kind that the cell lists, by id or by display name.
    pub fn records(
        self,
        catalog: &Catalog,
        kind: Kind,
        names: &NameIndex,
    ) -> Result<Vec<Id>, Mistake> {
        let mut ids = Vec::new();
        for item in self.list_items() {
            if let Some(id) = names.find(catalog, item) {
                ids.push(id);
                continue;
            }

            // An item that is no name may be several ids with spaces between them.
            for word in item.split_whitespace() {
                let Some(id) = names.find(catalog, word) else {
                    return Err(self.locate(catalog.unknown(kind, &shorten(item))));
                };
                ids.push(id);
            }
        }
        Ok(ids)
    }

    /// The cell's number as it is written. [`Self::value_of`] gives its value.
    pub fn number(self) -> Result<WrittenNumber, Mistake> {
        if let Some(stored) = self.cell.number {
            return Ok(WrittenNumber::exact(stored));
        }
        if let Some(number) = WrittenNumber::parse(self.text()) {
            return Ok(number);
        }

        let message = match self.text() {
            DATE_PLACEHOLDER => {
                "the cell is a date or time; write a plain number, such as 3.5 for 3:30"
            }
            UNCALCULATED_PLACEHOLDER => {
                "the cell's formula has no result yet; open the workbook and save it again"
            }
            _ => return Err(self.mistake("is not a number")),
        };
        Err(self.locate(Mistake::new(message)))
    }

    /// The unit beside a `number` of this cell, or else the column's. It may be empty.
    pub fn unit_of(self, number: &'a WrittenNumber) -> &'a str {
        if number.unit.is_empty() {
            &self.column.unit
        } else {
            &number.unit
        }
    }

    /// The value of a `number` of this cell, under the decimal mark that the user chose or that the
    /// sheet implies.
    pub fn value_of(self, number: &WrittenNumber) -> Result<f64, Mistake> {
        if let Some(chosen) = self.table.options.decimal {
            return number.value_with(chosen).ok_or_else(|| {
                self.mistake("does not have the chosen decimal mark")
                    .with_remedy(Remedy::ChooseOtherDecimalMark)
            });
        }
        if let Some(value) = number.unambiguous_value() {
            return Ok(value);
        }
        if let Some(mark) = self.infer_decimal_mark()
            && let Some(value) = number.value_with(mark)
        {
            return Ok(value);
        }

        let with_point = number.value_with(DecimalMark::Point).unwrap_or_default();
        let with_comma = number.value_with(DecimalMark::Comma).unwrap_or_default();
        let mistake = self.mistake(format!(
            "could be {with_point} or {with_comma}, and the other cells do not settle it"
        ));
        Err(mistake.with_remedy(Remedy::ChooseDecimalMark))
    }

    /// The decimal mark that the other cells agree on, or that the separator suggests.
    fn infer_decimal_mark(self) -> Option<DecimalMark> {
        let marks = self.table.implied_marks(self.column);
        if let Some((first, others)) = marks.split_first() {
            let all_agree = others.iter().all(|other| other == first);
            return all_agree.then_some(*first);
        }

        // Where commas separate the cells, the decimal mark is seldom a comma too.
        let is_comma_separated = self.table.grid.separator == Some(',');
        if is_comma_separated && !self.text().contains(',') {
            let message = "a point is read as the decimal mark";
            self.table
                .note_with_remedy(message, Remedy::ChooseDecimalComma);
            return Some(DecimalMark::Point);
        }
        None
    }
}
