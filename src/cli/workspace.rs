//! `croquis` without a command.

use super::common::{Context, Failure, Outcome};

pub fn run(_: &Context) -> Outcome {
    Err(Failure::Error("the workspace is not built yet".to_owned()))
}
