//! Finding colourways for a design, or for all the models of a series.

use std::sync::Arc;

use super::briefs::not_a_garment;
use super::design::Design;
use super::error::Error;
use super::note::Note;
use crate::catalog::colourway::{ColourTerms, Colourway, Zone};
use crate::catalog::{Id, Kind};
use crate::design::colour::{self, Offer, Rule, Zones};
use crate::model::{Task, Variant};
use crate::sketch;
use crate::solve::{Status, Stop};

/// How many colourways are found, unless another number is asked for.
pub const USUAL_COUNT: usize = 3;

/// The outcome of a search for colourways.
#[derive(Clone, Debug)]
pub struct Colouring {
    pub status: Status,
    /// Least penalty first, and then greatest harmony.
    pub offers: Vec<Offer>,
    /// When there can be no colourway, hard rules that cannot all be kept.
    pub conflict: Vec<Rule>,
    pub notes: Vec<Note>,
}

impl Colouring {
    /// The colourways, as a design holds them.
    pub fn colourways(&self) -> Vec<Colourway> {
        self.offers
            .iter()
            .map(|offer| offer.colourway.clone())
            .collect()
    }
}

/// Up to `count` colourways, each of which serves all of `designs`. They must be of one task,
/// whose colour rules apply. Only the zones that their sketches show get a colour.
pub fn find(designs: &[Design], count: usize, stop: &Stop) -> Result<Colouring, Error> {
    let task = &designs.first().ok_or(Error::NoDesign)?.task;
    let models: Vec<Variant> = designs
        .iter()
        .map(|design| design.variant.clone())
        .collect();
    let zones = sketch::zones_of(task, &models);
    let answer = colour::colourways(task, &models, &zones, count, stop)?;

    let mut notes = unused_pins(task, &zones);
    let found = answer.offers.len();
    if answer.status == Status::Optimal && found < count {
        notes.push(Note::FewerColourways {
            found,
            wanted: count,
        });
    }

    Ok(Colouring {
        status: answer.status,
        offers: answer.offers,
        conflict: answer.conflict,
        notes,
    })
}

fn unused_pins(task: &Task, shown: &Zones) -> Vec<Note> {
    let mut notes = Vec::new();
    for (garment, pins) in &task.brief.colourway.pin {
        let shown = shown.get(garment).map_or(&[][..], Vec::as_slice);
        for zone in pins.keys().filter_map(|word| word.parse().ok()) {
            // Every garment has a body, whether or not it has a drawing.
            if zone != Zone::Body && !shown.contains(&zone) {
                let garment = garment.clone();
                notes.push(Note::UnusedColourPin { garment, zone });
            }
        }
    }
    notes
}

/// A colour that a zone must have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColourPin {
    /// Every garment of the brief if this is missing.
    pub garment: Option<Id>,
    pub zone: Id,
    pub colour: Id,
}

/// `task` under other colour rules: `terms`, with `pins` added. Rules that no variant could be
/// coloured under are refused here, so that no search is spent before they are.
pub fn under_rules(
    task: &Task,
    mut terms: ColourTerms,
    pins: &[ColourPin],
) -> Result<Arc<Task>, Error> {
    for pin in pins {
        if !task.catalog.contains(Kind::Colour, &pin.colour) {
            return Err(task.catalog.unknown(Kind::Colour, &pin.colour).into());
        }
        let garments = match &pin.garment {
            None => task.brief.garments.as_slice(),
            Some(garment) if task.brief.garments.contains(garment) => std::slice::from_ref(garment),
            Some(garment) => return Err(not_a_garment(garment).into()),
        };
        for garment in garments {
            let zones = terms.pin.entry(garment.clone()).or_default();
            zones.insert(pin.zone.clone(), pin.colour.clone());
        }
    }

    let task = task.changed(|brief| brief.colourway = terms)?;
    check_rules(&task)?;
    Ok(Arc::new(task))
}

/// Refuses colour rules that no variant of `task` could be coloured under.
pub fn check_rules(task: &Task) -> Result<(), Error> {
    Ok(colour::check_terms(task)?)
}
