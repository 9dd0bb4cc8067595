//! The terms that tie the models of a series together: budgets on its totals, and caps on how many
//! different components it uses.

use indexmap::IndexMap;

use crate::catalog::{Id, Kind, Mistake};
use crate::model::{Figure, Task, Variant};

/// A limit or a floor on a total of the series, in millionths.
///
/// A floor is held as a limit on the negated figure, so the search knows only one kind: the models
/// *spend* from `amount`, and must not spend more.
#[derive(Clone, Debug)]
pub struct Budget {
    pub figure: Figure,
    pub amount: i64,
    /// No model spends less than this. The plan works it out.
    pub least_per_model: i64,
}

impl Budget {
    /// The limits and then the floors of the brief's series.
    pub fn all_of(task: &Task) -> Vec<Budget> {
        let terms = &task.brief.series;
        let mut budgets = Vec::new();
        for (id, limit) in &terms.limit {
            if let Some(resource) = task.catalog.index_of(Kind::Resource, id) {
                budgets.push(Budget::new(Figure::Resource(resource), limit.millionths()));
            }
        }
        for (id, floor) in &terms.floor {
            if let Some(indicator) = task.catalog.index_of(Kind::Indicator, id) {
                budgets.push(Budget::new(
                    Figure::Indicator(indicator),
                    -floor.millionths(),
                ));
            }
        }
        budgets
    }

    fn new(figure: Figure, amount: i64) -> Budget {
        Budget {
            figure,
            amount,
            least_per_model: 0,
        }
    }

    /// Whether a model spends the negative of its figure.
    pub fn is_floor(&self) -> bool {
        matches!(self.figure, Figure::Indicator(_))
    }

    /// What is left once `models` have spent their part.
    pub fn left_by(&self, models: &[Variant]) -> i64 {
        let spent: i64 = models.iter().map(|model| self.spent_by(model)).sum();
        self.amount - spent
    }

    fn spent_by(&self, model: &Variant) -> i64 {
        let figure = model.figure(self.figure).millionths();
        if self.is_floor() { -figure } else { figure }
    }
}

/// The most different components that the series may use, of one group or of all.
#[derive(Clone, Debug)]
pub struct Cap {
    pub most: usize,
    /// For each component record under the cap, its numbers on the task's garments. A record
    /// counts once, however many garments use it.
    pub records: Vec<Vec<usize>>,
}

impl Cap {
    /// The brief's cap on all components, if it has one, and then its caps on groups.
    pub fn all_of(task: &Task) -> Result<Vec<Cap>, Mistake> {
        let terms = &task.brief.series;
        let mut caps = Vec::new();
        if let Some(most) = terms.components {
            caps.push(Cap::new(task, None, most));
        }

        for (id, &most) in &terms.cap {
            let is_in_brief = task.groups.iter().any(|group| group.id == *id);
            if !is_in_brief {
                return Err(Mistake::new(format!(
                    "no garment of the brief has the capped group `{id}`"
                )));
            }
            caps.push(Cap::new(task, Some(id), most));
        }
        Ok(caps)
    }

    /// A cap on the components of `group`, or on all if it is `None`.
    fn new(task: &Task, group: Option<&Id>, most: u32) -> Cap {
        let mut records = IndexMap::<&Id, Vec<usize>>::new();
        for (number, slot) in task.components.iter().enumerate() {
            let is_capped = group.is_none_or(|group| slot.name.group() == group.as_str());
            if is_capped {
                records
                    .entry(&slot.name.component)
                    .or_default()
                    .push(number);
            }
        }
        Cap {
            most: most as usize,
            records: records.into_values().collect(),
        }
    }
}

/// Whether any of `models` uses `record`, which is one of [`Cap::records`].
pub fn is_used_by(record: &[usize], models: &[Variant]) -> bool {
    models
        .iter()
        .any(|model| record.iter().any(|&number| model.chosen[number]))
}
