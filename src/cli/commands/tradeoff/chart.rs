//! A trade-off as a chart of characters.

use std::fmt::Write;

use crate::catalog::Amount;
use crate::cli::show::variants::figure_heading;
use crate::model::{Figure, Variant};
use crate::studio::tradeoff::Tradeoff;

const COLUMNS: usize = 64;
const ROWS: usize = 14;
/// The room to the right of the last column, for the number of a point there.
const LABEL_ROOM: usize = 12;

/// The range of one figure over the points.
struct Axis {
    figure: Figure,
    least: Amount,
    most: Amount,
}

impl Axis {
    fn over(points: &[Variant], figure: Figure) -> Axis {
        let amounts = points.iter().map(|point| point.figure(figure));
        Axis {
            figure,
            least: amounts.clone().min().unwrap_or_default(),
            most: amounts.max().unwrap_or_default(),
        }
    }

    /// Which of `cells` along this axis the point falls in.
    fn cell_of(&self, point: &Variant, cells: usize) -> usize {
        let along = (point.figure(self.figure) - self.least).to_f64();
        let span = (self.most - self.least).to_f64();
        (along / span * (cells - 1) as f64).round() as usize
    }
}

/// The points between two axes, which are marked at their ends.
pub fn chart(found: &Tradeoff) -> String {
    let [across, up] = found
        .figures
        .map(|figure| Axis::over(&found.points, figure));
    let bottom = up.least.to_string();
    let top = up.most.to_string();
    let margin = bottom.len().max(top.len()) + 2;

    let mut text = format!("\n  {}\n", figure_heading(&found.task, up.figure));
    for (index, row) in plot(&found.points, &across, &up).iter().enumerate() {
        let row = String::from_iter(row);
        let row = row.trim_end();
        let _ = match index {
            0 => writeln!(text, "{top:>margin$} ┤{row}"),
            _ if index == ROWS - 1 => writeln!(text, "{bottom:>margin$} ┤{row}"),
            _ => writeln!(text, "{:margin$} │{row}", ""),
        };
    }

    let left = across.least.to_string();
    let right = across.most.to_string();
    let rest = COLUMNS.saturating_sub(left.len());
    let heading = figure_heading(&found.task, across.figure);
    let _ = writeln!(text, "{:margin$} └─┬{}┬", "", "─".repeat(COLUMNS - 2));
    let _ = writeln!(text, "{:margin$}   {left}{right:>rest$}  {heading}", "");
    text
}

/// Rows of characters with a dot for each point, and its number where there is room for that.
fn plot(points: &[Variant], across: &Axis, up: &Axis) -> Vec<Vec<char>> {
    let places: Vec<(usize, usize)> = points
        .iter()
        .map(|point| {
            let row = ROWS - 1 - up.cell_of(point, ROWS);
            (row, 1 + across.cell_of(point, COLUMNS))
        })
        .collect();

    // All dots go in first, so that no number can hide one.
    let mut grid = vec![vec![' '; COLUMNS + LABEL_ROOM]; ROWS];
    for &(row, column) in &places {
        grid[row][column] = '●';
    }

    for (number, &(row, column)) in (1_u32..).zip(&places) {
        let digits: Vec<char> = number.to_string().chars().collect();
        let with_space = &mut grid[row][column + 1..column + 2 + digits.len()];
        if with_space.iter().all(|&cell| cell == ' ') {
            with_space[..digits.len()].copy_from_slice(&digits);
        }
    }
    grid
}
