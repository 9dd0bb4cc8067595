//! `croquis colourways`.

use std::path::PathBuf;

use serde_json::json;

use super::colouring::{count, offers_text, search, write_sketches};
use super::common::{Context, Failure, Outcome, Search, Terms, note, print, print_json, setting};
use super::series;
use super::sketch::is_png;
use super::solve::{self, no_variant};
use crate::catalog::colourway::{ColourTerms, Colourway, Scheme};
use crate::catalog::{Amount, Brief, Catalog, Id, Kind, SavedVariant};
use crate::design::Recalled;
use crate::design::colour::{self};
use crate::model::{Task, Variant};
use crate::printable::counted;

/// Find colourways for a brief's best variant, a series, or a saved variant
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis colourways office-suit --figure -o suits.png
  croquis colourways day-dress --models 6 --palette summer -o dresses.png
  croquis colourways office-outfit --colour skirt.body=navy --scheme neutral-accent
  croquis colourways --saved shirt-dress --count 4 --save")]
pub struct Args {
    /// A brief's id (see `croquis list briefs`)
    #[arg(required_unless_present = "saved", value_parser = super::common::brief_id)]
    pub brief: Option<String>,
    /// Colour this saved variant
    #[arg(long, value_name = "VARIANT")]
    #[arg(conflicts_with_all = ["brief", "models", "distance", "Terms"])]
    pub saved: Option<String>,
    /// Colour a series of N models
    #[arg(long, value_name = "N", value_parser = series::models)]
    pub models: Option<usize>,
    /// Any two models of the series differ in at least D detail groups
    #[arg(long, value_name = "D", requires = "models")]
    pub distance: Option<usize>,
    /// How many colourways
    #[arg(long, value_name = "N", value_parser = count, default_value_t = 3)]
    pub count: usize,
    /// Write the sketches, .svg or .png
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw them on a fashion figure
    #[arg(long, requires = "output")]
    pub figure: bool,
    /// Add them to the saved variant, or keep the brief's variant with them under a name
    #[arg(long, value_name = "NAME", num_args = 0..=1)]
    pub save: Option<Option<String>>,
    #[command(flatten)]
    pub rules: Rules,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub terms: Terms,
}

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Colour rules, for this run")]
pub struct Rules {
    /// Choose from this palette (see `croquis list palettes`)
    #[arg(long, value_name = "ID")]
    pub palette: Option<String>,
    /// Pin a colour to a zone: body, contrast, trim or buttons (repeatable)
    #[arg(long, alias = "color", value_name = "[GARMENT.]ZONE=COLOUR")]
    pub colour: Vec<String>,
    /// The most colours in one colourway [default: the brief's, else 3]
    #[arg(long, value_name = "N")]
    pub most: Option<u32>,
    /// The least difference in lightness, of 100, between a body and its contrast and trim
    #[arg(long, value_name = "AMOUNT")]
    pub contrast: Option<Amount>,
    /// monochrome, analogous, complementary, triadic or neutral-accent
    #[arg(long)]
    pub scheme: Option<Scheme>,
    /// Make a rule soft, such as scheme=2, or drop it with 0 (repeatable)
    #[arg(long, value_name = "RULE=WEIGHT", value_parser = setting)]
    pub soft: Vec<(Id, Amount)>,
}

