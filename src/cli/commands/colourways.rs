//! `croquis colourways`.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use serde_json::{Value, json};

use crate::catalog::colourway::Scheme;
use crate::catalog::{Amount, Catalog, Id};
use crate::cli::ending::{Exit, Failure, Outcome};
use crate::cli::flags::values::{
    brief_id, colourway_count, garment_and_zone, model_count, setting,
};
use crate::cli::flags::{Context, Search, Terms, finishing_stop};
use crate::cli::saving::{save_colourways, save_design, save_models};
use crate::cli::show::colourways::{colourways_json, colourways_text};
use crate::cli::show::output::{mention_file, tell, write_sheet};
use crate::cli::show::progress::ProgressLine;
use crate::cli::show::series::print_no_series;
use crate::cli::show::variants::NoVariant;
use crate::model::{Task, Variant};
use crate::solve::Stop;
use crate::studio::colourways::{self, ColourPin, Colouring};
use crate::studio::sheets::{self, SheetFile};
use crate::studio::{Design, DesignSet, series, variants};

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
    #[arg(required_unless_present = "saved", value_parser = brief_id)]
    brief: Option<String>,
    /// Colour this saved variant
    #[arg(long, value_name = "VARIANT")]
    #[arg(conflicts_with_all = ["brief", "models", "distance", "Terms"])]
    saved: Option<String>,
    /// Colour a series of N models
    #[arg(long, value_name = "N", value_parser = model_count)]
    models: Option<usize>,
    /// Any two models of the series differ in at least D detail groups
    #[arg(long, value_name = "D", requires = "models")]
    distance: Option<usize>,
    /// How many colourways
    #[arg(long, value_name = "N", value_parser = colourway_count, default_value_t = colourways::USUAL_COUNT)]
    count: usize,
    /// Write the sketches, .svg or .png
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw them on a fashion figure
    #[arg(long, requires = "output")]
    figure: bool,
    /// Add them to the saved variant, or keep the brief's variant with them under a name
    #[arg(long, value_name = "NAME", num_args = 0..=1)]
    save: Option<Option<String>>,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    terms: Terms,
}

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Colour rules, for this run")]
struct Rules {
    /// Choose from this palette (see `croquis list palettes`)
    #[arg(long, value_name = "ID")]
    palette: Option<String>,
    /// Pin a colour to a zone: body, contrast, trim or buttons (repeatable)
    #[arg(long, alias = "color", value_name = "[GARMENT.]ZONE=COLOUR")]
    colour: Vec<String>,
    /// The most colours in one colourway [default: the brief's, else 3]
    #[arg(long, value_name = "N")]
    most: Option<u32>,
    /// The least difference in lightness, of 100, between a body and its contrast and trim
    #[arg(long, value_name = "AMOUNT")]
    contrast: Option<Amount>,
    /// monochrome, analogous, complementary, triadic or neutral-accent
    #[arg(long)]
    scheme: Option<Scheme>,
    /// Make a rule soft, such as scheme=2, or drop it with 0 (repeatable)
    #[arg(long, value_name = "RULE=WEIGHT", value_parser = setting)]
    soft: Vec<(Id, Amount)>,
}

impl Rules {
    /// `task` under its colour rules as the flags change them.
    fn applied_to(&self, task: &Task) -> Result<Arc<Task>, Failure> {
        let mut terms = task.brief.colourway.clone();
        terms.palette = self.palette.as_deref().map(Id::from).or(terms.palette);
        terms.most = self.most.or(terms.most);
        terms.contrast = self.contrast.or(terms.contrast);
        terms.scheme = self.scheme.or(terms.scheme);
        terms.weights.extend(self.soft.iter().cloned());

        let pins = self.colour.iter().map(|text| colour_pin(text));
        let pins = pins.collect::<Result<Vec<_>, _>>()?;
        Ok(colourways::under_rules(task, terms, &pins)?)
    }
}

fn colour_pin(text: &str) -> Result<ColourPin, Failure> {
    let Some((place, colour)) = text.split_once('=') else {
        let message = format!("`{text}` is not of the form dress.body=navy");
        return Err(Failure::Usage(message));
    };
    let (garment, zone) = garment_and_zone(place);
    Ok(ColourPin {
        garment: garment.map(Id::from),
        zone: zone.into(),
        colour: colour.into(),
    })
}

