//! Quality profiles and comparisons.
