//! `croquis check`.

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};

use super::common::{Context, Exit, Outcome, interruptible, note, print, print_json, seconds};
use super::layout::explanation_text;
use super::progress::Meter;
use crate::catalog::Catalog;
use crate::design::guide::{self, Checkup, DrawingFaults, Finding, Flaw, Severity, words};
use crate::formats::text::{self, Sources};
use crate::model::Origin;
use crate::printable::counted;
use crate::sketch;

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
            let sources = Sources::at(path)?;
            sources
                .notes
                .iter()
                .for_each(|text| note(&text.to_string()));
            text::load(&sources).map(Arc::new)
        }
        None => Ok(context.catalog()?),
    };
    let (catalog, checkup) = match loaded {
        Ok(catalog) => {
            let _meter = Meter::start();
            let (mistakes, undrawn) = (sketch::mistakes(&catalog), sketch::undrawn(&catalog));
            let checkup = guide::check(&catalog, DrawingFaults { mistakes, undrawn }, &stop);
            (catalog, checkup)
        }
        Err(mistakes) => {
            let findings = mistakes.0.into_iter().map(Finding::from).collect();
            (
                Arc::default(),
                Checkup {
                    findings,
                    is_complete: true,
                },
            )
        }
    };
    let (errors, warnings) = (
        checkup.count(Severity::Error),
        checkup.count(Severity::Warning),
    );
    if context.json {
        let findings: Value = checkup
            .findings
            .iter()
            .map(|f| finding_json(&catalog, f))
            .collect();
        let complete = checkup.is_complete;
        print_json(&json!({
            "errors": errors, "warnings": warnings, "complete": complete, "findings": findings,
        }))?;
    } else {
        let findings: String = checkup
            .findings
            .iter()
            .map(|f| finding_text(&catalog, f))
            .collect();
        let rest = if checkup.is_complete {
            ""
        } else {
            " so far; the check was stopped"
        };
        print(&format!(
            "{findings}{}, {}{rest}",
            counted(errors, "error"),
            counted(warnings, "warning")
        ))?;
    }
    Ok(match (errors, checkup.is_complete) {
        (0, true) => Exit::Done,
        (0, false) => Exit::OutOfTime,
        _ => Exit::Faults,
    })
}

fn finding_text(catalog: &Catalog, finding: &Finding) -> String {
    let text = match &finding.flaw {
        Flaw::Mistake(mistake) => format!("{mistake}\n"),
        _ => explanation_text(&words::finding(catalog, finding)),
    };
    format!("{}: {text}\n", finding.flaw.severity().word())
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
