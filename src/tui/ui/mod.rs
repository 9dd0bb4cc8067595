//! The drawing kit. Screens draw through a [`Ui`], which clips, defuses users' text, and notes
//! what a click on each spot would mean.

pub mod entry;
pub mod gallery;
pub mod list;
pub mod prose;
pub mod theme;

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use self::gallery::Gallery;
use self::list::{Cursor, Scroll};
use self::prose::Prose;
use self::theme::{ACCENT, HEADING, MUTED, SELECTED, STRONG};
use super::action::{Action, Pane};
use crate::catalog::Amount;
pub use crate::design::quality::capitalised;
use crate::printable;

/// What is under the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Action(Action),
    Pane(Pane),
    /// A row, card or point of whatever has the focus there.
    Item(usize),
    Kind(crate::catalog::Kind),
    /// A dialog's own surface.
    Dialog,
}

pub struct Ui<'a> {
    pub buffer: &'a mut Buffer,
    pub gallery: &'a mut Gallery,
    /// Later ones lie over earlier ones.
    pub hits: Vec<(Rect, Hit)>,
    pub cursor: Option<Position>,
    /// Whether a dialog will be drawn over what is being drawn.
    pub is_covered: bool,
    /// The frame of the spinner to show by anything that is running.
    pub spinner: &'static str,
}

/// A count of cells.
pub fn cells(count: usize) -> u16 {
    u16::try_from(count).unwrap_or(u16::MAX)
}

/// Cuts so many rows off the top of `area`, or as many as it has.
pub fn cut_top(area: &mut Rect, rows: u16) -> Rect {
    let cut = Rect {
        height: rows.min(area.height),
        ..*area
    };
    *area = Rect {
        y: cut.bottom(),
        height: area.height - cut.height,
        ..*area
    };
    cut
}

pub fn cut_bottom(area: &mut Rect, rows: u16) -> Rect {
    let rest = cut_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, rest)
}

pub fn cut_left(area: &mut Rect, columns: u16) -> Rect {
    let cut = Rect {
        width: columns.min(area.width),
        ..*area
    };
    *area = Rect {
        x: cut.right(),
        width: area.width - cut.width,
        ..*area
    };
    cut
}

pub fn cut_right(area: &mut Rect, columns: u16) -> Rect {
    let rest = cut_left(area, area.width.saturating_sub(columns));
    std::mem::replace(area, rest)
}

/// So many percent of `length`.
pub fn share(length: u16, percent: usize) -> u16 {
    cells(usize::from(length) * percent / 100)
}

/// An amount to the nearest hundredth, which is as much as a glance can use.
pub fn rounded(amount: Amount) -> String {
    let hundredth = Amount::from_millionths(10_000);
    let near = (amount + Amount::from_millionths(5_000)).floor_to(hundredth);
    if near.whole().is_some() {
        near.to_string()
    } else {
        format!("{near:.2}")
    }
}

/// A bar of `width` cells, filled to `part` of its length.
pub fn bar(part: f64, width: u16, style: Style) -> Line<'static> {
    let width = usize::from(width);
    let halves = (part.clamp(0.0, 1.0) * 2.0 * width as f64).round() as usize;
    let filled = format!("{}{}", "━".repeat(halves / 2), "╸".repeat(halves % 2));
    let rest = "┈".repeat(width - halves.div_ceil(2));
    Line::from(vec![Span::styled(filled, style), Span::styled(rest, MUTED)])
}

