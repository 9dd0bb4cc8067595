//! Depth-first search with bound propagation on every row, in exact integers.

use super::{Event, Gap, Linear, Outcome, Problem, Row, Settings, Solution, Status, Stop, Var};

/// Finds the best `settings.count` solutions, ordered by cost and then by each goal.
pub fn solve(problem: &Problem, settings: &Settings, stop: &Stop, on_event: &mut dyn FnMut(Event)) -> Outcome {
    let mut search = Search { problem, settings, stop, on_event, kept: Vec::new(), exact: true };
    search.descend(vec![None; problem.vars]);
    let solutions: Vec<Solution> = search.kept.into_iter().map(|(_, solution)| solution).collect();
    let (status, bound) = match (solutions.first(), search.exact) {
        (Some(best), true) => (Status::Optimal, best.cost),
        (None, true) => (Status::Infeasible, 0),
        (best, false) => {
            let status = if best.is_some() { Status::Feasible } else { Status::Unknown };
            (status, range(&problem.objective, &vec![None; problem.vars]).0)
        }
    };
    Outcome { status, solutions, bound }
}

struct Search<'a> {
    problem: &'a Problem,
    settings: &'a Settings,
    stop: &'a Stop,
    on_event: &'a mut dyn FnMut(Event),
    kept: Vec<(Vec<i64>, Solution)>,
    exact: bool,
}

fn range(sum: &Linear, values: &[Option<bool>]) -> (i64, i64) {
    sum.terms.iter().fold((sum.constant, sum.constant), |(low, high), &(weight, lit)| match values[lit.var().index()] {
        Some(value) if value == lit.is_positive() => (low + weight, high + weight),
        Some(_) => (low, high),
        None => (low + weight.min(0), high + weight.max(0)),
    })
}

fn propagate(problem: &Problem, values: &mut [Option<bool>]) -> bool {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for row in &problem.rows {
            let count;
            let (sum, least, most) = match row {
                Row::Clause(lits) => {
                    count = Linear::count(lits.iter().copied());
                    (&count, Some(1), None)
                }
                Row::Linear { sum, least, most } => (sum, *least, *most),
            };
            let (low, high) = range(sum, values);
            let above = most.map_or(i64::MAX, |most| most.saturating_sub(low));
            let below = least.map_or(i64::MAX, |least| high.saturating_sub(least));
            if above < 0 || below < 0 {
                return false;
            }
            for &(weight, lit) in &sum.terms {
                if values[lit.var().index()].is_none() && weight.abs() > above.min(below) {
                    values[lit.var().index()] = Some(((weight.abs() > above) != (weight > 0)) == lit.is_positive());
                    changed = true;
                }
            }
        }
    }
    true
}

impl Search<'_> {
    fn key(&self, values: &[Option<bool>]) -> Vec<i64> {
        std::iter::once(&self.problem.objective).chain(&self.settings.goals).map(|sum| range(sum, values).0).collect()
    }

    fn descend(&mut self, mut values: Vec<Option<bool>>) {
        if self.stop.is_due() {
            self.exact = false;
            return;
        }
        if !propagate(self.problem, &mut values) {
            return;
        }
        let key = self.key(&values);
        if self.settings.only_optima && self.kept.first().is_some_and(|best| best.0[0] < key[0]) {
            return;
        }
        if let Some((worst, _)) = self.kept.last().filter(|_| self.kept.len() >= self.settings.count) {
            if *worst <= key {
                return;
            }
            let allowed = match self.settings.gap {
                Gap::None => -1,
                Gap::Absolute(weight) => i128::from(weight),
                Gap::Millionths(share) => i128::from(worst[0]).abs() * i128::from(share) / 1_000_000,
            };
            if i128::from(worst[0]) - i128::from(key[0]) <= allowed {
                self.exact &= worst[0] == key[0];
                return;
            }
        }
        let Some(free) = values.iter().position(Option::is_none) else {
            return self.keep(key, values.into_iter().flatten().collect());
        };
        let hinted = self.settings.hint.as_ref().and_then(|hint| hint.get(free).copied());
        let charged = self.problem.objective.terms.iter().any(|&(w, lit)| w > 0 && lit == Var(free as u32).lit());
        let first = hinted.unwrap_or(!charged);
        for value in [first, !first] {
            values[free] = Some(value);
            self.descend(values.clone());
        }
    }

    fn keep(&mut self, key: Vec<i64>, values: Vec<bool>) {
        let decisions = self.problem.decisions;
        if let Some(twin) = self.kept.iter().position(|(_, other)| other.values[..decisions] == values[..decisions]) {
            if self.kept[twin].0 <= key {
                return;
            }
            self.kept.remove(twin);
        }
        let solution = Solution { values, cost: key[0] };
        if self.kept.first().is_none_or(|best| key[0] < best.0[0]) {
            (self.on_event)(Event::Improved(&solution));
        }
        let place = self.kept.partition_point(|(other, _)| *other <= key);
        self.kept.insert(place, (key, solution));
        let least = self.kept[0].1.cost;
        self.kept.retain(|(_, solution)| !self.settings.only_optima || solution.cost == least);
        self.kept.truncate(self.settings.count);
    }
}
