//! Trade-offs.
