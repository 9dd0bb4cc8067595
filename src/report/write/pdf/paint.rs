//! Draws strips on a page of the PDF.

use std::fmt::Display;

use krilla::geom::{PathBuilder, Point, Rect, Size, Transform};
use krilla::image::Image;
use krilla::paint::{Fill, Paint, Stroke};
use krilla::surface::Surface;
use krilla::text::{GlyphId, KrillaGlyph};
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::usvg;

use super::strip::{Area, Item, Strip};
use crate::catalog::{Mistake, Rgb};
use crate::report::art::{self, Art};
use crate::report::write::style::Style;
use crate::sketch::Sketch;
use crate::typeset::{Font, Glyph, ShapedLine};

/// The resolution of users' pictures, which is about 290 pixels to the inch.
const PIXELS_PER_POINT: f32 = 4.0;
/// How far a sketch is turned, which is too little to see. Some viewers widen a thin line to a whole
/// pixel when it is exactly upright, and that makes a centre fold look like a slit.
const SKETCH_TILT_DEGREES: f32 = 0.005;

/// The error for a PDF that fails because of `cause`.
pub fn cannot_write(cause: impl Display) -> Mistake {
    Mistake::new(format!("cannot write the PDF: {cause}"))
}

/// The fonts that a document has used so far, each with the form in which krilla embeds it.
#[derive(Default)]
pub struct EmbeddedFonts(Vec<(&'static Font, krilla::text::Font)>);

impl EmbeddedFonts {
    fn embed(&mut self, font: &'static Font) -> Result<krilla::text::Font, Mistake> {
        let known = self.0.iter().find(|(used, _)| std::ptr::eq(*used, font));
        if let Some((_, embedded)) = known {
            return Ok(embedded.clone());
        }

        let embedded = krilla::text::Font::new(font.file.into(), font.index)
            .ok_or_else(|| cannot_write("a font is damaged"))?;
        self.0.push((font, embedded.clone()));
        Ok(embedded)
    }
}

/// Draws on one page.
///
/// krilla requires every transform that is pushed to be popped, so the methods here pop theirs
/// before they return an error.
pub struct Painter<'a> {
    surface: Surface<'a>,
    fonts: &'a mut EmbeddedFonts,
    style: Style,
}

impl<'a> Painter<'a> {
    pub fn new(surface: Surface<'a>, fonts: &'a mut EmbeddedFonts, style: Style) -> Painter<'a> {
        Painter {
            surface,
            fonts,
            style,
        }
    }

    /// Draws `strip` at `scale` times its size, with its top left corner at `corner`.
    pub fn paint_strip(&mut self, strip: &Strip, corner: Point, scale: f32) -> Result<(), Mistake> {
        let placement = Transform::from_row(scale, 0.0, 0.0, scale, corner.x, corner.y);
        self.surface.push_transform(&placement);
        let painted = strip
            .items
            .iter()
            .try_for_each(|item| self.paint_item(item));
        self.surface.pop();
        painted
    }

    fn paint_item(&mut self, item: &Item) -> Result<(), Mistake> {
        match item {
            Item::Text { x, y, text, style } => {
                let start = Point::from_xy(*x, y + style.size);
                self.use_fill(style.colour);
                self.paint_line(&ShapedLine::new(style.face, text), start, style.size)?;
            }
            Item::Fill(area, colour) => {
                self.use_fill(*colour);
                self.paint_rectangle(*area);
            }
            Item::Frame {
                area,
                colour,
                thickness,
            } => {
                self.use_stroke(*colour, *thickness);
                self.paint_rectangle(*area);
            }
            Item::Art(area, art) => self.paint_art(art, *area)?,
        }
        Ok(())
    }

    /// Makes what is drawn next filled, with no outline.
    fn use_fill(&mut self, colour: Rgb) {
        self.surface.set_fill(Some(Fill {
            paint: self.ink(colour),
            ..Fill::default()
        }));
        self.surface.set_stroke(None);
    }

    /// Makes what is drawn next outlined, with no fill.
    fn use_stroke(&mut self, colour: Rgb, width: f32) {
        self.surface.set_fill(None);
        self.surface.set_stroke(Some(Stroke {
            paint: self.ink(colour),
            width,
            ..Stroke::default()
        }));
    }

    /// `colour`, or its grey if the document is in black and white.
    fn ink(&self, colour: Rgb) -> Paint {
        let Rgb(red, green, blue) = self.style.ink(colour);
        krilla::color::rgb::Color::new(red, green, blue).into()
    }

    /// Draws `line` as text that can be selected. `start` is the left end of its baseline.
    fn paint_line(&mut self, line: &ShapedLine, start: Point, size: f32) -> Result<(), Mistake> {
        let as_outlines = false;
        let mut pen = start;
        for run in &line.runs {
            let font = self.fonts.embed(run.font)?;
            let glyphs: Vec<_> = run.glyphs.iter().map(krilla_glyph).collect();
            self.surface
                .draw_glyphs(pen, &glyphs, font, &run.text, size, as_outlines);
            pen.x += run.width() * size;
        }
        Ok(())
    }

    fn paint_rectangle(&mut self, area: Area) {
        if area.width <= 0.0 {
            return;
        }
        let Some(rect) = Rect::from_xywh(area.x, area.y, area.width, area.height) else {
            return;
        };

        let mut builder = PathBuilder::new();
        builder.push_rect(rect);
        if let Some(path) = builder.finish() {
            self.surface.draw_path(&path);
        }
    }

    fn paint_art(&mut self, art: &Art, area: Area) -> Result<(), Mistake> {
        let Some(size) = Size::from_wh(area.width, area.height) else {
            return Ok(());
        };

        let to_corner = Transform::from_translate(area.x, area.y);
        self.surface.push_transform(&to_corner);
        let painted = match art {
            Art::Sketch(sketch) => self.paint_sketch(sketch, size),
            Art::Picture(_) => self.paint_pixels(art, size),
        };
        self.surface.pop();
        painted
    }

    fn paint_sketch(&mut self, sketch: &Sketch, size: Size) -> Result<(), Mistake> {
        // usvg is given no fonts, so it leaves the labels out, and they are set like all other text.
        let svg = art::svg(sketch, self.style.mono);
        let tree = usvg::Tree::from_str(&svg, &usvg::Options::default()).map_err(cannot_write)?;
        let tilt = Transform::from_rotate(SKETCH_TILT_DEGREES);
        self.surface.push_transform(&tilt);
        self.surface.draw_svg(&tree, size, SvgSettings::default());
        self.surface.pop();

        let (width_cm, _) = sketch.size();
        let points_per_cm = size.width() / width_cm as f32;
        for label in sketch.shaped_labels() {
            let x = label.start.x as f32 * points_per_cm;
            let y = label.start.y as f32 * points_per_cm;
            let type_size = label.size as f32 * points_per_cm;
            self.use_fill(label.colour);
            self.paint_line(&label.line, Point::from_xy(x, y), type_size)?;
        }
        Ok(())
    }

    fn paint_pixels(&mut self, art: &Art, size: Size) -> Result<(), Mistake> {
        let (width_cm, _) = art.size();
        let pixels_per_cm = PIXELS_PER_POINT * size.width() / width_cm;
        let file = art.png(pixels_per_cm, self.style.mono)?;

        let interpolate = true;
        let image = Image::from_png(file.into(), interpolate).map_err(cannot_write)?;
        self.surface.draw_image(image, size);
        Ok(())
    }
}

fn krilla_glyph(glyph: &Glyph) -> KrillaGlyph {
    KrillaGlyph {
        glyph_id: GlyphId::new(glyph.id),
        text_range: glyph.cluster.clone(),
        x_advance: glyph.advance,
        x_offset: glyph.x_offset,
        y_offset: glyph.y_offset,
        y_advance: 0.0,
        location: None,
    }
}
