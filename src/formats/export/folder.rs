//! The whole catalog as a folder of text.
//!
//! The folder keeps a list of the files that were exported to it. Only those are ever replaced or
//! removed, so a second export drops what is stale and spares what is not ours.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use crate::catalog::{Catalog, Kind, Mistake};
use crate::formats::{read_file, text, write_file};

const LIST: &str = ".croquis-export";

/// Writes `catalog` into `folder`, and gives what the user should know.
pub fn write_folder(catalog: &Catalog, folder: &Path) -> Result<Vec<String>, Mistake> {
    let failed = |error| Mistake::new(format!("cannot write to {}: {error}", folder.display()));
    let listed = std::fs::read_to_string(folder.join(LIST)).unwrap_or_default();
    let old: BTreeSet<PathBuf> = listed
        .lines()
        .map(PathBuf::from)
        .filter(|p| could_be_ours(p))
        .collect();
    let files = text::folder(catalog);
    let new: BTreeSet<PathBuf> = files.iter().map(|(name, _)| name.clone()).collect();
    let differs =
        |name: &Path, bytes: &Vec<u8>| read_file(&folder.join(name)).as_ref() != Ok(bytes);
    let changed: Vec<_> = files
        .iter()
        .filter(|(name, bytes)| differs(name, bytes))
        .collect();
    let is_foreign =
        |name: &PathBuf| !old.contains(name) && folder.join(name).symlink_metadata().is_ok();
    if let Some((name, _)) = changed.iter().find(|(name, _)| is_foreign(name)) {
        return Err(Mistake::new(format!(
            "{} is in the way, and no export wrote it; move it, or export to another folder",
            folder.join(name).display()
        )));
    }
    let write_list = |names: Vec<&PathBuf>| {
        let lines: String = names
            .iter()
            .map(|name| format!("{}\n", name.display()))
            .collect();
        write_file(&folder.join(LIST), lines.as_bytes())
    };
    std::fs::create_dir_all(folder).map_err(failed)?;
    // If the export is cut short, the next one still knows every file for its own.
    write_list(old.union(&new).collect())?;
    for (name, bytes) in changed {
        let path = folder.join(name);
        std::fs::create_dir_all(path.parent().unwrap_or(folder)).map_err(failed)?;
        write_file(&path, bytes)?;
    }
    for stale in old
        .difference(&new)
        .map(|name| folder.join(name))
        .filter(|path| path.is_file())
    {
        std::fs::remove_file(stale).map_err(failed)?;
    }
    write_list(new.iter().collect())?;

    let names = folder
        .read_dir()
        .map_err(failed)?
        .flatten()
        .map(|entry| PathBuf::from(entry.file_name()));
    let others =
        names.filter(|name| name.extension().is_some_and(|e| e == "toml") && !new.contains(name));
    let warning = |name: PathBuf| {
        format!(
            "{} is not part of the export, but importing the folder would read it too",
            folder.join(name).display()
        )
    };
    Ok(others
        .collect::<BTreeSet<_>>()
        .into_iter()
        .map(warning)
        .collect())
}

/// The list is a file like any other, and must not be able to name what lies outside.
fn could_be_ours(name: &Path) -> bool {
    match name.components().collect::<Vec<_>>()[..] {
        [Component::Normal(pictures), Component::Normal(_)] => pictures == "pictures",
        _ => Kind::ALL
            .iter()
            .any(|kind| *name == *format!("{}.toml", kind.plural())),
    }
}
