//! Prices that turn the budgets of a series into penalty: a Lagrangian relaxation.
//!
//! A model's *charge* is its penalty plus what it spends at these prices, rounded down. The models
//! of a series within its budgets are charged no more than their penalty plus the *credit*, which
//! is the budgets at the same prices. So a bound on charges is a bound on penalty, whatever the
//! prices; good ones make it tight, and rank first the models that a good series is made of.

use super::encode::Part;
use super::plan::Plan;
use crate::solve::{Linear, MAX_MAGNITUDE, Problem, Settings, Stop};

/// The most searches for the price of one budget.
const ROUNDS: usize = 8;

#[derive(Clone, Debug)]
pub struct Prices {
    /// The charge of the model of [`Plan::single`].
    pub charge: Linear,
    pub credit: i64,
    /// Every charge is a multiple of this.
    pub grain: i64,
    /// False when a charge is just the penalty.
    pub are_set: bool,
}

/// So much charge for so much spent.
#[derive(Clone, Copy)]
struct Rate(i64, i64);

impl Rate {
    fn of(self, spent: i64) -> i128 {
        (i128::from(spent) * i128::from(self.0)).div_euclid(self.1.into())
    }
}

impl Prices {
    pub fn none(plan: &Plan) -> Prices {
        let charge = plan.single.problem.objective.clone();
        Prices {
            charge,
            credit: 0,
            grain: plan.grain,
            are_set: false,
        }
    }

    /// Prices each budget in turn at the rate at which a single model trades charge for spending,
    /// around its even share. A budget whose share the best model keeps stays free, unless
    /// `is_eager`: models that must differ spend more than the best one does.
    pub fn find(plan: &Plan, is_eager: bool, stop: &Stop) -> Prices {
        let mut prices = Prices::none(plan);
        let part = Part::beside(plan, &plan.kept, 1);
        for (budget, spent) in plan.budgets.iter().zip(&part.spent) {
            let left = budget.left_by(&plan.kept);
            let share = left.div_euclid(plan.wanted() as i64);
            let rate = prices.rate(plan, &part.problem, spent, share, is_eager, stop);
            if let Some(raised) = rate.and_then(|rate| prices.with(plan, spent, rate, left)) {
                prices = raised;
            }
        }
        prices
    }

    /// The slope, at `share`, of the lower convex hull of the models' spending and charge.
    fn rate(
        &self,
        plan: &Plan,
        problem: &Problem,
        spent: &Linear,
        share: i64,
        is_eager: bool,
        stop: &Stop,
    ) -> Option<Rate> {
        let least = |objective: &Linear, goals: &[&Linear]| {
            let problem = Problem {
                objective: objective.clone(),
                ..problem.clone()
            };
            let goals = goals.iter().copied().cloned().collect();
            let outcome = plan.step(
                &problem,
                Settings {
                    goals,
                    ..Settings::default()
                },
                4,
                stop,
            );
            let values = &outcome.solutions.first()?.values;
            Some((self.charge.value(values), spent.value(values)))
        };
        let mut dear = least(&self.charge, &[spent]).filter(|best| is_eager || best.1 > share)?;
        let mut cheap = least(spent, &[&self.charge])?;
        let share = share.min(dear.1 - 1);
        let slope = |dear: (i64, i64), cheap: (i64, i64)| {
            Some(Rate(cheap.0 - dear.0, dear.1 - cheap.1)).filter(|rate| rate.0 > 0 && rate.1 > 0)
        };
        for _ in 0..ROUNDS {
            let between = least(&self.with(plan, spent, slope(dear, cheap)?, 0)?.charge, &[])?;
            if between.1 <= cheap.1 || between.1 >= dear.1 {
                break;
            }
            *if between.1 > share {
                &mut dear
            } else {
                &mut cheap
            } = between;
        }
        slope(dear, cheap)
    }

    /// These prices and one more, for a budget with so much `left`; `None` if sums could overflow.
    fn with(&self, plan: &Plan, spent: &Linear, rate: Rate, left: i64) -> Option<Prices> {
        let priced = |amount| i64::try_from(rate.of(amount)).ok();
        let mut charge = self.charge.clone();
        for &(amount, lit) in &spent.terms {
            charge.terms.push((priced(amount)?, lit));
        }
        charge.constant = charge.constant.checked_add(priced(spent.constant)?)?;
        let credit = self.credit.checked_add(priced(left)?)?;
        let size = charge.magnitude() * plan.models as i128 + i128::from(credit).abs();
        (size <= MAX_MAGNITUDE / 4).then_some(Prices {
            charge,
            credit,
            grain: 1,
            are_set: true,
        })
    }
}
