//! Series: variants on one kernel, any two of which differ in at least so many detail groups.
//!
//! `plan` resolves what is asked, `search` finds the series of least total penalty, `vary` makes it
//! look as varied as that total allows, and `family` checks and describes the result.

mod clique;
mod encode;
mod family;
mod improve;
pub mod kernels;
mod plan;
mod pool;
mod prices;
mod search;
mod standing;
#[cfg(test)]
mod tests;
mod vary;

use std::time::Duration;

pub use family::Series;
pub use plan::MAX_MODELS;

use self::plan::Plan;
use self::search::Search;
use super::Deviation;
use crate::catalog::{Amount, ComponentName, Mistake};
use crate::model::Task;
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
    /// The series that the task's brief describes, or a usual one where it is silent.
    pub fn of(task: &Task) -> Request {
        let terms = &task.brief.series;
        let visible = task.groups.iter().filter(|group| group.counts_for_distance());
        Request {
            models: terms.models.map_or(USUAL_MODELS, |models| models as usize),
            distance: (terms.distance.map(|distance| distance as usize))
                .unwrap_or_else(|| visible.count().clamp(1, USUAL_DISTANCE)),
            keep: Vec::new(),
            avoid: Vec::new(),
            engine: Engine::Auto,
            deviation: Deviation::default(),
        }
    }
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
    let spare = stop.remaining().map(|time| time - VARYING_TIME.min(time / 10));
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
                Status::Unknown => return Ok(Most { models: 0, is_proved: false }),
                _ => return Ok(Most { models, is_proved: true }),
            }
        }
        return Ok(Most { models: 0, is_proved: true });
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
                Answer { series: Some(series), .. } => series.models,
                Answer { status, .. } => {
                    let is_proved = status == Status::Infeasible;
                    return Ok(Most { models: largest.len(), is_proved });
                }
            },
        };
        on_progress(Progress::AtLeast(models));
    }
    Ok(Most { models: largest.len(), is_proved: true })
}
