//! The store, for a program that saves and imports.

use std::path::Path;

use super::catalog::Catalog;
use super::error::Error;
use super::import::{Import, ImportOptions};
use super::series::Series;
use super::variant::Variant;
use crate::catalog::Id;
use crate::solve::Stop;
use crate::studio::importing::{self, Source};
use crate::studio::{self, kernels, saving};
use crate::{catalog, store};

/// Where a catalog is kept between runs. It holds nothing open, so the workspace and other
/// programs can use the same store meanwhile. Each change is made whole or not at all.
#[derive(Clone, Debug)]
pub struct Store {
    inner: store::Store,
    stop: Stop,
}

impl Store {
    /// The store in `folder`; with `None`, the store that `croquis` itself uses. It is made, from
    /// the bundled knowledge base, when it is first changed.
    pub fn open(folder: Option<&Path>) -> Result<Store, Error> {
        Ok(Store {
            inner: store::Store::locate(folder).map_err(Error::of)?,
            stop: Stop::new(),
        })
    }

    /// The same store, on which saving gives up once `stop` is cancelled, with nothing changed. That
    /// also ends its wait for another process that is using the store.
    #[must_use]
    pub fn stopped_by(mut self, stop: &Stop) -> Store {
        self.stop = stop.clone();
        self
    }

    /// What it holds now.
    pub fn catalog(&self) -> Result<Catalog, Error> {
        let inner = self.inner.peek().map_err(Error::of)?;
        Ok(Catalog { inner })
    }

    /// Keeps `variant` with its colourways under `name`, and gives its new id.
    pub fn save(&self, variant: &Variant, name: &str) -> Result<String, Error> {
        let id = self.write(|catalog| Ok(saving::add_design(catalog, &variant.design, name)))?;
        Ok(id.to_string())
    }

    /// Keeps the models of `series` as "`name` 1", "`name` 2" and so on, and gives their new ids.
    pub fn save_series(&self, series: &Series, name: &str) -> Result<Vec<String>, Error> {
        let ids = self.write(|catalog| Ok(saving::add_set(catalog, &series.set(), name)))?;
        Ok(ids.iter().map(Id::to_string).collect())
    }

    /// Keeps the shape of `variant` as a kernel called `name`, and gives its new id.
    pub fn save_kernel(&self, variant: &Variant, name: &str) -> Result<String, Error> {
        let kernel = kernels::kernel_of(&variant.design);
        let id = self.write(|catalog| saving::add_kernel(catalog, &kernel, name))?;
        Ok(id.to_string())
    }

    /// Merges in a user's file or folder, with a backup before and after. It reads what
    /// `croquis import` does.
    pub fn import(&self, path: impl AsRef<Path>, options: &ImportOptions) -> Result<Import, Error> {
        let reading = options.reading()?;
        self.merge(Source::Path(path.as_ref(), &reading), options)
    }

    /// Merges in this version's bundled knowledge base. The user's edits and deletions stay.
    pub fn import_bundled(&self, options: &ImportOptions) -> Result<Import, Error> {
        self.merge(Source::Bundled, options)
    }

    fn merge(&self, source: Source<'_>, options: &ImportOptions) -> Result<Import, Error> {
        importing::into_store(&self.inner, source, options.mode, options.stop())
            .map(Import::new)
            .map_err(Error::of)
    }

    fn write<T>(
        &self,
        change: impl FnOnce(&mut catalog::Catalog) -> Result<T, studio::Error>,
    ) -> Result<T, Error> {
        saving::write(&self.inner, &self.stop, change).map_err(Error::of)
    }
}
