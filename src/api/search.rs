//! How long and how hard to search.

use std::time::Duration;

use crate::design::{self, Deviation};
use crate::solve::{Engine, Stop};
use crate::studio::series;

/// How to search. By default a search runs until its answer is proved.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Search {
    distance: Option<usize>,
    engine: Engine,
    deviation: Deviation,
    time_limit: Option<Duration>,
    stop: Stop,
}

impl Search {
    /// The default search.
    pub fn new() -> Search {
        Search::default()
    }

    /// Any two variants or models differ in at least so many detail groups. Without this, variants
    /// need only be distinct, and a series has the distance that its brief gives.
    pub fn distance(mut self, groups: usize) -> Search {
        self.distance = Some(groups);
        self
    }

    /// Searches by this method.
    pub fn engine(mut self, engine: Engine) -> Search {
        self.engine = engine;
        self
    }

    /// Stops once the penalty is this close to the bound.
    pub fn gap(mut self, deviation: Deviation) -> Search {
        self.deviation = deviation;
        self
    }

    /// Stops after this long, with the best so far.
    pub fn time_limit(mut self, time: Duration) -> Search {
        self.time_limit = Some(time);
        self
    }

    /// Stops, with the best so far, when `stop` is cancelled from another thread.
    pub fn stopped_by(mut self, stop: &Stop) -> Search {
        self.stop = stop.clone();
        self
    }

    /// Starts the clock.
    pub(super) fn start(&self) -> Stop {
        match self.time_limit {
            Some(time) => self.stop.within(time),
            None => self.stop.clone(),
        }
    }

    pub(super) fn for_variants(&self, count: usize) -> design::Request {
        design::Request {
            variants: count,
            distance: self.distance.unwrap_or(0),
            engine: self.engine,
            deviation: self.deviation,
            ..design::Request::default()
        }
    }

    pub(super) fn for_series(&self, models: usize) -> series::Request {
        series::Request {
            models: Some(models),
            distance: self.distance,
            engine: self.engine,
            deviation: self.deviation,
            ..series::Request::default()
        }
    }
}
