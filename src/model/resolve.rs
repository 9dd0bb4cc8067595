//! Builds a [`Task`] from a brief: numbers its garments, groups and components, and looks up its
//! limits, floors, pins, bans, kernel and held garments.

use std::collections::HashMap;
use std::sync::Arc;

use super::origin::Origin;
use super::task::{Bound, ComponentSlot, Figure, Fixing, Garment, GroupSlot, Task};
use super::{instances, overflow};
use crate::catalog::{
    Amount, Amounts, Body, Brief, Catalog, Component, ComponentName, Id, Key, Kind, Mistake,
    Mistakes, Resource,
};

/// The catalog's components with their ids, by the id of their group.
type ComponentsByGroup<'a> = HashMap<&'a str, Vec<(&'a Id, &'a Arc<Component>)>>;

impl Task {
    /// The task of the catalog's brief `id`.
    #[cfg(test)]
    pub fn named(catalog: &Arc<Catalog>, id: &str) -> Result<Task, Mistakes> {
        let brief = catalog
            .briefs
            .get(id)
            .ok_or_else(|| catalog.unknown(Kind::Brief, id))?;
        let mut task = Task::new(catalog, brief)?;
        task.brief_id = Some(id.into());
        Ok(task)
    }

    /// The task of this one's brief after `change`. It goes by the same id.
    pub fn changed(&self, change: impl FnOnce(&mut Brief)) -> Result<Task, Mistakes> {
        let mut brief = self.brief.clone();
        change(&mut brief);

        let mut task = Task::new(&self.catalog, &brief)?;
        task.brief_id.clone_from(&self.brief_id);
        Ok(task)
    }

    /// The task of `brief`, which is checked here and need not be in the catalog. The catalog
    /// itself must be free of mistakes.
    pub fn new(catalog: &Arc<Catalog>, brief: &Brief) -> Result<Task, Mistakes> {
        check_brief(catalog, brief)?;

        let mut task = Task {
            catalog: Arc::clone(catalog),
            brief: brief.clone(),
            brief_id: None,
            garments: Vec::new(),
            groups: Vec::new(),
            components: Vec::new(),
            rules: Vec::new(),
            bounds: Vec::new(),
            fixings: Vec::new(),
            numbers: HashMap::new(),
        };
        let components = components_by_group(catalog);
        for garment in &brief.garments {
            task.add_garment(catalog, garment, &components);
        }

        // Everything else refers to the components by the numbers that they now have.
        task.rules = instances::instantiate_rules(&task)?;
        task.bounds = resolve_bounds(&task);
        task.fixings = resolve_fixings(&task)?;
        overflow::check_totals(&task)?;
        Ok(task)
    }

    /// Appends a garment of the assortment `id`, with its groups and the components it is offered.
    fn add_garment(&mut self, catalog: &Catalog, id: &Id, components: &ComponentsByGroup) {
        let first_group = self.groups.len();
        let first_component = self.components.len();
        let assortment = catalog.assortments.get(id);

        for group_id in assortment.map_or(&[][..], |assortment| &assortment.groups) {
            let Some(group) = catalog.groups.get(group_id) else {
                continue;
            };
            let first_member = self.components.len();
            let members = components.get(group_id.as_str());
            for &(component, record) in members.map_or(&[][..], Vec::as_slice) {
                if record.is_offered_on(id) {
                    self.add_component(id, component, record);
                }
            }
            self.groups.push(GroupSlot {
                garment: self.garments.len(),
                id: group_id.clone(),
                role: group.role,
                choose: group.choose,
                hidden: group.hidden,
                components: first_member..self.components.len(),
            });
        }

        self.garments.push(Garment {
            id: id.clone(),
            groups: first_group..self.groups.len(),
            components: first_component..self.components.len(),
        });
    }

    /// Appends a component. It belongs to the group and the garment that are appended next.
    fn add_component(&mut self, garment: &Id, component: &Id, record: &Arc<Component>) {
        let body = self.body();
        let resources = self.catalog.resources.iter();
        let uses = resources
            .map(|(id, resource)| graded(record.use_on(garment, id), resource, body))
            .collect();
        let indicators = self.catalog.indicators.keys();
        let scores = indicators.map(|id| record.score_on(garment, id)).collect();

        let name = ComponentName {
            garment: garment.clone(),
            component: component.clone(),
        };
        self.numbers.insert(name.clone(), self.components.len());
        self.components.push(ComponentSlot {
            name,
            record: Arc::clone(record),
            garment: self.garments.len(),
            group: self.groups.len(),
            uses,
            scores,
        });
    }
}

/// Checks `brief` as if it were a record of the catalog. It has no id, so its mistakes name none.
fn check_brief(catalog: &Catalog, brief: &Brief) -> Result<(), Mistakes> {
    let mut mistakes = catalog.mistakes_of(&Key::new(Kind::Brief, ""), &brief.clone().into());
    for mistake in &mut mistakes {
        mistake.record = None;
    }
    Mistakes::check(mistakes)
}

fn components_by_group(catalog: &Catalog) -> ComponentsByGroup<'_> {
    let mut by_group = ComponentsByGroup::new();
    for (id, record) in &catalog.components {
        by_group.entry(id.group()).or_default().push((id, record));
    }
    by_group
}

