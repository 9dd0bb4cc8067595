//! Gives the oracle a problem's rows, finding the groups among them first.
//!
//! A row that lets at most one of its literals hold is a group. With one more literal for "none of
//! them", exactly one member holds, and any other sum can count the group as a single choice.

use std::collections::BTreeMap;

use super::oracle::Oracle;
use super::sums::Choice;
use crate::solve::problem::{Linear, Lit, Row, Var};

/// Groups up to this size become two-literal clauses, which propagate fastest.
const PAIRWISE: usize = 12;

#[derive(Default)]
pub(super) struct Groups {
    /// Lists of literals of which exactly one holds.
    pub members: Vec<Vec<Lit>>,
    /// The groups that hold each literal.
    holding: Vec<Vec<u32>>,
}

impl Groups {
    pub fn holding(&self, lit: Lit) -> &[u32] {
        self.holding.get(lit.index()).map_or(&[], Vec::as_slice)
    }

    fn add(&mut self, members: Vec<Lit>) {
        for lit in &members {
            if self.holding.len() <= lit.index() {
                self.holding.resize_with(lit.index() + 1, Vec::new);
            }
            self.holding[lit.index()].push(self.members.len() as u32);
        }
        self.members.push(members);
    }
}

/// A sum with each variable once, as its coefficient when the variable is 1.
#[derive(Clone, Default)]
pub(super) struct Terms {
    pub weights: Vec<(Var, i128)>,
    pub constant: i128,
}

impl Terms {
    pub fn of(sum: &Linear, factor: i128) -> Terms {
        let terms = sum
            .terms
            .iter()
            .map(|&(weight, lit)| (factor * i128::from(weight), lit));
        Terms::new(terms, factor * i128::from(sum.constant))
    }

    pub fn new(terms: impl IntoIterator<Item = (i128, Lit)>, mut constant: i128) -> Terms {
        let mut weights = Vec::new();
        for (weight, lit) in terms {
            constant += if lit.is_positive() { 0 } else { weight };
            weights.push((lit.var(), if lit.is_positive() { weight } else { -weight }));
        }
        weights.sort_unstable_by_key(|term| term.0);
        weights.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
            next.0 == kept.0
        });
        weights.retain(|term| term.1 != 0);
        Terms { weights, constant }
    }

    /// The sides of a linear row, each as a sum that must not be positive.
    pub fn sides(row: &Row) -> Vec<Terms> {
        let Row::Linear { sum, least, most } = row else {
            return Vec::new();
        };
        let side = |factor: i128, bound: i64| {
            let mut terms = Terms::of(sum, factor);
            terms.constant -= factor * i128::from(bound);
            terms
        };
        most.map(|most| side(1, most))
            .into_iter()
            .chain(least.map(|least| side(-1, least)))
            .collect()
    }

    /// The literals that raise the sum, and how far they may before it is positive.
    fn costs(&self) -> (Vec<(i128, Lit)>, i128) {
        let least = self.weights.iter().map(|term| term.1.min(0)).sum::<i128>() + self.constant;
        let costs = self
            .weights
            .iter()
            .map(|&(var, weight)| (weight.abs(), var.is(weight > 0)));
        (costs.collect(), -least)
    }

    /// The literals of a side that says just "at most one of these".
    fn at_most_one(&self) -> Option<Vec<Lit>> {
        let (costs, room) = self.costs();
        let is_group =
            costs.len() > 1 && costs.iter().all(|cost| cost.0 <= room && room < 2 * cost.0);
        is_group.then(|| costs.iter().map(|cost| cost.1).collect())
    }

    /// The literals of a side that says just "at least one of these".
    fn clause(&self) -> Option<Vec<Lit>> {
        let (costs, room) = self.costs();
        let excess = costs.iter().map(|cost| cost.0).sum::<i128>() - room;
        let is_clause = excess > 0 && costs.iter().all(|cost| cost.0 >= excess);
        is_clause.then(|| costs.iter().map(|cost| !cost.1).collect())
    }
}

