//! A brief's colour terms with their names looked up, for the zones that some models show.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};

use super::rule::Rule;
use super::swatch::Swatch;
use crate::catalog::colourway::{ColourTerms, Scheme, Zone};
use crate::catalog::{Amount, Catalog, Id, Kind, Mistake, SavedVariant};
use crate::model::{Task, Variant};

/// The most colours that a brief may allow in one colourway.
const MAX_COLOURS: usize = 8;
/// How many colours are allowed when the brief does not say, unless more are pinned.
const DEFAULT_MAX_COLOURS: usize = 3;
/// The least difference in lightness that is a contrast, when the brief does not say.
const DEFAULT_MIN_CONTRAST: f64 = 20.0;

/// The number of the area that is the body of the outermost garment.
pub const OUTERMOST_BODY: usize = 0;

/// The zones that each garment shows. Every garment has a body, whether or not it is listed here.
pub type Zones = IndexMap<Id, Vec<Zone>>;

/// One zone of one garment, which takes one colour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Area {
    pub garment: Id,
    pub zone: Zone,
    /// The number of its garment's body among the areas.
    pub body: usize,
    /// The number of its pinned colour among the swatches.
    pub pin: Option<usize>,
}

/// What is to be coloured, with which colours and under which rules.
#[derive(Clone, Debug)]
pub struct Terms {
    /// The palette and the pinned colours, darkest first.
    pub swatches: Vec<Swatch>,
    /// The bodies, outermost first, and then the other zones.
    pub areas: Vec<Area>,
    /// Pairs of bodies that are cut from one cloth, the outer one first.
    pub suits: Vec<(usize, usize)>,
    /// Pairs of bodies of different cloth that are worn next to each other, the outer one first.
    pub separates: Vec<(usize, usize)>,
    pub max_colours: usize,
    /// The least difference in lightness that counts as a contrast.
    pub min_contrast: f64,
    pub scheme: Option<Scheme>,
    /// The rules in force, each with its weight if it is soft.
    pub rules: IndexMap<Rule, Option<Amount>>,
}

impl Terms {
    /// The terms of the task's brief, for `models` that between them show `zones`.
    pub fn new(task: &Task, models: &[Variant], zones: &Zones) -> Result<Terms, Mistake> {
        let asked = &task.brief.colourway;
        let swatches = swatches(task)?;
        let layers = garments_outermost_first(task);
        let areas = areas(task, &layers, zones, &swatches)?;

        // The bodies are the first areas, so a position in `layers` is also the number of an area.
        let mut suits = Vec::new();
        let mut separates = Vec::new();
        for inner in 0..layers.len() {
            for outer in 0..inner {
                if share_cloth(task, models, layers[outer], layers[inner]) {
                    suits.push((outer, inner));
                } else if outer + 1 == inner {
                    separates.push((outer, inner));
                }
            }
        }

        Ok(Terms {
            max_colours: max_colours(asked, &areas)?,
            min_contrast: min_contrast(asked)?,
            scheme: asked.scheme,
            rules: rules_in_force(asked)?,
            swatches,
            areas,
            suits,
            separates,
        })
    }

    pub fn is_hard(&self, rule: Rule) -> bool {
        self.rules.get(&rule) == Some(&None)
    }

    /// The most colours that are tried. That is one more than is allowed, unless the rule is hard.
    pub fn largest_set(&self) -> usize {
        let tried = if self.is_hard(Rule::Most) {
            self.max_colours
        } else {
            self.max_colours + 1
        };
        tried.min(self.areas.len()).min(self.swatches.len())
    }

    /// The area in which colourways differ from each other: the first that no pin decides.
    pub fn lead_area(&self) -> Option<usize> {
        (0..self.areas.len()).find(|&area| !self.is_pinned(area) && !self.is_in_pinned_suit(area))
    }

    fn is_pinned(&self, area: usize) -> bool {
        self.areas[area].pin.is_some()
    }

    /// Whether `area` is a body that is cut from the same cloth as a pinned one.
    fn is_in_pinned_suit(&self, area: usize) -> bool {
        self.suits.iter().any(|&(outer, inner)| {
            (outer == area && self.is_pinned(inner)) || (inner == area && self.is_pinned(outer))
        })
    }
}

/// Refuses colour terms that no variant of `task` could be coloured under.
pub fn check_terms(task: &Task) -> Result<(), Mistake> {
    Terms::new(task, &[], &Zones::new())?;
    Ok(())
}

/// The colour terms that `saved` was made under, less whatever the catalog no longer has.
pub fn terms_of(catalog: &Catalog, saved: &SavedVariant) -> ColourTerms {
    let Some(brief) = saved.original_brief(catalog) else {
        return ColourTerms::default();
    };
    let mut terms = brief.colourway.clone();

    terms.palette = terms
        .palette
        .filter(|id| catalog.contains(Kind::Palette, id));
    terms
        .pin
        .retain(|garment, _| catalog.contains(Kind::Assortment, garment));
    for zones in terms.pin.values_mut() {
        zones.retain(|_, colour| catalog.contains(Kind::Colour, colour));
    }
    terms
}

