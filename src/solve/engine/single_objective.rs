//! Solves for one objective: presolve, then the engine that was asked for.

use std::sync::Arc;

use super::helper_thread::HelperThread;
use super::sat_search;
use crate::solve::pool::{Pool, UNBOUNDED, Wanted};
use crate::solve::postsolve::{Postsolve, Reduced};
use crate::solve::presolve::presolve;
use crate::solve::problem::Solution;
use crate::solve::program::Program;
use crate::solve::propagate::Propagator;
use crate::solve::request::{Engine, Event, Outcome, Status};
use crate::solve::run::{Halt, Run};
use crate::solve::search::lclass;
use crate::solve::search::neighbourhood::NeighbourhoodSearch;
use crate::solve::search::tree::{self, Scope};
use crate::solve::stop::Stop;

/// Seeds the neighbourhood search between the tree's nodes. The helper thread has another seed.
const NEIGHBOURHOOD_SEED: u64 = 0;

/// One search for the cheapest solutions.
pub struct SingleObjective<'a> {
    pub engine: Engine,
    pub wanted: Wanted,
    /// Values to try first, for as many of the first variables as it has.
    pub hint: Option<&'a [bool]>,
    pub work_limit: Option<u64>,
    pub stop: &'a Stop,
}

impl SingleObjective<'_> {
    /// Searches `program`. The outcome and the events are in its own variables.
    pub fn solve(&self, mut program: Program, on_event: &mut dyn FnMut(Event)) -> Outcome {
        // A hint that is optimal should come back unchanged, so presolve must not rule it out.
        program.keeps_decisions = self.wanted.count > 1 || self.hint.is_some();
        let Ok(presolved) = presolve(&program, &[], self.stop) else {
            return Outcome::INFEASIBLE;
        };

        // The engines and the pool work in the presolved variables. A solution is restored only on
        // its way to the caller.
        let postsolve = presolved.postsolve;
        let base = Arc::new(Reduced {
            program: presolved.program,
            postsolve: Postsolve::default(),
        });
        let mut forward_event = |event: Event| match event {
            Event::Improved(solution) => on_event(Event::Improved(&restore(solution, &postsolve))),
            other => on_event(other),
        };
        let pool = Pool::new(self.wanted, base.program.decisions, UNBOUNDED);
        let mut run = Run::new(pool, self.stop, Some(&mut forward_event));
        run.work_limit = self.work_limit.unwrap_or(u64::MAX);

        // Start from the trivial bound, and from the hint if it leads to a solution.
        let objective = &base.program.objective;
        run.prove(objective.cost(objective.lowest_level()));
        if let Some(hint) = self.hint
            && !self.stop.is_due()
        {
            let hinted: Vec<_> = (0..program.vars())
                .map(|var| hint.get(var).copied())
                .collect();
            if let Some(solution) = complete_hint(&base.program, &postsolve.project(&hinted)) {
                run.offer(solution);
            }
        }

        // A halt is no failure: the run's bound shows how far the search came.
        match self.run_engine(base, &mut run) {
            Ok(()) | Err(Halt) => outcome(&run, &postsolve),
        }
    }

    fn run_engine(&self, base: Arc<Reduced>, run: &mut Run) -> Result<(), Halt> {
        // The run may be over already, by its hint or its stop.
        run.spend(0)?;

        match self.engine {
            Engine::Relax => sat_search::search(base, run),
            Engine::LClass => lclass::search(&base, run),
            Engine::Auto => {
                run.helper = Some(Box::new(HelperThread::new(Arc::clone(&base))));
                let mut neighbourhoods = NeighbourhoodSearch::new(NEIGHBOURHOOD_SEED);
                tree::search(
                    base,
                    Scope::Whole,
                    &mut |run| neighbourhoods.search_if_due(run),
                    run,
                )
            }
        }
    }
}

/// What an ended run established, in the variables from before presolve.
fn outcome(run: &Run, postsolve: &Postsolve) -> Outcome {
    let solutions: Vec<Solution> = run
        .pool
        .solutions()
        .map(|solution| restore(solution, postsolve))
        .collect();
    let is_proved = run.bound() > run.pool.ceiling();
    let status = Status::of(is_proved, !solutions.is_empty());
    if status == Status::Infeasible {
        return Outcome::INFEASIBLE;
    }

    let least_cost = run.pool.best_cost().unwrap_or(i64::MAX);
    let bound = run.bound().clamp(i64::MIN.into(), least_cost.into()) as i64;
    Outcome {
        status,
        solutions,
        bound,
    }
}

fn restore(solution: &Solution, postsolve: &Postsolve) -> Solution {
    Solution {
        values: postsolve.restore(&solution.values),
        cost: solution.cost,
    }
}

/// Greedily builds a solution with as much of `hint` as propagation allows. It never goes back on
/// an earlier variable, so it may find none.
fn complete_hint(program: &Program, hint: &[Option<bool>]) -> Option<Solution> {
    let mut propagator = Propagator::new(program);
    propagator.propagate().ok()?;

    // The hinted ones come first, since choosing a member of a group settles the rest of it.
    let ones = program
        .variables()
        .filter(|var| hint[var.index()] == Some(true));
    let zeros = program
        .variables()
        .filter(|var| hint[var.index()] == Some(false));
    let hinted = ones
        .map(|var| var.is(true))
        .chain(zeros.map(|var| var.is(false)));
    let cheaper = program
        .variables()
        .map(|var| program.objective.cheaper_lit(var));
    for lit in hinted.chain(cheaper) {
        if propagator.is_free(lit.var()) && !propagator.try_assume(lit) {
            propagator.assume(!lit).ok()?;
        }
    }

    let values = propagator.complete_values();
    let level = program.objective.level(&values);
    let cost = i64::try_from(program.objective.cost(level)).ok()?;
    Some(Solution { values, cost })
}
