//! A write that is under way.

use std::sync::Arc;

use super::backups;
use super::codec::{self, Entries};
use super::error::Fault;
use super::folder::{Copy, Hold};
use super::head::Head;
use crate::catalog::Catalog;

/// A write under way.
pub struct Draft {
    pub hold: Hold,
    /// None for a store that is not on the disk yet.
    pub head: Option<Head>,
    pub copy: Option<Copy>,
    pub entries: Entries,
    pub catalog: Arc<Catalog>,
}

impl Draft {
    pub fn blank(hold: Hold) -> Draft {
        Draft {
            hold,
            head: None,
            copy: None,
            entries: Entries::new(),
            catalog: Arc::default(),
        }
    }

    /// Backs up what the draft holds, unless that is nothing or the newest backup has it.
    pub fn back_up(&self, occasion: &str) -> Result<(), Fault> {
        let (folder, digest) = (&self.hold.folder, codec::digest(&self.entries));
        let is_kept = backups::list(folder)
            .first()
            .is_some_and(|newest| newest.holds(digest));
        if is_kept || self.catalog.all().next().is_none() {
            return Ok(());
        }
        let bundled = codec::read_bundled(&self.entries)?;
        Ok(backups::make(
            folder,
            &self.catalog,
            &bundled,
            digest,
            occasion,
        )?)
    }
}
