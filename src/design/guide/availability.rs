//! Which components are in every variant, in none, or open.

/// Where a component stands among all variants of a brief. A pin is forced and a ban excluded.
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
    pub const ALL: [Availability; 4] = [
        Availability::Forced,
        Availability::Excluded,
        Availability::Open,
        Availability::Undecided,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Availability::Forced => "forced",
            Availability::Excluded => "excluded",
            Availability::Open => "open",
            Availability::Undecided => "undecided",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// In the order of the task's components. All are excluded when there is no variant.
    pub availabilities: Vec<Availability>,
    /// Whether the brief has a variant, once that is known.
    pub feasible: Option<bool>,
}

impl Options {
    /// The numbers of the components that stand so.
    pub fn with(&self, availability: Availability) -> impl Iterator<Item = usize> {
        (0..self.availabilities.len()).filter(move |&n| self.availabilities[n] == availability)
    }
}
