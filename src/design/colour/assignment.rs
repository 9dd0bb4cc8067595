//! Gives each area one colour of a set, so that every colour is used and the penalty is least.
//!
//! This is a small 0-1 problem, with one variable for each area and colour. Throughout this file a
//! colour is known by its position in the set, counted from the darkest.

use super::rule::Rule;
use super::scheme;
use super::swatch::Swatch;
use super::terms::{OUTERMOST_BODY, Terms};
use crate::catalog::colourway::{Scheme, Zone};
use crate::solve::{self, Linear, Lit, Problem, Row, Settings, Solution, Stop, Var};

/// All that the rules can tell about a set of colours. Sets with the same traits have the same best
/// assignment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SetTraits {
    colours: Vec<ColourTraits>,
    follows_scheme: bool,
}

/// All that the rules can tell about one colour of a set.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct ColourTraits {
    /// The first colour that is light enough to contrast with this one. All later ones are too.
    contrasts_from: usize,
    is_neutral: bool,
    may_lead: bool,
    /// Its number among the swatches, if some area is pinned to it.
    pinned_as: Option<usize>,
}

impl SetTraits {
    /// `set` holds numbers of swatches in rising order, and `may_lead` has a flag for each swatch.
    pub fn of(terms: &Terms, set: &[usize], may_lead: &[bool]) -> SetTraits {
        let swatches: Vec<&Swatch> = set.iter().map(|&n| &terms.swatches[n]).collect();

        let mut colours = Vec::with_capacity(set.len());
        for (&number, swatch) in set.iter().zip(&swatches) {
            let contrasts_from = swatches.partition_point(|other| {
                other.tone.lightness - swatch.tone.lightness < terms.min_contrast
            });
            let is_pinned = terms.areas.iter().any(|area| area.pin == Some(number));
            colours.push(ColourTraits {
                contrasts_from,
                is_neutral: swatch.is_neutral,
                may_lead: may_lead[number],
                pinned_as: is_pinned.then_some(number),
            });
        }

        let wanted = terms.scheme;
        SetTraits {
            colours,
            follows_scheme: wanted.is_none_or(|wanted| scheme::follows(wanted, &swatches)),
        }
    }

    fn have_contrast(&self, colour: usize, other: usize) -> bool {
        let darker = colour.min(other);
        let lighter = colour.max(other);
        lighter >= self.colours[darker].contrasts_from
    }
}

/// Which colour of a set each area gets.
#[derive(Clone, Debug)]
pub struct Assignment {
    /// For each area, the position of its colour in the set.
    pub colours: Vec<usize>,
    /// In millionths.
    pub penalty: i64,
}

/// The assignment of least penalty. Among equals it takes the one that is darkest on the outside.
pub fn best_assignment(terms: &Terms, traits: &SetTraits, stop: &Stop) -> Option<Assignment> {
    let mut encoder = Encoder::new(terms, traits);
    encoder.add_structure();
    encoder.add_colourway_rules();
    encoder.add_garment_rules();
    for area in 0..terms.areas.len() {
        encoder.add_area_rules(area);
    }

    let settings = Settings {
        goals: vec![encoder.outer_lightness()],
        ..Settings::default()
    };
    let outcome = solve::solve(&encoder.problem, &settings, stop, &mut |_| {});
    let Solution { values, cost } = outcome.solutions.first()?;

    let values_by_area = values.chunks(traits.colours.len()).take(terms.areas.len());
    let colours = values_by_area.filter_map(|flags| flags.iter().position(|&is_used| is_used));
    Some(Assignment {
        colours: colours.collect(),
        penalty: *cost,
    })
}

/// Literals of which at least one must hold, so an empty clause never holds.
type Clause = Vec<Lit>;

/// Builds the 0-1 problem for one set of colours.
struct Encoder<'a> {
    terms: &'a Terms,
    traits: &'a SetTraits,
    problem: Problem,
}

