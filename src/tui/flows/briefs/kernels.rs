//! Pins a kernel in the open brief, suggests new kernels, and names them.
//!
//! A kernel is a shape with a name: the components that all the models of a series share.

use std::sync::Arc;

use super::current::{brief_mut, edit};
use crate::catalog::{Brief, Catalog, ComponentName, Id, Kernel, Kind};
use crate::model::{Origin, Task};
use crate::printable::{counted, listed};
use crate::solve::Stop;
use crate::studio::{Error, kernels, saving};
use crate::tui::advice;
use crate::tui::app::App;
use crate::tui::dialog::typed::check_name;
use crate::tui::dialog::{Choice, Item, Prompt};
use crate::tui::open_brief::SEARCH_TIMEOUT;
use crate::tui::words::titles;

/// The name that is suggested for a kernel lists this many of its components.
const COMPONENTS_IN_NAME: usize = 3;

enum KernelChoice {
    None,
    Named(Id),
    Suggest,
}

/// Whether `kernel` has a component for any of `garments`.
pub(super) fn suits(kernel: &Kernel, garments: &[Id]) -> bool {
    let mut components = kernel.components.iter();
    components.any(|name| garments.contains(&name.garment))
}

/// Lists the kernels that suit the open brief, with offers to pin none or to suggest some.
pub fn choose_kernel(app: &mut App) -> Result<(), String> {
    let task = app.open_brief.required_task()?;
    let Task { catalog, brief, .. } = &*task;
    let pinned = brief.kernel.as_ref();

    let mut items = vec![
        Item::new(KernelChoice::None, "No kernel", "The shape is free.").ticked(pinned.is_none()),
        Item::new(
            KernelChoice::Suggest,
            "Suggest some",
            "The best few different shapes for this brief.",
        ),
    ];
    for item in Item::records(catalog, Kind::Kernel, |id| pinned == Some(id)) {
        if suits(&catalog.kernels[&item.value], &brief.garments) {
            items.push(item.map(KernelChoice::Named));
        }
    }

    let dialog = Choice::one("Kernel", items, move |app, choice| match choice {
        KernelChoice::None => unpin_kernel(app),
        KernelChoice::Named(id) => pin_kernel(app, &task, id),
        KernelChoice::Suggest => suggest_kernels(app, &task),
    });
    app.open(dialog);
    Ok(())
}

fn unpin_kernel(app: &mut App) {
    let description = "The shape is free".to_owned();
    edit(app, description, |brief| brief.kernel = None);
}

/// Pins the kernel `id`. The newer wish wins, so pins and bans that contradict it are lifted.
fn pin_kernel(app: &mut App, task: &Task, id: Id) {
    let lifted = Contradictions::find(task, &id);

    let name = task.catalog.title(Kind::Kernel, &id);
    let mut description = format!("Pinned the kernel {name}");
    if let Some(counts) = lifted.counts() {
        description += &format!(", and lifted {counts} against it");
    }

    // The brief is changed in place, since it may have changed since `task` was made from it.
    edit(app, description, |brief| {
        brief.kernel = Some(id);
        brief.pin.retain(|name| !lifted.pins.contains(name));
        brief.ban.retain(|name| !lifted.bans.contains(name));
    });
}

/// The pins and bans of a brief that go against a kernel.
#[derive(Default)]
struct Contradictions {
    pins: Vec<ComponentName>,
    bans: Vec<ComponentName>,
}

impl Contradictions {
    fn find(task: &Task, kernel: &Id) -> Contradictions {
        let brief = Brief {
            kernel: Some(kernel.clone()),
            ..task.brief.clone()
        };
        let Ok(with_kernel) = Task::new(&task.catalog, &brief) else {
            return Contradictions::default();
        };

        // The task knows which components the kernel requires, and which it rules out.
        let mut required = Vec::new();
        let mut ruled_out = Vec::new();
        for fixing in &with_kernel.fixings {
            let name = &with_kernel.components[fixing.component].name;
            match fixing.origin {
                Origin::Kernel(_) if fixing.chosen => required.push(name),
                Origin::Kernel(_) => ruled_out.push(name),
                _ => {}
            }
        }

        let mut pins = brief.pin;
        pins.retain(|name| ruled_out.contains(&name));
        let mut bans = brief.ban;
        bans.retain(|name| required.contains(&name));
        Contradictions { pins, bans }
    }

