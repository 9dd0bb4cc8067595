//! The formats of linear programming: CPLEX LP, free MPS and GAMS.

use std::fmt::{Result, Write};

use super::constraint::Constraint;
use super::named::{ModelFormat, NamedModel, UNIT};
use super::names::Names;
use crate::solve::Var;

const LINE_WIDTH: usize = 100;

/// A model with the names that it has in the file.
struct Spelled<'a> {
    /// Never empty, since a sum of nothing is written as 0 times the first.
    vars: Vec<String>,
    rows: Vec<(String, Constraint<'a>)>,
    charges: Vec<(i128, Var)>,
}

impl<'a> Spelled<'a> {
    /// Writes the opening comment, which gives any name that had to be respelled beyond `-`.
    fn new(
        model: &'a NamedModel,
        out: &mut String,
        mark: &str,
        format: ModelFormat,
    ) -> std::result::Result<Spelled<'a>, std::fmt::Error> {
        model.preface(out, mark, format)?;
        let mut names = Names::new(format == ModelFormat::Gams);
        let mut vars: Vec<_> = model.vars.iter().map(|name| names.next(name)).collect();
        for (name, true_name) in vars
            .iter()
            .zip(&model.vars)
            .filter(|(a, b)| a.len() != b.len() || !b.is_ascii())
        {
            writeln!(out, "{mark} {name} is {true_name}")?;
        }
        if vars.is_empty() {
            vars.push(names.next("aux.1"));
        }
        let rows = model
            .constraints()
            .into_iter()
            .map(|row| (names.next(row.name), row))
            .collect();
        let charges = model
            .charges
            .iter()
            .map(|&(charge, var)| (charge.into(), var))
            .collect();
        Ok(Spelled {
            vars,
            rows,
            charges,
        })
    }

    /// `3 a - b`, as words to wrap. Each weight counts `unit` millionths.
    fn sum(&self, terms: &[(i128, Var)], unit: i128, times: &str) -> Vec<String> {
        let terms = if terms.is_empty() {
            &[(0, Var(0))]
        } else {
            terms
        };
        let term = |(position, &(weight, var)): (usize, &(i128, Var))| {
            let sign = if weight < 0 {
                "- "
            } else if position > 0 {
                "+ "
            } else {
                ""
            };
            match weight.abs() * unit {
                UNIT => format!("{sign}{}", self.vars[var.index()]),
                size => format!("{sign}{}{times}{}", decimal(size), self.vars[var.index()]),
            }
        };
        terms.iter().enumerate().map(term).collect()
    }
}

fn decimal(millionths: i128) -> String {
    let sign = if millionths < 0 { "-" } else { "" };
    let text = format!(
        "{sign}{}.{:06}",
        millionths.abs() / UNIT,
        millionths.abs() % UNIT
    );
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// Writes `head` and `words` as one statement, on as many lines as it takes.
fn statement(out: &mut String, head: &str, words: impl IntoIterator<Item = String>) {
    let mut width = head.len();
    out.push_str(head);
    for word in words {
        if width + word.len() >= LINE_WIDTH {
            out.push_str("\n  ");
            width = 2;
        }
        width += 1 + word.len();
        out.extend([" ", &word]);
    }
    out.push('\n');
}

pub fn lp(model: &NamedModel, out: &mut String) -> Result {
    let model = Spelled::new(model, out, "\\", ModelFormat::Lp)?;
    statement(
        out,
        "Minimize\n penalty:",
        model.sum(&model.charges, 1, " "),
    );
    out.push_str("Subject To\n");
    for (
        name,
        Constraint {
            terms,
            relation,
            bound,
            unit,
            ..
        },
    ) in &model.rows
    {
        let end = format!(
            "{} {}",
            ["<=", "=", ">="][*relation as usize],
            decimal(bound * unit)
        );
        statement(
            out,
            &format!(" {name}:"),
            model.sum(terms, *unit, " ").into_iter().chain([end]),
        );
    }
    out.push_str("Binary\n");
    model
        .vars
        .iter()
        .try_for_each(|name| writeln!(out, " {name}"))?;
    writeln!(out, "End")
}

pub fn mps(model: &NamedModel, out: &mut String) -> Result {
    let model = Spelled::new(model, out, "*", ModelFormat::Mps)?;
    // A variable exists only by having an entry, so each has one in the objective.
    let mut columns = vec![vec![("penalty", 0)]; model.vars.len()];
    model
        .charges
        .iter()
        .for_each(|&(charge, var)| columns[var.index()][0].1 = charge);
    out.push_str("NAME croquis FREE\nROWS\n N penalty\n");
    for (name, row) in &model.rows {
        writeln!(out, " {} {name}", ["L", "E", "G"][row.relation as usize])?;
        row.terms
            .iter()
            .for_each(|(weight, var)| columns[var.index()].push((name, weight * row.unit)));
    }
    out.push_str("COLUMNS\n MARKER 'MARKER' 'INTORG'\n");
    for (var, entries) in model.vars.iter().zip(&columns) {
        for (row, weight) in entries
            .iter()
            .filter(|(_, weight)| *weight != 0 || entries.len() == 1)
        {
            writeln!(out, " {var} {row} {}", decimal(*weight))?;
        }
    }
    out.push_str(" MARKER 'MARKER' 'INTEND'\nRHS\n");
    for (name, row) in model.rows.iter().filter(|(_, row)| row.bound != 0) {
        writeln!(out, " RHS {name} {}", decimal(row.bound * row.unit))?;
    }
    out.push_str("BOUNDS\n");
    model
        .vars
        .iter()
        .try_for_each(|name| writeln!(out, " BV BOUND {name}"))?;
    writeln!(out, "ENDATA")
}

pub fn gams(model: &NamedModel, out: &mut String) -> Result {
    let model = Spelled::new(model, out, "*", ModelFormat::Gams)?;
    writeln!(
        out,
        "\nVariable penalty;\n\nBinary Variables\n  {};",
        model.vars.join("\n  ")
    )?;
    let rows = model.rows.iter().map(|(name, _)| name.as_str());
    writeln!(
        out,
        "\nEquations\n  {};\n",
        ["objective"]
            .into_iter()
            .chain(rows)
            .collect::<Vec<_>>()
            .join("\n  ")
    )?;
    let end = "=e= penalty;".to_owned();
    statement(
        out,
        "objective..",
        model.sum(&model.charges, 1, "*").into_iter().chain([end]),
    );
    for (
        name,
        Constraint {
            terms,
            relation,
            bound,
            unit,
            ..
        },
    ) in &model.rows
    {
        let end = format!(
            "{} {};",
            ["=l=", "=e=", "=g="][*relation as usize],
            decimal(bound * unit)
        );
        statement(
            out,
            &format!("{name}.."),
            model.sum(terms, *unit, "*").into_iter().chain([end]),
        );
    }
    writeln!(
        out,
        "\nModel brief /all/;\nOption optcr = 0;\nSolve brief using mip minimizing penalty;"
    )?;
    writeln!(out, "Display penalty.l;")
}
