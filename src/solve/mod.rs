//! Exact 0-1 optimisation. This module knows numbers only: no garments, no files, no terminal.

mod certificate;
mod cuts;
mod dive;
mod goals;
mod lclass;
mod lists;
mod logic;
mod neighbourhood;
mod partner;
mod pool;
mod presolve;
mod problem;
mod program;
mod propagate;
mod relaxation;
mod request;
mod run;
pub mod sat;
mod simplex;
mod single;
mod stop;
mod tree;

#[cfg(test)]
mod tests;

pub use goals::solve;
pub use problem::{Linear, Lit, MAX_MAGNITUDE, Problem, Row, Solution, Var};
pub use request::{Engine, Event, Gap, Outcome, Settings, Status};
pub use stop::Stop;
