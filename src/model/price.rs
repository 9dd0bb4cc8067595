//! Linearises price times quantity, which is a product of two sums.
//!
//! Both sums are split into *choices*: sets of components of which at most one is chosen. The
//! product is then a sum over all pairs of a choice of prices and a choice of quantities. Within
//! such a pair, a new variable, a *mark*, stands for each combination of a price and a quantity:
//!
//! - the marks of one price add up to no more than the components that have that price;
//! - the same holds for the marks of one quantity;
//! - some mark is set when both choices are made.
//!
//! So the marks are exact, and their linear relaxation is the tightest there is for the pair.

use indexmap::IndexMap;

use super::task::{ComponentSlot, Task};
use crate::catalog::Amount;
use crate::solve::{Linear, Lit, Problem, Row, Var};

/// An amount that is `base` plus at most one of its `levels`.
struct Choice {
    /// The number of the group, when the choice is a whole group.
    group: Option<usize>,
    base: Amount,
    /// Each amount beyond `base`, with the components that have it.
    levels: IndexMap<Amount, Vec<Lit>>,
}

impl Choice {
    /// A choice among `members`, each of which comes with its whole amount.
    fn new(
        group: Option<usize>,
        base: Amount,
        members: impl IntoIterator<Item = (Amount, Lit)>,
    ) -> Choice {
        let mut levels = IndexMap::<_, Vec<_>>::new();
        for (amount, lit) in members {
            if amount != base {
                levels.entry(amount - base).or_default().push(lit);
            }
        }
        Choice {
            group,
            base,
            levels,
        }
    }

    fn is_always_zero(&self) -> bool {
        self.base.is_zero() && self.levels.is_empty()
    }

    /// Adds to `sum` the chosen level times the constant `factor`.
    fn add_levels_times(&self, factor: Amount, sum: &mut Linear) {
        if factor.is_zero() {
            return;
        }
        for (level, lits) in &self.levels {
            let amount = level.times(factor).millionths();
            sum.terms.extend(lits.iter().map(|&lit| (amount, lit)));
        }
    }

    /// For each level, a sum that is -1 when that level is chosen and 0 when it is not.
    fn negated_levels(&self) -> Vec<Linear> {
        self.levels
            .values()
            .map(|lits| lits.iter().map(|&lit| (-1, lit)).collect())
            .collect()
    }
}

/// What `garment` pays for the resource `bought`, in millionths. The marks and their rows are
/// added to `problem`.
pub fn payment(
    task: &Task,
    vars: &[Var],
    problem: &mut Problem,
    garment: usize,
    bought: usize,
) -> Linear {
    let prices = split_into_choices(task, vars, garment, |slot| slot.record.price);
    let quantities = split_into_choices(task, vars, garment, |slot| slot.uses[bought]);

    let mut sum = Linear::default();
    for price in &prices {
        for quantity in &quantities {
            // Within one group, the price and the quantity come from the same component.
            if let Some(group) = price.group
                && price.group == quantity.group
            {
                for number in task.groups[group].components.clone() {
                    let slot = &task.components[number];
                    let amount = slot.record.price.times(slot.uses[bought]);
                    sum.terms.push((amount.millionths(), vars[number].lit()));
                }
                continue;
            }

            // Multiply out (base + level) * (base + level). Only the last term needs marks.
            sum.constant += price.base.times(quantity.base).millionths();
            price.add_levels_times(quantity.base, &mut sum);
            quantity.add_levels_times(price.base, &mut sum);
            add_marks(problem, price, quantity, &mut sum);
        }
    }
    sum
}

/// Adds to `sum` the chosen level of `price` times the chosen level of `quantity`.
fn add_marks(problem: &mut Problem, price: &Choice, quantity: &Choice, sum: &mut Linear) {
    if price.levels.is_empty() || quantity.levels.is_empty() {
        return;
    }

    // Each row is marks less components. The components go in first.
    let mut price_rows = price.negated_levels();
    let mut quantity_rows = quantity.negated_levels();
    let mut joint_row = Linear::default();
    for row in price_rows.iter().chain(&quantity_rows) {
        joint_row.terms.extend(&row.terms);
    }

    let mut marks = Vec::new();
    for (price_level, price_row) in price.levels.keys().zip(&mut price_rows) {
        for (quantity_level, quantity_row) in quantity.levels.keys().zip(&mut quantity_rows) {
            let mark = problem.new_var().lit();
            let amount = price_level.times(*quantity_level);
            sum.terms.push((amount.millionths(), mark));
            price_row.terms.push((1, mark));
            quantity_row.terms.push((1, mark));
            joint_row.terms.push((1, mark));
            marks.push(mark);
        }
    }

    // A mark needs both of its levels, and two chosen levels need a mark.
    for row in price_rows.into_iter().chain(quantity_rows) {
        problem.rows.push(Row::at_most(row, 0));
    }
    problem.rows.push(Row::at_least(joint_row, -1));

    // This row follows from the others, but lets the solver see that the marks are a choice too.
    problem.rows.push(Row::at_most(Linear::count(marks), 1));
}

/// Choices that add up to the garment's total of `amount_of`.
fn split_into_choices(
    task: &Task,
    vars: &[Var],
    garment: usize,
    amount_of: impl Fn(&ComponentSlot) -> Amount,
) -> Vec<Choice> {
    let mut choices = Vec::new();
    for number in task.garments[garment].groups.clone() {
        let group = &task.groups[number];
        let members = group
            .components
            .clone()
            .map(|n| (amount_of(&task.components[n]), vars[n].lit()));

        // Components that can be chosen together are each a choice of their own.
        if !group.takes_at_most_one() {
            choices.extend(members.map(|member| Choice::new(None, Amount::ZERO, [member])));
            continue;
        }

        // A group that is never empty always adds its least amount, which then needs no marks.
        let least = members.clone().map(|(amount, _)| amount).min();
        let base = match least {
            Some(least) if group.choose.least == 1 => least,
            _ => Amount::ZERO,
        };
        choices.push(Choice::new(Some(number), base, members));
    }
    choices.retain(|choice| !choice.is_always_zero());
    choices
}
