//! Compares guidance with brute force on seeded random tasks, and checks its wording.

use std::fmt::Write;

use fastrand::Rng;

use super::constraints::hard_part;
use super::*;
use crate::catalog::{Amount, Brief};
use crate::model::{Figure, Origin, Task, Variant};
use crate::solve::Stop;
use crate::testing::{Sample, all_variants, catalog, small};

/// A sample with some more pins and bans, so that many have no variant.
fn overconstrained(seed: u64) -> Task {
    let task = Sample::new(seed).task();
    let mut random = Rng::with_seed(seed);

    let mut brief = task.brief.clone();
    for _ in 0..random.usize(..4) {
        let name = random.choice(&task.components).unwrap().name.clone();
        let list = if random.u8(..3) > 0 {
            &mut brief.pin
        } else {
            &mut brief.ban
        };
        if !list.contains(&name) {
            list.push(name);
        }
    }
    with_brief(&task, &brief)
}

/// Five groups of four with prices, under two limits and a floor that few variants keep.
fn tightly_bounded(seed: u64) -> Task {
    let mut random = Rng::with_seed(seed);
    let mut text =
        "resource = { cost.price_of = 'cloth', cloth = {} }\nindicator.ease = {}\n".to_owned();

    for group in 0..5 {
        for member in 0..4 {
            let cost = random.u8(..30);
            let cloth = random.u8(..9);
            let ease = random.u8(..9);
            let price = random.u8(..4);
            let price = if group == 0 { price } else { 0 };

            let uses = format!("uses = {{ cost = {cost}, cloth = {cloth} }}");
            let fields = format!("price = {price}, {uses}, scores.ease = {ease}");
            writeln!(text, "component.g{group}.c{member} = {{ {fields} }}").unwrap();
        }
    }
    for rule in 0..6 {
        let first = format!("a.g{}.c{}", random.u8(..5), random.u8(..4));
        let second = format!("a.g{}.c{}", random.u8(..5), random.u8(..4));
        writeln!(text, "rule.r{rule}.require = '{first} -> not {second}'").unwrap();
    }

    text += "group = { g0 = {}, g1 = {}, g2 = {}, g3 = {}, g4 = {} }\n";
    text += "assortment.a.groups = ['g0', 'g1', 'g2', 'g3', 'g4']\n";
    text += "[brief.main]\ngarments = ['a']\n";
    text += "limit = { cost = 65, cloth = 16 }\nfloor.ease = 25";
    Task::named(&catalog(&text), "main").unwrap()
}

/// The task of another brief on the same catalog.
fn with_brief(task: &Task, brief: &Brief) -> Task {
    Task::new(&task.catalog, brief).unwrap()
}

/// The variants of `task` under only the constraints `kept`.
fn variants_under(task: &Task, kept: &[Origin]) -> Vec<Variant> {
    let mut task = hard_part(task);
    task.rules
        .retain(|rule| kept.contains(&Origin::Rule(rule.id.clone())));
    task.fixings.retain(|fixing| kept.contains(&fixing.origin));
    task.bounds.retain(|bound| kept.contains(&bound.origin));
    all_variants(&task)
}

/// Checks that the causes leave no variant that is `wanted`, and that each of them is needed.
fn assert_minimal(task: &Task, conflict: &Conflict, wanted: impl Fn(&Variant) -> bool, seed: u64) {
    assert!(conflict.is_minimal, "seed {seed}");
    let under_all = variants_under(task, &conflict.causes);
    assert!(!under_all.iter().any(&wanted), "seed {seed}");

    for cause in &conflict.causes {
        let mut others = conflict.causes.clone();
        others.retain(|other| other != cause);
        let under_others = variants_under(task, &others);
        assert!(under_others.iter().any(&wanted), "seed {seed}: {cause}");
    }
}

/// The availability of `component`, read off the list of all variants.
fn availability(variants: &[Variant], component: usize) -> Availability {
    let with_it = variants.iter().filter(|variant| variant.chosen[component]);
    match with_it.count() {
        0 => Availability::Excluded,
        count if count == variants.len() => Availability::Forced,
        _ => Availability::Open,
    }
}

fn availabilities(task: &Task, variants: &[Variant]) -> Vec<Availability> {
    (0..task.components.len())
        .map(|component| availability(variants, component))
        .collect()
}

/// The first resource, which is the cost in every test catalog.
fn cost(variant: &Variant) -> Amount {
    variant.figure(Figure::Resource(0))
}

