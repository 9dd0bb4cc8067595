//! Writes records as TOML that reads back whole and differs only where the records do.

use std::path::PathBuf;

use toml_writer::{ToTomlKey, ToTomlValue};

use crate::catalog::{Catalog, Key, Kind, PictureFormat, Record, Value};

/// The version of the text format.
pub const FORMAT: i32 = 1;

/// Lists and tables that would be wider than this are written an item a line.
const WIDTH: usize = 100;

/// The files of a folder that holds `catalog`: one for each kind that has records, and pictures.
pub fn folder(catalog: &Catalog) -> Vec<(PathBuf, Vec<u8>)> {
    let mut files = Vec::new();
    for &kind in Kind::ALL {
        // Even an empty catalog needs a file, or its folder would not read back.
        if catalog.count(kind) == 0 && kind != Kind::Assortment {
            continue;
        }
        let mut text = format!("format = {FORMAT}\n");
        for (id, record) in catalog.records(kind) {
            text.push('\n');
            text.push_str(&record_text(
                &Key {
                    kind,
                    id: id.clone(),
                },
                &record,
            ));
        }
        files.push((format!("{}.toml", kind.plural()).into(), text.into_bytes()));
    }
    for (id, picture) in catalog
        .pictures
        .iter()
        .filter(|(_, picture)| !picture.file.is_empty())
    {
        files.push((
            picture_path(id, &picture.file).into(),
            picture.file.to_vec(),
        ));
    }
    files
}

/// One record as a TOML table.
pub fn record_text(key: &Key, record: &Record) -> String {
    let words: Vec<_> = key.id.split('.').map(|word| word.to_toml_key()).collect();
    let header = format!("{}.{}", key.kind.word(), words.join("."));
    let mut value = record.write();
    if let Some(file) = value.at_mut(&[crate::catalog::Step::key("file")])
        && let Value::Bytes(bytes) = file
    {
        *file = Value::Text(picture_path(&key.id, bytes));
    }
    table(&header, &value)
}

fn picture_path(id: &str, bytes: &[u8]) -> String {
    format!(
        "pictures/{id}.{}",
        PictureFormat::of(bytes).map_or("bin", PictureFormat::extension)
    )
}

fn table(header: &str, value: &Value) -> String {
    let (mut text, mut below) = (format!("[{header}]\n"), String::new());
    for (key, entry) in value.entries() {
        let key = key.to_toml_key();
        let line = format!("{key} = {}\n", inline(entry));
        match entry {
            Value::Text(lines) if lines.contains('\n') => {
                let styles = toml_writer::TomlStringBuilder::new(lines);
                // A return would be taken for a line end if it were not escaped.
                let literal = styles.as_ml_literal().filter(|_| !lines.contains('\r'));
                let string = literal.unwrap_or(styles.as_basic());
                text.push_str(&format!("{key} = {}\n", string.to_toml_value()));
            }
            _ if line.chars().count() <= WIDTH => text.push_str(&line),
            Value::List(items) => {
                let items: String = items
                    .iter()
                    .map(|item| format!("  {},\n", inline(item)))
                    .collect();
                text.push_str(&format!("{key} = [\n{items}]\n"));
            }
            Value::Table(_) => below.push_str(&table(&format!("{header}.{key}"), entry)),
            _ => text.push_str(&line),
        }
    }
    text + &below
}

/// A value as TOML on one line.
pub fn inline(value: &Value) -> String {
    match value {
        Value::Flag(flag) => flag.to_string(),
        Value::Number(amount) => amount.to_string(),
        Value::Text(text) => toml_writer::TomlStringBuilder::new(text)
            .as_basic()
            .to_toml_value(),
        Value::Bytes(bytes) => format!("\"{} bytes\"", bytes.len()),
        Value::List(items) => {
            format!(
                "[{}]",
                items.iter().map(inline).collect::<Vec<_>>().join(", ")
            )
        }
        Value::Table(entries) if entries.is_empty() => "{}".to_owned(),
        Value::Table(entries) => {
            let entry = |(key, entry): &(String, Value)| {
                format!("{} = {}", key.to_toml_key(), inline(entry))
            };
            format!(
                "{{ {} }}",
                entries.iter().map(entry).collect::<Vec<_>>().join(", ")
            )
        }
    }
}
