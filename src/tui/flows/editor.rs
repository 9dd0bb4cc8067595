//! Edits a record's text in the user's own editor.
//!
//! The text goes through a temporary file. If it cannot be saved, the file is kept, and editing
//! the same record again carries on from it.

use crate::catalog::{Key, Record};
use crate::formats::text::{Sources, merge};
use crate::formats::{decode, read_file};
use crate::tui::app::{App, Effect, Tone};
use crate::tui::dialog::Page;
use crate::tui::draft::Draft;
use crate::tui::ui::prose::Prose;
use crate::tui::ui::theme::PLAIN;
use crate::tui::{advice, words};

/// Asks the event loop to open the editor on the record `key`, or on the draft that is kept for it.
pub fn edit(app: &mut App, key: &Key) -> Result<(), String> {
    let draft = match app.drafts.remove(key) {
        Some(kept) if kept.path.exists() => kept,
        _ => Draft::create(key, app.history.catalog.get(key))?,
    };
    app.effect = Some(Effect::Edit(draft));
    Ok(())
}

/// Reads the file once the editor has ended with `editor_result`, and saves any change.
pub fn read_back(app: &mut App, draft: Draft, editor_result: Result<(), String>) {
    // Another terminal may have changed the catalog while the editor was open.
    app.catch_up();
    let text = match read_file(&draft.path) {
        Ok(bytes) => Ok(decode(&bytes, None).text),
        Err(mistake) => Err(mistake.cause()),
    };

    let is_unchanged = text.as_ref().ok() == draft.original_text().as_ref();
    if is_unchanged {
        draft.discard();
        match editor_result {
            Ok(()) => app.say(Tone::Hint, "Nothing was changed"),
            Err(cause) => app.warn(cause),
        }
        return;
    }

    match editor_result.and(text) {
        Ok(text) => save(app, draft, text),
        Err(cause) => keep_for_later(app, draft, "The text was not taken", &cause),
    }
}

fn save(app: &mut App, draft: Draft, text: String) {
    let catalog = &app.history.catalog;
    let title = words::record(catalog, &draft.key);
    let stored = catalog.get(&draft.key);
    if stored != draft.original {
        ask_to_replace(app, draft, stored, &title, text);
        return;
    }

    let sources = Sources::text(&draft.key.to_string(), &text);
    let saved = match merge(catalog, &sources) {
        Ok(merged) => app.commit(format!("Changed the {title}"), merged),
        Err(mistakes) => Err(advice::error_text(mistakes)),
    };
    match saved {
        Ok(()) => draft.discard(),
        Err(mistakes) => keep_for_later(app, draft, "The text has mistakes", &mistakes),
    }
}

/// Asks whether to save `text` over `stored`, which is what the record has become meanwhile.
fn ask_to_replace(
    app: &mut App,
    mut draft: Draft,
    stored: Option<Record>,
    title: &str,
    text: String,
) {
    app.drafts.insert(draft.key.clone(), draft.clone());

    let cause = format!("The {title} has been changed since this text was made from it.");
    let page = Page::new("Replace the other change?", explain(&draft, &cause));
    let answers = ["replace", "keep the text for later"];
    app.open(page.asking(answers, move |app| {
        app.drafts.remove(&draft.key);
        draft.original = stored;
        save(app, draft, text);
    }));
}

/// Keeps the file, says why it was not saved, and offers to edit it again.
fn keep_for_later(app: &mut App, draft: Draft, title: &str, cause: &str) {
    let page = Page::new(title, explain(&draft, cause));
    let key = draft.key.clone();
    app.drafts.insert(key.clone(), draft);

    app.open(page.asking(["edit again", "later"], move |app| {
        if let Err(cause) = edit(app, &key) {
            app.warn(cause);
        }
    }));
}

/// `cause`, followed by where the text is kept.
fn explain(draft: &Draft, cause: &str) -> Prose {
    let path = draft.path.display();
    let whereabouts = format!("Your text is kept in {path}, and e takes it up again.");

    let mut prose = Prose::of(cause, PLAIN);
    prose.gap().muted(whereabouts);
    prose
}
