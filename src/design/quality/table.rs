//! Builds the rows that set profiles side by side, topic by topic.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};

use super::criterion::Better;
use super::gauge::{Gauge, Tightness};
use super::row::{Cell, NO_COMPONENT, Row, Topic};
use super::{Breach, Profile, Tie};
use crate::catalog::{Amount, Catalog, ComponentName, Id, Kind};
use crate::printable::capitalised;

impl Row {
    /// The rows that set any number of `profiles` side by side.
    pub fn all(profiles: &[Profile]) -> Vec<Row> {
        let mut rows = quality_rows(profiles);
        rows.extend(gauge_rows(profiles));
        rows.extend(tie_rows(profiles));
        rows.extend(group_rows(profiles));
        rows.extend(breach_rows(profiles));
        rows
    }
}

/// For each profile, its items that belong in one row.
type Columns<'a, T> = Vec<Vec<&'a T>>;

/// Sorts the `items` of all profiles into rows by `key`, in the order that the keys first appear.
fn gather<'a, T, K: Hash + Eq>(
    profiles: &'a [Profile],
    items: impl Fn(&'a Profile) -> &'a [T],
    key: impl Fn(&'a T) -> K,
) -> IndexMap<K, Columns<'a, T>> {
    let mut rows = IndexMap::new();
    for (column, profile) in profiles.iter().enumerate() {
        for item in items(profile) {
            let columns = rows
                .entry(key(item))
                .or_insert_with(|| vec![Vec::new(); profiles.len()]);
            columns[column].push(item);
        }
    }
    rows
}

/// The penalty, the score and the harmony, as far as any profile has them.
fn quality_rows(profiles: &[Profile]) -> Vec<Row> {
    let mut penalty = quality_row(profiles, "Penalty", |profile| Some(profile.penalty));
    penalty.mark_best(profiles, Better::Lower);

    // Scores under different rules have different ceilings, so none of them is best.
    let mut score = quality_row(profiles, "Score f(z)", |profile| profile.score);
    let have_same_ceiling = profiles
        .windows(2)
        .all(|pair| pair[0].task.total_weight() == pair[1].task.total_weight());
    if have_same_ceiling {
        score.mark_best(profiles, Better::Higher);
    }

    let mut harmony = quality_row(profiles, "Colour harmony", Profile::harmony);
    harmony.mark_best(profiles, Better::Higher);

    let mut rows = vec![penalty, score, harmony];
    rows.retain(|row| row.cells.iter().any(|cell| cell.amount.is_some()));
    rows
}

fn quality_row(profiles: &[Profile], label: &str, amount: fn(&Profile) -> Option<Amount>) -> Row {
    let cells = profiles.iter().map(amount).map(Cell::of_amount).collect();
    Row::of_amounts(Topic::Quality, label, "", cells)
}

/// The resources, and then the indicators.
fn gauge_rows(profiles: &[Profile]) -> Vec<Row> {
    let by_figure = gather(
        profiles,
        |profile| &profile.gauges,
        |gauge| (gauge.is_resource(), &gauge.id, &gauge.garment),
    );
    let mut rows: Vec<Row> = by_figure
        .values()
        .filter_map(|columns| gauge_row(profiles, columns))
        .collect();
    rows.sort_by_key(|row| row.topic == Topic::Indicator);
    rows
}

fn gauge_row(profiles: &[Profile], columns: &Columns<Gauge>) -> Option<Row> {
    let gauge = columns.iter().flatten().next()?;
    let topic = if gauge.is_resource() {
        Topic::Resource
    } else {
        Topic::Indicator
    };
    let cells = columns.iter().map(|gauges| gauge_cell(gauges)).collect();

    let mut row = Row::of_amounts(topic, &gauge.title, &gauge.unit, cells);
    row.mark_best(profiles, Better::for_gauge(profiles, gauge));
    if !gauge.is_resource() {
        row.add_bars();
    }
    Some(row)
}

fn gauge_cell(gauges: &[&Gauge]) -> Cell {
    let Some(gauge) = gauges.first() else {
        return Cell::default();
    };
    Cell {
        amount: Some(gauge.amount),
        bound: gauge.bound,
        binds: gauge.binds(),
        missed: gauge.tightness == Tightness::Missed,
        ..Cell::default()
    }
}

/// A row for each kind of tie between garments.
fn tie_rows(profiles: &[Profile]) -> Vec<Row> {
    gather(profiles, |profile| &profile.ties, |tie| &tie.kind)
        .iter()
        .map(|(kind, columns)| tie_row(profiles, kind, columns))
        .collect()
}