impl<'a> Encoder<'a> {
    fn new(terms: &'a Terms, traits: &'a SetTraits) -> Encoder<'a> {
        let vars = terms.areas.len() * traits.colours.len();
        let problem = Problem {
            vars,
            decisions: vars,
            ..Problem::default()
        };
        Encoder {
            terms,
            traits,
            problem,
        }
    }

    /// Adds what makes it an assignment: each area has one colour, each colour is used, and the
    /// lead area has a colour that may lead.
    fn add_structure(&mut self) {
        let areas = 0..self.terms.areas.len();
        for area in areas.clone() {
            let colours = Linear::count(self.has_any(area, |_, _| true));
            self.problem.rows.push(Row::between(colours, 1, 1));
        }

        for colour in 0..self.traits.colours.len() {
            let is_used = areas.clone().map(|area| self.has(area, colour)).collect();
            self.problem.rows.push(Row::Clause(is_used));
        }

        if let Some(lead) = self.terms.lead_area() {
            let may_lead = self.has_any(lead, |_, traits| traits.may_lead);
            self.problem.rows.push(Row::Clause(may_lead));
        }
    }

    /// Adds the rules about the whole colourway. The set alone can break these, whatever its
    /// assignment, and the rule is then an empty clause.
    fn add_colourway_rules(&mut self) {
        if self.traits.colours.len() > self.terms.max_colours {
            self.require(Rule::Most, vec![Clause::new()]);
        }

        if !self.traits.follows_scheme {
            self.require(Rule::Scheme, vec![Clause::new()]);
        } else if self.terms.scheme == Some(Scheme::NeutralAccent) {
            let is_neutral = self.has_any(OUTERMOST_BODY, |_, traits| traits.is_neutral);
            self.require(Rule::Scheme, vec![is_neutral]);
        }
    }

    /// Adds the rules between the bodies of two garments.
    fn add_garment_rules(&mut self) {
        let terms = self.terms;
        for &(outer, inner) in &terms.suits {
            self.require(Rule::Suit, self.related(outer, inner, |a, b| a == b));
        }
        for &(outer, inner) in &terms.separates {
            self.require(Rule::Separates, self.contrasting(outer, inner));
        }
    }

    /// Adds the pin of one area, and the rule that ties it to the body of its garment.
    fn add_area_rules(&mut self, number: usize) {
        let area = &self.terms.areas[number];
        if area.pin.is_some() {
            let has_pinned = self.has_any(number, |_, traits| traits.pinned_as == area.pin);
            self.require(Rule::Pin, vec![has_pinned]);
        }

        match area.zone {
            Zone::Body => {}
            Zone::Contrast | Zone::Trim => {
                self.require(Rule::Contrast, self.contrasting(area.body, number));
            }
            Zone::Buttons => {
                let clauses = self.related(area.body, number, |body, buttons| {
                    body == buttons || self.traits.colours[buttons].is_neutral
                });
                self.require(Rule::Buttons, clauses);
            }
        }
    }

    /// The sum that breaks ties. It is least when the bodies are dark, the outermost above all, and
    /// the other zones are light.
    fn outer_lightness(&self) -> Linear {
        let areas = &self.terms.areas;
        let mut terms = Vec::new();
        for (number, area) in areas.iter().enumerate() {
            let prominence = match area.zone {
                Zone::Body => (areas.len() - number) as i64,
                _ => -1,
            };
            for colour in 0..self.traits.colours.len() {
                terms.push((prominence * colour as i64, self.has(number, colour)));
            }
        }
        terms.into_iter().collect()
    }

    /// Adds `clauses` if `rule` is in force. A soft rule gets one variable that waives them all, at
    /// the cost of its weight.
    fn require(&mut self, rule: Rule, mut clauses: Vec<Clause>) {
        let Some(&weight) = self.terms.rules.get(&rule) else {
            return;
        };

        if let Some(weight) = weight {
            let is_broken = self.problem.new_var().lit();
            let cost = (weight.millionths(), is_broken);
            self.problem.objective.terms.push(cost);
            for clause in &mut clauses {
                clause.push(is_broken);
            }
        }
        self.problem
            .rows
            .extend(clauses.into_iter().map(Row::Clause));
    }

    /// The literal that gives `area` this colour.
    fn has(&self, area: usize, colour: usize) -> Lit {
        Var((area * self.traits.colours.len() + colour) as u32).lit()
    }

    /// The clause that gives `area` a colour that `allows` accepts, by its position and traits.
    fn has_any(&self, area: usize, allows: impl Fn(usize, &ColourTraits) -> bool) -> Clause {
        let colours = self.traits.colours.iter().enumerate();
        colours
            .filter(|&(colour, traits)| allows(colour, traits))
            .map(|(colour, _)| self.has(area, colour))
            .collect()
    }

    /// The clauses that give two areas a pair of colours that `allows` accepts. Each says that if
    /// `first` has some colour, then `second` has one that goes with it.
    fn related(
        &self,
        first: usize,
        second: usize,
        allows: impl Fn(usize, usize) -> bool,
    ) -> Vec<Clause> {
        let mut clauses = Vec::new();
        for colour in 0..self.traits.colours.len() {
            let mut clause = self.has_any(second, |other, _| allows(colour, other));
            clause.push(!self.has(first, colour));
            clauses.push(clause);
        }
        clauses
    }

    fn contrasting(&self, first: usize, second: usize) -> Vec<Clause> {
        self.related(first, second, |a, b| self.traits.have_contrast(a, b))
    }
}
