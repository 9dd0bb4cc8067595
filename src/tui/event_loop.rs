//! The loop that polls background work, draws frames and reads the terminal's events.

use std::io::{self, BufWriter};
use std::time::{Duration, Instant};

use crossterm::event;
use crossterm::terminal::{Clear, ClearType};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::{App, Effect};
use super::flows::editor;
use super::terminal::{self, TerminalGuard};
use super::{dispatch, frame};

/// How long to wait for an event before polling background work, while some is running.
const BUSY_POLL_INTERVAL: Duration = Duration::from_millis(3);
/// The same while no work is running.
const IDLE_POLL_INTERVAL: Duration = Duration::from_millis(200);
/// How often the spinner turns. Work that ends sooner never shows it.
const SPINNER_INTERVAL: Duration = Duration::from_millis(120);
/// Events that have piled up are handled for at most this long before the next frame is drawn.
const MAX_INPUT_TIME_PER_FRAME: Duration = Duration::from_millis(30);
const OUTPUT_BUFFER_BYTES: usize = 1 << 16;

type Output = Terminal<CrosstermBackend<BufWriter<io::Stdout>>>;

/// Takes over the terminal and runs `app` in it until the user quits.
pub fn run(app: &mut App) -> io::Result<()> {
    let guard = TerminalGuard::new()?;
    let mut output = cleared_output()?;

    // Asking the terminal about its graphics takes time, so the first frame does not wait for it.
    app.refresh();
    draw(&mut output, app)?;
    app.sketch_cache.graphics = terminal::detect_graphics();

    // A terminal prints the parts of that query that it does not understand.
    let mut needs_redraw = false;
    if app.sketch_cache.graphics.is_some() {
        output = cleared_output()?;
        needs_redraw = true;
    }

    let mut spinner = SpinnerTimer::default();
    loop {
        let poll_status = app.refresh();
        needs_redraw |= spinner.update(app, poll_status.is_busy.get());
        if needs_redraw || poll_status.has_results.get() {
            draw(&mut output, app)?;
        }

        // Drawing may have started to render a sketch.
        let timeout = if poll_status.is_busy.get() || app.sketch_cache.is_busy() {
            BUSY_POLL_INTERVAL
        } else {
            IDLE_POLL_INTERVAL
        };
        needs_redraw = handle_events(app, timeout)?;

        match app.effect.take() {
            None => {}
            Some(Effect::Quit) => return Ok(()),
            Some(Effect::Files(start)) => start(app),
            Some(Effect::Redraw) => reset_screen(&mut output, app)?,
            Some(Effect::Suspend) => {
                if let Err(error) = guard.while_restored(terminal::suspend)? {
                    app.warn(error.to_string());
                }
                reset_screen(&mut output, app)?;
            }
            Some(Effect::Edit(draft)) => {
                let editor_result = guard.while_restored(|| draft.run_editor())?;
                editor::read_back(app, draft, editor_result);
                reset_screen(&mut output, app)?;
            }
        }
    }
}

/// Waits up to `timeout` for an event, and handles it and those queued behind it. It stops at one
/// that asks for an [`Effect`]. Returns whether the screen may have changed.
fn handle_events(app: &mut App, timeout: Duration) -> io::Result<bool> {
    if app.effect.is_some() || !event::poll(timeout)? {
        return Ok(false);
    }

    let started = Instant::now();
    let mut has_changed = false;
    loop {
        has_changed |= dispatch::handle_event(app, event::read()?);

        let must_stop = app.effect.is_some() || started.elapsed() >= MAX_INPUT_TIME_PER_FRAME;
        if must_stop || !event::poll(Duration::ZERO)? {
            return Ok(has_changed);
        }
    }
}

fn draw(output: &mut Output, app: &mut App) -> io::Result<()> {
    output.draw(|frame| frame::draw(app, frame))?;
    Ok(())
}

/// Starts again from a blank screen, since another program may have written on it.
fn reset_screen(output: &mut Output, app: &mut App) -> io::Result<()> {
    app.sketch_cache.clear();
    *output = cleared_output()?;
    Ok(())
}

/// Clears the screen. `Terminal::clear` would wait for the terminal to say where its cursor is.
fn cleared_output() -> io::Result<Output> {
    let mut stdout = BufWriter::with_capacity(OUTPUT_BUFFER_BYTES, io::stdout());
    crossterm::execute!(stdout, Clear(ClearType::All))?;
    Terminal::new(CrosstermBackend::new(stdout))
}

/// Turns the spinner at a steady pace while work is running.
#[derive(Default)]
struct SpinnerTimer {
    /// When the wait for the next turn began.
    waiting_since: Option<Instant>,
}

impl SpinnerTimer {
    /// Shows, turns or hides the spinner, and returns whether that changed the screen.
    fn update(&mut self, app: &mut App, is_work_running: bool) -> bool {
        if !is_work_running {
            let was_shown = app.is_busy;
            app.is_busy = false;
            self.waiting_since = None;
            return was_shown;
        }

        let waiting_since = self.waiting_since.get_or_insert_with(Instant::now);
        if waiting_since.elapsed() < SPINNER_INTERVAL {
            return false;
        }

        self.waiting_since = None;
        app.is_busy = true;
        app.spins += 1;
        true
    }
}
