//! Imports a size chart, with one body for each size.

use std::collections::HashMap;

use super::body_length::read_measure;
use super::header::{Column, Meaning};
use super::table::Table;
use super::table_cell::TableCell;
use super::table_row::TableRow;
use super::{chart_unit, records};
use crate::catalog::{Amount, Body, Catalog, Id, Kind, Mistake, Mistakes, Remedy};
use crate::formats::import::measures::{MeasureIndex, implausibility_warning};
use crate::formats::import::unit::LengthUnit;

pub fn import(table: &Table<'_>, catalog: &mut Catalog) -> Result<(), Mistakes> {
    let chart = SizeChart::new(table, catalog)?;
    records::import_rows(table, catalog, Kind::Body, |row, catalog| {
        chart.import_row(row, catalog)
    })
}

/// What holds for all the rows of a size chart.
struct SizeChart<'a> {
    table: &'a Table<'a>,
    /// The unit of the figures that name none.
    unit: Option<LengthUnit>,
    measures: MeasureIndex,
    height_column: Option<&'a Column>,
    /// How many rows have each size.
    rows_per_size: HashMap<&'a str, usize>,
}

impl<'a> SizeChart<'a> {
    fn new(table: &'a Table<'a>, catalog: &Catalog) -> Result<SizeChart<'a>, Mistake> {
        let mut rows_per_size = HashMap::new();
        for size in TableRow::all(table).filter_map(size_cell) {
            *rows_per_size.entry(size.text()).or_default() += 1;
        }

        let height = Meaning::Measure(Id::from("height"));
        Ok(SizeChart {
            table,
            unit: chart_unit::infer(table)?,
            measures: MeasureIndex::new(catalog),
            height_column: table.columns.iter().find(|column| column.meaning == height),
            rows_per_size,
        })
    }

    /// Adds or updates the body of `row`, and gives its id.
    fn import_row(&self, row: TableRow<'a>, catalog: &mut Catalog) -> Result<Id, Mistake> {
        let size = size_cell(row).ok_or_else(|| row.mistake("this row has no size or name"))?;
        let name_with_height = self.name_with_height(row, size);
        let id = match &name_with_height {
            Some(name) => self.id_from_name(row, size, name, catalog)?,
            None if size.column.is_field("id") => size.id()?,
            None => self.id_from_name(row, size, size.text(), catalog)?,
        };

        let mut body = match catalog.bodies.get(&id) {
            Some(old) => Body::clone(old),
            None => self.new_body(),
        };
        self.fill(row, &mut body)?;
        self.measures.sort(&mut body.mm);
        if let Some(name) = name_with_height {
            body.name = name;
        }

        if let Some(warning) = implausibility_warning(&id, &body.mm) {
            self.table.note(warning);
        }
        catalog.insert(id.clone(), body);
        Ok(id)
    }

    /// A name such as `46/164`, if the chart lists this size once for each of several heights.
    fn name_with_height(&self, row: TableRow<'a>, size: TableCell<'a>) -> Option<String> {
        let height = row.cell(self.height_column?)?;
        let is_repeated = self.rows_per_size[size.text()] > 1;
        is_repeated.then(|| format!("{}/{}", size.text(), height.text()))
    }

    /// The id of the body called `name`.
    ///
    /// Most charts have an S and a 42, and two charts' figures must not blend into one body. So if
    /// the row contradicts a body of that name from another file, the id starts with the chart's.
    fn id_from_name(
        &self,
        row: TableRow<'_>,
        size: TableCell<'_>,
        name: &str,
        catalog: &Catalog,
    ) -> Result<Id, Mistake> {
        // An id has no `+`, and L+ must not become L.
        let id = match Id::slug(&name.replace('+', " plus")) {
            Some(id) => id,
            None => size.id()?,
        };
        let Some(existing) = catalog.bodies.get(&id) else {
            return Ok(id);
        };

        let mut body = self.new_body();
        self.fill(row, &mut body)?;
        let is_from_other_file = !existing.source.is_empty() && existing.source != body.source;
        if is_from_other_file
            && contradict(&body, existing)
            && let Some(chart) = self.chart_id(&body.source)
        {
            self.table.note(format!(
                "where a size already has other figures from another file, its id starts with \
                 `{chart}-`; an `id` column would replace them"
            ));
            return Ok(Id::from(format!("{chart}-{id}").as_str()));
        }
        Ok(id)
    }

    /// An id from the file's name, and the sheet's if `source` is of the form `a.xlsx[Sheet]`.
    fn chart_id(&self, source: &str) -> Option<Id> {
        let sheet = source.split_once('[').map_or("", |(_, sheet)| sheet);
        Id::slug(&format!("{} {sheet}", self.table.grid.file.stem))
    }

    fn new_body(&self) -> Body {
        Body {
            source: self.table.grid.file.file_name(),
            ..Body::default()
        }
    }

    /// Puts the cells of `row` in `body`. A dash or a 0 removes a measure.
    fn fill(&self, row: TableRow<'_>, body: &mut Body) -> Result<(), Mistake> {
        for cell in row.cells() {
            match &cell.column.meaning {
                Meaning::Field("name") => cell.update_text(&mut body.name),
                Meaning::Field("about") => cell.update_text(&mut body.about),
                Meaning::Field("source") => cell.update_text(&mut body.source),
                Meaning::Measure(id) => {
                    let mm = self.read_millimetres(cell, id)?;
                    if mm.is_zero() {
                        body.mm.shift_remove(id);
                    } else {
                        body.mm.insert(id.clone(), mm);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn read_millimetres(&self, cell: TableCell<'_>, measure: &Id) -> Result<Amount, Mistake> {
        let length = read_measure(cell)?;
        let mm = match (length.mm_per_unit, self.unit) {
            _ if length.value == 0.0 => 0.0,
            (Some(mm_per_unit), _) => length.value * mm_per_unit,
            (None, Some(unit)) if measure.as_str() == "height" => {
                chart_unit::height_in_mm(cell, length.value, unit)
            }
            (None, Some(unit)) => length.value * unit.mm(),
            (None, None) => {
                let mistake = cell.mistake("has no unit");
                return Err(mistake.with_remedy(Remedy::ChooseLengthUnit));
            }
        };

        match Amount::from_f64(mm) {
            Ok(mm) if mm >= Amount::ZERO => Ok(mm),
            _ => Err(cell.mistake("is not a length that a body has")),
        }
    }
}

/// The cell that says which size or person the row is.
fn size_cell(row: TableRow<'_>) -> Option<TableCell<'_>> {
    row.field("id").or(row.field("name"))
}

/// Whether two bodies have different figures for some measure that they both have.
fn contradict(one: &Body, other: &Body) -> bool {
    let mut figures = one.mm.iter();
    figures.any(|(measure, mm)| other.mm.get(measure).is_some_and(|theirs| theirs != mm))
}
