//! A 0-1 problem in the formats of other solvers. It knows numbers and names, and nothing of what
//! they stand for.

mod algebra;
mod clauses;
mod names;

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::printable;
use crate::solve::{Linear, Lit, Row, Var};

/// Millionths in one.
const UNIT: i128 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModelFormat {
    Lp,
    Mps,
    Gams,
    Opb,
    Wcnf,
}

impl ModelFormat {
    pub fn of_extension(extension: &str) -> Option<ModelFormat> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "lp" => ModelFormat::Lp,
            "mps" => ModelFormat::Mps,
            "gms" => ModelFormat::Gams,
            "opb" => ModelFormat::Opb,
            "wcnf" => ModelFormat::Wcnf,
            _ => return None,
        })
    }
}

/// Minimise the charges on the variables that are 1, subject to the rows.
#[derive(Clone, Debug, Default)]
pub struct NamedModel {
    pub title: String,
    /// Each variable's name, in any script.
    pub vars: Vec<String>,
    pub rows: Vec<NamedRow>,
    /// Above 0, in millionths, and at most one for each variable.
    pub charges: Vec<(i64, Var)>,
}

#[derive(Clone, Debug)]
pub struct NamedRow {
    /// Need not be unique.
    pub name: String,
    pub row: Row,
    /// Whether it adds up millionths rather than counts.
    pub is_decimal: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Relation {
    AtMost,
    Equal,
    AtLeast,
}

/// `terms relation bound`, over plain variables, each once, with no common factor.
struct Constraint<'a> {
    name: &'a str,
    terms: Vec<(i128, Var)>,
    relation: Relation,
    bound: i128,
    /// The millionths that 1 stands for when it is written with decimals.
    unit: i128,
}

impl NamedModel {
    pub fn write(&self, format: ModelFormat) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = match format {
            ModelFormat::Lp => algebra::lp(self, &mut text),
            ModelFormat::Mps => algebra::mps(self, &mut text),
            ModelFormat::Gams => algebra::gams(self, &mut text),
            ModelFormat::Opb => self.opb(&mut text),
            ModelFormat::Wcnf => self.wcnf(&mut text),
        };
        text
    }

    /// What the penalty is multiplied by in `format`, which may take whole weights only.
    pub fn scale(&self, format: ModelFormat) -> i128 {
        let makes_whole = |scale: &i128| {
            self.charges
                .iter()
                .all(|&(charge, _)| i128::from(charge) * scale % UNIT == 0)
        };
        match format {
            ModelFormat::Opb | ModelFormat::Wcnf => (0..6)
                .map(|power| 10_i128.pow(power))
                .find(makes_whole)
                .unwrap_or(UNIT),
            _ => 1,
        }
    }

    fn whole_charges(&self, format: ModelFormat) -> Vec<(i128, Var)> {
        let scale = self.scale(format);
        self.charges
            .iter()
            .map(|&(charge, var)| (i128::from(charge) * scale / UNIT, var))
            .collect()
    }

    fn constraints(&self) -> Vec<Constraint<'_>> {
        self.rows.iter().flat_map(Constraint::of).collect()
    }

    /// The opening comment.
    fn preface(&self, out: &mut String, mark: &str, format: ModelFormat) -> std::fmt::Result {
        writeln!(
            out,
            "{mark} {}, written by Croquis",
            printable::line(&self.title)
        )?;
        match self.scale(format) {
            1 => writeln!(out, "{mark} The objective is the penalty."),
            scale => writeln!(out, "{mark} The objective is {scale} times the penalty."),
        }
    }

    fn opb(&self, out: &mut String) -> std::fmt::Result {
        let constraints = self.constraints();
        writeln!(
            out,
            "* #variable= {} #constraint= {}",
            self.vars.len().max(1),
            constraints.len()
        )?;
        self.preface(out, "*", ModelFormat::Opb)?;
        self.vars
            .iter()
            .zip(1..)
            .try_for_each(|(name, n)| writeln!(out, "* x{n} {name}"))?;
        let sum = |terms: &[(i128, Var)], sign: i128| match terms {
            [] => "+0 x1 ".to_owned(),
            _ => terms
                .iter()
                .map(|(weight, var)| format!("{:+} x{} ", weight * sign, var.0 + 1))
                .collect(),
        };
        writeln!(
            out,
            "min: {};",
            sum(&self.whole_charges(ModelFormat::Opb), 1)
        )?;
        for Constraint {
            name,
            terms,
            relation,
            bound,
            ..
        } in &constraints
        {
            let sign = if *relation == Relation::AtMost { -1 } else { 1 };
            let relation = if *relation == Relation::Equal {
                "="
            } else {
                ">="
            };
            writeln!(
                out,
                "* {name}\n{}{relation} {} ;",
                sum(terms, sign),
                bound * sign
            )?;
        }
        Ok(())
    }

    fn wcnf(&self, out: &mut String) -> std::fmt::Result {
        let (hard, soft) = (clauses::of(self), self.whole_charges(ModelFormat::Wcnf));
        self.preface(out, "c", ModelFormat::Wcnf)?;
        self.vars
            .iter()
            .zip(1..)
            .try_for_each(|(name, n)| writeln!(out, "c {n} {name}"))?;
        let top = 1 + soft.iter().map(|(weight, _)| weight).sum::<i128>();
        writeln!(
            out,
            "p wcnf {} {} {top}",
            hard.vars,
            hard.clauses.len() + soft.len()
        )?;
        let number =
            |lit: Lit| (i64::from(lit.var().0) + 1) * if lit.is_positive() { 1 } else { -1 };
        for clause in &hard.clauses {
            write!(out, "{top} ")?;
            clause
                .iter()
                .try_for_each(|&lit| write!(out, "{} ", number(lit)))?;
            out.push_str("0\n");
        }
        soft.iter()
            .try_for_each(|(weight, var)| writeln!(out, "{weight} {} 0", number(var.is(false))))
    }
}

