//! Turns layers into marks, by giving them their colours and line weights.

use std::sync::Arc;

use indexmap::IndexMap;

use super::drawable::Drawable;
use super::layers::{Layer, Tile};
use super::mark::{
    ACCENT, FOLD_WIDTH, Fill, INK, Mark, OUTLINE_WIDTH, PAPER, SEAM_WIDTH, STITCH_WIDTH, Stroke,
    Weave,
};
use super::view::Presentation;
use crate::catalog::colourway::Zone;
use crate::catalog::drawing::syntax::Pen;
use crate::catalog::{Id, Rgb};
use crate::script::{BaseColour, Paint, ScriptValue};

/// A colour for each zone, in the order of [`Zone::ALL`].
type ZoneColours = [Rgb; 4];

/// An uncoloured flat has white cloth, with greys that tell the contrast and the trim from it.
const UNCOLOURED: ZoneColours = [PAPER, Rgb(0xc4, 0xc4, 0xc8), Rgb(0xdc, 0xdc, 0xe0), PAPER];

const SHADE_COLOUR: Rgb = Rgb(0x24, 0x10, 0x18);
const SHADE_OPACITY: f64 = 0.14;
const EDGE_WIDTH: f64 = OUTLINE_WIDTH * 0.75;

/// Every colour becomes this at a tone of -1.
const DARKEST_TONE: Rgb = Rgb(0x14, 0x10, 0x1c);
/// Cloth in this tone or a darker one is seen from its wrong side, which shows no weave.
const WRONG_SIDE_TONE: f64 = -0.1;

/// Below this luma, of 255, cloth is too dark for dark lines to show on it.
const MIN_LUMA_FOR_DARK_LINES: f64 = 66.0;
const LINE_TONE_ON_DARK_CLOTH: f64 = 0.48;
const LINE_TONE_ON_FIGURE: f64 = -0.8;

/// A highlighted line is so many times as wide as usual.
const HIGHLIGHT_WIDENING: f64 = 1.4;
/// Highlighted cloth takes this share of the accent colour.
const HIGHLIGHT_TINT: f64 = 0.14;

/// A mark that is not yet stacked with those of other garments.
pub(super) struct LevelledMark {
    /// The level of its layer. Higher levels are nearer to the viewer.
    pub level: f64,
    pub mark: Mark,
}

/// Makes the marks of one garment, or of the figure.
pub(super) struct Inker<'a> {
    zone_colours: ZoneColours,
    presentation: Presentation,
    /// The component or measure to draw in the accent colour.
    highlight: Option<&'a str>,
}

impl<'a> Inker<'a> {
    /// A flat with no `colours` is white and grey. Otherwise a zone that `colours` leaves out takes
    /// the colour that the scripts define for it, such as `trim_colour`.
    pub fn new(
        drawable: &Drawable<'_>,
        colours: Option<&IndexMap<Id, Rgb>>,
        highlight: Option<&'a str>,
    ) -> Self {
        let mut inker = Self {
            zone_colours: UNCOLOURED,
            presentation: drawable.presentation,
            highlight,
        };
        if drawable.presentation == Presentation::Flat && colours.is_none() {
            return inker;
        }

        // The body comes first, so a script can define another zone as a tone of it.
        for &zone in Zone::ALL {
            let given = colours.and_then(|colours| colours.get(zone.word()).copied());
            if let Some(colour) = given.or_else(|| inker.scripted_colour(drawable, zone)) {
                inker.zone_colours[zone as usize] = colour;
            }
        }
        inker
    }

    fn scripted_colour(&self, drawable: &Drawable<'_>, zone: Zone) -> Option<Rgb> {
        let name = format!("{}_colour", zone.word());
        let paint = drawable.defined(&name, ScriptValue::paint)?;
        Some(self.paint_colour(paint))
    }

    fn zone_colour(&self, zone: Zone) -> Rgb {
        self.zone_colours[zone as usize]
    }

    fn paint_colour(&self, paint: Paint) -> Rgb {
        let base = match paint.base {
            BaseColour::Zone(zone) => self.zone_colour(zone),
            BaseColour::Fixed(colour) => colour,
        };
        toned(base, paint.tone)
    }

    /// The colour in which lines show on `cloth`.
    fn line_colour_on(&self, cloth: Rgb) -> Rgb {
        if luma(cloth) < MIN_LUMA_FOR_DARK_LINES {
            return toned(cloth, LINE_TONE_ON_DARK_CLOTH);
        }
        match self.presentation {
            Presentation::Worn => toned(cloth, LINE_TONE_ON_FIGURE),
            Presentation::Flat => INK,
        }
    }

