//! Colourways: a colour for each zone of each garment, under hard and soft rules.
//!
//! `terms` resolves what the brief asks, `search` finds the best colourway with the help of
//! `placing`, and `check` holds it against the rules. `docs/colour.md` describes them for users.

mod check;
mod harmony;
mod placing;
mod rule;
mod scheme;
mod search;
mod swatch;
mod terms;
#[cfg(test)]
mod tests;

use indexmap::{IndexMap, IndexSet};
use serde_json::json;

use self::harmony::{Tone, harmony};
pub use self::rule::{Broken, Rule};
use self::search::{Found, Search};
use self::swatch::Swatch;
use self::terms::Terms;
use crate::catalog::colourway::{ColourTerms, Colourway, Zone};
use crate::catalog::{Amount, Catalog, Id, Kind, Mistake, SavedVariant};
use crate::model::{Task, Variant};
use crate::solve::{Status, Stop};

/// The most colourways that may be asked for at once.
pub const MAX_COLOURWAYS: usize = 50;
/// How far apart, in CIELAB, the lead colours of colourways are when that costs no more penalty.
const FAR_LEADS: f64 = 35.0;
/// How far apart they are otherwise, for as long as the colours allow.
const DISTINCT_LEADS: f64 = 15.0;
/// The zones that each garment shows. Every garment has a body, whether or not it is here.
pub type Zones = IndexMap<Id, Vec<Zone>>;

/// A colourway with its figures.
#[derive(Clone, Debug, PartialEq)]
pub struct Offer {
    /// The record, as it is saved with a variant.
    pub colourway: Colourway,
    /// The mean Ou-Luo score of the pairs of its colours; a single colour is paired with itself.
    pub harmony: f64,
    pub penalty: Amount,
    pub broken: Vec<Broken>,
}

#[derive(Clone, Debug)]
pub struct Answer {
    pub status: Status,
    /// Least penalty first, and then greatest harmony.
    pub offers: Vec<Offer>,
    /// When infeasible, hard rules that cannot all be kept, though any fewer can.
    pub conflict: Vec<Rule>,
}

impl Answer {
    /// The colourways, as they are saved with a variant.
    pub fn records(&self) -> Vec<Colourway> {
        self.offers
            .iter()
            .map(|offer| offer.colourway.clone())
            .collect()
    }
}

/// The colour terms that `saved` was made under, less whatever the catalog no longer has.
pub fn terms_of(catalog: &Catalog, saved: &SavedVariant) -> ColourTerms {
    let named = saved
        .brief
        .as_ref()
        .and_then(|id| catalog.briefs.get(id))
        .map(AsRef::as_ref);
    let brief = saved.terms.as_ref().or(named);
    let mut terms = brief
        .map(|brief| brief.colourway.clone())
        .unwrap_or_default();
    terms.palette = terms
        .palette
        .filter(|id| catalog.contains(Kind::Palette, id));
    terms.pin.retain(|garment, zones| {
        zones.retain(|_, colour| catalog.contains(Kind::Colour, colour));
        catalog.contains(Kind::Assortment, garment)
    });
    terms
}

/// Refuses colour terms that no variant of `task` could be coloured under.
pub fn check_terms(task: &Task) -> Result<(), Mistake> {
    Terms::new(task, &[], &Zones::new()).map(drop)
}

/// Up to `count` colourways under the task's `brief.colourway`, each of which serves all `models`:
/// one variant, or the models of a series with every zone that any of them shows.
///
/// Each is the best whose lead colour, that of the outermost zone that is not pinned, is clearly
/// different from those before it.
pub fn colourways(
    task: &Task,
    models: &[Variant],
    zones: &Zones,
    count: usize,
    stop: &Stop,
) -> Result<Answer, Mistake> {
    let terms = Terms::new(task, models, zones)?;
    let mut search = Search::new(&terms, stop)?;
    let (mut found, lead) = (Vec::<Found>::new(), terms.lead());
    while found.len() < count && (lead.is_some() || found.is_empty()) {
        let mut best = |least: f64| {
            let is_new = |swatch: &Swatch| {
                let mut leads = found
                    .iter()
                    .filter_map(|f| Some(&terms.swatches[f.colours[lead?]]));
                leads.all(|other| other.tone.difference(swatch.tone) >= least)
            };
            search.best(terms.swatches.iter().map(is_new).collect())
        };
        let next = match best(FAR_LEADS) {
            Some(far) if far.penalty == 0 => Some(far),
            far => far
                .into_iter()
                .chain(best(DISTINCT_LEADS))
                .min_by_key(|next| next.penalty),
        };
        let Some(next) = next.or_else(|| best(f64::MIN_POSITIVE)) else {
            break;
        };
        found.push(next);
    }
    found.sort_by(|a, b| {
        a.penalty
            .cmp(&b.penalty)
            .then(b.harmony.total_cmp(&a.harmony))
    });
    let status = Status::of(!stop.is_due(), !found.is_empty());
    let offers = found
        .iter()
        .map(|found| offer(task, &terms, found))
        .collect::<Result<_, _>>()?;
    let conflict = if status == Status::Infeasible {
        conflict(&terms, stop)
    } else {
        Vec::new()
    };
    Ok(Answer {
        status,
        offers,
        conflict,
    })
}

