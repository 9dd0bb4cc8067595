//! Compares harmony with another transcription of its model, and colourways with brute force.

use std::fmt::Write;

use fastrand::Rng;
use indexmap::IndexSet;

use super::answer::Answer;
use super::harmony::harmony;
use super::swatch::Swatch;
use super::terms::Terms;
use super::*;
use crate::catalog::colourway::{ColourTerms, Scheme, Zone};
use crate::catalog::{Amount, Catalog, Colour};
use crate::model::{Task, Variant};
use crate::solve::{Status, Stop};
use crate::testing::{all_variants, catalog};

fn swatch(hex: &str) -> Swatch {
    let colour = Colour {
        hex: hex.parse().ok(),
        ..Colour::default()
    };
    Swatch::new(&hex.into(), &colour)
}

#[test]
fn harmony_agrees_with_the_transcription_in_bench() {
    for (one, other, expected) in [
        ("#1f2a44", "#f8f8f5", 0.4425),
        ("#c3d8ea", "#f8f8f5", 1.2648),
        ("#d22b2b", "#5c9a48", -0.7151),
        ("#5f6334", "#542848", -0.7163),
        ("#f2dc4e", "#1f4db3", 0.0397),
        ("#000000", "#808080", 0.4264),
        ("#c48b93", "#c48b93", 0.0306),
    ] {
        let found = harmony(swatch(one).tone, swatch(other).tone);
        assert!(
            (found - expected).abs() < 5e-4,
            "{one} with {other}: {found}"
        );
    }
}

#[test]
fn each_scheme_takes_its_own_colours_alone() {
    let scarlet = &swatch("#d22b2b");
    let brick = &swatch("#9c4533");
    let mustard = &swatch("#c99b22");
    let teal = &swatch("#17676d");
    let cobalt = &swatch("#1f4db3");
    let green = &swatch("#0f7a56");
    let grey = &swatch("#b4b5b8");

    for (colours, expected) in [
        ([scarlet, brick, grey], Scheme::Monochrome),
        ([scarlet, mustard, grey], Scheme::Analogous),
        ([scarlet, teal, brick], Scheme::Complementary),
        ([scarlet, green, cobalt], Scheme::Triadic),
    ] {
        let mut followed = Scheme::ALL.to_vec();
        followed.retain(|&scheme| scheme::follows(scheme, &colours));
        assert_eq!(followed, [expected]);
    }

    assert!(scheme::follows(Scheme::NeutralAccent, &[grey, cobalt]));
    assert!(!scheme::follows(Scheme::NeutralAccent, &[cobalt]));
}

/// Two garments, of one cloth or two, with up to five zones, five colours and random terms.
struct Outfit {
    task: Task,
    models: [Variant; 1],
    zones: Zones,
}

impl Outfit {
    fn new(seed: u64) -> Outfit {
        let mut random = Rng::with_seed(seed);

        let mut text =
            "assortment = { a.groups = [\"cloth\"], b = { groups = [\"cloth\"], layer = 1 } }\n"
                .to_owned();
        text += "group.cloth = {}\ncomponent.cloth = { wool.price = 2, silk.price = 3 }\n";
        text += &random_colours(&mut random);
        text += "brief.main.garments = [\"a\", \"b\"]\n[brief.main.colourway]\n";
        text += &random_terms(&mut random);
        let task = Task::named(&catalog(&text), "main").unwrap();
        let models = [random.choice(all_variants(&task)).unwrap()];

        let mut zones = Zones::new();
        for (garment, zone) in [
            ("a", Zone::Trim),
            ("a", Zone::Buttons),
            ("b", Zone::Contrast),
        ] {
            let shown = zones.entry(garment.into()).or_default();
            if random.bool() {
                shown.push(zone);
            }
        }

        Outfit {
            task,
            models,
            zones,
        }
    }

    fn colourways(&self, count: usize) -> Answer {
        colourways(&self.task, &self.models, &self.zones, count, &Stop::new()).unwrap()
    }
}

/// The records of five colours, about a third of which are tagged as neutral.
fn random_colours(random: &mut Rng) -> String {
    let mut text = String::new();
    for colour in 0..5 {
        let hex = random.u32(..1 << 24);
        let is_neutral = random.u8(..3) == 0;
        let tags = if is_neutral { "\"neutral\"" } else { "" };
        let fields = format!("hex = \"#{hex:06x}\", tags = [{tags}]");
        writeln!(text, "colour.c{colour} = {{ {fields} }}").unwrap();
    }
    text
}

