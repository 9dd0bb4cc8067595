//! The normal form that the engines work on: each variable once per row, common factors divided
//! out, and bounds that lie within what the row can reach.

use super::problem::{Linear, Lit, Problem, Row, Var};

/// It is proved that nothing is valid, or nothing that is still wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Infeasible;

/// `least <= sum of terms <= most`. A side that equals the reach of the sum is open.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    /// In the order of the variables, with no zero coefficient.
    pub terms: Vec<(Var, i64)>,
    pub least: i64,
    pub most: i64,
    /// The size of the largest coefficient.
    pub largest: i64,
}

/// One side of a [`Constraint`]: the positive weights of the literals that hold fit `capacity`.
#[derive(Clone, Debug)]
pub struct Knapsack {
    pub items: Vec<(i64, Lit)>,
    pub capacity: i64,
}

pub fn gcd(a: i64, b: i64) -> i64 {
    let (mut a, mut b) = (a.abs(), b.abs());
    while a != 1 && b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// The least and the greatest value of a sum over 0-1 variables.
fn reach(terms: &[(Var, i64)]) -> (i64, i64) {
    terms.iter().fold((0, 0), |(low, high), &(_, a)| {
        (low + a.min(0), high + a.max(0))
    })
}

/// Rewrites a sum of literals as a sum of distinct variables and a constant.
fn by_variable(items: impl IntoIterator<Item = (i64, Lit)>) -> (Vec<(Var, i64)>, i128) {
    let mut constant = 0;
    let signed = items.into_iter().map(|(weight, lit)| {
        if lit.is_positive() {
            return (lit.var(), weight);
        }
        constant += i128::from(weight);
        (lit.var(), -weight)
    });
    let mut terms: Vec<(Var, i64)> = signed.collect();
    terms.sort_unstable_by_key(|term| term.0);
    terms.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        kept.1 += if same { next.1 } else { 0 };
        same
    });
    terms.retain(|term| term.1 != 0);
    (terms, constant)
}

/// Divides the terms by their greatest common divisor, and returns it.
fn divide_out(terms: &mut [(Var, i64)]) -> i64 {
    let divisor = terms
        .iter()
        .fold(0, |divisor, term| gcd(divisor, term.1))
        .max(1);
    if divisor > 1 {
        terms.iter_mut().for_each(|term| term.1 /= divisor);
    }
    divisor
}

impl Constraint {
    /// Stands for a missing side in [`Constraint::new`].
    pub const OPEN: i128 = 1 << 100;

    /// The normal form of `least <= sum <= most`, or `None` if that always holds.
    pub fn new(
        sum: impl IntoIterator<Item = (i64, Lit)>,
        least: i128,
        most: i128,
    ) -> Result<Option<Constraint>, Infeasible> {
        let (terms, constant) = by_variable(sum);
        let (low, high) = reach(&terms);
        let (least, most) = (
            (least - constant).max(low.into()),
            (most - constant).min(high.into()),
        );
        if least > most {
            return Err(Infeasible);
        }
        let mut row = Constraint {
            terms,
            least: least as i64,
            most: most as i64,
            largest: 0,
        };
        match (row.least == low, row.most == high) {
            (true, true) => return Ok(None),
            (true, false) => row.cap_coefficients(high - row.most, true),
            (false, true) => row.cap_coefficients(row.least - low, false),
            (false, false) => {}
        }
        let divisor = divide_out(&mut row.terms);
        (row.least, row.most) = (
            -(-row.least).div_euclid(divisor),
            row.most.div_euclid(divisor),
        );
        row.largest = row.terms.iter().map(|term| term.1.abs()).max().unwrap_or(1);
        if row.least > row.most {
            Err(Infeasible)
        } else {
            Ok(Some(row))
        }
    }

    /// The normal form of `sum <= most`.
    pub fn at_most(
        sum: impl IntoIterator<Item = (i64, Lit)>,
        most: i128,
    ) -> Result<Option<Constraint>, Infeasible> {
        Constraint::new(sum, -Constraint::OPEN, most)
    }

