//! The comparison: which of several variants to choose, and why.

use indexmap::{IndexMap, IndexSet};

use super::parts::{self, Wardrobe, by_variant, dotted};
use super::{colours, pictures};
use crate::catalog::heading_with_unit;
use crate::design::quality::{self, Comparison, Place, Profile, Topic};
use crate::printable::{counted, listed};
use crate::report::document::{Block, Card, Cell, Column, Document, Table, Tone};

const TERMS: &[(&str, &str)] = &[
    (
        "Points",
        "On each weighted figure the worst variant here gets 0 and the best 100; the points are the weighted mean.",
    ),
    (
        "Dominated",
        "Another variant here is no worse on any figure, and better on some.",
    ),
];

/// With `differences_only`, rows in which all variants agree are left out.
pub fn comparison(comparison: &Comparison, differences_only: bool) -> Document {
    let Comparison {
        profiles, ranking, ..
    } = comparison;
    let catalog = &profiles[0].task.catalog;
    let is_alone = profiles.len() == 1;
    let differences_only = differences_only && !is_alone;
    let mut document = Document::new(
        "Comparison",
        title(profiles),
        subtitle(profiles, differences_only),
    );
    document.add("", [sketches(comparison), Block::Lead(ranking.why.clone())]);
    document.add("Warnings", [Block::Table(parts::marks(profiles))]);
    let about = |is_about: fn(&Topic) -> bool| {
        comparison
            .shown(differences_only)
            .filter(move |row| is_about(&row.topic))
    };
    let is_figure =
        |topic: &Topic| matches!(topic, Topic::Quality | Topic::Resource | Topic::Indicator);
    let figures = amounts(comparison, "Figure", about(is_figure));
    let ties = amounts(
        comparison,
        "Rules kept",
        about(|topic| *topic == Topic::Tie),
    );
    let legend = if figures.has_best() {
        "★ marks the best of a row."
    } else {
        ""
    };
    document.add(
        "Figures",
        [
            Block::Table(figures),
            Block::Note(format!("{legend} {}", proof(profiles)).trim().to_owned()),
        ],
    );
    if !is_alone {
        document.add(
            "Ranking",
            [
                Block::Table(places(comparison)),
                Block::Note(weights(comparison)),
            ],
        );
    }
    add_components(&mut document, comparison, differences_only);
    let breaches = parts::breaches(profiles, &comparison.rows, differences_only);
    document.add("Broken soft rules", [Block::Table(breaches)]);
    document.add("Coherence of the outfit", [Block::Table(ties)]);
    document.add(
        "Limits and floors that bind",
        [Block::Table(binding(profiles, differences_only))],
    );
    document.add(
        "What contributes most",
        [Block::Table(contributors(profiles, differences_only))],
    );
    document.add("Pictures", [pictures::attached(profiles, false)]);
    let harmony = profiles
        .iter()
        .find_map(Profile::harmony)
        .map(|_| colours::HARMONY);
    let terms: Vec<_> = TERMS
        .iter()
        .copied()
        .filter(|_| !is_alone)
        .chain(harmony)
        .collect();
    let glossary = parts::glossary(catalog, &terms);
    document.add("What the figures mean", [Block::Table(glossary)]);
    document
}

fn add_components(document: &mut Document, comparison: &Comparison, differences_only: bool) {
    let Comparison { profiles, rows, .. } = comparison;
    let (catalog, wardrobes) = (&profiles[0].task.catalog, parts::wardrobes(profiles, rows));
    document.add(
        "Where they differ",
        wardrobes
            .iter()
            .map(|own| Block::Table(own.differences(catalog))),
    );
    let (shared, partial): (Vec<_>, Vec<_>) = wardrobes
        .iter()
        .partition(|own| own.owners.len() == profiles.len());
    let agreed = |own: &Wardrobe| {
        parts::by_garment(catalog, own.rows.iter().filter(|row| !row.differs()), 0)
    };
    if !differences_only {
        let title = if profiles.len() == 1 {
            "Components"
        } else {
            "Common to all"
        };
        document.add(
            title,
            [Block::Table(Table::terms(
                shared.into_iter().flat_map(agreed),
            ))],
        );
    }
    let mut table =
        Table::new(["Garment", "Variants", "Components that they all have"].map(Column::words));
    for wardrobe in partial {
        for (garment, names) in agreed(wardrobe) {
            table.push([
                Cell::words(garment).toned(Tone::Strong),
                Cell::words(listed(&wardrobe.owners)),
                Cell::words(names),
            ]);
        }
    }
    document.add("Garments that only some have", [Block::Table(table)]);
}

