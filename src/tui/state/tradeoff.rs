//! The state of the trade-off screen: its two figures, and the points that have been found.

use std::sync::Arc;

use crate::design::tradeoff::is_better_higher;
use crate::model::{Figure, Task, Variant};
use crate::studio::tradeoff::{self, Request, Tradeoff};
use crate::studio::{Design, DesignSet};
use crate::tui::action::Move;
use crate::tui::advice;
use crate::tui::open_brief::{OpenBrief, SEARCH_TIMEOUT};
use crate::tui::ui::list::Cursor;
use crate::tui::work::{Job, PollStatus, Work};

/// The two figures of the chart.
#[derive(Clone, Copy)]
pub struct Axes {
    pub across: Figure,
    pub up: Figure,
}

impl Axes {
    /// With `figure` running across. If it ran up, the two change places.
    pub fn with_across(self, figure: Figure) -> Axes {
        let up = if figure == self.up {
            self.across
        } else {
            self.up
        };
        Axes { across: figure, up }
    }

    /// With `figure` running up. If it ran across, the two change places.
    pub fn with_up(self, figure: Figure) -> Axes {
        let across = if figure == self.across {
            self.up
        } else {
            self.across
        };
        Axes { across, up: figure }
    }
}

/// What the search for points depends on.
#[derive(PartialEq)]
pub struct TradeoffKey {
    task_version: u64,
    request: Request,
}

#[derive(Default)]
pub struct TradeoffScreen {
    /// The points are counted from the left.
    pub cursor: Cursor,
    /// The ids of the chosen figures, which outlast the task. They are empty until the user chooses.
    across_id: String,
    up_id: String,
    /// Whether the brief's own limits and floors on the two figures are set aside.
    pub lifts_bounds: bool,
    pub work: Work<TradeoffKey, Tradeoff>,
}

impl TradeoffScreen {
    /// The chosen figures, or else the task's first against the penalty. There are none if the
    /// penalty is the task's only figure.
    pub fn axes(&self, task: &Task) -> Option<Axes> {
        let up = task.figure(&self.up_id).unwrap_or(Figure::Penalty);
        let across = match task.figure(&self.across_id) {
            Ok(chosen) if chosen != up => chosen,
            _ => task.figures().find(|&figure| figure != up)?,
        };
        Some(Axes { across, up })
    }

    pub fn set_axes(&mut self, task: &Task, axes: Axes) {
        task.figure_id(axes.across).clone_into(&mut self.across_id);
        task.figure_id(axes.up).clone_into(&mut self.up_id);
    }

    fn request(&self, figures: [Figure; 2]) -> Request {
        Request {
            lifts_bounds: self.lifts_bounds,
            ..Request::between(figures)
        }
    }

    /// The points from left to right.
    pub fn points(&self) -> Vec<&Variant> {
        let Some(found) = self.work.value() else {
            return Vec::new();
        };

        // The search starts from the best in the figure that runs across.
        let [across, _] = found.figures;
        let mut points: Vec<_> = found.points.iter().collect();
        if is_better_higher(across) {
            points.reverse();
        }
        points
    }

    /// The points, numbered from the left as they are on the screen.
    pub fn designs(&self, open_brief: &OpenBrief) -> DesignSet {
        let Some((found, task)) = self.work.value().zip(open_brief.task()) else {
            return DesignSet::default();
        };

        // The brief may have had its name or its colour rules changed since the search.
        let present_task = self.request(found.figures).applied_to(task);
        let on_screen = Tradeoff {
            task: present_task.unwrap_or_else(|_| Arc::clone(&found.task)),
            points: self.points().into_iter().cloned().collect(),
            diagnosis: None,
            ..*found
        };
        on_screen.designs().in_colourways(&open_brief.colourways)
    }

    pub fn selected_design(&self, open_brief: &OpenBrief) -> Option<Design> {
        self.designs(open_brief)
            .designs
            .into_iter()
            .nth(self.cursor.at)
    }

    /// Moves along the curve. Up and down go the way that it rises and falls.
    pub fn step(&mut self, step: Move, axes: Axes) {
        let points = self.points();
        let count = points.len();
        let rises = match points.as_slice() {
            [first, .., last] => first.figure(axes.up) < last.figure(axes.up),
            _ => false,
        };

        let step = match step {
            Move::Up if rises => Move::Right,
            Move::Down if rises => Move::Left,
            _ => step,
        };
        self.cursor.step(step, count);
    }

    pub fn refresh(&mut self, open_brief: &OpenBrief, poll_status: &PollStatus) {
        let Some(task) = open_brief.task() else {
            return;
        };
        let Some(Axes { across, up }) = self.axes(task) else {
            self.work = Work::default();
            return;
        };

        let request = self.request([across, up]);
        let key = TradeoffKey {
            task_version: open_brief.version,
            request,
        };
        let selected_amount = if self.work.is_for(&key) {
            self.points()
                .get(self.cursor.at)
                .map(|point| point.figure(across))
        } else {
            None
        };
        let has_result = self
            .work
            .want(key, poll_status, || search_job(Arc::clone(task), request));

        // The cursor stays on its point while others arrive around it.
        if has_result {
            let mut amounts = self.points().into_iter().map(|point| point.figure(across));
            let index = amounts.position(|amount| Some(amount) == selected_amount);
            self.cursor.at = index.unwrap_or(0);
        }
    }
}

fn search_job(
    task: Arc<Task>,
    request: Request,
) -> impl FnOnce(&Job<Tradeoff>) -> Result<Tradeoff, String> {
    move |job| {
        let stop = job.stop.within(SEARCH_TIMEOUT);
        let found = tradeoff::search(&task, request, &stop, &mut |so_far| job.show(so_far));
        found.map_err(advice::error_text)
    }
}
