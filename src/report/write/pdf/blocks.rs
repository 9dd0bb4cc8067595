//! Lays a document out as strips: its titles and paragraphs here, and its other blocks by way of
//! `facts`, `table` and `cards`.
//!
//! Throughout, `room` is the width of the page's text in points.

use super::strip::Strip;
use super::text_style::{SMALL_PRINT, TextStyle};
use super::{cards, facts, table};
use crate::report::document::{Block, Document, Section};
use crate::report::write::style::{ACCENT, INK, QUIET};
use crate::typeset::Face;

const KIND: TextStyle = TextStyle::new(Face::Bold, 8.0, ACCENT);
const TITLE: TextStyle = TextStyle::new(Face::Title, 21.0, INK);
/// For a title that would take more than [`MAX_LARGE_TITLE_LINES`] at the usual size.
const LONG_TITLE: TextStyle = TextStyle::new(Face::Title, 15.0, INK);
const SUBTITLE: TextStyle = TextStyle::new(Face::Regular, 9.5, QUIET);
const SECTION_TITLE: TextStyle = TextStyle::new(Face::Title, 12.0, INK);
const LEAD: TextStyle = TextStyle::new(Face::Regular, 9.2, INK);

const MAX_LARGE_TITLE_LINES: usize = 2;
const MAX_TITLE_LINES: usize = 5;
const MAX_SECTION_TITLE_LINES: usize = 4;
/// A longer paragraph goes on in another strip, so that no strip is higher than a page.
const MAX_LINES_PER_STRIP: usize = 30;

/// The strips of the whole document.
pub fn strips(document: &Document, room: f32) -> Vec<Strip<'_>> {
    let mut strips = vec![masthead(document, room)];
    for section in &document.sections {
        add_section(&mut strips, section, room);
    }
    strips
}

fn add_section<'a>(strips: &mut Vec<Strip<'a>>, section: &'a Section, room: f32) {
    let start = strips.len();
    let has_title = !section.title.is_empty();
    if has_title {
        strips.push(section_title(&section.title, room));
    }

    let mut follows_facts = false;
    for block in &section.blocks {
        // A note stays with what it explains, and a section's facts with what follows them.
        let stays_with_previous = matches!(block, Block::Note(_)) || (follows_facts && has_title);
        if let Some(previous) = strips.last_mut() {
            previous.keep_with_next |= stays_with_previous;
        }
        strips.extend(block_strips(block, room));
        follows_facts = matches!(block, Block::Facts(_));
    }

    if section.is_illustrated() {
        let height = strips[start..].iter().map(Strip::height_with_gap).sum();
        if let Some(first) = strips.get_mut(start) {
            first.keep_together = height;
        }
    }
}

fn block_strips(block: &Block, room: f32) -> Vec<Strip<'_>> {
    match block {
        Block::Lead(text) => lead(text, room),
        Block::Note(text) => note(text, room),
        Block::Facts(facts) => facts::strips(facts, room),
        Block::Table(table) => table::strips(table, room),
        Block::Gallery(gallery) => cards::gallery(gallery, room),
        Block::Panel(card) => vec![cards::panel(card, room)],
    }
}

/// The document's kind, title and subtitle, over a heavy rule.
fn masthead(document: &Document, room: f32) -> Strip<'static> {
    const SPACE_ABOVE_RULE: f32 = 8.0;
    let is_long = TITLE.wrap(&document.title, room).len() > MAX_LARGE_TITLE_LINES;
    let title_style = if is_long { LONG_TITLE } else { TITLE };
    let title = title_style.clip(&document.title, room, MAX_TITLE_LINES);
    let subtitle = SUBTITLE.clip(&document.subtitle, room, MAX_TITLE_LINES);

    let mut strip = Strip::default();
    let mut y = strip.add_line(document.kind.to_uppercase(), KIND, 0.0, 0.0);
    y = strip.add_lines(title, title_style, 0.0, y);
    y = strip.add_lines(subtitle, SUBTITLE, 0.0, y);
    strip.height = y + SPACE_ABOVE_RULE;
    strip.add_rule(strip.height, room, 1.4, ACCENT);
    strip
}

fn section_title(title: &str, room: f32) -> Strip<'_> {
    /// How much of the next strip's gap is taken back, so that a title sits close to its section.
    const OVERLAP: f32 = 4.0;
    let lines = SECTION_TITLE.clip(title, room, MAX_SECTION_TITLE_LINES);

    let mut strip = Strip::with_gap(18.0);
    strip.keep_with_next = true;
    strip.bookmark = Some(title);
    strip.height = strip.add_lines(lines, SECTION_TITLE, 0.0, 0.0) - OVERLAP;
    strip
}

/// A paragraph that is set apart on a tinted ground.
fn lead(text: &str, room: f32) -> Vec<Strip<'static>> {
    const LEFT_PADDING: f32 = 12.0;
    const RIGHT_PADDING: f32 = 10.0;
    const VERTICAL_PADDING: f32 = 7.0;
    let lines = LEAD.wrap(text, room - (LEFT_PADDING + RIGHT_PADDING));

    let mut strips = Vec::new();
    for lines in lines.chunks(MAX_LINES_PER_STRIP) {
        let mut strip = Strip::with_gap(9.0);
        let bottom = strip.add_lines(lines.to_vec(), LEAD, LEFT_PADDING, VERTICAL_PADDING);
        strip.height = bottom + VERTICAL_PADDING;
        strip.set_apart(room);
        strips.push(strip);
    }
    strips
}

/// A paragraph of small print.
fn note(text: &str, room: f32) -> Vec<Strip<'static>> {
    let mut strips = Vec::new();
    for lines in SMALL_PRINT.wrap(text, room).chunks(MAX_LINES_PER_STRIP) {
        let mut strip = Strip::with_gap(5.0);
        strip.height = strip.add_lines(lines.to_vec(), SMALL_PRINT, 0.0, 0.0);
        strips.push(strip);
    }
    strips
}
