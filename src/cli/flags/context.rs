//! The flags of all commands: where the catalog comes from, and how to print and log.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use crate::catalog::Catalog;
use crate::cli::ending::Failure;
use crate::cli::show::output::{print, print_json, tell};
use crate::store::Store;
use crate::studio::catalogs;

#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Options for all commands")]
pub struct Context {
    /// The store's folder [default: $CROQUIS_STORE, else the platform's data folder]
    #[arg(long, global = true, value_name = "DIR")]
    pub store: Option<PathBuf>,
    /// Read this text knowledge base alone, and touch no store
    #[arg(long, global = true, value_name = "PATH")]
    pub kb: Option<PathBuf>,
    /// Print JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Log to standard error; twice for more
    #[arg(short, long, global = true, action = clap::ArgAction::Count)]
    pub verbose: u8,
}

impl Context {
    /// The catalog of `--kb`, or else of the store.
    pub fn catalog(&self) -> Result<Arc<Catalog>, Failure> {
        let catalog = match &self.kb {
            None => self.store()?.load()?,
            Some(path) => {
                let reading = catalogs::read(path)?;
                tell(&reading.notes);
                reading.catalog?
            }
        };

        // Freeing a large catalog record by record would only hold up the exit, after Ctrl-C too.
        std::mem::forget(Arc::clone(&catalog));
        Ok(catalog)
    }

    /// The store, for a command that writes to it.
    pub fn store(&self) -> Result<Store, Failure> {
        if self.kb.is_some() {
            let message = "this needs the store, and --kb touches no store";
            return Err(Failure::usage(message));
        }
        Ok(Store::locate(self.store.as_deref())?)
    }

    /// Refuses a `--save` that has no store to go to, before a search is spent on it.
    pub fn check_can_save<Name>(&self, save: Option<&Name>) -> Result<(), Failure> {
        if save.is_some() {
            self.store()?;
        }
        Ok(())
    }

    /// Prints a command's result in the form that was asked for.
    pub fn print_either(&self, text: &str, json: &serde_json::Value) -> Result<(), Failure> {
        if self.json {
            print_json(json)
        } else {
            print(text)
        }
    }

    pub fn log_level(&self) -> tracing::Level {
        if self.verbose > 1 {
            tracing::Level::DEBUG
        } else {
            tracing::Level::INFO
        }
    }

    pub fn log_to_stderr(&self) {
        if self.verbose == 0 {
            return;
        }
        // It fails only when a program that calls this one has set up its own logging.
        let _ = tracing_subscriber::fmt()
            .with_writer(io::stderr)
            .with_max_level(self.log_level())
            .log_internal_errors(false)
            .try_init();
    }
}