/// About a third of the colour terms that a brief can have.
fn random_terms(random: &mut Rng) -> String {
    let scheme = random.choice(Scheme::ALL).unwrap().word();
    let mut lines: Vec<String> = Rule::ALL
        .iter()
        .map(|rule| format!("weights.{} = {}", rule.word(), random.u8(..4)))
        .collect();
    lines.extend([
        format!("most = {}", random.u8(1..4)),
        format!("contrast = {}", random.u8(..40)),
        format!("scheme = \"{scheme}\""),
        format!("pin.a.trim = \"c{}\"", random.u8(..5)),
        format!("pin.b.body = \"c{}\"", random.u8(..5)),
    ]);

    lines.retain(|_| random.u8(..3) == 0);
    lines.join("\n")
}

/// The figures of one colourway, as brute force works them out.
struct Expected {
    penalty: Amount,
    harmony: f64,
    lead: usize,
}

/// Every colourway that keeps the hard rules.
fn brute_force(terms: &Terms) -> Vec<Expected> {
    let swatches = terms.swatches.len();
    let areas = terms.areas.len() as u32;

    let mut all = Vec::new();
    for code in 0..swatches.pow(areas) {
        // Each digit of the code is the colour of one area.
        let colours: Vec<usize> = (0..areas)
            .map(|area| code / swatches.pow(area) % swatches)
            .collect();
        let used: IndexSet<usize> = colours.iter().copied().collect();

        if used.len() <= terms.max_colours + 1
            && let Some(penalty) = check::penalty_of(&check::broken_rules(terms, &colours))
        {
            all.push(Expected {
                penalty,
                harmony: mean_harmony(terms, &used),
                lead: terms.lead_area().map_or(0, |area| colours[area]),
            });
        }
    }
    all
}

fn mean_harmony(terms: &Terms, used: &IndexSet<usize>) -> f64 {
    let mut scores = Vec::new();
    for &one in used {
        for &other in used {
            if one != other || used.len() == 1 {
                scores.push(harmony(
                    terms.swatches[one].tone,
                    terms.swatches[other].tone,
                ));
            }
        }
    }
    scores.iter().sum::<f64>() / scores.len() as f64
}

/// The best colourway with each lead colour, best first.
fn best_for_each_lead(terms: &Terms) -> Vec<Expected> {
    let mut all = brute_force(terms);
    all.sort_by(|a, b| {
        a.penalty
            .cmp(&b.penalty)
            .then(b.harmony.total_cmp(&a.harmony))
    });

    let mut leads = IndexSet::new();
    all.retain(|colourway| leads.insert(colourway.lead));
    all
}

/// Whether `offer` has the expected figures, both as it is given and as it would be saved.
fn has_figures(catalog: &Catalog, offer: &Offer, expected: &Expected) -> bool {
    let saved = harmony_of(catalog, &offer.colourway).unwrap();
    let error = (offer.harmony - expected.harmony).abs() + (saved - expected.harmony).abs();
    offer.penalty == expected.penalty && error < 1e-6
}

#[test]
fn colourways_equal_brute_force() {
    let mut impossible = 0;
    for seed in 0..80 {
        let outfit = Outfit::new(seed);
        let catalog = &outfit.task.catalog;
        let mut terms = Terms::new(&outfit.task, &outfit.models, &outfit.zones).unwrap();
        let all = best_for_each_lead(&terms);

        for count in [1, 9] {
            let answer = outfit.colourways(count);
            assert_eq!(answer.offers.len(), all.len().min(count), "seed {seed}");
            for (offer, expected) in answer.offers.iter().zip(&all) {
                assert!(has_figures(catalog, offer, expected), "seed {seed}");
            }
            assert_eq!(answer.status, Status::of(true, !all.is_empty()));

            // The rules of the conflict must allow no colourway by themselves.
            if all.is_empty() && count == 1 {
                impossible += 1;
                let conflict = &answer.conflict;
                terms.rules.retain(|rule, _| conflict.contains(rule));
                assert!(brute_force(&terms).is_empty(), "seed {seed}: {conflict:?}");
            }
        }
    }
    assert!(impossible >= 3, "{impossible}");
}

#[test]
fn a_colourway_keeps_its_look_when_its_colours_go() {
    let mut outfit = Outfit::new(1);
    outfit.task.brief.colourway = ColourTerms::default();
    let found = outfit.colourways(1).offers;

    let looks = found[0].colourway.looks(&outfit.task.catalog);
    assert!(looks.values().all(|zones| zones.contains_key("body")));
    assert_eq!(found[0].colourway.looks(&Catalog::default()), looks);
}
