//! `croquis export`.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::cli::ending::{Exit, Failure, Outcome};
use crate::cli::flags::values::brief_id;
use crate::cli::flags::{Context, Terms};
use crate::cli::show::output::tell;
use crate::formats::export::SheetFormat;
use crate::formats::export::model::ModelFormat;
use crate::model::Task;
use crate::printable::counted;
use crate::studio::exporting;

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
    #[arg(long, value_name = "BRIEF", value_parser = brief_id)]
    brief: Option<String>,
    #[command(flatten)]
    terms: Terms,
}

/// What was written.
struct Written {
    /// In words, such as "12 components".
    what: String,
    json: Value,
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    let path = args.output.as_path();
    let extension = path.extension().filter(|_| !path.is_dir());
    let extension = extension.unwrap_or_default().to_string_lossy();

    let mut written = match (&args.brief, ModelFormat::of_extension(&extension)) {
        (Some(brief), Some(format)) => {
            let task = args.terms.task(&context.catalog()?, brief)?;
            write_model(&task, format, path)?
        }
        (Some(_), None) => {
            let message = "a model's file ends in .lp, .mps, .gms, .opb or .wcnf";
            return Err(Failure::usage(message));
        }
        (None, Some(_)) => {
            let message = "name the brief whose model to write, with --brief";
            return Err(Failure::usage(message));
        }
        (None, None) if extension == "toml" => {
            let message = "the store is exported as a folder; leave out .toml";
            return Err(Failure::usage(message));
        }
        (None, None) => write_records(context, SheetFormat::of_extension(&extension), path)?,
    };

    written.json["path"] = json!(path.to_string_lossy());
    let text = format!("Wrote {} to {}.", written.what, path.display());
    context.print_either(&text, &written.json)?;
    Ok(Exit::Done)
}

/// Writes the components as a `sheet`, or else all records as a folder.
fn write_records(
    context: &Context,
    sheet: Option<SheetFormat>,
    path: &Path,
) -> Result<Written, Failure> {
    let catalog = context.catalog()?;
    let (count, noun) = match sheet {
        Some(format) => {
            exporting::as_sheet(&catalog, format, path)?;
            (catalog.components.len(), "component")
        }
        None => {
            tell(&exporting::as_folder(&catalog, path)?);
            (catalog.all().count(), "record")
        }
    };
    Ok(Written {
        what: counted(count, noun),
        json: json!({ "records": count }),
    })
}

fn write_model(task: &Task, format: ModelFormat, path: &Path) -> Result<Written, Failure> {
    let model = exporting::as_model(task, format, path)?;
    tell(&model.notes);

    let variables = counted(model.variables, "variable");
    let rows = counted(model.rows, "row");
    Ok(Written {
        what: format!("a model of {variables} and {rows}"),
        json: json!({ "variables": model.variables, "rows": model.rows, "scale": model.scale }),
    })
}
