//! `croquis options`.

use std::fmt::Write;
use std::time::Duration;

use serde_json::{Value, json};

use crate::cli::ending::{Exit, Outcome};
use crate::cli::flags::values::{brief_id, seconds};
use crate::cli::flags::{Context, Terms, interruptible};
use crate::cli::show::diagnosis::{add_diagnosis, causes_json, diagnosis_text};
use crate::cli::show::layout::{explanation_text, labelled};
use crate::cli::show::output::{print, print_json};
use crate::cli::show::progress::ProgressLine;
use crate::design::guide::{Availability, Options, Why, words};
use crate::model::Task;
use crate::printable::dotted;
use crate::solve::Stop;
use crate::studio::briefs;
use crate::studio::guidance::{self, Survey};

/// Show which components are in every variant of a brief, in none, or open
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis options day-dress --pin dress.collar.shirt
  croquis options day-dress --limit cost=25 --why dress.fabric.silk")]
pub struct Args {
    /// A brief's id (see `croquis list briefs`)
    #[arg(value_name = "BRIEF", value_parser = brief_id)]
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

    let line = ProgressLine::start();
    let survey = guidance::survey(&task, &stop, &mut |so_far| {
        let undecided = so_far.with(Availability::Undecided).count();
        line.say(format!("{undecided} undecided"));
    })?;
    drop(line);

    if context.json {
        print_json(&survey_json(&task, &survey))?;
    } else if let Some(diagnosis) = &survey.diagnosis {
        print(&diagnosis_text(&task, diagnosis))?;
    } else {
        print(&options_text(&task, &survey.options))?;
    }
    Ok(match survey.options.feasible {
        Some(true) => Exit::Done,
        Some(false) => Exit::Infeasible,
        None => Exit::OutOfTime,
    })
}

fn survey_json(task: &Task, survey: &Survey) -> Value {
    let mut json = json!({});
    for availability in Availability::ALL {
        let numbers = survey.options.with(availability);
        let names: Vec<_> = numbers
            .map(|number| &task.components[number].name)
            .collect();
        json[availability.word()] = json!(names);
    }
    if let Some(diagnosis) = &survey.diagnosis {
        add_diagnosis(&mut json, task, diagnosis);
    }
    json
}

/// The counts, and then the components of each availability.
fn options_text(task: &Task, options: &Options) -> String {
    let mut counts = Vec::new();
    let mut sections = String::new();
    for availability in Availability::ALL {
        let count = options.with(availability).count();
        if count > 0 || availability != Availability::Undecided {
            counts.push(format!("{count} {}", availability.word()));
        }
        if count > 0 {
            let rows = group_rows(task, options, availability);
            let _ = write!(sections, "\n{}\n{rows}", heading(availability));
        }
    }
    format!("{}: {}\n{sections}", task.title(), counts.join(", "))
}

fn heading(availability: Availability) -> &'static str {
    match availability {
        Availability::Forced => "Forced, in every variant",
        Availability::Excluded => "Excluded, in no variant",
        Availability::Open => "Open",
        Availability::Undecided => "Undecided when the search stopped",
    }
}

/// A line for each group that has components of this availability.
fn group_rows(task: &Task, options: &Options, availability: Availability) -> String {
    let mut labels = Vec::new();
    let mut texts = Vec::new();
    for group in &task.groups {
        let members: Vec<&str> = group
            .components
            .clone()
            .filter(|&number| options.availabilities[number] == availability)
            .map(|number| task.components[number].name.component.word())
            .collect();
        if !members.is_empty() {
            labels.push(format!("{}.{}", task.garments[group.garment].id, group.id));
            texts.push(dotted(members));
        }
    }

    let rows: Vec<_> = labels.iter().map(String::as_str).zip(texts).collect();
    labelled(&rows, "  ")
}

/// Answers `--why`.
fn explain(task: &Task, name: &str, context: &Context, stop: &Stop) -> Outcome {
    let number = briefs::component_number(task, name)?;
    let line = ProgressLine::start();
    let why = guidance::why(task, number, None, stop)?;
    drop(line);

    if context.json {
        print_json(&why_json(task, number, &why))?;
    } else {
        print(&explanation_text(&words::why(task, number, &why)))?;
    }
    Ok(match why {
        Why::Forced(_) | Why::Excluded(_) | Why::Open(_) => Exit::Done,
        Why::Infeasible(_) => Exit::Infeasible,
        Why::Undecided => Exit::OutOfTime,
    })
}

fn why_json(task: &Task, number: usize, why: &Why) -> Value {
    let mut json = json!({
        "component": task.components[number].name,
        "standing": why.availability().word(),
        "causes": [],
    });
    match why {
        Why::Forced(conflict) | Why::Excluded(conflict) | Why::Infeasible(conflict) => {
            json["causes"] = causes_json(conflict);
            json["minimal"] = json!(conflict.is_minimal);
        }
        Why::Open(effect) => {
            json["with"] = effect.with.to_json();
            json["without"] = effect.without.to_json();
            json["proved"] = json!(effect.is_proved);
        }
        Why::Undecided => {}
    }
    json
}
