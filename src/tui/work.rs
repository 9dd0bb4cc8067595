//! Runs slow work on background threads, so that keys are answered at once.
//!
//! A screen does not start and stop jobs. After every event it says what it wants, with a key that
//! identifies the job's inputs. While the key stays the same, nothing happens. When it changes,
//! the old job is cancelled and its channel is dropped, so a late result is never shown.

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::time::Duration;

use crate::solve::Stop;

/// As large as the main thread's stack, since formulas and scripts are walked recursively.
const STACK_BYTES: usize = 8 << 20;

/// A job waits this long before it starts. On few cores it would otherwise hold up the frame that
/// answers the key.
const START_DELAY: Duration = Duration::from_millis(if cfg!(test) { 0 } else { 2 });

/// What a job sends back.
enum Update<T> {
    Partial(T),
    Done(Result<T, String>),
}

/// The job's end of a [`Work`]: it tells the job when to stop, and takes its partial results.
pub struct Job<T> {
    pub stop: Stop,
    updates: Sender<Update<T>>,
}

impl<T> Job<T> {
    /// Shows `value` until there is a better one.
    pub fn show(&self, value: T) {
        self.send(Update::Partial(value));
    }

    fn send(&self, update: Update<T>) {
        // This fails only if the job has been replaced, and then nobody needs the update.
        let _ = self.updates.send(update);
    }

    /// Runs `body` and sends its result. A panic is sent as a failure.
    fn run(self, body: impl FnOnce(&Job<T>) -> Result<T, String>) {
        std::thread::sleep(START_DELAY);
        let result = match catch_unwind(AssertUnwindSafe(|| body(&self))) {
            Ok(result) => result,
            Err(payload) => Err(format!("internal error: {}", panic_message(&*payload))),
        };
        self.send(Update::Done(result));
    }
}

fn panic_message(payload: &(dyn Any + Send)) -> &str {
    if let Some(message) = payload.downcast_ref::<String>() {
        message
    } else if let Some(message) = payload.downcast_ref::<&str>() {
        message
    } else {
        "a panic"
    }
}

/// The workspace's end of a running job.
struct JobHandle<T> {
    stop: Stop,
    updates: Receiver<Update<T>>,
}

/// What the event loop learns from one round of polling all the jobs.
#[derive(Debug, Default)]
pub struct PollStatus {
    /// Whether a result has arrived, so that the screen must be drawn again.
    pub has_results: Cell<bool>,
    /// Whether any job is still running.
    pub is_busy: Cell<bool>,
}

/// A value of type `T` that is computed in the background, for the latest key of type `K`.
pub struct Work<K, T> {
    key: Option<K>,
    running: Option<JobHandle<T>>,
    value: Option<T>,
    /// Whether `value` is for `key`, and not left over from an earlier key.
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
    /// Asks for the value for `key`, polls, and returns whether the value changed.
    ///
    /// `make_job` is called only if `key` is new. So it is the place to clone the job's inputs.
    pub fn want<F>(
        &mut self,
        key: K,
        poll_status: &PollStatus,
        make_job: impl FnOnce() -> F,
    ) -> bool
    where
        F: FnOnce(&Job<T>) -> Result<T, String> + Send + 'static,
    {
        if !self.is_for(&key) {
            self.request_stop();
            self.key = Some(key);
            self.is_current = false;
            self.failure = None;
            self.start(make_job());
        }
        self.poll(poll_status)
    }

    /// Whether `key` is the latest key that was asked for.
    pub fn is_for(&self, key: &K) -> bool {
        self.key.as_ref() == Some(key)
    }

    fn start(&mut self, body: impl FnOnce(&Job<T>) -> Result<T, String> + Send + 'static) {
        let (sender, receiver) = channel();
        let job = Job {
            stop: Stop::new(),
            updates: sender,
        };
        self.running = Some(JobHandle {
            stop: job.stop.clone(),
            updates: receiver,
        });

        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        if let Err(error) = thread.spawn(move || job.run(body)) {
            self.running = None;
            self.failure = Some(format!("cannot start a thread: {error}"));
        }
    }

