//! `croquis series`.

use std::fmt::Write;
use std::path::PathBuf;
use std::sync::Arc;

use serde_json::json;

use super::colouring;
use super::common::{
    Context, Failure, Outcome, Search, Terms, note, positive, print, print_json, setting,
};
use super::diagnosis::{add_diagnosis, diagnosis_text};
use super::layout::labelled;
use super::pages::Pages;
use super::progress::Meter;
use super::sketch::is_png;
use super::solve::{answer_json, variant_text};
use crate::catalog::colourway::Colourway;
use crate::catalog::{Amount, Catalog, ComponentName, Id, Kind};
use crate::design::quality::Profile;
use crate::design::series::{self, Answer, Most, Progress, Request, Series, colourways_of};
use crate::design::{self, colour, guide};
use crate::model::{Figure, Task, Variant};
use crate::printable::counted;
use crate::report;
use crate::solve::{Status, Stop};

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
    #[arg(value_parser = super::common::brief_id)]
    pub brief: String,
    /// How many models [default: the brief's, else 4]
    #[arg(long, value_name = "N", value_parser = models)]
    pub models: Option<usize>,
    /// Any two models differ in at least D detail groups [default: the brief's, else 3]
    #[arg(long, value_name = "D")]
    pub distance: Option<usize>,
    /// Keep this saved variant as one of the models (repeatable)
    #[arg(long, value_name = "VARIANT")]
    pub keep: Vec<String>,
    /// Keep the new models at the distance from this saved variant too (repeatable)
    #[arg(long, value_name = "VARIANT")]
    pub avoid: Vec<String>,
    /// Limit a resource over all models, such as cost=200 (repeatable)
    #[arg(long, value_name = "RESOURCE=AMOUNT", value_parser = setting)]
    pub total_limit: Vec<(Id, Amount)>,
    /// Set a floor over all models, such as novelty=30 (repeatable)
    #[arg(long, value_name = "INDICATOR=AMOUNT", value_parser = setting)]
    pub total_floor: Vec<(Id, Amount)>,
    /// Use at most N different components, or N of a group, such as fabric=2 (repeatable)
    #[arg(long, value_name = "[GROUP=]N", value_parser = cap)]
    pub cap: Vec<(Option<Id>, u32)>,
    /// Vary this group first, where that costs no penalty (repeatable)
    #[arg(long, value_name = "GROUP")]
    pub vary: Vec<String>,
    /// Also find N colourways for the whole series [default: the brief's]
    #[arg(long, alias = "colorways", value_name = "N", value_parser = colouring::count)]
    pub colourways: Option<usize>,
    /// Write the sketches (.svg, .png) or the line sheet (.pdf, .html, .md, .csv, .xlsx)
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Keep the new models in the store, as "NAME 1", "NAME 2" and so on
    #[arg(long, value_name = "NAME")]
    pub save: Option<String>,
    #[command(flatten)]
    pub pages: Pages,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub terms: Terms,
}

/// Reads a number of models.
pub fn models(text: &str) -> Result<usize, String> {
    let fits = |&count: &usize| count <= series::MAX_MODELS;
    Some(positive(text)?).filter(fits).ok_or(format!(
        "a series has at most {} models",
        series::MAX_MODELS
    ))
}

fn cap(text: &str) -> Result<(Option<Id>, u32), String> {
    let (group, most) = text
        .split_once('=')
        .map_or((None, text), |(id, most)| (Some(id), most));
    let most = most
        .trim()
        .parse()
        .map_err(|_| "expected a count such as 30 or fabric=2")?;
    Ok((group.map(|id| Id::parse(id.trim(), 1)).transpose()?, most))
}

impl Args {
    fn task(&self, context: &Context) -> Result<Task, Failure> {
        let catalog = context.catalog()?;
        let mut brief = self.terms.task(&catalog, &self.brief)?.brief;
        let terms = &mut brief.series;
        terms.limit.extend(self.total_limit.iter().cloned());
        terms.floor.extend(self.total_floor.iter().cloned());
        terms
            .vary
            .extend(self.vary.iter().map(|id| Id::from(id.as_str())));
        for (group, most) in &self.cap {
            match group {
                Some(group) => drop(terms.cap.insert(group.clone(), *most)),
                None => terms.components = Some(*most),
            }
        }
        Ok(Task::new(&catalog, &brief)?)
    }

