//! Knowledge bases for tests: a small fixed one, and random ones that carry their own answers.

use std::fmt::Write;
use std::rc::Rc;
use std::sync::Arc;

use fastrand::Rng;

use crate::catalog::Catalog;
use crate::formats::text::{Sources, load};
use crate::model::{Task, Variant};

pub const SMALL: &str = include_str!("../tests/data/small.toml");

pub fn catalog(text: &str) -> Arc<Catalog> {
    Arc::new(load(&Sources::text("test.toml", text)).unwrap_or_else(|e| panic!("{e}\n{text}")))
}

pub fn small() -> Arc<Catalog> {
    catalog(SMALL)
}

/// Every set of `count` components.
pub fn subsets(count: usize) -> impl Iterator<Item = Vec<bool>> {
    (0..1_u32 << count).map(move |bits| (0..count).map(|n| bits >> n & 1 == 1).collect())
}

/// Every variant of `task`, least penalty first, by trying all that fit its groups.
pub fn all_variants(task: &Task) -> Vec<Variant> {
    let mut sets = vec![Vec::new()];
    for group in &task.groups {
        let fits = |part: &Vec<bool>| group.choose.allows(part.iter().filter(|&&is| is).count());
        let parts: Vec<_> = subsets(group.components.len()).filter(fits).collect();
        sets = sets
            .iter()
            .flat_map(|set| parts.iter().map(move |part| [&set[..], part].concat()))
            .collect();
    }
    let mut variants: Vec<_> = sets
        .iter()
        .map(|set| task.evaluate(set))
        .filter(|v| v.faults.is_empty())
        .collect();
    variants.sort_by_key(|variant| variant.penalty);
    variants
}

type Test = Rc<dyn Fn(&[bool]) -> bool>;

/// A random knowledge base of up to twelve components with the brief `main`: compound hard and
/// soft rules, tags, counts, templates, negative amounts, prices, limits, floors, pins and bans.
pub struct Sample {
    pub text: String,
    /// Each constraint as a closure, made beside its text, with its weight in millionths if soft.
    tests: Vec<(Test, Option<i64>)>,
}

impl Sample {
    pub fn new(seed: u64) -> Sample {
        let mut maker = Maker {
            random: Rng::with_seed(seed),
            text: String::new(),
            parts: Vec::new(),
            tests: Vec::new(),
        };
        let garments = maker.random.usize(1..=2);
        maker.components(garments);
        (0..maker.random.usize(0..8)).for_each(|number| maker.rule(number, garments));
        maker.brief(garments);
        Sample {
            text: maker.text,
            tests: maker.tests,
        }
    }

    pub fn task(&self) -> Task {
        Task::named(&catalog(&self.text), "main").unwrap()
    }

    /// The penalty of `chosen` in millionths, or `None` if it is no variant, worked out without
    /// the parser, the task or the evaluator.
    pub fn penalty(&self, chosen: &[bool]) -> Option<i64> {
        self.tests
            .iter()
            .filter(|(test, _)| !test(chosen))
            .map(|(_, weight)| *weight)
            .sum()
    }
}

/// A component of each garment. Amounts are in thousandths.
#[derive(Clone)]
struct Part {
    group: usize,
    name: String,
    is_tagged: bool,
    cost: i64,
    cloth: i64,
    price: i64,
    warmth: i64,
}

struct Maker {
    random: Rng,
    text: String,
    parts: Vec<Part>,
    tests: Vec<(Test, Option<i64>)>,
}

fn decimal(thousandths: i64) -> String {
    format!("{:.3}", thousandths as f64 / 1000.0)
}

