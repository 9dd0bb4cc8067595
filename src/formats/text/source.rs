//! The files of a knowledge base: on disk, compiled in, or in memory.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use include_dir::{Dir, include_dir};

use crate::catalog::{FileNote, Mistake};
use crate::formats::{decode, read_file};

static BUNDLED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/kb");

/// The most commas and line ends in one file. The parser keeps some 200 bytes for each value.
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
        encoding: Option<&'static encoding_rs::Encoding>,
    ) -> Result<Sources, Mistake> {
        let mut paths = Vec::new();
        if path.is_dir() {
            find(path, &mut HashSet::new(), &mut paths).map_err(|error| {
                Mistake::new(format!(
                    "cannot read the folder {}: {error}",
                    path.display()
                ))
            })?;
            if paths.is_empty() {
                return Err(Mistake::new(format!(
                    "{} holds no .toml file",
                    path.display()
                )));
            }
            paths.sort();
        } else {
            paths.push(path.to_owned());
        }
        let mut sources = Sources::default();
        for path in paths {
            let (name, decoded) = (
                path.display().to_string(),
                decode(&read_file(&path)?, encoding),
            );
            if decoded
                .text
                .bytes()
                .filter(|byte| b",\n".contains(byte))
                .count()
                > MAX_SEPARATORS
            {
                let message = format!("{name} has over 4,000,000 lines and list items; split it");
                return Err(Mistake::new(message));
            }
            if let Some(guess) = decoded.guessed {
                let text = format!("{name} is not UTF-8; it was read as {}", guess.name());
                sources.notes.push(FileNote::new("", text));
            }
            let folder = path.parent().map(Path::to_owned);
            sources.files.push(Source {
                name,
                text: decoded.text,
                folder,
            });
        }
        Ok(sources)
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
        let (mut folders, mut files) = (vec![&BUNDLED], Vec::new());
        while let Some(folder) = folders.pop() {
            folders.extend(folder.dirs());
            files.extend(folder.files().filter(|file| is_toml(file.path())));
        }
        files.sort_by_key(|file| file.path());
        let source = |file: &&include_dir::File<'_>| Source {
            name: format!("kb/{}", file.path().display()),
            text: decode(file.contents(), None).text,
            folder: None,
        };
        Sources {
            files: files.iter().map(source).collect(),
            notes: Vec::new(),
        }
    }
}

impl Source {
    /// The content of a picture that this file names; `None` when the file is not on disk.
    /// A knowledge base from someone else must not be able to pull in files from outside itself.
    pub fn picture(&self, name: &str) -> Option<Result<Arc<[u8]>, Mistake>> {
        let folder = self.folder.as_ref()?.join(".");
        let path = folder.join(name);
        let is_plain = Path::new(name)
            .components()
            .all(|c| matches!(c, Component::Normal(_) | Component::CurDir));
        let escapes = matches!(
            (path.canonicalize(), folder.canonicalize()),
            (Ok(path), Ok(folder)) if !path.starts_with(&folder)
        );
        Some(match is_plain && !escapes {
            true => read_file(&path).map(Arc::from),
            false => Err(Mistake::new(
                "a picture must lie in or below the folder of this file",
            )),
        })
    }
}

fn is_toml(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
}

fn find(
    folder: &Path,
    seen: &mut HashSet<PathBuf>,
    found: &mut Vec<PathBuf>,
) -> std::io::Result<()> {
    if !seen.insert(folder.canonicalize()?) {
        return Ok(());
    }
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if path.is_dir() {
            find(&path, seen, found)?;
        } else if is_toml(&path) {
            found.push(path);
        }
    }
    Ok(())
}
