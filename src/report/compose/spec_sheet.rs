//! The spec sheet: what a workroom needs to know of one garment or outfit.

use indexmap::{IndexMap, IndexSet};

use super::parts::{self, dotted};
use super::{colours, pictures, profile};
use crate::catalog::{Amount, Brief, Id, Kind, LENGTH_UNIT, Quantity, heading_with_unit};
use crate::design::quality::Profile;
use crate::model::{Figure, Task};
use crate::printable::listed;
use crate::report::document::{
    Block, Card, Cell, Column, Document, Fact, Gallery, Row, Table, Tone,
};
use crate::sketch::View;

/// The most sizes that are shown unasked.
const USUAL_SIZES: usize = 8;

/// `sizes` are the bodies to give measurements for; if empty, those like the brief's own.
pub fn spec_sheet(profile: &Profile, sizes: &[Id]) -> Document {
    let task = &profile.task;
    let saved = profile
        .saved
        .as_ref()
        .and_then(|id| task.catalog.variants.get(id));
    let about = saved.map_or(&task.brief.about, |saved| &saved.about);
    let garments = parts::garments([&**task]);
    let subtitle = dotted([
        if garments == profile.name {
            ""
        } else {
            &garments
        },
        parts::body_title(task),
        about,
    ]);
    let mut document = Document::new("Spec sheet", profile.name.clone(), subtitle);
    let sizes = if sizes.is_empty() {
        usual_sizes(task)
    } else {
        sizes.to_vec()
    };
    let is_outfit = task.garments.len() > 1;
    let overview = is_outfit.then(|| overview(profile));
    document.add(
        "",
        [Block::Facts(facts(profile, &sizes))]
            .into_iter()
            .chain(overview),
    );
    document.add(
        "Warnings",
        [Block::Table(parts::marks(std::slice::from_ref(profile)))],
    );
    let add_garments = |document: &mut Document| {
        for (number, garment) in task.garments.iter().enumerate() {
            document.add(
                task.catalog.title(Kind::Assortment, &garment.id),
                garment_blocks(profile, number),
            );
        }
    };
    // An outfit opens with what is true of the whole; one garment opens with its flats.
    match is_outfit {
        true => document.add("Totals by garment", [Block::Table(totals(profile))]),
        false => add_garments(&mut document),
    }
    document.add("Materials and work", [Block::Table(make_up(profile))]);
    if is_outfit {
        add_garments(&mut document);
    }
    document.add("Sizes", [Block::Table(by_size(profile, &sizes))]);
    let table = Block::Table(colours::table(&task.catalog, &profile.colourways));
    document.add("Colourways", [colourways(profile), table]);
    document.add(
        "Pictures",
        [pictures::attached(std::slice::from_ref(profile), true)],
    );
    profile::add(&mut document, profile);
    let harmony = Vec::from_iter(profile.harmony().map(|_| colours::HARMONY));
    document.add(
        "What the figures mean",
        [Block::Table(parts::glossary(&task.catalog, &harmony))],
    );
    document
}

fn resources(task: &Task) -> impl Iterator<Item = Figure> + use<> {
    (0..task.catalog.resources.len()).map(Figure::Resource)
}

fn heading(task: &Task, figure: Figure) -> String {
    heading_with_unit(task.figure_title(figure), task.figure_unit(figure))
}

fn facts(profile: &Profile, sizes: &[Id]) -> Vec<Fact> {
    let resources = profile
        .totals()
        .filter(|gauge| gauge.is_resource())
        .flat_map(|gauge| {
            let fact = |when: &str, amount: Amount| {
                // With as many places as its parts have.
                let shares = gauge.largest.iter().map(|share| Cell::number(share.amount));
                let mut cells: Vec<_> = [Cell::number(amount)].into_iter().chain(shares).collect();
                Cell::align(&mut cells);
                Fact::new(
                    &format!("{}{when}", gauge.title),
                    cells.swap_remove(0),
                    &gauge.unit,
                )
            };
            match profile.variant.figure(gauge.figure) {
                now if now == gauge.amount => vec![fact("", now)],
                now => vec![fact(" when saved", gauge.amount), fact(" now", now)],
            }
        });
    let style = Fact::new(
        "Style number",
        Cell::words(parts::style_number(profile)),
        "",
    );
    let range = match sizes {
        [] => None,
        [only] => Some(Fact::new("Size", Cell::words(only.as_str()), "")),
        [first, .., last] => Some(Fact::new(
            "Sizes",
            Cell::words(format!("{first} to {last}")),
            "",
        )),
    };
    [style].into_iter().chain(range).chain(resources).collect()
}

