//! Tests against brute force.
