//! The line sheet: the models of a series, with their kernel set apart.

use indexmap::IndexSet;

use super::parts::{self, dotted};
use super::{colours, pictures};
use crate::catalog::{Amount, Kind, Role, heading_with_unit};
use crate::design::quality::{self, Gauge, Profile, Topic};
use crate::design::series::Series;
use crate::model::Task;
use crate::printable::counted;
use crate::report::document::{Block, Card, Cell, Column, Document, Fact, Row, Table, Tone};
use crate::sketch::Design;

const TERMS: [(&str, &str); 3] = [
    (
        "Kernel",
        "The components of the shape groups, which all models have.",
    ),
    (
        "Distance",
        "The number of visible detail groups in which two models differ. The mean is to one place.",
    ),
    (
        "In common",
        "The share of a resource, over all models, that goes on components that every model has, to the nearest percent.",
    ),
];

/// `models` are of one task. No series of it has a total penalty below `bound`.
pub fn line_sheet(models: &[Profile], bound: Option<Amount>) -> Document {
    let Some(first) = models.first() else {
        return Document::new("Line sheet", "No models".to_owned(), String::new());
    };
    let (task, catalog) = (&*first.task, &first.task.catalog);
    let series = Series::new(
        task,
        models.iter().map(|model| model.variant.clone()).collect(),
    );
    let (title, garments) = (parts::brief_title(task), parts::garments([task]));
    let count = format!("{} on one kernel", counted(models.len(), "model"));
    let subtitle = dotted([
        count.as_str(),
        if garments == title { "" } else { &garments },
        parts::body_title(task),
    ]);
    let mut document = Document::new("Line sheet", title, subtitle);
    let rows = quality::Row::all(models);

    let cards = models
        .iter()
        .enumerate()
        .map(|(column, model)| card(model, column, &rows));
    document.add(
        "",
        [
            Block::Panel(kernel(task, &series, &rows)),
            pictures::gallery(cards.collect(), 3, 170.0),
        ],
    );
    document.add("Warnings", [Block::Table(parts::marks(models))]);
    document.add(
        "Models",
        [
            Block::Table(figures(task, models, true)),
            Block::Note(proof(series.penalty, bound)),
        ],
    );
    document.add(
        "What the series shares",
        [Block::Facts(sharing(task, &series))],
    );
    let wardrobes = parts::wardrobes(models, &rows);
    document.add(
        "Where they differ",
        wardrobes
            .iter()
            .map(|own| Block::Table(own.differences(catalog))),
    );
    document.add(
        "Colourways",
        [Block::Table(colours::table(catalog, &first.colourways))],
    );
    document.add("Pictures", [pictures::attached(models, false)]);
    if !catalog.indicators.is_empty() {
        document.add("Indicators", [Block::Table(figures(task, models, false))]);
    }
    document.add(
        "Broken soft rules",
        [Block::Table(parts::breaches(models, &rows, false))],
    );
    let terms: Vec<_> = TERMS
        .into_iter()
        .chain(first.harmony().map(|_| colours::HARMONY))
        .collect();
    document.add(
        "What the figures mean",
        [Block::Table(parts::glossary(catalog, &terms))],
    );
    document
}

fn kernel(task: &Task, series: &Series, rows: &[quality::Row]) -> Card {
    let shared = |role: Role| {
        let is_shared = move |row: &&quality::Row| {
            matches!(row.topic, Topic::Group(_, own) if own == role) && !row.differs()
        };
        let garments =
            parts::by_garment(&task.catalog, rows.iter().filter(is_shared), 0).into_iter();
        garments.map(|(title, names)| {
            if task.garments.len() > 1 {
                format!("{title}: {names}")
            } else {
                names
            }
        })
    };
    let details: Vec<_> = shared(Role::Detail).collect();
    let details =
        (!details.is_empty()).then(|| format!("Also in every model: {}", details.join("; ")));
    let design = Design::new(&task.catalog, &task.brief.garments, &series.kernel).body(task.body());
    let name = task
        .brief
        .kernel
        .as_ref()
        .map(|id| format!(": {}", task.catalog.title(Kind::Kernel, id)));
    Card {
        art: pictures::art([pictures::overview(&design, usize::MAX)]),
        title: format!("Kernel{}", name.unwrap_or_default()),
        lines: shared(Role::Shape).chain(details).collect(),
        ..Card::default()
    }
}

