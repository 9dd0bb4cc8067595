//! A brief with its names looked up and its components numbered.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::{Origin, RuleInstance, instances};
use crate::catalog::{
    Amount, Amounts, Body, Brief, Catalog, Choose, Component, ComponentName, Id, Key, Kind,
    Mistake, Mistakes, Resource, Role,
};

/// The most that the sizes of all amounts of one figure may add up to, in millionths. It leaves
/// the solver's integers room to spare.
const MAX_TOTAL: i128 = 1_000_000_000_000_000_000;
/// The most pairs of a priced component and a component that takes the priced resource.
const MAX_PRICED_PAIRS: usize = 1_000_000;

/// One brief, ready to be solved or evaluated. A set of its components is a `[bool]` in the order
/// of [`Task::components`]; resources and indicators are numbered in the catalog's order.
#[derive(Clone, Debug)]
pub struct Task {
    pub catalog: Arc<Catalog>,
    pub brief: Brief,
    pub garments: Vec<Garment>,
    pub groups: Vec<GroupSlot>,
    pub components: Vec<ComponentSlot>,
    /// Each rule that applies, once for each time that it does.
    pub rules: Vec<RuleInstance>,
    pub bounds: Vec<Bound>,
    pub fixings: Vec<Fixing>,
    numbers: HashMap<ComponentName, usize>,
}

#[derive(Clone, Debug)]
pub struct Garment {
    pub id: Id,
    pub groups: Range<usize>,
    pub components: Range<usize>,
}

/// A group on one garment.
#[derive(Clone, Debug)]
pub struct GroupSlot {
    pub garment: usize,
    pub id: Id,
    pub role: Role,
    pub choose: Choose,
    pub hidden: bool,
    pub components: Range<usize>,
}

impl GroupSlot {
    /// Whether a difference in this group counts towards the distance between two variants.
    pub fn counts_for_distance(&self) -> bool {
        self.role == Role::Detail && !self.hidden
    }

    pub fn takes_at_most_one(&self) -> bool {
        self.choose.most.is_some_and(|most| most <= 1)
    }
}

/// A component on one garment.
#[derive(Clone, Debug)]
pub struct ComponentSlot {
    pub name: ComponentName,
    pub record: Arc<Component>,
    pub garment: usize,
    pub group: usize,
    /// Its own amounts on this garment and body, before rates and prices.
    pub uses: Vec<Amount>,
    pub scores: Vec<Amount>,
}

impl ComponentSlot {
    /// What to call it.
    pub fn title(&self) -> &str {
        if self.record.name.is_empty() {
            &self.name.component
        } else {
            &self.record.name
        }
    }
}

/// A number that every variant has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Figure {
    Penalty,
    Resource(usize),
    Indicator(usize),
}

/// A limit on a resource or a floor under an indicator.
#[derive(Clone, Debug)]
pub struct Bound {
    pub figure: Figure,
    /// The garment that it is for; all together if `None`.
    pub garment: Option<usize>,
    pub amount: Amount,
    pub origin: Origin,
}

impl Bound {
    pub fn is_limit(&self) -> bool {
        !matches!(self.figure, Figure::Indicator(_))
    }
}

/// A component that must or must not be chosen.
#[derive(Clone, Debug)]
pub struct Fixing {
    pub component: usize,
    pub chosen: bool,
    pub origin: Origin,
}

impl Task {
    /// The task of the catalog's brief `id`.
    pub fn named(catalog: &Arc<Catalog>, id: &str) -> Result<Task, Mistakes> {
        let brief = catalog
            .briefs
            .get(id)
            .ok_or_else(|| catalog.unknown(Kind::Brief, id))?;
        Task::new(catalog, brief)
    }

    /// `catalog` must be free of mistakes; `brief` need not be, nor be in it.
    pub fn new(catalog: &Arc<Catalog>, brief: &Brief) -> Result<Task, Mistakes> {
        let mistakes = catalog.mistakes_of(&Key::new(Kind::Brief, ""), &brief.clone().into());
        Mistakes::check(
            mistakes
                .into_iter()
                .map(|m| Mistake { record: None, ..m })
                .collect(),
        )?;
        let mut task = Task {
            catalog: Arc::clone(catalog),
            brief: brief.clone(),
            garments: Vec::new(),
            groups: Vec::new(),
            components: Vec::new(),
            rules: Vec::new(),
            bounds: Vec::new(),
            fixings: Vec::new(),
            numbers: HashMap::new(),
        };
        task.lay_out(catalog, brief);
        task.rules = instances::of(&task)?;
        task.bounds = task.brief_bounds();
        task.fixings = task.brief_fixings()?;
        task.check_sizes()?;
        Ok(task)
    }

