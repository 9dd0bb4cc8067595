//! Finds a font on this machine for a character that the built-in fonts lack.

use std::collections::HashSet;
use std::sync::{LazyLock, Mutex, PoisonError};

use resvg::usvg::fontdb::{Database, FaceInfo, ID, Style, Weight};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, MetadataProvider};

use super::font::{Font, unscaled_outline};

/// The bit of a font's `fsType` by which its maker forbids embedding its outlines in a document.
const BITMAP_EMBEDDING_ONLY: u16 = 0x0200;

/// A font of the system's that has `character`. The first call lists all installed fonts.
pub(super) fn font_for(character: char) -> Option<&'static Font> {
    static FONTS: LazyLock<Mutex<SystemFonts>> = LazyLock::new(|| Mutex::new(SystemFonts::list()));
    let mut fonts = FONTS.lock().unwrap_or_else(PoisonError::into_inner);
    fonts.font_for(character)
}

/// The installed fonts, and what earlier searches among them have found.
struct SystemFonts {
    database: Database,
    /// All of them, upright ones of normal weight first.
    by_preference: Vec<ID>,
    /// Those in use. They are tried first, so that a script stays in one font.
    loaded: Vec<&'static Font>,
    /// The characters that none of them has.
    missing: HashSet<char>,
}

impl SystemFonts {
    fn list() -> SystemFonts {
        let mut database = Database::new();
        database.load_system_fonts();

        let mut faces: Vec<&FaceInfo> = database.faces().collect();
        faces.sort_by_key(|face| {
            let is_slanted = face.style != Style::Normal;
            let from_normal_weight = face.weight.0.abs_diff(Weight::NORMAL.0);
            (is_slanted, from_normal_weight, &face.post_script_name)
        });
        let by_preference = faces.iter().map(|face| face.id).collect();

        SystemFonts {
            database,
            by_preference,
            loaded: Vec::new(),
            missing: HashSet::new(),
        }
    }

    fn font_for(&mut self, character: char) -> Option<&'static Font> {
        if self.missing.contains(&character) {
            return None;
        }
        if let Some(font) = self.loaded.iter().find(|font| font.has(character)) {
            return Some(font);
        }

        let found = self.by_preference.iter().find_map(|&id| {
            self.database
                .with_face_data(id, |file, index| load_if_suitable(file, index, character))?
        });
        if let Some(font) = found {
            self.loaded.push(font);
        } else {
            self.missing.insert(character);
        }
        found
    }
}

/// Loads a font for the rest of the process, if it can draw `character` and may be embedded.
fn load_if_suitable(file: &[u8], index: u32, character: char) -> Option<&'static Font> {
    let tables = FontRef::from_index(file, index).ok()?;
    if !can_draw(&tables, character) || !may_be_embedded(&tables) {
        return None;
    }
    let font = Font::new(file.to_vec().leak(), index)?;
    Some(Box::leak(Box::new(font)))
}

/// Whether the font has an outline for `character`. Most fonts of coloured emoji have none.
fn can_draw(tables: &FontRef, character: char) -> bool {
    match tables.charmap().map(character) {
        None | Some(skrifa::GlyphId::NOTDEF) => false,
        Some(id) => !unscaled_outline(&tables.outline_glyphs(), id).is_empty(),
    }
}

fn may_be_embedded(tables: &FontRef) -> bool {
    // The bit has had its meaning since version 2 of the table.
    tables
        .os2()
        .is_ok_and(|os2| os2.version() < 2 || os2.fs_type() & BITMAP_EMBEDDING_ONLY == 0)
}
