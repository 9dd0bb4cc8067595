//! Lagrangian prices, which turn the budgets of a series into penalty.
//!
//! A budget ties the models together, so a pool of single models cannot see it. Lagrangian
//! relaxation drops the budget and puts a price, its multiplier, on what is spent.
//!
//! A model's *charge* is its penalty plus what it spends at these prices, rounded down. The
//! *credit* is the budgets themselves at the same prices. The models of a series within its budgets
//! are charged no more than their penalty plus the credit. So a bound on the charges, less the
//! credit, is a bound on the penalty, whatever the prices are. Good prices make that bound tight,
//! and rank first the models that a good series is made of.

use super::encode::models_beside;
use super::plan::{MAX_SERIES_MAGNITUDE, Plan};
use crate::solve::{Linear, Problem, Settings, Stop};

/// The most times that the price of one budget is refined.
const MAX_REFINEMENTS: usize = 8;
/// The steps of work on each search for a model.
const PRICING_STEPS: u64 = 4;

/// Which budgets get a price.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PricedBudgets {
    /// Those of which the best model spends more than an even share.
    Binding,
    /// The others too, since models that must differ spend more than the best one does.
    All,
}

/// A price for each budget, held as the charge and the credit that they give.
#[derive(Clone, Debug)]
pub struct Prices {
    /// The charge of a model, over the variables of [`Plan::one_model`].
    pub charge: Linear,
    pub credit: i64,
    /// Every charge is a multiple of this.
    pub charge_unit: i64,
    /// It is false when no budget has a price, so that a charge is just a penalty.
    pub are_set: bool,
}

impl Prices {
    pub fn none(plan: &Plan) -> Prices {
        Prices {
            charge: plan.one_model.problem.objective.clone(),
            credit: 0,
            charge_unit: plan.penalty_unit,
            are_set: false,
        }
    }

    /// Prices each budget in turn, at the rate at which a single model gives up charge for
    /// spending when it spends about its even share.
    pub fn find(plan: &Plan, priced: PricedBudgets, stop: &Stop) -> Prices {
        let mut prices = Prices::none(plan);
        let one_model = models_beside(plan, &plan.kept, 1);

        for (budget, spent) in plan.budgets.iter().zip(&one_model.spent) {
            let available = budget.left_by(&plan.kept);
            let share = available.div_euclid(plan.new_models() as i64);
            let hull = HullSearch {
                plan,
                problem: &one_model.problem,
                prices: &prices,
                spent,
                stop,
            };
            if let Some(price) = hull.slope_at(share, priced)
                && let Some(raised) = prices.with_price(plan, price, spent, available)
            {
                prices = raised;
            }
        }
        prices
    }

    /// These prices with `price` on one more budget, of which a model spends `spent` and the new
    /// models have `available`. It is `None` if sums could then overflow.
    fn with_price(
        &self,
        plan: &Plan,
        price: Price,
        spent: &Linear,
        available: i64,
    ) -> Option<Prices> {
        let mut charge = self.charge.clone();
        for &(amount, lit) in &spent.terms {
            charge.terms.push((price.charge_for(amount)?, lit));
        }
        charge.constant = charge
            .constant
            .checked_add(price.charge_for(spent.constant)?)?;
        let credit = self.credit.checked_add(price.charge_for(available)?)?;

        let magnitude = charge.magnitude() * plan.models as i128 + i128::from(credit).abs();
        (magnitude <= MAX_SERIES_MAGNITUDE).then_some(Prices {
            charge,
            credit,
            charge_unit: 1,
            are_set: true,
        })
    }
}

/// A Lagrangian multiplier as an exact fraction: `charge` for each `per_spent` that is spent.
#[derive(Clone, Copy)]
struct Price {
    charge: i64,
    per_spent: i64,
}

impl Price {
    /// The price at which two models are charged the same, if there is a positive one.
    fn between(frugal: Point, lavish: Point) -> Option<Price> {
        let charge = frugal.charge - lavish.charge;
        let per_spent = lavish.spent - frugal.spent;
        (charge > 0 && per_spent > 0).then_some(Price { charge, per_spent })
    }

    /// The charge for `spent`, rounded down, or `None` if it is too large.
    fn charge_for(self, spent: i64) -> Option<i64> {
        let product = i128::from(spent) * i128::from(self.charge);
        i64::try_from(product.div_euclid(self.per_spent.into())).ok()
    }
}

/// A model, as what it spends of one budget and its charge before that budget is priced.
#[derive(Clone, Copy)]
struct Point {
    spent: i64,
    charge: i64,
}

/// Explores the lower convex hull of all models' [`Point`]s, for one budget.
struct HullSearch<'a> {
    plan: &'a Plan<'a>,
    /// The problem of one model beside the kept ones.
    problem: &'a Problem,
    /// The prices of the budgets before this one.
    prices: &'a Prices,
    spent: &'a Linear,
    stop: &'a Stop,
}

impl HullSearch<'_> {
    /// The slope of the hull where a model spends `share`, by dichotomic search.
    ///
    /// It starts from the two ends of the hull. The best model at the slope between two points is a
    /// corner of the hull between them, if there is one, and replaces the point on its side.
    fn slope_at(&self, share: i64, priced: PricedBudgets) -> Option<Price> {
        let charge = &self.prices.charge;
        let mut lavish = self.minimise(charge, Some(self.spent))?;
        let is_binding = lavish.spent > share;
        if !is_binding && priced == PricedBudgets::Binding {
            return None;
        }
        let mut frugal = self.minimise(self.spent, Some(charge))?;

        // A budget that does not bind gets the slope of the hull's last edge.
        let share = share.min(lavish.spent - 1);
        for _ in 0..MAX_REFINEMENTS {
            let price = Price::between(frugal, lavish)?;
            let trial = self.prices.with_price(self.plan, price, self.spent, 0)?;
            let corner = self.minimise(&trial.charge, None)?;

            let is_between = frugal.spent < corner.spent && corner.spent < lavish.spent;
            if !is_between {
                break;
            }
            if corner.spent > share {
                lavish = corner;
            } else {
                frugal = corner;
            }
        }
        Price::between(frugal, lavish)
    }

    /// The best model that a brief search finds by `objective`, and then by `tie_breaker`.
    fn minimise(&self, objective: &Linear, tie_breaker: Option<&Linear>) -> Option<Point> {
        let problem = Problem {
            objective: objective.clone(),
            ..self.problem.clone()
        };
        let settings = Settings {
            goals: Vec::from_iter(tie_breaker.cloned()),
            ..Settings::default()
        };

        let outcome = self
            .plan
            .solve_briefly(&problem, settings, PRICING_STEPS, self.stop);
        let values = &outcome.solutions.first()?.values;
        Some(Point {
            spent: self.spent.value(values),
            charge: self.prices.charge.value(values),
        })
    }
}
