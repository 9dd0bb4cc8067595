//! The flags that change a brief for one run.

use std::sync::Arc;

use super::values::{pair, setting};
use crate::catalog::{Amount, Catalog, Id};
use crate::cli::ending::Failure;
use crate::model::Task;
use crate::studio::briefs::{self, Changes};

/// Changes to a brief for one run.
#[derive(clap::Args, Debug, Default)]
#[command(next_help_heading = "Changes to the brief, for this run")]
pub struct Terms {
    /// Require a component, as assortment.group.component (repeatable)
    #[arg(long, value_name = "NAME")]
    pin: Vec<String>,
    /// Forbid a component (repeatable)
    #[arg(long, value_name = "NAME")]
    ban: Vec<String>,
    /// Set a limit, such as cost=60 (repeatable)
    #[arg(long, value_name = "RESOURCE=AMOUNT", value_parser = setting)]
    limit: Vec<(Id, Amount)>,
    /// Set a floor, such as comfort=12 (repeatable)
    #[arg(long, value_name = "INDICATOR=AMOUNT", value_parser = setting)]
    floor: Vec<(Id, Amount)>,
    /// Give a rule another weight (repeatable)
    #[arg(long, value_name = "RULE=AMOUNT", value_parser = setting)]
    weight: Vec<(Id, Amount)>,
    /// Design for this body
    #[arg(long, value_name = "ID")]
    body: Option<String>,
    /// Fill the shape groups from this kernel
    #[arg(long, value_name = "ID")]
    kernel: Option<String>,
    /// Keep a garment as in a saved variant (repeatable)
    #[arg(long, value_name = "GARMENT=VARIANT", value_parser = pair)]
    hold: Vec<(Id, Id)>,
}

impl Terms {
    pub fn changes(&self) -> Changes {
        Changes {
            pin: self.pin.clone(),
            ban: self.ban.clone(),
            limit: self.limit.clone(),
            floor: self.floor.clone(),
            weight: self.weight.clone(),
            body: self.body.as_deref().map(Id::from),
            kernel: self.kernel.as_deref().map(Id::from),
            hold: self.hold.clone(),
        }
    }

    /// The task of the brief `id` with these changes.
    pub fn task(&self, catalog: &Arc<Catalog>, id: &str) -> Result<Arc<Task>, Failure> {
        Ok(briefs::task(catalog, id, &self.changes())?)
    }

    /// One of these flags that was given, for a command that has no brief to apply it to.
    pub fn first_given(&self) -> Option<&'static str> {
        let flags = [
            ("--pin", !self.pin.is_empty()),
            ("--ban", !self.ban.is_empty()),
            ("--limit", !self.limit.is_empty()),
            ("--floor", !self.floor.is_empty()),
            ("--weight", !self.weight.is_empty()),
            ("--body", self.body.is_some()),
            ("--kernel", self.kernel.is_some()),
            ("--hold", !self.hold.is_empty()),
        ];
        let (flag, _) = flags.into_iter().find(|&(_, is_given)| is_given)?;
        Some(flag)
    }
}
