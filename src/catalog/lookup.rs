//! The methods of records that look other records up.
//!
//! They are kept apart from the records, so that no record depends on the catalog that holds it.

use indexmap::IndexMap;

use super::id::Id;
use super::kinds::Kind;
use super::records::colourway::Colourway;
use super::records::{Goal, Rgb};
use super::tables::Catalog;

impl Goal {
    /// Which kind its id names. Where both kinds have the id, `most` means the indicator.
    pub fn kind(&self, catalog: &Catalog) -> Kind {
        let (usual, other) = match self.most {
            true => (Kind::Indicator, Kind::Resource),
            false => (Kind::Resource, Kind::Indicator),
        };
        let only_other = !catalog.contains(usual, &self.id) && catalog.contains(other, &self.id);
        if only_other { other } else { usual }
    }
}

impl Colourway {
    /// How `colour` looks here: as it did when the colourway was made, or else as it does now.
    pub fn look(&self, catalog: &Catalog, colour: &Id) -> Option<Rgb> {
        self.hex
            .get(colour)
            .copied()
            .or_else(|| Some(catalog.colours.get(colour)?.rgb()))
    }

    /// The look of each zone, by garment, as a sketch takes it.
    pub fn looks(&self, catalog: &Catalog) -> IndexMap<Id, IndexMap<Id, Rgb>> {
        let of = |zones: &IndexMap<Id, Id>| {
            let look = |(zone, id): (&Id, &Id)| Some((zone.clone(), self.look(catalog, id)?));
            zones.iter().filter_map(look).collect()
        };
        self.colours
            .iter()
            .map(|(garment, zones)| (garment.clone(), of(zones)))
            .collect()
    }
}
