//! Which components are in every variant, in none, or open.

/// Whether all, none or some of a brief's variants have a component. A pinned component is
/// forced, and a banned one is excluded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Availability {
    /// Every variant has it.
    Forced,
    /// No variant has it.
    Excluded,
    /// Some variants have it and some do not.
    Open,
    /// The search has not got that far.
    Undecided,
}

impl Availability {
    /// Every availability, in the order that they are listed in.
    pub const ALL: [Availability; 4] = [
        Availability::Forced,
        Availability::Excluded,
        Availability::Open,
        Availability::Undecided,
    ];

    /// The word that lists and the JSON output use.
    pub fn word(self) -> &'static str {
        match self {
            Availability::Forced => "forced",
            Availability::Excluded => "excluded",
            Availability::Open => "open",
            Availability::Undecided => "undecided",
        }
    }
}

/// The availability of every component of a task.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// In the order of the task's components. All are excluded when there is no variant.
    pub availabilities: Vec<Availability>,
    /// Whether the brief has a variant, once that is known.
    pub feasible: Option<bool>,
}

impl Options {
    /// The numbers of the components that have this availability.
    pub fn with(&self, availability: Availability) -> impl Iterator<Item = usize> {
        (0..self.availabilities.len()).filter(move |&n| self.availabilities[n] == availability)
    }
}