impl Maker {
    fn components(&mut self, garments: usize) {
        let random = &mut self.random;
        self.text += "resource.cost = { price_of = \"cloth\", rates = { cloth = 0.125 } }\nresource.cloth = {}\n";
        self.text += "indicator.warmth = {}\ntemplate.needs = { params = [\"a\", \"b\"], require = \"$a -> $b\" }\n";
        let groups = random.usize(1..=if garments == 1 { 4 } else { 3 });
        let mut sizes = Vec::new();
        for group in 0..groups {
            let choices = [
                ("1", 1, 1),
                ("1", 1, 1),
                ("0..1", 0, 1),
                ("0..2", 0, 2),
                ("1..", 1, 9),
                ("0..", 0, 9),
            ];
            let (choose, least, most) = random.choice(choices).unwrap();
            let role = if random.u8(..3) == 0 {
                "shape"
            } else {
                "detail"
            };
            writeln!(
                self.text,
                "group.g{group} = {{ choose = \"{choose}\", role = \"{role}\" }}"
            )
            .unwrap();
            let count = if group > 0 && random.u8(..25) == 0 {
                0
            } else {
                random.usize(1..=4 - garments).max(2)
            };
            sizes.push((self.parts.len()..self.parts.len() + count, least, most));
            for member in 0..count {
                let part = Part {
                    group,
                    name: format!("g{group}.c{member}"),
                    is_tagged: self.parts.is_empty() || random.bool(),
                    cost: random.i64(-1000..4000),
                    cloth: random.i64(-1..4) * 251,
                    price: if group == 0 || random.u8(..8) == 0 {
                        random.i64(-1..4) * 995
                    } else {
                        0
                    },
                    warmth: random.i64(-2..5) * 1000,
                };
                let [cost, cloth, price, warmth] =
                    [part.cost, part.cloth, part.price, part.warmth].map(decimal);
                let (name, tags) = (&part.name, if part.is_tagged { "\"t\"" } else { "" });
                let amounts = format!(
                    "uses = {{ cost = {cost}, cloth = {cloth} }}, scores.warmth = {warmth}"
                );
                writeln!(
                    self.text,
                    "component.{name} = {{ tags = [{tags}], price = {price}, {amounts} }}"
                )
                .unwrap();
                self.parts.push(part);
            }
        }
        let names: Vec<_> = (0..groups).map(|group| format!("g{group}")).collect();
        for garment in 0..garments {
            writeln!(self.text, "assortment.a{garment}.groups = {names:?}").unwrap();
            for (range, least, most) in sizes.clone() {
                let offset = garment * self.parts.len();
                let count = move |set: &[bool]| range.clone().filter(|n| set[offset + n]).count();
                self.tests.push((
                    Rc::new(move |set| (least..=most).contains(&count(set))),
                    None,
                ));
            }
        }
    }

    fn rule(&mut self, number: usize, garments: usize) {
        let is_local = self.random.bool();
        let (text, test) = self.formula(3, if is_local { None } else { Some(garments) });
        let weight = (self.random.u8(..4) > 0).then(|| self.random.i64(0..12) * 500);
        let scope = if is_local {
            format!("assortments = {:?}, ", &["a0", "a1"][..garments])
        } else {
            String::new()
        };
        let soft = weight
            .map(|weight| format!(", weight = {}", decimal(weight)))
            .unwrap_or_default();
        writeln!(
            self.text,
            "rule.r{number} = {{ {scope}require = \"{text}\"{soft} }}"
        )
        .unwrap();
        for garment in 0..if is_local { garments } else { 1 } {
            let (test, offset) = (Rc::clone(&test), garment * self.parts.len());
            self.tests.push((
                Rc::new(move |set| test(&set[offset..])),
                weight.map(|weight| weight * 1000),
            ));
        }
    }

    /// A name, and the components that it selects.
    fn selector(&mut self, garments: Option<usize>) -> (String, Vec<usize>) {
        let garment = garments.map(|count| self.random.usize(..count));
        let part = self.random.choice(&self.parts).unwrap().clone();
        let (name, takes): (String, &dyn Fn(&Part) -> bool) = match self.random.u8(..8) {
            0 => (format!("g{}.*", part.group), &|other| {
                other.group == part.group
            }),
            1 => ("#t".to_owned(), &|other| other.is_tagged),
            2 => (format!("g{}.#t", part.group), &|other| {
                other.group == part.group && other.is_tagged
            }),
            _ => (part.name.clone(), &|other| other.name == part.name),
        };
        let offset = garment.unwrap_or(0) * self.parts.len();
        let selected = (0..self.parts.len())
            .filter(|&n| takes(&self.parts[n]))
            .map(|n| offset + n);
        (
            garment
                .map(|garment| format!("a{garment}."))
                .unwrap_or_default()
                + &name,
            selected.collect(),
        )
    }

