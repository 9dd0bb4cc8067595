//! The one place where files are read and written.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::catalog::Mistake;

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 32 << 20;

pub fn read_file(path: &Path) -> Result<Vec<u8>, Mistake> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| Mistake::new(format!("cannot read {}: {error}", path.display())))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let (path, most) = (path.display(), MAX_FILE_BYTES >> 20);
        return Err(Mistake::new(format!(
            "{path} is larger than the limit of {most} MB"
        )));
    }
    Ok(bytes)
}

/// Writes a file whole or not at all, so an older one at `path` is never left half replaced.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Mistake> {
    replace_file(path, bytes)
        .map_err(|error| Mistake::new(format!("cannot write {}: {error}", path.display())))
}

/// [`write_file`] for callers that word the error themselves.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return std::fs::write(path, bytes);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path
        .parent()
        .filter(|p| !p.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    draft.write_all(bytes)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|error| error.error)
}
