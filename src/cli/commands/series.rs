//! `croquis series`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::json;

use crate::catalog::series::SeriesTerms;
use crate::catalog::{Amount, Id, Kind};
use crate::cli::ending::{Failure, Outcome};
use crate::cli::flags::values::{brief_id, colourway_count_or_zero, ids, model_count, setting};
use crate::cli::flags::{Context, Pages, Search, Terms, finishing_stop};
use crate::cli::saving::save_models;
use crate::cli::show::colourways::{colourways_json, colourways_text};
use crate::cli::show::layout::labelled;
use crate::cli::show::output::{mention_file, tell, write_sheet};
use crate::cli::show::progress::ProgressLine;
use crate::cli::show::series::{print_no_series, series_json};
use crate::cli::show::variants::{parts_text, variant_text};
use crate::design::series::{Series, Sharing, colourways_of};
use crate::model::{Figure, Task};
use crate::printable::{counted, dotted};
use crate::solve::{Status, Stop};
use crate::studio::series::{self, FoundSeries};
use crate::studio::sheets::{self, SheetFile};
use crate::studio::{DesignSet, colourways, documents};

/// Design a series: models on one kernel that differ in their details
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis series day-dress --models 6 --distance 3
  croquis series day-dress --models 6 --cap fabric=2 --total-limit minutes=200
  croquis series day-dress --colourways 3 -o dresses.png
  croquis series day-dress --save Spring
  croquis series day-dress --keep spring-1 --keep spring-3 --ban dress.collar.shirt")]
pub struct Args {
    /// A brief's id (see `croquis list briefs`)
    #[arg(value_parser = brief_id)]
    brief: String,
    /// How many models [default: the brief's, else 4]
    #[arg(long, value_name = "N", value_parser = model_count)]
    models: Option<usize>,
    /// Any two models differ in at least D detail groups [default: the brief's, else 3]
    #[arg(long, value_name = "D")]
    distance: Option<usize>,
    /// Keep this saved variant as one of the models (repeatable)
    #[arg(long, value_name = "VARIANT")]
    keep: Vec<String>,
    /// Keep the new models at the distance from this saved variant too (repeatable)
    #[arg(long, value_name = "VARIANT")]
    avoid: Vec<String>,
    /// Limit a resource over all models, such as cost=200 (repeatable)
    #[arg(long, value_name = "RESOURCE=AMOUNT", value_parser = setting)]
    total_limit: Vec<(Id, Amount)>,
    /// Set a floor over all models, such as novelty=30 (repeatable)
    #[arg(long, value_name = "INDICATOR=AMOUNT", value_parser = setting)]
    total_floor: Vec<(Id, Amount)>,
    /// Use at most N different components, or N of a group, such as fabric=2 (repeatable)
    #[arg(long, value_name = "[GROUP=]N", value_parser = cap)]
    cap: Vec<Cap>,
    /// Vary this group first, where that costs no penalty (repeatable)
    #[arg(long, value_name = "GROUP")]
    vary: Vec<String>,
    /// Also find N colourways for the whole series [default: the brief's; 3 on a line sheet]
    #[arg(long, alias = "colorways", value_name = "N", value_parser = colourway_count_or_zero)]
    colourways: Option<usize>,
    /// Write the sketches (.svg, .png) or the line sheet (.pdf, .html, .md, .csv, .xlsx)
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Keep the new models in the store, as "NAME 1", "NAME 2" and so on
    #[arg(long, value_name = "NAME")]
    save: Option<String>,
    #[command(flatten)]
    pages: Pages,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    terms: Terms,
}

/// The most different components that a series may use, of one group or in all.
#[derive(Clone, Debug)]
struct Cap {
    group: Option<Id>,
    most: u32,
}

fn cap(text: &str) -> Result<Cap, String> {
    let (group, most) = match text.split_once('=') {
        Some((group, most)) => (Some(group), most),
        None => (None, text),
    };
    let Ok(most) = most.trim().parse() else {
        return Err("expected a count such as 30 or fabric=2".to_owned());
    };
    let group = group.map(|id| Id::parse(id.trim(), 1)).transpose()?;
    Ok(Cap { group, most })
}

impl Args {
    /// Refuses, before the search, what could not be done after it.
    fn check(&self, context: &Context) -> Result<(), Failure> {
        context.check_can_save(self.save.as_ref())?;

        let document = self.output.as_deref().filter(|path| !is_sketch_file(path));
        match document.and_then(|path| self.pages.objection(path)) {
            Some(why) => Err(Failure::Usage(format!("{why}; sketches are .svg or .png"))),
            None => Ok(()),
        }
    }

    fn task(&self, context: &Context) -> Result<Arc<Task>, Failure> {
        let task = self.terms.task(&context.catalog()?, &self.brief)?;
        let task = task.changed(|brief| self.add_to(&mut brief.series))?;
        Ok(Arc::new(task))
    }

    fn add_to(&self, terms: &mut SeriesTerms) {
        terms.limit.extend(self.total_limit.iter().cloned());
        terms.floor.extend(self.total_floor.iter().cloned());
        terms.vary.extend(ids(&self.vary));
        for cap in &self.cap {
            if let Some(group) = &cap.group {
                terms.cap.insert(group.clone(), cap.most);
            } else {
                terms.components = Some(cap.most);
            }
        }
    }

    fn request(&self) -> series::Request {
        series::Request {
            keep_saved: ids(&self.keep),
            avoid_saved: ids(&self.avoid),
            ..self.search.for_series(self.models, self.distance)
        }
    }

