//! Harmony against another transcription, and colourways against brute force.

use std::fmt::Write;

use fastrand::Rng;

use super::*;
use crate::catalog::Colour;
use crate::catalog::colourway::Scheme;
use crate::testing::{all_variants, catalog};

fn swatch(hex: &str) -> Swatch {
    Swatch::new(
        &hex.into(),
        &Colour {
            hex: hex.parse().ok(),
            ..Colour::default()
        },
    )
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
    let (scarlet, brick, mustard) = ("#d22b2b", "#9c4533", "#c99b22");
    let (teal, cobalt, green, grey) = ("#17676d", "#1f4db3", "#0f7a56", "#b4b5b8");
    for (colours, expected) in [
        (vec![scarlet, brick, grey], Scheme::Monochrome),
        (vec![scarlet, mustard, grey], Scheme::Analogous),
        (vec![scarlet, teal, brick], Scheme::Complementary),
        (vec![scarlet, green, cobalt], Scheme::Triadic),
    ] {
        let swatches: Vec<_> = colours.into_iter().map(swatch).collect();
        let follows = |scheme: &&Scheme| scheme::follows(**scheme, &Vec::from_iter(&swatches));
        assert_eq!(
            Vec::from_iter(Scheme::ALL.iter().filter(follows)),
            [&expected]
        );
    }
    assert!(scheme::follows(
        Scheme::NeutralAccent,
        &[&swatch(grey), &swatch(cobalt)]
    ));
    assert!(!scheme::follows(Scheme::NeutralAccent, &[&swatch(cobalt)]));
}

/// Two garments, of one cloth or two, with up to five zones, five colours and random terms.
fn sample(random: &mut Rng) -> (Task, Variant, Zones) {
    let mut text =
        "assortment = { a.groups = [\"cloth\"], b = { groups = [\"cloth\"], layer = 1 } }
        group.cloth = {}\ncomponent.cloth = { wool.price = 2, silk.price = 3 }\n"
            .to_owned();
    for colour in 0..5 {
        let (hex, tags) = (
            random.u32(..1 << 24),
            if random.u8(..3) == 0 {
                "\"neutral\""
            } else {
                ""
            },
        );
        writeln!(
            text,
            "colour.c{colour} = {{ hex = \"#{hex:06x}\", tags = [{tags}] }}"
        )
        .unwrap();
    }
    text += "brief.main.garments = [\"a\", \"b\"]\n[brief.main.colourway]\n";
    let scheme = random.choice(Scheme::ALL).unwrap().word();
    let soft = Rule::ALL
        .iter()
        .map(|rule| format!("weights.{} = {}", rule.word(), random.u8(..4)));
    let mut lines: Vec<_> = soft.collect();
    lines.extend([
        format!("most = {}", random.u8(1..4)),
        format!("contrast = {}", random.u8(..40)),
        format!("scheme = \"{scheme}\""),
        format!("pin.a.trim = \"c{}\"", random.u8(..5)),
        format!("pin.b.body = \"c{}\"", random.u8(..5)),
    ]);
    lines.retain(|_| random.u8(..3) == 0);
    let task = Task::named(&catalog(&(text + &lines.join("\n"))), "main").unwrap();
    let variant = random.choice(all_variants(&task)).unwrap();
    let mut zones = Zones::new();
    for (garment, zone) in [
        ("a", Zone::Trim),
        ("a", Zone::Buttons),
        ("b", Zone::Contrast),
    ] {
        zones
            .entry(garment.into())
            .or_default()
            .extend(random.bool().then_some(zone));
    }
    (task, variant, zones)
}

/// The penalty, harmony and lead colour of every colourway that keeps the hard rules.
fn brute(terms: &Terms) -> Vec<(Amount, f64, usize)> {
    let (count, places) = (terms.swatches.len(), terms.places.len() as u32);
    let judged = (0..count.pow(places)).filter_map(|code| {
        let colours: Vec<_> = (0..places)
            .map(|place| code / count.pow(place) % count)
            .collect();
        let penalty: Option<Amount> = check::broken(terms, &colours)
            .iter()
            .map(|b| b.weight)
            .sum();
        let used: IndexSet<_> = colours.iter().collect();
        let pairs = used
            .iter()
            .flat_map(|&a| used.iter().map(move |&b| (*a, *b)));
        let pairs: Vec<_> = pairs.filter(|(a, b)| a != b || used.len() == 1).collect();
        let tone = |number: usize| terms.swatches[number].tone;
        let sum: f64 = pairs.iter().map(|&(a, b)| harmony(tone(a), tone(b))).sum();
        let lead = terms.lead().map_or(0, |lead| colours[lead]);
        (used.len() <= terms.most + 1).then_some((penalty?, sum / pairs.len() as f64, lead))
    });
    judged.collect()
}

#[test]
fn colourways_equal_brute_force() {
    let mut impossible = 0;
    for seed in 0..80 {
        let (task, variant, zones) = sample(&mut Rng::with_seed(seed));
        let models = [variant];
        let mut terms = Terms::new(&task, &models, &zones).unwrap();
        let mut all = brute(&terms);
        all.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        let mut leads = IndexSet::new();
        all.retain(|&(_, _, lead)| leads.insert(lead));
        let is_like = |offer: &Offer, (penalty, harmony, _): &(Amount, f64, usize)| {
            let saved = harmony_of(&task.catalog, &offer.colourway).unwrap();
            offer.penalty == *penalty
                && (offer.harmony - harmony).abs() + (saved - harmony).abs() < 1e-6
        };
        for (count, expected) in [(1, &all[..all.len().min(1)]), (9, &all[..])] {
            let answer = colourways(&task, &models, &zones, count, &Stop::new()).unwrap();
            assert_eq!(answer.offers.len(), expected.len(), "seed {seed}");
            assert!(
                answer
                    .offers
                    .iter()
                    .zip(expected)
                    .all(|(a, b)| is_like(a, b)),
                "seed {seed}"
            );
            assert_eq!(answer.status, Status::of(true, !all.is_empty()));
            if all.is_empty() && count == 1 {
                impossible += 1;
                terms.rules.retain(|rule, _| answer.conflict.contains(rule));
                assert!(
                    brute(&terms).is_empty(),
                    "seed {seed}: {:?}",
                    answer.conflict
                );
            }
        }
    }
    assert!(impossible >= 3, "{impossible}");
}

#[test]
fn a_colourway_keeps_its_look_when_its_colours_go() {
    let (task, variant, zones) = sample(&mut Rng::with_seed(1));
    let mut task = task;
    task.brief.colourway = ColourTerms::default();
    let found = colourways(&task, &[variant], &zones, 1, &Stop::new())
        .unwrap()
        .records();
    let looks = found[0].looks(&task.catalog);
    assert!(looks.values().all(|zones| zones.contains_key("body")));
    assert_eq!(found[0].looks(&Catalog::default()), looks);
}
