//! Writes records as TOML.
//!
//! The text reads back to the same records, and two texts differ only where their records do.

use std::path::PathBuf;

use toml_writer::{ToTomlKey, ToTomlValue, TomlStringBuilder};

use crate::catalog::{Catalog, Key, Kind, PictureFormat, Record, Step, Value};

/// The version of the text format.
pub const FORMAT: i32 = 1;

/// A list or table that would make a line wider than this is written with one item on each line.
const MAX_LINE_CHARS: usize = 100;

/// The files of a folder that holds `catalog`: one for each kind that has records, and pictures.
pub fn folder(catalog: &Catalog) -> Vec<(PathBuf, Vec<u8>)> {
    let mut files = Vec::new();

    for &kind in Kind::ALL {
        // Even an empty catalog needs one file, or its folder would not read back.
        if catalog.count(kind) > 0 || kind == Kind::Assortment {
            let name = format!("{}.toml", kind.plural());
            files.push((name.into(), file_text(catalog, kind).into_bytes()));
        }
    }

    for (id, picture) in &catalog.pictures {
        if !picture.file.is_empty() {
            let name = picture_path(id, &picture.file);
            files.push((name.into(), picture.file.to_vec()));
        }
    }
    files
}

/// A file with all the records of `kind`.
fn file_text(catalog: &Catalog, kind: Kind) -> String {
    let mut text = format!("format = {FORMAT}\n");
    for (id, record) in catalog.records(kind) {
        text.push('\n');
        text.push_str(&record_text(&Key::of(kind, id), &record));
    }
    text
}

/// One record as a TOML table.
pub fn record_text(key: &Key, record: &Record) -> String {
    let words: Vec<_> = key.id.split('.').map(|word| word.to_toml_key()).collect();
    let header = format!("{}.{}", key.kind.word(), words.join("."));

    // A picture's content goes in a file of its own, which the record names.
    let mut value = record.write();
    if let Some(file) = value.at_mut(&[Step::key("file")])
        && let Value::Bytes(bytes) = file
    {
        *file = Value::Text(picture_path(&key.id, bytes));
    }
    table_text(&header, &value)
}

fn picture_path(id: &str, bytes: &[u8]) -> String {
    let extension = PictureFormat::of(bytes).map_or("bin", PictureFormat::extension);
    format!("pictures/{id}.{extension}")
}

/// `[header]` and the entries of `table`.
fn table_text(header: &str, table: &Value) -> String {
    let mut text = format!("[{header}]\n");
    // Tables with headers of their own come last, or they would take in the entries after them.
    let mut subtables = String::new();

    for (key, entry) in table.entries() {
        let key = key.to_toml_key();
        let line = format!("{key} = {}\n", inline(entry));
        let is_too_wide = line.chars().count() > MAX_LINE_CHARS;
        match entry {
            Value::Text(lines) if lines.contains('\n') => {
                text += &format!("{key} = {}\n", multiline_string(lines));
            }
            Value::List(items) if is_too_wide => {
                text += &format!("{key} = {}\n", multiline_list(items));
            }
            Value::Table(_) if is_too_wide => {
                subtables += &table_text(&format!("{header}.{key}"), entry);
            }
            _ => text += &line,
        }
    }
    text + &subtables
}

/// Text of several lines, written as it is between `'''` where that is safe, and else escaped.
fn multiline_string(text: &str) -> String {
    let builder = TomlStringBuilder::new(text);
    // A carriage return would be read back as a line end if it were not escaped.
    let literal = builder.as_ml_literal().filter(|_| !text.contains('\r'));
    literal.unwrap_or(builder.as_basic()).to_toml_value()
}

fn multiline_list(items: &[Value]) -> String {
    let lines: String = items
        .iter()
        .map(|item| format!("  {},\n", inline(item)))
        .collect();
    format!("[\n{lines}]")
}

/// A value as TOML on one line.
pub fn inline(value: &Value) -> String {
    match value {
        Value::Flag(flag) => flag.to_string(),
        Value::Number(amount) => amount.to_string(),
        Value::Text(text) => TomlStringBuilder::new(text).as_basic().to_toml_value(),
        Value::Bytes(bytes) => format!("\"{} bytes\"", bytes.len()),
        Value::List(items) => {
            let items: Vec<String> = items.iter().map(inline).collect();
            format!("[{}]", items.join(", "))
        }
        Value::Table(entries) if entries.is_empty() => "{}".to_owned(),
        Value::Table(entries) => {
            let entries: Vec<String> = entries
                .iter()
                .map(|(key, entry)| format!("{} = {}", key.to_toml_key(), inline(entry)))
                .collect();
            format!("{{ {} }}", entries.join(", "))
        }
    }
}
