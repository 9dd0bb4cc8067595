//! The series of least total penalty, with a true bound at every moment.
//!
//! One problem with a copy of the product for each model has a weak bound, since its relaxation
//! lets every copy be the best product. So the search branches on the kernel instead, and always
//! works on the branch of least bound. One branch stands for all kernels not yet seen; a *survey*
//! of their best models gives each kernel that turns up a branch of its own.
//!
//! A branch's bound comes from a *pool*: its best single models, none missing below some level. Any
//! series on the kernel is some of the pool's models, and others that cost at least that level. So
//! the cheapest choice from the pool, with empty places charged at the level, is a bound; and it is
//! the best series if it leaves no place empty. Otherwise the solver fills the places, which gives
//! a series to beat, and the next pool is larger.
//!
//! Pools cannot settle everything: great distances and tight budgets need too many models. So the
//! search goes in rounds of growing effort, each of which ends by redesigning pairs of models, and
//! then by solving the whole problem over the kernels that are still open.

use super::encode::Part;
use super::family::Series;
use super::plan::{Budget, Plan};
use super::pool::Pool;
use super::{Answer, Progress, improve};
use crate::catalog::{Amount, Mistake};
use crate::design::tradeoff;
use crate::model::Figure;
use crate::solve::{self, Event, Gap, Row, Settings, Status, Stop};

const FIRST_POOL: usize = 32;
const LARGEST_POOL: usize = 32_768;
const LARGEST_SURVEY: usize = 512;
/// What the first round may spend: pool members, clique effort, and effort on the whole problem.
const ROUND_MEMBERS: usize = 40_000;
const ROUND_CLIQUE_EFFORT: u64 = 4_000_000;
const ROUND_WHOLE_EFFORT: u64 = 1_000_000_000;
/// Starting the solver takes about as long as finding so many members.
const MEMBERS_PER_CALL: usize = 100;
/// The whole problem is not built with more pairs of models times components than this.
const LARGEST_WHOLE: usize = 2_000_000;

/// The series on one kernel, or on all those not yet seen.
struct Branch {
    /// A set of components that has the kernel.
    kernel: Option<Vec<bool>>,
    /// No model to be found has a lower penalty.
    least: i64,
    /// No series has a lower total penalty.
    bound: i64,
    /// The size of its next pool.
    size: usize,
    is_detailed: bool,
}

