//! Adds the colours of a file to a catalog as one palette.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::names::UniqueIds;
use crate::catalog::{Catalog, Colour, Id, Kind, Palette, Rgb};

/// One colour as a file gives it. What the file leaves out stays as it is in the catalog.
pub struct ImportedColour {
    /// The record to update, if the file names one.
    pub id: Option<Id>,
    /// Empty if the file gives no name.
    pub name: String,
    pub rgb: Rgb,
    pub about: Option<String>,
    pub tags: Option<Vec<Id>>,
}

/// Makes `colours` the colours of the palette `id`, which is named `title` if it is new.
///
/// A colour that merely shares its name with one of another palette becomes a record of its own,
/// so importing one palette's black never changes another's.
pub fn add(catalog: &mut Catalog, id: Id, title: &str, colours: Vec<ImportedColour>) {
    let mut ids = ColourIds::new(catalog, &id, &colours);
    let mut members = IndexSet::new();
    for colour in colours {
        let colour_id = ids.choose(catalog, &colour);
        update_colour(catalog, &colour_id, colour);
        members.insert(colour_id);
    }

    let mut palette = match catalog.palettes.get(&id) {
        Some(old) => Palette::clone(old),
        None => Palette {
            name: title.to_owned(),
            ..Palette::default()
        },
    };
    palette.colours = members.into_iter().collect();
    catalog.insert(id, palette);
}

fn update_colour(catalog: &mut Catalog, id: &Id, new: ImportedColour) {
    let old = catalog.colours.get(id);
    let old = old.map(|old| Colour::clone(old)).unwrap_or_default();
    let name = if new.name.is_empty() {
        old.name
    } else {
        new.name
    };

    let colour = Colour {
        name,
        hex: Some(new.rgb),
        about: new.about.unwrap_or(old.about),
        tags: new.tags.unwrap_or(old.tags),
    };
    catalog.insert(id.clone(), colour);
}

/// Chooses the ids of one palette's colours.
struct ColourIds<'a> {
    palette: &'a Id,
    /// The colours that may be overwritten: those that only this palette had, and those just added.
    replaceable: HashSet<Id>,
    /// The ids that the file gives, which no other colour of the file may take.
    reserved: HashSet<Id>,
    unique: UniqueIds,
}

impl<'a> ColourIds<'a> {
    fn new(catalog: &Catalog, palette: &'a Id, colours: &[ImportedColour]) -> ColourIds<'a> {
        let mut replaceable = HashSet::new();
        if let Some(old) = catalog.palettes.get(palette) {
            replaceable.extend(old.colours.iter().cloned());
        }
        for (_, other) in catalog.palettes.iter().filter(|(id, _)| *id != palette) {
            for shared in &other.colours {
                replaceable.remove(shared);
            }
        }

        let given_ids = colours.iter().filter_map(|colour| colour.id.clone());
        ColourIds {
            palette,
            replaceable,
            reserved: given_ids.collect(),
            unique: UniqueIds::default(),
        }
    }

    /// The id that the file gives, or else a free one.
    fn choose(&mut self, catalog: &Catalog, colour: &ImportedColour) -> Id {
        let id = match &colour.id {
            Some(given) => given.clone(),
            None => self.free_id(catalog, colour),
        };
        self.replaceable.insert(id.clone());
        id
    }

    /// An id from the colour's name or its hex digits, after the palette's id if that is taken.
    fn free_id(&mut self, catalog: &Catalog, colour: &ImportedColour) -> Id {
        let is_taken = |id: &str| {
            let is_foreign = catalog.contains(Kind::Colour, id) && !self.replaceable.contains(id);
            is_foreign || self.reserved.contains(id)
        };

        let word = Id::slug(&colour.name)
            .unwrap_or_else(|| Id::from(colour.rgb.to_string().trim_start_matches('#')));
        let wanted = if is_taken(&word) {
            format!("{}-{word}", self.palette)
        } else {
            word.to_string()
        };
        self.unique.allocate(&wanted, is_taken)
    }
}
