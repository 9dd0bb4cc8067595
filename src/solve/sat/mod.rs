//! The engines built on splr.
