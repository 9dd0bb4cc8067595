//! Branch and bound on the linear relaxation, with cuts at the root.
//!
//! The root is strengthened by cuts and searched for good solutions. Then each node is split on
//! one variable ([`branch`]) until it is closed. So the open nodes ([`frontier`]) always cover
//! every solution that the pool could still want, and the least of their bounds is a bound on
//! those. When the cutoff has fixed many variables at the root, the search restarts on what
//! presolve leaves of the rest.

mod branch;
mod frontier;

use std::sync::Arc;

use super::dive::dive;
use crate::solve::constraint::Infeasible;
use crate::solve::lp::certificate::Certificate;
use crate::solve::lp::cuts::{self, MAX_CUT_ROUNDS};
use crate::solve::lp::relaxation::{NodeStatus, Relaxation};
use crate::solve::postsolve::Reduced;
use crate::solve::presolve::presolve;
use crate::solve::program::Program;
use crate::solve::propagate::common_prefix_len;
use crate::solve::root_point::RootPoint;
use crate::solve::run::{Halt, Run};
use branch::{Brancher, Branching};
use frontier::{Frontier, Node, Parent};

const MAX_NEIGHBOURHOOD_CUT_ROUNDS: usize = 3;
/// A program needs more variables than this to be worth a restart.
const MIN_VARS_TO_RESTART: usize = 100;
/// A tree is cheap to lose until the search has done so many times the work up to its root.
const YOUNG_TREE_WORK_RATIO: u64 = 3;

/// What a tree searches, which decides how much it invests before it branches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// A whole problem, which is to be proved.
    Whole,
    /// A neighbourhood, in which a solution is to be found soon.
    Neighbourhood,
}

/// Called between nodes, to look for good solutions in another way.
pub type Heuristic<'a> = dyn FnMut(&mut Run) -> Result<(), Halt> + 'a;

/// Searches until `run` is finished or halts.
pub fn search(
    mut reduced: Arc<Reduced>,
    scope: Scope,
    heuristic: &mut Heuristic,
    run: &mut Run,
) -> Result<(), Halt> {
    // Each turn of the loop grows one tree. The pseudo-costs outlast a restart.
    let mut brancher = Brancher::new(reduced.program.vars());
    loop {
        let mut tree = Tree::new(&reduced, scope, &mut brancher);
        if tree.solve_root(run)? == NodeStatus::Closed {
            break;
        }
        if tree.explore(heuristic, run)? == Exit::Exhausted {
            break;
        }

        let Some(smaller) = tree.presolve_again(run)? else {
            break;
        };
        brancher.project(&smaller.postsolve);
        reduced = Arc::new(reduced.compose(smaller));
    }

    run.finish();
    Ok(())
}

/// Why a tree was left.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    /// No open node is left.
    Exhausted,
    /// So much is fixed at the root that the search should start again.
    Restart,
}

/// What a tree remembers of its root.
#[derive(Default)]
struct Root {
    /// How much of the trail holds at every node.
    trail_len: usize,
    /// The root's bound, which fixes more variables each time the cutoff falls.
    certificate: Certificate,
    /// The lowest cutoff that the certificate has been used with.
    cutoff: i64,
    /// The work of the run when the root was done.
    work: u64,
}

/// One tree of the search, from its root until it is exhausted or given up for a restart.
struct Tree<'a> {
    reduced: &'a Arc<Reduced>,
    scope: Scope,
    /// Stands at the node that was solved last.
    relaxation: Relaxation<'a>,
    brancher: &'a mut Brancher,
    frontier: Frontier,
    root: Root,
    /// The number of nodes split so far.
    splits: u64,
}

