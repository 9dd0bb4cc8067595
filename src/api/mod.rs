//! The library's public face. Its types wrap the inner ones, which stay free to change.

mod answer;
mod brief;
mod report;

use std::path::Path;
use std::sync::Arc;

pub use self::answer::{Answer, Series, Variant};
pub use self::brief::{Brief, Search};
pub use self::report::Report;
use crate::catalog;
use crate::formats::text::{self, Sources};
use crate::store::Store;

/// Why something could not be done. Its text names the place and the cause, and is fit to show.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

impl Error {
    fn of(cause: impl ToString) -> Error {
        Error {
            message: cause.to_string(),
        }
    }
}

/// A knowledge base, checked and ready for use. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Catalog {
    inner: Arc<catalog::Catalog>,
}

impl Catalog {
    /// The womenswear knowledge base that is compiled in.
    pub fn bundled() -> Result<Catalog, Error> {
        Catalog::of(&Sources::bundled())
    }

    /// Reads a TOML file, or a folder of them.
    pub fn read(path: impl AsRef<Path>) -> Result<Catalog, Error> {
        Catalog::of(&Sources::at(path.as_ref()).map_err(Error::of)?)
    }

    /// Reads the text format from memory.
    pub fn parse(text: &str) -> Result<Catalog, Error> {
        Catalog::of(&Sources::text("text", text))
    }

    /// What the store in `folder` holds now; with `None`, the store that `croquis` itself uses.
    /// Where there is no store yet, this is the bundled knowledge base, and none is made.
    pub fn stored(folder: Option<&Path>) -> Result<Catalog, Error> {
        let inner = Store::locate(folder)
            .and_then(|store| store.peek())
            .map_err(Error::of)?;
        Ok(Catalog { inner })
    }

    /// The ids of its briefs.
    pub fn briefs(&self) -> impl Iterator<Item = &str> {
        self.inner.briefs.keys().map(|id| id.as_str())
    }

    /// The brief `id`.
    pub fn brief(&self, id: &str) -> Result<Brief, Error> {
        Brief::named(&self.inner, id)
    }

    fn of(sources: &Sources) -> Result<Catalog, Error> {
        Ok(Catalog {
            inner: Arc::new(text::load(sources).map_err(Error::of)?),
        })
    }
}