    /// Writes the sketches or the line sheet.
    fn write(&self, models: &DesignSet, path: &Path, stop: &Stop) -> Result<(), Failure> {
        if is_sketch_file(path) {
            let sheet = sheets::of_colourways(models, false, stop)?;
            return write_sheet(&sheet, path);
        }

        let options = documents::Options {
            colourways: self.colourways,
            ..documents::Options::default()
        };
        let report = documents::of_set(models, &options, stop)?;
        tell(&report.notes);
        self.pages.write(&report.compose(), path)
    }
}

fn is_sketch_file(path: &Path) -> bool {
    SheetFile::of(path).is_ok()
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    args.check(context)?;
    let stop = args.search.start();
    let task = args.task(context)?;
    let colourway_count = args.colourways.or(colourways_of(&task));
    let colourway_count = colourway_count.filter(|&count| count > 0);
    if colourway_count.is_some() {
        colourways::check_rules(&task)?;
    }

    let request = args.request();
    let found = series::find(&task, &request, &stop, &mut ProgressLine::for_series())?;
    let Some(series) = &found.series else {
        return print_no_series(&found, context.json);
    };
    let mut models = found.designs();
    let mut json = series_json(&found);
    let mut text = series_text(&found, series, &args.keep);

    let stop = finishing_stop();
    if let Some(count) = colourway_count {
        let colouring = colourways::find(&models.designs, count, &stop)?;
        tell(&colouring.notes);
        json["colourways"] = colourways_json(&colouring);
        let _ = write!(text, "\n{}", colourways_text(&task.catalog, &colouring));
        models = models.in_colourways(&colouring.colourways());
    }
    if let Some(name) = &args.save {
        json["saved"] = json!(save_models(context, &models, name)?);
    }

    // A long search is not lost because its file cannot be written, so that failure comes last.
    let mut written = Ok(());
    if let Some(path) = &args.output {
        written = args.write(&models, path, &stop);
        if written.is_ok() {
            mention_file(&mut text, &mut json, path);
        }
    }
    context.print_either(&text, &json)?;
    written.map(|()| found.status.into())
}

/// The summary of the series, and then each model with only the parts that set it apart.
fn series_text(found: &FoundSeries, series: &Series, kept_ids: &[String]) -> String {
    let task = &*found.task;
    let sharing = series.sharing(task);
    let proof = match found.status {
        Status::Optimal => "optimal".to_owned(),
        _ => format!("not proved best; no total is below {}", found.bound),
    };
    let mut text = format!(
        "{}: {}, total penalty {}, {proof}\n{}",
        task.title(),
        counted(series.models.len(), "model"),
        series.penalty,
        labelled(&summary_rows(task, series, &sharing), "  "),
    );

    let common = task.set_of(&sharing.common);
    for (index, model) in series.models.iter().enumerate() {
        let mut distinctive = model.clone();
        for (chosen, is_common) in distinctive.chosen.iter_mut().zip(&common) {
            *chosen &= !is_common;
        }
        let mark = match kept_ids.get(index) {
            Some(id) => format!(" (kept, {id})"),
            None if index < found.request.keep.len() => " (kept)".to_owned(),
            None => String::new(),
        };
        let details = variant_text(task, &distinctive);
        let _ = write!(text, "\nModel {}{mark}: {details}", index + 1);
    }
    text
}

/// What the models share, and their totals.
fn summary_rows(task: &Task, series: &Series, sharing: &Sharing) -> Vec<(&'static str, String)> {
    let common = sharing.common.iter();
    let common_details = common.filter(|name| !series.kernel.contains(name));
    let shares = sharing.shares.iter().map(|(id, share)| {
        let title = task.catalog.title(Kind::Resource, id);
        format!("{title} {:.0}%", share * 100.0)
    });

    let mut rows = vec![
        ("Kernel", parts_text(task, &series.kernel)),
        ("Also in all", parts_text(task, common_details)),
        ("In common", dotted(shares)),
        ("Between them", variety_text(task, sharing)),
        ("Totals", totals_text(task, series)),
    ];
    if let Some((least, mean)) = sharing.least_distance.zip(sharing.mean_distance) {
        rows.push(("Distance", format!("least {least}, mean {mean:.1}")));
    }
    rows.retain(|(_, text)| !text.is_empty());
    rows
}

/// How many different components the models use, in all and in each group that has a cap.
fn variety_text(task: &Task, sharing: &Sharing) -> String {
    let terms = &task.brief.series;
    let in_all = counted(sharing.distinct(), "different component");
    let mut items = vec![match terms.components {
        Some(most) => format!("{in_all} (cap {most})"),
        None => in_all,
    }];

    for (group, most) in &terms.cap {
        let used = sharing.used.get(group).map_or(0, |used| used.len());
        let title = task.catalog.title(Kind::Group, group);
        items.push(format!("{title} {used} (cap {most})"));
    }
    dotted(items)
}

/// Every resource over all models, and each indicator that has a floor over them.
fn totals_text(task: &Task, series: &Series) -> String {
    let terms = &task.brief.series;
    let mut items = Vec::new();

    for (number, (id, &total)) in series.totals.resources.iter().enumerate() {
        let figure = Figure::Resource(number);
        let item = format!(
            "{} {}",
            task.figure_title(figure),
            task.quantity(figure, total)
        );
        items.push(match terms.limit.get(id) {
            Some(limit) => format!("{item} (limit {limit})"),
            None => item,
        });
    }
    for (id, total) in &series.totals.indicators {
        if let Some(floor) = terms.floor.get(id) {
            let title = task.catalog.title(Kind::Indicator, id);
            items.push(format!("{title} {total} (floor {floor})"));
        }
    }
    dotted(items)
}
