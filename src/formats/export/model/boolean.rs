//! The formats with whole weights: OPB and WCNF.

use std::fmt::Write;

use super::clauses;
use super::constraint::{Constraint, Relation};
use super::named::{ModelFormat, NamedModel};
use crate::solve::{Lit, Var};

impl NamedModel {
    pub(super) fn opb(&self, out: &mut String) -> std::fmt::Result {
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

    pub(super) fn wcnf(&self, out: &mut String) -> std::fmt::Result {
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
