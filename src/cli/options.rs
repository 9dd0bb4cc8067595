//! `croquis options`.

use std::fmt::Write;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::common::{
    Context, Exit, Outcome, Terms, component_name, interruptible, print, print_json, seconds,
};
use super::diagnosis::{add_diagnosis, diagnosis_text, names};
use super::layout::{explanation_text, labelled};
use super::progress::Meter;
use crate::catalog::{Kind, Mistake};
use crate::design::guide::words::{self};
use crate::design::guide::{self, Availability, Guide, Options, Why};
use crate::model::Task;
use crate::solve::Stop;

/// Show which components are in every variant of a brief, in none, or open
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis options day-dress --pin dress.collar.shirt
  croquis options day-dress --limit cost=25 --why dress.fabric.silk")]
pub struct Args {
    /// A brief's id (see `croquis list briefs`)
    #[arg(value_name = "BRIEF", value_parser = super::common::brief_id)]
    brief: String,
    /// Explain this component: what forces or excludes it, or what choosing it would do
    #[arg(long, value_name = "NAME")]
    why: Option<String>,
    /// Stop after this long, leaving the rest undecided
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    terms: Terms,
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    let stop = interruptible(args.time_limit);
    let task = args.terms.task(&context.catalog()?, &args.brief)?;
    if let Some(name) = &args.why {
        return explain(&task, name, context, &stop);
    }
    let (meter, start) = (Meter::start(), Instant::now());
    let options = Guide::default().options(&task, &stop, &mut |so_far| {
        meter.say(format!(
            "{} undecided",
            so_far.with(Availability::Undecided).count()
        ));
    });
    tracing::info!(
        microseconds = start.elapsed().as_micros(),
        "surveyed the options"
    );
    let diagnosis = match options.feasible {
        Some(false) => Some(guide::diagnose(&task, &stop)?.unwrap_or_default()),
        _ => None,
    };
    drop(meter);
    if context.json {
        let names = |availability| options.with(availability).map(|n| &task.components[n].name);
        let list = |availability: Availability| {
            (
                availability.word(),
                json!(names(availability).collect::<Vec<_>>()),
            )
        };
        let mut answer: Value = Availability::ALL.map(list).into_iter().collect();
        if let Some(diagnosis) = &diagnosis {
            add_diagnosis(&mut answer, &task, diagnosis);
        }
        print_json(&answer)?;
    } else if let Some(diagnosis) = &diagnosis {
        print(&diagnosis_text(&task, diagnosis))?;
    } else {
        print(&options_text(&task, &args.brief, &options))?;
    }
    Ok(match options.feasible {
        Some(true) => Exit::Done,
        Some(false) => Exit::Infeasible,
        None => Exit::OutOfTime,
    })
}

/// Each availability's components, a line for each group that has any.
fn options_text(task: &Task, brief: &str, options: &Options) -> String {
    let shown = Availability::ALL.into_iter().filter(|&availability| {
        availability != Availability::Undecided || options.availabilities.contains(&availability)
    });
    let counts = shown.map(|s| format!("{} {}", options.with(s).count(), s.word()));
    let title = task.catalog.title(Kind::Brief, brief);
    let mut text = format!("{title}: {}\n", counts.collect::<Vec<_>>().join(", "));
    for (availability, heading) in Availability::ALL.into_iter().zip([
        "Forced, in every variant",
        "Excluded, in no variant",
        "Open",
        "Undecided when the search stopped",
    ]) {
        let lines = task.groups.iter().filter_map(|group| {
            let members = group
                .components
                .clone()
                .filter(|&n| options.availabilities[n] == availability);
            let ids: Vec<_> = members
                .map(|n| task.components[n].name.component.word())
                .collect();
            let label = format!("{}.{}", task.garments[group.garment].id, group.id);
            (!ids.is_empty()).then(|| (label, ids.join(" · ")))
        });
        let lines: Vec<_> = lines.collect();
        let rows: Vec<_> = lines
            .iter()
            .map(|(label, ids)| (label.as_str(), ids.clone()))
            .collect();
        if !rows.is_empty() {
            let _ = write!(text, "\n{heading}\n{}", labelled(&rows, "  "));
        }
    }
    text
}

fn explain(task: &Task, name: &str, context: &Context, stop: &Stop) -> Outcome {
    let name = component_name(&task.catalog, &task.brief.garments, name)?;
    let number = task.number_of(&name).ok_or_else(|| {
        let outside = Mistake::new(format!(
            "`{}` is not one of the brief's garments",
            name.garment
        ));
        task.catalog.fault_of(&name).unwrap_or(outside)
    })?;
    let meter = Meter::start();
    let why = guide::why(task, number, None, stop)?;
    drop(meter);
    let (availability, exit) = match why {
        Why::Forced(_) => (Availability::Forced, Exit::Done),
        Why::Excluded(_) => (Availability::Excluded, Exit::Done),
        Why::Open(_) => (Availability::Open, Exit::Done),
        Why::Infeasible(_) => (Availability::Excluded, Exit::Infeasible),
        Why::Undecided => (Availability::Undecided, Exit::OutOfTime),
    };
    if !context.json {
        print(&explanation_text(&words::why(task, number, &why)))?;
        return Ok(exit);
    }
    let mut answer = json!({ "component": name, "standing": availability.word(), "causes": [] });
    match &why {
        Why::Forced(causes) | Why::Excluded(causes) | Why::Infeasible(causes) => {
            answer["causes"] = names(causes);
            answer["minimal"] = json!(causes.is_minimal);
        }
        Why::Open(effect) => {
            answer["with"] = effect.with.to_json();
            answer["without"] = effect.without.to_json();
            answer["proved"] = json!(effect.is_proved);
        }
        Why::Undecided => {}
    }
    print_json(&answer)?;
    Ok(exit)
}
