//! A knowledge base, and what can be taken from it.

use std::path::Path;
use std::sync::Arc;

use super::brief::Brief;
use super::error::Error;
use super::guidance::Checkup;
use super::import::{Import, ImportOptions};
use super::search::Search;
use super::variant::Variant;
use crate::catalog;
use crate::store::Store;
use crate::studio::briefs::{self, Changes};
use crate::studio::{Design, catalogs, guidance, importing};

/// A knowledge base, checked and ready for use. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Catalog {
    pub(super) inner: Arc<catalog::Catalog>,
}

impl Catalog {
    /// The womenswear knowledge base that is compiled in.
    pub fn bundled() -> Result<Catalog, Error> {
        let inner = catalogs::bundled().map_err(Error::of)?;
        Ok(Catalog { inner })
    }

    /// Reads a TOML file, or a folder of them.
    pub fn read(path: impl AsRef<Path>) -> Result<Catalog, Error> {
        let reading = catalogs::read(path.as_ref()).map_err(Error::of)?;
        let inner = reading.catalog.map_err(Error::of)?;
        Ok(Catalog { inner })
    }

    /// Reads the text format from memory.
    pub fn parse(text: &str) -> Result<Catalog, Error> {
        let inner = catalogs::parse(text).map_err(Error::of)?;
        Ok(Catalog { inner })
    }

    /// What the store in `folder` holds now; with `None`, the store that `croquis` itself uses.
    /// Where there is no store yet, this is the bundled knowledge base, and none is made.
    pub fn stored(folder: Option<&Path>) -> Result<Catalog, Error> {
        let store = Store::locate(folder).map_err(Error::of)?;
        let inner = store.peek().map_err(Error::of)?;
        Ok(Catalog { inner })
    }

    /// This catalog with a user's file or folder merged in, and an account of what changed. No
    /// store is touched.
    pub fn import(
        &self,
        path: impl AsRef<Path>,
        options: &ImportOptions,
    ) -> Result<(Catalog, Import), Error> {
        let reading = options.reading()?;
        let imported = importing::preview(&self.inner, path.as_ref(), &reading, options.stop())
            .map_err(Error::of)?;

        let mut merged = catalog::Catalog::clone(&self.inner);
        merged.apply(&imported.changes);
        let inner = Arc::new(merged);
        Ok((Catalog { inner }, Import::new(imported)))
    }

    /// The ids of its briefs.
    pub fn briefs(&self) -> impl Iterator<Item = &str> {
        self.inner.briefs.keys().map(|id| id.as_str())
    }

    /// The brief `id`.
    pub fn brief(&self, id: &str) -> Result<Brief, Error> {
        Brief::of(briefs::task(&self.inner, id, &Changes::default()))
    }

    /// The ids of its saved variants.
    pub fn saved_variants(&self) -> impl Iterator<Item = &str> {
        self.inner.variants.keys().map(|id| id.as_str())
    }

    /// The saved variant `id`, with its colourways.
    ///
    /// Its figures here are today's. Its reports show those that it was saved with, and warn where
    /// the two differ.
    pub fn saved_variant(&self, id: &str) -> Result<Variant, Error> {
        let design = Design::saved(&self.inner, id).map_err(Error::of)?;
        Ok(Variant::new(design))
    }

    /// Looks for faults in its rules, briefs and drawings.
    pub fn check(&self, search: &Search) -> Checkup {
        let result = guidance::check(&self.inner, &search.start());
        Checkup::new(&self.inner, &result)
    }
}
