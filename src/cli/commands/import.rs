//! `croquis import`.

use std::path::PathBuf;

use encoding_rs::Encoding;

use crate::catalog::Id;
use crate::cli::ending::{Exit, Outcome};
use crate::cli::flags::Context;
use crate::cli::show::changes::{changes_json, changes_text};
use crate::cli::show::output::{print, print_json, tell};
use crate::solve::Stop;
use crate::store::Store;
use crate::studio::importing::{self, DecimalMark, LengthUnit, Mode, Options, Source};

/// Merge a file or folder into the store, all or nothing
///
/// It reads knowledge bases (.toml, .uvl); sheets of components, prices, rules, sizes or colours
/// (.csv, .tsv, .txt, .xlsx); bodies (.vit, .smis, .vst, .smms, .yaml); palettes (.gpl); and
/// pictures (.svg, .png, .jpg).
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:
  croquis import prices.xlsx --dry-run
  croquis import client.smis
  croquis import photo.jpg --component collar.shirt
  croquis import --empty my-knowledge-base --store workshop
  croquis import --bundled")]
pub struct Args {
    /// The file or folder
    #[arg(required_unless_present_any = ["bundled", "empty"])]
    path: Option<PathBuf>,
    /// Show what would be added and changed, and store nothing
    #[arg(long, short = 'n')]
    dry_run: bool,
    /// Start a new store without the bundled knowledge base
    #[arg(long)]
    empty: bool,
    /// Merge in this version's bundled knowledge base; your edits and deletions stay
    #[arg(long, conflicts_with_all = ["path", "empty"])]
    bundled: bool,
    /// The code page of text that is not Unicode, such as windows-1251
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// The decimal mark of a sheet: point or comma
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// The unit of a size chart that names none: mm, cm or in
    #[arg(long)]
    unit: Option<LengthUnit>,
    /// Add the groups that a sheet names and the catalog lacks
    #[arg(long)]
    new_groups: bool,
    /// The sizes to take from a multisize file, in cm, such as 44,46,48
    #[arg(long, alias = "size", value_name = "LIST", value_delimiter = ',', value_parser = centimetres)]
    sizes: Vec<f64>,
    /// The heights to take from a multisize file, in cm, such as 164,170
    #[arg(long, alias = "height", value_name = "LIST", value_delimiter = ',', value_parser = centimetres)]
    heights: Vec<f64>,
    /// The component that a picture shows, as group.component
    #[arg(long, value_name = "ID", conflicts_with = "variant")]
    component: Option<String>,
    /// The saved variant that a picture shows
    #[arg(long, value_name = "ID")]
    variant: Option<String>,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("expected a name such as utf-8, utf-16, windows-1251 or windows-1252")
}

fn centimetres(text: &str) -> Result<f64, &'static str> {
    match text.trim().parse() {
        Ok(centimetres) if importing::SIZE_RANGE.contains(&centimetres) => Ok(centimetres),
        _ => Err("expected centimetres, from 1 to 300"),
    }
}

impl Args {
    fn options(&self) -> Options {
        Options {
            encoding: self.encoding,
            decimal: self.decimal,
            unit: self.unit,
            new_groups: self.new_groups,
            sizes: self.sizes.clone(),
            heights: self.heights.clone(),
            component: self.component.as_deref().map(Id::from),
            variant: self.variant.as_deref().map(Id::from),
        }
    }
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    // A dry run writes nothing, so it can try a file against the knowledge base of `--kb`.
    let is_tried_on_text = context.kb.is_some() && args.dry_run && !args.bundled;
    let store = if is_tried_on_text {
        Store::in_memory(context.catalog()?)
    } else {
        context.store()?
    };

    let options = args.options();
    let source = match &args.path {
        Some(path) => Source::Path(path, &options),
        None if args.bundled => Source::Bundled,
        None => Source::Nothing,
    };
    let mode = Mode {
        is_dry_run: args.dry_run,
        starts_empty: args.empty,
    };

    // There is no best so far to give, so Ctrl-C simply ends the program; the store survives that.
    let imported = importing::into_store(&store, source, mode, &Stop::new())?;
    tell(&imported.notes);

    if context.json {
        let json = changes_json(&imported.changes, &imported.notes, args.dry_run);
        print_json(&json)?;
    } else {
        print(&changes_text(&imported.changes, args.dry_run))?;
    }
    Ok(Exit::Done)
}
