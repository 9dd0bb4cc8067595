//! Everything that can be said of one variant's quality.

use std::cmp::Reverse;
use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::gauge::{Gauge, gauges};
use crate::catalog::colourway::Colourway;
use crate::catalog::{Amount, Catalog, ComponentName, Id, Kind, Mistakes, SavedVariant, Total};
use crate::design::colour::{harmony_of, terms_of};
use crate::design::saved::RecalledVariant;
use crate::design::wording::{rule_reason_in_report, violation};
use crate::model::{Task, Variant};

/// A variant with its quality figures. A saved variant has the figures that it was saved with.
#[derive(Clone, Debug)]
pub struct Profile {
    pub name: String,
    /// Its id, if it is a saved variant.
    pub saved: Option<Id>,
    pub task: Arc<Task>,
    /// What its components come to in today's catalog.
    pub variant: Variant,
    /// For a saved variant, this includes the components that are no longer offered.
    pub components: Vec<ComponentName>,
    pub penalty: Amount,
    /// The weight of the soft rules that it keeps, f(z). It is unknown for a saved variant whose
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
    pub caveats: Vec<String>,
    /// The first is the one that it is drawn in.
    pub colourways: Vec<Colourway>,
}

impl Profile {
    /// The profile of any set of `task`'s components, valid or not.
    pub fn new(name: impl Into<String>, task: &Arc<Task>, variant: &Variant) -> Profile {
        let catalog = &task.catalog;
        let breaches = variant.broken.iter().map(|broken| {
            Breach::new(
                catalog,
                &broken.rule,
                broken.garment.as_ref(),
                broken.weight,
            )
        });
        let caveats = variant
            .faults
            .iter()
            .map(|fault| violation(catalog, &fault.origin));

        Profile {
            name: name.into(),
            saved: None,
            task: Arc::clone(task),
            variant: variant.clone(),
            components: variant.components.clone(),
            penalty: variant.penalty,
            score: Some(task.total_weight() - variant.penalty),
            bound: None,
            breaches: heaviest_first(breaches),
            gauges: gauges(task, variant),
            ties: ties(task, variant),
            caveats: caveats.collect(),
            colourways: Vec::new(),
        }
    }

    /// The profile of the catalog's saved variant `id`.
    pub fn saved(catalog: &Arc<Catalog>, id: &str) -> Result<Profile, Mistakes> {
        let (id, saved) = catalog
            .variants
            .get_key_value(id)
            .ok_or_else(|| catalog.unknown(Kind::Variant, id))?;
        let RecalledVariant {
            mut task,
            variant,
            caveats,
        } = RecalledVariant::new(catalog, saved)?;
        task.brief.colourway = terms_of(catalog, saved);

        let name = catalog.title(Kind::Variant, id);
        let mut profile = Profile::new(name, &Arc::new(task), &variant);
        profile.saved = Some(id.clone());
        profile.caveats = caveats;
        profile.restore(saved);
        Ok(profile)
    }

    /// Puts what `saved` records in place of what today's catalog gives.
    fn restore(&mut self, saved: &SavedVariant) {
        self.components.clone_from(&saved.components);
        self.colourways.clone_from(&saved.colourways);

        let Total(saved_penalty) = saved.penalty;
        if self.penalty != saved_penalty {
            self.penalty = saved_penalty;
            self.score = None;
            self.breaches = saved_breaches(&self.task.catalog, saved);
        }

        // A record has no totals for single garments.
        for gauge in &mut self.gauges {
            let totals = if gauge.is_resource() {
                &saved.resources
            } else {
                &saved.indicators
            };
            if gauge.garment.is_none()
                && let Some(&Total(amount)) = totals.get(&gauge.id)
            {
                gauge.restore(amount);
            }
        }
    }

    /// Whether it keeps every hard constraint of today's catalog.
    pub fn is_valid(&self) -> bool {
        let all_are_offered = self.components.len() <= self.variant.components.len();
        self.variant.faults.is_empty() && all_are_offered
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
        let bound = self.bound?;
        if !self.is_valid() {
            None
        } else if bound >= self.penalty {
            Some("proved least".to_owned())
        } else {
            Some(format!("no variant has less than {bound}"))
        }
    }