impl Ui<'_> {
    /// Writes `line` on the first row of `area`, ending in … if it is too long.
    pub fn put<'a>(&mut self, area: Rect, line: impl Into<Line<'a>>) {
        let (area, line) = (area.intersection(self.buffer.area), line.into());
        if area.is_empty() {
            return;
        }
        let overflows = line.width() > usize::from(area.width);
        let (mut x, end) = (area.x, area.right() - u16::from(overflows));
        for span in &line.spans {
            let (text, style) = (printable::line(&span.content), line.style.patch(span.style));
            let room = usize::from(end - x);
            x = self.buffer.set_stringn(x, area.y, text, room, style).0;
            if overflows && span.width() > room {
                self.buffer.set_stringn(x, area.y, "…", 1, style);
                break;
            }
        }
    }

    pub fn put_right<'a>(&mut self, mut area: Rect, line: impl Into<Line<'a>>) {
        let line = line.into();
        self.put(cut_right(&mut area, cells(line.width())), line);
    }

    pub fn put_centred<'a>(&mut self, mut area: Rect, line: impl Into<Line<'a>>) {
        let line = line.into();
        let margin = area.width.saturating_sub(cells(line.width())) / 2;
        cut_left(&mut area, margin);
        self.put(area, line);
    }

    /// `left`, and flush right `right`, which has first call on the room.
    pub fn spread<'a>(
        &mut self,
        area: Rect,
        left: impl Into<Line<'a>>,
        right: impl Into<Line<'a>>,
    ) {
        let (mut area, right) = (area, right.into());
        let room = cells(right.width() + usize::from(right.width() > 0));
        self.put_right(cut_right(&mut area, room), right);
        self.put(area, left);
    }

    /// Draws a titled box, and gives the room inside it.
    pub fn panel<'a>(&mut self, area: Rect, title: impl Into<Line<'a>>, has_focus: bool) -> Rect {
        let (border, heading) = if has_focus {
            (ACCENT, HEADING)
        } else {
            (MUTED, STRONG)
        };
        let block = Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(border);
        block.render(area, self.buffer);
        let mut title = title.into();
        title.style = Style::reset().patch(heading);
        if title.width() > 0 {
            title.spans.insert(0, Span::raw(" "));
            title.spans.push(Span::raw(" "));
            self.put(area.inner(Margin::new(1, 0)), title);
        }
        area.inner(Margin::new(2, 1))
    }

    /// Writes on the right of a panel's lower border.
    pub fn note(&mut self, mut area: Rect, text: &str, style: Style) {
        if !text.is_empty() && area.height > 1 {
            let border = cut_bottom(&mut area, 1).inner(Margin::new(1, 0));
            self.put_right(
                border,
                Span::styled(format!(" {text} "), Style::reset().patch(style)),
            );
        }
    }

    /// Clears a box of at most this size in the middle of `area`, and gives the room inside it.
    pub fn popup(&mut self, area: Rect, title: &str, width: u16, height: u16) -> Rect {
        // A sliver of the screen at each side would only be noise.
        let width = if width.saturating_add(12) > area.width {
            area.width
        } else {
            width
        };
        let height = height.min(area.height);
        let (x, y) = (
            area.x + (area.width - width) / 2,
            area.y + (area.height - height) / 3,
        );
        let area = Rect {
            x,
            y,
            width,
            height,
        };
        self.clear(area);
        self.hits.push((area, Hit::Dialog));
        self.panel(area, title, true)
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
        // Half of a wide character to the left would hide the first column.
        for y in (area.top()..area.bottom()).filter(|_| area.x > 0) {
            if let Some(cell) = self.buffer.cell_mut((area.x - 1, y))
                && Span::raw(cell.symbol()).width() > 1
            {
                cell.reset();
            }
        }
    }

    /// As much of `prose` as fits, and whether that was all of it.
    pub fn prose(&mut self, area: Rect, prose: &Prose) -> bool {
        let mut lines = prose.lines(area.width).peekable();
        for row in area.rows() {
            let Some(mut line) = lines.next() else { break };
            if row.bottom() == area.bottom() && lines.peek().is_some() {
                let gap = if line.width() == 0 { "" } else { " " };
                line.push_span(Span::styled(format!("{gap}…"), theme::MUTED));
            }
            self.put(row, line);
        }
        lines.next().is_none()
    }

    /// A short text in the middle of an otherwise empty `area`.
    pub fn notice(&mut self, mut area: Rect, text: &str, style: Style) {
        let lines: Vec<_> = Prose::of(text, style).lines(area.width.min(60)).collect();
        let margin = area.height.saturating_sub(cells(lines.len())) / 2;
        cut_top(&mut area, margin);
        area.rows()
            .zip(lines)
            .for_each(|(row, line)| self.put_centred(row, line));
    }

    /// Draws the rows in view through `draw`, inside a panel.
    pub fn list(
        &mut self,
        area: Rect,
        (cursor, count): (&Cursor, usize),
        has_focus: bool,
        mut draw: impl FnMut(&mut Self, Rect, usize),
    ) {
        let window = cursor.window(count, area.height.into());
        for (row, index) in area.rows().zip(window.clone()) {
            draw(self, row, index);
            let padded = row.outer(Margin::new(1, 0));
            self.hits.push((padded, Hit::Item(index)));
            if has_focus && index == cursor.at {
                self.select(padded);
            }
        }
        self.scrollbar(area, window, count);
    }

    /// Marks `area` as the one under the cursor. Swatches keep their colours.
    pub fn select(&mut self, area: Rect) {
        for spot in area.positions() {
            if let Some(cell) = self
                .buffer
                .cell_mut(spot)
                .filter(|cell| cell.symbol() != "█")
            {
                cell.set_style(SELECTED);
            }
        }
    }

    /// The rows of a long text that are in view, each with its place.
    pub fn scrolled(&mut self, area: Rect, scroll: &Scroll, count: usize) -> Vec<(Rect, usize)> {
        let window = scroll.window(count, area.height.into());
        self.scrollbar(area, window.clone(), count);
        area.rows().zip(window).collect()
    }

    /// On the border of the panel whose inside is `area`.
    pub fn scrollbar(&mut self, area: Rect, window: Range<usize>, count: usize) {
        let height = usize::from(area.height);
        if window.len() < count && height > 0 {
            let length = (height * window.len() / count).max(1);
            let start = ((height - length) * window.start).div_ceil(count - window.len());
            for row in area.rows().skip(start).take(length) {
                if let Some(cell) = self.buffer.cell_mut((area.right() + 1, row.y)) {
                    cell.set_symbol("┃");
                }
            }
        }
    }
}
