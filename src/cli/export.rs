//! `croquis export`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::common::{Context, Exit, Failure, Outcome, Terms, note, print, print_json};
use crate::formats::export::model::{ModelFormat, NamedModel, NamedRow};
use crate::formats::export::{SheetFormat, components_sheet, write_folder};
use crate::formats::write_file;
use crate::model::{Model, Origin, Task};
use crate::printable::counted;
use crate::solve::{Lit, Row};

/// Write the store as text, its components as a sheet, or a brief's model for another solver
#[derive(clap::Args, Debug)]
#[command(mut_group("Terms", |terms| terms.requires("brief")))]
#[command(after_help = "Examples:
  croquis export -o my-knowledge-base
  croquis export -o components.xlsx
  croquis export --brief office-outfit -o office.lp")]
pub struct Args {
    /// A folder; a sheet (.csv, .tsv, .xlsx); or with --brief a model (.lp, .mps, .gms, .opb, .wcnf)
    #[arg(short, long, value_name = "PATH")]
    output: PathBuf,
    /// Write this brief's model, which minimises the penalty
    #[arg(long, value_name = "BRIEF", value_parser = super::common::brief_id)]
    brief: Option<String>,
    #[command(flatten)]
    terms: Terms,
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    let path = args.output.as_path();
    let extension = path
        .extension()
        .filter(|_| !path.is_dir())
        .unwrap_or_default()
        .to_string_lossy();
    let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
    let (what, mut result) = match (&args.brief, ModelFormat::of_extension(&extension)) {
        (Some(brief), Some(format)) => {
            let task = args.terms.task(&context.catalog()?, brief)?;
            model(&named(brief, &task), format, path)?
        }
        (Some(_), None) => return usage("a model's file ends in .lp, .mps, .gms, .opb or .wcnf"),
        (None, Some(_)) => return usage("name the brief whose model to write, with --brief"),
        (None, None) if extension == "toml" => {
            return usage("the store is exported as a folder; leave out .toml");
        }
        (None, None) => records(SheetFormat::of_extension(&extension), path, context)?,
    };
    result["path"] = path.to_string_lossy().into();
    match context.json {
        true => print_json(&result),
        false => print(&format!("Wrote {what} to {}.", path.display())),
    }?;
    Ok(Exit::Done)
}

/// What was written, in words and as JSON.
type Written = (String, serde_json::Value);

fn records(sheet: Option<SheetFormat>, path: &Path, context: &Context) -> Result<Written, Failure> {
    let catalog = context.catalog()?;
    let (count, noun) = match sheet {
        Some(format) => {
            write_file(path, &components_sheet(&catalog, format)?)?;
            (catalog.components.len(), "component")
        }
        None => {
            write_folder(&catalog, path)?
                .iter()
                .for_each(|text| note(text));
            (catalog.all().count(), "record")
        }
    };
    Ok((counted(count, noun), json!({ "records": count })))
}

fn model(model: &NamedModel, format: ModelFormat, path: &Path) -> Result<Written, Failure> {
    write_file(path, model.write(format).as_bytes())?;
    let scale = model.scale(format);
    if scale > 1 {
        note(&format!(
            "this format takes whole weights, so its objective is {scale} times the penalty"
        ));
    }
    let (vars, rows) = (model.vars.len(), model.rows.len());
    let what = format!(
        "a model of {} and {}",
        counted(vars, "variable"),
        counted(rows, "row")
    );
    Ok((
        what,
        json!({ "variables": vars, "rows": rows, "scale": scale as u64 }),
    ))
}

/// The model of `task` in its own words. Each soft rule gets a variable that is 1 when it is broken.
fn named(brief: &str, task: &Task) -> NamedModel {
    let Model {
        mut problem,
        product,
    } = Model::new(task);
    let mut vars: Vec<_> = task
        .components
        .iter()
        .map(|slot| slot.name.to_string())
        .collect();
    vars.resize(problem.vars, String::new());
    let mut charges = Vec::new();
    let mut soft = std::collections::HashMap::new();
    for (&(weight, lit), &rule) in product.penalty.terms.iter().zip(&product.charged) {
        let rule = &task.rules[rule];
        let garments = rule
            .garments
            .iter()
            .map(|&garment| format!(".{}", task.garments[garment].id));
        let name = format!("{}{}", rule.id, garments.collect::<String>());
        let mut var = lit.var();
        if !lit.is_positive() || !vars[var.index()].is_empty() {
            var = problem.new_var();
            vars.push(String::new());
            problem.rows.push(Row::Clause(vec![!lit, var.lit()]));
        }
        vars[var.index()] = format!("broken.{name}");
        soft.insert(var.lit(), format!("soft.{name}"));
        charges.push((weight, var));
    }
    vars.iter_mut()
        .filter(|name| name.is_empty())
        .zip(1..)
        .for_each(|(name, n)| *name = format!("aux.{n}"));

    let origins: std::collections::HashMap<_, _> = product.origins.into_iter().collect();
    let row = |(number, row): (usize, Row)| {
        let last: Option<&Lit> = if let Row::Clause(lits) = &row {
            lits.last()
        } else {
            None
        };
        let origin = origins.get(&number);
        let name = origin
            .map(Origin::to_string)
            .or_else(|| soft.get(last?).cloned());
        let is_decimal = matches!(origin, Some(Origin::Limit { .. } | Origin::Floor { .. }));
        NamedRow {
            name: name.unwrap_or_else(|| "define.aux".to_owned()),
            row,
            is_decimal,
        }
    };
    let rows = problem.rows.into_iter().enumerate().map(row).collect();
    NamedModel {
        title: format!("The brief {brief}"),
        vars,
        rows,
        charges,
    }
}
