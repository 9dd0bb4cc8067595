//! A brief's colour terms with their names looked up, for the zones that some models show.

use indexmap::{IndexMap, IndexSet};

use super::{Rule, Swatch, Zones};
use crate::catalog::colourway::{Scheme, Zone};
use crate::catalog::{Amount, Id, Mistake};
use crate::model::{Task, Variant};

/// The most colours that a colourway may have.
pub const MAX_COLOURS: usize = 8;
const USUAL_MOST: usize = 3;
const USUAL_CONTRAST: f64 = 20.0;

/// One zone of one garment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub garment: Id,
    pub zone: Zone,
    /// The number of its garment's body among the places.
    pub body: usize,
    /// The number of its pinned colour among the swatches.
    pub pin: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Terms {
    /// The palette and the pinned colours, darkest first.
    pub swatches: Vec<Swatch>,
    /// The bodies, outermost first, and then the other zones.
    pub places: Vec<Place>,
    /// Pairs of bodies that are cut from one cloth.
    pub suits: Vec<(usize, usize)>,
    /// Pairs of bodies of different cloth, worn next to each other.
    pub separates: Vec<(usize, usize)>,
    pub most: usize,
    pub contrast: f64,
    pub scheme: Option<Scheme>,
    /// The rules in force, each with its weight if it is soft.
    pub rules: IndexMap<Rule, Option<Amount>>,
}

impl Terms {
    pub fn new(task: &Task, models: &[Variant], zones: &Zones) -> Result<Terms, Mistake> {
        let asked = &task.brief.colourway;
        let swatches = swatches(task)?;
        let mut order: Vec<_> = (0..task.garments.len()).collect();
        let layer = |g: usize| {
            task.catalog
                .assortments
                .get(&task.garments[g].id)
                .map(|a| a.layer)
        };
        order.sort_by_key(|&garment| std::cmp::Reverse(layer(garment)));
        let places = places(task, &order, zones, &swatches)?;
        let is_suit = |&(a, b): &(usize, usize)| {
            let is_alike = |model| {
                let own = cloth(task, model, order[a]);
                !own.is_empty() && own == cloth(task, model, order[b])
            };
            !models.is_empty() && models.iter().all(is_alike)
        };
        let bodies = (0..order.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        let pinned: IndexSet<_> = places.iter().filter_map(|place| place.pin).collect();
        let most = asked
            .most
            .map_or(USUAL_MOST.max(pinned.len()), |most| most as usize);
        if !(1..=MAX_COLOURS).contains(&most) {
            return Err(Mistake::new(format!(
                "a colourway has 1 to {MAX_COLOURS} colours, not {most}"
            )));
        }
        let contrast = asked.contrast.map_or(USUAL_CONTRAST, Amount::to_f64);
        if !(0.0..=100.0).contains(&contrast) {
            return Err(Mistake::new(format!(
                "a lightness contrast is 0 to 100, not {contrast}"
            )));
        }
        Ok(Terms {
            suits: bodies.filter(is_suit).collect(),
            separates: (1..order.len())
                .map(|b| (b - 1, b))
                .filter(|p| !is_suit(p))
                .collect(),
            swatches,
            places,
            most,
            contrast,
            scheme: asked.scheme,
            rules: rules(task)?,
        })
    }

    pub fn is_hard(&self, rule: Rule) -> bool {
        self.rules.get(&rule) == Some(&None)
    }

    /// The most colours that are tried: one more than `most` where that is not a hard rule.
    pub fn largest_set(&self) -> usize {
        let allowed = self.most + usize::from(!self.is_hard(Rule::Most));
        allowed.min(self.places.len()).min(self.swatches.len())
    }

    /// The place in which colourways differ: the first that no pin decides.
    pub fn lead(&self) -> Option<usize> {
        let is_pinned = |place: usize| self.places[place].pin.is_some();
        let follows_pin = |place| {
            let tied =
                |&(a, b): &(usize, usize)| a == place && is_pinned(b) || b == place && is_pinned(a);
            self.suits.iter().any(tied)
        };
        (0..self.places.len()).find(|&place| !is_pinned(place) && !follows_pin(place))
    }
}

/// The chosen components of `garment` that have a price: what it is cut from.
fn cloth<'a>(task: &'a Task, model: &Variant, garment: usize) -> Vec<&'a Id> {
    let chosen = task
        .components_of(Some(garment))
        .filter(|&n| model.chosen[n]);
    let priced = chosen
        .map(|n| &task.components[n])
        .filter(|slot| !slot.record.price.is_zero());
    priced.map(|slot| &slot.name.component).collect()
}

