//! Makes the bodies of a multisize measurement file by grading its base figure.
//!
//! The file is graded along up to three dimensions, such as size and height. A body is one value
//! of each, which is called its coordinates here, as in the file. Each of its measurements is the
//! base value, plus an increase for each step away from the base, plus any correction.

use roxmltree::Node;

use super::document::{KnownMeasurement, MeasurementFile, child};
use super::formula::parse_literal;
use crate::catalog::{Amount, Body, Id, Mistake, Remedy};
use crate::formats::import::body::measurements::Measurements;
use crate::formats::import::measures::MeasureMatch;
use crate::formats::import::state::Import;
use crate::formats::import::unit::MM_PER_CM;

const MAX_BODIES: usize = 2000;

/// How many steps are taken on each side of the base, unless the user picks sizes or heights.
const SIZE_STEPS_EACH_WAY: i32 = 3;
const HEIGHT_STEPS_EACH_WAY: i32 = 1;

/// The steps of a file that has no `<dimensions>`, which its format fixes.
const FIXED_SIZE_STEP_MM: f64 = 20.0;
const FIXED_HEIGHT_STEP_MM: f64 = 60.0;

/// How far rounding may put a value outside its dimension's `min` and `max`.
const RANGE_TOLERANCE_MM: f64 = 1e-6;
/// How far a correction's coordinates may be from those of the body that it corrects.
const COORDINATE_TOLERANCE_MM: f64 = 0.01;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum DimensionKind {
    /// The size proper, or another girth such as the waist.
    Size,
    Height,
}

/// One direction in which the file is graded. Its lengths are in millimetres.
struct Dimension {
    kind: DimensionKind,
    base: f64,
    step: f64,
    /// The attribute of a measurement that says what one step adds to it.
    increase_attribute: &'static str,
    /// The values at which bodies are made.
    values: Vec<f64>,
}

/// The bodies of the sizes and heights that the user picked, or else of those near the base.
///
/// The base figure, if it is among them, comes first and has the file's own id.
pub fn bodies(
    file: &MeasurementFile<'_, '_>,
    import: &mut Import<'_>,
) -> Result<Vec<(Id, Body)>, Mistake> {
    let mut dimensions = match child(file.root, "dimensions") {
        Some(list) => declared_dimensions(file, list)?,
        None => fixed_dimensions(file)?,
    };
    let sizes = &import.options.sizes;
    let heights = &import.options.heights;
    pick_values(file, &mut dimensions, DimensionKind::Size, sizes)?;
    pick_values(file, &mut dimensions, DimensionKind::Height, heights)?;

    let count: usize = dimensions.iter().map(|each| each.values.len()).product();
    if count > MAX_BODIES {
        let message = format!("one file gives at most {MAX_BODIES} bodies");
        return Err(file.input.mistake(message));
    }
    if sizes.is_empty() && heights.is_empty() && count > 1 {
        let message = "took the figures near its base";
        import.note_with_remedy(file.input, message, Remedy::ChooseSizes);
    }

    let base: Vec<f64> = dimensions.iter().map(|dimension| dimension.base).collect();
    let mut all_coordinates = cartesian_product(&dimensions);
    all_coordinates.sort_by_key(|coordinates| *coordinates != base);

    let mut bodies = Vec::new();
    for coordinates in all_coordinates {
        let name = body_name(&file.input.stem, &dimensions, &coordinates);
        let id = match Id::slug(&name) {
            Some(id) if coordinates != base => id,
            _ => file.input.id()?,
        };
        let measurements = grade(file, &dimensions, &coordinates)?;
        bodies.push((id, measurements.into_body(name, file.input, file.measures)));
    }
    Ok(bodies)
}

/// The dimensions of a file that gives only a base `<size>` and `<height>`.
fn fixed_dimensions(file: &MeasurementFile<'_, '_>) -> Result<Vec<Dimension>, Mistake> {
    let mut dimensions = Vec::new();
    if let Some(node) = child(file.root, "size") {
        let base = file.mm(node, "base")?;
        dimensions.push(Dimension {
            kind: DimensionKind::Size,
            base,
            step: FIXED_SIZE_STEP_MM,
            increase_attribute: "size_increase",
            values: values_around(base, FIXED_SIZE_STEP_MM, SIZE_STEPS_EACH_WAY),
        });
    }

    if let Some(node) = child(file.root, "height") {
        let base = file.mm(node, "base")?;
        dimensions.push(Dimension {
            kind: DimensionKind::Height,
            base,
            step: FIXED_HEIGHT_STEP_MM,
            increase_attribute: "height_increase",
            values: values_around(base, FIXED_HEIGHT_STEP_MM, HEIGHT_STEPS_EACH_WAY),
        });
    }
    Ok(dimensions)
}

