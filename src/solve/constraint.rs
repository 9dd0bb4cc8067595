//! A row in normal form: each variable occurs once, common factors are divided out, and the sides
//! lie within what the sum can reach.

use super::problem::{Lit, Row};
use super::terms::{Term, activity_bounds, collect_terms, divide_by_gcd};

/// It is proved that there is no solution, or none that is still wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Infeasible;

/// `least <= sum of terms <= most`. A side that the sum cannot pass is called open.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    /// In the order of the variables, with no zero coefficient.
    pub terms: Vec<Term>,
    pub least: i64,
    pub most: i64,
    /// The absolute value of the largest coefficient.
    pub largest: i64,
}

/// Which sides of a [`Constraint`] forbid anything.
#[derive(Clone, Copy)]
pub struct ClosedSides {
    pub lower: bool,
    pub upper: bool,
}

/// One side of a [`Constraint`]: the weights of the true literals add up to `capacity` at most.
#[derive(Clone, Debug)]
pub struct Knapsack {
    /// Each weight is positive.
    pub items: Vec<(i64, Lit)>,
    pub capacity: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Lower,
    Upper,
}

impl Side {
    /// The literal of a term that moves the sum towards this side when it is true.
    fn approaching_lit(self, (var, coefficient): Term) -> Lit {
        match self {
            Side::Lower => var.is(coefficient < 0),
            Side::Upper => var.is(coefficient > 0),
        }
    }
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
        let (terms, constant) = collect_terms(sum);
        let (low, high) = activity_bounds(&terms);
        let least = (least - constant).max(low.into());
        let most = (most - constant).min(high.into());
        if least > most {
            return Err(Infeasible);
        }

        let mut row = Constraint {
            terms,
            least: least as i64,
            most: most as i64,
            largest: 0,
        };
        let is_lower_open = row.least == low;
        let is_upper_open = row.most == high;
        if is_lower_open && is_upper_open {
            return Ok(None);
        } else if is_lower_open {
            row.tighten_coefficients(Side::Upper, high - row.most);
        } else if is_upper_open {
            row.tighten_coefficients(Side::Lower, row.least - low);
        }

        // The sum stays whole after the division, so both sides are rounded inwards.
        let divisor = divide_by_gcd(&mut row.terms);
        row.least = -(-row.least).div_euclid(divisor);
        row.most = row.most.div_euclid(divisor);
        if row.least > row.most {
            return Err(Infeasible);
        }

        let sizes = row.terms.iter().map(|(_, coefficient)| coefficient.abs());
        row.largest = sizes.max().unwrap_or(1);
        Ok(Some(row))
    }

    /// The normal form of `sum <= most`.
    pub fn at_most(
        sum: impl IntoIterator<Item = (i64, Lit)>,
        most: i128,
    ) -> Result<Option<Constraint>, Infeasible> {
        Constraint::new(sum, -Constraint::OPEN, most)
    }

    /// The normal form of a caller's row, or `None` if it always holds.
    pub fn from_row(row: &Row) -> Result<Option<Constraint>, Infeasible> {
        match row {
            Row::Clause(lits) => {
                Constraint::new(lits.iter().map(|&lit| (1, lit)), 1, Constraint::OPEN)
            }
            Row::Linear { sum, least, most } => {
                let constant = i128::from(sum.constant);
                let least = least.map_or(-Constraint::OPEN, i128::from) - constant;
                let most = most.map_or(Constraint::OPEN, i128::from) - constant;
                Constraint::new(sum.terms.iter().copied(), least, most)
            }
        }
    }

    /// Coefficient tightening, for a row with one closed side. The sum can pass that side by
    /// `excess` at most, so a larger coefficient can be cut down to `excess`.
    fn tighten_coefficients(&mut self, closed: Side, excess: i64) {
        for (_, coefficient) in &mut self.terms {
            *coefficient = (*coefficient).clamp(-excess, excess);
        }

        let (low, high) = activity_bounds(&self.terms);
        self.least = low;
        self.most = high;
        match closed {
            Side::Lower => self.least += excess,
            Side::Upper => self.most -= excess,
        }
    }

    pub fn closed_sides(&self) -> ClosedSides {
        let (low, high) = activity_bounds(&self.terms);
        ClosedSides {
            lower: self.least > low,
            upper: self.most < high,
        }
    }

    /// A knapsack for each closed side, the upper one first.
    pub fn knapsacks(&self) -> impl Iterator<Item = Knapsack> {
        let (low, high) = activity_bounds(&self.terms);
        let capacities = [
            (Side::Upper, self.most - low),
            (Side::Lower, high - self.least),
        ];
        let total_weight = high - low;
        capacities
            .into_iter()
            .filter(move |&(_, capacity)| capacity < total_weight)
            .map(|(side, capacity)| Knapsack {
                items: self.weights_towards(side),
                capacity,
            })
    }

    /// The terms as positive weights on the literals that move the sum towards `side`.
    fn weights_towards(&self, side: Side) -> Vec<(i64, Lit)> {
        self.terms
            .iter()
            .map(|&(var, coefficient)| {
                (coefficient.abs(), side.approaching_lit((var, coefficient)))
            })
            .collect()
    }

    /// If the row is a clause, its nogood: the literals that must not all be true together.
    pub fn as_nogood(&self) -> Option<impl Iterator<Item = Lit>> {
        let (low, high) = activity_bounds(&self.terms);
        let has_unit_coefficients = high - low == self.terms.len() as i64;
        if !has_unit_coefficients {
            return None;
        }

        // A clause forbids exactly one extreme value of the sum.
        let side = if self.least == low && self.most == high - 1 {
            Side::Upper
        } else if self.least == low + 1 && self.most == high {
            Side::Lower
        } else {
            return None;
        };
        Some(
            self.terms
                .iter()
                .map(move |&term| side.approaching_lit(term)),
        )
    }

    /// The value of the sum at a fractional point.
    pub fn activity(&self, point: &[f64]) -> f64 {
        self.terms
            .iter()
            .map(|&(var, coefficient)| coefficient as f64 * point[var.index()])
            .sum()
    }

    /// How far `point` lies outside the row. It is negative for a point inside.
    pub fn violation(&self, point: &[f64]) -> f64 {
        let activity = self.activity(point);
        (self.least as f64 - activity).max(activity - self.most as f64)
    }

    pub fn holds(&self, values: &[bool]) -> bool {
        let activity: i64 = self
            .terms
            .iter()
            .map(|&(var, coefficient)| coefficient * i64::from(values[var.index()]))
            .sum();
        (self.least..=self.most).contains(&activity)
    }

    /// The same constraint as a clause if it is one, and otherwise with positive weights.
    pub fn to_row(&self) -> Row {
        if let Some(nogood) = self.as_nogood() {
            return Row::Clause(nogood.map(|lit| !lit).collect());
        }

        let (low, _) = activity_bounds(&self.terms);
        let closed = self.closed_sides();
        Row::Linear {
            sum: self.weights_towards(Side::Upper).into_iter().collect(),
            least: closed.lower.then_some(self.least - low),
            most: closed.upper.then_some(self.most - low),
        }
    }
}
