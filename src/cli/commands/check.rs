//! `croquis check`.

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};

use crate::catalog::Catalog;
use crate::cli::ending::{Exit, Outcome};
use crate::cli::flags::values::seconds;
use crate::cli::flags::{Context, interruptible};
use crate::cli::show::layout::explanation_text;
use crate::cli::show::output::{print, print_json, tell};
use crate::cli::show::progress::ProgressLine;
use crate::design::guide::{CheckResult, Finding, Flaw, Severity, words};
use crate::model::Origin;
use crate::printable::counted;
use crate::studio::{catalogs, guidance};

/// Find faults in the knowledge base; exit 1 on errors, 0 on warnings
#[derive(clap::Args, Debug)]
#[command(after_help = "\
Examples:
  croquis check
  croquis check --kb my-workshop/ --json")]
pub struct Args {
    /// Stop after this long, with what has been found
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    let stop = interruptible(args.time_limit);

    // Other commands refuse a text with mistakes; here the mistakes are the result.
    let loaded = match &context.kb {
        Some(path) => {
            let reading = catalogs::read(path)?;
            tell(&reading.notes);
            reading.catalog
        }
        None => Ok(context.catalog()?),
    };
    let (catalog, result) = match loaded {
        Ok(catalog) => {
            let _line = ProgressLine::start();
            let result = guidance::check(&catalog, &stop);
            (catalog, result)
        }
        Err(mistakes) => (Arc::default(), guidance::check_result_of_mistakes(mistakes)),
    };

    if context.json {
        print_json(&result_json(&catalog, &result))?;
    } else {
        print(&result_text(&catalog, &result))?;
    }
    Ok(match result.count(Severity::Error) {
        0 if result.is_complete => Exit::Done,
        0 => Exit::OutOfTime,
        _ => Exit::Error,
    })
}

fn result_text(catalog: &Catalog, result: &CheckResult) -> String {
    let findings = result.findings.iter();
    let findings: String = findings.map(|each| finding_text(catalog, each)).collect();
    let errors = counted(result.count(Severity::Error), "error");
    let warnings = counted(result.count(Severity::Warning), "warning");

    let mut text = format!("{findings}{errors}, {warnings}");
    if !result.is_complete {
        text += " so far; the check was stopped";
    }
    text
}

fn finding_text(catalog: &Catalog, finding: &Finding) -> String {
    let text = match &finding.flaw {
        Flaw::Mistake(mistake) => format!("{mistake}\n"),
        _ => explanation_text(&words::finding(catalog, finding)),
    };
    format!("{}: {text}\n", finding.flaw.severity().word())
}

fn result_json(catalog: &Catalog, result: &CheckResult) -> Value {
    let findings = result.findings.iter();
    json!({
        "errors": result.count(Severity::Error),
        "warnings": result.count(Severity::Warning),
        "complete": result.is_complete,
        "findings": findings.map(|each| finding_json(catalog, each)).collect::<Value>(),
    })
}

fn finding_json(catalog: &Catalog, finding: &Finding) -> Value {
    let place = match &finding.flaw {
        Flaw::Mistake(mistake) => mistake.place.as_deref(),
        _ => None,
    };
    let explanation = words::finding(catalog, finding);
    json!({
        "severity": finding.flaw.severity().word(),
        "kind": finding.flaw.word(),
        "record": finding.subject.as_ref().map(ToString::to_string),
        "garments": finding.garments,
        "causes": finding.causes.iter().map(Origin::to_string).collect::<Value>(),
        "message": explanation.headline,
        "reasons": explanation.points,
        "place": place.map(|at| json!({ "file": at.file, "line": at.line, "column": at.column })),
    })
}
