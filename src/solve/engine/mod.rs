//! Puts the methods together into the engines that a caller can ask for.
//!
//! [`single_objective`] presolves a program and runs one engine on it. [`goals`] calls that again
//! for each goal, to break ties. [`sat_search`] drives splr's relaxation loop, either alone or on
//! the [`helper_thread`] of the default engine.

pub mod goals;
mod helper_thread;
mod sat_search;
pub mod single_objective;
