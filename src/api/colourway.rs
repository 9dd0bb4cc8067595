//! Colourways, and the outcome of a search for them.

use super::error::Error;
use super::note::Note;
use super::search::Search;
use crate::catalog::{Catalog, Rgb, colourway};
use crate::design::colour::harmony_of;
use crate::solve::Status;
use crate::studio::{Design, colourways};

/// A colour for each zone of each garment.
#[derive(Clone, Debug, PartialEq)]
pub struct Colourway {
    pub(super) record: colourway::Colourway,
    harmony: Option<f64>,
}

impl Colourway {
    pub(super) fn new(catalog: &Catalog, mut record: colourway::Colourway) -> Colourway {
        // A colourway that was written by hand may leave the values of its colours to the catalog.
        for colour in record.colours.values().flat_map(|zones| zones.values()) {
            if let Some(known) = catalog.colours.get(colour) {
                record.hex.entry(colour.clone()).or_insert(known.rgb());
            }
        }
        Colourway {
            harmony: harmony_of(catalog, &record),
            record,
        }
    }

    /// The names of its colours, such as "Navy / Ivory", or a name that it was saved with.
    pub fn name(&self) -> &str {
        &self.record.name
    }

    /// The id of the colour of a garment's zone: `body`, `contrast`, `trim` or `buttons`.
    pub fn colour(&self, garment: &str, zone: &str) -> Option<&str> {
        Some(self.record.colours.get(garment)?.get(zone)?)
    }

    /// The red, green and blue of that colour.
    pub fn rgb(&self, garment: &str, zone: &str) -> Option<[u8; 3]> {
        let &Rgb(red, green, blue) = self.record.hex.get(self.colour(garment, zone)?)?;
        Some([red, green, blue])
    }

    /// The mean Ou-Luo score of its pairs of colours. More is better, and below 0 they clash.
    /// `None` when none of its colours is known.
    pub fn harmony(&self) -> Option<f64> {
        self.harmony
    }
}

/// What a search for colourways gives.
#[derive(Clone, Debug)]
pub struct Colourways {
    status: Status,
    found: Vec<Colourway>,
    conflict: Vec<&'static str>,
    notes: Vec<Note>,
}

impl Colourways {
    pub(super) fn find(
        designs: &[Design],
        count: usize,
        search: &Search,
    ) -> Result<Colourways, Error> {
        let colouring = colourways::find(designs, count, &search.start()).map_err(Error::of)?;
        let found = colouring.offers.into_iter().map(|offer| Colourway {
            record: offer.colourway,
            harmony: Some(offer.harmony),
        });
        Ok(Colourways {
            status: colouring.status,
            found: found.collect(),
            conflict: colouring.conflict.iter().map(|rule| rule.word()).collect(),
            notes: Note::all(colouring.notes),
        })
    }

    /// How much the search established.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The colourways, best first.
    pub fn found(&self) -> &[Colourway] {
        &self.found
    }

    /// When there can be none, the colour rules that cannot all be kept, such as `pin` and `scheme`.
    pub fn conflict(&self) -> impl Iterator<Item = &str> {
        self.conflict.iter().copied()
    }

    /// Pins that were not used, and whether there are fewer than were asked for.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}
