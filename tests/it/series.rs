//! Tests: series.
