//! The workspace: the full-screen program in which a designer works.
//!
//! `dispatch` turns a key into an [`Action`](action::Action), and a screen, a flow or a dialog
//! carries that out on the [`App`](app::App). The open brief and the screen in view then say what
//! slow [work] they want for the new state, and `frame` draws the state without changing it.
//! `event_loop` repeats these steps, and is the only place that reads keys.
//!
//! A file uses only those in its own row of this table or below it.
//!
//! | files | job |
//! |---|---|
//! | `event_loop`, `dispatch`, `frame`, `startup` | read events, pass them on, draw frames |
//! | `screens` | what keys do on each screen, and how it is drawn |
//! | `flows` | tasks that take a dialog or two, such as an import |
//! | `dialog`, `preview` | lists, prompts, pages and forms; sketches of designs and records |
//! | `app` | the whole state, and the small steps that change it |
//! | `state` | what each screen remembers, and the work that it needs |
//! | `open_brief`, `history`, `store_writer` | the task with its searches; the catalog with undo |
//! | `ui`, `work`, `action`, `words`, `advice` and the rest | the toolkit |

mod action;
mod advice;
mod app;
mod dialog;
mod dialog_interface;
mod dispatch;
mod draft;
mod event_loop;
mod flows;
mod frame;
mod history;
mod keys;
mod open_brief;
mod preview;
mod screens;
mod settings;
mod startup;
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

use self::ui::theme::ColourDepth;
use crate::catalog::Catalog;
use crate::store::Store;

/// Runs the workspace on `store`, which holds `catalog`, until the user quits.
pub fn run(store: Store, catalog: Arc<Catalog>) -> io::Result<()> {
    let mut app = startup::open_workspace(store, catalog)?;
    app.depth = ColourDepth::of_terminal();

    // Changes must reach the store even if the terminal has failed.
    let ended = event_loop::run(&mut app);
    let closed = app.close().map_err(io::Error::other);
    ended.and(closed)
}
