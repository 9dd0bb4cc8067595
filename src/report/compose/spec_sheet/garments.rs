//! The section for each garment: its flats with callouts, and the components that those number.

use indexmap::IndexSet;

use super::resources;
use crate::catalog::{Amount, Id, Kind};
use crate::design::quality::Profile;
use crate::model::{Figure, Task};
use crate::printable::listed;
use crate::report::compose::pictures;
use crate::report::document::{Block, Card, Cell, Column, Document, Table, Tone};
use crate::sketch::Sketch;

/// The height of the flats in points. A single garment's share the first page with the summary.
const SINGLE_GARMENT_HEIGHT: f32 = 225.0;
const OUTFIT_GARMENT_HEIGHT: f32 = 270.0;

/// Adds one section for each garment.
pub fn add(document: &mut Document, profile: &Profile) {
    let task = &profile.task;
    let is_outfit = task.garments.len() > 1;
    let height = if is_outfit {
        OUTFIT_GARMENT_HEIGHT
    } else {
        SINGLE_GARMENT_HEIGHT
    };

    for number in 0..task.garments.len() {
        let garment = NumberedGarment::new(profile, number);
        let blocks = [
            pictures::balanced_gallery(vec![garment.flats_card()], 1, height),
            Block::Table(garment.component_table()),
            Block::Note(derived_resources_note(task)),
        ];
        document.add(task.catalog.title(Kind::Assortment, garment.id), blocks);
    }
}

/// One garment of a variant, with the callout numbers that its flats and its table share.
struct NumberedGarment<'a> {
    profile: &'a Profile,
    /// Its position among the task's garments.
    number: usize,
    id: &'a Id,
    /// The positions of its chosen components among the task's components.
    chosen: Vec<usize>,
    /// The components that show on the flats, in the order of their callouts.
    called_out: IndexSet<&'a Id>,
}

impl<'a> NumberedGarment<'a> {
    fn new(profile: &'a Profile, number: usize) -> NumberedGarment<'a> {
        let task = &profile.task;
        let id = &task.garments[number].id;
        let chosen: Vec<_> = task
            .components_of(Some(number))
            .filter(|&component| profile.variant.chosen[component])
            .collect();

        let anchors = pictures::sketcher(profile).anchors(id);
        let called_out = chosen
            .iter()
            .map(|&component| &task.components[component].name.component)
            .filter(|&id| anchors.iter().any(|anchor| anchor.component == *id))
            .collect();

        NumberedGarment {
            profile,
            number,
            id,
            chosen,
            called_out,
        }
    }

    /// The number of the component's callout, from 1, if it shows on the flats.
    fn callout(&self, component: &Id) -> Option<usize> {
        let index = self.called_out.get_index_of(component)?;
        Some(index + 1)
    }

    fn flats_card(&self) -> Card {
        let sketcher = pictures::sketcher(self.profile);
        let flats = sketcher.with_callouts(self.id, |component| self.callout(component));

        let mut lines = Vec::new();
        if let Ok(sketch) = &flats {
            lines.extend(estimates_warning(&self.profile.task, sketch));
        }
        Card {
            lines,
            ..Card::new("Front and back", pictures::art(flats))
        }
    }

    /// Each chosen component with its callout and its share of each resource.
    fn component_table(&self) -> Table {
        let Profile { task, variant, .. } = self.profile;
        let keys = [
            Column::numbers("No."),
            Column::words("Group"),
            Column::words("Part"),
        ];
        let mut table = Table::keyed(keys, resources::columns(task));

        for &component in &self.chosen {
            let slot = &task.components[component];
            let callout = self.callout(&slot.name.component);
            let group = task.catalog.title(Kind::Group, slot.name.group());
            let labels = [
                callout
                    .map_or_else(Cell::blank, Cell::count)
                    .toned(Tone::Strong),
                Cell::words(group).toned(Tone::Quiet),
                Cell::words(slot.title()),
            ];
            let shares = resources::figures(task)
                .map(|figure| task.share(&variant.chosen, component, figure));
            table.push_labelled(labels, shares.map(blank_if_zero));
        }

        let has_amounts = !self.chosen.is_empty() && !task.catalog.resources.is_empty();
        if has_amounts {
            let labels = [Cell::blank(), Cell::blank(), Cell::words("Total")];
            let totals = resources::total_cells(self.profile, Some(self.number));
            table.push_total(labels, totals);
        }
        table.without_blank_columns().aligned()
    }
}

fn blank_if_zero(amount: Amount) -> Cell {
    if amount.is_zero() {
        Cell::blank()
    } else {
        Cell::number(amount)
    }
}

/// Names the measures that the body lacks and that were estimated for `sketch`, if there are any.
fn estimates_warning(task: &Task, sketch: &Sketch) -> Option<String> {
    let measures: Vec<_> = sketch
        .estimated()
        .map(|measure| task.catalog.title(Kind::Measure, measure))
        .collect();
    if measures.is_empty() {
        return None;
    }
    Some(format!("Drawn from estimates of: {}.", measures.join(", ")))
}

/// Says which other resources are counted in a component's amount of each derived resource, as
/// cloth and sewing time are in its cost.
fn derived_resources_note(task: &Task) -> String {
    let mut sentences = Vec::new();
    for resource in 0..task.catalog.resources.len() {
        let mut sources = Vec::new();
        sources.extend(task.priced(resource));
        sources.extend(task.rates(resource).map(|(source, _)| source));
        if sources.is_empty() {
            continue;
        }

        let title = task.figure_title(Figure::Resource(resource));
        let source_titles = sources
            .into_iter()
            .map(|source| task.figure_title(Figure::Resource(source)));
        sentences.push(format!(
            "{title}: each part's amount includes its {}.",
            listed(source_titles)
        ));
    }
    sentences.join(" ")
}