    fn request(&self, task: &Task) -> Result<Request, Failure> {
        let saved = |id: &String| match task.catalog.variants.get(id.as_str()) {
            Some(saved) => Ok(saved.components.clone()),
            None => Err(task.catalog.unknown(Kind::Variant, id)),
        };
        let mut request = request(task, self.models, self.distance, &self.search);
        for (models, ids) in [
            (&mut request.keep, &self.keep),
            (&mut request.avoid, &self.avoid),
        ] {
            if !ids.is_empty() {
                *models = ids.iter().map(saved).collect::<Result<_, _>>()?;
            }
        }
        Ok(request)
    }

    /// Refuses, before the search, what could not be done after it.
    fn check(&self, context: &Context) -> Result<(), Failure> {
        if self.save.is_some() {
            context.store()?;
        }
        match self.output.as_deref().filter(|path| is_png(path).is_err()) {
            Some(path) => self.pages.check(path).map_err(|failure| match failure {
                Failure::Usage(why) => Failure::Usage(format!("{why}; sketches are .svg or .png")),
                other => other,
            }),
            None => Ok(()),
        }
    }

    fn write(
        &self,
        task: &Arc<Task>,
        models: &[Variant],
        bound: Amount,
        colourways: &[Colourway],
    ) -> Result<(), Failure> {
        let Some(path) = &self.output else {
            return Ok(());
        };
        if is_png(path).is_ok() {
            return colouring::write_sketches(task, models, colourways, false, path);
        }
        let profiles = Profile::models(task, models, colourways);
        self.pages
            .save(&report::line_sheet(&profiles, Some(bound)), path)
    }
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    args.check(context)?;
    let stop = args.search.start();
    let task = Arc::new(args.task(context)?);
    let request = args.request(&task)?;
    let colourways = args.colourways.or(colourways_of(&task));
    if colourways.is_some() {
        colour::check_terms(&task)?;
    }
    let answer = search(&task, &request, &stop)?;
    let Some(series) = &answer.series else {
        return no_series(&task, &request, &answer, context, &stop);
    };
    let coloured = colourways.map(|count| colouring::search(&task, &series.models, count));
    let coloured = coloured.transpose()?;
    let colourways = coloured
        .as_ref()
        .map(colour::Answer::records)
        .unwrap_or_default();
    let mut json = series_json(&task, &answer);
    let mut text = series_text(&task, args, &request, &answer, series);
    if let Some(coloured) = &coloured {
        json["colourways"] = coloured.offers.iter().map(colour::Offer::to_json).collect();
        text += &format!("\n{}", colouring::offers_text(&task, coloured));
    }
    if let Some(name) = &args.save {
        let new = series.models.iter().zip(1..).skip(args.keep.len());
        json["saved"] = json!(save(context, &task, &args.brief, name, new, &colourways)?);
    }
    // A long search is not lost because its file cannot be written.
    let written = args.write(&task, &series.models, answer.bound, &colourways);
    if let Some(path) = args.output.as_ref().filter(|_| written.is_ok()) {
        json["file"] = json!(path.to_string_lossy());
        text += &format!("\nWrote {}", path.display());
    }
    if context.json {
        print_json(&json)
    } else {
        print(&text)
    }?;
    written.map(|()| answer.status.into())
}

