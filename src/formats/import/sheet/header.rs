//! What a sheet holds, told from its header row.

use super::super::measures::Measures;
use super::super::names::{Names, is_one_of, key};
use super::super::number::{Written, name_and_unit};
use super::grid::{Cell, Grid, Row};
use super::measure_heading::{self, MeasureHeading, Part};
use crate::catalog::{Catalog, Id, Kind};

/// The header is among this many first rows.
pub const SEARCHED_ROWS: usize = 50;
pub const MAX_COLUMNS: usize = 2000;

/// In the order of importing, so that rules can name the components that came with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    Components,
    Rules,
    Bodies,
    Colours,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// A field of the text format, or one such as `id`, `group`, `currency` or `red`.
    Field(&'static str),
    /// A resource or an indicator, on all assortments or on one.
    Amount {
        kind: Kind,
        id: Id,
        on: Option<Id>,
    },
    Measure(Id),
}

#[derive(Clone, Debug)]
pub struct Column {
    pub under: usize,
    pub heading: String,
    pub meaning: Meaning,
    pub unit: String,
    /// Of two columns with one meaning, the lower rank is taken.
    pub rank: usize,
    pub part: Part,
    /// The column with the other end of its range.
    pub other_end: Option<usize>,
}

impl Column {
    pub fn new(under: usize, heading: &str, meaning: Meaning) -> Column {
        let (heading, unit) = (heading.to_owned(), String::new());
        Column {
            under,
            heading,
            meaning,
            unit,
            rank: 0,
            part: Part::default(),
            other_end: None,
        }
    }
}

pub struct Header {
    pub content: Content,
    pub row: usize,
    pub columns: Vec<Column>,
}

const NAME: &str = "name|displayname|title|название|наименование|имя";
/// These head the names only in a sheet that has no other names or ids.
const THING: &str = "item|article|product|fabric|material|товар|ткань|материал";
const ABOUT: &str = "about|description|описание";
const ASSORTMENTS: &str = "assortments|assortment|garments|garment|изделия";

/// Each field with the keys of its headings, best first.
fn fields(content: Content) -> &'static [(&'static str, &'static str)] {
    match content {
        Content::Components => &[
            ("id", "id|componentid|component|part|компонент|деталь"),
            ("group", "group|groupid|componentgroup|группа"),
            ("name", NAME),
            ("name", "componentname"),
            ("about", ABOUT),
            ("tags", "tags|tag"),
            ("assortments", ASSORTMENTS),
            ("price", "price|unitprice|pricepermetre|pricepermeter|цена"),
            ("unit", "unit|uom|per|едизм|единица"),
            ("currency", "currency|валюта"),
        ],
        Content::Rules => &[
            ("id", "id|ruleid|rule|правило"),
            (
                "require",
                "require|requires|formula|condition|constraint|формула|условие",
            ),
            ("name", NAME),
            ("about", ABOUT),
            ("assortments", ASSORTMENTS),
            ("weight", "weight|penalty|вес|штраф"),
            ("why", "why|reason|причина"),
            ("sets", "sets|rulesets|ruleset"),
            ("tie", "tie"),
        ],
        Content::Bodies => &[
            ("id", "id|body"),
            ("name", "name|size|название|имя|размер"),
            ("about", ABOUT),
            ("source", "source"),
        ],
        Content::Colours => &[
            ("id", "id"),
            (
                "name",
                "name|colourname|colorname|title|название|наименование|colour|color|цвет",
            ),
            (
                "hex",
                "hex|hexcode|hexvalue|hexcolour|hexcolor|colourcode|colorcode|html|rgb|srgb",
            ),
            ("red", "red|r"),
            ("green", "green|g"),
            ("blue", "blue|b"),
            ("about", ABOUT),
            ("tags", "tags|tag"),
        ],
    }
}

/// The usual resources, each with the keys of its headings.
const USUAL: [(&str, &str); 3] = [
    ("cost", "cost|стоимость|себестоимость"),
    ("cloth", "cloth|расходткани"),
    ("minutes", "minutes|sewingtime|время|минуты"),
];

/// The headings that mean something in one catalog.
pub struct Vocabulary<'a> {
    catalog: &'a Catalog,
    resources: Names,
    indicators: Names,
    assortments: Names,
    measures: Measures,
}

