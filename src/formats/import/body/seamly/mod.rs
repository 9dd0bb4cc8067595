//! Measurement files of Seamly2D and Valentina: one person, or a table graded over sizes.

mod formula;

use roxmltree::Node;

use self::formula::{Formulas, literal};
use super::measurements::{Taken, remark};
use crate::catalog::{Amount, Body, Id, Mistake, Mistakes, Remedy};
use crate::formats::import::input_file::Origin;
use crate::formats::import::measures::Measures;
use crate::formats::import::number::LengthUnit;
use crate::formats::import::state::Import;
use crate::formats::xml;

const MAX_MEASUREMENTS: usize = 10_000;
const MAX_BODIES: usize = 2000;
/// How many steps each side of the base are taken unless the user picks.
const SIZES_AROUND: i32 = 3;
const HEIGHTS_AROUND: i32 = 1;

struct File<'a, 'text> {
    origin: &'a Origin,
    measures: &'a Measures,
    text: &'a str,
    root: Node<'a, 'text>,
    /// Millimetres in the file's unit.
    unit: f64,
    /// The measurements that are measures of ours.
    known: Vec<(Node<'a, 'text>, (Id, usize))>,
}

/// One direction in which a table is graded, in millimetres.
struct Axis {
    is_height: bool,
    base: f64,
    step: f64,
    /// The attribute that says what one step adds to a measurement.
    increase: &'static str,
    values: Vec<f64>,
}

pub fn import(import: &mut Import<'_>, origin: &Origin, text: &str) -> Result<(), Mistakes> {
    let document = xml::parse(&origin.path, text)?;
    let root = document.root_element();
    let Some(list) = child(root, "body-measurements") else {
        return Err(origin
            .wrong("it is not a measurement file: it has no <body-measurements>")
            .into());
    };
    let measures = Measures::new(&import.catalog);
    let mut file = File {
        origin,
        measures: &measures,
        text,
        root,
        unit: 1.0,
        known: Vec::new(),
    };
    let unit = child(root, "unit").or(child(list, "unit"));
    let named = unit
        .and_then(|unit| unit.text()?.parse::<LengthUnit>().ok())
        .or(import.options.unit);
    let no_unit = || {
        file.wrong(unit.unwrap_or(root), "<unit> must be mm, cm or inch")
            .with_remedy(Remedy::SupplyLengthUnit)
    };
    file.unit = named.ok_or_else(no_unit)?.mm();
    if import
        .options
        .unit
        .is_some_and(|given| Some(given) != named)
    {
        import.note_with_remedy(
            &origin.path,
            "the chosen unit does not apply, since the file has its own <unit>",
            Remedy::OmitLengthUnit,
        );
    }

    let all: Vec<_> = list
        .descendants()
        .filter(|node| figure_text(*node).is_some())
        .collect();
    if let Some(&node) = all.get(MAX_MEASUREMENTS) {
        let message = format!("a file has at most {MAX_MEASUREMENTS} measurements");
        return Err(file.wrong(node, message).into());
    }
    let mut unknown = Vec::new();
    for &node in &all {
        let mut names = [name(node), node.attribute("full_name").unwrap_or_default()].into_iter();
        match names.find_map(|name| measures.find(name)) {
            // A standard measurement outranks a custom one of like name.
            Some((id, rank)) if name(node).starts_with('@') => {
                file.known
                    .push((node, (id.clone(), rank + MAX_MEASUREMENTS)));
            }
            Some(measure) => file.known.push((node, measure.clone())),
            None if figure_text(node).and_then(literal) == Some(0.0) => {}
            None => unknown.push(name(node)),
        }
    }
    let bodies = match all.iter().any(|node| node.has_attribute("base")) {
        true => file.graded(import)?,
        false => vec![(origin.id()?, file.person(&all)?)],
    };
    if let Some((_, first)) = bodies.first() {
        remark(import, origin, first, &unknown);
    }
    bodies
        .into_iter()
        .for_each(|(id, body)| import.catalog.insert(id, body));
    Ok(())
}

fn child<'a, 'text>(node: Node<'a, 'text>, tag: &str) -> Option<Node<'a, 'text>> {
    node.children().find(|child| child.tag_name().name() == tag)
}

