//! Choosing, starting and changing the brief in hand.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::catalog::{
    Amount, Brief, Catalog, ComponentName, Goal, Id, Kernel, Key, Kind, SavedVariant,
};
use crate::design::series::kernels;
use crate::model::{Origin, Task};
use crate::printable::{counted, listed};
use crate::tui::action::Screen;
use crate::tui::app::App;
use crate::tui::desk::PATIENCE;
use crate::tui::dialog::{Choice, Item, Prompt};
use crate::tui::words::titles;

const SUGGESTED_KERNELS: usize = 5;

pub fn key(app: &App) -> Result<Key, String> {
    let id = app
        .desk
        .brief
        .clone()
        .ok_or("There is no brief yet: N starts one")?;
    Ok(Key {
        kind: Kind::Brief,
        id,
    })
}

pub fn title(app: &App) -> &str {
    app.desk
        .brief
        .as_ref()
        .map_or("No brief", |id| app.library.catalog.title(Kind::Brief, id))
}

/// A typed amount, with a comma or a point; `None` for no text.
pub fn amount(text: &str) -> Result<Option<Amount>, String> {
    Some(text)
        .filter(|text| !text.is_empty())
        .map(Amount::typed)
        .transpose()
        .map_err(|e| e.to_string())
}

pub fn count(text: &str, range: RangeInclusive<usize>) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| range.contains(count));
    count.ok_or_else(|| {
        format!(
            "expected a whole number from {} to {}",
            range.start(),
            range.end()
        )
    })
}

/// A free id for a record called `name`.
pub fn id_for(catalog: &Catalog, kind: Kind, name: &str) -> Result<Id, String> {
    Ok(catalog.free_id(
        kind,
        &Id::slug(name).ok_or("a name needs a letter or a digit")?,
    ))
}

fn change(catalog: &mut Catalog, id: Option<Id>, change: impl FnOnce(&mut Brief)) {
    if let Some(brief) = id.and_then(|id| catalog.briefs.get_mut(&id)) {
        change(Arc::make_mut(brief));
    }
}

/// Changes the brief in hand, as one step to undo that `said` describes.
pub fn edit(app: &mut App, said: String, edit: impl FnOnce(&mut Brief)) {
    let id = app.desk.brief.clone();
    app.edit(said, |catalog| change(catalog, id, edit));
}

pub fn design_for(app: &mut App, body: Id) {
    let said = format!(
        "Designing for {}",
        app.library.catalog.title(Kind::Body, &body)
    );
    edit(app, said, |brief| brief.body = Some(body));
}

pub fn take_up(app: &mut App, id: Id) {
    app.settings.remember(&app.library.store, Some(&id));
    app.desk.brief = Some(id);
    if matches!(app.screen, Screen::Catalog | Screen::Check) {
        app.go(Screen::Compose);
    }
}

pub fn choose(app: &mut App) {
    let briefs = Item::records(&app.library.catalog, Kind::Brief, |id| app.desk.has(id));
    let mut items: Vec<_> = briefs.into_iter().map(|item| item.map(Some)).collect();
    items.push(Item::new(
        None,
        "New brief",
        "Start from nothing but the garments.",
    ));
    app.open(Choice::one("Briefs", items, |app, id| match id {
        Some(id) => take_up(app, id),
        None => create(app),
    }));
}

/// Asks for a name, and then keeps `brief` under it and takes it up.
fn start(app: &mut App, offer: String, brief: Brief) {
    app.open(Prompt::new(
        "Name of the new brief",
        "",
        offer,
        move |app, name| {
            let mut catalog = Catalog::clone(&app.library.catalog);
            let id = id_for(&catalog, Kind::Brief, name)?;
            catalog.insert(
                id.clone(),
                Brief {
                    name: name.to_owned(),
                    ..brief.clone()
                },
            );
            app.commit(format!("Started the brief {name}"), catalog)?;
            take_up(app, id);
            app.go(Screen::Compose);
            Ok(())
        },
    ));
}

