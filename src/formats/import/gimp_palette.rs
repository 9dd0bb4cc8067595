//! Reads GIMP's `.gpl` palettes: a heading, a few settings, and then one colour a line.

use std::ops::Range;

use super::input_file::{InputFile, MAX_MISTAKES_PER_FILE};
use super::palette::{self, ImportedColour};
use super::state::Import;
use crate::catalog::{Mistake, Mistakes, Place, Rgb};

const MAX_COLOURS: usize = 100_000;
const RGB_CHANNELS: usize = 3;
const RGBA_CHANNELS: usize = 4;

/// Imports `text` as a palette whose id is made from the file's name.
pub fn import(import: &mut Import<'_>, file: &InputFile, text: &str) -> Result<(), Mistakes> {
    let mut lines = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    let heading = lines.next().map_or("", |(line, _)| line.trim());
    if !heading.eq_ignore_ascii_case("GIMP Palette") {
        let message = "a GIMP palette starts with the line `GIMP Palette`";
        return Err(file.mistake(message).into());
    }

    let mut title = file.stem.as_str();
    let mut channel_count = RGB_CHANNELS;
    let mut colours = Vec::new();
    let mut mistakes = Vec::new();
    for (line, number) in lines.filter(|(line, _)| !is_comment(line)) {
        match parse_setting(line) {
            Some(("Name", "") | ("Columns", _) | ("Channels", "RGB")) => {}
            Some(("Name", name)) => title = name,
            Some(("Channels", "RGBA")) => channel_count = RGBA_CHANNELS,
            _ => match parse_colour(line, channel_count) {
                Ok(Some(colour)) => colours.push(colour),
                Ok(None) => {
                    let message = format!("line {number} is transparent, and was left out");
                    import.note(file, message);
                }
                Err(range) => {
                    let message = "expected red, green and blue, each from 0 to 255, and a name";
                    let place = Place::on_line(&file.path, number, line, range);
                    mistakes.push(Mistake::new(message).placed(place));
                }
            },
        }

        if colours.len() > MAX_COLOURS {
            let message = format!("a palette has at most {MAX_COLOURS} colours");
            return Err(file.mistake(message).into());
        }
        if mistakes.len() == MAX_MISTAKES_PER_FILE {
            break;
        }
    }

    Mistakes::check(mistakes)?;
    if colours.is_empty() {
        return Err(file.mistake("it holds no colour").into());
    }
    palette::add(&mut import.catalog, file.id()?, title, colours);
    Ok(())
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

/// The name and the value of a line such as `Columns: 8`.
fn parse_setting(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.trim().split_once(':')?;
    Some((name, value.trim()))
}

/// The colour on a line such as `0 0 10 Ink Blue`, or `None` if it is fully transparent.
///
/// The error is the byte range of the first word that is not a channel's value.
fn parse_colour(line: &str, channel_count: usize) -> Result<Option<ImportedColour>, Range<usize>> {
    // A colour without an alpha channel is opaque.
    let mut channels = [u8::MAX; RGBA_CHANNELS];
    let mut rest = line.trim_start();
    for channel in &mut channels[..channel_count] {
        let (word, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let start = line.len() - rest.len();
        *channel = word.parse().map_err(|_| start..start + word.len())?;
        rest = after.trim_start();
    }
    let [red, green, blue, alpha] = channels;
    if alpha == 0 {
        return Ok(None);
    }

    let name = match rest.trim() {
        // GIMP writes this for a colour that has no name.
        "Untitled" => "",
        name => name,
    };
    Ok(Some(ImportedColour {
        id: None,
        name: name.to_owned(),
        rgb: Rgb(red, green, blue),
        about: None,
        tags: None,
    }))
}
