//! `croquis solve`.

use std::fmt::Write;
use std::path::Path;

use serde_json::json;

use super::common::{
    Context, Failure, Outcome, Search, Terms, brief_id, positive, print, print_json,
};
use super::diagnosis::{add_diagnosis, diagnosis_text};
use super::layout::labelled;
use super::progress::Meter;
use super::solve_file;
use crate::catalog::Kind;
use crate::design::{self, Answer, Request, guide};
use crate::model::{Figure, Task, Variant};
use crate::printable::counted;
use crate::solve::{Status, Stop};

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
    pub target: String,
    /// Give the N least penalties, all distinct [default: 1]
    #[arg(long, value_name = "N", value_parser = positive)]
    pub variants: Option<usize>,
    /// Each variant is the best that differs from those before it in D detail groups
    #[arg(long, value_name = "D", default_value_t = 0, hide_default_value = true)]
    pub distance: usize,
    /// Give every variant of the least penalty, or the first N of them
    #[arg(long)]
    pub all_optima: bool,
    /// Keep the best variant in the store under this name
    #[arg(long, value_name = "NAME")]
    pub save: Option<String>,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub terms: Terms,
}

impl Args {
    pub fn request(&self) -> Request {
        let variants = self
            .variants
            .unwrap_or(if self.all_optima { usize::MAX } else { 1 });
        Request {
            only_optima: self.all_optima,
            ..self.search.request(variants, self.distance)
        }
    }
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    let stop = args.search.start();
    // An id has no dot, so anything with an extension is a file, unless that is a version number.
    let extension = Path::new(&args.target)
        .extension()
        .and_then(|word| word.to_str());
    if extension.is_some_and(|word| word.starts_with(char::is_alphabetic)) {
        return solve_file::run(args, context, &stop);
    }
    if args.save.is_some() {
        context.store()?;
    }
    let id = brief_id(&args.target)?;
    let task = args.terms.task(&context.catalog()?, &id)?;
    let answer = search(&task, &args.request(), &stop)?;
    let Some(best) = answer.variants.first() else {
        return no_variant(&task, answer.status, answer.bound, context, &stop);
    };
    if let Some(name) = &args.save {
        context.save(best.saved(&task, Some(id.as_str().into()), name))?;
    }
    if context.json {
        print_json(&answer_json(&answer))?;
    } else {
        print(&answer_text(&task, &answer, args))?;
    }
    Ok(answer.status.into())
}

/// Solves `task`, with progress on the terminal.
pub fn search(task: &Task, request: &Request, stop: &Stop) -> Result<Answer, Failure> {
    let mut meter = Meter::start();
    Ok(design::solve(task, request, stop, &mut |progress| {
        meter.follow(progress)
    })?)
}

/// Ends a command whose search found no variant, saying why.
pub fn no_variant(
    task: &Task,
    status: Status,
    bound: crate::catalog::Amount,
    context: &Context,
    stop: &Stop,
) -> Outcome {
    let diagnosis = match status {
        Status::Infeasible => guide::diagnose(task, stop)?,
        _ => None,
    };
    if context.json {
        let mut json = answer_json(&Answer {
            status,
            variants: Vec::new(),
            bound,
        });
        if let Some(diagnosis) = &diagnosis {
            add_diagnosis(&mut json, task, diagnosis);
        }
        print_json(&json)?;
    } else if let Some(diagnosis) = &diagnosis {
        print(&diagnosis_text(task, diagnosis))?;
    } else if status == Status::Infeasible {
        print("No variant keeps everything that the brief asks. There was no time to find why.")?;
    } else {
        print("The search stopped before it found a variant.")?;
    }
    Ok(status.into())
}

pub fn answer_json(answer: &Answer) -> serde_json::Value {
    json!({
        "status": answer.status.word(),
        "penalty": answer.variants.first().map(|variant| variant.penalty),
        "bound": (answer.status != Status::Infeasible).then_some(answer.bound),
        "variants": answer.variants.iter().map(Variant::to_json).collect::<Vec<_>>(),
        "conflict": [],
    })
}

fn answer_text(task: &Task, answer: &Answer, args: &Args) -> String {
    let (title, found) = (
        task.catalog.title(Kind::Brief, &args.target),
        answer.variants.len(),
    );
    let proof = match answer.status {
        Status::Optimal if args.variants.is_some_and(|wanted| found < wanted) => {
            "optimal; there are no more".to_owned()
        }
        Status::Optimal => "optimal".to_owned(),
        _ => format!("not proved best; no penalty is below {}", answer.bound),
    };
    let mut text = format!("{title}: {}, {proof}\n", counted(found, "variant"));
    for (index, variant) in answer.variants.iter().enumerate() {
        let _ = write!(
            text,
            "\nVariant {}: {}",
            index + 1,
            variant_text(task, variant)
        );
    }
    text
}

/// A variant's penalty, then a line or a few for each garment, its figures and its broken rules.
pub fn variant_text(task: &Task, variant: &Variant) -> String {
    let mut rows = Vec::new();
    for garment in &task.garments {
        let chosen = garment.components.clone().filter(|&n| variant.chosen[n]);
        let titles: Vec<_> = chosen.map(|n| task.components[n].title()).collect();
        rows.push((
            task.catalog.title(Kind::Assortment, &garment.id),
            titles.join(" · "),
        ));
    }
    let figure = |figure| {
        let bound = task
            .bounds
            .iter()
            .find(|bound| bound.figure == figure && bound.garment.is_none());
        let bound = bound.map(|b| {
            format!(
                " ({} {})",
                if b.is_limit() { "limit" } else { "floor" },
                b.amount
            )
        });
        let reached = format!("{} {}", variant.figure(figure), task.figure_unit(figure));
        format!(
            "{} {}{}",
            task.figure_title(figure),
            reached.trim_end(),
            bound.unwrap_or_default()
        )
    };
    let uses: Vec<_> = (0..task.catalog.resources.len())
        .map(Figure::Resource)
        .map(figure)
        .collect();
    let scores: Vec<_> = (0..task.catalog.indicators.len())
        .map(Figure::Indicator)
        .map(figure)
        .collect();
    rows.extend(
        [("Uses", uses), ("Scores", scores)]
            .into_iter()
            .filter(|(_, all)| !all.is_empty())
            .map(|(head, all)| (head, all.join(" · "))),
    );
    for (index, broken) in variant.broken.iter().enumerate() {
        let rule = &task.rules[broken.instance].record;
        let on = broken
            .garment
            .as_ref()
            .map(|id| format!(" on the {id}"))
            .unwrap_or_default();
        let why = if rule.why.is_empty() {
            rule.require.text()
        } else {
            &rule.why
        };
        let head = if index == 0 { "Breaks" } else { "" };
        rows.push((
            head,
            format!("{}{on} ({}): {why}", broken.rule, broken.weight),
        ));
    }
    format!("penalty {}\n{}", variant.penalty, labelled(&rows, "  "))
}
