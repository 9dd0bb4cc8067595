//! The best series so far and the proved bound, with the cutoff that follows from them.

use super::answer::{Progress, Series};
use super::plan::Plan;
use crate::catalog::Amount;
use crate::solve::Gap;

/// What the search has established. It tells the caller of each improvement.
pub struct Incumbent<'a> {
    plan: &'a Plan<'a>,
    on_progress: &'a mut dyn FnMut(Progress),
    pub best: Option<Series>,
    /// No series has a lower total penalty, in millionths.
    pub bound: i64,
}

impl<'a> Incumbent<'a> {
    pub fn new(plan: &'a Plan<'a>, on_progress: &'a mut dyn FnMut(Progress)) -> Incumbent<'a> {
        Incumbent {
            plan,
            on_progress,
            best: None,
            bound: 0,
        }
    }

    /// The greatest total penalty that is still worth finding: it beats the best series by more
    /// than the allowed deviation. It is `None` until there is a series, and then never rises.
    pub fn cutoff(&self) -> Option<i64> {
        let best = self.best.as_ref()?.penalty.millionths();
        let deviation = match self.plan.deviation.gap(1) {
            Gap::None => 0,
            Gap::Absolute(weight) => i128::from(weight),
            Gap::Millionths(share) => i128::from(best) * i128::from(share) / 1_000_000,
        };
        let deviation = i64::try_from(deviation).unwrap_or(best).min(best);
        Some(self.plan.rounded_up(best - deviation) - self.plan.penalty_unit)
    }

    /// What the kept models leave of the cutoff.
    pub fn cutoff_for_new_models(&self) -> Option<i64> {
        Some(self.cutoff()? - self.plan.kept_penalty())
    }

    /// Takes `bound` as proved, if it is higher than the present one.
    pub fn raise_bound(&mut self, bound: i64) {
        if bound > self.bound {
            self.bound = bound;
            let bound = Amount::from_millionths(bound);
            tracing::debug!(%bound, "raised the series' bound");
            (self.on_progress)(Progress::Bound(bound));
        }
    }

    /// Keeps `series` if it is better than the best so far, and says whether it is.
    pub fn offer(&mut self, series: Series) -> bool {
        let best = self.best.as_ref();
        let is_better = best.is_none_or(|best| series.penalty < best.penalty);
        if is_better {
            tracing::debug!(penalty = %series.penalty, "found a better series");
            (self.on_progress)(Progress::Improved(Box::new(series.clone())));
            self.best = Some(series);
        }
        is_better
    }
}
