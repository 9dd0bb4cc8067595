//! Works out what a set of components comes to, straight from the definitions.
//!
//! It knows nothing of clauses or rows, so it is a check on the encoding and on the solver.

use serde_json::json;

use super::{Expr, Figure, Origin, RuleInstance, Task};
use crate::catalog::{Amount, Amounts, ComponentName, Id, SavedBreak, SavedVariant, Total};

/// A set of components with its figures. It is a true variant when it has no `faults`.
#[derive(Clone, Debug, PartialEq)]
pub struct Variant {
    /// In the order of the task's components.
    pub chosen: Vec<bool>,
    pub components: Vec<ComponentName>,
    pub penalty: Amount,
    pub totals: Totals,
    /// The totals of each garment.
    pub garments: Vec<Totals>,
    pub broken: Vec<Broken>,
    pub faults: Vec<Fault>,
}

/// Every resource and indicator, in the catalog's order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Totals {
    pub resources: Amounts,
    pub indicators: Amounts,
}

/// A soft rule that is not kept.
#[derive(Clone, Debug, PartialEq)]
pub struct Broken {
    /// Its number among the task's rules.
    pub instance: usize,
    pub rule: Id,
    /// The garment that breaks it, unless the rule is across garments.
    pub garment: Option<Id>,
    pub weight: Amount,
}

/// A hard constraint that is not kept.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub origin: Origin,
    /// The total that misses a limit or a floor.
    pub reached: Option<Amount>,
}

impl Expr {
    pub fn holds(&self, chosen: &[bool]) -> bool {
        match self {
            Expr::Has(component) => chosen[*component],
            Expr::Not(inner) => !inner.holds(chosen),
            Expr::And(all) => all.iter().all(|expr| expr.holds(chosen)),
            Expr::Or(all) => all.iter().any(|expr| expr.holds(chosen)),
            Expr::Iff(a, b) => a.holds(chosen) == b.holds(chosen),
            Expr::Count { least, most, items } => {
                (*least..=*most).contains(&items.iter().filter(|expr| expr.holds(chosen)).count())
            }
        }
    }
}

impl Task {
    /// `chosen` has one entry for each of the task's components.
    pub fn evaluate(&self, chosen: &[bool]) -> Variant {
        let garments: Vec<_> = (0..self.garments.len())
            .map(|g| self.totals(chosen, Some(g)))
            .collect();
        let names = self
            .components
            .iter()
            .zip(chosen)
            .filter(|(_, chosen)| **chosen);
        let mut variant = Variant {
            chosen: chosen.to_vec(),
            components: names.map(|(slot, _)| slot.name.clone()).collect(),
            penalty: Amount::ZERO,
            totals: self.totals(chosen, None),
            garments,
            broken: Vec::new(),
            faults: Vec::new(),
        };
        let mut unkept = indexmap::IndexSet::new();
        for group in &self.groups {
            let count = chosen[group.components.clone()]
                .iter()
                .filter(|&&is| is)
                .count();
            if !group.choose.allows(count) {
                let garment = self.garments[group.garment].id.clone();
                unkept.insert(Origin::Group {
                    garment,
                    group: group.id.clone(),
                });
            }
        }
        for (instance, rule) in self
            .rules
            .iter()
            .enumerate()
            .filter(|(_, r)| !r.formula.holds(chosen))
        {
            let Some(weight) = rule.weight else {
                unkept.insert(Origin::Rule(rule.id.clone()));
                continue;
            };
            variant.penalty += weight;
            variant.broken.push(Broken {
                instance,
                rule: rule.id.clone(),
                garment: self.garment_of(rule),
                weight,
            });
        }
        let unfixed = self
            .fixings
            .iter()
            .filter(|fixing| chosen[fixing.component] != fixing.chosen);
        unkept.extend(unfixed.map(|fixing| fixing.origin.clone()));
        variant
            .faults
            .extend(unkept.into_iter().map(|origin| Fault {
                origin,
                reached: None,
            }));
        for bound in &self.bounds {
            let reached = variant.figure_of(bound.figure, bound.garment);
            if if bound.is_limit() {
                reached > bound.amount
            } else {
                reached < bound.amount
            } {
                variant.faults.push(Fault {
                    origin: bound.origin.clone(),
                    reached: Some(reached),
                });
            }
        }
        variant
    }

