//! Documents that are hard to set, for the writers' tests.

use std::sync::Arc;

use super::compose::{comparison, line_sheet, spec_sheet};
use super::document::Document;
use crate::catalog::Amounts;
use crate::design::quality::{Comparison, Profile};
use crate::model::Task;
use crate::testing;

/// All three documents, with 2 and with 12 variants, and with short, long and unbroken names.
pub fn documents() -> Vec<Document> {
    let task = Task::named(&testing::small(), "vest").unwrap();
    let variants = testing::all_variants(&task);
    let long = "Полуприлегающий силуэт с рельефами от проймы и отрезной кокеткой ";
    let mut documents = Vec::new();
    for prefix in [
        String::new(),
        long.to_owned(),
        "Ш".repeat(70),
        long.repeat(8),
    ] {
        let text = testing::SMALL.replace("name = \"", &format!("name = \"{prefix}"));
        let task = Arc::new(Task::named(&testing::catalog(&text), "vest").unwrap());
        for count in [2, 12]
            .into_iter()
            .filter(|&count| count == 2 || prefix.len() <= long.len())
        {
            let spread: Vec<_> = variants
                .iter()
                .step_by(variants.len() / count)
                .take(count)
                .cloned()
                .collect();
            let mut profiles = Profile::numbered(&task, &spread, 0.into());
            profiles
                .iter_mut()
                .for_each(|profile| profile.name.insert_str(0, &prefix));
            documents.push(line_sheet(&profiles, None));
            documents.extend((count == 2).then(|| spec_sheet(&profiles[1], &[])));
            documents.push(comparison(
                &Comparison::new(profiles, &Amounts::new()).unwrap(),
                false,
            ));
        }
    }
    documents
}
