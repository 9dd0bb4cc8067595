//! Documents that are hard to lay out, for the writers' tests.

use std::sync::Arc;

use super::compose::{comparison, line_sheet, spec_sheet};
use super::document::Document;
use crate::catalog::Amounts;
use crate::design::quality::{Comparison, Profile};
use crate::model::{Task, Variant};
use crate::testing;

const LONG_NAME: &str = "Полуприлегающий силуэт с рельефами от проймы и отрезной кокеткой ";

/// All three documents, with 2 and with 12 variants, and with short, long and unbroken names.
pub fn documents() -> Vec<Document> {
    let task = Task::named(&testing::small(), "vest").unwrap();
    let variants = testing::all_variants(&task);
    let prefixes = [
        String::new(),
        LONG_NAME.to_owned(),
        "Ш".repeat(70),
        LONG_NAME.repeat(8),
    ];

    let mut documents = Vec::new();
    for prefix in &prefixes {
        let task = task_with_prefixed_names(prefix);

        let pair = prefixed_profiles(&task, &variants, 2, prefix);
        documents.push(line_sheet(&pair, None));
        documents.push(spec_sheet(&pair[1], &[]));
        documents.push(full_comparison(pair));

        if prefix.len() <= LONG_NAME.len() {
            let dozen = prefixed_profiles(&task, &variants, 12, prefix);
            documents.push(line_sheet(&dozen, None));
            documents.push(full_comparison(dozen));
        }
    }
    documents
}

/// The vest of the small catalog, with `prefix` before the name of every record.
fn task_with_prefixed_names(prefix: &str) -> Arc<Task> {
    let text = testing::SMALL.replace("name = \"", &format!("name = \"{prefix}"));
    Arc::new(Task::named(&testing::catalog(&text), "vest").unwrap())
}

/// The profiles of `count` evenly spaced `variants`, with `prefix` before their names.
fn prefixed_profiles(
    task: &Arc<Task>,
    variants: &[Variant],
    count: usize,
    prefix: &str,
) -> Vec<Profile> {
    let step = variants.len() / count;
    let spaced: Vec<_> = variants.iter().step_by(step).take(count).cloned().collect();

    let mut profiles = testing::numbered_profiles(task, &spaced);
    for profile in &mut profiles {
        profile.name.insert_str(0, prefix);
    }
    profiles
}

fn full_comparison(profiles: Vec<Profile>) -> Document {
    let compared = Comparison::new(profiles, &Amounts::new()).unwrap();
    comparison(&compared, false)
}
