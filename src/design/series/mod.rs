//! Series: variants on one kernel, any two of which differ in at least so many detail groups.
//!
//! A variant in a series is called a *model*, as in the trade. [`solve`] goes through these steps:
//!
//! 1. `plan` looks up the names in the request and checks its sizes.
//! 2. `search` finds the series of least total penalty. Start there for the algorithm.
//! 3. `vary` makes that series look as varied as its total allows.
//! 4. If there is no series, `largest` finds how many models there can be.
//!
//! Every series passes `check` before anyone sees it.

mod answer;
mod branch;
mod check;
mod clique;
mod encode;
mod improve;
mod incumbent;
mod joint;
pub mod kernels;
mod largest;
mod pairs;
mod plan;
mod pool;
mod prices;
mod request;
mod search;
mod sharing;
mod subproblem;
mod terms;
#[cfg(test)]
mod tests;
mod vary;

use std::time::Duration;

pub use answer::{Answer, LargestSize, Progress, Series};
pub use plan::MAX_MODELS;
pub use request::{Request, colourways_of, models_of};
pub use sharing::Sharing;

use self::plan::Plan;
use self::search::Search;
use crate::catalog::Mistake;
use crate::model::Task;
use crate::solve::{Status, Stop};

/// The most of a time limit that is set aside for varying the best series found.
const MAX_VARYING_TIME: Duration = Duration::from_secs(1);

/// The series of least total penalty, or the best found when `stop` is due.
pub fn solve(
    task: &Task,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Progress),
) -> Result<Answer, Mistake> {
    let plan = Plan::new(task, request, stop)?;
    let search_stop = leaving_time_to_vary(stop);
    let mut answer = Search::new(&plan, &search_stop, on_progress).run()?;

    if let Some(series) = answer.series.take() {
        // Varying never raises the penalty. It may lower it to the bound, which is then a proof.
        let varied = vary::varied(&plan, series, stop)?;
        if varied.penalty <= answer.bound {
            answer.status = Status::Optimal;
        }
        answer.series = Some(varied);
    } else if answer.status == Status::Infeasible {
        answer.most = Some(largest::largest_size(&plan, stop, on_progress)?);
    }

    tracing::info!(status = answer.status.word(), bound = %answer.bound, "solved the series");
    Ok(answer)
}

/// `stop` with any time limit cut by a tenth, or by [`MAX_VARYING_TIME`] if that is less.
fn leaving_time_to_vary(stop: &Stop) -> Stop {
    match stop.remaining() {
        Some(time) => stop.within(time - MAX_VARYING_TIME.min(time / 10)),
        None => stop.clone(),
    }
}