    /// The marks of the layers, in the same order. The layers of a weave become part of the fills
    /// that it covers.
    pub fn marks(&self, layers: &[Layer<'_>]) -> Vec<LevelledMark> {
        let weaves = self.weaves(layers);
        let mut marks = Vec::new();

        for layer in layers.iter().filter(|layer| layer.style.tile.is_none()) {
            let mut mark = self.mark(layer, self.zone_colour(Zone::Body));

            let is_face = layer
                .style
                .paint
                .is_none_or(|paint| paint.tone > WRONG_SIDE_TONE);
            if is_face && let Some(fill) = &mut mark.fill {
                let covering = weaves.iter().filter(|(zone, _)| Some(*zone) == mark.zone);
                fill.weaves = covering.map(|(_, weave)| Arc::clone(weave)).collect();
            }

            let level = layer.style.level;
            let clip_edge = clip_edge(&mark);
            marks.push(LevelledMark { level, mark });
            if let Some(mark) = clip_edge {
                marks.push(LevelledMark { level, mark });
            }
        }
        marks
    }

    /// The weaves among the layers, each with the zone that it covers. Neighbouring layers with the
    /// same tile make one weave.
    fn weaves(&self, layers: &[Layer<'_>]) -> Vec<(Zone, Arc<Weave>)> {
        let tiled: Vec<(Tile, &Layer<'_>)> = layers
            .iter()
            .filter_map(|layer| Some((layer.style.tile?, layer)))
            .collect();

        let mut weaves = Vec::new();
        for run in tiled.chunk_by(|(a, _), (b, _)| a == b) {
            let (Tile { zone, size }, _) = run[0];
            let ground = self.zone_colour(zone);
            let marks = run
                .iter()
                .map(|(_, layer)| self.mark(layer, ground))
                .collect();
            weaves.push((zone, Arc::new(Weave { size, marks })));
        }
        weaves
    }

    /// The mark of a layer that lies on cloth of the colour `ground`.
    fn mark(&self, layer: &Layer<'_>, ground: Rgb) -> Mark {
        let style = &layer.style;
        Mark {
            pen: Some(layer.pen),
            path: layer.curve.to_path(),
            fill: self.fill(layer, ground),
            stroke: self.stroke(layer, ground),
            clip: style.clip.as_ref().map(|clip| clip.closed().to_path()),
            hidden: Vec::new(),
            zone: zone_of(layer),
            component: style.component.map(Id::from),
            highlighted: self.is_highlighted(layer),
        }
    }

    /// A weave is never highlighted, as that would colour the whole garment.
    fn is_highlighted(&self, layer: &Layer<'_>) -> bool {
        let style = &layer.style;
        style.component.is_some() && style.component == self.highlight && style.tile.is_none()
    }

    /// The colour of the layer's `colour` setting, or else `default`.
    fn colour_or(&self, layer: &Layer<'_>, default: Rgb) -> Rgb {
        layer
            .style
            .paint
            .map_or(default, |paint| self.paint_colour(paint))
    }

    fn fill(&self, layer: &Layer<'_>, ground: Rgb) -> Option<Fill> {
        let (colour, usual_opacity) = match layer.pen {
            Pen::Cloth if self.is_highlighted(layer) => (
                blend(self.colour_or(layer, ground), ACCENT, HIGHLIGHT_TINT),
                1.0,
            ),
            Pen::Cloth | Pen::Fill => (self.colour_or(layer, ground), 1.0),
            Pen::Shade => (self.colour_or(layer, SHADE_COLOUR), SHADE_OPACITY),
            Pen::Edge | Pen::Seam | Pen::Stitch | Pen::Fold | Pen::Callout | Pen::Hide => {
                return None;
            }
        };
        Some(Fill::plain(
            colour,
            layer.style.opacity.unwrap_or(usual_opacity),
        ))
    }

    fn stroke(&self, layer: &Layer<'_>, ground: Rgb) -> Option<Stroke> {
        let usual_width = match layer.pen {
            Pen::Cloth => return self.edging(layer, ground),
            Pen::Edge => EDGE_WIDTH,
            Pen::Seam => SEAM_WIDTH,
            Pen::Stitch => STITCH_WIDTH,
            Pen::Fold => FOLD_WIDTH,
            // A preview draws the callout, so that a component with no other lines still shows.
            Pen::Callout if self.is_highlighted(layer) && layer.curve.length() > 0.0 => {
                OUTLINE_WIDTH
            }
            Pen::Fill | Pen::Shade | Pen::Callout | Pen::Hide => return None,
        };

        let colour = self.colour_or(layer, self.line_colour_on(ground));
        Some(Stroke {
            opacity: layer.style.opacity.unwrap_or(1.0),
            dashed: layer.pen == Pen::Stitch,
            ..self.solid_stroke(layer, colour, usual_width)
        })
    }

    /// The line round cloth. It is opaque even where the cloth is sheer, and `width 0` removes it.
    fn edging(&self, layer: &Layer<'_>, ground: Rgb) -> Option<Stroke> {
        let colour = self.line_colour_on(self.colour_or(layer, ground));
        let stroke = self.solid_stroke(layer, colour, SEAM_WIDTH);
        (stroke.width > 0.0).then_some(stroke)
    }

    /// A stroke that heeds the highlight and the layer's `width` setting.
    fn solid_stroke(&self, layer: &Layer<'_>, colour: Rgb, usual_width: f64) -> Stroke {
        let mut stroke = if self.is_highlighted(layer) {
            Stroke::solid(ACCENT, usual_width * HIGHLIGHT_WIDENING)
        } else {
            Stroke::solid(colour, usual_width)
        };
        if let Some(width) = layer.style.width {
            stroke.width = width;
        }
        stroke
    }
}

/// The zone whose colour a layer shows, if any.
fn zone_of(layer: &Layer<'_>) -> Option<Zone> {
    match layer.style.paint.map(|paint| paint.base) {
        Some(BaseColour::Zone(zone)) if layer.pen != Pen::Shade => Some(zone),
        None if matches!(layer.pen, Pen::Cloth | Pen::Fill) => Some(Zone::Body),
        _ => None,
    }
}

/// Clipped cloth covers half of the line that runs round its clip. This mark draws that again.
fn clip_edge(mark: &Mark) -> Option<Mark> {
    if mark.pen != Some(Pen::Cloth) {
        return None;
    }
    let clip = mark.clip.clone()?;
    Some(Mark {
        clip: Some(mark.path.clone()),
        ..Mark::line(clip, mark.stroke)
    })
}

/// Adds a flat's heavy outline. All its cloth is stroked heavily behind the whole drawing, so the
/// stroke shows only on the true silhouette.
pub(super) fn add_outline(marks: &mut Vec<Mark>) {
    let outline: Vec<Mark> = marks.iter().filter_map(outline_of).collect();
    marks.splice(..0, outline);
}

fn outline_of(mark: &Mark) -> Option<Mark> {
    if mark.pen != Some(Pen::Cloth) || mark.clip.is_some() {
        return None;
    }

    // Cloth with a finer edging than usual gets a finer outline too.
    let scale = mark
        .stroke
        .map_or(1.0, |edging| (edging.width / SEAM_WIDTH).min(1.0));
    // The cloth covers the inner half of the line, and adds half of its own edging.
    let stroke = Stroke::solid(INK, (2.0 * OUTLINE_WIDTH - SEAM_WIDTH) * scale);

    Some(Mark {
        pen: None,
        hidden: mark.hidden.clone(),
        ..Mark::line(mark.path.clone(), Some(stroke))
    })
}

/// The colour that lies `share` of the way from one to another.
fn blend(from: Rgb, to: Rgb, share: f64) -> Rgb {
    Rgb(
        blend_channel(from.0, to.0, share),
        blend_channel(from.1, to.1, share),
        blend_channel(from.2, to.2, share),
    )
}

fn blend_channel(from: u8, to: u8, share: f64) -> u8 {
    (f64::from(from) + (f64::from(to) - f64::from(from)) * share).round() as u8
}

/// Darker for a tone down to -1, and lighter for one up to 1.
fn toned(colour: Rgb, tone: f64) -> Rgb {
    let extreme = if tone < 0.0 { DARKEST_TONE } else { PAPER };
    blend(colour, extreme, tone.abs())
}

/// How bright a colour looks, from 0 to 255.
fn luma(Rgb(red, green, blue): Rgb) -> f64 {
    0.3 * f64::from(red) + 0.59 * f64::from(green) + 0.11 * f64::from(blue)
}
