//! Imports a sheet of colours as one palette, which is named after the file.

use super::amount;
use super::table::Table;
use super::table_cell::TableCell;
use super::table_row::TableRow;
use crate::catalog::{Catalog, Mistake, Mistakes, Rgb};
use crate::formats::import::input_file::MAX_MISTAKES_PER_FILE;
use crate::formats::import::names::to_half_width;
use crate::formats::import::palette::{self, ImportedColour};

/// The digits of a colour that is written in full, such as `1f2a44`.
const HEX_DIGITS: usize = 6;

pub fn import(table: &Table<'_>, catalog: &mut Catalog) -> Result<(), Mistakes> {
    let mut colours = Vec::new();
    let mut mistakes = Vec::new();
    for row in TableRow::all(table) {
        match read_colour(row) {
            Ok(colour) => colours.push(colour),
            Err(_) if mistakes.len() == MAX_MISTAKES_PER_FILE => break,
            Err(mistake) => mistakes.push(mistake),
        }
    }
    Mistakes::check(mistakes)?;

    let file = &table.grid.file;
    palette::add(catalog, file.id()?, &file.stem, colours);
    Ok(())
}

fn read_colour(row: TableRow<'_>) -> Result<ImportedColour, Mistake> {
    let rgb = read_rgb(row)?;
    Ok(ImportedColour {
        id: row.field("id").map(TableCell::id).transpose()?,
        name: row.field("name").map_or("", TableCell::text).to_owned(),
        rgb,
        about: row.field("about").map(|cell| cell.text().to_owned()),
        tags: row.field("tags").map(TableCell::tags),
    })
}

/// The row's colour, from its `hex` cell or else from a cell for each channel.
fn read_rgb(row: TableRow<'_>) -> Result<Rgb, Mistake> {
    if let Some(cell) = row.field("hex") {
        return parse_code(cell.text())
            .ok_or_else(|| cell.mistake("is not a colour such as #1f2a44"));
    }

    match (row.field("red"), row.field("green"), row.field("blue")) {
        (Some(red), Some(green), Some(blue)) => Ok(Rgb(
            read_channel(red)?,
            read_channel(green)?,
            read_channel(blue)?,
        )),
        _ => Err(row.mistake("this row has no colour")),
    }
}

/// Reads a colour such as `#1f2a44`, `0x1F2A44`, `rgb(31, 42, 68)` or `31 42 68`.
fn parse_code(text: &str) -> Option<Rgb> {
    let text: String = text.chars().map(to_half_width).collect();
    let text = text.to_lowercase();

    let channels: Result<Vec<u8>, _> = text
        .trim_start_matches("rgb")
        .split([',', ';', ' ', '(', ')'])
        .filter(|word| !word.is_empty())
        .map(str::parse)
        .collect();
    if let Ok(&[red, green, blue]) = channels.as_deref() {
        return Some(Rgb(red, green, blue));
    }

    // A spreadsheet shows 000800 as 800, which must not be read as the short form of #880000.
    let has_lost_zeros = text.len() < HEX_DIGITS && text.bytes().all(|byte| byte.is_ascii_digit());
    if has_lost_zeros {
        return None;
    }
    text.trim_start_matches("0x").parse().ok()
}

fn read_channel(cell: TableCell<'_>) -> Result<u8, Mistake> {
    let whole = amount::read(cell, "")?.whole();
    whole
        .and_then(|whole| u8::try_from(whole).ok())
        .ok_or_else(|| cell.mistake("is not a whole number from 0 to 255"))
}
