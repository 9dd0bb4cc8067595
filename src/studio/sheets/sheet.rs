//! Captioned sketches laid out as one picture, and written as SVG or PNG.

use std::path::Path;

use crate::catalog::{Catalog, Kind, Mistake};
use crate::formats::write_file;
use crate::sketch::Sketch;
use crate::solve::Stop;
use crate::studio::error::Error;
use crate::studio::note::Note;

/// The shape that a sheet aims at, as its width over its height.
const PREFERRED_ASPECT: f64 = 1.5;
/// So few sketches always stand in one row.
const MIN_COLUMNS: f64 = 3.0;
/// A PNG has this many pixels for each centimetre of the garments, within the two limits below.
const PIXELS_PER_CM: f64 = 8.0;
const MIN_PNG_WIDTH: u32 = 1200;
const MAX_PNG_WIDTH: u32 = 4000;

/// A caption, which may be empty, and the sketch above it.
pub(super) type Cell = (String, Sketch);

/// A kind of file that a sheet can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SheetFile {
    Svg,
    Png,
}

impl SheetFile {
    /// The kind that the extension of `path` names.
    pub fn of(path: &Path) -> Result<SheetFile, Error> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("svg") => Ok(SheetFile::Svg),
            Some("png") => Ok(SheetFile::Png),
            _ => Err(Error::NotASketchFile(path.to_owned())),
        }
    }
}

/// Sketches side by side at one scale.
#[derive(Clone, Debug)]
pub struct Sheet {
    pub sketch: Sketch,
    /// How many sketches it holds.
    pub count: usize,
    pub notes: Vec<Note>,
}

impl Sheet {
    /// Draws a cell for each of `subjects`. Once `stop` is due, the sheet ends with the cells that
    /// it has, of which there is always one.
    pub(super) fn draw<S>(
        catalog: &Catalog,
        subjects: &[S],
        columns: Option<usize>,
        stop: &Stop,
        mut draw_cell: impl FnMut(&S) -> Result<Cell, Error>,
    ) -> Result<Sheet, Error> {
        let mut cells = Vec::new();
        for subject in subjects {
            match draw_cell(subject) {
                Ok(cell) => cells.push(cell),
                Err(Error::Stopped) if !cells.is_empty() => break,
                Err(error) => return Err(error),
            }
            if stop.is_due() {
                break;
            }
        }

        let mut sheet = Sheet::of_cells(catalog, cells, columns);
        if sheet.count < subjects.len() {
            sheet.notes.push(Note::SheetCutShort {
                drawn: sheet.count,
                wanted: subjects.len(),
            });
        }
        Ok(sheet)
    }

    pub(super) fn of_cells(catalog: &Catalog, cells: Vec<Cell>, columns: Option<usize>) -> Sheet {
        let count = cells.len();
        let columns = columns.unwrap_or_else(|| fitting_columns(&cells));
        let mut sketch = Sketch::sheet(cells, columns);

        let mistakes = sketch.mistakes().iter().cloned();
        let mut notes: Vec<Note> = mistakes.map(Note::LayerLeftOut).collect();

        // The picture travels without the notes, so it carries this warning itself.
        let estimated: Vec<String> = sketch
            .estimated()
            .map(|id| catalog.title(Kind::Measure, id).to_owned())
            .collect();
        if !estimated.is_empty() {
            let warning = Note::DrawnFromEstimates(estimated);
            sketch = sketch.with_note(&warning.to_string());
            notes.push(warning);
        }

        Sheet {
            sketch,
            count,
            notes,
        }
    }

    /// The bytes of a PNG file that is `width` pixels wide, or as wide as suits the sheet.
    pub fn png(&self, width: Option<u32>) -> Result<Vec<u8>, Error> {
        let (centimetres, _) = self.sketch.size();
        let natural = (centimetres * PIXELS_PER_CM) as u32;
        let width = width.unwrap_or(natural.clamp(MIN_PNG_WIDTH, MAX_PNG_WIDTH));
        self.sketch
            .png(width, u32::MAX)
            .map_err(|error| Error::Output(Mistake::new(error.to_string())))
    }

    /// Writes the sheet whole or not at all, as the extension of `path` says. `width` is for a PNG.
    pub fn write(&self, path: &Path, width: Option<u32>) -> Result<Vec<Note>, Error> {
        let (bytes, note) = match SheetFile::of(path)? {
            // An SVG leaves the fonts to the program that opens it.
            SheetFile::Svg => (self.sketch.svg().into_bytes(), None),
            SheetFile::Png => {
                let missing = self.sketch.missing_characters();
                (self.png(width)?, Note::missing_characters(missing, "PNG"))
            }
        };
        write_file(path, &bytes).map_err(Error::Output)?;
        Ok(Vec::from_iter(note))
    }
}

/// The number of columns that comes near the preferred shape with rows of about equal length.
fn fitting_columns(cells: &[Cell]) -> usize {
    let (width, height) = cells
        .first()
        .map_or((1.0, 1.0), |(_, sketch)| sketch.size());
    let ideal = (PREFERRED_ASPECT * cells.len() as f64 * height / width).sqrt();
    let most_columns = ideal.ceil().max(MIN_COLUMNS) as usize;
    let rows = cells.len().div_ceil(most_columns).max(1);
    cells.len().div_ceil(rows)
}
