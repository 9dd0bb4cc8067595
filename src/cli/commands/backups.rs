//! `croquis backups`.

use std::time::Duration;

use serde_json::{Value, json};

use crate::cli::ending::{Exit, Failure, Outcome};
use crate::cli::flags::Context;
use crate::cli::show::changes::{changes_json, changes_text};
use crate::cli::show::layout::labelled;
use crate::cli::show::output::tell;
use crate::printable::counted;
use crate::store::{Backup, Store};
use crate::studio::backups;

/// List the store's automatic backups, or restore one
#[derive(clap::Args, Debug)]
#[command(after_help = "Examples:\n  croquis backups\n  croquis backups restore 7")]
pub struct Args {
    #[command(subcommand)]
    action: Option<Action>,
}

#[derive(clap::Subcommand, Debug)]
enum Action {
    /// Make the store hold what a backup does; what it holds now is backed up first
    Restore {
        /// The backup's number [default: the newest]
        number: Option<u64>,
    },
}

pub fn run(args: &Args, context: &Context) -> Outcome {
    let store = context.store()?;
    match args.action {
        None => {
            let backups = store.backups();
            let json = backups.iter().map(backup_json).collect();
            context.print_either(&backups_text(&backups), &json)?;
        }
        Some(Action::Restore { number }) => restore(&store, number, context)?,
    }
    Ok(Exit::Done)
}

fn backup_json(backup: &Backup) -> Value {
    json!({
        "number": backup.number,
        "occasion": backup.occasion,
        "age_seconds": backup.age.as_secs(),
        "path": backup.path.to_string_lossy(),
    })
}

fn backups_text(backups: &[Backup]) -> String {
    let Some(newest) = backups.first() else {
        return "There are no backups yet. One is made whenever the store is changed.".to_owned();
    };

    let numbers: Vec<String> = backups.iter().map(|each| each.number.to_string()).collect();
    let about = backups
        .iter()
        .map(|backup| format!("{}, {}", ago(backup.age), backup.occasion));
    let rows: Vec<_> = numbers.iter().map(String::as_str).zip(about).collect();

    let folder = newest.path.parent().unwrap_or(&newest.path).display();
    format!(
        "{}They are in {folder}. `croquis backups restore NUMBER` brings one back.",
        labelled(&rows, "")
    )
}

/// An age in its largest whole unit: "3 hours ago".
fn ago(age: Duration) -> String {
    const SECONDS_IN: [(&str, u64); 3] = [("day", 86_400), ("hour", 3600), ("minute", 60)];
    for (unit, seconds) in SECONDS_IN {
        let count = age.as_secs() / seconds;
        if count > 0 {
            return format!("{} ago", counted(count as usize, unit));
        }
    }
    "just now".to_owned()
}

fn restore(store: &Store, number: Option<u64>, context: &Context) -> Result<(), Failure> {
    let restored = backups::restore(store, number)?;
    tell(&restored.notes);

    let text = format!(
        "Restored backup {}, made {}.\n{}",
        restored.backup.number,
        restored.backup.occasion,
        changes_text(&restored.changes, false),
    );
    let json = changes_json(&restored.changes, &restored.notes, false);
    context.print_either(&text, &json)
}