    /// The variant as every command gives it, with the profile's figures added.
    pub fn to_json(&self) -> Value {
        json!({
            "name": self.name,
            "penalty": self.penalty,
            "score": self.score,
            "harmony": self.harmony(),
            "components": self.components,
            "resources": self.totals_json(Kind::Resource),
            "indicators": self.totals_json(Kind::Indicator),
            "broken": self.breaches.iter().map(breach_json).collect::<Vec<_>>(),
            "gauges": self.gauges.iter().map(gauge_json).collect::<Vec<_>>(),
            "ties": self.ties.iter().map(tie_json).collect::<Vec<_>>(),
            "marks": self.caveats,
        })
    }

    /// The total of each resource, or of each indicator, by its id.
    fn totals_json(&self, kind: Kind) -> Value {
        self.totals()
            .filter(|gauge| gauge.kind() == kind)
            .map(|gauge| (gauge.id.as_str(), gauge.amount))
            .collect()
    }
}

/// The harmony of a colourway, to two places. It is `None` when none of its colours is known.
pub fn harmony(catalog: &Catalog, colourway: &Colourway) -> Option<Amount> {
    let exact = harmony_of(catalog, colourway)?;
    Amount::from_f64((exact * 100.0).round() / 100.0).ok()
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

impl Breach {
    fn new(catalog: &Catalog, rule: &Id, garment: Option<&Id>, weight: Amount) -> Breach {
        Breach {
            rule: rule.clone(),
            garment: garment.cloned(),
            weight,
            why: rule_reason_in_report(catalog, rule),
        }
    }

    /// The rule's name or id, with the garment that breaks it.
    pub fn title(&self, catalog: &Catalog) -> String {
        let rule = catalog.title(Kind::Rule, &self.rule);
        match &self.garment {
            Some(garment) => format!("{rule} ({})", catalog.title(Kind::Assortment, garment)),
            None => rule.to_owned(),
        }
    }
}

/// The soft rules that `saved` broke when it was saved.
fn saved_breaches(catalog: &Catalog, saved: &SavedVariant) -> Vec<Breach> {
    heaviest_first(saved.broken.iter().filter_map(|broken| {
        let rule = broken.rule.as_ref()?;
        let Total(weight) = broken.weight;
        Some(Breach::new(catalog, rule, broken.garment.as_ref(), weight))
    }))
}

fn heaviest_first(breaches: impl Iterator<Item = Breach>) -> Vec<Breach> {
    let mut breaches: Vec<Breach> = breaches.collect();
    breaches.sort_by_key(|breach| Reverse(breach.weight));
    breaches
}

/// How well an outfit keeps one kind of rule that ties its garments together.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tie {
    /// The rules' `tie`, or `other` for rules across garments that have none.
    pub kind: String,
    /// How many such rules apply, hard and soft.
    pub rules: usize,
    /// How many of them are kept.
    pub kept: usize,
    /// The weight of those that are broken.
    pub penalty: Amount,
}

impl Tie {
    /// The part of its rules that is kept, from 0 to 1.
    pub fn share(&self) -> f64 {
        self.kept as f64 / self.rules.max(1) as f64
    }
}

/// Counts the rules across garments by their kind of tie.
fn ties(task: &Task, variant: &Variant) -> Vec<Tie> {
    let mut ties = IndexMap::<&str, Tie>::new();
    for rule in task.rules.iter().filter(|rule| rule.garments.len() > 1) {
        let kind = rule.record.tie.as_deref().unwrap_or("other");
        let tie = ties.entry(kind).or_insert_with(|| Tie {
            kind: kind.to_owned(),
            ..Tie::default()
        });

        tie.rules += 1;
        if rule.formula.holds(&variant.chosen) {
            tie.kept += 1;
        } else {
            tie.penalty += rule.weight.unwrap_or_default();
        }
    }
    ties.into_values().collect()
}

fn breach_json(breach: &Breach) -> Value {
    json!({
        "rule": breach.rule,
        "garment": breach.garment,
        "weight": breach.weight,
        "why": breach.why,
    })
}

fn gauge_json(gauge: &Gauge) -> Value {
    let bound_key = if gauge.is_resource() {
        "limit"
    } else {
        "floor"
    };
    let largest: Vec<Value> = gauge
        .largest
        .iter()
        .map(|share| json!({ "component": share.component, "amount": share.amount }))
        .collect();

    json!({
        "id": gauge.id,
        "garment": gauge.garment,
        "amount": gauge.amount,
        (bound_key): gauge.bound,
        "binds": gauge.binds(),
        "largest": largest,
    })
}

fn tie_json(tie: &Tie) -> Value {
    json!({
        "tie": tie.kind,
        "rules": tie.rules,
        "kept": tie.kept,
        "penalty": tie.penalty,
    })
}
