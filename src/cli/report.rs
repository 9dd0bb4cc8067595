//! `croquis report`.

use std::path::PathBuf;
use std::sync::Arc;

use super::common::{Context, Outcome, Search, Terms, print};
use super::solve::{no_variant, search};
use crate::design::quality::{Comparison, Profile};
use crate::report;

/// Compare variants
#[derive(clap::Args, Debug)]
pub struct Args {
    brief: String,
    #[arg(long, default_value_t = 3)]
    variants: usize,
    #[arg(short)]
    output: Option<PathBuf>,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    terms: Terms,
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    let stop = args.search.start();
    let task = Arc::new(args.terms.task(&context.catalog()?, &args.brief)?);
    let answer = search(&task, &args.search.request(args.variants, 0), &stop)?;
    if answer.variants.is_empty() {
        return no_variant(&task, answer.status, answer.bound, context, &stop);
    }
    let profiles = Profile::numbered(&task, &answer.variants, answer.bound);
    let document = report::comparison(&Comparison::new(profiles, &task.brief.ranking)?, false);
    match &args.output {
        Some(path) => document.save(path, report::Style::default())?,
        None => print(&document.text(100))?,
    }
    Ok(answer.status.into())
}
