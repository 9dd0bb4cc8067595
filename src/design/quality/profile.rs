//! Everything that can be said of one variant's quality.

use std::cmp::Reverse;
use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::json;

use super::gauge::{Gauge, Share, Tightness, gauges};
use crate::catalog::colourway::Colourway;
use crate::catalog::formula::words::in_words;
use crate::catalog::{Amount, Catalog, ComponentName, Id, Kind, Mistakes, SavedVariant};
use crate::design::Recalled;
use crate::design::colour::{harmony_of, terms_of};
use crate::model::{Fault, Origin, Task, Variant};

/// A variant with its quality figures. A saved variant has the figures that it was saved with.
#[derive(Clone, Debug)]
pub struct Profile {
    pub name: String,
    /// Its id, if it is a saved variant.
    pub saved: Option<Id>,
    pub task: Arc<Task>,
    /// What its components come to in today's catalog.
    pub variant: Variant,
    /// With those of a saved variant that are no longer offered.
    pub components: Vec<ComponentName>,
    pub penalty: Amount,
    /// The weight of the soft rules that it keeps, f(z). Unknown for a saved variant whose
    /// penalty has changed since.
    pub score: Option<Amount>,
    /// No variant of the brief has a penalty below this.
    pub bound: Option<Amount>,
    /// Heaviest first.
    pub breaches: Vec<Breach>,
    /// Each resource and each indicator, each followed by the garments that have a bound on it.
    pub gauges: Vec<Gauge>,
    /// Empty unless it is an outfit.
    pub ties: Vec<Tie>,
    /// The hard constraints that it breaks and how a saved variant is out of date, in words.
    pub marks: Vec<String>,
    /// The first is the one that it is drawn in.
    pub colourways: Vec<Colourway>,
}

/// A broken soft rule.
#[derive(Clone, Debug, PartialEq)]
pub struct Breach {
    pub rule: Id,
    /// The garment that breaks it, unless the rule is across garments.
    pub garment: Option<Id>,
    pub weight: Amount,
    /// The rule's reason, or else what it requires.
    pub why: String,
}

/// How well an outfit keeps the rules of one kind of tie.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tie {
    /// The rules' `tie`, or `other` for rules across garments that have none.
    pub kind: String,
    /// How many such rules apply, hard and soft.
    pub rules: usize,
    pub kept: usize,
    /// The weight of those that are broken.
    pub penalty: Amount,
}

impl Profile {
    /// The profile of any set of `task`'s components, valid or not.
    pub fn new(name: impl Into<String>, task: &Arc<Task>, variant: &Variant) -> Profile {
        let broken = variant.broken.iter();
        let mut profile = Profile {
            name: name.into(),
            saved: None,
            task: Arc::clone(task),
            variant: variant.clone(),
            components: variant.components.clone(),
            penalty: variant.penalty,
            score: Some(task.total_weight() - variant.penalty),
            bound: None,
            breaches: Vec::new(),
            gauges: gauges(task, variant),
            ties: ties(task, variant),
            marks: variant
                .faults
                .iter()
                .map(|fault| fault_text(task, fault))
                .collect(),
            colourways: Vec::new(),
        };
        profile.list_breaches(broken.map(|b| (b.rule.clone(), b.garment.clone(), b.weight)));
        profile
    }

    /// The profiles of a search's variants, named "Variant 1" and so on, with its proved `bound`.
    pub fn numbered(task: &Arc<Task>, variants: &[Variant], bound: Amount) -> Vec<Profile> {
        let profile = |(variant, number)| Profile {
            bound: Some(bound),
            ..Profile::new(format!("Variant {number}"), task, variant)
        };
        variants.iter().zip(1_usize..).map(profile).collect()
    }

    /// The profiles of a series' models, named "Model 1" and so on, which share `colourways`.
    pub fn models(task: &Arc<Task>, models: &[Variant], colourways: &[Colourway]) -> Vec<Profile> {
        let profile = |(model, number)| Profile {
            colourways: colourways.to_vec(),
            ..Profile::new(format!("Model {number}"), task, model)
        };
        models.iter().zip(1_usize..).map(profile).collect()
    }

