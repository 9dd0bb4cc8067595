//! A colourway as it is offered to the designer: checked, named and with its figures.

use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};

use super::search::Colouring;
use super::terms::Terms;
use super::{Broken, check};
use crate::catalog::colourway::Colourway;
use crate::catalog::{Amount, Id, Kind, Mistake};
use crate::model::Task;

/// A colourway with its figures.
#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    /// The record, as it is saved with a variant.
    pub colourway: Colourway,
    /// The mean Ou-Luo score of the pairs of its colours. A single colour is paired with itself.
    pub harmony: f64,
    pub penalty: Amount,
    pub broken: Vec<Broken>,
}

impl Offer {
    /// The offer for a result of the search. An error is a fault in this program, and keeps a wrong
    /// colourway from being shown.
    pub(super) fn checked(
        task: &Task,
        terms: &Terms,
        colouring: &Colouring,
    ) -> Result<Offer, Mistake> {
        let broken = check::broken_rules(terms, &colouring.colours);
        let penalty = check::penalty_of(&broken);
        let Some(penalty) = penalty.filter(|total| total.millionths() <= colouring.penalty) else {
            return Err(Mistake::new(
                "internal error: the solver gave a colourway that breaks a rule",
            ));
        };

        Ok(Offer {
            colourway: record(task, terms, &colouring.colours),
            harmony: colouring.harmony,
            penalty,
            broken,
        })
    }

    /// The colourway as every command gives it, with its harmony to three places.
    pub fn to_json(&self) -> Value {
        let Colourway { name, colours, hex } = &self.colourway;
        let colours: Value = colours
            .iter()
            .map(|(garment, zones)| (garment.as_str(), zones_json(zones)))
            .collect();
        let hex: Value = hex
            .iter()
            .map(|(id, rgb)| (id.as_str(), rgb.to_string()))
            .collect();
        let broken: Vec<Value> = self.broken.iter().map(broken_json).collect();

        json!({
            "name": name,
            "harmony": (self.harmony * 1000.0).round() / 1000.0,
            "penalty": self.penalty,
            "colours": colours,
            "hex": hex,
            "broken": broken,
        })
    }
}

/// The record of the colourway that gives each area the swatch with its number in `colours`.
fn record(task: &Task, terms: &Terms, colours: &[usize]) -> Colourway {
    let mut colourway = Colourway::default();

    // The record lists the garments in the brief's order, while the areas go by layer.
    for garment in &task.garments {
        colourway
            .colours
            .insert(garment.id.clone(), IndexMap::new());
    }
    for (area, &colour) in terms.areas.iter().zip(colours) {
        let swatch = &terms.swatches[colour];
        let zones = colourway.colours.entry(area.garment.clone()).or_default();
        zones.insert(area.zone.word().into(), swatch.id.clone());
        colourway.hex.insert(swatch.id.clone(), swatch.rgb);
    }

    let titles: IndexSet<&str> = colourway
        .hex
        .keys()
        .map(|id| task.catalog.title(Kind::Colour, id))
        .collect();
    colourway.name = Vec::from_iter(titles).join(" / ");
    colourway
}

fn zones_json(zones: &IndexMap<Id, Id>) -> Value {
    zones
        .iter()
        .map(|(zone, colour)| (zone.as_str(), colour.as_str()))
        .collect()
}

fn broken_json(broken: &Broken) -> Value {
    let area = broken.zone.as_ref();
    json!({
        "rule": broken.rule.word(),
        "garment": area.map(|(garment, _)| garment),
        "zone": area.map(|(_, zone)| zone.word()),
        "weight": broken.weight,
    })
}
