//! The pictures that open a line sheet: the kernel, and a card for each model.

use crate::catalog::{Kind, Role};
use crate::design::quality::{self, Profile, Topic};
use crate::design::series::Series;
use crate::model::Task;
use crate::report::compose::style_number::style_number;
use crate::report::compose::{colours, components, pictures, wording};
use crate::report::document::{Block, Card};
use crate::sketch::Sketcher;

const MAX_MODELS_ACROSS: usize = 3;
/// In points.
const MODEL_HEIGHT: f32 = 170.0;

/// The kernel's flats and components, and any details that all the models have as well.
pub fn kernel_card(task: &Task, series: &Series, rows: &[quality::Row]) -> Card {
    let title = match &task.brief.kernel {
        Some(id) => format!("Kernel: {}", task.catalog.title(Kind::Kernel, id)),
        None => "Kernel".to_owned(),
    };

    let mut lines = common_component_lines(task, rows, Role::Shape);
    let details = common_component_lines(task, rows, Role::Detail);
    if !details.is_empty() {
        lines.push(format!("Also in every model: {}", details.join("; ")));
    }

    let sketcher =
        Sketcher::new(&task.catalog, &task.brief.garments, &series.kernel).body(task.body());
    let flats_in_one_row = pictures::separate_flats(&sketcher, usize::MAX);
    Card {
        lines,
        ..Card::new(title, flats_in_one_row)
    }
}

pub fn model_gallery(models: &[Profile], rows: &[quality::Row]) -> Block {
    let cards = models
        .iter()
        .enumerate()
        .map(|(column, model)| model_card(model, column, rows))
        .collect();
    pictures::balanced_gallery(cards, MAX_MODELS_ACROSS, MODEL_HEIGHT)
}

/// The model's flats, and the details that tell it apart. `column` is its place in `rows`.
fn model_card(model: &Profile, column: usize, rows: &[quality::Row]) -> Card {
    let Profile {
        task, colourways, ..
    } = model;

    let mut lines = vec![format!("Style {}", style_number(model))];
    let visible_differences = rows.iter().filter(|row| row.differs() && !row.hidden);
    lines.extend(component_lines(task, visible_differences, column));

    // The cards take the colourways in turn.
    let index = column % colourways.len().max(1);
    let colourway = colourways.get(index);
    if let Some(colourway) = colourway
        && colourways.len() > 1
    {
        lines.push(format!("Shown in {}", colours::title(index, colourway)));
    }

    let badge = wording::first_resource(rows, column).map(|resource| resource.quantity);
    let swatches = colourways
        .iter()
        .map(|colourway| colours::swatches(&task.catalog, colourway))
        .collect();
    Card {
        art: pictures::compact_flats(model, colourway),
        title: model.name.clone(),
        badge: badge.unwrap_or_default(),
        lines,
        swatches,
        featured: false,
    }
}

/// The components that all models have in the groups of this role, with a line for each garment.
fn common_component_lines(task: &Task, rows: &[quality::Row], wanted: Role) -> Vec<String> {
    let common = rows
        .iter()
        .filter(|row| matches!(row.topic, Topic::Group(_, role) if role == wanted))
        .filter(|row| !row.differs());
    component_lines(task, common, 0)
}

/// The components that the model in `column` has in `rows`, with a line for each garment.
fn component_lines<'a>(
    task: &Task,
    rows: impl Iterator<Item = &'a quality::Row>,
    column: usize,
) -> Vec<String> {
    let is_outfit = task.garments.len() > 1;
    let mut lines = Vec::new();
    for (garment, names) in components::by_garment(&task.catalog, rows, column) {
        if is_outfit {
            lines.push(format!("{garment}: {names}"));
        } else {
            lines.push(names);
        }
    }
    lines
}
