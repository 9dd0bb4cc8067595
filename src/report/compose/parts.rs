//! What several documents say in the same way.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use crate::catalog::{Catalog, Kind, with_unit};
use crate::design::quality::{self, Profile, Topic, capitalised};
use crate::model::Task;
use crate::printable::listed;
use crate::report::document::{Cell, Column, Row, Table, Tone};

/// Those of `parts` that are not empty, with dots between.
pub fn dotted(parts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let parts: Vec<_> = parts.into_iter().collect();
    parts
        .iter()
        .map(AsRef::as_ref)
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(" · ")
}

/// "Blouse and Skirt".
pub fn garments<'a>(tasks: impl IntoIterator<Item = &'a Task>) -> String {
    let titles = |task: &'a Task| {
        task.garments
            .iter()
            .map(|g| task.catalog.title(Kind::Assortment, &g.id))
    };
    listed(tasks.into_iter().flat_map(titles).collect::<IndexSet<_>>())
}

/// The brief's name, or else its garments.
pub fn brief_title(task: &Task) -> String {
    match task.title() {
        "" => garments([task]),
        title => title.to_owned(),
    }
}

/// Empty when the brief has no body.
pub fn body_title(task: &Task) -> &str {
    task.brief
        .body
        .as_ref()
        .map_or("", |id| task.catalog.title(Kind::Body, id))
}

/// A table with these key columns, and then one for each profile.
pub fn by_variant(
    keys: impl IntoIterator<Item = Column>,
    profiles: &[Profile],
    numeric: bool,
) -> Table {
    let mut table = Table::new(keys);
    table.keys = table.columns.len();
    table.columns.extend(profiles.iter().map(|p| Column {
        title: p.name.clone(),
        numeric,
    }));
    table.alike = true;
    table
}

/// Garments that the same variants have.
pub struct Wardrobe {
    pub owners: Vec<String>,
    /// The garments' component rows, with a cell for each owner.
    pub rows: Vec<quality::Row>,
}

/// Sorts the component rows among `rows` by who has their garments, so that unlike designs do not
/// make a table that is mostly blank.
pub fn wardrobes(profiles: &[Profile], rows: &[quality::Row]) -> Vec<Wardrobe> {
    let mut all = IndexMap::<Vec<usize>, Vec<_>>::new();
    for row in rows
        .iter()
        .filter(|row| matches!(row.topic, Topic::Group(..)))
    {
        let owners: Vec<_> = (0..row.cells.len())
            .filter(|&n| !row.cells[n].text.is_empty())
            .collect();
        let cells = owners
            .iter()
            .map(|&owner| row.cells[owner].clone())
            .collect();
        all.entry(owners).or_default().push(quality::Row {
            cells,
            ..row.clone()
        });
    }
    let names = |owners: Vec<usize>| owners.iter().map(|&n| profiles[n].name.clone()).collect();
    all.into_iter()
        .map(|(owners, rows)| Wardrobe {
            owners: names(owners),
            rows,
        })
        .collect()
}

impl Wardrobe {
    /// The groups in which its owners differ, under their garments.
    pub fn differences(&self, catalog: &Catalog) -> Table {
        let columns = [Column::words("Group")]
            .into_iter()
            .chain(self.owners.iter().map(Column::words));
        let mut table = Table {
            alike: true,
            ..Table::new(columns)
        };
        for row in self.rows.iter().filter(|row| row.differs()) {
            if let Topic::Group(garment, _) = &row.topic {
                table.under(catalog.title(Kind::Assortment, garment));
            }
            let cell = |cell: &quality::Cell| {
                Cell::words(&cell.text).toned(if cell.text == quality::NONE {
                    Tone::Quiet
                } else {
                    Tone::Plain
                })
            };
            table.push(
                [Cell::words(&row.label).toned(Tone::Quiet)]
                    .into_iter()
                    .chain(row.cells.iter().map(cell)),
            );
        }
        table
    }
}

/// The first resource, which is usually the cost: its title, and what the variant in `column` takes.
pub fn headline(rows: &[quality::Row], column: usize) -> Option<(&str, String)> {
    let row = rows.iter().find(|row| row.topic == Topic::Resource)?;
    Some((
        &row.label,
        with_unit(&row.cells.get(column)?.text, &row.detail),
    ))
}

