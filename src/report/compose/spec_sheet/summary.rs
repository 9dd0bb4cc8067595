//! The section that opens the spec sheet: its main facts, and an outfit's garments together.

use crate::catalog::{Amount, Id};
use crate::design::quality::{Gauge, Profile};
use crate::report::compose::pictures;
use crate::report::compose::style_number::style_number;
use crate::report::document::{Block, Card, Cell, Document, Fact, Gallery};
use crate::sketch::View;

/// In points.
const OUTFIT_HEIGHT: f32 = 250.0;

pub fn add(document: &mut Document, profile: &Profile, sizes: &[Id]) {
    let mut blocks = vec![Block::Facts(facts(profile, sizes))];
    let is_outfit = profile.task.garments.len() > 1;
    if is_outfit {
        blocks.push(Block::Gallery(outfit_views(profile)));
    }
    document.add("", blocks);
}

/// The style number, the range of sizes, and the total of each resource.
fn facts(profile: &Profile, sizes: &[Id]) -> Vec<Fact> {
    let style = Cell::words(style_number(profile));
    let mut facts = vec![Fact::new("Style number", style)];

    match sizes {
        [] => {}
        [only] => facts.push(Fact::new("Size", Cell::words(only.as_str()))),
        [first, .., last] => {
            let range = format!("{first} to {last}");
            facts.push(Fact::new("Sizes", Cell::words(range)));
        }
    }

    // A saved variant keeps the totals that it had, and the catalog may have changed since.
    for gauge in profile.totals().filter(|gauge| gauge.is_resource()) {
        let current = profile.variant.figure(gauge.figure);
        if current == gauge.amount {
            facts.push(resource_fact(gauge, "", current));
        } else {
            facts.push(resource_fact(gauge, " when saved", gauge.amount));
            facts.push(resource_fact(gauge, " now", current));
        }
    }
    facts
}

/// An amount of the gauge's resource, labelled with its title and `suffix`.
fn resource_fact(gauge: &Gauge, suffix: &str, amount: Amount) -> Fact {
    // The total gets as many decimal places as its largest shares have.
    let mut cells = vec![Cell::number(amount)];
    cells.extend(gauge.largest.iter().map(|share| Cell::number(share.amount)));
    Cell::align(&mut cells);
    let total = cells.swap_remove(0);

    Fact::new(format!("{}{suffix}", gauge.title), total).in_unit(&gauge.unit)
}

/// The outfit on the figure, from the front and from the back, as far as these can be drawn.
fn outfit_views(profile: &Profile) -> Gallery {
    let colourway = profile.colourways.first();
    let mut cards = vec![
        Card::new("As worn", pictures::on_figure(profile)),
        Card::new("Front", pictures::flats(profile, colourway, &[View::Front])),
        Card::new("Back", pictures::flats(profile, colourway, &[View::Back])),
    ];
    let across = cards.len();
    cards.retain(|card| !card.art.is_empty());

    Gallery {
        cards,
        across,
        height: OUTFIT_HEIGHT,
        one_scale: false,
    }
}
