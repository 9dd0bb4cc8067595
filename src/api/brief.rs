//! A design task, and the ways to search it.

use std::sync::Arc;
use std::time::Duration;

use super::{Answer, Error, Series};
use crate::catalog::{self, Amount, Catalog};
use crate::design::{self, Deviation, guide, series};
use crate::model::Task;
use crate::solve::{Engine, Status, Stop};

/// One design task. A change gives a new brief, and leaves this one and the catalog as they are.
#[derive(Clone, Debug)]
pub struct Brief {
    task: Arc<Task>,
}

impl Brief {
    pub(super) fn named(catalog: &Arc<Catalog>, id: &str) -> Result<Brief, Error> {
        Ok(Brief {
            task: Arc::new(Task::named(catalog, id).map_err(Error::of)?),
        })
    }

    /// This brief, requiring the component `assortment.group.component`.
    pub fn pin(&self, component: &str) -> Result<Brief, Error> {
        let name = component.parse().map_err(Error::of)?;
        self.changed(|brief| brief.pin.push(name))
    }

    /// This brief, forbidding the component `assortment.group.component`.
    pub fn ban(&self, component: &str) -> Result<Brief, Error> {
        let name = component.parse().map_err(Error::of)?;
        self.changed(|brief| brief.ban.push(name))
    }

    /// This brief, with `most` as its limit on a resource.
    pub fn limit(&self, resource: &str, most: Amount) -> Result<Brief, Error> {
        self.changed(|brief| brief.limit.extend([(resource.into(), most)]))
    }

    /// This brief, with `least` as its floor under an indicator.
    pub fn floor(&self, indicator: &str, least: Amount) -> Result<Brief, Error> {
        self.changed(|brief| brief.floor.extend([(indicator.into(), least)]))
    }

    /// Its `count` best variants, or as many as there are; at least one is looked for.
    pub fn solve(&self, count: usize, search: &Search) -> Result<Answer, Error> {
        let stop = search.start();
        let request = design::Request {
            variants: count,
            distance: search.distance.unwrap_or(0),
            engine: search.engine,
            deviation: search.deviation,
            ..design::Request::default()
        };
        let found = design::solve(&self.task, &request, &stop, &mut |_| {}).map_err(Error::of)?;
        let diagnosis = match found.status {
            Status::Infeasible => guide::diagnose(&self.task, &stop).map_err(Error::of)?,
            _ => None,
        };
        Ok(Answer::new(
            &self.task,
            found,
            &diagnosis.unwrap_or_default().conflict,
        ))
    }

    /// The series of `models` variants on one kernel that has the least total penalty.
    pub fn series(&self, models: usize, search: &Search) -> Result<Series, Error> {
        let usual = series::Request::of(&self.task);
        let request = series::Request {
            models,
            distance: search.distance.unwrap_or(usual.distance),
            engine: search.engine,
            deviation: search.deviation,
            ..usual
        };
        let found = series::solve(&self.task, &request, &search.start(), &mut |_| {});
        Ok(Series::new(&self.task, found.map_err(Error::of)?))
    }

    fn changed(&self, change: impl FnOnce(&mut catalog::Brief)) -> Result<Brief, Error> {
        let mut brief = self.task.brief.clone();
        change(&mut brief);
        Ok(Brief {
            task: Arc::new(Task::new(&self.task.catalog, &brief).map_err(Error::of)?),
        })
    }
}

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
    pub fn distance(self, groups: usize) -> Search {
        Search {
            distance: Some(groups),
            ..self
        }
    }

    /// Searches by this method.
    pub fn engine(self, engine: Engine) -> Search {
        Search { engine, ..self }
    }

    /// Stops once the penalty is this close to the bound.
    pub fn gap(self, deviation: Deviation) -> Search {
        Search { deviation, ..self }
    }

    /// Stops after this long, with the best so far.
    pub fn time_limit(self, time: Duration) -> Search {
        Search {
            time_limit: Some(time),
            ..self
        }
    }

    /// Stops, with the best so far, when `stop` is cancelled from another thread.
    pub fn stopped_by(self, stop: &Stop) -> Search {
        Search {
            stop: stop.clone(),
            ..self
        }
    }

    fn start(&self) -> Stop {
        self.time_limit
            .map_or(self.stop.clone(), |time| self.stop.within(time))
    }
}
