//! Tests a colourway against the definitions of the rules.
//!
//! It shares no code with `assignment`, so it is a check on that encoding.

use indexmap::IndexSet;

use super::rule::{Broken, Rule};
use super::scheme;
use super::swatch::Swatch;
use super::terms::{OUTERMOST_BODY, Terms};
use crate::catalog::Amount;
use crate::catalog::colourway::{Scheme, Zone};

/// The rules in force that are broken when each area has the swatch with its number in `colours`.
pub fn broken_rules(terms: &Terms, colours: &[usize]) -> Vec<Broken> {
    let mut checker = Checker {
        terms,
        colours,
        broken: Vec::new(),
    };
    checker.check_whole_colourway();
    checker.check_between_garments();
    for area in 0..terms.areas.len() {
        checker.check_area(area);
    }
    checker.broken
}

/// The total weight of `broken`, or `None` if a hard rule is among them.
pub fn penalty_of(broken: &[Broken]) -> Option<Amount> {
    broken.iter().map(|rule| rule.weight).sum()
}

/// Collects the rules that one colourway breaks.
struct Checker<'a> {
    terms: &'a Terms,
    colours: &'a [usize],
    broken: Vec<Broken>,
}

impl Checker<'_> {
    fn check_whole_colourway(&mut self) {
        let terms = self.terms;
        let distinct: IndexSet<usize> = self.colours.iter().copied().collect();
        let used: Vec<&Swatch> = distinct.iter().map(|&n| &terms.swatches[n]).collect();

        if used.len() > terms.max_colours {
            self.report(Rule::Most, None);
        }

        if let Some(wanted) = terms.scheme {
            let accent_is_misplaced =
                wanted == Scheme::NeutralAccent && !self.swatch(OUTERMOST_BODY).is_neutral;
            if !scheme::follows(wanted, &used) || accent_is_misplaced {
                self.report(Rule::Scheme, None);
            }
        }
    }

    fn check_between_garments(&mut self) {
        let terms = self.terms;
        for &(outer, inner) in &terms.suits {
            if self.colours[outer] != self.colours[inner] {
                self.report(Rule::Suit, Some(inner));
            }
        }
        for &(outer, inner) in &terms.separates {
            if !self.have_contrast(outer, inner) {
                self.report(Rule::Separates, Some(inner));
            }
        }
    }

    fn check_area(&mut self, number: usize) {
        let area = &self.terms.areas[number];
        if area.pin.is_some_and(|pin| pin != self.colours[number]) {
            self.report(Rule::Pin, Some(number));
        }

        match area.zone {
            Zone::Body => {}
            Zone::Contrast | Zone::Trim => {
                if !self.have_contrast(area.body, number) {
                    self.report(Rule::Contrast, Some(number));
                }
            }
            Zone::Buttons => {
                let matches_body = self.colours[number] == self.colours[area.body];
                if !matches_body && !self.swatch(number).is_neutral {
                    self.report(Rule::Buttons, Some(number));
                }
            }
        }
    }

    fn swatch(&self, area: usize) -> &Swatch {
        &self.terms.swatches[self.colours[area]]
    }

    fn have_contrast(&self, area: usize, other: usize) -> bool {
        let difference = self.swatch(area).tone.lightness - self.swatch(other).tone.lightness;
        difference.abs() >= self.terms.min_contrast
    }

    /// Records that `rule` is broken on `area`, unless the brief has switched the rule off.
    fn report(&mut self, rule: Rule, area: Option<usize>) {
        let Some(&weight) = self.terms.rules.get(&rule) else {
            return;
        };
        let area = area.map(|number| &self.terms.areas[number]);
        let zone = area.map(|area| (area.garment.clone(), area.zone));
        self.broken.push(Broken { rule, zone, weight });
    }
}
