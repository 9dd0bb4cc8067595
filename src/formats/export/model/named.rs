//! A 0-1 problem whose variables and rows have names.

use std::fmt::Write;

use crate::printable;
use crate::solve::{Row, Var};

/// Millionths in one.
pub const UNIT: i128 = 1_000_000;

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

impl NamedModel {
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

    pub(super) fn whole_charges(&self, format: ModelFormat) -> Vec<(i128, Var)> {
        let scale = self.scale(format);
        self.charges
            .iter()
            .map(|&(charge, var)| (i128::from(charge) * scale / UNIT, var))
            .collect()
    }

    /// The opening comment.
    pub(super) fn preface(
        &self,
        out: &mut String,
        mark: &str,
        format: ModelFormat,
    ) -> std::fmt::Result {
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
}
