//! Series: variants on one kernel, any two of which differ in at least so many detail groups.
//!
//! `plan` resolves what is asked, `search` finds the series of least total penalty, `vary` makes it
//! look as varied as that total allows, and `family` checks and describes the result.

mod clique;
mod encode;
mod family;
mod improve;
mod incumbent;
pub mod kernels;
mod plan;
mod pool;
mod prices;
mod search;

#[cfg(test)]
mod tests;
mod vary;

use std::time::Duration;

pub use family::{Series, Sharing};
pub use plan::MAX_MODELS;

use self::plan::Plan;
use self::search::Search;
use super::Deviation;
use crate::catalog::{Amount, ComponentName, Kind, Mistake};
use crate::model::Task;
use crate::printable::{counted, listed};
use crate::solve::{Engine, Status, Stop};

const USUAL_MODELS: usize = 4;
const USUAL_DISTANCE: usize = 3;
/// The most of a time limit that is set aside for varying the best series found.
const VARYING_TIME: Duration = Duration::from_secs(1);

/// What is asked beside the limits and caps, which are those of the task's `brief.series`.
#[derive(Clone, Debug)]
pub struct Request {
    /// How many models are wanted, the kept ones included.
    pub models: usize,
    pub distance: usize,
    /// Models that stay as they are. They come first in the series, and fix its kernel.
    pub keep: Vec<Vec<ComponentName>>,
    /// Models that were turned down. Each new one is `distance` from them too, and at least 1.
    pub avoid: Vec<Vec<ComponentName>>,
    pub engine: Engine,
    pub deviation: Deviation,
}

impl Request {
    /// The series that the task's brief describes, or a usual one where it is silent. Models that
    /// are no longer variants of the brief are neither kept nor avoided.
    pub fn of(task: &Task) -> Request {
        let terms = &task.brief.series;
        let visible = task
            .groups
            .iter()
            .filter(|group| group.counts_for_distance());
        let stands = |model: &&Vec<ComponentName>| {
            let variant = task.evaluate(&task.set_of(*model));
            variant.faults.is_empty() && variant.components.len() == model.len()
        };
        Request {
            models: models_of(task),
            distance: (terms.distance.map(|distance| distance as usize))
                .unwrap_or_else(|| visible.count().clamp(1, USUAL_DISTANCE)),
            keep: terms.keep.iter().filter(stands).cloned().collect(),
            avoid: terms.avoid.iter().filter(stands).cloned().collect(),
            engine: Engine::Auto,
            deviation: Deviation::default(),
        }
    }

    /// Why there is no such series, and how many models there can be.
    pub fn shortfall(&self, task: &Task, most: Most) -> String {
        let (terms, catalog) = (&task.brief.series, &task.catalog);
        let bounds = [
            ("at most", Kind::Resource, &terms.limit),
            ("at least", Kind::Indicator, &terms.floor),
        ];
        let bounds = bounds.into_iter().flat_map(|(side, kind, amounts)| {
            amounts
                .iter()
                .map(move |(id, n)| format!("{} {side} {n} in all", catalog.title(kind, id)))
        });
        let caps = terms
            .cap
            .iter()
            .map(|(id, n)| format!("at most {n} of {}", catalog.title(Kind::Group, id)));
        let all = terms
            .components
            .map(|n| format!("at most {}", counted(n as usize, "component")));
        let marks = [(&self.keep, "kept"), (&self.avoid, "turned down")].into_iter();
        let marks = marks.filter(|(own, _)| !own.is_empty());
        let marks = marks.map(|(own, word)| format!("{} {word}", counted(own.len(), "model")));
        let terms: Vec<_> = bounds.chain(caps).chain(all).chain(marks).collect();
        let with = if terms.is_empty() {
            String::new()
        } else {
            format!(", with {}", listed(&terms))
        };
        let can = match (most.models, most.is_proved) {
            (0, true) => "Nor can fewer.".to_owned(),
            (0, false) => "The search stopped before it found how many can.".to_owned(),
            (models, true) => format!("At most {models} can."),
            (models, false) => format!("At least {models} can; the search stopped there."),
        };
        let (wanted, distance) = (counted(self.models, "model"), self.distance);
        format!("{wanted} at distance {distance} cannot exist on one kernel{with}. {can}")
    }
}

