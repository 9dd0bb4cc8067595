//! Catalogs from text, and the small one that most tests share.

use std::sync::Arc;

use crate::catalog::Catalog;
use crate::formats::text::{Sources, load};

/// The text of a knowledge base that is small enough for brute force: a vest and shorts.
pub const SMALL: &str = include_str!("../../tests/data/small.toml");

/// The catalog that `text` describes. It panics if the text has a mistake.
pub fn catalog(text: &str) -> Arc<Catalog> {
    match load(&Sources::text("test.toml", text)) {
        Ok(catalog) => Arc::new(catalog),
        Err(mistakes) => panic!("{mistakes}\n{text}"),
    }
}

/// The catalog of [`SMALL`].
pub fn small() -> Arc<Catalog> {
    catalog(SMALL)
}
