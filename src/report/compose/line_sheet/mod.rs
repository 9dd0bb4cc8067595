//! The line sheet: the models of a series, with their kernel set apart.

mod cards;
mod figures;

use indexmap::IndexSet;

use super::faults::{self, CommonBreaches};
use super::glossary::{self, Term};
use super::pictures::{self, AttachedTo};
use super::{colours, components, wording};
use crate::catalog::{Amount, Kind};
use crate::design::quality::{self, Profile};
use crate::design::series::Series;
use crate::model::Task;
use crate::printable::{counted, dotted};
use crate::report::document::{Block, Cell, Document, Fact};

const KIND: &str = "Line sheet";

const TERMS: [Term; 3] = [
    Term {
        name: "Kernel",
        meaning: "The components of the shape groups, which all models have.",
    },
    Term {
        name: "Distance",
        meaning: "The number of visible detail groups in which two models differ. \
                  The mean is to one place.",
    },
    Term {
        name: "In common",
        meaning: "The share of a resource, over all models, that goes on components \
                  that every model has, to the nearest percent.",
    },
];

/// The line sheet of `models`, which are all of one task.
///
/// `bound` is what the search proved: no series of the task has a lower total penalty.
pub fn line_sheet(models: &[Profile], bound: Option<Amount>) -> Document {
    let Some(first) = models.first() else {
        return Document::new(KIND, "No models".to_owned(), String::new());
    };
    let task = first.task.as_ref();
    let catalog = &task.catalog;
    let variants = models.iter().map(|model| model.variant.clone()).collect();
    let series = Series::new(task, variants);
    let rows = quality::Row::all(models);

    // The series as a whole.
    let mut document = titled_document(task, models.len());
    let kernel = Block::Panel(cards::kernel_card(task, &series, &rows));
    document.add("", [kernel, cards::model_gallery(models, &rows)]);
    faults::add_warnings(&mut document, models);

    let resources = Block::Table(figures::resource_table(task, models));
    let proof = Block::Note(proof_note(series.penalty, bound));
    document.add("Models", [resources, proof]);
    let sharing = Block::Facts(sharing_facts(task, &series));
    document.add("What the series shares", [sharing]);

    // How the models look.
    let garment_sets = components::garment_sets(models, &rows);
    components::add_differences(&mut document, catalog, &garment_sets);
    document.add_table("Colourways", colours::table(catalog, &first.colourways));
    pictures::add_attached(&mut document, models, AttachedTo::Variants);

    // How good they are.
    if !catalog.indicators.is_empty() {
        document.add_table("Indicators", figures::indicator_table(task, models));
    }
    faults::add_breaches(&mut document, models, &rows, CommonBreaches::Listed);

    let mut terms = TERMS.to_vec();
    if first.harmony().is_some() {
        terms.push(glossary::HARMONY);
    }
    glossary::add(&mut document, catalog, &terms);
    document
}

/// A line sheet that has only its title and subtitle so far.
fn titled_document(task: &Task, model_count: usize) -> Document {
    let title = wording::brief_title(task);
    let count = format!("{} on one kernel", counted(model_count, "model"));
    let garments = wording::garments_under_title([task], &title);
    let subtitle = dotted([count.as_str(), &garments, wording::body_title(task)]);
    Document::new(KIND, title, subtitle)
}

/// Says whether the series' total `penalty` is proved to be the least.
fn proof_note(penalty: Amount, bound: Option<Amount>) -> String {
    match bound {
        Some(bound) if bound >= penalty => {
            "No such series has a lower total penalty; this is proved.".to_owned()
        }
        Some(bound) => format!(
            "No such series has a total penalty below {bound}, \
             but a better one than this may exist."
        ),
        None => String::new(),
    }
}

/// How much the models have in common, and how far apart they are.
fn sharing_facts(task: &Task, series: &Series) -> Vec<Fact> {
    let sharing = series.sharing(task);

    // A component that two garments of an outfit have counts once.
    let common: IndexSet<_> = sharing.common.iter().map(|name| &name.component).collect();
    let out_of = format!("of {}", sharing.distinct());
    let mut facts =
        vec![Fact::new("Components in common", Cell::count(common.len())).in_unit(out_of)];

    for (resource, share) in &sharing.shares {
        if let Ok(percent) = Amount::from_f64((share * 100.0).round()) {
            let label = format!("{} in common", task.catalog.title(Kind::Resource, resource));
            facts.push(Fact::new(label, Cell::number(percent)).in_unit("%"));
        }
    }

    if let Some(least) = sharing.least_distance {
        facts.push(Fact::new("Least distance", Cell::count(least)));
    }
    if let Some(mean) = sharing.mean_distance
        && let Ok(to_one_place) = Amount::from_f64((mean * 10.0).round() / 10.0)
    {
        facts.push(Fact::new("Mean distance", Cell::number(to_one_place)));
    }
    facts
}
