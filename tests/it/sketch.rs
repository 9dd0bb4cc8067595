//! `croquis sketch`.