fn card(model: &Profile, column: usize, rows: &[quality::Row]) -> Card {
    let catalog = &model.task.catalog;
    let telling = rows.iter().filter(|row| row.differs() && !row.hidden);
    let details = parts::by_garment(catalog, telling, column).into_iter();
    let details = details.map(|(title, names)| {
        if model.task.garments.len() > 1 {
            format!("{title}: {names}")
        } else {
            names
        }
    });
    // The cards take the colourways in turn.
    let turn = column % model.colourways.len().max(1);
    let colourway = model.colourways.get(turn);
    let shown = colourway.map(|own| format!("Shown in {}", colours::title(turn, own)));
    let shown = shown.filter(|_| model.colourways.len() > 1);
    Card {
        art: pictures::compact(model, colourway),
        title: model.name.clone(),
        badge: parts::headline(rows, column)
            .map(|(_, amount)| amount)
            .unwrap_or_default(),
        lines: [format!("Style {}", parts::style_number(model))]
            .into_iter()
            .chain(details)
            .chain(shown)
            .collect(),
        swatches: model
            .colourways
            .iter()
            .map(|own| colours::swatches(catalog, own))
            .collect(),
        featured: false,
    }
}

/// Each model's style number, penalty and resources, or else its indicators, with totals and bounds.
fn figures(task: &Task, models: &[Profile], of_resources: bool) -> Table {
    let gauges = |model| Profile::totals(model).filter(|gauge| gauge.is_resource() == of_resources);
    let first: Vec<&Gauge> = models.iter().take(1).flat_map(gauges).collect();
    let keys = [
        Column::words("Model"),
        Column::words("Style"),
        Column::numbers("Penalty"),
    ];
    let columns = first
        .iter()
        .map(|gauge| Column::numbers(heading_with_unit(&gauge.title, &gauge.unit)));
    let mut table = Table::new(keys.into_iter().chain(columns));
    let row =
        |label: &str, style: String, penalty: Option<Amount>, amounts: Vec<Option<Amount>>| {
            let style =
                Cell::words(if of_resources { style } else { String::new() }).toned(Tone::Quiet);
            let numbers = [penalty.filter(|_| of_resources)]
                .into_iter()
                .chain(amounts);

            [Cell::words(label), style]
                .into_iter()
                .chain(numbers.map(Cell::optional))
                .collect::<Vec<_>>()
        };
    let mut totals = vec![Amount::ZERO; first.len()];
    for model in models {
        totals
            .iter_mut()
            .zip(gauges(model))
            .for_each(|(total, gauge)| *total += gauge.amount);
        let amounts = gauges(model).map(|gauge| Some(gauge.amount)).collect();
        table.push(row(
            &model.name,
            parts::style_number(model),
            Some(model.penalty),
            amounts,
        ));
    }
    let penalty = models.iter().map(|model| model.penalty).sum();
    table.rows.push(Row::Total(row(
        "Total",
        String::new(),
        Some(penalty),
        totals.into_iter().map(Some).collect(),
    )));
    let terms = &task.brief.series;
    let (word, overall) = if of_resources {
        ("Limit", &terms.limit)
    } else {
        ("Floor", &terms.floor)
    };
    let bounds: [(_, Vec<_>); 2] = [
        ("each", first.iter().map(|gauge| gauge.bound).collect()),
        (
            "total",
            first
                .iter()
                .map(|gauge| overall.get(&gauge.id).copied())
                .collect(),
        ),
    ];
    for (scope, bounds) in bounds
        .into_iter()
        .filter(|(_, own)| own.iter().any(Option::is_some))
    {
        let cells = row(&format!("{word}, {scope}"), String::new(), None, bounds);
        table.push(cells.into_iter().map(|cell| cell.toned(Tone::Quiet)));
    }
    table.pruned().aligned()
}

fn proof(penalty: Amount, bound: Option<Amount>) -> String {
    match bound {
        Some(bound) if bound >= penalty => {
            "No such series has a lower total penalty; this is proved.".to_owned()
        }
        Some(bound) => format!(
            "No such series has a total penalty below {bound}, but a better one than this may exist."
        ),
        None => String::new(),
    }
}

fn sharing(task: &Task, series: &Series) -> Vec<Fact> {
    let sharing = series.sharing(task);
    let rounded = |value: f64| Amount::from_f64(value).ok().map(Cell::number);
    let common: IndexSet<_> = sharing.common.iter().map(|name| &name.component).collect();
    let shares = sharing.shares.iter().filter_map(|(id, share)| {
        let label = format!("{} in common", task.catalog.title(Kind::Resource, id));
        Some(Fact::new(&label, rounded((share * 100.0).round())?, "%"))
    });
    let distances = [
        sharing
            .least_distance
            .map(|least| Fact::new("Least distance", Cell::count(least), "")),
        sharing.mean_distance.and_then(|mean| {
            Some(Fact::new(
                "Mean distance",
                rounded((mean * 10.0).round() / 10.0)?,
                "",
            ))
        }),
    ];
    let components = Fact::new(
        "Components in common",
        Cell::count(common.len()),
        &format!("of {}", sharing.distinct()),
    );
    [components]
        .into_iter()
        .chain(shares)
        .chain(distances.into_iter().flatten())
        .collect()
}
