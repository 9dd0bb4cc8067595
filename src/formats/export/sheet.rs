//! The components as a sheet, to edit and import again.

use indexmap::IndexSet;
use rust_xlsxwriter::{Format, Workbook, XlsxError};

use crate::catalog::{Amount, Catalog, Component, Id, Kind, Mistake};
use crate::formats::import::sheet::{Content, Meaning, Vocabulary, looks_like_formula};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SheetFormat {
    Csv,
    Tsv,
    Xlsx,
}

impl SheetFormat {
    pub fn of_extension(extension: &str) -> Option<SheetFormat> {
        let all = [
            ("csv", SheetFormat::Csv),
            ("tsv", SheetFormat::Tsv),
            ("xlsx", SheetFormat::Xlsx),
        ];
        all.into_iter()
            .find(|(name, _)| extension.eq_ignore_ascii_case(name))
            .map(|(_, format)| format)
    }
}

enum Cell {
    Text(String),
    Number(Option<Amount>),
}

pub fn components_sheet(catalog: &Catalog, format: SheetFormat) -> Result<Vec<u8>, Mistake> {
    let (vocabulary, columns) = (Vocabulary::new(catalog), columns(catalog));
    let header = columns
        .iter()
        .map(|column| Cell::Text(heading(catalog, &vocabulary, column)))
        .collect();
    let row = |(id, component): (&Id, &Component)| {
        columns
            .iter()
            .map(|column| cell(id, component, column))
            .collect()
    };
    let rows = std::iter::once(header).chain(catalog.components.iter().map(|(id, c)| row((id, c))));
    let written = match format {
        SheetFormat::Csv => delimited(rows, b',').map_err(|error| error.to_string()),
        SheetFormat::Tsv => delimited(rows, b'\t').map_err(|error| error.to_string()),
        SheetFormat::Xlsx => workbook(rows).map_err(|error| error.to_string()),
    };
    written.map_err(|error| Mistake::new(format!("cannot make the sheet: {error}")))
}

fn columns(catalog: &Catalog) -> Vec<Meaning> {
    let kinds = [Kind::Resource, Kind::Indicator];
    let figures = || {
        kinds
            .into_iter()
            .flat_map(|kind| catalog.records(kind).map(move |(id, _)| (kind, id)))
    };
    let mut own = IndexSet::new();
    for (on, amounts) in catalog
        .components
        .values()
        .flat_map(|component| &component.on)
    {
        own.extend(amounts.uses.keys().map(|id| (on, Kind::Resource, id)));
        own.extend(amounts.scores.keys().map(|id| (on, Kind::Indicator, id)));
    }
    own.sort_by_cached_key(|&(on, kind, id)| {
        (
            catalog.index_of(Kind::Assortment, on),
            kind,
            catalog.index_of(kind, id),
        )
    });
    let has_prices = catalog.pricing().is_some()
        || catalog
            .components
            .values()
            .any(|component| !component.price.is_zero());
    let amount = |on: Option<&Id>, kind, id: &Id| Meaning::Amount {
        kind,
        id: id.clone(),
        on: on.cloned(),
    };
    (["group", "id", "name"]
        .into_iter()
        .chain(has_prices.then_some("price"))
        .map(Meaning::Field))
    .chain(figures().map(|(kind, id)| amount(None, kind, id)))
    .chain(
        own.into_iter()
            .map(|(on, kind, id)| amount(Some(on), kind, id)),
    )
    .chain(["assortments", "tags", "about"].map(Meaning::Field))
    .collect()
}

