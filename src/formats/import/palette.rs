//! Palettes, from GIMP's `.gpl` files and for sheets of colours.

use std::collections::HashSet;

use super::input_file::{MAX_MISTAKES, Origin};
use super::names::Numbering;
use super::state::Import;
use crate::catalog::{Catalog, Colour, Id, Kind, Mistake, Mistakes, Palette, Place, Rgb};

const MAX_COLOURS: usize = 100_000;

/// One colour as a file gives it.
pub struct Swatch {
    /// The record to update, if the file names one.
    pub id: Option<Id>,
    pub name: String,
    pub rgb: Rgb,
    pub about: Option<String>,
    pub tags: Option<Vec<Id>>,
}

pub fn import(import: &mut Import<'_>, origin: &Origin, text: &str) -> Result<(), Mistakes> {
    let mut lines = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty());
    if !lines
        .next()
        .is_some_and(|(first, _)| first.trim().eq_ignore_ascii_case("GIMP Palette"))
    {
        return Err(origin
            .wrong("a GIMP palette starts with the line `GIMP Palette`")
            .into());
    }
    let (mut title, mut channels) = (origin.stem.as_str(), 3);
    let (mut swatches, mut mistakes) = (Vec::new(), Vec::new());
    for (line, number) in lines.filter(|(line, _)| !line.trim_start().starts_with('#')) {
        match line
            .trim()
            .split_once(':')
            .map(|(field, value)| (field, value.trim()))
        {
            Some(("Name", "") | ("Columns", _) | ("Channels", "RGB")) => {}
            Some(("Name", name)) => title = name,
            Some(("Channels", "RGBA")) => channels = 4,
            _ => match swatch(line, channels) {
                Ok(Some(swatch)) => swatches.push(swatch),
                Ok(None) => import.note(
                    &origin.path,
                    format_args!("line {number} is transparent, and was left out"),
                ),
                Err(range) => {
                    let message = "expected red, green and blue, each from 0 to 255, and a name";
                    let place = Place::on_line(&origin.path, number, line, range);
                    mistakes.push(Mistake::new(message).placed(place));
                }
            },
        }
        if swatches.len() > MAX_COLOURS {
            return Err(origin
                .wrong(format_args!("a palette has at most {MAX_COLOURS} colours"))
                .into());
        } else if mistakes.len() == MAX_MISTAKES {
            break;
        }
    }
    Mistakes::check(mistakes)?;
    if swatches.is_empty() {
        return Err(origin.wrong("it holds no colour").into());
    }
    add(&mut import.catalog, origin.id()?, title, swatches);
    Ok(())
}

/// The colour on a line unless it is transparent, or the bytes of the word that is not a channel's value.
fn swatch(line: &str, channels: usize) -> Result<Option<Swatch>, std::ops::Range<usize>> {
    let (mut rest, mut values) = (line.trim_start(), [u8::MAX; 4]);
    for value in &mut values[..channels] {
        let (word, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let start = line.len() - rest.len();
        *value = word.parse().map_err(|_| start..start + word.len())?;
        rest = after.trim_start();
    }
    let name = Some(rest.trim())
        .filter(|name| *name != "Untitled")
        .unwrap_or_default()
        .to_owned();
    let [red, green, blue, alpha] = values;
    let rgb = Rgb(red, green, blue);
    Ok((alpha > 0).then_some(Swatch {
        id: None,
        name,
        rgb,
        about: None,
        tags: None,
    }))
}

/// Makes `swatches` the palette `id`. A colour that merely shares its name with one of another
/// palette becomes a record of its own, so that nobody's black changes.
pub fn add(catalog: &mut Catalog, id: Id, title: &str, swatches: Vec<Swatch>) {
    let old = catalog.palettes.get(&id).map(|old| Palette::clone(old));
    let mut own: HashSet<Id> = old.iter().flat_map(|old| old.colours.clone()).collect();
    for (_, other) in catalog.palettes.iter().filter(|(other, _)| **other != id) {
        other
            .colours
            .iter()
            .for_each(|colour| _ = own.remove(colour));
    }
    let named: HashSet<_> = swatches
        .iter()
        .filter_map(|swatch| swatch.id.clone())
        .collect();
    let (mut numbering, mut colours) = (Numbering::default(), Vec::new());
    let mut made = HashSet::new();
    for Swatch {
        id: stated,
        name,
        rgb,
        about,
        tags,
    } in swatches
    {
        let is_foreign = |colour: &str| {
            let is_ours = own.contains(colour) || made.contains(colour);
            named.contains(colour) || catalog.contains(Kind::Colour, colour) && !is_ours
        };
        let colour_id = stated.unwrap_or_else(|| {
            let word = Id::slug(&name).unwrap_or_else(|| rgb.to_string()[1..].into());
            let wanted = if is_foreign(&word) {
                format!("{id}-{word}")
            } else {
                word.to_string()
            };
            numbering.next(&wanted, is_foreign)
        });
        let old = catalog
            .colours
            .get(&colour_id)
            .map(|old| Colour::clone(old))
            .unwrap_or_default();
        let colour = Colour {
            name: if name.is_empty() { old.name } else { name },
            hex: Some(rgb),
            about: about.unwrap_or(old.about),
            tags: tags.unwrap_or(old.tags),
        };
        catalog.insert(colour_id.clone(), colour);
        if made.insert(colour_id.clone()) {
            colours.push(colour_id);
        }
    }
    let new = || Palette {
        name: title.to_owned(),
        ..Palette::default()
    };
    catalog.insert(
        id,
        Palette {
            colours,
            ..old.unwrap_or_else(new)
        },
    );
}