    /// The profile of the catalog's saved variant `id`.
    pub fn saved(catalog: &Arc<Catalog>, id: &str) -> Result<Profile, Mistakes> {
        let (id, saved) = catalog
            .variants
            .get_key_value(id)
            .ok_or_else(|| catalog.unknown(Kind::Variant, id))?;
        let Recalled {
            mut task,
            variant,
            marks,
        } = Recalled::new(catalog, saved)?;
        task.brief.colourway = terms_of(catalog, saved);
        let today = Profile::new(catalog.title(Kind::Variant, id), &Arc::new(task), &variant);
        let mut profile = Profile {
            saved: Some(id.clone()),
            marks,
            ..today
        };
        profile.restore(saved);
        Ok(profile)
    }

    fn restore(&mut self, saved: &SavedVariant) {
        self.components.clone_from(&saved.components);
        self.colourways.clone_from(&saved.colourways);
        if self.penalty != saved.penalty.0 {
            (self.penalty, self.score) = (saved.penalty.0, None);
            let broken = saved.broken.iter();
            self.list_breaches(
                broken.filter_map(|b| Some((b.rule.clone()?, b.garment.clone(), b.weight.0))),
            );
        }
        for gauge in self
            .gauges
            .iter_mut()
            .filter(|gauge| gauge.garment.is_none())
        {
            let totals = if gauge.is_resource() {
                &saved.resources
            } else {
                &saved.indicators
            };
            if let Some(then) = totals.get(&gauge.id).filter(|then| then.0 != gauge.amount) {
                gauge.amount = then.0;
                gauge.largest.clear();
                gauge.tightness = gauge.tightness_with(None);
            }
        }
    }

    fn list_breaches(&mut self, broken: impl Iterator<Item = (Id, Option<Id>, Amount)>) {
        let breach = |(rule, garment, weight): (Id, _, _)| Breach {
            why: reason(&self.task.catalog, &rule),
            rule,
            garment,
            weight,
        };
        self.breaches = broken.map(breach).collect();
        self.breaches.sort_by_key(|breach| Reverse(breach.weight));
    }

    /// Whether it keeps every hard constraint of today's catalog.
    pub fn is_valid(&self) -> bool {
        self.variant.faults.is_empty() && self.components.len() <= self.variant.components.len()
    }

    /// The gauges of the whole variant, without those of single garments.
    pub fn totals(&self) -> impl Iterator<Item = &Gauge> {
        self.gauges.iter().filter(|gauge| gauge.garment.is_none())
    }

    /// The harmony of its first colourway.
    pub fn harmony(&self) -> Option<Amount> {
        harmony(&self.task.catalog, self.colourways.first()?)
    }

    /// What the bound says of the penalty: "proved least", or "no variant has less than 3".
    pub fn proof(&self) -> Option<String> {
        self.bound
            .filter(|_| self.is_valid())
            .map(|bound| match bound >= self.penalty {
                true => "proved least".to_owned(),
                false => format!("no variant has less than {bound}"),
            })
    }

    /// The variant as every command gives it, with the profile's figures added.
    pub fn to_json(&self) -> serde_json::Value {
        let amounts = |resources: bool| -> serde_json::Value {
            let own = self
                .totals()
                .filter(|gauge| gauge.is_resource() == resources);
            own.map(|gauge| (gauge.id.as_str(), gauge.amount)).collect()
        };
        let breach = |b: &Breach| json!({ "rule": b.rule, "garment": b.garment, "weight": b.weight, "why": b.why });
        let share = |share: &Share| json!({ "component": share.component, "amount": share.amount });
        let gauge = |gauge: &Gauge| {
            json!({
                "id": gauge.id, "garment": gauge.garment, "amount": gauge.amount,
                (if gauge.is_resource() { "limit" } else { "floor" }): gauge.bound,
                "binds": matches!(gauge.tightness, Tightness::Binds(_)),
                "largest": gauge.largest.iter().map(share).collect::<Vec<_>>(),
            })
        };
        let tie = |t: &Tie| json!({ "tie": t.kind, "rules": t.rules, "kept": t.kept, "penalty": t.penalty });
        json!({
            "name": self.name,
            "penalty": self.penalty,
            "score": self.score,
        "harmony": self.harmony(),
            "components": self.components,
            "resources": amounts(true),
            "indicators": amounts(false),
            "broken": self.breaches.iter().map(breach).collect::<Vec<_>>(),
            "gauges": self.gauges.iter().map(gauge).collect::<Vec<_>>(),
            "ties": self.ties.iter().map(tie).collect::<Vec<_>>(),
            "marks": self.marks,
        })
    }
}

