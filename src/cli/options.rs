//! `croquis options`.

use super::common::{Context, Failure, Outcome};

#[derive(clap::Args, Debug)]
pub struct Args {}

pub fn run(_: &Args, _: &Context) -> Outcome {
    Err(Failure::Error("`options` is not built yet".to_owned()))
}
