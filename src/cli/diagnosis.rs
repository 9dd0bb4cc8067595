//! How every command tells of a brief that has no variant.

use serde_json::{Value, json};

use super::layout::explanation_text;
use crate::design::guide::words::{self, Explanation};
use crate::design::guide::{Conflict, Diagnosis, Repair};
use crate::model::{Origin, Task};

pub fn names(conflict: &Conflict) -> Value {
    conflict.causes.iter().map(Origin::to_string).collect()
}

/// Sets `conflict`, `minimal` and `repairs` in the JSON object `answer`.
pub fn add_diagnosis(answer: &mut Value, task: &Task, diagnosis: &Diagnosis) {
    let repair = |repair: &Repair| {
        let changes = repair.amendments.iter();
        let changes =
            changes.map(|change| json!({ "of": change.origin.to_string(), "to": change.to }));
        let text = words::repair(&task.catalog, &task.brief, repair);
        json!({ "text": text, "changes": changes.collect::<Value>() })
    };
    answer["conflict"] = names(&diagnosis.conflict);
    answer["minimal"] = json!(diagnosis.conflict.is_minimal);
    answer["repairs"] = diagnosis.repairs.iter().map(repair).collect();
}

/// The conflict in words, then the repairs.
pub fn diagnosis_text(task: &Task, diagnosis: &Diagnosis) -> String {
    let mut text = explanation_text(&words::conflict(task, &diagnosis.conflict));
    if !diagnosis.repairs.is_empty() {
        let points = diagnosis
            .repairs
            .iter()
            .map(|r| words::repair(&task.catalog, &task.brief, r));
        let headline = "\nAny one of these repairs it, cheapest first:".to_owned();
        text += &explanation_text(&Explanation {
            headline,
            points: points.collect(),
        });
    }
    text
}
