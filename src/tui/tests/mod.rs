//! Tests of the workspace without a terminal: keys go in, and frames and the store come out.

mod editing;
mod guiding;
mod harness;
mod manual;
mod random;
mod reports;
mod screens;
