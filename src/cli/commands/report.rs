//! `croquis report`.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::Arc;

use serde_json::{Value, json};

use crate::catalog::{Amount, Id};
use crate::cli::ending::{Exit, Failure, Outcome};
use crate::cli::flags::values::{
    brief_id, colourway_count_or_zero, ids, model_count, positive, setting,
};
use crate::cli::flags::{Context, Pages, Search, Terms, finishing_stop};
use crate::cli::show::output::{print, print_json, tell};
use crate::cli::show::progress::ProgressLine;
use crate::cli::show::series::{print_no_series, series_json};
use crate::cli::show::variants::{NoVariant, answer_json};
use crate::design::quality::{MAX_COMPARED, Profile};
use crate::model::Task;
use crate::report::USUAL_WIDTH;
use crate::solve::Stop;
use crate::studio::documents::{self, Content, Report};
use crate::studio::{Design, DesignSet, series, variants};

/// Text on a wider terminal than this is hard to follow along its lines.
const MAX_TEXT_WIDTH: usize = 160;

/// Write a comparison of variants, a spec sheet or a line sheet
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis report office-outfit --variants 3 --distance 3 -o outfits.pdf
  croquis report day-dress --saved shirt-dress --rank cost=3 --rank comfort=1 --differences
  croquis report trench-coat --spec --paper letter -o coat.pdf
  croquis report day-dress --models 6 --distance 3 -o dresses.html")]
pub struct Args {
    /// A brief's id (see `croquis list briefs`)
    #[arg(required_unless_present = "saved", value_parser = brief_id)]
    brief: Option<String>,
    /// The file to write: .pdf, .html, .md, .csv, .xlsx or .txt; without it, text is printed
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Compare the brief's N best variants, up to 12 [default: 3, or 1 beside saved ones]
    #[arg(long, value_name = "N", value_parser = positive, requires = "brief")]
    variants: Option<usize>,
    /// Variants or models differ in at least D detail groups
    #[arg(long, value_name = "D", requires = "brief")]
    distance: Option<usize>,
    /// Take in a saved variant (see `croquis list variants`; repeatable)
    #[arg(long, value_name = "ID", value_delimiter = ',')]
    saved: Vec<String>,
    /// Leave out the rows in which all variants agree
    #[arg(long)]
    differences: bool,
    /// Rank by this weight, such as cost=3; figures not named count 0 (repeatable)
    #[arg(long, value_name = "FIGURE=WEIGHT", value_parser = setting)]
    rank: Vec<(Id, Amount)>,
    /// A spec sheet for the brief's best variant, or for one saved variant
    #[arg(long, conflicts_with_all = ["variants", "distance", "differences", "rank", "models"])]
    spec: bool,
    /// Give the spec sheet's measurements for this body (repeatable) [default: those like the brief's]
    #[arg(long, value_name = "BODY", value_delimiter = ',', requires = "spec")]
    size: Vec<String>,
    /// A line sheet for a series of N models, which keeps any saved variants among them
    #[arg(long, value_name = "N", value_parser = model_count, requires = "brief")]
    #[arg(conflicts_with_all = ["variants", "differences", "rank"])]
    models: Option<usize>,
    /// Find N colourways for what has none saved [default: 3, or 1 in a comparison]
    #[arg(long, alias = "colorways", value_name = "N", value_parser = colourway_count_or_zero)]
    colourways: Option<usize>,
    #[command(flatten)]
    pages: Pages,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    terms: Terms,
}

impl Args {
    /// How many variants of the brief to find.
    fn fresh_count(&self) -> usize {
        match self.variants {
            _ if self.brief.is_none() => 0,
            Some(count) => count,
            None if self.spec || !self.saved.is_empty() => 1,
            None => variants::USUAL_COUNT,
        }
    }

