//! A document as one rectangle of comma-separated values.

use crate::catalog::Mistake;
use crate::printable;
use crate::report::document::{Block, Cell, Document, Row, Table, Tone};

/// Without it Excel reads the file in a code page.
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub fn write(document: &Document) -> Result<Vec<u8>, Mistake> {
    let mut rows = vec![vec![
        words(document.kind),
        words(&document.title),
        words(&document.subtitle),
    ]];
    for section in &document.sections {
        let parts = section
            .blocks
            .iter()
            .map(block)
            .filter(|part| !part.is_empty());
        for (number, part) in parts.enumerate() {
            rows.push(Vec::new());
            rows.extend(
                (number == 0 && !section.title.is_empty()).then(|| vec![words(&section.title)]),
            );
            rows.extend(part);
        }
    }
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let failed =
        |error: &dyn std::fmt::Display| Mistake::new(format!("cannot write the CSV: {error}"));
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer(BYTE_ORDER_MARK.to_vec());
    for mut row in rows {
        row.resize(width, String::new());
        writer.write_record(row).map_err(|error| failed(&error))?;
    }
    writer.into_inner().map_err(|error| failed(&error))
}

/// Text that no spreadsheet takes for a formula, even one that splits fields at semicolons.
fn words(text: &str) -> String {
    let guarded = |piece: &str| match piece
        .trim_start_matches([' ', '"'])
        .starts_with(['=', '+', '-', '@'])
    {
        true => format!("'{piece}"),
        false => piece.to_owned(),
    };
    printable::line(text)
        .split(';')
        .map(guarded)
        .collect::<Vec<_>>()
        .join(";")
}

fn field(cell: &Cell) -> String {
    cell.amount
        .map_or_else(|| words(&cell.flat()), |amount| amount.to_string())
}

fn block(block: &Block) -> Vec<Vec<String>> {
    match block {
        Block::Lead(text) | Block::Note(text) => vec![vec![words(text)]],
        Block::Facts(facts) => facts
            .iter()
            .map(|f| vec![words(&f.label), field(&f.value), words(&f.unit)])
            .collect(),
        Block::Table(own) => table(own),
        Block::Panel(card) => [&card.title]
            .into_iter()
            .chain(&card.lines)
            .map(|line| vec![words(line)])
            .collect(),
        Block::Gallery(_) => Vec::new(),
    }
}

/// Numbers stay bare, so a last column names the best of each row.
fn table(table: &Table) -> Vec<Vec<String>> {
    let head = table.columns.iter().map(|column| words(&column.title));
    let head = head.chain(table.has_best().then(|| "★ Best".to_owned()));
    let row = |row: &Row| match row {
        Row::Heading(text) => vec![words(text)],
        Row::Cells(cells) | Row::Total(cells) => {
            let best = cells
                .iter()
                .zip(&table.columns)
                .filter(|(cell, _)| cell.tone == Tone::Best);
            let best: Vec<_> = best.map(|(_, column)| column.title.as_str()).collect();
            cells
                .iter()
                .map(field)
                .chain((!best.is_empty()).then(|| words(&best.join(", "))))
                .collect()
        }
    };
    table
        .has_head()
        .then(|| head.collect())
        .into_iter()
        .chain(table.rows.iter().map(row))
        .collect()
}
