//! The comparison: which of several variants to choose, and why.

mod cards;
mod causes;
mod figures;
mod ranking;

use indexmap::IndexSet;

use super::faults::{self, CommonBreaches};
use super::glossary::{self, Term};
use super::pictures::{self, AttachedTo};
use super::{components, wording};
use crate::design::quality::{Comparison, Profile};
use crate::printable::{counted, dotted, listed};
use crate::report::document::{Block, Cell, Column, Document, Table, Tone};

const RANKING_TERMS: [Term; 2] = [
    Term {
        name: "Points",
        meaning: "On each weighted figure the worst variant here gets 0 and the best 100; \
                  the points are the weighted mean.",
    },
    Term {
        name: "Dominated",
        meaning: "Another variant here is no worse on any figure, and better on some.",
    },
];

/// The comparison as a document.
///
/// With `differences_only`, the rows in which all variants agree are left out.
pub fn comparison(comparison: &Comparison, differences_only: bool) -> Document {
    let Comparison { profiles, rows, .. } = comparison;
    // A single variant has no rank, and nothing to differ from.
    let has_several = profiles.len() > 1;
    let differences_only = differences_only && has_several;

    // Which variant to choose.
    let title = title(profiles);
    let subtitle = subtitle(profiles, &title, differences_only);
    let mut document = Document::new("Comparison", title, subtitle);
    let verdict = Block::Lead(comparison.ranking.why.clone());
    document.add("", [cards::gallery(comparison), verdict]);
    faults::add_warnings(&mut document, profiles);
    figures::add_figures(&mut document, comparison, differences_only);
    if has_several {
        ranking::add(&mut document, comparison);
    }

    // Why the figures are what they are.
    add_components(&mut document, comparison, differences_only);
    let common_breaches = if differences_only {
        CommonBreaches::Merged
    } else {
        CommonBreaches::Listed
    };
    faults::add_breaches(&mut document, profiles, rows, common_breaches);
    figures::add_ties(&mut document, comparison, differences_only);
    causes::add_binding_bounds(&mut document, profiles, differences_only);
    causes::add_contributors(&mut document, profiles, differences_only);

    pictures::add_attached(&mut document, profiles, AttachedTo::Variants);
    glossary::add(&mut document, &profiles[0].task.catalog, &terms(profiles));
    document
}

/// The title of the variants' brief if they share one, and otherwise a name or a count.
fn title(profiles: &[Profile]) -> String {
    let briefs: IndexSet<_> = profiles
        .iter()
        .map(|profile| wording::brief_title(&profile.task))
        .collect();

    // Saved variants of a nameless brief are better known by their own names than by a garment's.
    let brief = &briefs[0];
    let is_known_by_brief = profiles
        .iter()
        .any(|profile| profile.saved.is_none() || profile.task.brief.name == *brief);

    if briefs.len() == 1 && is_known_by_brief {
        brief.clone()
    } else if let [only] = profiles {
        only.name.clone()
    } else {
        format!("{} compared", counted(profiles.len(), "design"))
    }
}

fn subtitle(profiles: &[Profile], title: &str, differences_only: bool) -> String {
    let tasks = profiles.iter().map(|profile| profile.task.as_ref());
    let mut phrases = vec![
        counted(profiles.len(), "variant"),
        wording::garments_under_title(tasks.clone(), title),
    ];

    let bodies: IndexSet<_> = tasks.map(wording::body_title).collect();
    if bodies.len() == 1 {
        phrases.push(bodies[0].to_owned());
    }
    if differences_only {
        phrases.push("differences only".to_owned());
    }
    dotted(phrases)
}

/// Adds the components in which the variants differ, and then those in which they agree.
fn add_components(document: &mut Document, comparison: &Comparison, differences_only: bool) {
    let Comparison { profiles, rows, .. } = comparison;
    let catalog = &profiles[0].task.catalog;
    let sets = components::garment_sets(profiles, rows);
    components::add_differences(document, catalog, &sets);

    let (in_all, in_some): (Vec<_>, Vec<_>) = sets
        .iter()
        .partition(|set| set.variants.len() == profiles.len());
    if !differences_only {
        let title = if profiles.len() == 1 {
            "Components"
        } else {
            "Common to all"
        };
        let common = in_all.iter().flat_map(|set| set.common_components(catalog));
        document.add_table(title, Table::terms(common));
    }

    let mut table = Table::new([
        Column::words("Garment"),
        Column::words("Variants"),
        Column::words("Components that they all have"),
    ]);
    for set in in_some {
        for (garment, names) in set.common_components(catalog) {
            table.push([
                Cell::words(garment).toned(Tone::Strong),
                Cell::words(listed(&set.variants)),
                Cell::words(names),
            ]);
        }
    }
    document.add_table("Garments that only some have", table);
}

/// The terms that the comparison of `profiles` uses.
fn terms(profiles: &[Profile]) -> Vec<Term> {
    let mut terms = Vec::new();
    if profiles.len() > 1 {
        terms.extend(RANKING_TERMS);
    }
    if profiles.iter().any(|profile| profile.harmony().is_some()) {
        terms.push(glossary::HARMONY);
    }
    terms
}
