//! Holds a colourway against the rules' definitions, as a check on the encoding.

use super::terms::Terms;
use super::{Broken, Rule, scheme};
use crate::catalog::colourway::{Scheme, Zone};

/// The rules in force that are not kept when each place has the swatch of that number.
pub fn broken(terms: &Terms, colours: &[usize]) -> Vec<Broken> {
    let swatch = |place: usize| &terms.swatches[colours[place]];
    let contrast =
        |a, b| (swatch(a).tone.lightness - swatch(b).tone.lightness).abs() >= terms.contrast;
    let used: indexmap::IndexSet<usize> = colours.iter().copied().collect();
    let used: Vec<_> = used
        .into_iter()
        .map(|number| &terms.swatches[number])
        .collect();
    let follows = |wanted| {
        scheme::follows(wanted, &used) && (wanted != Scheme::NeutralAccent || swatch(0).is_neutral)
    };
    let mut tests = vec![
        (Rule::Most, None, used.len() <= terms.most),
        (Rule::Scheme, None, terms.scheme.is_none_or(follows)),
    ];
    tests.extend(
        terms
            .suits
            .iter()
            .map(|&(a, b)| (Rule::Suit, Some(b), colours[a] == colours[b])),
    );
    tests.extend(
        terms
            .separates
            .iter()
            .map(|&(a, b)| (Rule::Separates, Some(b), contrast(a, b))),
    );
    for (n, place) in terms.places.iter().enumerate() {
        tests.extend(place.pin.map(|pin| (Rule::Pin, Some(n), pin == colours[n])));
        tests.extend(match place.zone {
            Zone::Body => None,
            Zone::Contrast | Zone::Trim => Some((Rule::Contrast, Some(n), contrast(place.body, n))),
            Zone::Buttons => {
                let is_quiet = colours[n] == colours[place.body] || swatch(n).is_neutral;
                Some((Rule::Buttons, Some(n), is_quiet))
            }
        });
    }
    let unkept = tests.into_iter().filter(|(_, _, is_kept)| !is_kept);
    let described = unkept.filter_map(|(rule, place, _)| {
        let zone = place.map(|n| (terms.places[n].garment.clone(), terms.places[n].zone));
        Some(Broken {
            rule,
            zone,
            weight: *terms.rules.get(&rule)?,
        })
    });
    described.collect()
}