fn overview(profile: &Profile) -> Block {
    let flat = |view| pictures::flats(profile, profile.colourways.first(), &[view]);
    let views = [
        ("As worn", pictures::figure(profile)),
        ("Front", flat(View::Front)),
        ("Back", flat(View::Back)),
    ];
    let drawn = views.into_iter().filter(|(_, art)| !art.is_empty());
    let card = |(title, art): (&str, _)| Card {
        art,
        title: title.to_owned(),
        ..Card::default()
    };
    Block::Gallery(Gallery {
        cards: drawn.map(card).collect(),
        across: 3,
        height: 250.0,
        one_scale: false,
    })
}

fn totals(profile: &Profile) -> Table {
    let Profile { task, variant, .. } = profile;
    let columns = resources(task).map(|figure| Column::numbers(heading(task, figure)));
    let mut table = Table::new([Column::words("Garment")].into_iter().chain(columns));
    let row = |title: &str, garment| {
        let amounts =
            resources(task).map(|figure| Cell::number(variant.figure_of(figure, garment)));
        [Cell::words(title)]
            .into_iter()
            .chain(amounts)
            .collect::<Vec<_>>()
    };
    if !task.catalog.resources.is_empty() {
        for (number, garment) in task.garments.iter().enumerate() {
            table.push(row(
                task.catalog.title(Kind::Assortment, &garment.id),
                Some(number),
            ));
        }
        table.rows.push(Row::Total(row("Total", None)));
    }
    table.aligned()
}

/// The flats with their callouts, and the parts that those number.
fn garment_blocks(profile: &Profile, garment: usize) -> [Block; 3] {
    let Profile { task, variant, .. } = profile;
    let (id, design) = (&task.garments[garment].id, pictures::design(profile));
    let chosen: Vec<_> = task
        .components_of(Some(garment))
        .filter(|&n| variant.chosen[n])
        .collect();
    let anchors = design.anchors(id);
    let mut called_out: IndexSet<_> = chosen
        .iter()
        .map(|&n| &task.components[n].name.component)
        .collect();
    called_out.retain(|id| anchors.iter().any(|anchor| anchor.component == **id));
    let callout = |id: &Id| called_out.get_index_of(id).map(|index| index + 1);

    let keys = [
        Column::numbers("No."),
        Column::words("Group"),
        Column::words("Part"),
    ];
    let columns = resources(task).map(|figure| Column::numbers(heading(task, figure)));
    let mut table = Table {
        keys: 3,
        ..Table::new(keys.into_iter().chain(columns))
    };
    for &number in &chosen {
        let slot = &task.components[number];
        let keys = [
            callout(&slot.name.component)
                .map(Cell::count)
                .unwrap_or_default()
                .toned(Tone::Strong),
            Cell::words(task.catalog.title(Kind::Group, slot.name.group())).toned(Tone::Quiet),
            Cell::words(slot.title()),
        ];
        let shares = resources(task).map(|figure| task.share(&variant.chosen, number, figure));
        table.push(keys.into_iter().chain(shares.map(|n| {
            if n.is_zero() {
                Cell::default()
            } else {
                Cell::number(n)
            }
        })));
    }
    if !chosen.is_empty() && !task.catalog.resources.is_empty() {
        let totals =
            resources(task).map(|figure| Cell::number(variant.figure_of(figure, Some(garment))));
        let keys = [Cell::default(), Cell::default(), Cell::words("Total")];
        table
            .rows
            .push(Row::Total(keys.into_iter().chain(totals).collect()));
    }
    let flats = design.numbered(id, callout);
    let estimated = flats.iter().flat_map(|sketch| sketch.estimated());
    let estimated: Vec<_> = estimated
        .map(|id| task.catalog.title(Kind::Measure, id))
        .collect();
    let caution = (!estimated.is_empty())
        .then(|| format!("Drawn from estimates of: {}.", estimated.join(", ")));
    let card = Card {
        art: pictures::art([flats]),
        title: "Front and back".to_owned(),
        lines: Vec::from_iter(caution),
        ..Card::default()
    };
    let height = if task.garments.len() > 1 {
        270.0
    } else {
        225.0
    };
    [
        pictures::gallery(vec![card], 1, height),
        Block::Table(table.pruned().aligned()),
        Block::Note(inclusions(task)),
    ]
}

