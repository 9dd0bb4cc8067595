//! The XML of a measurement file, as far as individual and multisize files share it.

use roxmltree::Node;

use super::formula::parse_literal;
use crate::catalog::{Mistake, Place};
use crate::formats::import::input_file::InputFile;
use crate::formats::import::measures::{MeasureIndex, MeasureMatch};

/// A measurement file whose unit has been read and whose measurements have been recognised.
pub struct MeasurementFile<'a, 'text> {
    pub input: &'a InputFile,
    pub measures: &'a MeasureIndex,
    pub root: Node<'a, 'text>,
    pub mm_per_unit: f64,
    pub known: Vec<KnownMeasurement<'a, 'text>>,
}

/// A measurement of the file that stands for a measure of the catalog.
pub struct KnownMeasurement<'a, 'text> {
    pub node: Node<'a, 'text>,
    pub measure: MeasureMatch,
}

impl MeasurementFile<'_, '_> {
    pub fn mistake(&self, node: Node<'_, '_>, message: impl Into<String>) -> Mistake {
        mistake_at(self.input, node, message)
    }

    /// The length in an attribute of `node`, in millimetres. A missing attribute is 0.
    pub fn mm(&self, node: Node<'_, '_>, attribute: &str) -> Result<f64, Mistake> {
        match parse_literal(node.attribute(attribute).unwrap_or_default()) {
            Some(value) => Ok(value * self.mm_per_unit),
            None => Err(self.mistake(node, format!("`{attribute}` is not a number"))),
        }
    }
}

/// A mistake that points at `node`.
pub fn mistake_at(file: &InputFile, node: Node<'_, '_>, message: impl Into<String>) -> Mistake {
    let text = node.document().input_text();
    Mistake::new(message).placed(Place::in_text(&file.path, text, node.range()))
}

/// The first child of `node` that has this tag.
pub fn child<'a, 'text>(node: Node<'a, 'text>, tag: &str) -> Option<Node<'a, 'text>> {
    node.children().find(|child| child.tag_name().name() == tag)
}

/// A measurement's `name`. The earliest files have no such attribute, and use the name as the tag.
pub fn measurement_name<'a>(node: Node<'a, '_>) -> &'a str {
    let tag = node.tag_name().name();
    node.attribute("name").unwrap_or(tag).trim()
}

/// A measurement's value or base value as written, or `None` if `node` is not a measurement.
pub fn figure_text<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attribute("value").or(node.attribute("base"))
}
