//! One cell of a table.

use crate::catalog::{Amount, Rgb};

/// Words or a number, with whatever is drawn beside them.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub text: String,
    /// The number that `text` shows. Spreadsheets get this in place of the text.
    pub amount: Option<Amount>,
    /// Small print below the text.
    pub note: String,
    pub tone: Tone,
    /// How full a bar beside the text is, from 0 to 1.
    pub bar: Option<f64>,
    /// A patch of colour before the text.
    pub swatch: Option<Rgb>,
}

/// How much a cell stands out. Each format shows this in its own way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Quiet,
    Strong,
    /// The best of its row.
    Best,
    Warning,
}

impl Cell {
    pub fn blank() -> Cell {
        Cell::default()
    }

    pub fn words(text: impl Into<String>) -> Cell {
        Cell {
            text: text.into(),
            ..Cell::default()
        }
    }

    pub fn number(amount: Amount) -> Cell {
        Cell {
            amount: Some(amount),
            ..Cell::words(amount.to_string())
        }
    }

    /// A number, or a blank for `None`.
    pub fn optional(amount: Option<Amount>) -> Cell {
        amount.map_or_else(Cell::blank, Cell::number)
    }

    pub fn count(count: usize) -> Cell {
        let count = i32::try_from(count).unwrap_or(i32::MAX);
        Cell::number(count.into())
    }

    #[must_use]
    pub fn toned(self, tone: Tone) -> Cell {
        Cell { tone, ..self }
    }

    #[must_use]
    pub fn noted(self, note: impl Into<String>) -> Cell {
        Cell {
            note: note.into(),
            ..self
        }
    }

    /// Adds a bar that is filled to `share`, from 0 to 1.
    #[must_use]
    pub fn with_bar(self, share: f64) -> Cell {
        Cell {
            bar: Some(share),
            ..self
        }
    }

    /// Pads the numbers among `cells` with zeros, so that all have as many decimal places.
    pub fn align<'a>(cells: impl IntoIterator<Item = &'a mut Cell>) {
        let mut numbers = Vec::new();
        let mut places = 0;
        for cell in cells {
            if let Some(amount) = cell.amount {
                places = places.max(amount.places());
                numbers.push((amount, cell));
            }
        }

        for (amount, cell) in numbers {
            cell.text = format!("{amount:.places$}");
        }
    }

    /// Its text and its note together, for the formats that have no small print.
    pub fn text_with_note(&self) -> String {
        if self.note.is_empty() {
            self.text.clone()
        } else if self.text.is_empty() {
            self.note.clone()
        } else {
            format!("{} ({})", self.text, self.note)
        }
    }

    /// What goes before its text: a star if it is the best of its row, and otherwise nothing.
    pub fn star(&self) -> &'static str {
        if self.tone == Tone::Best { "★ " } else { "" }
    }
}
