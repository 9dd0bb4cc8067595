//! A 0-1 problem whose variables and rows have names.

use std::fmt::{self, Formatter};

use crate::printable;
use crate::solve::{Row, Var};

/// The millionths in one.
pub const UNIT: i128 = 1_000_000;

/// The file formats that a model can be written in.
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
        match extension.to_ascii_lowercase().as_str() {
            "lp" => Some(ModelFormat::Lp),
            "mps" => Some(ModelFormat::Mps),
            "gms" => Some(ModelFormat::Gams),
            "opb" => Some(ModelFormat::Opb),
            "wcnf" => Some(ModelFormat::Wcnf),
            _ => None,
        }
    }

    /// What a line of comment starts with.
    pub(super) fn comment_mark(self) -> &'static str {
        match self {
            ModelFormat::Lp => "\\",
            ModelFormat::Mps | ModelFormat::Gams | ModelFormat::Opb => "*",
            ModelFormat::Wcnf => "c",
        }
    }
}

/// The problem of minimising the objective over 0-1 variables, subject to the rows.
#[derive(Clone, Debug, Default)]
pub struct NamedModel {
    pub title: String,
    /// Each variable's name, in any script.
    pub vars: Vec<String>,
    pub rows: Vec<NamedRow>,
    /// The objective: what a variable costs when it is 1, in millionths. Each cost is above 0, and
    /// no variable has two.
    pub costs: Vec<(i64, Var)>,
}

/// A row, with what the file is to call it.
#[derive(Clone, Debug)]
pub struct NamedRow {
    /// Several rows may have the same name.
    pub name: String,
    pub row: Row,
    /// Whether it adds up millionths rather than counts.
    pub is_decimal: bool,
}

impl NamedModel {
    /// What the penalty is multiplied by in `format`. OPB and WCNF take only whole weights, so for
    /// them it is the least power of ten that makes every cost whole.
    pub fn scale(&self, format: ModelFormat) -> i128 {
        let mut scale = 1;
        if matches!(format, ModelFormat::Opb | ModelFormat::Wcnf) {
            while !self.has_whole_costs_at(scale) {
                scale *= 10;
            }
        }
        scale
    }

    fn has_whole_costs_at(&self, scale: i128) -> bool {
        let mut costs = self.costs.iter().map(|&(cost, _)| i128::from(cost));
        costs.all(|cost| cost * scale % UNIT == 0)
    }

    /// The terms of the objective as whole numbers, at the [scale](Self::scale) of `format`.
    pub(super) fn whole_objective(&self, format: ModelFormat) -> Vec<(i128, Var)> {
        let scale = self.scale(format);
        self.costs
            .iter()
            .map(|&(cost, var)| (i128::from(cost) * scale / UNIT, var))
            .collect()
    }

    /// Writes the opening comment.
    pub(super) fn write_preface(
        &self,
        out: &mut Formatter<'_>,
        format: ModelFormat,
    ) -> fmt::Result {
        let mark = format.comment_mark();
        let title = printable::line(&self.title);
        writeln!(out, "{mark} {title}, written by Croquis")?;
        match self.scale(format) {
            1 => writeln!(out, "{mark} The objective is the penalty."),
            scale => writeln!(out, "{mark} The objective is {scale} times the penalty."),
        }
    }
}
