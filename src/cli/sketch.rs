//! `croquis sketch`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use serde_json::json;

use super::common::{
    Context, Exit, Failure, Outcome, Search, Terms, note, positive, print, print_json,
};
use super::solve::{no_variant, search};
use crate::catalog::colourway::Zone;
use crate::catalog::{Body, Brief, Catalog, ComponentName, Id, Kind, Mistake, Rgb};
use crate::design::colour::colourways;
use crate::formats::write_file;
use crate::model::{Task, Variant};
use crate::printable::counted;
use crate::sketch::{self, Colours, Design, NothingToDraw, Sketch, View};
use crate::solve::{Status, Stop};

/// The most variants on one sheet.
const MOST: usize = 200;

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
    #[arg(group = "subject", value_parser = super::common::brief_id)]
    pub brief: Option<String>,
    /// The file to write, .svg or .png; without it, a line drawing is printed
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draw the N best variants side by side
    #[arg(long, value_name = "N", value_parser = count, requires = "brief")]
    pub variants: Option<usize>,
    /// Each variant differs from those before it in D detail groups
    #[arg(long, value_name = "D", default_value_t = 0, hide_default_value = true)]
    pub distance: usize,
    /// Draw N random valid variants, always the same ones
    #[arg(long, value_name = "N", value_parser = count, requires = "brief", conflicts_with = "variants")]
    pub random: Option<usize>,
    /// Draw saved variants (see `croquis list variants`), or all if none is named
    #[arg(long, value_name = "ID", num_args = 0.., value_delimiter = ',', group = "subject")]
    pub saved: Option<Vec<String>>,
    /// Draw each component of an assortment on a plain garment
    #[arg(long, value_name = "ASSORTMENT", group = "subject")]
    pub components: Option<String>,
    /// With --components, only these groups
    #[arg(
        long,
        value_name = "ID",
        value_delimiter = ',',
        requires = "components"
    )]
    pub group: Vec<String>,
    /// Draw where each measure is taken
    #[arg(long, group = "subject")]
    pub measures: bool,
    #[command(flatten)]
    pub look: Look,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub terms: Terms,
}

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Look")]
pub struct Look {
    /// The artistic sketch: in colour, on a fashion figure
    #[arg(long)]
    pub figure: bool,
    /// The flats; with --figure, beside it [default]
    #[arg(long)]
    pub flats: bool,
    /// One flat from the front, with an outfit's garments layered
    #[arg(long, conflicts_with_all = ["flats", "callouts"])]
    pub front: bool,
    /// Flats with numbered callouts, and a key to them
    #[arg(long)]
    pub callouts: bool,
    /// Colour a zone (body, contrast, trim, buttons) by a colour's id or #hex (repeatable)
    #[arg(long, alias = "color", value_name = "[GARMENT.]ZONE=COLOUR")]
    pub colour: Vec<String>,
    /// Colour a brief's variants by their best colourway, or their Nth
    #[arg(long, alias = "colorway", value_name = "N", value_parser = count, num_args = 0..=1, default_missing_value = "1", requires = "brief")]
    pub colourway: Option<usize>,
    /// How many sketches stand in a row
    #[arg(long, value_name = "N", value_parser = positive)]
    pub columns: Option<usize>,
    /// The width of a PNG [default: from 1200 to 4000, by the size of the sheet]
    #[arg(long, value_name = "PIXELS", value_parser = clap::value_parser!(u32).range(16..=10_000))]
    pub width: Option<u32>,
}

fn count(text: &str) -> Result<usize, String> {
    Some(positive(text)?)
        .filter(|&n| n <= MOST)
        .ok_or(format!("a sheet holds at most {MOST}"))
}

type Cells = Vec<(String, Sketch)>;

