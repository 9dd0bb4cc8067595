//! Draws text, panels, lists and sketches into one frame.

use std::hash::Hash;
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect, Size};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use ratatui_image::Image;
use ratatui_image::protocol::Protocol;

use super::layout::{PANEL_MARGIN, cells, cut_bottom, cut_left, cut_right, cut_top};
use super::list::{Cursor, Scroll};
use super::prose::Prose;
use super::sketch_cache::{Art, SketchCache};
use super::theme::{self, ACCENT, HEADING, MUTED, SELECTED, STRONG};
use crate::catalog::Kind;
use crate::printable::{self, capitalised};
use crate::sketch::Braille;
use crate::tui::action::{Action, Pane};

/// A popup that would leave fewer columns than this beside it takes the whole width, since a
/// sliver of the screen at each side would only distract.
const MIN_COLUMNS_BESIDE_POPUP: u16 = 12;
const MAX_NOTICE_WIDTH: u16 = 60;

/// What is under the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    /// A tab or a hint, which does what its key does.
    Action(Action),
    Pane(Pane),
    /// The row, card or point with this index.
    Item(usize),
    /// A kind of record on the catalog screen.
    Kind(Kind),
    /// The background of a dialog. A click there must not close it, as a click outside does.
    Dialog,
}

/// A frame that is being drawn.
pub struct Ui<'a> {
    pub buffer: &'a mut Buffer,
    pub sketch_cache: &'a mut SketchCache,
    /// What a click on each area means. Later areas lie over earlier ones.
    pub hits: Vec<(Rect, Hit)>,
    /// Where the terminal's cursor goes, if text is being typed.
    pub cursor: Option<Position>,
    /// Whether a dialog will be drawn over what is being drawn.
    pub is_covered: bool,
    /// The spinner's current symbol, to show beside anything that is running.
    pub spinner: &'static str,
}

/// Text.
impl Ui<'_> {
    /// Writes `line` on the first row of `area`, ending in … if it is too long.
    pub fn put<'a>(&mut self, area: Rect, line: impl Into<Line<'a>>) {
        let area = area.intersection(self.buffer.area);
        if area.is_empty() {
            return;
        }

        // A line that overflows leaves the last cell for the ellipsis.
        let line = line.into();
        let overflows = line.width() > usize::from(area.width);
        let end = if overflows {
            area.right() - 1
        } else {
            area.right()
        };

        let mut x = area.x;
        for span in &line.spans {
            let text = printable::line(&span.content);
            let style = line.style.patch(span.style);
            let room = usize::from(end - x);
            (x, _) = self.buffer.set_stringn(x, area.y, text, room, style);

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

    /// Writes a text at each end of a row. If they do not both fit, `left` is shortened.
    pub fn put_at_both_ends<'a>(
        &mut self,
        mut area: Rect,
        left: impl Into<Line<'a>>,
        right: impl Into<Line<'a>>,
    ) {
        let right = right.into();
        let gap = if right.width() > 0 { 1 } else { 0 };
        self.put_right(cut_right(&mut area, cells(right.width() + gap)), right);
        self.put(area, left);
    }

    /// Draws as much of `prose` as fits, and returns whether that was all of it.
    pub fn prose(&mut self, area: Rect, prose: &Prose) -> bool {
        let mut lines = prose.lines(area.width).peekable();
        for row in area.rows() {
            let Some(mut line) = lines.next() else { break };

            let is_last_row = row.bottom() == area.bottom();
            if is_last_row && lines.peek().is_some() {
                let ellipsis = if line.width() == 0 { "…" } else { " …" };
                line.push_span(Span::styled(ellipsis, MUTED));
            }
            self.put(row, line);
        }
        lines.next().is_none()
    }

    /// Writes a short text in the middle of an otherwise empty `area`.
    pub fn notice(&mut self, mut area: Rect, text: &str, style: Style) {
        let width = area.width.min(MAX_NOTICE_WIDTH);
        let lines: Vec<_> = Prose::of(text, style).lines(width).collect();

        let margin = area.height.saturating_sub(cells(lines.len())) / 2;
        cut_top(&mut area, margin);
        for (row, line) in area.rows().zip(lines) {
            self.put_centred(row, line);
        }
    }
}

