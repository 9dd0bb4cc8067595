//! What a caller asks of a search, and what it gets back.

use super::problem::{Linear, Solution};

/// Which method searches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Presolve, then splr and the LP-bounded search together.
    #[default]
    Auto,
    /// splr inside the weighted-relaxation loop.
    Relax,
    /// L-class enumeration over the linear relaxation.
    LClass,
}

/// The allowed deviation from the optimum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Gap {
    /// Search until the optimum is proved.
    #[default]
    None,
    /// Stop once `cost - bound <= this`.
    Absolute(i64),
    /// Stop once `cost - bound <= |cost| * this / 1_000_000`.
    Millionths(u32),
}

/// What to search for, and how.
#[derive(Clone, Debug)]
pub struct Settings {
    pub engine: Engine,
    pub gap: Gap,
    /// How many distinct solutions are wanted, least cost first.
    pub count: usize,
    /// Give no solution that costs more than the first.
    pub only_optima: bool,
    /// Sums to minimise in turn among solutions of equal cost.
    pub goals: Vec<Linear>,
    /// Values of the decision variables to try first. They need not be feasible.
    pub hint: Option<Vec<bool>>,
    /// The most work for each objective, in counted units of about a nanosecond. Unlike a
    /// deadline, it cuts a search short at the same place every time.
    pub effort: Option<u64>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            engine: Engine::Auto,
            gap: Gap::None,
            count: 1,
            only_optima: false,
            goals: Vec::new(),
            hint: None,
            effort: None,
        }
    }
}

/// How much a search established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Everything returned is proved best, and nothing that was asked for is missing.
    Optimal,
    /// What is returned is valid, but not proved best.
    Feasible,
    /// It is proved that nothing is valid.
    Infeasible,
    /// The search stopped before it found anything.
    Unknown,
}

impl Status {
    /// The status of a search, from whether it finished its proof and whether it found a solution.
    pub(crate) fn of(is_proved: bool, has_found: bool) -> Status {
        match (is_proved, has_found) {
            (true, true) => Status::Optimal,
            (true, false) => Status::Infeasible,
            (false, true) => Status::Feasible,
            (false, false) => Status::Unknown,
        }
    }

    /// The word that the JSON output uses.
    pub fn word(self) -> &'static str {
        match self {
            Status::Optimal => "optimal",
            Status::Feasible => "feasible",
            Status::Infeasible => "infeasible",
            Status::Unknown => "unknown",
        }
    }
}

/// The result of a search.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    /// Least cost first, distinct on the decision variables.
    pub solutions: Vec<Solution>,
    /// A proved lower bound on the cost of any solution. It means nothing when infeasible.
    pub bound: i64,
}

impl Outcome {
    /// The outcome when it is proved that there is no solution.
    pub(super) const INFEASIBLE: Outcome = Outcome {
        status: Status::Infeasible,
        solutions: Vec::new(),
        bound: 0,
    };
}

/// Progress of a running search, reported on the caller's thread.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// A solution that costs less than every one reported before.
    Improved(&'a Solution),
    /// A higher proved lower bound on the least cost.
    Bound(i64),
    /// This many of the best solutions are final: no later one will displace them.
    Settled(usize),
}
