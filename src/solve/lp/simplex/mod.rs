//! The revised dual simplex method, for sparse rows over variables between 0 and 1. It is made to
//! be solved again after small changes: variables fixed or freed, rows added or removed.
//!
//! The caller's variables are the *columns*. Row `i` is the equation `a x - r = 0`, whose own
//! variable `r` has the row's bounds and the index `columns + i`. As many variables as there are
//! rows are *basic*, and each of those has a *position* in the basis. The others sit at a bound. A
//! row *binds* when its variable is not basic.
//!
//! The dual method keeps the reduced costs optimal, and pivots until no basic variable lies beyond
//! a bound. So the objective rises towards the optimum, and the method can stop early at a cutoff.
//! Every column has two bounds, so any reduced cost is optimal at one of them and there is no first
//! phase. Costs are slightly perturbed against stalling.
//!
//! Nothing here is trusted: callers prove what they need from the [`multipliers`], in integers.
//!
//! [`state`] defines the [`Simplex`], and these files each add one job to it: [`rows`], [`pivot`],
//! [`bound_flipping`], [`refactor`], [`basis`] and [`multipliers`]. Below it, [`factor`] and
//! [`markowitz`] keep the inverse of the basis.

mod basis;
mod bound_flipping;
mod factor;
mod markowitz;
mod multipliers;
mod pivot;
mod refactor;
mod rows;
mod scaled_row;
mod sparse;
mod state;

pub use basis::{Basis, Checkpoint};
pub use multipliers::Multiplier;
pub use pivot::Termination;
pub use state::Simplex;
