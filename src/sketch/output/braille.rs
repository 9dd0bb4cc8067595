//! A sketch as a line drawing in braille characters, each of which is two dots by four.

use std::fmt;

use super::dots::DotGrid;
use super::raster::{GridSize, MAX_DOTS_PER_SIDE};
use crate::catalog::Rgb;
use crate::catalog::drawing::syntax::Pen;
use crate::sketch::canvas::Sketch;
use crate::sketch::mark::{Mark, PAPER};

/// The size of a character, in dots.
pub(super) const CELL_WIDTH: usize = 2;
pub(super) const CELL_HEIGHT: usize = 4;

/// The braille character with no dots. Each dot adds its bit to this.
const EMPTY_PATTERN: u32 = 0x2800;
/// The bit of each dot, by row and then by column.
const DOT_BITS: [[u32; CELL_WIDTH]; CELL_HEIGHT] =
    [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

// The least scales at which fine lines are drawn, in dots to the centimetre.
const MIN_SCALE_FOR_FINE_LINES: f64 = 1.8;
const MIN_SCALE_FOR_LONG_FOLDS: f64 = 0.5;

// The least sizes of marks whose lines are drawn, in dots.
const MIN_LONG_FOLD_SIZE: f64 = 14.0;
const MIN_CLOTH_SIZE: f64 = 0.5;
const MIN_LINE_SIZE: f64 = 2.0;

/// Rows of character cells, all of one length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Braille {
    pub rows: Vec<Vec<Cell>>,
}

/// One character of a drawing, and how a terminal should colour it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// A braille character, or a space.
    pub symbol: char,
    /// The colour of the cloth under most of the cell, unless that is white or there is none.
    pub colour: Option<Rgb>,
    /// Whether a line in it belongs to the highlighted component or to a measuring tape.
    pub highlighted: bool,
}

impl Braille {
    /// Uncoloured cells, with each dot for whose x and y `is_set` is true.
    pub(super) fn from_dots(
        columns: usize,
        rows: usize,
        is_set: impl Fn(usize, usize) -> bool,
    ) -> Self {
        let columns = columns.min(MAX_DOTS_PER_SIDE / CELL_WIDTH);
        let rows = rows.min(MAX_DOTS_PER_SIDE / CELL_HEIGHT);

        let mut braille = Self {
            rows: Vec::with_capacity(rows),
        };
        for row in 0..rows {
            let cells = (0..columns).map(|column| Cell {
                symbol: symbol_at(column, row, &is_set),
                colour: None,
                highlighted: false,
            });
            braille.rows.push(cells.collect());
        }
        braille
    }

    /// Gives each cell its colour and its highlight, from the marks under its dots.
    fn colour_from(&mut self, grid: &DotGrid<'_>) {
        let mut colours = Vec::new();
        for (row, cells) in self.rows.iter_mut().enumerate() {
            for (column, cell) in cells.iter_mut().enumerate() {
                colours.clear();
                for (x, y) in dots_of_cell(column, row) {
                    let dot = grid.get(x, y);
                    cell.highlighted |= dot.line.is_some_and(|mark| mark.highlighted);
                    if let Some(mark) = dot.ground.or(dot.line)
                        && let Some(fill) = &mark.fill
                    {
                        colours.push(fill.colour);
                    }
                }
                cell.colour = most_common(&colours).filter(|&colour| colour != PAPER);
            }
        }
    }
}

impl fmt::Display for Braille {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for row in &self.rows {
            let line: String = row.iter().map(|cell| cell.symbol).collect();
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

impl Sketch {
    /// The lines that can be seen, centred in so many cells. Captions are left out.
    pub fn braille(&self, columns: u16, rows: u16) -> Braille {
        let columns = usize::from(columns);
        let rows = usize::from(rows);
        let size = GridSize {
            width: (columns * CELL_WIDTH).min(MAX_DOTS_PER_SIDE),
            height: (rows * CELL_HEIGHT).min(MAX_DOTS_PER_SIDE),
        };

        let grid = DotGrid::paint(self, size, is_legible);
        let mut braille = Braille::from_dots(columns, rows, |x, y| grid.get(x, y).line.is_some());
        braille.colour_from(&grid);
        braille
    }
}

/// Whether a mark's line is worth drawing at this scale. Fine lines would smudge a small drawing.
fn is_legible(mark: &Mark, dots_per_cm: f64) -> bool {
    if mark.highlighted {
        return true;
    }

    let size = mark.bounds().size().max_side() * dots_per_cm;
    let shows_fine_lines = dots_per_cm >= MIN_SCALE_FOR_FINE_LINES;
    let shows_long_folds = dots_per_cm >= MIN_SCALE_FOR_LONG_FOLDS;
    match mark.pen {
        Some(Pen::Stitch) => shows_fine_lines,
        Some(Pen::Fold) => shows_fine_lines || (shows_long_folds && size >= MIN_LONG_FOLD_SIZE),
        Some(Pen::Cloth) => size >= MIN_CLOTH_SIZE,
        _ => size >= MIN_LINE_SIZE,
    }
}

/// The x and y of each dot of a cell, row by row.
fn dots_of_cell(column: usize, row: usize) -> impl Iterator<Item = (usize, usize)> {
    let left = column * CELL_WIDTH;
    let top = row * CELL_HEIGHT;
    (top..top + CELL_HEIGHT).flat_map(move |y| (left..left + CELL_WIDTH).map(move |x| (x, y)))
}

/// The character for a cell. One with no dots is a space, so that rows can be trimmed.
fn symbol_at(column: usize, row: usize, is_set: impl Fn(usize, usize) -> bool) -> char {
    let mut bits = 0;
    for (x, y) in dots_of_cell(column, row) {
        if is_set(x, y) {
            bits |= DOT_BITS[y % CELL_HEIGHT][x % CELL_WIDTH];
        }
    }

    if bits == 0 {
        return ' ';
    }
    char::from_u32(EMPTY_PATTERN + bits).unwrap_or(' ')
}

fn most_common(colours: &[Rgb]) -> Option<Rgb> {
    colours
        .iter()
        .copied()
        .max_by_key(|colour| colours.iter().filter(|other| *other == colour).count())
}
