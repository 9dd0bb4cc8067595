//! The one place where files are read and written.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::catalog::Mistake;

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 32 << 20;

/// The content of the file at `path`, unless it is larger than [`MAX_FILE_BYTES`].
pub fn read_file(path: &Path) -> Result<Vec<u8>, Mistake> {
    let name = path.display();

    // Reading one byte past the limit shows that a file is too large, without reading it all.
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| Mistake::new(format!("cannot read {name}: {error}")))?;

    if bytes.len() as u64 > MAX_FILE_BYTES {
        let megabytes = MAX_FILE_BYTES >> 20;
        let message = format!("{name} is larger than the limit of {megabytes} MB");
        return Err(Mistake::new(message));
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

    // Links are followed, so that the file is replaced and a link to it stays.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = match path.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    };

    // The new file is written beside the old one, and then renamed over it in one step.
    let mut new = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    new.write_all(bytes)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}
