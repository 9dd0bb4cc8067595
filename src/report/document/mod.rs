//! What a report says, apart from any format.

mod table;

pub use self::table::{Cell, Column, Row, Table, Tone};
use super::art::Art;
use crate::catalog::{Rgb, with_unit};

/// A finished report. [`Document::write`] turns it into a file's bytes.
#[derive(Clone, Debug)]
pub struct Document {
    /// Such as "Comparison" or "Spec sheet".
    pub(super) kind: &'static str,
    pub(super) title: String,
    pub(super) subtitle: String,
    pub(super) sections: Vec<Section>,
}

#[derive(Clone, Debug)]
pub struct Section {
    /// Empty for what opens the document.
    pub title: String,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug)]
pub enum Block {
    /// A sentence that is set apart, to be read first.
    Lead(String),
    /// Small print.
    Note(String),
    /// A few figures in large type.
    Facts(Vec<Fact>),
    Table(Table),
    Gallery(Gallery),
    /// A card that is set apart, with its words beside its pictures.
    Panel(Card),
}

#[derive(Clone, Debug)]
pub struct Fact {
    pub label: String,
    pub value: Cell,
    pub unit: String,
}

/// Pictures with captions. Whatever figure a caption gives also stands in a table.
#[derive(Clone, Debug)]
pub struct Gallery {
    pub cards: Vec<Card>,
    /// How many cards stand in a row; at least 1.
    pub across: usize,
    /// The most that a picture is high, in points.
    pub height: f32,
    /// All cards have one scale, so that a longer garment looks longer.
    pub one_scale: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Card {
    /// Side by side.
    pub art: Vec<Art>,
    pub title: String,
    /// A word or a figure opposite the title.
    pub badge: String,
    pub lines: Vec<String>,
    /// The colours of each colourway.
    pub swatches: Vec<Vec<Rgb>>,
    /// It stands out from the others.
    pub featured: bool,
}

impl Card {
    /// Of its pictures together, in centimetres.
    pub fn art_size(&self) -> (f32, f32) {
        self.art
            .iter()
            .map(Art::size)
            .fold((0.0, 0.0), |all, own| (all.0 + own.0, all.1.max(own.1)))
    }

    /// Points to the centimetre at which its pictures fit `width` by `height`.
    fn scale(&self, width: f32, height: f32) -> f32 {
        let (wide, high) = self.art_size();
        (width / wide.max(1.0)).min(height / high.max(1.0))
    }

    pub fn panel_scale(&self) -> f32 {
        self.scale(170.0, 105.0)
    }

    /// Its badge and its lines.
    pub fn caption(&self) -> Vec<&str> {
        [&self.badge]
            .into_iter()
            .chain(&self.lines)
            .map(String::as_str)
            .filter(|line| !line.is_empty())
            .collect()
    }
}

impl Gallery {
    /// Points to the centimetre for `card`, one of its own, when cards are `width` wide.
    pub fn scale(&self, card: &Card, width: f32) -> f32 {
        let cards = if self.one_scale {
            &self.cards
        } else {
            std::slice::from_ref(card)
        };
        cards
            .iter()
            .map(|card| card.scale(width, self.height))
            .fold(f32::MAX, f32::min)
    }
}

impl Document {
    pub(super) fn new(kind: &'static str, title: String, subtitle: String) -> Document {
        Document {
            kind,
            title,
            subtitle,
            sections: Vec::new(),
        }
    }

    /// Adds a section without its empty blocks. One with only small print left is dropped.
    pub(super) fn add(&mut self, title: &str, blocks: impl IntoIterator<Item = Block>) {
        let blocks: Vec<_> = blocks
            .into_iter()
            .filter(|block| !block.is_empty())
            .collect();
        if blocks.iter().any(|block| !matches!(block, Block::Note(_))) {
            self.sections.push(Section {
                title: title.to_owned(),
                blocks,
            });
        }
    }
}

impl Section {
    /// Whether it has a table that explains its pictures, and so is best kept on one page.
    pub fn is_illustrated(&self) -> bool {
        matches!(self.blocks[..], [Block::Gallery(_), Block::Table(_), ..])
    }
}

impl Block {
    fn is_empty(&self) -> bool {
        match self {
            Block::Lead(text) | Block::Note(text) => text.is_empty(),
            Block::Facts(facts) => facts.is_empty(),
            Block::Panel(card) => card.lines.is_empty(),
            Block::Table(table) => table.rows.is_empty(),
            Block::Gallery(gallery) => gallery.cards.iter().all(|card| card.art.is_empty()),
        }
    }
}

impl Fact {
    pub fn new(label: &str, value: Cell, unit: &str) -> Fact {
        Fact {
            label: label.to_owned(),
            value,
            unit: unit.to_owned(),
        }
    }

    /// The value with its unit.
    pub fn quantity(&self) -> String {
        with_unit(&self.value.text, &self.unit)
    }
}

impl Table {
    pub fn of_facts(facts: &[Fact]) -> Table {
        Table::terms(
            facts
                .iter()
                .map(|fact| (fact.label.clone(), fact.quantity())),
        )
    }
}