#[test]
fn options_equal_brute_force_as_the_brief_changes() {
    // All tasks share one guide, so that it holds witnesses of other briefs and catalogs.
    let mut guide = Guide::default();
    for seed in 0..200 {
        for task in [Sample::new(seed).task(), overconstrained(seed)] {
            let variants = all_variants(&task);
            let expected = Options {
                availabilities: availabilities(&task, &variants),
                feasible: Some(!variants.is_empty()),
            };

            let options = guide.options(&task, &Stop::new(), &mut |_| {});
            assert_eq!(options, expected, "seed {seed}");
        }
    }
}

#[test]
fn options_under_tight_bounds_equal_brute_force() {
    let mut excluded = 0;
    for seed in 0..20 {
        let task = tightly_bounded(seed);
        let variants = all_variants(&task);
        let expected = availabilities(&task, &variants);

        let options = Guide::default().options(&task, &Stop::new(), &mut |_| {});
        assert_eq!(options.availabilities, expected, "seed {seed}");
        if !variants.is_empty() {
            excluded += options.with(Availability::Excluded).count();
        }
    }
    assert!(excluded > 50, "{excluded}");
}

#[test]
fn a_cancelled_question_leaves_all_undecided() {
    let task = Task::named(&small(), "hike").unwrap();
    let stop = Stop::new();
    stop.cancel();

    let options = Guide::default().options(&task, &stop, &mut |_| {});
    assert_eq!(options.feasible, None);
    assert_eq!(
        options.with(Availability::Undecided).count(),
        task.components.len()
    );

    assert_eq!(why(&task, 0, None, &stop), Ok(Why::Undecided));
    assert_eq!(diagnose(&task, &stop), Ok(None));
    assert!(!check(&small(), DrawingFaults::default(), &stop).is_complete);
}

/// The least penalty of the `variants`, sorted best first, that give `component` this value.
fn least_penalty(variants: &[Variant], component: usize, is_chosen: bool) -> Amount {
    let best = variants.iter().find(|v| v.chosen[component] == is_chosen);
    best.unwrap().penalty
}

#[test]
fn reasons_are_minimal_and_effects_are_the_best_variants() {
    for seed in 0..150 {
        let task = Sample::new(seed).task();
        let variants = all_variants(&task);
        let component = seed as usize % task.components.len();
        let known_best = variants.first().filter(|_| seed % 2 == 0);

        let answer = why(&task, component, known_best, &Stop::new()).unwrap();
        assert!(!words::why(&task, component, &answer).headline.is_empty());

        match (answer, availability(&variants, component)) {
            (Why::Infeasible(_), _) => assert!(variants.is_empty(), "seed {seed}"),
            (Why::Forced(causes), Availability::Forced) => {
                assert_minimal(&task, &causes, |v| !v.chosen[component], seed);
            }
            (Why::Excluded(causes), Availability::Excluded) => {
                assert_minimal(&task, &causes, |v| v.chosen[component], seed);
            }
            (Why::Open(effect), Availability::Open) => {
                let Effect { with, without, .. } = *effect;
                assert!(with.chosen[component], "seed {seed}");
                assert!(!without.chosen[component], "seed {seed}");
                assert_eq!(with.penalty, least_penalty(&variants, component, true));
                assert_eq!(without.penalty, least_penalty(&variants, component, false));
            }
            other => panic!("seed {seed}: {other:?}"),
        }
    }
}

fn gives_a_variant(task: &Task, repair: &Repair) -> bool {
    let mut brief = task.brief.clone();
    repair.apply(&mut brief);
    !all_variants(&with_brief(task, &brief)).is_empty()
}

/// `repair` with one amendment made a step smaller, or left out if it has no amount.
fn weakened(repair: &Repair, index: usize) -> Repair {
    let mut weaker = repair.clone();
    let amendment = &mut weaker.amendments[index];
    match (&amendment.origin, amendment.to) {
        (Origin::Limit { .. }, Some(to)) => amendment.to = Some(to - Amount::STEP),
        (_, Some(to)) => amendment.to = Some(to + Amount::STEP),
        (_, None) => {
            weaker.amendments.remove(index);
        }
    }
    weaker
}

fn assert_just_enough(task: &Task, repair: &Repair, seed: u64) {
    assert!(gives_a_variant(task, repair), "seed {seed}: {repair:?}");
    for index in 0..repair.amendments.len() {
        assert!(
            !gives_a_variant(task, &weakened(repair, index)),
            "seed {seed}: {repair:?} does more than it must"
        );
    }
}