fn tie_row(profiles: &[Profile], kind: &str, columns: &Columns<Tie>) -> Row {
    let shares = columns.iter().flatten().map(|tie| tie.share());
    let worst = shares.clone().fold(1.0, f64::min);
    let best = shares.fold(0.0, f64::max);

    let mut cells = Vec::new();
    for (ties, profile) in columns.iter().zip(profiles) {
        cells.push(match ties.first() {
            Some(tie) => Cell {
                text: format!("{} of {}", tie.kept, tie.rules),
                best: profile.is_valid() && tie.share() >= best && worst < best,
                bar: Some(tie.share()),
                ..Cell::default()
            },
            None => Cell::default(),
        });
    }

    Row {
        topic: Topic::Tie,
        label: capitalised(kind),
        detail: String::new(),
        cells,
        hidden: false,
    }
}

/// A row for each group that any variant has a component from, garment by garment.
fn group_rows(profiles: &[Profile]) -> Vec<Row> {
    let Some(first) = profiles.first() else {
        return Vec::new();
    };
    let catalog = &first.task.catalog;

    let mut by_group = gather(
        profiles,
        |profile| &profile.components,
        |name| (&name.garment, name.group()),
    );
    let garments: IndexSet<&Id> = by_group.keys().map(|(garment, _)| *garment).collect();
    by_group.sort_by_cached_key(|(garment, group), _| {
        let position = position_in_assortment(catalog, garment, group);
        (
            garments.get_index_of(garment),
            position.unwrap_or(usize::MAX),
        )
    });

    by_group
        .iter()
        .map(|((garment, group), columns)| group_row(catalog, profiles, garment, group, columns))
        .collect()
}

/// `None` for a group that a saved variant has, but its assortment no longer lists.
fn position_in_assortment(catalog: &Catalog, garment: &Id, group: &str) -> Option<usize> {
    let assortment = catalog.assortments.get(garment)?;
    assortment.groups.iter().position(|id| id.as_str() == group)
}

fn group_row(
    catalog: &Catalog,
    profiles: &[Profile],
    garment: &Id,
    group: &str,
    columns: &Columns<ComponentName>,
) -> Row {
    let mut cells = Vec::new();
    for (components, profile) in columns.iter().zip(profiles) {
        let has_garment = profile.task.brief.garments.contains(garment);
        let text = if components.is_empty() && has_garment {
            NO_COMPONENT.to_owned()
        } else {
            component_titles(catalog, components, columns)
        };
        cells.push(Cell {
            text,
            ..Cell::default()
        });
    }

    let record = catalog.groups.get(group);
    let role = record.map(|record| record.role).unwrap_or_default();
    Row {
        topic: Topic::Group(garment.clone(), role),
        label: catalog.title(Kind::Group, group).to_owned(),
        detail: String::new(),
        cells,
        hidden: record.is_some_and(|record| record.hidden),
    }
}

/// Lists `components`. Those that all `columns` share come last, since a narrow cell shows only the
/// start of its text.
fn component_titles(
    catalog: &Catalog,
    components: &[&ComponentName],
    columns: &Columns<ComponentName>,
) -> String {
    let (shared, distinctive): (Vec<&ComponentName>, Vec<_>) = components
        .iter()
        .partition(|name| columns.iter().all(|column| column.contains(name)));
    let titles: Vec<&str> = distinctive
        .iter()
        .chain(&shared)
        .map(|name| catalog.title(Kind::Component, &name.component))
        .collect();
    titles.join(", ")
}

/// A row for each soft rule that any variant breaks.
fn breach_rows(profiles: &[Profile]) -> Vec<Row> {
    let by_rule = gather(
        profiles,
        |profile| &profile.breaches,
        |breach| (&breach.rule, &breach.garment),
    );
    by_rule
        .values()
        .filter_map(|columns| breach_row(&profiles[0].task.catalog, columns))
        .collect()
}

fn breach_row(catalog: &Catalog, columns: &Columns<Breach>) -> Option<Row> {
    let breach = columns.iter().flatten().next()?;

    // A rule across garments can be broken once for each combination of them.
    let mut cells = Vec::new();
    for breaches in columns {
        let weights = breaches.iter().map(|breach| breach.weight);
        cells.push(Cell::of_amount(weights.reduce(|a, b| a + b)));
    }

    let label = breach.title(catalog);
    Some(Row::of_amounts(Topic::Breach, &label, &breach.why, cells))
}
