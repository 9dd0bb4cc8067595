//! The pictures that open a comparison: a card for each variant.

use super::ranking;
use crate::design::quality::{Comparison, Profile};
use crate::printable::dotted;
use crate::report::art::Art;
use crate::report::compose::{pictures, wording};
use crate::report::document::{Block, Card};

/// The height of the sketches in points, when the cards fill one row and when they fill more.
const ONE_ROW_HEIGHT: f32 = 205.0;
const MANY_ROWS_HEIGHT: f32 = 135.0;

/// The more variants there are, the smaller their cards, so that all fit on the first page.
pub fn gallery(comparison: &Comparison) -> Block {
    let count = comparison.profiles.len();
    let cards = (0..count).map(|number| card(comparison, number)).collect();

    let max_across = if count <= 9 { 3 } else { 4 };
    let height = if count <= max_across {
        ONE_ROW_HEIGHT
    } else {
        MANY_ROWS_HEIGHT
    };
    pictures::balanced_gallery(cards, max_across, height)
}

/// The card of the variant with this number among the profiles.
fn card(comparison: &Comparison, number: usize) -> Card {
    let profile = &comparison.profiles[number];
    let count = comparison.profiles.len();
    let mut card = Card::new(&profile.name, sketches(profile, count));

    let mut figures = vec![format!("Penalty {}", profile.penalty)];
    if let Some(resource) = wording::first_resource(&comparison.rows, number) {
        figures.push(format!("{} {}", resource.title, resource.quantity));
    }
    card.lines.push(dotted(figures));

    if count > 1
        && let Some(place) = comparison.ranking.place_of(number)
    {
        card.badge = format!("Rank {}", place.rank);
        card.featured = place.rank == 1;

        let objections = ranking::objections(comparison, place);
        if !objections.is_empty() {
            card.lines.push(objections);
        }
    }
    card
}

/// As much of the variant as there is room for, on one of `card_count` cards.
fn sketches(profile: &Profile, card_count: usize) -> Vec<Art> {
    match card_count {
        ..=2 => pictures::figure_and_flats(profile, 2),
        3 => pictures::figure_and_flats(profile, 1),
        _ => pictures::compact_flats(profile, profile.colourways.first()),
    }
}
