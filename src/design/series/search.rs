//! Finds the series of least total penalty, by best-first branch and bound over kernels.
//!
//! One problem with a copy of the product for each model has a weak bound (see `joint`). So the
//! search branches on the kernel instead, and always works on the branch of least bound. One branch
//! stands for all kernels not yet seen. *Splitting* it lists their best models, and gives each
//! kernel that turns up a branch of its own.
//!
//! The bound of a kernel comes from a *pool*: its best single models, with none missing below some
//! *level*. Any series on the kernel is made of some of the pool's models, and of others that cost
//! at least the level. So the cheapest selection from the pool, with each empty place charged at
//! the level, is a lower bound. If it leaves no place empty, it is the best series. Otherwise the
//! solver fills the places, which gives a series to beat, and the next pool is larger.
//!
//! Under budgets, models are ranked by their *charge* and not by their penalty (see `prices`).
//! Without budgets the two are the same.
//!
//! Pools cannot settle everything, as great distances and tight budgets need too many models. So
//! the search goes in rounds of doubling effort. Each round works on pools, then redesigns the
//! models of the best series, and then tries the joint problem on the kernels that are still open.

use super::answer::{Answer, Progress};
use super::branch::Branch;
use super::check::{checked_series, keeps_terms};
use super::encode::models_beside;
use super::improve;
use super::incumbent::Incumbent;
use super::joint::JointProblem;
use super::plan::Plan;
use super::pool::{Cutoffs, HiddenGroups, Pool};
use super::prices::{PricedBudgets, Prices};
use super::subproblem::Subproblem;
use crate::catalog::{Amount, Mistake};
use crate::model::Variant;
use crate::solve::{Status, Stop};

/// The least size of a kernel's first pool.
const FIRST_POOL_SIZE: usize = 32;
/// How many times larger each later pool is.
const POOL_GROWTH: usize = 4;
const MAX_POOL_SIZE: usize = 32_768;

/// The same for the pools of the kernels not yet seen, after the first pool of one model.
const MIN_SPLIT_POOL_SIZE: usize = 64;
const SPLIT_POOL_GROWTH: usize = 8;
const MAX_SPLIT_POOL_SIZE: usize = 512;

/// How many pool members the first round may gather.
const ROUND_MEMBERS: usize = 8_000;
/// Starting the solver takes about as long as gathering this many members.
const MEMBERS_PER_SOLVER_START: usize = 100;
/// The effort of one selection from a pool in the first round.
const ROUND_CLIQUE_EFFORT: u64 = 2_000_000;
/// The effort on the joint problem in the first round.
const ROUND_JOINT_EFFORT: u64 = 300_000_000;
/// How many neighbourhoods of one series are tried, for each of its models.
const NEIGHBOURHOODS_PER_MODEL: usize = 4;

/// What the selections from a pool showed about its branch.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PoolResult {
    /// The branch has no series within the cutoff.
    Closed,
    /// The branch may still have one.
    Open,
    /// It may, and a selection that filled every place gave no better series. Merging the hidden
    /// groups may have concealed what the models spend.
    Misleading,
}

