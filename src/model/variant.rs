//! A set of components with its figures, and its saved and JSON forms.

use indexmap::IndexMap;
use serde_json::json;

use super::origin::Origin;
use super::task::{Figure, Task};
use crate::catalog::{Amount, Amounts, ComponentName, Id, SavedBreak, SavedVariant, Total};

/// A set of components with its figures, as [`Task::evaluate`] gives it. It is a true variant of
/// the brief only when it has no `faults`.
#[derive(Clone, Debug, PartialEq)]
pub struct Variant {
    /// Whether each of the task's components is chosen.
    pub chosen: Vec<bool>,
    /// The names of the chosen components, in the task's order.
    pub components: Vec<ComponentName>,
    /// The total weight of the `broken` rules.
    pub penalty: Amount,
    /// The totals over all garments.
    pub totals: Totals,
    /// The totals of each garment.
    pub garments: Vec<Totals>,
    pub broken: Vec<BrokenRule>,
    pub faults: Vec<Fault>,
}

/// Every resource and indicator, in the catalog's order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Totals {
    pub resources: Amounts,
    pub indicators: Amounts,
}

/// A soft rule that is not kept.
#[derive(Clone, Debug, PartialEq)]
pub struct BrokenRule {
    /// Its number among the task's rules.
    pub instance: usize,
    pub rule: Id,
    /// The garment that breaks it, unless the rule is across garments.
    pub garment: Option<Id>,
    pub weight: Amount,
}

/// A hard constraint that is not kept.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub origin: Origin,
    /// For a limit or a floor, the total that misses it.
    pub reached: Option<Amount>,
}

impl Variant {
    /// A figure of all garments together.
    pub fn figure(&self, figure: Figure) -> Amount {
        self.figure_of(figure, None)
    }

    /// A figure of one garment, or of all. The penalty is always that of all.
    pub fn figure_of(&self, figure: Figure, garment: Option<usize>) -> Amount {
        let totals = garment.map_or(&self.totals, |garment| &self.garments[garment]);
        match figure {
            Figure::Penalty => self.penalty,
            Figure::Resource(resource) => totals.resources[resource],
            Figure::Indicator(indicator) => totals.indicators[indicator],
        }
    }

    /// The record that stores this variant under `name`. `brief` is the id of the task's brief.
    pub fn saved(&self, task: &Task, brief: Option<Id>, name: &str) -> SavedVariant {
        let broken = self.broken.iter().map(|broken| SavedBreak {
            rule: Some(broken.rule.clone()),
            garment: broken.garment.clone(),
            weight: Total(broken.weight),
        });

        // The other models of a series are no part of the terms that this one was designed under.
        let mut terms = task.brief.clone();
        terms.series.keep = Vec::new();
        terms.series.avoid = Vec::new();

        SavedVariant {
            name: name.to_owned(),
            brief,
            components: self.components.clone(),
            penalty: Total(self.penalty),
            resources: saved_totals(&self.totals.resources),
            indicators: saved_totals(&self.totals.indicators),
            broken: broken.collect(),
            terms: Some(terms),
            ..SavedVariant::default()
        }
    }

    /// A variant as every command's JSON gives it.
    pub fn to_json(&self) -> serde_json::Value {
        json!({
            "penalty": self.penalty,
            "components": self.components,
            "resources": amounts_json(&self.totals.resources),
            "indicators": amounts_json(&self.totals.indicators),
            "broken": self.broken.iter().map(broken_json).collect::<Vec<_>>(),
        })
    }
}

fn saved_totals(amounts: &Amounts) -> IndexMap<Id, Total> {
    amounts
        .iter()
        .map(|(id, &amount)| (id.clone(), Total(amount)))
        .collect()
}

/// Totals as a JSON object, by the ids of their resources or indicators.
pub fn amounts_json(amounts: &Amounts) -> serde_json::Value {
    amounts
        .iter()
        .map(|(id, &amount)| (id.as_str(), amount))
        .collect()
}

fn broken_json(broken: &BrokenRule) -> serde_json::Value {
    json!({ "rule": broken.rule, "garment": broken.garment, "weight": broken.weight })
}