impl Rules {
    /// `task` under the colour terms `terms`, as the flags change them.
    fn applied(&self, task: &Task, mut terms: ColourTerms) -> Result<Task, Failure> {
        for pin in &self.colour {
            let wrong = || Failure::Usage(format!("`{pin}` is not of the form dress.body=navy"));
            let (place, colour) = pin.split_once('=').ok_or_else(wrong)?;
            let (garments, zone) = match place.split_once('.') {
                Some((garment, zone)) => (vec![Id::from(garment)], zone),
                None => (task.brief.garments.clone(), place),
            };
            if !task.catalog.contains(Kind::Colour, colour) {
                return Err(task.catalog.unknown(Kind::Colour, colour).into());
            }
            for garment in garments {
                if !task.brief.garments.contains(&garment) {
                    let why = format!("`{garment}` is not one of the brief's garments");
                    return Err(Failure::Error(why));
                }
                terms
                    .pin
                    .entry(garment)
                    .or_default()
                    .insert(zone.into(), colour.into());
            }
        }
        terms.palette = self.palette.as_deref().map(Id::from).or(terms.palette);
        terms.most = self.most.or(terms.most);
        terms.contrast = self.contrast.or(terms.contrast);
        terms.scheme = self.scheme.or(terms.scheme);
        terms.weights.extend(self.soft.iter().cloned());
        let task = Task::new(
            &task.catalog,
            &Brief {
                colourway: terms,
                ..task.brief.clone()
            },
        )?;
        colour::check_terms(&task)?;
        Ok(task)
    }
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    args.output.as_deref().map(is_png).transpose()?;
    if let Some(name) = &args.save {
        context.store()?;
        if name.is_some() && args.saved.is_some() {
            return Err(Failure::Usage(
                "a saved variant has its name: --save takes none".into(),
            ));
        }
    }
    let (stop, catalog) = (args.search.start(), context.catalog()?);
    let id = args
        .saved
        .as_deref()
        .or(args.brief.as_deref())
        .unwrap_or_default();
    let (task, models) = if args.saved.is_some() {
        let saved = catalog
            .variants
            .get(id)
            .ok_or_else(|| catalog.unknown(Kind::Variant, id))?;
        let Recalled { task, variant, .. } = Recalled::new(&catalog, saved)?;
        (
            args.rules
                .applied(&task, colour::terms_of(&catalog, saved))?,
            vec![variant],
        )
    } else {
        let task = args.terms.task(&catalog, id)?;
        let task = args.rules.applied(&task, task.brief.colourway.clone())?;
        if args.models.is_some() {
            let request = series::request(&task, args.models, args.distance, &args.search);
            let answer = series::search(&task, &request, &stop)?;
            let Some(found) = &answer.series else {
                return series::no_series(&task, &request, &answer, context, &stop);
            };
            (task, found.models.clone())
        } else {
            let answer = solve::search(&task, &args.search.request(1, 0), &stop)?;
            if answer.variants.is_empty() {
                return no_variant(&task, answer.status, answer.bound, context, &stop);
            }
            (task, answer.variants)
        }
    };
    let answer = search(&task, &models, args.count)?;
    let kind = if args.saved.is_some() {
        Kind::Variant
    } else {
        Kind::Brief
    };
    let title = catalog.title(kind, id);
    let mut text = format!("{title}: {}", offers_text(&task, &answer));
    let conflict = answer
        .conflict
        .iter()
        .map(|rule| format!("colour.{}", rule.word()));
    let mut json = json!({
        "status": answer.status.word(),
        "colourways": answer.offers.iter().map(colour::Offer::to_json).collect::<Vec<_>>(),
        "variants": models.iter().map(Variant::to_json).collect::<Vec<_>>(),
        "conflict": conflict.collect::<Vec<_>>(),
    });
    let colourways = answer.records();
    if let Some(path) = args.output.as_ref().filter(|_| !colourways.is_empty()) {
        write_sketches(&task, &models, &colourways, args.figure, path)?;
        json["file"] = json!(path.to_string_lossy());
        text += &format!("\nWrote {}", path.display());
    }
    if let Some(name) = args.save.as_ref().filter(|_| !colourways.is_empty()) {
        let name = name.as_deref().unwrap_or(title);
        json["saved"] = json!(match &models[..] {
            _ if args.saved.is_some() => vec![add_to_saved(context, id, colourways)?],
            [only] => {
                let saved = SavedVariant {
                    colourways,
                    ..only.saved(&task, Some(id.into()), name)
                };
                vec![context.save(saved)?]
            }
            _ => series::save(
                context,
                &task,
                id,
                name,
                models.iter().zip(1..),
                &colourways
            )?,
        });
    }
    if context.json {
        print_json(&json)
    } else {
        print(&text)
    }?;
    Ok(answer.status.into())
}

/// Gives the saved variant `id` those of `colourways` that it lacks.
fn add_to_saved(context: &Context, id: &str, colourways: Vec<Colourway>) -> Result<Id, Failure> {
    let store = context.store()?;
    let before = store.load()?;
    let old = before
        .variants
        .get(id)
        .ok_or_else(|| before.unknown(Kind::Variant, id))?;
    let mut saved = SavedVariant::clone(old);
    let is_new = |new: &Colourway| {
        old.colourways
            .iter()
            .all(|own| own.looks(&before) != new.looks(&before))
    };
    saved
        .colourways
        .extend(colourways.into_iter().filter(is_new));
    let added = saved.colourways.len() - old.colourways.len();
    let mut after = Catalog::clone(&before);
    after.insert(id.into(), saved);
    store.apply(&before.changes_to(&after))?;
    note(&format!(
        "added {} to the variant `{id}`",
        counted(added, "colourway")
    ));
    Ok(id.into())
}