    /// How many there are, such as "2 pins and 1 ban", or `None` if there are none.
    fn counts(&self) -> Option<String> {
        let mut counts = Vec::new();
        if !self.pins.is_empty() {
            counts.push(counted(self.pins.len(), "pin"));
        }
        if !self.bans.is_empty() {
            counts.push(counted(self.bans.len(), "ban"));
        }
        (!counts.is_empty()).then(|| listed(counts))
    }
}

/// Looks for good kernels in the background, and then offers them.
fn suggest_kernels(app: &mut App, task: &Task) {
    let catalog = Arc::clone(&task.catalog);
    let brief_id = app.open_brief.id.clone();
    let brief = Brief {
        kernel: None,
        ..task.brief.clone()
    };

    app.run_in_background("Looking for kernels", move |stop| {
        let items = find_suggestions(&catalog, &brief, stop).map_err(advice::error_text)?;
        Ok(move |app: &mut App| offer_suggestions(app, brief_id, items))
    });
}

fn find_suggestions(
    catalog: &Arc<Catalog>,
    brief: &Brief,
    stop: &Stop,
) -> Result<Vec<Item<Kernel>>, Error> {
    let task = Arc::new(Task::new(catalog, brief)?);
    let stop = stop.within(SEARCH_TIMEOUT);
    let found = kernels::search(&task, kernels::USUAL_COUNT, &stop, &mut |_| {})?;
    let designs = found.set.designs;
    let suggested: Vec<_> = designs.iter().map(kernels::kernel_of).collect();

    // Each is described by what sets it apart from the others.
    let mut items = Vec::new();
    for (kernel, design) in suggested.iter().zip(&designs) {
        let components = kernel.components.iter();
        let distinctive = components.filter(|name| !is_common_to_all(&suggested, name));
        let note = component_titles(catalog, distinctive);
        let label = format!("penalty {}", design.variant.penalty);
        items.push(Item::new(kernel.clone(), label, note));
    }
    Ok(items)
}

/// Whether there are several `kernels`, and each of them has the component `name`.
fn is_common_to_all(kernels: &[Kernel], name: &ComponentName) -> bool {
    let mut lists = kernels.iter().map(|kernel| &kernel.components);
    kernels.len() > 1 && lists.all(|components| components.contains(name))
}

fn component_titles<'a>(
    catalog: &Catalog,
    names: impl Iterator<Item = &'a ComponentName>,
) -> String {
    titles(catalog, Kind::Component, names.map(|name| &name.component))
}

/// Offers the kernels that were found for `brief_id`, unless another brief is open by now.
fn offer_suggestions(app: &mut App, brief_id: Option<Id>, items: Vec<Item<Kernel>>) {
    if items.is_empty() {
        app.warn("The brief has no variant to take a kernel from");
    } else if app.open_brief.id == brief_id {
        app.open(Choice::one("Suggested kernels", items, |app, kernel| {
            name_kernel(app, kernel, AfterSaving::Pin);
        }));
    }
}

/// What becomes of the open brief when a new kernel is saved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AfterSaving {
    /// The kernel is pinned in it.
    Pin,
    LeaveBrief,
}

/// Asks for a name and saves `kernel` under it.
pub fn name_kernel(app: &mut App, kernel: Kernel, after: AfterSaving) {
    let catalog = &app.history.catalog;
    let help = component_titles(catalog, kernel.components.iter());
    let first_few = kernel.components.iter().take(COMPONENTS_IN_NAME);
    let suggested_name = component_titles(catalog, first_few);

    let title = "Name of the kernel";
    let prompt = Prompt::new(title, help, suggested_name, move |app, name| {
        check_name(name)?;
        let mut catalog = Catalog::clone(&app.history.catalog);
        let id = saving::add_kernel(&mut catalog, &kernel, name).map_err(advice::error_text)?;

        if after == AfterSaving::LeaveBrief {
            return app.commit(format!("Kept the kernel {name}: K pins it"), catalog);
        }
        if let Some(brief) = brief_mut(&mut catalog, app.open_brief.id.as_ref()) {
            brief.kernel = Some(id);
        }
        app.commit(format!("Kept and pinned the kernel {name}"), catalog)
    });
    app.open(prompt);
}
