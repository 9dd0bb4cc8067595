//! Exports the whole catalog as a folder in the text format.
//!
//! The folder keeps a list of the files that were exported to it. Only those are ever replaced or
//! removed, so a second export drops what is stale and leaves the user's own files alone.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use crate::catalog::{Catalog, Kind, Mistake};
use crate::formats::{read_file, text, write_file};

/// The file that lists what was exported, one name a line.
const LIST_FILE: &str = ".croquis-export";

/// Paths within the export's folder.
type FileNames = BTreeSet<PathBuf>;

/// Writes `catalog` into `folder`, and gives the warnings that the user should see.
pub fn write_folder(catalog: &Catalog, folder: &Path) -> Result<Vec<String>, Mistake> {
    let old_names = read_list(folder);
    let mut files = text::folder(catalog);
    let new_names: FileNames = files.iter().map(|(name, _)| name.clone()).collect();

    // Files that are already right are not touched, and nothing is written if one is in the way.
    files.retain(|(name, bytes)| read_file(&folder.join(name)).as_ref() != Ok(bytes));
    for (name, _) in &files {
        if !old_names.contains(name) {
            check_vacant(&folder.join(name))?;
        }
    }

    // Old and new names are listed first. If the export is cut short, the next one then still
    // knows every file that an export wrote.
    fs::create_dir_all(folder).map_err(|error| cannot_write(folder, &error))?;
    write_list(folder, old_names.union(&new_names))?;

    for (name, bytes) in &files {
        let path = folder.join(name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|error| cannot_write(folder, &error))?;
        write_file(&path, bytes)?;
    }
    for stale in old_names.difference(&new_names) {
        let path = folder.join(stale);
        if path.is_file() {
            fs::remove_file(path).map_err(|error| cannot_write(folder, &error))?;
        }
    }
    write_list(folder, &new_names)?;

    stray_file_warnings(folder, &new_names).map_err(|error| cannot_write(folder, &error))
}

fn cannot_write(folder: &Path, error: &io::Error) -> Mistake {
    Mistake::new(format!("cannot write to {}: {error}", folder.display()))
}

/// Checks that nothing is at `path`, not even a broken link.
fn check_vacant(path: &Path) -> Result<(), Mistake> {
    if path.symlink_metadata().is_ok() {
        return Err(Mistake::new(format!(
            "{} is in the way, and no export wrote it; move it, or export to another folder",
            path.display()
        )));
    }
    Ok(())
}

/// The files that earlier exports wrote in `folder`.
fn read_list(folder: &Path) -> FileNames {
    let list = fs::read_to_string(folder.join(LIST_FILE)).unwrap_or_default();
    list.lines()
        .map(PathBuf::from)
        .filter(|name| is_export_name(name))
        .collect()
}

fn write_list<'a>(
    folder: &Path,
    names: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Mistake> {
    let list: String = names
        .into_iter()
        .map(|name| format!("{}\n", name.display()))
        .collect();
    write_file(&folder.join(LIST_FILE), list.as_bytes())
}

/// Whether an export could have written a file called `name`. Anyone can edit the list, so it must
/// not be able to have other files removed.
fn is_export_name(name: &Path) -> bool {
    let components: Vec<_> = name.components().collect();
    if let [Component::Normal(subfolder), Component::Normal(_)] = components[..] {
        return subfolder == "pictures";
    }
    Kind::ALL
        .iter()
        .any(|kind| *name == *format!("{}.toml", kind.plural()))
}

/// A warning for each TOML file in `folder` that is not among the `exported`.
fn stray_file_warnings(folder: &Path, exported: &FileNames) -> io::Result<Vec<String>> {
    let entries = folder.read_dir()?.flatten();
    let present: FileNames = entries.map(|entry| entry.file_name().into()).collect();

    let mut warnings = Vec::new();
    for name in present.difference(exported) {
        if name
            .extension()
            .is_some_and(|extension| extension == "toml")
        {
            warnings.push(format!(
                "{} is not part of the export, but importing the folder would read it too",
                folder.join(name).display()
            ));
        }
    }
    Ok(warnings)
}
