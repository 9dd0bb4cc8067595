//! The sketches of a variant, and the pictures that users have attached to it.

use crate::catalog::colourway::Colourway;
use crate::catalog::{Kind, Picture};
use crate::design::quality::Profile;
use crate::formats::picture;
use crate::report::art::Art;
use crate::report::document::{Block, Card, Document, Gallery};
use crate::sketch::{Colours, NothingToDraw, Sketch, Sketcher, View};

/// The most pixels that a user's picture keeps along either side.
const MAX_PICTURE_PIXELS: u32 = 900;
/// How users' pictures are set out: how many to a row, and how high in points.
const PICTURES_ACROSS: usize = 3;
const PICTURE_HEIGHT: f32 = 150.0;
/// A small card has up to this many flats in one row. More are set in two rows.
const MAX_FLATS_IN_ONE_ROW: usize = 3;
/// The flats beside a figure take at most this many rows.
const MAX_ROWS_BESIDE_FIGURE: usize = 3;

/// The variant, ready to be drawn without colours.
pub fn sketcher(profile: &Profile) -> Sketcher<'_> {
    Sketcher::of(&profile.task, &profile.variant)
}

/// The sketch as a card's pictures. There are none if the catalog had nothing to draw.
pub fn art(sketch: Result<Sketch, NothingToDraw>) -> Vec<Art> {
    match sketch {
        Ok(sketch) => vec![Art::Sketch(sketch)],
        Err(_) => Vec::new(),
    }
}

/// The variant from these sides, with its garments layered as they are worn.
pub fn flats(profile: &Profile, colourway: Option<&Colourway>, views: &[View]) -> Vec<Art> {
    let colours = colours(profile, colourway);
    let sketcher = sketcher(profile).colours(colours.as_ref());
    views
        .iter()
        .flat_map(|&view| art(sketcher.together(view)))
        .collect()
}

/// The variant on the figure, in its first colourway.
pub fn on_figure(profile: &Profile) -> Vec<Art> {
    let colours = colours(profile, profile.colourways.first());
    art(sketcher(profile).colours(colours.as_ref()).figure())
}

/// The front and back of one garment, or the front of each garment of an outfit.
///
/// The flats stand apart in rows of at most `columns`, since layered flats hide each other.
pub fn separate_flats(sketcher: &Sketcher<'_>, columns: usize) -> Vec<Art> {
    let is_outfit = sketcher.garments().len() > 1;
    let views: &[View] = if is_outfit {
        &[View::Front]
    } else {
        &View::BOTH
    };

    let cells = sketcher.flat_cells(views);
    if cells.is_empty() {
        art(sketcher.flats())
    } else {
        vec![Art::Sketch(Sketch::sheet(cells, columns))]
    }
}

/// The variant's flats, arranged for a small card.
pub fn compact_flats(profile: &Profile, colourway: Option<&Colourway>) -> Vec<Art> {
    let garments = profile.task.garments.len();
    let columns = if garments > MAX_FLATS_IN_ONE_ROW {
        garments.div_ceil(2)
    } else {
        MAX_FLATS_IN_ONE_ROW
    };

    let colours = colours(profile, colourway);
    separate_flats(&sketcher(profile).colours(colours.as_ref()), columns)
}

/// The variant on the figure, and beside it the flats in at least `min_columns`.
pub fn figure_and_flats(profile: &Profile, min_columns: usize) -> Vec<Art> {
    let garments = profile.task.garments.len();
    let columns = min_columns.max(garments.div_ceil(MAX_ROWS_BESIDE_FIGURE));
    let colours = colours(profile, profile.colourways.first());
    let flats = separate_flats(&sketcher(profile).colours(colours.as_ref()), columns);

    let mut art = on_figure(profile);
    art.extend(flats);
    art
}

fn colours(profile: &Profile, colourway: Option<&Colourway>) -> Option<Colours> {
    colourway.map(|colourway| colourway.looks(&profile.task.catalog))
}

/// A gallery at one scale, in as few rows as `max_across` allows and with the rows about as full.
pub fn balanced_gallery(cards: Vec<Card>, max_across: usize, height: f32) -> Block {
    let rows = cards.len().div_ceil(max_across).max(1);
    let across = cards.len().div_ceil(rows).max(1);
    Block::Gallery(Gallery {
        cards,
        across,
        height,
        one_scale: true,
    })
}

/// Which of the users' own pictures a document shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AttachedTo {
    /// Those of the saved variants themselves.
    Variants,
    /// Those of the variants' components as well.
    VariantsAndComponents,
}

/// Adds a section with the users' own pictures of `profiles`.
pub fn add_attached(document: &mut Document, profiles: &[Profile], attached_to: AttachedTo) {
    let mut cards = Vec::new();
    for profile in profiles {
        for picture in profile.task.catalog.pictures.values() {
            if let Some(subject) = subject(picture, profile, attached_to)
                && let Some(card) = picture_card(picture, subject)
            {
                cards.push(card);
            }
        }
    }

    let gallery = Gallery {
        cards,
        across: PICTURES_ACROSS,
        height: PICTURE_HEIGHT,
        one_scale: false,
    };
    document.add("Pictures", [Block::Gallery(gallery)]);
}

/// The name of what `picture` shows, if that is this variant or a wanted component of it.
fn subject<'a>(
    picture: &'a Picture,
    profile: &'a Profile,
    attached_to: AttachedTo,
) -> Option<&'a str> {
    if attached_to == AttachedTo::VariantsAndComponents
        && let Some(id) = &picture.component
        && profile.components.iter().any(|name| name.component == *id)
    {
        return Some(profile.task.catalog.title(Kind::Component, id));
    }

    let shows_variant = picture.variant.is_some() && picture.variant == profile.saved;
    shows_variant.then_some(profile.name.as_str())
}

/// The picture under the title `subject`, unless its file cannot be read.
fn picture_card(picture: &Picture, subject: &str) -> Option<Card> {
    let image = picture::render(&picture.file, MAX_PICTURE_PIXELS, MAX_PICTURE_PIXELS).ok()?;

    let mut card = Card::new(subject, vec![Art::Picture(image)]);
    card.lines = vec![picture.name.clone(), picture.about.clone()];
    card.lines.retain(|line| !line.is_empty());
    Some(card)
}
