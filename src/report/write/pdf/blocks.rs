//! Sets a document's titles, paragraphs and pictures as strips.

use super::fonts::Type;
use super::strip::{Area, Item, Strip};
use super::table;
use crate::report::document::{Block, Card, Document, Fact, Gallery};
use crate::report::write::{ACCENT, HAIRLINE, INK, QUIET, TINT};
use crate::typeset::Face;

const KIND: Type = Type::new(Face::Bold, 8.0, ACCENT);
const TITLE: Type = Type::new(Face::Title, 21.0, INK);
const SUBTITLE: Type = Type::new(Face::Regular, 9.5, QUIET);
const SECTION: Type = Type::new(Face::Title, 12.0, INK);
const LEAD: Type = Type::new(Face::Regular, 9.2, INK);
const NOTE: Type = Type::new(Face::Regular, 7.3, QUIET);
const NAME: Type = Type::new(Face::Bold, 8.6, INK);
const VALUE: Type = Type::new(Face::Bold, 11.5, INK);

/// Between cards, and within their frames.
const GUTTER: f32 = 7.0;
const SWATCH: f32 = 9.0;
/// After so many lines of a caption, each further paragraph gets one.
const MOST_CAPTION_LINES: usize = 24;

/// The whole document, for pages whose text is `room` wide.
pub fn strips(document: &Document, room: f32) -> Vec<Strip<'_>> {
    let mut strips = vec![masthead(document, room)];
    for section in &document.sections {
        let start = strips.len();
        if !section.title.is_empty() {
            let mut strip = Strip {
                gap: 18.0,
                sticks: true,
                bookmark: Some(&section.title),
                ..Strip::default()
            };
            strip.height =
                strip.write(SECTION.clip(&section.title, room, 4), SECTION, 0.0, 0.0) - 4.0;
            strips.push(strip);
        }
        for (number, block) in section.blocks.iter().enumerate() {
            let follows_facts = matches!(section.blocks[..number], [.., Block::Facts(_)]);
            if let Some(last) = strips.last_mut() {
                last.sticks |=
                    matches!(block, Block::Note(_)) || (follows_facts && !section.title.is_empty());
            }
            match block {
                Block::Lead(text) => strips.extend(lead(text, room)),
                Block::Note(text) => strips.extend(note(text, room)),
                Block::Facts(all) => strips.extend(facts(all, room)),
                Block::Table(own) => strips.extend(table::strips(own, room)),
                Block::Gallery(own) => strips.extend(gallery(own, room)),
                Block::Panel(card) => strips.push(panel(card, room)),
            }
        }
        let whole = strips[start..]
            .iter()
            .map(|strip| strip.gap + strip.height)
            .sum();
        if let Some(first) = strips.get_mut(start).filter(|_| section.is_illustrated()) {
            first.wish = whole;
        }
    }
    strips
}

fn masthead<'a>(document: &Document, room: f32) -> Strip<'a> {
    let mut strip = Strip::default();
    let is_long = TITLE.wrap(&document.title, room).len() > 2;
    let title = if is_long {
        Type {
            size: 15.0,
            ..TITLE
        }
    } else {
        TITLE
    };
    let y = strip.write(vec![document.kind.to_uppercase()], KIND, 0.0, 0.0);
    let y = strip.write(title.clip(&document.title, room, 5), title, 0.0, y);
    strip.height = strip.write(SUBTITLE.clip(&document.subtitle, room, 5), SUBTITLE, 0.0, y) + 8.0;
    strip.rule(strip.height, room, 1.4, ACCENT);
    strip
}

/// Puts the strip's items on a tinted ground with a bar at the left.
fn set_apart(strip: &mut Strip, room: f32) {
    let ground = |width, colour| Item::Fill(Area::new(0.0, 0.0, width, strip.height), colour);
    strip
        .items
        .splice(..0, [ground(room, TINT), ground(2.2, ACCENT)]);
}

fn lead<'a>(text: &str, room: f32) -> Vec<Strip<'a>> {
    let strip = |lines: &[String]| {
        let mut strip = Strip {
            gap: 9.0,
            ..Strip::default()
        };
        strip.height = strip.write(lines.to_vec(), LEAD, 12.0, 7.0) + 7.0;
        set_apart(&mut strip, room);
        strip
    };
    LEAD.wrap(text, room - 22.0).chunks(30).map(strip).collect()
}

fn note<'a>(text: &str, room: f32) -> Vec<Strip<'a>> {
    let strip = |lines: &[String]| {
        let mut strip = Strip {
            gap: 5.0,
            ..Strip::default()
        };
        strip.height = strip.write(lines.to_vec(), NOTE, 0.0, 0.0);
        strip
    };
    NOTE.wrap(text, room).chunks(30).map(strip).collect()
}

