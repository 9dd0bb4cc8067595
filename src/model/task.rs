//! A brief with its names looked up and its components numbered, and the look-ups on it.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::origin::Origin;
use super::rule::RuleInstance;
use crate::catalog::{
    Amount, Body, Brief, Catalog, Choose, Component, ComponentName, Id, Kind, Mistake, Quantity,
    Role, heading_with_unit,
};

/// One brief, ready to be solved or evaluated.
///
/// Garments, groups and components are referred to by their positions in the lists here, and
/// resources and indicators by their positions in the catalog. A *set* of components is a `[bool]`
/// in the order of [`Task::components`].
#[derive(Clone, Debug)]
pub struct Task {
    pub catalog: Arc<Catalog>,
    pub brief: Brief,
    /// The id of the catalog's brief that this was made from, perhaps with changes.
    pub brief_id: Option<Id>,
    pub garments: Vec<Garment>,
    /// The groups of all garments, garment by garment.
    pub groups: Vec<GroupSlot>,
    /// The components of all groups, group by group.
    pub components: Vec<ComponentSlot>,
    /// Each rule that applies, once for each time that it does.
    pub rules: Vec<RuleInstance>,
    pub bounds: Vec<Bound>,
    pub fixings: Vec<Fixing>,
    /// The position of each component in `components`.
    pub(super) numbers: HashMap<ComponentName, usize>,
}

/// One garment of the brief, with the ranges of the task's groups and components that are on it.
#[derive(Clone, Debug)]
pub struct Garment {
    /// The id of its assortment.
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

    /// Whether what is chosen in this group belongs to a variant's kernel.
    pub fn is_shape(&self) -> bool {
        self.role == Role::Shape
    }

    pub fn is_optional(&self) -> bool {
        self.choose.least == 0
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
    /// How much it uses of each resource on this garment and body, before rates and prices.
    pub uses: Vec<Amount>,
    /// What it adds to each indicator on this garment.
    pub scores: Vec<Amount>,
}

impl ComponentSlot {
    /// The name that a designer sees, or the component's id if it has no name.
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
    /// The garment that it is for, or `None` when it is for all garments together.
    pub garment: Option<usize>,
    pub amount: Amount,
    pub origin: Origin,
}

impl Bound {
    /// Whether `amount` is the most that is allowed, and not the least.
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
    /// What to call it: the brief's name, or else its id. It is empty when there is neither.
    pub fn title(&self) -> &str {
        match &self.brief_id {
            Some(id) if self.brief.name.is_empty() => id,
            _ => &self.brief.name,
        }
    }

    /// What to call the garment number `garment`.
    pub fn garment_title(&self, garment: usize) -> &str {
        let id = &self.garments[garment].id;
        self.catalog.title(Kind::Assortment, id)
    }

    /// The body that the brief designs for, if it names one.
    pub fn body(&self) -> Option<&Body> {
        let id = self.brief.body.as_ref()?;
        self.catalog.bodies.get(id).map(Arc::as_ref)
    }

    /// The position of a component in [`Task::components`], if the task has it.
    pub fn number_of(&self, name: &ComponentName) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// The set of the components `names`. Names that the task does not have are passed over.
    pub fn set_of<'a>(&self, names: impl IntoIterator<Item = &'a ComponentName>) -> Vec<bool> {
        let mut chosen = vec![false; self.components.len()];
        for name in names {
            if let Some(number) = self.number_of(name) {
                chosen[number] = true;
            }
        }
        chosen
    }

    /// The components of one garment, or of all.
    pub fn components_of(&self, garment: Option<usize>) -> Range<usize> {
        match garment {
            Some(garment) => self.garments[garment].components.clone(),
            None => 0..self.components.len(),
        }
    }

    /// One garment, or all, as a range.
    pub(super) fn garment_range(&self, garment: Option<usize>) -> Range<usize> {
        match garment {
            Some(garment) => garment..garment + 1,
            None => 0..self.garments.len(),
        }
    }

    /// The detail groups that are not hidden. Only they count towards a distance.
    pub fn visible_detail_groups(&self) -> impl Iterator<Item = &GroupSlot> {
        self.groups
            .iter()
            .filter(|group| group.counts_for_distance())
    }

    /// In how many visible detail groups two sets differ.
    pub fn distance(&self, first: &[bool], second: &[bool]) -> usize {
        self.visible_detail_groups()
            .filter(|group| first[group.components.clone()] != second[group.components.clone()])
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
            let known = self.figures().map(|figure| self.figure_id(figure));
            Mistake::unknown("figure", id, known)
        })
    }

    /// The word for a figure in briefs and in JSON.
    pub fn figure_id(&self, figure: Figure) -> &str {
        let id = match figure {
            Figure::Penalty => None,
            Figure::Resource(n) => self.catalog.resources.get_index(n).map(|(id, _)| id),
            Figure::Indicator(n) => self.catalog.indicators.get_index(n).map(|(id, _)| id),
        };
        id.map_or("penalty", Id::as_str)
    }

    /// The name of a figure that a designer sees.
    pub fn figure_title(&self, figure: Figure) -> &str {
        match figure {
            Figure::Penalty => "Penalty",
            Figure::Resource(_) => self.catalog.title(Kind::Resource, self.figure_id(figure)),
            Figure::Indicator(_) => self.catalog.title(Kind::Indicator, self.figure_id(figure)),
        }
    }

    /// The unit of a figure. Only a resource can have one, so it is empty for the others.
    pub fn figure_unit(&self, figure: Figure) -> &str {
        match figure {
            Figure::Resource(resource) => &self.catalog.resources[resource].unit,
            Figure::Penalty | Figure::Indicator(_) => "",
        }
    }

    /// The heading over bare amounts of a figure, such as "Cost, EUR".
    pub fn figure_heading(&self, figure: Figure) -> String {
        heading_with_unit(self.figure_title(figure), self.figure_unit(figure))
    }

    /// An amount of a figure with the figure's unit.
    pub fn quantity(&self, figure: Figure, amount: Amount) -> Quantity<'_> {
        Quantity::new(amount, self.figure_unit(figure))
    }

    /// The weight of all soft rules. A variant's score is this less its penalty.
    pub fn total_weight(&self) -> Amount {
        self.rules.iter().filter_map(|rule| rule.weight).sum()
    }

    /// The resources that add to `resource`, each with its rate, as minutes of sewing add to cost.
    pub fn rates(&self, resource: usize) -> impl Iterator<Item = (usize, Amount)> {
        let resources = &self.catalog.resources;
        resources[resource]
            .rates
            .iter()
            .filter_map(|(id, &rate)| Some((resources.get_index_of(id)?, rate)))
    }

    /// The resource that `resource` buys at the components' prices, as cost buys cloth.
    pub fn priced(&self, resource: usize) -> Option<usize> {
        let resources = &self.catalog.resources;
        let bought = resources[resource].price_of.as_ref()?;
        resources.get_index_of(bought)
    }
}
