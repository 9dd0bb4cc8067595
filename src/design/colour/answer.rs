//! Finds several colourways that are clearly different, or the rules that allow none.

use super::Rule;
use super::offer::Offer;
use super::search::{Colouring, Search};
use super::terms::{Terms, Zones};
use crate::catalog::Mistake;
use crate::model::{Task, Variant};
use crate::solve::{Status, Stop};

/// The most colourways that may be asked for at once.
pub const MAX_COLOURWAYS: usize = 50;
/// How far apart the lead colours of colourways are, in CIELAB, when that adds no penalty.
const PREFERRED_LEAD_DISTANCE: f64 = 35.0;
/// How far apart they are otherwise, for as long as the palette has such colours.
const DISTINCT_LEAD_DISTANCE: f64 = 15.0;
/// The distance that any two different colours have.
const ANY_LEAD_DISTANCE: f64 = f64::MIN_POSITIVE;
/// How many hues a triadic scheme has, which is the most that any scheme needs.
const TRIAD_SIZE: usize = 3;

/// The result of a search for colourways.
#[derive(Clone, Debug)]
pub struct Answer {
    pub status: Status,
    /// Least penalty first, and then greatest harmony.
    pub offers: Vec<Offer>,
    /// When infeasible, hard rules that cannot all be kept, though any fewer can.
    pub conflict: Vec<Rule>,
}

/// Up to `count` colourways under the task's `brief.colourway`.
///
/// Each serves all `models`, which are one variant or the models of a series. `zones` has every
/// zone that any of them shows.
///
/// The *lead* colour is that of the outermost zone that is not pinned. Each colourway is the best
/// whose lead is clearly different from those before it.
pub fn colourways(
    task: &Task,
    models: &[Variant],
    zones: &Zones,
    count: usize,
    stop: &Stop,
) -> Result<Answer, Mistake> {
    let terms = Terms::new(task, models, zones)?;
    let mut found = distinct_colourings(&terms, count, stop)?;
    found.sort_by(|a, b| {
        a.penalty
            .cmp(&b.penalty)
            .then(b.harmony.total_cmp(&a.harmony))
    });

    let status = Status::of(!stop.is_due(), !found.is_empty());
    let offers = found
        .iter()
        .map(|colouring| Offer::checked(task, &terms, colouring))
        .collect::<Result<_, _>>()?;
    let conflict = if status == Status::Infeasible {
        minimal_conflict(&terms, stop)
    } else {
        Vec::new()
    };

    Ok(Answer {
        status,
        offers,
        conflict,
    })
}

/// Up to `count` colourings with different leads, in the order that they are found.
fn distinct_colourings(
    terms: &Terms,
    count: usize,
    stop: &Stop,
) -> Result<Vec<Colouring>, Mistake> {
    let mut search = Search::new(terms, stop)?;
    let lead_area = terms.lead_area();

    let mut found = Vec::new();
    let mut used_leads = Vec::new();
    while found.len() < count {
        let Some(next) = next_colouring(terms, &mut search, &used_leads) else {
            break;
        };
        let lead = lead_area.map(|area| next.colours[area]);
        found.push(next);

        match lead {
            Some(swatch) => used_leads.push(swatch),
            // Pins decide every area, so there is no second colourway.
            None => break,
        }
    }
    Ok(found)
}

/// The best colouring whose lead is far from the swatches `used_leads`. A nearer lead is taken if
/// it has a lower penalty, or if no lead is far enough.
fn next_colouring(terms: &Terms, search: &mut Search, used_leads: &[usize]) -> Option<Colouring> {
    let far = search.best(allowed_leads(terms, used_leads, PREFERRED_LEAD_DISTANCE));
    if far.as_ref().is_some_and(|far| far.penalty == 0) {
        return far;
    }

    let nearer = search.best(allowed_leads(terms, used_leads, DISTINCT_LEAD_DISTANCE));
    match (far, nearer) {
        (Some(far), Some(nearer)) if nearer.penalty < far.penalty => Some(nearer),
        (Some(far), _) => Some(far),
        (None, Some(nearer)) => Some(nearer),
        (None, None) => search.best(allowed_leads(terms, used_leads, ANY_LEAD_DISTANCE)),
    }
}

/// Whether each swatch is at least `distance` away from all the swatches `used_leads`.
fn allowed_leads(terms: &Terms, used_leads: &[usize], distance: f64) -> Vec<bool> {
    let swatches = &terms.swatches;
    swatches
        .iter()
        .map(|swatch| {
            let mut used = used_leads.iter();
            used.all(|&lead| swatches[lead].tone.difference(swatch.tone) >= distance)
        })
        .collect()
}

/// The hard rules that conflict, found with a deletion filter: each is left out in turn, and stays
/// out if the others still allow no colourway.
fn minimal_conflict(terms: &Terms, stop: &Stop) -> Vec<Rule> {
    let mut conflicting = terms.clone();
    conflicting.rules.retain(|_, weight| weight.is_none());

    let hard_rules: Vec<Rule> = conflicting.rules.keys().copied().collect();
    for rule in hard_rules {
        let mut fewer = conflicting.clone();
        fewer.rules.shift_remove(&rule);
        if rule == Rule::Most {
            // The search still needs a cap. Beside the pins, the other rules never need more than
            // a triad and a neutral, and the search tries one colour more than the cap.
            let pinned = fewer.areas.iter().filter(|area| area.pin.is_some());
            fewer.max_colours = TRIAD_SIZE + pinned.count();
        }

        if is_proved_infeasible(&fewer, stop) {
            conflicting = fewer;
        }
    }
    conflicting.rules.into_keys().collect()
}

fn is_proved_infeasible(terms: &Terms, stop: &Stop) -> bool {
    let Ok(mut search) = Search::new(terms, stop) else {
        return false;
    };
    let any_lead = vec![true; terms.swatches.len()];
    search.best(any_lead).is_none() && !stop.is_due()
}