/// As many to a row as fit, with what is left of the width shared among them.
fn facts<'a>(facts: &[Fact], room: f32) -> Vec<Strip<'a>> {
    let need = |fact: &Fact| {
        let label = NOTE.need(&fact.label).most.min(room / 4.0);
        (VALUE.need(&fact.quantity()).most.max(label) + 2.0 * GUTTER).min(room / 2.0)
    };
    let mut rows: Vec<Vec<&Fact>> = Vec::new();
    for fact in facts {
        match rows.last_mut() {
            Some(row) if row.iter().map(|own| need(own)).sum::<f32>() + need(fact) <= room => {
                row.push(fact)
            }
            _ => rows.push(vec![fact]),
        }
    }
    let strip = |row: Vec<&Fact>| {
        let spare =
            ((room - row.iter().map(|fact| need(fact)).sum::<f32>()) / row.len() as f32).min(60.0);
        let (mut strip, mut edges) = (
            Strip {
                gap: 11.0,
                ..Strip::default()
            },
            vec![-GUTTER],
        );
        let width = |fact: &Fact| need(fact) + spare - 2.0 * GUTTER;
        let label = |fact: &Fact| NOTE.clip(&fact.label, width(fact), 4);
        let y = row.iter().map(|fact| label(fact).len()).max().unwrap_or(0) as f32 * NOTE.leading();
        for fact in row {
            let (x, width) = (edges[edges.len() - 1] + GUTTER, width(fact));
            strip.write(label(fact), NOTE, x, 0.0);
            strip.height =
                strip
                    .height
                    .max(strip.write(VALUE.clip(&fact.quantity(), width, 4), VALUE, x, y));
            edges.push(x + width + GUTTER);
        }
        let dividers = edges[1..edges.len() - 1].iter();
        strip
            .items
            .extend(dividers.map(|&x| Item::Fill(Area::new(x, 0.0, 0.5, strip.height), HAIRLINE)));
        strip
    };
    rows.into_iter().map(strip).collect()
}

/// Sets the card's pictures in the middle of `room`.
fn pictures<'a>(strip: &mut Strip<'a>, card: &'a Card, scale: f32, room: Area) {
    let mut x = room.x + (room.width - card.art_size().0 * scale) / 2.0;
    for art in &card.art {
        let (width, height) = (art.size().0 * scale, art.size().1 * scale);
        strip.items.push(Item::Art(
            Area::new(x, room.y + (room.height - height) / 2.0, width, height),
            art,
        ));
        x += width;
    }
}

/// Sets the card's words and swatches from (`x`, `y`), and gives the level below them.
fn caption(strip: &mut Strip, card: &Card, text: Type, (x, mut y): (f32, f32), room: f32) -> f32 {
    let set = Type {
        colour: ACCENT,
        ..NAME
    };
    let badge = set.clip(&card.badge, room, 1);
    let taken = badge.first().map_or(0.0, |line| set.width(line) + 5.0);
    if taken > room / 2.0 && NAME.need(&card.title).most > room - taken {
        y = strip.write(NAME.clip(&card.title, room, 6), NAME, x, y);
        y = strip.write(badge, set, x, y);
    } else {
        strip.write(badge, set, x + room - taken + 5.0, y);
        y = strip.write(NAME.clip(&card.title, room - taken, 6), NAME, x, y);
    }
    let mut left = MOST_CAPTION_LINES;
    for line in &card.lines {
        let paragraph = text.clip(line, room, left.max(1));
        left = left.saturating_sub(paragraph.len());
        y = strip.write(paragraph, text, x, y + 1.5);
    }
    let mut at = room;
    for colours in &card.swatches {
        let side = SWATCH.min(room / colours.len() as f32);
        if at + side * colours.len() as f32 > room {
            (at, y) = (0.0, y + SWATCH + 3.0);
        }
        for &colour in colours {
            strip.swatch(x + at, y - SWATCH, side, colour);
            at += side;
        }
        at += 5.0;
    }
    y
}

fn gallery(gallery: &Gallery, room: f32) -> Vec<Strip<'_>> {
    let pitch = (room + GUTTER) / gallery.across as f32;
    let inner = pitch - 3.0 * GUTTER;
    let scale = |card| gallery.scale(card, inner);
    let mut strips = Vec::new();
    for cards in gallery.cards.chunks(gallery.across) {
        let mut strip = Strip {
            gap: if strips.is_empty() { 10.0 } else { GUTTER },
            ..Strip::default()
        };
        let high = cards
            .iter()
            .map(|card| card.art_size().1 * scale(card))
            .fold(0.0, f32::max);
        for (number, card) in cards.iter().enumerate() {
            let x = number as f32 * pitch + GUTTER;
            pictures(
                &mut strip,
                card,
                scale(card),
                Area::new(x, GUTTER, inner, high),
            );
            let bottom = caption(&mut strip, card, NOTE, (x, GUTTER + high + 3.0), inner);
            strip.height = strip.height.max(bottom + GUTTER - 1.0);
        }
        for (number, card) in cards.iter().enumerate() {
            let area = Area::new(number as f32 * pitch, 0.0, pitch - GUTTER, strip.height);
            strip.items.push(if card.featured {
                Item::Frame(area, ACCENT, 1.2)
            } else {
                Item::Frame(area, HAIRLINE, 0.6)
            });
        }
        strips.push(strip);
    }
    strips
}

fn panel(card: &Card, room: f32) -> Strip<'_> {
    let mut strip = Strip {
        gap: 10.0,
        ..Strip::default()
    };
    let scale = card.panel_scale();
    let (width, height) = card.art_size();
    let x = if card.art.is_empty() {
        12.0
    } else {
        24.0 + width * scale
    };

    let text = Type { size: 8.3, ..LEAD };
    let depth = caption(&mut Strip::default(), card, text, (x, 0.0), room - x - 10.0);
    strip.height = depth.max(height * scale) + 2.0 * GUTTER;
    let (top, room_for_art) = (
        (strip.height - depth) / 2.0,
        Area::new(12.0, 0.0, width * scale, strip.height),
    );
    pictures(&mut strip, card, scale, room_for_art);
    caption(&mut strip, card, text, (x, top), room - x - 10.0);
    set_apart(&mut strip, room);
    strip
}
