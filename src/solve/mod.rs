//! Exact 0-1 optimisation. This module knows numbers only: no garments, no files, no terminal.
//!
//! A caller states a [`Problem`], says what it wants in [`Settings`], and calls [`solve`]:
//!
//! 1. The problem is put in normal form, as a [`Program`].
//! 2. [`presolve`] makes the program smaller, and records the way back in [`postsolve`].
//! 3. [`engine`] starts the method that was asked for. The default engine runs branch and bound
//!    from [`search`], with bounds from [`lp`], while a second thread runs splr's relaxation loop
//!    from [`sat`].
//! 4. Every method reports to one [`run::Run`], which counts its work and keeps the best solutions
//!    in a [`pool`]. The search is finished when the proved bound leaves no room for a better one.
//! 5. If there are goals, steps 1 to 4 are repeated for each, among the solutions that tie.
//!
//! A folder uses only those drawn below it. The files at the bottom hold what all of them share.
//!
//! ```text
//!                 engine
//!           ┌───────┴───────┐
//!        search            sat
//!     ┌─────┴─────┐         │
//!  presolve       lp        │
//!     └─────┬─────┴─────────┘
//!  problem, program, propagate, pool, run, ...
//! ```
//!
//! [`query`] stands above all of these, and answers yes-or-no questions. It asks [`sat`] and [`lp`]
//! directly, and calls [`solve`] when they are slow to answer.

mod constraint;
mod engine;
mod lists;
mod lp;
mod objective;
mod pool;
mod postsolve;
mod presolve;
mod problem;
mod program;
mod propagate;
pub mod query;
mod request;
mod root_point;
mod run;
mod sat;
mod search;
mod stop;
mod terms;

#[cfg(test)]
mod tests;

use engine::goals;
use engine::single_objective::SingleObjective;
use pool::Wanted;
use program::Program;

pub use problem::{Linear, Lit, MAX_MAGNITUDE, Problem, Row, Solution, Var};
pub use request::{Engine, Event, Gap, Outcome, Settings, Status};
pub use stop::Stop;

/// Finds the best solutions of `problem`, ordered by cost and then by each goal in turn.
///
/// It returns soon after `stop` is due, with what it has. A search that finishes gives the same
/// solutions every time. A count of 0 is taken as 1.
pub fn solve(
    problem: &Problem,
    settings: &Settings,
    stop: &Stop,
    on_event: &mut dyn FnMut(Event),
) -> Outcome {
    let Ok(program) = Program::from_problem(problem) else {
        return Outcome::INFEASIBLE;
    };

    let by_cost = SingleObjective {
        engine: settings.engine,
        wanted: Wanted {
            count: settings.count.max(1),
            only_optima: settings.only_optima,
            gap: settings.gap,
        },
        hint: settings.hint.as_deref(),
        work_limit: settings.effort,
        stop,
    };
    if settings.goals.is_empty() {
        by_cost.solve(program, on_event)
    } else {
        goals::solve(problem, &settings.goals, &by_cost, program, on_event)
    }
}