/// Adds numbered models to the store, all or none, and gives their ids.
pub fn save<'a>(
    context: &Context,
    task: &Task,
    brief: &str,
    name: &str,
    models: impl Iterator<Item = (&'a Variant, usize)>,
    colourways: &[Colourway],
) -> Result<Vec<Id>, Failure> {
    let store = context.store()?;
    let before = store.load()?;
    let (mut after, mut ids) = (Catalog::clone(&before), Vec::new());
    for (model, number) in models {
        let mut saved = model.saved(task, Some(brief.into()), &format!("{name} {number}"));
        saved.colourways = colourways.to_vec();
        let id = after.free_id(Kind::Variant, &Id::slug(&saved.name).unwrap_or_default());
        after.insert(id.clone(), saved);
        ids.push(id);
    }
    store.apply(&before.changes_to(&after))?;
    let listed: Vec<_> = ids.iter().map(|id| format!("`{id}`")).collect();
    note(&match listed.len() {
        0 => "every model is kept, so there is nothing new to save".to_owned(),
        count => format!("saved {}: {}", counted(count, "variant"), listed.join(", ")),
    });
    Ok(ids)
}

/// The request that the flags make; where they are silent, the brief speaks.
pub fn request(
    task: &Task,
    models: Option<usize>,
    distance: Option<usize>,
    search: &Search,
) -> Request {
    let usual = Request::of(task);
    Request {
        models: models.unwrap_or(usual.models),
        distance: distance.unwrap_or(usual.distance),
        engine: search.engine,
        deviation: search.gap,
        ..usual
    }
}

/// Finds the series, with progress on the terminal.
pub fn search(task: &Task, request: &Request, stop: &Stop) -> Result<Answer, Failure> {
    let meter = Meter::start();
    let (mut best, mut bound) = ("no series yet".to_owned(), Amount::ZERO);
    Ok(series::solve(task, request, stop, &mut |progress| {
        match progress {
            Progress::Improved(series) => best = format!("total penalty {}", series.penalty),
            Progress::Bound(higher) => bound = higher,
            Progress::AtLeast(models) => {
                return meter.say(format!(
                    "not {} models, but at least {models}",
                    request.models
                ));
            }
        }
        meter.say(format!("{best}, bound {bound}"));
    })?)
}

/// Ends a command whose search found no series, saying why.
pub fn no_series(
    task: &Task,
    request: &Request,
    answer: &Answer,
    context: &Context,
    stop: &Stop,
) -> Outcome {
    // With no model at all, the fault may lie in the brief and not in the series.
    let diagnosis = match answer.most {
        Some(Most { models: 0, .. }) => guide::diagnose(task, stop)?,
        _ => None,
    };
    if context.json {
        let mut json = series_json(task, answer);
        diagnosis
            .iter()
            .for_each(|diagnosis| add_diagnosis(&mut json, task, diagnosis));
        print_json(&json)?;
        return Ok(answer.status.into());
    } else if let Some(diagnosis) = &diagnosis {
        print(&diagnosis_text(task, diagnosis))?;
        return Ok(answer.status.into());
    }
    print(&match answer.most {
        Some(most) => request.shortfall(task, most),
        None => "The search stopped before it found a series.".to_owned(),
    })?;
    Ok(answer.status.into())
}

pub fn series_json(task: &Task, answer: &Answer) -> serde_json::Value {
    let Answer {
        status,
        series,
        bound,
        most,
    } = answer;
    let variants = series
        .iter()
        .flat_map(|series| series.models.clone())
        .collect();
    let mut all = answer_json(&design::Answer {
        status: *status,
        variants,
        bound: *bound,
    });
    all["penalty"] = json!(series.as_ref().map(|series| series.penalty));
    all["kernel"] = json!(series.as_ref().map_or(&[][..], |series| &series.kernel));
    if let Some(series) = series {
        let sums = [&series.totals.resources, &series.totals.indicators];
        for (key, sums) in ["resources", "indicators"].into_iter().zip(sums) {
            all[key] = sums
                .iter()
                .map(|(id, &amount)| (id.as_str(), amount))
                .collect();
        }
        all["shared"] = series.sharing(task).to_json();
    }
    if let Some(most) = most {
        all["most_models"] = json!(most.models);
        all["most_models_proved"] = json!(most.is_proved);
    }
    all
}

