//! The sketches and users' pictures of a variant.

use crate::catalog::colourway::Colourway;
use crate::catalog::{Kind, Picture};
use crate::design::quality::Profile;
use crate::formats::picture;
use crate::report::art::Art;
use crate::report::document::{Block, Card, Gallery};
use crate::sketch::{Colours, Design, NothingToDraw, Sketch, View};

/// The most pixels that a user's picture keeps along either side.
const PICTURE_PIXELS: u32 = 900;

pub fn design(profile: &Profile) -> Design<'_> {
    Design::of(&profile.task, &profile.variant)
}

pub fn art(sketches: impl IntoIterator<Item = Result<Sketch, NothingToDraw>>) -> Vec<Art> {
    sketches.into_iter().flatten().map(Art::Sketch).collect()
}

/// The variant from these sides, with its garments layered as they are worn.
pub fn flats(profile: &Profile, colourway: Option<&Colourway>, views: &[View]) -> Vec<Art> {
    let colours = colourway.map(|colourway| colourway.looks(&profile.task.catalog));
    let design = design(profile).colours(colours.as_ref());
    art(views.iter().map(|&view| design.together(view)))
}

/// The variant on the figure, in its first colourway.
pub fn figure(profile: &Profile) -> Vec<Art> {
    art([design(profile)
        .colours(first_colours(profile).as_ref())
        .figure()])
}

/// The front and back of one garment, or the front of each garment of an outfit, since layered
/// flats hide each other. At most so many stand in a row.
pub fn overview(design: &Design<'_>, columns: usize) -> Result<Sketch, NothingToDraw> {
    let views = if design.garments().len() > 1 {
        &View::BOTH[..1]
    } else {
        &View::BOTH
    };
    match design.flat_cells(views) {
        none if none.is_empty() => design.flats(),
        flats => Ok(Sketch::sheet(flats, columns)),
    }
}

/// The variant for a small card.
pub fn compact(profile: &Profile, colourway: Option<&Colourway>) -> Vec<Art> {
    let colours = colourway.map(|colourway| colourway.looks(&profile.task.catalog));
    let count = profile.task.garments.len();
    let columns = if count > 3 { count.div_ceil(2) } else { 3 };
    art([overview(
        &design(profile).colours(colours.as_ref()),
        columns,
    )])
}

/// The figure, and beside it the flats in so many columns, or more if they are many.
pub fn portrait(profile: &Profile, columns: usize) -> Vec<Art> {
    let colours = first_colours(profile);
    let columns = columns.max(profile.task.garments.len().div_ceil(3));
    let flats = art([overview(
        &design(profile).colours(colours.as_ref()),
        columns,
    )]);
    figure(profile).into_iter().chain(flats).collect()
}

fn first_colours(profile: &Profile) -> Option<Colours> {
    profile
        .colourways
        .first()
        .map(|first| first.looks(&profile.task.catalog))
}

/// A gallery in full rows as far as may be, with at most `most` cards in a row.
pub fn gallery(cards: Vec<Card>, most: usize, height: f32) -> Block {
    let across = cards
        .len()
        .div_ceil(cards.len().div_ceil(most).max(1))
        .max(1);
    Block::Gallery(Gallery {
        cards,
        across,
        height,
        one_scale: true,
    })
}

/// The users' own pictures of these saved variants and, if `of_parts`, of their components.
pub fn attached(profiles: &[Profile], of_parts: bool) -> Block {
    let mut cards = Vec::new();
    for profile in profiles {
        let catalog = &profile.task.catalog;
        let card = |picture: &Picture| {
            let is_own = picture.variant.is_some() && picture.variant == profile.saved;
            let is_part =
                |id: &&_| of_parts && profile.components.iter().any(|name| name.component == **id);
            let subject = match picture.component.as_ref().filter(is_part) {
                Some(id) => catalog.title(Kind::Component, id),
                None => is_own.then_some(&profile.name)?,
            };
            let image = picture::render(&picture.file, PICTURE_PIXELS, PICTURE_PIXELS).ok()?;
            let lines = [&picture.name, &picture.about]
                .into_iter()
                .filter(|text| !text.is_empty())
                .cloned()
                .collect();
            Some(Card {
                art: vec![Art::Picture(image)],
                title: subject.to_owned(),
                lines,
                ..Card::default()
            })
        };
        cards.extend(
            catalog
                .pictures
                .values()
                .filter_map(|picture| card(picture)),
        );
    }
    Block::Gallery(Gallery {
        cards,
        across: 3,
        height: 150.0,
        one_scale: false,
    })
}
