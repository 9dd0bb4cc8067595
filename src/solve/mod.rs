//! Exact 0-1 optimisation. This module knows numbers only: no garments, no files, no terminal.

mod plain;
mod problem;
mod request;
pub mod sat;
mod stop;

pub use plain::solve;
pub use problem::{Linear, Lit, MAX_MAGNITUDE, Problem, Row, Solution, Var};
pub use request::{Engine, Event, Gap, Outcome, Settings, Status};
pub use stop::Stop;
