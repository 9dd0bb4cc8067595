//! A cursor in a grid of cards.

use std::cell::Cell;

use crate::tui::action::Move;
use crate::tui::ui::list::Cursor;

#[derive(Default)]
pub struct Cards {
    pub cursor: Cursor,
    /// How many cards stood in a row when they were last drawn.
    pub columns: Cell<usize>,
}

impl Cards {
    /// Moves among `count` cards. Up and down go by a row if there is one, and else by a card.
    pub fn step(&mut self, step: Move, count: usize) {
        let index = self.cursor.at;
        let columns = self.columns.get();
        match step {
            Move::Up if index >= columns => self.cursor.set(index - columns, count),
            Move::Down if index + columns < count => self.cursor.set(index + columns, count),
            _ => self.cursor.step(step, count),
        }
    }
}