/// One search for a series. Amounts are in millionths.
pub struct Search<'a> {
    plan: &'a Plan<'a>,
    stop: &'a Stop,
    incumbent: Incumbent<'a>,
    prices: Prices,
    open: Vec<Branch>,
    /// A set of components for each kernel that has or had a branch of its own.
    seen_kernels: Vec<Vec<bool>>,
    /// The penalty of the last series that was redesigned, so that none is tried twice.
    last_redesigned: Option<Amount>,
    /// How many times the first round's effort this round may spend.
    effort_scale: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        plan: &'a Plan<'a>,
        stop: &'a Stop,
        on_progress: &'a mut dyn FnMut(Progress),
    ) -> Search<'a> {
        Search {
            plan,
            stop,
            incumbent: Incumbent::new(plan, on_progress),
            prices: Prices::none(plan),
            open: vec![Branch::root(plan.kept_penalty())],
            seen_kernels: Vec::new(),
            last_redesigned: None,
            effort_scale: 1,
        }
    }

    /// Searches until every branch is closed, `stop` is due, or no method has more to try.
    pub fn run(mut self) -> Result<Answer, Mistake> {
        self.start()?;

        let mut has_more_to_try = true;
        while has_more_to_try && self.prune_and_go_on() {
            self.set_prices();
            let has_larger_pools = self.work_on_pools()?;
            self.redesign_best()?;
            let has_tried_joint = self.solve_jointly()?;
            has_more_to_try = has_larger_pools || has_tried_joint;
            self.effort_scale = self.effort_scale.saturating_mul(2);
        }

        self.prune();
        let bound = Amount::from_millionths(self.incumbent.bound);
        let series = self.incumbent.best;
        let is_proved = match &series {
            Some(best) => best.penalty <= bound,
            None => self.open.is_empty(),
        };
        Ok(Answer {
            status: Status::of(is_proved, series.is_some()),
            series,
            bound,
            most: None,
        })
    }

    /// Settles the plans that need no search. Under budgets, where pools are slow to give a series,
    /// it builds a first one greedily.
    fn start(&mut self) -> Result<(), Mistake> {
        let plan = self.plan;
        if plan.new_models() == 0 {
            self.open.clear();
            if keeps_terms(plan.task, &plan.kept) {
                self.incumbent
                    .offer(checked_series(plan, plan.kept.clone())?);
            }
        } else if plan.exceeds_singleton_bound() {
            self.open.clear();
        } else if !plan.budgets.is_empty() {
            let first = improve::complete_greedily(plan, None, plan.kept.clone(), None, self.stop)?;
            if let Some(series) = first {
                self.incumbent.offer(series);
            }
        }
        Ok(())
    }

    /// Closes the branches that cannot reach the cutoff, and reports the bound.
    fn prune(&mut self) {
        let cutoff = self.incumbent.cutoff();
        self.open.retain(|branch| branch.can_reach(cutoff));

        // Of a closed branch, all that is known is that its series are above the cutoff.
        let closed_bound = cutoff.map(|cutoff| cutoff + self.plan.penalty_unit);
        let open_bounds = self.open.iter().map(|branch| branch.bound);
        if let Some(least) = open_bounds.chain(closed_bound).min() {
            self.incumbent.raise_bound(least);
        }
    }

    /// Prunes, and says whether there is still a branch to work on and time to do it.
    fn prune_and_go_on(&mut self) -> bool {
        self.prune();
        !self.open.is_empty() && !self.stop.is_due()
    }

    /// The greatest totals of the new models that are still worth finding.
    fn cutoffs(&self) -> Option<Cutoffs> {
        let penalty = self.incumbent.cutoff_for_new_models()?;
        Some(Cutoffs {
            charge: penalty + self.prices.credit,
            penalty,
        })
    }

    /// The least total penalty of a series whose new models are charged at least `charge` in all.
    fn penalty_bound(&self, charge: i64) -> i64 {
        let penalty = self.plan.kept_penalty() + charge - self.prices.credit;
        self.plan.rounded_up(penalty)
    }

    /// Prices the budgets that bind, in the first round. If that sets no price, the second round
    /// tries all budgets.
    fn set_prices(&mut self) {
        if self.prices.are_set || self.plan.budgets.is_empty() {
            return;
        }
        let budgets = match self.effort_scale {
            1 => PricedBudgets::Binding,
            2 => PricedBudgets::All,
            _ => return,
        };
        self.prices = Prices::find(self.plan, budgets, self.stop);

        // Prices rank the models differently, so the pools start small again. The bounds stay true.
        if self.prices.are_set {
            for branch in &mut self.open {
                branch.least_charge = None;
                branch.hidden_groups = HiddenGroups::Merged;
                branch.pool_size = branch.pool_size.min(FIRST_POOL_SIZE);
            }
        }
    }

    /// Gathers one round's worth of pools. It returns false if no branch has a larger pool to try.
    fn work_on_pools(&mut self) -> Result<bool, Mistake> {
        let mut members_left = ROUND_MEMBERS.saturating_mul(self.effort_scale);
        while members_left > 0 && self.prune_and_go_on() {
            let Some(branch) = self.take_next_branch() else {
                return Ok(false);
            };
            members_left = members_left.saturating_sub(branch.pool_size + MEMBERS_PER_SOLVER_START);
            if branch.kernel.is_some() {
                self.tighten(branch)?;
            } else {
                self.split(branch)?;
            }
        }
        Ok(true)
    }

    /// Takes out the open branch of least bound, among those whose next pool is not too large.
    /// Ties go to the smaller pool, and then to a kernel that has been seen.
    fn take_next_branch(&mut self) -> Option<Branch> {
        let (position, _) = self
            .open
            .iter()
            .enumerate()
            .filter(|(_, branch)| branch.pool_size <= MAX_POOL_SIZE)
            .min_by_key(|(_, branch)| (branch.bound, branch.pool_size, branch.kernel.is_none()))?;
        Some(self.open.remove(position))
    }

    /// The problem of one model beside the kept ones, which minimises its charge.
    fn pool_problem(&self, max_charge: Option<i64>) -> Subproblem {
        let mut subproblem = models_beside(self.plan, &self.plan.kept, 1);
        subproblem.problem.objective = self.prices.charge.clone();
        if let Some(max_charge) = max_charge {
            subproblem.cut_off(max_charge);
        }
        subproblem
    }

    /// Gathers the best models of the kernels not yet seen, and gives each of their kernels a
    /// branch. The branch `unseen` stays open if there may be more kernels of use.
    fn split(&mut self, mut unseen: Branch) -> Result<(), Mistake> {
        let plan = self.plan;
        let new_models = plan.new_models() as i64;
        let unit = self.prices.charge_unit;

        // A series within the cutoff has a model that takes no more than an even share of it.
        let max_charge = self
            .cutoffs()
            .map(|cutoffs| cutoffs.charge.div_euclid(new_models * unit) * unit);
        let mut subproblem = self.pool_problem(max_charge);
        for kernel in &self.seen_kernels {
            subproblem.ban_kernel(plan.task, kernel);
        }
        let size = unseen.pool_size;
        let Some(pool) = Pool::gather(plan, subproblem, size, HiddenGroups::Merged, self.stop)
        else {
            self.open.push(unseen);
            return Ok(());
        };

        // A pool that was not filled still lacks the models above `max_charge`.
        let found = pool.members.len();
        let filled_level = pool.level;
        let level = filled_level.or(max_charge.map(|max_charge| max_charge + unit));
        for kernel_pool in pool.split_by_kernel(plan, level) {
            self.open_kernel(&kernel_pool, unseen.bound)?;
        }
        tracing::debug!(
            found,
            kernels = self.seen_kernels.len(),
            open = self.open.len(),
            "surveyed"
        );

        if let Some(level) = filled_level {
            unseen.raise_bound(self.penalty_bound(new_models * level));
            unseen.least_charge = Some(level);
            unseen.pool_size =
                (size * SPLIT_POOL_GROWTH).clamp(MIN_SPLIT_POOL_SIZE, MAX_SPLIT_POOL_SIZE);
            self.open.push(unseen);
        }
        Ok(())
    }

    /// Notes the kernel of `pool` as seen, and opens a branch for it unless the pool rules it out.
    /// `bound` is that of the branch that it is split from.
    fn open_kernel(&mut self, pool: &Pool, bound: i64) -> Result<(), Mistake> {
        let plan = self.plan;
        let Some(best) = pool.members.first() else {
            return Ok(());
        };
        self.seen_kernels.push(best.chosen.clone());

        let selection = pool.select(
            plan,
            pool.level,
            self.cutoffs(),
            ROUND_CLIQUE_EFFORT,
            self.stop,
        );
        let Some(charge) = selection.bound else {
            return Ok(());
        };
        let branch = Branch {
            kernel: Some(best.chosen.clone()),
            least_charge: Some(best.charge),
            bound: bound.max(self.penalty_bound(charge)),
            pool_size: FIRST_POOL_SIZE.max(2 * pool.members.len()),
            hidden_groups: HiddenGroups::Merged,
        };

        // An early series gives a cutoff, which keeps the later pools small.
        if self.seen_kernels.len() == 1 {
            self.try_to_complete(&branch, plan.kept.clone())?;
        }
        self.open.push(branch);
        Ok(())
    }

    /// Bounds the branch of one kernel by a larger pool than before, and looks for a better series
    /// on it. The branch goes back among the open ones unless the pool closes it.
    fn tighten(&mut self, mut branch: Branch) -> Result<(), Mistake> {
        let plan = self.plan;
        let Some(pool) = self.gather_pool(&branch) else {
            self.open.push(branch);
            return Ok(());
        };
        branch.least_charge = pool.members.first().map(|best| best.charge);

        let effort = ROUND_CLIQUE_EFFORT.saturating_mul(self.effort_scale as u64);
        let result = self.select_series(&mut branch, &pool, effort)?;
        if result == PoolResult::Closed {
            return Ok(());
        }

        // The members at the level itself do nothing for the bound, but they may make a series.
        if pool.level.is_some() && branch.can_reach(self.incumbent.cutoff()) {
            let selection = pool.select(plan, None, self.cutoffs(), effort / 8, self.stop);
            if let Some(picks) = selection.picks {
                self.try_to_complete(&branch, pool.models(plan, &picks)?)?;
            }
        }

        if result == PoolResult::Misleading && branch.hidden_groups == HiddenGroups::Merged {
            branch.hidden_groups = HiddenGroups::Distinct;
        } else {
            branch.pool_size *= POOL_GROWTH;
        }
        self.open.push(branch);
        Ok(())
    }

    /// The next pool on the kernel of `branch`, or `None` if the search was stopped.
    fn gather_pool(&self, branch: &Branch) -> Option<Pool> {
        let plan = self.plan;

        // A model is of no use if even the cheapest companions would take it over the cutoff.
        let companions = plan.new_models() as i64 - 1;
        let max_charge = match (self.cutoffs(), branch.least_charge) {
            (Some(cutoffs), Some(least)) => Some(cutoffs.charge - companions * least),
            _ => None,
        };

        let mut subproblem = self.pool_problem(max_charge);
        if let Some(kernel) = &branch.kernel {
            subproblem.fix_kernel(plan.task, kernel);
        }
        Pool::gather(
            plan,
            subproblem,
            branch.pool_size,
            branch.hidden_groups,
            self.stop,
        )
    }

    /// Raises the bound of `branch` by the cheapest selection from `pool`, and tries to make a
    /// series of that selection.
    ///
    /// Under prices, the least charge need not be the least penalty. So it selects again under the
    /// new cutoff, for as long as the series improves.
    fn select_series(
        &mut self,
        branch: &mut Branch,
        pool: &Pool,
        effort: u64,
    ) -> Result<PoolResult, Mistake> {
        let plan = self.plan;
        loop {
            let selection = pool.select(plan, pool.level, self.cutoffs(), effort, self.stop);
            tracing::debug!(
                size = pool.members.len(),
                level = pool.level,
                ?selection,
                "pooled"
            );
            let Some(charge) = selection.bound else {
                return Ok(PoolResult::Closed);
            };
            branch.raise_bound(self.penalty_bound(charge));

            let Some(picks) = selection.picks else {
                return Ok(PoolResult::Open);
            };
            let has_improved = self.try_to_complete(branch, pool.models(plan, &picks)?)?;
            let fills_every_place = picks.len() == plan.new_models();
            if fills_every_place && !has_improved {
                return Ok(PoolResult::Misleading);
            }
            if !has_improved || !self.prices.are_set {
                return Ok(PoolResult::Open);
            }
        }
    }

    /// Looks for a series on `branch` that starts with `models`, and says whether it found one
    /// that is better than the best so far.
    fn try_to_complete(
        &mut self,
        branch: &Branch,
        mut models: Vec<Variant>,
    ) -> Result<bool, Mistake> {
        let plan = self.plan;

        // Models that were selected without regard to the budgets and caps would lead nowhere, so
        // the series then starts from the kept models alone.
        let is_dead_end = if models.len() == plan.models {
            !keeps_terms(plan.task, &models)
        } else {
            let has_terms = !plan.budgets.is_empty() || !plan.caps.is_empty();
            has_terms && branch.hidden_groups == HiddenGroups::Merged
        };
        if is_dead_end {
            models.clone_from(&plan.kept);
        }

        let kernel = branch.kernel.as_deref();
        let cutoff = self.incumbent.cutoff();
        match improve::complete_greedily(plan, kernel, models, cutoff, self.stop)? {
            Some(series) => Ok(self.incumbent.offer(series)),
            None => Ok(false),
        }
    }

    /// Improves the best series by large neighbourhood search, starting over after each gain.
    fn redesign_best(&mut self) -> Result<(), Mistake> {
        let plan = self.plan;
        while let Some(best) = self.incumbent.best.clone() {
            if self.last_redesigned == Some(best.penalty) {
                break;
            }
            self.last_redesigned = Some(best.penalty);

            for free in improve::neighbourhoods(plan).take(NEIGHBOURHOODS_PER_MODEL * plan.models) {
                if !self.prune_and_go_on() {
                    break;
                }
                if let Some(series) = improve::redesign(plan, &best, &free, self.stop)?
                    && self.incumbent.offer(series)
                {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Works on all new models at once, over the open branches. It returns false if it could not
    /// try, because the search is over or the problem is too large.
    fn solve_jointly(&mut self) -> Result<bool, Mistake> {
        let plan = self.plan;
        if !self.prune_and_go_on() {
            return Ok(false);
        }
        let Some(mut joint) = JointProblem::new(plan, self.incumbent.cutoff_for_new_models())
        else {
            return Ok(false);
        };
        joint.restrict_kernels(&self.open, &self.seen_kernels);
        joint.add_least_penalty(&self.open, &self.prices);

        let effort = ROUND_JOINT_EFFORT.saturating_mul(self.effort_scale as u64);
        let outcome = joint.solve(&mut self.incumbent, effort, self.stop)?;
        tracing::debug!(
            status = outcome.status.word(),
            outcome.bound,
            "tried the whole problem"
        );

        // What the solver proved holds for every open branch.
        if matches!(outcome.status, Status::Optimal | Status::Infeasible) {
            self.open.clear();
        }
        let bound = plan.rounded_up(plan.kept_penalty().saturating_add(outcome.bound.max(0)));
        for branch in &mut self.open {
            branch.raise_bound(bound);
        }
        Ok(true)
    }
}