fn title(profiles: &[Profile]) -> String {
    let titles: IndexSet<_> = profiles
        .iter()
        .map(|p| parts::brief_title(&p.task))
        .collect();
    match &Vec::from_iter(titles)[..] {
        [only]
            if profiles
                .iter()
                .any(|p| p.saved.is_none() || p.task.brief.name == *only) =>
        {
            only.clone()
        }
        _ if profiles.len() == 1 => profiles[0].name.clone(),
        _ => format!("{} compared", counted(profiles.len(), "design")),
    }
}

fn subtitle(profiles: &[Profile], differences_only: bool) -> String {
    let bodies: IndexSet<_> = profiles
        .iter()
        .map(|p| parts::body_title(&p.task))
        .collect();
    let garments = parts::garments(profiles.iter().map(|profile| &*profile.task));
    dotted([
        counted(profiles.len(), "variant").as_str(),
        if garments == title(profiles) {
            ""
        } else {
            &garments
        },
        if bodies.len() == 1 { bodies[0] } else { "" },
        if differences_only {
            "differences only"
        } else {
            ""
        },
    ])
}

fn sketches(comparison: &Comparison) -> Block {
    let Comparison {
        profiles, ranking, ..
    } = comparison;
    let card = |(number, profile): (usize, &Profile)| {
        let place = ranking.place_of(number).filter(|_| profiles.len() > 1);
        let first = parts::headline(&comparison.rows, number)
            .map(|(title, amount)| format!("{title} {amount}"));
        let figures = dotted([
            format!("Penalty {}", profile.penalty),
            first.unwrap_or_default(),
        ]);
        let flag = place
            .map(|place| flag(comparison, place))
            .filter(|flag| !flag.is_empty());
        Card {
            art: match profiles.len() {
                ..=2 => pictures::portrait(profile, 2),
                3 => pictures::portrait(profile, 1),
                _ => pictures::compact(profile, profile.colourways.first()),
            },
            title: profile.name.clone(),
            badge: place
                .map(|place| format!("Rank {}", place.rank))
                .unwrap_or_default(),
            lines: [figures].into_iter().chain(flag).collect(),
            swatches: Vec::new(),
            featured: place.is_some_and(|place| place.rank == 1),
        }
    };
    let (most, height) = match profiles.len() {
        ..=3 => (3, 205.0),
        4..=9 => (3, 135.0),
        _ => (4, 135.0),
    };
    pictures::gallery(
        profiles.iter().enumerate().map(card).collect(),
        most,
        height,
    )
}

/// What the search proved, if all the variants come from one search.
fn proof(profiles: &[Profile]) -> String {
    let least = profiles.iter().map(|profile| profile.penalty).min();
    match profiles[0]
        .bound
        .filter(|&bound| profiles.iter().all(|p| p.bound == Some(bound)))
    {
        Some(bound) if Some(bound) >= least => {
            format!("The least possible penalty is {bound}; this is proved.")
        }
        Some(bound) => format!(
            "The search was cut short: no variant has a penalty below {bound}, but better ones than these may exist."
        ),
        None => String::new(),
    }
}

fn amounts<'a>(
    comparison: &Comparison,
    head: &str,
    rows: impl Iterator<Item = &'a quality::Row>,
) -> Table {
    let keys = [Column::words(head), Column::numbers("Limit or floor")];
    let mut table = by_variant(keys, &comparison.profiles, true);
    let cell = |cell: &quality::Cell| {
        let (tone, note) = match (cell.missed, cell.best) {
            (true, _) => (Tone::Warning, "missed"),
            (_, true) => (Tone::Best, ""),
            _ => (Tone::Plain, ""),
        };
        Cell {
            amount: cell.amount,
            bar: cell.bar,
            tone,
            ..Cell::words(&cell.text).noted(note)
        }
    };
    let bound = |bound: Option<_>| Cell::optional(bound).toned(Tone::Quiet);
    for row in rows {
        if matches!(row.topic, Topic::Resource | Topic::Indicator) {
            table.under(comparison.heading(&row.topic));
        }
        let keys = [
            Cell::words(heading_with_unit(&row.label, &row.detail)),
            bound(row.common_bound()),
        ];
        table.push(keys.into_iter().chain(row.cells.iter().map(cell)));
        if row.common_bound().is_none() && row.cells.iter().any(|cell| cell.bound.is_some()) {
            let word = if row.topic == Topic::Resource {
                "limit"
            } else {
                "floor"
            };
            let keys = [
                Cell::words(format!("{} {word}", row.label)).toned(Tone::Quiet),
                Cell::default(),
            ];
            table.push(
                keys.into_iter()
                    .chain(row.cells.iter().map(|cell| bound(cell.bound))),
            );
        }
    }
    table.pruned()
}

