//! The titles and phrases that profiles and comparisons share.

use crate::catalog::Kind;
use crate::model::Task;

/// `text` with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// The title of the task's garment with this number.
pub(super) fn garment_title(task: &Task, garment: usize) -> &str {
    let id = &task.garments[garment].id;
    task.catalog.title(Kind::Assortment, id)
}
