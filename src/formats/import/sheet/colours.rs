//! Sheets of colours, each of which becomes a palette.

use super::super::palette::{self, Swatch};
use super::super::{input_file::MAX_MISTAKES, names::narrow};
use super::entry::Entry;
use super::grid::Row;
use super::table::Table;
use crate::catalog::{Catalog, Mistake, Mistakes, Rgb};

pub fn import(table: &Table<'_>, catalog: &mut Catalog) -> Result<(), Mistakes> {
    let (mut swatches, mut mistakes) = (Vec::new(), Vec::new());
    for row in &table.rows {
        match swatch(table, row) {
            Ok(swatch) => swatches.push(swatch),
            Err(_) if mistakes.len() == MAX_MISTAKES => break,
            Err(mistake) => mistakes.push(mistake),
        }
    }
    Mistakes::check(mistakes)?;
    let origin = &table.grid.origin;
    palette::add(catalog, origin.id()?, &origin.stem, swatches);
    Ok(())
}

fn swatch(table: &Table<'_>, row: &Row) -> Result<Swatch, Mistake> {
    let rgb = match (
        table.field(row, "hex"),
        ["red", "green", "blue"].map(|c| table.field(row, c)),
    ) {
        (Some(entry), _) => hex(entry)?,
        (None, [Some(red), Some(green), Some(blue)]) => {
            Rgb(channel(red)?, channel(green)?, channel(blue)?)
        }
        _ => return Err(table.wrong(row, "this row has no colour")),
    };
    let text = |field| table.field(row, field).map(|entry| entry.text().to_owned());
    Ok(Swatch {
        id: table.field(row, "id").map(|entry| entry.id()).transpose()?,
        name: text("name").unwrap_or_default(),
        rgb,
        about: text("about"),
        tags: table.field(row, "tags").map(|entry| entry.tags()),
    })
}

fn hex(entry: Entry<'_>) -> Result<Rgb, Mistake> {
    let text: String = entry
        .text()
        .chars()
        .map(narrow)
        .collect::<String>()
        .to_lowercase();
    let channels = text
        .trim_start_matches("rgb")
        .split([',', ';', ' ', '(', ')'])
        .filter(|n| !n.is_empty());
    if let Ok([red, green, blue]) = channels
        .map(str::parse)
        .collect::<Result<Vec<u8>, _>>()
        .as_deref()
    {
        return Ok(Rgb(*red, *green, *blue));
    }
    // A spreadsheet drops the zeros of 000800, which must not then be read as #880000.
    let is_cut = text.len() < 6 && text.bytes().all(|byte| byte.is_ascii_digit());
    let rgb = text
        .trim_start_matches("0x")
        .parse()
        .ok()
        .filter(|_| !is_cut);
    rgb.ok_or_else(|| entry.wrong("is not a colour such as #1f2a44"))
}

fn channel(entry: Entry<'_>) -> Result<u8, Mistake> {
    let whole = entry
        .amount("")?
        .whole()
        .and_then(|whole| u8::try_from(whole).ok());
    whole.ok_or_else(|| entry.wrong("is not a whole number from 0 to 255"))
}
