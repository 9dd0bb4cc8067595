//! Exports the components as a sheet, which can be edited and imported again.

use indexmap::IndexSet;
use rust_xlsxwriter::{Format, Workbook, XlsxError};

use crate::catalog::{Amount, Amounts, Catalog, Component, Id, Kind, Mistake};
use crate::formats::import::sheet::{Content, Meaning, Vocabulary, looks_like_formula};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The columns that say which component a row is. In a workbook they stay in view.
const LEADING_FIELDS: [&str; 3] = ["group", "id", "name"];
const TRAILING_FIELDS: [&str; 3] = ["assortments", "tags", "about"];

const MAX_COLUMN_PIXELS: u32 = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SheetFormat {
    Csv,
    Tsv,
    Xlsx,
}

impl SheetFormat {
    pub fn of_extension(extension: &str) -> Option<SheetFormat> {
        match extension.to_ascii_lowercase().as_str() {
            "csv" => Some(SheetFormat::Csv),
            "tsv" => Some(SheetFormat::Tsv),
            "xlsx" => Some(SheetFormat::Xlsx),
            _ => None,
        }
    }
}

enum Cell {
    Text(String),
    Number(Amount),
    Blank,
}

/// The bytes of a sheet with a row of headings, and a row for each component.
pub fn components_sheet(catalog: &Catalog, format: SheetFormat) -> Result<Vec<u8>, Mistake> {
    let vocabulary = Vocabulary::new(catalog);
    let columns = columns(catalog);

    let header = columns
        .iter()
        .map(|column| Cell::Text(heading(catalog, &vocabulary, column)))
        .collect();
    let body = catalog
        .components
        .iter()
        .map(|(id, component)| row(id, component, &columns));
    let rows = std::iter::once(header).chain(body);

    let written = match format {
        SheetFormat::Csv => write_delimited(rows, b',').map_err(|error| error.to_string()),
        SheetFormat::Tsv => write_delimited(rows, b'\t').map_err(|error| error.to_string()),
        SheetFormat::Xlsx => write_workbook(rows).map_err(|error| error.to_string()),
    };
    written.map_err(|error| Mistake::new(format!("cannot make the sheet: {error}")))
}

fn columns(catalog: &Catalog) -> Vec<Meaning> {
    let mut columns = Vec::from(LEADING_FIELDS.map(Meaning::Field));

    let mut components = catalog.components.values();
    if catalog.pricing().is_some() || components.any(|component| !component.price.is_zero()) {
        columns.push(Meaning::Field("price"));
    }

    for kind in [Kind::Resource, Kind::Indicator] {
        for (id, _) in catalog.records(kind) {
            columns.push(Meaning::Amount {
                kind,
                id: id.clone(),
                on: None,
            });
        }
    }

    columns.extend(assortment_columns(catalog));
    columns.extend(TRAILING_FIELDS.map(Meaning::Field));
    columns
}

/// A column for each amount that some component gives for a single assortment, in catalog order.
fn assortment_columns(catalog: &Catalog) -> impl Iterator<Item = Meaning> {
    let mut given = IndexSet::new();
    for component in catalog.components.values() {
        for (on, amounts) in &component.on {
            given.extend(amounts.uses.keys().map(|id| (on, Kind::Resource, id)));
            given.extend(amounts.scores.keys().map(|id| (on, Kind::Indicator, id)));
        }
    }

    given.sort_by_cached_key(|&(on, kind, id)| {
        let assortment_index = catalog.index_of(Kind::Assortment, on);
        (assortment_index, kind, catalog.index_of(kind, id))
    });
    given.into_iter().map(|(on, kind, id)| Meaning::Amount {
        kind,
        id: id.clone(),
        on: Some(on.clone()),
    })
}

/// The column's short heading, unless the importer would take that for another column.
fn heading(catalog: &Catalog, vocabulary: &Vocabulary<'_>, column: &Meaning) -> String {
    let short = short_heading(catalog, column);
    let read_back = vocabulary.column(Content::Components, 0, &short);
    if read_back.is_some_and(|read_back| read_back.meaning == *column) {
        short
    } else {
        full_heading(column)
    }
}

/// A heading such as `name`, `cloth (m)` or `blouse: cloth (m)`. The importer reads the unit back
/// from the brackets, so this form is part of the file format.
fn short_heading(catalog: &Catalog, column: &Meaning) -> String {
    match column {
        Meaning::Field(field) => (*field).to_owned(),
        Meaning::Measure(id) => id.to_string(),
        Meaning::Amount { kind, id, on } => {
            let prefix = assortment_prefix(on.as_ref());
            match catalog.resources.get(id) {
                Some(resource) if *kind == Kind::Resource && !resource.unit.is_empty() => {
                    format!("{prefix}{id} ({})", resource.unit)
                }
                _ => format!("{prefix}{id}"),
            }
        }
    }
}

