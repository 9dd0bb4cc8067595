//! A sparse dual simplex method for variables between 0 and 1, made to be solved again after small
//! changes: variables fixed or freed, rows added or removed.
//!
//! Row `i` is the equation `a x - r = 0`, whose variable `r` has the index `columns + i` and the
//! row's bounds. Every column has two bounds, so any reduced cost is dual feasible at one of them
//! and there is no first phase. Costs are slightly perturbed against stalling. Nothing here is
//! trusted: callers prove what they need from the multipliers, in integers.

mod basis;
mod factor;
mod markowitz;
mod pivot;
mod state;

pub use basis::{Basis, Checkpoint};

pub use state::{Ending, Simplex};