/// Says of each resource that is worked out from others what a part's amount takes in.
fn inclusions(task: &Task) -> String {
    let title = |resource| task.figure_title(Figure::Resource(resource));
    let sentence = |resource: usize| {
        let sources = task
            .priced(resource)
            .into_iter()
            .chain(task.rates(resource).map(|(of, _)| of));
        let sources: Vec<_> = sources.map(title).collect();
        (!sources.is_empty()).then(|| {
            format!(
                "{}: each part's amount includes its {}.",
                title(resource),
                listed(&sources)
            )
        })
    };
    (0..task.catalog.resources.len())
        .filter_map(sentence)
        .collect::<Vec<_>>()
        .join(" ")
}

/// How each resource that is worked out from others comes to its total.
fn make_up(profile: &Profile) -> Table {
    let Profile { task, variant, .. } = profile;
    let columns = [
        Column::words("Item"),
        Column::numbers("Quantity"),
        Column::words("Unit"),
        Column::numbers("Per unit"),
        Column::numbers("Amount"),
    ];
    let mut table = Table::new(columns);
    let derived =
        (0..task.catalog.resources.len()).filter(|&n| task.catalog.resources[n].is_derived());
    for resource in derived {
        let figure = Figure::Resource(resource);
        table.under(&heading(task, figure));
        let mut add = |item: String, of: usize, garment: Option<usize>, rate: Amount| {
            let (quantity, unit) = (
                variant.figure_of(Figure::Resource(of), garment),
                task.figure_unit(Figure::Resource(of)),
            );
            table.push([
                Cell::words(item),
                Cell::number(quantity),
                Cell::words(unit),
                Cell::number(rate),
                Cell::number(rate.times(quantity)),
            ]);
        };
        let chosen = |garment| {
            task.components_of(garment)
                .filter(|&n| variant.chosen[n])
                .map(|n| &task.components[n])
        };
        for (number, garment) in task.garments.iter().enumerate() {
            let priced: Vec<_> = chosen(Some(number))
                .filter(|slot| !slot.record.price.is_zero())
                .map(|slot| slot.title())
                .collect();
            if let Some(of) = task.priced(resource).filter(|_| !priced.is_empty()) {
                let item = format!(
                    "{}: {}",
                    task.catalog.title(Kind::Assortment, &garment.id),
                    priced.join(", ")
                );
                add(item, of, Some(number), task.price(&variant.chosen, number));
            }
        }
        for (of, rate) in task.rates(resource) {
            add(
                task.figure_title(Figure::Resource(of)).to_owned(),
                of,
                None,
                rate,
            );
        }
        let sum = |item: &str, amount| {
            vec![
                Cell::words(item),
                Cell::default(),
                Cell::default(),
                Cell::default(),
                Cell::number(amount),
            ]
        };
        table.push(sum(
            "Everything else",
            chosen(None).map(|slot| slot.uses[resource]).sum(),
        ));
        table
            .rows
            .push(Row::Total(sum("Total", variant.figure(figure))));
    }
    table.pruned().aligned()
}