impl<'a> Vocabulary<'a> {
    pub fn new(catalog: &'a Catalog) -> Vocabulary<'a> {
        Vocabulary {
            catalog,
            resources: Names::new(catalog, Kind::Resource),
            indicators: Names::new(catalog, Kind::Indicator),
            assortments: Names::new(catalog, Kind::Assortment),
            measures: Measures::new(catalog),
        }
    }

    /// The row that makes most sense as a header.
    pub fn header(&self, grid: &Grid, contents: &[Content]) -> Option<Header> {
        let rows = grid.rows.iter().take(SEARCHED_ROWS).enumerate().rev();
        let readings =
            rows.flat_map(|(n, row)| contents.iter().filter_map(move |&c| self.read(c, n, row)));
        readings.max_by_key(|header| header.columns.len())
    }

    pub fn read(&self, content: Content, number: usize, row: &Row) -> Option<Header> {
        let cells = || row.cells.iter().take(MAX_COLUMNS);
        let mut columns: Vec<_> = cells()
            .filter_map(|c| self.column(content, c.under, &c.text))
            .collect();
        let count = |columns: &[Column], field| {
            columns
                .iter()
                .filter(|c| c.meaning == Meaning::Field(field))
                .count()
        };
        // In `name, colour` the second can only be the colour itself.
        if content == Content::Colours
            && count(&columns, "name") == 2
            && count(&columns, "hex") + count(&columns, "red") == 0
        {
            columns.iter_mut().max_by_key(|column| column.rank)?.meaning = Meaning::Field("hex");
        }
        if content == Content::Components && count(&columns, "id") + count(&columns, "name") == 0 {
            let is_free = |cell: &&Cell| columns.iter().all(|column| column.under != cell.under);
            let thing = cells()
                .filter(is_free)
                .find(|cell| is_one_of(&key(&cell.text), THING));
            columns.extend(thing.map(|c| Column::new(c.under, &c.text, Meaning::Field("name"))));
        }
        let has = |field| count(&columns, field) > 0;
        let is_header = match content {
            Content::Components => {
                let is_telling = |c: &Column| {
                    !matches!(
                        c.meaning,
                        Meaning::Field("id" | "name" | "unit" | "currency")
                    )
                };
                let is_bare = columns.len() == row.cells.len() && has("id") && has("name");
                (has("id") || has("name")) && (is_bare || columns.iter().any(is_telling))
            }
            Content::Rules => has("require") && columns.len() > 1,
            Content::Colours => has("hex") || has("red") && has("green") && has("blue"),
            Content::Bodies => {
                let has_numbers = cells().any(|cell| Written::read(&cell.text).is_some());
                columns
                    .iter()
                    .any(|column| matches!(column.meaning, Meaning::Measure(_)))
                    && (columns.len() > 1 || !has_numbers && row.cells.len() == 2)
            }
        };
        is_header.then_some(Header {
            content,
            row: number,
            columns,
        })
    }

    pub fn column(&self, content: Content, under: usize, heading: &str) -> Option<Column> {
        const LONGEST: usize = 300;
        let heading = Some(heading).filter(|heading| heading.len() <= LONGEST)?;
        let whole = self.meaning(content, heading).map(|found| (found, ""));
        let found = whole.or_else(|| {
            let (name, unit) = name_and_unit(heading)?;
            Some((self.meaning(content, name.trim())?, unit))
        });
        if let Some(((meaning, rank), unit)) = found {
            return Some(Column {
                unit: unit.to_owned(),
                rank,
                ..Column::new(under, heading, meaning)
            });
        }
        let measure =
            (content == Content::Bodies).then(|| measure_heading::read(&self.measures, heading));
        let MeasureHeading {
            id,
            rank,
            unit,
            part,
        } = measure??;
        Some(Column {
            unit,
            rank,
            part,
            ..Column::new(under, heading, Meaning::Measure(id))
        })
    }

    fn meaning(&self, content: Content, name: &str) -> Option<(Meaning, usize)> {
        let wanted = key(name);
        let field = || {
            let rank = |keys: &str| keys.split('|').position(|key| key == wanted);
            fields(content)
                .iter()
                .find_map(|(field, keys)| Some((Meaning::Field(field), rank(keys)?)))
        };
        match content {
            Content::Components => {
                let exact = name.strip_prefix("component.");
                let exact = fields(content)
                    .iter()
                    .find(|(field, _)| Some(*field) == exact);
                let exact = exact.map(|(field, _)| (Meaning::Field(field), 0));
                exact
                    .or_else(|| self.amount(name).map(|meaning| (meaning, 0)))
                    .or_else(field)
            }
            Content::Bodies | Content::Rules | Content::Colours => field(),
        }
    }

    /// `cost`, `uses.cost`, `scores.comfort`, or any of them after `ASSORTMENT:`.
    fn amount(&self, heading: &str) -> Option<Meaning> {
        let (on, name) = match heading.split_once(':').filter(|(_, name)| !name.is_empty()) {
            Some((on, name)) => (
                Some(self.assortments.find(self.catalog, on.trim())?),
                name.trim(),
            ),
            None => (None, heading),
        };
        let stated = |prefix| Id::parse(name.strip_prefix(prefix)?, 1).ok();
        let usual = || {
            let (id, _) = USUAL
                .iter()
                .find(|(_, keys)| keys.split('|').any(|k| k == key(name)))?;
            let resources = &self.catalog.resources;
            (resources.is_empty() || resources.contains_key(*id)).then(|| Id::from(*id))
        };
        let resource = |id| (Kind::Resource, id);
        let indicator = |id| (Kind::Indicator, id);
        let (kind, id) = (stated("uses.").map(resource))
            .or_else(|| stated("scores.").map(indicator))
            .or_else(|| self.resources.find(self.catalog, name).map(resource))
            .or_else(|| self.indicators.find(self.catalog, name).map(indicator))
            .or_else(|| usual().map(resource))?;
        Some(Meaning::Amount { kind, id, on })
    }
}
