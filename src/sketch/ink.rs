//! Gives layers their colours and line weights.
//!
//! The weights are the trade's for flats, at the natural size of 4 points to the centimetre:
//! outline 1.6 pt, seams 0.8 pt, topstitching 0.5 pt and dashed, folds 0.4 pt. The outline is every
//! piece stroked heavily behind the whole garment, so only the true silhouette shows it.

use std::sync::Arc;

use indexmap::IndexMap;

use super::Zone;
use super::garment::Drawable;
use super::layers::{Layer, Tile};
use super::picture::{Fill, Mark, Stroke, Weave};
use super::view::Presentation;
use crate::catalog::drawing::syntax::Pen;
use crate::catalog::{Id, Rgb};
use crate::script::{BaseColour, Paint};

pub(super) const INK: Rgb = Rgb(0x1d, 0x1b, 0x20);
pub(super) const PAPER: Rgb = Rgb(0xff, 0xff, 0xff);
pub(super) const ACCENT: Rgb = Rgb(0xd6, 0x33, 0x4f);

const SHADOW: Rgb = Rgb(0x24, 0x10, 0x18);

const OUTLINE: f64 = 0.4;
pub(super) const SEAM: f64 = 0.2;
pub(super) const STITCH: f64 = 0.125;
const FOLD: f64 = 0.1;

/// An uncoloured flat, by zone: white cloth, with greys that tell the other zones from it.
const GREYS: [Rgb; 4] = [PAPER, Rgb(0xc4, 0xc4, 0xc8), Rgb(0xdc, 0xdc, 0xe0), PAPER];

fn blend(from: Rgb, to: Rgb, share: f64) -> Rgb {
    let mix = |a: u8, b: u8| (f64::from(a) + (f64::from(b) - f64::from(a)) * share).round() as u8;
    Rgb(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
}

fn toned(colour: Rgb, tone: f64) -> Rgb {
    blend(
        colour,
        if tone < 0.0 {
            Rgb(0x14, 0x10, 0x1c)
        } else {
            PAPER
        },
        tone.abs(),
    )
}

fn is_dark(Rgb(red, green, blue): Rgb) -> bool {
    0.3 * f64::from(red) + 0.59 * f64::from(green) + 0.11 * f64::from(blue) < 66.0
}

/// The colours of one garment.
pub(super) struct Inker<'a> {
    zones: [Rgb; 4],
    worn: bool,
    highlight: Option<&'a str>,
}

impl<'a> Inker<'a> {
    /// A zone with no given colour is grey on a flat. In colour it takes the scripts' own, such
    /// as `trim_colour`, which may be a tone of the body's.
    pub fn new(
        drawable: &Drawable<'_>,
        given: Option<&IndexMap<Id, Rgb>>,
        highlight: Option<&'a str>,
    ) -> Self {
        let worn = drawable.presentation == Presentation::Worn;
        let mut inkwell = Self {
            zones: GREYS,
            worn,
            highlight,
        };
        if worn || given.is_some() {
            for &zone in Zone::ALL {
                let given = given.and_then(|given| given.get(zone.word()).copied());
                let colour = given.or_else(|| {
                    let own = drawable.value(&format!("{}_colour", zone.word()))?;
                    Some(inkwell.colour(own.paint().ok()?))
                });
                inkwell.zones[zone as usize] = colour.unwrap_or(GREYS[zone as usize]);
            }
        }
        inkwell
    }

    fn colour(&self, paint: Paint) -> Rgb {
        let base = match paint.base {
            BaseColour::Zone(zone) => self.zones[zone as usize],
            BaseColour::Fixed(colour) => colour,
        };
        toned(base, paint.tone)
    }

    /// The colour for lines on `ground`.
    fn line(&self, ground: Rgb) -> Rgb {
        match (is_dark(ground), self.worn) {
            (true, _) => toned(ground, 0.48),
            (false, true) => toned(ground, -0.8),
            (false, false) => INK,
        }
    }

