//! Lays out facts: figures in large type, side by side, each under its label.

use super::strip::{Area, Strip};
use super::text_style::{SMALL_PRINT, TextStyle};
use crate::report::document::Fact;
use crate::report::write::style::{HAIRLINE, INK};
use crate::typeset::Face;

const VALUE: TextStyle = TextStyle::new(Face::Bold, 11.5, INK);
/// Between a fact and the divider on either side of it.
const PADDING: f32 = 7.0;
const DIVIDER_THICKNESS: f32 = 0.5;
/// The most that a fact is widened to fill its row.
const MAX_EXTRA_WIDTH: f32 = 60.0;
/// The most lines of a label, and of a value.
const MAX_LINES: usize = 4;

/// A strip for each row, with as many facts to a row as fit `room`.
pub fn strips(facts: &[Fact], room: f32) -> Vec<Strip<'static>> {
    let mut rows: Vec<Vec<&Fact>> = Vec::new();
    for fact in facts {
        match rows.last_mut() {
            Some(row) if row_width(row, room) + natural_width(fact, room) <= room => row.push(fact),
            _ => rows.push(vec![fact]),
        }
    }
    rows.iter().map(|row| row_strip(row, room)).collect()
}

/// The width of `fact` with its padding. A label wraps at a quarter of `room`, and a value at half.
fn natural_width(fact: &Fact, room: f32) -> f32 {
    let label = SMALL_PRINT.need(&fact.label).most.min(room / 4.0);
    let value = VALUE.need(&fact.quantity()).most;
    (value.max(label) + 2.0 * PADDING).min(room / 2.0)
}

fn row_width(row: &[&Fact], room: f32) -> f32 {
    row.iter().map(|fact| natural_width(fact, room)).sum()
}

fn row_strip(row: &[&Fact], room: f32) -> Strip<'static> {
    // The facts share equally the width that is left over.
    let left_over = room - row_width(row, room);
    let extra = (left_over / row.len() as f32).min(MAX_EXTRA_WIDTH);
    let mut widths = Vec::new();
    let mut labels = Vec::new();
    for fact in row {
        let width = natural_width(fact, room) + extra - 2.0 * PADDING;
        widths.push(width);
        labels.push(SMALL_PRINT.clip(&fact.label, width, MAX_LINES));
    }

    // All values start at one level, below the longest label.
    let label_lines = labels.iter().map(Vec::len).max().unwrap_or(0);
    let value_top = label_lines as f32 * SMALL_PRINT.leading();

    let mut strip = Strip::with_gap(11.0);
    let mut dividers = Vec::new();
    let mut x = 0.0;
    for ((fact, label), width) in row.iter().zip(labels).zip(widths) {
        let value = VALUE.clip(&fact.quantity(), width, MAX_LINES);
        strip.add_lines(label, SMALL_PRINT, x, 0.0);
        let bottom = strip.add_lines(value, VALUE, x, value_top);
        strip.height = strip.height.max(bottom);

        let divider = x + width + PADDING;
        dividers.push(divider);
        x = divider + PADDING;
    }

    // No divider follows the last fact.
    dividers.pop();
    for x in dividers {
        strip.add_fill(Area::new(x, 0.0, DIVIDER_THICKNESS, strip.height), HAIRLINE);
    }
    strip
}