impl Constraint<'_> {
    fn of(
        NamedRow {
            name,
            row,
            is_decimal,
        }: &NamedRow,
    ) -> Vec<Constraint<'_>> {
        let (sum, least, most) = match row {
            Row::Clause(lits) => (&Linear::count(lits.iter().copied()), Some(1), None),
            Row::Linear { sum, least, most } => (sum, *least, *most),
        };
        let (mut weights, mut constant) = (BTreeMap::<Var, i128>::new(), i128::from(sum.constant));
        for &(weight, lit) in &sum.terms {
            let weight = i128::from(weight);
            *weights.entry(lit.var()).or_default() +=
                if lit.is_positive() { weight } else { -weight };
            constant += if lit.is_positive() { 0 } else { weight };
        }
        weights.retain(|_, weight| *weight != 0);
        let factor = weights
            .values()
            .fold(0, |factor, weight| gcd(factor, weight.abs()))
            .max(1);
        let terms: Vec<_> = weights
            .into_iter()
            .map(|(var, weight)| (weight / factor, var))
            .collect();
        let least = least.map(|least| -(constant - i128::from(least)).div_euclid(factor));
        let most = most.map(|most| (i128::from(most) - constant).div_euclid(factor));
        // Steps finer than 0.0001 would drown in a floating-point solver's tolerance.
        let unit = if *is_decimal && factor >= 100 {
            factor
        } else {
            UNIT
        };
        let sides = match least == most {
            true => [(Relation::Equal, least), (Relation::Equal, None)],
            false => [(Relation::AtLeast, least), (Relation::AtMost, most)],
        };
        let side = |(relation, bound): (_, Option<_>)| {
            Some(Constraint {
                name,
                terms: terms.clone(),
                relation,
                bound: bound?,
                unit,
            })
        };
        sides.into_iter().filter_map(side).collect()
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[cfg(test)]
mod tests;
