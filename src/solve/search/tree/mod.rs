//! Branch and bound on the linear relaxation.
//!
//! The root is strengthened by cuts and searched for good solutions. Then each node is split on
//! one variable until it is closed, so the open nodes always cover every solution that the pool
//! could still want, and the least of their bounds is a bound on those. When the cutoff has fixed
//! many variables at the root, the search starts again on what presolve leaves of the rest.

mod branch;
mod frontier;

use std::sync::Arc;

use super::dive::dive;
use crate::solve::lp::certificate::Certificate;
use crate::solve::lp::cuts::{CUT_ROUNDS, Separator};
use crate::solve::lp::relaxation::{NodeStatus, Relaxation, fix_implied};
use crate::solve::postsolve::Reduced;
use crate::solve::presolve::presolve;
use crate::solve::program::Program;
use crate::solve::root_point::Guide;
use crate::solve::run::{Halt, Run};
use branch::{Brancher, Choice, closing_rise};
use frontier::{Frontier, Node, Parent};

const LIGHT_CUT_ROUNDS: usize = 3;
/// A program of no more variables is not worth a restart.
const SMALL: usize = 100;

/// How much a search invests before it branches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// For a whole problem, which is to be proved.
    Full,
    /// For a neighbourhood, in which a solution is to be found soon.
    Light,
}

/// Called between nodes, to look for good solutions in another way.
pub type Heuristic<'a> = dyn FnMut(&mut Run) -> Result<(), Halt> + 'a;

/// Searches until `run` is finished or halts.
pub fn search(
    mut reduced: Arc<Reduced>,
    effort: Effort,
    heuristic: &mut Heuristic,
    run: &mut Run,
) -> Result<(), Halt> {
    let mut brancher = Brancher::new(reduced.program.vars());
    loop {
        let mut tree = Tree {
            node: Relaxation::new(&reduced),
            brancher: &mut brancher,
            frontier: Frontier::default(),
            root: Root::default(),
            effort,
            splits: 0,
        };
        if tree.prepare_root(&reduced, run)? == NodeStatus::Closed
            || tree.explore(heuristic, run)? == NodeStatus::Closed
        {
            break;
        }
        let Some(smaller) = tree.presolve_again(run)? else {
            break;
        };
        brancher.records = smaller.postsolve.lower(&brancher.records);
        reduced = Arc::new(Reduced {
            postsolve: reduced.postsolve.then(&smaller.postsolve),
            ..smaller
        });
    }
    run.exhaust();
    Ok(())
}

#[derive(Default)]
struct Root {
    /// How much of the trail holds everywhere.
    known: usize,
    certificate: Certificate,
    /// The cutoff that the certificate has been used for.
    cutoff: i64,
    work: u64,
}

struct Tree<'a> {
    node: Relaxation<'a>,
    brancher: &'a mut Brancher,
    frontier: Frontier,
    root: Root,
    effort: Effort,
    splits: u64,
}

