//! `croquis` without a command.

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::Mutex;

use crate::cli::ending::{Exit, Failure, Outcome};
use crate::cli::flags::Context;
use crate::store::Store;
use crate::tui;

/// A longer log is started afresh.
const MAX_LOG_BYTES: u64 = 1 << 20;

pub fn run(context: &Context) -> Outcome {
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        let message =
            "the workspace needs a terminal; `croquis --help` lists the commands for scripts";
        return Err(Failure::Error(message.to_owned()));
    }

    let store = match context.kb {
        Some(_) => Store::in_memory(context.catalog()?),
        None => context.store()?,
    };
    let catalog = store.load()?;
    start_log(&store, context);

    tracing::info!(version = env!("CARGO_PKG_VERSION"), "opening the workspace");
    tui::run(store, catalog).map_err(|error| Failure::Error(error.to_string()))?;
    Ok(Exit::Done)
}

/// The workspace has the terminal, so its log goes to a file in the store.
fn start_log(store: &Store, context: &Context) {
    // A store that cannot be written can still be looked at, without a log.
    let Some(file) = store.log_path().and_then(|path| open_log(&path).ok()) else {
        return;
    };
    // It fails only when a program that calls this one has set up its own logging.
    let _ = tracing_subscriber::fmt()
        .with_writer(Mutex::new(file))
        .with_max_level(context.log_level())
        .log_internal_errors(false)
        .try_init();
}

fn open_log(path: &Path) -> io::Result<File> {
    let file = File::options().create(true).append(true).open(path)?;
    if file.metadata()?.len() > MAX_LOG_BYTES {
        File::create(path)?;
    }
    Ok(file)
}
