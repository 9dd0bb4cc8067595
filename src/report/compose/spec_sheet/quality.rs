//! The sections on a variant's quality: its figures, the bounds that bind, and the rules it breaks.

use crate::catalog::heading_with_unit;
use crate::design::quality::{Gauge, Profile, Tightness};
use crate::printable::{capitalised, dotted};
use crate::report::compose::glossary::HARMONY;
use crate::report::document::{Block, Cell, Column, Document, Fact, Table, Tone};

pub fn add(document: &mut Document, profile: &Profile) {
    let figures = [
        Block::Facts(facts(profile)),
        Block::Table(gauge_table(profile)),
    ];
    document.add("Quality profile", figures);
    document.add_table("Limits and floors that bind", binding_table(profile));
    document.add_table("Broken soft rules", breach_table(profile));
    document.add_table("Coherence of the outfit", tie_table(profile));
}

fn facts(profile: &Profile) -> Vec<Fact> {
    let mut facts = Vec::new();
    if let Some(score) = profile.score {
        let out_of = format!("of {}", profile.task.total_weight());
        facts.push(Fact::new("Score f(z)", Cell::number(score)).in_unit(out_of));
    }
    facts.push(Fact::new("Penalty", Cell::number(profile.penalty)));
    if let Some(bound) = profile.bound {
        facts.push(Fact::new("Proved lower bound", Cell::number(bound)));
    }

    let broken = Cell::count(profile.breaches.len());
    facts.push(Fact::new("Soft rules broken", broken));
    if let Some(harmony) = profile.harmony() {
        facts.push(Fact::new(HARMONY.name, Cell::number(harmony)));
    }
    facts
}

/// Each resource and indicator against its limit or floor.
fn gauge_table(profile: &Profile) -> Table {
    let mut table = Table::new([
        Column::words("Figure"),
        Column::numbers("Total"),
        Column::numbers("Limit or floor"),
        Column::numbers("Spare"),
        Column::words("Bound"),
        Column::words("Contribute most"),
    ]);

    for gauge in &profile.gauges {
        let heading = if gauge.is_resource() {
            "Resources"
        } else {
            "Indicators"
        };
        table.ensure_heading(heading);
        table.push(gauge_cells(gauge));
        table.align_last_row();
    }
    table.without_blank_columns()
}

fn gauge_cells(gauge: &Gauge) -> [Cell; 6] {
    let tightness = match gauge.tightness {
        Tightness::Free => Cell::blank(),
        Tightness::Binds(_) => Cell::words("binds").toned(Tone::Strong),
        Tightness::Missed => Cell::words("missed").toned(Tone::Warning),
    };
    let largest_shares = gauge
        .largest
        .iter()
        .map(|share| format!("{}: {}", share.title, share.amount));

    [
        Cell::words(heading_with_unit(&gauge.title, &gauge.unit)),
        Cell::number(gauge.amount).toned(Tone::Strong),
        Cell::optional(gauge.bound),
        Cell::optional(gauge.spare()),
        tightness,
        Cell::words(dotted(largest_shares)).toned(Tone::Quiet),
    ]
}

/// Why each bound binds, or by how much it is missed.
fn binding_table(profile: &Profile) -> Table {
    let mut remarks = Vec::new();
    for gauge in &profile.gauges {
        if let Some(remark) = gauge.remark(&profile.task) {
            remarks.push((gauge.title.clone(), remark));
        }
    }
    Table::terms(remarks)
}

/// The soft rules that are broken, and the penalty that their weights add up to.
fn breach_table(profile: &Profile) -> Table {
    let mut table = Table::new([
        Column::words("Rule"),
        Column::words("Reason"),
        Column::numbers("Weight"),
    ]);

    for breach in &profile.breaches {
        table.push([
            Cell::words(breach.title(&profile.task.catalog)).toned(Tone::Quiet),
            Cell::words(&breach.why),
            Cell::number(breach.weight),
        ]);
    }
    if !table.rows.is_empty() {
        let labels = [Cell::words("Penalty"), Cell::blank()];
        table.push_total(labels, [Cell::number(profile.penalty)]);
    }
    table.aligned()
}

/// How many of the rules across garments are kept, for each kind of tie.
fn tie_table(profile: &Profile) -> Table {
    let mut table = Table::new([
        Column::words("Kind of tie"),
        Column::numbers("Rules"),
        Column::numbers("Kept"),
        Column::numbers("Penalty"),
    ]);

    for tie in &profile.ties {
        table.push([
            Cell::words(capitalised(&tie.kind)),
            Cell::count(tie.rules),
            Cell::count(tie.kept).with_bar(tie.share()),
            Cell::number(tie.penalty),
        ]);
    }
    table.aligned()
}
