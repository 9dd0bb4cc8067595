//! Says where a hard constraint came from, so that a conflict can name its causes.

use std::fmt;

use crate::catalog::{ComponentName, Id};

/// The part of the catalog or the brief that a hard constraint stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// How many components the group has on that garment.
    Group {
        garment: Id,
        group: Id,
    },
    /// A hard rule, on every garment that it applies to.
    Rule(Id),
    /// The most of a resource, on one garment or on all together.
    Limit {
        garment: Option<Id>,
        resource: Id,
    },
    /// The least of an indicator, on one garment or on all together.
    Floor {
        garment: Option<Id>,
        indicator: Id,
    },
    Pin(ComponentName),
    Ban(ComponentName),
    /// The shape groups are fixed as in this saved kernel.
    Kernel(Id),
    /// The garment is held as in a saved variant.
    Hold(Id),
}

/// The name that a conflict uses: `rule.ID`, `limit.cost`, `limit.blouse.cost`, `pin.NAME`.
impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::Group { garment, group } => write!(f, "group.{garment}.{group}"),
            Origin::Rule(id) => write!(f, "rule.{id}"),
            Origin::Limit { garment, resource } => match garment {
                Some(garment) => write!(f, "limit.{garment}.{resource}"),
                None => write!(f, "limit.{resource}"),
            },
            Origin::Floor { garment, indicator } => match garment {
                Some(garment) => write!(f, "floor.{garment}.{indicator}"),
                None => write!(f, "floor.{indicator}"),
            },
            Origin::Pin(name) => write!(f, "pin.{name}"),
            Origin::Ban(name) => write!(f, "ban.{name}"),
            Origin::Kernel(id) => write!(f, "kernel.{id}"),
            Origin::Hold(garment) => write!(f, "hold.{garment}"),
        }
    }
}
