//! `croquis import`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::Encoding;
use serde_json::json;

use super::common::{Context, Exit, Failure, Outcome, note, print, print_json};
use crate::catalog::{Catalog, Change, Id, Key};
use crate::formats::import::{self, DecimalMark, LengthUnit, Options};
use crate::formats::summary;
use crate::formats::text::{self, Sources};
use crate::store::Store;

/// The changes that a real import lists one by one.
const LISTED: usize = 20;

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
    let known = Encoding::for_label_no_replacement(name.as_bytes());
    known.ok_or("expected a name such as utf-8, utf-16, windows-1251 or windows-1252")
}

fn centimetres(text: &str) -> Result<f64, &'static str> {
    let cm = text
        .trim()
        .parse()
        .ok()
        .filter(|cm| (1.0..=300.0).contains(cm));
    cm.ok_or("expected centimetres, from 1 to 300")
}

/// The catalog before and after, and what the user should know.
type Done = (Arc<Catalog>, Arc<Catalog>, Vec<String>);

pub fn run(args: &Args, context: &Context) -> Outcome {
    let store = match context.kb.is_some() && args.dry_run && !args.bundled {
        true => Store::in_memory(context.catalog()?),
        false => context.store()?,
    };
    let is_new = store.is_new();
    let store = if args.empty {
        store.starting_empty()
    } else {
        store
    };
    let (before, after, mut notes) = match &args.path {
        Some(path) => file(args, path, &store)?,
        None if args.bundled => bundled(args, &store)?,
        None => {
            let catalog = if args.dry_run {
                store.peek()
            } else {
                store.load()
            }?;
            (Arc::clone(&catalog), catalog, Vec::new())
        }
    };
    if args.empty && !is_new && before.all().next().is_some() {
        notes.push("the store is not new, so --empty removed nothing from it".to_owned());
    }
    notes.iter().for_each(|text| note(text));
    let changes = before.changes_to(&after);
    match context.json {
        true => print_json(&changes_json(&changes, &notes, args.dry_run)),
        false => print(&changes_text(&changes, args.dry_run)),
    }?;
    Ok(Exit::Done)
}

fn file(args: &Args, path: &Path, store: &Store) -> Result<Done, Failure> {
    let options = Options {
        encoding: args.encoding,
        decimal: args.decimal,
        unit: args.unit,
        new_groups: args.new_groups,
        sizes: args.sizes.clone(),
        heights: args.heights.clone(),
        component: args.component.as_deref().map(Id::from),
        variant: args.variant.as_deref().map(Id::from),
    };
    if args.dry_run {
        let before = store.peek()?;
        let imported = import::read(path, &options, &before)?;
        return Ok((
            before,
            Arc::new(imported.catalog),
            imported.notes.iter().map(ToString::to_string).collect(),
        ));
    }
    let (mut before, mut notes) = Default::default();
    let name = path
        .file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy();
    let after = store.update(&format!("importing {name}"), |catalog| {
        let imported = import::read(path, &options, catalog)?;
        (before, notes) = (
            Arc::new(catalog.clone()),
            imported.notes.iter().map(ToString::to_string).collect(),
        );
        Ok(imported.catalog)
    })?;
    Ok((before, after, notes))
}

fn bundled(args: &Args, store: &Store) -> Result<Done, Failure> {
    let (before, upgrade) = store.upgrade(&text::load(&Sources::bundled())?, args.dry_run)?;
    let kept = upgrade
        .kept
        .iter()
        .map(|key| format!("`{key}` changed in both; your side stays"));
    let held =
        |key: &Key| format!("the bundled change to `{key}` does not fit your catalog, and waits");
    let notes = kept.chain(upgrade.held_back.iter().map(held)).collect();
    Ok((before, Arc::new(upgrade.catalog), notes))
}

/// A line for each change, and then their totals.
pub fn changes_text(changes: &[Change], is_trial: bool) -> String {
    let listed = if is_trial || changes.len() <= LISTED {
        changes
    } else {
        &[]
    };
    let lines = listed.iter().map(summary::line);
    let end = is_trial.then(|| "This was a dry run: nothing was stored.".to_owned());
    lines
        .chain([summary::totals(changes, is_trial)])
        .chain(end)
        .collect::<Vec<_>>()
        .join("\n")
}

pub fn changes_json(changes: &[Change], notes: &[String], is_trial: bool) -> serde_json::Value {
    let keys = |was: bool, is: bool| -> Vec<_> {
        let fits =
            |change: &&Change| (change.before.is_some(), change.after.is_some()) == (was, is);
        changes
            .iter()
            .filter(fits)
            .map(|change| change.key.to_string())
            .collect()
    };
    json!({
        "dry_run": is_trial,
        "added": keys(false, true),
        "changed": keys(true, true),
        "removed": keys(true, false),
        "notes": notes,
    })
}
