//! The 0-1 problem that every engine takes: clauses, linear rows and a linear objective, all in
//! exact integers.

use std::ops::{Not, Range};

/// The largest sum of absolute coefficients, constant included, of one [`Linear`].
///
/// Whoever builds a problem keeps to it, so every partial sum fits an `i64`.
pub const MAX_MAGNITUDE: i128 = i64::MAX as i128;

/// A 0-1 variable, numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    pub fn from_index(index: usize) -> Var {
        Var(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that holds when this variable has `value`.
    pub fn is(self, value: bool) -> Lit {
        Lit((self.0 << 1) | u32::from(!value))
    }

    /// The literal that holds when this variable is 1.
    pub fn lit(self) -> Lit {
        self.is(true)
    }
}

/// A literal: a variable or its negation. The lowest bit is set in a negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// A dense index over all literals: twice the variable, plus one when negated.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether the literal is true under `values`, which has one value for each variable.
    pub fn holds(self, values: &[bool]) -> bool {
        values[self.var().index()] == self.is_positive()
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

/// A constant plus a weighted sum of literals. Coefficients may be negative or zero, and a
/// variable may occur more than once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Linear {
    /// Each coefficient, with the literal that it multiplies.
    pub terms: Vec<(i64, Lit)>,
    pub constant: i64,
}

impl Linear {
    /// The number of `lits` that hold.
    pub fn count(lits: impl IntoIterator<Item = Lit>) -> Linear {
        lits.into_iter().map(|lit| (1, lit)).collect()
    }

    /// The value of the sum under `values`, which has one value for each variable.
    pub fn value(&self, values: &[bool]) -> i64 {
        let held = self.terms.iter().filter(|(_, lit)| lit.holds(values));
        self.constant + held.map(|(weight, _)| weight).sum::<i64>()
    }

    /// The sum of the absolute coefficients and constant, which [`MAX_MAGNITUDE`] limits.
    pub fn magnitude(&self) -> i128 {
        let terms = self
            .terms
            .iter()
            .map(|&(weight, _)| i128::from(weight).abs());
        i128::from(self.constant).abs() + terms.sum::<i128>()
    }

    pub fn negated(&self) -> Linear {
        let terms = self
            .terms
            .iter()
            .map(|&(weight, lit)| (-weight, lit))
            .collect();
        Linear {
            terms,
            constant: -self.constant,
        }
    }
}

impl FromIterator<(i64, Lit)> for Linear {
    fn from_iter<I: IntoIterator<Item = (i64, Lit)>>(terms: I) -> Linear {
        Linear {
            terms: terms.into_iter().collect(),
            constant: 0,
        }
    }
}

/// One hard constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Row {
    /// At least one literal holds. It may be empty, repeat a literal or be a tautology.
    Clause(Vec<Lit>),
    /// `least <= sum <= most`; a missing side sets no limit.
    Linear {
        sum: Linear,
        least: Option<i64>,
        most: Option<i64>,
    },
}

impl Row {
    pub fn at_most(sum: Linear, most: i64) -> Row {
        Row::Linear {
            sum,
            least: None,
            most: Some(most),
        }
    }

    pub fn at_least(sum: Linear, least: i64) -> Row {
        Row::Linear {
            sum,
            least: Some(least),
            most: None,
        }
    }

    pub fn between(sum: Linear, least: i64, most: i64) -> Row {
        Row::Linear {
            sum,
            least: Some(least),
            most: Some(most),
        }
    }

    pub fn holds(&self, values: &[bool]) -> bool {
        match self {
            Row::Clause(lits) => lits.iter().any(|lit| lit.holds(values)),
            Row::Linear { sum, least, most } => {
                let value = sum.value(values);
                let is_enough = least.is_none_or(|least| least <= value);
                let is_within_limit = most.is_none_or(|most| value <= most);
                is_enough && is_within_limit
            }
        }
    }
}

/// Minimise `objective` subject to `rows`.
///
/// A soft clause is a clause with one more literal, which has a weight in the objective.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    /// The number of variables.
    pub vars: usize,
    /// The first `decisions` variables are the ones a caller cares about: two solutions are
    /// distinct when they differ there. The others only help to state rows and the objective.
    pub decisions: usize,
    pub rows: Vec<Row>,
    pub objective: Linear,
}

impl Problem {
    pub fn new_var(&mut self) -> Var {
        let var = Var::from_index(self.vars);
        self.vars += 1;
        var
    }

    /// Adds `count` variables and returns their numbers.
    pub fn new_vars(&mut self, count: usize) -> Range<u32> {
        let first = self.vars as u32;
        self.vars += count;
        first..self.vars as u32
    }

    /// Whether `values` gives every variable a value and satisfies every row.
    pub fn admits(&self, values: &[bool]) -> bool {
        values.len() == self.vars && self.rows.iter().all(|row| row.holds(values))
    }
}

/// A value for every variable that satisfies every row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub values: Vec<bool>,
    /// The value of the objective.
    pub cost: i64,
}
