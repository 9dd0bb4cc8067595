//! Colourways as text and as JSON.

use std::fmt::Write;

use serde_json::Value;

use super::layout::{labelled, under_heading};
use crate::catalog::{Catalog, Kind};
use crate::design::colour::{Offer, Rule};
use crate::printable::{counted, dotted};
use crate::solve::Status;
use crate::studio::colourways::Colouring;

pub fn colourways_json(colouring: &Colouring) -> Value {
    colouring.offers.iter().map(Offer::to_json).collect()
}

/// Each colourway with its figures, or the rules that allow none.
pub fn colourways_text(catalog: &Catalog, colouring: &Colouring) -> String {
    if colouring.status == Status::Infeasible {
        return conflict_text(&colouring.conflict);
    }

    let mut text = format!("{}\n", counted(colouring.offers.len(), "colourway"));
    for (number, offer) in (1..).zip(&colouring.offers) {
        let _ = write!(
            text,
            "\nColourway {number}, {}: harmony {:.2}, penalty {}\n{}",
            offer.colourway.name,
            offer.harmony,
            offer.penalty,
            offer_rows(catalog, offer),
        );
    }
    text
}

fn conflict_text(rules: &[Rule]) -> String {
    let which = match rules {
        [_] => "this rule",
        _ => "all of these rules",
    };
    let rows: Vec<_> = rules
        .iter()
        .map(|rule| (rule.word(), rule.why().to_owned()))
        .collect();
    let rows = labelled(&rows, "  ");
    format!("no colourway of these colours and zones keeps {which}:\n{rows}")
}

/// A row for the zones of each garment, and then the soft rules that are broken.
fn offer_rows(catalog: &Catalog, offer: &Offer) -> String {
    let colourway = &offer.colourway;
    let mut rows = Vec::new();
    for (garment, zones) in &colourway.colours {
        let zones = zones.iter().map(|(zone, colour)| {
            let hex = colourway.hex.get(colour).map(ToString::to_string);
            let title = catalog.title(Kind::Colour, colour);
            format!("{zone} {title} {}", hex.unwrap_or_default())
        });
        rows.push((catalog.title(Kind::Assortment, garment), dotted(zones)));
    }

    let broken = offer.broken.iter().map(|broken| {
        let weight = broken.weight.unwrap_or_default();
        format!("{broken} ({weight}): {}", broken.rule.why())
    });
    rows.extend(under_heading("Breaks", broken));
    labelled(&rows, "  ")
}
