//! The kinds of file that can be imported.

use std::path::Path;

/// Every format with its extensions, worded for a message.
pub const SUPPORTED_FORMATS: &str = "knowledge bases (.toml, .uvl), sheets (.csv, .tsv, .txt, \
    .xlsx), bodies (.vit, .smis, .vst, .smms, .yaml), palettes (.gpl) and pictures (.svg, .png, \
    .jpg)";

/// A kind of file that has a reader of its own.
///
/// A folder's files are read in this order, so that its sheets can name what its other files
/// define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Format {
    /// Croquis's own text format.
    Text,
    Uvl,
    Seamly,
    GarmentCode,
    GimpPalette,
    Sheet,
    Picture,
}

impl Format {
    /// The format that the extension of `path` stands for, in any case.
    pub fn of_path(path: &Path) -> Option<Format> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        match extension.as_str() {
            "toml" => Some(Format::Text),
            "uvl" => Some(Format::Uvl),
            "vit" | "smis" | "vst" | "smms" => Some(Format::Seamly),
            "yaml" | "yml" => Some(Format::GarmentCode),
            "gpl" => Some(Format::GimpPalette),
            "csv" | "tsv" | "tab" | "txt" | "xlsx" | "xlsm" => Some(Format::Sheet),
            "svg" | "png" | "jpg" | "jpeg" => Some(Format::Picture),
            _ => None,
        }
    }
}
