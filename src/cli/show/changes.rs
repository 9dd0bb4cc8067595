//! Changes to the store as text and as JSON.

use serde_json::{Value, json};

use crate::catalog::Change;
use crate::cli::advice::advise;
use crate::formats::summary;
use crate::studio::Note;

/// Changes that were made are listed one by one only up to this many. A dry run lists them all.
const MAX_LISTED: usize = 20;

/// A line for each change, and then their totals.
pub fn changes_text(changes: &[Change], is_dry_run: bool) -> String {
    let mut lines = Vec::new();
    if is_dry_run || changes.len() <= MAX_LISTED {
        lines.extend(changes.iter().map(summary::line));
    }
    lines.push(summary::totals(changes, is_dry_run));
    if is_dry_run {
        lines.push("This was a dry run: nothing was stored.".to_owned());
    }
    lines.join("\n")
}

pub fn changes_json(changes: &[Change], notes: &[Note], is_dry_run: bool) -> Value {
    let mut added = Vec::new();
    let mut changed = Vec::new();
    let mut removed = Vec::new();
    for change in changes {
        let list = match (&change.before, &change.after) {
            (None, _) => &mut added,
            (Some(_), Some(_)) => &mut changed,
            (Some(_), None) => &mut removed,
        };
        list.push(change.key.to_string());
    }

    json!({
        "dry_run": is_dry_run,
        "added": added,
        "changed": changed,
        "removed": removed,
        "notes": notes.iter().map(|note| note.worded(advise)).collect::<Value>(),
    })
}
