//! The terms of a brief that are chosen from a list: its garments, held garments and goals.

use std::sync::Arc;

use super::current::{edit, key};
use super::kernels::suits;
use crate::catalog::{Brief, Catalog, Goal, Id, Kind};
use crate::model::Task;
use crate::tui::app::App;
use crate::tui::dialog::{Choice, Item};
use crate::tui::words::titles;

pub(super) const NEEDS_GARMENT: &str = "A brief needs a garment";

pub fn choose_garments(app: &mut App) -> Result<(), String> {
    let catalog = &app.history.catalog;
    let brief = catalog.briefs.get(&key(app)?.id);
    let items = Item::records(catalog, Kind::Assortment, |id| {
        brief.is_some_and(|brief| brief.garments.contains(id))
    });

    app.open(Choice::many("Garments", items, set_garments));
    Ok(())
}

fn set_garments(app: &mut App, garments: Vec<Id>) {
    if garments.is_empty() {
        app.warn(NEEDS_GARMENT);
        return;
    }

    let catalog = Arc::clone(&app.history.catalog);
    let names = titles(&catalog, Kind::Assortment, &garments);
    edit(app, format!("Garments: {names}"), |brief| {
        replace_garments(brief, garments, &catalog);
    });
}

/// Gives `brief` these garments, and drops whatever it says about any others.
fn replace_garments(brief: &mut Brief, garments: Vec<Id>, catalog: &Catalog) {
    for garment in brief.garments.clone() {
        if !garments.contains(&garment) {
            brief.remove_garment(&garment);
        }
    }

    let colour_pins = &mut brief.colourway.pin;
    colour_pins.retain(|garment, _| garments.contains(garment));

    let kernel = brief.kernel.as_ref().and_then(|id| catalog.kernels.get(id));
    let kernel_still_suits = kernel.is_some_and(|kernel| suits(kernel, &garments));
    if !kernel_still_suits {
        brief.kernel = None;
    }

    brief.garments = garments;
}

/// A garment that is to stay just as it is in a saved variant.
struct Hold {
    garment: Id,
    variant: Id,
}

/// Lists every garment of every saved variant, for one to be held.
pub fn choose_hold(app: &mut App, task: &Task) -> Result<(), String> {
    let Task { catalog, brief, .. } = task;

    let mut items = Vec::new();
    for (id, saved) in &catalog.variants {
        for garment in saved.garments() {
            let label = catalog.title(Kind::Variant, id);
            let note = catalog.title(Kind::Assortment, &garment).to_owned();
            let is_held = brief.hold.get(&garment) == Some(id);
            let hold = Hold {
                garment,
                variant: id.clone(),
            };
            items.push(Item::new(hold, label, note).ticked(is_held));
        }
    }
    if items.is_empty() {
        return Err("No variant is saved yet: s saves one".to_owned());
    }

    app.open(Choice::one("Hold which garment?", items, set_hold));
    Ok(())
}

fn set_hold(app: &mut App, Hold { garment, variant }: Hold) {
    let catalog = &app.history.catalog;
    let garment_name = catalog.title(Kind::Assortment, &garment);
    let variant_name = catalog.title(Kind::Variant, &variant);
    let description = format!("Holding the {garment_name} of {variant_name}");

    edit(app, description, |brief| {
        // Pins and bans on a held garment could only contradict it.
        brief.pin.retain(|name| name.garment != garment);
        brief.ban.retain(|name| name.garment != garment);

        if !brief.garments.contains(&garment) {
            brief.garments.push(garment.clone());
        }
        brief.hold.insert(garment, variant);
    });
}

/// Lists the goals that can break a tie between variants of equal penalty.
pub fn choose_goals(app: &mut App, task: &Task) {
    let Task { catalog, brief, .. } = task;
    let least = catalog.resources.keys().map(|id| Goal {
        most: false,
        id: id.clone(),
    });
    let most = catalog.indicators.keys().map(|id| Goal {
        most: true,
        id: id.clone(),
    });

    // The brief's goals come first, so that they keep their order of priority.
    let mut goals = brief.goals.clone();
    goals.extend(least.chain(most).filter(|goal| !brief.goals.contains(goal)));

    let mut items = Vec::new();
    for goal in goals {
        let label = goal.to_string();
        let is_chosen = brief.goals.contains(&goal);
        items.push(Item::new(goal, label, "").ticked(is_chosen));
    }

    let title = "Between equal variants, prefer";
    app.open(Choice::many(title, items, |app, goals| {
        let description = "Changed the tie-break".to_owned();
        edit(app, description, |brief| brief.goals = goals);
    }));
}
