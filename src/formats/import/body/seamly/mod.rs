//! Reads the measurement files of Seamly2D and Valentina.
//!
//! An individual file holds one person, whose figures may be formulas. A multisize file holds a
//! base figure, and how each measurement grows from one size or height to the next.

mod document;
mod formula;
mod individual;
mod multisize;

use roxmltree::Node;

use self::document::{
    KnownMeasurement, MeasurementFile, child, figure_text, measurement_name, mistake_at,
};
use self::formula::parse_literal;
use super::measurements::note_gaps;
use crate::catalog::{Mistakes, Remedy};
use crate::formats::import::input_file::InputFile;
use crate::formats::import::measures::MeasureIndex;
use crate::formats::import::state::Import;
use crate::formats::import::unit::LengthUnit;
use crate::formats::xml;

const MAX_MEASUREMENTS: usize = 10_000;
/// Added to the rank of a custom measurement, so that a standard one of like name is preferred.
const CUSTOM_RANK_PENALTY: usize = 10_000;

/// Imports the body or bodies of a measurement file.
pub fn import(import: &mut Import<'_>, file: &InputFile, text: &str) -> Result<(), Mistakes> {
    let document = xml::parse(&file.path, text)?;
    let root = document.root_element();
    let Some(list) = child(root, "body-measurements") else {
        let message = "it is not a measurement file: it has no <body-measurements>";
        return Err(file.mistake(message).into());
    };

    // The file's own unit comes before the one that the user chose.
    let unit_node = child(root, "unit").or(child(list, "unit"));
    let file_unit = unit_node.and_then(|node| node.text()?.parse::<LengthUnit>().ok());
    let chosen_unit = import.options.unit;
    let Some(unit) = file_unit.or(chosen_unit) else {
        let node = unit_node.unwrap_or(root);
        let mistake = mistake_at(file, node, "<unit> must be mm, cm or inch");
        return Err(mistake.with_remedy(Remedy::SupplyLengthUnit).into());
    };
    if chosen_unit.is_some_and(|chosen| chosen != unit) {
        let message = "the chosen unit does not apply, since the file has its own <unit>";
        import.note_with_remedy(file, message, Remedy::OmitLengthUnit);
    }

    let nodes: Vec<_> = list
        .descendants()
        .filter(|node| figure_text(*node).is_some())
        .collect();
    if let Some(&excess) = nodes.get(MAX_MEASUREMENTS) {
        let message = format!("a file has at most {MAX_MEASUREMENTS} measurements");
        return Err(mistake_at(file, excess, message).into());
    }
    let measures = MeasureIndex::new(&import.catalog);
    let (known, unknown) = match_measures(&nodes, &measures);
    let source = MeasurementFile {
        input: file,
        measures: &measures,
        root,
        mm_per_unit: unit.mm(),
        known,
    };

    let is_multisize = nodes.iter().any(|node| node.has_attribute("base"));
    let bodies = if is_multisize {
        multisize::bodies(&source, import)?
    } else {
        vec![(file.id()?, individual::body(&source, &nodes)?)]
    };
    if let Some((_, first)) = bodies.first() {
        note_gaps(import, file, first, &unknown);
    }
    for (id, body) in bodies {
        import.catalog.insert(id, body);
    }
    Ok(())
}

/// The measurements that stand for a known measure, and the names of the others that were taken.
fn match_measures<'a, 'text>(
    nodes: &[Node<'a, 'text>],
    measures: &MeasureIndex,
) -> (Vec<KnownMeasurement<'a, 'text>>, Vec<&'a str>) {
    let mut known = Vec::new();
    let mut unknown = Vec::new();
    for &node in nodes {
        let name = measurement_name(node);
        let full_name = node.attribute("full_name").unwrap_or_default();
        let Some(measure) = measures.find(name).or_else(|| measures.find(full_name)) else {
            let is_untaken = figure_text(node).and_then(parse_literal) == Some(0.0);
            if !is_untaken {
                unknown.push(name);
            }
            continue;
        };

        let mut measure = measure.clone();
        if formula::is_custom(name) {
            measure.rank += CUSTOM_RANK_PENALTY;
        }
        known.push(KnownMeasurement { node, measure });
    }
    (known, unknown)
}
