//! Sheets of sketches.

use std::fmt;
use std::path::Path;

use super::catalog::Catalog;
use super::error::Error;
use super::note::Note;
use super::variant::Variant;
use crate::solve::Stop;
use crate::studio::sheets::{self, Flats};
use crate::studio::{self, SetKind};

/// How each variant of a sheet is drawn. The default is its flats from the front and the back, in
/// its first colourway if it has any.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Look {
    inner: sheets::Look,
    stop: Stop,
}

impl Look {
    /// The default look.
    pub fn new() -> Look {
        Look::default()
    }

    /// Also draws it on a fashion figure. With [`Flats::None`] the figure stands alone.
    pub fn figure(mut self) -> Look {
        self.inner.figure = true;
        self
    }

    /// Draws these flats.
    pub fn flats(mut self, flats: Flats) -> Look {
        self.inner.flats = flats;
        self
    }

    /// Draws it for the catalog's body `id`, in place of its brief's.
    pub fn body(mut self, id: &str) -> Look {
        self.inner.body = Some(id.into());
        self
    }

    /// Puts so many sketches in a row.
    pub fn columns(mut self, count: usize) -> Look {
        self.inner.columns = Some(count);
        self
    }

    /// Ends the sheet with the sketches drawn so far, once `stop` is cancelled from another thread.
    pub fn stopped_by(mut self, stop: &Stop) -> Look {
        self.stop = stop.clone();
        self
    }
}

/// Captioned sketches side by side at one scale.
#[derive(Clone)]
#[must_use]
pub struct Sheet {
    inner: sheets::Sheet,
    notes: Vec<Note>,
}

impl Sheet {
    /// A sketch of each variant.
    pub fn of(variants: &[Variant], look: &Look) -> Result<Sheet, Error> {
        let set = Variant::set(SetKind::Alternatives, variants);
        Sheet::new(sheets::of_designs(&set, &look.inner, &look.stop))
    }

    /// Each component of an assortment that has a drawing, on a plain garment.
    pub fn of_components(catalog: &Catalog, assortment: &str, look: &Look) -> Result<Sheet, Error> {
        let drawn = sheets::of_components(&catalog.inner, assortment, &[], &look.inner, &look.stop);
        Sheet::new(drawn)
    }

    /// Where each measure of the body is taken.
    pub fn of_measures(catalog: &Catalog, look: &Look) -> Result<Sheet, Error> {
        Sheet::new(sheets::of_measures(&catalog.inner, &look.inner))
    }

    fn new(drawn: Result<sheets::Sheet, studio::Error>) -> Result<Sheet, Error> {
        let mut inner = drawn.map_err(Error::of)?;
        let notes = Note::all(std::mem::take(&mut inner.notes));
        Ok(Sheet { inner, notes })
    }

    /// What was estimated or left out to draw it.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The text of an SVG file.
    pub fn svg(&self) -> String {
        self.inner.sketch.svg()
    }

    /// The bytes of a PNG file that is `width` pixels wide. Neither side is ever over 10,000.
    pub fn png(&self, width: u32) -> Result<Vec<u8>, Error> {
        self.inner.png(Some(width)).map_err(Error::of)
    }

    /// Writes it, whole or not at all, as `.svg` or `.png`. It tells what the file cannot show,
    /// such as letters that no font has.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Vec<Note>, Error> {
        let written = self.inner.write(path.as_ref(), None);
        written.map(Note::all).map_err(Error::of)
    }
}

/// Leaves out the thousands of curves.
impl fmt::Debug for Sheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sheet")
            .field("sketches", &self.inner.count)
            .finish_non_exhaustive()
    }
}
