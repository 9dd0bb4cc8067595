//! Making a task of a brief, with changes that last for one job.

use std::sync::Arc;

use super::error::Error;
use crate::catalog::{Amount, Brief, Catalog, ComponentName, Id, Kind, Mistake};
use crate::model::Task;

/// Changes to a brief that leave the stored one as it is. Each adds to what the brief asks, or
/// replaces its setting of the same thing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    /// Components to require, named as [`component_name`] takes them.
    pub pin: Vec<String>,
    /// Components to forbid.
    pub ban: Vec<String>,
    /// By resource.
    pub limit: Vec<(Id, Amount)>,
    /// By indicator.
    pub floor: Vec<(Id, Amount)>,
    /// By rule.
    pub weight: Vec<(Id, Amount)>,
    pub body: Option<Id>,
    pub kernel: Option<Id>,
    /// For each garment that is held, the saved variant that it is taken from.
    pub hold: Vec<(Id, Id)>,
}

impl Changes {
    fn applied_to(&self, brief: &Brief, catalog: &Catalog) -> Result<Brief, Mistake> {
        let mut brief = brief.clone();
        add_components(&mut brief.pin, &self.pin, &brief.garments, catalog)?;
        add_components(&mut brief.ban, &self.ban, &brief.garments, catalog)?;

        brief.limit.extend(self.limit.iter().cloned());
        brief.floor.extend(self.floor.iter().cloned());
        brief.weights.extend(self.weight.iter().cloned());
        brief.hold.extend(self.hold.iter().cloned());
        brief.body = self.body.clone().or(brief.body);
        brief.kernel = self.kernel.clone().or(brief.kernel);
        Ok(brief)
    }
}

fn add_components(
    list: &mut Vec<ComponentName>,
    texts: &[String],
    garments: &[Id],
    catalog: &Catalog,
) -> Result<(), Mistake> {
    for text in texts {
        let name = component_name(catalog, garments, text)?;
        if !list.contains(&name) {
            list.push(name);
        }
    }
    Ok(())
}

/// The task of the catalog's brief `id`, with `changes`.
pub fn task(catalog: &Arc<Catalog>, id: &str, changes: &Changes) -> Result<Arc<Task>, Error> {
    let Some((id, stored)) = catalog.briefs.get_key_value(id) else {
        return Err(catalog.unknown(Kind::Brief, id).into());
    };
    let mut task = Task::new(catalog, &changes.applied_to(stored, catalog)?)?;
    task.brief_id = Some(id.clone());
    Ok(Arc::new(task))
}

/// The task of designing one `assortment`, with nothing asked of it but `changes`.
pub fn task_of_assortment(
    catalog: &Arc<Catalog>,
    assortment: &str,
    changes: &Changes,
) -> Result<Arc<Task>, Error> {
    let plain = Brief {
        garments: vec![assortment.into()],
        ..Brief::default()
    };
    let brief = changes.applied_to(&plain, catalog)?;
    Ok(Arc::new(Task::new(catalog, &brief)?))
}

/// `task` with further `changes`.
pub fn changed(task: &Task, changes: &Changes) -> Result<Arc<Task>, Error> {
    let changed = changes.applied_to(&task.brief, &task.catalog)?;
    Ok(Arc::new(task.changed(|brief| *brief = changed)?))
}

/// The component that `text` names, as `assortment.group.component`. The assortment may be left
/// out when only one of `garments` offers the component.
pub fn component_name(
    catalog: &Catalog,
    garments: &[Id],
    text: &str,
) -> Result<ComponentName, Mistake> {
    if let Ok(name) = text.parse() {
        return Ok(name);
    }

    // The nearest component is the named one itself if there is one, and else a suggestion.
    let nearest = catalog.unknown(Kind::Component, text).suggestion;
    let component = Id::from(nearest.as_deref().unwrap_or_default());
    let offered: Vec<ComponentName> = garments
        .iter()
        .map(|garment| ComponentName {
            garment: garment.clone(),
            component: component.clone(),
        })
        .filter(|name| catalog.mistake_in_name(name).is_none())
        .collect();

    match offered.as_slice() {
        [only] if *only.component == *text => Ok(only.clone()),
        [first, ..] => {
            let message = format!("`{text}` is not of the form `assortment.group.component`");
            Err(Mistake::new(message).with_suggestion(Some(first.to_string())))
        }
        [] => Err(Mistake::new(format!(
            "no garment of the brief offers `{text}`"
        ))),
    }
}

/// The place among the task's components of the one that `text` names.
pub fn component_number(task: &Task, text: &str) -> Result<usize, Error> {
    let name = component_name(&task.catalog, &task.brief.garments, text)?;
    if let Some(number) = task.number_of(&name) {
        return Ok(number);
    }
    let mistake = task.catalog.mistake_in_name(&name);
    Err(mistake
        .unwrap_or_else(|| not_a_garment(&name.garment))
        .into())
}

pub(super) fn not_a_garment(garment: &str) -> Mistake {
    Mistake::new(format!("`{garment}` is not one of the brief's garments"))
}
