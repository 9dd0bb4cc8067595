//! Opens the workspace as the last run left it, and greets the user.

use std::io;
use std::sync::Arc;

use super::app::{App, Tone};
use super::dialog::Form;
use crate::catalog::Catalog;
use crate::store::Store;

const WELCOME: &str = "↑↓ move · Enter opens · Space pins · Tab sets limits · ? help · q quits";
const NOT_KEPT: &str = "In this run, edits are not kept · ↑↓ move · Space pins · ? help · q quits";
const RESUMED: &str = "This form was still open when Croquis last ended; it is not saved yet";

/// A workspace on `store`, which holds `catalog`. A form that a crash interrupted is open again.
pub fn open_workspace(store: Store, catalog: Arc<Catalog>) -> io::Result<App> {
    let is_in_memory = store.folder().is_none();
    let mut app = App::new(store, catalog)?;

    let typed = app.unsaved.value();
    let form = typed.and_then(|typed| Form::from_value(&app.history.catalog, typed));
    if let Some(form) = form {
        app.open(form);
        app.say(Tone::Hint, RESUMED);
    } else if is_in_memory {
        app.say(Tone::Hint, NOT_KEPT);
    } else {
        app.say(Tone::Hint, WELCOME);
    }
    Ok(app)
}
