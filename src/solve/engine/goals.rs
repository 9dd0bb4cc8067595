//! Orders solutions by cost and then by each goal, one objective at a time.
//!
//! A search for the N cheapest finds every solution that costs less than the last of them. Only
//! the places at that last cost are contested, so the next goal is minimised with the cost capped
//! there and the cheaper solutions excluded.

use std::collections::HashSet;

use super::single_objective::{INFEASIBLE, Task};
use crate::solve::pool::Wanted;
use crate::solve::problem::{Linear, Lit, Problem, Row, Solution, Var};
use crate::solve::program::Program;
use crate::solve::propagate::Propagator;
use crate::solve::request::{Event, Gap, Outcome, Settings, Status};
use crate::solve::stop::Stop;

/// Finds the best solutions by cost, and then by each goal in turn.
pub fn solve(
    problem: &Problem,
    settings: &Settings,
    task: &Task,
    program: Program,
    on_event: &mut dyn FnMut(Event),
) -> Outcome {
    let first = task.solve(program.clone(), &mut |event| {
        // Until the goals have been weighed, no solution is sure of its place.
        if !matches!(event, Event::Settled(_)) {
            on_event(event);
        }
    });
    if first.solutions.is_empty() {
        return first;
    }
    let is_proved = first.status == Status::Optimal;
    // An allowed weight means nothing for a goal, but an allowed share does.
    let gap = if matches!(settings.gap, Gap::Millionths(_)) && !is_proved {
        settings.gap
    } else {
        Gap::None
    };
    let objectives = std::iter::once(&problem.objective)
        .chain(&settings.goals)
        .collect();
    let mut ranking = Ranking {
        problem,
        settings,
        stop: task.stop,
        objectives,
        gap,
        program,
        is_proved,
    };
    let mut solutions = ranking.refine(first.solutions, 0, &[], task.wanted.count);
    solutions
        .iter_mut()
        .for_each(|solution| solution.cost = problem.objective.value(&solution.values));
    let least = solutions.first().map_or(first.bound, |best| best.cost);
    solutions.retain(|solution| !settings.only_optima || solution.cost == least);
    if ranking.is_proved {
        on_event(Event::Settled(solutions.len()));
    }
    Outcome {
        status: if ranking.is_proved {
            Status::Optimal
        } else {
            Status::Feasible
        },
        solutions,
        bound: first.bound,
    }
}

struct Ranking<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    stop: &'a Stop,
    /// The cost, then the goals.
    objectives: Vec<&'a Linear>,
    gap: Gap,
    program: Program,
    is_proved: bool,
}

impl Ranking<'_> {
    /// Given the `count` best by objective `stage` under `extra` rows, the best by all objectives.
    fn refine(
        &mut self,
        found: Vec<Solution>,
        stage: usize,
        extra: &[Row],
        count: usize,
    ) -> Vec<Solution> {
        let Some(last) = found
            .last()
            .map(|last| last.cost)
            .filter(|_| stage + 1 < self.objectives.len())
        else {
            return found;
        };
        let sure = if found.len() < count {
            found.len()
        } else {
            found.partition_point(|each| each.cost < last)
        };
        let mut better = Vec::new();
        for solution in self.undetermined(&found[..sure]) {
            let pins = self
                .decided(solution)
                .map(|lit| Row::Clause(vec![lit]))
                .collect();
            better.extend(self.search_after(stage, solution, extra, pins, 1));
        }
        if let Some(contested) = found.get(sure) {
            let exclusion =
                |solution| Row::Clause(self.decided(solution).map(|lit| !lit).collect());
            let exclusions = found[..sure].iter().map(exclusion).collect();
            better.extend(self.search_after(stage, contested, extra, exclusions, count - sure));
        }
        better.extend(found);
        better.sort_by_cached_key(|each| {
            self.objectives
                .iter()
                .map(|sum| sum.value(&each.values))
                .collect::<Vec<_>>()
        });
        let mut seen = HashSet::new();
        better.retain(|solution| seen.insert(solution.values[..self.problem.decisions].to_vec()));
        better.truncate(count);
        better
    }

    /// The `count` best by the later objectives, among those as good as `known` at `stage`.
    fn search_after(
        &mut self,
        stage: usize,
        known: &Solution,
        extra: &[Row],
        mut rows: Vec<Row>,
        count: usize,
    ) -> Vec<Solution> {
        if self.stop.is_due() {
            self.is_proved = false;
            return Vec::new();
        }
        rows.extend_from_slice(extra);
        rows.push(Row::at_most(self.objectives[stage].clone(), known.cost));
        let wanted = Wanted {
            count,
            only_optima: false,
            gap: self.gap,
        };
        let Settings { engine, effort, .. } = *self.settings;
        let task = Task {
            engine,
            wanted,
            hint: Some(&known.values),
            effort,
            stop: self.stop,
        };
        let Problem {
            vars, decisions, ..
        } = *self.problem;
        let program = Program::new(
            vars,
            decisions,
            self.problem.rows.iter().chain(&rows),
            self.objectives[stage + 1],
        );
        let outcome = program.map_or(INFEASIBLE, |program| task.solve(program, &mut |_| {}));
        self.is_proved &= outcome.status == Status::Optimal;
        self.refine(outcome.solutions, stage + 1, &rows, count)
    }

    fn decided<'s>(&self, solution: &'s Solution) -> impl Iterator<Item = Lit> + use<'s> {
        solution.values[..self.problem.decisions]
            .iter()
            .zip(0..)
            .map(|(&value, index)| Var(index).is(value))
    }

    /// The solutions whose decisions alone do not settle the goals.
    fn undetermined<'s>(&self, solutions: &'s [Solution]) -> Vec<&'s Solution> {
        let counted = self.objectives[1..]
            .iter()
            .flat_map(|goal| &goal.terms)
            .map(|term| term.1.var());
        let helpers: Vec<Var> = counted
            .filter(|var| var.index() >= self.problem.decisions)
            .collect();
        if helpers.is_empty() || solutions.is_empty() {
            return Vec::new();
        }
        let mut propagator = Propagator::new(&self.program);
        let root = propagator
            .propagate()
            .map_or(0, |()| propagator.trail().len());
        let is_open = |solution: &&Solution| {
            propagator.backtrack(root);
            self.stop.is_due()
                || self
                    .decided(solution)
                    .try_for_each(|lit| propagator.assume(lit))
                    .is_err()
                || helpers.iter().any(|&var| propagator.is_free(var))
        };
        solutions.iter().filter(is_open).collect()
    }
}
