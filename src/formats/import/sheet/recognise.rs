//! Works out what a sheet holds.

use super::super::input_file::Origin;
use super::chart;
use super::grid::Grid;
use super::header::{Content, Header, SEARCHED_ROWS, Vocabulary};
use crate::catalog::Mistake;

/// How much of a file is tried with each separator.
const SEARCHED_BYTES: usize = 256 << 10;
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

/// A sheet whose header has not been looked for yet.
pub enum Sheet {
    Text(Origin, String),
    Grid(Grid),
}

/// A size chart may have its sizes along the top. It comes with the line from which it was cut off,
/// if it was.
pub fn recognise(
    vocabulary: &Vocabulary<'_>,
    mut grid: Grid,
) -> Result<(Grid, Header, Option<usize>), Grid> {
    let all = [
        Content::Components,
        Content::Bodies,
        Content::Colours,
        Content::Rules,
    ];
    let header = match vocabulary.header(&grid, &all) {
        Some(header) if header.content != Content::Bodies => return Ok((grid, header, None)),
        header => header,
    };
    let cut = chart::cut_finished(&mut grid);
    let header = header.filter(|header| header.row < grid.rows.len());
    let (grid, header) = chart::with_header(vocabulary, grid, header).or_else(|grid| {
        let turned = grid.turned();
        let header = vocabulary.header(&turned, &[Content::Bodies]);
        chart::with_header(vocabulary, turned, header).map_err(|_| grid)
    })?;
    Ok((grid, header, cut))
}

/// Splits at the separator that a `sep=` line names, or else that gives the best header.
pub fn split(vocabulary: &Vocabulary<'_>, origin: &Origin, text: &str) -> Result<Grid, Mistake> {
    let first = text
        .lines()
        .next()
        .unwrap_or_default()
        .trim_matches(['"', ' ']);
    let stated = first
        .strip_prefix("sep=")
        .or(first.strip_prefix("SEP="))
        .and_then(|rest| rest.chars().next());
    let text_start = &text[..text.floor_char_boundary(SEARCHED_BYTES)];
    let merit = |&separator: &char| {
        let start = Grid::delimited(origin, text_start, separator, SEARCHED_ROWS).ok();
        let headings = start
            .and_then(|grid| recognise(vocabulary, grid).ok())
            .map(|(_, h, _)| h.columns.len());
        (
            headings,
            text_start
                .lines()
                .take(SEARCHED_ROWS)
                .filter(|line| line.contains(separator))
                .count(),
        )
    };
    let separator = stated.or_else(|| SEPARATORS.into_iter().rev().max_by_key(merit));
    Grid::delimited(origin, text, separator.unwrap_or(','), usize::MAX)
}
