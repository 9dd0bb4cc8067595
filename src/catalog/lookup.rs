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
    /// Whether its id names a resource or an indicator. Where both kinds have the id, `most` means
    /// the indicator and `least` the resource.
    pub fn kind(&self, catalog: &Catalog) -> Kind {
        let is_resource = catalog.contains(Kind::Resource, &self.id);
        let is_indicator = catalog.contains(Kind::Indicator, &self.id);
        match (is_resource, is_indicator) {
            (true, false) => Kind::Resource,
            (false, true) => Kind::Indicator,
            _ if self.most => Kind::Indicator,
            _ => Kind::Resource,
        }
    }
}

impl Colourway {
    /// How `colour` looks here: as it did when the colourway was made, or else as it does now.
    pub fn look(&self, catalog: &Catalog, colour: &Id) -> Option<Rgb> {
        match self.hex.get(colour) {
            Some(&saved) => Some(saved),
            None => catalog.colours.get(colour).map(|current| current.rgb()),
        }
    }

    /// The look of each zone, by garment, as a sketch takes it.
    pub fn looks(&self, catalog: &Catalog) -> IndexMap<Id, IndexMap<Id, Rgb>> {
        let mut by_garment = IndexMap::new();
        for (garment, zones) in &self.colours {
            let mut by_zone = IndexMap::new();
            for (zone, colour) in zones {
                if let Some(look) = self.look(catalog, colour) {
                    by_zone.insert(zone.clone(), look);
                }
            }
            by_garment.insert(garment.clone(), by_zone);
        }
        by_garment
    }
}
