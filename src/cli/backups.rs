//! `croquis backups`.

use std::time::Duration;

use serde_json::json;

use super::common::{Context, Exit, Failure, Outcome, note, print, print_json};
use super::import::{changes_json, changes_text};
use super::layout::labelled;
use crate::printable::counted;
use crate::store::{Backup, Store};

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
        None => list(&store.backups(), context),
        Some(Action::Restore { number }) => restore(&store, number, context),
    }?;
    Ok(Exit::Done)
}

fn list(backups: &[Backup], context: &Context) -> Result<(), Failure> {
    let Some(newest) = backups.first() else {
        let none = "There are no backups yet. One is made whenever the store is changed.";
        return if context.json {
            print_json(&json!([]))
        } else {
            print(none)
        };
    };
    if context.json {
        let entry = |backup: &Backup| {
            let Backup {
                number,
                occasion,
                age,
                path,
                ..
            } = backup;
            json!({ "number": number, "occasion": occasion, "age_seconds": age.as_secs(), "path": path.to_string_lossy() })
        };
        return print_json(&backups.iter().map(entry).collect());
    }
    let numbers: Vec<_> = backups
        .iter()
        .map(|backup| backup.number.to_string())
        .collect();
    let about = backups
        .iter()
        .map(|backup| format!("{}, {}", ago(backup.age), backup.occasion));
    print(&labelled(
        &numbers
            .iter()
            .map(String::as_str)
            .zip(about)
            .collect::<Vec<_>>(),
        "",
    ))?;
    let folder = newest.path.parent().unwrap_or(&newest.path).display();
    print(&format!(
        "They are in {folder}. `croquis backups restore NUMBER` brings one back."
    ))
}

fn ago(age: Duration) -> String {
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute")];
    let largest = units
        .into_iter()
        .find(|(seconds, _)| age.as_secs() >= *seconds);
    largest.map_or("just now".to_owned(), |(seconds, unit)| {
        format!("{} ago", counted((age.as_secs() / seconds) as usize, unit))
    })
}

fn restore(store: &Store, number: Option<u64>, context: &Context) -> Result<(), Failure> {
    let mut backups = store.backups().into_iter();
    let backup = backups.find(|backup| number.is_none_or(|number| backup.number == number));
    let backup = backup.ok_or_else(|| {
        Failure::Error(match number {
            Some(number) => format!("there is no backup {number}; `croquis backups` lists them"),
            None => "the store has no backups".to_owned(),
        })
    })?;
    let before = store.peek().unwrap_or_default();
    let kept = store.restore(&backup)?;
    let notes: Vec<_> = kept
        .iter()
        .map(|kept| format!("the damaged files are kept in {}", kept.display()))
        .collect();
    notes.iter().for_each(|text| note(text));
    let changes = before.changes_to(&*store.load()?);
    if context.json {
        return print_json(&changes_json(&changes, &notes, false));
    }
    print(&format!(
        "Restored backup {}, made {}.",
        backup.number, backup.occasion
    ))?;
    print(&changes_text(&changes, false))
}
