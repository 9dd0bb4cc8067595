//! What a caller asks of a series: the defaults, and the words for a request that cannot be met.

use super::answer::LargestSize;
use crate::catalog::{ComponentName, Kind};
use crate::design::Deviation;
use crate::design::colour::MAX_COLOURWAYS;
use crate::model::Task;
use crate::printable::{counted, listed};
use crate::solve::Engine;

const DEFAULT_MODELS: usize = 4;
const DEFAULT_DISTANCE: usize = 3;

/// What is asked of a series. Its limits, floors and caps are in the task's `brief.series`.
#[derive(Clone, Debug)]
pub struct Request {
    /// How many models are wanted, the kept ones included.
    pub models: usize,
    /// In how many visible detail groups any two models must differ.
    pub distance: usize,
    /// Models that stay as they are. They come first in the series, and fix its kernel.
    pub keep: Vec<Vec<ComponentName>>,
    /// Models that were turned down. Each new one is `distance` from them too, and at least 1.
    pub avoid: Vec<Vec<ComponentName>>,
    pub engine: Engine,
    pub deviation: Deviation,
}

impl Request {
    /// The series that the task's brief describes, with defaults where it is silent. Models that
    /// are no longer variants of the brief are neither kept nor avoided.
    pub fn of(task: &Task) -> Request {
        let terms = &task.brief.series;
        let distance = match terms.distance {
            Some(distance) => distance as usize,
            None => task
                .visible_detail_groups()
                .count()
                .clamp(1, DEFAULT_DISTANCE),
        };
        Request {
            models: models_of(task),
            distance,
            keep: still_valid(task, &terms.keep),
            avoid: still_valid(task, &terms.avoid),
            engine: Engine::Auto,
            deviation: Deviation::default(),
        }
    }

    /// Says that there is no such series, and how many models there can be.
    pub fn shortfall(&self, task: &Task, most: LargestSize) -> String {
        let conditions = self.conditions(task);
        let with = if conditions.is_empty() {
            String::new()
        } else {
            format!(", with {}", listed(&conditions))
        };

        let possible = match (most.models, most.is_proved) {
            (0, true) => "Nor can fewer.".to_owned(),
            (0, false) => "The search stopped before it found how many can.".to_owned(),
            (models, true) => format!("At most {models} can."),
            (models, false) => format!("At least {models} can; the search stopped there."),
        };

        let wanted = counted(self.models, "model");
        let distance = self.distance;
        format!("{wanted} at distance {distance} cannot exist on one kernel{with}. {possible}")
    }

    /// A phrase for each thing that the series must meet, other than its size and distance.
    fn conditions(&self, task: &Task) -> Vec<String> {
        let terms = &task.brief.series;
        let mut conditions = Vec::new();

        for (id, limit) in &terms.limit {
            let resource = task.catalog.title(Kind::Resource, id);
            conditions.push(format!("{resource} at most {limit} in all"));
        }
        for (id, floor) in &terms.floor {
            let indicator = task.catalog.title(Kind::Indicator, id);
            conditions.push(format!("{indicator} at least {floor} in all"));
        }

        for (id, cap) in &terms.cap {
            let group = task.catalog.title(Kind::Group, id);
            conditions.push(format!("at most {cap} of {group}"));
        }
        if let Some(cap) = terms.components {
            conditions.push(format!("at most {}", counted(cap as usize, "component")));
        }

        for (models, state) in [(&self.keep, "kept"), (&self.avoid, "turned down")] {
            if !models.is_empty() {
                conditions.push(format!("{} {state}", counted(models.len(), "model")));
            }
        }
        conditions
    }
}

/// Those of `models` that are variants of `task`, with every component still offered.
fn still_valid(task: &Task, models: &[Vec<ComponentName>]) -> Vec<Vec<ComponentName>> {
    let mut valid = Vec::new();
    for names in models {
        let variant = task.evaluate(&task.set_of(names));
        let is_whole = variant.components.len() == names.len();
        if is_whole && variant.faults.is_empty() {
            valid.push(names.clone());
        }
    }
    valid
}

/// How many models the brief wants in its series.
pub fn models_of(task: &Task) -> usize {
    let asked = task.brief.series.models;
    asked.map_or(DEFAULT_MODELS, |models| models as usize)
}

/// How many colourways the brief wants its series in, if any.
pub fn colourways_of(task: &Task) -> Option<usize> {
    let count = task.brief.series.colourways.filter(|&count| count > 0)?;
    Some((count as usize).min(MAX_COLOURWAYS))
}
