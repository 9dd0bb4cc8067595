//! What the tests of reports start from.

use crate::support::Studio;

/// The extension of each format.
pub const FORMATS: [&str; 6] = ["txt", "md", "html", "pdf", "csv", "xlsx"];
/// The arguments for three variants of the small catalog's brief.
pub const HIKE: &str = "hike --kb kb.toml --variants 3";

/// A studio whose `kb.toml` holds `catalog`.
pub fn studio_with(catalog: &str) -> Studio {
    let studio = Studio::new();
    studio.write("kb.toml", catalog);
    studio
}

/// Runs `report` with `arguments` to write `out.FORMAT`, and returns that file.
pub fn write_report(studio: &Studio, arguments: &str, format: &str) -> Vec<u8> {
    studio.ok(&format!("report {arguments} -o out.{format}"));
    studio.read(&format!("out.{format}"))
}