/// A heading that cannot be misread, such as `component.name` or `blouse: uses.cloth`.
fn full_heading(column: &Meaning) -> String {
    match column {
        Meaning::Field(field) => format!("component.{field}"),
        Meaning::Measure(id) => id.to_string(),
        Meaning::Amount { kind, id, on } => {
            let field = if *kind == Kind::Resource {
                "uses"
            } else {
                "scores"
            };
            format!("{}{field}.{id}", assortment_prefix(on.as_ref()))
        }
    }
}

fn assortment_prefix(assortment: Option<&Id>) -> String {
    assortment.map(|id| format!("{id}: ")).unwrap_or_default()
}

fn row(id: &Id, component: &Component, columns: &[Meaning]) -> Vec<Cell> {
    columns
        .iter()
        .map(|column| cell(id, component, column))
        .collect()
}

fn cell(id: &Id, component: &Component, column: &Meaning) -> Cell {
    match column {
        Meaning::Field("group") => Cell::Text(id.group().to_owned()),
        Meaning::Field("id") => Cell::Text(id.word().to_owned()),
        Meaning::Field("name") => Cell::Text(component.name.clone()),
        Meaning::Field("about") => Cell::Text(component.about.clone()),
        Meaning::Field("tags") => Cell::Text(component.tags.join(", ")),
        Meaning::Field("assortments") => Cell::Text(component.assortments.join(", ")),
        Meaning::Field("price") if component.price.is_zero() => Cell::Blank,
        Meaning::Field("price") => Cell::Number(component.price),
        Meaning::Field(_) | Meaning::Measure(_) => Cell::Text(String::new()),
        Meaning::Amount { kind, id, on } => {
            let amounts = amounts_of(component, *kind, on.as_ref());
            match amounts.and_then(|amounts| amounts.get(id)) {
                Some(&amount) => Cell::Number(amount),
                None => Cell::Blank,
            }
        }
    }
}

/// The component's uses or scores: the general ones, or those that it gives for `assortment`.
fn amounts_of<'a>(
    component: &'a Component,
    kind: Kind,
    assortment: Option<&Id>,
) -> Option<&'a Amounts> {
    match (assortment, kind) {
        (None, Kind::Indicator) => Some(&component.scores),
        (None, _) => Some(&component.uses),
        (Some(assortment), Kind::Indicator) => Some(&component.on.get(assortment)?.scores),
        (Some(assortment), _) => Some(&component.on.get(assortment)?.uses),
    }
}

fn write_delimited(rows: impl Iterator<Item = Vec<Cell>>, separator: u8) -> csv::Result<Vec<u8>> {
    // Excel reads UTF-8 only after a byte-order mark.
    let mut writer = csv::WriterBuilder::new()
        .delimiter(separator)
        .from_writer(Vec::from(BYTE_ORDER_MARK));
    for row in rows {
        writer.write_record(row.into_iter().map(delimited_text))?;
    }
    Ok(writer.into_inner().map_err(|error| error.into_error())?)
}

fn delimited_text(cell: Cell) -> String {
    match cell {
        // The apostrophe keeps a spreadsheet from running the text.
        Cell::Text(text) if looks_like_formula(&text) => format!("'{text}"),
        Cell::Text(text) => text,
        // 1.125 could be read as 1125, and 1.1250 cannot.
        Cell::Number(amount) if amount.places() == 3 => format!("{amount:.4}"),
        Cell::Number(amount) => amount.to_string(),
        Cell::Blank => String::new(),
    }
}

fn write_workbook(rows: impl Iterator<Item = Vec<Cell>>) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_name("Components")?;
    let bold = Format::new().set_bold();
    // In a cell formatted as text, an id such as 3-4 does not turn into a date when it is edited.
    let plain_text = Format::new().set_num_format("@");

    let mut last_row = 0;
    let mut last_column = 0;
    for (cells, row) in rows.zip(0..) {
        let text_format = if row == 0 { &bold } else { &plain_text };
        for (cell, column) in cells.into_iter().zip(0..u16::MAX) {
            match cell {
                Cell::Text(text) => {
                    sheet.write_string_with_format(row, column, text, text_format)?;
                }
                Cell::Number(amount) => {
                    sheet.write_number(row, column, amount.to_f64())?;
                }
                Cell::Blank => {}
            }
            last_column = column;
        }
        last_row = row;
    }

    sheet.set_freeze_panes(1, LEADING_FIELDS.len() as u16)?;
    sheet.autofilter(0, 0, last_row, last_column)?;
    sheet.set_autofit_max_width(MAX_COLUMN_PIXELS).autofit();
    book.save_to_buffer()
}
