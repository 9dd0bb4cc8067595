//! Works out how a sheet is laid out: its separator, its header row and which way round it is.

use super::chart_header;
use super::delimited;
use super::grid::Grid;
use super::header::{Content, HEADER_SEARCH_ROWS, Header};
use super::vocabulary::Vocabulary;
use crate::catalog::Mistake;
use crate::formats::import::input_file::InputFile;

/// The separators that are tried, with the one that wins a tie first.
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
/// How much of a file is tried with each separator.
const SEPARATOR_SAMPLE_BYTES: usize = 256 << 10;

/// What a header may stand for. Where one row reads equally well as several, the last wins.
const CONTENTS: [Content; 4] = [
    Content::Components,
    Content::Bodies,
    Content::Colours,
    Content::Rules,
];

/// A sheet whose header was found. Its records are in the rows below the header.
pub struct RecognisedSheet {
    pub grid: Grid,
    pub header: Header,
    /// The line from which a size chart measured finished garments, and was therefore cut off.
    pub garment_section_line: Option<usize>,
}

/// Finds the header of `grid`, or gives the grid back if it has none.
pub fn recognise(vocabulary: &Vocabulary<'_>, grid: Grid) -> Result<RecognisedSheet, Grid> {
    match vocabulary.find_header(&grid, &CONTENTS) {
        Some(header) if header.content != Content::Bodies => Ok(RecognisedSheet {
            grid,
            header,
            garment_section_line: None,
        }),
        header => recognise_size_chart(vocabulary, grid, header),
    }
}

/// Tries the layouts that only size charts have. `header` is the best single row, if any will do.
fn recognise_size_chart(
    vocabulary: &Vocabulary<'_>,
    mut grid: Grid,
    header: Option<Header>,
) -> Result<RecognisedSheet, Grid> {
    let garment_section_line = chart_header::cut_garment_section(&mut grid);
    let header = header.filter(|header| header.row_index < grid.rows.len());
    if let Some(header) = chart_header::choose(vocabulary, &mut grid, header) {
        return Ok(RecognisedSheet {
            grid,
            header,
            garment_section_line,
        });
    }

    // The chart may have its sizes along the top and its measures down the side.
    let mut transposed = grid.transposed();
    let header = vocabulary.find_header(&transposed, &[Content::Bodies]);
    match chart_header::choose(vocabulary, &mut transposed, header) {
        Some(header) => Ok(RecognisedSheet {
            grid: transposed,
            header,
            garment_section_line,
        }),
        None => Err(grid),
    }
}

/// Splits `text` at the separator that it declares, or else at the one that gives the best header.
pub fn split_into_cells(
    vocabulary: &Vocabulary<'_>,
    file: &InputFile,
    text: &str,
) -> Result<Grid, Mistake> {
    let separator =
        declared_separator(text).unwrap_or_else(|| best_separator(vocabulary, file, text));
    delimited::parse(file, text, separator, usize::MAX)
}

/// The separator in a first line such as `sep=;`, which is Excel's way to declare one.
fn declared_separator(text: &str) -> Option<char> {
    let line = text.lines().next()?.trim_matches(['"', ' ']);
    let rest = line.strip_prefix("sep=").or(line.strip_prefix("SEP="))?;
    rest.chars().next()
}

/// How well a separator suits a file. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SeparatorScore {
    /// How many headings are understood, if a header is found at all.
    known_headings: Option<usize>,
    lines_with_separator: usize,
}

fn best_separator(vocabulary: &Vocabulary<'_>, file: &InputFile, text: &str) -> char {
    let sample = &text[..text.floor_char_boundary(SEPARATOR_SAMPLE_BYTES)];
    // `max_by_key` keeps the last of equals, so the list is reversed.
    SEPARATORS
        .into_iter()
        .rev()
        .max_by_key(|&separator| score_separator(vocabulary, file, sample, separator))
        .unwrap_or(',')
}

fn score_separator(
    vocabulary: &Vocabulary<'_>,
    file: &InputFile,
    sample: &str,
    separator: char,
) -> SeparatorScore {
    let grid = delimited::parse(file, sample, separator, HEADER_SEARCH_ROWS).ok();
    let sheet = grid.and_then(|grid| recognise(vocabulary, grid).ok());
    let lines = sample.lines().take(HEADER_SEARCH_ROWS);
    SeparatorScore {
        known_headings: sheet.map(|sheet| sheet.header.columns.len()),
        lines_with_separator: lines.filter(|line| line.contains(separator)).count(),
    }
}