impl Oracle {
    /// Adds `row` if it makes a group, and says whether it did. Groups serve only the rows that
    /// are added after them.
    pub fn add_group(&mut self, row: &Row) -> bool {
        let sides = Terms::sides(row);
        // Either side of `a + b = 1` reads as at most one; the plain literals are the members.
        let found = sides
            .iter()
            .enumerate()
            .find_map(|(i, side)| Some((i, side.at_most_one()?)));
        let Some((index, mut members)) = found else {
            return false;
        };
        let other = sides.get(1 - index);
        let is_full = other
            .and_then(Terms::clause)
            .is_some_and(|clause| clause == members);
        if !is_full {
            let none = self.new_lit();
            self.prefer([none]);
            members.push(none);
        }
        self.add_clause(&members);
        if members.len() <= PAIRWISE {
            for (i, &first) in members.iter().enumerate() {
                members[..i]
                    .iter()
                    .for_each(|&second| self.add_clause(&[!first, !second]));
            }
        } else {
            let choices = members
                .iter()
                .map(|&lit| vec![(0, !lit), (1, lit)])
                .collect();
            self.add_choices(choices, 1, None);
        }
        self.groups.add(members);
        if let Some(other) = other.filter(|_| !is_full) {
            self.add_side(other, None);
        }
        true
    }

    /// Adds `row`, to hold always or whenever `guard` does.
    pub fn add_row(&mut self, row: &Row, guard: Option<Lit>) {
        match row {
            Row::Clause(lits) => self.add_guarded_clause(lits.clone(), guard),
            Row::Linear { .. } => Terms::sides(row)
                .iter()
                .for_each(|s| self.add_side(s, guard)),
        }
    }

    fn add_guarded_clause(&mut self, mut lits: Vec<Lit>, guard: Option<Lit>) {
        lits.extend(guard.map(|guard| !guard));
        self.add_clause(&lits);
    }

    /// Adds the row `terms <= 0`.
    pub fn add_side(&mut self, terms: &Terms, guard: Option<Lit>) {
        if let Some(clause) = terms.clause() {
            return self.add_guarded_clause(clause, guard);
        }
        let (choices, constant) = self.choices(terms);
        self.add_choices(choices, -constant, guard);
    }

    /// Splits `terms` into a constant and choices over different variables, taking first the
    /// groups that it covers best.
    pub fn choices(&mut self, terms: &Terms) -> (Vec<Choice>, i128) {
        self.charge(4 * terms.weights.len());
        let mut left: BTreeMap<Var, i128> = terms.weights.iter().copied().collect();
        let mut covered = BTreeMap::<u32, usize>::new();
        for lit in left.keys().flat_map(|var| [var.is(true), var.is(false)]) {
            self.groups
                .holding(lit)
                .iter()
                .for_each(|&g| *covered.entry(g).or_default() += 1);
        }
        let mut covered: Vec<(u32, usize)> = covered.into_iter().filter(|g| g.1 > 1).collect();
        covered.sort_by_key(|&(group, count)| {
            (self.groups.members[group as usize].len() - count, !count)
        });
        let (mut choices, mut constant) = (Vec::new(), terms.constant);
        for (group, _) in covered {
            let members = &self.groups.members[group as usize];
            if members
                .iter()
                .filter(|lit| left.contains_key(&lit.var()))
                .count()
                < 2
            {
                continue;
            }
            let mut amount = |lit: Lit| {
                let weight = left.remove(&lit.var()).unwrap_or(0);
                constant += if lit.is_positive() { 0 } else { weight };
                if lit.is_positive() { weight } else { -weight }
            };
            choices.push(members.iter().map(|&lit| (amount(lit), lit)).collect());
        }
        choices.extend(
            left.iter()
                .map(|(var, &w)| vec![(0, var.is(false)), (w, var.is(true))]),
        );
        (choices, constant)
    }

    /// Adds the row `choices <= cap`.
    pub fn add_choices(&mut self, mut choices: Vec<Choice>, mut cap: i128, guard: Option<Lit>) {
        self.settle();
        if self.is_refuted() || guard.is_some_and(|guard| self.fixed(guard) == Some(false)) {
            return;
        }
        let mut most = 0;
        choices.retain_mut(|choice| {
            choice.retain(|member| self.fixed(member.1) != Some(false));
            let dearest = choice.iter().map(|member| member.0).max().unwrap_or(0);
            most += dearest * i128::from(choice.len() > 1);
            cap -= dearest * i128::from(choice.len() == 1);
            choice.len() > 1
        });
        if most <= cap {
            return;
        }
        if let Some(guard) = guard.filter(|&guard| self.fixed(guard).is_none()) {
            choices.push(vec![(cap - most, !guard), (0, guard)]);
        }
        self.charge(2 * choices.len());
        self.sums.add(choices, cap);
        self.settle();
    }
}
