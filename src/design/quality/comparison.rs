//! Several variants side by side.

use indexmap::{IndexMap, IndexSet};
use serde_json::json;

use super::ranking::{Ranking, is_more_better};
use super::{Breach, Gauge, Profile, Tie, Tightness, capitalised};
use crate::catalog::{Amount, Amounts, ComponentName, Id, Kind, Mistake, Role};

/// The most variants that one comparison holds.
pub const MOST_COMPARED: usize = 12;
/// What a cell says of a group from which a garment has nothing.
pub const NONE: &str = "none";

/// Variants of one brief or of several, as rows with a cell for each variant.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub profiles: Vec<Profile>,
    /// Rows of one topic stand together.
    pub rows: Vec<Row>,
    pub ranking: Ranking,
}

/// What a row is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Topic {
    /// The penalty, the score and the colour harmony.
    Quality,
    Resource,
    Indicator,
    /// How many rules of one kind of tie an outfit keeps.
    Tie,
    /// What this garment has of one group.
    Group(Id, Role),
    /// The weight that a soft rule costs.
    Breach,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub topic: Topic,
    pub label: String,
    /// A resource's unit, or a rule's reason.
    pub detail: String,
    pub cells: Vec<Cell>,
    /// It is about a group of inner work, which does not show.
    pub hidden: bool,
}

/// All of it is empty where the row does not apply to the variant.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    /// Its amount with as many places as the rest of the row, or its words.
    pub text: String,
    pub amount: Option<Amount>,
    /// The limit or floor on the amount.
    pub bound: Option<Amount>,
    pub binds: bool,
    pub missed: bool,
    /// No valid variant does better in this row, and some variant does worse.
    pub best: bool,
    /// How long a bar shows it, from 0 to 1. Indicators and ties have bars.
    pub bar: Option<f64>,
}

impl Row {
    /// Whether it belongs in a view of the differences only.
    pub fn differs(&self) -> bool {
        self.cells
            .windows(2)
            .any(|pair| pair[0].text != pair[1].text)
    }

    /// The limit or floor, if all variants have the same one.
    pub fn common_bound(&self) -> Option<Amount> {
        let first = self.cells.first()?.bound;
        first.filter(|_| self.cells.iter().all(|cell| cell.bound == first))
    }

    /// The most decimal places among its amounts.
    pub fn places(&self) -> usize {
        self.cells
            .iter()
            .filter_map(|cell| cell.amount)
            .map(Amount::places)
            .max()
            .unwrap_or(0)
    }

    fn of_amounts(topic: Topic, label: &str, detail: &str, cells: Vec<Cell>) -> Row {
        let mut row = Row {
            topic,
            label: label.to_owned(),
            detail: detail.to_owned(),
            cells,
            hidden: false,
        };
        let places = row.places();
        for cell in &mut row.cells {
            cell.text = cell
                .amount
                .map(|amount| format!("{amount:.places$}"))
                .unwrap_or_default();
        }
        row
    }

    fn marking_best(mut self, profiles: &[Profile], more_is_better: bool) -> Row {
        let merit = |cell: &Cell| cell.amount.map(|n| if more_is_better { n } else { -n });
        let valid = self
            .cells
            .iter()
            .zip(profiles)
            .filter(|(_, profile)| profile.is_valid());
        let best = valid.filter_map(|(cell, _)| merit(cell)).max();
        if self
            .cells
            .iter()
            .filter_map(merit)
            .any(|merit| Some(merit) < best)
        {
            for (cell, profile) in self.cells.iter_mut().zip(profiles) {
                cell.best = profile.is_valid() && merit(cell) == best;
            }
        }
        self
    }

    /// Bars start at zero, or at the least amount if that is negative.
    fn with_bars(mut self) -> Row {
        let all = || {
            self.cells
                .iter()
                .flat_map(|cell| [cell.amount, cell.bound])
                .flatten()
        };
        let low = all().fold(Amount::ZERO, Amount::min).to_f64();
        let span = all().fold(Amount::ZERO, Amount::max).to_f64() - low;
        for cell in &mut self.cells {
            cell.bar = cell.amount.map(|n| {
                if span > 0.0 {
                    (n.to_f64() - low) / span
                } else {
                    0.0
                }
            });
        }
        self
    }
}

