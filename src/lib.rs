//! Croquis
