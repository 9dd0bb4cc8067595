//! One font: the characters that it has, and the glyphs and outlines that it gives them.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use kurbo::{Affine, BezPath};
use rustybuzz::{Direction, Script, ShapePlan, UnicodeBuffer};
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, GlyphId, MetadataProvider, OutlineGlyphCollection};
use unicode_width::UnicodeWidthStr;

/// A font that stays loaded until the process ends.
pub struct Font {
    /// The whole file, which may be a collection of fonts.
    pub file: &'static [u8],
    /// Which font of the file this is.
    pub index: u32,
    charmap: Charmap<'static>,
    outlines: OutlineGlyphCollection<'static>,
    shaper: rustybuzz::Face<'static>,
    /// The plans made so far. Making one takes far longer than shaping a line with it.
    plans: Mutex<Vec<Plan>>,
}

/// The font's substitutions and adjustments that apply to one script and direction.
struct Plan {
    script: Script,
    direction: Direction,
    lookups: Arc<ShapePlan>,
}

/// A glyph of shaped text. Lengths are in ems, that is, in multiples of the type size.
pub struct Glyph {
    /// Its number in the font.
    pub id: u32,
    /// The bytes of the text that it shows, alone or together with its neighbours.
    pub cluster: Range<usize>,
    /// How far it moves the pen to the right.
    pub advance: f32,
    /// How far to the right of the pen it is drawn.
    pub x_offset: f32,
    /// How far above the baseline it is drawn.
    pub y_offset: f32,
}

impl Glyph {
    /// Whether it is the box that stands for a character that the font lacks.
    pub(super) fn is_missing(&self) -> bool {
        self.id == GlyphId::NOTDEF.to_u32()
    }
}

impl Font {
    /// The font at `index` in `file`, or `None` if it cannot be read.
    pub(super) fn new(file: &'static [u8], index: u32) -> Option<Font> {
        let tables = FontRef::from_index(file, index).ok()?;
        Some(Font {
            file,
            index,
            charmap: tables.charmap(),
            outlines: tables.outline_glyphs(),
            shaper: rustybuzz::Face::from_slice(file, index)?,
            plans: Mutex::default(),
        })
    }

    pub(super) fn has(&self, character: char) -> bool {
        self.charmap
            .map(character)
            .is_some_and(|id| id != GlyphId::NOTDEF)
    }

    pub(super) fn has_all(&self, text: &str) -> bool {
        text.chars().all(|character| self.has(character))
    }

    /// The glyphs for `text`, from left to right. The text must be in one script.
    pub(super) fn shape(&self, text: &str, direction: Direction) -> Vec<Glyph> {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        let plan = self.plan(buffer.script(), direction);
        let shaped = rustybuzz::shape_with_plan(&self.shaper, &plan, buffer);

        let em = self.shaper.units_per_em() as f32;
        let mut glyphs = Vec::with_capacity(shaped.len());
        for (info, position) in shaped.glyph_infos().iter().zip(shaped.glyph_positions()) {
            glyphs.push(Glyph {
                id: info.glyph_id,
                cluster: info.cluster as usize..text.len(),
                advance: position.x_advance as f32 / em,
                x_offset: position.x_offset as f32 / em,
                y_offset: position.y_offset as f32 / em,
            });
        }

        if direction == Direction::RightToLeft {
            end_clusters(glyphs.iter_mut(), text.len());
        } else {
            end_clusters(glyphs.iter_mut().rev(), text.len());
        }

        // An SVG may be viewed where there is a Chinese font, so its characters keep their room.
        for glyph in &mut glyphs {
            if glyph.is_missing() && text[glyph.cluster.clone()].width() > 1 {
                glyph.advance = 1.0;
            }
        }
        glyphs
    }

    fn plan(&self, script: Script, direction: Direction) -> Arc<ShapePlan> {
        let mut plans = self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        let known = plans
            .iter()
            .find(|plan| plan.script == script && plan.direction == direction);
        if let Some(plan) = known {
            return Arc::clone(&plan.lookups);
        }

        let lookups = ShapePlan::new(&self.shaper, direction, Some(script), None, &[]);
        let lookups = Arc::new(lookups);
        plans.push(Plan {
            script,
            direction,
            lookups: Arc::clone(&lookups),
        });
        lookups
    }

    /// The outline of the glyph `id` in ems, with y pointing up.
    pub(super) fn outline(&self, id: u32) -> BezPath {
        let em = f64::from(self.shaper.units_per_em());
        Affine::scale(1.0 / em) * unscaled_outline(&self.outlines, GlyphId::new(id))
    }
}

/// Ends each glyph's cluster where the next cluster starts, since the shaper gives only the starts.
/// The glyphs come in the reverse of reading order.
fn end_clusters<'a>(last_to_first: impl Iterator<Item = &'a mut Glyph>, text_length: usize) {
    let mut cluster = text_length..text_length;
    for glyph in last_to_first {
        if glyph.cluster.start < cluster.start {
            cluster = glyph.cluster.start..cluster.start;
        }
        glyph.cluster = cluster.clone();
    }
}

/// A glyph's outline in the font's own units. It is empty if the glyph is blank, a bitmap or damaged.
pub(super) fn unscaled_outline(outlines: &OutlineGlyphCollection, id: GlyphId) -> BezPath {
    let Some(glyph) = outlines.get(id) else {
        return BezPath::new();
    };
    let mut pen = PathPen(BezPath::new());
    match glyph.draw((Size::unscaled(), LocationRef::default()), &mut pen) {
        Ok(_) => pen.0,
        Err(_) => BezPath::new(),
    }
}

/// Records an outline as a path.
struct PathPen(BezPath);

impl OutlinePen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to((x1, y1), (x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to((x1, y1), (x2, y2), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
