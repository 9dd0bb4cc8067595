//! A line on the terminal while a search runs.

use std::io::IsTerminal;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::studio::series::FoundSeries;
use crate::studio::variants::Variants;

/// A search that ends sooner than this shows no line.
const QUIET_TIME: Duration = Duration::from_millis(300);
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// Shows the latest message on standard error, if that is a terminal, until it is dropped.
pub struct ProgressLine {
    /// The way to the thread that draws the line, and that thread.
    drawer: Option<(Sender<String>, JoinHandle<()>)>,
}

impl ProgressLine {
    pub fn start() -> ProgressLine {
        if !std::io::stderr().is_terminal() {
            return ProgressLine::hidden();
        }
        let (sender, messages) = mpsc::channel();
        let thread = std::thread::Builder::new().spawn(move || draw(&messages));
        ProgressLine {
            drawer: thread.ok().map(|thread| (sender, thread)),
        }
    }

    /// One that shows nothing.
    pub fn hidden() -> ProgressLine {
        ProgressLine { drawer: None }
    }

    pub fn say(&self, message: String) {
        if let Some((sender, _)) = &self.drawer {
            // The line is only a courtesy: the search goes on without it.
            let _ = sender.send(message);
        }
    }

    /// A listener that shows a search for variants. The line goes when the listener does.
    pub fn for_variants() -> impl FnMut(&Variants) {
        let line = ProgressLine::start();
        move |so_far| {
            let mut message = match so_far.variants.first() {
                Some(best) => format!("penalty {}, bound {}", best.penalty, so_far.bound),
                None => format!("no variant yet, bound {}", so_far.bound),
            };
            if so_far.settled > 0 {
                message += &format!(", {} settled", so_far.settled);
            }
            line.say(message);
        }
    }

    /// A listener that shows a search for a series. The line goes when the listener does.
    pub fn for_series() -> impl FnMut(&FoundSeries) {
        let line = ProgressLine::start();
        move |so_far| {
            let wanted = so_far.request.models;
            let bound = so_far.bound;
            line.say(match (&so_far.most, &so_far.series) {
                (Some(most), _) => format!("not {wanted} models, but at least {}", most.models),
                (None, Some(best)) => format!("total penalty {}, bound {bound}", best.penalty),
                (None, None) => format!("no series yet, bound {bound}"),
            });
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        // Closing the channel has the thread clear the line, which must happen before any output.
        if let Some((sender, thread)) = self.drawer.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

fn draw(messages: &Receiver<String>) {
    let style = ProgressStyle::with_template("{spinner} {elapsed:>3}  {wide_msg}")
        .unwrap_or(ProgressStyle::default_spinner());
    let spinner = ProgressBar::new_spinner().with_style(style);
    let started = Instant::now();
    let mut message = "searching".to_owned();

    loop {
        match messages.recv_timeout(REDRAW_INTERVAL) {
            Ok(newer) => message = newer,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return spinner.finish_and_clear(),
        }
        if started.elapsed() >= QUIET_TIME {
            spinner.set_message(format!("{message}  (Ctrl-C stops with the best so far)"));
            spinner.tick();
        }
    }
}
