//! Seeded comparisons with brute force.

use std::fmt::Write;

use fastrand::Rng;

use super::*;
use crate::catalog::{Amount, Brief};
use crate::model::{Figure, Origin, Variant};
use crate::solve::Stop;
use crate::testing::{Sample, all_variants, catalog, small};

/// A sample with some more pins and bans, so that many have no variant.
fn strained(seed: u64) -> Task {
    let (task, mut random) = (Sample::new(seed).task(), Rng::with_seed(seed));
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
    with(&task, &brief)
}

fn with(task: &Task, brief: &Brief) -> Task {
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
    assert!(
        !variants_under(task, &conflict.causes).iter().any(&wanted),
        "seed {seed}"
    );
    for cause in &conflict.causes {
        let others: Vec<_> = conflict
            .causes
            .iter()
            .filter(|c| *c != cause)
            .cloned()
            .collect();
        assert!(
            variants_under(task, &others).iter().any(&wanted),
            "seed {seed}: {cause}"
        );
    }
}

fn availability(variants: &[Variant], component: usize) -> Availability {
    match variants
        .iter()
        .filter(|variant| variant.chosen[component])
        .count()
    {
        0 => Availability::Excluded,
        count if count == variants.len() => Availability::Forced,
        _ => Availability::Open,
    }
}

#[test]
fn options_equal_brute_force_as_the_brief_changes() {
    // One guide for all, so that witnesses of other briefs and catalogs are on offer.
    let mut guide = Guide::default();
    for seed in 0..200 {
        for task in [Sample::new(seed).task(), strained(seed)] {
            let variants = all_variants(&task);
            let availabilities = (0..task.components.len())
                .map(|n| availability(&variants, n))
                .collect();
            let expected = Options {
                availabilities,
                feasible: Some(!variants.is_empty()),
            };
            assert_eq!(
                guide.options(&task, &Stop::new(), &mut |_| {}),
                expected,
                "seed {seed}"
            );
        }
    }
}

/// Five groups of four with prices, under two limits and a floor that few variants keep.
fn tight(seed: u64) -> Task {
    let mut random = Rng::with_seed(seed);
    let mut text =
        "resource = { cost.price_of = 'cloth', cloth = {} }\nindicator.ease = {}\n".to_owned();
    for (group, member) in (0..5).flat_map(|group| (0..4).map(move |member| (group, member))) {
        let [cost, cloth, ease, price] = [30, 9, 9, 4].map(|most| random.u8(..most));
        let price = if group == 0 { price } else { 0 };
        let amounts = format!("uses = {{ cost = {cost}, cloth = {cloth} }}, scores.ease = {ease}");
        writeln!(
            text,
            "component.g{group}.c{member} = {{ price = {price}, {amounts} }}"
        )
        .unwrap();
    }
    for rule in 0..6 {
        let [a, b] = [(); 2].map(|()| format!("a.g{}.c{}", random.u8(..5), random.u8(..4)));
        writeln!(text, "rule.r{rule}.require = '{a} -> not {b}'").unwrap();
    }
    text += "group = { g0 = {}, g1 = {}, g2 = {}, g3 = {}, g4 = {} }\n";
    text +=
        "assortment.a.groups = ['g0', 'g1', 'g2', 'g3', 'g4']\n[brief.main]\ngarments = ['a']\n";
    text += "limit = { cost = 65, cloth = 16 }\nfloor.ease = 25";
    Task::named(&catalog(&text), "main").unwrap()
}

#[test]
fn options_under_tight_bounds_equal_brute_force() {
    let mut excluded = 0;
    for seed in 0..20 {
        let task = tight(seed);
        let variants = all_variants(&task);
        let expected: Vec<_> = (0..task.components.len())
            .map(|n| availability(&variants, n))
            .collect();
        let options = Guide::default().options(&task, &Stop::new(), &mut |_| {});
        assert_eq!(options.availabilities, expected, "seed {seed}");
        excluded +=
            options.with(Availability::Excluded).count() * usize::from(!variants.is_empty());
    }
    assert!(excluded > 50, "{excluded}");
}

