//! Attaches a picture to a component or a saved variant, and makes imported pictures safe to show.

use std::path::Path;

use super::input_file::InputFile;
use super::options::Options;
use super::state::Import;
use crate::catalog::{Catalog, FileNote, Id, Kind, Mistake, Picture, PictureFormat, Remedy};
use crate::formats::{picture, read_file};

/// Makes `bytes` the picture of the subject that the options name, in place of any that it had.
pub fn import(import: &mut Import<'_>, file: &InputFile, bytes: Vec<u8>) -> Result<(), Mistake> {
    let options = import.options;
    let catalog = &mut import.catalog;
    let Some((kind, subject)) = subject(options) else {
        let mistake = file.mistake("say what it shows");
        return Err(mistake.with_remedy(Remedy::ChoosePictureSubject));
    };
    if !catalog.contains(kind, subject) {
        return Err(catalog.unknown(kind, subject));
    }
    if PictureFormat::of(&bytes).is_none() {
        return Err(file.mistake("it is not an SVG, PNG or JPEG picture"));
    }

    let new = Picture {
        name: file.file_name(),
        component: options.component.clone(),
        variant: options.variant.clone(),
        file: bytes.into(),
        ..Picture::default()
    };
    let replaced = catalog
        .pictures
        .iter()
        .find(|(_, old)| old.component == new.component && old.variant == new.variant);
    let id = match replaced {
        Some((id, _)) => id.clone(),
        None => catalog.free_id(Kind::Picture, &subject.replace('.', "-")),
    };
    catalog.insert(id, new);
    Ok(())
}

/// The record that the picture shows, if the options name exactly one.
fn subject(options: &Options) -> Option<(Kind, &Id)> {
    match (&options.component, &options.variant) {
        (Some(id), None) => Some((Kind::Component, id)),
        (None, Some(id)) => Some((Kind::Variant, id)),
        _ => None,
    }
}

/// Whether some picture of `catalog` has the same bytes as the file at `path`.
pub fn is_in_catalog(catalog: &Catalog, path: &Path) -> bool {
    let Ok(bytes) = read_file(path) else {
        return false;
    };
    catalog.pictures.values().any(|held| *held.file == *bytes)
}

/// Checks each picture that `before` did not have, and strips its scripts and outside links.
pub fn sanitise_new(import: &mut Import<'_>, before: &Catalog) -> Result<(), Mistake> {
    for (id, new) in import.catalog.pictures.clone() {
        let old = before.pictures.get(&id);
        let is_unchanged = old.is_some_and(|old| old.file == new.file);
        if new.file.is_empty() || is_unchanged {
            continue;
        }

        let title = import.catalog.title(Kind::Picture, &id);
        let Some(cleaned) = picture::check_and_clean(title, &new.file)? else {
            continue;
        };
        let message = "its scripts and links to other files were removed";
        import.notes.push(FileNote::new(title, message));
        let safe = Picture {
            file: cleaned.into(),
            ..Picture::clone(&new)
        };
        import.catalog.insert(id, safe);
    }
    Ok(())
}
