//! What a brief asks of a series.

use indexmap::IndexMap;

use super::product::Amounts;
use crate::catalog::{ComponentName, Id, Kind, record};

record! {
    /// The size and limits of a series.
    pub struct SeriesTerms {
        /// How many models it has.
        pub models: Option<u32>,
        /// In how many detail groups any two models differ, at least.
        pub distance: Option<u32>,
        /// The most of each resource, over all models.
        pub limit: Amounts => keyed(Kind::Resource),
        /// The least of each indicator, over all models.
        pub floor: Amounts => keyed(Kind::Indicator),
        /// The most different components that the models may use between them.
        pub components: Option<u32>,
        /// The most different components of a group, such as fabric.
        pub cap: IndexMap<Id, u32> => keyed(Kind::Group),
        /// The groups to vary first, where that costs no penalty.
        pub vary: Vec<Id> => names(Kind::Group),
        /// How many colourways it comes in.
        pub colourways: Option<u32>,
        /// Models that stay as they are, each as its components.
        pub keep: Vec<Vec<ComponentName>> => loose(),
        /// Models that were turned down; new ones keep the distance from these too.
        pub avoid: Vec<Vec<ComponentName>> => loose(),
    }
}
