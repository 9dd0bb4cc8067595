//! `croquis solve` on a solver file.

use super::common::{Context, Failure, Outcome};
use crate::solve::Stop;

pub fn run(_: &super::solve::Args, _: &Context, _: &Stop) -> Outcome {
    Err(Failure::Error("solver files are not built yet".to_owned()))
}
