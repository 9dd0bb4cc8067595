//! The groups that the oracle knows of: lists of literals of which exactly one holds.
//!
//! A sum over several members of a group can count them as a single choice, which gives it a much
//! tighter bound than counting each by itself.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::normal_sum::NormalSum;
use super::sums::{Choice, Member, two_way_choice};
use crate::solve::problem::{Lit, Var};

#[derive(Default)]
pub(super) struct Groups {
    /// The members of each group.
    members: Vec<Vec<Lit>>,
    /// For each literal, the groups that it is a member of.
    memberships: Vec<Vec<u32>>,
}

impl Groups {
    /// Notes that exactly one of `members` holds. The caller adds the rows that make it so.
    pub fn add(&mut self, members: Vec<Lit>) {
        let group = self.members.len() as u32;
        for lit in &members {
            if self.memberships.len() <= lit.index() {
                self.memberships.resize_with(lit.index() + 1, Vec::new);
            }
            self.memberships[lit.index()].push(group);
        }
        self.members.push(members);
    }

    /// Splits `sum` into choices, with each of its weights in just one, and a constant.
    pub fn split_into_choices(&self, sum: &NormalSum) -> (Vec<Choice>, i128) {
        let mut unplaced: BTreeMap<Var, i128> = sum.weights.iter().copied().collect();
        let mut choices = Vec::new();
        let mut constant = sum.constant;

        for group in self.best_covered_by(sum) {
            // Groups overlap, so earlier ones may have taken this one's variables.
            let lits = &self.members[group];
            let covered = lits.iter().filter(|lit| unplaced.contains_key(&lit.var()));
            if covered.count() < 2 {
                continue;
            }

            let mut choice = Choice::with_capacity(lits.len());
            for &lit in lits {
                let mut amount = unplaced.remove(&lit.var()).unwrap_or(0);
                // For a negated member, w * x is w - w * (not x).
                if !lit.is_positive() {
                    constant += amount;
                    amount = -amount;
                }
                choice.push(Member { amount, lit });
            }
            choices.push(choice);
        }

        for (var, weight) in unplaced {
            choices.push(two_way_choice(var.lit(), 0, weight));
        }
        (choices, constant)
    }

    /// The groups that have two or more members in `sum`. Those with the fewest members outside it
    /// come first, and among them the larger.
    fn best_covered_by(&self, sum: &NormalSum) -> impl Iterator<Item = usize> {
        let mut covered = BTreeMap::<usize, usize>::new();
        for &(var, _) in &sum.weights {
            for lit in [var.is(true), var.is(false)] {
                for &group in self.groups_of(lit) {
                    *covered.entry(group as usize).or_default() += 1;
                }
            }
        }

        let mut ranked: Vec<_> = covered
            .into_iter()
            .filter(|&(_, count)| count > 1)
            .collect();
        ranked.sort_by_key(|&(group, count)| (self.members[group].len() - count, Reverse(count)));
        ranked.into_iter().map(|(group, _)| group)
    }

    fn groups_of(&self, lit: Lit) -> &[u32] {
        self.memberships.get(lit.index()).map_or(&[], Vec::as_slice)
    }
}
