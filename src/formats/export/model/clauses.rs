//! Linear rows as clauses, for WCNF.
//!
//! Each side of a row becomes "a sum of positive weights is at most a cap". Where another row lets
//! at most one of some variables be 1, they count as a single weight, less the least that it can
//! be. The sum is then a polynomial watchdog: for each binary digit, a unary counter adds up the
//! weights that have that digit and half of the counter below, and the top counter is capped. A
//! constant added to both sides makes the cap one less than a multiple of the top digit, so that
//! the remainders lost in halving cannot matter. Clauses only push counters up, which is all that
//! a cap needs. A very long row is summed by binary adders instead, which propagate less but stay
//! in proportion to it.

use std::collections::{HashMap, VecDeque};

use indexmap::IndexMap;

use super::constraint::{Constraint, Relation};
use super::named::NamedModel;
use crate::solve::{Lit, Row, Var};

/// Two counters whose lengths multiply to more than this are merged by halves.
const DIRECT_PAIRS: usize = 1024;

/// A weighted row of more choices than this is summed by adders.
const LONGEST_WATCHED: usize = 500;

pub struct Cnf {
    pub vars: u32,
    pub clauses: Vec<Vec<Lit>>,
    /// Holds in every solution.
    truth: Lit,
}

/// Variables of which at most one is 1.
struct Group {
    members: Vec<Var>,
    is_required: bool,
}

/// Weights above 0, of which at most one counts.
type Choice = Vec<(i128, Lit)>;
/// Its literal `n` holds when more than `n` inputs do.
type Counter = Vec<Lit>;

pub fn of(model: &NamedModel) -> Cnf {
    let truth = Var(model.vars.len() as u32).lit();
    let mut cnf = Cnf {
        vars: model.vars.len() as u32 + 1,
        clauses: vec![vec![truth]],
        truth,
    };
    let mut constraints = Vec::new();
    for row in &model.rows {
        match &row.row {
            // Not every reader takes an empty clause.
            Row::Clause(lits) if lits.is_empty() => cnf.clauses.push(vec![!truth]),
            Row::Clause(lits) => cnf.clauses.push(lits.clone()),
            Row::Linear { .. } => constraints.extend(Constraint::of(row)),
        }
    }
    let is_group = |row: &Constraint<'_>| {
        row.relation != Relation::AtLeast
            && row.bound == 1
            && row.terms.iter().all(|term| term.0 == 1)
    };
    let (mut groups, mut group_of) = (Vec::new(), HashMap::new());
    for row in constraints.iter().filter(|row| is_group(row)) {
        let members: Vec<_> = row.terms.iter().map(|&(_, var)| var).collect();
        if members.iter().all(|var| !group_of.contains_key(var)) {
            group_of.extend(members.iter().map(|&var| (var, groups.len())));
            groups.push(Group {
                members,
                is_required: row.relation == Relation::Equal,
            });
        }
    }
    for row in &constraints {
        for (sign, open) in [(1, Relation::AtLeast), (-1, Relation::AtMost)] {
            if row.relation == open {
                continue;
            }
            // A count gains nothing from the groups, and a group must not rest on itself.
            let is_count = row.terms.iter().all(|(weight, _)| weight.abs() == 1);
            let (mut cap, mut choices) = (sign * row.bound, Vec::new());
            let mut grouped = IndexMap::<usize, HashMap<Var, i128>>::new();
            for (weight, var) in row.terms.iter().map(|&(weight, var)| (sign * weight, var)) {
                if let Some(&group) = group_of.get(&var).filter(|_| !is_count) {
                    grouped.entry(group).or_default().insert(var, weight);
                } else {
                    cap -= weight.min(0);
                    choices.push(vec![(weight.abs(), var.is(weight > 0))]);
                }
            }
            choices.extend(
                grouped
                    .iter()
                    .map(|(&group, weights)| cnf.choice(&groups[group], weights, &mut cap)),
            );
            cnf.at_most(choices, cap);
        }
    }
    cnf
}

impl Cnf {
    fn fresh(&mut self) -> Lit {
        self.vars += 1;
        Var(self.vars - 1).lit()
    }

    /// The weights of `group` less the least of them, which is taken off `cap`.
    fn choice(&mut self, group: &Group, weights: &HashMap<Var, i128>, cap: &mut i128) -> Choice {
        let weigh = |var: &Var| (weights.get(var).copied().unwrap_or(0), var.lit());
        let mut options: Choice = group.members.iter().map(weigh).collect();
        let least = options
            .iter()
            .map(|option| option.0)
            .chain((!group.is_required).then_some(0))
            .min()
            .unwrap_or(0);
        if !group.is_required && least < 0 {
            let none = self.fresh();
            self.clauses.push(
                options
                    .iter()
                    .map(|option| option.1)
                    .chain([none])
                    .collect(),
            );
            options.push((0, none));
        }
        *cap -= least;
        options
            .into_iter()
            .map(|(weight, lit)| (weight - least, lit))
            .filter(|option| option.0 > 0)
            .collect()
    }