/// The colours of the palette, or all colours if there is none, with the pinned ones. The darkest
/// comes first.
fn swatches(task: &Task) -> Result<Vec<Swatch>, Mistake> {
    let catalog = &task.catalog;
    let asked = &task.brief.colourway;

    let palette = asked
        .palette
        .as_ref()
        .and_then(|id| catalog.palettes.get(id));
    let mut ids: IndexSet<&Id> = match palette {
        Some(palette) => palette.colours.iter().collect(),
        None => catalog.colours.keys().collect(),
    };
    ids.extend(asked.pin.values().flat_map(IndexMap::values));

    let mut swatches: Vec<Swatch> = ids
        .into_iter()
        .filter_map(|id| Some(Swatch::new(id, catalog.colours.get(id)?)))
        .collect();
    if swatches.is_empty() {
        return Err(match &asked.palette {
            Some(id) => Mistake::new(format!("the palette `{id}` has no colours")),
            None => Mistake::new("the knowledge base has no colours"),
        });
    }

    swatches.sort_by(|a, b| a.tone.lightness.total_cmp(&b.tone.lightness));
    Ok(swatches)
}

/// The numbers of the task's garments, from the outermost layer inwards.
fn garments_outermost_first(task: &Task) -> Vec<usize> {
    let mut garments: Vec<usize> = (0..task.garments.len()).collect();
    garments.sort_by_key(|&garment| {
        let assortment = task.catalog.assortments.get(&task.garments[garment].id);
        Reverse(assortment.map(|assortment| assortment.layer))
    });
    garments
}

/// The areas to colour, zone by zone, and within a zone in the order of `layers`.
fn areas(
    task: &Task,
    layers: &[usize],
    zones: &Zones,
    swatches: &[Swatch],
) -> Result<Vec<Area>, Mistake> {
    let pins = &task.brief.colourway.pin;
    for word in pins.values().flat_map(IndexMap::keys) {
        if word.parse::<Zone>().is_err() {
            let known = Zone::ALL.iter().map(|zone| zone.word());
            return Err(Mistake::unknown("zone", word, known));
        }
    }

    let mut areas = Vec::new();
    for &zone in Zone::ALL {
        for (body, &number) in layers.iter().enumerate() {
            let garment = &task.garments[number].id;
            let is_shown = zones
                .get(garment)
                .is_some_and(|shown| shown.contains(&zone));
            if zone != Zone::Body && !is_shown {
                continue;
            }

            let pinned = pins.get(garment).and_then(|pins| pins.get(zone.word()));
            areas.push(Area {
                garment: garment.clone(),
                zone,
                body,
                pin: pinned.and_then(|id| swatches.iter().position(|swatch| swatch.id == *id)),
            });
        }
    }
    Ok(areas)
}

/// Whether two garments are cut from the same cloth in all `models`. With no models they are not.
fn share_cloth(task: &Task, models: &[Variant], garment: usize, other: usize) -> bool {
    !models.is_empty()
        && models.iter().all(|model| {
            let cloth = cloth_of(task, model, garment);
            !cloth.is_empty() && cloth == cloth_of(task, model, other)
        })
}

/// What `garment` is cut from, which is taken to be its chosen components that have a price.
fn cloth_of<'a>(task: &'a Task, model: &Variant, garment: usize) -> Vec<&'a Id> {
    task.components_of(Some(garment))
        .filter(|&component| model.chosen[component])
        .map(|component| &task.components[component])
        .filter(|slot| !slot.record.price.is_zero())
        .map(|slot| &slot.name.component)
        .collect()
}

fn max_colours(asked: &ColourTerms, areas: &[Area]) -> Result<usize, Mistake> {
    let pinned: IndexSet<usize> = areas.iter().filter_map(|area| area.pin).collect();
    let most = match asked.most {
        Some(most) => most as usize,
        None => DEFAULT_MAX_COLOURS.max(pinned.len()),
    };

    if !(1..=MAX_COLOURS).contains(&most) {
        return Err(Mistake::new(format!(
            "a colourway has 1 to {MAX_COLOURS} colours, not {most}"
        )));
    }
    Ok(most)
}

fn min_contrast(asked: &ColourTerms) -> Result<f64, Mistake> {
    let contrast = asked.contrast.map_or(DEFAULT_MIN_CONTRAST, Amount::to_f64);
    if !(0.0..=100.0).contains(&contrast) {
        return Err(Mistake::new(format!(
            "a lightness contrast is 0 to 100, not {contrast}"
        )));
    }
    Ok(contrast)
}

/// Each rule with its weight, or with `None` if it is hard. A weight of 0 switches a rule off.
fn rules_in_force(asked: &ColourTerms) -> Result<IndexMap<Rule, Option<Amount>>, Mistake> {
    for (word, weight) in &asked.weights {
        if word.parse::<Rule>().is_err() {
            let known = Rule::ALL.iter().map(|rule| rule.word());
            return Err(Mistake::unknown("colour rule", word, known));
        }
        if *weight < Amount::ZERO {
            return Err(Mistake::new(format!(
                "the weight of the colour rule `{word}` is negative"
            )));
        }
    }

    let mut rules = IndexMap::new();
    for &rule in Rule::ALL {
        let stated = asked.weights.get(rule.word()).copied();
        let weight = stated.or(default_weight(rule, asked));
        if weight != Some(Amount::ZERO) {
            rules.insert(rule, weight);
        }
    }
    Ok(rules)
}

/// What the designer asks for is hard. The rules that hold without being asked for are soft.
fn default_weight(rule: Rule, asked: &ColourTerms) -> Option<Amount> {
    match rule {
        Rule::Pin | Rule::Most | Rule::Scheme => None,
        Rule::Contrast if asked.contrast.is_some() => None,
        Rule::Suit => Some(Amount::from(3)),
        Rule::Contrast => Some(Amount::from(2)),
        Rule::Separates | Rule::Buttons => Some(Amount::ONE),
    }
}
