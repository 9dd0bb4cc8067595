//! The head file, which names the database that is the store.
//!
//! It has three lines: `format = 1`, `database = croquis-db-…` and `digest = …`.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::codec::FORMAT;
use super::error::FolderError;
use super::files::paths_in;
use crate::formats::replace_file;

pub const HEAD_FILE: &str = "croquis-store";

/// The name of each database's folder starts with this.
const DATABASE_PREFIX: &str = "croquis-db-";

/// What the head gives as its database until the first write is done.
const NO_DATABASE: &str = "none";

/// What the head file says. No two writes give the same head.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Head {
    /// The version of the layout of the entries.
    pub format: u32,
    /// The name of the database's folder.
    pub database: String,
    /// The checksum of the database's entries.
    pub digest: u64,
}

impl Head {
    /// The head in `folder`, or `None` before the first write.
    pub fn read(folder: &Path) -> Result<Option<Head>, FolderError> {
        match fs::read(folder.join(HEAD_FILE)) {
            Ok(bytes) => Head::parse(&String::from_utf8_lossy(&bytes)),
            Err(error) if error.kind() != ErrorKind::NotFound => Err(error.into()),
            Err(_) if databases_in(folder).is_empty() => Ok(None),
            Err(_) => Err(FolderError::Damaged(format!(
                "the file `{HEAD_FILE}` is missing"
            ))),
        }
    }

    fn parse(text: &str) -> Result<Option<Head>, FolderError> {
        // The format comes first, since a newer one may have other fields.
        let format = field(text, "format")?.parse().map_err(|_| unreadable())?;
        if format > FORMAT {
            let evidence = format!("its format is {format}, and this reads {FORMAT}");
            return Err(FolderError::Newer(evidence));
        }

        let database = field(text, "database")?;
        if database == NO_DATABASE {
            return Ok(None);
        }
        if !is_database_name(database) {
            return Err(unreadable());
        }

        let digest = u64::from_str_radix(field(text, "digest")?, 16).map_err(|_| unreadable())?;
        Ok(Some(Head {
            format,
            database: database.to_owned(),
            digest,
        }))
    }

    /// Replaces the head file in `folder` in one step.
    pub fn write(&self, folder: &Path) -> io::Result<()> {
        let text = format!(
            "format = {}\ndatabase = {}\ndigest = {:016x}\n",
            self.format, self.database, self.digest
        );
        replace_file(&folder.join(HEAD_FILE), text.as_bytes())
    }

    /// Gives a new store a head that names no database. Without one, a database that a killed
    /// first write left behind would look like damage.
    pub fn write_blank_if_new(folder: &Path) -> io::Result<()> {
        let is_new = !folder.join(HEAD_FILE).exists() && databases_in(folder).is_empty();
        if !is_new {
            return Ok(());
        }
        let blank = Head {
            format: FORMAT,
            database: NO_DATABASE.to_owned(),
            digest: 0,
        };
        blank.write(folder)
    }
}

/// The value on the line `name = value` of a head file's `text`.
fn field<'a>(text: &'a str, name: &str) -> Result<&'a str, FolderError> {
    text.lines()
        .find_map(|line| line.strip_prefix(name)?.strip_prefix(" = "))
        .map(str::trim)
        .ok_or_else(unreadable)
}

fn unreadable() -> FolderError {
    FolderError::Damaged(format!("the file `{HEAD_FILE}` cannot be read"))
}

/// Whether [`new_database_folder`] could have given `name`. Such a name cannot lead out of the
/// store's folder.
fn is_database_name(name: &str) -> bool {
    name.strip_prefix(DATABASE_PREFIX)
        .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_alphanumeric()))
}

/// Every database in `folder`: the one that the head names, and any that were left behind.
pub fn databases_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths = paths_in(folder);
    paths.retain(|path| is_database_name(&path.file_name().unwrap_or_default().to_string_lossy()));
    paths
}

/// An empty folder for a database, which is removed when it is dropped.
pub fn new_database_folder(parent: &Path) -> io::Result<TempDir> {
    tempfile::Builder::new()
        .prefix(DATABASE_PREFIX)
        .tempdir_in(parent)
}