/// The body in hand, for a new brief to start with.
fn usual_body(app: &App) -> Option<Id> {
    app.desk.task().and_then(|task| task.brief.body.clone())
}

pub fn create(app: &mut App) {
    let items = Item::records(&app.library.catalog, Kind::Assortment, |_| false);
    if items.is_empty() {
        return app.warn("There is nothing to design yet: i imports a knowledge base");
    }
    app.open(Choice::many(
        "New brief: which garments?",
        items,
        |app, garments| {
            if garments.is_empty() {
                return app.warn("A brief needs a garment");
            }
            let offer = titles(&app.library.catalog, Kind::Assortment, &garments);
            start(
                app,
                offer,
                Brief {
                    garments,
                    body: usual_body(app),
                    ..Brief::default()
                },
            );
        },
    ));
}

pub fn start_from_saved(app: &mut App, id: &Id, saved: &SavedVariant) {
    let catalog = Arc::clone(&app.library.catalog);
    let offered = saved
        .components
        .iter()
        .filter(|name| catalog.fault_of(name).is_none());
    let all: Vec<_> = offered.cloned().collect();
    let is_shape = |name: &&ComponentName| {
        catalog
            .groups
            .get(name.group())
            .is_some_and(|group| group.role == crate::catalog::Role::Shape)
    };
    let shape = all.iter().filter(is_shape).cloned().collect();
    let items = vec![
        Item::new(all, "Every part", "pinned; unpin what you want to change"),
        Item::new(shape, "Its shape", "pinned, with the details left open"),
        Item::new(
            Vec::new(),
            "Only its terms",
            "garments, body, limits and floors",
        ),
    ];
    let (brief, offer) = (
        saved.brief_in(&catalog),
        format!("After {}", catalog.title(Kind::Variant, id)),
    );
    app.open(Choice::one(
        "Start a brief from what?",
        items,
        move |app, pin| {
            start(app, offer, Brief { pin, ..brief });
        },
    ));
}

pub fn start_from_kernel(app: &mut App, id: &Id, kernel: &Kernel) {
    let garments: indexmap::IndexSet<_> = kernel
        .components
        .iter()
        .map(|name| name.garment.clone())
        .collect();
    let (garments, kernel) = (garments.into_iter().collect(), Some(id.clone()));
    let offer = app.library.catalog.title(Kind::Kernel, id).to_owned();
    start(
        app,
        offer,
        Brief {
            garments,
            kernel,
            body: usual_body(app),
            ..Brief::default()
        },
    );
}

fn suits(kernel: &Kernel, garments: &[Id]) -> bool {
    kernel
        .components
        .iter()
        .any(|name| garments.contains(&name.garment))
}

pub fn choose_garments(app: &mut App) -> Result<(), String> {
    let (key, catalog) = (key(app)?, &app.library.catalog);
    let has = |id: &Id| {
        catalog
            .briefs
            .get(&key.id)
            .is_some_and(|brief| brief.garments.contains(id))
    };
    let items = Item::records(catalog, Kind::Assortment, has);
    app.open(Choice::many("Garments", items, |app, garments: Vec<Id>| {
        if garments.is_empty() {
            return app.warn("A brief needs a garment");
        }
        let catalog = Arc::clone(&app.library.catalog);
        edit(
            app,
            format!(
                "Garments: {}",
                titles(&catalog, Kind::Assortment, &garments)
            ),
            |brief| {
                let gone: Vec<_> = brief
                    .garments
                    .iter()
                    .filter(|id| !garments.contains(id))
                    .cloned()
                    .collect();
                gone.iter()
                    .for_each(|garment| brief.remove_garment(garment));
                brief
                    .colourway
                    .pin
                    .retain(|garment, _| garments.contains(garment));
                brief.kernel.take_if(|id| {
                    !catalog
                        .kernels
                        .get(id)
                        .is_some_and(|kernel| suits(kernel, &garments))
                });
                brief.garments = garments;
            },
        );
    }));
    Ok(())
}

