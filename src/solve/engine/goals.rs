//! Lexicographic optimisation: orders solutions by cost and then by each goal, one objective at a
//! time.
//!
//! A search for the N cheapest finds every solution that costs less than the last of them. Only
//! the places at that last cost are contested, so the next goal is minimised with the cost capped
//! there and the cheaper solutions excluded.

use std::collections::HashSet;

use super::single_objective::SingleObjective;
use crate::solve::pool::Wanted;
use crate::solve::problem::{Linear, Lit, Problem, Row, Solution, Var};
use crate::solve::program::Program;
use crate::solve::propagate::Propagator;
use crate::solve::request::{Event, Gap, Outcome, Status};

/// Runs `by_cost` on `program`, the normal form of `problem`, and breaks its ties by `goals`.
pub fn solve(
    problem: &Problem,
    goals: &[Linear],
    by_cost: &SingleObjective,
    program: Program,
    on_event: &mut dyn FnMut(Event),
) -> Outcome {
    let cheapest = by_cost.solve(program.clone(), &mut |event| {
        // Until the goals have been weighed, no solution is sure of its place.
        if !matches!(event, Event::Settled(_)) {
            on_event(event);
        }
    });
    if cheapest.solutions.is_empty() {
        return cheapest;
    }

    // An absolute gap is in units of cost, and means nothing for a goal. A relative one does.
    let wanted = by_cost.wanted;
    let is_proved = cheapest.status == Status::Optimal;
    let gap = match wanted.gap {
        Gap::Millionths(_) if !is_proved => wanted.gap,
        _ => Gap::None,
    };
    let mut tie_breaker = TieBreaker {
        problem,
        program,
        by_cost,
        objectives: std::iter::once(&problem.objective).chain(goals).collect(),
        gap,
        is_proved,
    };
    let mut solutions = tie_breaker.break_ties(cheapest.solutions, 0, &[], wanted.count);

    // A solution that was found for a goal carries the value of that goal as its cost.
    for solution in &mut solutions {
        solution.cost = problem.objective.value(&solution.values);
    }
    if wanted.only_optima {
        let least = solutions.first().map_or(cheapest.bound, |best| best.cost);
        solutions.retain(|solution| solution.cost == least);
    }

    let status = if tie_breaker.is_proved {
        on_event(Event::Settled(solutions.len()));
        Status::Optimal
    } else {
        Status::Feasible
    };
    Outcome {
        status,
        solutions,
        bound: cheapest.bound,
    }
}

/// Runs the searches for the goals.
struct TieBreaker<'a> {
    problem: &'a Problem,
    program: Program,
    /// The first search, whose engine and limits the later ones share.
    by_cost: &'a SingleObjective<'a>,
    /// The cost, then the goals. A *stage* is an index into these.
    objectives: Vec<&'a Linear>,
    /// The allowed deviation for a goal.
    gap: Gap,
    /// Whether every search so far proved its answer.
    is_proved: bool,
}

