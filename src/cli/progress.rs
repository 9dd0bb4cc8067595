//! A line on the terminal while a search runs.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::catalog::Amount;
use crate::design::Progress;

/// A search that ends sooner shows nothing.
const QUIET: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(100);

/// Shows the latest message on standard error, if that is a terminal, until it is dropped.
#[derive(Default)]
pub struct Meter {
    drawing: Option<(mpsc::Sender<String>, JoinHandle<()>)>,
    best: Option<Amount>,
    bound: Amount,
    settled: usize,
}

impl Meter {
    pub fn start() -> Meter {
        let mut meter = Meter::default();
        if std::io::stderr().is_terminal() {
            let (sender, messages) = mpsc::channel();
            let thread = std::thread::Builder::new().spawn(move || draw(&messages));
            meter.drawing = thread.ok().map(|thread| (sender, thread));
        }
        meter
    }

    pub fn say(&self, message: String) {
        if let Some((sender, _)) = &self.drawing {
            // The line is only a courtesy: the search goes on without it.
            let _ = sender.send(message);
        }
    }

    pub fn follow(&mut self, progress: Progress) {
        match progress {
            Progress::Improved(variant) => self.best = Some(variant.penalty),
            Progress::Bound(bound) => self.bound = bound,
            Progress::Settled(count) => self.settled = count,
        }
        let best = self.best.map_or("no variant yet".to_owned(), |best| {
            format!("penalty {best}")
        });
        let settled = if self.settled > 0 {
            format!(", {} settled", self.settled)
        } else {
            String::new()
        };
        self.say(format!("{best}, bound {}{settled}", self.bound));
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.drawing.take() {
            drop(sender);
            let _ = thread.join();
        }
    }
}

fn draw(messages: &mpsc::Receiver<String>) {
    let style = ProgressStyle::with_template("{spinner} {elapsed:>3}  {wide_msg}");
    let bar =
        ProgressBar::new_spinner().with_style(style.unwrap_or(ProgressStyle::default_spinner()));
    let (start, mut message) = (Instant::now(), "searching".to_owned());
    loop {
        match messages.recv_timeout(TICK) {
            Ok(newer) => message = newer,
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return bar.finish_and_clear(),
        }
        if start.elapsed() >= QUIET {
            bar.set_message(format!("{message}  (Ctrl-C stops with the best so far)"));
            bar.tick();
        }
    }
}