impl<'a> Tree<'a> {
    fn new(reduced: &'a Arc<Reduced>, scope: Scope, brancher: &'a mut Brancher) -> Tree<'a> {
        Tree {
            reduced,
            scope,
            relaxation: Relaxation::new(reduced),
            brancher,
            frontier: Frontier::default(),
            root: Root::default(),
            splits: 0,
        }
    }

    /// Solves the root, adds cuts to it, and dives for a first solution.
    fn solve_root(&mut self, run: &mut Run) -> Result<NodeStatus, Halt> {
        if self.relaxation.solve(run)? == NodeStatus::Closed {
            return Ok(NodeStatus::Closed);
        }
        self.publish_root(run);

        let max_rounds = match self.scope {
            Scope::Whole => MAX_CUT_ROUNDS,
            Scope::Neighbourhood => MAX_NEIGHBOURHOOD_CUT_ROUNDS,
        };
        if cuts::strengthen(&mut self.relaxation, max_rounds, run)? == NodeStatus::Closed {
            return Ok(NodeStatus::Closed);
        }
        self.publish_root(run);

        let status = dive(&mut self.relaxation, run)?;
        self.root = Root {
            trail_len: self.relaxation.propagator.trail().len(),
            certificate: self.relaxation.certificate.clone(),
            cutoff: i64::MAX,
            work: run.work(),
        };
        Ok(status)
    }

    /// Gives `run` the root's bound, and its point for neighbourhood search.
    fn publish_root(&self, run: &mut Run) {
        run.prove(self.relaxation.cost_bound());
        if self.scope == Scope::Whole {
            let root_point =
                RootPoint::new(Arc::clone(self.reduced), self.relaxation.point.clone());
            run.root_point = Some(Arc::new(root_point));
        }
    }

    /// Works through the nodes under the solved root.
    fn explore(&mut self, heuristic: &mut Heuristic, run: &mut Run) -> Result<Exit, Halt> {
        if self.should_restart(run) {
            return Ok(Exit::Restart);
        }

        let mut last_status = self.split(self.relaxation.level(), run)?;
        while let Some(least_level) = self.frontier.least_level() {
            run.prove(self.relaxation.program.objective.cost(least_level));
            heuristic(run)?;

            let cutoff = self.relaxation.cutoff(run);
            if last_status == NodeStatus::Closed {
                self.frontier.count_backtrack();
            }
            let Some(node) = self.frontier.pop(self.target_level(run)) else {
                break;
            };
            let mut is_at_parent =
                last_status == NodeStatus::Open && self.was_split_last(&node.parent);

            // A lower cutoff may fix more variables at the root, which takes the relaxation there.
            if cutoff < self.root.cutoff {
                is_at_parent = false;
                if self.tighten_root(cutoff).is_err() {
                    break;
                }
                if self.should_restart(run) {
                    return Ok(Exit::Restart);
                }
            }

            last_status = if node.parent.level > cutoff {
                NodeStatus::Closed
            } else if is_at_parent {
                let status = self.relaxation.descend(node.child.lit, run)?;
                self.process(&node, status, run)?
            } else if self.move_to(&node.parent).is_ok() {
                let status = self.relaxation.enter(node.child.lit, run)?;
                self.process(&node, status, run)?
            } else {
                NodeStatus::Closed
            };
        }
        Ok(Exit::Exhausted)
    }

    /// The level that a plunge hopes to beat: that of the best solution, or the cutoff if lower.
    fn target_level(&self, run: &Run) -> i64 {
        let best_cost = run.pool.best_cost().map_or(run.pool.cutoff(), i128::from);
        let best_level = self.relaxation.program.objective.level_within(best_cost);
        best_level.min(self.relaxation.cutoff(run))
    }

    fn was_split_last(&self, parent: &Parent) -> bool {
        parent.number + 1 == self.splits
    }

    /// Goes back to the root, and fixes variables there by their reduced costs.
    fn tighten_root(&mut self, cutoff: i64) -> Result<(), Infeasible> {
        let propagator = &mut self.relaxation.propagator;
        propagator.backtrack(self.root.trail_len);
        self.root.certificate.fix_variables(propagator, cutoff)?;

        self.root.trail_len = propagator.trail().len();
        self.root.cutoff = cutoff;
        Ok(())
    }

    /// Whether enough is fixed to pay for a new root and for the loss of the tree.
    fn should_restart(&self, run: &Run) -> bool {
        let vars = self.relaxation.program.vars();
        let is_young = run.work() < YOUNG_TREE_WORK_RATIO * self.root.work;
        let fixings_needed = if is_young { vars / 5 } else { vars / 2 };
        vars > MIN_VARS_TO_RESTART && self.root.trail_len > fixings_needed
    }

    /// Presolves the program with the root's cuts and fixings. `None` if that proves it infeasible.
    fn presolve_again(&self, run: &mut Run) -> Result<Option<Reduced>, Halt> {
        let Relaxation {
            program,
            rows,
            propagator,
            ..
        } = &self.relaxation;
        let with_cuts = Program {
            decisions: program.decisions,
            keeps_decisions: program.keeps_decisions,
            rows: rows
                .live_ids()
                .iter()
                .map(|&id| rows.all()[id].clone())
                .collect(),
            objective: program.objective.clone(),
        };
        run.spend(100 * with_cuts.size())?;

        let fixings = &propagator.trail()[..self.root.trail_len];
        Ok(presolve(&with_cuts, fixings, run.stop).ok())
    }

    /// Gives the relaxation the assignment of `parent`, and a basis near it. It fails if the root
    /// has since fixed one of its variables the other way.
    fn move_to(&mut self, parent: &Parent) -> Result<(), Infeasible> {
        let propagator = &mut self.relaxation.propagator;
        let common = common_prefix_len(&propagator.trail()[self.root.trail_len..], &parent.trail);
        propagator.backtrack(self.root.trail_len + common);
        for &lit in &parent.trail[common..] {
            propagator.assign(lit)?;
        }

        self.relaxation.retire_idle_rows();
        // After a sibling that was closed at once, the basis at hand is as near as the parent's.
        if !self.was_split_last(parent) {
            self.relaxation.restore(&parent.basis);
        }
        Ok(())
    }

    /// Learns from `node`, which was just solved with this `status`, and splits it if it is open.
    fn process(
        &mut self,
        node: &Node,
        status: NodeStatus,
        run: &mut Run,
    ) -> Result<NodeStatus, Halt> {
        let Node { parent, child } = node;
        if status == NodeStatus::Closed {
            self.brancher
                .record_closed(*child, parent.objective, self.relaxation.cutoff(run));
            return Ok(NodeStatus::Closed);
        }

        let rise = self.relaxation.simplex.objective() - parent.objective;
        self.brancher.record_rise(*child, rise);
        self.split(parent.level, run)
    }

    /// Splits the solved node, whose level is at least `min_level`. It stays open, with its
    /// children in the frontier, unless strong branching closes it.
    fn split(&mut self, min_level: i64, run: &mut Run) -> Result<NodeStatus, Halt> {
        let relaxation = &mut self.relaxation;
        let children = loop {
            match self.brancher.choose(relaxation, run)? {
                Branching::Split(children) => break children,
                Branching::Implied(lit) => {
                    if relaxation.enter(lit, run)? == NodeStatus::Closed {
                        return Ok(NodeStatus::Closed);
                    }
                }
            }
        };

        // What strong branching has implied at the root holds everywhere.
        let trail = relaxation.propagator.trail();
        if self.splits == 0 {
            self.root.trail_len = trail.len();
            self.root.certificate = relaxation.certificate.clone();
        }

        let parent = Parent {
            trail: trail[self.root.trail_len..].to_vec(),
            basis: relaxation.simplex.basis(),
            objective: relaxation.simplex.objective(),
            level: min_level.max(relaxation.level()),
            number: self.splits,
        };
        self.splits += 1;
        self.frontier.push(parent, children);
        run.spend(500 + 4 * relaxation.point.len() as u64)?;
        Ok(NodeStatus::Open)
    }
}
