//! GarmentCode's body files: YAML with a `body` table of centimetres.

use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::Marker;

use super::super::input_file::Origin;
use super::super::measures::Measures;
use super::super::number::Written;
use super::super::state::Import;
use super::measurements::{Taken, remark};
use crate::catalog::{Mistake, Mistakes, Place};

const MAX_BYTES: usize = 1 << 20;

/// Whether some line opens a `body` table.
pub fn is_garmentcode(bytes: &[u8]) -> bool {
    crate::formats::decode(bytes, None)
        .text
        .lines()
        .any(|line| line.starts_with("body:"))
}

pub fn import(import: &mut Import<'_>, origin: &Origin, text: &str) -> Result<(), Mistakes> {
    if text.len() > MAX_BYTES {
        return Err(origin.wrong("a body file is at most 1 MB").into());
    }
    // YAML forbids what editors and web pages often put in place of spaces.
    let text = &text.replace('\t', "  ").replace('\u{a0}', " ");
    let place = |mark: Marker| {
        let line = text
            .lines()
            .nth(mark.line().saturating_sub(1))
            .unwrap_or_default();
        let start = line
            .char_indices()
            .nth(mark.col())
            .map_or(line.len(), |(at, _)| at);
        Place::on_line(&origin.path, mark.line(), line, start..line.len())
    };
    let entries = entries(text).map_err(|error| {
        Mistake::new(format!("this is not YAML: {}", error.info())).placed(place(*error.marker()))
    })?;
    if entries.is_empty() {
        return Err(origin
            .wrong("a GarmentCode body has its measures under `body:`")
            .into());
    }
    let (measures, mut taken, mut unknown) =
        (Measures::new(&import.catalog), Taken::default(), Vec::new());
    for (name, value, mark) in &entries {
        let Some(measure) = measures.find(name) else {
            unknown.push(name.as_str());
            continue;
        };
        let by_hand = || {
            Written::read(value)
                .filter(|w| ["", "cm"].contains(&&*w.unit))?
                .certain()
        };
        let cm = match value.as_str() {
            "" | "~" | "null" => Some(0.0),
            value => value
                .parse()
                .ok()
                .filter(|cm: &f64| cm.is_finite())
                .or_else(by_hand),
        };
        let cm = cm.ok_or_else(|| Mistake::new(format!("`{name}` is not a number of centimetres")));
        cm.and_then(|cm| taken.add(measure, cm * 10.0))
            .map_err(|m| m.placed(place(*mark)))?;
    }
    let body = taken.into_body(origin.stem.clone(), origin, &measures);
    remark(import, origin, &body, &unknown);
    import.catalog.insert(origin.id()?, body);
    Ok(())
}

/// The entries of the top-level `body`. Working on events, it never expands an alias.
fn entries(text: &str) -> Result<Vec<(String, String, Marker)>, yaml_rust2::ScanError> {
    let (mut parser, mut entries) = (Parser::new_from_str(text), Vec::new());
    // For each open table or list, the key whose value is being read.
    let mut keys: Vec<Option<String>> = Vec::new();
    loop {
        let (event, mark) = parser.next_token()?;
        let value = match event {
            Event::StreamEnd => return Ok(entries),
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                keys.push(None);
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                keys.pop();
                "a table or list".to_owned()
            }
            Event::Alias(_) => "an alias".to_owned(),
            Event::Scalar(value, ..) => value,
            _ => continue,
        };
        let in_body = matches!(keys.as_slice(), [Some(top), _] if top == "body");
        let Some(key) = keys.last_mut() else { continue };
        match key.take() {
            Some(name) if in_body => entries.push((name, value, mark)),
            Some(_) => {}
            None => *key = Some(value),
        }
    }
}