enum KernelChoice {
    Free,
    Named(Id),
    Suggest,
}

pub fn choose_kernel(app: &mut App) -> Result<(), String> {
    let task = Arc::clone(app.desk.task().ok_or("There is no brief to solve")?);
    let Task { catalog, brief, .. } = &*task;
    let mut items = vec![
        Item::new(KernelChoice::Free, "No kernel", "The shape is free.")
            .ticked(brief.kernel.is_none()),
        Item::new(
            KernelChoice::Suggest,
            "Suggest some",
            "The best few different shapes for this brief.",
        ),
    ];
    let named = Item::records(catalog, Kind::Kernel, |id| {
        brief.kernel.as_ref() == Some(id)
    })
    .into_iter();
    let named = named.filter(|item| suits(&catalog.kernels[&item.value], &brief.garments));
    items.extend(named.map(|item| item.map(KernelChoice::Named)));
    app.open(Choice::one(
        "Kernel",
        items,
        move |app, choice| match choice {
            KernelChoice::Free => edit(app, "The shape is free".to_owned(), |brief| {
                brief.kernel = None
            }),
            KernelChoice::Named(id) => pin_kernel(app, &task, id),
            KernelChoice::Suggest => suggest_kernels(app, &task),
        },
    ));
    Ok(())
}

/// As a pin replaces its rival, a kernel lifts the pins and bans that it contradicts.
fn pin_kernel(app: &mut App, task: &Task, id: Id) {
    let mut said = format!(
        "Pinned the kernel {}",
        task.catalog.title(Kind::Kernel, &id)
    );
    let pinned = Task::new(
        &task.catalog,
        &Brief {
            kernel: Some(id.clone()),
            ..task.brief.clone()
        },
    );
    let against = |names: &[ComponentName], chosen: bool| -> Vec<ComponentName> {
        let Ok(pinned) = &pinned else {
            return Vec::new();
        };
        let of_kernel = pinned
            .fixings
            .iter()
            .filter(|f| matches!(f.origin, Origin::Kernel(_)));
        let fixed = of_kernel.filter(|fixing| fixing.chosen == chosen);
        let fixed: Vec<_> = fixed
            .map(|fixing| &pinned.components[fixing.component].name)
            .collect();
        names
            .iter()
            .filter(|name| fixed.contains(name))
            .cloned()
            .collect()
    };
    let (pins, bans) = (
        against(&task.brief.pin, false),
        against(&task.brief.ban, true),
    );
    let lifted = [(pins.len(), "pin"), (bans.len(), "ban")]
        .into_iter()
        .filter(|&(n, _)| n > 0);
    let lifted = listed(lifted.map(|(count, noun)| counted(count, noun)));
    if !lifted.is_empty() {
        said += &format!(", and lifted {lifted} against it");
    }
    edit(app, said, |brief| {
        brief.kernel = Some(id);
        brief.pin.retain(|name| !pins.contains(name));
        brief.ban.retain(|name| !bans.contains(name));
    });
}

fn suggest_kernels(app: &mut App, task: &Task) {
    let (catalog, brief) = (
        Arc::clone(&task.catalog),
        Brief {
            kernel: None,
            ..task.brief.clone()
        },
    );
    let brief_id = app.desk.brief.clone();
    app.send("Looking for kernels", move |stop| {
        let task = Task::new(&catalog, &brief).map_err(|all| all.to_string())?;
        let found = kernels::suggest(
            &task,
            SUGGESTED_KERNELS,
            &stop.within(PATIENCE),
            &mut |_| {},
        );
        let variants = found.map_err(|mistake| mistake.cause())?.variants;
        let all: Vec<_> = variants
            .iter()
            .map(|variant| kernels::of(&task, variant, ""))
            .collect();
        let item = |(kernel, variant): (&Kernel, &crate::model::Variant)| {
            let is_common = |name: &&ComponentName| {
                all.len() > 1 && all.iter().all(|k| k.components.contains(name))
            };
            let own = kernel
                .components
                .iter()
                .filter(|name| !is_common(name))
                .map(|name| &name.component);
            Item::new(
                kernel.clone(),
                format!("penalty {}", variant.penalty),
                titles(&catalog, Kind::Component, own),
            )
        };
        let items: Vec<_> = all.iter().zip(&variants).map(item).collect();
        Ok(move |app: &mut App| {
            if items.is_empty() {
                app.warn("The brief has no variant to take a kernel from");
            } else if app.desk.brief == brief_id {
                app.open(Choice::one("Suggested kernels", items, |app, kernel| {
                    keep_kernel(app, kernel, true)
                }));
            }
        })
    });
}