    /// The marks of traced layers, each with its level.
    pub fn marks(&self, layers: &[Layer<'_>]) -> Vec<(f64, Mark)> {
        let weaves = self.weaves(layers);
        let mut marks = Vec::new();
        for layer in layers.iter().filter(|layer| layer.style.tile.is_none()) {
            let mut mark = self.mark(layer, self.zones[Zone::Body as usize]);
            // A much darker tone is the wrong side of the cloth.
            let is_face = layer.style.paint.is_none_or(|paint| paint.tone > -0.1);
            if let Some(fill) = mark.fill.as_mut().filter(|_| is_face) {
                let covering = weaves.iter().filter(|(zone, _)| Some(*zone) == mark.zone);
                fill.weaves = covering.map(|(_, weave)| Arc::clone(weave)).collect();
            }
            // A clipped piece has covered half of the line round its clip, so that is drawn again.
            let rim = mark
                .clip
                .clone()
                .filter(|_| layer.pen == Pen::Cloth)
                .map(|clip| Mark {
                    clip: Some(mark.path.clone()),
                    ..Mark::line(clip, mark.stroke)
                });
            marks.extend(
                [mark]
                    .into_iter()
                    .chain(rim)
                    .map(|mark| (layer.style.level, mark)),
            );
        }
        marks
    }

    fn weaves(&self, layers: &[Layer<'_>]) -> Vec<(Zone, Arc<Weave>)> {
        let tiled: Vec<_> = layers
            .iter()
            .filter_map(|l| Some((l.style.tile?, l)))
            .collect();
        let weaves = tiled.chunk_by(|a, b| a.0 == b.0).map(|run| {
            let Tile { zone, size } = run[0].0;
            let marks = run
                .iter()
                .map(|(_, layer)| self.mark(layer, self.zones[zone as usize]));
            (
                zone,
                Arc::new(Weave {
                    size,
                    marks: marks.collect(),
                }),
            )
        });
        weaves.collect()
    }

    fn mark(&self, layer: &Layer<'_>, ground: Rgb) -> Mark {
        let Layer { pen, style, .. } = layer;
        let highlighted =
            style.component.is_some() && style.component == self.highlight && style.tile.is_none();
        let chosen = style.paint.map(|paint| self.colour(paint));
        let opacity = style.opacity.unwrap_or(1.0);
        let stroke = |colour: Rgb, width: f64| Stroke {
            colour: if highlighted { ACCENT } else { colour },
            width: style
                .width
                .unwrap_or(if highlighted { width * 1.4 } else { width }),
            opacity,
            dashed: *pen == Pen::Stitch,
        };
        let line = |width: f64| Some(stroke(chosen.unwrap_or(self.line(ground)), width));
        let cloth = chosen.unwrap_or(ground);
        let tinted = if highlighted {
            blend(cloth, ACCENT, 0.14)
        } else {
            cloth
        };
        let fill = |colour, opacity| Fill {
            colour,
            opacity,
            weaves: Vec::new(),
        };
        let (fill, stroke) = match pen {
            Pen::Cloth => {
                let edging = Stroke {
                    opacity: 1.0,
                    ..stroke(self.line(cloth), SEAM)
                };
                (
                    Some(fill(tinted, opacity)),
                    Some(edging).filter(|edging| edging.width > 0.0),
                )
            }
            Pen::Fill => (Some(fill(cloth, opacity)), None),
            Pen::Shade => {
                let shadow = chosen.unwrap_or(SHADOW);
                (Some(fill(shadow, style.opacity.unwrap_or(0.14))), None)
            }
            Pen::Edge => (None, line(OUTLINE * 0.75)),
            Pen::Seam => (None, line(SEAM)),
            Pen::Stitch => (None, line(STITCH)),
            Pen::Fold => (None, line(FOLD)),
            Pen::Callout if highlighted && layer.curve.length() > 0.0 => (None, line(OUTLINE)),
            Pen::Callout | Pen::Hide => (None, None),
        };
        let zone = match style.paint.map(|paint| paint.base) {
            Some(BaseColour::Zone(zone)) if *pen != Pen::Shade => Some(zone),
            None if matches!(pen, Pen::Cloth | Pen::Fill) => Some(Zone::Body),
            _ => None,
        };
        Mark {
            pen: Some(*pen),
            path: layer.curve.to_path(),
            fill,
            stroke,
            clip: style.clip.as_ref().map(|clip| clip.closed().to_path()),
            hidden: Vec::new(),
            zone,
            component: style.component.map(Id::from),
            highlighted,
        }
    }
}

/// The heavy line behind a piece of a flat.
pub(super) fn outline(mark: &Mark) -> Option<Mark> {
    if mark.pen != Some(Pen::Cloth) || mark.clip.is_some() {
        return None;
    }
    let fineness = mark
        .stroke
        .map_or(1.0, |edging| (edging.width / SEAM).min(1.0));
    // The piece covers the inner half of the line, and adds half of its own edging.
    let stroke = Stroke::solid(INK, (2.0 * OUTLINE - SEAM) * fineness);
    Some(Mark {
        pen: None,
        hidden: mark.hidden.clone(),
        ..Mark::line(mark.path.clone(), Some(stroke))
    })
}
