//! Reads feature models in the Universal Variability Language (UVL).
//!
//! A model becomes one assortment, whose variants are exactly the configurations of the model.
//! `lexer` splits the text into statements, `tree` parses them, `translate` makes records of the
//! result, and `merge` puts those in the catalog.

mod constraint;
mod error;
mod lexer;
mod merge;
mod translate;
mod tree;

#[cfg(test)]
mod tests;

use self::merge::Destination;
use super::input_file::InputFile;
use super::state::Import;
use crate::catalog::Mistakes;

/// Imports `text` as an assortment and a brief, which are both named after the file.
pub fn import(import: &mut Import<'_>, file: &InputFile, text: &str) -> Result<(), Mistakes> {
    let statements = lexer::statements(text).map_err(|error| error.into_mistake(file, text))?;
    let model = tree::parse(text, &statements).map_err(|error| error.into_mistake(file, text))?;

    let destination = Destination::new(file, &import.catalog)?;
    let records = translate::to_records(&model, text, &destination, &import.catalog)
        .map_err(|error| error.into_mistake(file, text))?;
    destination.merge(&records, file, &mut import.catalog);
    Ok(())
}
