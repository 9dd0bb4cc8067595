//! The sections on what lies behind the figures: the bounds that hold variants back, and the
//! components that contribute most.

use indexmap::IndexMap;

use crate::catalog::{Amount, ComponentName, heading_with_unit};
use crate::design::quality::{Gauge, Profile};
use crate::printable::listed;
use crate::report::compose::wording::variant_columns;
use crate::report::document::{Cell, Column, Document, Table, Tone};

/// For each remark on a bound, the names of the variants that it is true of.
type VariantsByRemark<'a> = IndexMap<String, Vec<&'a str>>;

/// Adds the limits and floors that bind. Variants that are held back in the same way share a row.
pub fn add_binding_bounds(document: &mut Document, profiles: &[Profile], differences_only: bool) {
    let mut table = Table::new(["Figure", "Variants", "How it binds"].map(Column::words));
    for (figure, remarks) in remarks_by_figure(profiles) {
        for (remark, names) in remarks {
            let sets_some_apart = names.len() < profiles.len();
            if differences_only && !sets_some_apart {
                continue;
            }

            let variants = if names.len() == profiles.len() && names.len() > 1 {
                "All".to_owned()
            } else {
                listed(&names)
            };
            table.push([figure, &variants, &remark].map(Cell::words));
        }
    }
    document.add_table("Limits and floors that bind", table);
}

/// The remarks on all bounds, under the titles of their figures.
fn remarks_by_figure(profiles: &[Profile]) -> IndexMap<&str, VariantsByRemark<'_>> {
    let mut by_figure = IndexMap::<&str, VariantsByRemark>::new();
    for profile in profiles {
        for gauge in &profile.gauges {
            // Even a figure without a remark gets its entry, so the figures keep their usual order.
            let remarks = by_figure.entry(&gauge.title).or_default();
            if let Some(remark) = gauge.remark(&profile.task) {
                remarks.entry(remark).or_default().push(&profile.name);
            }
        }
    }
    by_figure
}

/// Adds each component that contributes most to a figure of some variant, with its share in every
/// variant that has it.
pub fn add_contributors(document: &mut Document, profiles: &[Profile], differences_only: bool) {
    let keys = ["Figure", "Component"].map(Column::words);
    let mut table = Table::side_by_side(keys, variant_columns(profiles));

    for gauge in profiles[0].totals() {
        for (component, title) in top_contributors(profiles, gauge) {
            let shares: Vec<_> = profiles
                .iter()
                .map(|profile| component_share(profile, component, gauge))
                .collect();
            let all_agree = shares.iter().all(|share| *share == shares[0]);
            if differences_only && all_agree {
                continue;
            }

            let labels = [
                Cell::words(heading_with_unit(&gauge.title, &gauge.unit)).toned(Tone::Quiet),
                Cell::words(title),
            ];
            table.push_labelled(labels, shares.into_iter().map(Cell::optional));
            table.align_last_row();
        }
    }
    document.add_table("What contributes most", table);
}

/// The component of each profile that contributes most to the figure of `gauge`, with its title.
fn top_contributors<'a>(
    profiles: &'a [Profile],
    gauge: &Gauge,
) -> IndexMap<&'a ComponentName, &'a str> {
    profiles
        .iter()
        .filter_map(|profile| matching_gauge(profile, gauge)?.largest.first())
        .map(|share| (&share.component, share.title.as_str()))
        .collect()
}

/// What `component` adds to the figure of `gauge` in `profile`, if the profile has it.
fn component_share(profile: &Profile, component: &ComponentName, gauge: &Gauge) -> Option<Amount> {
    // A saved variant has no shares when today's amounts no longer add up to its total.
    if matching_gauge(profile, gauge)?.largest.is_empty() {
        return None;
    }

    let Profile { task, variant, .. } = profile;
    let number = task.number_of(component)?;
    if !variant.chosen[number] {
        return None;
    }
    Some(task.share(&variant.chosen, number, gauge.figure))
}

/// The gauge of `profile` for the same figure as `gauge`, which may be another profile's.
fn matching_gauge<'a>(profile: &'a Profile, gauge: &Gauge) -> Option<&'a Gauge> {
    profile
        .totals()
        .find(|other| other.id == gauge.id && other.figure == gauge.figure)
}