/// Asks for a name, and keeps `kernel` under it.
pub fn keep_kernel(app: &mut App, kernel: Kernel, pins: bool) {
    let some = kernel.components.iter().take(3).map(|name| &name.component);
    let offer = titles(&app.library.catalog, Kind::Component, some);
    let help = titles(
        &app.library.catalog,
        Kind::Component,
        kernel.components.iter().map(|name| &name.component),
    );
    app.open(Prompt::new(
        "Name of the kernel",
        help,
        offer,
        move |app, name| {
            let mut catalog = Catalog::clone(&app.library.catalog);
            let id = id_for(&catalog, Kind::Kernel, name)?;
            catalog.insert(
                id.clone(),
                Kernel {
                    name: name.to_owned(),
                    ..kernel.clone()
                },
            );
            if !pins {
                return app.commit(format!("Kept the kernel {name}: K pins it"), catalog);
            }
            change(&mut catalog, app.desk.brief.clone(), |brief| {
                brief.kernel = Some(id)
            });
            app.commit(format!("Kept and pinned the kernel {name}"), catalog)
        },
    ));
}

pub fn choose_hold(app: &mut App, task: &Task) -> Result<(), String> {
    let Task { catalog, brief, .. } = task;
    let garments = catalog
        .variants
        .iter()
        .flat_map(|(id, saved)| saved.garments().into_iter().map(move |g| (g, id)));
    let item = |(garment, id): (Id, &Id)| {
        let (label, note) = (
            catalog.title(Kind::Variant, id),
            catalog.title(Kind::Assortment, &garment),
        );
        let is_held = brief.hold.get(&garment) == Some(id);
        Item::new((garment.clone(), id.clone()), label, note).ticked(is_held)
    };
    let items: Vec<_> = garments.map(item).collect();
    if items.is_empty() {
        return Err("No variant is saved yet: s saves one".to_owned());
    }
    app.open(Choice::one(
        "Hold which garment?",
        items,
        |app, (garment, id): (Id, Id)| {
            let catalog = &app.library.catalog;
            let (held, of) = (
                catalog.title(Kind::Assortment, &garment),
                catalog.title(Kind::Variant, &id),
            );
            edit(app, format!("Holding the {held} of {of}"), |brief| {
                // Pins and bans on a held garment could only contradict it.
                brief.pin.retain(|name| name.garment != garment);
                brief.ban.retain(|name| name.garment != garment);
                if !brief.garments.contains(&garment) {
                    brief.garments.push(garment.clone());
                }
                brief.hold.insert(garment, id);
            });
        },
    ));
    Ok(())
}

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
    let others = least.chain(most).filter(|goal| !brief.goals.contains(goal));
    let item = |goal: Goal| {
        Item::new(goal.clone(), goal.to_string(), "").ticked(brief.goals.contains(&goal))
    };
    let items = brief
        .goals
        .iter()
        .cloned()
        .chain(others)
        .map(item)
        .collect();
    app.open(Choice::many(
        "Between equal variants, prefer",
        items,
        |app, goals| {
            edit(app, "Changed the tie-break".to_owned(), |brief| {
                brief.goals = goals
            });
        },
    ));
}
