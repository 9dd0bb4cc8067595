//! Briefs, with the goals and kernels that they use.

use std::fmt;
use std::str::FromStr;

use indexmap::IndexMap;

use super::colourway::ColourTerms;
use super::product::Amounts;
use super::series::SeriesTerms;
use crate::catalog::{ComponentName, Id, Kind, Shape, record, text_field};

record! {
    /// One design task.
    pub struct Brief {
        /// What to call it.
        pub name: String,
        /// What it is for.
        pub about: String,
        /// The assortments to design together.
        pub garments: Vec<Id> => required().names(Kind::Assortment),
        /// The body to design for.
        pub body: Option<Id> => names(Kind::Body),
        /// The most of each resource, over all garments.
        pub limit: Amounts => keyed(Kind::Resource),
        /// The least of each indicator, over all garments.
        pub floor: Amounts => keyed(Kind::Indicator),
        /// Limits and floors for single garments.
        pub per: IndexMap<Id, GarmentTerms> => keyed(Kind::Assortment),
        /// Components that must be chosen.
        pub pin: Vec<ComponentName>,
        /// Components that must not be chosen.
        pub ban: Vec<ComponentName>,
        /// Rule sets to switch on, each with a factor for its weights.
        pub sets: Amounts => keyed(Kind::RuleSet),
        /// Other weights for some rules, in this brief alone.
        pub weights: Amounts => keyed(Kind::Rule),
        /// Rules that this brief ignores.
        pub off: Vec<Id> => names(Kind::Rule),
        /// What decides between variants of equal penalty, such as least cost.
        pub goals: Vec<Goal>,
        /// A kernel whose components fill the shape groups.
        pub kernel: Option<Id> => names(Kind::Kernel),
        /// Garments kept exactly as in a saved variant.
        pub hold: IndexMap<Id, Id> => keyed(Kind::Assortment).names(Kind::Variant),
        /// The size and limits of a series on this brief.
        pub series: SeriesTerms,
        /// The rules for its colourways.
        pub colourway: ColourTerms,
        /// How much the penalty and each resource and indicator count when variants are ranked.
        pub ranking: Amounts,
    }
}

impl Brief {
    /// Drops `garment` with everything that the brief says of it.
    pub fn remove_garment(&mut self, garment: &Id) {
        self.garments.retain(|other| other != garment);
        self.pin.retain(|name| name.garment != *garment);
        self.ban.retain(|name| name.garment != *garment);
        self.per.shift_remove(garment);
        self.hold.shift_remove(garment);
    }
}

record! {
    /// What a brief asks of one garment.
    pub struct GarmentTerms {
        /// The most of each resource.
        pub limit: Amounts => keyed(Kind::Resource),
        /// The least of each indicator.
        pub floor: Amounts => keyed(Kind::Indicator),
    }
}

/// A resource or indicator to make least or greatest among variants of equal penalty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    /// Whether to make it greatest rather than least.
    pub most: bool,
    pub id: Id,
}

impl FromStr for Goal {
    type Err = String;

    fn from_str(text: &str) -> Result<Goal, String> {
        let words: Vec<&str> = text.split_whitespace().collect();
        match words[..] {
            [direction @ ("least" | "most"), id] => Ok(Goal {
                most: direction == "most",
                id: Id::parse(id, 1)?,
            }),
            _ => Err(format!(
                "`{text}` is not a goal such as \"least cost\" or \"most comfort\""
            )),
        }
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = if self.most { "most" } else { "least" };
        write!(f, "{direction} {}", self.id)
    }
}

text_field!(Goal, Shape::Goal);

record! {
    /// The chosen components of all shape groups.
    pub struct Kernel {
        /// What to call it.
        pub name: String,
        /// What it is good for.
        pub about: String,
        /// Its components, as assortment.group.component.
        pub components: Vec<ComponentName>,
    }
}