impl Tree<'_> {
    fn prepare_root(&mut self, reduced: &Arc<Reduced>, run: &mut Run) -> Result<NodeStatus, Halt> {
        if self.node.solve(run)? == NodeStatus::Closed {
            return Ok(NodeStatus::Closed);
        }
        self.publish_root(reduced, run);
        let rounds = if self.effort == Effort::Full {
            CUT_ROUNDS
        } else {
            LIGHT_CUT_ROUNDS
        };
        if Separator::new(self.node.program.vars()).strengthen(&mut self.node, rounds, run)?
            == NodeStatus::Closed
        {
            return Ok(NodeStatus::Closed);
        }
        self.publish_root(reduced, run);
        let verdict = dive(&mut self.node, run)?;
        let (known, certificate) = (
            self.node.propagator.trail().len(),
            self.node.certificate.clone(),
        );
        self.root = Root {
            known,
            certificate,
            cutoff: i64::MAX,
            work: run.work(),
        };
        Ok(verdict)
    }

    fn publish_root(&self, reduced: &Arc<Reduced>, run: &mut Run) {
        run.prove(self.node.program.objective.cost(self.node.level()));
        if self.effort == Effort::Full {
            run.guide = Some(Arc::new(Guide::new(
                Arc::clone(reduced),
                self.node.point.clone(),
            )));
        }
    }

    /// Works through the nodes. The verdict is open if the search should start again.
    fn explore(&mut self, heuristic: &mut Heuristic, run: &mut Run) -> Result<NodeStatus, Halt> {
        if self.should_restart(run) {
            return Ok(NodeStatus::Open);
        }
        let mut descending = self.split(self.node.level(), run)?;
        while let Some(level) = self.frontier.level() {
            run.prove(self.node.program.objective.cost(level));
            heuristic(run)?;
            let cutoff = self.node.cutoff(run);
            let known = run
                .pool
                .best()
                .map_or(run.pool.cutoff(), |best| best.cost.into());
            let reach = self.node.program.objective.level_within(known).min(cutoff);
            let Some(node) = self.frontier.pop(reach, !descending) else {
                break;
            };
            descending &= node.parent.number + 1 == self.splits;
            if cutoff < self.root.cutoff {
                descending = false;
                if self.tighten_root(cutoff) == NodeStatus::Closed {
                    break;
                }
                if self.should_restart(run) {
                    return Ok(NodeStatus::Open);
                }
            }
            descending = node.parent.level <= cutoff && self.visit(&node, descending, run)?;
        }
        Ok(NodeStatus::Closed)
    }

    fn tighten_root(&mut self, cutoff: i64) -> NodeStatus {
        self.node.propagator.backtrack(self.root.known);
        let fixed = fix_implied(&mut self.node.propagator, &self.root.certificate, cutoff);
        (self.root.known, self.root.cutoff) = (self.node.propagator.trail().len(), cutoff);
        if fixed.is_ok() {
            NodeStatus::Open
        } else {
            NodeStatus::Closed
        }
    }

    /// Whether enough is fixed to pay for a new root and for the loss of the tree.
    fn should_restart(&self, run: &Run) -> bool {
        let vars = self.node.program.vars();
        let is_young = run.work() < 3 * self.root.work;
        vars > SMALL && self.root.known > if is_young { vars / 5 } else { vars / 2 }
    }

    /// What is left under the root's fixings, with its cuts; `None` if nothing is.
    fn presolve_again(&mut self, run: &mut Run) -> Result<Option<Reduced>, Halt> {
        let rows = self
            .node
            .live_rows()
            .iter()
            .map(|&id| self.node.rows[id].clone())
            .collect();
        let program = Program {
            rows,
            objective: self.node.program.objective.clone(),
            ..*self.node.program
        };
        run.spend(100 * program.size())?;
        Ok(presolve(
            &program,
            &self.node.propagator.trail()[..self.root.known],
            run.stop,
        )
        .ok())
    }

    /// Solves `node`, and says whether it was split.
    fn visit(&mut self, node: &Node, from_parent: bool, run: &mut Run) -> Result<bool, Halt> {
        let Node { parent, child } = node;
        if !from_parent {
            let propagator = &mut self.node.propagator;
            let trail = &propagator.trail()[self.root.known..];
            let common = trail
                .iter()
                .zip(&parent.trail)
                .take_while(|(a, b)| a == b)
                .count();
            propagator.backtrack(self.root.known + common);
            if parent.trail[common..]
                .iter()
                .try_for_each(|&lit| propagator.assign(lit))
                .is_err()
            {
                return Ok(false);
            }
            self.node.retire_idle_rows();
            // From a sibling that was closed at once, the basis at hand is as near as the parent's.
            if parent.number + 1 != self.splits {
                self.node.restore(&parent.basis);
            }
        }
        let verdict = if from_parent {
            self.node.descend(child.lit, run)?
        } else {
            self.node.enter(child.lit, run)?
        };
        if verdict == NodeStatus::Closed {
            let rise = closing_rise(parent.objective, self.node.cutoff(run), *child);
            self.brancher.learn(*child, rise);
            return Ok(false);
        }
        self.brancher
            .learn(*child, self.node.simplex.objective() - parent.objective);
        self.split(parent.level, run)
    }

    /// Splits the solved node, whose level is at least `level`, unless trials close it.
    fn split(&mut self, level: i64, run: &mut Run) -> Result<bool, Halt> {
        let children = loop {
            match self.brancher.choose(&mut self.node, run)? {
                Choice::Split(children) => break children,
                Choice::Implied(lit) if self.node.enter(lit, run)? == NodeStatus::Open => {}
                Choice::Implied(_) => return Ok(false),
            }
        };
        if self.splits == 0 {
            self.root.known = self.node.propagator.trail().len();
            self.root.certificate = self.node.certificate.clone();
        }
        let parent = Parent {
            trail: self.node.propagator.trail()[self.root.known..].to_vec(),
            basis: self.node.simplex.basis(),
            objective: self.node.simplex.objective(),
            level: level.max(self.node.level()),
            number: self.splits,
        };
        self.splits += 1;
        self.frontier.push(parent, children);
        run.spend(500 + 4 * self.node.point.len() as u64)
            .map(|()| true)
    }
}