    /// Takes in what the job has sent, and returns whether the value changed.
    pub fn poll(&mut self, poll_status: &PollStatus) -> bool {
        let mut has_changed = false;
        while let Some(job) = &self.running {
            let update = match job.updates.try_recv() {
                Ok(update) => update,
                Err(TryRecvError::Disconnected) => {
                    Update::Done(Err("the work was cut short".to_owned()))
                }
                Err(TryRecvError::Empty) => {
                    poll_status.is_busy.set(true);
                    break;
                }
            };

            self.apply(update);
            poll_status.has_results.set(true);
            has_changed = true;
        }
        has_changed
    }

    fn apply(&mut self, update: Update<T>) {
        if matches!(update, Update::Done(_)) {
            self.running = None;
        }

        self.is_current = true;
        match update {
            Update::Partial(value) | Update::Done(Ok(value)) => {
                self.value = Some(value);
                self.failure = None;
            }
            Update::Done(Err(failure)) => {
                self.value = None;
                self.failure = Some(failure);
            }
        }
    }
}

impl<K, T> Work<K, T> {
    /// The value for the latest key. It is partial while the job is running.
    pub fn value(&self) -> Option<&T> {
        self.value.as_ref().filter(|_| self.is_current)
    }

    /// As [`Work::value`], or else the value for an earlier key, which keeps the screen steady.
    pub fn latest(&self) -> Option<&T> {
        self.value.as_ref()
    }

    /// Takes the result out, if the job has ended.
    pub fn take_result(&mut self) -> Option<Result<T, String>> {
        if !self.is_running()
            && let Some(value) = self.value.take()
        {
            return Some(Ok(value));
        }
        self.failure.take().map(Err)
    }

    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Asks the job to finish with what it has. Returns false if there is no job, or if it has
    /// been asked already.
    pub fn request_stop(&self) -> bool {
        match &self.running {
            Some(job) if !job.stop.is_cancelled() => {
                job.stop.cancel();
                true
            }
            _ => false,
        }
    }

    /// Stops the job and blocks until it has ended. Its failure is returned, and its value dropped.
    pub fn wait(&mut self) -> Result<(), String> {
        self.request_stop();
        let Some(job) = self.running.take() else {
            return Ok(());
        };

        match job.updates.into_iter().last() {
            Some(Update::Done(Err(failure))) => Err(failure),
            _ => Ok(()),
        }
    }

    /// Cancels a running job that is out of view, to start afresh when it is next wanted. A
    /// finished value is kept.
    pub fn cancel_if_running(&mut self) {
        if self.is_running() {
            self.invalidate();
        }
    }

    /// Makes the job run again when it is next wanted, even for the same key.
    pub fn invalidate(&mut self) {
        self.request_stop();
        self.running = None;
        self.key = None;
        self.is_current = false;
    }
}

impl<K, T> Drop for Work<K, T> {
    fn drop(&mut self) {
        self.request_stop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn poll_until_done(work: &mut Work<u8, u8>) {
        while work.is_running() {
            work.poll(&PollStatus::default());
            std::thread::yield_now();
        }
    }

    #[test]
    fn a_newer_request_cancels_the_older_and_hides_its_answer() {
        let mut work = Work::default();
        let poll_status = PollStatus::default();
        let (cancelled, seen) = channel();

        // The first job runs until it is cancelled.
        work.want(1, &poll_status, || {
            move |job: &Job<u8>| {
                while !job.stop.is_due() {
                    std::thread::yield_now();
                }
                cancelled.send(()).unwrap();
                Ok(1)
            }
        });
        work.want(2, &poll_status, || |_: &Job<u8>| Ok(2));
        seen.recv().unwrap();
        poll_until_done(&mut work);

        // The same key again starts nothing.
        work.want(2, &poll_status, || |_: &Job<u8>| Ok(3));
        assert_eq!(work.value(), Some(&2));
        assert!(!work.is_running());
    }

    #[test]
    fn a_panic_becomes_a_message() {
        let mut work = Work::default();
        work.want(1, &PollStatus::default(), || {
            |_: &Job<u8>| panic!("out of thread")
        });
        poll_until_done(&mut work);
        assert_eq!(work.failure(), Some("internal error: out of thread"));
    }
}
