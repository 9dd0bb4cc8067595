//! `croquis kernels`.

use std::fmt::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};

use crate::catalog::{Amount, Kind};
use crate::cli::ending::{Exit, Failure, Outcome};
use crate::cli::flags::values::{brief_id, positive, seconds};
use crate::cli::flags::{Context, Terms, finishing_stop, interruptible};
use crate::cli::saving::save_kernel;
use crate::cli::show::layout::labelled;
use crate::cli::show::output::{mention_file, write_sheet};
use crate::cli::show::progress::ProgressLine;
use crate::cli::show::variants::{NoVariant, parts_text};
use crate::design::series::kernels::{Details, Fit};
use crate::model::{GroupSlot, Task};
use crate::printable::{counted, dotted};
use crate::solve::{Status, Stop};
use crate::studio::kernels::{self, Suggestions};
use crate::studio::sheets::{self, Look, SheetFile};
use crate::studio::{Design, DesignSet, Label};

/// Suggest kernels for a brief, show the details that fit one, or take one from a variant
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis kernels paper-dress -o kernels.png
  croquis kernels paper-dress --pick 2 --details --save \"Soft column\"
  croquis kernels paper-dress --kernel fit-and-flare-dress --details
  croquis kernels --saved shirt-dress --save Shirtwaister")]
pub struct Args {
    /// A brief's id (see `croquis list briefs`)
    #[arg(required_unless_present = "saved", value_parser = brief_id)]
    brief: Option<String>,
    /// Take the kernel of this saved variant
    #[arg(long, value_name = "VARIANT", conflicts_with_all = ["brief", "count", "pick", "Terms"])]
    saved: Option<String>,
    /// How many kernels to suggest
    #[arg(long, value_name = "N", value_parser = positive, default_value_t = kernels::USUAL_COUNT)]
    count: usize,
    /// Give only the Nth suggestion; --details and --save take the first without it
    #[arg(long, value_name = "N", value_parser = positive)]
    pick: Option<usize>,
    /// Show the details that fit the kernel, each with the least penalty of a variant that has it
    #[arg(long)]
    details: bool,
    /// Keep the kernel in the store under this name
    #[arg(long, value_name = "NAME")]
    save: Option<String>,
    /// Draw the best variant on each kernel, .svg or .png
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Stop after this long, with what is settled
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    #[command(flatten)]
    terms: Terms,
}

impl Args {
    /// How many kernels must be found for what is asked.
    fn needed(&self) -> usize {
        match self.pick {
            Some(pick) => self.count.max(pick),
            None if self.details || self.save.is_some() => 1,
            None => self.count,
        }
    }
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    args.output.as_deref().map(SheetFile::of).transpose()?;
    context.check_can_save(args.save.as_ref())?;
    let stop = interruptible(args.time_limit);
    let catalog = context.catalog()?;

    if let Some(id) = &args.saved {
        let saved = Design::saved(&catalog, id)?;
        let shape = Design::new(Label::Kernel(1), &saved.task, saved.variant.clone());
        let shown = Shown {
            title: saved.name(),
            set: shape.into(),
            status: Status::Optimal,
        };
        return deliver(args, context, shown, &stop);
    }

    let brief = args.brief.as_deref().unwrap_or_default();
    let task = args.terms.task(&catalog, brief)?;
    let found = suggest(&task, args.needed(), &stop)?;
    if found.set.designs.is_empty() {
        let none = NoVariant {
            task: &task,
            status: found.status,
            bound: Amount::ZERO,
            diagnosis: found.diagnosis.as_ref(),
        };
        return none.print(context.json);
    }

    let shown = Shown {
        title: task.title().to_owned(),
        set: picked(found.set, args.pick)?,
        status: found.status,
    };
    deliver(args, context, shown, &stop)
}

/// The kernels that the command is about, of which there is at least one.
struct Shown {
    title: String,
    set: DesignSet,
    status: Status,
}

fn suggest(task: &Arc<Task>, count: usize, stop: &Stop) -> Result<Suggestions, Failure> {
    let line = ProgressLine::start();
    Ok(kernels::suggest(task, count, stop, &mut |so_far| {
        line.say(format!("{so_far} of {count} kernels"));
    })?)
}

/// The suggestion of the number `pick` alone, or else all of them.
fn picked(set: DesignSet, pick: Option<usize>) -> Result<DesignSet, Failure> {
    let Some(number) = pick else { return Ok(set) };
    match set.designs.get(number - 1) {
        Some(design) => Ok(design.clone().into()),
        None => Err(Failure::picked_too_many(set.designs.len(), "kernel")),
    }
}

