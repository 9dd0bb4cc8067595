//! Reads GarmentCode's body files, which are YAML with a `body` table of centimetres.

use yaml_rust2::ScanError;
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::Marker;

use super::measurements::{Measurements, note_gaps};
use crate::catalog::{Mistake, Mistakes, Place};
use crate::formats::decode;
use crate::formats::import::input_file::InputFile;
use crate::formats::import::measures::MeasureIndex;
use crate::formats::import::number::WrittenNumber;
use crate::formats::import::state::Import;
use crate::formats::import::unit::MM_PER_CM;

const MAX_FILE_BYTES: usize = 1 << 20;

/// One `name: value` pair of the `body` table.
struct BodyEntry {
    name: String,
    value: String,
    /// Where the value stands.
    marker: Marker,
}

/// Whether some line of a YAML file opens a `body` table.
pub fn looks_like_body(bytes: &[u8]) -> bool {
    let text = decode(bytes, None).text;
    text.lines().any(|line| line.starts_with("body:"))
}

/// Imports `text` as one body, which is named after the file.
pub fn import(import: &mut Import<'_>, file: &InputFile, text: &str) -> Result<(), Mistakes> {
    if text.len() > MAX_FILE_BYTES {
        return Err(file.mistake("a body file is at most 1 MB").into());
    }

    // Editors and web pages often indent with tabs or no-break spaces, which YAML forbids.
    let text = text.replace('\t', "  ").replace('\u{a0}', " ");
    let entries = body_entries(&text).map_err(|error| {
        let message = format!("this is not YAML: {}", error.info());
        Mistake::new(message).placed(place(file, &text, *error.marker()))
    })?;
    if entries.is_empty() {
        let message = "a GarmentCode body has its measures under `body:`";
        return Err(file.mistake(message).into());
    }

    let measures = MeasureIndex::new(&import.catalog);
    let mut measurements = Measurements::default();
    let mut unknown = Vec::new();
    for entry in &entries {
        let Some(measure) = measures.find(&entry.name) else {
            unknown.push(entry.name.as_str());
            continue;
        };
        centimetres(entry)
            .and_then(|cm| measurements.add(measure, cm * MM_PER_CM))
            .map_err(|mistake| mistake.placed(place(file, &text, entry.marker)))?;
    }

    let body = measurements.into_body(file.stem.clone(), file, &measures);
    note_gaps(import, file, &body, &unknown);
    import.catalog.insert(file.id()?, body);
    Ok(())
}

/// The entry's figure. A null is 0, which stands for a measure that was not taken.
fn centimetres(entry: &BodyEntry) -> Result<f64, Mistake> {
    let BodyEntry { name, value, .. } = entry;
    if matches!(value.as_str(), "" | "~" | "null") {
        return Ok(0.0);
    }
    if let Ok(cm) = value.parse::<f64>()
        && cm.is_finite()
    {
        return Ok(cm);
    }

    // A file that was edited by hand may say `91,5` or `91 cm`.
    WrittenNumber::parse(value)
        .filter(|number| number.unit.is_empty() || number.unit == "cm")
        .and_then(|number| number.unambiguous_value())
        .ok_or_else(|| Mistake::new(format!("`{name}` is not a number of centimetres")))
}

/// The place from `marker` to the end of its line.
fn place(file: &InputFile, text: &str, marker: Marker) -> Place {
    let line_index = marker.line().saturating_sub(1);
    let line = text.lines().nth(line_index).unwrap_or_default();
    let start = match line.char_indices().nth(marker.col()) {
        Some((offset, _)) => offset,
        None => line.len(),
    };
    Place::on_line(&file.path, marker.line(), line, start..line.len())
}

/// The entries of the top-level `body` table.
///
/// This follows the parser's events and builds no tree, so nested aliases cannot expand to fill
/// the memory.
fn body_entries(text: &str) -> Result<Vec<BodyEntry>, ScanError> {
    let mut parser = Parser::new_from_str(text);
    let mut entries = Vec::new();
    // For each open table or list, the key whose value comes next, or `None` if a key comes next.
    let mut open_keys: Vec<Option<String>> = Vec::new();

    loop {
        // Wait for a whole node. One that is not a scalar stands as words that are no number.
        let (event, marker) = parser.next_token()?;
        let node = match event {
            Event::StreamEnd => return Ok(entries),
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                open_keys.push(None);
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                open_keys.pop();
                "a table or list".to_owned()
            }
            Event::Alias(_) => "an alias".to_owned(),
            Event::Scalar(value, ..) => value,
            _ => continue,
        };

        // The nodes of a table are keys and values by turns.
        let is_in_body = matches!(open_keys.as_slice(), [Some(top), _] if top == "body");
        let Some(key) = open_keys.last_mut() else {
            continue;
        };
        match key.take() {
            None => *key = Some(node),
            Some(name) if is_in_body => entries.push(BodyEntry {
                name,
                value: node,
                marker,
            }),
            Some(_) => {}
        }
    }
}
