//! How colours look, and how well two go together (Ou and Luo, 2006).

use palette::{IntoColor, Lab, Srgb};

use crate::catalog::Rgb;

/// A colour in CIELAB under D65, the white of sRGB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tone {
    /// From 0 for black to 100 for white.
    pub lightness: f64,
    pub a: f64,
    pub b: f64,
}

impl From<Rgb> for Tone {
    fn from(Rgb(red, green, blue): Rgb) -> Tone {
        let lab: Lab<palette::white_point::D65, f64> = Srgb::new(red, green, blue)
            .into_format::<f64>()
            .into_color();
        Tone {
            lightness: lab.l,
            a: lab.a,
            b: lab.b,
        }
    }
}

impl Tone {
    pub fn chroma(self) -> f64 {
        self.a.hypot(self.b)
    }

    /// In degrees, from 0 to 360.
    pub fn hue(self) -> f64 {
        self.b.atan2(self.a).to_degrees().rem_euclid(360.0)
    }

    /// The CIE 1976 colour difference.
    pub fn difference(self, other: Tone) -> f64 {
        (self.lightness - other.lightness).hypot((self.a - other.a).hypot(self.b - other.b))
    }

    /// What this colour's hue adds to any pair: blue most, and a dark yellow least.
    fn hue_effect(self) -> f64 {
        let (hue, sine) = (self.hue(), |degrees: f64| degrees.to_radians().sin());
        let of_hue = -0.08 - 0.14 * sine(hue + 50.0) - 0.07 * sine(2.0 * hue + 90.0);
        let from_yellow = (90.0 - hue) / 10.0;
        let of_yellow =
            (0.22 * self.lightness - 12.8) / 10.0 * (from_yellow - from_yellow.exp()).exp();
        (0.5 + 0.5 * (0.5 * self.chroma() - 2.0).tanh()) * (of_hue + of_yellow)
    }
}

/// The harmony of two colours side by side, from about -1.2 to 1.4.
pub fn harmony(one: Tone, other: Tone) -> f64 {
    let chroma_step = one.chroma() - other.chroma();
    let across_squared = (one.a - other.a).powi(2) + (one.b - other.b).powi(2);
    let hue_step_squared = (across_squared - chroma_step.powi(2)).max(0.0);
    let chromatic_step = (hue_step_squared + (chroma_step / 1.46).powi(2)).sqrt();
    let chromatic = 0.04 + 0.53 * (0.8 - 0.045 * chromatic_step).tanh();
    let (sum, step) = (
        one.lightness + other.lightness,
        (one.lightness - other.lightness).abs(),
    );
    let lightness =
        0.28 + 0.54 * (0.029 * sum - 3.88).tanh() + 0.14 + 0.15 * (0.2 * step - 2.0).tanh();
    chromatic + lightness + one.hue_effect() + other.hue_effect()
}
