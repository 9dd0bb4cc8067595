//! Tests: sketch.
