//! A sketch as a line drawing in braille characters, each of which is two dots by four.

use std::fmt;

use super::dots::{DotGrid, MOST_DOTS};
use crate::catalog::Rgb;
use crate::catalog::drawing::syntax::Pen;
use crate::sketch::Sketch;
use crate::sketch::ink::PAPER;
use crate::sketch::picture::Mark;

/// Each dot's bit in a braille character, by row and column.
const BITS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

/// Rows of character cells, all of one length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Braille {
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// A braille character, or a space.
    pub symbol: char,
    /// The colour of the cloth under most of the cell, unless that is white or there is none.
    pub colour: Option<Rgb>,
    /// Whether a line in it belongs to the highlighted component or to a measuring tape.
    pub highlighted: bool,
}

impl fmt::Display for Braille {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows.iter().try_for_each(|row| {
            writeln!(
                f,
                "{}",
                row.iter()
                    .map(|cell| cell.symbol)
                    .collect::<String>()
                    .trim_end()
            )
        })
    }
}

/// Fine lines would only smudge a small drawing.
fn is_legible(mark: &Mark, dots_per_cm: f64) -> bool {
    let size = mark.bounds().size().max_side() * dots_per_cm;
    mark.highlighted
        || match mark.pen {
            Some(Pen::Stitch) => dots_per_cm >= 1.8,
            Some(Pen::Fold) => dots_per_cm >= 1.8 || (dots_per_cm >= 0.5 && size >= 14.0),
            Some(Pen::Cloth) => size >= 0.5,
            _ => size >= 2.0,
        }
}

/// The dots of a cell, each with its bit.
fn dots_of(column: usize, row: usize) -> impl Iterator<Item = (usize, usize, u32)> {
    (0..8).map(move |n| (column * 2 + n % 2, row * 4 + n / 2, BITS[n / 2][n % 2]))
}

impl Braille {
    pub(super) fn of_dots(
        columns: usize,
        rows: usize,
        is_set: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let cell = |column, row| {
            let set = dots_of(column, row).filter(|&(x, y, _)| is_set(x, y));
            let bits: u32 = set.map(|(.., bit)| bit).sum();
            let symbol = char::from_u32(0x2800 + bits)
                .filter(|_| bits != 0)
                .unwrap_or(' ');
            Cell {
                symbol,
                colour: None,
                highlighted: false,
            }
        };
        let row = |row| {
            (0..columns.min(MOST_DOTS / 2))
                .map(|column| cell(column, row))
                .collect()
        };
        Self {
            rows: (0..rows.min(MOST_DOTS / 4)).map(row).collect(),
        }
    }
}

impl Sketch {
    /// The lines that can be seen, centred in so many cells. Captions are left out.
    pub fn braille(&self, columns: u16, rows: u16) -> Braille {
        let (columns, rows) = (usize::from(columns), usize::from(rows));
        let [width, height] = [columns * 2, rows * 4].map(|dots| dots.min(MOST_DOTS));
        let dots = DotGrid::paint(self, width, height, is_legible);
        let mut braille = Braille::of_dots(columns, rows, |x, y| dots.get(x, y).line.is_some());
        let mut grounds = Vec::new();
        for (row, cells) in braille.rows.iter_mut().enumerate() {
            for (column, cell) in cells.iter_mut().enumerate() {
                grounds.clear();
                for dot in dots_of(column, row).map(|(x, y, _)| dots.get(x, y)) {
                    cell.highlighted |= dot.line.is_some_and(|mark| mark.highlighted);
                    let fill = dot.ground.or(dot.line).and_then(|mark| mark.fill.as_ref());
                    grounds.extend(fill.map(|fill| fill.colour));
                }
                let share = |colour: &Rgb| grounds.iter().filter(|other| *other == colour).count();
                cell.colour = grounds
                    .iter()
                    .copied()
                    .max_by_key(share)
                    .filter(|&c| c != PAPER);
            }
        }
        braille
    }
}