pub struct Search<'a> {
    plan: &'a Plan<'a>,
    stop: &'a Stop,
    on_progress: &'a mut dyn FnMut(Progress),
    open: Vec<Branch>,
    /// A set for each kernel that has or had a branch.
    seen: Vec<Vec<bool>>,
    best: Option<Series>,
    /// The total of the best series when redesigning last failed to improve it.
    polished: Option<Amount>,
    bound: i64,
    /// The total penalty of the kept models.
    kept: i64,
    /// How many times the first round's effort this round may spend.
    scale: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        plan: &'a Plan<'a>,
        stop: &'a Stop,
        on_progress: &'a mut dyn FnMut(Progress),
    ) -> Search<'a> {
        let kept = plan.kept.iter().map(|model| model.penalty.millionths()).sum();
        let all = Branch { kernel: None, least: 0, bound: kept, size: 1, is_detailed: false };
        let (open, seen) = (vec![all], Vec::new());
        let (best, polished) = (None, None);
        Search { plan, stop, on_progress, open, seen, best, polished, bound: 0, kept, scale: 1 }
    }

    pub fn run(mut self) -> Result<Answer, Mistake> {
        let plan = self.plan;
        if plan.wanted() == 0 {
            self.open.clear();
            if Series::new(plan.task, plan.kept.clone()).excess(plan.task).is_none() {
                self.offer(Series::checked(plan, plan.kept.clone())?);
            }
        } else if plan.lacks_room() {
            self.open.clear();
        }
        let mut can_go_on = true;
        while can_go_on && self.is_running() {
            can_go_on = self.work_on_branches()?;
            self.redesign()?;
            can_go_on |= self.solve_whole()?;
            self.scale = self.scale.saturating_mul(2);
        }
        self.prune();
        let bound = Amount::from_millionths(self.bound);
        let status = match &self.best {
            Some(best) if best.penalty <= bound => Status::Optimal,
            Some(_) => Status::Feasible,
            None if self.open.is_empty() => Status::Infeasible,
            None => Status::Unknown,
        };
        Ok(Answer { status, series: self.best, bound, most: None })
    }

    /// The greatest total that is still worth finding.
    fn cutoff(&self) -> Option<i64> {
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
    fn allowance(&self) -> Option<i64> {
        self.cutoff().map(|cutoff| cutoff - self.kept)
    }

    /// Closes the branches that cannot reach the cutoff, and reports the bound.
    fn prune(&mut self) {
        let (cutoff, known) = (self.cutoff(), self.bound);
        self.open.iter_mut().for_each(|branch| branch.bound = branch.bound.max(known));
        self.open.retain(|branch| cutoff.is_none_or(|cutoff| branch.bound <= cutoff));
        let closed = cutoff.map(|cutoff| cutoff + self.plan.grain);
        if let Some(least) = self.open.iter().map(|branch| branch.bound).chain(closed).min() {
            self.raise(least);
        }
    }

    fn raise(&mut self, bound: i64) {
        let bound = self.plan.rounded_up(bound.max(0));
        if bound > self.bound {
            self.bound = bound;
            tracing::debug!(bound = %Amount::from_millionths(bound), "raised the series' bound");
            (self.on_progress)(Progress::Bound(Amount::from_millionths(bound)));
        }
    }

    fn is_running(&mut self) -> bool {
        self.prune();
        !self.open.is_empty() && !self.stop.is_due()
    }

    fn offer(&mut self, series: Series) {
        if self.best.as_ref().is_none_or(|best| series.penalty < best.penalty) {
            tracing::debug!(penalty = %series.penalty, "found a better series");
            (self.on_progress)(Progress::Improved(Box::new(series.clone())));
            self.best = Some(series);
        }
    }

    /// One round of pools. False when no branch has a larger pool left to try.
    fn work_on_branches(&mut self) -> Result<bool, Mistake> {
        let mut members = ROUND_MEMBERS.saturating_mul(self.scale);
        let mut is_new = self.scale == 1;
        while members > 0 && self.is_running() {
            let workable = self.open.iter().zip(0..).filter(|(b, _)| b.size <= LARGEST_POOL);
            let next = workable.min_by_key(|(b, _)| (b.bound, b.size, b.kernel.is_none()));
            let Some((_, number)) = next else { return Ok(false) };
            let branch = self.open.remove(number);
            members = members.saturating_sub(branch.size + MEMBERS_PER_CALL);
            if branch.kernel.is_none() {
                self.survey(branch)?;
                continue;
            }
            self.deepen(branch)?;
            if std::mem::take(&mut is_new) {
                self.bound_by_budgets()?;
            }
        }
        Ok(true)
    }

    /// Gives a branch to each kernel among the best models of those not yet seen.
    fn survey(&mut self, mut rest: Branch) -> Result<(), Mistake> {
        let (plan, wanted) = (self.plan, self.plan.wanted() as i64);
        let most = self.allowance().map(|allowance| allowance.div_euclid(wanted));
        let mut part = Part::beside(plan, &plan.kept, 1);
        self.seen.iter().for_each(|kernel| part.ban_kernel(plan.task, kernel));
        part.cut_off(most);
        let Some(pool) = Pool::gather(plan, part, rest.size, false, self.stop) else {
            self.open.push(rest);
            return Ok(());
        };
        let (reached, found) = (pool.level, pool.members.len());
        let level = reached.or(most.map(|most| plan.rounded_up(most + 1)));
        for pool in pool.by_kernel(plan, level) {
            let Some(first) = pool.members.first() else { continue };
            self.seen.push(first.chosen.clone());
            let mut branch = Branch {
                kernel: Some(first.chosen.clone()),
                least: first.penalty,
                size: FIRST_POOL.max(2 * pool.members.len()),
                ..rest
            };
            let choice = pool.choose(plan, level, self.allowance(), ROUND_CLIQUE_EFFORT, self.stop);
            if let Some(bound) = choice.bound {
                branch.bound = branch.bound.max(self.kept + bound);
                if self.seen.len() == 1 {
                    self.complete(&branch, plan.kept.clone())?;
                }
                self.open.push(branch);
            }
        }
        tracing::debug!(found, kernels = self.seen.len(), open = self.open.len(), "surveyed");
        if let Some(level) = reached {
            rest.least = level;
            rest.bound = rest.bound.max(self.kept + wanted * level);
            rest.size = (rest.size * 8).clamp(2 * FIRST_POOL, LARGEST_SURVEY);
            self.open.push(rest);
        }
        Ok(())
    }

    /// Bounds one kernel by a larger pool than before, and looks for a better series on it.
    fn deepen(&mut self, mut branch: Branch) -> Result<(), Mistake> {
        let (plan, others) = (self.plan, self.plan.wanted() as i64 - 1);
        let mut part = Part::beside(plan, &plan.kept, 1);
        branch.kernel.iter().for_each(|kernel| part.fix_kernel(plan.task, kernel));
        part.cut_off(self.allowance().map(|allowance| allowance - others * branch.least));
        let Some(pool) = Pool::gather(plan, part, branch.size, branch.is_detailed, self.stop)
        else {
            self.open.push(branch);
            return Ok(());
        };
        let effort = ROUND_CLIQUE_EFFORT.saturating_mul(self.scale as u64);
        let choice = pool.choose(plan, pool.level, self.allowance(), effort, self.stop);
        tracing::debug!(size = pool.members.len(), level = pool.level, ?choice, "pooled");
        let Some(bound) = choice.bound else { return Ok(()) };
        branch.bound = branch.bound.max(self.kept + bound);
        let mut is_valid = true;
        if let Some(picks) = &choice.picks {
            is_valid = self.complete(&branch, pool.models(plan, picks)?)?;
        }
        // The members at the level itself do nothing for the bound, but may make a series.
        if pool.level.is_some()
            && self.cutoff().is_none_or(|cutoff| branch.bound <= cutoff)
            && let Some(picks) =
                pool.choose(plan, None, self.allowance(), effort / 8, self.stop).picks
        {
            self.complete(&branch, pool.models(plan, &picks)?)?;
        }
        if !is_valid && !branch.is_detailed {
            branch.is_detailed = true;
        } else if pool.level.is_some() {
            branch.size *= 4;
        } else {
            // The pool is whole, so only more effort on the choice can help.
            branch.size = branch.size.saturating_mul(2);
        }
        self.open.push(branch);
        Ok(())
    }

    /// Offers a series that starts with `models`. False when they are all of it and overspend.
    fn complete(
        &mut self,
        branch: &Branch,
        mut models: Vec<crate::model::Variant>,
    ) -> Result<bool, Mistake> {
        let plan = self.plan;
        let is_valid = models.len() < plan.models
            || Series::new(plan.task, models.clone()).excess(plan.task).is_none();
        // A start that has used up a budget or a cap would lead nowhere.
        let has_terms = !plan.budgets.is_empty() || !plan.caps.is_empty();
        if !is_valid || has_terms && !branch.is_detailed && models.len() < plan.models {
            models.clone_from(&plan.kept);
        }
        let kernel = branch.kernel.as_deref();
        if let Some(series) = improve::completed(plan, kernel, models, self.cutoff(), self.stop)? {
            self.offer(series);
        }
        Ok(is_valid)
    }

    /// Raises the bound to what each budget allows when the models need not differ.
    fn bound_by_budgets(&mut self) -> Result<(), Mistake> {
        let plan = self.plan;
        for budget in &plan.budgets {
            if !self.is_running() {
                break;
            }
            let request = tradeoff::Request {
                engine: plan.engine,
                ..tradeoff::Request::between(Figure::Penalty, budget.figure)
            };
            let front = tradeoff::front(plan.task, &request, self.stop, &mut |_| {})?;
            if front.status == Status::Optimal {
                match least_within(plan, budget, &front) {
                    Some(total) if self.cutoff().is_none_or(|most| self.kept + total <= most) => {
                        self.raise(self.kept + total);
                    }
                    _ => self.open.clear(),
                }
            }
        }
        Ok(())
    }

    fn redesign(&mut self) -> Result<(), Mistake> {
        let plan = self.plan;
        while let Some(best) = self.best.clone().filter(|b| self.polished != Some(b.penalty)) {
            self.polished = Some(best.penalty);
            for free in improve::neighbourhoods(plan).take(4 * plan.models) {
                if !self.is_running() {
                    return Ok(());
                }
                if let Some(better) = improve::redesigned(plan, &best, &free, self.stop)? {
                    self.offer(better);
                    break;
                }
            }
        }
        Ok(())
    }

    /// Works on all the models at once. False when that problem would be too large to build.
    fn solve_whole(&mut self) -> Result<bool, Mistake> {
        let (plan, wanted) = (self.plan, self.plan.wanted());
        if !self.is_running() || wanted * wanted / 2 * plan.task.components.len() > LARGEST_WHOLE {
            return Ok(false);
        }
        let part = self.whole();
        let effort = ROUND_WHOLE_EFFORT.saturating_mul(self.scale as u64);
        let settings = Settings { engine: plan.engine, ..Settings::default() };
        let (stop, mut fault) = (&self.stop.within(std::time::Duration::from_nanos(effort)), None);
        let mut offer = |found: &solve::Solution| {
            let found = part.models(plan.task, found);
            match found.and_then(|found| Series::checked(plan, [plan.kept.clone(), found].concat()))
            {
                Ok(series) => self.offer(series),
                Err(mistake) => fault = Some(mistake),
            }
        };
        let outcome = solve::solve(&part.problem, &settings, stop, &mut |event| {
            if let Event::Improved(found) = event {
                offer(found);
            }
        });
        outcome.solutions.iter().for_each(offer);
        tracing::debug!(status = outcome.status.word(), outcome.bound, "tried the whole problem");
        if matches!(outcome.status, Status::Optimal | Status::Infeasible) {
            self.open.clear();
        }
        let bound = plan.rounded_up(self.kept.saturating_add(outcome.bound.max(0)));
        self.open.iter_mut().for_each(|branch| branch.bound = branch.bound.max(bound));
        fault.map_or(Ok(true), Err)
    }

    /// The problem of all wanted models, over the open branches and within the cutoff.
    fn whole(&self) -> Part {
        let (plan, task) = (self.plan, self.plan.task);
        let mut part = Part::beside(plan, &plan.kept, plan.wanted());
        part.cut_off(self.allowance());
        let open: Vec<_> = self.open.iter().filter_map(|branch| branch.kernel.as_ref()).collect();
        if open.len() < self.open.len() {
            let closed = self.seen.iter().filter(|kernel| !open.contains(kernel));
            closed.for_each(|kernel| part.ban_kernel(task, kernel));
        } else {
            let mut some = Vec::new();
            for kernel in open {
                let is_this = part.problem.new_var().lit();
                let rows = part.kernel_of(task, kernel).map(|lit| Row::Clause(vec![!is_this, lit]));
                let rows: Vec<_> = rows.collect();
                part.problem.rows.extend(rows);
                some.push(is_this);
            }
            part.problem.rows.push(Row::Clause(some));
        }
        let least = self.open.iter().map(|branch| branch.least).min().unwrap_or(0);
        let floors = part.products.iter().map(|p| Row::at_least(p.penalty.clone(), least));
        part.problem.rows.extend(floors);
        part
    }
}

/// The least total penalty of the wanted models within `budget`, when each may be any point of
/// `front`, which is between the penalty and the budget's figure.
fn least_within(plan: &Plan, budget: &Budget, front: &tradeoff::Front) -> Option<i64> {
    let points: Vec<_> =
        front.points.iter().map(|p| (p.penalty.millionths(), budget.spent_by(p))).collect();
    let mut totals = vec![(0, 0)];
    for _ in 0..plan.wanted() {
        let sums = totals.iter().flat_map(|t| points.iter().map(move |p| (t.0 + p.0, t.1 + p.1)));
        totals = sums.collect();
        totals.sort_unstable();
        totals.dedup_by(|later, earlier| later.1 >= earlier.1);
    }
    let left = budget.left_by(&plan.kept);
    totals.iter().find(|(_, spent)| *spent <= left).map(|(penalty, _)| *penalty)
}
