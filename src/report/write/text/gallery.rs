//! A gallery as lines of text, with its sketches drawn in braille.

use super::lines::{GAP, Lines, TextBox, side_by_side, wrap};
use crate::report::art::Art;
use crate::report::document::{Card, Gallery};
use crate::report::write::style::TEXT_WIDTH;

/// A braille character has this many dots across and down, which makes the dots about square.
const DOTS_ACROSS_CELL: f32 = 2.0;
const DOTS_DOWN_CELL: f32 = 4.0;

/// The lines of each row of cards: the sketches, and then the captions under them.
pub fn rows(gallery: &Gallery, width: usize) -> Vec<Lines> {
    let card_width = (width + GAP) / gallery.across - GAP;
    // The terminal's width stands for that of a page, so sketches take the same share of both.
    let dots_per_point = DOTS_ACROSS_CELL * width as f32 / TEXT_WIDTH;
    let card_points = DOTS_ACROSS_CELL * card_width as f32 / dots_per_point;

    let mut rows = Vec::new();
    for cards in gallery.rows() {
        let mut drawings = Vec::new();
        let mut captions = Vec::new();
        for card in cards {
            let dots_per_cm = gallery.scale(card, card_points) * dots_per_point;
            let drawing = draw_sketches(card, dots_per_cm);
            drawings.push(TextBox::left_aligned(drawing, card_width));
            captions.push(caption(card, card_width));
        }

        let mut lines = side_by_side(&drawings, GAP);
        lines.extend(side_by_side(&captions, GAP));
        rows.push(lines);
    }
    rows
}

/// The card's sketches side by side. Users' own pictures are left out.
fn draw_sketches(card: &Card, dots_per_cm: f32) -> Lines {
    let mut boxes = Vec::new();
    for art in &card.art {
        let Art::Sketch(sketch) = art else {
            continue;
        };
        let (width_cm, height_cm) = art.size();
        let columns = (width_cm * dots_per_cm / DOTS_ACROSS_CELL) as u16;
        let rows = (height_cm * dots_per_cm / DOTS_DOWN_CELL).ceil() as u16;

        let braille = sketch.braille(columns, rows).to_string();
        let lines = braille.lines().map(String::from).collect();
        boxes.push(TextBox::left_aligned(lines, usize::from(columns)));
    }
    side_by_side(&boxes, 0)
}

fn caption(card: &Card, width: usize) -> TextBox {
    let mut lines = wrap(&card.title, width);
    for text in card.caption() {
        lines.extend(wrap(text, width));
    }
    TextBox::left_aligned(lines, width)
}
