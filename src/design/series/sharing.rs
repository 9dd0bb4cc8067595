//! Measures what the models of a series have in common, and how far apart they are.

use indexmap::{IndexMap, IndexSet};
use serde_json::json;

use super::answer::Series;
use super::pairs::pairs;
use crate::catalog::{Amount, ComponentName, Id};
use crate::model::{Figure, Task, Variant};

/// What the models of a series have in common, and how far apart they are.
#[derive(Clone, Debug, PartialEq)]
pub struct Sharing {
    /// The components that every model has: the kernel, and perhaps some details.
    pub common: Vec<ComponentName>,
    /// For each resource in use, the share of the total that goes on the common components.
    pub shares: IndexMap<Id, f64>,
    /// The different components in use, by group. One that two garments have counts once.
    pub used: IndexMap<Id, IndexSet<Id>>,
    /// The least distance between two models; `None` for a single model.
    pub least_distance: Option<usize>,
    /// The mean distance over all pairs of models; `None` for a single model.
    pub mean_distance: Option<f64>,
}

impl Sharing {
    /// How many different components are in use.
    pub fn distinct(&self) -> usize {
        self.used.values().map(IndexSet::len).sum()
    }

    /// The `shared` object in the JSON of a series.
    pub fn to_json(&self) -> serde_json::Value {
        let shares = self
            .shares
            .iter()
            .map(|(id, &share)| (id.as_str(), to_three_places(share)));
        let groups = self.used.iter().map(|(id, used)| (id.as_str(), used.len()));
        json!({
            "common": self.common,
            "shares": shares.collect::<serde_json::Value>(),
            "components": self.distinct(),
            "groups": groups.collect::<serde_json::Value>(),
            "least_distance": self.least_distance,
            "mean_distance": self.mean_distance.map(to_three_places),
        })
    }
}

impl Series {
    /// What the models, which are variants of `task`, have in common.
    pub fn sharing(&self, task: &Task) -> Sharing {
        let models = &self.models;
        let common: Vec<usize> = (0..task.components.len())
            .filter(|&number| models.iter().all(|model| model.chosen[number]))
            .collect();
        let common_names = common.iter().map(|&n| task.components[n].name.clone());

        let distances: Vec<usize> = pairs(models.len())
            .map(|(a, b)| task.distance(&models[a].chosen, &models[b].chosen))
            .collect();

        Sharing {
            common: common_names.collect(),
            shares: self.resource_shares(task, &common),
            used: self.components_by_group(task),
            least_distance: distances.iter().copied().min(),
            mean_distance: mean(&distances),
        }
    }

    /// For each resource with a positive total, the share of it that goes on `components`.
    fn resource_shares(&self, task: &Task, components: &[usize]) -> IndexMap<Id, f64> {
        let mut shares = IndexMap::new();
        for (resource, (id, &total)) in self.totals.resources.iter().enumerate() {
            if total <= Amount::ZERO {
                continue;
            }
            let spent: f64 = self
                .models
                .iter()
                .map(|model| spent_on(task, model, components, resource).to_f64())
                .sum();
            shares.insert(id.clone(), spent / total.to_f64());
        }
        shares
    }

    /// The ids of the components that some model has, by the id of their group.
    fn components_by_group(&self, task: &Task) -> IndexMap<Id, IndexSet<Id>> {
        let mut by_group = IndexMap::<Id, IndexSet<Id>>::new();
        for (number, slot) in task.components.iter().enumerate() {
            if self.models.iter().any(|model| model.chosen[number]) {
                let used = by_group.entry(slot.name.group().into()).or_default();
                used.insert(slot.name.component.clone());
            }
        }
        by_group
    }
}

/// How much of `resource` the `components` of `model` account for.
fn spent_on(task: &Task, model: &Variant, components: &[usize], resource: usize) -> Amount {
    components
        .iter()
        .map(|&component| task.share(&model.chosen, component, Figure::Resource(resource)))
        .sum()
}

fn mean(values: &[usize]) -> Option<f64> {
    if values.is_empty() {
        return None;
    }
    let sum: usize = values.iter().sum();
    Some(sum as f64 / values.len() as f64)
}

fn to_three_places(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}