/// Prints the kernels. The details and the saving are for the first of them.
fn deliver(args: &Args, context: &Context, shown: Shown, stop: &Stop) -> Outcome {
    let designs = &shown.set.designs;
    let first = &designs[0];
    let mut status = shown.status;
    let mut text = format!("{}: {}", shown.title, kernels_text(designs));
    let mut json = json!({
        "status": null,
        "kernels": designs.iter().map(kernel_json).collect::<Value>(),
        "conflict": [],
    });

    if args.details {
        let details = kernels::details(first, stop)?;
        if matches!(details.status, Status::Feasible | Status::Unknown) {
            status = Status::Feasible;
        }
        json["details"] = details_json(&first.task, &details);
        text += &details_text(&first.task, &details);
    }
    if let Some(path) = &args.output {
        let sheet = sheets::of_designs(&shown.set, &Look::default(), &finishing_stop())?;
        write_sheet(&sheet, path)?;
        mention_file(&mut text, &mut json, path);
    }
    if let Some(name) = &args.save {
        json["saved"] = json!(save_kernel(context, &kernels::kernel_of(first), name)?);
    }

    if status != Status::Optimal {
        text += "\nThe search stopped early.";
    }
    json["status"] = json!(status.word());
    context.print_either(&text, &json)?;
    Ok(Exit::Done)
}

fn kernel_json(design: &Design) -> Value {
    json!({
        "id": kernels::recorded_id(design),
        "components": kernels::kernel_of(design).components,
        "penalty": design.variant.penalty,
        "variant": design.variant.to_json(),
    })
}

fn kernels_text(designs: &[Design]) -> String {
    let mut text = format!("{}\n", counted(designs.len(), "kernel"));
    for design in designs {
        let shape = kernels::kernel_of(design).components;
        let components = design.variant.components.iter();
        let details = components.filter(|name| !shape.contains(name));
        let rows = [
            ("Shape", parts_text(&design.task, &shape)),
            ("With", parts_text(&design.task, details)),
        ];

        let heading = match kernels::recorded_id(design) {
            Some(id) => format!("{} ({id})", design.label),
            None => design.name(),
        };
        let penalty = design.variant.penalty;
        let rows = labelled(&rows, "  ");
        let _ = write!(text, "\n{heading}: penalty {penalty}\n{rows}");
    }
    text
}

fn details_json(task: &Task, details: &Details) -> Value {
    let entries = details.fits.iter().map(|&(number, fit)| {
        let is_decided = fit != Fit::Undecided;
        json!({
            "component": task.components[number].name,
            "fits": is_decided.then_some(fit != Fit::Never),
            "penalty": least_penalty(fit),
        })
    });
    entries.collect()
}

/// The least penalty of a variant that has the detail, if it is known to fit.
fn least_penalty(fit: Fit) -> Option<Amount> {
    match fit {
        Fit::From(penalty) => Some(penalty),
        Fit::Never | Fit::Undecided => None,
    }
}

fn details_text(task: &Task, details: &Details) -> String {
    let penalties = details
        .fits
        .iter()
        .filter_map(|&(_, fit)| least_penalty(fit));
    let best = penalties.min().unwrap_or_default();

    let mut text = "\nThe details that fit, with what each adds to the least penalty:\n".to_owned();
    for garment in &task.garments {
        if task.garments.len() > 1 {
            let title = task.catalog.title(Kind::Assortment, &garment.id);
            let _ = writeln!(text, "{title}");
        }
        let mut rows = Vec::new();
        for group in &task.groups[garment.groups.clone()] {
            let fitting = fitting_details(task, details, group, best);
            if !fitting.is_empty() {
                rows.push((task.catalog.title(Kind::Group, &group.id), dotted(fitting)));
            }
        }
        text += &labelled(&rows, "  ");
    }

    let misfits = details.fits.iter().filter(|(_, fit)| *fit == Fit::Never);
    let misfits = misfits.count();
    if misfits > 0 {
        let count = counted(misfits, "other detail");
        let _ = writeln!(text, "{count} cannot go with it.");
    }
    text
}

/// The details of `group` that may fit, each with what it adds to the penalty `best`. The cheapest
/// come first, and those that are undecided last.
fn fitting_details(task: &Task, details: &Details, group: &GroupSlot, best: Amount) -> Vec<String> {
    let mut fitting: Vec<(usize, Option<Amount>)> = details
        .fits
        .iter()
        .filter(|(number, fit)| group.components.contains(number) && *fit != Fit::Never)
        .map(|&(number, fit)| (number, least_penalty(fit)))
        .collect();
    fitting.sort_by_key(|&(_, penalty)| (penalty.is_none(), penalty));

    let texts = fitting.into_iter().map(|(number, penalty)| {
        let title = task.components[number].title();
        match penalty {
            Some(penalty) if penalty == best => title.to_owned(),
            Some(penalty) => format!("{title} +{}", penalty - best),
            None => format!("{title} ?"),
        }
    });
    texts.collect()
}
