//! `croquis tradeoff`.

mod chart;
mod table;

use std::fmt::Write;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};

use crate::catalog::Amount;
use crate::cli::ending::{Failure, Outcome};
use crate::cli::flags::values::{brief_id, positive, seconds};
use crate::cli::flags::{Context, Terms, interruptible};
use crate::cli::saving::save_design;
use crate::cli::show::progress::ProgressLine;
use crate::cli::show::variants::{NoVariant, variant_text};
use crate::model::{Task, Variant};
use crate::printable::counted;
use crate::solve::{Status, Stop};
use crate::studio::tradeoff::{self, Request, Tradeoff};

/// Find the variants that trade one figure against another: the Pareto front
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis tradeoff day-dress cost
  croquis tradeoff office-outfit cost comfort --lift
  croquis tradeoff day-dress minutes novelty --pick 3 --save \"Quick dress\"")]
pub struct Args {
    /// A brief's id (see `croquis list briefs`)
    #[arg(value_parser = brief_id)]
    brief: String,
    /// A resource, an indicator, or `penalty`
    #[arg(value_name = "X")]
    x: String,
    /// Another
    #[arg(value_name = "Y", default_value = "penalty")]
    y: String,
    /// Give at most N points, spread along the front
    #[arg(long, value_name = "N", value_parser = positive, default_value_t = tradeoff::USUAL_POINTS)]
    points: usize,
    /// Give every point of the front
    #[arg(long, conflicts_with = "points")]
    all: bool,
    /// Lift the brief's own limits and floors on the two figures
    #[arg(long)]
    lift: bool,
    /// Show the variant of the Nth point in full
    #[arg(long, value_name = "N", value_parser = positive)]
    pick: Option<usize>,
    /// Keep that variant in the store under this name
    #[arg(long, value_name = "NAME", requires = "pick")]
    save: Option<String>,
    /// Stop after this long, with the points so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    terms: Terms,
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    context.check_can_save(args.save.as_ref())?;
    let stop = interruptible(args.time_limit);
    let task = args.terms.task(&context.catalog()?, &args.brief)?;

    let found = search(args, &task, &stop)?;
    if found.points.is_empty() {
        let none = NoVariant {
            task: &found.task,
            status: found.status,
            bound: Amount::ZERO,
            diagnosis: found.diagnosis.as_ref(),
        };
        return none.print(context.json);
    }
    let mut json = tradeoff_json(&found);
    let mut text = tradeoff_text(&found, stop.is_due());

    if let Some(number) = args.pick {
        let points = found.designs().designs;
        let Some(picked) = points.get(number - 1) else {
            return Err(Failure::picked_too_many(points.len(), "point"));
        };
        let details = variant_text(&picked.task, &picked.variant);
        let _ = write!(text, "\n{}: {details}", picked.label);
        if let Some(name) = &args.save {
            json["saved"] = json!(save_design(context, picked, name)?);
        }
    }
    context.print_either(&text, &json)?;
    Ok(found.status.into())
}

fn search(args: &Args, task: &Arc<Task>, stop: &Stop) -> Result<Tradeoff, Failure> {
    let request = Request {
        figures: [task.figure(&args.x)?, task.figure(&args.y)?],
        points: if args.all { usize::MAX } else { args.points },
        lifts_bounds: args.lift,
    };
    let line = ProgressLine::start();
    Ok(tradeoff::find(task, request, stop, &mut |so_far| {
        line.say(counted(so_far.points.len(), "point"));
    })?)
}

fn tradeoff_json(found: &Tradeoff) -> Value {
    let coordinates: Vec<[Amount; 2]> = found
        .points
        .iter()
        .map(|point| found.figures.map(|figure| point.figure(figure)))
        .collect();
    json!({
        "status": found.status.word(),
        "figures": found.figures.map(|figure| found.task.figure_id(figure)),
        "points": coordinates,
        "variants": found.points.iter().map(Variant::to_json).collect::<Value>(),
        "conflict": [],
    })
}

fn tradeoff_text(found: &Tradeoff, was_stopped: bool) -> String {
    let title = found.task.title();
    let [across, up] = found.figures.map(|figure| found.task.figure_title(figure));
    let count = counted(found.points.len(), "point");
    let extent = match found.status {
        Status::Optimal => "the whole front",
        _ if was_stopped => "the search stopped before it found the others",
        _ => "spread along the front; --all gives every one",
    };

    let mut text = format!("{title}, {across} against {up}: {count}, {extent}\n");
    if found.points.len() > 1 {
        text += &chart::chart(found);
    }
    format!("{text}\n{}", table::table(found))
}
