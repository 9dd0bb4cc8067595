//! Work that a designer keeps: saved variants and pictures.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::brief::Brief;
use super::colourway::Colourway;
use crate::catalog::{Amount, ComponentName, Field, Id, Kind, Reader, Shape, Value, record};

record! {
    /// A variant with the figures that it had when it was saved.
    ///
    /// The records that it names may change or be removed. It then keeps its figures, and is
    /// marked as out of date.
    pub struct SavedVariant {
        /// What to call it.
        pub name: String,
        /// A note on it.
        pub about: String,
        /// The brief that it was made for.
        pub brief: Option<Id> => names(Kind::Brief).loose(),
        /// Its components, as assortment.group.component.
        pub components: Vec<ComponentName> => loose(),
        /// The total weight of the soft rules that it broke.
        pub penalty: Total,
        /// What it took of each resource.
        pub resources: IndexMap<Id, Total> => keyed(Kind::Resource).loose(),
        /// What it reached on each indicator.
        pub indicators: IndexMap<Id, Total> => keyed(Kind::Indicator).loose(),
        /// The soft rules that it broke.
        pub broken: Vec<SavedBreak> => loose(),
        /// Its colourways.
        pub colourways: Vec<Colourway> => loose(),
        /// The brief as it stood then.
        pub terms: Option<Brief> => loose(),
    }
}

impl SavedVariant {
    /// The assortments that it has: those of its brief, then any others that its components name.
    pub fn garments(&self) -> Vec<Id> {
        let mut garments = IndexSet::new();
        if let Some(brief) = &self.terms {
            garments.extend(&brief.garments);
        }
        garments.extend(self.components.iter().map(|name| &name.garment));
        garments.into_iter().cloned().collect()
    }
}

record! {
    /// A soft rule that a saved variant broke.
    pub struct SavedBreak {
        /// The rule.
        pub rule: Option<Id> => names(Kind::Rule),
        /// The garment that broke it, unless the rule is across garments.
        pub garment: Option<Id> => names(Kind::Assortment),
        /// What that cost.
        pub weight: Total,
    }
}

/// An amount that was worked out, and so may have more places than a user can write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Total(pub Amount);

impl Field for Total {
    const SHAPE: Shape = Shape::Number;

    fn read(value: &Value, reader: &mut Reader) -> Option<Total> {
        match value {
            Value::Number(amount) => Some(Total(*amount)),
            _ => reader.expected("a number", value),
        }
    }

    fn write(&self) -> Value {
        Value::Number(self.0)
    }
}

record! {
    /// A user's own picture of a component or a saved variant.
    pub struct Picture {
        /// What to call it.
        pub name: String,
        /// A note on it.
        pub about: String,
        /// The component that it shows, as group.component.
        pub component: Option<Id> => names(Kind::Component),
        /// The saved variant that it shows.
        pub variant: Option<Id> => names(Kind::Variant),
        /// An SVG, PNG or JPEG file.
        pub file: Arc<[u8]>,
    }
}

/// The file formats that a picture may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PictureFormat {
    Svg,
    Png,
    Jpeg,
}

impl PictureFormat {
    /// Tells the format from a signature in `bytes`. The rest of the file is not checked.
    pub fn of(bytes: &[u8]) -> Option<PictureFormat> {
        if bytes.starts_with(b"\x89PNG") {
            Some(PictureFormat::Png)
        } else if bytes.starts_with(b"\xff\xd8\xff") {
            Some(PictureFormat::Jpeg)
        } else if bytes.windows(4).any(|window| window == b"<svg") {
            Some(PictureFormat::Svg)
        } else {
            None
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            PictureFormat::Svg => "svg",
            PictureFormat::Png => "png",
            PictureFormat::Jpeg => "jpg",
        }
    }
}
