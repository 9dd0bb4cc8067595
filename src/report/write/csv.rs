//! A document as one rectangle of comma-separated values.

use std::error::Error;

use crate::catalog::Mistake;
use crate::printable;
use crate::report::document::{Block, Cell, Document, Row, Section, Table, Tone};

/// Without this mark, Excel reads the file in the system's code page and not as UTF-8.
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The fields of one line of the file.
type Record = Vec<String>;

pub fn write(document: &Document) -> Result<Vec<u8>, Mistake> {
    let mut records = vec![vec![
        text_field(document.kind),
        text_field(&document.title),
        text_field(&document.subtitle),
    ]];
    for section in &document.sections {
        add_section(&mut records, section);
    }

    encode(records).map_err(|error| Mistake::new(format!("cannot write the CSV: {error}")))
}

/// The bytes of the file, with every record padded to the length of the longest.
fn encode(records: Vec<Record>) -> Result<Vec<u8>, Box<dyn Error>> {
    let length = records.iter().map(Vec::len).max().unwrap_or(0);
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer(BYTE_ORDER_MARK.to_vec());

    for mut record in records {
        record.resize(length, String::new());
        writer.write_record(record)?;
    }
    Ok(writer.into_inner()?)
}

/// Adds each block after a blank line. The title goes over the first block that has any records.
fn add_section(records: &mut Vec<Record>, section: &Section) {
    let blocks = section
        .blocks
        .iter()
        .map(block_records)
        .filter(|block| !block.is_empty());

    for (index, block) in blocks.enumerate() {
        records.push(Record::new());
        if index == 0 && !section.title.is_empty() {
            records.push(vec![text_field(&section.title)]);
        }
        records.extend(block);
    }
}

fn block_records(block: &Block) -> Vec<Record> {
    let mut records = Vec::new();
    match block {
        Block::Lead(text) | Block::Note(text) => records.push(vec![text_field(text)]),
        Block::Facts(facts) => {
            for fact in facts {
                records.push(vec![
                    text_field(&fact.label),
                    cell_field(&fact.value),
                    text_field(&fact.unit),
                ]);
            }
        }
        Block::Table(table) => {
            if table.has_head() {
                records.push(head_record(table));
            }
            records.extend(table.rows.iter().map(|row| row_record(table, row)));
        }
        Block::Panel(card) => {
            records.push(vec![text_field(&card.title)]);
            records.extend(card.lines.iter().map(|line| vec![text_field(line)]));
        }
        Block::Gallery(_) => {}
    }
    records
}

fn head_record(table: &Table) -> Record {
    let mut record: Record = table.head().iter().map(cell_field).collect();
    if table.has_best() {
        record.push("★ Best".to_owned());
    }
    record
}

fn row_record(table: &Table, row: &Row) -> Record {
    if let Row::Heading(text) = row {
        return vec![text_field(text)];
    }
    let mut record: Record = row.cells().iter().map(cell_field).collect();

    // A star would turn a number into text, so a last field names the best columns instead.
    let mut best_columns = Vec::new();
    for (cell, column) in row.cells().iter().zip(&table.columns) {
        if cell.tone == Tone::Best {
            best_columns.push(column.title.as_str());
        }
    }
    if !best_columns.is_empty() {
        record.push(text_field(&best_columns.join(", ")));
    }
    record
}

fn cell_field(cell: &Cell) -> String {
    match cell.amount {
        Some(amount) => amount.to_string(),
        None => text_field(&cell.text_with_note()),
    }
}

/// Text that no spreadsheet takes for a formula, even one that splits fields at semicolons.
fn text_field(text: &str) -> String {
    let line = printable::line(text);
    let parts: Vec<_> = line.split(';').map(escape_formula).collect();
    parts.join(";")
}

/// Puts an apostrophe before text that starts as a formula does.
fn escape_formula(text: &str) -> String {
    let looks_like_formula = text
        .trim_start_matches([' ', '"'])
        .starts_with(['=', '+', '-', '@']);
    if looks_like_formula {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}