/// The harmony of a saved colourway, as [`Offer::harmony`]; `None` when none of its colours is known.
pub fn harmony_of(catalog: &Catalog, colourway: &Colourway) -> Option<f64> {
    let used: IndexSet<_> = colourway
        .colours
        .values()
        .flat_map(IndexMap::values)
        .collect();
    let looks = used
        .into_iter()
        .filter_map(|id| colourway.look(catalog, id));
    let tones: Vec<Tone> = looks.map(Tone::from).collect();
    let with_earlier = |n: usize| {
        tones[..n]
            .iter()
            .map(|&other| harmony(tones[n], other))
            .sum::<f64>()
    };
    match tones[..] {
        [] => None,
        [only] => Some(harmony(only, only)),
        _ => {
            let pairs = tones.len() * (tones.len() - 1) / 2;
            Some((0..tones.len()).map(with_earlier).sum::<f64>() / pairs as f64)
        }
    }
}

/// Drops each hard rule in turn, for good if the others still allow no colourway.
fn conflict(terms: &Terms, stop: &Stop) -> Vec<Rule> {
    let mut terms = terms.clone();
    terms.rules.retain(|_, weight| weight.is_none());
    for rule in terms.rules.keys().copied().collect::<Vec<_>>() {
        let mut fewer = terms.clone();
        fewer.rules.shift_remove(&rule);
        if rule == Rule::Most {
            // A triad and a neutral are the most that the other rules ever need beside the pins.
            fewer.most = 3 + fewer
                .places
                .iter()
                .filter(|place| place.pin.is_some())
                .count();
        }
        let any = vec![true; fewer.swatches.len()];
        if Search::new(&fewer, stop).is_ok_and(|mut s| s.best(any).is_none()) && !stop.is_due() {
            terms = fewer;
        }
    }
    terms.rules.into_keys().collect()
}

fn offer(task: &Task, terms: &Terms, found: &Found) -> Result<Offer, Mistake> {
    let broken = check::broken(terms, &found.colours);
    let penalty: Option<Amount> = broken.iter().map(|broken| broken.weight).sum();
    let Some(penalty) = penalty.filter(|penalty| penalty.millionths() <= found.penalty) else {
        return Err(Mistake::new(
            "internal error: the solver gave a colourway that breaks a rule",
        ));
    };
    let mut colourway = Colourway::default();
    colourway.colours.extend(
        task.garments
            .iter()
            .map(|g| (g.id.clone(), IndexMap::new())),
    );
    for (place, &colour) in terms.places.iter().zip(&found.colours) {
        let Swatch { id, rgb, .. } = &terms.swatches[colour];
        let zones = colourway.colours.entry(place.garment.clone()).or_default();
        zones.insert(place.zone.word().into(), id.clone());
        colourway.hex.insert(id.clone(), *rgb);
    }
    let titles: IndexSet<_> = colourway
        .hex
        .keys()
        .map(|id| task.catalog.title(Kind::Colour, id))
        .collect();
    colourway.name = titles.into_iter().collect::<Vec<_>>().join(" / ");
    Ok(Offer {
        colourway,
        harmony: found.harmony,
        penalty,
        broken,
    })
}

impl Offer {
    pub fn to_json(&self) -> serde_json::Value {
        let Colourway { name, colours, hex } = &self.colourway;
        let zones = |zones: &IndexMap<Id, Id>| -> serde_json::Value {
            zones
                .iter()
                .map(|(zone, colour)| (zone.as_str(), colour.as_str()))
                .collect()
        };
        let broken = self.broken.iter().map(|broken| {
            let (garment, zone) = broken.zone.as_ref().map(|(id, zone)| (id, zone.word())).unzip();
            json!({
                "rule": broken.rule.word(), "garment": garment, "zone": zone, "weight": broken.weight,
            })
        });
        let colours = colours
            .iter()
            .map(|(garment, own)| (garment.as_str(), zones(own)));
        let hex = hex.iter().map(|(id, rgb)| (id.as_str(), rgb.to_string()));
        json!({
            "name": name,
            "harmony": (self.harmony * 1000.0).round() / 1000.0,
            "penalty": self.penalty,
            "colours": colours.collect::<serde_json::Value>(),
            "hex": hex.collect::<serde_json::Value>(),
            "broken": broken.collect::<Vec<_>>(),
        })
    }
}