/// The earliest files have a tag for each measurement.
fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("name")
        .unwrap_or(node.tag_name().name())
        .trim()
}

fn figure_text<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attribute("value").or(node.attribute("base"))
}

fn cm(mm: f64) -> Amount {
    Amount::from_f64(mm / 10.0).unwrap_or_default()
}

impl File<'_, '_> {
    fn wrong(&self, node: Node<'_, '_>, message: impl Into<String>) -> Mistake {
        Mistake::new(message).placed(xml::place(&self.origin.path, self.text, node.range()))
    }

    /// An attribute in millimetres; 0 if it is missing.
    fn mm(&self, node: Node<'_, '_>, attribute: &str) -> Result<f64, Mistake> {
        let value = literal(node.attribute(attribute).unwrap_or_default()).map(|n| n * self.unit);
        value.ok_or_else(|| self.wrong(node, format!("`{attribute}` is not a number")))
    }

    fn person(&self, all: &[Node<'_, '_>]) -> Result<Body, Mistake> {
        let mut texts = std::collections::HashMap::new();
        for &node in all {
            let text = figure_text(node).unwrap_or_default();
            if texts
                .insert(name(node), text)
                .is_some_and(|other| other != text)
            {
                return Err(self.wrong(node, format!("`{}` is given twice", name(node))));
            }
        }
        let (mut formulas, mut taken) = (Formulas::new(texts), Taken::default());
        for &(node, ref measure) in &self.known {
            let figure = formulas.figure(name(node));
            let figure =
                figure.map_err(|why| self.wrong(node, format!("`{}`: {why}", name(node))))?;
            if figure.is_measured {
                taken
                    .add(measure, figure.value * self.unit)
                    .map_err(|m| self.wrong(node, m.message))?;
            }
        }
        let part = |tag| Some(child(child(self.root, "personal")?, tag)?.text()?.trim());
        let names = ["given-name", "family-name", "customer"]
            .into_iter()
            .filter_map(part);
        let name = names
            .filter(|name| !name.is_empty())
            .collect::<Vec<_>>()
            .join(" ");
        let name = if name.is_empty() {
            self.origin.stem.clone()
        } else {
            name
        };
        Ok(taken.into_body(name, self.origin, self.measures))
    }

    /// The base figure first, under the file's own name.
    fn graded(&self, import: &mut Import<'_>) -> Result<Vec<(Id, Body)>, Mistake> {
        let mut axes = self.axes()?;
        let (sizes, heights) = (&import.options.sizes, &import.options.heights);
        for is_height in [false, true] {
            let picked = if is_height { heights } else { sizes };
            let axis = axes.iter_mut().find(|axis| axis.is_height == is_height);
            if let Some(axis) = axis.filter(|_| !picked.is_empty()) {
                axis.values = picked.iter().map(|cm| cm * 10.0).collect();
            } else if !picked.is_empty() {
                return Err(self.origin.wrong("it is not graded that way"));
            }
        }
        if axes.iter().map(|axis| axis.values.len()).product::<usize>() > MAX_BODIES {
            return Err(self
                .origin
                .wrong(format_args!("one file gives at most {MAX_BODIES} bodies")));
        }
        let base: Vec<f64> = axes.iter().map(|axis| axis.base).collect();
        let mut points = axes
            .iter()
            .fold(vec![Vec::new()], |points: Vec<Vec<f64>>, axis| {
                let longer = |point: &Vec<f64>| -> Vec<_> {
                    axis.values
                        .iter()
                        .map(|&value| [point.as_slice(), &[value]].concat())
                        .collect()
                };
                points.iter().flat_map(longer).collect()
            });
        points.sort_by_key(|point| *point != base);
        if sizes.is_empty() && heights.is_empty() && points.len() > 1 {
            import.note_with_remedy(
                &self.origin.path,
                "took the figures near its base",
                Remedy::ChooseSizes,
            );
        }
        let body = |point: &Vec<f64>| {
            let mut parts: Vec<_> = axes
                .iter()
                .zip(point)
                .filter(|(a, _)| a.base > 0.0)
                .collect();
            parts.sort_by_key(|(axis, _)| axis.is_height);
            let label = parts
                .iter()
                .map(|(_, mm)| cm(**mm).to_string())
                .collect::<Vec<_>>()
                .join("/");
            let name = format!("{} {label}", self.origin.stem).trim().to_owned();
            let id = Id::slug(&name)
                .filter(|_| *point != base)
                .map_or_else(|| self.origin.id(), Ok)?;
            Ok((
                id,
                self.at(&axes, point)?
                    .into_body(name, self.origin, self.measures),
            ))
        };
        points.iter().map(body).collect()
    }

