//! Helpers and sample files for the importers' tests.

use super::{Imported, Options, read};
use crate::catalog::{Catalog, Mistakes, Remedy};
use crate::testing::small;

/// One person in inches, with formulas, a custom measurement and some that were not taken.
pub const PERSON: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<smis><unit>inch</unit><personal><given-name>Client</given-name></personal><body-measurements>
<m name="waist_circ" value="(bust_circ - @Убавка)"/><m name="bust_circ" value="40 "/>
<m name="@Убавка" value="8.5"/><m name="height" value="0"/><m name="hip_circ" value="height/2+5"/>
<m name="hip_circ_with_abdomen" value="42"/><m name="foot_length" value="0"/>
</body-measurements></smis>"#;

/// A multisize file that is graded by size and height.
pub const GRADED: &str = r#"<vst><unit>cm</unit><size base="50"/><height base="176"/><body-measurements>
<m name="height" base="176" size_increase="0" height_increase="6"/>
<m name="waist_circ" base="78" size_increase="4.4" height_increase="-0.5"/>
</body-measurements></vst>"#;

/// A GarmentCode body.
pub const YAML: &str =
    "# cm\nother: { bust: 1 }\nbody:\n  bust: 91.2345 # tape\n  hips: 100\n  shoulder_incl: 10\n";

/// A GIMP palette with an unnamed colour, and two colours of one name.
pub const PALETTE: &str = "GIMP Palette\nName: Dusk\nColumns: 2\n# note\n  0   0  10\tInk Blue\n\
    255 0 0 Untitled\n1 2 3 Ink Blue\n";

/// Writes `content` to a temporary file called `name`, and imports that into `catalog`.
pub fn import_with(
    name: &str,
    content: impl AsRef<[u8]>,
    options: &Options,
    catalog: &Catalog,
) -> Result<Imported, Mistakes> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, content).unwrap();
    read(&path, options, catalog)
}

/// Imports a file into `catalog` with the default options.
pub fn try_import(
    name: &str,
    content: impl AsRef<[u8]>,
    catalog: &Catalog,
) -> Result<Imported, Mistakes> {
    import_with(name, content, &Options::default(), catalog)
}

/// Imports a file into the small test catalog, which must succeed.
pub fn import(name: &str, content: impl AsRef<[u8]>) -> Imported {
    try_import(name, content, &small()).unwrap_or_else(|mistakes| panic!("{mistakes}"))
}

/// Imports a file into the small test catalog, which must fail.
fn mistakes(name: &str, content: impl AsRef<[u8]>) -> Mistakes {
    match try_import(name, content, &small()) {
        Ok(imported) => panic!("{name} was imported, with the notes {:?}", imported.notes),
        Err(mistakes) => mistakes,
    }
}

/// The message with which a file is refused.
pub fn refusal(name: &str, content: impl AsRef<[u8]>) -> String {
    mistakes(name, content).to_string()
}

/// What the user is advised to do about a file that is refused.
pub fn remedy_of_refusal(name: &str, content: impl AsRef<[u8]>) -> Option<Remedy> {
    mistakes(name, content).0[0].remedy
}

/// Whether some note of the import holds `words`.
pub fn has_note(imported: &Imported, words: &str) -> bool {
    let mut notes = imported.notes.iter();
    notes.any(|note| note.to_string().contains(words))
}

/// A body's measures, in the form `bust 920, hip 980`.
pub fn measures(imported: &Imported, body: &str) -> String {
    let bodies = &imported.catalog.bodies;
    let body = bodies.get(body).unwrap_or_else(|| panic!("{bodies:?}"));
    let figures: Vec<_> = body
        .mm
        .iter()
        .map(|(id, mm)| format!("{id} {mm}"))
        .collect();
    figures.join(", ")
}