    fn formula(&mut self, depth: usize, garments: Option<usize>) -> (String, Test) {
        let shape = if depth == 0 { 0 } else { self.random.u8(..10) };
        if shape < 3 {
            let (name, selected) = self.selector(garments);
            return (name, Rc::new(move |set| selected.iter().any(|&n| set[n])));
        }
        let ((a, left), (b, right)) = (
            self.formula(depth - 1, garments),
            self.formula(depth - 1, garments),
        );
        match shape {
            3 => (format!("not {a}"), Rc::new(move |set| !left(set))),
            4 => (
                format!("({a} and {b})"),
                Rc::new(move |set| left(set) && right(set)),
            ),
            5 => (
                format!("({a} or {b})"),
                Rc::new(move |set| left(set) || right(set)),
            ),
            6 => (
                format!("({a} -> {b})"),
                Rc::new(move |set| !left(set) || right(set)),
            ),
            7 => (
                format!("needs({a}, {b})"),
                Rc::new(move |set| !left(set) || right(set)),
            ),
            8 => (
                format!("({a} <-> {b})"),
                Rc::new(move |set| left(set) == right(set)),
            ),
            _ => {
                let (name, selected) = self.selector(garments);
                let k = self.random.usize(0..4);
                let relations = [("at most", 0..=k), ("at least", k..=99), ("exactly", k..=k)];
                let (relation, range) = self.random.choice(relations).unwrap();
                let count = move |set: &[bool]| {
                    selected.iter().filter(|&&n| set[n]).count()
                        + usize::from(!left(set))
                        + usize::from(!right(set))
                };
                (
                    format!("{relation} {k} of ({name}, not {a}, not {b})"),
                    Rc::new(move |set| range.contains(&count(set))),
                )
            }
        }
    }

    fn brief(&mut self, garments: usize) {
        writeln!(
            self.text,
            "[brief.main]\ngarments = {:?}",
            &["a0", "a1"][..garments]
        )
        .unwrap();
        let parts = Rc::new(self.parts.clone());
        let total = move |set: &[bool], garment: usize, of: fn(&Part) -> i64| -> i64 {
            parts
                .iter()
                .zip(&set[garment * parts.len()..])
                .filter(|(_, is)| **is)
                .map(|(part, _)| of(part))
                .sum()
        };
        for (scope, range) in [("", 0..garments), ("per.a0.", 0..1)] {
            let (size, odds) = (range.len() as i64, if scope.is_empty() { 2 } else { 6 });
            if self.random.u8(..odds) == 0 {
                let (limit, total, range) = (
                    self.random.i64(0..12_000) * size,
                    total.clone(),
                    range.clone(),
                );
                writeln!(self.text, "{scope}limit.cost = {}", decimal(limit)).unwrap();
                let cost = move |set: &[bool], g| {
                    total(set, g, |p| p.cost) * 1000
                        + (total(set, g, |p| p.price) + 125) * total(set, g, |p| p.cloth)
                };
                let keeps = move |set: &[bool]| {
                    range.clone().map(|g| cost(set, g)).sum::<i64>() <= limit * 1000
                };
                self.tests.push((Rc::new(keeps), None));
            }
            if self.random.u8(..odds) == 0 {
                let (floor, total) = (self.random.i64(-1..5) * 1000 * size, total.clone());
                writeln!(self.text, "{scope}floor.warmth = {}", decimal(floor)).unwrap();
                let keeps = move |set: &[bool]| {
                    range
                        .clone()
                        .map(|g| total(set, g, |p| p.warmth))
                        .sum::<i64>()
                        >= floor
                };
                self.tests.push((Rc::new(keeps), None));
            }
        }
        for (field, value) in [("pin", true), ("ban", false)] {
            if self.random.u8(..4) == 0 {
                let n = self.random.usize(..self.parts.len());
                writeln!(self.text, "{field} = [\"a0.{}\"]", self.parts[n].name).unwrap();
                self.tests.push((Rc::new(move |set| set[n] == value), None));
            }
        }
    }
}
