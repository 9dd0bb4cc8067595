//! Exact 0-1 optimisation. This module knows numbers only: no garments, no files, no terminal.

mod engine;
mod lists;
mod lp;
mod pool;
mod postsolve;
mod presolve;
mod problem;
mod program;
mod propagate;
mod request;
mod run;
pub mod sat;
mod search;
mod stop;

#[cfg(test)]
mod tests;

pub use engine::goals::solve;
pub use problem::{Linear, Lit, MAX_MAGNITUDE, Problem, Row, Solution, Var};
pub use request::{Engine, Event, Gap, Outcome, Settings, Status};
pub use stop::Stop;
