//! Compares a saved variant with today's catalog.

use std::sync::Arc;

use indexmap::IndexMap;

use super::wording::violation;
use crate::catalog::{Amounts, Brief, Catalog, Id, Kind, Mistakes, SavedVariant, Total};
use crate::model::{Task, Variant};

/// A saved variant as the catalog sees it now. The record itself keeps its old figures.
#[derive(Clone, Debug)]
pub struct RecalledVariant {
    /// The brief that it was saved under, less whatever is gone.
    pub task: Task,
    /// Those of its components that are still offered, with today's figures.
    pub variant: Variant,
    /// How the catalog disagrees with the record, in words. Empty when it does not.
    pub caveats: Vec<String>,
}

impl RecalledVariant {
    /// Evaluates `saved` anew. It fails only if what is left of its brief has mistakes.
    pub fn new(catalog: &Arc<Catalog>, saved: &SavedVariant) -> Result<RecalledVariant, Mistakes> {
        let task = Task::new(catalog, &saved.brief_in(catalog))?;
        let variant = task.evaluate(&task.set_of(&saved.components));

        let mut caveats = missing_records(&task, saved);
        for fault in &variant.faults {
            caveats.push(violation(catalog, &fault.origin));
        }
        caveats.extend(changed_figures(catalog, saved, &variant));

        Ok(RecalledVariant {
            task,
            variant,
            caveats,
        })
    }
}

/// A caveat for each of the variant's components that is gone, and for its body if that is.
fn missing_records(task: &Task, saved: &SavedVariant) -> Vec<String> {
    let mut caveats = Vec::new();
    for name in &saved.components {
        if task.number_of(name).is_none() {
            caveats.push(format!("{name} is no longer offered"));
        }
    }

    if let Some(terms) = &saved.terms
        && let Some(body) = &terms.body
        && !task.catalog.contains(Kind::Body, body)
    {
        caveats.push(format!("its body {body} is gone"));
    }
    caveats
}

/// A caveat for each saved figure that differs from `today`'s.
fn changed_figures(catalog: &Catalog, saved: &SavedVariant, today: &Variant) -> Vec<String> {
    let totals = &today.totals;
    let mut caveats = changed_totals(catalog, Kind::Resource, &saved.resources, &totals.resources);
    caveats.extend(changed_totals(
        catalog,
        Kind::Indicator,
        &saved.indicators,
        &totals.indicators,
    ));

    let Total(then) = saved.penalty;
    let now = today.penalty;
    if then != now {
        caveats.push(format!("the penalty was {then} and is now {now}"));
    }
    caveats
}

/// A caveat for each resource, or each indicator, whose total has changed or that is gone.
fn changed_totals(
    catalog: &Catalog,
    kind: Kind,
    saved: &IndexMap<Id, Total>,
    today: &Amounts,
) -> Vec<String> {
    let mut caveats = Vec::new();
    for (id, Total(then)) in saved {
        match today.get(id) {
            Some(now) if now == then => {}
            Some(now) => {
                let title = catalog.title(kind, id);
                caveats.push(format!("{title} was {then} and is now {now}"));
            }
            None => caveats.push(format!("the {} {id} is gone", kind.word())),
        }
    }
    caveats
}

impl SavedVariant {
    /// The brief as it stood when this was saved. If the record holds no copy of that, it is the
    /// catalog's brief of the same id.
    pub(super) fn original_brief<'a>(&'a self, catalog: &'a Catalog) -> Option<&'a Brief> {
        if let Some(terms) = &self.terms {
            return Some(terms);
        }
        catalog.briefs.get(self.brief.as_ref()?).map(Arc::as_ref)
    }

    /// The brief that it was saved under, without pins and bans, and without what `catalog` lacks.
    pub fn brief_in(&self, catalog: &Catalog) -> Brief {
        let mut original = self.original_brief(catalog).cloned().unwrap_or_default();

        let mut garments = self.garments();
        garments.retain(|id| catalog.contains(Kind::Assortment, id));
        original.per.retain(|garment, _| garments.contains(garment));
        for terms in original.per.values_mut() {
            retain_known(catalog, Kind::Resource, &mut terms.limit);
            retain_known(catalog, Kind::Indicator, &mut terms.floor);
        }

        retain_known(catalog, Kind::Resource, &mut original.limit);
        retain_known(catalog, Kind::Indicator, &mut original.floor);
        retain_known(catalog, Kind::RuleSet, &mut original.sets);
        retain_known(catalog, Kind::Rule, &mut original.weights);
        original.off.retain(|id| catalog.contains(Kind::Rule, id));

        Brief {
            name: original.name,
            garments,
            body: original.body.filter(|id| catalog.contains(Kind::Body, id)),
            limit: original.limit,
            floor: original.floor,
            per: original.per,
            sets: original.sets,
            weights: original.weights,
            off: original.off,
            ..Brief::default()
        }
    }
}

/// Drops the amounts whose ids are not records of this kind in `catalog`.
fn retain_known(catalog: &Catalog, kind: Kind, amounts: &mut Amounts) {
    amounts.retain(|id, _| catalog.contains(kind, id));
}
