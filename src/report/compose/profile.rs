//! The quality profile of one variant.

use super::colours::HARMONY;
use super::parts::dotted;
use crate::catalog::{Amount, heading_with_unit};
use crate::design::quality::{Gauge, Profile, Tightness, capitalised};
use crate::report::document::{Block, Cell, Column, Document, Fact, Row, Table, Tone};

pub fn add(document: &mut Document, profile: &Profile) {
    document.add(
        "Quality profile",
        [Block::Facts(facts(profile)), Block::Table(gauges(profile))],
    );
    let remark = |gauge: &Gauge| Some((gauge.title.clone(), gauge.remark(&profile.task)?));
    let binding = Table::terms(profile.gauges.iter().filter_map(remark));
    document.add("Limits and floors that bind", [Block::Table(binding)]);
    document.add("Broken soft rules", [Block::Table(breaches(profile))]);
    document.add("Coherence of the outfit", [Block::Table(ties(profile))]);
}

fn facts(profile: &Profile) -> Vec<Fact> {
    let fact = |label, amount: Option<Amount>, unit: &str| {
        Some(Fact::new(label, Cell::number(amount?), unit))
    };
    let facts = [
        fact(
            "Score f(z)",
            profile.score,
            &format!("of {}", profile.task.total_weight()),
        ),
        fact("Penalty", Some(profile.penalty), ""),
        fact("Proved lower bound", profile.bound, ""),
        Some(Fact::new(
            "Soft rules broken",
            Cell::count(profile.breaches.len()),
            "",
        )),
        fact(HARMONY.0, profile.harmony(), ""),
    ];
    facts.into_iter().flatten().collect()
}

fn gauges(profile: &Profile) -> Table {
    let numbers = ["Total", "Limit or floor", "Spare"].map(Column::numbers);
    let words = ["Bound", "Contribute most"].map(Column::words);
    let mut table = Table::new(
        [Column::words("Figure")]
            .into_iter()
            .chain(numbers)
            .chain(words),
    );
    for gauge in &profile.gauges {
        table.under(if gauge.is_resource() {
            "Resources"
        } else {
            "Indicators"
        });
        let tightness = match gauge.tightness {
            Tightness::Free => Cell::default(),
            Tightness::Binds(_) => Cell::words("binds").toned(Tone::Strong),
            Tightness::Missed => Cell::words("missed").toned(Tone::Warning),
        };

        let mut amounts = [Some(gauge.amount), gauge.bound, gauge.spare()].map(Cell::optional);
        amounts[0].tone = Tone::Strong;
        Cell::align(&mut amounts);
        let shares = gauge
            .largest
            .iter()
            .map(|share| format!("{}: {}", share.title, share.amount));
        let label = Cell::words(heading_with_unit(&gauge.title, &gauge.unit));
        table.push(
            [label]
                .into_iter()
                .chain(amounts)
                .chain([tightness, Cell::words(dotted(shares)).toned(Tone::Quiet)]),
        );
    }
    table.pruned()
}

fn breaches(profile: &Profile) -> Table {
    let mut table = Table::new([
        Column::words("Rule"),
        Column::words("Reason"),
        Column::numbers("Weight"),
    ]);
    for breach in &profile.breaches {
        let title = Cell::words(breach.title(&profile.task.catalog)).toned(Tone::Quiet);
        table.push([title, Cell::words(&breach.why), Cell::number(breach.weight)]);
    }
    if !table.rows.is_empty() {
        table.rows.push(Row::Total(vec![
            Cell::words("Penalty"),
            Cell::default(),
            Cell::number(profile.penalty),
        ]));
    }
    table.aligned()
}

fn ties(profile: &Profile) -> Table {
    let numbers = ["Rules", "Kept", "Penalty"].map(Column::numbers);
    let mut table = Table::new([Column::words("Kind of tie")].into_iter().chain(numbers));
    for tie in &profile.ties {
        let kept = Cell {
            bar: Some(tie.share()),
            ..Cell::count(tie.kept)
        };
        table.push([
            Cell::words(capitalised(&tie.kind)),
            Cell::count(tie.rules),
            kept,
            Cell::number(tie.penalty),
        ]);
    }
    table.aligned()
}
