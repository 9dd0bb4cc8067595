//! Reads and completes the paths that a user types.

use std::path::{MAIN_SEPARATOR, PathBuf, is_separator};

use crate::tui::ui::text_box::TextBox;

const MAX_CANDIDATES_SHOWN: usize = 30;

/// The path that a user typed, with `~` filled in.
///
/// Quotes around it are removed, since a terminal adds them to a file that is dropped on it.
pub fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['\'', '"']);
    match (text.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(text),
    }
}

/// Completes the path in `text_box` as a shell does, as far as all the names that fit agree.
///
/// If more than one name fits, they are returned to be shown.
pub fn complete_path(text_box: &mut TextBox) -> Vec<String> {
    let text = text_box.text();
    let name_start = text.rfind(is_separator).map_or(0, |at| at + 1);
    let name_range = name_start..text.len();
    let (folder, prefix) = text.split_at(name_start);

    // In a sorted list, what the first and last names share is shared by all.
    let mut names = names_in(folder, prefix);
    names.sort();
    if let (Some(first), Some(last)) = (names.first(), names.last()) {
        text_box.replace(name_range, &common_prefix(first, last));
    }

    if names.len() == 1 {
        return Vec::new();
    }
    names.truncate(MAX_CANDIDATES_SHOWN);
    names
}

/// The names in `folder` that start with `prefix`. The name of a folder ends in a separator.
fn names_in(folder: &str, prefix: &str) -> Vec<String> {
    let folder = if folder.is_empty() { "." } else { folder };
    let Ok(files) = std::fs::read_dir(typed_path(folder)) else {
        return Vec::new();
    };

    let mut names = Vec::new();
    for file in files.flatten() {
        let Ok(mut name) = file.file_name().into_string() else {
            continue;
        };

        // A hidden file is offered only once its dot has been typed.
        let is_hidden = name.starts_with('.') && prefix.is_empty();
        if is_hidden || !name.starts_with(prefix) {
            continue;
        }

        if file.path().is_dir() {
            name.push(MAIN_SEPARATOR);
        }
        names.push(name);
    }
    names
}

fn common_prefix(first: &str, second: &str) -> String {
    let pairs = first.chars().zip(second.chars());
    pairs.take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
}
