//! States price times quantity, a product of two sums, as one linear sum.
//!
//! Both sums are split into *choices*: sets of components of which at most one is chosen. For a
//! choice of prices and a choice of quantities, a new variable marks each pair of a price and a
//! quantity. The marks of one price add up to no more than that price's components, and likewise
//! for quantities, and one mark must be set when both choices are made. So the marks are exact, and
//! their linear relaxation is the tightest there is for the pair.

use indexmap::IndexMap;

use super::{ComponentSlot, Task};
use crate::catalog::Amount;
use crate::solve::{Linear, Lit, Problem, Row, Var};

/// An amount that is `base` plus that of at most one level.
struct Choice {
    /// The group, when the choice is a whole group.
    group: Option<usize>,
    base: Amount,
    /// Each further amount, with the components that have it.
    levels: IndexMap<Amount, Vec<Lit>>,
}

/// What `garment` pays for the resource `bought`, in millionths.
pub fn paid(
    task: &Task,
    vars: &[Var],
    problem: &mut Problem,
    garment: usize,
    bought: usize,
) -> Linear {
    let prices = choices(task, vars, garment, |slot| slot.record.price);
    let quantities = choices(task, vars, garment, |slot| slot.uses[bought]);
    let mut sum = Linear::default();
    for (price, quantity) in prices
        .iter()
        .flat_map(|p| quantities.iter().map(move |q| (p, q)))
    {
        if let Some(group) = price.group.filter(|_| price.group == quantity.group) {
            sum.terms
                .extend(task.groups[group].components.clone().map(|n| {
                    let slot = &task.components[n];
                    (
                        slot.record.price.times(slot.uses[bought]).millionths(),
                        vars[n].lit(),
                    )
                }));
            continue;
        }
        sum.constant += price.base.times(quantity.base).millionths();
        for (choice, factor) in [(price, quantity.base), (quantity, price.base)] {
            for (level, lits) in choice.levels.iter().filter(|_| !factor.is_zero()) {
                sum.terms.extend(
                    lits.iter()
                        .map(|&lit| (level.times(factor).millionths(), lit)),
                );
            }
        }
        mark_pairs(problem, price, quantity, &mut sum);
    }
    sum
}

fn mark_pairs(problem: &mut Problem, price: &Choice, quantity: &Choice, sum: &mut Linear) {
    if price.levels.is_empty() || quantity.levels.is_empty() {
        return;
    }
    let less = |lits: &Vec<Lit>| -> Linear { lits.iter().map(|&lit| (-1, lit)).collect() };
    let mut of_price: Vec<_> = price.levels.values().map(less).collect();
    let mut of_quantity: Vec<_> = quantity.levels.values().map(less).collect();
    let mut all: Linear = of_price
        .iter()
        .chain(&of_quantity)
        .flat_map(|row| row.terms.clone())
        .collect();
    let mut marks = Vec::new();
    for (p, price_row) in price.levels.keys().zip(&mut of_price) {
        for (q, quantity_row) in quantity.levels.keys().zip(&mut of_quantity) {
            let mark = problem.new_var().lit();
            marks.push(mark);
            sum.terms.push((p.times(*q).millionths(), mark));
            for row in [&mut *price_row, quantity_row, &mut all] {
                row.terms.push((1, mark));
            }
        }
    }
    problem.rows.extend(
        of_price
            .into_iter()
            .chain(of_quantity)
            .map(|row| Row::at_most(row, 0)),
    );
    problem.rows.push(Row::at_least(all, -1));
    // It follows from the rest, but lets the solver see that the marks are a choice too.
    problem.rows.push(Row::at_most(Linear::count(marks), 1));
}

/// Choices that add up to the garment's total of `amount`.
fn choices(
    task: &Task,
    vars: &[Var],
    garment: usize,
    amount: impl Fn(&ComponentSlot) -> Amount,
) -> Vec<Choice> {
    let mut choices = Vec::new();
    for number in task.garments[garment].groups.clone() {
        let group = &task.groups[number];
        let members = || {
            group
                .components
                .clone()
                .map(|n| (amount(&task.components[n]), vars[n].lit()))
        };
        if !group.takes_at_most_one() {
            choices.extend(members().map(|member| choice(None, Amount::ZERO, [member])));
            continue;
        }
        let least = members()
            .map(|(amount, _)| amount)
            .min()
            .filter(|_| group.choose.least == 1);
        choices.push(choice(Some(number), least.unwrap_or_default(), members()));
    }
    choices.retain(|choice| !choice.base.is_zero() || !choice.levels.is_empty());
    choices
}

fn choice(
    group: Option<usize>,
    base: Amount,
    members: impl IntoIterator<Item = (Amount, Lit)>,
) -> Choice {
    let mut levels = IndexMap::<_, Vec<_>>::new();
    for (amount, lit) in members.into_iter().filter(|(amount, _)| *amount != base) {
        levels.entry(amount - base).or_default().push(lit);
    }
    Choice {
        group,
        base,
        levels,
    }
}
