//! Solves for one objective: presolve, then the engine that was asked for.

use std::sync::Arc;

use super::helper_thread::Partner;
use super::sat_search as logic;
use crate::solve::pool::{Pool, UNBOUNDED, Wanted};
use crate::solve::postsolve::{Postsolve, Reduced};
use crate::solve::presolve::presolve;
use crate::solve::problem::Solution;
use crate::solve::program::Program;
use crate::solve::propagate::Propagator;
use crate::solve::request::{Engine, Event, Outcome, Status};
use crate::solve::run::Run;
use crate::solve::search::lclass;
use crate::solve::search::neighbourhood::Improver;
use crate::solve::search::tree::{self, Effort};
use crate::solve::stop::Stop;

pub const INFEASIBLE: Outcome = Outcome {
    status: Status::Infeasible,
    solutions: Vec::new(),
    bound: 0,
};

/// One search for the cheapest solutions.
pub struct Task<'a> {
    pub engine: Engine,
    pub wanted: Wanted,
    pub hint: Option<&'a [bool]>,
    pub effort: Option<u64>,
    pub stop: &'a Stop,
}

impl Task<'_> {
    pub fn solve(&self, mut program: Program, on_event: &mut dyn FnMut(Event)) -> Outcome {
        // A hint that is optimal should come back unchanged, so presolve must not rule it out.
        program.keeps_decisions = self.wanted.count > 1 || self.hint.is_some();
        let Ok(Reduced {
            program: smaller,
            postsolve,
        }) = presolve(&program, &[], self.stop)
        else {
            return INFEASIBLE;
        };
        let base = Arc::new(Reduced {
            program: smaller,
            postsolve: Postsolve::default(),
        });
        let raise = |solution: &Solution| Solution {
            values: postsolve.raise(&solution.values),
            cost: solution.cost,
        };
        let mut forward = |event: Event| match event {
            Event::Improved(solution) => on_event(Event::Improved(&raise(solution))),
            other => on_event(other),
        };
        let mut run = Run::new(
            Pool::new(self.wanted, base.program.decisions, UNBOUNDED),
            self.stop,
            Some(&mut forward),
        );
        run.work_limit = self.effort.unwrap_or(u64::MAX);
        run.prove(
            base.program
                .objective
                .cost(base.program.objective.lowest_level()),
        );
        if let Some(hint) = self.hint.filter(|_| !self.stop.is_due()) {
            let wishes: Vec<Option<bool>> = (0..program.vars())
                .map(|var| hint.get(var).copied())
                .collect();
            if let Some(solution) = complete(&base.program, &postsolve.lower(&wishes)) {
                run.offer(solution);
            }
        }
        // Why a search ended shows in its bound.
        let _ = run.spend(0).and_then(|()| match self.engine {
            Engine::Relax => logic::search(base, &mut run),
            Engine::LClass => lclass::search(&base, &mut run),
            Engine::Auto => {
                run.partner = Some(Box::new(Partner::new(Arc::clone(&base))));
                let mut improver = Improver::new(0);
                tree::search(
                    base,
                    Effort::Full,
                    &mut |run| improver.take_turn(run),
                    &mut run,
                )
            }
        });
        let (bound, is_proved) = (run.bound(), run.bound() > run.pool.ceiling());
        let solutions: Vec<Solution> = run.pool.solutions().map(raise).collect();
        let status = Status::of(is_proved, !solutions.is_empty());
        if status == Status::Infeasible {
            return INFEASIBLE;
        }
        let least = solutions.first().map_or(i64::MAX, |best| best.cost);
        Outcome {
            status,
            solutions,
            bound: bound.clamp(i64::MIN.into(), least.into()) as i64,
        }
    }
}

/// A solution with as many of the `wishes` as propagation allows, if that leads to one.
fn complete(program: &Program, wishes: &[Option<bool>]) -> Option<Solution> {
    let mut propagator = Propagator::new(program);
    propagator.propagate().ok()?;
    let wished = |value| {
        program
            .variables()
            .filter(move |var| wishes[var.index()] == Some(value))
            .map(move |var| var.is(value))
    };
    let cheap = program
        .variables()
        .map(|var| var.is(program.objective.weights[var.index()] < 0));
    for lit in wished(true).chain(wished(false)).chain(cheap) {
        let known = propagator.trail().len();
        if propagator.is_free(lit.var()) && propagator.assume(lit).is_err() {
            propagator.backtrack(known);
            propagator.assume(!lit).ok()?;
        }
    }
    let values: Vec<bool> = propagator.values().iter().flatten().copied().collect();
    Some(Solution {
        cost: program
            .objective
            .cost(program.objective.level(&values))
            .try_into()
            .ok()?,
        values,
    })
}