/// What the variant in `column` has in the component rows among `rows`: each garment's title with
/// a line of names.
pub fn by_garment<'a>(
    catalog: &Catalog,
    rows: impl Iterator<Item = &'a quality::Row>,
    column: usize,
) -> Vec<(String, String)> {
    let mut garments = IndexMap::<_, Vec<_>>::new();
    for row in rows {
        let cell = row
            .cells
            .get(column)
            .filter(|cell| cell.text != quality::NONE);
        if let (Topic::Group(garment, _), Some(cell)) = (&row.topic, cell) {
            garments
                .entry(catalog.title(Kind::Assortment, garment))
                .or_default()
                .push(&cell.text);
        }
    }
    garments
        .into_iter()
        .map(|(title, names)| (title.to_owned(), dotted(names)))
        .collect()
}

/// The garments' initials and six digits that depend only on the components, so that one design
/// has one number in every document and on every machine.
pub fn style_number(profile: &Profile) -> String {
    let names: BTreeSet<_> = profile
        .components
        .iter()
        .map(|name| format!("{name} "))
        .collect();
    // FNV-1a, since the standard hasher may change between releases.
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    let hash = names
        .iter()
        .flat_map(|name| name.bytes())
        .fold(0xcbf2_9ce4_8422_2325, mix);
    let initials = profile
        .task
        .garments
        .iter()
        .filter_map(|garment| garment.id.chars().next());
    let initials: String = initials.take(4).flat_map(char::to_uppercase).collect();
    format!("{initials}{:06}", hash % 1_000_000)
}

/// The broken-rule rows among `rows`, and the penalties that they add up to. With
/// `differences_only`, one row stands for the rules that all break alike.
pub fn breaches(profiles: &[Profile], rows: &[quality::Row], differences_only: bool) -> Table {
    let mut table = by_variant([Column::words("Rule")], profiles, true);
    let broken = rows.iter().filter(|row| row.topic == Topic::Breach);
    let (own, alike): (Vec<_>, Vec<_>) = broken.partition(|row| !differences_only || row.differs());
    for row in own {
        let weights = row.cells.iter().map(|cell| Cell::optional(cell.amount));
        table.push(
            [Cell::words(&row.detail).noted(&row.label)]
                .into_iter()
                .chain(weights),
        );
    }
    if !alike.is_empty() {
        let names = Cell::words("Broken by all").noted(dotted(alike.iter().map(|row| &row.label)));
        let weight = alike
            .iter()
            .filter_map(|row| row.cells.first()?.amount)
            .sum();
        table.push(
            [names]
                .into_iter()
                .chain(profiles.iter().map(|_| Cell::number(weight))),
        );
    }
    if !table.rows.is_empty() {
        let penalties = profiles.iter().map(|profile| Cell::number(profile.penalty));
        table.rows.push(Row::Total(
            [Cell::words("Penalty")]
                .into_iter()
                .chain(penalties)
                .collect(),
        ));
    }
    table.aligned()
}

/// What is wrong with each profile that has marks.
pub fn marks(profiles: &[Profile]) -> Table {
    let mut table = Table::new([Column::default(), Column::default()]);
    for profile in profiles {
        for (number, mark) in profile.marks.iter().enumerate() {
            let name = if number == 0 {
                profile.name.as_str()
            } else {
                ""
            };
            let sentence = format!("{}.", capitalised(mark.trim_end_matches('.')));
            table.push([
                Cell::words(name).toned(Tone::Warning),
                Cell::words(sentence),
            ]);
        }
    }
    table
}

/// What the figures mean: `terms`, then the catalog's own words on its resources and indicators.
pub fn glossary(catalog: &Catalog, terms: &[(&str, &str)]) -> Table {
    let penalty = (
        "Penalty",
        "The total weight of the soft rules that are broken; less is better. The score f(z) is the weight of those that are kept.",
    );
    let own = std::iter::once(&penalty)
        .chain(terms)
        .map(|(term, text)| ((*term).to_owned(), (*text).to_owned()));
    let resources = catalog.resources.iter().map(|(id, r)| {
        (
            catalog.title(Kind::Resource, id).to_owned(),
            r.about.clone(),
        )
    });
    let indicators = catalog.indicators.iter().map(|(id, indicator)| {
        let text = format!("{} {}", indicator.about, indicator.scale);
        (
            catalog.title(Kind::Indicator, id).to_owned(),
            text.trim().to_owned(),
        )
    });
    Table {
        small: true,
        ..Table::terms(own.chain(resources).chain(indicators))
    }
}
