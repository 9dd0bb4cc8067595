//! How one design is drawn on a sheet.

use crate::catalog::colourway::Zone;
use crate::catalog::{Body, Catalog, Id, Kind, Mistake, Rgb};
use crate::sketch::{Colours, NothingToDraw, Sketch, Sketcher, View};
use crate::studio::error::Error;

/// Which flats are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flats {
    /// The front and the back of each garment.
    #[default]
    FrontAndBack,
    /// The front of each garment, side by side.
    Fronts,
    /// One flat from the front, with an outfit's garments layered as they are worn.
    Layered,
    /// The front and back of each garment with numbered callouts, over a key to them.
    Callouts,
    /// No flats, for a sheet that shows the figure alone.
    None,
}

/// A colour for one zone, in place of a colourway's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ZoneColour {
    /// Every garment if this is missing.
    garment: Option<Id>,
    zone: Zone,
    colour: Rgb,
}

impl ZoneColour {
    /// `colour` is the id of one of the catalog's colours, or `#` and hex digits.
    pub fn new(
        catalog: &Catalog,
        garment: Option<&str>,
        zone: &str,
        colour: &str,
    ) -> Result<ZoneColour, Error> {
        let Ok(zone) = zone.parse::<Zone>() else {
            let known = Zone::ALL.iter().map(|zone| zone.word());
            return Err(Mistake::unknown("zone", zone, known).into());
        };
        if let Some(id) = garment.filter(|id| !catalog.contains(Kind::Assortment, id)) {
            return Err(catalog.unknown(Kind::Assortment, id).into());
        }

        let colour = match catalog.colours.get(colour) {
            Some(named) => named.rgb(),
            None if colour.starts_with('#') => colour.parse().map_err(Mistake::new)?,
            None => return Err(catalog.unknown(Kind::Colour, colour).into()),
        };
        Ok(ZoneColour {
            garment: garment.map(Id::from),
            zone,
            colour,
        })
    }

    fn apply(&self, garments: &[Id], colours: &mut Colours) {
        for garment in garments {
            if self.garment.as_ref().is_none_or(|named| named == garment) {
                let zones = colours.entry(garment.clone()).or_default();
                zones.insert(self.zone.word().into(), self.colour);
            }
        }
    }
}

/// How each design of a sheet is drawn. The default is its flats, in its own first colourway.
#[derive(Clone, Debug, Default)]
pub struct Look {
    /// Whether it is drawn on a fashion figure, to the left of any flats.
    pub figure: bool,
    pub flats: Flats,
    /// The body to draw it for, in place of its brief's.
    pub body: Option<Id>,
    /// Find colourways for it, and draw it in the one of this rank, counted from 1.
    pub colourway: Option<usize>,
    /// These go over the colourway's colours.
    pub colours: Vec<ZoneColour>,
    /// How many sketches stand in a row. Without it the sheet is about half as wide again as high.
    pub columns: Option<usize>,
}

impl Look {
    /// The body that was asked for, if any was.
    pub fn body_in<'a>(&self, catalog: &'a Catalog) -> Result<Option<&'a Body>, Error> {
        let Some(id) = &self.body else {
            return Ok(None);
        };
        match catalog.bodies.get(id) {
            Some(body) => Ok(Some(body)),
            None => Err(catalog.unknown(Kind::Body, id).into()),
        }
    }

    /// The figure and the flats of one design, in a row.
    pub(super) fn draw(
        &self,
        catalog: &Catalog,
        sketcher: Sketcher<'_>,
        mut colours: Colours,
    ) -> Result<Sketch, Error> {
        for colour in &self.colours {
            colour.apply(sketcher.garments(), &mut colours);
        }
        let sketcher = sketcher.colours(Some(&colours));

        let mut row = Vec::new();
        if self.figure {
            row.push(sketcher.figure()?);
        }
        match self.flats {
            Flats::FrontAndBack => row.push(sketcher.flats()?),
            Flats::Fronts => row.push(fronts(&sketcher)?),
            Flats::Layered => row.push(sketcher.together(View::Front)?),
            Flats::Callouts => row.push(with_callouts(catalog, &sketcher)?),
            Flats::None => {}
        }
        Sketch::row(row).ok_or_else(|| Mistake::new("nothing to draw").into())
    }
}

fn fronts(sketcher: &Sketcher<'_>) -> Result<Sketch, NothingToDraw> {
    let cells = sketcher.flat_cells(&[View::Front]);
    let fronts = cells.into_iter().map(|(_, front)| front).collect();
    // With no front to show, asking for the flats gives the error that names the garments.
    Sketch::row(fronts).map_or_else(|| sketcher.flats(), Ok)
}

/// Each garment that has a drawing, with its callouts over their key.
fn with_callouts(catalog: &Catalog, sketcher: &Sketcher<'_>) -> Result<Sketch, NothingToDraw> {
    let mut cells = Vec::new();
    for garment in sketcher.garments() {
        let anchors = sketcher.anchors(garment);
        let numbered = sketcher.with_callouts(garment, |id| {
            let place = anchors.iter().position(|anchor| anchor.component == *id)?;
            Some(place + 1)
        });
        let Ok(numbered) = numbered else { continue };

        // No-break spaces keep each entry of the key on one line.
        let entries: Vec<String> = (1..)
            .zip(&anchors)
            .map(|(number, anchor)| {
                let title = catalog.title(Kind::Component, &anchor.component);
                format!("{number} {title}").replace(' ', "\u{a0}")
            })
            .collect();
        cells.push((entries.join(",  "), numbered));
    }

    if cells.is_empty() {
        return sketcher.flats();
    }
    Ok(Sketch::sheet(cells, 1))
}
