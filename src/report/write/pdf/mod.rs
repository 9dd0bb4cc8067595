//! A document as a PDF, with vector drawings, embedded fonts and text that can be selected.
//!
//! It is made in three steps. `blocks` lays the document out as strips that are as wide as the
//! page's text, `pages` fills pages with the strips, and `paint` draws them.

mod blocks;
mod cards;
mod facts;
mod pages;
mod paint;
mod strip;
mod table;
mod table_columns;
mod text_style;

use indexmap::IndexSet;
use krilla::destination::XyzDestination;
use krilla::geom::{Point, Size};
use krilla::metadata::Metadata;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;

use self::pages::Layout;
use self::paint::{EmbeddedFonts, Painter, cannot_write};
use self::strip::{Item, Strip};
use self::text_style::TextStyle;
use super::style::{HAIRLINE, Paper, QUIET, Style, TEXT_WIDTH};
use crate::catalog::Mistake;
use crate::printable;
use crate::report::art::Art;
use crate::report::document::Document;
use crate::typeset::{Face, ShapedLine};

/// The margin at the sides and the top. This and all other lengths are in points.
const MARGIN: f32 = 42.0;
/// The margin at the bottom, which holds the footer.
const BOTTOM_MARGIN: f32 = 50.0;
/// From the bottom of the page's text to the rule over the footer.
const FOOTER_GAP: f32 = 12.0;
/// The room that the title in the footer leaves for the page number.
const PAGE_NUMBER_WIDTH: f32 = 80.0;
const FOOTER: TextStyle = TextStyle::new(Face::Regular, 7.0, QUIET);
/// How far above a section's title its bookmark leads.
const BOOKMARK_HEADROOM: f32 = 10.0;

/// The bytes of `document` as a PDF file.
pub fn write(document: &Document, style: Style) -> Result<Vec<u8>, Mistake> {
    let paper = paper_size(style.paper).ok_or_else(|| cannot_write("no paper"))?;
    let text_width = paper.width() - 2.0 * MARGIN;
    let text_height = paper.height() - MARGIN - BOTTOM_MARGIN;
    let footer_top = paper.height() - BOTTOM_MARGIN + FOOTER_GAP;
    let layout = pages::lay_out(document, text_width, text_height);
    let title = format!("{}: {}", document.kind, document.title);
    let title = printable::line(&title).into_owned();

    let mut pdf = krilla::Document::new();
    let mut fonts = EmbeddedFonts::default();
    for (index, page) in layout.pages.iter().enumerate() {
        let mut pdf_page = pdf.start_page_with(PageSettings::new(paper));
        let mut painter = Painter::new(pdf_page.surface(), &mut fonts, style);
        for placed in &page.strips {
            let corner = Point::from_xy(MARGIN, MARGIN + placed.top * layout.scale);
            painter.paint_strip(&placed.strip, corner, layout.scale)?;
        }

        let page_number = format!("Page {} of {}", index + 1, layout.pages.len());
        let footer = footer(&title, page_number, text_width);
        painter.paint_strip(&footer, Point::from_xy(MARGIN, footer_top), 1.0)?;
    }

    pdf.set_outline(bookmarks(&layout));
    pdf.set_metadata(Metadata::new().title(title).creator("Croquis".to_owned()));
    pdf.finish()
        .map_err(|error| cannot_write(format_args!("{error:?}")))
}

/// The characters of `document` that no font on this machine has, each once.
pub fn missing_characters(document: &Document) -> Vec<char> {
    let strips = blocks::strips(document, TEXT_WIDTH);
    let mut missing = IndexSet::new();
    for item in strips.iter().flat_map(|strip| &strip.items) {
        match item {
            Item::Text { text, style, .. } => {
                missing.extend(ShapedLine::new(style.face, text).missing_characters());
            }
            Item::Art(_, Art::Sketch(sketch)) => missing.extend(sketch.missing_characters()),
            _ => {}
        }
    }
    missing.into_iter().collect()
}

fn paper_size(paper: Paper) -> Option<Size> {
    match paper {
        Paper::A4 => Size::from_wh(595.276, 841.89),
        Paper::Letter => Size::from_wh(612.0, 792.0),
    }
}

/// A rule, with the document's title below it at the left and the page number at the right.
fn footer(title: &str, page_number: String, room: f32) -> Strip<'static> {
    const TEXT_TOP: f32 = 4.0;
    let title = FOOTER.clip(title, room - PAGE_NUMBER_WIDTH, 1);
    let number_left = room - FOOTER.width(&page_number);

    let mut strip = Strip::default();
    strip.add_rule(0.0, room, 0.4, HAIRLINE);
    strip.add_lines(title, FOOTER, 0.0, TEXT_TOP);
    strip.add_line(page_number, FOOTER, number_left, TEXT_TOP);
    strip
}

/// A bookmark for each section that has a title.
fn bookmarks(layout: &Layout) -> Outline {
    let mut outline = Outline::new();
    for (index, page) in layout.pages.iter().enumerate() {
        for placed in &page.strips {
            let Some(title) = placed.strip.bookmark else {
                continue;
            };
            let top = MARGIN + placed.top * layout.scale;
            let target = XyzDestination::new(index, Point::from_xy(0.0, top - BOOKMARK_HEADROOM));
            let title = printable::line(title).into_owned();
            outline.push_child(OutlineNode::new(title, target));
        }
    }
    outline
}
