//! Croquis

pub mod solve;
