//! What a report says, apart from any format: a document is sections, and a section is blocks.

mod cell;
mod fact;
mod gallery;
mod split;
mod table;

pub use self::cell::{Cell, Tone};
pub use self::fact::Fact;
pub use self::gallery::{Card, Gallery};
pub use self::table::{Column, Row, Table};

/// A finished report. [`Document::write`] turns it into a file's bytes.
#[derive(Clone, Debug)]
pub struct Document {
    /// Such as "Comparison" or "Spec sheet".
    pub(super) kind: &'static str,
    pub(super) title: String,
    pub(super) subtitle: String,
    pub(super) sections: Vec<Section>,
}

/// The blocks under one heading.
#[derive(Clone, Debug)]
pub struct Section {
    /// Empty for a section that opens the document.
    pub title: String,
    pub blocks: Vec<Block>,
}

/// A paragraph, table or set of pictures. Each takes the whole width of the page.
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

impl Document {
    pub(super) fn new(kind: &'static str, title: String, subtitle: String) -> Document {
        Document {
            kind,
            title,
            subtitle,
            sections: Vec::new(),
        }
    }

    /// Adds a section, leaving out its empty blocks.
    ///
    /// A section with nothing left but small print is dropped, so a caller need not check first
    /// whether it has anything to say.
    pub(super) fn add(&mut self, title: &str, blocks: impl IntoIterator<Item = Block>) {
        let blocks: Vec<_> = blocks
            .into_iter()
            .filter(|block| !block.is_empty())
            .collect();

        let has_content = blocks.iter().any(|block| !matches!(block, Block::Note(_)));
        if has_content {
            self.sections.push(Section {
                title: title.to_owned(),
                blocks,
            });
        }
    }

    /// Adds a section of one table, unless the table has no rows.
    pub(super) fn add_table(&mut self, title: &str, table: Table) {
        self.add(title, [Block::Table(table)]);
    }

    /// Its kind and its title on one line, such as "Spec sheet: Trench coat".
    pub(super) fn full_title(&self) -> String {
        format!("{}: {}", self.kind, self.title)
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