#[test]
fn conflicts_are_minimal_and_repairs_are_just_enough() {
    let mut infeasible = 0;
    let mut compound = 0;
    let mut moved = 0;
    for seed in 0..200 {
        let task = overconstrained(seed);
        let diagnosis = diagnose(&task, &Stop::new()).unwrap();
        let has_no_variant = all_variants(&task).is_empty();
        assert_eq!(diagnosis.is_some(), has_no_variant, "seed {seed}");
        let Some(Diagnosis { conflict, repairs }) = diagnosis else {
            continue;
        };

        // No change to the brief can fill a group that has too few components.
        if let [Origin::Group { .. }] = conflict.causes[..] {
            assert!(variants_under(&task, &[]).is_empty(), "seed {seed}");
            assert!(repairs.is_empty(), "seed {seed}");
            continue;
        }

        infeasible += 1;
        assert_minimal(&task, &conflict, |_| true, seed);
        assert!(!repairs.is_empty(), "seed {seed}");
        for repair in &repairs {
            assert_just_enough(&task, repair, seed);
            if repair.amendments.len() > 1 {
                compound += 1;
            }
            moved += repair.amendments.iter().filter(|a| a.to.is_some()).count();
        }
    }

    assert!(
        infeasible > 40 && compound > 5 && moved > 5,
        "{infeasible}, {compound}, {moved}"
    );
}

fn only_raises_cost(repair: &Repair) -> bool {
    matches!(&repair.amendments[..], [only] if only.origin.to_string() == "limit.cost")
}

#[test]
fn a_generous_repair_is_the_least_move_that_allows_the_least_penalty() {
    let mut generous_repairs = 0;
    for seed in 0..200 {
        let sample = Sample::new(seed).task();
        let mut brief = sample.brief.clone();
        brief.limit.insert("cost".into(), Amount::from(-1000));
        let task = with_brief(&sample, &brief);
        let Some(Diagnosis { repairs, .. }) = diagnose(&task, &Stop::new()).unwrap() else {
            panic!("seed {seed}: no sample is that cheap")
        };
        let Some(least_move) = repairs.iter().find(|repair| only_raises_cost(repair)) else {
            continue;
        };

        // The limit should rise to the cost of the cheapest of the best variants without it.
        brief.limit.shift_remove("cost");
        let (penalty, limit) = all_variants(&with_brief(&task, &brief))
            .iter()
            .map(|variant| (variant.penalty, cost(variant).ceil_to(Amount::STEP)))
            .min()
            .unwrap();
        let goes_further = Some(limit) != least_move.amendments[0].to;
        let expected = goes_further.then_some((Some(penalty), Some(limit)));

        let found = generous_repair(&task, least_move, &Stop::new());
        let found = found.map(|repair| (repair.penalty, repair.amendments[0].to));
        assert_eq!(found, expected, "seed {seed}");
        if goes_further {
            generous_repairs += 1;
        }
    }
    assert!(generous_repairs > 10, "{generous_repairs}");
}

#[test]
fn an_impossible_budget_is_explained_in_words() {
    let task = Task::named(&small(), "too-cheap").unwrap();
    let Diagnosis { conflict, repairs } = diagnose(&task, &Stop::new()).unwrap().unwrap();
    assert_eq!(
        words::conflict(&task, &conflict).points,
        [
            "Pinned: Pouch pocket.",
            "Cost must be at most 5 EUR.",
            "A pouch bulges on a slim cut. (rule pouch-needs-room)"
        ]
    );

    let orders: Vec<_> = repairs
        .iter()
        .map(|repair| words::repair(&task.catalog, &task.brief, repair))
        .collect();
    assert_eq!(
        orders,
        [
            "Raise Cost to 5.90 EUR",
            "Unpin Pouch pocket",
            "Switch off the rule pouch-needs-room in this brief"
        ]
    );
}

#[test]
fn an_effect_changes_as_little_else_as_it_can() {
    let task = Task::named(&small(), "vest").unwrap();
    let studs = task.number_of(&"vest.edge.studs".parse().unwrap()).unwrap();
    let Ok(Why::Open(effect)) = why(&task, studs, None, &Stop::new()) else {
        panic!("studs should be open")
    };

    let extra_cost = cost(&effect.with) - cost(&effect.without);
    assert_eq!(extra_cost, "0.7".parse().unwrap());
}

