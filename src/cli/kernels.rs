//! `croquis kernels`.

use std::fmt::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use serde_json::json;

use super::common::{
    Context, Exit, Failure, Outcome, Terms, interruptible, positive, print, print_json, seconds,
};
use super::layout::labelled;
use super::progress::Meter;
use super::series::titles;
use super::sketch::{is_png, write_sheet};
use super::solve::no_variant;
use crate::catalog::{Amount, Brief, Catalog, Kernel, Kind, Mistake};
use crate::design::Recalled;
use crate::design::series::kernels::{self, Details, Fit};
use crate::model::{Task, Variant};
use crate::printable::counted;
use crate::sketch::Design;
use crate::solve::{Status, Stop};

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
    #[arg(required_unless_present = "saved", value_parser = super::common::brief_id)]
    pub brief: Option<String>,
    /// Take the kernel of this saved variant
    #[arg(long, value_name = "VARIANT", conflicts_with_all = ["brief", "count", "pick", "Terms"])]
    pub saved: Option<String>,
    /// How many kernels to suggest
    #[arg(long, value_name = "N", value_parser = positive, default_value_t = 4)]
    pub count: usize,
    /// Give only the Nth suggestion; --details and --save take the first without it
    #[arg(long, value_name = "N", value_parser = positive)]
    pub pick: Option<usize>,
    /// Show the details that fit the kernel, each with the least penalty of a variant that has it
    #[arg(long)]
    pub details: bool,
    /// Keep the kernel in the store under this name
    #[arg(long, value_name = "NAME")]
    pub save: Option<String>,
    /// Draw the best variant on each kernel, .svg or .png
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Stop after this long, with what is settled
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    #[command(flatten)]
    pub terms: Terms,
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    args.output.as_deref().map(is_png).transpose()?;
    if args.save.is_some() {
        context.store()?;
    }
    let (stop, catalog) = (interruptible(args.time_limit), context.catalog()?);
    let id = args
        .saved
        .as_deref()
        .or(args.brief.as_deref())
        .unwrap_or_default();
    let (task, mut status, variants) = if args.saved.is_some() {
        let saved = catalog
            .variants
            .get(id)
            .ok_or_else(|| catalog.unknown(Kind::Variant, id))?;
        let Recalled { task, variant, .. } = Recalled::new(&catalog, saved)?;
        (task, Status::Optimal, vec![variant])
    } else {
        let task = args.terms.task(&catalog, id)?;
        let found = suggest(&task, args, &stop)?;
        (task, found.status, found.variants)
    };
    if variants.is_empty() {
        return no_variant(&task, status, Amount::ZERO, context, &stop);
    }
    let shown = variants
        .iter()
        .zip(1..)
        .filter(|(_, n)| args.pick.is_none_or(|pick| pick == *n));
    let shown: Vec<_> = shown.collect();
    let Some(&(picked, _)) = shown.first() else {
        let only = counted(variants.len(), "kernel");
        return Err(Mistake::new(format!("--pick asks for more than the {only} found")).into());
    };
    let kernel = kernels::of(&task, picked, args.save.as_deref().unwrap_or_default());
    let kind = if args.saved.is_some() {
        Kind::Variant
    } else {
        Kind::Brief
    };
    let mut text = format!(
        "{}: {}",
        catalog.title(kind, id),
        kernels_text(&task, &shown)
    );
    let listed = shown.iter().map(|(variant, _)| kernel_json(&task, variant));
    let mut json = json!({ "status": null, "kernels": listed.collect::<Vec<_>>(), "conflict": [] });
    if args.details {
        let details = kernels::details(&on_kernel(&task, &kernel)?, &stop)?;
        if matches!(details.status, Status::Feasible | Status::Unknown) {
            status = Status::Feasible;
        }
        json["details"] = details_json(&task, &details);
        text += &details_text(&task, &details);
    }
    if let Some(path) = &args.output {
        let cell = |&(variant, number): &(&Variant, usize)| {
            Design::of(&task, variant)
                .flats()
                .map(|flats| (format!("Kernel {number}"), flats))
        };
        write_sheet(
            &catalog,
            shown.iter().map(cell).collect::<Result<_, _>>()?,
            None,
            path,
        )?;
        json["file"] = json!(path.to_string_lossy());
        text += &format!("\nWrote {}", path.display());
    }
    if args.save.is_some() {
        if kernel.components.is_empty() {
            return Err(Mistake::new("there is no kernel to save: no shape is chosen").into());
        }
        json["saved"] = json!(context.save(kernel)?);
    }
    if status != Status::Optimal {
        text += "\nThe search stopped early.";
    }
    json["status"] = json!(status.word());
    if context.json {
        print_json(&json)
    } else {
        print(&text)
    }?;
    Ok(Exit::Done)
}

