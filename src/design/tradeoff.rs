//! The Pareto front between two figures: the variants that cannot gain on one without losing on
//! the other.
//!
//! This is the epsilon-constraint method. Both figures are turned into sums to minimise, x and y.
//! Under any cap on x, the variant with the least y, and then the least x, is a point of the front.
//!
//! The search finds the two ends first, and keeps the gaps in which more points may lie. It always
//! looks into the widest gap, at first with a cap in the middle of it. So the points found at any
//! moment are spread along the whole front.

use crate::catalog::{Amounts, Mistake, Mistakes};
use crate::design::variants::checked_variant;
use crate::model::{Figure, Model, Task, Variant};
use crate::solve::{self, Engine, Linear, Problem, Row, Settings, Status, Stop};

/// How many points are found by halving gaps when the whole front is wanted. Later ones are taken
/// from the end of a gap, which needs one search for each point where halving needs up to three.
const MAX_POINTS_BY_HALVING: usize = 12;

/// Which front is wanted, and how much of it.
#[derive(Clone, Debug)]
pub struct Request {
    /// An indicator is better when higher, and any other figure when lower.
    pub figures: [Figure; 2],
    /// How many points are wanted, at most. If the front has more, these are spread along it.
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

/// The points of a front that have been found.
#[derive(Clone, Debug)]
pub struct Front {
    /// Optimal when no point is missing. Every point given is on the front, whatever the status.
    pub status: Status,
    /// From the best in the first figure to the best in the second. Each has the least penalty of
    /// the variants with its two figures.
    pub points: Vec<Variant>,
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

    let mut model = Model::new(task);
    let mut search = Search {
        task,
        request,
        stop,
        on_progress,
        x_sum: sum_to_minimise(task, &mut model, x, None),
        y_sum: sum_to_minimise(task, &mut model, y, None),
        model,
        front: Front {
            status: Status::Feasible,
            points: Vec::new(),
        },
        is_stopped: false,
    };
    let is_complete = search.explore()?;

    let points = search.front.points;
    Ok(Front {
        status: Status::of(is_complete, !points.is_empty()),
        points,
    })
}

/// `task` without its limits and floors on `figures`, so that the front runs its whole length.
pub fn without_bounds_on(task: &Task, figures: [Figure; 2]) -> Result<Task, Mistakes> {
    task.changed(|brief| {
        for figure in figures {
            for terms in brief.per.values_mut() {
                remove_bound(task, figure, &mut terms.limit, &mut terms.floor);
            }
            remove_bound(task, figure, &mut brief.limit, &mut brief.floor);
        }
    })
}

fn remove_bound(task: &Task, figure: Figure, limits: &mut Amounts, floors: &mut Amounts) {
    let bounds = match figure {
        Figure::Resource(_) => limits,
        Figure::Indicator(_) => floors,
        Figure::Penalty => return,
    };
    bounds.shift_remove(task.figure_id(figure));
}

/// Whether more of `figure` is better, which is so only for an indicator.
pub fn is_better_higher(figure: Figure) -> bool {
    matches!(figure, Figure::Indicator(_))
}

/// The total of `figure` on one garment or on all, signed so that less is better.
pub(super) fn sum_to_minimise(
    task: &Task,
    model: &mut Model,
    figure: Figure,
    garment: Option<usize>,
) -> Linear {
    let Model { problem, product } = model;
    let total = product.total(task, problem, figure, garment);
    if is_better_higher(figure) {
        total.negated()
    } else {
        total
    }
}

/// The two figures of a variant in millionths, signed so that less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    x: i64,
    y: i64,
}

impl Point {
    fn of(variant: &Variant, figures: [Figure; 2]) -> Point {
        let [x, y] = figures.map(|figure| {
            let amount = variant.figure(figure).millionths();
            if is_better_higher(figure) {
                -amount
            } else {
                amount
            }
        });
        Point { x, y }
    }
}

#[derive(Clone, Copy)]
enum Axis {
    X,
    Y,
}

