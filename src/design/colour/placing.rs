//! Gives each zone one of a few colours, every colour being used: a small 0-1 problem.

use super::terms::Terms;
use super::{Rule, Swatch, scheme};
use crate::catalog::colourway::{Scheme, Zone};
use crate::solve::{self, Linear, Lit, Problem, Row, Settings, Solution, Stop, Var};

/// All that the rules can tell about a set of colours, which are numbered from the darkest.
/// Sets with the same traits are placed alike.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Traits {
    colours: Vec<ColourTraits>,
    follows_scheme: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct ColourTraits {
    /// The first colour that is light enough to contrast with this one; so are all after it.
    contrasts_from: usize,
    is_neutral: bool,
    may_lead: bool,
    /// Its number among the swatches, if some place is pinned to it.
    pinned_as: Option<usize>,
}

impl Traits {
    /// `set` holds numbers of swatches in rising order, and `may_lead` has a flag for each swatch.
    pub fn of(terms: &Terms, set: &[usize], may_lead: &[bool]) -> Traits {
        let swatches: Vec<&Swatch> = set.iter().map(|&n| &terms.swatches[n]).collect();
        let colour = |(&number, own): (&usize, &&Swatch)| ColourTraits {
            contrasts_from: swatches.partition_point(|other| {
                other.tone.lightness - own.tone.lightness < terms.contrast
            }),
            is_neutral: own.is_neutral,
            may_lead: may_lead[number],
            pinned_as: terms
                .places
                .iter()
                .find_map(|place| place.pin.filter(|&pin| pin == number)),
        };
        Traits {
            colours: set.iter().zip(&swatches).map(colour).collect(),
            follows_scheme: terms
                .scheme
                .is_none_or(|wanted| scheme::follows(wanted, &swatches)),
        }
    }

    fn contrast(&self, a: usize, b: usize) -> bool {
        a.max(b) >= self.colours[a.min(b)].contrasts_from
    }
}

#[derive(Clone, Debug)]
pub struct Placing {
    /// For each place, the number of its colour within the set.
    pub colours: Vec<usize>,
    /// In millionths.
    pub penalty: i64,
}

/// The placing of least penalty. Of those it takes the one that is darkest on the outside.
pub fn best(terms: &Terms, traits: &Traits, stop: &Stop) -> Option<Placing> {
    let (places, count) = (terms.places.len(), traits.colours.len());
    let problem = Problem {
        vars: places * count,
        decisions: places * count,
        ..Problem::default()
    };
    let mut builder = Builder {
        terms,
        traits,
        problem,
    };
    builder.colour_every_place();
    builder.add_rules();
    let depth = |(place, colour)| {
        let prominence = match terms.places.get(place) {
            Some(super::terms::Place {
                zone: Zone::Body, ..
            }) => (places - place) as i64,
            _ => -1,
        };
        (prominence * colour as i64, builder.has(place, colour))
    };
    let cells = (0..places).flat_map(|place| (0..count).map(move |colour| (place, colour)));
    let settings = Settings {
        goals: vec![cells.map(depth).collect()],
        ..Settings::default()
    };
    let outcome = solve::solve(&builder.problem, &settings, stop, &mut |_| {});
    let Solution { values, cost } = outcome.solutions.first()?;
    let colours = values
        .chunks(count)
        .take(places)
        .filter_map(|has| has.iter().position(|&is| is));
    Some(Placing {
        colours: colours.collect(),
        penalty: *cost,
    })
}

struct Builder<'a> {
    terms: &'a Terms,
    traits: &'a Traits,
    problem: Problem,
}

impl Builder<'_> {
    fn has(&self, place: usize, colour: usize) -> Lit {
        Var((place * self.traits.colours.len() + colour) as u32).lit()
    }

    /// The literals that give `place` a colour that `allows` accepts.
    fn any(&self, place: usize, allows: impl Fn(usize, &ColourTraits) -> bool) -> Vec<Lit> {
        let colours = self.traits.colours.iter().enumerate();
        colours
            .filter(|(n, colour)| allows(*n, colour))
            .map(|(n, _)| self.has(place, n))
            .collect()
    }

    /// The clauses that give the places `a` and `b` colours that `allows` accepts together.
    fn together(&self, a: usize, b: usize, allows: impl Fn(usize, usize) -> bool) -> Vec<Vec<Lit>> {
        let given = |own| {
            [
                self.any(b, |other, _| allows(own, other)),
                vec![!self.has(a, own)],
            ]
            .concat()
        };
        (0..self.traits.colours.len()).map(given).collect()
    }

    fn require(&mut self, rule: Rule, clauses: Vec<Vec<Lit>>) {
        let Some(weight) = self.terms.rules.get(&rule) else {
            return;
        };
        let broken = weight.map(|weight| (weight.millionths(), self.problem.new_var().lit()));
        self.problem.objective.terms.extend(broken);
        for mut clause in clauses {
            clause.extend(broken.map(|(_, lit)| lit));
            self.problem.rows.push(Row::Clause(clause));
        }
    }

    fn colour_every_place(&mut self) {
        let terms = self.terms;
        let mut rows = Vec::new();
        for place in 0..terms.places.len() {
            rows.push(Row::between(
                Linear::count(self.any(place, |_, _| true)),
                1,
                1,
            ));
        }
        for colour in 0..self.traits.colours.len() {
            rows.push(Row::Clause(
                (0..terms.places.len())
                    .map(|p| self.has(p, colour))
                    .collect(),
            ));
        }
        rows.extend(
            terms
                .lead()
                .map(|lead| Row::Clause(self.any(lead, |_, c| c.may_lead))),
        );
        self.problem.rows.extend(rows);
    }

    fn add_rules(&mut self) {
        let (terms, traits) = (self.terms, self.traits);
        let contrast = |a, b| traits.contrast(a, b);
        if traits.colours.len() > terms.most {
            self.require(Rule::Most, vec![Vec::new()]);
        }
        if !traits.follows_scheme {
            self.require(Rule::Scheme, vec![Vec::new()]);
        } else if terms.scheme == Some(Scheme::NeutralAccent) {
            self.require(
                Rule::Scheme,
                vec![self.any(0, |_, colour| colour.is_neutral)],
            );
        }
        for &(a, b) in &terms.suits {
            self.require(Rule::Suit, self.together(a, b, |a, b| a == b));
        }
        for &(a, b) in &terms.separates {
            self.require(Rule::Separates, self.together(a, b, contrast));
        }
        for (number, place) in terms.places.iter().enumerate() {
            if place.pin.is_some() {
                self.require(
                    Rule::Pin,
                    vec![self.any(number, |_, c| c.pinned_as == place.pin)],
                );
            }
            match place.zone {
                Zone::Body => {}
                Zone::Contrast | Zone::Trim => {
                    self.require(Rule::Contrast, self.together(place.body, number, contrast));
                }
                Zone::Buttons => {
                    let is_quiet = |body, own: usize| body == own || traits.colours[own].is_neutral;
                    self.require(Rule::Buttons, self.together(place.body, number, is_quiet));
                }
            }
        }
    }
}
