//! Tests: solver_files.