/// The short heading, unless the importer would take that for another column.
fn heading(catalog: &Catalog, vocabulary: &Vocabulary<'_>, column: &Meaning) -> String {
    let (short, full) = match column {
        Meaning::Field(field) => ((*field).to_owned(), format!("component.{field}")),
        Meaning::Measure(id) => (id.to_string(), id.to_string()),
        Meaning::Amount { kind, id, on } => {
            let on = on.as_ref().map(|on| format!("{on}: ")).unwrap_or_default();
            let resource = catalog
                .resources
                .get(id)
                .filter(|_| *kind == Kind::Resource);
            let unit = resource
                .filter(|r| !r.unit.is_empty())
                .map(|r| format!(" ({})", r.unit));
            let field = if resource.is_some() { "uses" } else { "scores" };
            (
                format!("{on}{id}{}", unit.unwrap_or_default()),
                format!("{on}{field}.{id}"),
            )
        }
    };
    let read = vocabulary.column(Content::Components, 0, &short);
    if read.is_some_and(|read| read.meaning == *column) {
        short
    } else {
        full
    }
}

fn cell(id: &Id, component: &Component, column: &Meaning) -> Cell {
    let list = |ids: &[Id]| ids.iter().map(Id::as_str).collect::<Vec<_>>().join(", ");
    Cell::Text(match column {
        Meaning::Field("group") => id.group().to_owned(),
        Meaning::Field("id") => id.word().to_owned(),
        Meaning::Field("name") => component.name.clone(),
        Meaning::Field("about") => component.about.clone(),
        Meaning::Field("tags") => list(&component.tags),
        Meaning::Field("assortments") => list(&component.assortments),
        Meaning::Field("price") => {
            return Cell::Number(Some(component.price).filter(|p| !p.is_zero()));
        }
        Meaning::Field(_) | Meaning::Measure(_) => String::new(),
        Meaning::Amount { kind, id, on } => {
            let both = match on {
                None => Some([&component.uses, &component.scores]),
                Some(on) => component.on.get(on).map(|own| [&own.uses, &own.scores]),
            };
            return Cell::Number(
                both.and_then(|both| both[usize::from(*kind == Kind::Indicator)].get(id).copied()),
            );
        }
    })
}

fn delimited(rows: impl Iterator<Item = Vec<Cell>>, separator: u8) -> csv::Result<Vec<u8>> {
    // Excel reads UTF-8 only after a byte-order mark.
    let mut writer = csv::WriterBuilder::new()
        .delimiter(separator)
        .from_writer("\u{feff}".as_bytes().to_vec());
    let field = |cell| match cell {
        Cell::Text(text) if looks_like_formula(&text) => format!("'{text}"),
        Cell::Text(text) => text,
        Cell::Number(None) => String::new(),
        // 1.125 could be read as 1125, and 1.1250 cannot.
        Cell::Number(Some(amount)) if amount.places() == 3 => format!("{amount:.4}"),
        Cell::Number(Some(amount)) => amount.to_string(),
    };
    for row in rows {
        writer.write_record(row.into_iter().map(field))?;
    }
    Ok(writer.into_inner().map_err(|error| error.into_error())?)
}

fn workbook(rows: impl Iterator<Item = Vec<Cell>>) -> Result<Vec<u8>, XlsxError> {
    const WIDEST_PIXELS: u32 = 300;
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_name("Components")?;
    // As text, an id such as 3-4 stays as it is when its cell is edited.
    let (bold, text) = (Format::new().set_bold(), Format::new().set_num_format("@"));
    let mut last = (0, 0);
    for (cells, row) in rows.zip(0..) {
        for (cell, column) in cells.into_iter().zip(0..u16::MAX) {
            match cell {
                Cell::Text(words) => sheet.write_string_with_format(
                    row,
                    column,
                    words,
                    if row == 0 { &bold } else { &text },
                )?,
                Cell::Number(Some(amount)) => sheet.write_number(row, column, amount.to_f64())?,
                Cell::Number(None) => &mut *sheet,
            };
            last = (row, column);
        }
    }
    sheet
        .set_freeze_panes(1, 3)?
        .autofilter(0, 0, last.0, last.1)?;
    sheet.set_autofit_max_width(WIDEST_PIXELS).autofit();
    book.save_to_buffer()
}
