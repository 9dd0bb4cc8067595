//! The workspace: the full-screen program in which a designer works.
//!
//! A key becomes an [`Action`](action::Action), and [`App`] changes its state. Then each screen
//! says what slow [work](work) it wants for that state, and `frame` draws the state without
//! changing it. `event_loop` repeats these steps, and is the only place that reads keys.

mod action;
mod advice;
mod app;
mod dialog;
mod event_loop;
mod flows;
mod frame;
mod history;
mod keys;
mod open_brief;
mod preview;
mod screens;
mod settings;
mod state;
mod store_writer;
mod terminal;
mod ui;
mod words;
mod work;

#[cfg(test)]
mod tests;

use std::io;
use std::sync::Arc;

use self::app::App;
use self::ui::theme::ColourDepth;
use crate::catalog::Catalog;
use crate::store::Store;

/// Runs the workspace on `store`, which holds `catalog`, until the user quits.
pub fn run(store: Store, catalog: Arc<Catalog>) -> io::Result<()> {
    let mut app = App::new(store, catalog)?;
    app.depth = ColourDepth::of_terminal();

    // Changes must reach the store even if the terminal has failed.
    let ended = event_loop::run(&mut app);
    let closed = app.close().map_err(io::Error::other);
    ended.and(closed)
}