impl Comparison {
    /// Ranks by `weights`, which are as in a brief's `ranking`. It fails on no variants, on too
    /// many, and on a weight that is negative or for an unknown figure.
    pub fn new(profiles: Vec<Profile>, weights: &Amounts) -> Result<Comparison, Mistake> {
        if profiles.len() > MOST_COMPARED {
            let count = profiles.len();
            return Err(Mistake::new(format!(
                "a comparison holds up to {MOST_COMPARED} variants, not {count}"
            )));
        }
        let ranking = Ranking::new(&profiles, weights)?;
        Ok(Comparison {
            rows: Row::all(&profiles),
            profiles,
            ranking,
        })
    }

    /// All rows, or only those in which the variants differ.
    pub fn shown(&self, differences_only: bool) -> impl Iterator<Item = &Row> {
        self.rows
            .iter()
            .filter(move |row| !differences_only || row.differs())
    }

    /// The heading that a topic's rows stand under.
    pub fn heading<'a>(&'a self, topic: &'a Topic) -> &'a str {
        match topic {
            Topic::Quality => "Quality",
            Topic::Resource => "Resources",
            Topic::Indicator => "Indicators",
            Topic::Tie => "Coherence",
            Topic::Breach => "Broken soft rules",
            Topic::Group(garment, _) => self.profiles[0]
                .task
                .catalog
                .title(Kind::Assortment, garment),
        }
    }

    /// Sets `variants`, each with its place, and `ranking` in a JSON object.
    pub fn add_to(&self, object: &mut serde_json::Value) {
        let mut variants: Vec<_> = self.profiles.iter().map(Profile::to_json).collect();
        for place in &self.ranking.places {
            let variant = &mut variants[place.variant];
            variant["rank"] = place.rank.into();
            variant["points"] = place.points.into();
            variant["dominated_by"] =
                json!(place.dominated_by.map(|other| &self.profiles[other].name));
        }
        let weights = self
            .ranking
            .criteria
            .iter()
            .map(|c| (c.id.as_str(), c.weight));
        let weights: serde_json::Value = weights.collect();
        object["variants"] = variants.into();
        object["ranking"] = json!({ "weights": weights, "why": self.ranking.why });
    }
}

impl Row {
    /// The rows that set any number of `profiles` side by side.
    pub fn all(profiles: &[Profile]) -> Vec<Row> {
        let rows = quality_rows(profiles)
            .into_iter()
            .chain(gauge_rows(profiles));
        rows.chain(tie_rows(profiles))
            .chain(group_rows(profiles))
            .chain(breach_rows(profiles))
            .collect()
    }
}

fn quality_rows(profiles: &[Profile]) -> Vec<Row> {
    let row = |label, amount: &dyn Fn(&Profile) -> Option<Amount>| {
        let cells = profiles.iter().map(|p| Cell {
            amount: amount(p),
            ..Cell::default()
        });
        Row::of_amounts(Topic::Quality, label, "", cells.collect())
    };
    let mut score = row("Score f(z)", &|p| p.score);
    // Scores under different rules have different ceilings, so none of them is best.
    if profiles
        .windows(2)
        .all(|pair| pair[0].task.total_weight() == pair[1].task.total_weight())
    {
        score = score.marking_best(profiles, true);
    }
    let mut rows = vec![
        row("Penalty", &|p| Some(p.penalty)).marking_best(profiles, false),
        score,
    ];
    rows.push(row("Colour harmony", &Profile::harmony).marking_best(profiles, true));
    rows.retain(|row| row.cells.iter().any(|cell| cell.amount.is_some()));
    rows
}

/// The items of all profiles, gathered by `key` in the order that they first appear.
fn gathered<'a, T, K: std::hash::Hash + Eq>(
    profiles: &'a [Profile],
    items: impl Fn(&'a Profile) -> &'a [T],
    key: impl Fn(&'a T) -> K,
) -> IndexMap<K, Vec<Vec<&'a T>>> {
    let mut all = IndexMap::new();
    for (column, profile) in profiles.iter().enumerate() {
        for item in items(profile) {
            all.entry(key(item))
                .or_insert_with(|| vec![Vec::new(); profiles.len()])[column]
                .push(item);
        }
    }
    all
}