/// The harmony of a colourway, to two places; `None` when none of its colours is known.
pub fn harmony(catalog: &Catalog, colourway: &Colourway) -> Option<Amount> {
    Amount::from_f64((harmony_of(catalog, colourway)? * 100.0).round() / 100.0).ok()
}

impl Tie {
    /// The part of its rules that is kept, from 0 to 1.
    pub fn share(&self) -> f64 {
        self.kept as f64 / self.rules.max(1) as f64
    }
}

impl Breach {
    /// The rule's name or id, with the garment that breaks it.
    pub fn title(&self, catalog: &Catalog) -> String {
        let rule = catalog.title(Kind::Rule, &self.rule);
        match &self.garment {
            Some(garment) => format!("{rule} ({})", catalog.title(Kind::Assortment, garment)),
            None => rule.to_owned(),
        }
    }
}

fn reason(catalog: &Catalog, rule: &Id) -> String {
    match catalog.rules.get(rule) {
        Some(rule) if rule.why.is_empty() => format!("Wanted: {}", in_words(catalog, rule)),
        Some(rule) => rule.why.clone(),
        None => "The rule is no longer in the catalog.".to_owned(),
    }
}

fn ties(task: &Task, variant: &Variant) -> Vec<Tie> {
    let mut ties = IndexMap::<&str, Tie>::new();
    for rule in task.rules.iter().filter(|rule| rule.garments.len() > 1) {
        let kind = rule.record.tie.as_deref().unwrap_or("other");
        let tie = ties.entry(kind).or_insert_with(|| Tie {
            kind: kind.to_owned(),
            ..Tie::default()
        });
        tie.rules += 1;
        match rule.formula.holds(&variant.chosen) {
            true => tie.kept += 1,
            false => tie.penalty += rule.weight.unwrap_or_default(),
        }
    }
    ties.into_values().collect()
}

fn fault_text(task: &Task, fault: &Fault) -> String {
    let catalog = &task.catalog;
    let of = |garment: &Option<Id>| {
        garment
            .as_ref()
            .map(|id| format!(" of the {}", catalog.title(Kind::Assortment, id)))
            .unwrap_or_default()
    };
    let reached = fault.reached.unwrap_or_default();
    match &fault.origin {
        Origin::Rule(id) => format!("it breaks the hard rule {id}: {}", reason(catalog, id)),
        Origin::Group { garment, group } => format!(
            "the {} must have {} of {}",
            catalog.title(Kind::Assortment, garment),
            catalog
                .groups
                .get(group)
                .map(|group| group.choose)
                .unwrap_or_default(),
            catalog.title(Kind::Group, group),
        ),
        Origin::Limit { garment, resource } => {
            format!(
                "{}{} is over its limit, at {reached}",
                catalog.title(Kind::Resource, resource),
                of(garment)
            )
        }
        Origin::Floor { garment, indicator } => {
            format!(
                "{}{} is under its floor, at {reached}",
                catalog.title(Kind::Indicator, indicator),
                of(garment)
            )
        }
        Origin::Pin(name) => format!("it lacks the pinned {name}"),
        Origin::Ban(name) => format!("it has the banned {name}"),
        Origin::Kernel(id) => {
            format!(
                "it departs from the kernel {}",
                catalog.title(Kind::Kernel, id)
            )
        }
        Origin::Hold(garment) => {
            format!(
                "its {} is not the one that is held",
                catalog.title(Kind::Assortment, garment)
            )
        }
    }
}
