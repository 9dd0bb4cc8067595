//! The files of a knowledge base: on disk, compiled in, or in memory.

use std::collections::HashSet;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use encoding_rs::Encoding;
use include_dir::{Dir, include_dir};

use crate::catalog::{FileNote, Mistake};
use crate::formats::{decode, read_file};

static BUNDLED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/kb");

/// The most commas and line ends in one file. This bounds the parser's memory, which is some 200
/// bytes for each value.
const MAX_SEPARATORS: usize = 4_000_000;

/// One TOML file.
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
    /// Where the pictures that it names are, if it is on disk.
    folder: Option<PathBuf>,
}

/// The files of one knowledge base, in reading order.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    pub(super) files: Vec<Source>,
    /// What the user should know about how they were read.
    pub notes: Vec<FileNote>,
}

impl Sources {
    /// The file `path`, or every `.toml` file in and below the folder `path`.
    pub fn at(path: &Path) -> Result<Sources, Mistake> {
        Sources::decoded_at(path, None)
    }

    /// As [`Sources::at`], for files in a stated encoding.
    pub fn decoded_at(
        path: &Path,
        encoding: Option<&'static Encoding>,
    ) -> Result<Sources, Mistake> {
        let mut sources = Sources::default();
        if path.is_dir() {
            for file in toml_files_in(path)? {
                sources.add_file(&file, encoding)?;
            }
        } else {
            sources.add_file(path, encoding)?;
        }
        Ok(sources)
    }

    fn add_file(
        &mut self,
        path: &Path,
        encoding: Option<&'static Encoding>,
    ) -> Result<(), Mistake> {
        let name = path.display().to_string();
        let decoded = decode(&read_file(path)?, encoding);

        let separators = decoded.text.bytes().filter(|byte| b",\n".contains(byte));
        if separators.count() > MAX_SEPARATORS {
            let message = format!("{name} has over 4,000,000 lines and list items; split it");
            return Err(Mistake::new(message));
        }

        if let Some(guess) = decoded.guessed {
            let text = format!("{name} is not UTF-8; it was read as {}", guess.name());
            self.notes.push(FileNote::new("", text));
        }
        self.files.push(Source {
            name,
            text: decoded.text,
            folder: path.parent().map(Path::to_owned),
        });
        Ok(())
    }

    /// One file that is already in memory.
    pub fn text(name: &str, text: &str) -> Sources {
        let file = Source {
            name: name.to_owned(),
            text: text.to_owned(),
            folder: None,
        };
        Sources {
            files: vec![file],
            notes: Vec::new(),
        }
    }

    /// The knowledge base that is compiled into the program.
    pub fn bundled() -> Sources {
        let mut files = Vec::new();
        let mut folders = vec![&BUNDLED];
        while let Some(folder) = folders.pop() {
            folders.extend(folder.dirs());
            files.extend(folder.files().filter(|file| is_toml(file.path())));
        }
        files.sort_by_key(|file| file.path());

        let mut sources = Sources::default();
        for file in files {
            sources.files.push(Source {
                name: format!("kb/{}", file.path().display()),
                text: decode(file.contents(), None).text,
                folder: None,
            });
        }
        sources
    }
}

impl Source {
    /// The content of a picture that this file names, or `None` if this file is not on the disk.
    pub fn read_picture(&self, name: &str) -> Option<Result<Arc<[u8]>, Mistake>> {
        // The folder of a bare file name is empty, and the `.` makes that a usable path.
        let folder = self.folder.as_ref()?.join(".");

        // A knowledge base from someone else must not be able to pull in files from outside itself.
        if leads_outside(&folder, name) {
            let message = "a picture must lie in or below the folder of this file";
            return Some(Err(Mistake::new(message)));
        }
        Some(read_file(&folder.join(name)).map(Arc::from))
    }
}

/// Whether `name` leads out of `folder`: by `..`, by being absolute, or through a link.
fn leads_outside(folder: &Path, name: &str) -> bool {
    let only_descends = Path::new(name)
        .components()
        .all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
    if !only_descends {
        return true;
    }

    match (folder.join(name).canonicalize(), folder.canonicalize()) {
        (Ok(target), Ok(folder)) => !target.starts_with(folder),
        // A file that cannot be found is reported when it is read.
        _ => false,
    }
}

fn is_toml(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

/// The TOML files in and below `folder`, in reading order. It is a mistake if there is none.
fn toml_files_in(folder: &Path) -> Result<Vec<PathBuf>, Mistake> {
    let name = folder.display();
    let mut paths = Vec::new();
    find_toml_files(folder, &mut HashSet::new(), &mut paths)
        .map_err(|error| Mistake::new(format!("cannot read the folder {name}: {error}")))?;

    if paths.is_empty() {
        return Err(Mistake::new(format!("{name} holds no .toml file")));
    }
    paths.sort();
    Ok(paths)
}

/// Adds the TOML files in and below `folder` to `found`, skipping hidden names. A folder that has
/// been `visited` is skipped too, since links can lead in a circle.
fn find_toml_files(
    folder: &Path,
    visited: &mut HashSet<PathBuf>,
    found: &mut Vec<PathBuf>,
) -> io::Result<()> {
    if !visited.insert(folder.canonicalize()?) {
        return Ok(());
    }

    for entry in folder.read_dir()? {
        let entry = entry?;
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        if is_hidden {
            continue;
        }

        let path = entry.path();
        if path.is_dir() {
            find_toml_files(&path, visited, found)?;
        } else if is_toml(&path) {
            found.push(path);
        }
    }
    Ok(())
}