pub fn run(args: &Args, context: &Context) -> Outcome {
    args.output.as_deref().map(is_png).transpose()?;
    let stop = args.search.start();
    let catalog = context.catalog()?;
    let body = args.terms.body.as_deref().map(|id| {
        catalog
            .bodies
            .get(id)
            .map(Arc::as_ref)
            .ok_or_else(|| catalog.unknown(Kind::Body, id))
    });
    let artist = Artist {
        catalog: &catalog,
        look: &args.look,
        body: body.transpose()?,
    };
    let started = Instant::now();
    let cells = if let Some(id) = &args.brief {
        let task = task(args, &catalog, id)?;
        let variants: Vec<Variant> = match args.random {
            Some(count) => (0..count as u64)
                .map_while(|n| sketch::random_variant(&task, n, &stop))
                .collect(),
            None => Vec::new(),
        };
        if variants.is_empty() {
            let request = args
                .search
                .request(args.variants.unwrap_or(1), args.distance);
            let answer = search(&task, &request, &stop)?;
            if answer.variants.is_empty() {
                return no_variant(&task, answer.status, answer.bound, context, &stop);
            }
            if answer.status != Status::Optimal {
                note("the search stopped early, so a better variant may exist");
            }
            artist.variants(&task, &answer.variants, false)?
        } else {
            artist.variants(&task, &variants, true)?
        }
    } else if let Some(assortment) = &args.components {
        artist.components(assortment, &args.group)?
    } else if let Some(ids) = &args.saved {
        artist.saved(ids)?
    } else {
        artist.measures()?
    };
    let count = cells.len();
    let sheet = sheet(&catalog, cells, args.look.columns);
    if let Some(path) = &args.output {
        write(&sheet, path, args.look.width)?;
    }
    let lines = args.output.is_none().then(|| line_drawing(&sheet));
    tracing::info!(count, elapsed = ?started.elapsed(), "drew");
    if context.json {
        let estimated: Vec<_> = sheet.estimated().collect();
        let file = args.output.as_ref().map(|path| path.to_string_lossy());
        print_json(
            &json!({ "file": file, "sketches": count, "estimated": estimated, "text": lines }),
        )?;
    } else if let Some(path) = &args.output {
        print(&format!("Wrote {}", path.display()))?;
    } else {
        print(&lines.unwrap_or_default())?;
    }
    Ok(Exit::Done)
}

/// Writes captioned sketches side by side to an SVG or PNG file.
pub fn write_sheet(
    catalog: &Catalog,
    cells: Cells,
    columns: Option<usize>,
    path: &Path,
) -> Result<(), Failure> {
    write(&sheet(catalog, cells, columns), path, None)
}

fn write(sheet: &Sketch, path: &Path, width: Option<u32>) -> Result<(), Failure> {
    let width = width.unwrap_or(((sheet.size().0 * 8.0) as u32).clamp(1200, 4000));
    let bytes = if is_png(path)? {
        sheet.png(width, u32::MAX)?
    } else {
        sheet.svg().into_bytes()
    };
    Ok(write_file(path, &bytes)?)
}

/// A usage error unless the file is a PNG or an SVG.
pub fn is_png(path: &Path) -> Result<bool, Failure> {
    match path
        .extension()
        .map(|ending| ending.to_string_lossy().to_lowercase())
        .as_deref()
    {
        Some("png") => Ok(true),
        Some("svg") => Ok(false),
        _ => Err(Failure::Usage(format!(
            "{} must end in .svg or .png",
            path.display()
        ))),
    }
}

/// For random variants, an assortment stands for a brief that asks nothing more.
fn task(args: &Args, catalog: &Arc<Catalog>, id: &str) -> Result<Task, Failure> {
    let is_assortment =
        catalog.contains(Kind::Assortment, id) && !catalog.contains(Kind::Brief, id);
    if args.random.is_none() || !is_assortment {
        return args.terms.task(catalog, id);
    }
    let mut wider = Catalog::clone(catalog);
    wider.insert(
        id.into(),
        Brief {
            garments: vec![id.into()],
            ..Brief::default()
        },
    );
    args.terms.task(&Arc::new(wider), id)
}

/// Lays the cells out about half as wide again as high, and marks estimates as such.
fn sheet(catalog: &Catalog, cells: Cells, columns: Option<usize>) -> Sketch {
    let (width, height) = cells
        .first()
        .map_or((1.0, 1.0), |(_, sketch)| sketch.size());
    let fitting = (1.5 * cells.len() as f64 * height / width)
        .sqrt()
        .ceil()
        .max(3.0) as usize;
    let even = cells.len().div_ceil(cells.len().div_ceil(fitting).max(1));
    let sheet = Sketch::sheet(cells, columns.unwrap_or(even));
    for mistake in sheet.mistakes() {
        note(&format!("a layer was left out: {mistake}"));
    }
    let estimated: Vec<_> = sheet
        .estimated()
        .map(|id| catalog.title(Kind::Measure, id))
        .collect();
    if estimated.is_empty() {
        return sheet;
    }
    let caution = format!(
        "Drawn from estimates of: {}",
        estimated.join(", ").to_lowercase()
    );
    note(&caution);
    sheet.noted(&caution)
}

