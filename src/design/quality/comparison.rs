//! Several variants side by side, with their ranking.

use serde_json::{Value, json};

use super::profile::Profile;
use super::ranking::Ranking;
use super::row::{Row, Topic};
use crate::catalog::{Amounts, Kind, Mistake};

/// The most variants that one comparison holds.
pub const MAX_COMPARED: usize = 12;

/// Variants of one brief or of several, as rows with a cell for each variant.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// There is at least one.
    pub profiles: Vec<Profile>,
    /// The rows of one topic are next to each other.
    pub rows: Vec<Row>,
    pub ranking: Ranking,
}

impl Comparison {
    /// Compares `profiles` and ranks them by `weights`, which are as in a brief's `ranking`.
    ///
    /// It fails on no variants, on too many, and on a weight that is negative or for an unknown
    /// figure.
    pub fn new(profiles: Vec<Profile>, weights: &Amounts) -> Result<Comparison, Mistake> {
        let count = profiles.len();
        if count > MAX_COMPARED {
            return Err(Mistake::new(format!(
                "a comparison holds up to {MAX_COMPARED} variants, not {count}"
            )));
        }

        let ranking = Ranking::new(&profiles, weights)?;
        Ok(Comparison {
            rows: Row::all(&profiles),
            profiles,
            ranking,
        })
    }

    /// All rows, or only those in which the variants differ.
    pub fn shown(&self, differences_only: bool) -> impl Iterator<Item = &Row> {
        self.rows
            .iter()
            .filter(move |row| !differences_only || row.differs())
    }

    /// The heading over the rows of `topic`.
    pub fn heading<'a>(&'a self, topic: &'a Topic) -> &'a str {
        match topic {
            Topic::Quality => "Quality",
            Topic::Resource => "Resources",
            Topic::Indicator => "Indicators",
            Topic::Tie => "Coherence",
            Topic::Breach => "Broken soft rules",
            Topic::Group(garment, _) => {
                let catalog = &self.profiles[0].task.catalog;
                catalog.title(Kind::Assortment, garment)
            }
        }
    }

    /// Sets the keys `variants` and `ranking` of a JSON object. Each variant has its rank.
    pub fn add_to_json(&self, object: &mut Value) {
        let mut variants: Vec<Value> = self.profiles.iter().map(Profile::to_json).collect();
        for place in &self.ranking.places {
            let dominated_by = place.dominated_by.map(|other| &self.profiles[other].name);
            let variant = &mut variants[place.variant];
            variant["rank"] = place.rank.into();
            variant["points"] = place.points.into();
            variant["dominated_by"] = json!(dominated_by);
        }
        object["variants"] = variants.into();

        let criteria = self.ranking.criteria.iter();
        let weights: Value = criteria
            .map(|criterion| (criterion.id.as_str(), criterion.weight))
            .collect();
        object["ranking"] = json!({ "weights": weights, "why": self.ranking.why });
    }
}