fn suggest(task: &Task, args: &Args, stop: &Stop) -> Result<kernels::Suggestions, Mistake> {
    let is_for_one = args.pick.is_none() && (args.details || args.save.is_some());
    let count = if is_for_one {
        1
    } else {
        args.count.max(args.pick.unwrap_or(0))
    };
    let (meter, mut found) = (Meter::start(), 0);
    kernels::suggest(task, count, stop, &mut |_| {
        found += 1;
        meter.say(format!("{found} of {count} kernels"));
    })
}

/// `task` with its shape groups filled from `kernel`, which need not be in the catalog.
fn on_kernel(task: &Task, kernel: &Kernel) -> Result<Task, Failure> {
    let mut catalog = Catalog::clone(&task.catalog);
    let id = catalog.free_id(Kind::Kernel, "picked");
    catalog.insert(id.clone(), kernel.clone());
    Ok(Task::new(
        &Arc::new(catalog),
        &Brief {
            kernel: Some(id),
            ..task.brief.clone()
        },
    )?)
}

/// The id of the catalog's kernel that `variant` is on, if there is one.
fn recorded<'a>(task: &'a Task, variant: &Variant) -> Option<&'a str> {
    let own = kernels::of(task, variant, "").components;
    let is_same = |kernel: &Kernel| {
        kernel.components.len() == own.len() && own.iter().all(|n| kernel.components.contains(n))
    };
    task.catalog
        .kernels
        .iter()
        .find(|(_, kernel)| is_same(kernel))
        .map(|(id, _)| id.as_str())
}

fn kernel_json(task: &Task, variant: &Variant) -> serde_json::Value {
    json!({
        "id": recorded(task, variant),
        "components": kernels::of(task, variant, "").components,
        "penalty": variant.penalty,
        "variant": variant.to_json(),
    })
}

fn kernels_text(task: &Task, shown: &[(&Variant, usize)]) -> String {
    let mut text = format!("{}\n", counted(shown.len(), "kernel"));
    for &(variant, number) in shown {
        let kernel = kernels::of(task, variant, "").components;
        let details = variant
            .components
            .iter()
            .filter(|name| !kernel.contains(name));
        let rows = [
            ("Shape", titles(task, &kernel)),
            ("With", titles(task, details)),
        ];
        let id = recorded(task, variant)
            .map(|id| format!(" ({id})"))
            .unwrap_or_default();
        let (penalty, rows) = (variant.penalty, labelled(&rows, "  "));
        let _ = write!(text, "\nKernel {number}{id}: penalty {penalty}\n{rows}");
    }
    text
}

fn details_json(task: &Task, details: &Details) -> serde_json::Value {
    let detail = |&(number, fit): &(usize, Fit)| {
        let (fits, penalty) = match fit {
            Fit::From(penalty) => (Some(true), Some(penalty)),
            Fit::Never => (Some(false), None),
            Fit::Undecided => (None, None),
        };
        json!({ "component": task.components[number].name, "fits": fits, "penalty": penalty })
    };
    details.fits.iter().map(detail).collect()
}

fn details_text(task: &Task, details: &Details) -> String {
    let penalty = |fit: Fit| {
        if let Fit::From(penalty) = fit {
            Some(penalty)
        } else {
            None
        }
    };
    let least = details
        .fits
        .iter()
        .filter_map(|&(_, fit)| penalty(fit))
        .min()
        .unwrap_or_default();
    let mut text = "\nThe details that fit, with what each adds to the least penalty:\n".to_owned();
    for garment in &task.garments {
        let mut rows = Vec::new();
        for group in &task.groups[garment.groups.clone()] {
            let own = details
                .fits
                .iter()
                .filter(|(n, _)| group.components.contains(n));
            let mut own: Vec<_> = own.filter(|(_, fit)| *fit != Fit::Never).collect();
            own.sort_by_key(|(_, fit)| (penalty(*fit).is_none(), penalty(*fit)));
            let listed = own.iter().map(|&&(number, fit)| {
                let title = task.components[number].title();
                match penalty(fit) {
                    Some(own) if own == least => title.to_owned(),
                    Some(own) => format!("{title} +{}", own - least),
                    None => format!("{title} ?"),
                }
            });
            if !own.is_empty() {
                let listed = listed.collect::<Vec<_>>().join(" · ");
                rows.push((task.catalog.title(Kind::Group, &group.id), listed));
            }
        }
        if task.garments.len() > 1 {
            let _ = writeln!(
                text,
                "{}",
                task.catalog.title(Kind::Assortment, &garment.id)
            );
        }
        text += &labelled(&rows, "  ");
    }
    let never = details
        .fits
        .iter()
        .filter(|(_, fit)| *fit == Fit::Never)
        .count();
    if never > 0 {
        let _ = writeln!(
            text,
            "{} cannot go with it.",
            counted(never, "other detail")
        );
    }
    text
}
