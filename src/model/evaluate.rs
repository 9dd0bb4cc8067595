//! Works out what a set of components comes to, straight from the definitions.
//!
//! It knows nothing of clauses or rows, so it is a check on the encoding and on the solver.

use indexmap::IndexSet;

use super::origin::Origin;
use super::rule::{Expr, RuleInstance};
use super::task::{ComponentSlot, Figure, Task};
use super::variant::{BrokenRule, Fault, Totals, Variant};
use crate::catalog::{Amount, Id};

impl Expr {
    /// Whether the formula is true of the set `chosen`.
    pub fn holds(&self, chosen: &[bool]) -> bool {
        match self {
            Expr::Has(component) => chosen[*component],
            Expr::Not(inner) => !inner.holds(chosen),
            Expr::And(parts) => parts.iter().all(|part| part.holds(chosen)),
            Expr::Or(parts) => parts.iter().any(|part| part.holds(chosen)),
            Expr::Iff(left, right) => left.holds(chosen) == right.holds(chosen),
            Expr::Count { least, most, items } => {
                let count = items.iter().filter(|item| item.holds(chosen)).count();
                (*least..=*most).contains(&count)
            }
        }
    }
}

impl Task {
    /// The figures of the set `chosen`, with every rule and constraint that it does not keep.
    /// `chosen` has one entry for each of the task's components.
    pub fn evaluate(&self, chosen: &[bool]) -> Variant {
        let names = self
            .chosen_slots(chosen, None)
            .map(|slot| slot.name.clone());
        let garments = (0..self.garments.len()).map(|garment| self.totals(chosen, Some(garment)));
        let mut variant = Variant {
            chosen: chosen.to_vec(),
            components: names.collect(),
            penalty: Amount::ZERO,
            totals: self.totals(chosen, None),
            garments: garments.collect(),
            broken: Vec::new(),
            faults: Vec::new(),
        };

        // A hard rule, a kernel or a held garment can fail in several places, and is one fault.
        let mut unkept = IndexSet::new();
        self.check_group_sizes(chosen, &mut unkept);
        self.check_rules(&mut variant, &mut unkept);
        self.check_fixings(chosen, &mut unkept);
        for origin in unkept {
            variant.faults.push(Fault {
                origin,
                reached: None,
            });
        }

        self.check_bounds(&mut variant);
        variant
    }

    fn check_group_sizes(&self, chosen: &[bool], unkept: &mut IndexSet<Origin>) {
        for group in &self.groups {
            let members = &chosen[group.components.clone()];
            let count = members.iter().filter(|&&is_chosen| is_chosen).count();
            if !group.choose.allows(count) {
                unkept.insert(Origin::Group {
                    garment: self.garments[group.garment].id.clone(),
                    group: group.id.clone(),
                });
            }
        }
    }

    /// Charges `variant` for each soft rule that it breaks, and adds the hard ones to `unkept`.
    fn check_rules(&self, variant: &mut Variant, unkept: &mut IndexSet<Origin>) {
        for (instance, rule) in self.rules.iter().enumerate() {
            if rule.formula.holds(&variant.chosen) {
                continue;
            }
            let Some(weight) = rule.weight else {
                unkept.insert(Origin::Rule(rule.id.clone()));
                continue;
            };

            variant.penalty += weight;
            variant.broken.push(BrokenRule {
                instance,
                rule: rule.id.clone(),
                garment: self.garment_of(rule),
                weight,
            });
        }
    }

    fn check_fixings(&self, chosen: &[bool], unkept: &mut IndexSet<Origin>) {
        for fixing in &self.fixings {
            if chosen[fixing.component] != fixing.chosen {
                unkept.insert(fixing.origin.clone());
            }
        }
    }

    /// Gives `variant` a fault for each limit and floor that its totals miss.
    fn check_bounds(&self, variant: &mut Variant) {
        for bound in &self.bounds {
            let reached = variant.figure_of(bound.figure, bound.garment);
            let is_missed = if bound.is_limit() {
                reached > bound.amount
            } else {
                reached < bound.amount
            };
            if is_missed {
                variant.faults.push(Fault {
                    origin: bound.origin.clone(),
                    reached: Some(reached),
                });
            }
        }
    }

    /// What `component` adds to a resource or indicator among `chosen`, with its minutes at their
    /// rate and its cloth at the garment's price. The shares of a variant add up to its total.
    pub fn share(&self, chosen: &[bool], component: usize, figure: Figure) -> Amount {
        let slot = &self.components[component];
        match figure {
            Figure::Penalty => Amount::ZERO,
            Figure::Indicator(indicator) => slot.scores[indicator],
            Figure::Resource(resource) => {
                self.with_rates_and_price(chosen, slot.garment, resource, |used| slot.uses[used])
            }
        }
    }

    /// What the garment pays for a unit of the priced resource.
    pub fn price(&self, chosen: &[bool], garment: usize) -> Amount {
        self.chosen_slots(chosen, Some(garment))
            .map(|slot| slot.record.price)
            .sum()
    }

    /// The totals of one garment, or of all.
    fn totals(&self, chosen: &[bool], garment: Option<usize>) -> Totals {
        let resources = self.catalog.resources.keys().enumerate();
        let resources = resources.map(|(resource, id)| {
            // Each garment buys at its own price, so the garments are added up one by one.
            let total = self
                .garment_range(garment)
                .map(|garment| self.resource_total(chosen, garment, resource))
                .sum();
            (id.clone(), total)
        });

        let indicators = self.catalog.indicators.keys().enumerate();
        let indicators = indicators.map(|(indicator, id)| {
            let slots = self.chosen_slots(chosen, garment);
            (id.clone(), slots.map(|slot| slot.scores[indicator]).sum())
        });

        Totals {
            resources: resources.collect(),
            indicators: indicators.collect(),
        }
    }

    fn resource_total(&self, chosen: &[bool], garment: usize, resource: usize) -> Amount {
        self.with_rates_and_price(chosen, garment, resource, |used| {
            let slots = self.chosen_slots(chosen, Some(garment));
            slots.map(|slot| slot.uses[used]).sum()
        })
    }

    /// What a part of `garment` comes to in `resource`, given its direct use of each resource:
    /// the use itself, plus other resources at their rates, plus what is bought.
    fn with_rates_and_price(
        &self,
        chosen: &[bool],
        garment: usize,
        resource: usize,
        use_of: impl Fn(usize) -> Amount,
    ) -> Amount {
        let at_rates: Amount = self
            .rates(resource)
            .map(|(rated, rate)| rate.times(use_of(rated)))
            .sum();
        let at_price = match self.priced(resource) {
            Some(bought) => self.price(chosen, garment).times(use_of(bought)),
            None => Amount::ZERO,
        };
        use_of(resource) + at_rates + at_price
    }

    /// The chosen components of one garment, or of all.
    fn chosen_slots(
        &self,
        chosen: &[bool],
        garment: Option<usize>,
    ) -> impl Iterator<Item = &ComponentSlot> {
        self.components_of(garment)
            .filter(|&number| chosen[number])
            .map(|number| &self.components[number])
    }

    /// The garment that `rule` applies to, or `None` for a rule across garments.
    fn garment_of(&self, rule: &RuleInstance) -> Option<Id> {
        let is_local = rule.record.assortments.is_some();
        match rule.garments.first() {
            Some(&garment) if is_local => Some(self.garments[garment].id.clone()),
            _ => None,
        }
    }
}