/// The dimensions of a file that lists them under `<dimensions>`.
fn declared_dimensions(
    file: &MeasurementFile<'_, '_>,
    list: Node<'_, '_>,
) -> Result<Vec<Dimension>, Mistake> {
    // Valentina gives the shifts to height (x), size (y), waist (w) and hip (z) in this order,
    // however the file lists them.
    let mut nodes: Vec<_> = list.children().filter(Node::is_element).collect();
    nodes.sort_by_key(|node| "xywz".find(node.attribute("type").unwrap_or_default()));

    let mut dimensions: Vec<Dimension> = Vec::new();
    for (node, increase_attribute) in nodes.into_iter().zip(["shiftA", "shiftB", "shiftC"]) {
        let kind = match node.attribute("type") {
            Some("x") => DimensionKind::Height,
            _ => DimensionKind::Size,
        };
        let base = file.mm(node, "base")?;
        let step = file.mm(node, "step")?;
        let least = file.mm(node, "min")?.min(base) - RANGE_TOLERANCE_MM;
        let most = file.mm(node, "max")?.max(base) + RANGE_TOLERANCE_MM;

        // Only the height and the first girth vary, and only if that changes some measure.
        let mut known = file.known.iter();
        let is_used = known.any(|known| known.node.has_attribute(increase_attribute));
        let has_size = dimensions.iter().any(|d| d.kind == DimensionKind::Size);
        let steps = match kind {
            _ if step <= 0.0 || !is_used => 0,
            DimensionKind::Height => HEIGHT_STEPS_EACH_WAY,
            DimensionKind::Size if has_size => 0,
            DimensionKind::Size => SIZE_STEPS_EACH_WAY,
        };
        let mut values = values_around(base, step, steps);
        values.retain(|value| (least..=most).contains(value));

        dimensions.push(Dimension {
            kind,
            base,
            step,
            increase_attribute,
            values,
        });
    }
    Ok(dimensions)
}

/// The positive values from `steps` steps below `base` to as many above it.
fn values_around(base: f64, step: f64, steps: i32) -> Vec<f64> {
    (-steps..=steps)
        .map(|count| base + f64::from(count) * step)
        .filter(|&value| value > 0.0)
        .collect()
}

/// Gives the first dimension of this kind the values that the user picked, if any were picked.
fn pick_values(
    file: &MeasurementFile<'_, '_>,
    dimensions: &mut [Dimension],
    kind: DimensionKind,
    picked_cm: &[f64],
) -> Result<(), Mistake> {
    if picked_cm.is_empty() {
        return Ok(());
    }
    let Some(dimension) = dimensions.iter_mut().find(|each| each.kind == kind) else {
        return Err(file.input.mistake("it is not graded that way"));
    };
    dimension.values = picked_cm.iter().map(|cm| cm * MM_PER_CM).collect();
    Ok(())
}

/// Every way to take one value of each dimension. The last dimension varies fastest.
fn cartesian_product(dimensions: &[Dimension]) -> Vec<Vec<f64>> {
    let mut product: Vec<Vec<f64>> = vec![Vec::new()];
    for dimension in dimensions {
        let mut extended = Vec::new();
        for start in &product {
            for &value in &dimension.values {
                extended.push([start.as_slice(), &[value]].concat());
            }
        }
        product = extended;
    }
    product
}

/// A name such as "men 54/170", with the sizes and then the height in centimetres.
fn body_name(stem: &str, dimensions: &[Dimension], coordinates: &[f64]) -> String {
    let mut shown: Vec<_> = dimensions
        .iter()
        .zip(coordinates)
        .filter(|(dimension, _)| dimension.base > 0.0)
        .collect();
    shown.sort_by_key(|(dimension, _)| dimension.kind);

    let figures: Vec<_> = shown
        .into_iter()
        .map(|(_, mm)| Amount::from_f64(mm / MM_PER_CM).unwrap_or_default())
        .map(|cm| cm.to_string())
        .collect();
    format!("{stem} {}", figures.join("/")).trim().to_owned()
}

/// The measurements of the body at `coordinates`.
fn grade(
    file: &MeasurementFile<'_, '_>,
    dimensions: &[Dimension],
    coordinates: &[f64],
) -> Result<Measurements, Mistake> {
    let mut measurements = Measurements::default();
    for KnownMeasurement { node, measure } in &file.known {
        let mm = graded_mm(file, *node, dimensions, coordinates)?;
        measurements
            .add(measure, mm)
            .map_err(|mistake| file.mistake(*node, mistake.message))?;
    }

    // A file need not list the height that it is graded by. Any height that it does list wins.
    let mut values = dimensions.iter().zip(coordinates);
    if let Some((_, &mm)) = values.find(|(dimension, _)| dimension.kind == DimensionKind::Height)
        && let Some(height) = file.measures.find("height")
    {
        let fallback = MeasureMatch {
            id: height.id.clone(),
            rank: usize::MAX,
        };
        measurements
            .add(&fallback, mm)
            .map_err(|mistake| file.mistake(file.root, mistake.message))?;
    }
    Ok(measurements)
}

/// The value of one measurement at `coordinates`. It is 0 if it was not taken on the base figure.
fn graded_mm(
    file: &MeasurementFile<'_, '_>,
    measurement: Node<'_, '_>,
    dimensions: &[Dimension],
    coordinates: &[f64],
) -> Result<f64, Mistake> {
    let mut mm = file.mm(measurement, "base")?;
    if mm == 0.0 {
        return Ok(0.0);
    }

    for (dimension, value) in dimensions.iter().zip(coordinates) {
        if dimension.step > 0.0 {
            let steps = (value - dimension.base) / dimension.step;
            mm += steps * file.mm(measurement, dimension.increase_attribute)?;
        }
    }

    let mut nodes = measurement.descendants();
    if let Some(correction) = nodes.find(|node| is_correction_at(file, *node, coordinates)) {
        mm += file.mm(correction, "correction")?;
    }
    Ok(mm)
}

/// Whether `node` corrects the body at `coordinates`, which it gives in the form `170;48`.
fn is_correction_at(
    file: &MeasurementFile<'_, '_>,
    node: Node<'_, '_>,
    coordinates: &[f64],
) -> bool {
    let Some(written) = node.attribute("coordinates") else {
        return false;
    };
    written.split(';').zip(coordinates).all(|(text, mm)| {
        parse_literal(text)
            .is_some_and(|value| (value * file.mm_per_unit - mm).abs() < COORDINATE_TOLERANCE_MM)
    })
}
