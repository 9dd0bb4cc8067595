//! Tests: guidance.
