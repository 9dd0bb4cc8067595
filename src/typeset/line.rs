//! A line of text as glyphs, ready to be measured or drawn.

use std::cell::RefCell;
use std::collections::HashMap;

use kurbo::{Affine, BezPath};

use super::face::Face;
use super::font::{Font, Glyph};
use super::runs::runs;

/// How many widths a thread remembers for each face before it starts afresh.
const MAX_CACHED_WIDTHS: usize = 20_000;

/// One line of shaped text. Lengths are in ems, that is, in multiples of the type size.
pub struct ShapedLine {
    /// From left to right.
    pub runs: Vec<ShapedRun>,
}

/// A part of a line in one font, script and direction.
pub struct ShapedRun {
    pub font: &'static Font,
    /// The text that the glyphs' clusters are ranges of.
    pub text: String,
    /// From left to right, whichever way the text reads.
    pub glyphs: Vec<Glyph>,
}

impl ShapedRun {
    pub fn width(&self) -> f32 {
        self.glyphs.iter().map(|glyph| glyph.advance).sum()
    }
}

impl ShapedLine {
    pub fn new(face: Face, text: &str) -> ShapedLine {
        let mut shaped = Vec::new();
        for run in runs(face, text) {
            shaped.push(ShapedRun {
                font: run.font,
                text: run.text.to_owned(),
                glyphs: run.font.shape(run.text, run.direction),
            });
        }
        ShapedLine { runs: shaped }
    }

    pub fn width(&self) -> f32 {
        self.runs.iter().map(ShapedRun::width).sum()
    }

    /// The characters that are drawn as boxes because no font has them, with any repeats.
    pub fn missing_characters(&self) -> Vec<char> {
        let mut missing = Vec::new();
        for run in &self.runs {
            for glyph in run.glyphs.iter().filter(|glyph| glyph.is_missing()) {
                let cluster = run.text[glyph.cluster.clone()].chars();
                missing.extend(cluster.filter(|&character| !run.font.has(character)));
            }
        }
        missing
    }

    /// The outlines of all its glyphs, from the left end of the baseline, with y pointing up.
    pub fn outline(&self) -> BezPath {
        let mut outline = BezPath::new();
        let mut pen = 0.0;
        for run in &self.runs {
            for glyph in &run.glyphs {
                let x = f64::from(pen + glyph.x_offset);
                let y = f64::from(glyph.y_offset);
                outline.extend(Affine::translate((x, y)) * run.font.outline(glyph.id));
                pen += glyph.advance;
            }
        }
        outline
    }
}

/// The [`ShapedLine::width`] of `text`. It is cached, as laying out pages measures each text often.
pub fn width(face: Face, text: &str) -> f32 {
    thread_local! {
        static WIDTHS: RefCell<[HashMap<String, f32>; Face::COUNT]> = RefCell::default();
    }

    WIDTHS.with_borrow_mut(|by_face| {
        let widths = &mut by_face[face as usize];
        if let Some(&width) = widths.get(text) {
            return width;
        }

        if widths.len() >= MAX_CACHED_WIDTHS {
            widths.clear();
        }
        let width = ShapedLine::new(face, text).width();
        widths.insert(text.to_owned(), width);
        width
    })
}