    /// Why the arguments make no report, whatever the catalog holds.
    fn objection(&self) -> Option<String> {
        let output = self.output.as_deref();
        if let Some(why) = output.and_then(|path| self.pages.objection(path)) {
            return Some(why);
        }

        let count = self.fresh_count().saturating_add(self.saved.len());
        let why = if self.spec && count > 1 {
            "a spec sheet is for one variant: name a brief or one saved variant".to_owned()
        } else if self.models.is_none() && count > MAX_COMPARED {
            format!("a comparison holds up to {MAX_COMPARED} variants, not {count}")
        } else if self.brief.is_none() && self.terms.first_given().is_some() {
            "a saved variant keeps its own terms: pins, limits and the like need a brief".to_owned()
        } else {
            return None;
        };
        Some(why)
    }

    fn options(&self) -> documents::Options {
        let has_weights = !self.rank.is_empty();
        documents::Options {
            colourways: self.colourways,
            sizes: ids(&self.size),
            weights: has_weights.then(|| self.rank.iter().cloned().collect()),
            differences_only: self.differences,
        }
    }
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    if let Some(why) = args.objection() {
        return Err(Failure::Usage(why));
    }
    let stop = args.search.start();
    let catalog = context.catalog()?;
    args.options().check(&catalog)?;

    let saved = args.saved.iter().map(|id| Design::saved(&catalog, id));
    let saved = saved.collect::<Result<Vec<_>, _>>()?;
    let Some(brief) = &args.brief else {
        return deliver(args, context, &DesignSet::alternatives(saved), json!({}));
    };
    let task = args.terms.task(&catalog, brief)?;
    if args.models.is_some() {
        return report_on_series(args, context, &task, &stop);
    }

    let distance = args.distance.unwrap_or(0);
    let request = args.search.for_variants(args.fresh_count(), distance);
    let found = variants::find(&task, &request, &stop, &mut ProgressLine::for_variants())?;
    if found.variants.is_empty() {
        return NoVariant::of(&found).print(context.json);
    }
    tell(&found.shortage(request.variants));

    let mut set = found.designs();
    set.designs.extend(saved);
    let json = answer_json(found.status, &found.variants, found.bound);
    deliver(args, context, &set, json)
}

fn report_on_series(args: &Args, context: &Context, task: &Arc<Task>, stop: &Stop) -> Outcome {
    let request = series::Request {
        keep_saved: ids(&args.saved),
        ..args.search.for_series(args.models, args.distance)
    };
    let found = series::find(task, &request, stop, &mut ProgressLine::for_series())?;
    if found.series.is_none() {
        return print_no_series(&found, context.json);
    }
    deliver(args, context, &found.designs(), series_json(&found))
}

/// Makes the document of `set`, and writes or prints it. `json` is what the search gave.
fn deliver(args: &Args, context: &Context, set: &DesignSet, mut json: Value) -> Outcome {
    let stop = finishing_stop();
    let report = match set.designs.as_slice() {
        [only] if args.spec => documents::spec_sheet(only, &args.options(), &stop)?,
        _ => documents::of_set(set, &args.options(), &stop)?,
    };
    tell(&report.notes);
    add_profiles(&mut json, &report);

    if let Some(path) = &args.output {
        args.pages.write(&report.compose(), path)?;
        json["file"] = json!(path.to_string_lossy());
    }
    match &args.output {
        _ if context.json => print_json(&json)?,
        Some(path) => print(&format!("Wrote {}", path.display()))?,
        None => print(&report.compose().text(text_width()))?,
    }
    Ok(Exit::Done)
}

/// Replaces the search's variants in `json` by the fuller figures of the report's.
fn add_profiles(json: &mut Value, report: &Report) {
    match &report.content {
        Content::SpecSheet { profile, .. } => json["variants"] = json!([profile.to_json()]),
        Content::LineSheet { models, .. } => {
            json["variants"] = models.iter().map(Profile::to_json).collect();
        }
        Content::Comparison { comparison, .. } | Content::Tradeoff { comparison, .. } => {
            comparison.add_to_json(json);
        }
    }
}

fn text_width() -> usize {
    match crossterm::terminal::size() {
        Ok((columns, _)) if std::io::stdout().is_terminal() => {
            usize::from(columns).min(MAX_TEXT_WIDTH)
        }
        _ => USUAL_WIDTH,
    }
}
