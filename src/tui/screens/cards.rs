//! Sketches side by side, in as many rows as makes them largest.

use std::cell::Cell;

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use crate::tui::action::Move;
use crate::tui::app::App;
use crate::tui::preview::Subject;
use crate::tui::settings::View;
use crate::tui::ui::list::Cursor;
use crate::tui::ui::{Hit, Ui, cells, cut_bottom, cut_top};

const LEAST_WIDTH: u16 = 12;
const LEAST_HEIGHT: u16 = 9;

#[derive(Default)]
pub struct Cards {
    pub cursor: Cursor,
    /// As last drawn.
    columns: Cell<usize>,
}

pub struct Card<'a> {
    pub title: Line<'a>,
    pub subject: Subject<'a>,
    pub caption: Line<'a>,
}

impl Cards {
    pub fn step(&mut self, step: Move, count: usize) {
        let (at, columns) = (self.cursor.at, self.columns.get());
        match step {
            Move::Up if at >= columns => self.cursor.set(at - columns, count),
            Move::Down if at + columns < count => self.cursor.set(at + columns, count),
            _ => self.cursor.step(step, count),
        }
    }

    pub fn draw(&self, ui: &mut Ui<'_>, area: Rect, app: &App, cards: Vec<Card<'_>>) {
        let most_columns = usize::from(area.width / LEAST_WIDTH).max(1);
        let most_rows = usize::from(area.height / LEAST_HEIGHT).max(1);
        let shown = cards.len().clamp(1, most_columns * most_rows);
        // A garment is about as many cells wide as it is high, and twice that from both sides.
        let breadth = if app.settings.view == View::Flats {
            2.4
        } else {
            1.2
        };
        let size = |rows: usize| {
            let width = f64::from(area.width) / shown.div_ceil(rows) as f64;
            (width / breadth).min(f64::from(area.height) / rows as f64 - 2.0)
        };
        let rows =
            (shown.div_ceil(most_columns)..=most_rows).max_by(|&a, &b| size(a).total_cmp(&size(b)));
        let rows = rows.unwrap_or(1);
        let columns = shown.div_ceil(rows);
        self.columns.set(columns);
        let (width, height) = (area.width / cells(columns), area.height / cells(rows));
        let (count, first) = (cards.len(), self.cursor.at / shown * shown);
        ui.scrollbar(area, first.min(count)..count.min(first + shown), count);
        for (slot, (index, card)) in cards
            .into_iter()
            .enumerate()
            .skip(first)
            .take(shown)
            .enumerate()
        {
            let left = area.x + (area.width - width * cells(columns)) / 2;
            let (x, y) = (
                left + cells(slot % columns) * width,
                area.y + cells(slot / columns) * height,
            );
            let mut place = Rect {
                x,
                y,
                width,
                height,
            };
            ui.hits.push((place, Hit::Item(index)));
            let title = cut_top(&mut place, 1).inner(Margin::new(u16::from(width > 14), 0));
            ui.put_centred(title, card.title);
            if index == self.cursor.at {
                ui.select(title);
            }
            ui.put_centred(cut_bottom(&mut place, 1), card.caption);
            card.subject.draw(
                ui,
                Rect {
                    width: place.width.saturating_sub(1),
                    ..place
                },
                app,
            );
        }
    }
}
