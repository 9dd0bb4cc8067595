//! The columns of resources that several tables of the spec sheet have.

use crate::design::quality::Profile;
use crate::model::{Figure, Task};
use crate::report::document::{Cell, Column};

/// Every resource of the catalog, in its order.
pub fn figures(task: &Task) -> impl Iterator<Item = Figure> {
    (0..task.catalog.resources.len()).map(Figure::Resource)
}

/// A column for each resource.
pub fn columns(task: &Task) -> impl Iterator<Item = Column> {
    figures(task).map(|figure| Column::numbers(task.figure_heading(figure)))
}

/// What one garment takes of each resource, or for `None` what all take together.
pub fn total_cells(profile: &Profile, garment: Option<usize>) -> impl Iterator<Item = Cell> {
    figures(&profile.task)
        .map(move |figure| Cell::number(profile.variant.figure_of(figure, garment)))
}
