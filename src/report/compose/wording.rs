//! The titles, captions and headings that several documents word in the same way.

use indexmap::IndexSet;

use crate::catalog::{Kind, with_unit};
use crate::design::quality::{self, Profile, Topic};
use crate::model::Task;
use crate::printable::listed;
use crate::report::document::Column;

/// The garments of all `tasks`, each named once, such as "Blouse and Skirt".
pub fn garments<'a>(tasks: impl IntoIterator<Item = &'a Task>) -> String {
    let mut titles = IndexSet::new();
    for task in tasks {
        for garment in &task.garments {
            titles.insert(task.catalog.title(Kind::Assortment, &garment.id));
        }
    }
    listed(titles)
}

/// The garments of `tasks` for a subtitle. It is empty if it would only repeat `title`.
pub fn garments_under_title<'a>(tasks: impl IntoIterator<Item = &'a Task>, title: &str) -> String {
    let garments = garments(tasks);
    if garments == title {
        String::new()
    } else {
        garments
    }
}

/// The brief's name, or else its garments.
pub fn brief_title(task: &Task) -> String {
    match task.title() {
        "" => garments([task]),
        title => title.to_owned(),
    }
}

/// The name of the brief's body. It is empty when the brief has none.
pub fn body_title(task: &Task) -> &str {
    match &task.brief.body {
        Some(body) => task.catalog.title(Kind::Body, body),
        None => "",
    }
}

/// A column of numbers for each profile, under its name.
pub fn variant_columns(profiles: &[Profile]) -> impl Iterator<Item = Column> {
    profiles
        .iter()
        .map(|profile| Column::numbers(&profile.name))
}

/// What a variant takes of the catalog's first resource, which is usually the cost.
pub struct FirstResource<'a> {
    pub title: &'a str,
    /// The amount with its unit.
    pub quantity: String,
}

/// The first resource among `rows`, for the variant in `column`.
pub fn first_resource(rows: &[quality::Row], column: usize) -> Option<FirstResource<'_>> {
    let row = rows.iter().find(|row| row.topic == Topic::Resource)?;
    let cell = row.cells.get(column)?;
    Some(FirstResource {
        title: &row.label,
        quantity: with_unit(&cell.text, &row.detail),
    })
}
