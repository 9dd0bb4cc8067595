//! Gives a problem's rows to the oracle, each in the form that propagates best.
//!
//! A row that lets at most one of its literals hold makes a *group*. With one more literal for
//! "none of them", exactly one member holds, and later sums can count the group as a single choice.
//! So callers offer all rows to [`Oracle::add_if_group`] before they add the rest.
//!
//! A row may have a *guard*: a literal that switches it on, so that it can be assumed.

use super::normal_sum::NormalSum;
use super::oracle::Oracle;
use super::sums::{Choice, two_way_choice};
use crate::solve::problem::{Lit, Row};

/// The largest group that gets the pairwise encoding, whose two-literal clauses propagate fastest.
const MAX_PAIRWISE_GROUP: usize = 12;
/// The steps of work to split a sum into choices, for each of its variables.
const STEPS_PER_SPLIT_VAR: usize = 4;
/// The steps of work to add a row, for each of its choices.
const STEPS_PER_ADDED_CHOICE: usize = 2;

impl Oracle {
    /// Adds `row` if it makes a group, and says whether it did.
    pub fn add_if_group(&mut self, row: &Row) -> bool {
        // Both sides of `a + b = 1` read as "at most one". Taking the upper side where it will do
        // makes the members `a` and `b`, and not their negations.
        let mut sides = NormalSum::sides_of(row);
        let found = sides
            .iter()
            .enumerate()
            .find_map(|(index, side)| Some((index, side.as_at_most_one()?)));
        let Some((index, mut members)) = found else {
            return false;
        };
        sides.remove(index);
        let other_side = sides.first();

        let required = other_side.and_then(NormalSum::as_clause);
        let is_exactly_one = required.as_ref() == Some(&members);
        if is_exactly_one {
            self.add_exactly_one(members);
            return true;
        }

        let none = self.new_lit();
        self.set_phases([none]);
        members.push(none);
        self.add_exactly_one(members);
        if let Some(side) = other_side {
            self.add_side(side, None);
        }
        true
    }

    /// Requires exactly one of `members`, and notes them as a group.
    fn add_exactly_one(&mut self, members: Vec<Lit>) {
        self.add_clause(&members);
        if members.len() <= MAX_PAIRWISE_GROUP {
            for (index, &later) in members.iter().enumerate() {
                for &earlier in &members[..index] {
                    self.add_clause(&[!later, !earlier]);
                }
            }
        } else {
            let counted = members.iter().map(|&lit| two_way_choice(lit, 0, 1));
            self.add_choices(counted.collect(), 1, None);
        }
        self.groups.add(members);
    }

    /// Adds `row`, to hold always or whenever `guard` does.
    pub fn add_row(&mut self, row: &Row, guard: Option<Lit>) {
        match row {
            Row::Clause(lits) => self.add_guarded_clause(lits.clone(), guard),
            Row::Linear { .. } => {
                for side in NormalSum::sides_of(row) {
                    self.add_side(&side, guard);
                }
            }
        }
    }

    /// Adds the row `side <= 0`, to hold always or whenever `guard` does.
    pub(super) fn add_side(&mut self, side: &NormalSum, guard: Option<Lit>) {
        if let Some(clause) = side.as_clause() {
            self.add_guarded_clause(clause, guard);
        } else {
            let (choices, constant) = self.split_into_choices(side);
            self.add_choices(choices, -constant, guard);
        }
    }

    fn add_guarded_clause(&mut self, mut lits: Vec<Lit>, guard: Option<Lit>) {
        if let Some(guard) = guard {
            lits.push(!guard);
        }
        self.add_clause(&lits);
    }

    /// Splits `sum` into choices and a constant, by the groups that have been added so far.
    pub(super) fn split_into_choices(&mut self, sum: &NormalSum) -> (Vec<Choice>, i128) {
        self.count_work(STEPS_PER_SPLIT_VAR * sum.weights.len());
        self.groups.split_into_choices(sum)
    }

    /// Adds the row `choices <= cap`, to hold always or whenever `guard` does.
    fn add_choices(&mut self, mut choices: Vec<Choice>, mut cap: i128, guard: Option<Lit>) {
        self.propagate_at_root();
        let is_switched_off = guard.is_some_and(|guard| self.fixed(guard) == Some(false));
        if self.is_refuted() || is_switched_off {
            return;
        }

        // Take out what the root has settled. A choice with one member left is a constant.
        for choice in &mut choices {
            choice.retain(|member| self.fixed(member.lit) != Some(false));
            if let [only] = choice[..] {
                cap -= only.amount;
            }
        }
        choices.retain(|choice| choice.len() > 1);

        let greatest_sum: i128 = choices.iter().map(dearest_amount).sum();
        if greatest_sum <= cap {
            return;
        }

        // A false guard lowers the sum by so much that the row always holds.
        if let Some(guard) = guard
            && self.fixed(guard).is_none()
        {
            choices.push(two_way_choice(guard, cap - greatest_sum, 0));
        }
        self.count_work(STEPS_PER_ADDED_CHOICE * choices.len());
        self.sums.add(choices, cap);
        self.propagate_at_root();
    }
}

fn dearest_amount(choice: &Choice) -> i128 {
    choice.iter().map(|member| member.amount).max().unwrap_or(0)
}