/// The findings for the small catalog with the text `more` added, each as its kind, record and
/// causes. The brief that is infeasible on purpose is left out.
fn findings(more: &str) -> Vec<String> {
    let catalog = catalog(&format!("{}\n{more}", crate::testing::SMALL));

    let mut lines = Vec::new();
    for finding in check(&catalog, DrawingFaults::default(), &Stop::new()).findings {
        assert!(!words::finding(&catalog, &finding).headline.is_empty());
        let mut line = format!("{} {}", finding.flaw.word(), finding.subject.unwrap());
        for cause in &finding.causes {
            write!(line, " {cause}").unwrap();
        }
        lines.push(line);
    }

    lines.retain(|line| !line.contains("brief.too-cheap"));
    lines
}

/// The [`findings`] once the vest has a rule `new` with these fields.
fn findings_with_rule(fields: &str) -> Vec<String> {
    findings(&format!("[rule.new]\nassortments = [\"vest\"]\n{fields}"))
}

#[test]
fn a_check_finds_each_planted_fault_and_no_other() {
    assert_eq!(findings(""), [""; 0]);

    for (rule, expected) in [
        (
            "require = 'pocket.pouch -> cut.slim'",
            "never-chosen component.pocket.pouch rule.pouch-needs-room rule.new",
        ),
        (
            "require = 'not (cut.slim and pocket.pouch)'",
            "redundant rule.new rule.pouch-needs-room",
        ),
        ("require = 'cut.slim or cut.boxy'", "redundant rule.new"),
        (
            "require = 'cut.slim and cut.boxy -> neck.crew'",
            "never-applies rule.new",
        ),
        (
            "require = 'pocket.pouch and cut.slim -> neck.crew'\nweight = 1",
            "never-applies rule.new rule.pouch-needs-room",
        ),
        (
            "require = 'pocket.pouch and cut.slim'\nweight = 1",
            "never-kept rule.new rule.pouch-needs-room",
        ),
        (
            "require = 'pocket.zipped or pocket.pouch'\nweight = 1",
            "repeated rule.new rule.somewhere-for-keys",
        ),
        (
            "require = 'cut.boxy'\nbodies.bust = '2000..'\n[measure.bust]",
            "never-applies rule.new",
        ),
    ] {
        assert_eq!(findings_with_rule(rule), [expected], "{rule}");
    }

    assert_eq!(
        findings("[group.hood]\n[component.hood.deep]"),
        ["never-offered component.hood.deep"]
    );
    assert_eq!(
        findings("[component.neck.boat]\nprice = 5"),
        ["lone-price component.neck.boat"]
    );
}

#[test]
fn a_contradiction_is_reported_once_on_its_rule_or_assortment() {
    let in_a_set =
        findings_with_rule("require = 'pocket.pouch and cut.slim'\nsets = ['odd']\n[ruleset.odd]");
    assert_eq!(
        in_a_set,
        ["contradiction rule.new rule.pouch-needs-room rule.new"]
    );

    let everywhere = findings_with_rule("require = 'neck.deep and not edge.binding'");
    assert_eq!(
        everywhere[0],
        "contradiction assortment.vest rule.deep-neck-is-bound rule.new"
    );
    for line in &everywhere[1..] {
        assert!(line.starts_with("infeasible-brief"), "{line}");
    }
}

/// The components and the penalty of every variant.
fn sets_and_penalties(task: &Task) -> Vec<(Vec<bool>, Amount)> {
    all_variants(task)
        .into_iter()
        .map(|variant| (variant.chosen, variant.penalty))
        .collect()
}

#[test]
fn dropping_the_rules_that_a_check_calls_idle_changes_no_variant() {
    let mut dropped = 0;
    for seed in 0..200 {
        let task = Sample::new(seed).task();
        let mut brief = task.brief.clone();
        for finding in check(&task.catalog, DrawingFaults::default(), &Stop::new()).findings {
            if matches!(finding.flaw, Flaw::Redundant | Flaw::NeverApplies) {
                brief.off.push(finding.subject.unwrap().id);
                dropped += 1;
            }
        }

        let without_idle_rules = sets_and_penalties(&with_brief(&task, &brief));
        assert_eq!(without_idle_rules, sets_and_penalties(&task), "seed {seed}");
    }
    assert!(dropped > 50, "{dropped}");
}