impl Args {
    /// Refuses, before the search, what could not be done after it.
    fn check(&self, context: &Context) -> Result<(), Failure> {
        self.output.as_deref().map(SheetFile::of).transpose()?;
        context.check_can_save(self.save.as_ref())?;

        let has_new_name = matches!(self.save, Some(Some(_)));
        if has_new_name && self.saved.is_some() {
            let message = "a saved variant has its name: --save takes none";
            return Err(Failure::usage(message));
        }
        Ok(())
    }
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    args.check(context)?;
    let stop = args.search.start();
    let catalog = context.catalog()?;
    let set = match designs_to_colour(args, context, &catalog, &stop)? {
        ControlFlow::Continue(set) => set,
        ControlFlow::Break(exit) => return Ok(exit),
    };

    let stop = finishing_stop();
    let colouring = colourways::find(&set.designs, args.count, &stop)?;
    tell(&colouring.notes);
    let title = match &set.designs[0] {
        saved if args.saved.is_some() => saved.name(),
        fresh => fresh.task.title().to_owned(),
    };
    let mut text = format!("{title}: {}", colourways_text(&catalog, &colouring));
    let mut json = colouring_json(&colouring, &set);

    if !colouring.offers.is_empty() {
        let set = set.in_colourways(&colouring.colourways());
        if let Some(path) = &args.output {
            let sheet = sheets::of_colourways(&set, args.figure, &stop)?;
            write_sheet(&sheet, path)?;
            mention_file(&mut text, &mut json, path);
        }
        if let Some(name) = &args.save {
            json["saved"] = json!(save(context, &set, name.as_ref().unwrap_or(&title))?);
        }
    }
    context.print_either(&text, &json)?;
    Ok(colouring.status.into())
}

/// The saved variant, the series or the best variant that the arguments name. If a search finds
/// none, this says why and breaks with the exit status.
fn designs_to_colour(
    args: &Args,
    context: &Context,
    catalog: &Arc<Catalog>,
    stop: &Stop,
) -> Result<ControlFlow<Exit, DesignSet>, Failure> {
    if let Some(id) = &args.saved {
        let design = Design::saved(catalog, id)?;
        let task = args.rules.applied_to(&design.task)?;
        return Ok(ControlFlow::Continue(DesignSet::from(design).under(&task)));
    }

    let brief = args.brief.as_deref().unwrap_or_default();
    let task = args.rules.applied_to(&*args.terms.task(catalog, brief)?)?;
    if args.models.is_some() {
        let request = args.search.for_series(args.models, args.distance);
        let found = series::find(&task, &request, stop, &mut ProgressLine::for_series())?;
        if found.series.is_none() {
            return print_no_series(&found, context.json).map(ControlFlow::Break);
        }
        return Ok(ControlFlow::Continue(found.designs()));
    }

    let request = args.search.for_variants(1, 0);
    let found = variants::find(&task, &request, stop, &mut ProgressLine::for_variants())?;
    if found.variants.is_empty() {
        let exit = NoVariant::of(&found).print(context.json)?;
        return Ok(ControlFlow::Break(exit));
    }
    Ok(ControlFlow::Continue(found.designs()))
}

fn colouring_json(colouring: &Colouring, set: &DesignSet) -> Value {
    let conflict = colouring.conflict.iter();
    json!({
        "status": colouring.status.word(),
        "colourways": colourways_json(colouring),
        "variants": set.variants().iter().map(Variant::to_json).collect::<Value>(),
        "conflict": conflict.map(|rule| format!("colour.{}", rule.word())).collect::<Value>(),
    })
}

/// Keeps the designs with their colourways, and gives the ids of the saved variants.
fn save(context: &Context, set: &DesignSet, name: &str) -> Result<Vec<Id>, Failure> {
    let [only] = set.designs.as_slice() else {
        return save_models(context, set, name);
    };
    match &only.saved {
        Some(id) => {
            save_colourways(context, id, &only.colourways)?;
            Ok(vec![id.clone()])
        }
        None => Ok(vec![save_design(context, only, name)?]),
    }
}
