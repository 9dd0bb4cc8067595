//! The Pareto front between two figures: the variants that cannot gain on one without losing on
//! the other.
//!
//! Both figures are turned into sums to minimise, x and y. The least y with x at most some cap, and
//! then the least x, is always a point of the front. The search finds the two ends, and keeps the
//! ranges of x in which points may still hide. It always looks into the widest, at first by halving
//! it, so that the points found at any moment are spread along the whole front.

use crate::catalog::{Mistake, Mistakes};
use crate::design::checked;
use crate::model::{Figure, Model, Task, Variant};
use crate::solve::{self, Engine, Linear, Problem, Row, Settings, Status, Stop};

/// After so many points a range is searched from its end, which takes one search for each point
/// where halving takes up to three.
const SPREAD_POINTS: usize = 12;

#[derive(Clone, Debug)]
pub struct Request {
    /// An indicator is better when higher, and any other figure when lower.
    pub figures: [Figure; 2],
    /// How many points are wanted, at most. With fewer than there are, they are spread out.
    pub points: usize,
    pub engine: Engine,
}

impl Request {
    /// The whole front.
    pub fn between(x: Figure, y: Figure) -> Request {
        Request {
            figures: [x, y],
            points: usize::MAX,
            engine: Engine::Auto,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Front {
    /// Optimal when no point is missing. Every point given is on the front, whatever the status.
    pub status: Status,
    /// From the best in the first figure to the best in the second. Each has the least penalty of
    /// the variants with its two figures.
    pub points: Vec<Variant>,
}

/// Values of x, ends included, at which there may be points with y below `below`.
struct Range {
    from: i64,
    to: i64,
    below: i64,
    /// The y of the next point to the right.
    above: i64,
    /// Whether its lower half was found empty.
    was_halved: bool,
}

/// The front of `task`. `on_progress` gets it each time that it gains a point.
pub fn front(
    task: &Task,
    request: &Request,
    stop: &Stop,
    on_progress: &mut dyn FnMut(&Front),
) -> Result<Front, Mistake> {
    let [x, y] = request.figures;
    if x == y {
        let id = task.figure_id(x);
        return Err(Mistake::new(format!(
            "a trade-off is between two figures, and both are `{id}`"
        )));
    }
    let Model {
        mut problem,
        mut product,
    } = Model::new(task);
    let sums = request.figures.map(|figure| {
        let total = product.total(task, &mut problem, figure, None);
        if is_better_higher(figure) {
            total.negated()
        } else {
            total
        }
    });
    let mut search = Search {
        task,
        request,
        stop,
        on_progress,
        model: Model { problem, product },
        sums,
        front: Front {
            status: Status::Feasible,
            points: Vec::new(),
        },
        is_stopped: false,
    };
    let is_whole = search.explore()? && !search.is_stopped;
    let points = search.front.points;
    Ok(Front {
        status: Status::of(is_whole, !points.is_empty()),
        points,
    })
}

/// `task` without its limits and floors on `figures`, so that the front runs its whole length.
pub fn lifted(task: &Task, figures: [Figure; 2]) -> Result<Task, Mistakes> {
    let mut brief = task.brief.clone();
    let own = brief
        .per
        .values_mut()
        .map(|own| (&mut own.limit, &mut own.floor));
    for (limit, floor) in own.chain([(&mut brief.limit, &mut brief.floor)]) {
        for figure in figures
            .into_iter()
            .filter(|&figure| figure != Figure::Penalty)
        {
            let bounds = if is_better_higher(figure) {
                &mut *floor
            } else {
                &mut *limit
            };
            bounds.shift_remove(task.figure_id(figure));
        }
    }
    Task::new(&task.catalog, &brief)
}

pub fn is_better_higher(figure: Figure) -> bool {
    matches!(figure, Figure::Indicator(_))
}

struct Search<'a> {
    task: &'a Task,
    request: &'a Request,
    stop: &'a Stop,
    on_progress: &'a mut dyn FnMut(&Front),
    model: Model,
    sums: [Linear; 2],
    front: Front,
    is_stopped: bool,
}

impl Search<'_> {
    /// False when it ends because it has the points that were wanted.
    fn explore(&mut self) -> Result<bool, Mistake> {
        let Some([left, top]) = self.best(0, Vec::new())? else {
            return Ok(true);
        };
        if self.request.points <= 1 {
            return Ok(false);
        }
        let lower = vec![Row::at_most(self.sums[1].clone(), top - 1)];
        let Some([right, bottom]) = self.best(1, lower)? else {
            return Ok(true);
        };
        let width = |range: &Range| {
            let across = (range.to - range.from) as f64 / (right - left) as f64;
            across + (range.below - range.above) as f64 / (top - bottom) as f64
        };
        let mut ranges = vec![Range {
            from: left + 1,
            to: right - 1,
            below: top,
            above: bottom,
            was_halved: false,
        }];
        while !self.is_stopped {
            ranges.retain(|range| range.from <= range.to);
            ranges.sort_by(|a, b| width(a).total_cmp(&width(b)));
            let Some(range) = ranges.pop() else { break };
            let found = self.front.points.len();
            if found >= self.request.points {
                return Ok(false);
            }
            let spreads = found < SPREAD_POINTS || self.request.points < usize::MAX;
            let cap = match spreads && !range.was_halved {
                true => range.from.midpoint(range.to),
                false => range.to,
            };
            let rows = vec![
                Row::at_most(self.sums[0].clone(), cap),
                Row::at_most(self.sums[1].clone(), range.below - 1),
            ];
            let Some([x, y]) = self.best(1, rows)? else {
                ranges.push(Range {
                    from: cap + 1,
                    was_halved: true,
                    ..range
                });
                continue;
            };
            ranges.push(Range {
                to: x - 1,
                above: y,
                was_halved: false,
                ..range
            });
            ranges.push(Range {
                from: cap + 1,
                below: y,
                was_halved: false,
                ..range
            });
        }
        Ok(true)
    }

    /// Adds the point within `rows` that is best in the figure `first`, and then in the other.
    fn best(&mut self, first: usize, rows: Vec<Row>) -> Result<Option<[i64; 2]>, Mistake> {
        if self.stop.is_due() {
            self.is_stopped = true;
            return Ok(None);
        }
        let (Model { problem, product }, figures) = (&self.model, self.request.figures);
        let mut problem = Problem {
            objective: self.sums[first].clone(),
            ..problem.clone()
        };
        problem.rows.extend(rows);
        let mut goals = vec![self.sums[1 - first].clone()];
        goals.extend((!figures.contains(&Figure::Penalty)).then(|| product.penalty.clone()));
        let settings = Settings {
            engine: self.request.engine,
            goals,
            ..Settings::default()
        };
        let outcome = solve::solve(&problem, &settings, self.stop, &mut |_| {});
        self.is_stopped = !matches!(outcome.status, Status::Optimal | Status::Infeasible);
        let Some(found) = outcome.solutions.first().filter(|_| !self.is_stopped) else {
            return Ok(None);
        };
        let values = &found.values;
        let variant = checked(
            self.task,
            &product.chosen(values),
            product.penalty.value(values),
        )?;
        let place = |variant: &Variant| {
            figures.map(|figure| {
                let amount = variant.figure(figure).millionths();
                if is_better_higher(figure) {
                    -amount
                } else {
                    amount
                }
            })
        };
        let point = place(&variant);
        if point != self.sums.each_ref().map(|sum| sum.value(values)) {
            return Err(Mistake::new(
                "internal error: the solver misstated a variant's figures",
            ));
        }
        let at = self
            .front
            .points
            .partition_point(|other| place(other) < point);
        self.front.points.insert(at, variant);
        (self.on_progress)(&self.front);
        Ok(Some(point))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Sample, all_variants};

    /// The two figures as amounts to minimise, and the penalty.
    fn key(variant: &Variant, figures: [Figure; 2]) -> [i64; 3] {
        let [x, y] = figures.map(|figure| {
            variant.figure(figure).millionths() * if is_better_higher(figure) { -1 } else { 1 }
        });
        [x, y, variant.penalty.millionths()]
    }

    fn brute_front(task: &Task, figures: [Figure; 2]) -> Vec<[i64; 3]> {
        let mut keys: Vec<_> = all_variants(task).iter().map(|v| key(v, figures)).collect();
        keys.sort_unstable();
        keys.dedup_by(|later, earlier| later[1] >= earlier[1]);
        keys
    }

    #[test]
    fn fronts_equal_brute_force() {
        let mut longest = 0;
        for seed in 0..150 {
            let task = Sample::new(seed).task();
            let all: Vec<_> = task.figures().collect();
            let first = seed as usize % all.len();
            let figures = [
                all[first],
                all[(first + 1 + seed as usize / 4 % 3) % all.len()],
            ];
            let expected = brute_front(&task, figures);
            longest = longest.max(expected.len());
            for points in [usize::MAX, 3] {
                let request = Request {
                    points,
                    ..Request::between(figures[0], figures[1])
                };
                let found = front(&task, &request, &Stop::new(), &mut |_| {}).unwrap();
                let keys: Vec<_> = found.points.iter().map(|v| key(v, figures)).collect();
                assert_eq!(keys.len(), expected.len().min(points), "seed {seed}");
                assert!(
                    keys.is_sorted() && keys.iter().all(|k| expected.contains(k)),
                    "{seed}"
                );
                assert_eq!(
                    (keys.first(), keys.last()),
                    (expected.first(), expected.last())
                );
                if expected.len() != points {
                    let status = Status::of(keys == expected, !keys.is_empty());
                    assert_eq!(found.status, status, "seed {seed}");
                }
            }
        }
        assert!(longest > 6, "the samples should have a long front");
    }

    #[test]
    fn a_stopped_search_keeps_its_points() {
        let task = Task::named(&crate::testing::small(), "vest").unwrap();
        let request = Request::between(Figure::Resource(0), Figure::Indicator(0));
        let stop = Stop::new();
        let found = front(&task, &request, &stop, &mut |_| stop.cancel()).unwrap();
        assert_eq!(found.status, Status::Feasible);
        let expected = brute_front(&task, request.figures);
        assert!(
            found
                .points
                .iter()
                .all(|point| expected.contains(&key(point, request.figures)))
        );
    }
}