/// Panels and popups.
impl Ui<'_> {
    /// Draws a titled box, and returns the area inside it.
    pub fn panel<'a>(&mut self, area: Rect, title: impl Into<Line<'a>>, has_focus: bool) -> Rect {
        let border_style = if has_focus { ACCENT } else { MUTED };
        let title_style = if has_focus { HEADING } else { STRONG };
        Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(border_style)
            .render(area, self.buffer);

        let mut title = title.into();
        if title.width() > 0 {
            // Without the reset, the title would take the colour of the border under it.
            title.style = Style::reset().patch(title_style);
            title.spans.insert(0, Span::raw(" "));
            title.spans.push(Span::raw(" "));
            self.put(area.inner(Margin::new(1, 0)), title);
        }

        area.inner(PANEL_MARGIN)
    }

    /// Writes on the right of the lower border of the panel that fills `area`.
    pub fn note(&mut self, mut area: Rect, text: &str, style: Style) {
        if text.is_empty() || area.height <= 1 {
            return;
        }
        let border = cut_bottom(&mut area, 1).inner(Margin::new(1, 0));
        let note = Span::styled(format!(" {text} "), Style::reset().patch(style));
        self.put_right(border, note);
    }

    /// Draws an empty panel of about this size over `area`, and returns the area inside it.
    pub fn popup(&mut self, area: Rect, title: &str, width: u16, height: u16) -> Rect {
        let fills_width = width.saturating_add(MIN_COLUMNS_BESIDE_POPUP) > area.width;
        let width = if fills_width { area.width } else { width };
        let height = height.min(area.height);

        // It is centred across, and sits a little above the middle.
        let popup = Rect {
            x: area.x + (area.width - width) / 2,
            y: area.y + (area.height - height) / 3,
            width,
            height,
        };

        self.clear(popup);
        self.hits.push((popup, Hit::Dialog));
        self.panel(popup, title, true)
    }

    /// Blanks `area`, so that something else can be drawn over it.
    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, self.buffer);

        // A wide character just to the left would reach into the first column and hide it.
        let Some(left) = area.x.checked_sub(1) else {
            return;
        };
        for y in area.top()..area.bottom() {
            if let Some(cell) = self.buffer.cell_mut((left, y))
                && Span::raw(cell.symbol()).width() > 1
            {
                cell.reset();
            }
        }
    }
}

/// Lists and scrolling. Each `area` is the inside of a panel.
impl Ui<'_> {
    /// Draws a list of `count` items, calling `draw_item` with the row and index of each in view.
    pub fn list(
        &mut self,
        area: Rect,
        cursor: &Cursor,
        count: usize,
        has_focus: bool,
        mut draw_item: impl FnMut(&mut Self, Rect, usize),
    ) {
        let window = cursor.window(count, area.height.into());
        for (row, index) in area.rows().zip(window.clone()) {
            draw_item(self, row, index);

            let padded = row.outer(Margin::new(1, 0));
            self.hits.push((padded, Hit::Item(index)));
            if has_focus && index == cursor.at {
                self.select(padded);
            }
        }
        self.scrollbar(area, window, count);
    }

    /// Highlights `area` as the one under the cursor. Swatches keep their colours.
    pub fn select(&mut self, area: Rect) {
        for position in area.positions() {
            if let Some(cell) = self.buffer.cell_mut(position)
                && cell.symbol() != "█"
            {
                cell.set_style(SELECTED);
            }
        }
    }

    /// Draws the scrollbar of a text of `count` lines, and returns the row and index of each line
    /// in view.
    pub fn scrolled(&mut self, area: Rect, scroll: &Scroll, count: usize) -> Vec<(Rect, usize)> {
        let window = scroll.window(count, area.height.into());
        self.scrollbar(area, window.clone(), count);
        area.rows().zip(window).collect()
    }

    /// Shows on the panel's right border where `window` lies among `count` rows.
    pub fn scrollbar(&mut self, area: Rect, window: Range<usize>, count: usize) {
        let height = usize::from(area.height);
        let hidden_rows = count.saturating_sub(window.len());
        if hidden_rows == 0 || height == 0 {
            return;
        }

        let thumb_length = (height * window.len() / count).max(1);
        let thumb_start = ((height - thumb_length) * window.start).div_ceil(hidden_rows);
        for row in area.rows().skip(thumb_start).take(thumb_length) {
            if let Some(cell) = self.buffer.cell_mut((area.right() + 1, row.y)) {
                cell.set_symbol("┃");
            }
        }
    }
}

/// Sketches and pictures.
impl Ui<'_> {
    /// Draws what `make` returns, once it has run in the background.
    ///
    /// The result is cached under `key`, which must cover everything that `make` depends on.
    pub fn art(
        &mut self,
        area: Rect,
        key: impl Hash,
        make: impl FnOnce() -> Result<Art, String> + Send + 'static,
    ) {
        if area.is_empty() {
            return;
        }

        let rendering = match self.sketch_cache.request(area, key, make) {
            Ok(Some(rendering)) => rendering,
            Ok(None) => return,
            Err(failure) => {
                self.notice(area, &capitalised(&failure), MUTED);
                return;
            }
        };

        // Some terminals cannot draw text over an image, so braille stands in under a dialog.
        match &rendering.image {
            Some(image) if !self.is_covered => self.draw_image(area, image),
            _ => self.draw_braille(area, &rendering.braille),
        }
    }

    fn draw_image(&mut self, area: Rect, image: &Protocol) {
        let Size { width, height } = image.size();
        let centred = Rect {
            x: area.x + area.width.saturating_sub(width) / 2,
            y: area.y + area.height.saturating_sub(height) / 2,
            width,
            height,
        };
        Image::new(image).render(centred.intersection(area), self.buffer);
    }

    fn draw_braille(&mut self, area: Rect, braille: &Braille) {
        for (position, dots) in area.positions().zip(braille.rows.iter().flatten()) {
            let mut style = dots.colour.map_or(Style::new(), theme::on_cloth);
            if dots.highlighted {
                style = style.patch(HEADING);
            }
            if let Some(cell) = self.buffer.cell_mut(position) {
                cell.set_char(dots.symbol).set_style(style);
            }
        }
    }
}
