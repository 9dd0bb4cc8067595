//! `croquis sketch`.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use serde_json::json;

use crate::catalog::colourway::Zone;
use crate::catalog::{Catalog, Kind};
use crate::cli::ending::{Exit, Failure, Outcome};
use crate::cli::flags::values::{brief_id, garment_and_zone, ids, positive};
use crate::cli::flags::{Context, Search, Terms, finishing_stop};
use crate::cli::show::output::tell;
use crate::cli::show::progress::ProgressLine;
use crate::cli::show::variants::NoVariant;
use crate::model::Task;
use crate::solve::Stop;
use crate::studio::sheets::{self, Flats, MAX_SKETCHES, Sheet, SheetFile, ZoneColour};
use crate::studio::{briefs, variants};

/// Draw a brief's best variant, a saved one, or a contact sheet
#[derive(clap::Args, Debug)]
#[command(group = clap::ArgGroup::new("subject").required(true))]
#[command(after_help = "\
Examples:
  croquis sketch day-dress -o dress.svg
  croquis sketch office-outfit --variants 3 --distance 3 --figure -o outfits.png
  croquis sketch trench-coat --callouts --colour body=#c19c6c -o coat.png
  croquis sketch --components blouse --group collar -o collars.png
  croquis sketch dress --random 20 --body 170-120 -o dresses.png")]
pub struct Args {
    /// A brief's id (see `croquis list briefs`); with --random, also an assortment's
    #[arg(group = "subject", value_parser = brief_id)]
    brief: Option<String>,
    /// The file to write, .svg or .png; without it, a line drawing is printed
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw the N best variants side by side
    #[arg(long, value_name = "N", value_parser = count, requires = "brief")]
    variants: Option<usize>,
    /// Each variant differs from those before it in D detail groups
    #[arg(long, value_name = "D", default_value_t = 0, hide_default_value = true)]
    distance: usize,
    /// Draw N random valid variants, always the same ones
    #[arg(long, value_name = "N", value_parser = count, requires = "brief", conflicts_with = "variants")]
    random: Option<usize>,
    /// Draw saved variants (see `croquis list variants`), or all if none is named
    #[arg(long, value_name = "ID", num_args = 0.., value_delimiter = ',', group = "subject")]
    saved: Option<Vec<String>>,
    /// Draw each component of an assortment on a plain garment
    #[arg(long, value_name = "ASSORTMENT", group = "subject")]
    components: Option<String>,
    /// With --components, only these groups
    #[arg(
        long,
        value_name = "ID",
        value_delimiter = ',',
        requires = "components"
    )]
    group: Vec<String>,
    /// Draw where each measure is taken
    #[arg(long, group = "subject")]
    measures: bool,
    #[command(flatten)]
    look: Look,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    terms: Terms,
}

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Look")]
struct Look {
    /// The artistic sketch: in colour, on a fashion figure
    #[arg(long)]
    figure: bool,
    /// The flats; with --figure, beside it [default]
    #[arg(long)]
    flats: bool,
    /// One flat from the front, with an outfit's garments layered
    #[arg(long, conflicts_with_all = ["flats", "callouts"])]
    front: bool,
    /// Flats with numbered callouts, and a key to them
    #[arg(long)]
    callouts: bool,
    /// Colour a zone (body, contrast, trim, buttons) by a colour's id or #hex (repeatable)
    #[arg(long, alias = "color", value_name = "[GARMENT.]ZONE=COLOUR")]
    colour: Vec<String>,
    /// Colour a brief's variants by their best colourway, or their Nth
    #[arg(long, alias = "colorway", value_name = "N", value_parser = count, num_args = 0..=1, default_missing_value = "1", requires = "brief")]
    colourway: Option<usize>,
    /// How many sketches stand in a row
    #[arg(long, value_name = "N", value_parser = positive)]
    columns: Option<usize>,
    /// The width of a PNG [default: from 1200 to 4000, by the size of the sheet]
    #[arg(long, value_name = "PIXELS", value_parser = clap::value_parser!(u32).range(16..=10_000))]
    width: Option<u32>,
}

fn count(text: &str) -> Result<usize, String> {
    match positive(text)? {
        count if count <= MAX_SKETCHES => Ok(count),
        _ => Err(format!("a sheet holds at most {MAX_SKETCHES}")),
    }
}

