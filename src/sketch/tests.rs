//! The bundled drawings, checked as a whole.

use std::sync::{Arc, LazyLock};

use crate::catalog::Catalog;
use crate::formats::text::{Sources, load};

static BUNDLED: LazyLock<Arc<Catalog>> =
    LazyLock::new(|| Arc::new(load(&Sources::bundled()).unwrap()));

#[test]
fn the_bundled_drawings_have_no_mistakes() {
    let found: Vec<_> = super::mistakes(&BUNDLED).iter().map(ToString::to_string).collect();
    assert!(found.is_empty(), "{}", found.join("\n"));
}