fn line_drawing(sheet: &Sketch) -> String {
    let (columns, rows) = crossterm::terminal::size().unwrap_or((80, 40));
    let (columns, rows) = (columns.clamp(20, 160), rows.saturating_sub(2).max(22));
    sheet
        .braille(columns, rows)
        .to_string()
        .trim_matches('\n')
        .to_owned()
}

struct Artist<'a> {
    catalog: &'a Catalog,
    look: &'a Look,
    /// The body that was asked for, in place of a brief's own.
    body: Option<&'a Body>,
}

impl Artist<'_> {
    fn variants(&self, task: &Task, variants: &[Variant], random: bool) -> Result<Cells, Failure> {
        let cell = |(number, variant): (usize, &Variant)| {
            let caption = match variants.len() {
                1 => String::new(),
                _ if random => number.to_string(),
                _ => format!("Variant {number}, penalty {}", variant.penalty),
            };
            tracing::info!(number, components = ?variant.components, "drawing");
            Ok((
                caption,
                self.draw(Design::of(task, variant), self.colourway(task, variant)?)?,
            ))
        };
        (1..).zip(variants).map(cell).collect()
    }

    fn colourway(&self, task: &Task, variant: &Variant) -> Result<Colours, Mistake> {
        let Some(number) = self.look.colourway else {
            return Ok(Colours::new());
        };
        let models = std::slice::from_ref(variant);
        let zones = sketch::zones_of(task, models);
        let offers = colourways(task, models, &zones, number, &Stop::new())?.offers;
        let chosen = offers
            .get(number - 1)
            .map(|offer| offer.colourway.looks(self.catalog));
        chosen.ok_or_else(|| {
            Mistake::new(format!(
                "the variant has {}",
                counted(offers.len(), "colourway")
            ))
        })
    }

    fn saved(&self, ids: &[String]) -> Result<Cells, Failure> {
        let catalog = self.catalog;
        let cell = |id: &str| {
            let saved = catalog
                .variants
                .get(id)
                .ok_or_else(|| catalog.unknown(Kind::Variant, id))?;
            let own = saved
                .brief_in(catalog)
                .body
                .and_then(|id| catalog.bodies.get(&id));
            let design = Design::new(catalog, &saved.garments(), &saved.components)
                .body(self.body.or(own.map(Arc::as_ref)));
            let colours = saved.colourways.first().map(|first| first.looks(catalog));
            let caption = catalog.title(Kind::Variant, id).to_owned();
            Ok((caption, self.draw(design, colours.unwrap_or_default())?))
        };
        match ids {
            [] if catalog.variants.is_empty() => Err(Mistake::new("no variant is saved").into()),
            [] => catalog.variants.keys().map(|id| cell(id)).collect(),
            _ => ids.iter().map(|id| cell(id)).collect(),
        }
    }

    fn components(&self, assortment: &str, groups: &[String]) -> Result<Cells, Failure> {
        let catalog = self.catalog;
        let (garment, record) = (catalog.assortments.get_key_value(assortment))
            .ok_or_else(|| catalog.unknown(Kind::Assortment, assortment))?;
        if let Some(group) = groups
            .iter()
            .find(|id| !record.groups.contains(&id.as_str().into()))
        {
            let known = record.groups.iter().map(Id::as_str);
            return Err(Mistake::unknown(&format!("{garment} group"), group, known).into());
        }
        let is_wanted = |id: &&Id| match groups {
            [] => catalog.drawings.contains_key(*id),
            _ => groups.iter().any(|group| group == id.group()),
        };
        let mut wanted: Vec<&Id> = sketch::offered(catalog, garment)
            .filter(is_wanted)
            .collect();
        wanted.sort_by_key(|id| {
            record
                .groups
                .iter()
                .position(|group| **group == *id.group())
        });
        if wanted.is_empty() {
            return Ok(vec![(
                String::new(),
                Design::new(catalog, std::slice::from_ref(garment), &[]).flats()?,
            )]);
        }
        let cell = |id: &Id| {
            let name = ComponentName {
                garment: garment.clone(),
                component: id.clone(),
            };
            let mut design = Design::showing(catalog, &name).body(self.body);
            if self.look.figure || !self.look.colour.is_empty() {
                design = design.highlight(None);
            }
            Ok((id.to_string(), self.draw(design, Colours::new())?))
        };
        wanted.into_iter().map(cell).collect()
    }

    fn measures(&self) -> Result<Cells, Failure> {
        let cell = |id: &Id| {
            let diagram = sketch::measure_diagram(self.catalog, id, self.body).ok()?;
            Some((self.catalog.title(Kind::Measure, id).to_owned(), diagram))
        };
        let cells: Cells = self.catalog.measures.keys().filter_map(cell).collect();
        if cells.is_empty() {
            return Err(Mistake::new("nothing to draw: no measure has a diagram").into());
        }
        Ok(cells)
    }

    fn draw(&self, design: Design<'_>, mut colours: Colours) -> Result<Sketch, Failure> {
        for text in &self.look.colour {
            self.colour(text, design.garments(), &mut colours)?;
        }
        let design = design.colours(Some(&colours));
        let Look {
            figure,
            flats,
            front,
            callouts,
            ..
        } = *self.look;
        let mut parts = Vec::new();
        if figure {
            parts.push(design.figure()?);
        }
        if front {
            parts.push(design.together(View::Front)?);
        } else if callouts {
            parts.push(self.keyed(&design)?);
        } else if flats || !figure {
            parts.push(design.flats()?);
        }
        Ok(Sketch::row(parts).ok_or_else(|| Mistake::new("nothing to draw"))?)
    }

    /// Each garment with its callouts, over their key.
    fn keyed(&self, design: &Design<'_>) -> Result<Sketch, NothingToDraw> {
        let cell = |garment: &Id| {
            let anchors = design.anchors(garment);
            let number = |id: &Id| {
                anchors
                    .iter()
                    .position(|a| a.component == *id)
                    .map(|n| n + 1)
            };
            let entry = |(n, anchor): (usize, &sketch::Anchor)| {
                format!(
                    "{n} {}",
                    self.catalog.title(Kind::Component, &anchor.component)
                )
                .replace(' ', "\u{a0}")
            };
            let key: Vec<_> = (1..).zip(&anchors).map(entry).collect();
            Some((key.join(",  "), design.numbered(garment, number).ok()?))
        };
        let cells: Cells = design.garments().iter().filter_map(cell).collect();
        if cells.is_empty() {
            design.flats()
        } else {
            Ok(Sketch::sheet(cells, 1))
        }
    }

    /// Applies one `--colour`.
    fn colour(&self, text: &str, garments: &[Id], colours: &mut Colours) -> Result<(), Mistake> {
        let (place, colour) = text.split_once('=').unwrap_or((Zone::Body.word(), text));
        let (garment, zone) = place
            .split_once('.')
            .map_or((None, place), |(g, z)| (Some(g), z));
        if zone.parse::<Zone>().is_err() {
            return Err(Mistake::unknown(
                "zone",
                zone,
                Zone::ALL.iter().map(|zone| zone.word()),
            ));
        }
        if let Some(id) = garment.filter(|id| !self.catalog.contains(Kind::Assortment, id)) {
            return Err(self.catalog.unknown(Kind::Assortment, id));
        }
        let rgb: Rgb = match self.catalog.colours.get(colour) {
            Some(named) => named.rgb(),
            None if colour.starts_with('#') => colour.parse().map_err(Mistake::new)?,
            None => return Err(self.catalog.unknown(Kind::Colour, colour)),
        };
        for id in garments
            .iter()
            .filter(|id| garment.is_none_or(|named| named == id.as_str()))
        {
            colours
                .entry(id.clone())
                .or_default()
                .insert(zone.into(), rgb);
        }
        Ok(())
    }
}