    fn axes(&self) -> Result<Vec<Axis>, Mistake> {
        let around = |base: f64, step: f64, steps: i32| {
            (-steps..=steps)
                .map(move |n| base + f64::from(n) * step)
                .filter(|&mm| mm > 0.0)
        };
        let mut axes = Vec::new();
        let Some(dimensions) = child(self.root, "dimensions") else {
            for (tag, step, increase, steps) in [
                ("size", 20.0, "size_increase", SIZES_AROUND),
                ("height", 60.0, "height_increase", HEIGHTS_AROUND),
            ] {
                let Some(node) = child(self.root, tag) else {
                    continue;
                };
                let base = self.mm(node, "base")?;
                let values = around(base, step, steps).collect();
                axes.push(Axis {
                    is_height: tag == "height",
                    base,
                    step,
                    increase,
                    values,
                });
            }
            return Ok(axes);
        };
        // Valentina gives the shifts to height, size, waist and hip in this order, however the file
        // lists them.
        let mut nodes: Vec<_> = dimensions.children().filter(Node::is_element).collect();
        nodes.sort_by_key(|node| "xywz".find(node.attribute("type").unwrap_or_default()));
        for (node, increase) in nodes.into_iter().zip(["shiftA", "shiftB", "shiftC"]) {
            let (base, step) = (self.mm(node, "base")?, self.mm(node, "step")?);
            let span =
                self.mm(node, "min")?.min(base) - 1e-6..=self.mm(node, "max")?.max(base) + 1e-6;
            let is_height = node.attribute("type") == Some("x");
            let steps = match (is_height, axes.iter().any(|axis| !axis.is_height)) {
                _ if step <= 0.0 || !self.known.iter().any(|(m, _)| m.has_attribute(increase)) => 0,
                (true, _) => HEIGHTS_AROUND,
                (false, false) => SIZES_AROUND,
                (false, true) => 0,
            };
            let values = around(base, step, steps)
                .filter(|mm| span.contains(mm))
                .collect();
            axes.push(Axis {
                is_height,
                base,
                step,
                increase,
                values,
            });
        }
        Ok(axes)
    }

    /// The measures at one value of each axis.
    fn at(&self, axes: &[Axis], point: &[f64]) -> Result<Taken, Mistake> {
        let is_here = |correction: &Node<'_, '_>| {
            let stated = correction
                .attribute("coordinates")
                .unwrap_or_default()
                .split(';');
            let near = |(text, mm): (&str, &f64)| {
                literal(text).is_some_and(|n| (n * self.unit - mm).abs() < 0.01)
            };
            correction.has_attribute("coordinates") && stated.zip(point).all(near)
        };
        let mut taken = Taken::default();
        for &(node, ref measure) in &self.known {
            let mut mm = self.mm(node, "base")?;
            if mm == 0.0 {
                continue;
            }
            for (axis, value) in axes.iter().zip(point).filter(|(axis, _)| axis.step > 0.0) {
                mm += (value - axis.base) / axis.step * self.mm(node, axis.increase)?;
            }
            if let Some(correction) = node.descendants().find(is_here) {
                mm += self.mm(correction, "correction")?;
            }
            taken
                .add(measure, mm)
                .map_err(|mistake| self.wrong(node, mistake.message))?;
        }
        // A table need not list the height that it is graded by.
        let heights = axes.iter().zip(point).filter(|(axis, _)| axis.is_height);
        for ((_, &mm), (id, _)) in heights.zip(self.measures.find("height")) {
            taken
                .add(&(id.clone(), usize::MAX), mm)
                .map_err(|m| self.wrong(self.root, m.message))?;
        }
        Ok(taken)
    }
}
