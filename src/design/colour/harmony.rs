//! How colours look, and how well they go together.
//!
//! The score of a pair is the two-colour harmony model of Ou and Luo (2006). The numbers in its
//! formulas are that model's coefficients.

use indexmap::{IndexMap, IndexSet};
use palette::white_point::D65;
use palette::{IntoColor, Lab, Srgb};

use crate::catalog::colourway::Colourway;
use crate::catalog::{Catalog, Id, Rgb};

/// A colour in CIELAB under D65, the white of sRGB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tone {
    /// From 0 for black to 100 for white.
    pub lightness: f64,
    /// Negative for green, and positive for red.
    pub a: f64,
    /// Negative for blue, and positive for yellow.
    pub b: f64,
}

impl From<Rgb> for Tone {
    fn from(Rgb(red, green, blue): Rgb) -> Tone {
        let srgb = Srgb::new(red, green, blue).into_format::<f64>();
        let lab: Lab<D65, f64> = srgb.into_color();
        Tone {
            lightness: lab.l,
            a: lab.a,
            b: lab.b,
        }
    }
}

impl Tone {
    /// How far it is from the grey of the same lightness.
    pub fn chroma(self) -> f64 {
        self.a.hypot(self.b)
    }

    /// In degrees, from 0 to 360.
    pub fn hue(self) -> f64 {
        self.b.atan2(self.a).to_degrees().rem_euclid(360.0)
    }

    /// The CIE 1976 colour difference.
    pub fn difference(self, other: Tone) -> f64 {
        let chromatic = (self.a - other.a).hypot(self.b - other.b);
        (self.lightness - other.lightness).hypot(chromatic)
    }
}

/// The harmony of a saved colourway, worked out as for a new one. It is `None` when none of the
/// colourway's colours is known.
pub fn harmony_of(catalog: &Catalog, colourway: &Colourway) -> Option<f64> {
    let used: IndexSet<&Id> = colourway
        .colours
        .values()
        .flat_map(IndexMap::values)
        .collect();
    let tones: Vec<Tone> = used
        .into_iter()
        .filter_map(|id| colourway.look(catalog, id))
        .map(Tone::from)
        .collect();

    match tones[..] {
        [] => None,
        [only] => Some(harmony(only, only)),
        _ => {
            let sum = (0..tones.len())
                .map(|n| total_harmony(tones[n], &tones[..n]))
                .sum();
            Some(mean_over_pairs(sum, tones.len()))
        }
    }
}

fn total_harmony(tone: Tone, others: &[Tone]) -> f64 {
    others.iter().map(|&other| harmony(tone, other)).sum()
}

/// The mean of scores that add up to `sum` over all pairs of two or more `colours`.
pub fn mean_over_pairs(sum: f64, colours: usize) -> f64 {
    let pairs = colours * (colours - 1) / 2;
    sum / pairs as f64
}

/// The harmony of two colours side by side, from about -1.2 to 1.4.
pub fn harmony(one: Tone, other: Tone) -> f64 {
    chromatic_effect(one, other)
        + lightness_effect(one, other)
        + hue_effect(one)
        + hue_effect(other)
}

/// Colours go together better the closer they are in hue and chroma.
fn chromatic_effect(one: Tone, other: Tone) -> f64 {
    let chroma_difference = one.chroma() - other.chroma();
    let distance_squared = (one.a - other.a).powi(2) + (one.b - other.b).powi(2);
    let hue_difference_squared = (distance_squared - chroma_difference.powi(2)).max(0.0);
    let difference = (hue_difference_squared + (chroma_difference / 1.46).powi(2)).sqrt();
    0.04 + 0.53 * (0.8 - 0.045 * difference).tanh()
}

/// Colours go together better when both are light, and when they differ in lightness.
fn lightness_effect(one: Tone, other: Tone) -> f64 {
    let sum = one.lightness + other.lightness;
    let difference = (one.lightness - other.lightness).abs();
    0.28 + 0.54 * (0.029 * sum - 3.88).tanh() + 0.14 + 0.15 * (0.2 * difference - 2.0).tanh()
}

/// What a colour's hue adds to any pair. Blue adds most, and a dark yellow least.
fn hue_effect(tone: Tone) -> f64 {
    let hue = tone.hue();
    let preference = -0.08 - 0.14 * sin_degrees(hue + 50.0) - 0.07 * sin_degrees(2.0 * hue + 90.0);

    let from_yellow = (90.0 - hue) / 10.0;
    let yellow_correction =
        (0.22 * tone.lightness - 12.8) / 10.0 * (from_yellow - from_yellow.exp()).exp();

    // Hue matters less and less as a colour nears grey.
    let strength = 0.5 + 0.5 * (0.5 * tone.chroma() - 2.0).tanh();
    strength * (preference + yellow_correction)
}

fn sin_degrees(angle: f64) -> f64 {
    angle.to_radians().sin()
}
