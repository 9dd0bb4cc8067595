//! Divides the screen by cutting strips off the sides of a rectangle.
//!
//! Each `cut_*` function shrinks its area and returns the strip that it took. A cut takes no more
//! than there is, so a layout holds at any size of terminal.

use ratatui::layout::{Margin, Rect};

/// The distance from a panel's outer edge to its contents.
pub const PANEL_MARGIN: Margin = Margin::new(2, 1);

/// A count as a number of terminal cells, saturating if it is too large.
pub fn cells(count: usize) -> u16 {
    u16::try_from(count).unwrap_or(u16::MAX)
}

/// The given percentage of `length`, rounded down.
pub fn percent_of(length: u16, percent: usize) -> u16 {
    cells(usize::from(length) * percent / 100)
}

pub fn cut_top(area: &mut Rect, rows: u16) -> Rect {
    let strip = Rect {
        height: rows.min(area.height),
        ..*area
    };
    area.y = strip.bottom();
    area.height -= strip.height;
    strip
}

pub fn cut_bottom(area: &mut Rect, rows: u16) -> Rect {
    let above = cut_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, above)
}

pub fn cut_left(area: &mut Rect, columns: u16) -> Rect {
    let strip = Rect {
        width: columns.min(area.width),
        ..*area
    };
    area.x = strip.right();
    area.width -= strip.width;
    strip
}

pub fn cut_right(area: &mut Rect, columns: u16) -> Rect {
    let left = cut_left(area, area.width.saturating_sub(columns));
    std::mem::replace(area, left)
}
