//! Holds a saved variant against today's catalog.

use std::sync::Arc;

use indexmap::IndexMap;

use crate::catalog::{Amounts, Brief, Catalog, Id, Kind, Mistakes, SavedVariant, Total};
use crate::model::{Origin, Task, Variant};

/// A saved variant as the catalog sees it now. The record itself keeps its old figures.
#[derive(Clone, Debug)]
pub struct Recalled {
    /// The brief that it was saved under, less whatever is gone.
    pub task: Task,
    /// Those of its components that are still offered, with today's figures.
    pub variant: Variant,
    /// How the catalog disagrees with the record, in words. Empty when it does not.
    pub marks: Vec<String>,
}

impl Recalled {
    pub fn new(catalog: &Arc<Catalog>, saved: &SavedVariant) -> Result<Recalled, Mistakes> {
        let task = Task::new(catalog, &saved.brief_in(catalog))?;
        let variant = task.evaluate(&task.set_of(&saved.components));
        let gone = saved
            .components
            .iter()
            .filter(|name| task.number_of(name).is_none());
        let mut marks: Vec<_> = gone
            .map(|name| format!("{name} is no longer offered"))
            .collect();
        let body = saved.terms.as_ref().and_then(|terms| terms.body.as_ref());
        if let Some(body) = body.filter(|id| !catalog.contains(Kind::Body, id)) {
            marks.push(format!("its body {body} is gone"));
        }
        marks.extend(
            variant
                .faults
                .iter()
                .map(|fault| unkept(catalog, &fault.origin)),
        );
        let mut compare = |kind, then: &IndexMap<Id, Total>, now: &Amounts| {
            for (id, Total(then)) in then {
                match now.get(id) {
                    Some(now) if now == then => {}
                    Some(now) => marks.push(format!(
                        "{} was {then} and is now {now}",
                        catalog.title(kind, id)
                    )),
                    None => marks.push(format!("the {} {id} is gone", kind.word())),
                }
            }
        };
        compare(Kind::Resource, &saved.resources, &variant.totals.resources);
        compare(
            Kind::Indicator,
            &saved.indicators,
            &variant.totals.indicators,
        );
        if saved.penalty.0 != variant.penalty {
            marks.push(format!(
                "the penalty was {} and is now {}",
                saved.penalty.0, variant.penalty
            ));
        }
        Ok(Recalled {
            task,
            variant,
            marks,
        })
    }
}

fn unkept(catalog: &Catalog, origin: &Origin) -> String {
    match origin {
        Origin::Rule(id) => match catalog.rules.get(id).filter(|rule| !rule.why.is_empty()) {
            Some(rule) => format!("it breaks the rule {id}: {}", rule.why),
            None => format!("it breaks the rule {id}"),
        },
        Origin::Group { garment, group } => {
            format!(
                "its {garment} has too many or too few of {}",
                catalog.title(Kind::Group, group)
            )
        }
        Origin::Limit { resource, .. } => {
            format!(
                "it is over its limit on {}",
                catalog.title(Kind::Resource, resource)
            )
        }
        Origin::Floor { indicator, .. } => {
            format!(
                "it is under its floor on {}",
                catalog.title(Kind::Indicator, indicator)
            )
        }
        other => format!("it does not keep {other}"),
    }
}

impl SavedVariant {
    /// The brief that it was saved under, without pins and bans, and without what `catalog` lacks.
    pub fn brief_in(&self, catalog: &Catalog) -> Brief {
        let named = self
            .brief
            .as_ref()
            .and_then(|id| catalog.briefs.get(id))
            .map(Arc::as_ref);
        let terms = self.terms.as_ref().or(named).cloned().unwrap_or_default();
        let known = |kind, mut amounts: Amounts| {
            amounts.retain(|id, _| catalog.contains(kind, id));
            amounts
        };
        let mut garments = self.garments();
        garments.retain(|id| catalog.contains(Kind::Assortment, id));
        let mut per = terms.per;
        per.retain(|garment, _| garments.contains(garment));
        for own in per.values_mut() {
            own.limit
                .retain(|id, _| catalog.contains(Kind::Resource, id));
            own.floor
                .retain(|id, _| catalog.contains(Kind::Indicator, id));
        }
        Brief {
            name: terms.name,
            garments,
            body: terms.body.filter(|id| catalog.contains(Kind::Body, id)),
            limit: known(Kind::Resource, terms.limit),
            floor: known(Kind::Indicator, terms.floor),
            per,
            sets: known(Kind::RuleSet, terms.sets),
            weights: known(Kind::Rule, terms.weights),
            off: terms
                .off
                .into_iter()
                .filter(|id| catalog.contains(Kind::Rule, id))
                .collect(),
            ..Brief::default()
        }
    }
}
