//! A series as a value: its check against the definitions, and what its models share.
//!
//! Nothing here knows of rows or variables, so it is a check on the encoding and on the search.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};
use serde_json::json;

use super::kernels;
use super::plan::Plan;
use crate::catalog::{Amount, Amounts, ComponentName, Id, Mistake};
use crate::model::{Figure, Task, Totals, Variant};
use crate::printable::counted;

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// The kept models, then the others by penalty.
    pub models: Vec<Variant>,
    pub kernel: Vec<ComponentName>,
    /// The sum over the models, as are the totals.
    pub penalty: Amount,
    pub totals: Totals,
}

/// What the models of a series have in common, and how far apart they are.
#[derive(Clone, Debug, PartialEq)]
pub struct Sharing {
    /// The components of every model: the kernel, and any details.
    pub common: Vec<ComponentName>,
    /// For each resource in use, the share of the total that goes on the common components.
    pub shares: IndexMap<Id, f64>,
    /// The different components in use, by group. One that two garments have counts once.
    pub used: IndexMap<Id, IndexSet<Id>>,
    /// Over all pairs of models; `None` for a single model.
    pub least_distance: Option<usize>,
    pub mean_distance: Option<f64>,
}

impl Sharing {
    /// How many different components are in use.
    pub fn distinct(&self) -> usize {
        self.used.values().map(IndexSet::len).sum()
    }
}

impl Series {
    /// `models`, which are variants of `task`, as a series. Their kernel is the first one's.
    pub fn new(task: &Task, models: Vec<Variant>) -> Series {
        let add = |sums: &mut Amounts, amounts: &Amounts| {
            for (id, &amount) in amounts {
                let sum = sums.entry(id.clone()).or_default();
                *sum =
                    Amount::from_millionths(sum.millionths().saturating_add(amount.millionths()));
            }
        };
        let mut totals = Totals::default();
        for model in &models {
            add(&mut totals.resources, &model.totals.resources);
            add(&mut totals.indicators, &model.totals.indicators);
        }
        let kernel = models
            .first()
            .map(|first| kernels::of(task, first, "").components);
        let penalty = models.iter().map(|model| model.penalty).sum();
        Series {
            models,
            kernel: kernel.unwrap_or_default(),
            penalty,
            totals,
        }
    }

    /// The series that a search claims `models` to be. An error is a fault in this program.
    pub(super) fn checked(plan: &Plan, mut models: Vec<Variant>) -> Result<Series, Mistake> {
        if let Some(found) = models.get_mut(plan.kept.len()..) {
            found.sort_by_key(|model| model.penalty);
        }
        let series = Series::new(plan.task, models);
        let is_avoided = |model: &Variant| {
            let mut distances = plan
                .avoided
                .iter()
                .map(|set| plan.task.distance(set, &model.chosen));
            distances.any(|distance| distance < plan.distance.max(1))
        };
        let cause = if series.models.len() != plan.models || !series.models.starts_with(&plan.kept)
        {
            Some("models are missing".to_owned())
        } else if series.models[plan.kept.len()..].iter().any(is_avoided) {
            Some("a model is too near one that was turned down".to_owned())
        } else {
            misfit(plan.task, &series.models, plan.distance).or_else(|| series.excess(plan.task))
        };
        match cause {
            Some(cause) => Err(Mistake::new(format!(
                "internal error: in the series, {cause}"
            ))),
            None => Ok(series),
        }
    }

    /// The first limit, floor or cap of the task's brief that the series does not keep.
    pub(super) fn excess(&self, task: &Task) -> Option<String> {
        let terms = &task.brief.series;
        let over = terms
            .limit
            .iter()
            .find(|&(id, most)| self.totals.resources.get(id) > Some(most));
        let under = terms
            .floor
            .iter()
            .find(|&(id, least)| self.totals.indicators.get(id) < Some(least));
        let used: HashSet<&Id> = self
            .models
            .iter()
            .flat_map(|model| &model.components)
            .map(|n| &n.component)
            .collect();
        let capped = terms.cap.iter().find(|&(group, &most)| {
            used.iter()
                .filter(|id| id.group() == group.as_str())
                .count()
                > most as usize
        });
        let missed = over
            .or(under)
            .map(|(id, _)| id)
            .or(capped.map(|(id, _)| id));
        missed
            .map(|id| format!("the total of {id} is out of bounds"))
            .or_else(|| {
                let is_over = terms
                    .components
                    .is_some_and(|most| used.len() > most as usize);
                is_over.then(|| "too many components are used".to_owned())
            })
    }

    pub fn sharing(&self, task: &Task) -> Sharing {
        let models = &self.models;
        let numbers = || 0..task.components.len();
        let common: Vec<_> = numbers()
            .filter(|&n| models.iter().all(|m| m.chosen[n]))
            .collect();
        let share = |((id, total), resource): ((&Id, &Amount), usize)| {
            let of = |model: &Variant| -> Amount {
                let figure = Figure::Resource(resource);
                common
                    .iter()
                    .map(|&n| task.share(&model.chosen, n, figure))
                    .sum()
            };
            let in_common: f64 = models.iter().map(|model| of(model).to_f64()).sum();
            (*total > Amount::ZERO).then(|| (id.clone(), in_common / total.to_f64()))
        };
        let mut used = IndexMap::<Id, IndexSet<Id>>::new();
        for number in numbers().filter(|&n| models.iter().any(|model| model.chosen[n])) {
            let name = &task.components[number].name;
            used.entry(name.group().into())
                .or_default()
                .insert(name.component.clone());
        }
        let distances: Vec<_> = pairs(models.len())
            .map(|(a, b)| task.distance(&models[a].chosen, &models[b].chosen))
            .collect();
        let sum: usize = distances.iter().sum();
        Sharing {
            shares: self
                .totals
                .resources
                .iter()
                .zip(0..)
                .filter_map(share)
                .collect(),
            common: common
                .iter()
                .map(|&n| task.components[n].name.clone())
                .collect(),
            used,
            least_distance: distances.iter().copied().min(),
            mean_distance: (!distances.is_empty()).then(|| sum as f64 / distances.len() as f64),
        }
    }
}

impl Sharing {
    pub fn to_json(&self) -> serde_json::Value {
        let rounded = |value: f64| (value * 1000.0).round() / 1000.0;
        let shares = self
            .shares
            .iter()
            .map(|(id, &share)| (id.as_str(), rounded(share)));
        let used = self.used.iter().map(|(id, used)| (id.as_str(), used.len()));
        json!({
            "common": self.common,
            "shares": shares.collect::<serde_json::Value>(),
            "components": self.distinct(),
            "groups": used.collect::<serde_json::Value>(),
            "least_distance": self.least_distance,
            "mean_distance": self.mean_distance.map(rounded),
        })
    }
}

/// Each pair of numbers below `count`, the lower first.
pub(super) fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|later| (0..later).map(move |earlier| (earlier, later)))
}

/// Why `models` are not on one kernel and `distance` apart, if they are not.
pub(super) fn misfit(task: &Task, models: &[Variant], distance: usize) -> Option<String> {
    pairs(models.len()).find_map(|(a, b)| {
        let both = || format!("models {} and {}", a + 1, b + 1);
        let (a, b) = (&models[a].chosen, &models[b].chosen);
        let apart = task.distance(a, b);
        if kernels::numbers(task).any(|n| a[n] != b[n]) {
            Some(format!("{} have different kernels", both()))
        } else if apart < distance {
            let groups = counted(apart, "detail group");
            Some(format!(
                "{} differ in {groups}, and the distance is {distance}",
                both()
            ))
        } else {
            None
        }
    })
}
