//! Solver files.
