//! Suggests kernels for a brief: good ones, and unlike each other.

use super::shape::{differences, shape_components};
use crate::catalog::Mistake;
use crate::design::checked_variant;
use crate::model::{Model, Task, Variant};
use crate::solve::{self, Linear, Outcome, Row, Settings, Status, Stop};

/// Suggested kernels differ in this many shape groups, for as long as any do.
const PREFERRED_DISTANCE: i64 = 3;

/// The kernels that a search suggests.
#[derive(Clone, Debug)]
pub struct Suggestions {
    pub status: Status,
    /// The best variant on each suggested kernel, least penalty first.
    pub variants: Vec<Variant>,
}

/// Suggests up to `count` kernels, one after another.
///
/// Each is the best that differs from all before it in [`PREFERRED_DISTANCE`] shape groups or, when
/// none does, in as many as any does. Among equals, it is the one that repeats them least.
pub fn suggest(
    task: &Task,
    count: usize,
    stop: &Stop,
    on_found: &mut dyn FnMut(&Variant),
) -> Result<Suggestions, Mistake> {
    let mut search = KernelSearch::new(task);
    let mut variants = Vec::new();
    let mut distance = PREFERRED_DISTANCE;
    let mut is_proved = true;

    while variants.len() < count && distance > 0 && is_proved {
        let outcome = search.solve_at(distance, stop);
        is_proved = matches!(outcome.status, Status::Optimal | Status::Infeasible);
        let Some(solution) = outcome.solutions.first() else {
            // With no kernel to keep away from, a smaller distance would not help.
            if variants.is_empty() {
                break;
            }
            distance -= 1;
            continue;
        };

        let chosen = search.model.product.chosen(&solution.values);
        let variant = checked_variant(task, &chosen, solution.cost)?;
        search.keep_away_from(&variant.chosen);
        on_found(&variant);
        variants.push(variant);
    }

    variants.sort_by_key(|variant| variant.penalty);
    Ok(Suggestions {
        status: Status::of(is_proved, !variants.is_empty()),
        variants,
    })
}

/// The problem of the next suggestion, given those so far.
struct KernelSearch<'a> {
    task: &'a Task,
    model: Model,
    brief_goals: Vec<Linear>,
    /// For each kernel so far, in how many shape groups the next one differs from it.
    distances: Vec<Linear>,
    /// How often the next kernel repeats a component of those so far.
    repeats: Linear,
}

impl<'a> KernelSearch<'a> {
    fn new(task: &'a Task) -> KernelSearch<'a> {
        let mut model = Model::new(task);
        let brief_goals = model.goals(task);
        KernelSearch {
            task,
            model,
            brief_goals,
            distances: Vec::new(),
            repeats: Linear::default(),
        }
    }

    /// Finds the best variant whose kernel is at `distance` or more from each kernel so far.
    fn solve_at(&self, distance: i64, stop: &Stop) -> Outcome {
        let mut problem = self.model.problem.clone();
        for sum in &self.distances {
            problem.rows.push(Row::at_least(sum.clone(), distance));
        }

        let mut settings = Settings::default();
        if !self.distances.is_empty() {
            settings.goals.push(self.repeats.clone());
        }
        settings.goals.extend_from_slice(&self.brief_goals);
        solve::solve(&problem, &settings, stop, &mut |_| {})
    }

    /// Adds the kernel of the set `chosen` to those so far.
    fn keep_away_from(&mut self, chosen: &[bool]) {
        let problem = &mut self.model.problem;
        let vars = &self.model.product.vars;

        let mut distance = Linear::default();
        for mut clause in differences(self.task, vars, chosen) {
            let group_differs = problem.new_var().lit();
            clause.push(!group_differs);
            problem.rows.push(Row::Clause(clause));
            distance.terms.push((1, group_differs));
        }
        self.distances.push(distance);

        for number in shape_components(self.task) {
            if chosen[number] {
                self.repeats.terms.push((1, vars[number].lit()));
            }
        }
    }
}
