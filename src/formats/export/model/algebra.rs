//! The formats of linear programming: CPLEX LP, free MPS and GAMS.

use std::fmt::{self, Formatter};

use super::constraint::{Constraint, Relation};
use super::named::{ModelFormat, NamedModel, UNIT};
use super::names::Names;
use crate::solve::Var;

/// A statement is wrapped before it reaches this width.
const MAX_LINE_WIDTH: usize = 100;

/// What the further lines of a statement start with.
const INDENT: &str = "  ";

pub fn write_lp(model: &NamedModel, out: &mut Formatter<'_>) -> fmt::Result {
    let model = Renamed::new(model, ModelFormat::Lp);
    model.write_preface(out)?;
    write_wrapped(out, "Minimize\n penalty:", &model.objective_words())?;

    writeln!(out, "Subject To")?;
    for (name, row) in &model.rows {
        let relation = match row.relation {
            Relation::AtMost => "<=",
            Relation::Equal => "=",
            Relation::AtLeast => ">=",
        };
        let mut words = model.sum_words(&row.terms, row.unit);
        words.push(format!("{relation} {}", decimal(row.bound * row.unit)));
        write_wrapped(out, &format!(" {name}:"), &words)?;
    }

    writeln!(out, "Binary")?;
    for name in &model.vars {
        writeln!(out, " {name}")?;
    }
    writeln!(out, "End")
}

pub fn write_mps(model: &NamedModel, out: &mut Formatter<'_>) -> fmt::Result {
    let model = Renamed::new(model, ModelFormat::Mps);
    model.write_preface(out)?;

    writeln!(out, "NAME croquis FREE\nROWS\n N penalty")?;
    for (name, row) in &model.rows {
        let relation = match row.relation {
            Relation::AtMost => "L",
            Relation::Equal => "E",
            Relation::AtLeast => "G",
        };
        writeln!(out, " {relation} {name}")?;
    }

    writeln!(out, "COLUMNS\n MARKER 'MARKER' 'INTORG'")?;
    for (var, column) in model.vars.iter().zip(model.columns()) {
        // A variable exists only by having an entry.
        if column.is_empty() {
            writeln!(out, " {var} penalty 0")?;
        }
        for (row, weight) in column {
            writeln!(out, " {var} {row} {}", decimal(weight))?;
        }
    }
    writeln!(out, " MARKER 'MARKER' 'INTEND'")?;

    writeln!(out, "RHS")?;
    for (name, row) in model.rows.iter().filter(|(_, row)| row.bound != 0) {
        writeln!(out, " RHS {name} {}", decimal(row.bound * row.unit))?;
    }

    writeln!(out, "BOUNDS")?;
    for name in &model.vars {
        writeln!(out, " BV BOUND {name}")?;
    }
    writeln!(out, "ENDATA")
}

pub fn write_gams(model: &NamedModel, out: &mut Formatter<'_>) -> fmt::Result {
    let model = Renamed::new(model, ModelFormat::Gams);
    model.write_preface(out)?;

    // GAMS wants every variable and equation declared before it is used.
    writeln!(out, "\nVariable penalty;")?;
    writeln!(out, "\nBinary Variables\n  {};", model.vars.join("\n  "))?;
    write!(out, "\nEquations\n  objective")?;
    for (name, _) in &model.rows {
        write!(out, "\n  {name}")?;
    }
    writeln!(out, ";\n")?;

    let mut words = model.objective_words();
    words.push("=e= penalty;".to_owned());
    write_wrapped(out, "objective..", &words)?;

    for (name, row) in &model.rows {
        let relation = match row.relation {
            Relation::AtMost => "=l=",
            Relation::Equal => "=e=",
            Relation::AtLeast => "=g=",
        };
        let mut words = model.sum_words(&row.terms, row.unit);
        words.push(format!("{relation} {};", decimal(row.bound * row.unit)));
        write_wrapped(out, &format!("{name}.."), &words)?;
    }

    writeln!(out, "\nModel brief /all/;")?;
    writeln!(out, "Option optcr = 0;")?;
    writeln!(out, "Solve brief using mip minimizing penalty;")?;
    writeln!(out, "Display penalty.l;")
}