/// The bodies that agree with the brief's own, or else with the first, in the catalog's first
/// measure, which is usually the height. Of many, those listed nearest to it.
fn usual_sizes(task: &Task) -> Vec<Id> {
    let bodies = &task.catalog.bodies;
    let own = task
        .brief
        .body
        .as_ref()
        .and_then(|id| bodies.get_index_of(id))
        .unwrap_or(0);
    let first = task.catalog.measures.keys().next();
    let lead = |index: usize| bodies[index].measure(first?);
    let mut alike: Vec<_> = (0..bodies.len())
        .filter(|&index| lead(index) == lead(own))
        .collect();
    alike.sort_by_key(|index| index.abs_diff(own));
    alike.truncate(USUAL_SIZES);
    alike.sort_unstable();
    alike
        .into_iter()
        .filter_map(|index| Some(bodies.get_index(index)?.0.clone()))
        .collect()
}

/// Finished measurements, and the resources that change with the body.
fn by_size(profile: &Profile, sizes: &[Id]) -> Table {
    let Profile { task, variant, .. } = profile;
    let catalog = &task.catalog;
    let bodies: Vec<Option<&Id>> = if sizes.is_empty() {
        vec![None]
    } else {
        sizes.iter().map(Some).collect()
    };
    let column = |id: &Option<&Id>| {
        Column::numbers(id.map_or("Standard body", |id| catalog.title(Kind::Body, id)))
    };
    let columns = [Column::words("Size")]
        .into_iter()
        .chain(bodies.iter().map(column));
    let mut table = Table {
        alike: true,
        ..Table::new(columns)
    };
    let add = |table: &mut Table, label: String, amounts: Vec<Option<Amount>>| {
        let cell = |(amount, body): (Option<Amount>, &Option<&Id>)| {
            let tone = if *body == task.brief.body.as_ref() {
                Tone::Strong
            } else {
                Tone::Plain
            };
            Cell::optional(amount).toned(tone)
        };
        table.push(
            [Cell::words(label)]
                .into_iter()
                .chain(amounts.into_iter().zip(&bodies).map(cell)),
        );
    };
    for garment in &task.garments {
        let mut rows = IndexMap::<String, Vec<Option<Amount>>>::new();
        for (column, id) in bodies.iter().enumerate() {
            let body = id.and_then(|id| catalog.bodies.get(id)).map(AsRef::as_ref);
            for finished in pictures::design(profile).body(body).finished(&garment.id) {
                let cm = Quantity::length(finished.mm).amount;
                rows.entry(finished.name)
                    .or_insert_with(|| vec![None; bodies.len()])[column] = Some(cm);
            }
        }
        for (name, amounts) in rows {
            let title = catalog.title(Kind::Assortment, &garment.id);
            table.under(&heading_with_unit(
                &format!("{title}: finished measurements"),
                LENGTH_UNIT,
            ));
            add(&mut table, name, amounts);
        }
    }
    let mut table = table.aligned();
    let graded = |id: &Option<&Id>| {
        let sized = Task::new(
            catalog,
            &Brief {
                body: id.cloned(),
                ..task.brief.clone()
            },
        )
        .ok()?;
        Some(sized.evaluate(&variant.chosen))
    };
    let graded: Vec<_> = bodies.iter().map(graded).collect();
    for figure in resources(task) {
        let amounts: Vec<_> = graded
            .iter()
            .map(|own| Some(own.as_ref()?.figure(figure)))
            .collect();
        if amounts
            .iter()
            .any(|&amount| amount != Some(variant.figure(figure)))
        {
            table.under("Resources");
            add(&mut table, heading(task, figure), amounts);
            table.align_last_row();
        }
    }
    table
}

fn colourways(profile: &Profile) -> Block {
    let card = |(index, colourway)| Card {
        art: pictures::flats(profile, Some(colourway), &View::BOTH),
        title: colours::title(index, colourway),
        swatches: vec![colours::swatches(&profile.task.catalog, colourway)],
        ..Card::default()
    };
    let mut cards: Vec<_> = profile.colourways.iter().enumerate().map(card).collect();
    // An outfit's figure is in its overview, and comes again only to fill the row.
    if !cards.is_empty() && (profile.task.garments.len() == 1 || cards.len() == 1) {
        cards.insert(
            0,
            Card {
                art: pictures::figure(profile),
                title: "As worn".to_owned(),
                ..Card::default()
            },
        );
    }
    Block::Gallery(Gallery {
        across: cards.len().clamp(2, 4),
        cards,
        height: 160.0,
        one_scale: false,
    })
}