impl TieBreaker<'_> {
    /// Given the `count` best solutions by the objective of `stage` under `extra_rows`, returns the
    /// best by all objectives.
    fn break_ties(
        &mut self,
        found: Vec<Solution>,
        stage: usize,
        extra_rows: &[Row],
        count: usize,
    ) -> Vec<Solution> {
        let is_last_stage = stage + 1 == self.objectives.len();
        if is_last_stage {
            return found;
        }
        let Some(last) = found.last() else {
            return found;
        };

        // If fewer were found than wanted, there are no others to contest a place.
        let certain_count = if found.len() < count {
            found.len()
        } else {
            found.partition_point(|solution| solution.cost < last.cost)
        };
        let (certain, contested) = found.split_at(certain_count);

        // A solution that is certain of a place may still do better on the goals with other values
        // of its auxiliary variables.
        let mut candidates = Vec::new();
        for solution in self.with_undetermined_goals(certain) {
            let pins = self
                .decision_lits(solution)
                .map(|lit| Row::Clause(vec![lit]))
                .collect();
            candidates.extend(self.search_next_stage(stage, solution, extra_rows, pins, 1));
        }

        // The other places go to whichever of all the tied solutions do best on the goals.
        if let Some(tied) = contested.first() {
            let exclusions = certain
                .iter()
                .map(|solution| self.exclusion(solution))
                .collect();
            let places = count - certain_count;
            candidates.extend(self.search_next_stage(stage, tied, extra_rows, exclusions, places));
        }

        candidates.extend(found);
        self.best_distinct(candidates, count)
    }

    /// The `count` best solutions by the later objectives, among those that satisfy `extra_rows`
    /// and `new_rows` and are as good as `known` at `stage`.
    fn search_next_stage(
        &mut self,
        stage: usize,
        known: &Solution,
        extra_rows: &[Row],
        new_rows: Vec<Row>,
        count: usize,
    ) -> Vec<Solution> {
        if self.by_cost.stop.is_due() {
            self.is_proved = false;
            return Vec::new();
        }

        let mut rows = new_rows;
        rows.extend_from_slice(extra_rows);
        rows.push(Row::at_most(self.objectives[stage].clone(), known.cost));
        let program = Program::new(
            self.problem.vars,
            self.problem.decisions,
            self.problem.rows.iter().chain(&rows),
            self.objectives[stage + 1],
        );

        let by_goal = SingleObjective {
            wanted: Wanted {
                count,
                only_optima: false,
                gap: self.gap,
            },
            hint: Some(&known.values),
            ..*self.by_cost
        };
        let outcome = match program {
            Ok(program) => by_goal.solve(program, &mut |_| {}),
            Err(_) => Outcome::INFEASIBLE,
        };
        self.is_proved &= outcome.status == Status::Optimal;

        self.break_ties(outcome.solutions, stage + 1, &rows, count)
    }

    /// The `count` best of `solutions` by all objectives, no two with the same decisions.
    fn best_distinct(&self, mut solutions: Vec<Solution>, count: usize) -> Vec<Solution> {
        solutions.sort_by_cached_key(|solution| self.objective_values(solution));

        let decisions = self.problem.decisions;
        let mut seen = HashSet::new();
        solutions.retain(|solution| seen.insert(solution.values[..decisions].to_vec()));
        solutions.truncate(count);
        solutions
    }

    fn objective_values(&self, solution: &Solution) -> Vec<i64> {
        self.objectives
            .iter()
            .map(|sum| sum.value(&solution.values))
            .collect()
    }

    /// The true literal of each decision variable.
    fn decision_lits<'s>(&self, solution: &'s Solution) -> impl Iterator<Item = Lit> + use<'s> {
        let decisions = solution.values[..self.problem.decisions].iter().enumerate();
        decisions.map(|(index, &value)| Var::from_index(index).is(value))
    }

    /// The clause that some decision differs from `solution`.
    fn exclusion(&self, solution: &Solution) -> Row {
        Row::Clause(self.decision_lits(solution).map(|lit| !lit).collect())
    }

    /// The solutions whose decisions alone do not settle the values of the goals.
    fn with_undetermined_goals<'s>(&self, solutions: &'s [Solution]) -> Vec<&'s Solution> {
        let goal_terms = self.objectives[1..].iter().flat_map(|goal| &goal.terms);
        let auxiliaries: Vec<Var> = goal_terms
            .map(|(_, lit)| lit.var())
            .filter(|&var| !self.program.is_decision(var))
            .collect();
        if auxiliaries.is_empty() || solutions.is_empty() {
            return Vec::new();
        }

        let mut propagator = Propagator::new(&self.program);
        let root_len = match propagator.propagate() {
            Ok(()) => propagator.trail().len(),
            Err(_) => 0,
        };

        let mut undetermined = Vec::new();
        for solution in solutions {
            propagator.backtrack(root_len);
            let is_determined = !self.by_cost.stop.is_due()
                && propagator.assume_all(self.decision_lits(solution)).is_ok()
                && auxiliaries.iter().all(|&var| !propagator.is_free(var));
            if !is_determined {
                undetermined.push(solution);
            }
        }
        undetermined
    }
}
