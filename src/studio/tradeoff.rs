//! Trading one figure against another: the variants that no other beats on both.

use std::sync::Arc;

use super::design::Label;
use super::error::Error;
use super::guidance;
use super::set::{DesignSet, SetKind};
use crate::design::guide::Diagnosis;
use crate::design::tradeoff::{self, Front};
use crate::model::{Figure, Task, Variant};
use crate::solve::{Status, Stop};

/// How many points are spread along a trade-off, unless another number is asked for.
pub const USUAL_POINTS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    pub figures: [Figure; 2],
    /// The most points that are wanted.
    pub points: usize,
    /// Whether the brief's own limits and floors on the two figures are set aside.
    pub lifts_bounds: bool,
}

impl Request {
    pub fn between(figures: [Figure; 2]) -> Request {
        Request {
            figures,
            points: USUAL_POINTS,
            lifts_bounds: false,
        }
    }

    /// The task that is searched: `task`, less any bounds that the request lifts.
    pub fn applied_to(self, task: &Arc<Task>) -> Result<Arc<Task>, Error> {
        if self.lifts_bounds {
            Ok(Arc::new(tradeoff::without_bounds_on(task, self.figures)?))
        } else {
            Ok(Arc::clone(task))
        }
    }
}

/// The points of a trade-off, so far or in the end.
#[derive(Clone, Debug)]
pub struct Tradeoff {
    /// The task that the points are variants of, which lacks any bounds that were lifted.
    pub task: Arc<Task>,
    pub figures: [Figure; 2],
    /// Optimal when no point is missing.
    pub status: Status,
    /// From the best in the first figure to the best in the second.
    pub points: Vec<Variant>,
    /// Why the brief has no variant, if that was found in time.
    pub diagnosis: Option<Diagnosis>,
}

impl Tradeoff {
    fn new(task: &Arc<Task>, figures: [Figure; 2], front: Front) -> Tradeoff {
        Tradeoff {
            task: Arc::clone(task),
            figures,
            status: front.status,
            points: front.points,
            diagnosis: None,
        }
    }

    pub fn designs(&self) -> DesignSet {
        let kind = SetKind::Tradeoff {
            figures: self.figures,
        };
        DesignSet::numbered(kind, Label::Point, &self.task, &self.points)
    }
}

/// The trade-off that `request` asks for or, if there is no variant, the conflict and its repairs.
pub fn find(
    task: &Arc<Task>,
    request: Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Tradeoff),
) -> Result<Tradeoff, Error> {
    let mut found = search(task, request, stop, on_progress)?;
    found.diagnosis = guidance::diagnose_if_infeasible(&found.task, found.status, stop)?;
    Ok(found)
}

/// As [`find`] without the diagnosis, for a front that has the brief diagnosed already.
pub fn search(
    task: &Arc<Task>,
    request: Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(Tradeoff),
) -> Result<Tradeoff, Error> {
    let figures = request.figures;
    let task = request.applied_to(task)?;

    let search = tradeoff::Request {
        points: request.points,
        ..tradeoff::Request::between(figures[0], figures[1])
    };
    let front = tradeoff::front(&task, &search, stop, &mut |so_far| {
        on_progress(Tradeoff::new(&task, figures, so_far.clone()));
    })?;

    Ok(Tradeoff::new(&task, figures, front))
}
