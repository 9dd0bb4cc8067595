//! Chooses the variable to branch on: by the rise of the bound that it gave before, and by trying
//! it out while it has no record.

use crate::solve::lp::relaxation::{Relaxation, SMALLEST_RISE};
use crate::solve::problem::{Lit, Var};
use crate::solve::program::{is_fractional, share};
use crate::solve::run::{Halt, Run};

/// The choice is made once so many candidates in a row were no better.
const LOOKAHEAD: usize = 4;

/// The rises of the objective that one literal gave, for each unit that its value moved.
#[derive(Clone, Copy, Default)]
pub struct Record {
    total: f64,
    count: u32,
}

impl Record {
    fn mean(self) -> Option<f64> {
        (self.count > 0).then(|| self.total / f64::from(self.count))
    }
}

/// One way to go on from a node.
#[derive(Clone, Copy)]
pub struct Child {
    pub lit: Lit,
    /// How far the point is from making `lit` true.
    pub distance: f64,
    /// The rise of the objective that is expected.
    pub rise: f64,
}

pub enum Choice {
    /// The more promising child first.
    Split([Child; 2]),
    /// No wanted solution under this node lacks the literal.
    Implied(Lit),
}

#[derive(Default)]
pub struct Brancher {
    /// For each variable, of making it false and of making it true.
    pub records: Vec<[Record; 2]>,
    overall: [Record; 2],
}

fn score(children: &[Child; 2]) -> f64 {
    children[0].rise.max(SMALLEST_RISE) * children[1].rise.max(SMALLEST_RISE)
}

impl Brancher {
    pub fn new(vars: usize) -> Brancher {
        Brancher {
            records: vec![Default::default(); vars],
            ..Brancher::default()
        }
    }

    pub fn learn(&mut self, child: Child, rise: f64) {
        if child.distance > 1e-3 && rise.is_finite() {
            let way = usize::from(child.lit.is_positive());
            for record in [
                &mut self.records[child.lit.var().index()][way],
                &mut self.overall[way],
            ] {
                record.total += rise.max(0.0) / child.distance;
                record.count += 1;
            }
        }
    }

    fn children(&self, var: Var, point: &[f64]) -> [Child; 2] {
        [true, false].map(|value| {
            let (lit, way) = (var.is(value), usize::from(value));
            let distance = 1.0 - share(lit, point);
            let rate = self.records[var.index()][way]
                .mean()
                .or(self.overall[way].mean())
                .unwrap_or(1.0);
            Child {
                lit,
                distance,
                rise: rate * distance,
            }
        })
    }

    /// Decides how to go on from an open node.
    pub fn choose(&mut self, node: &mut Relaxation, run: &mut Run) -> Result<Choice, Halt> {
        let free = node
            .program
            .variables()
            .filter(|&var| node.propagator.is_free(var));
        let fractional = free
            .clone()
            .filter(|var| is_fractional(node.point[var.index()]));
        let mut candidates: Vec<[Child; 2]> = fractional
            .map(|var| self.children(var, &node.point))
            .collect();
        let is_decision =
            |children: &[Child; 2]| children[0].lit.var().index() < node.program.decisions;
        if candidates.iter().any(is_decision) {
            candidates.retain(is_decision);
        }
        if candidates.is_empty() {
            // Other solutions differ from a whole point in some decision, most often one that is 1.
            let rank = |var: &Var| {
                (
                    var.index() >= node.program.decisions,
                    node.point[var.index()] < 0.5,
                )
            };
            let mut children = self.children(free.min_by_key(rank).ok_or(Halt)?, &node.point);
            children.sort_by(|a, b| a.distance.total_cmp(&b.distance));
            return Ok(Choice::Split(children));
        }
        candidates.sort_by(|a, b| score(b).total_cmp(&score(a)));
        run.spend(2 * node.point.len() as u64 + 100 * candidates.len() as u64)?;
        let (mut best, mut best_score, mut fruitless, mut objective) =
            (candidates[0], 0.0, 0, None);
        for mut children in candidates {
            let records = self.records[children[0].lit.var().index()];
            if records.iter().any(|record| record.count == 0) {
                let objective = *objective.get_or_insert_with(|| {
                    node.start_trials();
                    node.simplex.objective()
                });
                for child in &mut children {
                    let cutoff = node.cutoff(run);
                    let Ok(reached) = node.try_out(child.lit, cutoff) else {
                        self.learn(*child, closing_rise(objective, cutoff, *child));
                        return Ok(Choice::Implied(!child.lit));
                    };
                    child.rise = reached - objective;
                    self.learn(*child, child.rise);
                }
                node.report_work(run)?;
            }
            fruitless += 1;
            if score(&children) > best_score {
                (best, best_score, fruitless) = (children, score(&children), 0);
            }
            if fruitless >= LOOKAHEAD {
                break;
            }
        }
        if best[1].rise < best[0].rise {
            best.swap(0, 1);
        }
        Ok(Choice::Split(best))
    }
}

/// What to record for a child that was closed, and so showed no rise of its own.
pub fn closing_rise(objective: f64, cutoff: i64, child: Child) -> f64 {
    (cutoff as f64 - objective)
        .min(4.0 * child.rise)
        .max(child.rise)
}
