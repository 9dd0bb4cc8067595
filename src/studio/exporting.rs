//! Writing a catalog as text or as a sheet, and a brief as a model for another solver.

use std::path::Path;

use super::error::Error;
use super::named_model::named_model;
use super::note::Note;
use crate::catalog::{Catalog, FileNote};
use crate::formats::export::model::ModelFormat;
use crate::formats::export::{SheetFormat, components_sheet, write_folder};
use crate::formats::write_file;
use crate::model::Task;

/// The size of a model that was written.
#[derive(Debug)]
pub struct ExportedModel {
    pub variables: usize,
    pub rows: usize,
    /// How many times the penalty its objective is.
    pub scale: u64,
    pub notes: Vec<Note>,
}

/// Writes every record into the folder `path`, in the text format.
pub fn as_folder(catalog: &Catalog, path: &Path) -> Result<Vec<Note>, Error> {
    let notes = write_folder(catalog, path).map_err(Error::Output)?;
    let notes = notes.iter().map(|text| FileNote::new("", text));
    Ok(notes.map(Note::File).collect())
}

/// Writes the components as a sheet that can be edited and imported again.
pub fn as_sheet(catalog: &Catalog, format: SheetFormat, path: &Path) -> Result<(), Error> {
    let bytes = components_sheet(catalog, format)?;
    write_file(path, &bytes).map_err(Error::Output)
}

/// Writes the model of `task`, which minimises the penalty.
pub fn as_model(task: &Task, format: ModelFormat, path: &Path) -> Result<ExportedModel, Error> {
    let model = named_model(task);
    write_file(path, model.write(format).as_bytes()).map_err(Error::Output)?;

    let scale = model.scale(format) as u64;
    Ok(ExportedModel {
        variables: model.vars.len(),
        rows: model.rows.len(),
        scale,
        notes: Vec::from_iter((scale > 1).then_some(Note::ObjectiveScaled(scale))),
    })
}