/// A stretch between two known points of the front, in which more points may lie.
struct Gap {
    /// The least x that has not been ruled out.
    min_x: i64,
    /// The greatest x that has not been ruled out.
    max_x: i64,
    /// The y of the known point on the left. Any point in the gap is below it.
    left_y: i64,
    /// The y of the known point on the right.
    right_y: i64,
    /// Whether this is what is left of a gap whose first half was empty.
    was_halved: bool,
}

impl Gap {
    /// Its width plus its height, each as a share of the whole front from `left` to `right`.
    fn size(&self, left: Point, right: Point) -> f64 {
        let width = (self.max_x - self.min_x) as f64 / (right.x - left.x) as f64;
        let height = (self.left_y - self.right_y) as f64 / (left.y - right.y) as f64;
        width + height
    }
}

/// A search for one front.
struct Search<'a> {
    task: &'a Task,
    request: &'a Request,
    stop: &'a Stop,
    on_progress: &'a mut dyn FnMut(&Front),
    model: Model,
    x_sum: Linear,
    y_sum: Linear,
    front: Front,
    is_stopped: bool,
}

impl Search<'_> {
    /// Adds points until it has as many as are wanted. Says whether it showed that none is missing.
    fn explore(&mut self) -> Result<bool, Mistake> {
        // Find the two ends.
        let Some(left) = self.add_best_point(Axis::X, Vec::new())? else {
            return Ok(!self.is_stopped);
        };
        if self.request.points <= 1 {
            return Ok(false);
        }
        let below_left = Row::at_most(self.y_sum.clone(), left.y - 1);
        let Some(right) = self.add_best_point(Axis::Y, vec![below_left])? else {
            return Ok(!self.is_stopped);
        };

        // Fill in between them, the widest gap first.
        let mut gaps = vec![Gap {
            min_x: left.x + 1,
            max_x: right.x - 1,
            left_y: left.y,
            right_y: right.y,
            was_halved: false,
        }];
        while !self.is_stopped {
            gaps.retain(|gap| gap.min_x <= gap.max_x);
            gaps.sort_by(|a, b| a.size(left, right).total_cmp(&b.size(left, right)));
            let Some(widest) = gaps.pop() else {
                return Ok(true);
            };
            if self.front.points.len() >= self.request.points {
                return Ok(false);
            }
            gaps.extend(self.search_gap(widest)?);
        }
        Ok(false)
    }

    /// Looks for one point in `gap`, and returns the parts of the gap that are left to search.
    fn search_gap(&mut self, gap: Gap) -> Result<Vec<Gap>, Mistake> {
        let wants_all = self.request.points == usize::MAX;
        let should_spread = !wants_all || self.front.points.len() < MAX_POINTS_BY_HALVING;
        let cap = if should_spread && !gap.was_halved {
            gap.min_x.midpoint(gap.max_x)
        } else {
            gap.max_x
        };

        let rows = vec![
            Row::at_most(self.x_sum.clone(), cap),
            Row::at_most(self.y_sum.clone(), gap.left_y - 1),
        ];
        let Some(point) = self.add_best_point(Axis::Y, rows)? else {
            return Ok(vec![Gap {
                min_x: cap + 1,
                was_halved: true,
                ..gap
            }]);
        };

        // The point has the least y up to the cap, so nothing lies between it and the cap.
        let before = Gap {
            max_x: point.x - 1,
            right_y: point.y,
            was_halved: false,
            ..gap
        };
        let after = Gap {
            min_x: cap + 1,
            left_y: point.y,
            was_halved: false,
            ..gap
        };
        Ok(vec![before, after])
    }

    /// Adds to the front the point within `rows` that is best on the axis `first`, and then on the
    /// other. It is `None` if there is no such point, or if the search stops before it is proved.
    fn add_best_point(&mut self, first: Axis, rows: Vec<Row>) -> Result<Option<Point>, Mistake> {
        let Some(values) = self.optimise(first, rows) else {
            return Ok(None);
        };

        let product = &self.model.product;
        let penalty = product.penalty.value(&values);
        let variant = checked_variant(self.task, &product.chosen(&values), penalty)?;
        let figures = self.request.figures;
        let point = Point::of(&variant, figures);
        if point.x != self.x_sum.value(&values) || point.y != self.y_sum.value(&values) {
            return Err(Mistake::new(
                "internal error: the solver misstated a variant's figures",
            ));
        }

        let points = &mut self.front.points;
        let position = points.partition_point(|other| Point::of(other, figures) < point);
        points.insert(position, variant);
        (self.on_progress)(&self.front);
        Ok(Some(point))
    }

    /// The values of the proved best solution within `rows`. The penalty breaks any last ties.
    fn optimise(&mut self, first: Axis, rows: Vec<Row>) -> Option<Vec<bool>> {
        if self.stop.is_due() {
            self.is_stopped = true;
            return None;
        }

        let (objective, second_sum) = match first {
            Axis::X => (&self.x_sum, &self.y_sum),
            Axis::Y => (&self.y_sum, &self.x_sum),
        };
        let mut problem = Problem {
            objective: objective.clone(),
            ..self.model.problem.clone()
        };
        problem.rows.extend(rows);

        let mut goals = vec![second_sum.clone()];
        if !self.request.figures.contains(&Figure::Penalty) {
            goals.push(self.model.product.penalty.clone());
        }
        let settings = Settings {
            engine: self.request.engine,
            goals,
            ..Settings::default()
        };

        let outcome = solve::solve(&problem, &settings, self.stop, &mut |_| {});
        self.is_stopped = !matches!(outcome.status, Status::Optimal | Status::Infeasible);
        if self.is_stopped {
            return None;
        }
        let best = outcome.solutions.into_iter().next()?;
        Some(best.values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Sample, all_variants, small};

    /// The two figures as amounts to minimise, and then the penalty.
    type Key = [i64; 3];

    fn key(variant: &Variant, figures: [Figure; 2]) -> Key {
        let [x, y] = figures.map(|figure| {
            let sign = if is_better_higher(figure) { -1 } else { 1 };
            sign * variant.figure(figure).millionths()
        });
        [x, y, variant.penalty.millionths()]
    }

    fn keys(variants: &[Variant], figures: [Figure; 2]) -> Vec<Key> {
        variants.iter().map(|v| key(v, figures)).collect()
    }

    fn brute_force_front(task: &Task, figures: [Figure; 2]) -> Vec<Key> {
        let mut front = keys(&all_variants(task), figures);
        front.sort_unstable();
        // In order of x, a point is on the front only if its y is below that of the last one kept.
        front.dedup_by(|later, earlier| later[1] >= earlier[1]);
        front
    }

    /// Two different figures of `task`, picked by `seed`.
    fn two_figures(task: &Task, seed: usize) -> [Figure; 2] {
        let all: Vec<_> = task.figures().collect();
        let first = seed % all.len();
        let second = (first + 1 + seed / 4 % 3) % all.len();
        [all[first], all[second]]
    }

    #[test]
    fn fronts_equal_brute_force() {
        let mut longest = 0;
        for seed in 0..150 {
            let task = Sample::new(seed).task();
            let figures = two_figures(&task, seed as usize);
            let expected = brute_force_front(&task, figures);
            longest = longest.max(expected.len());

            for points in [usize::MAX, 3] {
                let request = Request {
                    points,
                    ..Request::between(figures[0], figures[1])
                };
                let found = front(&task, &request, &Stop::new(), &mut |_| {}).unwrap();

                let keys = keys(&found.points, figures);
                assert_eq!(keys.len(), expected.len().min(points), "seed {seed}");
                assert!(keys.is_sorted(), "seed {seed}");
                assert!(keys.iter().all(|key| expected.contains(key)), "seed {seed}");
                assert_eq!(keys.first(), expected.first());
                assert_eq!(keys.last(), expected.last());

                // With exactly as many points as it wants, the search may not know that it has all.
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
        let task = Task::named(&small(), "vest").unwrap();
        let request = Request::between(Figure::Resource(0), Figure::Indicator(0));
        let stop = Stop::new();

        let found = front(&task, &request, &stop, &mut |_| stop.cancel()).unwrap();
        assert_eq!(found.status, Status::Feasible);

        let expected = brute_force_front(&task, request.figures);
        for key in keys(&found.points, request.figures) {
            assert!(expected.contains(&key));
        }
    }
}
