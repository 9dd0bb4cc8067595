//! The head file, which names the database that is the store.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::codec::FORMAT;
use super::error::Fault;
use crate::formats::replace_file;

pub const HEAD: &str = "croquis-store";
const DATABASE: &str = "croquis-db-";

/// Which database is the store. No two writes give the same head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Head {
    pub format: u32,
    pub database: String,
    pub digest: u64,
}

impl Head {
    /// The head in `folder`; none before the first write.
    pub fn read(folder: &Path) -> Result<Option<Head>, Fault> {
        let text = match fs::read(folder.join(HEAD)) {
            Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
            Err(_) if databases(folder).is_empty() => return Ok(None),
            Err(_) => return Err(Fault::Damaged(format!("the file `{HEAD}` is missing"))),
        };
        let field = |name: &str| {
            text.lines()
                .find_map(|line| line.strip_prefix(name)?.strip_prefix(" = "))
                .map(str::trim)
        };
        let unreadable = || Fault::Damaged(format!("the file `{HEAD}` cannot be read"));
        let format = field("format")
            .and_then(|n| n.parse().ok())
            .ok_or_else(unreadable)?;
        if format > FORMAT {
            return Err(Fault::Newer(format!(
                "its format is {format}, and this reads {FORMAT}"
            )));
        }
        let database = match field("database") {
            Some("none") => return Ok(None),
            name => name
                .filter(|name| is_database(name))
                .ok_or_else(unreadable)?
                .to_owned(),
        };
        let digest = field("digest").and_then(|hex| u64::from_str_radix(hex, 16).ok());
        Ok(Some(Head {
            format,
            database,
            digest: digest.ok_or_else(unreadable)?,
        }))
    }

    pub fn write(folder: &Path, database: &str, digest: u64) -> io::Result<()> {
        let text = format!("format = {FORMAT}\ndatabase = {database}\ndigest = {digest:016x}\n");
        replace_file(&folder.join(HEAD), text.as_bytes())
    }
}

pub fn is_database(name: &str) -> bool {
    name.strip_prefix(DATABASE)
        .is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_alphanumeric()))
}

pub fn databases(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries
        .filter(|e| is_database(&e.file_name().to_string_lossy()))
        .map(|e| e.path())
        .collect()
}

pub fn scratch(parent: &Path) -> io::Result<TempDir> {
    tempfile::Builder::new().prefix(DATABASE).tempdir_in(parent)
}
