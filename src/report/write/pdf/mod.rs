//! A document as a PDF, with vector drawings, embedded fonts and text that can be selected.
//!
//! `blocks` and `table` set the document as strips, `pages` fills pages with them, and this module
//! paints the pages.

mod blocks;
mod fonts;
mod pages;
mod strip;
mod table;

use indexmap::IndexSet;
use krilla::destination::XyzDestination;
use krilla::geom::{PathBuilder, Point, Rect, Size, Transform};
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;
use krilla::paint::{Fill, Paint, Stroke};
use krilla::surface::Surface;
use krilla::text::{GlyphId, KrillaGlyph};
use krilla_svg::{SurfaceExt, SvgSettings};
use resvg::usvg;

use self::fonts::Type;
use self::strip::{Area, Item, Strip};
use super::{HAIRLINE, Paper, QUIET, Style};
use crate::catalog::{Mistake, Rgb};
use crate::printable;
use crate::report::Document;
use crate::report::art::{self, Art};
use crate::typeset::{Face, ShapedLine};

/// At the sides and the top, in points.
const MARGIN: f32 = 42.0;
const FOOT: f32 = 50.0;
const FOOTER: Type = Type::new(Face::Regular, 7.0, QUIET);
/// Users' pictures get about 290 pixels to the inch.
const PIXELS_PER_POINT: f32 = 4.0;

impl Paper {
    fn points(self) -> (f32, f32) {
        match self {
            Paper::A4 => (595.276, 841.89),
            Paper::Letter => (612.0, 792.0),
        }
    }
}

fn failed(cause: impl std::fmt::Display) -> Mistake {
    Mistake::new(format!("cannot write the PDF: {cause}"))
}

pub fn write(document: &Document, style: Style) -> Result<Vec<u8>, Mistake> {
    let (width, height) = style.paper.points();
    let room = width - 2.0 * MARGIN;
    let setting = pages::set(document, room, height - MARGIN - FOOT);
    let title = printable::line(&format!("{}: {}", document.kind, document.title)).into_owned();
    let (mut pdf, mut outline) = (krilla::Document::new(), Outline::new());
    for (number, own) in setting.pages.iter().enumerate() {
        let mut page = pdf.start_page_with(
            PageSettings::from_wh(width, height).ok_or_else(|| failed("no paper"))?,
        );
        let mut painter = Painter {
            surface: page.surface(),
            style,
        };
        for (top, strip) in &own.strips {
            let top = MARGIN + top * setting.scale;
            painter.strip(strip, top, setting.scale)?;
            if let Some(title) = strip.bookmark {
                let place = XyzDestination::new(number, Point::from_xy(0.0, top - 10.0));
                outline.push_child(OutlineNode::new(printable::line(title).into_owned(), place));
            }
        }
        let footer = footer(
            &title,
            &format!("Page {} of {}", number + 1, setting.pages.len()),
            room,
        );
        painter.strip(&footer, height - FOOT + 12.0, 1.0)?;
    }
    pdf.set_outline(outline);
    pdf.set_metadata(Metadata::new().title(title).creator("Croquis".to_owned()));
    pdf.finish()
        .map_err(|error| failed(format_args!("{error:?}")))
}

/// The letters of `document` that no font has.
pub fn missing_letters(document: &Document) -> String {
    let mut missing = IndexSet::new();
    for item in blocks::strips(document, super::MEASURE)
        .iter()
        .flat_map(|strip| &strip.items)
    {
        match item {
            Item::Text { text, set, .. } => {
                missing.extend(ShapedLine::new(set.face, text).missing_characters());
            }
            Item::Art(_, Art::Sketch(sketch)) => missing.extend(sketch.missing_characters()),
            _ => {}
        }
    }
    missing.into_iter().collect()
}

fn footer<'a>(title: &str, page: &str, room: f32) -> Strip<'a> {
    let mut strip = Strip::default();
    strip.rule(0.0, room, 0.4, HAIRLINE);
    strip.write(FOOTER.clip(title, room - 80.0, 1), FOOTER, 0.0, 4.0);
    strip.write(
        vec![page.to_owned()],
        FOOTER,
        room - FOOTER.width(page),
        4.0,
    );
    strip
}

struct Painter<'a> {
    surface: Surface<'a>,
    style: Style,
}