    /// A one-sided row can be broken by `excess` at most, so no coefficient need be larger.
    fn cap_coefficients(&mut self, excess: i64, upper: bool) {
        self.terms
            .iter_mut()
            .for_each(|term| term.1 = term.1.clamp(-excess, excess));
        let (low, high) = reach(&self.terms);
        (self.least, self.most) = if upper {
            (low, high - excess)
        } else {
            (low + excess, high)
        };
    }

    /// Whether the lower and the upper side forbid anything.
    pub fn closed_sides(&self) -> (bool, bool) {
        let (low, high) = reach(&self.terms);
        (self.least > low, self.most < high)
    }

    /// The sides that forbid anything.
    pub fn knapsacks(&self) -> impl Iterator<Item = Knapsack> {
        let (low, high) = reach(&self.terms);
        let upper = (self.most < high).then_some((true, self.most - low));
        let lower = (self.least > low).then_some((false, high - self.least));
        upper.into_iter().chain(lower).map(|(upper, capacity)| {
            let items = self
                .terms
                .iter()
                .map(|&(var, a)| (a.abs(), var.is((a > 0) == upper)))
                .collect();
            Knapsack { items, capacity }
        })
    }

    /// The literals of which the row forbids that all hold, if that is all it says.
    pub fn as_nogood(&self) -> Option<impl Iterator<Item = Lit>> {
        let (low, high) = reach(&self.terms);
        let upper = self.least == low;
        let is_clause = high - low == self.terms.len() as i64
            && if upper {
                self.most == high - 1
            } else {
                self.least == low + 1 && self.most == high
            };
        is_clause.then(|| {
            self.terms
                .iter()
                .map(move |&(var, a)| var.is((a > 0) == upper))
        })
    }

    pub fn activity(&self, point: &[f64]) -> f64 {
        self.terms
            .iter()
            .map(|&(var, a)| a as f64 * point[var.index()])
            .sum()
    }

    /// How far `point` lies outside the row; negative inside.
    pub fn violation(&self, point: &[f64]) -> f64 {
        let activity = self.activity(point);
        (self.least as f64 - activity).max(activity - self.most as f64)
    }

    pub fn holds(&self, values: &[bool]) -> bool {
        (self.least..=self.most).contains(
            &self
                .terms
                .iter()
                .map(|&(var, a)| a * i64::from(values[var.index()]))
                .sum(),
        )
    }

    fn to_row(&self) -> Row {
        if let Some(nogood) = self.as_nogood() {
            return Row::Clause(nogood.map(|lit| !lit).collect());
        }
        let (low, _) = reach(&self.terms);
        let (lower, upper) = self.closed_sides();
        let sum = self
            .terms
            .iter()
            .map(|&(var, a)| (a.abs(), var.is(a > 0)))
            .collect();
        Row::Linear {
            sum,
            least: lower.then_some(self.least - low),
            most: upper.then_some(self.most - low),
        }
    }
}

/// A cost of `offset + unit * level`, where the level is the sum of the weights of the variables
/// that are 1. Searches reason in levels, since no cost lies between two of them.
#[derive(Clone, Debug)]
pub struct Objective {
    pub weights: Vec<i64>,
    offset: i128,
    unit: i64,
}

impl Objective {
    /// The objective `offset + unit * sum`.
    fn new(
        vars: usize,
        sum: impl IntoIterator<Item = (i64, Lit)>,
        offset: i128,
        unit: i64,
    ) -> Objective {
        let (mut terms, constant) = by_variable(sum);
        let divisor = divide_out(&mut terms);
        let mut weights = vec![0; vars];
        terms
            .iter()
            .for_each(|&(var, weight)| weights[var.index()] = weight);
        Objective {
            weights,
            offset: offset + constant * i128::from(unit),
            unit: unit * divisor,
        }
    }

    /// The objective whose cost is this one's at the level `constant + sum`.
    pub fn restated(&self, vars: usize, sum: Vec<(i64, Lit)>, constant: i128) -> Objective {
        Objective::new(
            vars,
            sum,
            self.offset + constant * i128::from(self.unit),
            self.unit,
        )
    }