/// The titles of `names`, after each garment's own when the task has several.
pub fn titles<'a>(task: &Task, names: impl IntoIterator<Item = &'a ComponentName>) -> String {
    let chosen = task.set_of(names);
    let lines = task.garments.iter().filter_map(|garment| {
        let own = garment.components.clone().filter(|&n| chosen[n]);
        let titles = own
            .map(|n| task.components[n].title())
            .collect::<Vec<_>>()
            .join(" · ");
        let title = task.catalog.title(Kind::Assortment, &garment.id);
        let head = if task.garments.len() > 1 {
            format!("{title}: ")
        } else {
            String::new()
        };
        (!titles.is_empty()).then(|| head + &titles)
    });
    let text = lines.collect::<Vec<_>>().join("; ");
    if text.is_empty() {
        "nothing".to_owned()
    } else {
        text
    }
}

fn series_text(
    task: &Task,
    args: &Args,
    request: &Request,
    answer: &Answer,
    series: &Series,
) -> String {
    let proof = match answer.status {
        Status::Optimal => "optimal".to_owned(),
        _ => format!("not proved best; no total is below {}", answer.bound),
    };
    let title = task.catalog.title(Kind::Brief, &args.brief);
    let (models, penalty) = (counted(series.models.len(), "model"), series.penalty);
    let mut text = format!("{title}: {models}, total penalty {penalty}, {proof}\n");
    text += &labelled(&summary(task, series), "  ");
    let common = task.set_of(&series.sharing(task).common);
    for (index, model) in series.models.iter().enumerate() {
        let mut own = model.clone();
        own.chosen
            .iter_mut()
            .zip(&common)
            .for_each(|(chosen, is_common)| *chosen &= !is_common);
        let id = args
            .keep
            .get(index)
            .map(|id| format!(", {id}"))
            .unwrap_or_default();
        let kept = if index < request.keep.len() {
            format!(" (kept{id})")
        } else {
            String::new()
        };
        let _ = write!(
            text,
            "\nModel {}{kept}: {}",
            index + 1,
            variant_text(task, &own)
        );
    }
    text
}

/// What the models share, and their totals.
fn summary(task: &Task, series: &Series) -> Vec<(&'static str, String)> {
    let (sharing, terms) = (series.sharing(task), &task.brief.series);
    let aside = |word: &str, bound: Option<String>| {
        bound
            .map(|bound| format!(" ({word} {bound})"))
            .unwrap_or_default()
    };
    let details = sharing
        .common
        .iter()
        .filter(|name| !series.kernel.contains(name));
    let shares = sharing.shares.iter().map(|(id, share)| {
        format!(
            "{} {:.0}%",
            task.catalog.title(Kind::Resource, id),
            share * 100.0
        )
    });
    let resources = series
        .totals
        .resources
        .iter()
        .zip(0..)
        .map(|((id, total), number)| {
            let figure = Figure::Resource(number);
            let total = format!(
                "{} {total} {}",
                task.figure_title(figure),
                task.figure_unit(figure)
            );
            total.trim_end().to_owned()
                + &aside("limit", terms.limit.get(id).map(Amount::to_string))
        });
    let floors = series.totals.indicators.iter().filter_map(|(id, total)| {
        let title = task.catalog.title(Kind::Indicator, id);
        Some(format!("{title} {total} (floor {})", terms.floor.get(id)?))
    });
    let capped = terms.cap.iter().map(|(id, most)| {
        let used = sharing.used.get(id).map_or(0, |used| used.len());
        format!(
            "{} {used} (cap {most})",
            task.catalog.title(Kind::Group, id)
        )
    });
    let all = counted(sharing.distinct(), "different component")
        + &aside("cap", terms.components.map(|most| most.to_string()));
    let distances = sharing.least_distance.zip(sharing.mean_distance);
    let joined = |items: Vec<String>| items.join(" · ");
    let mut rows = vec![
        ("Kernel", titles(task, &series.kernel)),
        ("Also in all", titles(task, details)),
        ("In common", joined(shares.collect())),
        (
            "Between them",
            joined(std::iter::once(all).chain(capped).collect()),
        ),
        ("Totals", joined(resources.chain(floors).collect())),
    ];
    rows.extend(
        distances.map(|(least, mean)| ("Distance", format!("least {least}, mean {mean:.1}"))),
    );
    rows.retain(|(_, text)| !text.is_empty());
    rows
}
