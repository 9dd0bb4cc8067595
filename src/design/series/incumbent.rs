//! The best series so far, and the bound.

use super::Progress;
use super::family::Series;
use super::plan::Plan;
use crate::catalog::Amount;
use crate::solve::Gap;

pub struct Standing<'a> {
    plan: &'a Plan<'a>,
    on_progress: &'a mut dyn FnMut(Progress),
    pub best: Option<Series>,
    /// No series has a lower total penalty, in millionths.
    pub bound: i64,
}

impl<'a> Standing<'a> {
    pub fn new(plan: &'a Plan<'a>, on_progress: &'a mut dyn FnMut(Progress)) -> Standing<'a> {
        Standing {
            plan,
            on_progress,
            best: None,
            bound: 0,
        }
    }

    /// The greatest total that is still worth finding. It never rises.
    pub fn cutoff(&self) -> Option<i64> {
        let best = self.best.as_ref()?.penalty.millionths();
        let allowed = match self.plan.deviation.gap(1) {
            Gap::None => 0,
            Gap::Absolute(weight) => i128::from(weight),
            Gap::Millionths(share) => i128::from(best) * i128::from(share) / 1_000_000,
        };
        let enough = best - i64::try_from(allowed).unwrap_or(best).min(best);
        Some(self.plan.rounded_up(enough) - self.plan.grain)
    }

    /// The same for the models that are not kept.
    pub fn allowance(&self) -> Option<i64> {
        self.cutoff()
            .map(|cutoff| cutoff - self.plan.kept_penalty())
    }

    pub fn raise(&mut self, bound: i64) {
        if bound > self.bound {
            self.bound = bound;
            tracing::debug!(bound = %Amount::from_millionths(bound), "raised the series' bound");
            (self.on_progress)(Progress::Bound(Amount::from_millionths(bound)));
        }
    }

    /// Keeps `series` if it is better than the best, and says whether it is.
    pub fn offer(&mut self, series: Option<Series>) -> bool {
        let is_better = |new: &Series| self.best.as_ref().is_none_or(|b| new.penalty < b.penalty);
        let Some(series) = series.filter(is_better) else {
            return false;
        };
        tracing::debug!(penalty = %series.penalty, "found a better series");
        (self.on_progress)(Progress::Improved(Box::new(series.clone())));
        self.best = Some(series);
        true
    }
}
