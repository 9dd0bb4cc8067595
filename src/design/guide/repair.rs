//! Changes that give an impossible brief a variant, and how they are made to the brief.

use crate::catalog::{Amount, Amounts, Brief, Id};
use crate::model::Origin;

/// Changes that together give a brief a variant, though no fewer of them do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub amendments: Vec<Amendment>,
    /// The penalty that it allows, if it moves a bound further than it must for a better design.
    pub penalty: Option<Amount>,
}

impl Repair {
    /// Makes the changes to `brief`.
    pub fn apply(&self, brief: &mut Brief) {
        for amendment in &self.amendments {
            amendment.apply(brief);
        }
    }
}

/// One change to a brief.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Amendment {
    /// The constraint that changes.
    pub origin: Origin,
    /// The new amount of a limit or floor. Without one the constraint is dropped.
    pub to: Option<Amount>,
}

impl Amendment {
    fn apply(&self, brief: &mut Brief) {
        match &self.origin {
            Origin::Pin(name) => brief.pin.retain(|pinned| pinned != name),
            Origin::Ban(name) => brief.ban.retain(|banned| banned != name),
            Origin::Kernel(_) => brief.kernel = None,
            Origin::Hold(garment) => {
                brief.hold.shift_remove(garment);
            }
            Origin::Rule(id) => {
                if !brief.off.contains(id) {
                    brief.off.push(id.clone());
                }
            }
            Origin::Limit { garment, resource } => {
                let terms = garment.as_ref().and_then(|id| brief.per.get_mut(id));
                let limits = terms.map_or(&mut brief.limit, |terms| &mut terms.limit);
                self.move_or_drop(limits, resource);
            }
            Origin::Floor { garment, indicator } => {
                let terms = garment.as_ref().and_then(|id| brief.per.get_mut(id));
                let floors = terms.map_or(&mut brief.floor, |terms| &mut terms.floor);
                self.move_or_drop(floors, indicator);
            }
            // A brief has no say in the size of a group.
            Origin::Group { .. } => {}
        }
    }

    fn move_or_drop(&self, bounds: &mut Amounts, id: &Id) {
        match self.to {
            Some(amount) => bounds.insert(id.clone(), amount),
            None => bounds.shift_remove(id),
        };
    }
}
