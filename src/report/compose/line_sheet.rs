//! The line sheet: the models of a series, with their kernel set apart.

use indexmap::IndexSet;

use super::parts::{self, dotted, with_unit};
use super::{colours, pictures};
use crate::catalog::{Amount, Kind, Role};
use crate::design::quality::{self, Gauge, Profile, Topic};
use crate::design::series::Series;
use crate::model::Task;
use crate::printable::counted;
use crate::report::document::{Block, Card, Cell, Column, Document, Fact, Row, Table, Tone};
use crate::sketch::{Design, View};

const TERMS: [(&str, &str); 3] = [
    ("Kernel", "The components of the shape groups, which all models have."),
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
    let series = Series::new(task, models.iter().map(|model| model.variant.clone()).collect());
    let (title, garments) = (parts::brief_title(task), parts::garments([task]));
    let count = format!("{} on one kernel", counted(models.len(), "model"));
    let subtitle = dotted([
        count.as_str(),
        if garments == title { "" } else { &garments },
        parts::body_title(task),
    ]);
    let mut document = Document::new("Line sheet", title, subtitle);
    let rows = quality::Row::all(models);
    let differing = || rows.iter().filter(|row| row.differs());
    let cards = models.iter().enumerate().map(|(column, model)| card(model, column, differing()));
    document.add(
        "",
        [Block::Panel(kernel(task, &series, &rows)), pictures::gallery(cards.collect(), 3, 170.0)],
    );
    document.add("Warnings", [Block::Table(parts::marks(models))]);
    document.add(
        "Models",
        [Block::Table(figures(task, models)), Block::Note(proof(series.penalty, bound))],
    );
    document.add("What the series shares", [Block::Facts(sharing(task, &series))]);
    document.add("Where they differ", [Block::Table(parts::components(models, differing()))]);
    document.add("Colourways", [Block::Table(colours::table(catalog, &first.colourways))]);
    document.add("Pictures", [pictures::attached(models, false)]);
    document.add("Broken soft rules", [Block::Table(parts::breaches(models, rows.iter(), true))]);
    let terms: Vec<_> =
        TERMS.into_iter().chain(first.harmony().map(|_| colours::HARMONY)).collect();
    document.add("What the figures mean", [Block::Table(parts::glossary(catalog, &terms))]);
    document
}

fn kernel(task: &Task, series: &Series, rows: &[quality::Row]) -> Card {
    let shared = |role: Role| {
        let is_shared = move |row: &&quality::Row| {
            matches!(row.topic, Topic::Group(_, own) if own == role) && !row.differs()
        };
        let garments =
            parts::by_garment(&task.catalog, rows.iter().filter(is_shared), 0).into_iter();
        garments.map(
            |(title, names)| {
                if task.garments.len() > 1 { format!("{title}: {names}") } else { names }
            },
        )
    };
    let details: Vec<_> = shared(Role::Detail).collect();
    let details =
        (!details.is_empty()).then(|| format!("Also in every model: {}", details.join("; ")));
    let design = Design::new(&task.catalog, &task.brief.garments, &series.kernel).body(task.body());
    let name =
        task.brief.kernel.as_ref().map(|id| format!(": {}", task.catalog.title(Kind::Kernel, id)));
    Card {
        art: pictures::art(View::BOTH.map(|view| design.together(view))),
        title: format!("Kernel{}", name.unwrap_or_default()),
        lines: shared(Role::Shape).chain(details).collect(),
        ..Card::default()
    }
}

fn card<'a>(
    model: &Profile,
    column: usize,
    differing: impl Iterator<Item = &'a quality::Row>,
) -> Card {
    let catalog = &model.task.catalog;
    let is_visible = |row: &&quality::Row| !row.hidden;
    let details = parts::by_garment(catalog, differing.filter(is_visible), column).into_iter();
    let details = details.map(|(title, names)| {
        if model.task.garments.len() > 1 { format!("{title}: {names}") } else { names }
    });
    let colourway = model.colourways.get(column % model.colourways.len().max(1));
    Card {
        art: pictures::flats(model, colourway, &View::BOTH),
        title: model.name.clone(),
        badge: model
            .totals()
            .find(|gauge| gauge.is_resource())
            .map(|g| g.quantity(g.amount))
            .unwrap_or_default(),
        lines: [format!("Style {}", parts::style_number(model))]
            .into_iter()
            .chain(details)
            .collect(),
        swatches: model.colourways.iter().map(|own| colours::swatches(catalog, own)).collect(),
        featured: false,
    }
}

fn figures(task: &Task, models: &[Profile]) -> Table {
    let gauges: Vec<&Gauge> = models.iter().take(1).flat_map(Profile::totals).collect();
    let keys = [Column::words("Model"), Column::words("Style"), Column::numbers("Penalty")];
    let columns = gauges.iter().map(|gauge| Column::numbers(with_unit(&gauge.title, &gauge.unit)));
    let mut table = Table::new(keys.into_iter().chain(columns));
    let amounts = |model: &Profile| -> Vec<Amount> {
        [model.penalty].into_iter().chain(model.totals().map(|gauge| gauge.amount)).collect()
    };
    let mut totals = vec![Amount::ZERO; gauges.len() + 1];
    for model in models {
        totals.iter_mut().zip(amounts(model)).for_each(|(total, amount)| *total += amount);
        let keys =
            [Cell::words(&model.name), Cell::words(parts::style_number(model)).toned(Tone::Quiet)];
        table.push(keys.into_iter().chain(amounts(model).into_iter().map(Cell::number)));
    }
    let keys = [Cell::words("Total"), Cell::default()];
    table
        .rows
        .push(Row::Total(keys.into_iter().chain(totals.into_iter().map(Cell::number)).collect()));
    let terms = &task.brief.series;
    let overall = |g: &&Gauge| {
        (if g.is_resource() { &terms.limit } else { &terms.floor }).get(&g.id).copied()
    };
    let bounds: [(_, Vec<_>); 2] = [
        ("Limit or floor, each", gauges.iter().map(|gauge| gauge.bound).collect()),
        ("Limit or floor, total", gauges.iter().map(overall).collect()),
    ];
    for (label, bounds) in
        bounds.into_iter().filter(|(_, bounds)| bounds.iter().any(Option::is_some))
    {
        let cells =
            [None, None].into_iter().chain(bounds).map(|n| n.map(Cell::number).unwrap_or_default());
        table.push(
            [Cell::words(label)].into_iter().chain(cells).map(|cell| cell.toned(Tone::Quiet)),
        );
    }
    table.aligned()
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
        sharing.least_distance.map(|least| Fact::new("Least distance", Cell::count(least), "")),
        sharing.mean_distance.and_then(|mean| {
            Some(Fact::new("Mean distance", rounded((mean * 10.0).round() / 10.0)?, ""))
        }),
    ];
    let components = Fact::new(
        "Components in common",
        Cell::count(common.len()),
        &format!("of {}", sharing.distinct()),
    );
    [components].into_iter().chain(shares).chain(distances.into_iter().flatten()).collect()
}