    pub fn level(&self, values: &[bool]) -> i64 {
        self.weights
            .iter()
            .zip(values)
            .map(|(&weight, &value)| weight * i64::from(value))
            .sum()
    }

    pub fn lowest_level(&self) -> i64 {
        self.weights.iter().map(|&weight| weight.min(0)).sum()
    }

    pub fn cost(&self, level: i64) -> i128 {
        self.offset + i128::from(self.unit) * i128::from(level)
    }

    /// The highest level that costs at most `cost`.
    pub fn level_within(&self, cost: i128) -> i64 {
        (cost - self.offset)
            .div_euclid(self.unit.into())
            .clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }

    /// What each literal adds to the lowest level.
    pub fn charges(&self) -> impl Iterator<Item = (i64, Lit)> {
        let weighted = self
            .weights
            .iter()
            .enumerate()
            .filter(|(_, weight)| **weight != 0);
        weighted.map(|(index, &weight)| (weight.abs(), Var(index as u32).is(weight > 0)))
    }

    /// Whether sums of a few of these costs are far from overflow.
    pub fn is_modest(&self) -> bool {
        self.charges()
            .map(|(weight, _)| i128::from(weight))
            .sum::<i128>()
            * i128::from(self.unit)
            < 1 << 40
    }
}

/// A [`Problem`] in normal form.
#[derive(Clone, Debug)]
pub struct Program {
    /// The first so many variables are the caller's decisions.
    pub decisions: usize,
    /// Presolve must not lose any valid assignment of the decisions, even a poor one.
    pub keeps_decisions: bool,
    pub rows: Vec<Constraint>,
    pub objective: Objective,
}

impl Program {
    pub fn new<'a>(
        vars: usize,
        decisions: usize,
        rows: impl IntoIterator<Item = &'a Row>,
        objective: &Linear,
    ) -> Result<Program, Infeasible> {
        let normal = rows.into_iter().map(|row| match row {
            Row::Clause(lits) => {
                Constraint::new(lits.iter().map(|&lit| (1, lit)), 1, Constraint::OPEN)
            }
            Row::Linear { sum, least, most } => {
                let side = |side: &Option<i64>, open| {
                    side.map_or(open, i128::from) - i128::from(sum.constant)
                };
                Constraint::new(
                    sum.terms.iter().copied(),
                    side(least, -Constraint::OPEN),
                    side(most, Constraint::OPEN),
                )
            }
        });
        let rows = normal
            .filter_map(Result::transpose)
            .collect::<Result<_, _>>()?;
        let objective = Objective::new(
            vars,
            objective.terms.iter().copied(),
            objective.constant.into(),
            1,
        );
        Ok(Program {
            decisions,
            keeps_decisions: true,
            rows,
            objective,
        })
    }

    pub fn vars(&self) -> usize {
        self.objective.weights.len()
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> + Clone + use<> {
        (0..self.vars() as u32).map(Var)
    }

    /// The number of coefficients and variables, which most passes take time in proportion to.
    pub fn size(&self) -> u64 {
        (self.vars() + self.rows.iter().map(|row| row.terms.len()).sum::<usize>()) as u64
    }

    pub fn admits(&self, values: &[bool]) -> bool {
        self.rows.iter().all(|row| row.holds(values))
    }

    /// The same rows, with an objective that counts levels from the lowest.
    pub fn to_problem(&self) -> Problem {
        Problem {
            vars: self.vars(),
            decisions: self.decisions,
            rows: self.rows.iter().map(Constraint::to_row).collect(),
            objective: self.objective.charges().collect(),
        }
    }
}

/// The value of `lit` at a fractional point.
pub fn share(lit: Lit, point: &[f64]) -> f64 {
    let value = point[lit.var().index()];
    if lit.is_positive() {
        value
    } else {
        1.0 - value
    }
}

pub fn is_fractional(value: f64) -> bool {
    value > 1e-6 && value < 1.0 - 1e-6
}
