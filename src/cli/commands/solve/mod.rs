//! `croquis solve`.

mod file;

use std::fmt::Write;
use std::path::Path;

use crate::cli::ending::{Failure, Outcome};
use crate::cli::flags::values::{brief_id, positive};
use crate::cli::flags::{Context, Search, Terms};
use crate::cli::saving::save_design;
use crate::cli::show::output::{print, print_json};
use crate::cli::show::progress::ProgressLine;
use crate::cli::show::variants::{NoVariant, answer_json, variant_text};
use crate::design::Request;
use crate::printable::counted;
use crate::solve::Status;
use crate::studio::variants::{self, Variants};

/// Find the best variants of a brief, or solve a .cnf, .wcnf or .opb file
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis solve office-outfit --variants 3 --distance 3
  croquis solve day-dress --limit cost=45 --save \"Summer dress\"
  croquis solve problem.wcnf --time-limit 10")]
pub struct Args {
    /// A brief's id (see `croquis list briefs`), or a solver file
    #[arg(value_name = "BRIEF|FILE")]
    target: String,
    /// Give the N least penalties, all distinct [default: 1]
    #[arg(long, value_name = "N", value_parser = positive)]
    variants: Option<usize>,
    /// Each variant is the best that differs from those before it in D detail groups
    #[arg(long, value_name = "D", default_value_t = 0, hide_default_value = true)]
    distance: usize,
    /// Give every variant of the least penalty, or the first N of them
    #[arg(long)]
    all_optima: bool,
    /// Keep the best variant in the store under this name
    #[arg(long, value_name = "NAME")]
    save: Option<String>,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    terms: Terms,
}

impl Args {
    fn request(&self) -> Request {
        let count = match self.variants {
            Some(count) => count,
            None if self.all_optima => usize::MAX,
            None => 1,
        };
        Request {
            only_optima: self.all_optima,
            ..self.search.for_variants(count, self.distance)
        }
    }

    /// An id has no dot, so a target with an extension is a file, unless that is a version number.
    fn names_a_file(&self) -> bool {
        let extension = Path::new(&self.target).extension().unwrap_or_default();
        extension.to_string_lossy().starts_with(char::is_alphabetic)
    }

    fn refuse_flags_for_a_brief(&self) -> Result<(), Failure> {
        let flag = if self.distance > 0 {
            Some("--distance")
        } else if self.save.is_some() {
            Some("--save")
        } else {
            self.terms.first_given()
        };
        match flag {
            Some(flag) => Err(Failure::Usage(format!(
                "{flag} is for a brief, not a solver file"
            ))),
            None => Ok(()),
        }
    }
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    let stop = args.search.start();
    let request = args.request();
    if args.names_a_file() {
        args.refuse_flags_for_a_brief()?;
        return file::run(Path::new(&args.target), &request, context, &stop);
    }
    context.check_can_save(args.save.as_ref())?;

    let Ok(id) = brief_id(&args.target);
    let task = args.terms.task(&context.catalog()?, &id)?;
    let found = variants::find(&task, &request, &stop, &mut ProgressLine::for_variants())?;
    if found.variants.is_empty() {
        return NoVariant::of(&found).print(context.json);
    }

    if let Some(name) = &args.save {
        save_design(context, &found.designs().designs[0], name)?;
    }
    if context.json {
        print_json(&answer_json(found.status, &found.variants, found.bound))?;
    } else {
        print(&answer_text(&found, args.variants))?;
    }
    Ok(found.status.into())
}

fn answer_text(found: &Variants, wanted: Option<usize>) -> String {
    let count = found.variants.len();
    let proof = match found.status {
        Status::Optimal if wanted.is_some_and(|wanted| count < wanted) => {
            "optimal; there are no more".to_owned()
        }
        Status::Optimal => "optimal".to_owned(),
        _ => format!("not proved best; no penalty is below {}", found.bound),
    };

    let title = found.task.title();
    let mut text = format!("{title}: {}, {proof}\n", counted(count, "variant"));
    for (number, variant) in (1..).zip(&found.variants) {
        let details = variant_text(&found.task, variant);
        let _ = write!(text, "\nVariant {number}: {details}");
    }
    text
}