/// How many models the brief wants in its series.
pub fn models_of(task: &Task) -> usize {
    task.brief
        .series
        .models
        .map_or(USUAL_MODELS, |models| models as usize)
}

/// How many colourways the brief wants its series in, if any.
pub fn colourways_of(task: &Task) -> Option<usize> {
    let count = task.brief.series.colourways.filter(|&count| count > 0)?;
    Some((count as usize).min(super::colour::MAX_COLOURWAYS))
}

/// News from a running search.
#[derive(Clone, Debug)]
pub enum Progress {
    /// A series with a lower total penalty than any before it.
    Improved(Box<Series>),
    /// No series has a total penalty below this.
    Bound(Amount),
    /// The series cannot exist. One of so many models can, and larger ones are being tried.
    AtLeast(usize),
}

#[derive(Clone, Debug)]
pub struct Answer {
    pub status: Status,
    pub series: Option<Series>,
    /// No series has a total penalty below this. It means nothing when infeasible.
    pub bound: Amount,
    /// How many models can exist, when the status is infeasible.
    pub most: Option<Most>,
}

/// The size of the largest series that can exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Most {
    /// 0 when not even one model can.
    pub models: usize,
    /// False when the search was stopped, and more may exist.
    pub is_proved: bool,
}

/// The series of least total penalty, or the best found when `stop` is due.
pub fn solve(
    task: &Task,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Progress),
) -> Result<Answer, Mistake> {
    let plan = Plan::new(task, request, stop)?;
    let spare = stop
        .remaining()
        .map(|time| time - VARYING_TIME.min(time / 10));
    let searching = spare.map_or(stop.clone(), |time| stop.within(time));
    let mut answer = Search::new(&plan, &searching, on_progress).run()?;
    if let Some(series) = answer.series.take() {
        let varied = vary::varied(&plan, series, stop)?;
        if varied.penalty <= answer.bound {
            answer.status = Status::Optimal;
        }
        answer.series = Some(varied);
    } else if answer.status == Status::Infeasible {
        answer.most = Some(most(&plan, stop, on_progress)?);
    }
    tracing::info!(status = answer.status.word(), bound = %answer.bound, "solved the series");
    Ok(answer)
}

/// The largest series with fewer models than `plan`, which cannot be met, asks for.
fn most(plan: &Plan, stop: &Stop, on_progress: &mut dyn FnMut(Progress)) -> Result<Most, Mistake> {
    let any_of = |models| Search::new(&plan.any_of(models), stop, &mut |_| {}).run();
    let sizes = plan.kept.len().max(1)..plan.models;
    if !plan.holds_for_fewer() {
        for models in sizes.rev() {
            match any_of(models)?.status {
                Status::Infeasible => {}
                Status::Unknown => {
                    return Ok(Most {
                        models: 0,
                        is_proved: false,
                    });
                }
                _ => {
                    return Ok(Most {
                        models,
                        is_proved: true,
                    });
                }
            }
        }
        return Ok(Most {
            models: 0,
            is_proved: true,
        });
    }
    let mut largest = Vec::new();
    for models in sizes {
        let grown = match largest.is_empty() {
            true => None,
            false => improve::completed(&plan.any_of(models), None, largest.clone(), None, stop)?,
        };
        largest = match grown {
            Some(series) => series.models,
            None => match any_of(models)? {
                Answer {
                    series: Some(series),
                    ..
                } => series.models,
                Answer { status, .. } => {
                    let is_proved = status == Status::Infeasible;
                    return Ok(Most {
                        models: largest.len(),
                        is_proved,
                    });
                }
            },
        };
        on_progress(Progress::AtLeast(models));
    }
    Ok(Most {
        models: largest.len(),
        is_proved: true,
    })
}
