//! The spec sheet: what a workroom needs to know of one garment or outfit.
//!
//! Each section is built in a file of its own, and [`spec_sheet`] gives their order.

mod colourways;
mod garments;
mod materials;
mod quality;
mod resources;
mod sizes;
mod summary;
mod totals;

use super::pictures::{self, AttachedTo};
use super::{faults, glossary, wording};
use crate::catalog::Id;
use crate::design::quality::Profile;
use crate::printable::dotted;
use crate::report::document::Document;

/// The spec sheet of one variant.
///
/// `sizes` are the bodies to give measurements for. If there are none, it takes those that are
/// most like the brief's own.
pub fn spec_sheet(profile: &Profile, sizes: &[Id]) -> Document {
    let task = &profile.task;
    let profiles = std::slice::from_ref(profile);
    let sizes = if sizes.is_empty() {
        sizes::usual_sizes(task)
    } else {
        sizes.to_vec()
    };

    let mut document = Document::new("Spec sheet", profile.name.clone(), subtitle(profile));
    summary::add(&mut document, profile, &sizes);
    faults::add_warnings(&mut document, profiles);

    // An outfit opens with what is true of the whole; one garment opens with its flats.
    let is_outfit = task.garments.len() > 1;
    if is_outfit {
        totals::add(&mut document, profile);
        materials::add(&mut document, profile);
        garments::add(&mut document, profile);
    } else {
        garments::add(&mut document, profile);
        materials::add(&mut document, profile);
    }

    sizes::add(&mut document, profile, &sizes);
    colourways::add(&mut document, profile);
    pictures::add_attached(&mut document, profiles, AttachedTo::VariantsAndComponents);
    quality::add(&mut document, profile);

    let mut terms = Vec::new();
    if profile.harmony().is_some() {
        terms.push(glossary::HARMONY);
    }
    glossary::add(&mut document, &task.catalog, &terms);
    document
}

/// The garments, the body, and the description of the saved variant or else of the brief.
fn subtitle(profile: &Profile) -> String {
    let task = profile.task.as_ref();
    let saved = profile.saved.as_ref();
    let about = match saved.and_then(|id| task.catalog.variants.get(id)) {
        Some(saved) => &saved.about,
        None => &task.brief.about,
    };

    let garments = wording::garments_under_title([task], &profile.name);
    dotted([garments.as_str(), wording::body_title(task), about])
}
