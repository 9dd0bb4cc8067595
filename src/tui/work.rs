//! Slow work, off the thread that reads keys. The newest request wins.
//!
//! A screen does not start and stop jobs. After every event it says what it wants, as a key that
//! stands for the job's inputs. While the key stays the same nothing happens. When it changes the
//! old job is cancelled and its channel dropped, so a late answer has nowhere to arrive.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::time::Duration;

use crate::solve::Stop;

/// As deep as the main thread's, since formulas and scripts are walked recursively.
const STACK_BYTES: usize = 8 << 20;

/// On few cores, jobs that started at once would hold up the frame that answers the key.
const HEAD_START: Duration = Duration::from_millis(if cfg!(test) { 0 } else { 2 });

enum News<T> {
    Partial(T),
    Done(Result<T, String>),
}

/// What a running job can see and do.
pub struct Job<T> {
    pub stop: Stop,
    news: Sender<News<T>>,
}

impl<T> Job<T> {
    /// Shows `value` until there is a better one.
    pub fn show(&self, value: T) {
        // Nobody listens to a job that has been replaced.
        let _ = self.news.send(News::Partial(value));
    }
}

/// What the jobs did since the event loop last asked.
#[derive(Debug, Default)]
pub struct Pulse {
    pub has_news: Cell<bool>,
    pub is_busy: Cell<bool>,
}

/// The answer to the latest of a stream of requests.
pub struct Work<K, T> {
    key: Option<K>,
    running: Option<(Stop, Receiver<News<T>>)>,
    value: Option<T>,
    /// Whether `value` answers `key`, and not an earlier request.
    is_current: bool,
    failure: Option<String>,
}

impl<K, T> Default for Work<K, T> {
    fn default() -> Self {
        Work {
            key: None,
            running: None,
            value: None,
            is_current: false,
            failure: None,
        }
    }
}

impl<K: PartialEq, T: Send + 'static> Work<K, T> {
    /// Starts the job that `make` gives unless `key` is already asked for, and takes any news.
    /// Returns whether the value changed.
    pub fn want<F>(&mut self, key: K, pulse: &Pulse, make: impl FnOnce() -> F) -> bool
    where
        F: FnOnce(&Job<T>) -> Result<T, String> + Send + 'static,
    {
        if !self.is_for(&key) {
            self.halt();
            (self.key, self.is_current, self.failure) = (Some(key), false, None);
            self.start(make());
        }
        self.poll(pulse)
    }

    pub fn is_for(&self, key: &K) -> bool {
        self.key.as_ref() == Some(key)
    }

    fn start(&mut self, run: impl FnOnce(&Job<T>) -> Result<T, String> + Send + 'static) {
        let (news, receiver) = channel();
        let job = Job {
            stop: Stop::new(),
            news,
        };
        self.running = Some((job.stop.clone(), receiver));
        let spawned = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || {
                std::thread::sleep(HEAD_START);
                let result = catch_unwind(AssertUnwindSafe(|| run(&job))).unwrap_or_else(|panic| {
                    let text = panic.downcast_ref::<String>().map(String::as_str);
                    let cause = text
                        .or(panic.downcast_ref::<&str>().copied())
                        .unwrap_or("a panic");
                    Err(format!("internal error: {cause}"))
                });
                let _ = job.news.send(News::Done(result));
            });
        if let Err(error) = spawned {
            (self.running, self.failure) = (None, Some(format!("cannot start a thread: {error}")));
        }
    }

    /// Takes any news, and returns whether the value changed.
    pub fn poll(&mut self, pulse: &Pulse) -> bool {
        let mut has_changed = false;
        while let Some((_, news)) = &self.running {
            let (result, is_last) = match news.try_recv() {
                Ok(News::Partial(value)) => (Ok(value), false),
                Ok(News::Done(result)) => (result, true),
                Err(TryRecvError::Disconnected) => (Err("the work was cut short".to_owned()), true),
                Err(TryRecvError::Empty) => {
                    pulse.is_busy.set(true);
                    break;
                }
            };
            (self.value, self.failure) = (None, None);
            match result {
                Ok(value) => self.value = Some(value),
                Err(failure) => self.failure = Some(failure),
            }
            (self.is_current, has_changed) = (true, true);
            pulse.has_news.set(true);
            if is_last {
                self.running = None;
            }
        }
        has_changed
    }
}

impl<K, T> Work<K, T> {
    /// The answer so far to the latest request.
    pub fn value(&self) -> Option<&T> {
        self.value.as_ref().filter(|_| self.is_current)
    }

    /// As [`Work::value`], or else the answer to an earlier request, to keep the screen steady.
    pub fn latest(&self) -> Option<&T> {
        self.value.as_ref()
    }

    /// The answer itself, once the job has ended.
    pub fn finish(&mut self) -> Option<Result<T, String>> {
        let ended = self.running.is_none();
        self.value
            .take_if(|_| ended)
            .map(Ok)
            .or_else(|| self.failure.take().map(Err))
    }

    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Asks the job to finish with what it has, and returns whether that was news to it.
    pub fn halt(&self) -> bool {
        let running = self
            .running
            .as_ref()
            .filter(|(stop, _)| !stop.is_cancelled());
        running.inspect(|(stop, _)| stop.cancel()).is_some()
    }

    /// Ends the job and waits for it. Gives its failure, and drops any other answer.
    pub fn wait(&mut self) -> Result<(), String> {
        self.halt();
        match self
            .running
            .take()
            .and_then(|(_, news)| news.into_iter().last())
        {
            Some(News::Done(Err(failure))) => Err(failure),
            _ => Ok(()),
        }
    }

    /// Drops a job that nobody is looking at. It starts afresh when it is next wanted.
    pub fn rest(&mut self) {
        if self.is_running() {
            self.forget();
        }
    }

    /// Has the job run again when it is next wanted.
    pub fn forget(&mut self) {
        self.halt();
        (self.running, self.key, self.is_current) = (None, None, false);
    }
}

impl<K, T> Drop for Work<K, T> {
    fn drop(&mut self) {
        self.halt();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn finish(work: &mut Work<u8, u8>) {
        while work.is_running() {
            work.poll(&Pulse::default());
            std::thread::yield_now();
        }
    }

    #[test]
    fn a_newer_request_cancels_the_older_and_hides_its_answer() {
        let (mut work, pulse) = (Work::default(), Pulse::default());
        let (cancelled, seen) = channel();
        work.want(1, &pulse, || {
            move |job: &Job<u8>| {
                while !job.stop.is_due() {
                    std::thread::yield_now();
                }
                cancelled.send(()).unwrap();
                Ok(1)
            }
        });
        work.want(2, &pulse, || |_: &Job<u8>| Ok(2));
        seen.recv().unwrap();
        finish(&mut work);
        work.want(2, &pulse, || |_: &Job<u8>| Ok(3));
        assert_eq!((work.value(), work.is_running()), (Some(&2), false));
    }

    #[test]
    fn a_panic_becomes_a_message() {
        let mut work = Work::default();
        work.want(1, &Pulse::default(), || {
            |_: &Job<u8>| panic!("out of thread")
        });
        finish(&mut work);
        assert_eq!(work.failure(), Some("internal error: out of thread"));
    }
}