/// What stands against a variant; empty if nothing does.
fn flag(comparison: &Comparison, place: &Place) -> String {
    let invalid = if comparison.profiles[place.variant].is_valid() {
        ""
    } else {
        "Not a valid variant"
    };
    let dominated = place
        .dominated_by
        .map(|other| format!("Dominated by {}", comparison.profiles[other].name));
    dotted([invalid, &dominated.unwrap_or_default()])
}

fn places(comparison: &Comparison) -> Table {
    let briefs: IndexSet<_> = comparison
        .profiles
        .iter()
        .map(|p| parts::brief_title(&p.task))
        .collect();
    let columns = [
        Column::numbers("Rank"),
        Column::words("Variant"),
        Column::words("Brief"),
        Column::numbers("Points"),
        Column::words("Remark"),
    ];
    let mut table = Table {
        keys: 2,
        ..Table::new(columns)
    };
    for place in &comparison.ranking.places {
        let profile = &comparison.profiles[place.variant];
        let tone = if place.rank == 1 {
            Tone::Strong
        } else {
            Tone::Plain
        };
        table.push([
            Cell::count(place.rank).toned(tone),
            Cell::words(&profile.name).toned(tone),
            Cell::words(if briefs.len() > 1 {
                parts::brief_title(&profile.task)
            } else {
                String::new()
            }),
            Cell {
                bar: Some(place.points.to_f64() / 100.0),
                ..Cell::number(place.points).toned(tone)
            },
            Cell::words(flag(comparison, place)),
        ]);
    }
    table.pruned().aligned()
}

fn weights(comparison: &Comparison) -> String {
    let counting = comparison
        .ranking
        .criteria
        .iter()
        .filter(|c| !c.weight.is_zero());
    let weights: Vec<_> = counting
        .map(|c| format!("{} {}", c.title, c.weight))
        .collect();
    if weights.is_empty() {
        "All weights are 0.".to_owned()
    } else {
        format!("Weights: {}.", weights.join(", "))
    }
}

/// Variants that are held back in the same way share a row.
fn binding(profiles: &[Profile], differences_only: bool) -> Table {
    let mut remarks = IndexMap::<_, IndexMap<String, Vec<&str>>>::new();
    for profile in profiles {
        for gauge in &profile.gauges {
            let own = remarks.entry(&gauge.title).or_default();
            if let Some(remark) = gauge.remark(&profile.task) {
                own.entry(remark).or_default().push(&profile.name);
            }
        }
    }
    let mut table = Table::new(["Figure", "Variants", "How it binds"].map(Column::words));
    for (title, remarks) in remarks {
        let shown = remarks
            .into_iter()
            .filter(|(_, names)| !differences_only || names.len() < profiles.len());
        for (remark, names) in shown {
            let names = if names.len() == profiles.len() && names.len() > 1 {
                "All".to_owned()
            } else {
                listed(&names)
            };
            table.push([title.clone(), names, remark].map(Cell::words));
        }
    }
    table
}

/// Each component that adds most to a figure of some variant, with what it adds in all that have it.
fn contributors(profiles: &[Profile], differences_only: bool) -> Table {
    let mut table = by_variant(["Figure", "Component"].map(Column::words), profiles, true);
    for gauge in profiles[0].totals() {
        let largest = |profile| {
            Profile::totals(profile)
                .find(|own| own.id == gauge.id && own.figure == gauge.figure)?
                .largest
                .first()
        };
        let leaders: IndexMap<_, _> = profiles
            .iter()
            .filter_map(largest)
            .map(|share| (&share.component, &share.title))
            .collect();
        for (component, title) in leaders {
            let share = |profile| {
                largest(profile)?;
                let Profile { task, variant, .. } = profile;
                let number = task
                    .number_of(component)
                    .filter(|&number| variant.chosen[number])?;
                Some(task.share(&variant.chosen, number, gauge.figure))
            };
            let shares: Vec<_> = profiles.iter().map(share).collect();
            if !differences_only || shares.iter().any(|share| *share != shares[0]) {
                let keys = [
                    Cell::words(heading_with_unit(&gauge.title, &gauge.unit)).toned(Tone::Quiet),
                    Cell::words(title),
                ];
                table.push(
                    keys.into_iter()
                        .chain(shares.into_iter().map(Cell::optional)),
                );
                table.align_last_row();
            }
        }
    }
    table
}