    pub fn body(&self) -> Option<&Body> {
        self.catalog
            .bodies
            .get(self.brief.body.as_ref()?)
            .map(Arc::as_ref)
    }

    pub fn number_of(&self, name: &ComponentName) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// The set of those of `names` that this task has.
    pub fn set_of<'a>(&self, names: impl IntoIterator<Item = &'a ComponentName>) -> Vec<bool> {
        let mut chosen = vec![false; self.components.len()];
        names
            .into_iter()
            .filter_map(|name| self.number_of(name))
            .for_each(|n| chosen[n] = true);
        chosen
    }

    /// The components of one garment, or of all.
    pub fn components_of(&self, garment: Option<usize>) -> Range<usize> {
        garment.map_or(0..self.components.len(), |g| {
            self.garments[g].components.clone()
        })
    }

    /// In how many visible detail groups two sets differ.
    pub fn distance(&self, a: &[bool], b: &[bool]) -> usize {
        let counted = self
            .groups
            .iter()
            .filter(|group| group.counts_for_distance());
        counted
            .filter(|g| a[g.components.clone()] != b[g.components.clone()])
            .count()
    }

    /// The penalty, each resource and each indicator.
    pub fn figures(&self) -> impl Iterator<Item = Figure> + use<> {
        let resources = (0..self.catalog.resources.len()).map(Figure::Resource);
        let indicators = (0..self.catalog.indicators.len()).map(Figure::Indicator);
        std::iter::once(Figure::Penalty)
            .chain(resources)
            .chain(indicators)
    }

    /// The figure that goes by `id`: `penalty`, a resource or an indicator.
    pub fn figure(&self, id: &str) -> Result<Figure, Mistake> {
        let found = self.figures().find(|&figure| self.figure_id(figure) == id);
        found.ok_or_else(|| {
            Mistake::unknown("figure", id, self.figures().map(|f| self.figure_id(f)))
        })
    }

    pub fn figure_id(&self, figure: Figure) -> &str {
        let id = match figure {
            Figure::Penalty => None,
            Figure::Resource(n) => self.catalog.resources.get_index(n).map(|(id, _)| id),
            Figure::Indicator(n) => self.catalog.indicators.get_index(n).map(|(id, _)| id),
        };
        id.map_or("penalty", Id::as_str)
    }

    pub fn figure_title(&self, figure: Figure) -> &str {
        match figure {
            Figure::Penalty => "Penalty",
            Figure::Resource(_) => self.catalog.title(Kind::Resource, self.figure_id(figure)),
            Figure::Indicator(_) => self.catalog.title(Kind::Indicator, self.figure_id(figure)),
        }
    }

    /// Empty unless it is a resource with a unit.
    pub fn figure_unit(&self, figure: Figure) -> &str {
        match figure {
            Figure::Resource(n) => &self.catalog.resources[n].unit,
            _ => "",
        }
    }

    /// The weight of all soft rules: a variant's score is this less its penalty.
    pub fn total_weight(&self) -> Amount {
        self.rules.iter().filter_map(|rule| rule.weight).sum()
    }

    fn lay_out(&mut self, catalog: &Catalog, brief: &Brief) {
        let mut members = HashMap::<&str, Vec<_>>::new();
        catalog
            .components
            .iter()
            .for_each(|c| members.entry(c.0.group()).or_default().push(c));
        let body = brief
            .body
            .as_ref()
            .and_then(|id| catalog.bodies.get(id))
            .map(Arc::as_ref);
        for (garment, id) in brief.garments.iter().enumerate() {
            let (first_group, first_component) = (self.groups.len(), self.components.len());
            let groups = catalog
                .assortments
                .get(id)
                .into_iter()
                .flat_map(|a| &a.groups);
            for (group_id, group) in groups.filter_map(|id| catalog.groups.get_key_value(id)) {
                let first = self.components.len();
                let all = members.get(group_id.as_str()).into_iter().flatten();
                for &(component, record) in all.filter(|(_, record)| record.is_offered_on(id)) {
                    let name = ComponentName {
                        garment: id.clone(),
                        component: component.clone(),
                    };
                    let uses = (catalog.resources.iter())
                        .map(|(used, resource)| graded(record.use_on(id, used), resource, body));
                    self.numbers.insert(name.clone(), self.components.len());
                    self.components.push(ComponentSlot {
                        name,
                        record: Arc::clone(record),
                        garment,
                        group: self.groups.len(),
                        uses: uses.collect(),
                        scores: catalog
                            .indicators
                            .keys()
                            .map(|i| record.score_on(id, i))
                            .collect(),
                    });
                }
                self.groups.push(GroupSlot {
                    garment,
                    id: group_id.clone(),
                    role: group.role,
                    choose: group.choose,
                    hidden: group.hidden,
                    components: first..self.components.len(),
                });
            }
            self.garments.push(Garment {
                id: id.clone(),
                groups: first_group..self.groups.len(),
                components: first_component..self.components.len(),
            });
        }
    }

    fn brief_bounds(&self) -> Vec<Bound> {
        let mut bounds = Vec::new();
        let mut add = |garment: Option<usize>, limit: &Amounts, floor: &Amounts| {
            let on = || garment.map(|number| self.garments[number].id.clone());
            bounds.extend(limit.iter().filter_map(|(id, &amount)| {
                let figure = Figure::Resource(self.catalog.resources.get_index_of(id)?);
                let origin = Origin::Limit {
                    garment: on(),
                    resource: id.clone(),
                };
                Some(Bound {
                    figure,
                    garment,
                    amount,
                    origin,
                })
            }));
            bounds.extend(floor.iter().filter_map(|(id, &amount)| {
                let figure = Figure::Indicator(self.catalog.indicators.get_index_of(id)?);
                let origin = Origin::Floor {
                    garment: on(),
                    indicator: id.clone(),
                };
                Some(Bound {
                    figure,
                    garment,
                    amount,
                    origin,
                })
            }));
        };
        add(None, &self.brief.limit, &self.brief.floor);
        for (number, garment) in self.garments.iter().enumerate() {
            if let Some(terms) = self.brief.per.get(&garment.id) {
                add(Some(number), &terms.limit, &terms.floor);
            }
        }
        bounds
    }

    fn brief_fixings(&self) -> Result<Vec<Fixing>, Mistake> {
        let Task { brief, catalog, .. } = self;
        let pins = brief
            .pin
            .iter()
            .map(|name| (name, true, Origin::Pin(name.clone())));
        let bans = brief
            .ban
            .iter()
            .map(|name| (name, false, Origin::Ban(name.clone())));
        let fixing = |(name, chosen, origin)| {
            Some(Fixing {
                component: self.number_of(name)?,
                chosen,
                origin,
            })
        };
        let mut fixings: Vec<_> = pins.chain(bans).filter_map(fixing).collect();
        let mut fix_like =
            |names: &[ComponentName], origin: Origin, fits: &dyn Fn(&ComponentSlot) -> bool| {
                let chosen = self.set_of(names);
                let slots = self
                    .components
                    .iter()
                    .enumerate()
                    .filter(|(_, slot)| fits(slot));
                fixings.extend(slots.map(|(component, _)| Fixing {
                    component,
                    chosen: chosen[component],
                    origin: origin.clone(),
                }));
            };
        if let Some((id, kernel)) = brief
            .kernel
            .as_ref()
            .and_then(|id| catalog.kernels.get_key_value(id))
        {
            let covers = |garment: &Id| {
                kernel
                    .components
                    .iter()
                    .any(|name| name.garment == *garment)
            };
            if !kernel.components.is_empty() && !brief.garments.iter().any(covers) {
                return Err(Mistake::new(format!(
                    "the kernel `{id}` is for none of the brief's garments"
                )));
            }
            fix_like(&kernel.components, Origin::Kernel(id.clone()), &|slot| {
                self.groups[slot.group].role == Role::Shape && covers(&slot.name.garment)
            });
        }
        for (garment, id) in &brief.hold {
            let held = catalog
                .variants
                .get(id)
                .map_or(&[][..], |saved| &saved.components);
            let is_gone =
                |name: &&ComponentName| name.garment == *garment && self.number_of(name).is_none();
            if let Some(gone) = held.iter().find(is_gone) {
                return Err(Mistake::new(format!(
                    "the held variant `{id}` has `{gone}`, which is no longer offered"
                )));
            }
            fix_like(held, Origin::Hold(garment.clone()), &|slot| {
                slot.name.garment == *garment
            });
        }
        Ok(fixings)
    }

    /// Refuses amounts whose totals could overflow, so that no sum after this needs a check.
    fn check_sizes(&self) -> Result<(), Mistake> {
        let size = |amounts: &mut dyn Iterator<Item = Amount>| -> i128 {
            amounts
                .map(|amount| i128::from(amount.millionths()).abs())
                .sum()
        };
        let used = |n: usize| size(&mut self.components.iter().map(|slot| slot.uses[n]));
        let times = |a: i128, b: i128| a.saturating_mul(b) / i128::from(Amount::ONE.millionths());
        let count = |has: &dyn Fn(&ComponentSlot) -> Amount| {
            self.components
                .iter()
                .filter(|slot| !has(slot).is_zero())
                .count()
        };
        for figure in self.figures() {
            let total = match figure {
                Figure::Penalty => size(&mut self.rules.iter().filter_map(|rule| rule.weight)),
                Figure::Indicator(n) => {
                    size(&mut self.components.iter().map(|slot| slot.scores[n]))
                }
                Figure::Resource(n) => {
                    let rated = self
                        .rates(n)
                        .map(|(of, rate)| times(used(of), rate.millionths().abs().into()));
                    let mut total = used(n) + rated.sum::<i128>();
                    if let Some(of) = self.priced(n) {
                        if count(&|slot| slot.record.price) * count(&|slot| slot.uses[of])
                            > MAX_PRICED_PAIRS
                        {
                            let message = format!(
                                "prices would apply to over {MAX_PRICED_PAIRS} pairs of components"
                            );
                            return Err(Mistake::new(message));
                        }
                        total += times(
                            used(of),
                            size(&mut self.components.iter().map(|s| s.record.price)),
                        );
                    }
                    total
                }
            };
            if total > MAX_TOTAL {
                let id = self.figure_id(figure);
                return Err(Mistake::new(format!(
                    "the amounts of `{id}` add up to more than 1,000,000,000,000"
                )));
            }
        }
        Ok(())
    }

    /// The resources that add to `resource`, each with its rate.
    pub fn rates(&self, resource: usize) -> impl Iterator<Item = (usize, Amount)> {
        let resources = &self.catalog.resources;
        resources[resource]
            .rates
            .iter()
            .filter_map(|(id, &rate)| Some((resources.get_index_of(id)?, rate)))
    }

    /// The resource that is bought with `resource` at the components' prices.
    pub fn priced(&self, resource: usize) -> Option<usize> {
        let resources = &self.catalog.resources;
        resources.get_index_of(resources[resource].price_of.as_ref()?)
    }
}

/// `amount` scaled from the measures that `resource` is given for to those of `body`.
fn graded(amount: Amount, resource: &Resource, body: Option<&Body>) -> Amount {
    let Some(body) = body.filter(|_| !resource.graded.is_empty()) else {
        return amount;
    };
    // Twelve further places keep the rounding of each ratio far below the final step.
    const FINE: i128 = 1_000_000_000_000;
    let mut fine = i128::from(amount.millionths()) * FINE;
    for (measure, given_for) in &resource.graded {
        if let Some(own) = body.measure(measure) {
            fine = fine.saturating_mul(own.millionths().into())
                / i128::from(given_for.millionths().max(1));
        }
    }
    let step = i128::from(resource.step.unwrap_or(Amount::STEP).millionths().max(1));
    let steps = fine.saturating_abs().saturating_add(step * FINE / 2) / (step * FINE);
    let size = i64::try_from(steps * step).unwrap_or(i64::MAX);
    Amount::from_millionths(if fine < 0 { -size } else { size })
}