fn gauge_rows(profiles: &[Profile]) -> Vec<Row> {
    let cell = |gauge: &Gauge| Cell {
        amount: Some(gauge.amount),
        bound: gauge.bound,
        binds: matches!(gauge.tightness, Tightness::Binds(_)),
        missed: gauge.tightness == Tightness::Missed,
        ..Cell::default()
    };
    let row = |columns: Vec<Vec<&Gauge>>| {
        let gauge = columns.iter().flatten().next()?;
        let cells = columns
            .iter()
            .map(|own| own.first().map(|g| cell(g)).unwrap_or_default());
        let topic = if gauge.is_resource() {
            Topic::Resource
        } else {
            Topic::Indicator
        };
        let row = Row::of_amounts(topic, &gauge.title, &gauge.unit, cells.collect())
            .marking_best(profiles, is_more_better(profiles, gauge));
        Some(if gauge.is_resource() {
            row
        } else {
            row.with_bars()
        })
    };
    let all = gathered(
        profiles,
        |p| &p.gauges,
        |g| (g.is_resource(), &g.id, &g.garment),
    );
    let mut rows: Vec<_> = all.into_values().filter_map(row).collect();
    rows.sort_by_key(|row| row.topic == Topic::Indicator);
    rows
}

fn tie_rows(profiles: &[Profile]) -> Vec<Row> {
    let row = |(kind, columns): (&String, Vec<Vec<&Tie>>)| {
        let shares = columns.iter().flatten().map(|tie| tie.share());
        let (worst, best) = shares.fold((1.0, 0.0), |(low, high), n| (n.min(low), n.max(high)));
        let cell = |(own, profile): (&Vec<&Tie>, &Profile)| {
            let Some(tie) = own.first() else {
                return Cell::default();
            };
            let share = tie.share();
            Cell {
                text: format!("{} of {}", tie.kept, tie.rules),
                best: profile.is_valid() && share >= best && worst < best,
                bar: Some(share),
                ..Cell::default()
            }
        };
        let cells = columns.iter().zip(profiles).map(cell).collect();
        Row {
            topic: Topic::Tie,
            label: capitalised(kind),
            detail: String::new(),
            cells,
            hidden: false,
        }
    };
    gathered(profiles, |p| &p.ties, |tie| &tie.kind)
        .into_iter()
        .map(row)
        .collect()
}

fn group_rows(profiles: &[Profile]) -> Vec<Row> {
    let Some(catalog) = profiles.first().map(|first| &first.task.catalog) else {
        return Vec::new();
    };
    let mut all = gathered(
        profiles,
        |p| &p.components,
        |name| (&name.garment, name.group()),
    );
    let garments: IndexSet<&Id> = all.keys().map(|(garment, _)| *garment).collect();
    all.sort_by_cached_key(|(garment, group), _| {
        let groups = catalog
            .assortments
            .get(*garment)
            .map_or(&[][..], |a| &a.groups);
        (
            garments.get_index_of(garment),
            groups
                .iter()
                .position(|id| **id == **group)
                .unwrap_or(usize::MAX),
        )
    });
    let row = |((garment, group), columns): ((&Id, &str), Vec<Vec<&ComponentName>>)| {
        let is_common = |name: &ComponentName| columns.iter().all(|own| own.contains(&name));
        let cell = |(own, profile): (&Vec<&ComponentName>, &Profile)| {
            // What sets a variant apart comes first, since a narrow cell shows only that.
            let (common, apart): (Vec<&ComponentName>, _) = own.iter().partition(|n| is_common(n));
            let titles: Vec<_> = apart
                .iter()
                .chain(&common)
                .map(|name| catalog.title(Kind::Component, &name.component))
                .collect();
            let lacks = titles.is_empty() && profile.task.brief.garments.contains(garment);
            Cell {
                text: if lacks {
                    NONE.to_owned()
                } else {
                    titles.join(", ")
                },
                ..Cell::default()
            }
        };
        Row {
            topic: Topic::Group(
                garment.clone(),
                catalog
                    .groups
                    .get(group)
                    .map(|g| g.role)
                    .unwrap_or_default(),
            ),
            label: catalog.title(Kind::Group, group).to_owned(),
            hidden: catalog.groups.get(group).is_some_and(|group| group.hidden),
            detail: String::new(),
            cells: columns.iter().zip(profiles).map(cell).collect(),
        }
    };
    all.into_iter().map(row).collect()
}

fn breach_rows(profiles: &[Profile]) -> Vec<Row> {
    let row = |columns: Vec<Vec<&Breach>>| {
        let breach = columns.iter().flatten().next()?;
        let cell = |own: &Vec<&Breach>| Cell {
            amount: own.iter().map(|breach| breach.weight).reduce(|a, b| a + b),
            ..Cell::default()
        };
        let label = breach.title(&profiles[0].task.catalog);
        Some(Row::of_amounts(
            Topic::Breach,
            &label,
            &breach.why,
            columns.iter().map(cell).collect(),
        ))
    };
    gathered(profiles, |p| &p.breaches, |b| (&b.rule, &b.garment))
        .into_values()
        .filter_map(row)
        .collect()
}