    /// What `component` adds to a resource or indicator among `chosen`, with its minutes at their
    /// rate and its cloth at the garment's price. The shares of a variant add up to its total.
    pub fn share(&self, chosen: &[bool], component: usize, figure: Figure) -> Amount {
        let slot = &self.components[component];
        match figure {
            Figure::Penalty => Amount::ZERO,
            Figure::Indicator(indicator) => slot.scores[indicator],
            Figure::Resource(resource) => self.worked_out(
                resource,
                |of| slot.uses[of],
                || self.price(chosen, slot.garment),
            ),
        }
    }

    /// What the garment pays for a unit of the priced resource.
    pub fn price(&self, chosen: &[bool], garment: usize) -> Amount {
        let own = self.components_of(Some(garment)).filter(|&n| chosen[n]);
        own.map(|n| self.components[n].record.price).sum()
    }

    fn worked_out(
        &self,
        resource: usize,
        used: impl Fn(usize) -> Amount,
        price: impl FnOnce() -> Amount,
    ) -> Amount {
        let rated: Amount = self
            .rates(resource)
            .map(|(of, rate)| rate.times(used(of)))
            .sum();
        let bought = self.priced(resource).map(|of| price().times(used(of)));
        used(resource) + rated + bought.unwrap_or_default()
    }

    fn totals(&self, chosen: &[bool], garment: Option<usize>) -> Totals {
        let slots = |garment| {
            self.components_of(garment)
                .filter(|&n| chosen[n])
                .map(|n| &self.components[n])
        };
        let of_garment = |resource, garment| {
            let used = |of: usize| slots(Some(garment)).map(|slot| slot.uses[of]).sum();
            self.worked_out(resource, used, || self.price(chosen, garment))
        };
        let garments = garment.map_or(0..self.garments.len(), |only| only..only + 1);
        let resource =
            |(id, n): (&Id, usize)| (id.clone(), garments.clone().map(|g| of_garment(n, g)).sum());
        let indicator =
            |(id, n): (&Id, usize)| (id.clone(), slots(garment).map(|s| s.scores[n]).sum());
        Totals {
            resources: self
                .catalog
                .resources
                .keys()
                .zip(0..)
                .map(resource)
                .collect(),
            indicators: self
                .catalog
                .indicators
                .keys()
                .zip(0..)
                .map(indicator)
                .collect(),
        }
    }

    fn garment_of(&self, rule: &RuleInstance) -> Option<Id> {
        let garment = rule
            .garments
            .first()
            .filter(|_| rule.record.assortments.is_some())?;
        Some(self.garments[*garment].id.clone())
    }
}

impl Variant {
    pub fn figure(&self, figure: Figure) -> Amount {
        self.figure_of(figure, None)
    }

    /// A figure of one garment, or of all. The penalty is always that of all.
    pub fn figure_of(&self, figure: Figure, garment: Option<usize>) -> Amount {
        let totals = garment.map_or(&self.totals, |garment| &self.garments[garment]);
        match figure {
            Figure::Penalty => self.penalty,
            Figure::Resource(n) => totals.resources[n],
            Figure::Indicator(n) => totals.indicators[n],
        }
    }

    /// The record that keeps this variant of `task`, which was made from the brief `brief`.
    pub fn saved(&self, task: &Task, brief: Option<Id>, name: &str) -> SavedVariant {
        let kept = |amounts: &Amounts| {
            amounts
                .iter()
                .map(|(id, &n)| (id.clone(), Total(n)))
                .collect()
        };
        let broken = self.broken.iter().map(|broken| SavedBreak {
            rule: Some(broken.rule.clone()),
            garment: broken.garment.clone(),
            weight: Total(broken.weight),
        });
        let mut terms = task.brief.clone();
        // Other models are no part of this one's terms.
        (terms.series.keep, terms.series.avoid) = Default::default();
        SavedVariant {
            name: name.to_owned(),
            brief,
            components: self.components.clone(),
            penalty: Total(self.penalty),
            resources: kept(&self.totals.resources),
            indicators: kept(&self.totals.indicators),
            broken: broken.collect(),
            terms: Some(terms),
            ..SavedVariant::default()
        }
    }

    /// A variant as every command's JSON gives it.
    pub fn to_json(&self) -> serde_json::Value {
        let amounts = |amounts: &Amounts| -> serde_json::Value {
            amounts
                .iter()
                .map(|(id, &amount)| (id.as_str(), amount))
                .collect()
        };
        let broken =
            |b: &Broken| json!({ "rule": b.rule, "garment": b.garment, "weight": b.weight });
        json!({
            "penalty": self.penalty,
            "components": self.components,
            "resources": amounts(&self.totals.resources),
            "indicators": amounts(&self.totals.indicators),
            "broken": self.broken.iter().map(broken).collect::<Vec<_>>(),
        })
    }
}