/// `amount` scaled from the measures that `resource` is given for to those of `body`, and rounded
/// to the resource's step.
fn graded(amount: Amount, resource: &Resource, body: Option<&Body>) -> Amount {
    /// Twelve further decimal places keep the rounding of each ratio far below the final step.
    const EXTRA_PLACES: i128 = 1_000_000_000_000;

    let Some(body) = body else {
        return amount;
    };
    if resource.graded.is_empty() {
        return amount;
    }

    let mut scaled = i128::from(amount.millionths()) * EXTRA_PLACES;
    for (measure, given_for) in &resource.graded {
        if let Some(on_body) = body.measure(measure) {
            let given_for = i128::from(given_for.millionths().max(1));
            scaled = scaled.saturating_mul(on_body.millionths().into()) / given_for;
        }
    }

    // Round to the nearest step, with halves going away from zero.
    let step = i128::from(resource.step.unwrap_or(Amount::STEP).millionths().max(1));
    let scaled_step = step * EXTRA_PLACES;
    let steps = scaled.saturating_abs().saturating_add(scaled_step / 2) / scaled_step;
    let size = i64::try_from(steps * step).unwrap_or(i64::MAX);
    Amount::from_millionths(if scaled < 0 { -size } else { size })
}

/// The limits and floors on all garments together, and then those on each garment.
fn resolve_bounds(task: &Task) -> Vec<Bound> {
    let brief = &task.brief;
    let mut bounds = bounds_on(task, None, &brief.limit, &brief.floor);
    for (number, garment) in task.garments.iter().enumerate() {
        if let Some(terms) = brief.per.get(&garment.id) {
            bounds.extend(bounds_on(task, Some(number), &terms.limit, &terms.floor));
        }
    }
    bounds
}

/// `limits` and then `floors`, as bounds on one garment or on all.
fn bounds_on(
    task: &Task,
    garment: Option<usize>,
    limits: &Amounts,
    floors: &Amounts,
) -> Vec<Bound> {
    let garment_id = garment.map(|number| &task.garments[number].id);
    let mut bounds = Vec::new();

    for (id, &amount) in limits {
        if let Some(resource) = task.catalog.resources.get_index_of(id) {
            bounds.push(Bound {
                figure: Figure::Resource(resource),
                garment,
                amount,
                origin: Origin::Limit {
                    garment: garment_id.cloned(),
                    resource: id.clone(),
                },
            });
        }
    }

    for (id, &amount) in floors {
        if let Some(indicator) = task.catalog.indicators.get_index_of(id) {
            bounds.push(Bound {
                figure: Figure::Indicator(indicator),
                garment,
                amount,
                origin: Origin::Floor {
                    garment: garment_id.cloned(),
                    indicator: id.clone(),
                },
            });
        }
    }
    bounds
}

/// What the brief's pins, bans, kernel and held garments fix, in that order.
fn resolve_fixings(task: &Task) -> Result<Vec<Fixing>, Mistake> {
    let mut fixings = Vec::new();
    for name in &task.brief.pin {
        if let Some(component) = task.number_of(name) {
            fixings.push(Fixing {
                component,
                chosen: true,
                origin: Origin::Pin(name.clone()),
            });
        }
    }
    for name in &task.brief.ban {
        if let Some(component) = task.number_of(name) {
            fixings.push(Fixing {
                component,
                chosen: false,
                origin: Origin::Ban(name.clone()),
            });
        }
    }

    if let Some(kernel) = &task.brief.kernel {
        fixings.extend(kernel_fixings(task, kernel)?);
    }
    for (garment, variant) in &task.brief.hold {
        fixings.extend(hold_fixings(task, garment, variant)?);
    }
    Ok(fixings)
}

/// Fixes the shape groups of each garment that the kernel `id` has a component for.
fn kernel_fixings(task: &Task, id: &Id) -> Result<Vec<Fixing>, Mistake> {
    let Some(kernel) = task.catalog.kernels.get(id) else {
        return Ok(Vec::new());
    };
    let names = &kernel.components;
    let covered: Vec<&Id> = names.iter().map(|name| &name.garment).collect();

    let fits_brief = task.brief.garments.iter().any(|id| covered.contains(&id));
    if !names.is_empty() && !fits_brief {
        return Err(Mistake::new(format!(
            "the kernel `{id}` is for none of the brief's garments"
        )));
    }

    Ok(fix_as_in(
        task,
        names,
        &Origin::Kernel(id.clone()),
        |slot| task.groups[slot.group].is_shape() && covered.contains(&&slot.name.garment),
    ))
}

/// Fixes the whole of `garment` as it is in the saved variant `id`.
fn hold_fixings(task: &Task, garment: &Id, id: &Id) -> Result<Vec<Fixing>, Mistake> {
    let saved = task.catalog.variants.get(id);
    let names = saved.map_or(&[][..], |saved| &saved.components);

    let withdrawn = names
        .iter()
        .find(|name| name.garment == *garment && task.number_of(name).is_none());
    if let Some(name) = withdrawn {
        return Err(Mistake::new(format!(
            "the held variant `{id}` has `{name}`, which is no longer offered"
        )));
    }

    let origin = Origin::Hold(garment.clone());
    Ok(fix_as_in(task, names, &origin, |slot| {
        slot.name.garment == *garment
    }))
}

/// Fixes each component that `is_fixed` accepts: as chosen if it is in `names`, and as left out
/// if it is not.
fn fix_as_in(
    task: &Task,
    names: &[ComponentName],
    origin: &Origin,
    is_fixed: impl Fn(&ComponentSlot) -> bool,
) -> Vec<Fixing> {
    let chosen = task.set_of(names);
    let mut fixings = Vec::new();
    for (component, slot) in task.components.iter().enumerate() {
        if is_fixed(slot) {
            fixings.push(Fixing {
                component,
                chosen: chosen[component],
                origin: origin.clone(),
            });
        }
    }
    fixings
}