fn swatches(task: &Task) -> Result<Vec<Swatch>, Mistake> {
    let (catalog, asked) = (&task.catalog, &task.brief.colourway);
    let offered: IndexSet<&Id> = match asked
        .palette
        .as_ref()
        .and_then(|id| catalog.palettes.get(id))
    {
        Some(palette) => palette.colours.iter().collect(),
        None => catalog.colours.keys().collect(),
    };
    let pinned = asked.pin.values().flat_map(IndexMap::values);
    let all: IndexSet<&Id> = offered.into_iter().chain(pinned).collect();
    let swatch = |id: &Id| Some(Swatch::new(id, catalog.colours.get(id)?));
    let mut swatches: Vec<_> = all.into_iter().filter_map(swatch).collect();
    swatches.sort_by(|a, b| a.tone.lightness.total_cmp(&b.tone.lightness));
    match &asked.palette {
        _ if !swatches.is_empty() => Ok(swatches),
        Some(id) => Err(Mistake::new(format!("the palette `{id}` has no colours"))),
        None => Err(Mistake::new("the knowledge base has no colours")),
    }
}

fn places(
    task: &Task,
    order: &[usize],
    zones: &Zones,
    swatches: &[Swatch],
) -> Result<Vec<Place>, Mistake> {
    let pins = &task.brief.colourway.pin;
    let mut words = pins.values().flat_map(IndexMap::keys);
    if let Some(word) = words.find(|word| word.parse::<Zone>().is_err()) {
        return Err(Mistake::unknown(
            "zone",
            word,
            Zone::ALL.iter().map(|zone| zone.word()),
        ));
    }
    let mut places = Vec::new();
    for &zone in Zone::ALL {
        for (body, garment) in order
            .iter()
            .map(|&g| task.garments[g].id.clone())
            .enumerate()
        {
            if zone == Zone::Body
                || zones
                    .get(&garment)
                    .is_some_and(|shown| shown.contains(&zone))
            {
                let pin = pins
                    .get(&garment)
                    .and_then(|pinned| pinned.get(zone.word()));
                let pin = pin.and_then(|id| swatches.iter().position(|swatch| swatch.id == *id));
                places.push(Place {
                    garment,
                    zone,
                    body,
                    pin,
                });
            }
        }
    }
    Ok(places)
}

fn rules(task: &Task) -> Result<IndexMap<Rule, Option<Amount>>, Mistake> {
    let asked = &task.brief.colourway;
    for (word, weight) in &asked.weights {
        if word.parse::<Rule>().is_err() {
            return Err(Mistake::unknown(
                "colour rule",
                word,
                Rule::ALL.iter().map(|r| r.word()),
            ));
        } else if *weight < Amount::ZERO {
            return Err(Mistake::new(format!(
                "the weight of the colour rule `{word}` is negative"
            )));
        }
    }
    let usual = |rule| match rule {
        Rule::Pin | Rule::Most | Rule::Scheme => None,
        Rule::Contrast if asked.contrast.is_some() => None,
        Rule::Suit => Some(Amount::from(3)),
        Rule::Contrast => Some(Amount::from(2)),
        Rule::Separates | Rule::Buttons => Some(Amount::ONE),
    };
    let weighed = Rule::ALL
        .iter()
        .map(|&r| (r, asked.weights.get(r.word()).copied().or(usual(r))));
    Ok(weighed
        .filter(|(_, weight)| *weight != Some(Amount::ZERO))
        .collect())
}
