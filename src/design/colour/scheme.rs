//! Whether a set of colours follows a scheme. Hues are CIELAB angles, in degrees.

use super::Swatch;
use crate::catalog::colourway::Scheme;

/// Hues this near count as one.
const SAME_HUE: f64 = 25.0;
/// Analogous hues are at most this far apart.
const NEIGHBOURING: f64 = 75.0;
/// Complementary hues are at least this far apart.
const OPPOSITE: f64 = 150.0;
/// Triadic hues are at least this far apart.
const SPREAD: f64 = 90.0;

fn apart(a: f64, b: f64) -> f64 {
    180.0 - ((a - b).abs() - 180.0).abs()
}

pub fn follows(scheme: Scheme, colours: &[&Swatch]) -> bool {
    let has_hue = |colour: &Swatch| match scheme {
        Scheme::Monochrome => !colour.is_grey(),
        _ => !colour.is_neutral,
    };
    let hues: Vec<_> = colours
        .iter()
        .filter(|c| has_hue(c))
        .map(|c| c.tone.hue())
        .collect();
    let pairs = || hues.iter().flat_map(|&a| hues.iter().map(move |&b| (a, b)));
    let widest = pairs().map(|(a, b)| apart(a, b)).fold(0.0, f64::max);
    let all_near = |poles: &[f64]| {
        hues.iter()
            .all(|&hue| poles.iter().any(|&p| apart(hue, p) <= SAME_HUE))
    };
    match scheme {
        Scheme::Monochrome => widest <= SAME_HUE,
        Scheme::Analogous => widest > SAME_HUE && widest <= NEIGHBOURING,
        Scheme::Complementary => pairs().any(|(a, b)| apart(a, b) >= OPPOSITE && all_near(&[a, b])),
        Scheme::Triadic => pairs()
            .filter(|&(a, b)| apart(a, b) >= SPREAD)
            .any(|(a, b)| {
                let is_third =
                    |&c: &f64| apart(a, c).min(apart(b, c)) >= SPREAD && all_near(&[a, b, c]);
                hues.iter().any(is_third)
            }),
        Scheme::NeutralAccent => hues.len() == 1 && colours.len() > 1,
    }
}
