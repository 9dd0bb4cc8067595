//! The files of a folder that is imported.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::format::Format;
use crate::catalog::Mistake;

const MAX_ENTRIES: usize = 20_000;
/// Pictures aside, which are read one at a time.
const MAX_TOTAL_BYTES: u64 = 64 << 20;

/// Every file in and below `folder`, but for hidden ones and the locks that Excel leaves.
pub fn files(folder: &Path) -> Result<Vec<PathBuf>, Mistake> {
    let wrong = |what: String| Mistake::new(format!("cannot import {}: {what}", folder.display()));
    let (mut pending, mut seen, mut files) = (vec![folder.to_owned()], HashSet::new(), Vec::new());
    let mut total = 0_u64;
    while let Some(folder) = pending.pop() {
        let failed = |error: std::io::Error| wrong(format!("{}: {error}", folder.display()));
        if !seen.insert(folder.canonicalize().map_err(failed)?) {
            continue;
        }
        for entry in folder.read_dir().map_err(failed)? {
            let entry = entry.map_err(failed)?;
            let (path, name) = (entry.path(), entry.file_name());
            if [".", "~$"]
                .iter()
                .any(|start| name.to_string_lossy().starts_with(start))
            {
                continue;
            } else if path.is_dir() {
                pending.push(path);
            } else if path.is_file() {
                if Format::of_name(&path).is_some_and(|format| format != Format::Picture) {
                    total = total.saturating_add(path.metadata().map_err(failed)?.len());
                }
                files.push(path);
            }
            if files.len() + seen.len() + pending.len() > MAX_ENTRIES {
                return Err(wrong(format!(
                    "it holds more than the limit of {MAX_ENTRIES} files"
                )));
            } else if total > MAX_TOTAL_BYTES {
                let most = MAX_TOTAL_BYTES >> 20;
                return Err(wrong(format!(
                    "its files come to more than the limit of {most} MB"
                )));
            }
        }
    }
    Ok(files)
}
