//! A tiny catalog, with scripts that are small enough to work out by hand.

use crate::catalog::{Catalog, ComponentName, Mistakes};
use crate::formats::text::{Sources, load};
use crate::sketch::{Sketch, Sketcher, View};

/// Cloth that is 20 cm square once both of its halves are drawn.
pub const SQUARE: &str = "piece (0, 0) -- (10, 0) -- (10, 20) -- (0, 20)";

/// The scripts of a garment `box` that has two components, and of a `lid` that is worn over it.
#[derive(Clone, Copy, Default)]
pub struct Scripts<'a> {
    base: &'a str,
    first: &'a str,
    second: &'a str,
    lid: &'a str,
}

impl<'a> Scripts<'a> {
    /// With this script for the block that the box starts from, and the others empty.
    pub fn base(base: &'a str) -> Self {
        Self {
            base,
            ..Self::default()
        }
    }

    /// With this drawing of `part.first`.
    pub fn first(self, first: &'a str) -> Self {
        Self { first, ..self }
    }

    /// With this drawing of `part.second`.
    pub fn second(self, second: &'a str) -> Self {
        Self { second, ..self }
    }

    /// With this script for the lid's block.
    pub fn lid(self, lid: &'a str) -> Self {
        Self { lid, ..self }
    }

    pub fn load(self) -> Result<Catalog, Mistakes> {
        let Self {
            base,
            first,
            second,
            lid,
        } = self;
        let text = format!(
            "[assortment]\n\
             lid = {{ groups = ['part'], layer = 2 }}\n\
             box = {{ groups = ['part'] }}\n\
             [group.part]\nchoose = '0..'\n\
             [component.part]\nfirst = {{}}\nsecond = {{}}\n\
             [block.base]\nassortments = ['box']\nscript = '''\n{base}\n'''\n\
             [block.lid]\nassortments = ['lid']\nscript = '''\n{lid}\n'''\n\
             [drawing.part.first]\nscript = '''\n{first}\n'''\n\
             [drawing.part.second]\nscript = '''\n{second}\n'''\n"
        );
        load(&Sources::text("kb.toml", &text))
    }

    pub fn catalog(self) -> Catalog {
        self.load().unwrap()
    }

    /// The whole outfit from the front.
    pub fn front(self) -> Sketch {
        outfit(&self.catalog()).together(View::Front).unwrap()
    }
}

/// The lid, and the box with both components. All are listed against the order of drawing.
pub fn outfit(catalog: &Catalog) -> Sketcher<'_> {
    let names = ["box.part.second", "box.part.first"];
    let components: [ComponentName; 2] = names.map(|name| name.parse().unwrap());
    Sketcher::new(catalog, &["lid".into(), "box".into()], &components)
}
