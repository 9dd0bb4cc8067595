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
//! Under limits on the totals, models are ranked by their charge (see `prices`) and not by penalty.
//!
//! Pools cannot settle everything: great distances and tight budgets need too many models. So the
//! search goes in rounds of growing effort, each of which ends by redesigning pairs of models, and
//! then by solving the whole problem over the kernels that are still open.

use super::encode::Part;
use super::family::Series;
use super::incumbent::Standing;
use super::plan::Plan;
use super::pool::Pool;
use super::prices::Prices;
use super::{Answer, Progress, improve};
use crate::catalog::{Amount, Mistake};
use crate::model::Variant;
use crate::solve::{self, Event, Row, Settings, Status, Stop};

const FIRST_POOL: usize = 32;
const LARGEST_POOL: usize = 32_768;
const LARGEST_SURVEY: usize = 512;
/// What the first round may spend: pool members, clique effort, and effort on the whole problem.
const ROUND_MEMBERS: usize = 8_000;
const ROUND_CLIQUE_EFFORT: u64 = 2_000_000;
const ROUND_WHOLE_EFFORT: u64 = 300_000_000;
/// Starting the solver takes about as long as finding so many members.
const MEMBERS_PER_CALL: usize = 100;
/// The whole problem is not built with more pairs of models times components than this.
const LARGEST_WHOLE: usize = 2_000_000;

/// The series on one kernel, or on all those not yet seen.
struct Branch {
    /// A set of components that has the kernel.
    kernel: Option<Vec<bool>>,
    /// No model to be found has a lower charge, if that is known.
    least: Option<i64>,
    /// No series within the cutoff has a lower total penalty.
    bound: i64,
    /// The size of its next pool.
    size: usize,
    is_detailed: bool,
}

