//! Brings users' files into a catalog. Nothing here writes: the caller shows or stores the result.

mod body;
mod field_sources;
mod format;
mod input_file;
mod measures;
mod names;
mod number;
mod options;
mod palette;
pub(super) mod sheet;
mod state;
mod uvl;
mod walk;

use std::path::Path;

use self::field_sources::Claims;
use self::format::Format;
use self::input_file::Origin;
pub use self::number::{DecimalMark, LengthUnit};
pub use self::options::Options;
use self::sheet::Sheet;
use self::state::Import;
use super::text::{self, Sources};
use super::{decode, picture, read_file};
use crate::catalog::{Catalog, FileNote, Kind, Mistake, Mistakes, Picture, PictureFormat, Remedy};

#[derive(Clone, Debug)]
pub struct Imported {
    /// Free of mistakes. [`Catalog::changes_to`] tells what is new.
    pub catalog: Catalog,
    /// What was guessed, converted or left out.
    pub notes: Vec<FileNote>,
}

/// `catalog` with the file or folder `path` merged in, all or nothing.
pub fn read(path: &Path, options: &Options, catalog: &Catalog) -> Result<Imported, Mistakes> {
    let mut import = Import {
        options,
        catalog: catalog.clone(),
        notes: Vec::new(),
        claims: Claims::default(),
    };
    let is_picture = !path.is_dir() && Format::of_name(path) == Some(Format::Picture);
    if !is_picture && (options.component.is_some() || options.variant.is_some()) {
        let message = "only an .svg, .png or .jpg file can show a component or a saved variant";
        return Err(Mistake::new(message)
            .with_remedy(Remedy::OmitPictureSubject)
            .into());
    }
    let origin = Origin::of(path);
    match (
        path.metadata()
            .map_err(|error| origin.wrong(error))?
            .is_dir(),
        Format::of_name(path),
    ) {
        (true, _) => import.folder(path)?,
        (false, Some(format)) => import.file(format, path)?,
        (false, None) => return Err(origin.wrong(format_args!("Croquis imports {KNOWN}")).into()),
    }
    import.vet_pictures(catalog)?;
    Mistakes::check(import.catalog.mistakes())?;
    Ok(Imported {
        catalog: import.catalog,
        notes: import.notes,
    })
}

