//! Variants as text and as JSON, and what is printed when a search finds none.

use serde_json::{Value, json};

use super::diagnosis::{add_diagnosis, diagnosis_text};
use super::layout::{labelled, under_heading};
use super::output::{print, print_json};
use crate::catalog::{Amount, ComponentName, Kind};
use crate::cli::ending::Outcome;
use crate::design::guide::Diagnosis;
use crate::design::wording::rule_reason;
use crate::model::{BrokenRule, Figure, Garment, Task, Variant};
use crate::printable::{self, dotted};
use crate::solve::Status;
use crate::studio::variants::Variants;

/// The keys that the JSON of every search begins with.
pub fn answer_json(status: Status, variants: &[Variant], bound: Amount) -> Value {
    json!({
        "status": status.word(),
        "penalty": variants.first().map(|variant| variant.penalty),
        "bound": (status != Status::Infeasible).then_some(bound),
        "variants": variants.iter().map(Variant::to_json).collect::<Value>(),
        "conflict": [],
    })
}

/// A search that ended without a variant.
pub struct NoVariant<'a> {
    pub task: &'a Task,
    pub status: Status,
    pub bound: Amount,
    pub diagnosis: Option<&'a Diagnosis>,
}

impl<'a> NoVariant<'a> {
    pub fn of(found: &'a Variants) -> NoVariant<'a> {
        NoVariant {
            task: &found.task,
            status: found.status,
            bound: found.bound,
            diagnosis: found.diagnosis.as_ref(),
        }
    }

    /// Says why there is none, and gives the exit status that ends the command.
    pub fn print(&self, as_json: bool) -> Outcome {
        if as_json {
            let mut json = answer_json(self.status, &[], self.bound);
            if let Some(diagnosis) = self.diagnosis {
                add_diagnosis(&mut json, self.task, diagnosis);
            }
            print_json(&json)?;
        } else {
            print(&self.text())?;
        }
        Ok(self.status.into())
    }

    fn text(&self) -> String {
        match (self.diagnosis, self.status) {
            (Some(diagnosis), _) => diagnosis_text(self.task, diagnosis),
            (None, Status::Infeasible) => {
                "No variant keeps everything that the brief asks. There was no time to find why."
                    .to_owned()
            }
            (None, _) => "The search stopped before it found a variant.".to_owned(),
        }
    }
}

/// A variant's penalty, then a line or a few for each garment, its figures and its broken rules.
pub fn variant_text(task: &Task, variant: &Variant) -> String {
    let mut rows = Vec::new();
    for garment in &task.garments {
        let title = task.catalog.title(Kind::Assortment, &garment.id);
        rows.push((title, garment_parts(task, garment, &variant.chosen)));
    }

    let resources = (0..task.catalog.resources.len()).map(Figure::Resource);
    let indicators = (0..task.catalog.indicators.len()).map(Figure::Indicator);
    let uses = dotted(resources.map(|figure| figure_text(task, variant, figure)));
    let scores = dotted(indicators.map(|figure| figure_text(task, variant, figure)));
    for (heading, figures) in [("Uses", uses), ("Scores", scores)] {
        if !figures.is_empty() {
            rows.push((heading, figures));
        }
    }

    let broken = variant.broken.iter().map(|rule| broken_text(task, rule));
    rows.extend(under_heading("Breaks", broken));

    format!("penalty {}\n{}", variant.penalty, labelled(&rows, "  "))
}

/// The titles of `names`, after each garment's own when the task has several.
pub fn parts_text<'a>(task: &Task, names: impl IntoIterator<Item = &'a ComponentName>) -> String {
    let chosen = task.set_of(names);
    let mut garments = Vec::new();
    for garment in &task.garments {
        let parts = garment_parts(task, garment, &chosen);
        if parts.is_empty() {
            continue;
        }
        let title = task.catalog.title(Kind::Assortment, &garment.id);
        garments.push(match task.garments.len() {
            1 => parts,
            _ => format!("{title}: {parts}"),
        });
    }

    if garments.is_empty() {
        return "nothing".to_owned();
    }
    garments.join("; ")
}

/// A figure's heading, defused so that a chart or a table can measure its width.
pub fn figure_heading(task: &Task, figure: Figure) -> String {
    printable::line(&task.figure_heading(figure)).into_owned()
}

fn garment_parts(task: &Task, garment: &Garment, chosen: &[bool]) -> String {
    let numbers = garment.components.clone().filter(|&number| chosen[number]);
    dotted(numbers.map(|number| task.components[number].title()))
}

/// "Cost 41.5 EUR (limit 45)".
fn figure_text(task: &Task, variant: &Variant, figure: Figure) -> String {
    let reached = task.quantity(figure, variant.figure(figure));
    let text = format!("{} {reached}", task.figure_title(figure));

    let mut bounds = task.bounds.iter();
    match bounds.find(|bound| bound.figure == figure && bound.garment.is_none()) {
        Some(bound) if bound.is_limit() => format!("{text} (limit {})", bound.amount),
        Some(bound) => format!("{text} (floor {})", bound.amount),
        None => text,
    }
}

/// "snug on the vest (2): A vest sits close."
fn broken_text(task: &Task, broken: &BrokenRule) -> String {
    let reason = rule_reason(&task.rules[broken.instance].record);
    let rule = match &broken.garment {
        Some(garment) => format!("{} on the {garment}", broken.rule),
        None => broken.rule.to_string(),
    };
    format!("{rule} ({}): {reason}", broken.weight)
}
