//! Whether a set of colours follows a scheme. Hues are CIELAB angles, in degrees.

use super::swatch::Swatch;
use crate::catalog::colourway::Scheme;

/// Hues that are at most this far apart count as one.
const MAX_SAME_HUE: f64 = 25.0;
/// Analogous hues are at most this far apart.
const MAX_ANALOGOUS: f64 = 75.0;
/// Complementary hues are at least this far apart.
const MIN_COMPLEMENTARY: f64 = 150.0;
/// Triadic hues are at least this far apart.
const MIN_TRIADIC: f64 = 90.0;

/// Whether `colours` follow `scheme`, whichever zones they are on.
pub fn follows(scheme: Scheme, colours: &[&Swatch]) -> bool {
    let hues: Vec<f64> = colours
        .iter()
        .filter(|colour| hue_counts(scheme, colour))
        .map(|colour| colour.tone.hue())
        .collect();

    match scheme {
        Scheme::Monochrome => widest_angle(&hues) <= MAX_SAME_HUE,
        Scheme::Analogous => {
            let widest = widest_angle(&hues);
            widest > MAX_SAME_HUE && widest <= MAX_ANALOGOUS
        }
        Scheme::Complementary => is_complementary(&hues),
        Scheme::Triadic => is_triadic(&hues),
        Scheme::NeutralAccent => hues.len() == 1 && colours.len() > 1,
    }
}

/// A monochrome scheme allows any greys beside its hue. The others allow any neutrals.
fn hue_counts(scheme: Scheme, colour: &Swatch) -> bool {
    match scheme {
        Scheme::Monochrome => !colour.is_grey(),
        _ => !colour.is_neutral,
    }
}

/// Whether two of the hues are opposite, and each of the rest is like one of those.
fn is_complementary(hues: &[f64]) -> bool {
    pairs(hues).any(|(a, b)| angle(a, b) >= MIN_COMPLEMENTARY && all_near(hues, &[a, b]))
}

/// Whether three of the hues are well apart, and each of the rest is like one of those.
fn is_triadic(hues: &[f64]) -> bool {
    for (a, b) in pairs(hues).filter(|&(a, b)| angle(a, b) >= MIN_TRIADIC) {
        for &c in hues {
            let is_third = angle(a, c).min(angle(b, c)) >= MIN_TRIADIC;
            if is_third && all_near(hues, &[a, b, c]) {
                return true;
            }
        }
    }
    false
}

/// Whether each of `hues` counts as one of `main_hues`.
fn all_near(hues: &[f64], main_hues: &[f64]) -> bool {
    hues.iter().all(|&hue| {
        main_hues
            .iter()
            .any(|&main| angle(hue, main) <= MAX_SAME_HUE)
    })
}

fn widest_angle(hues: &[f64]) -> f64 {
    pairs(hues).map(|(a, b)| angle(a, b)).fold(0.0, f64::max)
}

/// Every ordered pair, including each hue with itself.
fn pairs(hues: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    hues.iter()
        .flat_map(move |&a| hues.iter().map(move |&b| (a, b)))
}

/// The angle between two hues the short way round, from 0 to 180.
fn angle(a: f64, b: f64) -> f64 {
    180.0 - ((a - b).abs() - 180.0).abs()
}
