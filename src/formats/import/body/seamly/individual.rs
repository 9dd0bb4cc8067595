//! Makes the body of an individual measurement file, which describes one person.

use std::collections::HashMap;

use roxmltree::Node;

use super::document::{KnownMeasurement, MeasurementFile, child, figure_text, measurement_name};
use super::formula::Formulas;
use crate::catalog::{Body, Mistake};
use crate::formats::import::body::measurements::Measurements;

/// The person's body. `nodes` are all the file's measurements, since a formula may use any of them.
pub fn body(file: &MeasurementFile<'_, '_>, nodes: &[Node<'_, '_>]) -> Result<Body, Mistake> {
    let mut formulas = collect_formulas(file, nodes)?;
    let mut measurements = Measurements::default();
    for KnownMeasurement { node, measure } in &file.known {
        let name = measurement_name(*node);
        let figure = formulas
            .evaluate(name)
            .map_err(|cause| file.mistake(*node, format!("`{name}`: {cause}")))?;
        if figure.is_measured {
            measurements
                .add(measure, figure.value * file.mm_per_unit)
                .map_err(|mistake| file.mistake(*node, mistake.message))?;
        }
    }

    let name = person_name(file.root).unwrap_or_else(|| file.input.stem.clone());
    Ok(measurements.into_body(name, file.input, file.measures))
}

/// Each measurement's formula. A name may be repeated only with the same formula.
fn collect_formulas<'a>(
    file: &MeasurementFile<'_, '_>,
    nodes: &[Node<'a, '_>],
) -> Result<Formulas<'a>, Mistake> {
    let mut texts = HashMap::new();
    for &node in nodes {
        let name = measurement_name(node);
        let text = figure_text(node).unwrap_or_default();
        let earlier = texts.insert(name, text);
        if earlier.is_some_and(|earlier| earlier != text) {
            return Err(file.mistake(node, format!("`{name}` is given twice")));
        }
    }
    Ok(Formulas::new(texts))
}

/// The name under `<personal>`, if the file gives any part of one.
fn person_name(root: Node<'_, '_>) -> Option<String> {
    let personal = child(root, "personal")?;
    let parts: Vec<_> = ["given-name", "family-name", "customer"]
        .into_iter()
        .filter_map(|tag| child(personal, tag)?.text())
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .collect();
    (!parts.is_empty()).then(|| parts.join(" "))
}
