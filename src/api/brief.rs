//! A design task, and the questions that can be asked of it.

use std::sync::Arc;

use super::answer::Answer;
use super::error::Error;
use super::guidance::{Explanation, Options, Repair};
use super::search::Search;
use super::series::Series;
use super::tradeoff::Tradeoff;
use crate::catalog::Amount;
use crate::design::guide::words;
use crate::model::Task;
use crate::studio::briefs::{self, Changes};
use crate::studio::colourways::{self, ColourPin};
use crate::studio::{self, guidance, kernels, series, tradeoff, variants};

/// One design task. A change gives a new brief, and leaves this one and the catalog as they are.
#[derive(Clone, Debug)]
pub struct Brief {
    task: Arc<Task>,
}

/// Changes.
impl Brief {
    /// This brief, requiring the component `assortment.group.component`. The assortment may be
    /// left out when only one garment offers the component.
    pub fn pin(&self, component: &str) -> Result<Brief, Error> {
        self.changed(|changes| changes.pin.push(component.into()))
    }

    /// This brief, forbidding a component, which is named as for [`Brief::pin`].
    pub fn ban(&self, component: &str) -> Result<Brief, Error> {
        self.changed(|changes| changes.ban.push(component.into()))
    }

    /// This brief, with `most` as its limit on a resource.
    pub fn limit(&self, resource: &str, most: Amount) -> Result<Brief, Error> {
        self.changed(|changes| changes.limit.push((resource.into(), most)))
    }

    /// This brief, with `least` as its floor under an indicator.
    pub fn floor(&self, indicator: &str, least: Amount) -> Result<Brief, Error> {
        self.changed(|changes| changes.floor.push((indicator.into(), least)))
    }

    /// This brief, with another weight for a rule. A weight makes a hard rule soft.
    pub fn weight(&self, rule: &str, weight: Amount) -> Result<Brief, Error> {
        self.changed(|changes| changes.weight.push((rule.into(), weight)))
    }

    /// This brief, for the catalog's body `id`.
    pub fn body(&self, id: &str) -> Result<Brief, Error> {
        self.changed(|changes| changes.body = Some(id.into()))
    }

    /// This brief, with its shape groups filled from the catalog's kernel `id`.
    pub fn kernel(&self, id: &str) -> Result<Brief, Error> {
        self.changed(|changes| changes.kernel = Some(id.into()))
    }

    /// This brief, keeping one of its garments as it is in a saved variant.
    pub fn hold(&self, garment: &str, saved_variant: &str) -> Result<Brief, Error> {
        self.changed(|changes| changes.hold.push((garment.into(), saved_variant.into())))
    }

    /// This brief, with its colourways chosen from the catalog's palette `id`.
    pub fn palette(&self, id: &str) -> Result<Brief, Error> {
        let mut terms = self.task.brief.colourway.clone();
        terms.palette = Some(id.into());
        Brief::of(colourways::under_rules(&self.task, terms, &[]))
    }

    /// This brief, with one of the catalog's colours pinned to a zone of a garment: `body`,
    /// `contrast`, `trim` or `buttons`.
    pub fn colour(&self, garment: &str, zone: &str, colour: &str) -> Result<Brief, Error> {
        let pin = ColourPin {
            garment: Some(garment.into()),
            zone: zone.into(),
            colour: colour.into(),
        };
        let terms = self.task.brief.colourway.clone();
        Brief::of(colourways::under_rules(&self.task, terms, &[pin]))
    }

    /// This brief, changed as one of its own repairs says. It then has a variant.
    pub fn repaired(&self, repair: &Repair) -> Result<Brief, Error> {
        let task = self.task.changed(|brief| repair.inner.apply(brief));
        let task = Arc::new(task.map_err(Error::of)?);
        Ok(Brief { task })
    }

    pub(super) fn of(task: Result<Arc<Task>, studio::Error>) -> Result<Brief, Error> {
        let task = task.map_err(Error::of)?;
        Ok(Brief { task })
    }

    fn changed(&self, describe: impl FnOnce(&mut Changes)) -> Result<Brief, Error> {
        let mut changes = Changes::default();
        describe(&mut changes);
        Brief::of(briefs::changed(&self.task, &changes))
    }
}

/// Questions. That there is no variant is an answer to each of them, and not an error.
impl Brief {
    /// Its `count` best variants, or as many as there are; at least one is looked for.
    pub fn solve(&self, count: usize, search: &Search) -> Result<Answer, Error> {
        let request = search.for_variants(count);
        variants::find(&self.task, &request, &search.start(), &mut |_| {})
            .map(|found| Answer::of_variants(&found))
            .map_err(Error::of)
    }

    /// The series of `models` variants on one kernel that has the least total penalty.
    pub fn series(&self, models: usize, search: &Search) -> Result<Series, Error> {
        let request = search.for_series(models);
        series::find(&self.task, &request, &search.start(), &mut |_| {})
            .map(|found| Series::new(&found))
            .map_err(Error::of)
    }

    /// Up to `count` clearly different shapes, as the best variant on each.
    pub fn kernels(&self, count: usize, search: &Search) -> Result<Answer, Error> {
        kernels::suggest(&self.task, count, &search.start(), &mut |_| {})
            .map(|found| Answer::of_kernels(&self.task, found))
            .map_err(Error::of)
    }

    /// Up to `points` variants that no other beats on both of two `figures`. A figure is the id of
    /// a resource or an indicator, or `penalty`.
    pub fn tradeoff(
        &self,
        figures: [&str; 2],
        points: usize,
        search: &Search,
    ) -> Result<Tradeoff, Error> {
        let [across, up] = figures.map(|id| self.task.figure(id).map_err(Error::of));
        let request = tradeoff::Request {
            points,
            ..tradeoff::Request::between([across?, up?])
        };
        tradeoff::find(&self.task, request, &search.start(), &mut |_| {})
            .map(|found| Tradeoff::new(&found))
            .map_err(Error::of)
    }

    /// Which components are in every variant, in none, or open.
    pub fn options(&self, search: &Search) -> Result<Options, Error> {
        guidance::survey(&self.task, &search.start(), &mut |_| {})
            .map(|survey| Options::new(&self.task, survey))
            .map_err(Error::of)
    }

    /// What forces or excludes a component, or what choosing it would do. It is named as for
    /// [`Brief::pin`].
    pub fn why(&self, component: &str, search: &Search) -> Result<Explanation, Error> {
        let number = briefs::component_number(&self.task, component).map_err(Error::of)?;
        let why = guidance::why(&self.task, number, None, &search.start()).map_err(Error::of)?;
        Ok(Explanation::new(words::why(&self.task, number, &why)))
    }
}
