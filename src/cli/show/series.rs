//! A series as JSON, and what is printed when a search finds none.

use serde_json::{Value, json};

use super::diagnosis::{add_diagnosis, diagnosis_text};
use super::output::{print, print_json};
use super::variants::answer_json;
use crate::cli::ending::Outcome;
use crate::model::amounts_json;
use crate::studio::series::FoundSeries;

/// The JSON of `solve` for the models, with the series' own figures added.
pub fn series_json(found: &FoundSeries) -> Value {
    let mut json = answer_json(found.status, found.models(), found.bound);
    json["kernel"] = json!([]);

    if let Some(series) = &found.series {
        json["penalty"] = json!(series.penalty);
        json["kernel"] = json!(series.kernel);
        json["resources"] = amounts_json(&series.totals.resources);
        json["indicators"] = amounts_json(&series.totals.indicators);
        json["shared"] = series.sharing(&found.task).to_json();
    }
    if let Some(most) = found.most {
        json["most_models"] = json!(most.models);
        json["most_models_proved"] = json!(most.is_proved);
    }
    if let Some(diagnosis) = &found.diagnosis {
        add_diagnosis(&mut json, &found.task, diagnosis);
    }
    json
}

/// Says why there is no series, and gives the exit status that ends the command.
pub fn print_no_series(found: &FoundSeries, as_json: bool) -> Outcome {
    if as_json {
        print_json(&series_json(found))?;
    } else if let Some(diagnosis) = &found.diagnosis {
        print(&diagnosis_text(&found.task, diagnosis))?;
    } else if let Some(shortfall) = found.shortfall() {
        print(&shortfall)?;
    } else {
        print("The search stopped before it found a series.")?;
    }
    Ok(found.status.into())
}