impl Look {
    fn flats(&self) -> Flats {
        if self.front {
            Flats::Layered
        } else if self.callouts {
            Flats::Callouts
        } else if self.figure && !self.flats {
            Flats::None
        } else {
            Flats::FrontAndBack
        }
    }
}

impl Args {
    fn look(&self, catalog: &Catalog) -> Result<sheets::Look, Failure> {
        let mut colours = Vec::new();
        for text in &self.look.colour {
            // A colour by itself is for the body of the garment.
            let (place, colour) = text.split_once('=').unwrap_or((Zone::Body.word(), text));
            let (garment, zone) = garment_and_zone(place);
            colours.push(ZoneColour::new(catalog, garment, zone, colour)?);
        }

        let look = sheets::Look {
            figure: self.look.figure,
            flats: self.look.flats(),
            body: self.terms.changes().body,
            colourway: self.look.colourway,
            colours,
            columns: self.look.columns,
        };
        look.body_in(catalog)?;
        Ok(look)
    }

    /// For random variants, an assortment stands for a brief that asks nothing more.
    fn task(&self, catalog: &Arc<Catalog>, id: &str) -> Result<Arc<Task>, Failure> {
        let is_assortment =
            catalog.contains(Kind::Assortment, id) && !catalog.contains(Kind::Brief, id);
        if self.random.is_some() && is_assortment {
            let changes = self.terms.changes();
            return Ok(briefs::task_of_assortment(catalog, id, &changes)?);
        }
        self.terms.task(catalog, id)
    }
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    args.output.as_deref().map(SheetFile::of).transpose()?;
    let stop = args.search.start();
    let catalog = context.catalog()?;
    let look = args.look(&catalog)?;
    let started = Instant::now();

    if let Some(id) = &args.brief {
        return sketch_brief(args, context, &args.task(&catalog, id)?, &look, &stop);
    }
    let stop = finishing_stop();
    let sheet = if let Some(assortment) = &args.components {
        sheets::of_components(&catalog, assortment, &ids(&args.group), &look, &stop)?
    } else if let Some(saved) = &args.saved {
        sheets::of_saved(&catalog, &ids(saved), &look, &stop)?
    } else {
        sheets::of_measures(&catalog, &look)?
    };
    deliver(args, context, &sheet, started)
}

fn sketch_brief(
    args: &Args,
    context: &Context,
    task: &Arc<Task>,
    look: &sheets::Look,
    stop: &Stop,
) -> Outcome {
    let started = Instant::now();
    let mut set = variants::random(task, args.random.unwrap_or(0), stop);

    // When random variants were asked for and there is none, the search tells why.
    if set.designs.is_empty() {
        let count = args.variants.unwrap_or(1);
        let request = args.search.for_variants(count, args.distance);
        let found = variants::find(task, &request, stop, &mut ProgressLine::for_variants())?;
        if found.variants.is_empty() {
            return NoVariant::of(&found).print(context.json);
        }
        tell(&found.doubt());
        set = found.designs();
    }

    let sheet = sheets::of_designs(&set, look, &finishing_stop())?;
    deliver(args, context, &sheet, started)
}

/// Writes the sheet to its file, or else prints it as a line drawing.
fn deliver(args: &Args, context: &Context, sheet: &Sheet, started: Instant) -> Outcome {
    tell(&sheet.notes);
    let mut json = json!({
        "file": null,
        "sketches": sheet.count,
        "estimated": sheet.sketch.estimated().collect::<Vec<_>>(),
        "text": null,
    });

    let text = if let Some(path) = &args.output {
        tell(&sheet.write(path, args.look.width)?);
        json["file"] = json!(path.to_string_lossy());
        format!("Wrote {}", path.display())
    } else {
        let drawing = line_drawing(sheet);
        json["text"] = json!(drawing);
        drawing
    };
    tracing::info!(count = sheet.count, elapsed = ?started.elapsed(), "drew");

    context.print_either(&text, &json)?;
    Ok(Exit::Done)
}

/// The sheet in braille, as large as fits the terminal with room for the prompt.
fn line_drawing(sheet: &Sheet) -> String {
    let (columns, rows) = crossterm::terminal::size().unwrap_or((80, 40));
    let columns = columns.clamp(20, 160);
    let rows = rows.saturating_sub(2).max(22);

    let drawing = sheet.sketch.braille(columns, rows).to_string();
    drawing.trim_matches('\n').to_owned()
}
