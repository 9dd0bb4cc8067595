//! `croquis report`.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::Arc;

use serde_json::json;

use super::common::{
    Context, Exit, Failure, Outcome, Search, Terms, note, positive, print, print_json, setting,
};
use super::pages::Pages;
use super::solve::{answer_json, no_variant, search};
use super::{colouring, series};
use crate::catalog::colourway::Colourway;
use crate::catalog::{Amount, Amounts, Catalog, Id, Kind};
use crate::design::quality::{Comparison, MOST_COMPARED, Profile};
use crate::model::{Task, Variant};
use crate::report::{self, Document, USUAL_COLOURWAYS};
use crate::solve::Stop;

const USUAL_VARIANTS: usize = 3;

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
    #[arg(required_unless_present = "saved", value_parser = super::common::brief_id)]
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
    #[arg(long, value_name = "N", value_parser = series::models, requires = "brief")]
    #[arg(conflicts_with_all = ["variants", "differences", "rank"])]
    models: Option<usize>,
    /// Find N colourways for what has none saved [default: 3, or 1 in a comparison]
    #[arg(long, alias = "colorways", value_name = "N", value_parser = none_or_some)]
    colourways: Option<usize>,
    #[command(flatten)]
    pages: Pages,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    terms: Terms,
}

fn none_or_some(text: &str) -> Result<usize, String> {
    if text == "0" {
        Ok(0)
    } else {
        colouring::count(text)
    }
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    args.check()?;
    let stop = args.search.start();
    let catalog = context.catalog()?;
    let sizes = args.sizes(&catalog)?;
    let saved = args.saved.iter().map(|id| Profile::saved(&catalog, id));
    let mut profiles = saved.collect::<Result<Vec<_>, _>>()?;
    let mut json = json!({});
    if let Some(brief) = &args.brief {
        let mut task = args.terms.task(&catalog, brief)?;
        task.brief.name = catalog.title(Kind::Brief, brief).to_owned();
        let task = Arc::new(task);
        if args.models.is_some() {
            return line_sheet(args, context, &task, &profiles, &stop);
        }
        let request = args
            .search
            .request(args.wanted(), args.distance.unwrap_or(0));
        let answer = search(&task, &request, &stop)?;
        if answer.variants.is_empty() {
            return no_variant(&task, answer.status, answer.bound, context, &stop);
        }
        if answer.variants.len() < request.variants {
            note(&format!(
                "found only {} of {} variants",
                answer.variants.len(),
                request.variants
            ));
        }
        let mut fresh = Profile::numbered(&task, &answer.variants, answer.bound);
        if args.spec {
            fresh[0].name.clone_from(&task.brief.name);
        }
        profiles.splice(..0, fresh);
        json = answer_json(&answer);
    }
    for profile in profiles
        .iter_mut()
        .filter(|profile| profile.colourways.is_empty())
    {
        let usual = if args.spec { USUAL_COLOURWAYS } else { 1 };
        profile.colourways =
            args.colourways(&profile.task, std::slice::from_ref(&profile.variant), usual)?;
    }
    if args.spec {
        json["variants"] = json!([profiles[0].to_json()]);
        return args.finish(context, json, || report::spec_sheet(&profiles[0], &sizes));
    }
    let weights: Amounts = match args.rank.is_empty() {
        true => profiles[0].task.brief.ranking.clone(),
        false => args.rank.iter().cloned().collect(),
    };
    let comparison = Comparison::new(profiles, &weights)?;
    comparison.add_to(&mut json);
    args.finish(context, json, || {
        report::comparison(&comparison, args.differences)
    })
}

fn line_sheet(
    args: &Args,
    context: &Context,
    task: &Arc<Task>,
    kept: &[Profile],
    stop: &Stop,
) -> Outcome {
    let mut request = series::request(task, args.models, args.distance, &args.search);
    if !kept.is_empty() {
        request.keep = kept
            .iter()
            .map(|profile| profile.components.clone())
            .collect();
    }
    let answer = series::search(task, &request, stop)?;
    let Some(found) = &answer.series else {
        return series::no_series(task, &request, &answer, context, stop);
    };
    let usual = crate::design::series::colourways_of(task).unwrap_or(USUAL_COLOURWAYS);
    let colourways = args.colourways(task, &found.models, usual)?;
    let mut models = Profile::models(task, &found.models, &colourways);
    for (model, kept) in models.iter_mut().zip(kept) {
        (model.name, model.saved) = (kept.name.clone(), kept.saved.clone());
    }
    let mut json = series::series_json(task, &answer);
    json["variants"] = models.iter().map(Profile::to_json).collect();
    args.finish(context, json, || {
        report::line_sheet(&models, Some(answer.bound))
    })
}

impl Args {
    /// How many variants to find.
    fn wanted(&self) -> usize {
        match self.brief {
            None => 0,
            Some(_) if self.spec => 1,
            Some(_) => self.variants.unwrap_or(if self.saved.is_empty() {
                USUAL_VARIANTS
            } else {
                1
            }),
        }
    }

    fn check(&self) -> Result<(), Failure> {
        self.output
            .iter()
            .try_for_each(|path| self.pages.check(path))?;
        let count = self.wanted().saturating_add(self.saved.len());
        let Terms {
            pin,
            ban,
            limit,
            floor,
            weight,
            body,
            kernel,
            hold,
        } = &self.terms;
        let changes = pin.len() + ban.len() + limit.len() + floor.len() + weight.len() + hold.len();
        let complaint = if self.spec && count > 1 {
            "a spec sheet is for one variant: name a brief or one saved variant".to_owned()
        } else if self.models.is_none() && count > MOST_COMPARED {
            format!("a comparison holds up to {MOST_COMPARED} variants, not {count}")
        } else if self.brief.is_none() && (changes > 0 || body.is_some() || kernel.is_some()) {
            "a saved variant keeps its own terms: pins, limits and the like need a brief".to_owned()
        } else {
            return Ok(());
        };
        Err(Failure::Usage(complaint))
    }

    fn sizes(&self, catalog: &Catalog) -> Result<Vec<Id>, Failure> {
        let size = |id: &String| match catalog.contains(Kind::Body, id) {
            true => Ok(id.as_str().into()),
            false => Err(catalog.unknown(Kind::Body, id).into()),
        };
        self.size.iter().map(size).collect()
    }

    fn colourways(
        &self,
        task: &Task,
        models: &[Variant],
        usual: usize,
    ) -> Result<Vec<Colourway>, Failure> {
        let count = self.colourways.unwrap_or(report::unasked(task, usual));
        let colourways = report::colourways(task, models, count)?;
        if colourways.is_empty() && count > 0 {
            note(
                "no colourway was found under the brief's colour rules; `croquis colourways` says why",
            );
        }
        Ok(colourways)
    }

    fn finish(
        &self,
        context: &Context,
        mut json: serde_json::Value,
        document: impl Fn() -> Document,
    ) -> Outcome {
        if let Some(path) = &self.output {
            self.pages.save(&document(), path)?;
            json["file"] = json!(path.to_string_lossy());
        }
        match &self.output {
            _ if context.json => print_json(&json)?,
            Some(path) => print(&format!("Wrote {}", path.display()))?,
            None => print(&document().text(line_width()))?,
        }
        Ok(Exit::Done)
    }
}

fn line_width() -> usize {
    let terminal = crossterm::terminal::size()
        .ok()
        .filter(|_| std::io::stdout().is_terminal());
    terminal.map_or(report::USUAL_WIDTH, |(columns, _)| {
        usize::from(columns).min(160)
    })
}
