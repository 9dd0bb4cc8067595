//! The conflict and the repairs of a brief that has no variant.

use serde_json::{Value, json};

use super::layout::explanation_text;
use crate::design::guide::words::{self, Explanation};
use crate::design::guide::{Conflict, Diagnosis, Repair};
use crate::model::{Origin, Task};

/// The names of a conflict's causes, such as `rule.ID` and `limit.cost`.
pub fn causes_json(conflict: &Conflict) -> Value {
    conflict.causes.iter().map(Origin::to_string).collect()
}

/// Sets `conflict`, `minimal` and `repairs` in the JSON object `answer`.
pub fn add_diagnosis(answer: &mut Value, task: &Task, diagnosis: &Diagnosis) {
    answer["conflict"] = causes_json(&diagnosis.conflict);
    answer["minimal"] = json!(diagnosis.conflict.is_minimal);
    answer["repairs"] = diagnosis
        .repairs
        .iter()
        .map(|repair| repair_json(task, repair))
        .collect();
}

fn repair_json(task: &Task, repair: &Repair) -> Value {
    let changes: Value = repair
        .amendments
        .iter()
        .map(|change| json!({ "of": change.origin.to_string(), "to": change.to }))
        .collect();
    let text = words::repair(&task.catalog, &task.brief, repair);
    json!({ "text": text, "changes": changes })
}

/// The conflict in words, then the repairs.
pub fn diagnosis_text(task: &Task, diagnosis: &Diagnosis) -> String {
    let conflict = explanation_text(&words::conflict(task, &diagnosis.conflict));
    if diagnosis.repairs.is_empty() {
        return conflict;
    }

    let repairs = Explanation {
        headline: "Any one of these repairs it, cheapest first:".to_owned(),
        points: diagnosis
            .repairs
            .iter()
            .map(|repair| words::repair(&task.catalog, &task.brief, repair))
            .collect(),
    };
    format!("{conflict}\n{}", explanation_text(&repairs))
}