    fn at_most(&mut self, mut choices: Vec<Choice>, cap: i128) {
        if cap < 0 {
            return self.clauses.push(vec![!self.truth]);
        }
        for choice in &mut choices {
            self.clauses.extend(
                choice
                    .extract_if(.., |option| option.0 > cap)
                    .map(|option| vec![!option.1]),
            );
        }
        choices.retain(|choice| !choice.is_empty());
        let heaviest: Vec<i128> = choices
            .iter()
            .filter_map(|c| c.iter().map(|option| option.0).max())
            .collect();
        let excess = heaviest.iter().sum::<i128>() - cap;
        let Some(top) = heaviest
            .iter()
            .max()
            .map(|weight| weight.ilog2())
            .filter(|_| excess > 0)
        else {
            return;
        };
        if choices
            .iter()
            .all(|choice| matches!(choice[..], [(weight, _)] if weight >= excess))
        {
            return self
                .clauses
                .push(choices.iter().map(|choice| !choice[0].1).collect());
        }
        if choices.len() > LONGEST_WATCHED && top > 0 {
            return self.add_up(&choices, top, cap);
        }
        let too_many = (cap >> top) + 1;
        let tare = (too_many << top) - 1 - cap;
        let mut counter = Counter::new();
        for digit in 0..=top {
            let longest = usize::try_from(too_many << (top - digit)).unwrap_or(usize::MAX);
            let inputs: Vec<_> = choices
                .iter()
                .filter_map(|choice| self.digit(choice, digit))
                .collect();
            let carry: Counter = counter.into_iter().skip(1).step_by(2).collect();
            let own = self.count(&inputs, longest);
            counter = self.merge(&own, &carry, longest);
            if tare >> digit & 1 == 1 {
                counter.insert(0, self.truth);
            }
        }
        let over = usize::try_from(too_many - 1)
            .ok()
            .and_then(|index| counter.get(index));
        self.clauses.extend(over.map(|&lit| vec![!lit]));
    }

    /// Sums each binary digit in turn, and forbids every sum above `cap`.
    fn add_up(&mut self, choices: &[Choice], top: u32, cap: i128) {
        let (mut sum, mut column) = (Vec::new(), VecDeque::new());
        while sum.len() as u32 <= top.max(cap.max(1).ilog2()) || !column.is_empty() {
            let digit = sum.len() as u32;
            column.extend(
                choices
                    .iter()
                    .filter_map(|choice| self.digit(choice, digit)),
            );
            let mut carries = VecDeque::new();
            while column.len() > 1 {
                let [a, b, c] = [(); 3].map(|()| column.pop_front().unwrap_or(!self.truth));
                let (odd, carry) = (self.fresh(), self.fresh());
                for (x, y, z) in [(a, b, c), (b, c, a), (c, a, b)] {
                    self.clauses
                        .extend([vec![!x, y, z, odd], vec![!y, !z, carry]]);
                }
                self.clauses.push(vec![!a, !b, !c, odd]);
                column.push_back(odd);
                carries.push_back(carry);
            }
            sum.push(column.pop_front().unwrap_or(!self.truth));
            column = carries;
        }
        let mut equal_so_far = Vec::new();
        for (digit, &lit) in sum.iter().enumerate().rev() {
            match cap >> digit & 1 {
                1 => equal_so_far.push(!lit),
                _ => self.clauses.push([&equal_so_far[..], &[!lit]].concat()),
            }
        }
    }

    /// A literal that holds when the chosen weight has that binary digit.
    fn digit(&mut self, choice: &Choice, digit: u32) -> Option<Lit> {
        let lits: Vec<_> = choice
            .iter()
            .filter(|option| option.0 >> digit & 1 == 1)
            .map(|option| option.1)
            .collect();
        if lits.len() < 2 {
            return lits.first().copied();
        }
        let any = self.fresh();
        self.clauses
            .extend(lits.into_iter().map(|lit| vec![!lit, any]));
        Some(any)
    }

    fn count(&mut self, inputs: &[Lit], longest: usize) -> Counter {
        if inputs.len() < 2 {
            return inputs.to_vec();
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        let (left, right) = (self.count(left, longest), self.count(right, longest));
        self.merge(&left, &right, longest)
    }

    fn merge(&mut self, a: &[Lit], b: &[Lit], longest: usize) -> Counter {
        if a.is_empty() || b.is_empty() {
            return [a, b].concat();
        } else if a.len() * b.len() > DIRECT_PAIRS {
            return self.merge_by_halves(a, b, longest);
        }
        let sum: Counter = (0..longest.min(a.len() + b.len()))
            .map(|_| self.fresh())
            .collect();
        let at_least = |counter: &[Lit], n: usize| n.checked_sub(1).map(|index| !counter[index]);
        for (i, j) in (0..=a.len())
            .flat_map(|i| (0..=b.len()).map(move |j| (i, j)))
            .skip(1)
        {
            if let Some(&total) = sum.get(i + j - 1) {
                self.clauses.push(
                    [at_least(a, i), at_least(b, j), Some(total)]
                        .into_iter()
                        .flatten()
                        .collect(),
                );
            }
        }
        sum
    }

    /// Batcher's odd-even merge, whose size grows as n log n.
    fn merge_by_halves(&mut self, a: &[Lit], b: &[Lit], longest: usize) -> Counter {
        let half = |counter: &[Lit], from| -> Counter {
            counter.iter().copied().skip(from).step_by(2).collect()
        };
        let [first, second] =
            [0, 1].map(|from| self.merge(&half(a, from), &half(b, from), usize::MAX));
        let mut sum = first[..1].to_vec();
        for index in 0..first.len().max(second.len()) {
            let pair =
                [first.get(index + 1), second.get(index)].map(|lit| Vec::from_iter(lit.copied()));
            sum.extend(self.merge(&pair[0], &pair[1], 2));
        }
        sum.truncate(longest);
        sum
    }
}
