//! The section on colourways: the flats in each, and the colour of each zone.

use crate::design::quality::Profile;
use crate::report::compose::{colours, pictures};
use crate::report::document::{Block, Card, Document, Gallery};
use crate::sketch::View;

const MIN_CARDS_ACROSS: usize = 2;
const MAX_CARDS_ACROSS: usize = 4;
/// In points.
const FLATS_HEIGHT: f32 = 160.0;

pub fn add(document: &mut Document, profile: &Profile) {
    let table = colours::table(&profile.task.catalog, &profile.colourways);
    let blocks = [Block::Gallery(gallery(profile)), Block::Table(table)];
    document.add("Colourways", blocks);
}

fn gallery(profile: &Profile) -> Gallery {
    let Profile {
        task, colourways, ..
    } = profile;
    let mut cards = Vec::new();

    // An outfit's figure is in the summary, and comes again only to fill the row.
    let wants_figure = task.garments.len() == 1 || colourways.len() == 1;
    if wants_figure && !colourways.is_empty() {
        cards.push(Card::new("As worn", pictures::on_figure(profile)));
    }

    for (index, colourway) in colourways.iter().enumerate() {
        let flats = pictures::flats(profile, Some(colourway), &View::BOTH);
        cards.push(Card {
            swatches: vec![colours::swatches(&task.catalog, colourway)],
            ..Card::new(colours::title(index, colourway), flats)
        });
    }

    Gallery {
        across: cards.len().clamp(MIN_CARDS_ACROSS, MAX_CARDS_ACROSS),
        cards,
        height: FLATS_HEIGHT,
        one_scale: false,
    }
}