impl Painter<'_> {
    fn strip(&mut self, strip: &Strip, top: f32, scale: f32) -> Result<(), Mistake> {
        self.surface
            .push_transform(&Transform::from_row(scale, 0.0, 0.0, scale, MARGIN, top));
        let painted = strip.items.iter().try_for_each(|item| self.item(item));
        self.surface.pop();
        painted
    }

    fn paint(&self, colour: Rgb) -> Paint {
        let Rgb(red, green, blue) = self.style.ink(colour);
        krilla::color::rgb::Color::new(red, green, blue).into()
    }

    fn use_pens(&mut self, fill: Option<Rgb>, stroke: Option<(Rgb, f32)>) {
        self.surface.set_fill(fill.map(|colour| Fill {
            paint: self.paint(colour),
            ..Fill::default()
        }));
        let stroke = stroke.map(|(colour, width)| Stroke {
            paint: self.paint(colour),
            width,
            ..Stroke::default()
        });
        self.surface.set_stroke(stroke);
    }

    fn item(&mut self, item: &Item) -> Result<(), Mistake> {
        match item {
            Item::Text { x, y, text, set } => {
                self.use_pens(Some(set.colour), None);
                let start = Point::from_xy(*x, y + set.size);
                self.line(&ShapedLine::new(set.face, text), start, set.size)?;
            }
            Item::Fill(area, colour) => {
                self.use_pens(Some(*colour), None);
                self.rectangle(*area);
            }
            Item::Frame(area, colour, thickness) => {
                self.use_pens(None, Some((*colour, *thickness)));
                self.rectangle(*area);
            }
            Item::Art(area, art) => {
                self.surface
                    .push_transform(&Transform::from_translate(area.x, area.y));
                let painted =
                    Size::from_wh(area.width, area.height).map(|size| self.art(art, size));
                self.surface.pop();
                painted.transpose()?;
            }
        }
        Ok(())
    }

    fn line(&mut self, line: &ShapedLine, mut pen: Point, size: f32) -> Result<(), Mistake> {
        for run in &line.runs {
            let font = krilla::text::Font::new(run.font.file.into(), run.font.index)
                .ok_or_else(|| failed("a font is damaged"))?;
            let glyphs: Vec<_> = run
                .glyphs
                .iter()
                .map(|glyph| KrillaGlyph {
                    glyph_id: GlyphId::new(glyph.id),
                    text_range: glyph.cluster.clone(),
                    x_advance: glyph.advance,
                    x_offset: glyph.x_offset,
                    y_offset: glyph.y_offset,
                    y_advance: 0.0,
                    location: None,
                })
                .collect();
            self.surface
                .draw_glyphs(pen, &glyphs, font, &run.text, size, false);
            pen.x += run.width() * size;
        }
        Ok(())
    }

    fn rectangle(
        &mut self,
        Area {
            x,
            y,
            width,
            height,
        }: Area,
    ) {
        let mut path = PathBuilder::new();
        if let Some(rect) = Rect::from_xywh(x, y, width, height).filter(|_| width > 0.0) {
            path.push_rect(rect);
        }
        if let Some(path) = path.finish() {
            self.surface.draw_path(&path);
        }
    }

    fn art(&mut self, art: &Art, size: Size) -> Result<(), Mistake> {
        match art {
            Art::Sketch(sketch) => {
                // With no fonts in the options, the labels are left out of the tree.
                let options = usvg::Options::default();
                let tree = usvg::Tree::from_str(&art::svg(sketch, self.style.mono), &options)
                    .map_err(failed)?;
                // Some viewers widen a thin line to a whole pixel when it is exactly upright, which
                // makes a centre fold look like a slit. This turn is too slight to see.
                self.surface.push_transform(&Transform::from_rotate(0.005));
                self.surface.draw_svg(&tree, size, SvgSettings::default());
                self.surface.pop();
                let scale = size.width() / art.size().0;
                for label in sketch.shaped_labels() {
                    let start =
                        Point::from_xy(label.start.x as f32 * scale, label.start.y as f32 * scale);
                    self.use_pens(Some(label.colour), None);
                    self.line(&label.line, start, label.size as f32 * scale)?;
                }
            }
            Art::Picture(_) => {
                let file = art.png(
                    PIXELS_PER_POINT * size.width() / art.size().0,
                    self.style.mono,
                )?;
                self.surface.draw_image(
                    krilla::image::Image::from_png(file.into(), true).map_err(failed)?,
                    size,
                );
            }
        }
        Ok(())
    }
}
