//! The figure by itself, and the diagrams of where measures are taken on it.

use super::canvas::Sketch;
use super::drawable::Drawable;
use super::error::NothingToDraw;
use super::ink::Inker;
use super::view::View;
use crate::catalog::{Body, Catalog};
use crate::script::ScriptValue;

/// The figure with a tape where the measure is taken.
pub fn measure_diagram(
    catalog: &Catalog,
    measure: &str,
    body: Option<&Body>,
) -> Result<Sketch, NothingToDraw> {
    let mut blocks = catalog.blocks.values();
    let has_diagram = blocks.any(|block| block.measure.as_deref() == Some(measure));
    if !has_diagram {
        return Err(NothingToDraw::measure(measure));
    }
    draw_unposed(catalog, Some(measure), body).ok_or_else(|| NothingToDraw::measure(measure))
}

/// The figure of a body, standing square.
pub fn bare_figure(catalog: &Catalog, body: Option<&Body>) -> Result<Sketch, NothingToDraw> {
    draw_unposed(catalog, None, body).ok_or_else(NothingToDraw::figure)
}

/// The figure standing square, with the diagram of a measure highlighted if one is named.
fn draw_unposed(catalog: &Catalog, measure: Option<&str>, body: Option<&Body>) -> Option<Sketch> {
    let figure = Drawable::figure(catalog, measure, body);
    let is_from_behind = figure
        .defined("from_behind", ScriptValue::truth)
        .unwrap_or(false);
    let view = if is_from_behind {
        View::Back
    } else {
        View::Front
    };

    let (layers, caveats) = figure.layers(view);
    let inked = Inker::new(&figure, None, measure).marks(&layers);
    let marks = inked.into_iter().map(|levelled| levelled.mark).collect();
    Sketch::framed(marks, caveats)
}