pub struct Search<'a> {
    plan: &'a Plan<'a>,
    stop: &'a Stop,
    standing: Standing<'a>,
    prices: Prices,
    open: Vec<Branch>,
    /// A set for each kernel that has or had a branch.
    seen: Vec<Vec<bool>>,
    /// The total of the best series when redesigning last failed to improve it.
    polished: Option<Amount>,
    /// How many times the first round's effort this round may spend.
    scale: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        plan: &'a Plan<'a>,
        stop: &'a Stop,
        on_progress: &'a mut dyn FnMut(Progress),
    ) -> Search<'a> {
        let bound = plan.kept_penalty();
        Search {
            plan,
            stop,
            standing: Standing::new(plan, on_progress),
            prices: Prices::none(plan),
            open: vec![Branch {
                kernel: None,
                least: None,
                bound,
                size: 1,
                is_detailed: false,
            }],
            seen: Vec::new(),
            polished: None,
            scale: 1,
        }
    }

    pub fn run(mut self) -> Result<Answer, Mistake> {
        let plan = self.plan;
        if plan.wanted() == 0 || plan.lacks_room() {
            self.open.clear();
            if plan.wanted() == 0 && !self.overspend(&plan.kept) {
                self.standing
                    .offer(Some(Series::checked(plan, plan.kept.clone())?));
            }
        } else if !plan.budgets.is_empty() {
            self.standing.offer(improve::completed(
                plan,
                None,
                plan.kept.clone(),
                None,
                self.stop,
            )?);
        }
        let mut can_go_on = true;
        while can_go_on && self.is_running() {
            if !self.prices.are_set && self.scale <= 2 {
                self.set_prices();
            }
            can_go_on = self.work_on_branches()?;
            self.redesign()?;
            can_go_on |= self.solve_whole()?;
            self.scale = self.scale.saturating_mul(2);
        }
        self.prune();
        let bound = Amount::from_millionths(self.standing.bound);
        let status = match &self.standing.best {
            Some(best) => Status::of(best.penalty <= bound, true),
            None => Status::of(self.open.is_empty(), false),
        };
        Ok(Answer {
            status,
            series: self.standing.best,
            bound,
            most: None,
        })
    }

    /// The greatest total charge of the wanted models that is still worth finding.
    fn greatest_charge(&self) -> Option<i64> {
        self.standing
            .allowance()
            .map(|allowance| allowance + self.prices.credit)
    }

    /// Takes note that the wanted models on `branch` are charged at least `charge`.
    fn bound(&self, branch: &mut Branch, charge: i64) {
        let bound = self.plan.kept_penalty() + charge - self.prices.credit;
        branch.bound = branch.bound.max(self.plan.rounded_up(bound));
    }

    /// Closes the branches that cannot reach the cutoff, and reports the bound.
    fn prune(&mut self) {
        let cutoff = self.standing.cutoff();
        self.open
            .retain(|branch| cutoff.is_none_or(|cutoff| branch.bound <= cutoff));
        let closed = cutoff.map(|cutoff| cutoff + self.plan.grain);
        if let Some(least) = self
            .open
            .iter()
            .map(|branch| branch.bound)
            .chain(closed)
            .min()
        {
            self.standing.raise(least);
        }
    }

    fn is_running(&mut self) -> bool {
        self.prune();
        !self.open.is_empty() && !self.stop.is_due()
    }

    fn overspend(&self, models: &[Variant]) -> bool {
        Series::new(self.plan.task, models.to_vec())
            .excess(self.plan.task)
            .is_some()
    }

    /// Prices the budgets that bind; after the first round, all of them.
    fn set_prices(&mut self) {
        if !self.plan.budgets.is_empty() {
            self.prices = Prices::find(self.plan, self.scale > 1, self.stop);
        }
        for branch in self.open.iter_mut().filter(|_| self.prices.are_set) {
            (branch.least, branch.is_detailed) = (None, false);
            branch.size = branch.size.min(FIRST_POOL);
        }
    }

    /// One round of pools. False when no branch has a larger pool left to try.
    fn work_on_branches(&mut self) -> Result<bool, Mistake> {
        let mut members = ROUND_MEMBERS.saturating_mul(self.scale);
        while members > 0 && self.is_running() {
            let workable = self
                .open
                .iter()
                .zip(0..)
                .filter(|(b, _)| b.size <= LARGEST_POOL);
            let next = workable.min_by_key(|(b, _)| (b.bound, b.size, b.kernel.is_none()));
            let Some((_, number)) = next else {
                return Ok(false);
            };
            let branch = self.open.remove(number);
            members = members.saturating_sub(branch.size + MEMBERS_PER_CALL);
            match branch.kernel {
                None => self.survey(branch)?,
                Some(_) => self.deepen(branch)?,
            }
        }
        Ok(true)
    }

    /// The problem of one more model beside the kept ones, by its charge.
    fn next_model(&self, most: Option<i64>) -> Part {
        let mut part = Part::beside(self.plan, &self.plan.kept, 1);
        part.problem.objective = self.prices.charge.clone();
        part.cut_off(most);
        part
    }

    /// Gives a branch to each kernel among the best models of those not yet seen.
    fn survey(&mut self, mut rest: Branch) -> Result<(), Mistake> {
        let (plan, wanted, grain) = (self.plan, self.plan.wanted() as i64, self.prices.grain);
        let most = self
            .greatest_charge()
            .map(|total| total.div_euclid(wanted * grain) * grain);
        let mut part = self.next_model(most);
        self.seen
            .iter()
            .for_each(|kernel| part.ban_kernel(plan.task, kernel));
        let Some(pool) = Pool::gather(plan, part, rest.size, false, self.stop) else {
            self.open.push(rest);
            return Ok(());
        };
        let (reached, found) = (pool.level, pool.members.len());
        let level = reached.or(most.map(|most| most + grain));
        for pool in pool.by_kernel(plan, level) {
            let Some(first) = pool.members.first() else {
                continue;
            };
            self.seen.push(first.chosen.clone());
            let mut branch = Branch {
                kernel: Some(first.chosen.clone()),
                least: Some(first.charge),
                size: FIRST_POOL.max(2 * pool.members.len()),
                ..rest
            };
            let cutoffs = self.greatest_charge().zip(self.standing.allowance());
            let choice = pool.choose(plan, level, cutoffs, ROUND_CLIQUE_EFFORT, self.stop);
            let Some(charge) = choice.bound else { continue };
            self.bound(&mut branch, charge);
            if self.seen.len() == 1 {
                self.complete(&branch, plan.kept.clone())?;
            }
            self.open.push(branch);
        }
        tracing::debug!(
            found,
            kernels = self.seen.len(),
            open = self.open.len(),
            "surveyed"
        );
        if let Some(level) = reached {
            self.bound(&mut rest, wanted * level);
            rest.least = Some(level);
            rest.size = (rest.size * 8).clamp(2 * FIRST_POOL, LARGEST_SURVEY);
            self.open.push(rest);
        }
        Ok(())
    }

    /// Bounds one kernel by a larger pool than before, and looks for a better series on it.
    fn deepen(&mut self, mut branch: Branch) -> Result<(), Mistake> {
        let (plan, stop, others) = (self.plan, self.stop, self.plan.wanted() as i64 - 1);
        let most = self
            .greatest_charge()
            .zip(branch.least)
            .map(|(all, least)| all - others * least);
        let mut part = self.next_model(most);
        branch
            .kernel
            .iter()
            .for_each(|kernel| part.fix_kernel(plan.task, kernel));
        let Some(pool) = Pool::gather(plan, part, branch.size, branch.is_detailed, stop) else {
            self.open.push(branch);
            return Ok(());
        };
        branch.least = pool.members.first().map(|first| first.charge);
        let effort = ROUND_CLIQUE_EFFORT.saturating_mul(self.scale as u64);
        let choose = |search: &Search, level, effort| {
            let cutoffs = search.greatest_charge().zip(search.standing.allowance());
            pool.choose(plan, level, cutoffs, effort, stop)
        };
        let mut is_misled = false;
        // The least charge need not be the least penalty, so a pool may yield several series.
        loop {
            let choice = choose(self, pool.level, effort);
            tracing::debug!(
                size = pool.members.len(),
                level = pool.level,
                ?choice,
                "pooled"
            );
            let Some(charge) = choice.bound else {
                return Ok(());
            };
            self.bound(&mut branch, charge);
            let Some(picks) = choice.picks else { break };
            let has_improved = self.complete(&branch, pool.models(plan, &picks)?)?;
            is_misled = picks.len() == plan.wanted() && !has_improved;
            if !has_improved || !self.prices.are_set {
                break;
            }
        }
        // The members at the level itself do nothing for the bound, but may make a series.
        if pool.level.is_some()
            && self
                .standing
                .cutoff()
                .is_none_or(|cutoff| branch.bound <= cutoff)
            && let Some(picks) = choose(self, None, effort / 8).picks
        {
            self.complete(&branch, pool.models(plan, &picks)?)?;
        }
        if is_misled && !branch.is_detailed {
            branch.is_detailed = true;
        } else {
            branch.size *= 4;
        }
        self.open.push(branch);
        Ok(())
    }

    /// Looks for a series that starts with `models`, and says whether it found a better one.
    fn complete(&mut self, branch: &Branch, mut models: Vec<Variant>) -> Result<bool, Mistake> {
        let plan = self.plan;
        // Models that were chosen with no eye on what they use would lead nowhere.
        let has_terms = !plan.budgets.is_empty() || !plan.caps.is_empty();
        let is_astray = match models.len() == plan.models {
            true => self.overspend(&models),
            false => has_terms && !branch.is_detailed,
        };
        if is_astray {
            models.clone_from(&plan.kept);
        }
        let (kernel, cutoff) = (branch.kernel.as_deref(), self.standing.cutoff());
        Ok(self
            .standing
            .offer(improve::completed(plan, kernel, models, cutoff, self.stop)?))
    }

    fn redesign(&mut self) -> Result<(), Mistake> {
        let plan = self.plan;
        while let Some(best) = self.standing.best.clone()
            && self.polished.replace(best.penalty) != Some(best.penalty)
        {
            for free in improve::neighbourhoods(plan).take(4 * plan.models) {
                if !self.is_running()
                    || self
                        .standing
                        .offer(improve::redesigned(plan, &best, &free, self.stop)?)
                {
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
        let settings = Settings {
            engine: plan.engine,
            gap: plan.deviation.gap(1),
            effort: Some(ROUND_WHOLE_EFFORT.saturating_mul(self.scale as u64)),
            ..Settings::default()
        };
        let mut fault = None;
        let mut offer = |found: &solve::Solution| {
            let models = part
                .models(plan.task, found)
                .map(|new| [plan.kept.clone(), new].concat());
            match models.and_then(|models| Series::checked(plan, models)) {
                Ok(series) => drop(self.standing.offer(Some(series))),
                Err(mistake) => fault = Some(mistake),
            }
        };
        let outcome = solve::solve(&part.problem, &settings, self.stop, &mut |event| {
            if let Event::Improved(found) = event {
                offer(found);
            }
        });
        outcome.solutions.iter().for_each(offer);
        tracing::debug!(
            status = outcome.status.word(),
            outcome.bound,
            "tried the whole problem"
        );
        if matches!(outcome.status, Status::Optimal | Status::Infeasible) {
            self.open.clear();
        }
        let bound = plan.rounded_up(plan.kept_penalty().saturating_add(outcome.bound.max(0)));
        self.open
            .iter_mut()
            .for_each(|branch| branch.bound = branch.bound.max(bound));
        fault.map_or(Ok(true), Err)
    }

    /// The problem of all wanted models, over the open branches and within the cutoff.
    fn whole(&self) -> Part {
        let (plan, task) = (self.plan, self.plan.task);
        let mut part = Part::beside(plan, &plan.kept, plan.wanted());
        part.cut_off(self.standing.allowance());
        let open: Vec<_> = self
            .open
            .iter()
            .filter_map(|branch| branch.kernel.as_ref())
            .collect();
        if open.len() < self.open.len() {
            let closed = self.seen.iter().filter(|kernel| !open.contains(kernel));
            closed.for_each(|kernel| part.ban_kernel(task, kernel));
        } else {
            let mut some = Vec::new();
            for kernel in open {
                let is_this = part.problem.new_var().lit();
                let rows = part
                    .kernel_of(task, kernel)
                    .map(|lit| Row::Clause(vec![!is_this, lit]));
                let rows: Vec<_> = rows.collect();
                part.problem.rows.extend(rows);
                some.push(is_this);
            }
            part.problem.rows.push(Row::Clause(some));
        }
        let least = self.open.iter().map(|branch| branch.least).min().flatten();
        if let Some(least) = least.filter(|_| !self.prices.are_set) {
            let floors = part
                .products
                .iter()
                .map(|p| Row::at_least(p.penalty.clone(), least));
            part.problem.rows.extend(floors);
        }
        part
    }
}
