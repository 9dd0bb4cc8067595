//! The workspace.
//!
//! A key becomes an [`Action`](action::Action), and [`App`] changes its state. Then each screen
//! says what slow [work](work) it wants for that state, and `frame` draws it without changing
//! it. This module is the loop about them, and the only place that reads the terminal.

mod action;
mod app;
mod desk;
mod dialog;
mod flows;
mod frame;
mod keys;
mod library;
mod preview;
mod screens;
mod terminal;
mod ui;
mod words;
mod work;

#[cfg(test)]
mod tests;

use std::io::{self, BufWriter};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event;
use crossterm::terminal::{Clear, ClearType};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use self::app::{App, Effect};
use self::terminal::Taken;
use self::ui::theme::Depth;
use crate::catalog::Catalog;
use crate::store::Store;

/// How long to wait for a key before looking for news, while work runs and while none does.
const BUSY_WAIT: Duration = Duration::from_millis(3);
const IDLE_WAIT: Duration = Duration::from_millis(200);
const SPIN: Duration = Duration::from_millis(120);
/// Keys that have piled up are taken for no longer than this between frames.
const CATCH_UP: Duration = Duration::from_millis(30);
const FRAME_BYTES: usize = 1 << 16;

type Screen = Terminal<CrosstermBackend<BufWriter<io::Stdout>>>;

/// Runs the workspace on `store`, which holds `catalog`, until the user quits.
pub fn run(store: Store, catalog: Arc<Catalog>) -> io::Result<()> {
    let mut app = App::new(store, catalog)?;
    app.depth = Depth::of_terminal();
    let ended = Taken::new().and_then(|taken| attend(&mut app, &taken));
    let closed = app.close().map_err(io::Error::other);
    ended.and(closed)
}

/// A blank screen. Unlike `Terminal::clear`, this does not wait for the terminal to say where its
/// cursor is.
fn blank() -> io::Result<Screen> {
    let mut output = BufWriter::with_capacity(FRAME_BYTES, io::stdout());
    crossterm::execute!(output, Clear(ClearType::All))?;
    Terminal::new(CrosstermBackend::new(output))
}

fn attend(app: &mut App, taken: &Taken) -> io::Result<()> {
    let draw = |screen: &mut Screen, app: &mut App| screen.draw(|f| frame::draw(app, f)).map(drop);
    let mut screen = blank()?;
    app.refresh();
    draw(&mut screen, app)?;
    app.gallery.graphics = terminal::graphics();
    let (mut is_stale, mut last_spin) = (app.gallery.graphics.is_some(), None);
    if is_stale {
        // A terminal prints the parts of the question that it does not understand.
        screen = blank()?;
    }
    loop {
        let pulse = app.refresh();
        if !pulse.is_busy.get() {
            is_stale |= std::mem::take(&mut app.is_busy);
            last_spin = None;
        } else if last_spin.get_or_insert_with(Instant::now).elapsed() >= SPIN {
            (app.is_busy, app.spins, last_spin, is_stale) = (true, app.spins + 1, None, true);
        }
        if std::mem::take(&mut is_stale) || pulse.has_news.get() {
            draw(&mut screen, app)?;
        }
        // Drawing may have asked for an image.
        let is_busy = pulse.is_busy.get() || app.gallery.is_busy();
        let mut wait = if is_busy { BUSY_WAIT } else { IDLE_WAIT };
        let mut first = None;
        while app.effect.is_none()
            && first.is_none_or(|first: Instant| first.elapsed() < CATCH_UP)
            && event::poll(std::mem::take(&mut wait))?
        {
            first.get_or_insert_with(Instant::now);
            is_stale |= app.handle(event::read()?);
        }
        match app.effect.take() {
            None => continue,
            Some(Effect::Quit) => return Ok(()),
            Some(Effect::Files(start)) => {
                start(app);
                continue;
            }
            Some(Effect::Redraw) => {}
            Some(Effect::Suspend) => {
                if let Err(error) = taken.lend(terminal::suspend)? {
                    app.warn(error.to_string());
                }
            }
            Some(Effect::Edit(draft)) => {
                let ran = taken.lend(|| draft.run_editor())?;
                draft.take_back(app, ran);
            }
        }
        app.gallery.forget();
        screen = blank()?;
    }
}
