//! The kinds of file that can be imported.

use std::path::Path;

/// In the order of reading, so that a folder's sheets can name what its other files define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Format {
    Text,
    Uvl,
    Seamly,
    GarmentCode,
    Palette,
    Sheet,
    Picture,
}

impl Format {
    pub fn of_name(path: &Path) -> Option<Format> {
        Some(
            match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
                "toml" => Format::Text,
                "uvl" => Format::Uvl,
                "vit" | "smis" | "vst" | "smms" => Format::Seamly,
                "yaml" | "yml" => Format::GarmentCode,
                "gpl" => Format::Palette,
                "csv" | "tsv" | "tab" | "txt" | "xlsx" | "xlsm" => Format::Sheet,
                "svg" | "png" | "jpg" | "jpeg" => Format::Picture,
                _ => return None,
            },
        )
    }
}