/// A model with the names that it has in a file of one format.
struct Renamed<'a> {
    original: &'a NamedModel,
    format: ModelFormat,
    /// There is at least one, since a sum of nothing is written as 0 times the first.
    vars: Vec<String>,
    rows: Vec<(String, Constraint<'a>)>,
    /// The weights are in millionths.
    objective: Vec<(i128, Var)>,
}

impl<'a> Renamed<'a> {
    fn new(model: &'a NamedModel, format: ModelFormat) -> Renamed<'a> {
        let mut names = Names::new(format);
        let mut vars: Vec<_> = model.vars.iter().map(|name| names.assign(name)).collect();
        if vars.is_empty() {
            vars.push(names.assign("aux.1"));
        }

        let rows = model
            .constraints()
            .into_iter()
            .map(|row| (names.assign(row.name), row))
            .collect();
        let objective = model
            .costs
            .iter()
            .map(|&(cost, var)| (cost.into(), var))
            .collect();

        Renamed {
            original: model,
            format,
            vars,
            rows,
            objective,
        }
    }

    /// Writes the opening comment. It gives the original of each variable's name that changed by
    /// more than its punctuation.
    fn write_preface(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.original.write_preface(out, self.format)?;

        let mark = self.format.comment_mark();
        for (name, original) in self.vars.iter().zip(&self.original.vars) {
            if name.len() != original.len() || !original.is_ascii() {
                writeln!(out, "{mark} {name} is {original}")?;
            }
        }
        Ok(())
    }

    fn objective_words(&self) -> Vec<String> {
        self.sum_words(&self.objective, 1)
    }

    /// A sum as one word for each term, such as `3 a` and `- b`. Each 1 in a weight counts `unit`
    /// millionths.
    fn sum_words(&self, terms: &[(i128, Var)], unit: i128) -> Vec<String> {
        let times = if self.format == ModelFormat::Gams {
            "*"
        } else {
            " "
        };
        if terms.is_empty() {
            return vec![format!("0{times}{}", self.vars[0])];
        }

        let mut words = Vec::new();
        for &(weight, var) in terms {
            let sign = if weight < 0 {
                "- "
            } else if words.is_empty() {
                ""
            } else {
                "+ "
            };
            let name = &self.vars[var.index()];
            words.push(match weight.abs() * unit {
                UNIT => format!("{sign}{name}"),
                size => format!("{sign}{}{times}{name}", decimal(size)),
            });
        }
        words
    }

    /// For each variable, the rows that it is in with its weight there in millionths. The objective
    /// counts as the first row.
    fn columns(&self) -> Vec<Vec<(&str, i128)>> {
        let mut columns = vec![Vec::new(); self.vars.len()];
        for &(cost, var) in self.objective.iter().filter(|(cost, _)| *cost != 0) {
            columns[var.index()].push(("penalty", cost));
        }
        for (name, row) in &self.rows {
            for &(weight, var) in &row.terms {
                columns[var.index()].push((name.as_str(), weight * row.unit));
            }
        }
        columns
    }
}

/// So many millionths as a decimal number, without trailing zeros.
fn decimal(millionths: i128) -> String {
    let sign = if millionths < 0 { "-" } else { "" };
    let size = millionths.abs();
    let text = format!("{sign}{}.{:06}", size / UNIT, size % UNIT);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// Writes `head` and `words` as one statement, on as many lines as it takes.
fn write_wrapped(out: &mut Formatter<'_>, head: &str, words: &[String]) -> fmt::Result {
    out.write_str(head)?;
    let mut width = head.len();
    for word in words {
        if width + word.len() >= MAX_LINE_WIDTH {
            write!(out, "\n{INDENT}")?;
            width = INDENT.len();
        }
        write!(out, " {word}")?;
        width += 1 + word.len();
    }
    writeln!(out)
}