impl Import<'_> {
    fn folder(&mut self, folder: &Path) -> Result<(), Mistakes> {
        let mut files: Vec<_> = walk::files(folder)?
            .into_iter()
            .map(|path| (Format::of_name(&path), path))
            .collect();
        files.sort();
        let (mut sheets, mut passed, mut taken) = (Vec::new(), Vec::new(), 0);
        if files
            .iter()
            .any(|(format, _)| *format == Some(Format::Text))
        {
            self.file(Format::Text, folder)?;
        }
        for (format, path) in files {
            let is_taken = match format {
                None => false,
                Some(Format::Text) => true,
                Some(Format::Sheet) => {
                    sheets.extend(self.sheets(&path)?);
                    continue;
                }
                Some(Format::Picture) if self.names_picture(&path) => continue,
                Some(Format::Picture) => false,
                Some(Format::GarmentCode) if !body::is_garmentcode(&read_file(&path)?) => false,
                Some(format) => {
                    let before = self.catalog.clone();
                    self.file(format, &path)?;
                    self.settle(&Origin::of(&path), &before)?;
                    true
                }
            };
            match is_taken {
                true => taken += 1,
                false => passed.push(
                    path.strip_prefix(folder)
                        .unwrap_or(&path)
                        .display()
                        .to_string(),
                ),
            }
        }
        let origin = Origin::of(folder);
        if taken + sheet::import(self, sheets, false)? == 0 {
            return Err(origin
                .wrong(format_args!("it holds nothing to import: {KNOWN}"))
                .into());
        }
        if !passed.is_empty() {
            self.note(
                &origin.path,
                format_args!("not imported: {}", names::listed(&passed)),
            );
        }
        Ok(())
    }

    fn names_picture(&self, path: &Path) -> bool {
        let is_held = |bytes: Vec<u8>| self.catalog.pictures.values().any(|p| *p.file == *bytes);
        read_file(path).is_ok_and(is_held)
    }

    fn file(&mut self, format: Format, path: &Path) -> Result<(), Mistakes> {
        let origin = Origin::of(path);
        let reader = match format {
            Format::Text => {
                let sources = Sources::decoded_at(path, self.options.encoding)?;
                self.catalog = text::merge(&self.catalog, &sources)?;
                self.notes.extend(sources.notes);
                return Ok(());
            }
            Format::Picture => return Ok(self.picture(&origin, read_file(path)?)?),
            Format::Sheet => {
                let sheets = self.sheets(path)?;
                return sheet::import(self, sheets, true).map(drop);
            }
            Format::Uvl => uvl::import,
            Format::Seamly => body::seamly,
            Format::GarmentCode => body::garmentcode,
            Format::Palette => palette::import,
        };
        let text = self.text(&origin, &read_file(path)?);
        reader(self, &origin, &text)
    }

    fn sheets(&mut self, path: &Path) -> Result<Vec<Sheet>, Mistake> {
        let (origin, bytes) = (Origin::of(path), read_file(path)?);
        if bytes.starts_with(b"PK\x03\x04") {
            return sheet::workbook(self, &origin, &bytes);
        } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err(origin.wrong("it is an old or locked workbook; save it as a plain .xlsx"));
        }
        Ok(vec![Sheet::Text(
            origin.clone(),
            self.text(&origin, &bytes),
        )])
    }

    fn text(&mut self, origin: &Origin, bytes: &[u8]) -> String {
        let decoded = decode(bytes, self.options.encoding);
        if let Some(guess) = decoded.guessed {
            let message = format!("read as {}", guess.name());
            self.note_with_remedy(&origin.path, message, Remedy::ChooseEncoding);
        }
        decoded.text
    }

    /// A component or variant has one picture, which a new one replaces.
    fn picture(&mut self, origin: &Origin, bytes: Vec<u8>) -> Result<(), Mistake> {
        let Options {
            component, variant, ..
        } = self.options.clone();
        let (kind, subject) = match (&component, &variant) {
            (Some(id), None) => (Kind::Component, id),
            (None, Some(id)) => (Kind::Variant, id),
            _ => {
                return Err(origin
                    .wrong("say what it shows")
                    .with_remedy(Remedy::ChoosePictureSubject));
            }
        };
        if !self.catalog.contains(kind, subject) {
            return Err(self.catalog.unknown(kind, subject));
        } else if PictureFormat::of(&bytes).is_none() {
            return Err(origin.wrong("it is not an SVG, PNG or JPEG picture"));
        }
        let mut pictures = self.catalog.pictures.iter();
        let old = pictures.find(|(_, old)| old.component == component && old.variant == variant);
        let free = || {
            self.catalog
                .free_id(Kind::Picture, &subject.replace('.', "-"))
        };
        let id = old.map_or_else(free, |(id, _)| id.clone());
        let (name, file) = (origin.file_name(), bytes.into());
        self.catalog.insert(
            id,
            Picture {
                name,
                component,
                variant,
                file,
                ..Picture::default()
            },
        );
        Ok(())
    }

    fn vet_pictures(&mut self, before: &Catalog) -> Result<(), Mistake> {
        for (id, new) in self.catalog.pictures.clone() {
            if new.file.is_empty() || before.pictures.get(&id).is_some_and(|p| p.file == new.file) {
                continue;
            }
            let title = self.catalog.title(Kind::Picture, &id).to_owned();
            if let Some(cleaned) = picture::vet(&title, &new.file)? {
                self.note(&title, "its scripts and links to other files were removed");
                self.catalog.insert(
                    id,
                    Picture {
                        file: cleaned.into(),
                        ..Picture::clone(&new)
                    },
                );
            }
        }
        Ok(())
    }
}

const KNOWN: &str = "knowledge bases (.toml, .uvl), sheets (.csv, .tsv, .txt, .xlsx), bodies \
    (.vit, .smis, .vst, .smms, .yaml), palettes (.gpl) and pictures (.svg, .png, .jpg)";

#[cfg(test)]
mod tests;
