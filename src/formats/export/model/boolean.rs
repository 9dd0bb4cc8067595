//! The formats with whole weights and numbered variables: OPB and WCNF.
//!
//! Both count variables from 1, and give their names in comments.

use std::fmt::{self, Formatter};

use super::clauses;
use super::constraint::Relation;
use super::named::{ModelFormat, NamedModel};
use crate::solve::{Lit, Var};

pub fn write_opb(model: &NamedModel, out: &mut Formatter<'_>) -> fmt::Result {
    let constraints = model.constraints();
    // A sum of nothing is written as 0 times the first variable, so there must be one.
    let vars = model.vars.len().max(1);
    writeln!(
        out,
        "* #variable= {vars} #constraint= {}",
        constraints.len()
    )?;
    model.write_preface(out, ModelFormat::Opb)?;
    for (name, number) in model.vars.iter().zip(1..) {
        writeln!(out, "* x{number} {name}")?;
    }

    let objective = model.whole_objective(ModelFormat::Opb);
    writeln!(out, "min: {};", opb_sum(&objective, 1))?;

    for constraint in &constraints {
        // OPB has no `<=`, so such a constraint is negated.
        let (sign, relation) = match constraint.relation {
            Relation::AtMost => (-1, ">="),
            Relation::Equal => (1, "="),
            Relation::AtLeast => (1, ">="),
        };
        let sum = opb_sum(&constraint.terms, sign);
        writeln!(out, "* {}", constraint.name)?;
        writeln!(out, "{sum}{relation} {} ;", constraint.bound * sign)?;
    }
    Ok(())
}

/// `terms` times `sign`, with a space after each term: `+3 x1 -1 x2 `.
fn opb_sum(terms: &[(i128, Var)], sign: i128) -> String {
    if terms.is_empty() {
        return "+0 x1 ".to_owned();
    }
    terms
        .iter()
        .map(|(weight, var)| format!("{:+} x{} ", weight * sign, var.0 + 1))
        .collect()
}

pub fn write_wcnf(model: &NamedModel, out: &mut Formatter<'_>) -> fmt::Result {
    model.write_preface(out, ModelFormat::Wcnf)?;
    for (name, number) in model.vars.iter().zip(1..) {
        writeln!(out, "c {number} {name}")?;
    }

    // A clause is hard when it weighs more than all the soft ones together.
    let hard = clauses::encode(model);
    let soft = model.whole_objective(ModelFormat::Wcnf);
    let top = 1 + soft.iter().map(|(weight, _)| weight).sum::<i128>();
    let clause_count = hard.clauses.len() + soft.len();
    writeln!(out, "p wcnf {} {clause_count} {top}", hard.vars)?;

    for clause in &hard.clauses {
        write_clause(out, top, clause)?;
    }
    for &(weight, var) in &soft {
        write_clause(out, weight, &[var.is(false)])?;
    }
    Ok(())
}

fn write_clause(out: &mut Formatter<'_>, weight: i128, lits: &[Lit]) -> fmt::Result {
    write!(out, "{weight} ")?;
    for lit in lits {
        let sign = if lit.is_positive() { "" } else { "-" };
        write!(out, "{sign}{} ", lit.var().index() + 1)?;
    }
    writeln!(out, "0")
}
