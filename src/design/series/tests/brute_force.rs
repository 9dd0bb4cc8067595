//! Finds the best series by trying every one, and holds the search's answers against it.

use std::collections::HashSet;

use crate::catalog::{Amount, Id};
use crate::design::series::pairs::pairs;
use crate::design::series::{Answer, LargestSize, Progress, Request, kernels, solve};
use crate::model::{Task, Variant};
use crate::solve::{Status, Stop};

/// Whether two variants are on one kernel and at least `distance` apart.
pub fn go_together(task: &Task, first: &Variant, second: &Variant, distance: usize) -> bool {
    kernels::shape_components(task).all(|n| first.chosen[n] == second.chosen[n])
        && task.distance(&first.chosen, &second.chosen) >= distance
}

/// Whether `models` keep the limits, floors and caps of the task's series.
fn keep_terms(task: &Task, models: &[&Variant]) -> bool {
    let terms = &task.brief.series;
    let keep_limits = terms
        .limit
        .iter()
        .all(|(id, &most)| total(task, models, id) <= most);
    let keep_floors = terms
        .floor
        .iter()
        .all(|(id, &least)| total(task, models, id) >= least);

    let names = models.iter().flat_map(|model| &model.components);
    let used: HashSet<&Id> = names.map(|name| &name.component).collect();
    let keep_overall_cap = terms
        .components
        .is_none_or(|most| used.len() <= most as usize);
    let keep_group_caps = terms.cap.iter().all(|(group, &most)| {
        let in_group = used.iter().filter(|id| id.group() == group.as_str());
        in_group.count() <= most as usize
    });

    keep_limits && keep_floors && keep_overall_cap && keep_group_caps
}

/// The sum over `models` of the figure `id`.
pub fn total(task: &Task, models: &[&Variant], id: &str) -> Amount {
    let figure = task.figure(id).unwrap();
    models.iter().map(|model| model.figure(figure)).sum()
}

/// The least total penalty of any series that meets `request`. `all` is every variant of `task`,
/// least penalty first.
pub fn least_total(task: &Task, all: &[Variant], request: &Request) -> Option<Amount> {
    let kept: Vec<Variant> = request
        .keep
        .iter()
        .map(|names| task.evaluate(&task.set_of(names)))
        .collect();

    let mut candidates: Vec<&Variant> = all.iter().collect();
    for model in &kept {
        candidates.retain(|variant| go_together(task, variant, model, request.distance));
    }
    for names in &request.avoid {
        let avoided = task.set_of(names);
        let least = request.distance.max(1);
        candidates.retain(|variant| task.distance(&avoided, &variant.chosen) >= least);
    }

    let mut enumeration = Enumeration {
        task,
        request,
        taken: kept.iter().collect(),
        best: None,
    };
    enumeration.extend(&candidates);
    enumeration.best
}

/// A depth-first walk through all series.
struct Enumeration<'a> {
    task: &'a Task,
    request: &'a Request,
    taken: Vec<&'a Variant>,
    /// The least total penalty so far.
    best: Option<Amount>,
}

impl<'a> Enumeration<'a> {
    /// Tries each way to fill the series from `candidates`, which are sorted by penalty.
    fn extend(&mut self, candidates: &[&'a Variant]) {
        let total: Amount = self.taken.iter().map(|model| model.penalty).sum();
        if self.taken.len() == self.request.models {
            let is_better = self.best.is_none_or(|best| total < best);
            if is_better && keep_terms(self.task, &self.taken) {
                self.best = Some(total);
            }
            return;
        }

        for (index, &next) in candidates.iter().enumerate() {
            if self.best.is_some_and(|best| total + next.penalty >= best) {
                return;
            }
            // `next` itself stays a candidate, since models may repeat at distance 0.
            let mut rest = candidates[index..].to_vec();
            rest.retain(|other| go_together(self.task, other, next, self.request.distance));

            self.taken.push(next);
            self.extend(&rest);
            self.taken.pop();
        }
    }
}

/// The size of the largest series that exists with fewer models than `request` asks for.
fn largest_size(task: &Task, all: &[Variant], request: &Request) -> usize {
    for models in (request.keep.len().max(1)..request.models).rev() {
        let smaller = Request {
            models,
            ..request.clone()
        };
        if least_total(task, all, &smaller).is_some() {
            return models;
        }
    }
    0
}

/// Solves `request`, and asserts that the answer and all news on the way agree with brute force.
pub fn solve_and_compare(task: &Task, all: &[Variant], request: &Request, seed: u64) -> Answer {
    let expected = least_total(task, all, request);
    let mut news = Vec::new();
    let answer = solve(task, request, &Stop::new(), &mut |progress| {
        news.push(progress)
    })
    .unwrap();
    let found = answer.series.as_ref().map(|series| series.penalty);
    assert_eq!(found, expected, "seed {seed}");

    let Some(least) = expected else {
        let most = LargestSize {
            models: largest_size(task, all, request),
            is_proved: true,
        };
        assert_eq!(answer.status, Status::Infeasible, "seed {seed}");
        assert_eq!(answer.most, Some(most), "seed {seed}");
        return answer;
    };

    // The last bound is exact, and none before it was too high.
    assert_eq!(answer.status, Status::Optimal, "seed {seed}");
    assert_eq!(answer.bound, least, "seed {seed}");
    for progress in news {
        if let Progress::Bound(bound) = progress {
            assert!(bound <= least, "seed {seed}");
        }
    }

    // The models are a series.
    let models: Vec<&Variant> = answer.series.as_ref().unwrap().models.iter().collect();
    for (first, second) in pairs(request.models) {
        let is_pair = go_together(task, models[first], models[second], request.distance);
        assert!(is_pair, "seed {seed}");
    }
    assert!(keep_terms(task, &models), "seed {seed}");
    assert!(
        models.iter().all(|model| model.faults.is_empty()),
        "seed {seed}"
    );
    answer
}