#[test]
fn a_cancelled_question_leaves_all_undecided() {
    let (task, stop) = (Task::named(&small(), "hike").unwrap(), Stop::new());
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

#[test]
fn reasons_are_minimal_and_effects_are_the_best_variants() {
    for seed in 0..150 {
        let task = Sample::new(seed).task();
        let (variants, n) = (all_variants(&task), seed as usize % task.components.len());
        let answer = why(
            &task,
            n,
            variants.first().filter(|_| seed % 2 == 0),
            &Stop::new(),
        )
        .unwrap();
        assert!(!words::why(&task, n, &answer).headline.is_empty());
        match (answer, availability(&variants, n)) {
            (Why::Infeasible(_), _) => assert!(variants.is_empty(), "seed {seed}"),
            (Why::Forced(causes), Availability::Forced) => {
                assert_minimal(&task, &causes, |v| !v.chosen[n], seed)
            }
            (Why::Excluded(causes), Availability::Excluded) => {
                assert_minimal(&task, &causes, |v| v.chosen[n], seed)
            }
            (Why::Open(effect), Availability::Open) => {
                let least = |has| {
                    variants
                        .iter()
                        .find(|v| v.chosen[n] == has)
                        .unwrap()
                        .penalty
                };
                assert!(
                    effect.with.chosen[n] && !effect.without.chosen[n],
                    "seed {seed}"
                );
                assert_eq!(
                    (effect.with.penalty, effect.without.penalty),
                    (least(true), least(false))
                );
            }
            other => panic!("seed {seed}: {other:?}"),
        }
    }
}

#[test]
fn conflicts_are_minimal_and_repairs_are_just_enough() {
    let (mut infeasible, mut compound, mut moved) = (0, 0, 0);
    for seed in 0..200 {
        let task = strained(seed);
        let diagnosis = diagnose(&task, &Stop::new()).unwrap();
        assert_eq!(
            diagnosis.is_some(),
            all_variants(&task).is_empty(),
            "seed {seed}"
        );
        let Some(Diagnosis { conflict, repairs }) = diagnosis else {
            continue;
        };
        if let [Origin::Group { .. }] = conflict.causes[..] {
            assert!(
                variants_under(&task, &[]).is_empty() && repairs.is_empty(),
                "seed {seed}"
            );
            continue;
        }
        infeasible += 1;
        assert_minimal(&task, &conflict, |_| true, seed);
        assert!(!repairs.is_empty(), "seed {seed}");
        let works = |repair: &Repair| {
            let mut brief = task.brief.clone();
            repair.apply(&mut brief);
            !all_variants(&with(&task, &brief)).is_empty()
        };
        for repair in &repairs {
            assert!(works(repair), "seed {seed}: {repair:?}");
            compound += usize::from(repair.amendments.len() > 1);
            for (index, change) in repair.amendments.iter().enumerate() {
                let mut less = repair.clone();
                match (&change.origin, change.to) {
                    (Origin::Limit { .. }, Some(to)) => {
                        less.amendments[index].to = Some(to - Amount::STEP)
                    }
                    (_, Some(to)) => less.amendments[index].to = Some(to + Amount::STEP),
                    (_, None) => drop(less.amendments.remove(index)),
                }
                moved += usize::from(change.to.is_some());
                assert!(
                    !works(&less),
                    "seed {seed}: {repair:?} does more than it must"
                );
            }
        }
    }
    assert!(
        infeasible > 40 && compound > 5 && moved > 5,
        "{infeasible}, {compound}, {moved}"
    );
}

#[test]
fn a_generous_repair_is_the_least_move_that_allows_the_least_penalty() {
    let mut generous_ones = 0;
    for seed in 0..200 {
        let mut task = Sample::new(seed).task();
        let mut brief = task.brief.clone();
        brief.limit.insert("cost".into(), Amount::from(-1000));
        task = with(&task, &brief);
        let Some(Diagnosis { repairs, .. }) = diagnose(&task, &Stop::new()).unwrap() else {
            panic!("seed {seed}: no sample is that cheap")
        };
        let is_raise = |repair: &&Repair| match &repair.amendments[..] {
            [only] => only.origin.to_string() == "limit.cost",
            _ => false,
        };
        let Some(least) = repairs.iter().find(is_raise) else {
            continue;
        };
        brief.limit.shift_remove("cost");
        let figures = |v: &Variant| {
            (
                v.penalty,
                v.figure(Figure::Resource(0)).ceil_to(Amount::STEP),
            )
        };
        let (penalty, cost) = all_variants(&with(&task, &brief))
            .iter()
            .map(figures)
            .min()
            .unwrap();
        let expected =
            (Some(cost) != least.amendments[0].to).then_some((Some(penalty), Some(cost)));
        let found = generous(&task, least, &Stop::new());
        assert_eq!(
            found.map(|r| (r.penalty, r.amendments[0].to)),
            expected,
            "seed {seed}"
        );
        generous_ones += usize::from(expected.is_some());
    }
    assert!(generous_ones > 10, "{generous_ones}");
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
    let said: Vec<_> = repairs
        .iter()
        .map(|r| words::repair(&task.catalog, &task.brief, r))
        .collect();
    assert_eq!(
        said,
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
        panic!()
    };
    let cost = |variant: &Variant| variant.figure(Figure::Resource(0));
    assert_eq!(
        cost(&effect.with) - cost(&effect.without),
        "0.7".parse().unwrap()
    );
}

/// Each finding for the small catalog with `more`, as its kind, record and causes.
fn findings(more: &str) -> Vec<String> {
    let catalog = catalog(&format!("{}\n{more}", crate::testing::SMALL));
    let line = |finding: &Finding| {
        let mut line = format!(
            "{} {}",
            finding.flaw.word(),
            finding.subject.as_ref().unwrap()
        );
        finding
            .causes
            .iter()
            .for_each(|cause| write!(line, " {cause}").unwrap());
        assert!(!words::finding(&catalog, finding).headline.is_empty());
        line
    };
    let all = check(&catalog, DrawingFaults::default(), &Stop::new()).findings;
    all.iter()
        .map(line)
        .filter(|line| !line.contains("brief.too-cheap"))
        .collect()
}

#[test]
fn a_check_finds_each_planted_fault_and_no_other() {
    assert_eq!(findings(""), [""; 0]);
    let on_vest = |rest: &str| findings(&format!("[rule.new]\nassortments = [\"vest\"]\n{rest}"));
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
        assert_eq!(on_vest(rule), [expected], "{rule}");
    }
    assert_eq!(
        findings("[group.hood]\n[component.hood.deep]"),
        ["never-offered component.hood.deep"]
    );
    assert_eq!(
        findings("[component.neck.boat]\nprice = 5"),
        ["lone-price component.neck.boat"]
    );
    let in_a_set = on_vest("require = 'pocket.pouch and cut.slim'\nsets = ['odd']\n[ruleset.odd]");
    assert_eq!(
        in_a_set,
        ["contradiction rule.new rule.pouch-needs-room rule.new"]
    );
    let everywhere = on_vest("require = 'neck.deep and not edge.binding'");
    assert_eq!(
        everywhere[0],
        "contradiction assortment.vest rule.deep-neck-is-bound rule.new"
    );
    assert!(
        everywhere[1..]
            .iter()
            .all(|line| line.starts_with("infeasible-brief"))
    );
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
        let figures = |task: &Task| -> Vec<_> {
            all_variants(task)
                .into_iter()
                .map(|variant| (variant.chosen, variant.penalty))
                .collect()
        };
        assert_eq!(figures(&with(&task, &brief)), figures(&task), "seed {seed}");
    }
    assert!(dropped > 50, "{dropped}");
}
